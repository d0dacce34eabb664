// Threads and ranks change the time that a gcd takes, and nothing else.
#include <gtest/gtest.h>

#include <cstdlib>
#include <modlift/threads/pool.hpp>

#ifdef _OPENMP
#include <modlift/threads/openmp.hpp>
#endif

#include "support/effort.hpp"
#include "threads/counting_pool.hpp"
#include "threads/local_team.hpp"
#include "threads/planted.hpp"

namespace modlift {
namespace {

using detail::compiled::Algorithm;
using detail::compiled::Method;

template <class Domain>
void expect_planted(Context& context, const test::Planted<Domain>& planted, Algorithm algorithm) {
  const auto found = gcd_with_cofactors(context, planted.a, planted.b, Method{algorithm});
  ASSERT_TRUE(found) << found.error().message;
  EXPECT_TRUE(found->gcd == planted.gcd);
  EXPECT_TRUE(*multiply(context, found->gcd, found->a_cofactor) == planted.a);
  EXPECT_TRUE(*multiply(context, found->gcd, found->b_cofactor) == planted.b);
}

template <class Domain>
void expect_the_same_everywhere(const Domain& domain, std::size_t variables, std::size_t terms,
                                std::size_t bits, Algorithm algorithm) {
  Context owner;
  const PolyRing<Domain> ring{domain, std::span{test::variables}.first(variables)};
  const auto planted = test::plant(owner, ring, terms, bits);
  for (std::size_t threads = 1; threads <= 3; ++threads) {
    test::CountingPool pool{threads};
    Context context;
    context.executor = &pool;
    expect_planted(context, planted, algorithm);
    EXPECT_EQ(pool.runs > 0, threads > 1);
    EXPECT_EQ(context.memory().in_use(), 0U);
  }
  test::on_local_ranks(3, [&](test::LocalTeam& team) {
    ThreadPool pool{2};
    Context context;
    context.executor = &pool;
    context.team = &team;
    expect_planted(context, planted, algorithm);
    EXPECT_GT(team.gathers, 0U);
  });
}

TEST(AnyThreadsAndRanks, GiveTheSameSparseGcdOverZ) {
  expect_the_same_everywhere(Integers<>{}, 6, 120, 80, Algorithm::sparse);
}

TEST(AnyThreadsAndRanks, GiveTheSameDenseGcdOverZ) {
  expect_the_same_everywhere(Integers<>{}, 3, 200, 80, Algorithm::dense);
}

TEST(AnyThreadsAndRanks, GiveTheSameGcdModuloALargeAndATinyPrime) {
  for (const std::uint64_t prime : {std::uint64_t{4611686018427387847}, std::uint64_t{3}})
    expect_the_same_everywhere(*PrimeField::create(prime), 6, 150, 8, Algorithm::automatic);
}

TEST(AnyThreadsAndRanks, GiveTheSameGcdOverANumberField) {
  Context context;
  NumberField field{context, {}};
  ASSERT_TRUE(adjoin(context, field, "z^3 - 2"));
  expect_the_same_everywhere(field, 5, 80, 8, Algorithm::automatic);
}

#ifdef _OPENMP
TEST(OpenMp, GivesTheSameGcd) {
  omp_set_num_threads(2);
  OpenMpExecutor executor;
  Context context;
  context.executor = &executor;
  const PolyRing<Integers<>> ring{{}, test::variables};
  EXPECT_EQ(context.workers(), 2U);
  expect_planted(context, test::plant(context, ring, 120, 8), Algorithm::sparse);
}

TEST(OpenMp, HasOneWorkerInsideAParallelRegion) {
  omp_set_num_threads(4);
  omp_set_max_active_levels(1);
  std::size_t workers = 0;
#pragma omp parallel num_threads(2)
#pragma omp single
  workers = OpenMpExecutor{}.workers();
  EXPECT_EQ(workers, 1U);
}
#endif

TEST(Threads, LeakNothingWhenAnAllocationFailsOrTheCallIsCancelled) {
  // The library calls both callbacks on one thread at a time, so a plain counter must do.
  std::int64_t events_left = -1;
  Context context{Allocator{[](void* left, std::size_t bytes) {
                              return (*static_cast<std::int64_t*>(left))-- == 0 ? nullptr
                                                                                : std::malloc(bytes);
                            },
                            [](void*, void* block, std::size_t) { std::free(block); }, &events_left}};
  const auto monitor = [&](const Context&) { return events_left-- != 0; };
  ThreadPool pool{3};
  context.monitor = monitor;
  context.executor = &pool;
  const PolyRing<Integers<>> ring{{}, test::variables};
  const auto planted = test::plant(context, ring, 100, 8);
  const std::size_t held = context.memory().in_use();
  events_left = -1;
  ASSERT_TRUE(gcd(context, planted.a, planted.b));
  const auto events = static_cast<std::uint64_t>(-1 - events_left);
  Random random{1};
  int failures = 0;
  for (std::uint64_t round = 0; round < test::rounds(60); ++round) {
    events_left = static_cast<std::int64_t>(random.below(events));
    context.seed(0);
    if (const auto found = gcd(context, planted.a, planted.b)) {
      EXPECT_TRUE(*found == planted.gcd) << "round " << round;
    } else {
      ++failures;
      EXPECT_TRUE(found.error().code == Errc::out_of_memory || found.error().code == Errc::cancelled);
    }
    ASSERT_EQ(context.memory().in_use(), held) << "round " << round;
  }
  EXPECT_GT(failures, 0);
}

}  // namespace
}  // namespace modlift
