// Runs from text to text in which each allocation fails in turn, in the context and in the global heap, and
// which are cancelled at each check in turn.
#include <gtest/gtest.h>

#include <array>
#include <cstdlib>
#include <modlift/compiled/factor.hpp>
#include <modlift/compiled/fractions.hpp>
#include <modlift/compiled/lift.hpp>
#include <modlift/compiled/newton.hpp>
#include <modlift/compiled/resultant.hpp>
#include <new>
#include <string_view>
#include <support/every_failure.hpp>

namespace modlift::test {
namespace {

/// The global heap, which holds the limbs of wide integers.
struct Heap : Ration {
  std::size_t blocks = 0;

  void* take(std::size_t bytes) {
    if (!grants()) return nullptr;
    ++blocks;
    return std::malloc(bytes + 1);
  }

  void give_back(void* block) {
    if (block != nullptr) --blocks;
    std::free(block);
  }
} heap;

}  // namespace
}  // namespace modlift::test

// These stay out of line, where the compiler cannot mispair them.
[[gnu::noinline]] void* operator new(std::size_t bytes) {
  if (void* block = modlift::test::heap.take(bytes)) return block;
  throw std::bad_alloc{};
}
[[gnu::noinline]] void* operator new(std::size_t bytes, const std::nothrow_t& /*tag*/) noexcept {
  return modlift::test::heap.take(bytes);
}
[[gnu::noinline]] void operator delete(void* block) noexcept { modlift::test::heap.give_back(block); }
[[gnu::noinline]] void operator delete(void* block, std::size_t /*bytes*/) noexcept {
  modlift::test::heap.give_back(block);
}

