// Rational expressions: reading, printing, sums, calculus and substitution.
#include <modlift/compiled/fractions.hpp>
#include <optional>
#include <support/effort.hpp>
#include <support/failure.hpp>

#include "gcd/pipelines.hpp"

namespace modlift::test {
namespace {

constexpr detail::compiled::Method any_method;

template <class Domain>
struct Expressions {
  Expressions(Context& owner, const Domain& domain) : context(owner), ring{domain, {"x", "y", "z"}} {}

  RationalFunction<Domain> operator()(std::string_view text) const {
    return *parse_fraction(context, ring, text, any_method);
  }
  [[nodiscard]] std::string printed(const Result<RationalFunction<Domain>>& a) const {
    return a ? std::string{to_string(context, *a)->view()} : a.error().message;
  }
  /// The lowest terms, or "line:column token" if the text is refused.
  [[nodiscard]] std::string together(std::string_view text) const {
    const auto a = parse_fraction(context, ring, text, any_method);
    if (a) return std::string{to_string(context, *a)->view()};
    const ParseError& error = a.error();
    return std::to_string(error.line) + ":" + std::to_string(error.column) + " " + std::string{error.token};
  }

  Context& context;
  PolyRing<Domain, 3> ring;
};

using TextPairs = std::vector<std::pair<const char*, const char*>>;

TEST(Expression, IsReadIntoLowestTerms) {
  Context context;
  const Expressions z{context, Integers{}};
  const Expressions q{context, Rationals{}};
  for (const auto& [text, expected] :
       TextPairs{{"x/2 + 1/3", "(3*x + 2)/(6)"},
                 {"6/(-4)", "(-3)/(2)"},
                 {"(2*x + 4)/(6*y)", "(x + 2)/(3*y)"},
                 {"x/y^-2/z", "(x*y^2)/(z)"},
                 {"x^{-1} + y**-1 + z⁻¹", "(x*y + x*z + y*z)/(x*y*z)"},
                 {"(2/3)^-2*x^(-0)", "(9)/(4)"},
                 {"(x + 1)//(y + 1)*2//3^2", "(2*x + 2)/(9*y + 9)"},
                 {"0^0/(x - x)^0 + 0/x", "1"},
                 {"-(x - 1)/(x^2 - 1) - 2/(x + 1)", "(-3)/(x + 1)"},
                 {"1/(1 - x) + 1/(2*x - 2)", "(-1)/(2*x - 2)"},
                 {"(x*y + x)/(x^2*y - x^2 + 2*x^2)", "(1)/(x)"},
                 {"(x^3 - 1)^40/(x - 1)^40/(x^2 + x + 1)^39", "x^2 + x + 1"},
                 {"(x^2000000000 - 1)/(x^1000000000 - 1)", "x^1000000000 + 1"},
                 {"(x*y + x + y + 1)/(x*y - x + 2*y - 2)*(y - 1)", "(x*y + x + y + 1)/(x + 2)"}}) {
    EXPECT_EQ(z.together(text), expected) << text;
    EXPECT_EQ(q.together(text), expected) << text;
  }
  EXPECT_TRUE(q("x/(2*y)").numerator() == *parse(context, q.ring, "x/2"));
}

TEST(Expression, NamesTheDivisorThatIsZero) {
  Context context;
  const Expressions z{context, Integers{}};
  for (const auto& [text, place] : TextPairs{{"x + 1/\n ((x + 1)^2 - x^2 - 2*x - 1)", "2:2 ("},
                                             {"0*(1/(1/x - 1/x))", "1:6 ("},
                                             {"x/0^-1", "1:3 0"},
                                             {"x/(0*y)^-2", "1:3 ("},
                                             {"(1/0)^0", "1:4 0"}}) {
    EXPECT_EQ(z.together(text), place) << text;
  }
  EXPECT_EQ((Expressions{context, *PrimeField::create(5)}.together("1/((x + 1)^5 - x^5 - 1)")), "1:3 (");
}

TEST(Expression, RefusesWhatCouldBeReadInTwoWays) {
  Context context;
  const Expressions z{context, Integers{}};
  for (const auto& [text, place] : TextPairs{{"x/2//3", "1:4 //"},
                                             {"1//2x", "1:5 x"},
                                             {"1/x // y is next", "1:5 //"},
                                             {"1/x//Together", "1:4 //"},
                                             {"x^--1", "1:4 -"},
                                             {"x^(1//2)", "1:5 //"},
                                             {"x⁻", "1:2 ⁻"}}) {
    EXPECT_EQ(z.together(text), place) << text;
  }
}

TEST(Expression, RefusesWhatIsTooLargeAtOnce) {
  Context context;
  const Expressions z{context, Integers{}};
  for (const char* text : {"1/(x^2147483647*x)", "x^2147483647 + 1/x", "((x + 1)^-65536)^65536",
                           "2^-2000000000", "1/((x + 1)^1000*(y + 1)^1000*(z + 1)^1000)"}) {
    EXPECT_EQ(parse_fraction(context, z.ring, text, any_method).error().code, Errc::limit) << text;
  }
}

TEST(Expression, MayBeDeepOrLong) {
  Context context;
  const Expressions z{context, Integers{}};
  std::string deep;
  for (int i = 0; i < 9'999; ++i) deep += "1/(1 - ";  // This map has the order 3.
  EXPECT_EQ(z.together(deep + "x" + std::string(9'999, ')')), "x");
  std::string flat = "y";
  for (int i = 0; i < 70'000; ++i) flat += "+1/x-z";
  EXPECT_EQ(z.together(flat), "(x*y - 70000*x*z + 70000)/(x)");
}

TEST(Expression, AddsManyNumbersWithALongCommonDenominator) {
  Context context;
  const Expressions z{context, Integers{}};
  std::string text = "0";
  for (int k = 1; k < 500; ++k)
    text += " + x/y/" + std::to_string(k) + "/" + std::to_string(k + 1) + " - 1/2^70";
  EXPECT_TRUE(z(text) == z("499*(x/y/500 - 2^-70)"));
  EXPECT_EQ(z.together("(2^63 - 1)*x + x - 2^62*y - 2^62*y + (2^63 - 1)/(-2^62*2)"),
            "(85070591730234615865843651857942052864*x - 85070591730234615865843651857942052864*y - "
            "9223372036854775807)/(9223372036854775808)");
}

TEST(Expression, CancelsALongSumAsItGoes) {
  Context context;
  const Expressions z{context, Integers{}};
  std::string text = "0";
  for (int k = 0; k < 300; ++k) {
    const std::string step = "(x + z^2 + " + std::to_string(k) + "*y + 1";
    text += " + y/(" + step + ")*" + step + " + y))";
  }
  context.memory().set_limit(1U << 22);  // The product of the denominators has millions of terms.
  EXPECT_TRUE(z(text) == z("300*y/((x + z^2 + 1)*(x + z^2 + 300*y + 1))"));
}

TEST(Expression, NeedsNoGcdForRecurringLinearFactors) {
  Context context;
  const Expressions z{context, Integers{}};
  const auto sum =
      z("(x + 2*y)/((x - y)*(x - z)) + (y + 2*x)/((y - x)*(y - z)) + z^2/((z - x)*(z - y)) + "
        "1/(x - y)^3 - 1/(x - y)^3");
  EXPECT_EQ(context.counters.primes, 0U);
  EXPECT_TRUE(sum == z("(z^2 - 2*x - 2*y + z)/((x - z)*(y - z))"));
}

TEST(Expression, IsNotMisledByAPointOrByThePrimeOfItsImages) {
  Context context;
  const Expressions z{context, Integers{}};
  const std::array<std::uint64_t, 3> point{5, 5, 5};
  // At y = 5 the common factor loses its degree in x, and then the coprime pairs have equal images.
  for (const auto& [text, expected] :
       TextPairs{{"(x^2*y - 5*x^2 + x + x*y - 5*x + 1)/(x*y - 5*x + 1)", "x + 1"},
                 {"(x + y)/(x + 5)", "(x + y)/(x + 5)"},
                 {"(x^2 + y)/(x^2 + 5)", "(x^2 + y)/(x^2 + 5)"}}) {
    context.script.points = point;
    EXPECT_EQ(z.together(text), expected);
  }
  const std::string p = std::to_string(detail::tabled_prime(0).prime);
  EXPECT_EQ(z.together("(" + p + "*x^2 + x + " + p + "*x + 1)/(" + p + "*x + 1)"), "x + 1");
}

/// Writes random expressions, and works out their values one operation at a time.
template <class Domain>
class RandomExpressions {
 public:
  struct Drawn {
    std::string text;
    Result<RationalFunction<Domain>> value;
  };

  RandomExpressions(const Expressions<Domain>& over, std::vector<std::string> leaves, std::uint64_t seed)
      : over_(over), leaves_(std::move(leaves)), random_(seed) {}

  Drawn sum(int depth) {
    Drawn sum = product(depth);
    for (std::uint64_t terms = random_.below(depth == 0 ? 6 : 3); terms > 0; --terms) {
      const Drawn term = product(depth);
      const bool adds = random_.below(2) == 0;
      sum = {sum.text + (adds ? " + " : " - ") + term.text,
             adds ? sum.value + term.value : sum.value - term.value};
    }
    return sum;
  }

 private:
  Drawn product(int depth) {
    Drawn product = factor(depth);
    for (std::uint64_t factors = random_.below(3); factors > 0; --factors) {
      const Drawn next = factor(depth);
      const bool divides = random_.below(3) != 0;
      product = {product.text + (divides ? "/" : "*") + next.text,
                 divides ? product.value / next.value : product.value * next.value};
    }
    return product;
  }

  Drawn factor(int depth) {
    Drawn base = depth > 0 && random_.below(3) == 0 ? sum(depth - 1) : leaf();
    if (random_.below(8) != 0) return {"(" + base.text + ")", std::move(base.value)};
    return {"(" + base.text + ")^-2", 1 / (base.value * base.value)};
  }

  /// A product of one or two leaves, multiplied out.
  Drawn leaf() {
    std::string text = "(" + leaves_[static_cast<std::size_t>(random_.below(leaves_.size()))] + ")";
    if (random_.below(3) == 0)
      text += "*(" + leaves_[static_cast<std::size_t>(random_.below(leaves_.size()))] + ")";
    const auto poly = *parse(over_.context, over_.ring, text);
    return {std::string{to_string(over_.context, poly)->view()},
            cancel(over_.context, poly, *constant(over_.context, over_.ring, 1))};
  }

  const Expressions<Domain>& over_;
  std::vector<std::string> leaves_;
  Random random_;
};

template <class Domain>
void agrees_with_single_operations(Context& context, const Domain& domain, std::vector<std::string> leaves) {
  const Expressions over{context, domain};
  leaves.insert(leaves.end(),
                {"x", "-6", "x + y", "2 - 2*x", "x^2 + 1", "x*y + x + y + 1", "y + 1", "y*z - x"});
  for (std::uint64_t seed = 0; seed < rounds(100); ++seed) {
    const auto drawn = RandomExpressions{over, leaves, seed}.sum(static_cast<int>(seed % 2));
    const auto read = parse_fraction(context, over.ring, drawn.text, any_method);
    ASSERT_EQ(static_cast<bool>(read), static_cast<bool>(drawn.value)) << drawn.text;
    if (!read) continue;
    ASSERT_TRUE(*read == *drawn.value) << drawn.text;
    ASSERT_TRUE(over(to_string(context, *read)->view()) == *read) << drawn.text;
  }
}

TEST(Expression, AgreesWithSingleOperationsOverEveryRing) {
  Context context;
  agrees_with_single_operations(context, Integers{}, {"2^64*x - 3^50", "4*x + 4*y"});
  for (const std::uint64_t p : {2U, 7U, 4'294'967'291U})
    agrees_with_single_operations(context, *PrimeField::create(p), {"x + 1"});
  NumberField surds{context, {}};
  ASSERT_TRUE(adjoin(context, surds, "4*i^2 + 1"));
  agrees_with_single_operations(context, surds, {"i", "x + 2*i", "2*i*x - 1", "i*y + 1/3"});
  Extension finite{context, *PrimeField::create(3)};
  ASSERT_TRUE(adjoin(context, finite, "i^2 + 1"));
  agrees_with_single_operations(context, finite, {"i + 1", "x + i", "i*x - 1"});
}

TEST(SumOfFractions, IsInLowestTerms) {
  Context context;
  const Expressions q{context, Rationals{}};
  std::vector<RationalFunction<Rationals<>>> terms;
  terms.push_back(q("0"));
  for (int k = 0; k < 30; ++k) {
    const std::string step = "(x + " + std::to_string(k) + "*y";
    terms.push_back(q("y/2/(" + step + ")*" + step + " + y))"));
  }
  Buffer<const RationalFunction<Rationals<>>*> pointers{context};
  EXPECT_TRUE(fails(sum_of(context, pointers, any_method), Errc::bad_input));
  for (const auto& term : terms) ASSERT_TRUE(pointers.push_back(&term));
  EXPECT_EQ(q.printed(sum_of(context, pointers, any_method)), "(15*y)/(x^2 + 30*x*y)");
  const PolyRing other{Rationals{}, {"t"}};
  const auto stranger = *parse_fraction(context, other, "1/t", any_method);
  pointers[1] = &stranger;
  EXPECT_TRUE(fails(sum_of(context, pointers, any_method), Errc::ring_mismatch));
}

TEST(FractionCalculus, GivesPowersAndDerivatives) {
  Context context;
  const Expressions z{context, Integers{}};
  EXPECT_EQ(z.printed(power(context, z("(1 - x)/(2*y)"), -3)), "(-8*y^3)/(x^3 - 3*x^2 + 3*x - 1)");
  EXPECT_EQ(z.printed(power(context, z("0"), 0)), "1");
  EXPECT_TRUE(fails(power(context, z("0"), -1), Errc::bad_input, "zero"));
  EXPECT_TRUE(fails(power(context, z("1/x"), INT64_MIN), Errc::limit));
  EXPECT_EQ(z.printed(derivative(context, z("1/x^3"), 0, any_method)), "(-3)/(x^4)");
  EXPECT_EQ(z.printed(derivative(context, z("x^2/2 + 1/y"), 0, any_method)), "x");
  EXPECT_TRUE(fails(derivative(context, z("x"), 3, any_method), Errc::bad_input));
  const Expressions modular{context, *PrimeField::create(3)};
  EXPECT_EQ(modular.printed(derivative(context, modular("(x^4 + x)/(x + 1)^6 + 1/x^3"), 0, any_method)),
            "(1)/(x^3 + 1)");
}

TEST(FractionSubstitution, ReplacesAllVariablesAtOnce) {
  Context context;
  const Expressions z{context, Integers{}};
  EXPECT_EQ(z.printed(substitute(context, z("x^2/(y + z)"), {{0, z("1/y")}, {1, z("x/2")}}, any_method)),
            "(2)/(x*y^2 + 2*y^2*z)");
  const auto map = z("(x - 1)/(x + 1)");  // It has the order 4.
  const auto twice = *substitute(context, map, {{0, map}}, any_method);
  EXPECT_EQ(z.printed(substitute(context, twice, {{0, twice}}, any_method)), "x");
  EXPECT_EQ(z.printed(substitute(context, z("x*y + x").numerator(), {{0, z("1/(y + 1)")}}, any_method)), "1");
  EXPECT_EQ(z.printed(substitute(context, z("x/(y + 1)"), {{0, z("0")}}, any_method)), "0");
  EXPECT_TRUE(fails(substitute(context, z("x/(x - y)"), {{0, z("0")}, {1, z("0")}}, any_method),
                    Errc::bad_input, "pole"));
  EXPECT_TRUE(fails(substitute(context, map, {{0, map}, {0, map}}, any_method), Errc::bad_input, "twice"));
}

TEST(FractionSubstitution, EvaluatesAtAPointThatIsNoPole) {
  Context context;
  const Expressions z{context, Integers{}};
  const auto a = z("(x + z)/(x^2 - y)");
  EXPECT_EQ(z.printed(evaluate(context, a, std::array{1, 5, 1})), "(-1)/(2)");
  EXPECT_EQ(z.printed(evaluate(context, a, std::array{z("1/2"), z("1/3"), z("1")}, any_method)), "-18");
  EXPECT_TRUE(fails(evaluate(context, a, std::array{2, 4, -2}), Errc::bad_input, "pole"));
  EXPECT_TRUE(fails(evaluate(context, a, std::array{z("1")}, any_method), Errc::bad_input, "each variable"));
}

}  // namespace
}  // namespace modlift::test
