#include <gtest/gtest.h>

#include <modlift/compiled/poly.hpp>
#include <random>
#include <string>
#include <vector>

namespace modlift {
namespace {

/// The printed expansion of `text`, or "line:column token" if it is refused.
template <class Domain = Rationals<>>
std::string expanded(std::string_view text, const Domain& domain = {}) {
  Context context;
  const PolyRing ring{domain, {"x", "y"}};
  const auto poly = parse(context, ring, text);
  if (poly) return std::string{to_string(context, *poly)->view()};
  const ParseError& error = poly.error();
  return std::to_string(error.line) + ":" + std::to_string(error.column) + " " + std::string{error.token};
}

TEST(Text, OperatorsHaveTheUsualPrecedence) {
  EXPECT_EQ(expanded("-x^2 + (-y)**2 - 2^2"), "-x^2 + y^2 - 4");
  EXPECT_EQ(expanded("x*-y + +3 - -x"), "-x*y + x + 3");
  EXPECT_EQ(expanded("12/2/3*x/-(1 + 1)^2"), "-1/2*x");
  EXPECT_EQ(expanded("y + x*(x + 1)*y*(y - (1 - x)*x) - y"), "x^4*y + x^2*y^2 - x^2*y + x*y^2");
  EXPECT_EQ(expanded("x*x^0*x - x^2 + 0^0 - 1"), "0");
}

TEST(Text, NumbersAreDecimalAndExact) {
  EXPECT_EQ(expanded("010*x^02 + 0.250*x - 2.*y + .5"), "10*x^2 + 1/4*x - 2*y + 1/2");
  EXPECT_EQ(expanded("0.0000000000000000000003"), "3/10000000000000000000000");
  EXPECT_EQ(expanded("-2^128"), "-340282366920938463463374607431768211456");
  EXPECT_EQ(expanded("10^40 + 1"), "1" + std::string(39, '0') + "1");
}

TEST(Text, ReadsWhatOtherProgramsAndPagesWrite) {
  EXPECT_EQ(expanded("2x^{2} + 3 x y - 2(x + 1)(y^(1))"), "2*x^2 + x*y - 2*y");
  EXPECT_EQ(expanded("x² − 3·x×y¹⁰"), "x^2 - 3*x*y^10");
  EXPECT_EQ(expanded("\xef\xbb\xbf\r\n12\\\r\n34*x\r\n\t- 1;\r\n"), "1234*x - 1");
}

TEST(Text, ReadsTheLineBreaksAndEndingsOfOtherSystems) {
  EXPECT_EQ(expanded("x**2 + 12\\\n      34*x*\ny$"), "x^2 + 1234*x*y");
  EXPECT_EQ(expanded("(1/2)*x^1\\ \r0 + 1.\\\n5:"), "1/2*x^10 + 3/2");
  EXPECT_EQ(expanded("x (1 + x) \\\ny"), "x^2*y + x*y");
  EXPECT_EQ(expanded("# first\rx # plus \\\n+ y; # last"), "x + y");
  EXPECT_EQ(expanded("x\u2062y \u2013 4\u202f\u2217\u202fx \u00f7 8"), "x*y - 1/2*x");
}

TEST(Text, ANameIsTheSameHoweverItIsLaidOut) {
  Context context;
  const std::string_view text = "x[1, 2]*x[1,2] + al\\\npha + alpha + \\[Beta]^2 + x[-1][3]";
  const auto names = variables_in(context, {text});
  const PolyRing<Integers<>> ring{{}, names->span()};
  EXPECT_EQ(to_string(context, *parse(context, ring, text))->view(),
            "\\[Beta]^2 + 2*alpha + x[-1][3] + x[1,2]^2");
}

TEST(Text, AnErrorNamesItsLineColumnAndToken) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"", "1:1 "},           {"x +", "1:4 "},        {"x +\ny + ? + 1", "2:5 ?"},
      {"x² + $", "1:6 $"},    {"x\r+\r\n?", "3:1 ?"}, {"x = 1", "1:3 ="},
      {"2*(x + 1", "1:3 ("},  {"x)", "1:2 )"},        {"()", "1:2 )"},
      {"x^-1", "1:3 -"},      {"x^(1/2)", "1:5 /"},   {"x^1.5", "1:3 1.5"},
      {"1/(x + 1)", "1:3 ("}, {"1/x", "1:3 x"},       {"x/0", "1:3 0"},
      {"width", "1:1 width"}, {"x; y", "1:4 y"},      {"x\xff", "1:2 \xff"}};
  for (const auto& [text, place] : cases) EXPECT_EQ(expanded(text), place) << text;
}

