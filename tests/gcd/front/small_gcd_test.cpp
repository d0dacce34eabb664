// The shortcuts for small operands, against a method that takes none.
#include <gtest/gtest.h>

#include <array>
#include <compiled/gcd.hpp>
#include <string>
#include <support/effort.hpp>
#include <support/every_failure.hpp>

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

TEST(SmallGcd, SettlesTheCommonCasesWithoutAPrimeFromTheSupply) {
  Context context;
  const PolyRing ring{Integers{}, {"x", "y"}};
  const auto poly = [&](const char* text) { return *parse(context, ring, text); };
  for (const auto& [a, b, common] :
       {std::array{"(2*x + 3)*(x^2 - 7)", "(2*x + 3)*(5*x + 1)", "2*x + 3"},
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
  EXPECT_EQ(context.counters.primes + context.counters.images, 0U);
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
