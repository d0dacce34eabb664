// Polynomials and fractions as values: copies, containers, mixed operators, and the errors that they hold.
#include <map>
#include <modlift/stream.hpp>
#include <set>
#include <sstream>
#include <support/every_failure.hpp>
#include <support/failure.hpp>
#include <unordered_map>

#include "gcd/pipelines.hpp"

namespace modlift::test {
namespace {

class Values : public testing::Test {
 protected:
  using P = Poly<Integers<>>;
  using F = RationalFunction<Integers<>>;

  P poly(std::string_view text) { return *parse(context, ring, text); }
  F fraction(std::string_view text) { return *parse_fraction(context, ring, text); }

  template <class T>
  static std::string shown(const T& a) {
    std::ostringstream stream;
    stream << a;
    return stream.str();
  }

  Context context;
  PolyRing<Integers<>, 2> ring{{}, {"x", "y"}};
  P x = poly("x");
  P y = poly("y");
};

TEST_F(Values, CopyWithNoMemoryLeft) {
  static_assert(std::regular<P> && std::regular<F> && std::totally_ordered<P> && std::totally_ordered<F>);
  static_assert(std::is_nothrow_copy_constructible_v<F> && std::is_nothrow_copy_assignable_v<F>);
  std::vector<F> fractions{fraction("(x + 3^90)/(x - y)")};
  const std::size_t before = context.memory().in_use();
  context.memory().set_limit(0);
  fractions.resize(100, fractions[0]);
  fractions.erase(fractions.begin(), fractions.end() - 1);
  EXPECT_EQ(context.memory().in_use(), before);
  EXPECT_EQ(shown(fractions[0].denominator()), "x - y");
}

TEST_F(Values, AssignmentsLeaveOtherCopiesAlone) {
  P a = x;
  const P kept = a;
  a = a + a;
  a += y;
  a *= a;
  a -= 4 * x * y;
  EXPECT_EQ(shown(a), "4*x^2 + y^2");
  a /= 1;
  F f{a};
  f /= 2 * kept;
  f -= y * y / F{2 * x};
  EXPECT_EQ(shown(f), "2*x");
  auto outcome = x + y;
  outcome *= x - y;
  EXPECT_EQ(shown(outcome), "x^2 - y^2");
  auto parsed = parse(context, ring, "x");
  parsed += 1;
  a = 7;
  f = 0;
  EXPECT_EQ(shown(to_string(context, *(parsed * a + f))) + ", " + shown(f.status()), "7*x + 7, success");
}

TEST_F(Values, StartAsTheZeroOfAnyRing) {
  std::map<int, P> sums;
  sums[0] += x;
  sums[1] -= y;
  EXPECT_EQ(shown(sums[0] + sums[1] + sums[2]), "x - y");
  EXPECT_TRUE(sums[2] == 0 && sums[2] != 1 && sums[2] == poly("0") && sums[2] != x && sums[2].degree(1) == 0);
  EXPECT_TRUE(-sums[2] == 0 && 5 * sums[2] + sums[2] == 0 && sums[2] / x == 0);
  EXPECT_TRUE(fails(x / sums[2], Errc::bad_input, "zero") && fails(P{} / P{}, Errc::bad_input, "zero"));
  EXPECT_TRUE(fails(sums[2] + 1, Errc::bad_input, "no ring"));
  EXPECT_EQ(shown(gcd(context, P{}, poly("-2*x"))), "2*x");

  const F zero;
  EXPECT_EQ(shown(zero) + "/" + shown(zero.denominator()), "0/1");
  EXPECT_TRUE(zero == fraction("0") && zero == 0 && zero == P{} && zero.denominator() == 1);
  EXPECT_EQ(shown((zero - fraction("1/x")) * y + zero * x + zero / y), "(-y)/(x)");
  EXPECT_EQ(shown(sum_of(context, std::array{zero, fraction("1/x"), zero})), "(1)/(x)");

  EXPECT_TRUE(derivative(context, zero, 1) == 0 && evaluate(context, zero, std::array{1, 2}) == 0);
  EXPECT_TRUE(substitute(context, zero, {{0, y}}) == 0 && convert(ring, P{}) + x == x);

  NumberField field{context, {}};
  ASSERT_TRUE(adjoin(context, field, "z^2 - 2"));
  const PolyRing surds{field, {"x"}};
  RationalFunction<NumberField> surd;
  surd += parse_fraction(context, surds, "1/z");
  EXPECT_TRUE(2 * surd * surd == 1);
  const PolyRing residues{*PrimeField::create(7), {"x"}};
  EXPECT_TRUE(Poly<PrimeField>{} - parse(context, residues, "3") == 4);
}

TEST_F(Values, WithoutARingHoldNoOtherNumber) {
  const Poly<PrimeField> none;
  EXPECT_FALSE(constant(context, none.ring(), 6) || parse(context, none.ring(), "10"));
  EXPECT_FALSE(constant(context, P{x / y}.ring(), 1));

  const PolyRing<Integers<>> numbers{{}, {}};
  P sum;
  sum += constant(context, numbers, 5);
  EXPECT_TRUE(sum * sum == 25);
}

TEST_F(Values, MixWithEachOtherAndWithIntegersOfAnyWidth) {
  const F half = fraction("1/2");
  EXPECT_EQ(shown(x + half), "(2*x + 1)/(2)");
  EXPECT_EQ(shown((x + y) / fraction("x^2 - y^2")), "(1)/(x - y)");
  EXPECT_TRUE(half * 2 == 1 && 1 == 2 * half && half != 0 && x == F{x} && F{x} != y && x * y == y * F{x});

  const BigInt wide = -(BigInt{1} << 200);
  EXPECT_TRUE(wide * x == poly("-2^200*x") && poly("-2^200") == wide && wide != poly("2^200"));
  EXPECT_TRUE(half + FixedInt<256>{wide} == fraction("1/2 - 2^200"));
  EXPECT_TRUE(x + UINT64_MAX == poly("x + 2^64 - 1") && poly("-2^63") == INT64_MIN &&
              poly("-1") != UINT64_MAX);
#ifdef __SIZEOF_INT128__
  __extension__ using Unsigned = unsigned __int128;
  __extension__ using Signed = __int128;
  EXPECT_TRUE(x * ~Unsigned{0} == poly("(2^128 - 1)*x") &&
              poly("-2^127") == static_cast<Signed>(Unsigned{1} << 127));
  EXPECT_TRUE(x + Signed{-5} == poly("x - 5"));
#endif

  const auto field = *PrimeField::create(7);
  const PolyRing residues{field, {"x"}};
  const auto three = *parse(context, residues, "3");
  EXPECT_TRUE(three == wide && three == -4 && three * field.from(5) == 1);  // 2^200 is 4.
  const PolyRing narrow{Integers<FixedInt<160>>{}, {"x"}};
  EXPECT_TRUE(fails(constant(context, narrow, wide), Errc::overflow));
  EXPECT_FALSE((Poly{context, narrow} == wide));
}

TEST_F(Values, AreKeysOfOrderedAndHashedContainers) {
  // The first two are equal, but their exponents are packed differently.
  const PolyRing many{Rationals{}, {"a", "b", "c", "d", "e", "f"}};
  std::vector<Poly<Rationals<>>> keys;
  for (const char* text : {"a*b", "(a^9999 + a*b) - a^9999", "a*b/2", "-a*b", "a*b + 1", "a*c", "2^70*a",
                           "-2^70*a", "-2^71*a", "-a", "a", "1/2", "1/3", "0"})
    keys.push_back(*parse(context, many, text));
  keys.emplace_back();
  std::set<std::size_t> hashes;
  for (const auto& a : keys) {
    hashes.insert(std::hash<Poly<Rationals<>>>{}(a));
    for (const auto& b : keys) EXPECT_EQ(int{a < b} + int{b < a} + int{a == b}, 1) << a << " and " << b;
  }
  EXPECT_EQ(hashes.size(), keys.size() - 2);
  EXPECT_EQ(std::set(keys.begin(), keys.end()).size(), keys.size() - 2);

  std::unordered_map<F, int> counts;
  std::map<F, int> ordered;
  for (const char* text : {"x/y", "y/x", "2*x/(2*y)", "x", "1/x", "0"}) {
    ++counts[fraction(text)];
    ++ordered[fraction(text)];
  }
  EXPECT_TRUE(counts.size() == 5 && counts[fraction("x/y")] == 2 && counts[F{}] == 1);
  EXPECT_TRUE(ordered.size() == 5 && ordered[fraction("x/y")] == 2 && ordered[F{}] == 1);
}

TEST_F(Values, HoldTheFirstErrorUntilItIsChecked) {
  P a = x;
  a /= y;
  a += x / 0;
  F f = fraction("1/x");
  f *= a;
  f = 2 * f + 1;
  EXPECT_TRUE(fails(f.status(), Errc::no_result, "not exact"));
  EXPECT_TRUE(fails(Result<F>{f}, Errc::no_result, "not exact"));
  EXPECT_EQ(shown(f), "error: the division is not exact");
  EXPECT_FALSE(a.is_zero() || f.is_zero() || a.is_constant() || a == 0 || a == P{a} || a == P{} || f == F{f});
  f = x;
  EXPECT_TRUE(f.status() && f == x);
}

TEST_F(Values, PassTheirErrorThroughEveryFunction) {
  const P a{x / y};
  const F f{a};
  const F good{x};
  const auto passes = [](const auto&... outcomes) {
    std::size_t index = 0;
    const auto check = [&](const auto& outcome) {
      EXPECT_TRUE(fails(outcome, Errc::no_result, "not exact")) << "call " << index;
      ++index;
    };
    (check(outcomes), ...);
  };
  Context& c = context;
  const std::array digits{KroneckerDigit{0, 10}};
  const std::array point{1, 2};
  passes(add(c, a, a), subtract(c, x, a), negate(c, a), multiply(c, P{}, a), divide(c, a, x), power(c, a, 0),
         clone(c, a), convert(ring, a), to_string(c, a), to_dense(c, a), -a);
  passes(content(c, a), primitive_part(c, a), monic(c, a), leading_coefficient(c, a),
         coefficient_in(c, a, 0, 0), coefficients_in(c, a, 0), kronecker(c, a, digits),
         inverse_kronecker(c, a, digits), derivative(c, a, 0));
  passes(substitute(c, a, 0, 1), substitute(c, x, 0, a), substitute(c, a, {{0, x}}), evaluate(c, a, point),
         pseudo_divide(c, x, a, 0), resultant(c, a, a, 0), discriminant(c, a, 0));
  passes(gcd(c, a, a), gcd_with_cofactors(c, x, a), lcm(c, a, x), gcd_of(c, std::array{a}), cancel(c, a, P{}),
         cancel(c, x, a));
  passes(add(c, f, good), multiply(c, F{}, f), divide(c, f, F{}), negate(c, f), power(c, f, 0),
         power(c, f, -1), derivative(c, f, 0), sum_of(c, std::array{good, f}), clone(c, f), convert(ring, f),
         to_string(c, f));
  passes(substitute(c, f, {{0, good}}), substitute(c, good, {{0, f}}), evaluate(c, f, point));
}

/// The values `make(1)` and `make(2)`.
template <class Make>
struct MadeOnDemand {
  explicit MadeOnDemand(Make maker, int first = 1) : make(maker), k(first) {}

