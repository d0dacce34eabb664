// Gcds that take hundreds of primes, which are then reduced and combined in batches, or one integer gcd.
#include <string>

#include "gcd/pipelines.hpp"
#include "support/every_failure.hpp"

namespace modlift::test {
namespace {

/// Checks the gcd of g u and g v, and returns what it took. The cofactors are coprime, and g is in normal
/// form.
template <class Domain>
Counters wide_gcd(Context& context, const Domain& domain, const std::string& g, const std::string& u,
                  const std::string& v, By by) {
  const PolyRing ring{domain, {"x", "y"}};
  context.counters = {};
  EXPECT_TRUE(finds<Domain>(context, ring, "(" + g + ")*(" + u + ")", "(" + g + ")*(" + v + ")", g, by))
      << g.substr(0, 60) << " by method " << static_cast<int>(by);
  return context.counters;
}

/// The product of `count` primes in the order of a search, from the `first` after the tabled ones.
std::string listed_primes(std::size_t first, std::size_t count) {
  SmoothPrimes primes;
  for (std::size_t i = 0; i < detail::tabled_prime_count + first; ++i) primes.next();
  std::string product = "1";
  while (count-- > 0) product += "*" + std::to_string(primes.next().prime);
  return product;
}

TEST(WideCoefficients, GiveThePlantedGcdOnEitherSideOfEachBatching) {
  Context context;
  for (const int exponent : {200, 260, 1200, 1300, 2500, 2700, 9000}) {
    const std::string n = std::to_string(exponent);
    const std::string g = "3^" + n + "*x^2*y - 2^" + n + "*x + y^2 - 5^" + n;
    for (const By by : {By::automatic, By::sparse, By::dense}) {
      EXPECT_EQ(wide_gcd(context, Integers{}, g, "7^" + n + "*x - y + 1", "x*y - 11^" + n, by).retries(), 0U);
      // A cofactor has the fewest terms, and the cofactors' leading coefficients share a factor.
      wide_gcd(context, Integers{}, "(" + g + ")*(x + y + 1)^6", "7^" + n + "*x + 2", "7^" + n + "*x + 3",
               by);
    }
  }
}

TEST(WideCoefficients, AreReconstructedAsFractionsOverANumberField) {
  Context context;
  NumberField field{context, Rationals{}};
  ASSERT_TRUE(adjoin(context, field, "z^2 - 2"));
  for (const By by : {By::sparse, By::dense}) {
    const Counters counters =
        wide_gcd(context, field, "3^2000*x + 5^1500*z*y - 7^1900", "x + 11^900*z", "x*y - 13^800", by);
    EXPECT_GT(counters.primes, 100U);
  }
}

TEST(WideCoefficients, SurviveBadAndUnluckyPrimesInTheMidstOfABatch) {
  Context context;
  const std::string late = listed_primes(70, 2);
  for (const By by : {By::sparse, By::dense}) {
    EXPECT_GT(
        wide_gcd(context, Integers{}, late + "*3^4000*x + 5^4000*y + 1", "x + 2", "y + 7^99", by).retries(),
        0U);
    EXPECT_GT(
        wide_gcd(context, Integers{}, "3^4000*x + 5^4000*y + 1", "x + y + " + late, "x + y", by).retries(),
        0U);
    wide_gcd(context, Integers{}, "3^4000*x + " + late + "*y + 5^4000", "x + 7^3000", "y + 11^3000", by);
  }
}

TEST(WideCoefficients, MayGainATermAfterAHundredPrimes) {
  Context context;
  std::string hidden = listed_primes(0, 70);
  for (std::size_t i = 0; i < detail::tabled_prime_count; ++i)
    hidden += "*" + std::to_string(detail::tabled_prime(i).prime);
  for (const By by : {By::sparse, By::dense}) {
    wide_gcd(context, Integers{}, "3^4000*x^2 + " + hidden + "*x + 5^4000", "x + 7^3000", "x + 11^3000", by);
  }
}

TEST(WideCoefficients, OfALowDegreeInOneVariableTakeNoPrimesButTheBoundsOwn) {
  Context context;
  for (const char* g : {"3^900*x^2 - 5^600*x + 7^500", "x^3 - 3^900*x^2 - 2^1420", "2^640*x - 2^640 + 1",
                        "6^90*(3^900*y - 5^600)"}) {
    const std::string v = std::string{g}.find('y') == std::string::npos ? "x" : "y";
    EXPECT_EQ(
        wide_gcd(context, Integers{}, g, "11^150*" + v + " - 1", "-13^140*" + v + "^2 + 3", By::automatic)
            .primes,
        0U)
        << g;
  }
  wide_gcd(context, Rationals{}, "3^900*x - 5^600", "x/7^300 + 1", "x - 1/11^200", By::automatic);
  // The middle is wider than the ends suggest, so the primes take over.
  const Counters counters =
      wide_gcd(context, Integers{}, "3^900*x^2 + 5^1000*x + 7", "x + 11^400", "x - 13^400", By::automatic);
  EXPECT_GT(counters.primes, 0U);
}

TEST(WideCoefficients, SurviveEachFailureWhenTheContextHoldsTheirDigits) {
  for (const char* g : {"3^2800*x + 5^1900*y + 1", "3^2800*x + 5^1900"}) {
    const auto trial = [&](Context& context) -> Status {
      context.memory().set_holds_digits(true);
      const PolyRing ring{Integers{}, {"x", "y"}};
      const auto poly = [&](const char* text) -> Result<Poly<Integers<>>> {
        auto read = parse(context, ring, text);
        if (!read) return Error{read.error()};
        return std::move(*read);
      };
      const auto common = MODLIFT_TRY(poly(g));
      const auto a = MODLIFT_TRY(multiply(context, common, MODLIFT_TRY(poly("7^900*x + 2"))));
      const auto b = MODLIFT_TRY(multiply(context, common, MODLIFT_TRY(poly("x - 11^800"))));
      return right_if(MODLIFT_TRY(solve(context, a, b, By::automatic)).gcd == common);
    };
    fail_each_allocation(trial, 11);
    cancel_at_each_check(trial, 29);
  }
}

}  // namespace
}  // namespace modlift::test
