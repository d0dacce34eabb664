// Quotient rings and their towers.
#include "modarith/residues.hpp"

namespace modlift {
namespace {

TEST(QuotientRing, ReportsExactlyTheZeroDivisors) {
  Context context;
  const auto field = *PrimeField::create(13);
  // 3 z^2 + 3 is not monic, and has the roots 5 and 8.
  auto ring = *QuotientRing<>::create(context, field, residues(field, {3, 0, 3}));
  for (int a = 0; a < 13; ++a) {
    for (int b = 0; b < 13; ++b) {
      const Vector element = residues(field, {a, b});
      Vector product = element;
      ring.multiply(product, product);
      EXPECT_EQ(product, residues(field, {a * a - b * b, 2 * a * b}));
      product = element;
      const bool unit = (a * a + b * b) % 13 != 0;
      ASSERT_EQ(static_cast<bool>(ring.invert(context, product)), unit) << a << " + " << b << " z";
      if (unit) ring.multiply(product, element);
      EXPECT_EQ(product, unit ? residues(field, {1, 0}) : element);
    }
  }
}

TEST(QuotientRing, InvertsExactlyTheUnitsAtAHigherDegree) {
  Context context;
  const auto field = *PrimeField::create(3);
  // Modulo (z^2 + 1)^2 (z + 1) there are 8 * 9 * 2 units.
  auto ring = *QuotientRing<>::create(context, field, residues(field, {1, 1, 2, 2, 1, 1}));
  int units = 0;
  for (int i = 0; i < 243; ++i) {
    const Vector element = residues(field, {i, i / 3, i / 9, i / 27, i / 81});
    Vector product = element;
    const bool is_unit = static_cast<bool>(ring.invert(context, product));
    if (is_unit) ring.multiply(product, element);
    EXPECT_EQ(product, is_unit ? residues(field, {1, 0, 0, 0, 0}) : element) << i;
    units += is_unit ? 1 : 0;
  }
  EXPECT_EQ(units, 144);
}

TEST(QuotientRing, RefusesAConstantModulusAndALeadingZeroDivisor) {
  Context context;
  const auto field = *PrimeField::create(13);
  EXPECT_EQ(QuotientRing<>::create(context, field, residues(field, {3})).error().code, Errc::bad_input);
  auto ring = *QuotientRing<>::create(context, field, residues(field, {1, 0, 1}));
  EXPECT_EQ(ring.adjoin(context, residues(field, {1, 0, 0, 0, -5, 1})).error().code, Errc::zero_divisor);
  EXPECT_EQ(ring.dimension(), 2U);
}

TEST(QuotientRing, ATowerOfRootsMultipliesAndInverts) {
  Context context;
  const auto field = *PrimeField::create(detail::tabled_prime(0).prime);
  auto ring = *QuotientRing<>::create(context, field, residues(field, {-2, 0, 1}));  // a^2 = 2
  ASSERT_TRUE(ring.adjoin(context, residues(field, {-2, 0, 0, 0, 0, 0, 0, 1})));     // a b^3 = 2
  ASSERT_EQ(ring.dimension(), 6U);
  const Vector b = residues(field, {0, 0, 1, 0, 0, 0});
  Vector product = b;
  for (int i = 1; i < 10; ++i) ring.multiply(product, b);
  EXPECT_EQ(product, residues(field, {0, 0, 0, 2, 0, 0}));  // b^10 = 2 a b

  Random random{2};
  for (Word i = 0; i < test::rounds(20); ++i) {
    const Vector element = random_residues(field, random, 6);
    product = element;
    ASSERT_TRUE(ring.invert(context, product));
    ring.multiply(product, element);
    EXPECT_EQ(product, residues(field, {1, 0, 0, 0, 0, 0}));
  }
}

}  // namespace
}  // namespace modlift
