// Lifts in one variable of four monic factors, which exist only modulo the prime's powers.
#include <iterator>
#include <modlift/compiled/univariate.hpp>

#include "../flint_dense.hpp"
#include "race.hpp"

// clang-format off
#include <flint/fmpz_poly_factor.h>
// clang-format on

namespace modlift::bench {
namespace {

using Dense = DensePoly<Integers<>>;
using PeerDense = FlintDense<Integers<>>;

struct LiftRow {
  const char* name;
  Exponent degree;
  std::uint64_t prime;
  std::uint32_t power;
};

struct LiftProblem {
  Dense product;
  std::vector<Dense> images;
  PeerDense peer_product;
  std::vector<FlintDense<PrimeField>> peer_images;
};

LiftProblem draw_lift(Context& context, Random& random, const PolyRing<Integers<>>& ring,
                      const LiftRow& row) {
  const auto leading = *power(context, *variable(context, ring, 0), row.degree);
  auto product = *constant(context, ring, 1);
  std::vector<Dense> images;
  std::vector<FlintDense<PrimeField>> peer_images;
  while (images.size() < 4) {
    const Poly<Integers<>> image{leading + random_factor(context, random, ring, {0, row.degree - 1, 500})};
    const PeerDense whole{image};
    FlintDense<PrimeField> residues{row.prime};
    fmpz_poly_get_nmod_poly(&residues.raw, &whole.raw);
    const auto shares_a_factor = [&](const auto& earlier) {
      return nmod_poly_resultant(&earlier.raw, &residues.raw) == 0;
    };
    if (std::ranges::any_of(peer_images, shares_a_factor)) continue;
    images.push_back(*to_dense(context, image));
    peer_images.push_back(std::move(residues));
    product *= image;
  }
  product += row.prime * random_factor(context, random, ring, {0, 4 * row.degree - 1, 1900});
  return {*to_dense(context, product), std::move(images), PeerDense{product}, std::move(peer_images)};
}

std::vector<PeerDense> peer_lift(const LiftProblem& problem, std::uint32_t power) {
  nmod_poly_factor_t images;
  fmpz_poly_factor_t found;
  nmod_poly_factor_init(images);
  fmpz_poly_factor_init(found);
  for (const auto& image : problem.peer_images) nmod_poly_factor_insert(images, &image.raw, 1);
  fmpz_poly_hensel_lift_once(found, &problem.peer_product.raw, images, power);
  std::vector<PeerDense> factors(static_cast<std::size_t>(found->num));
  for (std::size_t i = 0; i < factors.size(); ++i) std::swap(factors[i].raw, found->p[i]);
  nmod_poly_factor_clear(images);
  fmpz_poly_factor_clear(found);
  return factors;
}

Times run_lifts(const LiftRow& row, Random& random) {
  Context context;
  const Names names{1};
  const PolyRing<Integers<>> ring{{}, names.span()};
  const auto ours = [&](const LiftProblem& problem) {
    auto found = *lift_residues(context, problem.product, problem.images, row.prime, row.power);
    return std::vector(std::move_iterator{found.begin()}, std::move_iterator{found.end()});
  };
  const auto agree = [&](const std::vector<PeerDense>& theirs, const std::vector<Dense>& factors) {
    std::vector<PeerDense> converted;
    for (const Dense& factor : factors) converted.emplace_back(*to_sparse(context, ring, factor));
    return std::ranges::is_permutation(theirs, converted);
  };
  return race_flint(
      context, drawn(1, [&] { return draw_lift(context, random, ring, row); }), ours,
      [](const LiftProblem& problem) { return &problem; },
      [&](const LiftProblem* problem) { return peer_lift(*problem, row.power); }, agree);
}

}  // namespace

Group lifts() {
  return group_of<LiftRow>(
      "Lifts",
      {{"4 factors of degree 100, to 2^2000", 100, 2, 2000},
       {"4 factors of degree 100, to (2^50 - 27)^40", 100, (std::uint64_t{1} << 50) - 27, 40},
       {"4 factors of degree 5, to 7^100000", 5, 7, 100'000}},
      run_lifts);
}

}  // namespace modlift::bench
