// Makes a computation fail at one allocation after another, and at one check for cancellation after another.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <modlift/modarith/runtime/context.hpp>
#include <support/effort.hpp>

namespace modlift::test {

/// A computation that keeps nothing, and checks its own result.
using Trial = FunctionRef<Status(Context&)>;

/// What a trial returns once it has a result.
inline Status right_if(bool right) {
  return right ? Status{} : Status{Error{Errc::no_result, "a wrong result"}};
}

/// Grants every request but one.
struct Ration {
  std::size_t requests = 0;
  std::size_t refused = SIZE_MAX;

  bool grants() { return requests++ != refused; }
};

/// Refuses every `stride`-th request that `trial` makes of `ration`, each in a run of its own. That must give
/// `expected` or, for memory that can be done without, the right result. It must leak nothing, and the same
/// context must then get the right result.
inline void refuse_in_turn(Context& context, Ration& ration, Errc expected, Trial trial,
                           std::size_t stride = 1) {
  const auto attempt = [&](std::size_t refused) {
    context.seed(0);
    ration = {0, refused};
    const Status status = trial(context);
    ration.refused = SIZE_MAX;
    return status;
  };
  const Status whole = attempt(SIZE_MAX);
  ASSERT_TRUE(whole) << whole.error().message;
  const std::size_t requests = ration.requests;
  ASSERT_GT(requests, 3U);

  stride *= static_cast<std::size_t>(100 / std::min<std::uint64_t>(rounds(100), 100));
  for (std::size_t refused = 0; refused < requests; refused += stride) {
    const Status status = attempt(refused);
    ASSERT_TRUE(status ? expected == Errc::out_of_memory : status.error().code == expected)
        << "request " << refused << " of " << requests << ": "
        << (status ? "the refusal was ignored" : status.error().message);
    ASSERT_EQ(context.memory().in_use(), 0U) << "a leak after request " << refused;
    ASSERT_EQ(context.phase(), Phase::other) << "after request " << refused;
  }
  EXPECT_TRUE(attempt(SIZE_MAX));
}

inline void fail_each_allocation(Trial trial, std::size_t stride = 1) {
  Ration ration;
  Context context{Allocator{[](void* state, std::size_t bytes) {
                              return static_cast<Ration*>(state)->grants() ? std::malloc(bytes) : nullptr;
                            },
                            [](void* /*state*/, void* block, std::size_t /*bytes*/) { std::free(block); },
                            &ration}};
  refuse_in_turn(context, ration, Errc::out_of_memory, trial, stride);
}

/// The most work that a context accounts for without asking its monitor.
inline std::uint64_t most_unpolled_work() {
  Context context;
  const auto refuse = [](const Context& /*context*/) { return false; };
  context.monitor = refuse;
  std::uint64_t work = 0;
  while (context.spend(1)) ++work;
  return work;
}

/// A monitor is asked only once enough work has added up, so a small problem would pass most checks unasked.
/// This one spends nearly that much whenever it is asked, and so is asked again at the very next check.
inline void cancel_at_each_check(Trial trial, std::size_t stride = 1) {
  static const std::uint64_t almost_due = most_unpolled_work();
  Ration ration;
  Context context;
  const auto monitor = [&](const Context& /*context*/) {
    return context.spend(almost_due) && ration.grants();
  };
  context.monitor = monitor;
  ASSERT_TRUE(context.spend(almost_due));
  refuse_in_turn(context, ration, Errc::cancelled, trial, stride);
}

}  // namespace modlift::test
