// Arithmetic on huge integers: its results by construction, and that it can be cancelled.
#include <gtest/gtest.h>

#include <cstdint>
#include <modlift/modarith.hpp>

#include "support/effort.hpp"
#include "support/failure.hpp"

namespace modlift::detail {
namespace {

/// Of `words` words, many of them all zeros or all ones.
BigInt edgy_natural(Random& random, std::uint64_t words) {
  BigInt n{1 + random.below(UINT64_MAX)};
  while (--words != 0) n = (n << 64) + (random.below(2) == 0 ? random.next() : 0 - random.below(2));
  return n;
}

TEST(LongArithmetic, DividesTowardsZeroAtEveryBalanceOfLengths) {
  Context context;
  for (std::uint64_t seed = 0; seed < test::rounds(100); ++seed) {
    Random random{seed};
    const BigInt q = edgy_natural(random, 1 + random.below(seed % 3 == 0 ? 3 : 200));
    const BigInt b = edgy_natural(random, 1 + random.below(seed % 5 == 0 ? 3 : 200));
    const BigInt r = seed % 2 == 0 ? b - 1 : b >> random.below(bit_length(b)) >> 1;
    const int a_sign = random.below(2) == 0 ? 1 : -1;
    const int b_sign = random.below(2) == 0 ? 1 : -1;
    const auto division = long_division<BigInt>(context, a_sign * (q * b + r), b_sign * b);
    ASSERT_TRUE(division->quotient == a_sign * b_sign * q && division->remainder == a_sign * r) << seed;
  }
}

TEST(LongArithmetic, MultipliesByHalvesWithTheRightSign) {
  Context context;
  const BigInt one{1};
  const BigInt a = (one << 300'000) - 1;
  const BigInt b = (one << 280'000) + 5;
  const BigInt product = (one << 580'000) + 5 * (one << 300'000) - b;
  EXPECT_TRUE(*long_product<BigInt>(context, -a, b) == -product);
  EXPECT_TRUE(*long_product<BigInt>(context, -a, -b) == product);
}

TEST(LongArithmetic, FindsAPlantedGcdOfUnevenOperands) {
  Context context;
  Random random{1};
  const BigInt common = edgy_natural(random, 90);
  const BigInt u = edgy_natural(random, 70);
  const BigInt v = u * edgy_natural(random, 150) + 1;
  EXPECT_TRUE(*integer_gcd<BigInt>(context, -common * u, common * v) == common);
}

TEST(LongArithmetic, CanBeCancelledWithinOneOperation) {
  Context context;
  Random random{2};
  const BigInt a = edgy_natural(random, 3000);
  const BigInt b = edgy_natural(random, 1500);
  const auto stop = [](const Context&) { return false; };
  context.monitor = stop;
  EXPECT_EQ(failure(long_product(context, a, b)), Errc::cancelled);
  EXPECT_EQ(failure(long_power(context, b, 3)), Errc::cancelled);
  EXPECT_EQ(failure(long_division(context, a, b)), Errc::cancelled);
  EXPECT_EQ(failure(integer_gcd<BigInt>(context, b, b / 3 + (b >> 77))), Errc::cancelled);
  EXPECT_EQ(failure(reconstruct_rational<BigInt>(context, edgy_natural(random, 1499), b)), Errc::cancelled);
}

}  // namespace
}  // namespace modlift::detail