TEST(Text, RefusesWhatCouldBeReadInTwoWays) {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"1e+3", "1:1 1e+3"},       {"0x1f", "1:1 0x1f"},
      {"1 000", "1:3 000"},       {"0,5", "1:2 ,"},
      {"1.2.3", "1:4 .3"},        {"x(y)", "1:1 x"},
      {"1/2x", "1:4 x"},          {"x^2^3", "1:4 ^"},
      {"x\ny", "2:1 y"},          {"1.0 E-10", "1:1 1.0 E-10"},
      {"1.5D+00", "1:1 1.5D+00"}, {"x(1)", "1:1 x"},
      {"Sqrt[2]", "1:1 Sqrt"},    {"x[y]", "1:1 x["}};
  for (const auto& [text, place] : cases) EXPECT_EQ(expanded(text), place) << text;
}

TEST(Text, DivisionFollowsTheDomain) {
  EXPECT_EQ(expanded("(2*x + 4)/2", Integers{}), "x + 2");
  EXPECT_EQ(expanded("x/2", Integers{}), "0:0 ");
  EXPECT_EQ(expanded("x/2 - 1", *PrimeField::create(7)), "4*x + 6");
  EXPECT_EQ(expanded("x/14", *PrimeField::create(7)), "1:3 14");
}

TEST(Text, GeneratorsAreReducedAndInverted) {
  Context context;
  NumberField field{context, {}};
  ASSERT_TRUE(adjoin(context, field, "a^2 - 2"));
  ASSERT_TRUE(adjoin(context, field, "b^2 - a"));
  EXPECT_EQ(expanded("x/(a + 1) + b^4 + a^100", field), "x*a - x + 1125899906842626");
  EXPECT_FALSE(adjoin(context, field, "c^2 - d"));
  EXPECT_FALSE(adjoin(context, field, "a^2 - 3"));
}

TEST(Text, VariablesComeInNaturalOrder) {
  Context context;
  const auto names = variables_in(context, {"x10*b + x2", "a*x2 - X + x02"});
  EXPECT_EQ(std::vector(names->begin(), names->end()),
            (std::vector<std::string_view>{"X", "a", "b", "x02", "x2", "x10"}));
  EXPECT_TRUE(naturally_before("x₂", "x₁₀"));
  EXPECT_TRUE(naturally_before("x[9, 10]", "x[10,2]"));
}

TEST(Text, NestingAndExponentsHaveLimits) {
  Context context;
  const PolyRing ring{Integers{}, {"x"}};
  const auto nested = [](std::size_t depth) {
    return std::string(depth, '(') + "x" + std::string(depth, ')');
  };
  EXPECT_TRUE(parse(context, ring, nested(context.limits.nesting)));
  EXPECT_EQ(parse(context, ring, nested(context.limits.nesting + 1)).error().code, Errc::limit);
  EXPECT_TRUE(parse(context, ring, "x^2147483647"));
  EXPECT_EQ(parse(context, ring, "x^2147483647*x").error().code, Errc::limit);
  EXPECT_EQ(parse(context, ring, "x^18446744073709551617").error().code, Errc::limit);
}

