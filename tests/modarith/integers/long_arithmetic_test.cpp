// Arithmetic on huge integers: its results by construction, and that it can be cancelled.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <modlift/modarith.hpp>
#include <vector>

#include "naturals.hpp"
#include "support/effort.hpp"
#include "support/failure.hpp"

namespace modlift::detail {
namespace {

using test::draw_integer;

TEST(LongArithmetic, DividesTowardsZeroAtEveryBalanceOfLengths) {
  Context context;
  for (std::uint64_t seed = 0; seed < test::rounds(100); ++seed) {
    Random random{seed};
    const BigInt q = draw_integer(random, 1 + test::size_below(random, seed % 3 == 0 ? 3 : 200));
    const BigInt b = draw_integer(random, 1 + test::size_below(random, seed % 5 == 0 ? 3 : 200));
    const BigInt r = seed % 2 == 0 ? b - 1 : b >> random.below(bit_length(b)) >> 1;
    const int a_sign = random.below(2) == 0 ? 1 : -1;
    const int b_sign = random.below(2) == 0 ? 1 : -1;
    const auto division = long_division<BigInt>(context, a_sign * (q * b + r), b_sign * b);
    ASSERT_TRUE(division->quotient == a_sign * b_sign * q && division->remainder == a_sign * r) << seed;
  }
}

TEST(LongArithmetic, DividesDigitsAsFirmwareDoes) {
  using Digits = std::vector<std::uint32_t>;
  const auto value_of = [](const Digits& digits) {
    BigInt value;
    import_bits(value, digits.rbegin(), digits.rend());
    return value;
  };
  for (std::uint64_t seed = 0; seed < test::rounds(20'000); ++seed) {
    Random random{seed};
    const auto draw = [&](std::size_t size) {
      // Digits at the ends of their range make the estimates of the quotient's too large.
      constexpr std::array<std::uint32_t, 6> corners{0, 1, 0x7fffffff, 0x80000000, 0xfffffffe, 0xffffffff};
      Digits digits(size);
      for (std::uint32_t& digit : digits) {
        digit = random.below(3) != 0 ? corners[test::size_below(random, corners.size())]
                                     : static_cast<std::uint32_t>(random.next() >> random.below(64));
      }
      return digits;
    };
    Digits divisor = draw(1 + test::size_below(random, 4));
    divisor.back() = std::max(divisor.back(), 1U);
    Digits quotient = draw(1 + test::size_below(random, 4));
    Digits rest = draw(divisor.size() + quotient.size() - 1);
    const BigInt dividend = value_of(rest);
    divide_digits(quotient.data(), rest.data(), static_cast<unsigned>(rest.size()), divisor.data(),
                  static_cast<unsigned>(divisor.size()));
    ASSERT_TRUE(value_of(quotient) * value_of(divisor) + value_of(rest) == dividend) << seed;
    ASSERT_TRUE(value_of(rest) < value_of(divisor)) << seed;
  }
}

TEST(LongArithmetic, MultipliesHugeNumbersWithTheRightSign) {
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
  const BigInt common = draw_integer(random, 90);
  const BigInt u = draw_integer(random, 70);
  const BigInt v = u * draw_integer(random, 150) + 1;
  EXPECT_TRUE(*integer_gcd<BigInt>(context, -common * u, common * v) == common);
}

TEST(LongArithmetic, NeedsNoneOfTheContextsMemory) {
  Context context;
  context.memory().set_limit(0);
  Random random{3};
  const BigInt a = draw_integer(random, 900);
  const BigInt b = draw_integer(random, 1000);
  EXPECT_TRUE(*long_product(context, a, b) == a * b);
  EXPECT_TRUE(*long_quotient(context, a * b, b) == a);
  EXPECT_TRUE(*integer_gcd(context, a * b, (a + 1) * b) == b);
  const auto stop = [](const Context&) { return false; };
  context.monitor = stop;
  EXPECT_EQ(failure(integer_gcd(context, a * a + b, b * b + a + 1)), Errc::cancelled);
}

TEST(LongArithmetic, ReconstructsTheFractionBeforeTheFirstLargestQuotient) {
  Context context;
  for (std::uint64_t seed = 0; seed < test::rounds(60); ++seed) {
    Random random{seed};
    // Many quotients are nearly as large as the largest, and in every other round they are all short.
    std::vector<BigInt> quotients(1 + test::size_below(random, seed % 4 < 2 ? 60 : 3000));
    for (BigInt& quotient : quotients)
      quotient = test::draw_quotient(random, 2) % (seed % 2 == 0 ? 3000 : UINT64_MAX) + 1;
    const auto at = test::size_below(random, quotients.size());
    quotients[at] = *std::max_element(quotients.begin(), quotients.end()) + 1024 * (seed % 3) + 2;
    quotients.back() += quotients.back() == 1 ? 1 : 0;
    BigInt modulus = 1;
    BigInt residue = 0;
    Fraction<BigInt> expected;
    for (std::size_t i = quotients.size(); i-- > 0; modulus.swap(residue)) {
      if (i == at) expected.numerator = at % 2 == 0 ? modulus : -modulus;
      residue += modulus * quotients[i];
    }
    BigInt previous = 0;
    for (std::size_t i = 0; i < at; ++i, previous.swap(expected.denominator))
      previous += expected.denominator * quotients[i];
    const auto found = reconstruct_rational(context, residue, modulus, 1);
    if (gcd(expected.numerator, expected.denominator) == 1) {
      ASSERT_TRUE(found && *found == expected) << seed;
    } else {
      ASSERT_EQ(failure(found), Errc::no_result) << seed;
    }
  }
}

TEST(LongArithmetic, CanBeCancelledWithinOneOperation) {
  Context context;
  Random random{2};
  const BigInt a = draw_integer(random, 3000);
  const BigInt b = draw_integer(random, 1500);
  const auto stop = [](const Context&) { return false; };
  context.monitor = stop;
  EXPECT_EQ(failure(long_product(context, a, b)), Errc::cancelled);
  EXPECT_EQ(failure(long_power(context, b, 3)), Errc::cancelled);
  EXPECT_EQ(failure(long_division(context, a, b)), Errc::cancelled);
  EXPECT_EQ(failure(integer_gcd(context, pow(BigInt{3}, 60000), pow(BigInt{5}, 40000))), Errc::cancelled);
  EXPECT_EQ(failure(reconstruct_rational<BigInt>(context, draw_integer(random, 1499), b)), Errc::cancelled);
}

}  // namespace
}  // namespace modlift::detail
