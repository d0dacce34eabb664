// The certificate's test of divisibility, for short operands with huge cofactors.
#include <array>
#include <string>

#include "gcd/pipelines.hpp"
#include "support/effort.hpp"
#include "support/every_failure.hpp"
#include "support/failure.hpp"

namespace modlift::test {
namespace {

class Divisibility : public testing::Test {
 protected:
  Poly<Integers<>> poly(std::string_view text) { return *parse(context, ring, text); }

  std::optional<Errc> by_remainders(std::string_view a, std::string_view b) {
    return failure(detail::check_by_remainders(context, poly(a), poly(b)));
  }

  Context context;
  const PolyRing<Integers<>, 3> ring{Integers{}, {"x", "y", "w"}};
};

TEST_F(Divisibility, AGcdNeedsNoRoomForItsCofactors) {
  context.memory().set_limit(1U << 25);
  const auto a = poly("(x^900 - w^900)*(y^900 - 1)*(w^900 - 1)");
  const auto common = poly("(x - w)*(y^2 + y + 1)*(w + 1)");
  const auto b = *(common * poly("x + y + 3"));
  EXPECT_TRUE(*gcd(context, a, common) == common);
  EXPECT_TRUE(*gcd(context, a, b) == common);
}

TEST_F(Divisibility, RemaindersDecideAtHugeDegrees) {
  EXPECT_EQ(by_remainders("(x^1000000*y^1000000 - 1)*(w^999999 + 1)", "(x*y + 1)*(w + 1)"), std::nullopt);
  EXPECT_EQ(by_remainders("(x^1000000*y^1000000 - 1)*(w^999998 + 1)", "(x*y + 1)*(w + 1)"), Errc::no_result);
  EXPECT_EQ(by_remainders("(x^1000001*y^1000001 - 1)*(w^999999 + 1)", "(x*y + 1)*(w + 1)"), Errc::no_result);
  EXPECT_EQ(by_remainders("(x^1000000 - 1)^2", "(x - 1)^2"), std::nullopt);
  EXPECT_EQ(by_remainders("(x^1000000 - 1)^2", "(x - 1)^3"), Errc::no_result);
}

TEST_F(Divisibility, ThePieceOfLowestDegreeGoesFirst) {
  EXPECT_EQ(by_remainders("(y^1000000 - w^1000000)*(w^1000000 - x^1000000)*(x^1000000 - 1)",
                          "(y - w)*(x - w)*(x - 1)"),
            std::nullopt);
}

TEST_F(Divisibility, DividesAfterAllWhereTheRemaindersOverflow) {
  const PolyRing narrow{Integers<FixedInt<256>>{}, {"x", "y", "w"}};
  const auto a = *parse(context, narrow, "(2*x + 1)*(x^300 + 1)*(y^100 - 1)*(w^100 - 1)");
  const auto b = *parse(context, narrow, "(2*x + 1)*(y - 1)*(w - 1)");
  ASSERT_EQ(failure(detail::check_by_remainders(context, a, b)), Errc::overflow);
  EXPECT_TRUE(detail::check_multiple(context, a, b));
}

TEST_F(Divisibility, AFactorOfTheLeadingCoefficientIsNotOverlooked) {
  EXPECT_EQ(by_remainders("x^9 - 1", "(y + 1)*(x - 1)"), Errc::no_result);
  EXPECT_EQ(by_remainders("x^9 - 1", "y*(x - 1)"), Errc::limit);
}

TEST_F(Divisibility, RemaindersAgreeWithDivision) {
  constexpr std::array factors{"x - 1",     "2*x*y + 3", "y^2 + w",
                               "w + 1",     "x^2 + y*w", "x*y + y*w + x*w + x + y + w",
                               "3*y - 2*w", "x + y + w"};
  std::size_t divisors = 0;
  for (std::uint64_t seed = 0; seed < rounds(200); ++seed) {
    Random random{seed};
    const auto product = [&](std::uint64_t count) {
      std::string text = "1";
      for (; count != 0; --count)
        text = text + "*(" + factors[static_cast<std::size_t>(random.below(factors.size()))] + ")";
      return text;
    };
    const std::string a = product(6);
    const std::string b = product(1 + seed % 3);
    const auto verdict = by_remainders(a, b);
    if (verdict == Errc::limit) continue;
    ASSERT_EQ(verdict, failure(divide(context, poly(a), poly(b)))) << seed;
    if (!verdict) ++divisors;
  }
  EXPECT_GT(divisors, 0U);
}

TEST_F(Divisibility, DividesAfterAllWhereTheDivisorHasNoPieces) {
  // Its leading coefficient is a sum in each variable, and the quotient has 39,200 terms.
  const auto b = poly("x*y + y*w + x*w");
  const auto a = *(b * poly("(x^140 - 1)*(y^140 - 1)*(w^100 + 1)"));
  const auto divisor = *(b * poly("(x - 1)*(y - 1)"));
  ASSERT_EQ(failure(detail::check_by_remainders(context, a, divisor)), Errc::limit);
  EXPECT_TRUE(detail::check_multiple(context, a, divisor));
  EXPECT_EQ(context.limits.expansion_bytes, Limits{}.expansion_bytes);
}

TEST_F(Divisibility, RemaindersFailCleanly) {
  const auto a = poly("(x^6*y^6 - 1)*(w^3 + 1)");
  const auto b = poly("(x*y + 1)*(w + 1)");
  const auto trial = [&](Context& local) { return detail::check_by_remainders(local, a, b); };
  fail_each_allocation(trial, 5);
  cancel_at_each_check(trial, 5);
}

}  // namespace
}  // namespace modlift::test
