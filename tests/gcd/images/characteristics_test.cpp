// Small characteristics and their extensions, long images over extensions, and huge degrees.
#include "gcd/pipelines.hpp"
#include "support/effort.hpp"

namespace modlift::test {
namespace {

/// A polynomial with `terms` random terms of total degree below `degree`, which leads with x^degree.
std::string monic_text(Random& random, std::size_t variables, std::uint64_t degree, std::size_t terms,
                       const std::string& generators = "1") {
  std::string text = "(x^" + std::to_string(degree);
  while (terms-- > 0) {
    text += "+(" + std::to_string(random.below(1000)) + "+" + generators + ")^" +
            std::to_string(1 + random.below(3));
    std::uint64_t left = degree - 1;
    for (std::size_t v = variables; v-- > 0;) {
      const std::uint64_t exponent = random.below(left + 1);
      left -= exponent;
      text += std::string{"*"} + "xyw"[v] + "^" + std::to_string(exponent);
    }
  }
  return text + ")";
}

/// The cofactors u and u v + 1 are coprime.
template <class Domain>
testing::AssertionResult finds_beside_coprime(Context& context, const Domain& domain, const std::string& g,
                                              const std::string& u, const std::string& v, By by) {
  const PolyRing ring{domain, {"x", "y", "w"}};
  return finds<Domain>(context, ring, g + "*" + u, g + "*(" + u + "*" + v + "+1)", g, by);
}

Extension<PrimeField> galois(Context& context, std::uint64_t p, std::initializer_list<const char*> minimal) {
  Extension field{context, *PrimeField::create(p)};
  for (const char* text : minimal) EXPECT_TRUE(adjoin(context, field, text));
  return field;
}

TEST(SmallPrime, GivesThePlantedGcdOnEveryKernel) {
  Random random{5};
  for (const Kernel kernel : {Kernel::scalar, Kernel::avx2, Kernel::automatic}) {
    for (const std::uint64_t p : {2U, 3U, 7U, 13U, 37U, 251U, 32003U}) {
      for (const By by : {By::automatic, By::sparse, By::dense}) {
        Context context;
        context.kernel = kernel;
        const auto variables = static_cast<std::size_t>(1 + random.below(3));
        const auto draw = [&] { return monic_text(random, variables, variables == 1 ? 200 : 9, 60); };
        const std::string g = draw();
        EXPECT_TRUE(finds_beside_coprime(context, *PrimeField::create(p), g, draw(), "(x+y^2)", by))
            << p << g;
      }
    }
  }
}

TEST(OneVariable, TakesASingleImage) {
  const std::string g = "(x^90 + 5*x^31 + 7)";
  const auto check = [&](const auto& domain) {
    Context context;
    EXPECT_TRUE(finds_beside_coprime(context, domain, g, "(3*x^70 + x + 1)", "(x^9 + 1)", By::automatic));
    EXPECT_EQ(context.counters.images, 1U);
  };
  check(Integers{});
  check(*PrimeField::create(2));
  check(*PrimeField::create(32003));
}

TEST(SmallPrime, MendsTheUnluckyPointsOfAGridAndDoesNotStartAgain) {
  // The cofactors meet wherever y^2 + w^3 = 1. The second gcd has an offset.
  const std::array<std::string, 2> gcds{"((x + y + 2*w + 1)^8 + y*w)", "(x^2*y*w + x + y + w + 2)^3"};
  for (const std::string& g : gcds) {
    std::uint64_t mended = 0;
    for (std::uint64_t seed = 0; seed < 6; ++seed) {
      Context context;
      context.seed(seed);
      const PolyRing ring{*PrimeField::create(101), {"x", "y", "w"}};
      const std::string u = "(x + y + 3*w + 5)^5";
      EXPECT_TRUE(
          finds<PrimeField>(context, ring, g + "*" + u, g + "*(" + u + " + y^2 + w^3 - 1)", g, By::dense));
      if (context.counters.primes == 1) mended += context.counters.unlucky_points;
    }
    EXPECT_GT(mended, 0U) << g;
  }
}

TEST(GaloisCoefficients, GiveThePlantedGcdWhetherOrNotTheyFitAWord) {
  Context context;
  Random random{6};
  const std::array fields{galois(context, 2, {"z^2+z+1"}),          galois(context, 2, {"z^17+z^3+1"}),
                          galois(context, 2, {"z^33+z^10+1"}),      galois(context, 3, {"z^3+2*z+1"}),
                          galois(context, 3, {"s^2+1", "z^2-s-1"}), galois(context, 32003, {"2*z^2+2"})};
  for (const auto& field : fields) {
    for (std::size_t variables = 1; variables <= (field.dimension() > 32 ? 1 : 3); ++variables) {
      for (const By by : {By::sparse, By::dense}) {
        const auto draw = [&] { return monic_text(random, variables, variables == 1 ? 40 : 7, 15, "z^5+z"); };
        const std::string g = draw();
        EXPECT_TRUE(finds_beside_coprime(context, field, g, draw(), "(x+z)", by)) << field.dimension() << g;
      }
    }
  }
}

TEST(GaloisCoefficients, WithAReducibleMinimalPolynomialAreNotTakenForAField) {
  Context context;
  const auto ring_of_two_fields = galois(context, 3, {"z^2 - 1"});
  const PolyRing ring{ring_of_two_fields, {"x"}};
  EXPECT_EQ(
      solve(context, *parse(context, ring, "x^101 - z"), *parse(context, ring, "x^101 - 1")).error().code,
      Errc::zero_divisor);
}

TEST(LongImages, OverAnExtensionGiveThePlantedGcd) {
  if (rounds(1000) < 1000) GTEST_SKIP() << "too long under emulation";
  Context context;
  Random random{7};
  // In a word, and as coordinates.
  for (const auto& field : {galois(context, 2, {"z^2+z+1"}), galois(context, 2147483647, {"z^3-5"})}) {
    const auto draw = [&] { return "(1+" + monic_text(random, 1, 9000, 30, "z") + ")"; };
    const PolyRing ring{field, {"x"}};
    const std::string g = draw() + "*(x+z)";
    // Whatever else divides both, the planted factor divides the gcd, which is certified.
    const auto found = solve(context, *parse(context, ring, g + "*" + draw()),
                             *parse(context, ring, g + "*" + draw()), By::automatic);
    ASSERT_TRUE(found);
    EXPECT_TRUE(divide(context, found->gcd, *parse(context, ring, g)));
    EXPECT_LT(found->gcd.degree(0), 9100U);
  }
}

template <class Domain>
std::string gcd_alone(Context& context, const Domain& domain, std::string_view a, std::string_view b) {
  const PolyRing ring{domain, {"x", "y", "w"}};
  const auto found = gcd(context, *parse(context, ring, a), *parse(context, ring, b),
                         detail::compiled::Method{By::automatic});
  return found ? std::string{to_string(context, *found)->view()} : found.error().message;
}

TEST(HugeDegree, BesideALowOneIsReducedByPowering) {
  Context context;
  context.memory().set_limit(1U << 22);
  const Integers<> z;
  EXPECT_EQ(gcd_alone(context, z, "1 - x^21", "1 - x^10000000"), "x - 1");
  EXPECT_EQ(gcd_alone(context, z, "x^2000000001 - 1", "(x^3 - 1)*(x^2 + 1)*(3*x + 7)"), "x^3 - 1");
  EXPECT_EQ(gcd_alone(context, z, "x^2000000001 + x + 1", "x^5 + 7*x + 1"), "1");
  EXPECT_EQ(gcd_alone(context, z, "(3*x + 5^40)*(x^1000000007 + x + 1)", "(3*x + 5^40)*(x^2 + 3)"),
            "3*x + 9094947017729282379150390625");
  EXPECT_EQ(gcd_alone(context, z, "x^1000000001 - y^1000000001", "(x - y)*(x*y + w + 3)"), "x - y");
  EXPECT_EQ(gcd_alone(context, z, "(x*y + w + 3)*(x^99999999 + y^88888888*w + 1)", "(x*y + w + 3)*(x + y*w)"),
            "x*y + w + 3");
}

TEST(HugeDegree, MayHaveFactorsWithAShortQuotientBesideThoseWithALongOne) {
  Context context;
  context.memory().set_limit(1U << 22);
  const Integers<> z;
  EXPECT_EQ(gcd_alone(context, z, "6*(x - 2)*(x^2000000001 - 1)", "4*(x - 2)*(x - 1)*(x + 5)"),
            "2*x^2 - 6*x + 4");
  EXPECT_EQ(gcd_alone(context, z, "(x + y + 1)*(x^1000000001 - y^1000000001)", "(x + y + 1)*(x - y)*(x + 2)"),
            "x^2 + x - y^2 - y");
}

TEST(HugeDegree, IsReducedOverFiniteFieldsAndExtensions) {
  Context context;
  context.memory().set_limit(1U << 22);
  const PrimeField two = *PrimeField::create(2);
  // The factors of x^(2^27) - x are the irreducible polynomials whose degree divides 27.
  EXPECT_EQ(gcd_alone(context, two, "x^134217728 - x", "(x^9 + x^4 + 1)*(x^2 + x + 1)*(x^41 + x^3 + 1)"),
            "x^9 + x^4 + 1");
  EXPECT_EQ(gcd_alone(context, two, "(x + y + 1)*(x^99999999 + y)", "(x + y + 1)*(x*y + 1)"), "x + y + 1");
  EXPECT_EQ(gcd_alone(context, galois(context, 2, {"z^2+z+1"}), "x^268435456 - x", "(x + z)*(x^3 + x + 1)"),
            "x + z");
  NumberField gaussian{context, Rationals{}};
  ASSERT_TRUE(adjoin(context, gaussian, "i^2 + 1"));
  EXPECT_EQ(gcd_alone(context, gaussian, "x^1000000001 - i", "(x^2 + 1)*(x + 2*i)"), "x - i");
}

}  // namespace
}  // namespace modlift::test
