// The multivariate lift and the multivariate diophantine solver.
#include <gtest/gtest.h>

#include <string>

#include "hensel/planted_factors.hpp"
#include "support/effort.hpp"
#include "support/failure.hpp"

namespace modlift::test {
namespace {

using Z = Integers<>;
using P = Poly<Z>;
using Texts = std::initializer_list<std::string_view>;

constexpr std::array methods{LiftMethod::automatic, LiftMethod::dense, LiftMethod::sparse};

template <class Domain>
testing::AssertionResult are(const Result<Buffer<Poly<Domain>>>& found,
                             const std::vector<Poly<Domain>>& expected) {
  if (!found) return testing::AssertionFailure() << found.error().message;
  if (std::equal(found->begin(), found->end(), expected.begin(), expected.end()))
    return testing::AssertionSuccess();
  auto failure = testing::AssertionFailure();
  for (const auto& poly : *found) failure << to_string(poly.context(), poly)->view() << " ; ";
  return failure;
}

class ThreeVariables : public testing::Test {
 protected:
  P poly(std::string_view text) { return *parse(context, ring, text); }
  std::vector<P> polys(Texts texts) {
    std::vector<P> parsed;
    for (const std::string_view text : texts) parsed.push_back(poly(text));
    return parsed;
  }
  std::vector<P> modulo(const std::vector<P>& exact, const BigInt& modulus) {
    std::vector<P> residues;
    for (const P& a : exact) residues.push_back(*detail::symmetric_modulo(context, a, modulus));
    return residues;
  }

  Context context;
  const PolyRing<Z, 3> ring{Z{}, {"x", "y", "z"}};
  const std::array<BigInt, 3> ones{0, 1, 1};
};

class MultivariateLift : public ThreeVariables {
 protected:
  Result<Buffer<P>> lifted(std::string_view a, Texts images, std::uint64_t prime, std::uint32_t power = 0,
                           Texts leading = {}, LiftMethod method = LiftMethod::automatic) {
    return lift(context, poly(a), polys(images), prime, {{0, ones}, polys(leading), power, method});
  }

