// Values that several threads use at once.
#include <gtest/gtest.h>

#include <atomic>
#include <modlift/gcd.hpp>
#include <modlift/threads/pool.hpp>
#include <thread>
#include <vector>

#include "support/effort.hpp"

namespace modlift {
namespace {

/// Runs `work` on three new threads and on this one.
template <class Work>
void on_four_threads(Work work) {
  std::vector<std::thread> threads;
  threads.reserve(3);
  for (int i = 0; i < 3; ++i) threads.emplace_back(work);
  work();
  for (std::thread& thread : threads) thread.join();
}

void share_values_of(Context& shared) {
  const PolyRing ring{Integers{}, {"x", "y"}};
  const auto a = *parse(shared, ring, "x^2 + 3*y");
  const auto f = *parse_fraction(shared, ring, "1/(x^2 - y^2)");
  const std::size_t before = shared.memory().in_use();
  std::atomic<int> wrong = 0;
  on_four_threads([&] {
    Context own;
    const auto mine = *parse(own, ring, "x + y");
    const auto expected = *parse_fraction(own, ring, "(x^2 + 3*y)^2*(x + y) - 1/(x - y)");
    for (std::uint64_t round = 0; round < test::rounds(2000); ++round) {
      auto copy = a;
      copy *= a * mine;
      wrong += static_cast<int>(copy - f * mine != expected);
    }
  });
  EXPECT_EQ(wrong, 0);
  EXPECT_EQ(shared.memory().in_use(), before);
}

TEST(SharedValues, LeaveTheAccountOfTheirHeapRight) {
  Context shared;
  share_values_of(shared);
}

TEST(SharedValues, LeaveTheirFixedBufferWhole) {
  std::vector<std::byte> buffer(std::size_t{1} << 20);
  Context shared{buffer};
  share_values_of(shared);
  EXPECT_TRUE(allocate<char>(shared, buffer.size() - 64));
}

TEST(SharedValues, KeepTheLimitsOfTheirContext) {
  Context shared;
  const PolyRing ring{Integers{}, {"x", "y"}};
  const auto a = *parse(shared, ring, "(x + y + 1)^30");
  const auto refuse = [](const Context& /*context*/) { return false; };
  shared.monitor = refuse;
  std::thread{[&] { EXPECT_EQ((a * a).error().code, Errc::cancelled); }}.join();
  shared.monitor = {};
  shared.memory().set_limit(shared.memory().in_use() + 100);
  std::thread{[&] { EXPECT_EQ((a * a).error().code, Errc::out_of_memory); }}.join();
}

TEST(SharedValues, TakeTurnsAtTheExecutorOfTheirContext) {
  ThreadPool pool{2};
  Context shared;
  shared.executor = &pool;
  const PolyRing ring{Integers{}, {"x", "y", "z"}};
  const auto f = *parse_fraction(shared, ring, "(x + y + z + 2)^20/((x*y + z)*(x - y + z + 3)^20)");
  const auto g = *parse_fraction(shared, ring, "(x*y + z)*(x + 2*y - z + 1)^20");
  const auto expected =
      *parse_fraction(shared, ring, "((x + y + z + 2)*(x + 2*y - z + 1)/(x - y + z + 3))^20");
  on_four_threads([&] { EXPECT_TRUE(f * g == expected); });
}

/// The proof of such a gcd tries its divisions under narrow limits, which the product would pass.
TEST(SharedValues, DoNotSeeTheTrialsOfAGcdInTheirContext) {
  Context shared;
  const PolyRing ring{Integers{}, {"x", "y", "z"}};
  const auto a = *parse(shared, ring, "(x^70*y + z^90 + 3)*(x^50 + y^80*z + 1)");
  const auto b = *parse(shared, ring, "(x^70*y + z^90 + 3)*(x^40*z + y^60 + 2)");
  const auto u = *parse(shared, ring, "(x + y + 1)^17");
  const auto v = *parse(shared, ring, "(x^20 + z + 1)^17");
  std::atomic<bool> done = false;
  std::thread other{[&] {
    for (int round = 0; round < 100; ++round) EXPECT_TRUE(u * v);
    done = true;
  }};
  while (!done) EXPECT_EQ(gcd(shared, a, b)->size(), 3U);
  other.join();
}

TEST(OwnedContext, EndsOnTheThreadThatDropsItsLastValue) {
  const PolyRing ring{Integers{}, {"x"}};
  Poly<Integers<>> made;
  std::thread{[&] { made = parse(**make_context(), ring, "x + 1"); }}.join();
  EXPECT_TRUE(made * made - made * 2 + 1 == (made - 1) * (made - 1));
}

}  // namespace
}  // namespace modlift
