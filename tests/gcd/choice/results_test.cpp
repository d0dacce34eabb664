// Gcds that are known: from the literature, by hand, and by construction.
#include <sstream>

#include "gcd/pipelines.hpp"
#include "support/data_file.hpp"
#include "support/effort.hpp"

namespace modlift::test {
namespace {

/// Returns the number of cases in the file.
std::size_t check_file(const std::string& name, By by) {
  return for_each_case("gcd/data/" + name, [&](const Fields& fields) {
    const auto names = split_text(fields[1], ',');
    Context context;
    if (fields[2].empty()) {
      const PolyRing<Integers<>> ring{Integers{}, names};
      EXPECT_TRUE(finds(context, ring, fields[3], fields[4], fields[5], by)) << fields[0];
    } else {
      NumberField field{context, Rationals{}};
      EXPECT_TRUE(adjoin(context, field, fields[2]));
      const PolyRing<NumberField> ring{field, names};
      EXPECT_TRUE(finds(context, ring, fields[3], fields[4], fields[5], by)) << fields[0];
    }
  });
}

TEST(KnownGcd, SolvesTheClassicProblems) {
  EXPECT_EQ(check_file("classic.txt", By::automatic), 38U);
  EXPECT_EQ(check_file("classic.txt", By::sparse), 38U);
}

TEST(KnownGcd, SolvesHusNumberFieldProblems) {
  for (const By by : {By::automatic, By::sparse, By::dense, By::prs})
    EXPECT_EQ(check_file("number_field.txt", by), 2U);
}

template <class Domain>
std::vector<By> methods_for() {
  std::vector methods{By::automatic, By::sparse, By::dense, By::prs};
  if (method::heuristic.admit<Domain>()) methods.push_back(By::heuristic);
  return methods;
}

struct Case {
  std::string_view a;
  std::string_view b;
  std::string_view gcd;
};

template <class Domain>
void check_cases(Context& context, const Domain& domain, std::initializer_list<Case> cases) {
  const PolyRing ring{domain, {"x", "y", "w"}};
  for (const auto& [a, b, expected] : cases) {
    for (const By by : methods_for<Domain>()) {
      EXPECT_TRUE(finds<Domain>(context, ring, a, b, expected, by)) << a << " ; " << b;
      EXPECT_TRUE(finds<Domain>(context, ring, b, a, expected, by)) << b << " ; " << a;
    }
    if constexpr (!detail::IsExtension<Domain>) {
      const auto poly = [&](std::string_view text) { return *parse(context, ring, text); };
      if (std::max(poly(a).degree(0), poly(a).degree(1)) > 1000) continue;  // It does not deflate.
      EXPECT_TRUE(*gcd(context, poly(a), poly(b), method::compact) == poly(expected)) << a << " ; " << b;
      EXPECT_TRUE(gcd_with_cofactors(context, poly(b), poly(a), method::compact)->gcd == poly(expected))
          << b << " ; " << a;
    }
  }
}

TEST(KnownGcd, KeepsContentAndSignOverZ) {
  Context context;
  check_cases(context, Integers{},
              {{"0", "0", "0"},
               {"0", "4 - 6*x*y", "6*x*y - 4"},
               {"-12", "18", "6"},
               {"-8*x^3*y", "12*x*y^2*w + 20*x^2*y^3", "4*x*y"},
               {"6*x^2 - 6", "9*y + 9", "3"},
               {"-10*x - 10*y", "-10*x - 10*y", "10*x + 10*y"},
               {"4*x^2*(y^2 + w)*(x + 1)", "-6*x*w*(y^2 + w)*(x - w)", "2*x*(y^2 + w)"},
               {"(x*y - w)^3", "-(x*y - w)^2", "(x*y - w)^2"},
               {"(x + y)*(w + 1)", "(x + y)*(x + 2)", "x + y"},
               {"x^5*(x^900000 - y^300)", "x^2*(x^600000 - y^200)", "x^2*(x^300000 - y^100)"},
               {"(x + 1)*(y^10000000 + y + 1)", "(x + 1)*(w^10000000 + w + 1)", "x + 1"},
               {"(x + 1)*(x + 2)*(y^2 + y) + (x + 1)*(x^3 + 5)", "(x + 1)*(x + 2)*(w + 1)", "x + 1"},
               {"(x^4 - y^4)^3", "(x + y)^7*(x - 2*y)", "(x + y)^3"},
               {"(2^64*x - 2^63*y + 2^64 + 1)*(x - y)", "(2^64*x - 2^63*y + 2^64 + 1)*(x + 2^128)",
                "2^64*x - 2^63*y + 2^64 + 1"}});
}

TEST(KnownGcd, ClearsDenominatorsOverQ) {
  Context context;
  check_cases(context, Rationals{},
              {{"x^2/4 - y^2/9", "3*x/5 + 2*y/5", "3*x + 2*y"},
               {"4*x/3", "6*x^2", "x"},
               {"0", "y/6 - x/4", "3*x - 2*y"},
               {"(x/7 + y*w)*(6*x + 1/3)", "(x/7 + y*w)*(y - 5/2)", "x + 7*y*w"}});
}

TEST(KnownGcd, IsMonicModuloAnyPrime) {
  Context context;
  for (const std::uint64_t p : {2ULL, 3ULL, 65521ULL, 4611686018427377339ULL, 18446744073709551557ULL}) {
    check_cases(context, *PrimeField::create(p),
                {{"(5*x*y + 5*w + 5)*(x + y)", "(x*y + w + 1)*(x*w + y^2 + y)", "x*y + w + 1"},
                 {"((y^2 + y)*x + 1)*(x + y^2 + y)", "((y^2 + y)*x + 1)*(x + 1)", "(y^2 + y)*x + 1"},
                 {"0", "7*x + 7", "x + 1"}});
  }
}

template <class Base>
void check_extension(const Base& base, std::initializer_list<std::string_view> minpolys,
                     std::initializer_list<Case> cases) {
  Context context;
  Extension<Base> field{context, base};
  for (const std::string_view minpoly : minpolys) ASSERT_TRUE(adjoin(context, field, minpoly));
  check_cases(context, field, cases);
}

TEST(KnownGcd, WorksOverAnyMinimalPolynomial) {
  const Rationals q;
  check_extension(q, {"z^2 - 5"}, {{"x^2 - x*y - y^2", "(2*x - y - z*y)*(x + 3)", "2*x - y - z*y"}});
  check_extension(q, {"3*z^2 - 2"}, {{"3*x^2 - 2*y^2", "(x - z*y)*(x + y + z)", "x - z*y"}});
  check_extension(q, {"z^3 - 2"},
                  {{"(z*x + y)*(x + 1)", "(z*x + y)*(y + z)", "2*x + z^2*y"}, {"0", "z*x + 1", "2*x + z^2"}});
  check_extension(q, {"z^4 - 10*z^2 + 1"},
                  {{"x^2 - 2*y^2", "(2*x - (z^3 - 9*z)*y)*(x*w + z)", "2*x - (z^3 - 9*z)*y"}});
  check_extension(q, {"a^2 - 2", "b^2 - a - 1"},
                  {{"x^2 - (a + 1)*y^2", "(x - b*y)*(x + a*w + 1)", "x - b*y"}});
  check_extension(*PrimeField::create(2305843009213693951), {"i^2 + 1"},
                  {{"x^2 + y^2", "(i*x - y)*(x + w)", "x + i*y"}});
  check_extension(*PrimeField::create(2), {"z^2 + z + 1"},
                  {{"x^2 + x*y + y^2", "(x + z*y)*(x + y + 1)", "x + z*y"}});
}

struct Shape {
  std::size_t variables;
  std::size_t gcd_terms;
  std::size_t cofactor_terms;
  Exponent degree;
};

/// Coefficients that are small, or lie at a power of 2 around the edges of a word, or far beyond.
std::string corner_number(Random& random) {
  constexpr std::array powers{0, 0, 0, 3, 15, 31, 32, 49, 50, 62, 63, 64, 128, 200};
  const int exponent = powers[static_cast<std::size_t>(random.below(powers.size()))];
  return std::string{random.below(2) == 0 ? "-" : "+"} + "(2^" + std::to_string(exponent) + "+" +
         std::to_string(random.below(3)) + ")";
}

std::string random_text(Random& random, const Shape& shape, std::size_t terms, bool algebraic) {
  std::ostringstream text;
  text << "(0";
  for (std::size_t i = 0; i < terms; ++i) {
    text << corner_number(random);
    for (std::size_t v = 0; v < shape.variables; ++v) {
      if (random.below(4) != 0) text << "*x" << v << '^' << random.below(shape.degree + 1);
    }
    if (algebraic) text << "*z^" << random.below(3);
  }
  return text.str() + ")";
}

/// Plants g in g*u and g*(u*v + 1), whose cofactors are coprime because a combination of them is 1.
template <class Domain>
void check_planted(Context& context, const Domain& domain, const Shape& shape, std::uint64_t seeds, By by) {
  std::vector<std::string> names;
  for (std::size_t v = 0; v < shape.variables; ++v) names.push_back("x" + std::to_string(v));
  const std::vector<std::string_view> views(names.begin(), names.end());
  const PolyRing<Domain> ring{domain, views};
  for (std::uint64_t seed = 0; seed < rounds(seeds); ++seed) {
    Random random{seed};
    context.seed(seed);
    const auto draw = [&](std::size_t terms) {
      return *parse(context, ring,
                    random_text(random, shape, 1 + static_cast<std::size_t>(random.below(terms)),
                                detail::IsExtension<Domain>));
    };
    const auto g = draw(shape.gcd_terms);
    const auto u = draw(shape.cofactor_terms);
    const auto other = *add(context, *multiply(context, u, draw(2)), *constant(context, ring, 1));
    if (g.is_zero()) continue;
    auto expected = *primitive_part(context, g);
    if constexpr (detail::IsIntegers<Domain>) {
      expected = g.coefficient(0) < 0 ? *negate(context, g) : *clone(context, g);
    } else {
      expected = *primitive_part(context, *monic(context, g));
    }
    ASSERT_TRUE(finds(context, *multiply(context, g, u), *multiply(context, g, other), expected, by))
        << "seed " << seed << " in " << shape.variables << " variables";
  }
}

TEST(PlantedGcd, IsFoundOverZ) {
  Context context;
  for (const Shape& shape : {Shape{1, 6, 6, 12}, Shape{2, 8, 8, 3}, Shape{4, 12, 12, 4}, Shape{6, 80, 4, 5},
                             Shape{6, 4, 80, 5}, Shape{3, 60, 60, 4}}) {
    check_planted(context, Integers{}, shape, 60, By::sparse);
  }
}

TEST(PlantedGcd, IsFoundWhenTheExponentsPassAWord) {
  Context context;
  check_planted(context, Integers{}, {40, 20, 20, 6}, 10, By::sparse);
  check_planted(context, Integers{}, {9, 8, 8, 400}, 10, By::sparse);
}

TEST(PlantedGcd, IsFoundByEveryKernel) {
  for (const Kernel kernel : {Kernel::scalar, Kernel::avx2, Kernel::avx512}) {
    Context context;
    context.kernel = kernel;
    check_planted(context, Integers{}, {4, 50, 50, 5}, 10, By::sparse);
  }
}

TEST(PlantedGcd, IsFoundModuloSmoothAndOtherPrimes) {
  Context context;
  for (const std::uint64_t p :
       {detail::tabled_prime(0).prime, std::uint64_t{2147483647}, std::uint64_t{4611686018427377339}}) {
    check_planted(context, *PrimeField::create(p), {6, 20, 20, 7}, 20, By::sparse);
  }
}

TEST(PlantedGcd, IsFoundOverNumberFields) {
  for (const std::string_view minpoly : {"z^2 + 2", "z^3 + 2*z^2 + 1", "3*z^2 - z/2 + 7"}) {
    Context context;
    NumberField field{context, Rationals{}};
    ASSERT_TRUE(adjoin(context, field, minpoly));
    check_planted(context, field, {3, 8, 8, 3}, 25, By::sparse);
    check_planted(context, field, {20, 6, 6, 5}, 3, By::sparse);
  }
}

TEST(PlantedGcd, IsFoundModuloPrimesWithTooFewPoints) {
  Context context;
  for (const std::uint64_t p : {2U, 3U, 101U, 32003U}) {
    check_planted(context, *PrimeField::create(p), {8, 30, 30, 7}, 6, By::sparse);
    check_planted(context, *PrimeField::create(p), {2, 60, 60, 12}, 6, By::dense);
  }
}

TEST(AutomaticChoice, RetriesAnUnluckySequenceInsteadOfTakingAGrid) {
  std::size_t retries = 0;
  for (std::uint64_t seed = 0; seed < 24; ++seed) {
    Context context;
    context.seed(seed);
    Random random{seed};
    const PolyRing ring{*PrimeField::create(3), {"x0", "x1", "x2", "x3"}};
    const auto draw = [&] { return *parse(context, ring, random_text(random, {4, 0, 0, 5}, 90, false)); };
    const auto g = draw();
    const auto a = g * draw();
    ASSERT_TRUE(solve(context, *a, *(g * draw()), By::automatic));
    EXPECT_LT(context.counters.images, 6U * 6 * 6 * 4) << "seed " << seed;
    retries += context.counters.retries();
  }
  EXPECT_GT(retries, 0U);
}

TEST(PlantedGcd, IsFoundByTheDenseMethodWithAndWithoutCofactors) {
  Context context;
  for (const Shape& shape :
       {Shape{1, 200, 200, 150}, Shape{1, 2, 200, 150}, Shape{2, 300, 300, 12}, Shape{3, 4, 100, 4}}) {
    check_planted(context, Integers{}, shape, 6, By::dense);
    check_planted(context, *PrimeField::create(2147483647), shape, 6, By::dense);
  }
  check_planted(context, Rationals{}, {2, 300, 300, 12}, 3, By::dense);
}

/// The operands are products of a few shared factors, each to a power of its own. The factors are pairwise
/// coprime by construction: one is free of x0, and the others are linear in it with different roots. The
/// first is also their leading coefficient, and the operands' content in x0.
template <class Domain>
void check_repeated_factors(Context& context, const Domain& domain) {
  const PolyRing ring{domain, {"x0", "x1", "x2"}};
  const std::string unit = detail::IsExtension<Domain> ? "z" : "1";
  for (std::uint64_t seed = 0; seed < rounds(4); ++seed) {
    Random random{seed};
    context.seed(seed);
    const std::string lead = "(x1*x2^" + std::to_string(random.below(3)) + " + " + unit + ")";
    const std::array factors{lead, "(" + lead + "*x0 + 1)", "(" + lead + "*x0 + x1)",
                             "(x0 + " + unit + "*x2)"};
    std::array<std::string, 3> texts{"1", "1", "1"};
    for (const std::string& factor : factors) {
      const std::array powers{random.below(3), random.below(3)};
      for (std::size_t i = 0; i < 3; ++i)
        texts[i] += "*" + factor + "^" + std::to_string(i < 2 ? powers[i] : std::min(powers[0], powers[1]));
    }
    const auto expected = *primitive_part(context, *monic(context, *parse(context, ring, texts[2])));
    for (const By by : methods_for<Domain>()) {
      EXPECT_TRUE(
          finds(context, *parse(context, ring, texts[0]), *parse(context, ring, texts[1]), expected, by))
          << "seed " << seed << ", method " << static_cast<int>(by);
    }
    if constexpr (!detail::IsExtension<Domain>) {
      const auto found =
          gcd(context, *parse(context, ring, texts[0]), *parse(context, ring, texts[1]), method::compact);
      EXPECT_TRUE(found && *found == expected) << "seed " << seed;
    }
  }
}

template <class Base>
void check_repeated_factors(Context& context, const Base& base,
                            std::initializer_list<std::string_view> minpolys) {
  Extension<Base> field{context, base};
  for (const std::string_view minpoly : minpolys) ASSERT_TRUE(adjoin(context, field, minpoly));
  check_repeated_factors(context, field);
}

TEST(AllMethods, AgreeOnRepeatedFactorsContentAndLeadingCoefficients) {
  Context context;
  check_repeated_factors(context, Integers{});
  check_repeated_factors(context, Rationals{});
  for (const std::uint64_t p : {2ULL, 3ULL, 257ULL, 18446744073709551557ULL})
    check_repeated_factors(context, *PrimeField::create(p));
  check_repeated_factors(context, Rationals{}, {"3*z^2 - 2"});
  check_repeated_factors(context, Rationals{}, {"a^2 - 2", "z^2 - a/3 - 1"});
  check_repeated_factors(context, *PrimeField::create(2), {"a^2 + a + 1", "z^2 + z + a"});
  check_repeated_factors(context, *PrimeField::create(1000003), {"z^2 + 1"});
}

TEST(AllMethods, FindPlantedGcds) {
  Context context;
  for (const By by : methods_for<Integers<>>()) check_planted(context, Integers{}, {3, 3, 3, 2}, 30, by);
  for (const By by : methods_for<PrimeField>())
    check_planted(context, *PrimeField::create(3), {3, 3, 3, 2}, 30, by);
}

TEST(HeuristicMethod, RefusesOtherRingsAndHugeNumbers) {
  Context context;
  const auto failure = [&](const auto& domain, std::string_view a, std::string_view b) {
    const PolyRing ring{domain, {"x", "y"}};
    return solve(context, *parse(context, ring, a), *parse(context, ring, b), By::heuristic).error().code;
  };
  EXPECT_EQ(failure(*PrimeField::create(7), "x + 1", "x + 2"), Errc::unsupported);
  EXPECT_EQ(failure(Integers{}, "(x^999*y^999 + x + y)*(x + 2)", "(x^999*y^999 + x + y)*(y + 2)"),
            Errc::limit);
}

}  // namespace
}  // namespace modlift::test
