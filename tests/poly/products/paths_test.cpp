// Every path of a product and of an exact division, against the plain sweep.
#include <gtest/gtest.h>

#include <array>
#include <cstdint>
#include <map>
#include <modlift/compiled/poly.hpp>
#include <string>
#include <string_view>
#include <support/effort.hpp>
#include <support/every_failure.hpp>
#include <support/failure.hpp>
#include <support/kernel_suite.hpp>
#include <vector>

namespace modlift::detail {
namespace {

using Z = Integers<>;

constexpr std::array<std::string_view, 12> path_names{"a", "b", "c", "d", "e", "f",
                                                      "g", "h", "j", "k", "l", "m"};

/// Widths on each side of every border between the paths.
constexpr std::array<unsigned, 22> border_bits{1,  2,  23,  31,  48,  56,  61,  62,  63,  64,  65,
                                               91, 96, 124, 128, 129, 187, 192, 193, 392, 400, 900};

struct Outline {
  std::size_t variables;
  std::size_t terms;
  Exponent degree;
  unsigned bits;
  Exponent lowest = 0;
};

/// As wide as it may be, and often all ones and of one sign, so that sums come up to their bounds.
BigInt extreme_integer(Random& random, unsigned bits, std::uint64_t style) {
  BigInt value = (BigInt{1} << bits) - 1;
  if (style % 2 == 1) value >>= random.below(4) == 0 ? random.below(bits) : 0;
  if (style % 2 == 1) value -= BigInt{random.next()} % value;
  return (style % 2 == 1 ? random.below(2) : style / 2 % 2) == 0 ? value : -value;
}

template <class Domain>
Poly<Domain> outlined_poly(Context& context, Random& random, const PolyRing<Domain>& ring,
                           const Outline& outline) {
  const std::uint64_t style = random.next();
  std::map<std::vector<Exponent>, Scalar<Domain>> terms;
  for (std::size_t i = 0; i < outline.terms; ++i) {
    std::vector<Exponent> exponents(ring.symbols());
    // In a ring of many variables, those that occur lie in different words.
    for (std::size_t v = 0; v < outline.variables; ++v)
      exponents[v * ring.variables().size() / outline.variables] =
          outline.lowest + static_cast<Exponent>(random.below(outline.degree + 1));
    for (std::size_t v = ring.variables().size(); v < ring.symbols(); ++v)
      exponents[v] = static_cast<Exponent>(random.below(2));
    if constexpr (IsIntegers<ScalarsOf<Domain>>) {
      terms[exponents] = extreme_integer(random, outline.bits, style);
    } else {
      const std::uint64_t p = ring.scalars().modulus();
      const std::uint64_t word = style % 2 == 1 ? random.below(p) : style % 4 == 0 ? p - 1 : p / 2;
      terms[exponents] = Residue<>::from_raw(std::max<std::uint64_t>(word, 1));
    }
  }
  std::vector<Exponent> exponents;
  std::vector<Scalar<Domain>> coefficients;
  for (const auto& [monomial, coefficient] : terms) {
    exponents.insert(exponents.end(), monomial.begin(), monomial.end());
    coefficients.push_back(coefficient);
  }
  return *from_terms(context, ring, exponents, coefficients);
}

/// One product or division, with the plain sweep's outcome, which each path must have too.
template <class S>
class PathCheck {
 public:
  PathCheck(Context& context, const S& ring, const Terms<S>& a, const Terms<S>& b, bool divides,
            std::span<const Terms<S>> relations)
      : context_(context), ring_(ring), layout_(context), expected_(context, a.layout) {
    outcome_ = layout_.lay_out(a, b, divides, relations);
    if (!outcome_) return;
    expected_ = {context, job().first->layout};
    outcome_ = plain_sweep(context, ring, job(), expected_);
    check_sweeps();
    if (relations.empty()) check_rows(a, b, divides);
    divides ? check_search() : check_transforms();
  }

  [[nodiscard]] Status outcome() const { return outcome_; }
  [[nodiscard]] const Terms<S>& expected() const { return expected_; }

 private:
  [[nodiscard]] const SweepJob<S>& job() const { return layout_.job; }

  void check(const std::string& path, FunctionRef<Status(Terms<S>&)> run) {
    Terms<S> result{context_, expected_.layout};
    const Status status = run(result);
    if (!status && status.error().message == sums_too_narrow.message) return;
    ASSERT_EQ(failure(status), failure(outcome_)) << path;
    EXPECT_TRUE(!status || same_terms(result, expected_)) << path;
  }

