// Evaluation and interpolation on a staircase.
#include <modlift/poly/interpolation/newton_grid.hpp>

#include "poly/fast_univariate.hpp"

namespace modlift::detail {
namespace {

/// The points of a staircase in lexicographic order, by a walk through its whole box.
std::vector<std::vector<Exponent>> points_below(const std::vector<Exponent>& degrees, Exponent total) {
  std::vector<std::vector<Exponent>> points{{}};
  for (const Exponent degree : degrees) {
    std::vector<std::vector<Exponent>> longer;
    for (const auto& point : points) {
      for (Exponent e = 0; e <= degree && std::accumulate(point.begin(), point.end(), e) <= total; ++e)
        longer.emplace_back(point).push_back(e);
    }
    points = longer;
  }
  return points;
}

template <class F>
void check_grid(Context& context, const F& field, Residue<> generator, const std::vector<Exponent>& degrees,
                Exponent total, std::size_t columns) {
  const auto points = points_below(degrees, total);
  const auto stairs = *Staircase::create(context, degrees, total);
  ASSERT_EQ(stairs.size(), points.size());
  Vector all_nodes(degrees.size() * (total + 1));
  fill_powers(field, all_nodes, generator, generator);
  const MatrixView<const Residue<>> nodes{all_nodes.data(), degrees.size(), total + 1};
  // The later columns lack the last monomials.
  Vector coefficients(points.size() * columns);
  for (std::size_t i = 0; i < coefficients.size(); ++i) {
    if (i % columns < 16 || i < coefficients.size() / 2)
      coefficients[i] = field.element(context.random.below(field.order()));
  }
  Vector array = coefficients;
  Workspace space{context};
  const auto change = [&](BasisChange how) {
    ASSERT_TRUE(
        change_basis(context, field, how, stairs, nodes, {array.data(), points.size(), columns}, space));
  };
  change(BasisChange::monomials_to_newton);
  change(BasisChange::newton_to_values);
  for (std::size_t rank = points.size() - 1; rank < points.size(); rank -= 1 + points.size() / 7) {
    std::vector<Exponent> found(degrees.size());
    stairs.find_point(rank, found);
    EXPECT_TRUE(found == points[rank] && stairs.rank([&](std::size_t k) { return found[k]; }) == rank);
    Vector values(columns);
    for (std::size_t i = 0; i < points.size(); ++i) {
      Residue<> monomial = field.one();
      for (std::size_t k = 0; k < degrees.size(); ++k)
        monomial = field.mul(monomial, power(field, nodes.row(k)[found[k]], points[i][k]));
      multiply_add(field, values, monomial, {&coefficients[i * columns], columns});
    }
    EXPECT_TRUE(std::equal(values.begin(), values.end(), &array[rank * columns])) << rank;
  }
  change(BasisChange::values_to_newton);
  change(BasisChange::newton_to_monomials);
  EXPECT_TRUE(array == coefficients);
}

class NewtonGrid : public FastUnivariate {};

TEST_P(NewtonGrid, EvaluatesAndInterpolatesOnBoxesAndSimplices) {
  const auto check = [&](const auto& field, Residue<> generator) {
    check_grid(context, field, generator, {3, 4}, 7, 1);
    check_grid(context, field, generator, {6, 6, 6}, 6, 43);
    check_grid(context, field, generator, {2, 9, 1, 3}, 8, 9);
    check_grid(context, field, generator, {530}, 530, 3);
  };
  for (const Word p : {Word{1031}, tabled_prime(3).prime, UINT64_MAX - 58})
    check(field_of(p), find_generator(field_of(p)));
  GaloisField::Tables tables{context};
  const auto field = *GaloisField::create(context, field_of(2), 1000, tables);
  check(field, field.generator());
}

INSTANTIATE_TEST_SUITE_P(Each, NewtonGrid, test::each_kernel(), test::kernel_name);

}  // namespace
}  // namespace modlift::detail
