// Square-free decomposition and factorisation.
#include <gtest/gtest.h>

#include <modlift/compiled/factor.hpp>
#include <modlift/hensel.hpp>
#include <string>

#include "support/data_file.hpp"
#include "support/effort.hpp"
#include "support/failure.hpp"

namespace modlift::test {
namespace {

using Z = Integers<>;

template <class Domain>
std::string text_of(const Poly<Domain>& a) {
  return std::string{to_string(a.context(), a)->view()};
}

template <class Domain>
std::string text_of(const Result<Factorisation<Domain>>& found) {
  if (!found) return found.error().message;
  std::string text = text_of(found->constant);
  for (const auto& [base, multiplicity] : found->factors)
    text += "*(" + text_of(base) + ")" + (multiplicity == 1 ? "" : "^" + std::to_string(multiplicity));
  return text;
}

/// Whether `found` is `expected`, which is a product `c*(f)^2*(g)` in any order.
template <class Domain>
testing::AssertionResult is_product(const Result<Factorisation<Domain>>& found, std::string_view expected) {
  if (!found) return testing::AssertionFailure() << found.error().message;
  const auto read = [&](std::string_view text) {
    return *parse(found->constant.context(), found->constant.ring(), text);
  };
  std::vector<std::string_view> parts = split_text(expected, '(');
  for (std::string_view& part : parts) part = part.substr(0, part.size() - (part.ends_with('*') ? 1 : 0));
  bool same = parts.size() == found->factors.size() + 1 && read(parts[0]) == found->constant;
  for (std::size_t i = 1; same && i < parts.size(); ++i) {
    const std::size_t end = parts[i].find(')');
    const auto base = read(parts[i].substr(0, end));
    const auto multiplicity =
        end + 1 == parts[i].size() ? 1 : std::stoul(std::string{parts[i].substr(end + 2)});
    same = std::any_of(found->factors.begin(), found->factors.end(), [&](const Factor<Domain>& each) {
      return each.base == base && each.multiplicity == multiplicity;
    });
  }
  return same ? testing::AssertionSuccess() : testing::AssertionFailure() << text_of(found);
}

/// Over Q if the modulus is 0.
testing::AssertionResult splits_into(std::string_view verb, std::span<const std::string_view> names,
                                     std::uint64_t modulus, std::string_view a, std::string_view expected,
                                     std::uint64_t seed = 0) {
  Context context;
  context.seed(seed);
  const auto over = [&]<class Domain>(const Domain& domain) {
    const PolyRing<Domain> ring{domain, names};
    const auto poly = *parse(context, ring, a);
    return is_product(verb == "factor" ? factor(context, poly) : sqfree(context, poly), expected);
  };
  return modulus == 0 ? over(Rationals{}) : over(*PrimeField::create(modulus));
}

constexpr std::array<std::string_view, 4> xyzw{"x", "y", "z", "w"};

/// Each seed must find the factors that `product` shows.
void expect_factors(std::uint64_t modulus, std::string_view product) {
  for (std::uint64_t seed = 0; seed < rounds(2); ++seed)
    EXPECT_TRUE(splits_into("factor", xyzw, modulus, product, product, seed))
        << product << " modulo " << modulus << ", seed " << seed;
}

TEST(Factor, FindsTheKnownFactorisations) {
  const std::size_t count = for_each_case("hensel/data/factor.txt", [](const Fields& fields) {
    const std::uint64_t modulus = fields[3].empty() ? 0 : std::stoull(std::string{fields[3]});
    EXPECT_TRUE(splits_into(fields[1], split_text(fields[2], ','), modulus, fields[4], fields[5]))
        << fields[0];
  });
  EXPECT_EQ(count, 27U);
}

TEST(Factor, RecombinesImagesAndPlanesThatSplit) {
  for (const std::uint64_t modulus : {0U, 3U, 7U, 257U, 65537U, 2147483647U}) {
    expect_factors(modulus, "1*(x^2 - y^2*z^3)*(x^2*w^3 - z^2)*(x^2 + y^2 + z^2 + w^2)");
    expect_factors(modulus, "1*(x^8 + y^8 + z^8)*(x^4 + y^5 + 1)");
  }
  // At y = 4 and z = 9, the image is a product of four linear factors.
  Context context;
  const PolyRing ring{Z{}, {"x", "y", "z"}};
  const std::array<std::uint64_t, 3> points{1, 4, 9};
  context.script.points = points;
  constexpr std::string_view product = "1*(x^2 + x - y^5 + 1022)*(x^2 - z^5)";
  EXPECT_TRUE(is_product(factor(context, *parse(context, ring, product)), product));
  EXPECT_TRUE(context.script.points.empty());
}

TEST(Factor, RedrawsAPointThatLosesDegreeOrRepeatsAFactor) {
  Context context;
  const PolyRing ring{Z{}, {"x", "y"}};
  const std::array<std::uint64_t, 4> points{1, 2, 1, 1};
  constexpr std::string_view product = "1*(x*y^3 - 8*x + y^3 + 6)*(x*y^3 + x - 2)";
  context.script.points = points;
  EXPECT_TRUE(is_product(factor(context, *parse(context, ring, product)), product));
  EXPECT_GT(context.counters.retries(), 0U);
}

TEST(Factor, TakesOneImageOnceAHugePowerMakesItLong) {
  Context context;
  const PolyRing ring{Z{}, {"x", "y"}};
  constexpr std::uint64_t bad = UINT64_MAX;  // At x = -1, y + 1 divides both factors.
  const std::array<std::uint64_t, 12> points{bad, 1, bad, 1, bad, 1, bad, 1, 5, 1, 7, 1};
  constexpr std::string_view product = "1*(x + y + 2)*(x^1100 + 2*y + 1)";
  const auto a = *parse(context, ring, product);
  context.script.points = points;
  EXPECT_EQ(detail::choose_image(context, a, 1)->point[0], 5);
  EXPECT_EQ(context.script.points.size(), 2U);
  EXPECT_TRUE(is_product(factor(context, a), product));
}

TEST(Factor, OutlastsFactorsThatMeetModuloAllTheListedPrimes) {
  // The coefficients are short, but modulo each of the primes both factors vanish at x = 2^16.
  BigInt rest = 1;
  SmoothPrimes primes;
  for (int i = 0; i < 40; ++i) rest *= primes.next().prime;
  std::string digits;
  for (int i = 0; rest != 0; ++i, rest >>= 16)
    digits += " + " + BigInt{rest & 0xffff}.str() + "*x^" + std::to_string(i);
  Context context;
  const PolyRing ring{Z{}, {"x", "y"}};
  const std::string product = "1*(x*y - 65536*y" + digits + ")*(x*y^2 - 65536*y^2" + digits + ")";
  EXPECT_TRUE(is_product(factor(context, *parse(context, ring, product)), product));
  EXPECT_GT(context.counters.retries(), 0U);
}

TEST(Factor, HandlesSparseInputOfHighDegree) {
  for (const std::uint64_t modulus : {0U, 5U}) {
    expect_factors(modulus, "1*(x^1000001*y^1000000 + 1)*(x^1000001*y^1000000 + 2)*(z)^2000000000");
    expect_factors(modulus, "1*(x^100000 + y^2 + y + 1)");
    expect_factors(modulus, "1*(x^1000002 + y^2 - 2)");
    expect_factors(modulus, "1*(x^150*y + y^2 + z^100)*(x^149 + y*z^101 + 1)");
    expect_factors(modulus, "1*(x^3*y^2 + z^5 + w^5)*(x^2 + y*w + z^2)^2");
  }
}

TEST(Factor, MultipliesConjugatesInATinyField) {
  expect_factors(2,
                 "1*(x^2 + x*y + y^2 + x + 1)*(x^2*y^2 + x*y*z + x*y + z^2 + 1)*(x^2*y + x*y + z^2 + z + 1)");
  expect_factors(3, "1*(x^2 + y^2 + 2*y + 1)*(x^3 - x*y^2*z^2 + y^3*z^3)^3");
}

TEST(Factor, SplitsAMooreDeterminantIntoAllLinearForms) {
  for (const std::uint64_t p : {2U, 3U, 5U, 11U}) {
    const std::string q = std::to_string(p);
    const auto row = [&](const char* u, const char* v, const char* w) {
      return std::string{" + "} + u + "*(" + v + "^" + q + "*" + w + "^" + std::to_string(p * p) + " - " + w +
             "^" + q + "*" + v + "^" + std::to_string(p * p) + ")";
    };
    std::string forms = std::to_string(p - 1) + "*(z)";
    for (std::uint64_t b = 0; b < p; ++b) {
      forms += "*(y + " + std::to_string(b) + "*z)";
      for (std::uint64_t c = 0; c < p; ++c)
        forms += "*(x + " + std::to_string(b) + "*y + " + std::to_string(c) + "*z)";
    }
    EXPECT_TRUE(splits_into("factor", xyzw, p,
                            "0" + row("x", "y", "z") + row("y", "z", "x") + row("z", "x", "y"), forms))
        << p;
  }
}

/// Of degree n in both variables, and irreducible by Eisenstein's criterion for y. If it is not `monic`, its
/// first coefficient in x has the full degree too.
std::string eisenstein(Random& random, std::uint64_t n, bool monic) {
  const std::string top = std::to_string(n);
  std::string text = "*(x^" + top + (monic ? "" : "*y^" + top + " + x^" + top) + " + y + y^" + top;
  for (std::uint64_t i = 1; i + 1 < n; ++i)
    text += " + x^" + std::to_string(i) + "*y^" + std::to_string(1 + random.below(n - i));
  return text + ")";
}

TEST(Factor, LiftsLongPlanesInFieldsOfEverySize) {
  Random random{1};
  const auto expect = [&](std::uint64_t modulus, std::initializer_list<std::uint64_t> degrees, bool monic) {
    std::string product = "1";
    for (const std::uint64_t n : degrees) product += eisenstein(random, n, monic);
    EXPECT_TRUE(splits_into("factor", xyzw, modulus, product, product)) << "modulo " << modulus;
  };
  for (const std::uint64_t modulus : std::array<std::uint64_t, 4>{2, 3, 251, (std::uint64_t{1} << 62) - 57}) {
    for (const bool monic : {true, false}) {
      expect(modulus, {41, 30}, monic);
      expect(modulus, {3, 4, 5, 6, 7, 8, 9, 10, 11, 12}, monic);
    }
  }
  expect(0, {41, 30}, true);
  expect(17, {200, 190}, true);
  expect((std::uint64_t{1} << 62) - 57, {100, 97}, true);
}

TEST(Factor, RecombinesAnImageOfManyFactors) {
  // Since 60 divides p - 1, an image of either curve that has one root has them all. The point gives both
  // one.
  for (const std::uint64_t modulus : {61U, 241U, 65521U}) {
    Context context;
    const PolyRing ring{*PrimeField::create(modulus), {"x", "y"}};
    const std::array<std::uint64_t, 2> points{1, 1};
    context.script.points = points;
    constexpr std::string_view product = "1*(x^30 - y^31 + y - 1)*(x^20 - y^21 - 1048575*y)";
    EXPECT_TRUE(is_product(factor(context, *parse(context, ring, product)), product)) << modulus;
    EXPECT_TRUE(context.script.points.empty());
  }
}

TEST(NewtonPolygon, ProvesNoProductIrreducibleAndMostSparsePolynomials) {
  Context context;
  const PolyRing<PrimeField> ring{*PrimeField::create(2), xyzw};
  const auto proves = [&](const std::string& text) {
    return *detail::is_irreducible_by_shape(context, *parse(context, ring, text));
  };
  EXPECT_TRUE(proves("x^15 + y^14 + 1"));
  EXPECT_TRUE(proves("x^1000000*y + y^2 + x"));
  EXPECT_TRUE(proves("x^3*z^2 + y^5"));
  for (const char* text :
       {"x^15 + y^12 + 1", "x^2 + y^4", "x*(x + y + 1)", "x", "1", "x^2000000000*y^2000000000 + x + 1"})
    EXPECT_FALSE(proves(text)) << text;
  std::size_t proved = 0;
  for (std::size_t round = 0; round < 1000; ++round) {
    const auto draw = [&](std::uint64_t degree) {
      std::string text = "(1 + x";
      for (std::size_t term = 0; term < round % 5; ++term) {
        text += " + x^" + std::to_string(2 + context.random.below(degree));
        for (std::size_t v = 1; v < 2 + round % 3; ++v)
          text += "*" + std::string{xyzw[v]} + "^" + std::to_string(context.random.below(degree));
      }
      return text + ")";
    };
    const std::string product = draw(2 + round % 7) + "*" + draw(1 + round % 11);
    EXPECT_FALSE(proves(product)) << product;
    if (proves(draw(50))) ++proved;
  }
  EXPECT_GT(proved, 800U);
}

/// Both trinomials are irreducible modulo 2, and the factors of low degree multiply to a binomial.
TEST(Factor, DoesNotTakeThePeriodOfAPartForThatOfTheWhole) {
  Context context;
  const auto expect_apart = [&](const auto& ring, const std::string& part) {
    const auto found = *factor(context, *parse(context, ring, part + "*(x^65 + x^18 + 1)*(x^71 + x^6 + 1)"));
    for (const char* trinomial : {"x^65 + x^18 + 1", "x^71 + x^6 + 1"}) {
      const auto expected = *parse(context, ring, trinomial);
      EXPECT_TRUE(std::ranges::any_of(found.factors, [&](const auto& each) { return each.base == expected; }))
          << part;
    }
  };
  for (const char* part : {"(x^73 + 1)", "(x^127 + 1)", "(x^128 + x)"})
    expect_apart(PolyRing{*PrimeField::create(2), {"x"}}, part);
  expect_apart(PolyRing{Integers{}, {"x"}}, "(x^73 + 2*x + 1)");
}

TEST(Factor, GivesOneOrderForEverySeed) {
  const PolyRing ring{Z{}, {"x", "y", "z"}};
  for (std::uint64_t seed = 0; seed < rounds(8); ++seed) {
    Context context;
    context.seed(seed);
    EXPECT_EQ(
        text_of(factor(context, *parse(context, ring, "-4*y*(x^2 - y^2)*(x*y - z)^2*(z + 1)*(2*x + z)"))),
        "-4*(z + 1)*(y)*(x - y)*(x + y)*(2*x + z)*(x*y - z)^2");
  }
}

TEST(Sqfree, FindsMultiplicitiesOfThePrimeAndAbove) {
  for (const std::uint64_t p : {0U, 2U, 3U, 5U}) {
    EXPECT_TRUE(splits_into("sqfree", xyzw, p,
                            "(x + y)*(y + 1)^2*(x^3 + z^2)^3*(x*y + 1)^4*z^4*(x + w)^6*(y + z)^9",
                            "1*(x + y)*(y + 1)^2*(x^3 + z^2)^3*(x*y*z + z)^4*(x + w)^6*(y + z)^9"))
        << p;
    EXPECT_TRUE(splits_into("sqfree", xyzw, p, "(x^30 + y)*(x + y^30)", "1*(x^31 + x^30*y^30 + x*y + y^31)"))
        << p;
  }
}

TEST(Sqfree, FindsHugeMultiplicitiesDigitByDigit) {
  const auto is_found = [](std::uint64_t p, std::string_view product) {
    return splits_into("sqfree", xyzw, p, product, product);
  };
  EXPECT_TRUE(is_found(2, "1*(x + 1)^65537"));
  EXPECT_TRUE(is_found(2, "1*(x^2 + x + 1)^5*(x^3 + x + 1)^4097*(x + 1)^4101"));
  EXPECT_TRUE(is_found(3, "1*(x^3 + y)^2*(x + y + 1)^83*(y + 1)^84*(x*y + z)^731"));
  EXPECT_TRUE(is_found(101, "1*(x^2 + 2)^100*(x + 3)^201*(x + 1)^10302"));
}

TEST(Factor, RefusesZero) {
  Context context;
  const PolyRing ring{Z{}, {"x"}};
  EXPECT_EQ(factor(context, Poly<Z>{context, ring}).error().code, Errc::bad_input);
  EXPECT_EQ(sqfree(context, Poly<Z>{context, ring}).error().code, Errc::bad_input);
}

TEST(AHeldError, PassesThroughFactoringLiftsAndRoots) {
  Context context;
  const PolyRing ring{Integers{}, {"x"}};
  const auto x = *parse(context, ring, "x");
  const Poly<Integers<>> a{x / 2};
  const auto pass = [](const auto&... outcomes) {
    return (fails(outcomes, Errc::no_result, "not exact") && ...);
  };
  EXPECT_TRUE(
      pass(factor(context, a), sqfree(context, a), root(context, a), padic_root(context, x, 2, a, 5)));
  EXPECT_TRUE(pass(lift(context, a, std::array{x}, 5), lift(context, x, std::array{a}, 5),
                   diophant(context, a, std::array{x}, 5, 1)));
  EXPECT_TRUE(pass(padic_digits(context, a, 5), from_padic_digits(context, ring, std::array{x, a}, 5)));
}

}  // namespace
}  // namespace modlift::test
