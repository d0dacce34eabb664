// Runs out of memory at one allocation after another.
#pragma once

#include <gtest/gtest.h>

#include <cstdlib>
#include <modlift/modarith/context.hpp>

namespace modlift::test {

/// `work(context)` must give an error and leak nothing, until it is granted enough to succeed.
template <class Work>
void expect_clean_failures(Work work) {
  std::size_t granted = 0;
  const Allocator rationed{[](void* state, std::size_t bytes) {
                             return (*static_cast<std::size_t*>(state))-- == 0 ? nullptr : std::malloc(bytes);
                           },
                           [](void* /*state*/, void* block, std::size_t /*bytes*/) { std::free(block); },
                           &granted};
  Context context{rationed};
  std::size_t allowed = 0;
  for (;; allowed += 1 + allowed / 64) {
    granted = allowed;
    context.seed(0);
    const auto result = work(context);
    if (result) break;
    ASSERT_EQ(result.error().code, Errc::out_of_memory) << result.error().message;
    ASSERT_EQ(context.memory().in_use(), 0U);
  }
  EXPECT_GT(allowed, 50U);
}

}  // namespace modlift::test
