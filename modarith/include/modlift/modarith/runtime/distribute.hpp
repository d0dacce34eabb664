// Independent tasks, spread over the ranks of a context's team, and over the threads of each.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift::detail {

/// How many ranks so much `work` (as in Context::spend) is to be spread over.
inline std::size_t ranks_for([[maybe_unused]] const Context& context,
                             [[maybe_unused]] std::uint64_t work = UINT64_MAX) noexcept {
  if constexpr (small_code) return 1;
  return work >= least_parallel_work && context.team != nullptr ? context.team->size() : 1;
}

/// How many tasks of `distribute` can run at once: ranks times workers. Given their `work`, it is how many
/// that repays.
inline std::size_t concurrent_tasks(const Context& context, std::uint64_t work = UINT64_MAX) noexcept {
  return ranks_for(context, work) * workers_for(context, work);
}

/// Whether a method that ran out of memory may give way to another. On a team it may not: the other ranks
/// would not follow.
inline bool may_change_course(const Context& context) noexcept { return ranks_for(context) == 1; }

/// Calls `run(first, size)` for this rank's tasks among `count`, and gathers the results of all.
inline Status run_share(Context& context, std::size_t count, std::span<std::byte> results,
                        FunctionRef<Status(std::size_t, std::size_t)> run) {
  Team* const team = std::exchange(context.team, nullptr);
  const Random agreed = context.random;
  const std::size_t first = team->first_task(team->rank(), count);
  const Status outcome =
      guarded([&] { return run(first, team->first_task(team->rank() + 1, count) - first); });
  context.random = agreed;
  context.team = team;
  return team->all_gather(outcome, count, results);
}

/// Like `parallel`, but over the ranks of the team as well. A task may run on one rank only, so its only
/// output is slice i of `results`, which is `count` equal slices and holds no pointers.
/// Afterwards every rank has all of `results`, or else the same failure. Counters stay with their rank.
/// Calls with equal `count` and `work` give each task the same ranks, so it may keep state of its own.
template <class T>
MODLIFT_DETAIL_VANISHES inline Status distribute(Context& context, std::size_t count, std::uint64_t work,
                                                 std::span<T> results, Task task) {
  static_assert(std::is_trivially_copyable_v<T>);
  MODLIFT_EXPECTS(count == 0 || results.size() % count == 0);
  if constexpr (!small_code) {
    if (count > 1 && ranks_for(context, work) > 1) {
      return run_share(
          context, count, std::as_writable_bytes(results), [&](std::size_t first, std::size_t size) {
            return parallel(context, size, work / count * size,
                            [&](Context& local, std::size_t i) { return task(local, first + i); });
          });
    }
  }
  return parallel(context, count, work, task);
}

/// The same for many short tasks: `use(context, begin, end)` fills a run of the slices, which may be empty.
template <class T, class Use>
MODLIFT_DETAIL_VANISHES inline Status distribute_shares(Context& context, std::size_t count,
                                                        [[maybe_unused]] std::uint64_t work,
                                                        [[maybe_unused]] std::span<T> results, Use use) {
  if constexpr (small_code) {
    return use(context, std::size_t{0}, count);
  } else {
    const FunctionRef<Status(Context&, std::size_t, std::size_t)> erased{use};
    if (count <= 1 || ranks_for(context, work) == 1) return in_shares(context, count, work, erased);
    return run_share(context, count, std::as_writable_bytes(results),
                     [&](std::size_t first, std::size_t size) {
                       return in_shares(context, size, work / count * size,
                                        [&](Context& local, std::size_t begin, std::size_t end) {
                                          return erased(local, first + begin, first + end);
                                        });
                     });
  }
}

/// As `distribute`, where task i fills `slice(i)`. The slices may differ in length, which every rank knows.
inline Status distribute_uneven(Context& context, std::size_t count, std::uint64_t work,
                                FunctionRef<std::span<std::byte>(std::size_t)> slice, Task task) {
  if (count <= 1 || ranks_for(context, work) == 1) return parallel(context, count, work, task);
  // A team gathers equal slices, so each rank's are joined, and padded to the longest.
  const Team& team = *context.team;
  const auto for_slices = [&](std::size_t rank, auto use) {
    std::size_t bytes = 0;
    for (std::size_t i = team.first_task(rank, count); i < team.first_task(rank + 1, count); ++i)
      use(slice(i), std::exchange(bytes, bytes + slice(i).size()));
    return bytes;
  };
  std::size_t longest = 0;
  const std::size_t busy = std::min(count, team.size());
  for (std::size_t rank = 0; rank < busy; ++rank)
    longest = std::max(longest, for_slices(rank, [](std::span<std::byte>, std::size_t) {}));
  auto padded = MODLIFT_TRY(allocate<std::byte>(context, saturating_product(longest, busy)));
  MODLIFT_TRY(run_share(context, busy, padded.span(), [&](std::size_t rank, std::size_t own) -> Status {
    if (own == 0) return {};
    const std::size_t first = team.first_task(rank, count);
    const std::size_t size = team.first_task(rank + 1, count) - first;
    MODLIFT_TRY(parallel(context, size, work / count * size,
                         [&](Context& local, std::size_t i) { return task(local, first + i); }));
    for_slices(rank, [&](std::span<std::byte> bytes, std::size_t at) {
      std::copy(bytes.begin(), bytes.end(), padded.data() + rank * longest + at);
    });
    return {};
  }));
  for (std::size_t rank = 0; rank < busy; ++rank) {
    for_slices(rank, [&](std::span<std::byte> bytes, std::size_t at) {
      std::copy_n(padded.data() + rank * longest + at, bytes.size(), bytes.begin());
    });
  }
  return context.spend(padded.size() / 8);
}

}  // namespace modlift::detail