  void check_rows(const Terms<S>& a, const Terms<S>& b, bool divides) {
    if (b.size() > 100) return;  // It looks at every row for every term.
    check("scan of the rows", [&](Terms<S>& result) -> Status {
      result = MODLIFT_TRY(scan_rows(context_, ring_, a, b, divides));
      return {};
    });
  }

  void check_sweeps() {
    const SweepShape& shape = job().shape;
    const std::uint64_t box = box_size(shape.degrees);
    const std::uint64_t block = box_size(shape.degrees.last(shape.relations.size()));
    for (const std::uint64_t window : {std::uint64_t{0}, block, 7 * block, 1000 * block}) {
      if (window != 0 && box > 3000 * window) continue;
      check("sweep in windows of " + std::to_string(window), [&](Terms<S>& result) {
        return word_sweep(context_, ring_, job(), {static_cast<std::size_t>(window), false}, result);
      });
    }
    for (const Side rows : {Side::left, Side::right}) {
      const std::size_t count = rows == Side::right ? shape.second.size
                                : shape.is_division ? 0
                                                    : shape.first.size;
      if (count > most_merged_rows || expected_.layout.words > most_merged_words || !shape.relations.empty())
        continue;
      check("merge", [&](Terms<S>& result) {
        return word_sweep(context_, ring_, job(), {0, false, 0, rows}, result);
      });
    }
    if constexpr (IsIntegers<S>) {
      const auto with = [&]<class Arithmetic>(const char* name) {
        check(name, [&](Terms<S>& result) {
          return sweep_with<Arithmetic>(context_, job(), SweepPlan{}, result, digit_heap<BigInt>(),
                                        std::uint64_t{UINT64_MAX});
        });
      };
      with.template operator()<FixedArithmetic<1, true>>("words into one");
      with.template operator()<FixedArithmetic<2, true>>("words into two");
      with.template operator()<FixedArithmetic<3, true>>("words into three");
      with.template operator()<FixedArithmetic<3>>("three words");
      with.template operator()<FixedArithmetic<4>>("four words");
      with.template operator()<FixedArithmetic<6>>("six words");
      with.template operator()<WideArithmetic>("any width");
    }
  }

  void check_transforms() {
    const Terms<S>& a = *job().first;
    const Terms<S>& b = *job().second;
    const auto extents = *ProductExtents::of(context_, a.monomials(), b.monomials());
    if (box_size(extents.extents()) >> 62 != 0) return;

    const TransformPlanner planner = transform_planner(context_, ring_, job(), extents);
    const auto limbs =
        static_cast<std::size_t>(std::max(a.coefficients.bits(), b.coefficients.bits()) / 64 + 1);
    for (const std::size_t digit_limbs : {std::size_t{1}, std::min<std::size_t>(limbs, 5), limbs}) {
      const TransformPlan digits = planner.with_digits(digit_limbs);
      for (std::size_t first = 0; first <= a.layout.variables && digits.primes <= ResidueSystem::most_primes;
           first += first / 3 + 1) {
        const auto plan = planner.with_inner(digits, first);
        if (!plan || plan->cells > 3000 || plan->cost > 4e6) continue;
        check("transform " + std::to_string(first) + " " + std::to_string(digit_limbs),
              [&](Terms<S>& result) -> Status {
                TransformProduct product{context_, *plan, a.monomials(), b.monomials(), extents};
                MODLIFT_TRY(product.lay_out());
                return transform_terms(context_, ring_, job(), product, result);
              });
      }
      if (limbs == 1) break;
    }
  }

  /// The dearer the sweep's products seem, the further the search halves its work.
  void check_search() {
    for (const double product_cost : {0.0, 3e3}) {
      check("search", [&](Terms<S>& result) -> Status {
        QuotientSearch<S> search{context_, ring_, job(), product_cost};
        MODLIFT_TRY(search.prepare());
        return search.divide(result);
      });
    }
  }

  Context& context_;
  const S& ring_;
  JobLayout<S> layout_;
  Terms<S> expected_;
  Status outcome_;
};

class ProductPaths : public test::KernelSuite {
 protected:
  ProductPaths() { context.kernel = GetParam(); }

