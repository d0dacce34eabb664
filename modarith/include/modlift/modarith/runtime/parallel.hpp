// Independent tasks, spread over the threads of a context's executor and the ranks of its team.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/context.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift::detail {

/// One of several independent pieces of work, given a context to work in and its number.
using Task = FunctionRef<Status(Context&, std::size_t)>;

inline constexpr std::uint64_t least_parallel_work = 1U << 17;  // Waking a thread costs about 30 us.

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
      if (status || first_failed < i) return;
      first_failed = i;
      outcome = status;
    });
    vacate(memory.shared_through_);
    return outcome;
  }
};

/// Calls `task(context, i)` for each i below `count`, through the executor if there is one and `work`
/// (as in Context::spend) repays it. A task may allocate from the context that it is given, but must not draw
/// random numbers, so that the outcome is the same with any number of threads. Of several failures, that
/// of the lowest task is returned.
inline Status parallel(Context& context, std::size_t count, [[maybe_unused]] std::uint64_t work, Task task) {
  if constexpr (!small_code) {
    if (count > 1 && work >= least_parallel_work && context.workers() > 1 && Branches::claim(context))
      return Branches::run(context, count, task);
  }
  for (std::size_t i = 0; i < count; ++i) MODLIFT_TRY(task(context, i));
  return {};
}

/// Runs this rank's tasks, and gathers the results of all.
inline Status run_share(Context& context, std::size_t count, std::uint64_t work, std::span<std::byte> results,
                        Task task) {
  Team* const team = std::exchange(context.team, nullptr);
  const Random agreed = context.random;
  const std::size_t first = team->first_task(team->rank(), count);
  const std::size_t mine = team->first_task(team->rank() + 1, count) - first;
  const Status outcome = guarded([&] {
    return parallel(context, mine, work / count * mine,
                    [&](Context& local, std::size_t i) { return task(local, first + i); });
  });
  context.random = agreed;
  context.team = team;
  return team->all_gather(outcome, count, results);
}

/// Like `parallel`, but over the ranks of the team as well. A task may run on one rank only, so its only
/// output is slice i of `results`, which is `count` equal slices and holds no pointers.
/// Afterwards every rank has all of `results`, or else the same failure. Counters stay with their rank.
/// Calls with equal `count` and `work` give each task the same ranks, so it may keep state of its own.
template <class T>
Status distribute(Context& context, std::size_t count, std::uint64_t work, std::span<T> results, Task task) {
  static_assert(std::is_trivially_copyable_v<T>);
  MODLIFT_EXPECTS(count == 0 || results.size() % count == 0);
  if constexpr (!small_code) {
    if (count > 1 && work >= least_parallel_work && context.team != nullptr && context.team->size() > 1)
      return run_share(context, count, work, std::as_writable_bytes(results), task);
  }
  return parallel(context, count, work, task);
}

/// How many tasks of `distribute` can run at once: ranks times workers.
inline std::size_t concurrent_tasks([[maybe_unused]] const Context& context) noexcept {
  if constexpr (small_code) return 1;
  return (context.team != nullptr ? context.team->size() : 1) * context.workers();
}

}  // namespace modlift::detail
