// The thread pool, and the division of tasks among threads and ranks.
#include <gtest/gtest.h>

#include <array>
#include <atomic>
#include <modlift/modarith/runtime/context.hpp>
#include <modlift/modarith/runtime/distribute.hpp>
#include <modlift/threads/pool.hpp>
#include <thread>
#include <vector>

#include "support/barrier.hpp"
#include "support/effort.hpp"
#include "threads/local_team.hpp"

namespace modlift {
namespace {

constexpr std::uint64_t much_work = 1U << 30;

TEST(ThreadPool, RunsEachTaskOnce) {
  for (std::size_t workers = 1; workers <= 3; ++workers) {
    ThreadPool pool{workers};
    EXPECT_EQ(pool.workers(), workers);
    for (std::uint64_t round = 0; round < test::rounds(200); ++round) {
      std::vector<int> calls(static_cast<std::size_t>(round % 9));
      pool.run(calls.size(), [&](std::size_t i) { ++calls[i]; });
      ASSERT_EQ(calls, std::vector<int>(calls.size(), 1));
    }
  }
}

TEST(ThreadPool, WakesEveryThreadFromSleep) {
  ThreadPool pool{3};
  std::this_thread::sleep_for(std::chrono::milliseconds{20});
  test::Barrier all_started{3};
  std::array<std::thread::id, 3> threads;
  pool.run(threads.size(), [&](std::size_t i) {
    all_started.arrive_and_wait();
    threads[i] = std::this_thread::get_id();
  });
  EXPECT_TRUE(threads[0] != threads[1] && threads[1] != threads[2] && threads[2] != threads[0]);
}

TEST(ThreadPool, TakesNestedAndConcurrentCalls) {
  ThreadPool pool{3};
  std::atomic<std::size_t> sum = 0;
  const auto nest = [&] {
    for (int round = 0; round < 50; ++round)
      pool.run(4, [&](std::size_t) { pool.run(5, [&](std::size_t j) { sum += j; }); });
  };
  std::thread other{nest};
  nest();
  other.join();
  EXPECT_EQ(sum, 2U * 50 * 4 * 10);
}

TEST(Parallel, ReturnsTheFailureOfTheLowestTask) {
  ThreadPool pool{2};
  Context context;
  context.executor = &pool;
  test::Barrier both_started{2};
  const Status status = detail::parallel(context, 2, much_work, [&](Context&, std::size_t i) -> Status {
    both_started.arrive_and_wait();
    if (i == 1) return Error{Errc::limit, "higher"};
    std::this_thread::sleep_for(std::chrono::milliseconds{2});
    return Error{Errc::unlucky, "lower"};
  });
  EXPECT_STREQ(status.error().message, "lower");
}

TEST(Parallel, LosesNoCancellationToALowerTasksFailure) {
  ThreadPool pool{2};
  Context context;
  context.executor = &pool;
  test::Barrier both_started{2};
  const Status status = detail::parallel(context, 2, much_work, [&](Context&, std::size_t i) -> Status {
    both_started.arrive_and_wait();
    return i == 0 ? Error{Errc::unlucky, "lower"} : detail::cancelled;
  });
  EXPECT_EQ(status.error().code, Errc::cancelled);
}

void on_each_rank(FunctionRef<void(Context&)> body) {
  test::on_local_ranks(3, [&](Team& team) {
    ThreadPool pool{2};
    Context context;
    context.team = &team;
    context.executor = &pool;
    body(context);
  });
}

TEST(Distribute, RunsEachTaskOnOneRankAndGivesAllResultsToEach) {
  for (const std::size_t count : {2U, 3U, 11U}) {
    std::atomic<std::size_t> calls = 0;
    on_each_rank([&](Context& context) {
      EXPECT_EQ(detail::concurrent_tasks(context), 6U);
      std::vector<std::size_t> results(2 * count);
      EXPECT_TRUE(detail::distribute(context, count, much_work, std::span{results},
                                     [&](Context& local, std::size_t i) {
                                       EXPECT_EQ(local.team, nullptr);
                                       ++calls;
                                       results[2 * i] = 2 * i + 1;
                                       results[2 * i + 1] = 2 * i + 2;
                                       return Status{};
                                     }));
      for (std::size_t i = 0; i < results.size(); ++i) EXPECT_EQ(results[i], i + 1);
    });
    EXPECT_EQ(calls, count);
  }
}

TEST(Distribute, ReturnsOneRanksFailureOnAll) {
  on_each_rank([](Context& context) {
    std::array<int, 7> results{};
    const Status status = detail::distribute(context, 7, much_work, std::span<int>{results},
                                             [](Context&, std::size_t i) -> Status {
                                               if (i == 6) throw std::bad_alloc{};
                                               return {};
                                             });
    EXPECT_EQ(status.error().code, Errc::out_of_memory);
    EXPECT_NE(context.team, nullptr);
  });
}

}  // namespace
}  // namespace modlift