  /// Multiplies, divides again, and divides with one term of the product spoilt.
  template <class Domain>
  void check(const Poly<Domain>& a, const Poly<Domain>& b) {
    using S = ScalarsOf<Domain>;
    const S ring = a.ring().scalars();
    const auto relations = relations_of(a.ring().domain());
    // The public calls choose for themselves, and in one variable they have a path of their own.
    const auto product = *multiply(context, a, b);
    EXPECT_TRUE(same_terms(PathCheck<S>(context, ring, terms_of(a), terms_of(b), false, relations).expected(),
                           terms_of(product)));
    EXPECT_TRUE(*divide(context, product, b) == a);
    if constexpr (IsExtension<Domain>) {
      if (leads_with_generator(b)) return;
    }
    EXPECT_TRUE(
        same_terms(PathCheck<S>(context, ring, terms_of(product), terms_of(b), true, relations).expected(),
                   terms_of(a)));

    const std::size_t spoilt = static_cast<std::size_t>(random.below(product.size()));
    const auto term =
        *make_poly(context, a.ring(), *slice_of(context, terms_of(product), spoilt, spoilt + 1));
    const auto other = *subtract(context, product, term);
    if (other.is_zero() ||
        without_monomial(context, *clone(context, terms_of(b)), a.ring().variables().size())
                ->monomial(0)[0] == 0)
      return;
    EXPECT_EQ(failure(PathCheck<S>(context, ring, terms_of(other), terms_of(b), true, relations).outcome()),
              Errc::no_result);
    EXPECT_EQ(failure(divide(context, other, b)), Errc::no_result);
  }

  template <class Domain>
  void check_shapes(const Domain& domain, std::uint64_t rounds) {
    for (std::size_t seed = 0; seed < test::rounds(rounds); ++seed) {
      SCOPED_TRACE(seed);
      random = Random{seed + 1000 * static_cast<std::uint64_t>(GetParam())};
      const std::size_t variables = 1 + seed % 3;
      const PolyRing<Domain> ring{domain, std::span{path_names}.first(seed % 5 == 4 ? 12 : variables)};
      const auto draw_poly = [&](unsigned bits) {
        const auto degree = static_cast<Exponent>(seed % 7 == 6 ? 5000 : std::array{30, 5, 2}[variables - 1]);
        const auto terms = static_cast<std::size_t>(1 + random.below(seed % 4 == 3   ? 4
                                                                     : seed % 7 == 6 ? 90
                                                                                     : 40));
        return outlined_poly(context, random, ring, {variables, terms, degree, bits, seed % 5 < 3 ? 0U : 9U});
      };
      const unsigned bits = border_bits[seed % border_bits.size()];
      const auto a = draw_poly(bits);
      const auto b = draw_poly(random.below(2) == 0
                                   ? bits
                                   : border_bits[static_cast<std::size_t>(random.below(border_bits.size()))]);
      check(a, b);
      if (seed % 8 == 0) check(a, a);
      if (HasFailure()) return;
    }
  }

