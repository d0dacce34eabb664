// The multivariate diophantine solver.
#include <gtest/gtest.h>

#include <string>

#include "hensel/three_variables.hpp"
#include "support/effort.hpp"
#include "support/failure.hpp"

namespace modlift::test {
namespace {

class MultivariateDiophant : public ThreeVariables {
 protected:
  /// Every method must give the same.
  Result<Buffer<P>> solved(std::string_view c, Texts factors, std::uint64_t prime, std::uint32_t power,
                           std::optional<Exponent> degree = {}) {
    auto parts = diophant(context, poly(c), polys(factors), prime, power, {{0, ones}, degree});
    for (const LiftMethod method : {LiftMethod::dense, LiftMethod::sparse}) {
      const auto other =
          diophant(context, poly(c), polys(factors), prime, power, {{0, ones}, degree, method});
      EXPECT_EQ(failure(other), failure(parts));
      EXPECT_TRUE(!other || !parts || std::ranges::equal(*other, *parts));
    }
    return parts;
  }

  /// The right-hand side that has this solution.
  P side_of(const std::vector<P>& parts, const PlantedFactors& planted) {
    P c{context, planted.product.ring()};
    for (std::size_t i = 0; i < parts.size(); ++i)
      c = *add(context, c,
               *multiply(context, parts[i], *divide(context, planted.product, planted.factors[i])));
    return c;
  }
};

TEST_F(MultivariateDiophant, SolvesTheWorksheetsSteps) {
  const Texts factors{"x - z", "x*z + z^3 + 2"};
  EXPECT_TRUE(are(solved("-5*x*z^2 + x*z^3 - 6*z^4 - 10*z", factors, 5, 2), polys({"-5*z", "z^3"})));
  EXPECT_TRUE(are(solved("-10*x*z^2 - 10*z^4 - 20*z", factors, 5, 2), polys({"-10*z", "0"})));
  EXPECT_TRUE(are(solved("240*x*z^2 - 10*z^4 - 20*z", factors, 5, 2), polys({"-10*z", "0"})));
  EXPECT_TRUE(are(solved("245*x*z^2 - 5*z^4 - 10*z", factors, 5, 2), polys({"-5*z", "0"})));
  EXPECT_TRUE(are(solved("-x*z^2 - z^4 - 2*z", factors, 5, 2), polys({"-z", "0"})));
  EXPECT_TRUE(are(solved("2*x - 6", {"x - 1", "x + 3"}, 5, 2), polys({"-1", "3"})));
}

TEST_F(MultivariateDiophant, RecoversPlantedSolutions) {
  for (std::size_t seed = 0; seed < rounds(6); ++seed) {
    context.seed(seed);
    const std::uint64_t prime = std::array<std::uint64_t, 3>{2, 3, UINT64_MAX - 58}[seed % 3];
    const PlantedFactors planted{context, ring, {2 + seed % 2, 4, 3, 6}, prime, ones};
    std::vector<P> parts;
    for (const P& factor : planted.factors) {
      parts.push_back(*coefficient_in(context, random_factor(context, ring, {1, 9, 3, 30}), 0, 1));
      parts.back() = *multiply(context, parts.back(), *power(context, poly("x + y"), factor.degree(0) - 1));
    }
    const P c = side_of(parts, planted);
    const auto expected = modulo(parts, pow(BigInt{prime}, 5));
    for (const LiftMethod method : lift_methods)
      EXPECT_TRUE(are(diophant(context, c, planted.factors, prime, 5, {{0, ones}, {}, method}), expected))
          << seed;
    EXPECT_TRUE(are(diophant(context, c, planted.factors, prime, 5, {{0, ones}, 8}), expected)) << seed;
  }
}

// The dense method would take some 6^11 steps for each digit.
TEST_F(MultivariateDiophant, SolvesOrRefusesInTwelveVariablesAwayFromTheOrigin) {
  const PolyRing many{Z{}, {"x", "a", "b", "c", "d", "e", "f", "g", "h", "i", "j", "k"}};
  const std::vector<BigInt> point(12, 1);
  for (std::size_t seed = 0; seed < rounds(4); ++seed) {
    context.seed(seed);
    const std::uint64_t prime = std::array<std::uint64_t, 4>{2, 5, 65537, UINT64_MAX - 58}[seed % 4];
    const PlantedFactors planted{context, many, {2 + seed % 2, 12, 5, 70}, prime, point};
    std::vector<P> parts;
    for (const P& factor : planted.factors) {
      const P any = random_factor(context, many, {1, 16, 5, 70});
      parts.push_back(*detail::change_exponents(
          context, any, 5, [&](std::span<Exponent> exponents) { return exponents[0] < factor.degree(0); }));
    }
    const P c = side_of(parts, planted);
    EXPECT_TRUE(are(diophant(context, c, planted.factors, prime, 4, {{0, point}}),
                    modulo(parts, pow(BigInt{prime}, 4))))
        << seed;
    const P off = *add(context, c, *constant(context, many, prime));
    EXPECT_TRUE(fails(diophant(context, off, planted.factors, prime, 4, {{0, point}}), Errc::no_result))
        << seed;
  }
}

TEST_F(MultivariateDiophant, OutlastsUnluckyPoints) {
  // At y = 3 the factors meet, and at z = 7 a term of the solution vanishes.
  const auto factors = polys({"x + y", "x + 3"});
  const auto parts = polys({"(z - 7)*y^2 + 1", "z"});
  const P c = poly("((z - 7)*y^2 + 1)*(x + 3) + z*(x + y)");
  for (const std::uint64_t value : {3U, 7U}) {
    const std::vector<std::uint64_t> points(7, value);
    context.script.points = points;
    context.counters = {};
    EXPECT_TRUE(are(diophant(context, c, factors, 1000003, 1, {{0, ones}, {}, LiftMethod::sparse}), parts));
    EXPECT_GT(context.counters.retries(), 1U);
  }
}

TEST_F(MultivariateDiophant, ReachesAHighPrecision) {
  // The factors differ by 6 y z, so the solution is y / 2 and its negative.
  const BigInt modulus = pow(BigInt{7}, 1000);
  const P half = *multiply(context, poly("y"), *constant(context, ring, (1 - modulus) / 2));
  const auto parts = solved("3*y^2*z", {"x + 5^2000*z", "x + 5^2000*z + 6*y*z"}, 7, 1000);
  ASSERT_TRUE(parts);
  EXPECT_TRUE((*parts)[0] == half && (*parts)[1] == *negate(context, half));
}

TEST_F(MultivariateDiophant, FindsSolutionsOfAHigherDegreeThanTheOperands) {
  EXPECT_TRUE(are(solved("x*y^6", {"x - y^3", "x - y^3 + 1"}, 7, 1), polys({"y^9", "y^6 - y^9"})));
  // 1 + 2y is a unit modulo 16.
  EXPECT_TRUE(are(solved("1", {"x", "x + 1 + 2*y"}, 2, 4),
                  polys({"1 - 2*y + 4*y^2 + 8*y^3", "-1 + 2*y - 4*y^2 + 8*y^3"})));
}

TEST_F(MultivariateDiophant, GivesTheSeriesWhereNoPolynomialSolves) {
  EXPECT_TRUE(fails(solved("1", {"x", "x + y*z"}, 101, 2), Errc::no_result));
  const std::string series = "1 - (y - 1) - (z - 1) + (y - 1)^2 + (y - 1)*(z - 1) + (z - 1)^2";
  EXPECT_TRUE(are(solved("1", {"x", "x + y*z"}, 101, 2, 2), polys({series, "-(" + series + ")"})));
  EXPECT_TRUE(are(solved("y^1000000", {"x", "x + y*z"}, 101, 4, 0), polys({"1", "-1"})));
}

TEST_F(MultivariateDiophant, RefusesBadOperands) {
  EXPECT_TRUE(fails(solved("x^2", {"x", "x + y"}, 5, 2), Errc::no_result));
  EXPECT_TRUE(fails(solved("1", {"x + z", "x + y"}, 5, 2), Errc::bad_input, "coprime"));
  EXPECT_TRUE(fails(solved("1", {"x*(y - z) + 1", "x + y"}, 5, 2), Errc::bad_input, "degree"));
  EXPECT_TRUE(fails(solved("1", {"x", "x + y"}, 5, 0), Errc::bad_input, "power"));
}

}  // namespace
}  // namespace modlift::test
