// The example of docs/gcd.md.
#include <gtest/gtest.h>

#include <modlift/gcd.hpp>

TEST(GcdManual, ExampleGivesWhatItSays) {
  modlift::Context context;
  const modlift::PolyRing ring{modlift::Integers{}, {"x", "y"}};
  const auto a = parse(context, ring, "2*x^2 - 2*y^2");
  const auto b = parse(context, ring, "4*(x + y)^2");
  const auto result = gcd_with_cofactors(context, *a, *b, modlift::method::sparse);
  ASSERT_TRUE(result);
  EXPECT_EQ(to_string(context, result->gcd)->view(), "2*x + 2*y");
  EXPECT_EQ(to_string(context, result->a_cofactor)->view(), "x - y");
  EXPECT_EQ(to_string(context, result->b_cofactor)->view(), "2*x + 2*y");
}