  [[nodiscard]] MadeOnDemand begin() const { return *this; }
  [[nodiscard]] static int end() { return 3; }
  bool operator==(int place) const { return k == place; }
  void operator++() { ++k; }
  auto operator*() const { return make(k); }

  Make make;
  int k;
};

TEST(Range, MayMakeEachValueAsItIsRead) {
  Context context;
  const PolyRing ring{Integers{}, {"x"}};
  const auto x = *variable(context, ring, 0);
  const auto shifted = [&](int k) { return *(x * (x + k)); };
  const auto inverse = [&](int k) { return *cancel(context, x, shifted(k)); };
  const MadeOnDemand polys{shifted};
  EXPECT_EQ(*gcd_of(context, polys), x);
  EXPECT_EQ(*lcm_of(context, polys), *parse(context, ring, "x*(x + 1)*(x + 2)"));
  EXPECT_EQ(*sum_of(context, MadeOnDemand{inverse}), *parse_fraction(context, ring, "1/(x + 1) + 1/(x + 2)"));
}

TEST(ValueFailure, OfAnyAllocationReachesTheOneCheck) {
  fail_each_allocation([](Context& context) -> Status {
    const auto ring = MODLIFT_TRY(make_ring(context, Integers{}, {"x", "y"}));
    const auto wider = MODLIFT_TRY(make_ring(context, Rationals{}, {"y", "t", "x"}));
    const auto x = variable(context, ring, 0);
    RationalFunction<Integers<>> sum;
    for (int k = 1; k <= 3; ++k) sum += 1 / RationalFunction<Integers<>>{(x + k) * (x + k + 1)};
    const auto moved = MODLIFT_TRY(convert(wider, sum));
    return right_if(moved == MODLIFT_TRY(parse_fraction(context, wider, "1/(x + 1) - 1/(x + 4)")));
  });
}

}  // namespace
}  // namespace modlift::test
