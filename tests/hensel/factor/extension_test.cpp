// Factors and roots over number fields and GF(p^k), and the proof that those are fields.
#include <gtest/gtest.h>

#include <modlift/compiled/newton.hpp>
#include <string>
#include <vector>

#include "support/effort.hpp"
#include "support/failure.hpp"

namespace modlift::test::extensions {
namespace {

/// Over Q if the modulus is 0. The last generator is called a.
struct Tower {
  std::uint64_t modulus;
  std::vector<std::string> minpolys;
};

constexpr std::uint64_t largest_prime = UINT64_MAX - 58;

/// Calls `check(context, ring)`, with the variables x, y, z and w.
template <class Check>
void over(const Tower& tower, Check check) {
  SCOPED_TRACE(tower.minpolys.back() + " modulo " + std::to_string(tower.modulus));
  Context context;
  const auto run = [&]<class Base>(const Base& base) {
    Extension field{context, base};
    for (const std::string& minpoly : tower.minpolys) ASSERT_TRUE(adjoin(context, field, minpoly));
    const PolyRing ring{field, {"x", "y", "z", "w"}};
    ASSERT_TRUE(prove_field(context, field));
    check(context, static_cast<const PolyRing<Extension<Base>>&>(ring));
  };
  tower.modulus == 0 ? run(Rationals{}) : run(*PrimeField::create(tower.modulus));
}

struct Power {
  std::string base;
  Exponent multiplicity = 1;
};

/// Whether `split` takes a constant times these powers apart into just them, in normal form.
template <class Domain, class Split>
testing::AssertionResult splits(Context& context, const PolyRing<Domain>& ring,
                                const std::vector<Power>& powers, Split split) {
  auto a = *parse(context, ring, "a + 5/11");
  for (const Power& each : powers)
    a = *(a * *power(context, *parse(context, ring, each.base), each.multiplicity));
  const auto found = split(context, a);
  if (!found) return testing::AssertionFailure() << found.error().message;
  auto back = *clone(context, found->constant);
  for (const auto& [base, multiplicity] : found->factors)
    back = *(back * *power(context, base, multiplicity));
  if (back != a || !found->constant.is_constant() || found->factors.size() != powers.size())
    return testing::AssertionFailure()
           << found->factors.size() << " factors of " << to_string(context, a)->view();
  for (const Power& each : powers) {
    const auto normal = *gcd(context, *parse(context, ring, each.base), Poly{context, ring});
    if (std::none_of(found->factors.begin(), found->factors.end(), [&](const Factor<Domain>& factor) {
          return factor.base == normal && factor.multiplicity == each.multiplicity;
        })) {
      return testing::AssertionFailure() << "it lacks " << each.base;
    }
  }
  return testing::AssertionSuccess();
}

constexpr auto by_factor = [](Context& context, const auto& a) { return factor(context, a); };
constexpr auto by_sqfree = [](Context& context, const auto& a) { return sqfree(context, a); };

void expect_irreducibles(const Tower& tower, const std::vector<Power>& powers) {
  over(tower, [&](Context& context, const auto& ring) {
    for (std::uint64_t seed = 0; seed < rounds(2); ++seed) {
      context.seed(seed);
      EXPECT_TRUE(splits(context, ring, powers, by_factor)) << powers[0].base << ", seed " << seed;
    }
  });
}

/// Number fields, finite fields that fit a word, and those that do not, with many and with few points in Z/p.
std::vector<Tower> towers() {
  return {{0, {"a^2 + 1"}},
          {0, {"a^4 - 10*a^2 + 1"}},
          {0, {"1000*a^3 + a^2/7 + 233"}},
          {0, {"3*b^2 - 2", "b*a^3 - b - 5"}},
          {0, {"2*a - 3"}},
          {2, {"a^2 + a + 1"}},
          {2, {"b^2 + b + 1", "a^2 + a + b"}},
          {7, {"a^3 - 2"}},
          {7, {"a + 1"}},
          {32003, {"a^2 + 1"}},
          {2, {"a^65 + a^18 + 1"}},
          {3, {"a^12 + a^2 + 2"}},
          {3, {"a^13 + 2*a + 1"}},
          {largest_prime, {"a^2 - 2"}},
          {largest_prime, {"b^2 - 2", "a^2 - b"}}};
}

/// Irreducible by Eisenstein's criterion at y, since nothing divides both the first coefficient and the last.
std::string draw_irreducible(Random& random, std::size_t variables, std::uint64_t degree) {
  const auto number = [&](std::uint64_t bound) { return std::to_string(random.below(bound)); };

  std::string text = "(1 + y*" + number(3) + "*a*" + (variables > 2 ? "z" : "y") + ")*x^" +
                     std::to_string(degree) + " + a*y";
  for (std::uint64_t terms = 2 + random.below(5); terms > 0; --terms) {
    text += " + (" + number(1000) + " + " + number(1000) + "*a^" + number(4) + ")*y*x^" +
            std::to_string(1 + random.below(degree - 1));
    for (std::size_t v = 1; v < variables; ++v) text += std::string{"*"} + "xyzw"[v] + "^" + number(3);
  }
  return text;
}

TEST(FactorOverExtensions, FindsPlantedFactors) {
  Random random{17};
  for (const Tower& tower : towers()) {
    for (std::size_t variables = 2; variables <= 4; ++variables) {
      expect_irreducibles(tower, {{draw_irreducible(random, variables, 3)},
                                  {draw_irreducible(random, variables, 2)},
                                  {"x^2*y + a*y^3 + 1", 2},
                                  {"y", 3}});
    }
  }
}

TEST(FactorOverExtensions, SplitsWhatIsIrreducibleOverTheBase) {
  expect_irreducibles({0, {"a^2 + 1"}}, {{"x + a*y + z"}, {"x - a*y + z"}, {"x^2 - 2"}});
  expect_irreducibles({0, {"a^2 - 2"}}, {{"x^2 + a*x*y + y^2"}, {"x^2 - a*x*y + y^2"}});
  expect_irreducibles({0, {"a^3 - 2"}}, {{"x - a"}, {"x^2 + a*x + a^2"}});
  expect_irreducibles({0, {"b^2 - 2", "a^2 - 3"}},
                      {{"x + a + b"}, {"x + a - b"}, {"x - a + b"}, {"x - a - b"}});
  expect_irreducibles({0, {"a^4 + a^3 + a^2 + a + 1"}},
                      {{"x*y - a*z + 1"}, {"x*y - a^2*z + 1"}, {"x*y - a^3*z + 1"}, {"x*y - a^4*z + 1"}});
  expect_irreducibles({2, {"a^2 + a + 1"}}, {{"x + a*y + z"}, {"x + a^2*y + z"}});
  expect_irreducibles({largest_prime, {"a^2 - 2"}}, {{"x + a*y + z"}, {"x - a*y + z"}, {"w + a"}, {"w - a"}});
}

TEST(FactorOverExtensions, SeparatesConjugatesThatNoShiftDoes) {
  // The product of the monic irreducibles over GF(4) whose degree divides 4.
  over({2, {"a^2 + a + 1"}}, [](Context& context, const auto& ring) {
    const auto found = factor(context, *parse(context, ring, "x^256 - x"));
    ASSERT_TRUE(found);
    std::array<int, 5> by_degree{};
    for (const auto& each : found->factors) ++by_degree.at(each.base.degree(0));
    EXPECT_EQ(by_degree, (std::array{0, 4, 6, 0, 60}));
  });
}

TEST(FactorOverExtensions, KeepsWhatSplitsModuloEveryPrime) {
  expect_irreducibles({0, {"a^2 - 5"}},
                      {{"x^4 - 10*x^2 + 1"}, {"x^4 + 1"}, {"(x + a)^4 - 10*(x + a)^2*y^2 + y^4"}});
}

TEST(FactorOverExtensions, RecombinesImagesAndPlanesThatSplit) {
  for (const Tower& tower : towers()) {
    expect_irreducibles(tower, {{"x^2 + x*y*z - a*y^2*z^3"}, {"x^2*w^3 - z^2*y"}});
    expect_irreducibles(tower, {{"x^5 + a*y^6 + x*y + y"}, {"x^4*y + x^4 + y^7 + a*x*y + y"}});
  }
  // At y = 4 and z = 9, the image is a product of four linear factors.
  over({0, {"a^2 + 1"}}, [](Context& context, const auto& ring) {
    const std::array<std::uint64_t, 4> points{1, 4, 9, 1};
    context.script.points = points;
    EXPECT_TRUE(splits(context, ring, {{"(x + a)^2 + y^5"}, {"x^2 - z^5"}}, by_factor));
    EXPECT_TRUE(context.script.points.empty());
  });
}

TEST(FactorOverExtensions, OutlastsBadPrimes) {
  // These divide the minimal polynomial's leading coefficient, a factor's, and the images' resultant.
  over({0, {"1000003*a^2 - 2"}}, [](Context& context, const auto& ring) {
    const std::vector<Power> powers{
        {"1000033*x^2*y^3 + a*x + y"}, {"x^2 + a*y^3 + 1"}, {"x^2 + a*y^3 + 1000038"}};
    for (const std::uint64_t prime : {1000003U, 1000033U, 1000037U}) {
      const std::vector<std::uint64_t> primes(12, prime);
      context.script.primes = primes;
      context.counters = {};
      EXPECT_TRUE(splits(context, ring, powers, by_factor)) << prime;
      EXPECT_GT(context.counters.retries(), 0U);
    }
  });
}

TEST(FactorOverExtensions, StartsAgainAfterPrimesThatHideALeadingTerm) {
  over({0, {"a^2 + 1"}}, [](Context& context, const auto& ring) {
    std::string listed;
    for (std::size_t i = 0; i < detail::tabled_prime_count; ++i)
      listed += std::to_string(detail::tabled_prime(i).prime) + "*";
    const std::vector<Power> powers{{listed + "x^2*y^4 + x^2 + a*y"},
                                    {"x^2*y^3 + x^2 + x*y^2 + a*x*y + y^3 + y"}};
    EXPECT_TRUE(splits(context, ring, powers, by_factor));
    EXPECT_GT(context.counters.rejections, 0U);
    EXPECT_GT(context.counters.unlucky_primes, 0U);
  });
}

TEST(FactorOverExtensions, LeavesAConstantWhole) {
  for (const Tower& tower : towers())
    over(tower,
         [](Context& context, const auto& ring) { EXPECT_TRUE(splits(context, ring, {}, by_factor)); });
}

TEST(FactorOverExtensions, LiftsToAHighDegree) {
  for (const Tower& tower : {Tower{0, {"a^2 + 1"}}, Tower{largest_prime, {"a^2 - 2"}}})
    expect_irreducibles(tower, {{"x^300 + x^7*y + a*y + 3*x^2"}, {"x^290*y + x^150 + a*x + y + 5"}});
}

TEST(FactorOverExtensions, FindsManyFactors) {
  std::vector<Power> powers;
  for (int i = 1; i <= 20; ++i)
    powers.push_back({"x + " + std::to_string(i) + "*a + " + std::to_string(i * i)});
  expect_irreducibles({0, {"a^3 - 2"}}, powers);
  expect_irreducibles({largest_prime, {"a^2 - 2"}}, powers);
}

TEST(FactorOverExtensions, ReconstructsWideCoefficients) {
  expect_irreducibles({0, {"a^3 - a - 1"}},
                      {{"(3^200*a + 5^90)*x^2*y + 7^150*a^2*z + y"}, {"x^2*z + (2^300 - a)*y^2*z + 11^70"}});
}

TEST(SqfreeOverExtensions, TakesRootsOfTheCoefficientsInCharacteristicP) {
  for (const Tower& tower : towers()) {
    if (tower.modulus > 7) continue;
    const auto p = static_cast<Exponent>(tower.modulus == 0 ? 2 : tower.modulus);
    over(tower, [&](Context& context, const auto& ring) {
      const std::string inseparable = "x^" + std::to_string(p) + " + a*y";
      EXPECT_TRUE(
          splits(context, ring, {{"x + a*y + a^2", p}, {inseparable, p + 1}, {"z + a", p * p}}, by_sqfree));
      EXPECT_TRUE(splits(context, ring, {{"(x + a)*(y - a)", p}, {"x*z + a", 1}}, by_sqfree));
    });
  }
}

TEST(RootOverExtensions, IsARootAndDoesNotDependOnTheSeed) {
  for (const Tower& tower : towers()) {
    over(tower, [](Context& context, const auto& ring) {
      const auto u = *parse(context, ring, "(a + 3)*x*y^2/5 + a^2*z + 1");
      for (const std::uint64_t k : {2U, 3U, 4U}) {
        const auto a = *power(context, u, k);
        const auto found = root(context, a, k);
        ASSERT_TRUE(found) << k;
        EXPECT_TRUE(*power(context, *found, k) == a) << k;
        context.seed(k);
        EXPECT_TRUE(*root(context, a, k) == *found) << k;
        EXPECT_TRUE(fails(root(context, *(a + *parse(context, ring, "z")), k), Errc::no_result)) << k;
      }
    });
  }
}

TEST(RootOverExtensions, ChoosesThePlainestLeadingCoefficient) {
  const auto expect = [](const Tower& tower, const char* a, std::uint64_t k, const char* expected) {
    over(tower, [&](Context& context, const auto& ring) {
      const auto found = root(context, *parse(context, ring, a), k);
      if (expected == nullptr) {
        EXPECT_TRUE(fails(found, Errc::no_result)) << a;
      } else {
        EXPECT_TRUE(found && *found == *parse(context, ring, expected)) << a;
      }
    });
  };
  const Tower gaussian{0, {"a^2 + 1"}};
  expect(gaussian, "-x^2", 2, "a*x");
  expect(gaussian, "16*(x + a)^4/81", 4, "2/3*(x + a)");
  expect(gaussian, "-4", 4, "a + 1");
  expect(gaussian, "a*x^2", 2, nullptr);
  expect(gaussian, "2*x^1000003", 1000003, nullptr);
  expect(gaussian, "-x^1000003", 1000003, "-x");
  expect({0, {"a^2 - 2"}}, "(3 + 2*a)*y^2", 2, "(a + 1)*y");
  expect({2, {"a^2 + a + 1"}}, "a*x^3", 3, nullptr);
  expect({2, {"a^2 + a + 1"}}, "a*x^1000001", 1000001, "a^2*x");
  expect({7, {"a^2 + 1"}}, "6*x^2", 2, "a*x");
  expect({largest_prime, {"a^2 - 2"}}, "2*x^2", 2, "a*x");
}

/// The outcome of the proof.
std::optional<Errc> proof_of(const Tower& tower) {
  Context context;
  const auto run = [&](const auto& base) {
    Extension field{context, base};
    for (const std::string& minpoly : tower.minpolys) EXPECT_TRUE(adjoin(context, field, minpoly));
    const Status proved = prove_field(context, field);
    EXPECT_EQ(field.is_proved_field(), static_cast<bool>(proved));
    return failure(proved);
  };
  return tower.modulus == 0 ? run(Rationals{}) : run(*PrimeField::create(tower.modulus));
}

TEST(ProveField, RefusesAReduciblePolynomialAtAnyLevel) {
  for (const Tower& tower : std::vector<Tower>{{0, {"a^2 - 1"}},
                                               {0, {"(a^2 + 1)^2"}},
                                               {0, {"a^3 + a"}},
                                               {0, {"b^2 - 4", "a^2 - 3"}},
                                               {0, {"b^2 - 2", "a^2 - 8"}},
                                               {0, {"c^2 - 2", "b^2 - 3", "a^2 - 5 - 2*b*c"}},
                                               {5, {"a^2 - 1"}},
                                               {2, {"a^2 + 1"}},
                                               {2, {"b^2 + b + 1", "a^2 + b"}},
                                               {2, {"b^2 + b + 1", "a^4 + a + 1"}},
                                               {largest_prime, {"b^2 - 2", "a^2 - 3"}}}) {
    EXPECT_EQ(proof_of(tower), Errc::zero_divisor) << tower.minpolys.back();
  }
}

TEST(ProveField, AcceptsATallTower) {
  Tower tower{0, {}};
  for (const int prime : {2, 3, 5, 7, 11, 13, 17, 19, 23, 29})
    tower.minpolys.push_back("r" + std::to_string(prime) + "^2 - " + std::to_string(prime));
  EXPECT_EQ(proof_of(tower), std::nullopt);
}

TEST(ProveField, IsNeededAgainAfterEachGenerator) {
  Context context;
  NumberField field{context, {}};
  for (const char* minpoly : {"a^2 + 1", "b^2 - a"}) {
    ASSERT_TRUE(adjoin(context, field, minpoly));
    const PolyRing ring{field, {"x"}};
    const auto a = *parse(context, ring, "x^2");
    EXPECT_TRUE(fails(factor(context, a), Errc::unsupported, "prove_field"));
    EXPECT_TRUE(fails(sqfree(context, a), Errc::unsupported, "prove_field"));
    EXPECT_TRUE(fails(root(context, a), Errc::unsupported, "prove_field"));
    ASSERT_TRUE(prove_field(context, field));
    EXPECT_EQ(factor(context, a)->factors.size(), 1U);
  }
}

}  // namespace
}  // namespace modlift::test::extensions