namespace modlift::test {
namespace {

using detail::compiled::Algorithm;

/// For work modulo a prime, which leaves the global heap alone.
void fail_in_the_context(Trial trial) {
  fail_each_allocation(trial);
  cancel_at_each_check(trial);
}

void fail_everywhere(Trial trial) {
  const auto leaves_no_limbs = [&](Context& context) {
    const std::size_t blocks = heap.blocks;
    const Status status = trial(context);
    EXPECT_EQ(heap.blocks, blocks);
    return status;
  };
  fail_in_the_context(leaves_no_limbs);
  Context context;
  refuse_in_turn(context, heap, Errc::out_of_memory, leaves_no_limbs);
}

/// `common` is in normal form, and the cofactors are coprime.
struct Planted {
  std::string_view common;
  std::array<std::string_view, 2> cofactors;
};

template <class Domain>
Status finds_planted(Context& context, const Domain& domain, const Planted& planted, Algorithm algorithm) {
  const PolyRing ring{domain, {"x", "y"}};
  const auto common = MODLIFT_TRY(parse(context, ring, planted.common));
  const auto u = MODLIFT_TRY(parse(context, ring, planted.cofactors[0]));
  const auto v = MODLIFT_TRY(parse(context, ring, planted.cofactors[1]));
  const auto a = MODLIFT_TRY(multiply(context, common, u));
  const auto b = MODLIFT_TRY(multiply(context, common, v));
  const auto found = MODLIFT_TRY(gcd_with_cofactors(context, a, b, detail::compiled::Method{algorithm}));
  MODLIFT_TRY(right_if(found.gcd == common && found.a_cofactor == u && found.b_cofactor == v));
  const auto text = MODLIFT_TRY(to_string(context, found.gcd));
  return right_if(MODLIFT_TRY(parse(context, ring, text.c_str())) == common);
}

template <class Base>
Status finds_planted_over(Context& context, const Base& base, std::string_view minpoly,
                          const Planted& planted, Algorithm algorithm) {
  Extension field{context, base};
  MODLIFT_TRY(adjoin(context, field, minpoly));
  return finds_planted(context, field, planted, algorithm);
}

constexpr std::array general_methods{Algorithm::automatic, Algorithm::sparse, Algorithm::dense,
                                     Algorithm::prs};

TEST(Failure, IsCleanOverZWithEveryMethod) {
  const Planted planted{"6*x^2*y + 6*3^90*y^2 - 6*5^60*x", {"x*y + 7^50*x + 2", "x*(y^2 - 11^40*x + 3)"}};
  for (const Algorithm algorithm : {Algorithm::automatic, Algorithm::sparse, Algorithm::dense,
                                    Algorithm::heuristic, Algorithm::ez, Algorithm::prs}) {
    fail_everywhere([&](Context& context) { return finds_planted(context, Integers{}, planted, algorithm); });
  }
}

TEST(Failure, IsCleanOverQ) {
  const Planted planted{"3^90*x*y + 2*y - 5", {"x/7^50 + y^2/3", "x^2 - y/11^40 + 1/2"}};
  fail_everywhere(
      [&](Context& context) { return finds_planted(context, Rationals{}, planted, Algorithm::automatic); });
}

TEST(Failure, IsCleanOverANumberField) {
  const Planted planted{"5*x^2 + 3^90*z*y + z^2", {"z*x/7^50 + y + 1", "(z + 1)*x*y - 11^40"}};
  fail_everywhere([&](Context& context) {
    return finds_planted_over(context, Rationals{}, "2*z^3 + z + 1", planted, Algorithm::automatic);
  });
}

TEST(Failure, IsCleanModuloAPrime) {
  const Planted planted{"x^2*y + y^2 + x + 1", {"x*y + x + 1", "y^2 + x"}};
  for (const std::uint64_t prime : {2U, 1'000'003U}) {
    for (const Algorithm algorithm : general_methods) {
      fail_in_the_context([&](Context& context) {
        return finds_planted(context, *PrimeField::create(prime), planted, algorithm);
      });
    }
  }
}

TEST(Failure, IsCleanOnPackedBitsOnPackedCoefficientsAndWhereAPointIsMended) {
  fail_in_the_context([&](Context& context) {
    const Planted planted{"x^70 + x + 1", {"x^200 + x^3 + 1", "(x^200 + x^3 + 1)*(x^5 + x) + 1"}};
    return finds_planted(context, *PrimeField::create(2), planted, Algorithm::automatic);
  });
  fail_in_the_context([&](Context& context) {
    const Planted planted{"x^40 + z*y + 1", {"x^9 + z*y", "y^2 + z"}};
    return finds_planted_over(context, *PrimeField::create(3), "z^2 + 1", planted, Algorithm::automatic);
  });
  fail_in_the_context([&](Context& context) {
    const Planted planted{"x^3 + x*y^2 + 1",
                          {"x + y", "x + y^9 + y - 1"}};  // A quarter of the points are unlucky.
    return finds_planted(context, *PrimeField::create(37), planted, Algorithm::dense);
  });
}

TEST(Failure, IsCleanBesideAHugeDegree) {
  fail_in_the_context([&](Context& context) {
    const Planted planted{"x*y + 3", {"x^100000000 + y + 1", "x + 2"}};
    return finds_planted(context, Integers{}, planted, Algorithm::automatic);
  });
}

using Pair = std::array<Poly<Integers<>>, 2>;

Result<Pair> parse_pair(Context& context, const PolyRing<Integers<>>& ring, std::string_view a,
                        std::string_view b) {
  auto first = MODLIFT_TRY(parse(context, ring, a));
  auto second = MODLIFT_TRY(parse(context, ring, b));
  return Pair{std::move(first), std::move(second)};
}

Status matches(const Result<Buffer<Poly<Integers<>>>>& found, const Pair& expected) {
  if (!found) return found.error();
  return right_if(std::equal(found->begin(), found->end(), expected.begin(), expected.end()));
}

/// `run` is given two irreducible polynomials, whose images modulo 5 at y = 1 are x + 1 and x + 2.
template <class Run>
void fail_on_factors(Run run) {
  const PolyRing ring{Integers{}, {"x", "y"}};
  fail_everywhere([&](Context& context) -> Status {
    const auto u = MODLIFT_TRY(parse(context, ring, "x + 5*3^90*y^2 + y"));
    const auto v = MODLIFT_TRY(parse(context, ring, "x*y + 5*7^50*y^3 + 2"));
    return right_if(MODLIFT_TRY(run(context, u, v)));
  });
}

TEST(Failure, IsCleanInALiftByEitherMethod) {
  const std::array<BigInt, 2> point{0, 1};
  for (const LiftMethod method : {LiftMethod::dense, LiftMethod::sparse}) {
    fail_on_factors([&](Context& context, const auto& u, const auto& v) -> Result<bool> {
      const auto images = MODLIFT_TRY(parse_pair(context, u.ring(), "x + 1", "x + 2"));
      const auto a = MODLIFT_TRY(multiply(context, u, v));
      const auto factors = MODLIFT_TRY(lift(context, a, images, 5, {.at = {0, point}, .method = method}));
      return factors[0] == u && factors[1] == v;
    });
  }
}

TEST(Failure, IsCleanInALiftToResidues) {
  const PolyRing ring{Integers{}, {"x", "y", "z"}};
  const std::array<BigInt, 3> point{0, 1, 1};
  for (const LiftMethod method : {LiftMethod::dense, LiftMethod::sparse}) {
    fail_in_the_context([&](Context& context) -> Status {
      const auto expected = MODLIFT_TRY(parse_pair(context, ring, "x*y + z", "x*z + y - 67*y^2 - 1"));
      const auto images = MODLIFT_TRY(parse_pair(context, ring, "x + 1", "x"));
      const auto a = MODLIFT_TRY(parse(context, ring, "(x*y + z)*(x*z + y - 67*y^2 - 1) + 67^2"));
      return matches(lift(context, a, images, 67, {.at = {0, point}, .power = 2, .method = method}),
                     expected);
    });
  }
}

TEST(Failure, IsCleanWhileLeadingCoefficientsAreWorkedOut) {
  const PolyRing ring{Integers{}, {"x", "y"}};
  const std::array<BigInt, 2> point{0, 1};
  fail_in_the_context([&](Context& context) -> Status {
    const auto expected = MODLIFT_TRY(parse_pair(context, ring, "x*y + 2*y + 5", "(y + 6)*x + 10"));
    const auto images = MODLIFT_TRY(parse_pair(context, ring, "x + 2", "x"));
    const auto a = MODLIFT_TRY(parse(context, ring, "(x*y + 2*y + 5)*((y + 6)*x + 10) + 25"));
    return matches(lift(context, a, images, 5, {.at = {0, point}, .power = 2}), expected);
  });
}

TEST(Failure, IsCleanInALiftInOneVariable) {
  const PolyRing ring{Integers{}, {"x"}};
  fail_everywhere([&](Context& context) -> Status {
    const auto expected = MODLIFT_TRY(parse_pair(context, ring, "3*x + 5*3^90 + 8", "x^2 - 5*7^50*x + 2"));
    const auto images = MODLIFT_TRY(parse_pair(context, ring, "x + 1", "x^2 + 2"));
    return matches(lift(context, MODLIFT_TRY(multiply(context, expected[0], expected[1])), images, 5),
                   expected);
  });
}

TEST(Failure, IsCleanInADiophantineEquation) {
  const PolyRing ring{Integers{}, {"x", "y"}};
  const std::array<BigInt, 2> point{0, 1};
  for (const LiftMethod method : {LiftMethod::dense, LiftMethod::sparse}) {
    fail_in_the_context([&](Context& context) -> Status {
      const auto expected = MODLIFT_TRY(parse_pair(context, ring, "7*y^2", "y - 11"));
      const auto factors = MODLIFT_TRY(parse_pair(context, ring, "x + y", "x*y + 2"));
      const auto c = MODLIFT_TRY(parse(context, ring, "7*y^2*(x*y + 2) + (y - 11)*(x + y)"));
      return matches(diophant(context, c, factors, 5, 2, {.at = {0, point}, .method = method}), expected);
    });
  }
}

TEST(Failure, IsCleanInAFactorisationWithWideCoefficients) {
  fail_on_factors([](Context& context, const auto& u, const auto& v) -> Result<bool> {
    const auto a = MODLIFT_TRY(multiply(context, u, v));
    const auto found = MODLIFT_TRY(factor(context, a));
    return found.factors.size() == 2 && found.factors[0].base == u && found.factors[1].base == v;
  });
}

template <class Domain>
void fail_in_a_factorisation(const Domain& domain,
                             std::string_view product = "(x^2*y + z^2 + 1)*(x*z + y)*(y + z)^2") {
  const PolyRing ring{domain, {"x", "y", "z"}};
  fail_in_the_context([&](Context& context) -> Status {
    const auto a = MODLIFT_TRY(parse(context, ring, product));
    const auto found = MODLIFT_TRY(factor(context, a));
    auto rest = MODLIFT_TRY(divide(context, a, found.constant));
    for (const auto& each : found.factors)
      rest = MODLIFT_TRY(divide(context, rest, MODLIFT_TRY(power(context, each.base, each.multiplicity))));
    return right_if(found.factors.size() == 3 && rest == MODLIFT_TRY(constant(context, ring, 1)));
  });
}

TEST(Failure, IsCleanInAFactorisationWithARepeatedFactor) {
  fail_in_a_factorisation(Integers{});
  fail_in_a_factorisation(*PrimeField::create(3));
}

TEST(Failure, IsCleanInTheFactorisationOfAPlaneWithFewPoints) {
  for (const std::uint64_t p : {2U, 5U})
    fail_in_a_factorisation(*PrimeField::create(p), "(x^4 + x*y + y^5 + y)*(x^3*y^3 + x^3 + x*y^2 + y)*z");
}

/// Calls `run(context, ring)` over a field that is proved in the same trial.
template <class Base, class Run>
Status in_proved_field(Context& context, const Base& base, std::string_view minpoly, Run run) {
  Extension field{context, base};
  MODLIFT_TRY(adjoin(context, field, minpoly));
  MODLIFT_TRY(prove_field(context, field));
  const PolyRing ring{field, {"x", "y", "z"}};
  return right_if(MODLIFT_TRY(run(context, ring)));
}

/// On words, and on coordinates.
template <class Run>
void fail_in_finite_fields(Run run) {
  fail_in_the_context(
      [&](Context& context) { return in_proved_field(context, *PrimeField::create(2), "a^2 + a + 1", run); });
  fail_in_the_context([&](Context& context) {
    return in_proved_field(context, *PrimeField::create(UINT64_MAX - 58), "a^2 - 2", run);
  });
}

TEST(Failure, IsCleanInAFactorisationOverAnExtension) {
  const auto finds = [](std::string_view first) {
    return [first](Context& context, const auto& ring) -> Result<bool> {
      const auto u = MODLIFT_TRY(parse(context, ring, first));
      const auto v = MODLIFT_TRY(parse(context, ring, "x^2*y + z^3"));
      const auto found = MODLIFT_TRY(factor(context, MODLIFT_TRY(multiply(context, u, v))));
      return found.factors.size() == 2 && found.factors[0].base == u && found.factors[1].base == v;
    };
  };
  fail_everywhere([&](Context& context) {
    return in_proved_field(context, Rationals{}, "a^2 + 1", finds("x + 3^45*a*y^2 + z"));
  });
  fail_in_finite_fields(finds("x + a*y^2 + z"));
}

TEST(Failure, IsCleanInARootOverAnExtension) {
  const auto finds = [](Context& context, const auto& ring) -> Result<bool> {
    return MODLIFT_TRY(root(context, MODLIFT_TRY(parse(context, ring, "(a*x + 1)^2")))) ==
           MODLIFT_TRY(parse(context, ring, "a*x + 1"));
  };
  fail_in_the_context(
      [&](Context& context) { return in_proved_field(context, Rationals{}, "a^2 + 1", finds); });
  fail_in_finite_fields(finds);
}

TEST(Failure, IsCleanInARoot) {
  fail_on_factors([](Context& context, const auto& u, const auto& /*v*/) -> Result<bool> {
    const auto cube = MODLIFT_TRY(power(context, u, 3));
    return MODLIFT_TRY(root(context, cube, 3)) == u;
  });
}

TEST(Failure, IsCleanOverAFiniteField) {
  const Planted planted{"x^2 + z*y + 1", {"z*x + y + 1", "x*y - z"}};
  for (const std::uint64_t prime : {3U, 1'000'003U}) {
    fail_in_the_context([&](Context& context) {
      return finds_planted_over(context, *PrimeField::create(prime), "z^2 + 1", planted,
                                Algorithm::automatic);
    });
  }
}

template <class Domain>
Status reads_a_fraction(Context& context, const Domain& domain) {
  constexpr detail::compiled::Method by;
  const PolyRing ring{domain, {"x", "y"}};
  const auto read = [&](std::string_view text) { return parse_fraction(context, ring, text, by); };
  const auto a = MODLIFT_TRY(
      read("3^90*y/(2 - 2*x^2) + 1/(x*y + x + y + 1) + 3^90*y/2/(x - 1)/(x + 1) - x/(x + 1)/(y + 1)"));
  const auto b = MODLIFT_TRY(substitute(context, a, {{0, MODLIFT_TRY(read("1/y"))}, {1, a}}, by));
  const auto text = MODLIFT_TRY(to_string(context, MODLIFT_TRY(derivative(context, b, 0, by))));
  // With a = (1 - x)/((x + 1)(y + 1)), b is (y - 1)(x + 1)/(x y + y + 2).
  return right_if(MODLIFT_TRY(read(text.view())) == MODLIFT_TRY(read("(2*y - 2)/(x*y + y + 2)^2")));
}

TEST(Failure, IsCleanInARationalExpression) {
  fail_everywhere([](Context& context) { return reads_a_fraction(context, Rationals{}); });
  fail_in_the_context([](Context& context) { return reads_a_fraction(context, *PrimeField::create(7)); });
}

template <class Domain>
Status eliminates(Context& context, const Domain& domain, ResultantMethod method) {
  const PolyRing ring{domain, {"x", "y", "z"}};
  const auto a = MODLIFT_TRY(parse(context, ring, "(x - y)*(x - 3^90)*(x + 1)*(y*x - z)"));
  const auto b = MODLIFT_TRY(parse(context, ring, "x^2 - z"));
  const auto expected = MODLIFT_TRY(parse(context, ring, "(y^2 - z)*(3^180 - z)*(1 - z)*(z^2 - y^2*z)"));
  return right_if(MODLIFT_TRY(resultant(context, a, b, 0, method)) == expected);
}

TEST(Failure, IsCleanInAResultant) {
  for (const auto method : {ResultantMethod::automatic, ResultantMethod::modular, ResultantMethod::minors,
                            ResultantMethod::remainders}) {
    const auto over_z = [&](Context& context) { return eliminates(context, Integers{}, method); };
    // Only this method makes integers of its own.
    method == ResultantMethod::modular ? fail_everywhere(over_z) : fail_in_the_context(over_z);
    fail_in_the_context(
        [&](Context& context) { return eliminates(context, *PrimeField::create(5), method); });
  }
}

/// Calls `run(context, ring)` over Q, and over the field of i.
template <class Run>
void fail_in_characteristic_zero(Run run) {
  fail_everywhere([&](Context& context) -> Status {
    const auto ring = MODLIFT_TRY(make_ring(context, Rationals{}, {"x", "y"}));
    return right_if(MODLIFT_TRY(run(context, ring, "3^90")));
  });
  fail_in_the_context([&](Context& context) {
    return in_proved_field(context, Rationals{}, "i^2 + 1",
                           [&](Context& own, const auto& ring) { return run(own, ring, "i"); });
  });
}

TEST(Failure, IsCleanInADiscriminant) {
  fail_in_characteristic_zero([](Context& context, const auto& ring, const char* number) -> Result<bool> {
    const auto c = MODLIFT_TRY(parse(context, ring, number));
    const auto a = MODLIFT_TRY(parse(context, ring, "x^6*y/2") + c);
    // That of p x^6 + q is -6^6 p^5 q^5.
    const auto expected = MODLIFT_TRY(parse(context, ring, "-6^6*(y/2)^5") * power(context, c, 5));
    return MODLIFT_TRY(discriminant(context, a, 0)) == expected;
  });
}

TEST(Failure, IsCleanInTheArithmeticOfFractions) {
  fail_in_characteristic_zero([](Context& context, const auto& ring, const char* number) -> Result<bool> {
    const auto c = MODLIFT_TRY(parse_fraction(context, ring, number));
    const auto a = MODLIFT_TRY(c / parse_fraction(context, ring, "x^2 - y^2"));
    const auto b = MODLIFT_TRY(c / parse_fraction(context, ring, "2*y*(x + y)"));
    const auto sum = MODLIFT_TRY(sum_of(context, std::array{a, b}));  // c / (2 y (x - y))
    const auto square = MODLIFT_TRY(power(context, MODLIFT_TRY(sum / c), -2));
    return MODLIFT_TRY(sum - a) == b &&
           square == MODLIFT_TRY(parse_fraction(context, ring, "(2*y*(x - y))^2"));
  });
}

TEST(Failure, IsCleanInEvaluationAndConversion) {
  fail_everywhere([](Context& context) -> Status {
    const auto ring = MODLIFT_TRY(make_ring(context, Integers{}, {"x", "y"}));
    const auto wider = MODLIFT_TRY(make_ring(context, Rationals{}, {"y", "t", "x"}));
    const auto a =
        MODLIFT_TRY(convert(wider, MODLIFT_TRY(parse_fraction(context, ring, "(3^90*x + y)/(x*y + 1)"))));
    const auto upper = MODLIFT_TRY(evaluate(context, a.numerator(), std::array{3, 0, 2}));
    MODLIFT_TRY(right_if(upper == MODLIFT_TRY(parse(context, wider, "2*3^90 + 3"))));
    return right_if(MODLIFT_TRY(evaluate(context, a, std::array{3, 0, 2})) ==
                    MODLIFT_TRY(parse_fraction(context, wider, "(2*3^90 + 3)/7")));
  });
}

/// Each call stands alone, so that no other one's guard catches what it may throw.
template <class Domain>
void fail_in_each_call(std::string_view first, std::string_view second) {
  using P = Poly<Domain>;
  using F = RationalFunction<Domain>;
  using Call = Result<P> (*)(Context&, const P&, const P&, const F&);
  static constexpr auto part = [](const Result<F>& a) { return a ? Result<P>{a->numerator()} : a.error(); };
#define MODLIFT_CALL(FORMULA)                                                                 \
  Call {                                                                                      \
    []([[maybe_unused]] Context& c, [[maybe_unused]] const P& a, [[maybe_unused]] const P& b, \
       [[maybe_unused]] const F& f) -> Result<P> { return FORMULA; }                          \
  }
  const std::array calls{MODLIFT_CALL(add(c, a, b)),
                         MODLIFT_CALL(negate(c, a)),
                         MODLIFT_CALL(a * 3 - 5),
                         MODLIFT_CALL(power(c, a, 3)),
                         MODLIFT_CALL(power(c, b, 16)),
                         MODLIFT_CALL(divide(c, a, a)),
                         MODLIFT_CALL(content(c, a)),
                         MODLIFT_CALL(primitive_part(c, a)),
                         MODLIFT_CALL(leading_coefficient(c, a)),
                         MODLIFT_CALL(coefficient_in(c, a, 0, 1)),
                         MODLIFT_CALL(derivative(c, a, 0)),
                         MODLIFT_CALL(substitute(c, a, 0, 7)),
                         MODLIFT_CALL(substitute(c, a, 0, b)),
                         MODLIFT_CALL(evaluate(c, a, std::array{2, 3})),
                         MODLIFT_CALL(MODLIFT_TRY(pseudo_divide(c, a, b, 0)).remainder),
                         MODLIFT_CALL(clone(c, a)),
                         MODLIFT_CALL(convert(a.ring(), a)),
                         MODLIFT_CALL(a < b || std::hash<P>{}(a) == 0 || a == 1 ? a : b),
                         MODLIFT_CALL(lcm(c, a, b)),
                         MODLIFT_CALL(gcd_of(c, std::array{&a})),
                         MODLIFT_CALL(resultant(c, a, b, 0)),
                         MODLIFT_CALL(resultant(c, a, b, 1)),
                         MODLIFT_CALL(discriminant(c, a, 0)),
                         MODLIFT_CALL(MODLIFT_TRY(sqfree(c, a)).constant),
                         MODLIFT_CALL(part(f + a)),
                         MODLIFT_CALL(part(2 / f)),
                         MODLIFT_CALL(part(negate(c, f))),
                         MODLIFT_CALL(part(power(c, f, -2))),
                         MODLIFT_CALL(part(derivative(c, f, 0))),
                         MODLIFT_CALL(part(clone(c, f))),
                         MODLIFT_CALL(part(sum_of(c, std::array{&f, &f}))),
                         MODLIFT_CALL(part(evaluate(c, f, std::array{2, 3})))};
#undef MODLIFT_CALL
  const PolyRing ring{Domain{}, {"x", "y"}};
  for (const Call& call : calls) {
    const auto run = [&](Context& context) -> Result<P> {
      const auto a = MODLIFT_TRY(parse(context, ring, first));
      const auto b = MODLIFT_TRY(parse(context, ring, second));
      return call(context, a, b, MODLIFT_TRY(cancel(context, a, b)));
    };
    Context own;
    const auto expected = *run(own);
    Context rationed;
    SCOPED_TRACE(&call - calls.data());
    EXPECT_NO_THROW(refuse_in_turn(rationed, heap, Errc::out_of_memory, [&](Context& context) -> Status {
      return right_if(MODLIFT_TRY(run(context)) == expected);
    }));
    heap.refused = SIZE_MAX;
  }
}

TEST(Failure, OfTheHeapEscapesFromNoCall) {
  fail_in_each_call<Integers<>>("3^90*x^2 + 3^95*x*y - 3^99", "-5^60*x + 2");
  fail_in_each_call<Rationals<>>("3^90*x^2/7^50 + x*y/11^40 - 1", "-5^60*x/13^40 + 2");
}

TEST(Failure, IsCleanInSubstitutionAndPseudoDivision) {
  fail_everywhere([](Context& context) -> Status {
    const PolyRing ring{Rationals{}, {"x", "y"}};
    const auto a = MODLIFT_TRY(parse(context, ring, "x^2*y + 3^90*x + y/2"));
    const auto b = MODLIFT_TRY(substitute(context, a, {{1, MODLIFT_TRY(derivative(context, a, 1))}}));
    const auto c = MODLIFT_TRY(coefficients_in(context, a, 1));  // 3^90 x and x^2 + 1/2
    MODLIFT_TRY(right_if(MODLIFT_TRY(pseudo_divide(context, b, c[1], 0)).remainder == c[0]));
    const auto [gcd, s, t] = MODLIFT_TRY(extended_gcd(context, b, c[1]));
    return right_if(gcd.is_constant() && MODLIFT_TRY(s * b + t * c[1]) == gcd);
  });
}

}  // namespace
}  // namespace modlift::test
