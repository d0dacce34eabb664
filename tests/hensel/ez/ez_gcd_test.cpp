// EZ-GCD.
#include <gtest/gtest.h>

#include <array>
#include <modlift/compiled/gcd.hpp>
#include <string>

#include "support/data_file.hpp"
#include "support/failure.hpp"

namespace modlift::test {
namespace {

using Ez = detail::compiled::EzGcd;

template <class Domain>
bool ez_finds(const PolyRing<Domain>& ring, std::string_view a, std::string_view b,
              std::string_view expected) {
  Context context;
  const auto found = gcd(context, *parse(context, ring, a), *parse(context, ring, b), Ez{});
  return found && *found == *parse(context, ring, expected);
}

TEST(EzGcd, SolvesTheClassicProblems) {
  const std::size_t count = for_each_case("gcd/data/classic.txt", [](const Fields& fields) {
    const auto names = split_text(fields[1], ',');
    EXPECT_TRUE(ez_finds(PolyRing<Integers<>>{Integers{}, names}, fields[3], fields[4], fields[5]))
        << fields[0];
  });
  EXPECT_EQ(count, 38U);
}

TEST(EzGcd, CoversCommonDivisorsLeadingCoefficientsAndContent) {
  constexpr std::array<std::array<std::string_view, 3>, 5> cases{{
      {"(x + y + z)^2*(x*y + z + 1)", "(x + y + z)*(x*y + z + 1)^2", "(x + y + z)*(x*y + z + 1)"},
      {"((y + z)*x^2 + y*x + 1)*(x*y^2 + z)", "((y + z)*x^2 + y*x + 1)*(x*y*z + y + 1)",
       "(y + z)*x^2 + y*x + 1"},
      {"(y + z)*(x^3 + y + 1)*(x + z^2)", "(y + z)*(x^3 + y + 1)*(y*z + 1)", "(y + z)*(x^3 + y + 1)"},
      {"(x^3 + y)*(y + 1)", "(x^3 + y)*(y + z)", "x^3 + y"},
      {"(x + 1)^3*(x^2 + x + 1)*x", "(x + 1)^2*(x^2 + x + 1)^2", "(x + 1)^2*(x^2 + x + 1)"},
  }};
  for (const auto& [a, b, expected] : cases) {
    EXPECT_TRUE(ez_finds(PolyRing{Integers{}, {"x", "y", "z"}}, a, b, expected)) << a;
    EXPECT_TRUE(ez_finds(PolyRing{Rationals{}, {"x", "y", "z"}}, std::string{a} + "/6", b, expected)) << a;
    for (const std::uint64_t p : {2U, 3U, 2147483647U})
      EXPECT_TRUE(ez_finds(PolyRing{*PrimeField::create(p), {"x", "y", "z"}}, a, b, expected))
          << a << " modulo " << p;
  }
}

TEST(EzGcd, RefusesANumberField) {
  Context context;
  NumberField field{context, Rationals{}};
  ASSERT_TRUE(adjoin(context, field, "i^2 + 1"));
  const PolyRing ring{field, {"x", "y"}};
  const auto a = *parse(context, ring, "x^2 + y^2");
  EXPECT_TRUE(fails(gcd(context, a, *parse(context, ring, "(x + i*y)*(x + 1)"), Ez{}), Errc::unsupported,
                    "does not cover"));
}

}  // namespace
}  // namespace modlift::test
