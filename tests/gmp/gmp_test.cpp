// GMP's numbers, in and out.
#include <gtest/gtest.h>

#include <modlift/gcd.hpp>
#include <modlift/gmp.hpp>

namespace modlift {
namespace {

TEST(Gmp, IntegersKeepTheirDigitsBothWays) {
  for (const unsigned bits : {0U, 1U, 31U, 32U, 63U, 64U, 65U, 128U, 129U, 5000U}) {
    for (const int step : {-1, 0, 1}) {
      for (const int sign : {-1, 1}) {
        const mpz_class n = sign * ((mpz_class{1} << bits) + step);
        EXPECT_EQ(from_gmp(n)->str(), n.get_str());
        EXPECT_EQ(to_gmp(BigInt{n.get_str()}).get_str(), n.get_str());
      }
    }
  }
  const mpz_class widest = (mpz_class{1} << 160) - 1;
  EXPECT_TRUE(to_gmp(*from_gmp<FixedInt<160>>(widest)) == widest);
  EXPECT_EQ(from_gmp<FixedInt<160>>(widest + 1).error().code, Errc::overflow);
}

TEST(Gmp, NumbersAreOperandsAndCoefficients) {
  Context context;
  const mpz_class wide = mpz_class{1} << 100;
  const mpq_class ratio{-wide, 3};
  const PolyRing rationals{Rationals{}, {"x"}};
  const auto a = ratio * variable(context, rationals, 0) + mpq_class{1, 2};
  EXPECT_TRUE(a == parse(context, rationals, "-2^100/3*x + 1/2"));
  EXPECT_TRUE(gmp_coefficient(*a, 0) == ratio && gmp_coefficient(*a, 1) == mpq_class(1, 2));
  EXPECT_TRUE(constant(context, rationals, ratio + 1) == ratio + 1 && a != ratio);

  const PolyRing integers{Integers{}, {"x"}};
  EXPECT_EQ(constant(context, integers, ratio).error().code, Errc::no_result);
  EXPECT_TRUE(parse_fraction(context, integers, "1/x") * ratio / wide ==
              parse_fraction(context, integers, "-1/(3*x)"));
  const PolyRing residues{*PrimeField::create(7), {"x"}};
  EXPECT_TRUE(gmp_coefficient(*constant(context, residues, ratio), 0) == 4);  // 2^100 is 2, and 3 * 4 is -2.
}

}  // namespace
}  // namespace modlift
