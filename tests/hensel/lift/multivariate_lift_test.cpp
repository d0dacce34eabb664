// The multivariate lift.
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <optional>

#include "hensel/three_variables.hpp"
#include "support/effort.hpp"
#include "support/failure.hpp"

namespace modlift::test {
namespace {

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

  std::vector<P> images_of(const std::vector<P>& factors) {
    std::vector<P> images;
    for (const P& factor : factors)
      images.push_back(*substitute(context, *substitute(context, factor, 1, 1), 2, 1));
    return images;
  }

  /// How many of the factors have content in x, modulo the prime.
  std::size_t with_content(const std::vector<P>& factors, std::uint64_t prime) {
    const PolyRing field{*PrimeField::create(prime), ring.variables()};
    return static_cast<std::size_t>(std::count_if(factors.begin(), factors.end(), [&](const P& factor) {
      const auto residue = *detail::reduce_poly(context, field, factor);
      Poly common{context, field};
      for (Exponent e = 0; e <= factor.degree(0); ++e)
        common = *gcd(context, common, *coefficient_in(context, residue, 0, e));
      return !common.is_constant();
    }));
  }

  /// A polynomial that has these factors only modulo p^k must be lifted with the images in every order or, if
  /// it `may_ask` for leading coefficients, in all or none. Factors with the right product, degrees and
  /// images are right.
  void check_every_order(const std::vector<P>& planted, std::uint64_t prime, std::uint32_t power,
                         bool may_ask = false) {
    const BigInt modulus = pow(BigInt{prime}, power);
    const P a = *add(context, *detail::product_of<Z>(context, planted), *constant(context, ring, modulus));
    const auto is_multiple = [&](const P& b, const BigInt& of) {
      return bool{divide(context, b, *constant(context, ring, of))};
    };
    std::vector<std::size_t> order(planted.size());
    std::iota(order.begin(), order.end(), std::size_t{0});
    std::optional<bool> asked;
    do {
      std::vector<P> images;
      for (const std::size_t i : order) images.push_back(std::move(images_of(planted)[i]));
      const auto factors = lift(context, a, images, prime, {.at = {0, ones}, .power = power});
      const bool asks = may_ask && fails(factors, Errc::bad_input, "give them");
      EXPECT_EQ(asks, asked.value_or(asks));
      asked = asks;
      if (asks) continue;
      ASSERT_TRUE(factors) << factors.error().message << ": " << to_string(context, a)->view();
      EXPECT_TRUE(
          is_multiple(*subtract(context, a, *detail::product_of<Z>(context, factors->span())), modulus));
      for (std::size_t i = 0; i < images.size(); ++i) {
        const P image = *substitute(context, *substitute(context, (*factors)[i], 1, 1), 2, 1);
        EXPECT_EQ((*factors)[i].degree(0), images[i].degree(0));
        EXPECT_TRUE(is_multiple(
            *subtract(context, *multiply(context, image, *leading_coefficient(context, images[i])),
                      *multiply(context, images[i], *leading_coefficient(context, image))),
            prime));
      }
    } while (std::next_permutation(order.begin(), order.end()));
  }
};

TEST_F(MultivariateLift, SolvesTheWorksheetsExample) {
  constexpr std::string_view a = "x^2*y^4*z - x*y^9*z^2 + x*y*z^3 + 2*x - y^6*z^4 - 2*y^5*z";
  const auto factors = polys({"x - y^5*z", "x*y^4*z + y*z^3 + 2"});
  for (const LiftMethod method : lift_methods) {
    for (const std::uint32_t power : {0U, 1U, 2U}) {
      EXPECT_TRUE(are(lifted(a, {"x - 1", "x + 3"}, 5, power, {"1", "y^4*z"}, method), factors));
      EXPECT_TRUE(are(lifted(a, {"x - 1", "x + 3"}, 5, power, {}, method), factors));
    }
  }
  EXPECT_TRUE(
      are(lifted(a, {"x - 2", "x - 1"}, 5, 1, {"y^4*z", "1"}), polys({"x*y^4*z + y*z^3 + 2", "x - y^5*z"})));
}

TEST_F(MultivariateLift, TakesANamedMethod) {
  const auto factors = polys({"x - y^5*z", "x*y^4*z + y*z^3 + 2"});
  const P a = *multiply(context, factors[0], factors[1]);
  const auto images = polys({"x - 1", "x + 3"});
  EXPECT_TRUE(are(lift_factors(context, a, images, 5, {.at = {0, ones}}, method::sparse), factors));
  EXPECT_TRUE(are(lift_factors(context, a, images, 5, {.at = {0, ones}}, method::dense), factors));
  EXPECT_TRUE(fails(lift_factors(context, a, images, 5, {.at = {0, ones}, .power = 2}, method::dense),
                    Errc::bad_input, "power"));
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
  for (const LiftMethod method : lift_methods) {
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
  EXPECT_TRUE(are(lifted("(x*y + z)*(x*(z + 5) - y) + 25", {"x + 1", "x - 1"}, 5, 2),
                  polys({"x*y + z", "x*(z + 5) - y"})));
  EXPECT_TRUE(are(lifted("((y + 1)*x + 1)*((y + 7)*x + 1) + 25*y", {"2*x + 1", "3*x + 1"}, 5, 2),
                  polys({"(y + 1)*x + 1", "(y + 7)*x + 1"})));
  // The second factor's leading coefficient loses its highest terms modulo 5.
  EXPECT_TRUE(are(lifted("(x*y + z)*(x*(y*z + 1 + 5*y^4 + 5*z^3) + y + 2) + 125", {"x + 1", "2*x + 3"}, 5, 3),
                  polys({"x*y + z", "x*(y*z + 1 + 5*y^4 + 5*z^3) + y + 2"})));
}

TEST_F(MultivariateLift, FindsNoResiduesWhereOnlyTheirMultiplesArePolynomials) {
  // The second factor's digit would be (x + 1) / y modulo x y + y + z.
  EXPECT_TRUE(
      fails(lifted("(x*y + z)*(x*y + y + z) + 5*(x + 1)", {"x + 1", "x + 2"}, 5, 2), Errc::no_result));
}

TEST_F(MultivariateLift, SharesOutTheContentThatThereIsModuloThePrime) {
  EXPECT_TRUE(
      are(lifted("(x*y + z)*(x*z - 5*y^2) + 25", {"x + 1", "x"}, 5, 2), polys({"x*y + z", "x*z - 5*y^2"})));
  for (const Texts texts : {Texts{"(y + 1)^2*(x + y) + 5", "(y + z)*(x*z + 2) + 5*x + 25*z", "x + 3*y"},
                            Texts{"(y + 2*z)*(x*y + z) + 5*(2*x - 1)", "x + 3", "x*z + 2*y"}})
    check_every_order(polys(texts), 5, 3);
}

TEST_F(MultivariateLift, AsksForLeadingCoefficientsIfTwoFactorsNeedTheSameContent) {
  constexpr std::string_view a = "((y + 1)*x + 5)*((y + 1)*(x + 1) + 5*y) + 25";
  EXPECT_TRUE(fails(lifted(a, {"x", "x + 1"}, 5, 2), Errc::bad_input, "give them"));
  EXPECT_TRUE(fails(lifted(a, {"x + 1", "x"}, 5, 2), Errc::bad_input, "give them"));
  EXPECT_TRUE(are(lifted(a, {"x", "x + 1"}, 5, 2, {"y + 1", "y + 1"}),
                  polys({"(y + 1)*x + 5", "(y + 1)*(x + 1) + 5*y"})));
  EXPECT_TRUE(fails(lifted("(y + 1)*x*(x + y) + 5", {"x", "x + 1"}, 5, 2), Errc::no_result));
}

TEST_F(MultivariateLift, FindsResiduesWithTheImagesInEveryOrder) {
  for (std::uint64_t seed = 0; seed < rounds(60); ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    context.seed(seed);
    const std::uint64_t prime =
        std::array<std::uint64_t, 5>{2, 3, 5, 7, 1009}[static_cast<std::size_t>(seed % 5)];
    const std::size_t count = prime > 2 && seed % 3 == 0 ? 3 : 2;
    const PlantedFactors planted{
        context,
        ring,
        {count, static_cast<std::size_t>(4 + seed % 4), seed % 7 < 4 || count == 3 ? 1U : 2U, 30},
        prime,
        ones};
    check_every_order(planted.factors, prime, 2 + seed % 2, with_content(planted.factors, prime) > 1);
  }
}

TEST_F(MultivariateLift, FindsResiduesWithCoprimeContentsInEveryOrder) {
  for (std::uint64_t seed = 0; seed < rounds(20); ++seed) {
    SCOPED_TRACE(testing::Message() << "seed " << seed);
    context.seed(seed);
    const std::size_t count = 2 + seed % 2;
    const PlantedFactors planted{context, ring, {count, 4, 1, 30}, 5, ones};
    const auto contents = polys({"y + 1", "y^2", "y^2 + 2"});
    std::vector<P> factors;
    std::vector<P> before;
    for (std::size_t i = 0; i < count; ++i) {
      before.push_back(*substitute(context, planted.factors[i], 2, 1));
      const P noise =
          *multiply(context, random_factor(context, ring, {1, 4, 1, 30}), poly(seed % 4 < 2 ? "5" : "25"));
      const P factor = *add(
          context, *multiply(context, planted.factors[i], contents[static_cast<std::size_t>((i + seed) % 3)]),
          noise);
      factors.push_back(*substitute(context, factor, 2, 1));
    }

    check_every_order(factors, 5, 4, with_content(before, 5) != 0);
  }
}

TEST_F(MultivariateLift, ReachesAHighPrecision) {
  for (const std::uint64_t prime : {std::uint64_t{7}, UINT64_MAX - 58}) {
    const std::uint32_t power = prime == 7 ? 701 : 37;
    const BigInt modulus = pow(BigInt{prime}, power);
    auto factors =
        polys({"(3^1500*y + 5^900*z + 1)*x^2 - 11^700*z*x + y", "(y*z + 13^600*z + 2^2001)*x - 19^555*y^2"});
    const P a = *add(context, *multiply(context, factors[0], factors[1]), *constant(context, ring, modulus));
    for (const LiftMethod method : lift_methods)
      EXPECT_TRUE(are(lift(context, a, images_of(factors), prime, {{0, ones}, {}, power, method}),
                      modulo(factors, modulus)));
  }
}

TEST_F(MultivariateLift, FindsNoFactorsWhereOnlyTheImageSplits) {
  for (const LiftMethod method : lift_methods) {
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
    const auto a = *multiply(context, factors[0], factors[1]);
    for (const LiftMethod method : lift_methods)
      EXPECT_TRUE(are(lift(context, a, images, {.method = method}), factors));
    EXPECT_TRUE(are(lift_factors(context, a, images, {}, method::sparse), factors));
    EXPECT_TRUE(are(lift_factors(context, a, images, {}, method::dense), factors));
  }
}

}  // namespace
}  // namespace modlift::test
