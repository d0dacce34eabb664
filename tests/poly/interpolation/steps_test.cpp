// The steps of sparse interpolation.
#include "poly/planted_roots.hpp"

namespace modlift::planted {
namespace {

TEST(BerlekampMassey, FindsThePolynomialWhoseRootsAreTheRatios) {
  for_fields_and_sizes([](Context& context, const PrimeField& field, std::size_t size) {
    const auto nodes = distinct(context, field, size);
    const auto sums = power_sums(field, nonzero(context, field, nodes.size()), nodes, 0);
    EXPECT_EQ(listed(berlekamp_massey(context, field, sums)), with_roots(field, nodes));
  });
}

TEST(BerlekampMassey, AnnihilatesASequenceWithRunsOfZeros) {
  for_fields_and_sizes([](Context& context, const PrimeField& field, std::size_t size) {
    Residues sequence(size);
    for (auto& value : sequence) value = field.from(context.random.below(4) / 3);
    const auto found = listed(berlekamp_massey(context, field, sequence));
    EXPECT_EQ(found.back(), field.one());
    for (std::size_t j = 0; j + found.size() <= size; ++j) {
      EXPECT_EQ(dot(field, found, std::span{sequence}.subspan(j)), field.zero());
    }
  });
}

TEST(Roots, ListsEachRootOnceInAscendingOrder) {
  for_fields_and_sizes([](Context& context, const PrimeField& field, std::size_t size) {
    auto expected = distinct(context, field, size);
    if (size % 2 == 1) expected.insert(expected.begin(), field.zero());
    auto repeated = expected;
    repeated.insert(repeated.end(), expected.begin(), expected.begin() + std::ssize(expected) / 2);
    EXPECT_EQ(listed(roots(context, field, with_roots(field, repeated))), expected);
  });
}

TEST(Roots, PassesOverAnIrreducibleFactor) {
  Context context;
  const auto field = *PrimeField::create(103);  // 3 mod 4, so x^2 + 1 has no root.
  const auto f = *from_coefficients(context, field, std::array{-10, 2, -10, 2});
  EXPECT_EQ(listed(roots(context, field, f.coefficients())), Residues{field.from(5)});
  EXPECT_EQ(failure(roots(context, field, Residues(2))), Errc::bad_input);
}

TEST(Vandermonde, RecoversTheWeightsForAnyShift) {
  for_fields_and_sizes([](Context& context, const PrimeField& field, std::size_t size) {
    const auto nodes = distinct(context, field, size);
    const auto weights = nonzero(context, field, nodes.size());
    for (const std::uint64_t shift : {0U, 1U, 1'000'003U}) {
      const auto sums = power_sums(field, weights, nodes, shift);
      EXPECT_EQ(listed(solve_vandermonde(context, field, nodes, sums, shift)), weights);
    }
  });
}

TEST(Vandermonde, RefusesASingularSystem) {
  Context context;
  const auto field = *PrimeField::create(103);
  const Residues ones(2, field.one());
  EXPECT_EQ(failure(solve_vandermonde(context, field, ones, ones)), Errc::bad_input);
  EXPECT_EQ(failure(solve_vandermonde(context, field, Residues(1), ones, 1)), Errc::bad_input);
}

}  // namespace
}  // namespace modlift::planted
