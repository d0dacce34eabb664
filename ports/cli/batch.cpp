#include "batch.hpp"

#include <algorithm>
#include <condition_variable>
#include <map>
#include <mutex>
#include <optional>

namespace modlift::cli {
namespace {

/// Writes replies in the order of their turns, each as soon as those before it are written.
class Queue {
 public:
  explicit Queue(Console& console) noexcept : console_(console) {}

  /// Needs: no thread is delivering.
  [[nodiscard]] Exit worst() const noexcept { return worst_; }

  void deliver(std::size_t turn, Reply reply) {
    std::unique_lock guard{mutex_};
    moved_.wait(guard, [&] { return turn == next_ || held_bytes_ < most_held_bytes; });
    held_bytes_ += bytes_of(reply);
    held_.emplace(turn, std::move(reply));
    for (; !held_.empty() && held_.begin()->first == next_; ++next_) {
      const Reply first = std::move(held_.extract(held_.begin()).mapped());
      console_.write(first.output, first.messages);
      worst_ = std::max(worst_, first.status);
      held_bytes_ -= bytes_of(first);
    }
    moved_.notify_all();
  }

 private:
  static constexpr std::size_t most_held_bytes = 1U << 26;  // Of replies behind one slow line.

  static std::size_t bytes_of(const Reply& reply) noexcept {
    return 2 * sizeof reply + reply.output.size() + reply.messages.size();
  }

  Console& console_;
  std::mutex mutex_;
  std::condition_variable moved_;
  std::map<std::size_t, Reply> held_;
  std::size_t held_bytes_ = 0;
  std::size_t next_ = 0;
  Exit worst_ = Exit::done;
};

class Batch {
 public:
  Batch(LineReader& reader, Console& console) noexcept : reader_(reader), queue_(console) {}

  Exit run(std::span<const std::unique_ptr<Solver>> solvers, Executor& executor) {
    Solver& first = *solvers[0];
    first.context().executor = solvers.size() > 1 ? &executor : nullptr;
    std::optional<Task> task;
    while ((task = take()) && !reader_.has_more_now()) queue_.deliver(task->turn, first.answer(task->line));
    first.context().executor = nullptr;
    executor.run(solvers.size(), [&](std::size_t i) {
      for (auto own = i == 0 ? std::move(task) : take(); own; own = take()) {
        queue_.deliver(own->turn, solvers[i]->answer(own->line));
      }
    });
    return queue_.worst();
  }

 private:
  struct Task {
    std::size_t turn;
    Line line;
  };

  std::optional<Task> take() {
    const std::lock_guard guard{reading_};
    if (failed_) return std::nullopt;
    auto line = detail::guarded([&] { return reader_.next(); });
    if (line) return *line ? std::optional{Task{turns_++, **std::move(line)}} : std::nullopt;
    failed_ = true;
    queue_.deliver(turns_++, {{}, line.error().describe(), line.error().status()});
    return std::nullopt;
  }

  LineReader& reader_;
  Queue queue_;
  std::mutex reading_;
  std::size_t turns_ = 0;
  bool failed_ = false;
};

}  // namespace

Exit answer_batch(LineReader& reader, std::span<const std::unique_ptr<Solver>> solvers, Executor& executor,
                  Console& console) {
  return Batch{reader, console}.run(solvers, executor);
}

}  // namespace modlift::cli
