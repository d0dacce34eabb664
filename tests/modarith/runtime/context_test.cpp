// Memory, cancellation and parallel work.
#include <gtest/gtest.h>

#include <array>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <vector>

#include "support/effort.hpp"
#include "support/thread_per_task.hpp"

namespace modlift {
namespace {

constexpr std::uint64_t much_work = 1U << 30;

TEST(Pool, KeepsBlocksApartAndIsWholeAgainAfterExhaustion) {
  alignas(std::max_align_t) std::array<std::byte, 4096> pool{};
  Context context{pool};
  Random random{8};
  std::array<Buffer<std::size_t>, 16> buffers;
  int refusals = 0;
  for (std::uint64_t round = 0; round < test::rounds(2000); ++round) {
    const auto i = static_cast<std::size_t>(random.below(buffers.size()));
    for (const std::size_t owner : buffers[i]) ASSERT_EQ(owner, i) << "round " << round;
    auto fresh = allocate<std::size_t>(context, random.below(150));
    refusals += fresh ? 0 : 1;
    buffers[i] = fresh ? *std::move(fresh) : Buffer<std::size_t>{};
    std::fill(buffers[i].begin(), buffers[i].end(), i);
  }
  EXPECT_GT(refusals, 0);
  buffers = {};
  EXPECT_EQ(context.memory().in_use(), 0U);
  EXPECT_TRUE(allocate<std::byte>(context, pool.size()));
  EXPECT_EQ(allocate<std::byte>(context, pool.size() + 1).error().code, Errc::out_of_memory);
}

TEST(Pool, AlignsBlocksInAMisalignedBufferAndRefusesFromAnEmptyOne) {
  alignas(std::max_align_t) std::array<std::byte, 128> pool{};
  Context context{std::span{pool}.subspan(1)};
  EXPECT_EQ(reinterpret_cast<std::uintptr_t>(allocate<char>(context, 1)->data()) % alignof(std::max_align_t),
            0U);
  Context empty{std::span<std::byte>{}};
  EXPECT_FALSE(allocate<char>(empty, 1));
}

TEST(Memory, CountsThePeakAndEnforcesTheLimit) {
  Context context;
  context.memory().set_limit(1000);
  const auto kept = *allocate<char>(context, 300);
  EXPECT_TRUE(allocate<char>(context, 700));
  EXPECT_EQ(allocate<char>(context, 701).error().code, Errc::out_of_memory);
  EXPECT_EQ(context.memory().in_use(), 300U);
  EXPECT_EQ(context.memory().peak(), 1000U);
  EXPECT_EQ(context.memory().allocations(), 2U);
  context.memory().reset_peak();
  EXPECT_EQ(context.memory().peak(), 300U);
}

TEST(Buffer, KeepsItsContentsWhenItCannotGrow) {
  Context context;
  context.memory().set_limit(1000);
  Buffer<std::size_t> buffer{context};
  while (buffer.push_back(buffer.size())) continue;
  const std::size_t size = buffer.size();
  ASSERT_GT(size, 10U);
  EXPECT_FALSE(buffer.resize(UINT64_MAX));
  EXPECT_FALSE(buffer.resize(1000));
  ASSERT_EQ(buffer.size(), size);
  for (std::size_t i = 0; i < size; ++i) EXPECT_EQ(buffer[i], i);
}

TEST(Buffer, RefusesACountThatWouldWrap) {
  Context context;
  auto buffer = *allocate<char>(context, 3);
  EXPECT_FALSE(buffer.reserve_more(UINT64_MAX));
}

TEST(Context, TheMonitorCancelsOnceEnoughWorkIsSpent) {
  Context context;
  const auto refuse = [](const Context& /*context*/) { return false; };
  context.monitor = refuse;
  EXPECT_TRUE(context.spend(1));
  EXPECT_EQ(context.spend(much_work).error().code, Errc::cancelled);
}

TEST(Context, ParallelTasksShareTheMemoryAndTheCounters) {
  test::ThreadPerTask executor;
  Context context;
  context.executor = &executor;
  for (const std::uint64_t work : {std::uint64_t{1}, much_work}) {
    std::array<Buffer<char>, 8> results;
    ASSERT_TRUE(
        detail::parallel(context, results.size(), work, [&](Context& branch, std::size_t i) -> Status {
          results[i] = MODLIFT_TRY(allocate<char>(branch, i));
          ++branch.counters.images;
          return {};
        }));
    EXPECT_EQ(context.memory().in_use(), 28U);
  }
  EXPECT_EQ(executor.runs, 1);
  EXPECT_EQ(context.counters.images, 16U);
  EXPECT_EQ(context.memory().in_use(), 0U);
}

TEST(Context, AFailedParallelTaskFailsTheWhole) {
  test::ThreadPerTask executor;
  Context context;
  context.executor = &executor;
  const Status status = detail::parallel(context, 8, much_work, [](Context& /*branch*/, std::size_t i) {
    return i == 5 ? Status{Error{Errc::unlucky, "planted"}} : Status{};
  });
  EXPECT_EQ(status.error().code, Errc::unlucky);
}

TEST(Context, CanCancelTheGrowthOfALargeBufferWhichKeepsItsContents) {
  constexpr std::size_t count = 1U << 20;
  Context context;
  auto buffer = *allocate<std::uint64_t>(context, count);
  buffer.back() = 7;
  const auto stop = [](const Context&) { return false; };
  context.monitor = stop;
  EXPECT_EQ(buffer.push_back(1).error().code, Errc::cancelled);
  EXPECT_EQ(allocate<std::uint64_t>(context, count).error().code, Errc::cancelled);
  EXPECT_EQ(buffer.size(), count);
  EXPECT_EQ(buffer.back(), 7U);
  EXPECT_EQ(context.memory().in_use(), count * sizeof(std::uint64_t));
}

// A monitor that was a temporary would dangle.
using AlwaysGoOn = decltype([](const Context&) { return true; });
static_assert(std::is_assignable_v<Context::Monitor&, const AlwaysGoOn&>);
static_assert(!std::is_assignable_v<Context::Monitor&, AlwaysGoOn>);
static_assert(!std::is_assignable_v<Context::Monitor&, const AlwaysGoOn>);

}  // namespace
}  // namespace modlift
