// Shares of a range, for workers that each have scratch space of their own.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/modarith/runtime/parallel.hpp>

namespace modlift::detail {

/// Calls `use(context, worker, begin, end)` for shares of the numbers below `size`. Workers count from 1, and
/// take one share at a time. If there is only one, it is the caller, whose number is 0.
template <class Use>
MODLIFT_DETAIL_VANISHES inline Status in_turns(Context& context, [[maybe_unused]] std::size_t workers,
                                               std::size_t size, Use use) {
  if constexpr (!small_code) {
    if (workers > 1) {
      const std::size_t shares = std::min(size, shares_for(context, least_parallel_work));
      Tickets tickets{shares};
      return parallel(context, workers, least_parallel_work, [&](Context& local, std::size_t task) {
        Status status;
        for (auto share = tickets.take(local); share; share = tickets.take(local)) {
          status =
              use(local, task + 1, share_start(size, shares, *share), share_start(size, shares, *share + 1));
          if (!status) tickets.withdraw(local);
        }
        return status;
      });
    }
  }
  return use(context, std::size_t{0}, std::size_t{0}, size);
}

/// The same for `step(context, worker, i)`.
template <class Step>
MODLIFT_DETAIL_VANISHES inline Status step_in_turns(Context& context, std::size_t workers, std::size_t size,
                                                    Step step) {
  return in_turns(context, workers, size,
                  [&](Context& local, std::size_t worker, std::size_t begin, std::size_t end) -> Status {
                    for (std::size_t i = begin; i < end; ++i) MODLIFT_TRY(step(local, worker, i));
                    return {};
                  });
}

}  // namespace modlift::detail
