// Products, quotients and sums of fractions are the same on any number of threads. The other suites test the
// results of one.
#include <gtest/gtest.h>

#include <array>
#include <cstdint>
#include <cstdlib>
#include <modlift/compiled/fractions.hpp>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/effort.hpp"
#include "threads/counting_pool.hpp"

namespace modlift {
namespace {

constexpr std::array<std::string_view, 12> letters{"a", "b", "c", "d", "e", "f",
                                                   "g", "h", "j", "k", "l", "m"};
const PrimeField wide_field = *PrimeField::create(4611686018427387847);

template <class Domain>
PolyRing<Domain> ring_in(const Domain& domain, std::size_t variables) {
  return {domain, std::span{letters}.first(variables)};
}

/// Random terms whose exponents are at most `degree`, and whose coefficients have about `bits` bits.
struct Draw {
  std::size_t terms;
  Exponent degree;
  std::size_t bits = 16;
};

template <class Domain>
Poly<Domain> drawn(Context& context, const PolyRing<Domain>& ring, const Draw& draw) {
  const auto scalars = ring.scalars();
  std::vector<Exponent> exponents(draw.terms * ring.symbols());
  for (std::size_t i = 0; i < exponents.size(); ++i) {
    const bool is_generator = i % ring.symbols() >= ring.variables().size();
    exponents[i] = static_cast<Exponent>(context.random.below(is_generator ? 2 : draw.degree + 1));
  }
  std::vector<Scalar<Domain>> coefficients(draw.terms);
  for (auto& value : coefficients) {
    for (std::size_t bit = 0; bit < draw.bits; bit += 16)
      value = scalars.add(scalars.mul(value, scalars.from(1U << 16)),
                          scalars.from(1 + context.random.below(1U << 16)));
    if (context.random.below(2) == 0) value = scalars.neg(value);
  }
  return *from_terms(context, ring, exponents, coefficients);
}

/// Calls `check` with contexts that have several workers, which it must use for some number of them.
template <class Check>
void with_workers(Check check) {
  std::size_t runs = 0;
  for (const std::size_t workers : {2U, 3U, 7U}) {
    SCOPED_TRACE(std::to_string(workers) + " workers");
    test::CountingPool pool{workers};
    Context context;
    context.executor = &pool;
    check(context);
    runs += pool.runs;
    EXPECT_EQ(context.memory().in_use(), 0U);
  }
  EXPECT_GT(runs, 0U);
}

template <class Work>
auto expect_as_on_one_thread(Context& alone, Work work) {
  auto expected = *work(alone);
  with_workers([&](Context& context) {
    const auto result = work(context);
    ASSERT_TRUE(result) << result.error().message;
    EXPECT_TRUE(*result == expected);
  });
  return expected;
}

enum class Quotient : bool { on_one_thread, spread };

/// Checks the product, its quotient by `b`, and that one more term is noticed.
template <class Domain>
void expect_product_and_quotient(Context& alone, const Poly<Domain>& a, const Poly<Domain>& b,
                                 Quotient quotient = Quotient::spread) {
  const auto product =
      expect_as_on_one_thread(alone, [&](Context& context) { return multiply(context, a, b); });
  if (quotient == Quotient::on_one_thread) return;
  with_workers([&](Context& context) {
    const auto result = divide(context, product, b);
    ASSERT_TRUE(result) << result.error().message;
    EXPECT_TRUE(*result == a);
    if (context.workers() != 3) return;
    std::vector<Exponent> exponents(a.ring().symbols());
    for (std::size_t v = 0; v < exponents.size(); ++v)
      exponents[v] = product.exponent(product.size() / 3 * 2, v);
    const std::array one{a.ring().scalars().one()};
    const auto inexact =
        divide(context, *add(context, product, *from_terms(context, a.ring(), exponents, one)), b);
    EXPECT_TRUE(!inexact && inexact.error().code == Errc::no_result);
  });
}

template <class Domain>
void expect_for_random(const Domain& domain, std::size_t variables, const Draw& a, const Draw& b,
                       Quotient quotient = Quotient::spread) {
  SCOPED_TRACE(std::to_string(variables) + " variables, " + std::to_string(a.terms) + " terms");
  Context alone;
  const auto ring = ring_in(domain, variables);
  const auto first = drawn(alone, ring, a);
  expect_product_and_quotient(alone, first, drawn(alone, ring, b), quotient);
}

TEST(SpreadArithmetic, HashesSparseTerms) {
  expect_for_random(Integers{}, 6, {400, 20}, {400, 20});
  expect_for_random(Integers{}, 12, {300, 200, 48}, {300, 200, 48});
  expect_for_random(wide_field, 6, {400, 20, 64}, {400, 20, 64});
}

TEST(SpreadArithmetic, JoinsWideCoefficients) {
  expect_for_random(Integers{}, 4, {200, 30, 320}, {200, 30, 320});
  expect_for_random(Integers{}, 3, {30, 30, 6400}, {30, 30, 6400});
}

TEST(SpreadArithmetic, SweepsWindows) { expect_for_random(Integers{}, 4, {1200, 12}, {1200, 12}); }

TEST(SpreadArithmetic, MergesAShortFactor) {
  expect_for_random(Integers{}, 6, {15000, 40}, {5, 40}, Quotient::on_one_thread);
  expect_for_random(wide_field, 12, {15000, 40}, {5, 40}, Quotient::on_one_thread);
}

TEST(SpreadArithmetic, DividesEachSliceByADivisorWithoutTheFirstVariable) {
  Context alone;
  const auto ring = ring_in(Integers{}, 5);
  expect_product_and_quotient(alone, drawn(alone, ring, {20000, 30}),
                              *parse(alone, ring, "b*c - 3*d^2 + e + 5"));
}

TEST(SpreadArithmetic, HoldsAQuotientToTheLimitAsOneThreadDoes) {
  Context alone;
  const auto ring = ring_in(wide_field, 6);
  const auto a = drawn(alone, ring, {10000, 30, 64});
  const auto b = drawn(alone, ring, {100, 30, 64});
  const auto product = *(a * b);
  with_workers([&](Context& context) {
    context.limits.expansion_bytes = 8 * a.size();  // Half of what it takes.
    const auto refused = divide(context, product, b);
    EXPECT_TRUE(!refused && refused.error().code == Errc::limit);
    context.limits.expansion_bytes = 64 * b.size();
    EXPECT_TRUE(divide(context, product, a) == b);
  });
}

TEST(SpreadArithmetic, SurvivesATableOfAtomsThatCannotGrow) {
  const PolyRing ring{wide_field, {"x"}};
  std::string text = "0";
  for (int k = 1; k <= 1500; ++k)
    text += "+(x+" + std::to_string(k + 5000) + ")/(x+" + std::to_string(k) + ")";
  Context alone;
  const auto expected = *parse_fraction(alone, ring, text);
  for (std::size_t refused = 0; refused < 6; ++refused) {
    std::size_t left = refused;
    const auto take = [](void* state, std::size_t bytes) {
      return bytes == 512 * sizeof(std::size_t) && (*static_cast<std::size_t*>(state))-- == 0
                 ? nullptr
                 : std::malloc(bytes);
    };
    Context context{Allocator{
        take, [](void* /*state*/, void* block, std::size_t /*bytes*/) { std::free(block); }, &left}};
    test::CountingPool pool{2};
    context.executor = &pool;
    const auto sum = parse_fraction(context, ring, text);
    EXPECT_TRUE(sum ? *sum == expected : sum.error().code == Errc::out_of_memory) << refused;
  }
}

TEST(SpreadArithmetic, TransformsChunks) {
  expect_for_random(Integers{}, 3, {6000, 17}, {6000, 17});
  expect_for_random(Integers{}, 2, {2000, 35, 160}, {2000, 35, 160});
  expect_for_random(*PrimeField::create(32003), 2, {20000, 120}, {20000, 120});
  expect_for_random(Integers{}, 1, {600, 250, 1600}, {600, 250, 1600});
}

TEST(SpreadArithmetic, SharesOneLongTransform) {
  expect_for_random(Integers{}, 1, {40000, 33000, 16}, {40000, 33000, 16});
  expect_for_random(wide_field, 1, {40000, 30000, 64}, {40000, 30000, 64});
  expect_for_random(*PrimeField::create(998244353), 1, {50000, 45000, 32}, {20000, 15000, 32});
}

TEST(SpreadArithmetic, SharesAFewLongChunks) {
  Context alone;
  const auto ring = ring_in(*PrimeField::create(32003), 2);
  const auto along_b = [&] {
    const auto line = drawn(alone, ring_in(ring.domain(), 1), {40000, 32000});
    std::vector<Exponent> exponents;
    std::vector<Residue<>> coefficients;
    for (std::size_t i = 0; i < line.size(); ++i) {
      exponents.insert(exponents.end(), {0, line.exponent(i, 0)});
      coefficients.push_back(line.coefficient(i));
    }
    return *from_terms(alone, ring, exponents, coefficients);
  };
  const auto chunks = [&] { return *(along_b() * variable(alone, ring, 0, 1000) + along_b()); };
  const auto a = chunks();
  expect_product_and_quotient(alone, a, chunks(), Quotient::on_one_thread);
}

TEST(SpreadArithmetic, DividesALongLineFromBothEnds) {
  expect_for_random(wide_field, 1, {60000, 50000, 64}, {400, 200, 64});
  expect_for_random(*PrimeField::create(3), 1, {150000, 70001}, {60, 12});
}

TEST(SpreadArithmetic, ReducesByMinimalPolynomials) {
  for (const char* minimal : {"z^2 + z + 3", "3*z^2 - 2"}) {
    Context context;
    NumberField field{context, {}};
    ASSERT_TRUE(adjoin(context, field, minimal));
    expect_for_random(field, 5, {300, 15}, {300, 15});
    expect_for_random(field, 2, {5000, 35}, {5000, 35});
  }
}

TEST(SpreadArithmetic, AddsAndScalesOverQ) {
  Context alone;
  const auto ring = ring_in(Rationals{}, 4);
  for (const std::size_t bits : {16U, 112U, 400U}) {
    const auto a = *(drawn(alone, ring, {bits > 16 ? 20000U : 60000U, 20, bits}) / 6);
    const auto b = *(drawn(alone, ring, {bits > 16 ? 20000U : 60000U, 20, bits}) / 10);
    const auto sum = expect_as_on_one_thread(alone, [&](Context& context) { return add(context, a, b); });
    with_workers([&](Context& context) { EXPECT_TRUE(*subtract(context, sum, b) == a); });
  }
}

TEST(SpreadArithmetic, AddsResidues) {
  Context alone;
  const auto ring = ring_in(*PrimeField::create(5), 4);
  const auto a = drawn(alone, ring, {90000, 20});
  const auto b = drawn(alone, ring, {30000, 20});
  expect_as_on_one_thread(alone, [&](Context& context) { return subtract(context, a, b); });
}

TEST(SpreadArithmetic, RaisesToAPower) {
  Context alone;
  const auto ring = ring_in(Integers{}, 4);
  const auto base = *parse(alone, ring, "1 + a*b + 2*b^2*c - 3*c*d^3 + a^3*d + 5*d");
  expect_as_on_one_thread(alone, [&](Context& context) { return power(context, base, 17); });
}

TEST(SpreadArithmetic, KeepsTheLimitOnAProduct) {
  Context alone;
  const auto ring = ring_in(Integers{}, 6);
  const auto a = drawn(alone, ring, {400, 20});
  with_workers([&](Context& context) {
    context.limits.expansion_bytes = 1U << 19;
    const auto product = multiply(context, a, a);
    EXPECT_TRUE(!product && product.error().code == Errc::limit);
  });
}

/// Terms whose denominators have `each` factors from a pool, as text.
template <class Domain>
std::vector<std::string> drawn_fractions(Context& context, const PolyRing<Domain>& ring, std::size_t terms,
                                         std::size_t pool, std::size_t each) {
  const auto text = [&](const Draw& draw) {
    return '(' + std::string{to_string(context, drawn(context, ring, draw))->view()} + ')';
  };
  std::vector<std::string> factors(pool);
  for (std::string& factor : factors) factor = "(a + " + text({3, 1}) + ')';
  const auto any_factor = [&] { return factors[static_cast<std::size_t>(context.random.below(pool))]; };
  std::vector<std::string> fractions(terms);
  for (std::string& fraction : fractions) {
    fraction = text({6, 3, 80});
    if (context.random.below(4) == 0) fraction += '*' + any_factor();
    for (std::size_t i = 0; i < each; ++i) fraction += '/' + any_factor();
  }
  return fractions;
}

std::string joined(const std::vector<std::string>& terms, const char* sign) {
  std::string text;
  for (const std::string& term : terms) text += sign + term;
  return text;
}

template <class Domain>
void expect_the_same_sum(const Domain& domain, std::size_t variables, std::size_t terms, std::size_t pool,
                         std::size_t each) {
  SCOPED_TRACE(std::to_string(variables) + " variables, " + std::to_string(terms) + " terms");
  Context alone;
  const auto ring = ring_in(domain, variables);
  const auto texts = drawn_fractions(alone, ring, terms, pool, each);
  const auto sum = expect_as_on_one_thread(
      alone, [&](Context& context) { return parse_fraction(context, ring, joined(texts, " + ")); });
  std::vector<RationalFunction<Domain>> values;
  values.reserve(terms);
  for (const std::string& text : texts) values.push_back(*parse_fraction(alone, ring, text));
  with_workers([&](Context& context) { EXPECT_TRUE(*sum_of(context, values) == sum); });
}

TEST(SpreadFractions, AddRecurringDenominators) {
  expect_the_same_sum(Integers{}, 1, 200, 12, 4);
  expect_the_same_sum(Rationals{}, 2, 150, 6, 3);
  expect_the_same_sum(*PrimeField::create(7), 2, 150, 8, 3);
}

TEST(SpreadFractions, AddUnrelatedDenominators) {
  expect_the_same_sum(Integers{}, 1, 120, 2000, 1);
  expect_the_same_sum(wide_field, 1, 200, 2000, 2);
}

TEST(SpreadFractions, AddOverANumberField) {
  Context context;
  NumberField field{context, {}};
  ASSERT_TRUE(adjoin(context, field, "z^2 + 1"));
  expect_the_same_sum(field, 1, 100, 14, 2);
}

TEST(SpreadFractions, CancelASumThatTelescopes) {
  Context alone;
  const auto ring = ring_in(Integers{}, 1);
  std::string text = "0";
  for (int k = 1; k <= 900; ++k)
    text += " + 1/(a^2 + " + std::to_string(2 * k + 1) + "*a + " + std::to_string(k * (k + 1)) + ')';
  const auto expected = *parse_fraction(alone, ring, "1/(a + 1) - 1/(a + 901)");
  with_workers([&](Context& context) { EXPECT_TRUE(*parse_fraction(context, ring, text) == expected); });
}

TEST(SpreadFractions, CutTextOnlyBetweenTerms) {
  Context alone;
  const auto ring = ring_in(Integers{}, 2);
  const std::vector<std::string> terms(600, "(a - 2)^-1*-b^+2*2.5/(1 - (b + 1)*3)\n");
  const auto expected = *parse_fraction(alone, ring, "-600*" + terms[0]);
  with_workers([&](Context& context) {
    EXPECT_TRUE(*parse_fraction(context, ring, joined(terms, "-")) == expected);
    EXPECT_TRUE(*parse_fraction(context, ring, joined(terms, "# (1) + a\n-")) == expected);
  });
}

TEST(SpreadFractions, LocateAFaultInTheText) {
  Context alone;
  const auto ring = ring_in(Integers{}, 2);
  std::vector<std::string> terms(2000, "(a + 1)/(b + 2)\n");
  terms[1500] = "a/(b - b)\n";
  terms[1900] = "a*/b\n";
  with_workers([&](Context& context) {
    const auto sum = parse_fraction(context, ring, joined(terms, "+"));
    ASSERT_FALSE(sum);
    EXPECT_EQ(sum.error().line, 1501U);
    EXPECT_EQ(sum.error().column, 4U);
  });
}

/// Fails one allocation or cancels at one check, anywhere in `work`.
template <class Work>
void expect_to_survive_faults(Work work) {
  // The library calls both callbacks on one thread at a time, so a plain counter must do.
  std::int64_t events_left = -1;
  Context context{Allocator{[](void* left, std::size_t bytes) {
                              return (*static_cast<std::int64_t*>(left))-- == 0 ? nullptr
                                                                                : std::malloc(bytes);
                            },
                            [](void*, void* block, std::size_t) { std::free(block); }, &events_left}};
  const auto monitor = [&](const Context&) { return events_left-- != 0; };
  test::CountingPool pool{3};
  context.monitor = monitor;
  context.executor = &pool;
  const auto expected = *work(context);
  ASSERT_GT(pool.runs, 0U);
  const auto events = static_cast<std::uint64_t>(-1 - events_left);
  const std::size_t held = context.memory().in_use();
  Random random{events};
  for (std::uint64_t round = 0; round < test::rounds(10); ++round) {
    const std::uint64_t fault = random.below(events);
    events_left = static_cast<std::int64_t>(fault);
    if (const auto result = work(context)) {
      EXPECT_TRUE(*result == expected) << "event " << fault;
    } else {
      EXPECT_TRUE(result.error().code == Errc::out_of_memory || result.error().code == Errc::cancelled)
          << "event " << fault;
    }
    ASSERT_EQ(context.memory().in_use(), held) << "event " << fault;
  }
}

TEST(SpreadArithmetic, SurvivesFaultsInTasks) {
  Context alone;
  for (const auto& [variables, draw] :
       {std::pair{6U, Draw{350, 20, 48}}, {2U, {2000, 35, 96}}, {1U, {12000, 9000, 32}}}) {
    const auto ring = ring_in(Integers{}, variables);
    const auto a = drawn(alone, ring, draw);
    const auto b = drawn(alone, ring, draw);
    const auto product = *(a * b);
    expect_to_survive_faults([&](Context& context) { return multiply(context, a, b); });
    expect_to_survive_faults([&](Context& context) { return divide(context, product, b); });
  }
}

TEST(SpreadFractions, SurviveFaultsInTasks) {
  Context alone;
  const auto ring = ring_in(Integers{}, 1);
  const std::string text = joined(drawn_fractions(alone, ring, 150, 120, 1), " - ");
  expect_to_survive_faults([&](Context& context) { return parse_fraction(context, ring, text); });
}

TEST(SpreadArithmetic, NeedsNoMoreMemoryThanOneThread) {
  Context alone;
  const auto ring = ring_in(Integers{}, 6);
  const auto a = drawn(alone, ring, {300, 20});
  const auto b = drawn(alone, ring, {300, 20});
  Context tight;
  tight.memory().set_limit(1U << 23);
  const auto expected = *multiply(tight, a, b);
  with_workers([&](Context& context) {
    context.memory().set_limit(tight.memory().peak());
    const auto product = multiply(context, a, b);
    EXPECT_TRUE(product && *product == expected);
    EXPECT_LE(context.memory().peak(), context.memory().limit());
  });
}

}  // namespace
}  // namespace modlift