  template <class Base>
  Extension<Base> tower(const Base& base) {
    Extension field{context, base};
    for (const auto& [name, text] : {std::pair{"r", "r^3 - 2"}, {"s", "s^2 - r*s - 5"}}) {
      const std::array<std::string_view, 1> generator{name};
      const PolyRing<Extension<Base>> ring{field, generator};
      EXPECT_TRUE(adjoin(context, field, *parse(context, ring, text)));
    }
    return field;
  }
};

TEST_P(ProductPaths, AgreeOverZAtTheBorderOfEachWidth) { check_shapes(Z{}, 132); }

TEST_P(ProductPaths, AgreeModuloAWord) {
  for (const std::uint64_t p : {std::uint64_t{2}, std::uint64_t{3}, std::uint64_t{32003},
                                tabled_prime(3).prime, (std::uint64_t{1} << 61) - 1, UINT64_MAX - 58}) {
    SCOPED_TRACE(p);
    check_shapes(field_of(p), 20);
  }
}

TEST_P(ProductPaths, AgreeOverTowers) {
  check_shapes(tower(Rationals{}), 10);
  check_shapes(tower(field_of(7)), 15);
}

INSTANTIATE_TEST_SUITE_P(Each, ProductPaths, test::each_kernel(), test::kernel_name);

TEST(Line, GivesWayWhereItsPrimesCannotProveAQuotient) {
  Context context;
  const PolyRing ring{Z{}, {"x"}};
  const auto poly = [&](const char* text) { return *parse(context, ring, text); };
  const auto thinned = *power(context, poly("1 - x^2"), 44);
  EXPECT_TRUE(*divide(context, thinned, *power(context, poly("1 - x"), 44)) ==
              *power(context, poly("1 + x"), 44));
  // The first transform prime divides this divisor's last coefficient.
  const auto divisor =
      *(poly("x^9 + x^8 + x^7 + x^5 + x^3 + x") + *constant(context, ring, tabled_prime(0).prime));
  EXPECT_TRUE(*divide(context, *(divisor * thinned * poly("1 + x")), divisor) == *(thinned * poly("1 + x")));
  const PolyRing rationals{Rationals{}, {"x"}};
  EXPECT_TRUE(*(parse(context, rationals, "(x + 1)^9*(x - 2)^5/7") /
                parse(context, rationals, "6*(x - 2)^5/5")) == *parse(context, rationals, "5*(x + 1)^9/42"));
}

/// Long enough for the transform and the search to be chosen.
TEST(FastPaths, SurviveEachFailedAllocationAndEachCancellation) {
  Context outside;
  Random random{1};
  const PolyRing ring{Z{}, {"x", "y"}};
  for (const Outline& outline :
       {Outline{2, 400, 14, 70}, {1, 200, 60, 900}, {1, 200, 60, 100}, {2, 12, 900, 300}}) {
    const auto a = outlined_poly(outside, random, ring, outline);
    const auto b = outlined_poly(outside, random, ring, outline);
    const auto product = *(a * b);
    const auto trial = [&](Context& context) -> Status {
      context.memory().set_holds_digits(true);
      const auto sum = MODLIFT_TRY(add(context, MODLIFT_TRY(multiply(context, a, b)), product));
      return test::right_if(MODLIFT_TRY(divide(context, sum, b)) == *(a * 2));
    };
    test::fail_each_allocation(trial, 3);
    test::cancel_at_each_check(trial, 101);
  }
}

TEST(FastPaths, GiveWayWhereMemoryIsShort) {
  if (resolve(Kernel::automatic) == Kernel::scalar)
    GTEST_SKIP() << "with no vector unit, operands of this size take the sweep anyway";
  Context context;
  Random random{2};
  const PolyRing ring{Z{}, {"x", "y"}};
  const auto a = outlined_poly(context, random, ring, {2, 3000, 40, 50});
  const auto b = outlined_poly(context, random, ring, {2, 3000, 40, 50});
  Context roomy;
  const auto product = *multiply(roomy, a, b);
  EXPECT_TRUE(*divide(roomy, product, b) == a);
  Context tight;
  tight.memory().set_limit(roomy.memory().peak() * 2 / 3);
  EXPECT_TRUE(*multiply(tight, a, b) == product);
  tight.memory().set_limit(roomy.memory().peak() / 4);
  EXPECT_TRUE(*divide(tight, product, b) == a);
}

TEST(FastPaths, TakeLittleBeyondASparseResultUnderACap) {
  Context context;
  Random random{3};
  const PolyRing<Z> ring{Z{}, std::span{path_names}.first(5)};
  const auto a = outlined_poly(context, random, ring, {5, 100, 20, 20});
  const auto b = outlined_poly(context, random, ring, {5, 100, 20, 20});
  const auto product = *(a * b);
  // Each of two arrays grows by half, and one of them is held twice while it moves.
  Context tight;
  tight.memory().set_limit(4 * sizeof(std::uint64_t) * product.size());
  EXPECT_TRUE(*multiply(tight, a, b) == product);
}

/// Modulo 15, (x + 3)(x + 5) has no constant term, and so looks like a multiple of x + 5 by one term.
TEST(Division, AllowsForZeroDivisorsAtTheLowEnd) {
  Context context;
  const PolyRing ring{*Montgomery<>::create(15), {"x"}};
  const auto x = *variable(context, ring, 0);
  EXPECT_TRUE(*((x + 3) * (x + 5) / (x + 5)) == *(x + 3));
}

TEST(Division, TurnsDownAWrongDivisorBeforeItsQuotientGrows) {
  Context context;
  context.limits.integer_bits = 2000;  // The false quotients would pass it a hundred times over.
  const PolyRing integers{Z{}, {"x"}};
  const PolyRing rationals{Rationals{}, {"x"}};
  NumberField field{context, Rationals{}};
  ASSERT_TRUE(adjoin(context, field, *parse(context, PolyRing{field, {"r"}}, "r^2 - 2")));
  const PolyRing algebraic{field, {"x"}};
  const auto fails_in = [&](const auto& ring, const char* divisor) {
    return fails(divide(context, *parse(context, ring, "x^20000 + 1"), *parse(context, ring, divisor)),
                 Errc::no_result);
  };
  EXPECT_TRUE(fails_in(integers, "x + 1000"));
  EXPECT_TRUE(fails_in(rationals, "1001*x + 1000"));
  EXPECT_TRUE(fails_in(algebraic, "1001*x + r"));
}

}  // namespace
}  // namespace modlift::detail