  /// True factors, and the residues of a polynomial that has none, with each method.
  void check_planted(const FactorShape& shape, std::uint64_t prime, std::uint32_t power) {
    const BigInt modulus = pow(BigInt{prime}, power);
    for (std::uint64_t seed = 0; seed < rounds(2); ++seed) {
      context.seed(seed);
      const std::array<BigInt, 3> point{0, 1 + context.random.below(3), -BigInt{seed % 3}};
      const PlantedFactors planted{context, ring, shape, prime, point};
      const P disguised = *add(context, planted.product, *constant(context, ring, modulus));
      for (const LiftMethod method : {LiftMethod::dense, LiftMethod::sparse}) {
        SCOPED_TRACE(testing::Message() << "seed " << seed << ", method " << static_cast<int>(method));
        LiftOptions<Z> options{.at = {0, point}, .method = method};
        if (method == LiftMethod::sparse || shape.factors == 2) {
          EXPECT_TRUE(are(lift(context, planted.product, planted.images, prime, options), planted.factors));
        }
        options.leading = planted.leading;
        EXPECT_TRUE(are(lift(context, planted.product, planted.images, prime, options), planted.factors));
        EXPECT_TRUE(fails(lift(context, disguised, planted.images, prime, options), Errc::no_result));
        options.power = power;
        EXPECT_TRUE(
            are(lift(context, disguised, planted.images, prime, options), modulo(planted.factors, modulus)));
      }
    }
  }
};

TEST_F(MultivariateLift, SolvesTheWorksheetsExample) {
  constexpr std::string_view a = "x^2*y^4*z - x*y^9*z^2 + x*y*z^3 + 2*x - y^6*z^4 - 2*y^5*z";
  const auto factors = polys({"x - y^5*z", "x*y^4*z + y*z^3 + 2"});
  for (const LiftMethod method : methods) {
    for (const std::uint32_t power : {0U, 1U, 2U}) {
      EXPECT_TRUE(are(lifted(a, {"x - 1", "x + 3"}, 5, power, {"1", "y^4*z"}, method), factors));
      EXPECT_TRUE(are(lifted(a, {"x - 1", "x + 3"}, 5, power, {}, method), factors));
    }
  }
  EXPECT_TRUE(
      are(lifted(a, {"x - 2", "x - 1"}, 5, 1, {"y^4*z", "1"}), polys({"x*y^4*z + y*z^3 + 2", "x - y^5*z"})));
}

TEST_F(MultivariateLift, ServesOneVariable) {
  constexpr std::string_view a = "12*x^3 + 10*x^2 - 36*x + 35";
  EXPECT_TRUE(are(lifted(a, {"2*x", "x^2 + 2"}, 5), polys({"2*x + 5", "6*x^2 - 10*x + 7"})));
  EXPECT_TRUE(are(lifted(a, {"2*x", "x^2 + 2"}, 5, 4), polys({"12*x + 30", "x^2 - 210*x - 103"})));
  EXPECT_TRUE(are(lifted(a, {"2*x", "x^2 + 2"}, 5, 4, {"2", "6"}), polys({"2*x + 5", "6*x^2 - 10*x + 7"})));
}

TEST_F(MultivariateLift, WorksModuloTwo) { check_planted({2, 6, 3, 12}, 2, 14); }
TEST_F(MultivariateLift, WorksAtDegreesAboveThePrime) { check_planted({2, 5, 7, 8}, 3, 6); }
TEST_F(MultivariateLift, LiftsFiveFactors) { check_planted({5, 4, 2, 8}, 11, 3); }
TEST_F(MultivariateLift, LiftsPastAThousandBits) { check_planted({2, 5, 2, 1020}, UINT64_MAX - 58, 17); }

TEST_F(MultivariateLift, GivesTheSignAndContentToTheFirstFactorUnlessToldOtherwise) {
  constexpr std::string_view a = "-6*(y + z)*(x*y + z)*(2*x*z - 3*y^2)";
  for (const LiftMethod method : methods) {
    EXPECT_TRUE(are(lifted(a, {"x + 1", "2*x - 3"}, 7, 0, {}, method),
                    polys({"-6*(y + z)*(x*y + z)", "2*x*z - 3*y^2"})));
    EXPECT_TRUE(are(lifted(a, {"x + 1", "2*x - 3"}, 7, 0, {"2*y", "-6*z*(y + z)"}, method),
                    polys({"2*(x*y + z)", "-3*(y + z)*(2*x*z - 3*y^2)"})));
    EXPECT_TRUE(fails(lifted(a, {"x + 1", "2*x - 3"}, 7, 0, {"-12*y*z", "y + z"}, method), Errc::no_result));
    EXPECT_TRUE(are(lifted(a, {"(x + 1)*(2*x - 3)"}, 7, 0, {}, method), polys({a})));
    EXPECT_TRUE(are(lifted(a, {"3", "(x + 1)*(2*x - 3)"}, 7, 0, {}, method),
                    polys({"-6*(y + z)", "(x*y + z)*(2*x*z - 3*y^2)"})));
    EXPECT_TRUE(are(lifted("y + z", {"3", "1"}, 7, 0, {}, method), polys({"y + z", "1"})));
  }
}

TEST_F(MultivariateLift, TakesAnyMainVariableAndHighDegreesAtTheOrigin) {
  const auto factors = polys({"z^2 + x^900*y^700 + 1", "z + 3*y^1000 + x^5"});
  EXPECT_TRUE(
      are(lift(context, *multiply(context, factors[0], factors[1]), polys({"z^2 + 1", "z"}), 3, {.at = {2}}),
          factors));
}

TEST_F(MultivariateLift, WorksOutLeadingCoefficientsOfResidues) {
  EXPECT_TRUE(are(lifted("((7*y + 1)*x + z)*(x*z - 11*y) + 25", {"3*x + 1", "x - 1"}, 5, 2),
                  polys({"(7*y + 1)*x + z", "x*z - 11*y"})));
  EXPECT_TRUE(fails(lifted("(x*y + z)*(x*z - y) + 5*y^3", {"x + 1", "x - 1"}, 5, 2), Errc::no_result));
  EXPECT_TRUE(fails(lifted("(x*y + z)*(x*(z + 5) - y) + 25", {"x + 1", "x - 1"}, 5, 2), Errc::bad_input,
                    "give them"));
  EXPECT_TRUE(
      fails(lifted("(x*y + z)*(x*z - 5*y^2) + 25", {"x + 1", "x"}, 5, 2), Errc::bad_input, "give them"));
}

TEST_F(MultivariateLift, FindsNoFactorsWhereOnlyTheImageSplits) {
  for (const LiftMethod method : methods) {
    for (const std::uint32_t power : {0U, 3U}) {
      EXPECT_TRUE(fails(lifted("x^2 - y^2*z", {"x - 1", "x + 1"}, 5, power, {}, method), Errc::no_result));
      // Each line through the point along an axis has factors.
      EXPECT_TRUE(fails(lifted("x^2 - 1 - (y - 1)*(z - 1)", {"x - 1", "x + 1"}, 5, power, {}, method),
                        Errc::no_result));
    }
  }
}

TEST_F(MultivariateLift, NamesTheFaultOfBadImages) {
  EXPECT_TRUE(fails(lifted("(x + y)*(x + z)", {"x + 1", "x + 1"}, 5), Errc::bad_input, "coprime"));
  EXPECT_TRUE(fails(lifted("(x + y)*(x - z)", {"x + 1", "x + 2"}, 5), Errc::bad_input, "multiply"));
  EXPECT_TRUE(fails(lifted("(x*(y + 4) + 1)*(x - z)", {"x + 1", "x - 1"}, 5), Errc::bad_input, "degree"));
  EXPECT_TRUE(fails(lifted("(x + y)*(x - z)", {"5*x^2 + x + 1", "x - 1"}, 5), Errc::bad_input, "degree"));
  EXPECT_TRUE(fails(lifted("(x + y)*(x - z)", {"x + y", "x - 1"}, 5), Errc::bad_input, "main"));
  EXPECT_TRUE(fails(lifted("(x + y)*(x - z)", {"x + 1", "x - 1"}, 6), Errc::bad_input, "prime"));
  EXPECT_TRUE(
      fails(lifted("(x + y)*(x - z)", {"x + 1", "x - 1"}, 5, 2, {"1", "y"}), Errc::bad_input, "leading"));
  EXPECT_TRUE(fails(lifted("(x + y)*(x - z)", {"x + 1", "x - 1"}, 5, 0, {"1"}), Errc::bad_input, "leading"));
  EXPECT_TRUE(fails(lifted("(x + y)*(x - z)", {}, 5), Errc::bad_input));
  EXPECT_TRUE(fails(lifted("0", {"x"}, 5), Errc::bad_input));
}

TEST_F(MultivariateLift, OutlastsBadPrimesAndPoints) {
  // Modulo 1009 a leading coefficient vanishes, modulo 1013 the images meet, and modulo 1019 a factor gains
  // content. At y = 5 the images meet.
  const auto factors = polys({"1009*x + 3027 + 1013*(y - 5)^2", "(y + 1019)*(x + 3) + 1019*(z - 7)*(y - 5)"});
  const P a = *multiply(context, factors[0], factors[1]);
  const std::array<std::uint64_t, 3> primes{1009, 1013, 1019};
  const std::array<std::uint64_t, 3> points{5, 2, 7};
  const auto images = polys({"1009*x + 19235", "1020*x + 27516"});
  context.script.primes = primes;
  EXPECT_TRUE(are(lift(context, a, images, 10007, {.at = {0, ones}}), factors));
  EXPECT_GT(context.counters.bad_primes, 0U);
  EXPECT_GT(context.counters.unlucky_primes, 0U);
  context.script.points = points;
  EXPECT_TRUE(are(lift(context, a, images, 10007, {.at = {0, ones}}), factors));
  EXPECT_GT(context.counters.bad_points, 0U);
}

TEST_F(MultivariateLift, OutlastsAPointAtWhichATermVanishes) {
  const auto factors = polys({"x + y + z", "x + y^2*(z - 7) + 1"});
  const std::array<std::uint64_t, 2> points{3, 7};
  context.script.points = points;
  EXPECT_TRUE(are(lift(context, *multiply(context, factors[0], factors[1]), polys({"x + 2", "x - 5"}), 11,
                       {.at = {0, ones}}),
                  factors));
  EXPECT_GT(context.counters.retries(), 0U);
}

TEST_F(MultivariateLift, LiftsOverAPrimeField) {
  for (const std::uint64_t p : {2U, 3U, 1009U}) {
    const PolyRing field{*PrimeField::create(p), {"x", "y", "z"}};
    std::vector<Poly<PrimeField>> factors;
    std::vector<Poly<PrimeField>> images;
    for (const auto* text : {"(y + 1)*(x*(y^3*z + 1) + z^5 + y)", "x^2*(y + z + 1) + x*y^7 + 1"})
      factors.push_back(*parse(context, field, text));
    for (const auto* text : {"x", "x^2 + 1"}) images.push_back(*parse(context, field, text));
    for (const LiftMethod method : methods)
      EXPECT_TRUE(are(lift(context, *multiply(context, factors[0], factors[1]), images, {.method = method}),
                      factors));
  }
}

class MultivariateDiophant : public ThreeVariables {
 protected:
  Result<Buffer<P>> solved(std::string_view c, Texts factors, std::uint64_t prime, std::uint32_t power,
                           std::optional<Exponent> degree = {}) {
    return diophant(context, poly(c), polys(factors), prime, power, {{0, ones}, degree});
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
    P c{context, ring};
    for (const P& factor : planted.factors) {
      parts.push_back(*coefficient_in(context, random_factor(context, ring, {1, 9, 3, 30}), 0, 1));
      parts.back() = *multiply(context, parts.back(), *power(context, poly("x + y"), factor.degree(0) - 1));
      c = *add(context, c, *multiply(context, parts.back(), *divide(context, planted.product, factor)));
    }
    const auto expected = modulo(parts, pow(BigInt{prime}, 5));
    EXPECT_TRUE(are(diophant(context, c, planted.factors, prime, 5, {{0, ones}}), expected)) << seed;
    EXPECT_TRUE(are(diophant(context, c, planted.factors, prime, 5, {{0, ones}, 8}), expected)) << seed;
  }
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
