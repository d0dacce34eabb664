// p-adic digits, and roots by Newton's iteration.
#include <gtest/gtest.h>

#include <array>
#include <cstdint>
#include <modlift/compiled/newton.hpp>
#include <string>
#include <vector>

#include "support/effort.hpp"
#include "support/failure.hpp"

namespace modlift::newton_test {
namespace {

using Digits = std::vector<std::int64_t>;

constexpr std::uint64_t largest_prime = UINT64_MAX - 58;

class Newton : public testing::Test {
 protected:
  Poly<Integers<>> poly(const std::string& text) { return *parse(context, integers, text); }

  Digits digits(const BigInt& n, std::uint64_t prime) {
    const auto found = *padic_digits(context, n, prime);
    EXPECT_EQ(*from_padic_digits<BigInt>(context, found.span(), prime), n);
    return {found.begin(), found.end()};
  }

  /// An empty `expected` stands for no root.
  template <class Domain>
  void expect_root(const Domain& domain, const std::string& text, std::uint64_t k,
                   const std::string& expected) {
    SCOPED_TRACE(text);
    const PolyRing ring{domain, integers.variables()};
    const auto found = root(context, *parse(context, ring, text), k);
    if (expected.empty()) {
      EXPECT_EQ(failure(found), Errc::no_result);
    } else {
      EXPECT_TRUE(found && *found == *parse(context, ring, expected));
    }
  }

  static PrimeField modulo(std::uint64_t prime) { return *PrimeField::create(prime); }

