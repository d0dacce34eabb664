// Derivatives, substitution, coefficients, pseudo-division and the extended gcd.
#include <gtest/gtest.h>

#include <array>
#include <modlift/compiled/poly.hpp>
#include <string>
#include <support/failure.hpp>

namespace modlift::test {
namespace {

template <class Domain>
struct InThreeVariables {
  InThreeVariables(Context& owner, const Domain& domain) : context(owner), ring{domain, {"x", "y", "z"}} {}

  Poly<Domain> operator()(std::string_view text) const { return *parse(context, ring, text); }

  Context& context;
  PolyRing<Domain, 3> ring;
};

TEST(Derivative, LowersOneExponent) {
  Context context;
  const InThreeVariables q{context, Rationals{}};
  EXPECT_TRUE(*derivative(context, q("x*y^2/2 + y^2147483647 + z/3"), 1) ==
              q("x*y + 2147483647*y^2147483646"));
  EXPECT_TRUE(derivative(context, q("0"), 0)->is_zero());
  EXPECT_TRUE(fails(derivative(context, q("x"), 3), Errc::bad_input));
  const InThreeVariables modular{context, *PrimeField::create(3)};
  EXPECT_TRUE(*derivative(context, modular("x^6 + x^5*y + x^3"), 0) == modular("2*x^4*y"));
}

TEST(Substitution, ReplacesSeveralVariablesAtOnce) {
  Context context;
  const InThreeVariables q{context, Rationals{}};
  const auto a = q("(x + 2*y + z/3 + 1)^4 + x^9*y^7 + z");
  EXPECT_TRUE(*substitute(context, a, {{1, q("x")}, {0, q("y")}}) ==
              q("(y + 2*x + z/3 + 1)^4 + y^9*x^7 + z"));
  EXPECT_TRUE(*substitute(context, a, {{2, q("x*y - 3")}, {0, q("z/2 + 1")}, {1, q("x + y")}}) ==
              q("(z/2 + 1 + 2*(x + y) + x*y/3)^4 + (z/2 + 1)^9*(x + y)^7 + x*y - 3"));
  EXPECT_TRUE(*substitute(context, a, {{0, q("0")}}) == q("(2*y + z/3 + 1)^4 + z"));
  EXPECT_TRUE(*substitute(context, a, std::span<const Replacement<Poly<Rationals<>>>>{}) == a);
  EXPECT_TRUE(*substitute(context, q("x^2000000000 + x"), {{0, q("-y")}}) == q("y^2000000000 - y"));
  EXPECT_TRUE(*evaluate(context, q("x^2*y + z"), std::array{q("1/2"), q("2/3"), q("-1")}) == q("-5/6"));
  EXPECT_TRUE(fails(substitute(context, q("x^2000000000"), {{0, q("y^2")}}), Errc::limit));
  EXPECT_TRUE(fails(substitute(context, a, {{3, a}}), Errc::bad_input));
  EXPECT_TRUE(fails(substitute(context, a, {{1, a}, {1, a}}), Errc::bad_input, "twice"));
}

TEST(CoefficientsIn, ListsEachPowerUpToTheDegree) {
  Context context;
  const InThreeVariables q{context, Rationals{}};
  const auto list = *coefficients_in(context, q("x*y^3/2 + y^3*z + x^2*y - 4"), 1);
  ASSERT_EQ(list.size(), 4U);
  EXPECT_TRUE(list[0] == q("-4") && list[1] == q("x^2") && list[2].is_zero() && list[3] == q("x/2 + z"));
  EXPECT_TRUE(coefficients_in(context, q("0"), 0)->empty());
  EXPECT_TRUE(fails(coefficients_in(context, q("x^2000000000"), 0), Errc::limit));
}

TEST(PseudoDivision, ScalesByTheFullPowerOfTheLeadingCoefficient) {
  Context context;
  const InThreeVariables z{context, Integers{}};
  const auto gives = [&](const char* a, const char* b, const char* quotient, const char* remainder) {
    const auto found = pseudo_divide(context, z(a), z(b), 1);
    return found && found->quotient == z(quotient) && found->remainder == z(remainder);
  };
  EXPECT_TRUE(gives("y^2 + z", "x*y + 1", "x*y - 1", "x^2*z + 1"));
  EXPECT_TRUE(gives("y^4 + 1", "2*y^2 + x", "4*y^2 - 2*x", "2*x^2 + 8"));
  EXPECT_TRUE(gives("y + 1", "x*y^2", "0", "y + 1"));
  EXPECT_TRUE(gives("y^2 + 1", "x", "x^2*y^2 + x^2", "0"));
  EXPECT_TRUE(gives("0", "y", "0", "0"));
  EXPECT_TRUE(fails(pseudo_divide(context, z("y"), z("0"), 1), Errc::bad_input, "zero"));
}

template <class Domain>
void finds_least_cofactors(Context& context, const Domain& domain, const std::string& c) {
  const InThreeVariables over{context, domain};
  const auto holds = [&](const std::string& common, const std::string& u, const std::string& v) {
    const auto a = over("(" + common + ")*(" + u + ")");
    const auto b = over("(" + common + ")*(" + v + ")");
    const auto [gcd, s, t] = *extended_gcd(context, a, b);
    EXPECT_TRUE(gcd == over(common) && *(s * a + t * b) == gcd) << common << "; " << u << "; " << v;
    EXPECT_LT(s.degree(1), std::max<Exponent>(over(v).degree(1), 1));
    EXPECT_LT(t.degree(1), std::max<Exponent>(over(u).degree(1), 1));
    EXPECT_TRUE(!over(v).is_constant() || b.is_zero() || s.is_zero());
  };
  holds("y^2 + " + c, "3*(y + 1)^5", c + "*y^3*(y + 2)");
  holds("1", "y^9", "(" + c + "*y + 1)^12");
  for (const char* u : {"0", "2", "y + 3"}) {
    holds("y + 1", u, c);
    holds("y + 1", c, u);
    holds("1", u, c);
  }
  EXPECT_TRUE(extended_gcd(context, over("0"), over("0"))->gcd.is_zero());
  EXPECT_TRUE(fails(extended_gcd(context, over("x"), over("y")), Errc::bad_input, "one variable"));
}

TEST(ExtendedGcd, IsACombinationWithTheLeastCofactors) {
  Context context;
  finds_least_cofactors(context, Rationals{}, "2/3");
  finds_least_cofactors(context, *PrimeField::create(7), "5");
  NumberField field{context, {}};
  ASSERT_TRUE(adjoin(context, field, "3*a^3 - 2"));
  finds_least_cofactors(context, field, "(a + 1)");
  const InThreeVariables z{context, Integers{}};
  EXPECT_TRUE(fails(extended_gcd(context, z("x"), z("2")), Errc::unsupported));
}

}  // namespace
}  // namespace modlift::test
