// Every way in which a random choice can fail, forced by a script.
//
// A gcd draws one prime and a value for each variable for its bounds. Then, for each further prime, it draws
// the sequence's start and its ratio.
#include "gcd/pipelines.hpp"

namespace modlift::test {
namespace {

constexpr std::uint64_t p = detail::tabled_prime(0).prime;
constexpr std::uint64_t good = detail::tabled_prime(1).prime;
constexpr std::uint64_t other = detail::tabled_prime(2).prime;

/// Replaces each P in `text` by the prime p.
std::string with_p(std::string text) {
  for (std::size_t at = 0; (at = text.find('P')) != std::string::npos;)
    text.replace(at, 1, std::to_string(p));
  return text;
}

struct Choices {
  std::vector<std::uint64_t> primes{};
  std::vector<std::uint64_t> points{};
  std::uint64_t seed = 0;
  std::string minpoly{};
  By by = By::sparse;
};

/// Checks the gcd of g*u and g*v, and returns what it took.
Counters run(const Choices& choices, const std::string& g, const std::string& u, const std::string& v) {
  Context context;
  context.seed(choices.seed);
  context.script = {choices.primes, choices.points};
  const auto check = [&]<class Domain>(const Domain& domain) {
    const PolyRing ring{domain, {"x", "y"}};
    EXPECT_TRUE(finds<Domain>(context, ring, with_p("(" + g + ")*(" + u + ")"),
                              with_p("(" + g + ")*(" + v + ")"), with_p(g), choices.by));
  };
  if (choices.minpoly.empty()) {
    check(Integers{});
  } else {
    NumberField field{context, Rationals{}};
    EXPECT_TRUE(adjoin(context, field, with_p(choices.minpoly)));
    check(field);
  }
  return context.counters;
}

TEST(Retry, IsNotNeededAtLuckyChoices) {
  const Counters counters = run({}, "3*x^2 + x*y + 5", "x + 2*y + 1", "x*y + 7");
  EXPECT_EQ(counters.retries(), 0U);
  EXPECT_EQ(counters.primes, 1U);
}

TEST(Retry, IsNotNeededWhereALoneTermShowsTheOperandsCoprime) {
  EXPECT_EQ(run({}, "1", "x^2*y + x + 5", "x^3 + x + 1").images, 0U);
  EXPECT_EQ(run({}, "1", "x^2*y + x*y^2 + x + y + 5", "x*y + x + 2*y + 1").images, 1U);
  run({}, "x + 1", "x^2*y + x*y + x + 5", "x^3 + x + 1");
  run({}, "y + 1", "x^2*y + x*y^2 + x + y + 5", "x*y + x + 2*y + 1");
}

TEST(Retry, IsNotCausedByChanceFractionsAmongHundredsOfPrimes) {
  EXPECT_EQ(run({}, "x + 3^6000", "x + 5^4000", "x + 7^4000").retries(), 0U);
}

TEST(Retry, DiscardsAPrimeThatDividesTheLeadingCoefficient) {
  EXPECT_EQ(run({.primes = {good, p, other}}, "P*x + 1", "x + 2", "x + 3").bad_primes, 1U);
}

TEST(Retry, DiscardsAPrimeThatDividesTheMinimalPolynomialsLeadingCoefficient) {
  EXPECT_GE(run({.primes = {p}, .minpoly = "P*z^2 + 1"}, "x + y + 1", "x + z", "y - z").bad_primes, 1U);
}

TEST(Retry, DiscardsAPrimeTooSmallForTheDegrees) {
  EXPECT_EQ(run({.primes = {good, 3}}, "x^4*y^4 + x + y + 1", "x + 2", "y + 3").bad_primes, 1U);
}

TEST(Retry, DiscardsEarlierPrimesWhenTheDegreeFalls) {
  const Counters counters = run({.primes = {p, p, other}}, "x + 1", "(x + 2)*(x + 3)", "(x + 2 + P)*(x + 5)");
  EXPECT_EQ(counters.rejections, 2U);  // First p's candidate, and then the gcd itself, for p's bounds.
  EXPECT_EQ(counters.unlucky_primes, 1U);
}

TEST(Retry, SkipsALaterPrimeWhoseDegreeIsHigher) {
  EXPECT_EQ(run({.primes = {other, good, p}}, "x + 2^80 + 12345", "x + 2", "x + 2 + P").unlucky_primes, 1U);
}

TEST(Retry, SkipsAPrimeThatWasAlreadyUsed) {
  EXPECT_EQ(run({.primes = {other, good, good, p}}, "x + 3^45", "x + 2", "x + 3").primes, 2U);
}

TEST(Retry, DrawsNewBoundsAfterAnUnluckyPrime) {
  EXPECT_GE(run({.primes = {p}}, "x + 1", "(x + 2)*(x + 3)", "(x + 2 + P)*(x + 4)").rejections, 1U);
}

TEST(Retry, OutlastsAnOperandBuiltFromTheLibrarysOwnPrimes) {
  Context context;
  const PolyRing ring{Integers{}, {"x", "y"}};
  std::string b = "(x + y)*(x + 1 + 1";
  SmoothPrimes primes;
  for (int i = 0; i < 120; ++i) b += "*" + std::to_string(primes.next().prime);
  for (const By by : {By::automatic, By::sparse, By::dense, By::prs, By::ez}) {
    EXPECT_TRUE(finds<Integers<>>(context, ring, "(x + y)*(x + 1)", b + ")", "x + y", by));
  }
}

/// A polynomial in x with short coefficients, whose value at 2^16 is `n`.
std::string with_value(BigInt n) {
  std::string text = "(0";
  for (int i = 0; n != 0; ++i, n >>= 16) text += "+" + BigInt{n & 0xffff}.str() + "*x^" + std::to_string(i);
  return text + ")";
}

TEST(Retry, OutlastsShortCoefficientsWhoseResultantHoldsAllTheListedPrimes) {
  BigInt product = 1;
  SmoothPrimes primes;
  for (int i = 0; i < 100; ++i) product *= primes.next().prime;
  for (const By by : {By::automatic, By::sparse, By::ez}) {
    run({.by = by}, "x + y + 3", with_value(product), "x - 65536");
  }
}

TEST(Retry, DoesNotCallAMinimalPolynomialReducibleForZeroDivisorsAtAllTheListedPrimes) {
  // The resultant is n - z, where n is a square root of 2 modulo each. They are 1 modulo 8.
  BigInt n = 0;
  BigInt product = 1;
  SmoothPrimes primes;
  for (int i = 0; i < 100; ++i) {
    const auto [prime, generator] = primes.next();
    const PrimeField field = *PrimeField::create(prime);
    const auto eighth = power(field, field.from(generator), prime / 8);
    const auto residue = [&](const BigInt& value) {
      return field.from(static_cast<std::uint64_t>(value % field.order()));
    };
    const auto error = field.sub(field.add(eighth, *field.inverse(eighth)), residue(n));
    n += product * field.value(field.mul(error, *field.inverse(residue(product))));
    product *= prime;
  }
  EXPECT_GT(run({.minpoly = "z^2 - 2"}, "1", with_value(n) + " - z", "x - 65536").zero_divisors, 0U);
}

TEST(Retry, DrawsNewBoundsAfterAnUnluckyPoint) {
  EXPECT_GE(run({.points = {11, 5}}, "x + y + 1", "x + y", "x + 2*y - 5").rejections, 1U);
}

TEST(Retry, FindsCoprimeOperandsThatAPointMadeLookRelated) {
  EXPECT_EQ(run({}, "1", "x - y", "x + 2*y - 15").primes, 0U);
  EXPECT_EQ(run({.points = {5, 5}}, "1", "x - y", "x + 2*y - 15").primes, 1U);
}

TEST(Retry, TakesNoBoundFromAPointAtWhichBothOperandsLoseDegree) {
  // At y = 5 the gcd's image is constant, which would wrongly prove its degree in x to be 0.
  EXPECT_EQ(run({.points = {11, 5}}, "x*y - 5*x + 1", "x + 2", "x + 3").bad_points, 1U);
}

TEST(Retry, RestartsASequenceThatBeginsAtAnUnluckyPoint) {
  // At x = y = 1 the cofactors share the root t = 1, whatever the weights.
  EXPECT_EQ(run({.points = {11, 13, 1, 1}}, "x*y + x + 3", "x - 1", "y - 1").unlucky_points, 1U);
}

TEST(Retry, RestartsASequenceThatMeetsAnUnluckyPointLater) {
  const PrimeField field = *PrimeField::create(good);
  const auto step = field.from(detail::tabled_prime(1).generator);
  const std::uint64_t start = field.value(*field.inverse(power(field, step, 3)));
  const Choices choices{.primes = {p, good}, .points = {11, 13, start, start}};
  EXPECT_EQ(run(choices, "x*y + x + 3", "x - 1", "y - 1").unlucky_points, 1U);
}

TEST(Retry, FindsATermThatVanishedAtTheFirstPrime) {
  EXPECT_EQ(run({.primes = {other, p, good}}, "x^2 + P*x*y + y + 3^45", "x + 2", "y + 3").early_stops, 1U);
}

TEST(Retry, KeepsATermThatVanishesAtALaterPrime) {
  EXPECT_EQ(run({.primes = {other, good, p}}, "x^2 + P*x*y + y + 3^45", "x + 2", "y + 3").early_stops, 0U);
}

TEST(Retry, RecoversWhenBerlekampMasseyStopsEarly) {
  // From the start 1 with the generator 3, the product vanishes at the first eight points. That fools the
  // sequences whenever the weight of y is 0, so several seeds are tried.
  static_assert(detail::tabled_prime(0).generator == 3);
  std::string g = "x + 1";
  for (int j = 0; j < 8; ++j) g += "*(y - 3^" + std::to_string(j) + ")";
  std::size_t recoveries = 0;
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    const Counters counters =
        run({.primes = {good, p}, .points = {11, 13, 1, 1}, .seed = seed}, g, "x + 2", "x + 3");
    recoveries += counters.rejections;
  }
  EXPECT_GT(recoveries, 0U);
}

TEST(Retry, DropsAnEarlyStopThatWasOnlyNoticedAtTheNextPrime) {
  std::string g = "x + 5^40 + y";
  for (int j = 0; j < 8; ++j) g += "*(y - 3^" + std::to_string(j) + ")";
  std::size_t recoveries = 0;
  for (std::uint64_t seed = 0; seed < 16; ++seed) {
    recoveries +=
        run({.primes = {good, p}, .points = {11, 13, 1, 1}, .seed = seed}, g, "x + 2", "x + 3").early_stops;
  }
  EXPECT_GT(recoveries, 0U);
}

TEST(Retry, DiscardsAPrimeThatMakesAZeroDivisor) {
  // Modulo p the minimal polynomial is (z - 2)(z + 2).
  for (const auto& primes : {std::vector{p}, std::vector{good, p}}) {
    EXPECT_EQ(
        run({.primes = primes, .minpoly = "z^2 - 4 - P"}, "x + z", "(z - 2)*x + 1", "x + 3").zero_divisors,
        1U);
  }
}

TEST(Retry, ReportsZeroDivisorsAtEveryPrimeAsAReducibleMinimalPolynomial) {
  Context context;
  NumberField field{context, Rationals{}};
  ASSERT_TRUE(adjoin(context, field, "z^2 - 1"));
  const PolyRing ring{field, {"x"}};
  const auto result = solve(context, *parse(context, ring, "x - z"), *parse(context, ring, "x - 1"));
  ASSERT_FALSE(result);
  EXPECT_EQ(result.error().code, Errc::zero_divisor);
}

TEST(Retry, ReportsAReducibleMinimalPolynomialModuloP) {
  for (const std::uint64_t prime : {3U, 1000003U}) {
    Context context;
    Extension field{context, *PrimeField::create(prime)};
    ASSERT_TRUE(adjoin(context, field, "z^2 - 1"));
    const PolyRing ring{field, {"x", "y"}};
    EXPECT_EQ(solve(context, *parse(context, ring, "x - z*y"), *parse(context, ring, "x - y")).error().code,
              Errc::zero_divisor);
  }
}

TEST(Retry, DoesNotMistakeAFieldThatSplitsOverItsPointsForAReducibleOne) {
  std::size_t zero_divisors = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Context context;
    context.seed(seed);
    Extension field{context, *PrimeField::create(3)};
    ASSERT_TRUE(adjoin(context, field, "z^2 + 1"));
    const PolyRing ring{field, {"x", "y"}};
    EXPECT_TRUE(finds<Extension<PrimeField>>(context, ring, "(x + z*y)*(x^3 + z*x*y^2 + y + 1)",
                                             "(x + z*y)*(x^3*y + x + z*y^3)", "x + z*y"));
    zero_divisors += context.counters.zero_divisors;
  }
  EXPECT_GT(zero_divisors, 0U);
}

TEST(Retry, OfTheDenseMethodSurvivesBadAndUnluckyPrimes) {
  const auto dense = [](std::vector<std::uint64_t> primes) {
    return Choices{.primes = std::move(primes), .by = By::dense};
  };
  EXPECT_EQ(run(dense({good, p, other}), "P*x + 1", "x + 2", "x + 3").bad_primes, 1U);
  EXPECT_EQ(run(dense({other, good, p}), "x + 3^45", "x + 2", "x + 2 + P").unlucky_points, 1U);
  EXPECT_EQ(run(dense({p, p, other}), "x + 3^45", "(x + 2)*(x + 3)", "(x + 2 + P)*(x + 5)").unlucky_primes,
            1U);
}

TEST(Retry, OfTheDenseMethodDoesNotTrustProductsThatHoldModuloAPrimeOnly) {
  // Modulo p the gcd and the cofactors are small, and consistent.
  const Choices choices{.primes = {other, p}, .by = By::dense};
  const Counters counters = run(choices, "(x + y + 1)^12 + P*x*y", "(x - y + 1)^12", "(x + y - 1)^12");
  EXPECT_GE(counters.primes, 2U);
}

}  // namespace
}  // namespace modlift::test
