// The lcm, many operands, and rational functions.
#include "gcd/pipelines.hpp"

namespace modlift::test {
namespace {

template <class Domain>
struct Fixture {
  explicit Fixture(Context& owner, const Domain& domain) : context(owner), ring{domain, {"x", "y"}} {}

  Poly<Domain> operator()(std::string_view text) const { return *parse(context, ring, text); }
  Result<RationalFunction<Domain>> operator()(std::string_view numerator,
                                              std::string_view denominator) const {
    return cancel(context, (*this)(numerator), (*this)(denominator));
  }
  [[nodiscard]] bool is(const Result<RationalFunction<Domain>>& a, std::string_view numerator,
                        std::string_view denominator) const {
    return a && a->numerator() == (*this)(numerator) && a->denominator() == (*this)(denominator);
  }

  Context& context;
  PolyRing<Domain, 2> ring;
};

TEST(Lcm, IsInTheNormalFormOfTheGcd) {
  Context context;
  const Fixture z{context, Integers{}};
  EXPECT_TRUE(*lcm(context, z("4*x^2 - 4*y^2"), z("-6*x - 6*y")) == z("12*x^2 - 12*y^2"));
  EXPECT_TRUE(lcm(context, z("0"), z("x"))->is_zero());
  EXPECT_TRUE(lcm(context, z("x"), z("0"))->is_zero());
  EXPECT_TRUE(lcm(context, z("0"), z("0"))->is_zero());
  const Fixture q{context, Rationals{}};
  EXPECT_TRUE(*lcm(context, q("y - x/2"), q("4*x/3")) == q("x^2 - 2*x*y"));
}

TEST(ManyOperands, HaveOneGcdAndOneLcm) {
  Context context;
  const Fixture z{context, Integers{}};
  const std::array operands{z("6*(x + y)*(x + 1)*(y + 1)"), z("-4*(x + y)*(x + 1)"), z("10*(x + y)*(y + 1)")};
  EXPECT_TRUE(*gcd_of(context, operands) == z("2*x + 2*y"));
  EXPECT_TRUE(*lcm_of(context, operands) == z("60*(x + y)*(x + 1)*(y + 1)"));
  EXPECT_TRUE(*gcd_of(context, std::array{&operands[1]}) == z("4*(x + y)*(x + 1)"));
  EXPECT_EQ(gcd_of(context, std::span{operands}.first(0)).error().code, Errc::bad_input);
}

TEST(Cancel, LeavesTheDenominatorInNormalForm) {
  Context context;
  const Fixture z{context, Integers{}};
  EXPECT_TRUE(z.is(z("2*x^2 - 2*y^2", "-4*(x + y)^2"), "y - x", "2*x + 2*y"));
  EXPECT_TRUE(z.is(z("0", "-3*x"), "0", "1"));
  EXPECT_EQ(z("x", "0").error().code, Errc::bad_input);
  NumberField field{context, Rationals{}};
  ASSERT_TRUE(adjoin(context, field, "i^2 + 1"));
  const Fixture gaussian{context, field};
  EXPECT_TRUE(gaussian.is(gaussian("x + i*y", "2*i*(x^2 + y^2)"), "-i/2", "x - i*y"));
}

TEST(RationalFunction, StaysInLowestTerms) {
  Context context;
  const Fixture z{context, Integers{}};
  EXPECT_TRUE(z.is(z("1", "x*(x + y)") + z("1", "y*(x + y)"), "1", "x*y"));
  EXPECT_TRUE(z.is(z("1", "2*x") - z("1", "6*x"), "1", "3*x"));
  EXPECT_TRUE(z.is(z("x", "y") - z("2*x", "2*y"), "0", "1"));
  EXPECT_TRUE(z.is(z("x^2 - 1", "2*y") * z("4*y^2", "x + 1"), "2*x*y - 2*y", "1"));
  EXPECT_TRUE(z.is(z("x", "y + 1") / z("-x^2", "y^2 - 1"), "1 - y", "x"));
  EXPECT_TRUE(z.is(-(1 / z("x", "y") + 2), "-2*x - y", "x"));
  EXPECT_EQ((z("x", "y") / 0).error().code, Errc::bad_input);
}

TEST(RationalFunction, SumsATelescopingSeries) {
  Context context;
  const Fixture modular{context, *PrimeField::create(101)};
  auto sum = modular("0", "1");
  for (int k = 0; k < 20; ++k) {
    const std::string step = "(x + " + std::to_string(k) + "*y";
    sum = sum + modular("y", step + ")*" + step + " + y)");
  }
  EXPECT_TRUE(modular.is(sum, "20*y", "x*(x + 20*y)"));
}

}  // namespace
}  // namespace modlift::test
