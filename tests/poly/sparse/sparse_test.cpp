// Sparse arithmetic against a naive model: a std::map from exponents to integers, over one denominator.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <map>
#include <modlift/poly.hpp>
#include <string>
#include <vector>

#include "support/failure.hpp"

namespace modlift {
namespace {

using Exponents = std::vector<Exponent>;

/// On big-endian targets, libstdc++ 12's own comparison of vectors reads only a part of them.
struct Descending {
  bool operator()(const Exponents& a, const Exponents& b) const {
    const auto [left, right] = std::mismatch(a.begin(), a.end(), b.begin());
    return left != a.end() && *left > *right;
  }
};

struct Model {
  std::map<Exponents, BigInt, Descending> terms;
  BigInt denominator = 1;

  void add(const Exponents& exponents, const BigInt& value) {
    if ((terms[exponents] += value) == 0) terms.erase(exponents);
  }
};

Model sum(const Model& a, const Model& b, int sign = 1) {
  Model result{{}, a.denominator * b.denominator};
  for (const auto& [exponents, value] : a.terms) result.add(exponents, value * b.denominator);
  for (const auto& [exponents, value] : b.terms) result.add(exponents, sign * value * a.denominator);
  return result;
}

Model product(const Model& a, const Model& b) {
  Model result{{}, a.denominator * b.denominator};
  for (const auto& [left, x] : a.terms) {
    for (const auto& [right, y] : b.terms) {
      Exponents exponents = left;
      for (std::size_t v = 0; v < left.size(); ++v) exponents[v] += right[v];
      result.add(exponents, x * y);
    }
  }
  return result;
}

/// The remainder by a relation in the last symbols, whose leading term is a power of the first of those.
Model remainder(Model a, const Model& relation) {
  const auto& [top, lead] = *relation.terms.begin();
  for (auto term = a.terms.begin(); term != a.terms.end();) {
    const std::size_t first = term->first.size() - top.size();
    if (term->first[first] < top[0]) {
      ++term;
      continue;
    }
    const auto [exponents, value] = *term;
    for (auto& each : a.terms) each.second *= lead;
    a.denominator *= lead;
    for (const auto& [powers, factor] : relation.terms) {
      Exponents shifted = exponents;
      for (std::size_t v = 0; v < top.size(); ++v) shifted[first + v] += powers[v] - top[v];
      a.add(shifted, -value * factor);
    }
    term = a.terms.lower_bound(exponents);
  }
  return a;
}

struct Shape {
  std::size_t variables;
  std::size_t terms;
  Exponent degree;
};

// Both accumulators, with and without chunks, on monomials of one word and of several.
constexpr auto shapes = std::to_array<Shape>({{0, 3, 0},
                                              {1, 12, 15},
                                              {1, 9, 500'000'000},
                                              {2, 30, 6},
                                              {2, 40, 100},
                                              {3, 1, 9},
                                              {3, 25, 1000},
                                              {3, 8, 600'000},
                                              {5, 40, 2},
                                              {8, 20, 100},
                                              {9, 10, 300'000},
                                              {32, 8, 1},
                                              {70, 6, 3}});
constexpr std::array widths{2U, 30U, 58U, 62U, 63U, 64U, 65U, 127U, 200U};

template <class Domain>
class Trial {
 public:
  Trial(const Domain& domain, std::size_t variables, std::uint64_t seed, std::vector<Model> relations = {})
      : random_(seed), names_(variables, "x"), ring_(domain, names_), relations_(std::move(relations)) {}

  Model draw(const Shape& shape, unsigned width) {
    Model model;
    if (detail::HasFractions<Domain>) model.denominator = 1 + random_.below(12);
    const std::uint64_t degree = random_.below(4) == 0 ? shape.degree / 50 + 1 : shape.degree;
    for (std::size_t i = 0; i < shape.terms; ++i) {
      Exponents exponents(ring_.symbols());
      for (std::size_t v = 0; v < exponents.size(); ++v) {
        exponents[v] = static_cast<Exponent>(random_.below(v < names_.size() ? degree + 1 : 4));
      }
      BigInt value = 0;
      for (int word = 0; word < 4; ++word) value = (value << 64) + random_.next();
      value = random_.below(3) == 0 ? (BigInt{1} << width) - random_.below(2) : value >> (256 - width);
      model.add(exponents, random_.below(2) == 0 ? value : -value);
    }
    return model;
  }

  Poly<Domain> build(const Model& model) {
    Exponents exponents;
    std::vector<Scalar<Domain>> values;
    for (const auto& [powers, value] : model.terms) {
      const auto place = static_cast<std::ptrdiff_t>(random_.below(values.size() + 1));
      exponents.insert(exponents.begin() + place * std::ssize(powers), powers.begin(), powers.end());
      values.insert(values.begin() + place, scalar(value));
    }
    return *from_terms(context_, ring_, exponents, values, scalar(model.denominator));
  }

  testing::AssertionResult matches(const Result<Poly<Domain>>& poly, Model model) {
    if (!poly) return testing::AssertionFailure() << poly.error().message;
    for (std::size_t k = relations_.size(); k-- > 0;) model = remainder(std::move(model), relations_[k]);
    std::erase_if(model.terms, [&](const auto& term) { return is_zero(scalar(term.second)); });
    if (poly->size() != model.terms.size()) return testing::AssertionFailure() << "the sizes differ";
    const auto scalars = ring_.scalars();
    std::size_t i = 0;
    for (const auto& [exponents, value] : model.terms) {
      bool same = scalars.mul(poly->coefficient(i), scalar(model.denominator)) ==
                  scalars.mul(scalar(value), poly->denominator());
      for (std::size_t v = 0; v < exponents.size(); ++v) same = same && poly->exponent(i, v) == exponents[v];
      if (!same) return testing::AssertionFailure() << "term " << i << " differs";
      ++i;
    }
    return testing::AssertionSuccess();
  }

  void check_arithmetic(const Shape& shape, unsigned width) {
    const Model a = draw(shape, width);
    const Model b = draw(shape, random_.below(2) == 0 ? width : 5);
    const auto x = build(a);
    const auto y = build(b);
    EXPECT_TRUE(matches(clone(context_, x), a));
    EXPECT_TRUE(matches(add(context_, x, y), sum(a, b)));
    EXPECT_TRUE(matches(subtract(context_, x, y), sum(a, b, -1)));
    EXPECT_TRUE(matches(negate(context_, x), sum({}, a, -1)));
    const auto xy = multiply(context_, x, y);
    ASSERT_TRUE(matches(xy, product(a, b)));
    EXPECT_TRUE(matches(multiply(context_, *content(context_, x), *primitive_part(context_, x)), a));
    if (y.is_zero()) return;
    const auto quotient = divide(context_, *xy, y);
    ASSERT_TRUE(matches(quotient, a));
    EXPECT_TRUE(*quotient == x);
    if (y.is_constant()) return;
    const auto inexact = divide(context_, *add(context_, *xy, *constant(context_, ring_, 1)), y);
    ASSERT_FALSE(inexact);
    EXPECT_EQ(inexact.error().code, Errc::no_result);
  }

  void check_power(Shape shape, unsigned width) {
    shape.terms = std::min<std::size_t>(shape.terms, 3);
    const Model a = draw(shape, width);
    const Model square = product(a, a);
    EXPECT_TRUE(matches(power(context_, build(a), 3), product(square, a)));
    EXPECT_TRUE(matches(power(context_, build(a), 4), product(square, square)));
  }

  void check_evaluation(const Shape& shape) {
    const Model a = draw(shape, 70);
    const auto original = build(a);
    auto stepwise = clone(context_, original);
    Model expected = a;
    std::vector<int> point;
    for (std::size_t v = 0; v < names_.size(); ++v) {
      point.push_back(static_cast<int>(random_.below(7)) - 3);
      Model image{{}, a.denominator};
      for (const auto& [exponents, value] : expected.terms) {
        Exponents rest = exponents;
        image.add(rest, value * pow(BigInt{point[v]}, std::exchange(rest[v], 0)));
      }
      expected = image;
      stepwise = substitute(context_, *stepwise, v, point[v]);
      ASSERT_TRUE(matches(stepwise, expected));
    }
    EXPECT_TRUE(matches(evaluate(context_, original, point), expected));
  }

  void check_kronecker(const Shape& shape) {
    const Exponent radix = shape.degree + 1;
    const auto digits = std::to_array<KroneckerDigit>({{1, radix}, {0, radix + 2}});
    const Model a = draw(shape, 70);
    Model expected{{}, a.denominator};
    for (const auto& [exponents, value] : a.terms) {
      Exponents combined = exponents;
      combined[1] += radix * std::exchange(combined[0], 0);
      expected.add(combined, value);
    }
    const auto image = kronecker(context_, build(a), digits);
    ASSERT_TRUE(matches(image, expected));
    EXPECT_TRUE(matches(inverse_kronecker(context_, *image, digits), a));
  }

 private:
  [[nodiscard]] Scalar<Domain> scalar(const BigInt& value) const {
    if constexpr (std::is_same_v<Domain, PrimeField>) {
      const BigInt p = ring_.domain().modulus();
      return ring_.domain().from(static_cast<std::uint64_t>((value % p + p) % p));
    } else {
      return value;
    }
  }

  Context context_;
  Random random_;
  std::vector<std::string_view> names_;
  PolyRing<Domain> ring_;
  std::vector<Model> relations_;
};

template <class Domain>
void check_against_model(const Domain& domain, const std::vector<Model>& relations = {}) {
  std::uint64_t seed = 0;
  for (Shape shape : shapes) {
    if (!relations.empty()) shape.terms = std::min<std::size_t>(shape.terms, 4);
    for (const unsigned width : widths) {
      SCOPED_TRACE("seed " + std::to_string(++seed));
      Trial trial{domain, shape.variables, seed, relations};
      trial.check_arithmetic(shape, width);
      if (relations.empty() || width == widths[0]) trial.check_power(shape, width);
      if (shape.degree > 1000 || width != widths[0]) continue;
      trial.check_evaluation(shape);
      if (shape.variables >= 2) trial.check_kronecker(shape);
    }
  }
}

void check_number_field(const std::vector<Model>& relations) {
  constexpr std::array<std::string_view, 3> names{"a", "b", "c"};
  Context context;
  NumberField field{context, {}};
  for (const Model& relation : relations) {
    const PolyRing ring{field, std::span{names}.subspan(field.generators(), 1)};
    Exponents exponents;
    std::vector<BigInt> values;
    for (const auto& [powers, value] : relation.terms) {
      exponents.insert(exponents.end(), powers.begin(), powers.end());
      values.push_back(value);
    }
    ASSERT_TRUE(adjoin(context, field, *from_terms(context, ring, exponents, values)));
  }
  check_against_model(field, relations);
}

TEST(SparsePoly, AgreesWithTheModelOverZ) { check_against_model(Integers{}); }
TEST(SparsePoly, AgreesWithTheModelOverQ) { check_against_model(Rationals{}); }

TEST(SparsePoly, AgreesWithTheModelModuloPrimes) {
  for (const std::uint64_t p : {2ULL, 7ULL, 18446744073709551557ULL}) {
    SCOPED_TRACE(p);
    check_against_model(*PrimeField::create(p));
  }
}

TEST(SparsePoly, AgreesWithTheModelOverAQuadraticField) { check_number_field({{{{{2}, 1}, {{0}, -2}}}}); }

TEST(SparsePoly, AgreesWithTheModelWhenTheMinimalPolynomialIsNotMonic) {
  check_number_field({{{{{3}, -6}, {{2}, 5}, {{0}, 5}}}});
}

TEST(SparsePoly, AgreesWithTheModelOverATower) {
  check_number_field({{{{{2}, 3}, {{0}, -2}}}, {{{{2, 0}, 2}, {{1, 1}, 1}, {{0, 1}, 1}, {{0, 0}, 7}}}});
}

TEST(SparsePoly, AgreesWithTheModelWhenAProductHasManyChunks) {
  std::uint64_t seed = 0;
  for (const Shape shape : {Shape{4, 200, 12}, Shape{4, 150, 60}, Shape{14, 150, 9}}) {
    SCOPED_TRACE("seed " + std::to_string(++seed));
    Trial{Integers{}, shape.variables, seed}.check_arithmetic(shape, 40);
  }
}

TEST(SparsePoly, CollectsRepeatedAndZeroTerms) {
  Context context;
  const PolyRing ring{Integers{}, {"x"}};
  const auto a = from_terms(context, ring, Exponents{1, 2, 1, 0, 2, 3}, std::array{4, 5, 3, 0, -5, 0});
  EXPECT_TRUE(*a == *from_terms(context, ring, Exponents{1}, std::array{7}));
  EXPECT_EQ(failure(from_terms(context, ring, Exponents{1, 2}, std::array{7})), Errc::bad_input);
  EXPECT_EQ(failure(from_terms(context, ring, Exponents{1}, std::array{7}, 0)), Errc::bad_input);
  EXPECT_EQ(failure(from_terms(context, ring, Exponents{1}, std::array{7}, 2)), Errc::no_result);
}

TEST(SparsePoly, ContentCarriesTheSignAndTheDenominator) {
  Context context;
  const PolyRing ring{Rationals{}, {"x"}};
  const auto a = *from_terms(context, ring, Exponents{1, 0}, std::array{-12, 18}, 5);
  EXPECT_TRUE(*content(context, a) == *from_terms(context, ring, Exponents{0}, std::array{-6}, 5));
  EXPECT_TRUE(*primitive_part(context, a) == *from_terms(context, ring, Exponents{1, 0}, std::array{2, -3}));
}

TEST(SparsePoly, RefusesAnExponentPastTheLimit) {
  Context context;
  const PolyRing ring{Integers{}, {"x", "y"}};
  const auto top = *variable(context, ring, 1, max_exponent);
  EXPECT_EQ(failure(variable(context, ring, 1, max_exponent + 1)), Errc::limit);
  EXPECT_EQ(failure(multiply(context, top, *variable(context, ring, 1))), Errc::limit);
  EXPECT_EQ(failure(power(context, top, 2)), Errc::limit);
  EXPECT_EQ(multiply(context, top, *variable(context, ring, 0))->degree(1), max_exponent);
}

TEST(SparsePoly, RefusesOperandsOfDifferentRings) {
  Context context;
  const PolyRing first{Integers{}, {"x"}};
  const PolyRing second{Integers{}, {"y"}};
  const auto x = *variable(context, first, 0);
  const auto y = *variable(context, second, 0);
  EXPECT_EQ(failure(add(context, x, y)), Errc::ring_mismatch);
  EXPECT_EQ(failure(multiply(context, x, y)), Errc::ring_mismatch);
  EXPECT_EQ(failure(divide(context, x, y)), Errc::ring_mismatch);
}

TEST(SparsePoly, ReportsTheOverflowOfAFixedWidthInteger) {
  Context context;
  const PolyRing ring{Integers<FixedInt<192>>{}, {"x"}};
  const auto a = *from_terms(context, ring, Exponents{1, 0}, std::array{INT64_MAX, INT64_MIN});
  const auto square = *multiply(context, a, a);
  EXPECT_EQ(square.coefficient(2), FixedInt<192>{1} << 126);
  EXPECT_EQ(failure(multiply(context, square, square)), Errc::overflow);
  const auto widest = *constant(context, ring, FixedInt<192>{1} << 191);
  EXPECT_EQ(failure(add(context, widest, widest)), Errc::overflow);
}

TEST(SparsePoly, ReportsAZeroDivisorOfAReducibleMinimalPolynomial) {
  Context context;
  NumberField field{context, {}};
  const PolyRing generator{field, {"z"}};
  ASSERT_TRUE(adjoin(context, field, *(variable(context, generator, 0, 2) - 1)));
  const PolyRing ring{field, {"x"}};
  EXPECT_EQ(failure(variable(context, ring, 0) / (variable(context, ring, 1) - 1)), Errc::zero_divisor);
}

TEST(SparsePoly, EveryNonzeroElementOfAFiniteFieldHasAnInverse) {
  Context context;
  Extension field{context, *PrimeField::create(2)};
  const PolyRing generator{field, {"z"}};
  ASSERT_TRUE(
      adjoin(context, field, *from_terms(context, generator, Exponents{3, 1, 0}, std::array{1, 1, 1})));
  const PolyRing ring{field, {"x"}};
  for (int bits = 1; bits < 8; ++bits) {
    const auto a =
        from_terms(context, ring, Exponents{0, 2, 0, 1, 0, 0}, std::array{bits / 4, bits / 2, bits});
    EXPECT_TRUE(*(1 / a) == *power(context, *a, 6)) << "element " << bits;
  }
}

TEST(SparsePoly, RunsOutOfMemoryAsAValueAndLeaksNothing) {
  const PolyRing ring{Rationals{}, {"x", "y"}};
  for (std::size_t limit = 0;; limit += 16) {
    Context context;
    context.memory().set_limit(limit);
    std::optional<Errc> outcome;
    {
      const auto x = variable(context, ring, 0);
      const auto y = variable(context, ring, 1);
      outcome = failure((x * x - y * y) / (3 * x + 3 * y));
    }
    ASSERT_EQ(context.memory().in_use(), 0U) << "limit " << limit;
    if (!outcome) break;
    ASSERT_EQ(outcome, Errc::out_of_memory) << "limit " << limit;
  }
}

TEST(Operators, MixPolynomialsResultsAndIntegers) {
  Context context;
  const PolyRing ring{Rationals{}, {"x"}};
  const auto x = *variable(context, ring, 0);
  const auto expected = *from_terms(context, ring, Exponents{2, 1, 0}, std::array{-2, 5, 3}, 4);
  EXPECT_TRUE(*((3 - x) * (1U + x * 2LL) / 4) == expected);
  EXPECT_TRUE(*-(-x) == x);
  EXPECT_TRUE(*(parse(context, ring, "3 - x") * parse(context, ring, "x/2 + 1/4")) == expected);
}

TEST(Operators, PassOnTheLeftmostError) {
  Context context;
  const PolyRing ring{Integers{}, {"x"}};
  const auto x = *variable(context, ring, 0);
  EXPECT_EQ(failure(-(x / 0) + x / 2), Errc::bad_input);
  EXPECT_EQ(failure(1 + x * (x / 2) - x / 0), Errc::no_result);
}

TEST(Evaluate, RefusesABadPointAndAHugeValue) {
  Context context;
  const PolyRing ring{Integers{}, {"x", "y"}};
  const auto a = *variable(context, ring, 0, max_exponent);
  EXPECT_EQ(failure(substitute(context, a, 2, 1)), Errc::bad_input);
  EXPECT_EQ(failure(evaluate(context, a, std::array{1})), Errc::bad_input);
  EXPECT_EQ(failure(substitute(context, a, 0, 2)), Errc::limit);
  EXPECT_EQ(substitute(context, a, 0, -1)->coefficient(0), -1);
}

TEST(Kronecker, RefusesBadDigitsAndExponentsOutOfRange) {
  using Digits = std::vector<KroneckerDigit>;
  Context context;
  const PolyRing ring{Integers{}, {"x", "y"}};
  const auto a = *variable(context, ring, 1, 6);
  for (const Digits& digits :
       {Digits{}, Digits{{2, 9}}, Digits{{0, 0}}, Digits{{1, 9}, {1, 9}}, Digits{{0, 9}, {1, 6}}}) {
    EXPECT_EQ(failure(kronecker(context, a, digits)), Errc::bad_input);
  }
  EXPECT_EQ(failure(kronecker(context, a, Digits{{0, 1U << 30}, {1, 7}})), Errc::limit);
  EXPECT_EQ(failure(inverse_kronecker(context, a, Digits{{1, 2}, {0, 3}})), Errc::bad_input);
  EXPECT_EQ(failure(inverse_kronecker(context, a, Digits{{0, 9}, {1, 9}})), Errc::bad_input);
}

TEST(HighPowersOfGenerators, AreReducedBySquaring) {
  Context context;
  NumberField field{context, {}};
  ASSERT_TRUE(adjoin(context, field, "i^2 + 1"));
  ASSERT_TRUE(adjoin(context, field, "u^2 - i"));  // An eighth root of unity.
  ASSERT_TRUE(adjoin(context, field, "2*h^2 - 1"));
  const PolyRing ring{field, {"x"}};
  const Exponents exponents{1, 0, 2'000'000'001, max_exponent, 0, 201, 0, 0, 0, 3,
                            8, 0};  // Of x, h, u and i.
  EXPECT_TRUE(*from_terms(context, ring, exponents, std::array{5, 1, 2}) ==
              *parse(context, ring, "-5*x*u*i + h/2^100 + h"));

  Extension nilpotent{context, *PrimeField::create(3)};
  ASSERT_TRUE(adjoin(context, nilpotent, "z"));
  const PolyRing trivial{nilpotent, {"x"}};
  EXPECT_TRUE(variable(context, trivial, 1, max_exponent)->is_zero());
}

template <class Domain>
void check_powers_against_products(const Domain& domain, std::string_view text) {
  Context context;
  const PolyRing ring{domain, {"x", "y"}};
  const auto a = *parse(context, ring, text);
  auto product = *constant(context, ring, 1);
  for (std::uint64_t n = 0; n < 60; ++n, product = *multiply(context, product, a))
    ASSERT_TRUE(*power(context, a, n) == product) << text << " to " << n;
}

TEST(Powers, AreRepeatedProducts) {
  check_powers_against_products(Integers{}, "-6*x^3*y + 10^30*x*y^2");
  check_powers_against_products(Rationals{}, "2*x/3 - 5/7");
  for (const std::uint64_t p : {2U, 3U, 53U, 1'000'003U}) {
    check_powers_against_products(*PrimeField::create(p), "5*x - 7*y^2");
    check_powers_against_products(*PrimeField::create(p), "x^2 + 5*x*y + 7");
  }
}

TEST(Powers, OfADensePolynomialHaveMultinomialCoefficients) {
  Context context;
  const PolyRing ring{Integers{}, {"x", "y"}};
  const auto high = *parse(context, ring, "(x + y + 1)^70");
  ASSERT_EQ(high.size(), 71U * 72 / 2);
  std::vector<BigInt> factorial{1};
  for (unsigned k = 1; k <= 70; ++k) factorial.push_back(factorial.back() * k);
  for (std::size_t i = 0; i < high.size(); ++i) {
    const Exponent x = high.exponent(i, 0);
    const Exponent y = high.exponent(i, 1);
    ASSERT_EQ(high.coefficient(i) * factorial[x] * factorial[y] * factorial[70 - x - y], factorial[70]);
  }
}

TEST(Powers, ModuloPMayBeHugeIfTheyAreShort) {
  Context context;
  const PolyRing ring{*PrimeField::create(2), {"x", "y"}};
  EXPECT_TRUE(*parse(context, ring, "(x + y + 1)^1073741824") ==
              *parse(context, ring, "x^1073741824 + y^1073741824 + 1"));
  EXPECT_EQ(parse(context, ring, "(x + y + 1)^1073741823").error().code, Errc::limit);
}

TEST(ExpansionLimit, StopsAProductOrAQuotientThatReachesIt) {
  Context context;
  const PolyRing ring{Integers{}, {"x", "y"}};
  const auto a = *parse(context, ring, "(x + 1)^31");
  const auto b = *parse(context, ring, "(y + 1)^31");
  const auto binomial = *parse(context, ring, "x^2000 - 1");
  const auto linear = *parse(context, ring, "x - 1");
  context.limits.expansion_bytes = 16 * 1000;  // A term takes 16 bytes.
  EXPECT_EQ(failure(multiply(context, a, b)), Errc::limit);
  EXPECT_EQ(failure(divide(context, binomial, linear)), Errc::limit);
  context.limits.expansion_bytes = 16 * 2000;
  EXPECT_EQ(multiply(context, a, b)->size(), 32U * 32U);
  EXPECT_EQ(failure(multiply(context, *parse(context, ring, "2^1000*(x + 1)^31"), b)), Errc::limit);
  EXPECT_EQ(divide(context, binomial, linear)->size(), 2000U);
}

}  // namespace
}  // namespace modlift
