// Independent tasks, spread over the threads of a context's executor.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/context.hpp>
#include <optional>
#include <utility>

namespace modlift::detail {

/// One of several independent pieces of work, given a context to work in and its number.
using Task = FunctionRef<Status(Context&, std::size_t)>;

inline constexpr std::uint64_t least_parallel_work = 1U << 17;  // Waking a thread costs about 30 us.

/// From here on, one step gains about as much from threads within it as several do side by side.
inline constexpr std::uint64_t least_nested_work = 8 * least_parallel_work;

struct Branches {
  /// Makes the fresh context `branch` share the memory, limits and monitor of `trunk`, which it only reads.
  static void graft(Context& branch, const Context& trunk) noexcept {
    branch.root_ = trunk.root_;
    branch.limits = trunk.limits;
    branch.kernel = trunk.kernel;
    branch.monitor = trunk.monitor;
    branch.unpolled_work_ = Context::work_between_polls;
  }

  /// Calls `work` with a context whose limits it may narrow. Other threads may be reading those of `context`.
  template <class Work>
  static Status with_own_limits(Context& context, Work work) {
    if constexpr (bare_metal) {
      const Limits full = context.limits;
      const Status status = work(context);
      context.limits = full;
      return status;
    } else {
      Context branch{Allocator{}};
      graft(branch, context);
      branch.executor = context.executor;
      branch.counters = context.counters;
      branch.phase_ = context.phase_;
      branch.unpolled_work_ = 0;
      const Status status = work(branch);
      context.counters = branch.counters;
      MODLIFT_TRY(context.spend(branch.unpolled_work_));
      return status;
    }
  }

  /// Whether the caller may now `run` tasks. Only one thread at a time spreads work that uses this memory.
  static bool claim(Context& context) noexcept {
    return occupy(context.memory().shared_through_, context.executor);
  }

  /// Calls `step` while no other task is in such a step. It must be short, and neither allocate nor `spend`.
  template <class Step>
  static auto exclusively(Context& context, Step step) {
    const Memory::Exclusive exclusive{context.memory()};
    return step();
  }

