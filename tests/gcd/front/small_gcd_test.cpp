// The shortcuts for small operands, against a method that takes none.
#include <gtest/gtest.h>

#include <array>
#include <modlift/compiled/gcd.hpp>
#include <string>
#include <support/effort.hpp>
#include <support/every_failure.hpp>
#include <vector>

namespace modlift {
namespace {

/// A few terms in some of three variables.
std::string small_factor(Random& random, bool wide) {
  const std::uint64_t used = 1 + random.below(7);
  std::string text = "(0";
  for (std::uint64_t terms = 1 + random.below(3); terms-- > 0;) {
    text += random.below(2) == 0 ? "+" : "-";
    text += std::to_string(1 + random.below(wide ? 1U << 19 : 4));
    for (unsigned v = 0; v < 3; ++v) {
      if ((used >> v & 1) != 0) text += std::string{"*"} + "xyz"[v] + "^" + std::to_string(random.below(3));
    }
  }
  return text + ")";
}

template <class Domain>
void expect_small_gcds_agree(const Domain& domain) {
  Context context;
  const PolyRing ring{domain, {"x", "y", "z"}};
  for (std::uint64_t seed = 0; seed < test::rounds(1500); ++seed) {
    Random random{seed};
    // Each factor is in both operands, in one, or in neither.
    std::array<std::string, 2> texts{"1", "1"};
    for (int k = 0; k < 4; ++k) {
      const std::string factor = "*" + small_factor(random, seed % 4 == 0);
      for (std::string& text : texts) text += random.below(3) != 0 ? factor : "";
    }
    if (detail::HasFractions<Domain>) texts[0] += "/6";
    if (seed % 5 == 0) texts[seed % 2] += "*(x*y + 3^90*z + 2)";
    const auto a = *parse(context, ring, texts[0]);
    const auto b = *parse(context, ring, texts[1]);
    const auto expected = *gcd(context, a, b, method::sparse);
    const auto found = *gcd_with_cofactors(context, a, b);
    ASSERT_TRUE(found.gcd == expected && *gcd(context, b, a) == expected) << texts[0] << " ; " << texts[1];
    ASSERT_TRUE(*(found.gcd * found.a_cofactor) == a && *(found.gcd * found.b_cofactor) == b) << seed;
  }
}

TEST(SmallGcd, AgreesWithTheSparseMethod) {
  expect_small_gcds_agree(Integers{});
  expect_small_gcds_agree(Rationals{});
  for (const std::uint64_t p : {std::uint64_t{3}, std::uint64_t{101}, (std::uint64_t{1} << 63) - 25})
    expect_small_gcds_agree(*PrimeField::create(p));
}

/// In y, with gaps, and coefficients of up to `bits` bits.
template <class Domain>
Poly<Domain> line_factor(Context& context, const PolyRing<Domain>& ring, Random& random, std::uint64_t bits) {
  const std::uint64_t degree = random.below(random.below(8) == 0 ? 70 : 5);
  std::vector<Exponent> exponents;
  std::vector<BigInt> coefficients;
  for (Exponent e = 0; e <= degree; ++e) {
    if (e != degree && random.below(4) == 0) continue;
    BigInt value = 0;
    for (std::uint64_t k = 0; k < bits; k += 60) value = value << 60 | random.next() >> 4;
    value = (value >> static_cast<unsigned>((60 - bits % 60) % 60)) + 1;
    exponents.insert(exponents.end(), {0, e, 0});
    coefficients.push_back(random.below(2) == 0 ? value : -value);
  }
  return *from_terms(context, ring, exponents, coefficients);
}

template <class Domain>
void expect_line_gcds_agree(const Domain& domain) {
  Context context;
  const PolyRing ring{domain, {"x", "y", "z"}};
  const std::array monomials{*parse(context, ring, "1"), *parse(context, ring, "6*x*y^2"),
                             *parse(context, ring, "-2^70*y*z")};
  for (std::uint64_t seed = 0; seed < test::rounds(600); ++seed) {
    Random random{seed};
    const auto factor = [&] {
      constexpr std::array<std::uint64_t, 8> widths{1, 3, 6, 19, 31, 40, 100, 500};
      return line_factor(context, ring, random,
                         widths[static_cast<std::size_t>(random.below(1 + seed % widths.size()))]);
    };
    const auto common = factor();
    const auto a = *(common * factor() * monomials[static_cast<std::size_t>(random.below(3))]);
    const auto b = *(common * factor() * monomials[static_cast<std::size_t>(random.below(3))]);
    const auto expected = *gcd(context, a, b, method::sparse);
    const auto found = *gcd_with_cofactors(context, a, b);
    ASSERT_TRUE(found.gcd == expected && gcd(context, b, a) == expected) << seed;
    ASSERT_TRUE(found.gcd * found.a_cofactor == a && found.gcd * found.b_cofactor == b) << seed;
  }
}

TEST(LineGcd, AgreesWithTheSparseMethod) {
  expect_line_gcds_agree(Integers{});
  expect_line_gcds_agree(Rationals{});
  for (const std::uint64_t p :
       {std::uint64_t{2}, std::uint64_t{3}, (std::uint64_t{1} << 62) - 57, UINT64_MAX - 58})
    expect_line_gcds_agree(*PrimeField::create(p));
}

TEST(LineGcd, IsNotMisledByAnyOfItsPrimes) {
  Context context;
  const PolyRing ring{Integers{}, {"x"}};
  const auto x = *parse(context, ring, "x");
  for (std::size_t k = 0; k < 3; ++k) {
    const std::uint64_t p = detail::tabled_prime(k).prime;
    // The prime hides the leading coefficient, the last one, or all but the last digit of one.
    for (const auto& common :
         {p * x + 1, x + p, (p + 1) * x + 1, (p - 1) * x * x + 1, x + (BigInt{p} << 99) + 3}) {
      EXPECT_TRUE(gcd(context, *(common * (x + 5)), *(common * (x + 5 + p))) == common) << k;
      EXPECT_TRUE(gcd(context, *(common * (x + 5)), *(common * (x + 7))) == common) << k;
    }
  }
}

TEST(SmallGcd, SettlesTheCommonCasesWithoutAPrimeFromTheSupply) {
  Context context;
  const PolyRing ring{Integers{}, {"x", "y"}};
  const auto poly = [&](const char* text) { return *parse(context, ring, text); };
  for (const auto& [a, b, common] :
       {std::array{"(2*x + 3)*(x^2 - 7)", "(2*x + 3)*(5*x + 1)", "2*x + 3"},
        {"6*(3^90*x + 5^70)*(x^40 + 2)", "4*(3^90*x + 5^70)*(x - 7^30)", "2*(3^90*x + 5^70)"},
        {"6*x*(x*y + 1)", "4*x^2*(x + y^2)", "2*x"},
        {"3*(x*y + x + 2)", "(x*y + x + 2)*(x - y)", "x*y + x + 2"},
        {"(1 - x)*(y + 2)*(x + y)", "(1 - x)*(y + 2)*(x*y - 3)", "(x - 1)*(y + 2)"},
        {"(2*x^2*y - y^3 + x)*(x + y)", "(2*x^2*y - y^3 + x)*(x*y - 3)", "2*x^2*y - y^3 + x"}}) {
    EXPECT_TRUE(*gcd(context, poly(a), poly(b)) == poly(common)) << common;
    test::fail_each_allocation([&, first = a, second = b, expected = common](Context& tried) -> Status {
      const auto x = MODLIFT_TRY(parse(tried, ring, first));
      return test::right_if(MODLIFT_TRY(gcd(tried, x, poly(second))) == poly(expected));
    });
  }
  EXPECT_EQ(context.counters.primes, 0U);
}

/// Modulo the one prime of the shortcut, each pair of cofactors is equal.
TEST(SmallGcd, IsNotMisledByItsOwnPrime) {
  Context context;
  const PolyRing ring{Integers{}, {"x", "y"}};
  const auto poly = [&](const char* text) { return *parse(context, ring, text); };
  const auto other = *(poly("x + 5") + *constant(context, ring, detail::tabled_prime(0).prime));
  for (const char* common : {"1", "x + 1", "x*y - y + 3"})
    EXPECT_TRUE(*gcd(context, *(poly(common) * poly("x + 5")), *(poly(common) * other)) == poly(common));
}

}  // namespace
}  // namespace modlift
