// The wall time that goes to the library's calls.
#pragma once

#include <chrono>
#include <mutex>

namespace modlift::cli {

using Clock = std::chrono::steady_clock;

inline double seconds(Clock::duration time) { return std::chrono::duration<double>{time}.count(); }

/// With several problems under way, each moment counts by the share of them that are in the library's call.
/// So the total never exceeds the wall time, and falls only when calls really overlap.
class Stopwatch {
 public:
  enum class Activity : bool { problem, call };

  /// Marks an activity for as long as it lives. A call lies within a problem. `watch` may be null.
  class Scope {
   public:
    Scope(Stopwatch* watch, Activity activity) : watch_(watch), activity_(activity) {
      if (watch_ != nullptr) watch_->count(activity_, 1);
    }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() {
      if (watch_ != nullptr) watch_->count(activity_, -1);
    }

   private:
    Stopwatch* watch_;
    Activity activity_;
  };

  /// Needs: no activity is under way.
  [[nodiscard]] double total_seconds() const noexcept { return total_; }

 private:
  void count(Activity activity, int change) {
    const std::lock_guard guard{mutex_};
    const Clock::time_point now = Clock::now();
    if (calls_ != 0) total_ += seconds(now - since_) * calls_ / problems_;
    since_ = now;
    (activity == Activity::call ? calls_ : problems_) += change;
  }

  std::mutex mutex_;
  Clock::time_point since_;
  int problems_ = 0;
  int calls_ = 0;
  double total_ = 0;
};

}  // namespace modlift::cli