  Context context;
  const PolyRing<Integers<>, 3> integers{{}, {"x", "y", "z"}};
};

TEST_F(Newton, GivesSymmetricDigits) {
  EXPECT_EQ(digits(-272300, 97), (Digits{-21, 6, -29}));
  EXPECT_EQ(digits(0, 5), Digits{0});
  EXPECT_EQ(digits(-6, 2), (Digits{0, -1, -1}));
  EXPECT_EQ(digits(largest_prime - 1, largest_prime), (Digits{-1, 1}));
  Digits carried(81);
  carried.front() = -1;
  carried.back() = 1;
  EXPECT_EQ(digits(pow(BigInt{3}, 80) - 1, 3), carried);
  for (const std::uint64_t prime : {std::uint64_t{3}, (std::uint64_t{1} << 32) + 15, largest_prime}) {
    // The digits of a geometric sum are all 1.
    EXPECT_EQ(digits((pow(BigInt{prime}, 900) - 1) / (prime - 1), prime), Digits(900, 1));
  }
  EXPECT_EQ(failure(padic_digits(context, BigInt{7}, 1)), Errc::bad_input);

  const auto a = poly("14*x^2 - 11*x - 15");
  const auto places = *padic_digits(context, a, 5);
  ASSERT_EQ(places.size(), 3);
  EXPECT_TRUE(places[0] == poly("-x^2 - x") && places[1] == poly("-2*x^2 - 2*x + 2") &&
              places[2] == poly("x^2 - 1"));
  EXPECT_TRUE(*from_padic_digits(context, integers, places, 5) == a);
}

TEST_F(Newton, LiftsASimpleRoot) {
  const auto f = *from_coefficients(context, Integers<>{}, std::array{1, 0, 1});
  EXPECT_EQ(*lift_root(context, f, 7, 5, 1), 2);
  EXPECT_EQ(*lift_root(context, f, -3, 5, 5), -1068);
  const BigInt far = *lift_root(context, f, 2, 5, 500);
  EXPECT_EQ((far * far + 1) % pow(BigInt{5}, 500), 0);
  const auto g = *from_coefficients(context, Integers<>{}, std::array{-35, -2, 1});
  EXPECT_EQ(failure(lift_root(context, g, 1, 2, 9)), Errc::bad_input);
  EXPECT_EQ(failure(lift_root(context, g, 1, 5, 9)), Errc::bad_input);
  EXPECT_EQ(*lift_root(context, *from_coefficients(context, Integers<>{}, std::array{-30, -1, 1}), 1, 2, 130),
            -5);
}

TEST_F(Newton, EachIterationWorksAlone) {
  const auto a = poly("36*x^4 - 180*x^3 + 93*x^2 + 330*x + 121");
  EXPECT_TRUE(*padic_root(context, a, 2, poly("x^2 - 1"), 5) == poly("6*x^2 - 15*x - 11"));
  EXPECT_TRUE(*padic_root(context, poly("(5*y - 9*x)^3"), 3, poly("x + y"), 2) == poly("5*y - 9*x"));
  const auto wide = poly("(3^400*x - 2^700)^2");
  EXPECT_TRUE(*padic_root(context, wide, 2, poly("x - 1"), 5) == poly("3^400*x - 2^700"));
  EXPECT_TRUE(*padic_root(context, wide, 2, poly("1 - x"), 5) == poly("2^700 - 3^400*x"));
  EXPECT_EQ(failure(padic_root(context, poly("(3^400*x - 2^700)^3"), 3, poly("x + 3"), 7)), Errc::no_result);
  EXPECT_EQ(failure(padic_root(context, poly("x^2 + 5"), 2, poly("x"), 5)), Errc::no_result);
  EXPECT_EQ(failure(padic_root(context, poly("6*x^2"), 2, poly("x"), 5)), Errc::no_result);
  EXPECT_EQ(failure(padic_root(context, a, 2, poly("x^2"), 5)), Errc::bad_input);
  EXPECT_EQ(failure(padic_root(context, a, 2, poly("1"), 2)), Errc::bad_input);

  const std::array<std::size_t, 2> ideal{1, 2};
  const auto b = poly("(1 - x^2 + 2*x*y^2 + 2*y*z - z)^2");
  EXPECT_TRUE(*ideal_adic_root(context, b, 2, poly("x^2 - 1"), ideal) ==
              poly("x^2 - 1 - 2*x*y^2 - 2*y*z + z"));
  EXPECT_EQ(failure(ideal_adic_root(context, b, 2, poly("x^2 + 1"), ideal)), Errc::bad_input);
  EXPECT_EQ(failure(ideal_adic_root(context, poly("x^2 + y^2"), 2, poly("x"), ideal)), Errc::no_result);
}

TEST_F(Newton, FindsRootsOverZAndQ) {
  const Integers<> z;
  expect_root(z, "36*x^4 - 180*x^3 + 93*x^2 + 330*x + 121", 2, "6*x^2 - 15*x - 11");
  expect_root(z, "(y - 2*x*z)^3", 3, "y - 2*x*z");
  expect_root(z, "(y - 2*x*z)^6", 6, "2*x*z - y");
  expect_root(z, "(7^200*x*y - 3^300*z + 1)^4", 4, "7^200*x*y - 3^300*z + 1");
  expect_root(z, "(x^500000000*y - z^700000000 + x^3)^2", 2, "x^500000000*y - z^700000000 + x^3");
  expect_root(z, "(x + 1)^300", 300, "x + 1");
  expect_root(z, "-(10^40 + 1)^37", 37, "-10^40 - 1");
  expect_root(z, "0", 5, "0");
  expect_root(z, "1", max_exponent, "1");
  for (const char* text :
       {"-x^2", "2*x^2", "x^2*y", "x^2 + x*y + y^2", "(10^40 + 1)^2 - 1", "x^2000000000 + x + 1",
        "x^2000000000 + 4*x + 2^800", "(x + 1)^2 + y*x^1000000000 + y^2*x^2000000000"}) {
    expect_root(z, text, 2, "");
  }
  expect_root(Rationals<>{}, "(x/2 - 2*y/3)^2", 2, "x/2 - 2*y/3");
  expect_root(Rationals<>{}, "x^2/2", 2, "");
  EXPECT_EQ(failure(root(context, poly("x"), 0)), Errc::bad_input);
}

TEST_F(Newton, FindsRootsModuloAPrime) {
  expect_root(modulo(5),
              "x^4+x^3*y^2-x^2*y^4+x^2*y*z+2*x^2*z-2*x^2-2*x*y^3*z+x*y^2*z-x*y^2-y^2*z^2+y*z^2-y*z+z^2-2*z+1",
              2, "x^2 + 3*x*y^2 + 3*y*z + z + 4");
  expect_root(modulo(2), "(x*y + z + 1)^12", 12, "x*y + z + 1");
  expect_root(modulo(3), "(2*x + y)^9", 9, "2*x + y");
  expect_root(modulo(7), "(4*x + 1)^3", 3, "x + 2");
  expect_root(modulo(largest_prime), "(5 - 3*x^900000000)^2", 2, "3*x^900000000 - 5");
  expect_root(modulo(2), "x^2 + x", 2, "");
  expect_root(modulo(7), "3*x^2", 2, "");
  for (const std::uint64_t prime : {std::uint64_t{2}, std::uint64_t{3}, std::uint64_t{11}, largest_prime}) {
    for (const std::uint64_t k : {2U, 3U, 4U, 7U}) {
      expect_root(modulo(prime), "x^2100000000 + x + 1", k, "");
    }
    expect_root(modulo(prime), "(x^1000000000 + x + 1)^2", 4, "");
  }
}

TEST_F(Newton, TheRootOfAResidueIsTheLeast) {
  for (const std::uint64_t prime : {2U, 3U, 73U, 163U, 257U}) {
    const PrimeField field = modulo(prime);
    for (const std::uint32_t k : {1U, 2U, 4U, 5U, 6U, 9U, 16U, 27U, 72U, 256U}) {
      std::vector<std::uint64_t> least(static_cast<std::size_t>(prime));
      for (std::uint64_t x = prime - 1; x > 0; --x)
        least[static_cast<std::size_t>(field.value(power(field, field.from(x), k)))] = x;
      for (std::size_t c = 1; c < prime; ++c) {
        const auto found = detail::scalar_root(context, field, field.from(c), k);
        EXPECT_EQ(found ? field.value(*found) : 0, least[c]) << c << " modulo " << prime << ", degree " << k;
      }
    }
  }
}

TEST_F(Newton, RecoversPlantedRoots) {
  for (std::uint64_t seed = 0; seed < test::rounds(20); ++seed) {
    Random random{seed};
    std::string u = "x^6";
    for (std::uint64_t terms = random.below(6); terms-- > 0;) {
      u += (random.below(2) == 0 ? "+" : "-") + std::to_string(random.below(9)) + "^" +
           std::to_string(1 + random.below(90));
      for (const char* name : {"*x^", "*y^", "*z^"}) u += name + std::to_string(random.below(4));
    }
    const std::uint64_t k = 2 + random.below(5);
    const std::string a = "(" + u + ")^" + std::to_string(k);
    expect_root(Integers<>{}, a, k, u);
    expect_root(Integers<>{}, a + " + x*y*z^19", k, "");
    for (const std::uint64_t prime : {std::uint64_t{2}, std::uint64_t{3}, std::uint64_t{13}, largest_prime}) {
      expect_root(modulo(prime), a, k, u);
    }
  }
}

}  // namespace
}  // namespace modlift::newton_test
