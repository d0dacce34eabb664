#include <gtest/gtest.h>

#include <cstdint>
#include <modlift/modarith/integers/big_integer.hpp>
#include <modlift/modarith/rings/prime_power_ring.hpp>
#include <utility>
#include <vector>

namespace modlift::prime_power_test {
namespace {

BigInt symmetric(const BigInt& n, const BigInt& modulus) {
  const BigInt rest = (n % modulus + modulus) % modulus;
  return 2 * rest > modulus ? rest - modulus : rest;
}

void expect_agreement(std::uint64_t prime, unsigned exponent) {
  SCOPED_TRACE(testing::Message() << prime << '^' << exponent);
  Context context;
  const auto ring = *PrimePowerRing::create(context, prime, exponent);
  const BigInt modulus = pow(BigInt{prime}, exponent);
  std::vector<BigInt> numbers{0, 1, -1, BigInt{prime}, modulus / 2, modulus / 2 + 1, modulus, 0};
  for (std::size_t i = 0; i <= 2 * ring.width(); ++i) {
    numbers.back() = (numbers.back() << 64) + context.random.next();
  }
  numbers.push_back(-numbers.back() / 7);
  auto residues = *ring.residues(context, 3);
  const Limbs a = residues[0];
  const Limbs b = residues[1];
  const Limbs c = residues[2];
  const auto expect = [&](const BigInt& n) {
    EXPECT_TRUE(*ring.symmetric<BigInt>(context, c) == symmetric(n, modulus));
  };
  std::vector<Limb> sum(ring.sum_width());
  BigInt total;
  for (const BigInt& x : numbers) {
    ring.from(a, x);
    for (const BigInt& y : numbers) {
      ring.from(b, y);
      ring.add(c, a, b);
      expect(x + y);
      ring.sub(c, a, b);
      expect(x - y);
      ring.mul(c, a, b);
      expect(x * y);
    }
    ring.accumulate(sum, a, a);
    total += x * x;
    ASSERT_EQ(static_cast<bool>(ring.invert(context, c, a)), x % prime != 0);
    ring.mul(c, c, a);
    if (x % prime != 0) expect(1);
  }
  ring.reduce(c, sum);
  expect(total);
  ring.from(c, INT64_MIN);
  expect(-(BigInt{1} << 63));

  const BigInt& times = numbers[7];
  std::vector<Limb> limbs(3 * ring.width() + 2);
  std::vector<Limb> multiple(limbs.size());
  detail::copy_magnitude(limbs, times);
  ring.add_multiple_of_modulus(multiple, limbs);
  EXPECT_TRUE(detail::make_integer<BigInt>(multiple) == times * modulus);
  std::vector<Limb> quotient(limbs.size());
  ring.divide_by_modulus(quotient, multiple);
  EXPECT_EQ(quotient, limbs);
}

TEST(PrimePowerRing, AgreesWithIntegersAtEveryKindOfWidth) {
  for (const unsigned exponent : {1U, 2U, 63U, 64U, 65U, 128U, 256U, 1100U}) expect_agreement(2, exponent);
  for (const unsigned exponent : {1U, 31U, 32U, 40U, 41U, 80U, 81U, 121U, 122U, 161U, 162U, 700U})
    expect_agreement(3, exponent);
  for (const unsigned exponent : {1U, 2U, 3U, 4U, 17U}) expect_agreement(UINT64_MAX - 58, exponent);
}

TEST(PrimePowerRing, ObeysTheBinomialTheoremAtAWidthThatTakesTransforms) {
  // For t = 7^k, the inverse of 1 + t modulo 7^(3k) is 1 - t + t^2.
  constexpr unsigned k = 17000;
  Context context;
  const auto ring = *PrimePowerRing::create(context, 7, std::uint64_t{3} * k);
  const BigInt t = pow(BigInt{7}, k);
  auto residues = *ring.residues(context, 1);
  ring.from(residues[0], BigInt{1 + t});
  ASSERT_TRUE(ring.invert(context, residues[0], residues[0]));
  EXPECT_TRUE(*ring.symmetric<BigInt>(context, residues[0]) == 1 - t + t * t);
}

TEST(PrimePowerRing, RefusesBadModuliAndNumbersTooWideForTheType) {
  Context context;
  EXPECT_EQ(PrimePowerRing::create(context, 6, 2).error().code, Errc::bad_input);
  EXPECT_EQ(PrimePowerRing::create(context, 5, 0).error().code, Errc::bad_input);
  EXPECT_EQ(PrimePowerRing::create(context, 5, UINT64_MAX).error().code, Errc::limit);
  EXPECT_EQ(PrimePowerRing::create(context, 7, 6'200'000).error().code, Errc::limit);
  Context narrow;
  narrow.limits.modulus_bits = 1000;  // Between 7^356 and 7^357.
  EXPECT_TRUE(PrimePowerRing::create(narrow, 7, 356));
  EXPECT_EQ(PrimePowerRing::create(narrow, 7, 357).error().code, Errc::limit);
  const auto ring = *PrimePowerRing::create(context, 5, 200);
  auto residues = *ring.residues(context, 1);
  ring.from(residues[0], -3);
  EXPECT_TRUE(*ring.symmetric<FixedInt<192>>(context, residues[0]) == -3);
  ASSERT_TRUE(ring.invert(context, residues[0], residues[0]));
  EXPECT_EQ(ring.symmetric<FixedInt<192>>(context, residues[0]).error().code, Errc::overflow);
}

}  // namespace
}  // namespace modlift::prime_power_test
