// Dense polynomials.
#include "poly/planted_roots.hpp"

namespace modlift::planted {
namespace {

TEST(DensePoly, DivisionReturnsThePlantedQuotientAndRemainder) {
  for_fields_and_sizes([](Context& context, const PrimeField& field, std::size_t size) {
    const auto q = *from_coefficients(context, field, nonzero(context, field, 3 * size % 20));
    const auto b = *from_coefficients(context, field, nonzero(context, field, size + 1));
    const auto r = *from_coefficients(context, field, nonzero(context, field, size));
    const auto division = divide_with_remainder(context, *(q * b + r), b);
    EXPECT_TRUE(division->quotient == q && division->remainder == r);
    EXPECT_TRUE(*(-(q * b) / b) == *(0 - q));
    if (size != 0) {
      EXPECT_EQ(failure((q * b + r) / b), Errc::no_result);
    }
  });
}

TEST(DensePoly, TheGcdHasTheCommonRoots) {
  for_fields_and_sizes([](Context& context, const PrimeField& field, std::size_t size) {
    std::array<Residues, 3> parts;
    for (const auto root : distinct(context, field, size)) {
      parts[static_cast<std::size_t>(context.random.below(3))].push_back(root);
    }
    const auto build = [&](std::size_t i) {
      return *from_coefficients(context, field, with_roots(field, parts[i]));
    };
    const DensePoly zero{context, field};
    EXPECT_TRUE(*monic_gcd(context, *(build(0) * build(1) * 5), *-(build(0) * build(2))) == build(0));
    EXPECT_TRUE(*monic_gcd(context, zero, *-build(0)) == build(0));
    EXPECT_TRUE(monic_gcd(context, zero, zero)->is_zero());
  });
}

TEST(DensePoly, ReportsAZeroDivisorAndADifferentModulus) {
  Context context;
  const auto a = *from_coefficients(context, *Montgomery<>::create(15), std::array{1, 3});
  const auto b = *from_coefficients(context, *Montgomery<>::create(17), std::array{1, 3});
  EXPECT_EQ(failure(a / a), Errc::zero_divisor);
  EXPECT_EQ(failure(a / 0), Errc::bad_input);
  EXPECT_EQ(failure(a + b), Errc::ring_mismatch);
}

TEST(DensePoly, IsExactOverTheIntegersOrReportsOverflow) {
  Context context;
  const Integers<FixedInt<192>> integers;
  const auto x = *from_coefficients(context, integers, std::array{0, 1, 0});
  const auto a = *((2 * x - 3) * (x + 5));
  EXPECT_TRUE(a == *from_coefficients(context, integers, std::array{-15, 7, 2}));
  EXPECT_TRUE(*(a / (2 * x - 3)) == *(x + 5));
  EXPECT_EQ(*evaluate(context, a, -10), 115);
  EXPECT_EQ(failure(a / (3 * x)), Errc::no_result);
  const auto wide = *(x * INT64_MAX * INT64_MAX);
  EXPECT_EQ(failure(wide * wide), Errc::overflow);
  EXPECT_EQ(failure(x * x * x * x / (x - INT64_MAX)), Errc::overflow);
  EXPECT_EQ(failure(evaluate(context, *(a * a), INT64_MAX)), Errc::overflow);
}

TEST(DensePoly, ConvertsToAndFromASparsePolynomial) {
  Context context;
  const auto field = *PrimeField::create(103);
  const PolyRing ring{field, {"x", "y"}};
  const auto sparse = *from_terms(context, ring, std::array<Exponent, 4>{0, 3, 0, 1}, std::array{4, -1});
  const auto dense = *from_coefficients(context, field, std::array{0, -1, 0, 4});
  EXPECT_TRUE(*to_dense(context, sparse, 1) == dense);
  EXPECT_TRUE(*to_sparse(context, ring, dense, 1) == sparse);
  EXPECT_EQ(failure(to_dense(context, sparse, 0)), Errc::bad_input);
  EXPECT_EQ(failure(to_dense(context, *variable(context, ring, 0, max_exponent))), Errc::limit);
}

}  // namespace
}  // namespace modlift::planted
