// Small rings, exhaustively.
#include <numeric>

#include "modarith/residues.hpp"

namespace modlift {
namespace {

constexpr FixedMontgomery<101> fixed;
static_assert(std::is_empty_v<FixedMontgomery<101>>);
static_assert(fixed.value(fixed.from(20) * fixed.from(30) - fixed.from(-3) + -fixed.one()) == 602 % 101);
static_assert(fixed.value(*fixed.inverse(fixed.from(2))) == 51);
static_assert(power(fixed, fixed.from(7), 100) == fixed.one());
static_assert(Montgomery<>::create(15)->value(Montgomery<>::create(15)->from(-1)) == 14);
static_assert(!Montgomery<>::create(0) && !Montgomery<>::create(10) && !PrimeField::create(15));
static_assert(!std::is_constructible_v<Residue<>, Word> && !std::is_constructible_v<Word, Residue<>>);
static_assert(!std::is_constructible_v<Residue<>, FixedMontgomery<101>::Element>);
static_assert(is_prime(largest_prime) && !is_prime(UINT64_MAX));

template <class R>
void expect_every_operation(const R& ring) {
  const unsigned n = static_cast<unsigned>(ring.modulus());
  for (unsigned a = 0; a < n; ++a) {
    const auto x = ring.from(a);
    ASSERT_EQ(ring.value(x), a) << "modulo " << n;
    ASSERT_EQ(ring.value(ring.from(-static_cast<int>(a))), (n - a) % n) << "modulo " << n;
    const auto inverse = ring.inverse(x);
    ASSERT_EQ(inverse.has_value(), std::gcd(a, n) == 1) << a << " modulo " << n;
    ASSERT_TRUE(!inverse || ring.value(*inverse) * a % n == 1 % n) << a << " modulo " << n;
    for (unsigned b = 0; b < n; ++b) {
      const auto y = ring.from(b);
      ASSERT_TRUE(ring.add(x, y) == ring.from((a + b) % n) && ring.sub(x, y) == ring.from((a + n - b) % n) &&
                  ring.mul(x, y) == ring.from(a * b % n))
          << a << " and " << b << " modulo " << n;
    }
  }
}

TEST(Montgomery, IsRightForEveryEightBitModulusAndOperand) {
  for (unsigned n = 1; n < 256; n += 2) {
    expect_every_operation(*Montgomery<std::uint8_t>::create(static_cast<std::uint8_t>(n)));
  }
}

TEST(PrimeField, ServesTheSmallestPrimesTwoIncluded) {
  for (const Word p : {2U, 3U, 5U, 7U}) expect_every_operation(*PrimeField::create(p));
}

TEST(Ring, PowerIsRepeatedMultiplication) {
  const auto ring = *Montgomery<>::create(UINT64_MAX);
  Word expected = 1;
  for (Word exponent = 0; exponent <= 40; ++exponent, expected *= 3) {
    EXPECT_EQ(ring.value(power(ring, ring.from(3), exponent)), expected);
  }
  EXPECT_EQ(power(ring, ring.zero(), 0), ring.one());
}

TEST(Ring, InvertsABitAtATimeAsFirmwareDoes) {
  for (std::uint32_t n = 3; n < 256; n += 2) {
    const detail::MontgomeryConstants<std::uint8_t> constants{static_cast<std::uint8_t>(n)};
    for (std::uint32_t a = 1; a < n; ++a) {
      const auto inverse = constants.invert_by_bits(static_cast<std::uint8_t>(a));
      ASSERT_TRUE(inverse ? *inverse < n && *inverse * a % n == 1 : std::gcd(a, n) != 1)
          << a << " modulo " << n;
    }
  }
  EXPECT_EQ(detail::MontgomeryConstants<std::uint64_t>{UINT64_MAX}.invert_by_bits(2), std::uint64_t{1} << 63);
}

TEST(Ring, InvertAllInvertsUnitsAndLeavesTheRestUnchanged) {
  const auto ring = *Montgomery<>::create(15);
  Vector scratch(3);
  Vector values = residues(ring, {2, 7, 14});
  ASSERT_TRUE(invert_all(ring, values, scratch));
  EXPECT_EQ(values, residues(ring, {8, 13, 14}));
  values = residues(ring, {2, 5, 14});
  EXPECT_FALSE(invert_all(ring, values, scratch));
  EXPECT_EQ(values, residues(ring, {2, 5, 14}));
  EXPECT_TRUE(invert_all(ring, {}, {}));
}

}  // namespace
}  // namespace modlift
