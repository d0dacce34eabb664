// A meeting point for threads. GCC 12's own can miss a wake-up with MinGW, and needs libatomic on RISC-V.
#pragma once

#include <condition_variable>
#include <cstddef>
#include <mutex>

namespace modlift::test {

class Barrier {
 public:
  explicit Barrier(std::size_t threads) : threads_(threads) {}

  void arrive_and_wait() {
    std::unique_lock guard{mutex_};
    const std::size_t full = (arrivals_++ / threads_ + 1) * threads_;
    if (arrivals_ == full) return all_arrived_.notify_all();
    all_arrived_.wait(guard, [&] { return arrivals_ >= full; });
  }

 private:
  std::size_t threads_;
  std::size_t arrivals_ = 0;
  std::mutex mutex_;
  std::condition_variable all_arrived_;
};

}  // namespace modlift::test
