// Transposed Vandermonde systems whose nodes are points of an Algebra.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/hensel/algebra/sheet.hpp>
#include <utility>

namespace modlift::detail {

/// The rows c_i for which row k of `sums` is the sum of c_i times node i to the power k + 1. Each row of
/// `nodes` starts with one of them, and there are as many sums. With M the product of the z - node, the
/// coefficients of M / (z - node i) combine the sums to a multiple of c_i alone.
inline Result<Sheet> solve_power_sums(Algebra& algebra, ConstResidues nodes, const Sheet& sums) {
  Context& context = algebra.context();
  const std::size_t w = algebra.point_size();
  const std::size_t count = sums.height();
  const auto node = [&](std::size_t i) { return nodes.subspan(i * algebra.dimension(), w); };
  auto master = MODLIFT_TRY(allocate<Residue<>>(context, (std::uint64_t{count} + 1) * w));  // Highest first.
  master[0] = algebra.field().one();
  for (std::size_t i = 0; i < count; ++i) {
    const auto before = MODLIFT_TRY(copy_of(context, master.span(0, (i + 1) * w)));
    MODLIFT_TRY(algebra.subtract_multiple(master.span(w, before.size()), node(i), before.span()));
  }
  Sheet solution{MODLIFT_TRY(allocate<Residue<>>(context, sums.cells.size())), sums.width};
  Coordinates space{context};
  for (std::size_t i = 0; i < count; ++i) {
    MODLIFT_TRY(space.reset(2 * w + sums.width));
    const Residues coefficient = space.span(0, w);
    const Residues weight = space.span(w, w);
    const Residues combination = space.span(2 * w, sums.width);
    for (std::size_t k = 0; k < count; ++k) {
      add_pointwise(algebra.field(), coefficient, master.span(k * w, w));
      MODLIFT_TRY(algebra.subtract_multiple(combination, coefficient, sums.rows(count - 1 - k)));
      add_pointwise(algebra.field(), weight, coefficient);
      MODLIFT_TRY(algebra.multiply_each(coefficient, node(i)));
      MODLIFT_TRY(algebra.multiply_each(weight, node(i)));
    }
    MODLIFT_TRY(algebra.subtract_multiple(solution.rows(i), MODLIFT_TRY(algebra.inverse(weight)).span(),
                                          combination));
  }
  return solution;
}

}  // namespace modlift::detail