  /// Gives each task a branch of its own.
  static Status run(Context& context, std::size_t count, Task task) {
    Memory& memory = context.memory();
    Status outcome;
    std::size_t first_failed = count;

    context.executor->run(count, [&](std::size_t i) {
      if (const Memory::Exclusive exclusive{memory}; first_failed < i) return;
      Context branch{Allocator{}};
      graft(branch, context);
      branch.phase_ = context.phase_;
      const Status status = guarded([&] { return task(branch, i); });
      const Memory::Exclusive exclusive{memory};
      context.counters += branch.counters;
      if (status) return;
      const auto is_cancelled = [](const Status& each) {
        return !each && each.error().code == Errc::cancelled;
      };
      if (is_cancelled(status) || (i < first_failed && !is_cancelled(outcome))) outcome = status;
      first_failed = std::min(first_failed, i);
    });
    vacate(memory.shared_through_);
    return outcome;
  }
};

/// How many threads so much `work` (as in Context::spend) is to be spread over.
inline std::size_t workers_for([[maybe_unused]] const Context& context,
                               [[maybe_unused]] std::uint64_t work) noexcept {
  if constexpr (small_code) return 1;
  return work >= least_parallel_work ? context.workers() : 1;
}

/// Calls `task(context, i)` for each i below `count`, through the executor if there is one and `work`
/// (as in Context::spend) repays it. A task may allocate from the context that it is given, but must not draw
/// random numbers, so that the outcome is the same with any number of threads. Of several failures, that
/// of the lowest task is returned, unless another was cancelled.
MODLIFT_DETAIL_VANISHES inline Status parallel(Context& context, std::size_t count,
                                               [[maybe_unused]] std::uint64_t work, Task task) {
  if constexpr (!small_code) {
    if (count > 1 && work >= least_parallel_work && context.workers() > 1 && Branches::claim(context))
      return Branches::run(context, count, task);
  }
  for (std::size_t i = 0; i < count; ++i) MODLIFT_TRY(task(context, i));
  return {};
}

/// Like `parallel`, for tasks that draw random numbers. Each has a sequence of its own, whichever thread runs
/// it.
inline Status parallel_seeded(Context& context, std::size_t count, std::uint64_t work, Task task) {
  const std::uint64_t seed = context.random.next();
  return parallel(context, count, work, [&](Context& local, std::size_t i) {
    const Random kept = std::exchange(local.random, Random{Random{seed + i}.next()});
    const Status status = task(local, i);
    local.random = kept;
    return status;
  });
}

/// Where share `i` of `count` nearly equal ones starts, among `size` items.
constexpr std::size_t share_start(std::size_t size, std::size_t count, std::size_t i) noexcept {
  return size / count * i + std::min(i, size % count);
}

/// How many shares to cut `work` into. With one worker there is one. Otherwise each has a few, so that a slow
/// one is not waited for.
MODLIFT_DETAIL_VANISHES inline std::size_t shares_for(const Context& context, std::uint64_t work) noexcept {
  constexpr std::size_t shares_per_worker = 4;
  const std::size_t workers = workers_for(context, work);
  return workers == 1 ? 1 : shares_per_worker * workers;
}

/// Calls `use(context, begin, end)` for shares of the numbers below `size`, which start at multiples of
/// `grain`.
template <class Use>
MODLIFT_DETAIL_VANISHES inline Status in_shares(Context& context, std::size_t size, std::uint64_t work,
                                                Use use, std::size_t grain = 1) {
  const std::size_t shares = shares_for(context, work);
  if (shares == 1) return use(context, std::size_t{0}, size);
  const std::size_t grains = (size + grain - 1) / grain;
  const std::size_t count = std::min(grains, shares);
  return parallel(context, count, work, [&](Context& local, std::size_t i) -> Status {
    return use(local, share_start(grains, count, i) * grain,
               std::min(size, share_start(grains, count, i + 1) * grain));
  });
}

/// Calls `pass(begin, end)` for shares of an array. It takes a few word operations for each item, and cannot
/// fail.
template <class Pass>
void spread_pass(Context& context, std::size_t size, Pass pass) noexcept {
  constexpr std::size_t grain = 64;  // Shares have no vector or line of the cache in common.
  const auto use = [&](Context& /*local*/, std::size_t begin, std::size_t end) {
    pass(begin, end);
    return Status{};
  };
  static_cast<void>(in_shares(context, size, 4 * std::uint64_t{size}, use, grain));
}

/// Like `parallel`, for tasks of `each` work that can use threads themselves. Those that would leave workers
/// idle in the last round run one after another instead, and have all the workers.
template <class Use>
Status parallel_rounds(Context& context, std::size_t count, std::uint64_t each, Use use) {
  std::size_t spread = 0;
  if (const std::size_t workers = workers_for(context, each * count); workers > 1) {
    spread = each < least_nested_work ? count : count / workers * workers;
    MODLIFT_TRY(parallel(context, spread, each * count, use));
  }
  for (std::size_t i = spread; i < count; ++i) MODLIFT_TRY(use(context, i));
  return {};
}

/// A member that only threads need. In small code it takes no room, and is always `T{}`.
#if MODLIFT_SMALL_CODE
template <class T>
struct ForThreads {
  ForThreads& operator=(const T& /*value*/) noexcept { return *this; }
  operator T() const noexcept { return {}; }
};
#else
template <class T>
using ForThreads = T;
#endif

/// Deals the numbers below a count, in rising order, to tasks that keep some state from one to the next.
class Tickets {
 public:
  explicit Tickets(std::size_t count) noexcept : count_(count) {}

  [[nodiscard]] std::optional<std::size_t> take(Context& context) noexcept {
    return Branches::exclusively(context,
                                 [&] { return next_ < count_ ? std::optional{next_++} : std::nullopt; });
  }
  /// After a failure, so that the other tasks end soon.
  void withdraw(Context& context) noexcept {
    Branches::exclusively(context, [&] { next_ = count_; });
  }

 private:
  std::size_t count_;
  std::size_t next_ = 0;
};

}  // namespace modlift::detail