TEST(Text, AProductThatIsTooLargeIsRefusedBeforeItsMemoryIsTaken) {
  std::string binomials = "1";
  for (int i = 0; i < 40; ++i) binomials += "*(x" + std::to_string(i) + " + 1)";
  for (const std::string_view text : {std::string_view{binomials},
                                      {"(a + 1)^1000*(b + 1)^1000*(c + 1)^1000"},
                                      {"9^5000000*9^5000000"},
                                      {"3^16000000"},
                                      {"(a + b + c + 1)^100*(d + e + f + 1)^100"},
                                      {"(x + 1)^2000000000*(x + 2)^2000000000"}}) {
    Context context;
    context.memory().set_limit(32U << 20);
    const auto names = variables_in(context, {text});
    const PolyRing<Integers<>> ring{{}, names->span()};
    EXPECT_EQ(parse(context, ring, text).error().code, Errc::limit) << text;
  }
}

TEST(Text, AProductWhoseTermsMergeIsNotRefused) {
  std::string text = "1";
  for (int i = 1; i <= 30; ++i) text += "*(x^9000 + " + std::to_string(i) + ")*(y^9000 + 1)";
  Context context;
  const PolyRing ring{Integers{}, {"x", "y"}};
  EXPECT_EQ(parse(context, ring, text)->size(), 31U * 31U);
}

TEST(Text, LongNumbersAreReadAndPrintedExactly) {
  std::mt19937_64 random{2};
  for (const std::size_t length : {1216U, 1217U, 2432U, 2470U, 4864U, 4865U, 12'000U}) {
    for (const std::string_view alphabet : {"0123456789", "9", "0"}) {
      std::string digits = "9";
      while (digits.size() < length) digits += alphabet[static_cast<std::size_t>(random() % alphabet.size())];
      Context context;
      const PolyRing<Integers<>> ring{{}, {}};
      const auto poly = parse(context, ring, digits);
      EXPECT_TRUE(poly->coefficient(0) == BigInt{digits}) << length << alphabet;
      EXPECT_TRUE(to_string(context, *poly)->view() == digits) << length << alphabet;
    }
  }
  for (const std::size_t places : {10U, 2000U}) {
    const std::string whole(3000 - places, '7');
    const std::string decimals(places, '3');
    EXPECT_TRUE(expanded(whole + "." + decimals) == whole + decimals + "/1" + std::string(places, '0'));
  }
}

TEST(Text, ExhaustedMemoryIsAnErrorAndLeaksNothing) {
  const PolyRing ring{Rationals{}, {"x", "y"}};
  for (std::size_t limit = 0;; limit += 16) {
    Context context;
    context.memory().set_limit(limit);
    const auto poly = parse(context, ring, "x*(x/2 + y)^3 - (y + 1)*(y - 1) + 7");
    if (poly) break;
    ASSERT_EQ(poly.error().code, Errc::out_of_memory) << limit;
    ASSERT_EQ(context.memory().in_use(), 0U) << limit;
  }
}

TEST(Text, ASumTooLongToSortAtOnceIsExact) {
  std::string text = "y*(";
  for (int i = 0; i < 70'000; ++i) text += "+x-2";
  EXPECT_EQ(expanded(text + ")"), "70000*x*y - 140000*y");
}

TEST(Text, ALongSumReadsBackAsItself) {
  Context context;
  const PolyRing ring{Rationals{}, {"x", "y"}};
  std::mt19937_64 random{1};
  std::vector<Exponent> exponents;
  std::vector<BigInt> coefficients;
  for (int term = 0; term < 5000; ++term) {
    for (int v = 0; v < 2; ++v) exponents.push_back(static_cast<Exponent>(random() % 300));
    const BigInt size = BigInt{random()} << static_cast<unsigned>(random() % 200);
    coefficients.push_back(term % 2 == 0 ? size : -size);
  }
  const auto poly = from_terms(context, ring, exponents, coefficients, 360);
  const auto text = to_string(context, *poly);
  EXPECT_TRUE(*parse(context, ring, text->view()) == *poly);
}

}  // namespace
}  // namespace modlift
