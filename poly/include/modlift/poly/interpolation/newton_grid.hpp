// Evaluation and interpolation on a staircase, in place and by way of Newton's basis.
//
// Along one axis, the changes from monomials to that basis and from there to values are triangular, in
// opposite senses. So neither looks beyond a staircase, as long as each is made on all axes before the other.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/workspace.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/poly/interpolation/staircase.hpp>
#include <span>

namespace modlift::detail {

enum class BasisChange : std::uint8_t {
  monomials_to_newton,
  newton_to_values,
  values_to_newton,
  newton_to_monomials
};

/// The matrix of a change, in `entries`. Basis element j is the product of the x - nodes[i] for i below j.
/// Needs: n^2 + 2n zeros in `entries`, and distinct nodes if it is to or from values.
template <ModularRing F>
Result<Triangle> newton_matrix(Context& context, const F& field, BasisChange change, ConstResidues nodes,
                               Residues entries) {
  const std::size_t n = nodes.size();
  const auto row = [&](std::size_t j) { return entries.subspan(j * n, n); };
  const auto differences = [&](std::size_t j) {
    std::fill_n(row(n).begin(), n, field.neg(nodes[j]));
    add_pointwise(field, row(n), nodes);
    return row(n);
  };
  const bool is_upper =
      change == BasisChange::monomials_to_newton || change == BasisChange::newton_to_monomials;
  if (change == BasisChange::values_to_newton) {
    // Row j has the weights of the divided difference at the first j + 1 nodes.
    std::fill_n(row(n - 1).begin(), n, field.one());
    for (std::size_t j = 0; j < n; ++j) {
      differences(j)[j] = field.one();
      multiply_pointwise(field, row(n - 1), row(n));
      MODLIFT_TRY(context.spend(2 * n));
    }
    static_cast<void>(invert_all(field, row(n - 1), row(n + 1)));
    for (std::size_t j = n - 1; j > 0; --j) {
      multiply_pointwise(field, row(j - 1), row(j).first(j), differences(j));
      MODLIFT_TRY(context.spend(2 * n));
    }
    return Triangle{entries.data(), 1, n, false};
  }
  std::fill_n(entries.begin(), is_upper ? 1 : n, field.one());
  for (std::size_t j = 0; j + 1 < n; ++j) {
    const ConstResidues last = row(j).first(j + 1);
    if (is_upper) std::copy(last.begin(), last.end(), row(j + 1).begin() + 1);
    if (change == BasisChange::monomials_to_newton) multiply_add_pointwise(field, row(j + 1), last, nodes);
    if (change == BasisChange::newton_to_monomials)
      multiply_add(field, row(j + 1), field.neg(nodes[j]), last);
    if (!is_upper) multiply_pointwise(field, row(j + 1), row(j), differences(j));
    MODLIFT_TRY(context.spend(2 * n));
  }
  return Triangle{entries.data(), n, 1, is_upper};
}

/// Makes a change on every axis, for the polynomial in each column of `rows`, which has a row for each point.
/// Axis k takes the first of row k of `nodes`. The matrices are kept in `space`.
template <ModularRing F>
Status change_basis(Context& context, const F& field, BasisChange change, const Staircase& stairs,
                    MatrixView<const Residue<>> nodes, MatrixView<Residue<>> rows, Workspace& space) {
  const std::size_t share = ((rows.columns - 1) / context.workers() / triangle_strip + 1) * triangle_strip;
  for (std::size_t axis = 0; axis < stairs.axes(); ++axis) {
    const Workspace::Frame frame{space};
    const std::size_t n = stairs.length(axis);
    const Residues entries = MODLIFT_TRY(space.take_zeros(std::uint64_t{n} * (n + 2)));
    const Triangle matrix =
        MODLIFT_TRY(newton_matrix(context, field, change, nodes.row(axis).first(n), entries));
    const std::size_t tasks = (rows.columns - 1) / share + 1;
    const std::size_t room = whole_vectors(n) * (triangle_strip + 1);
    const Residues work = MODLIFT_TRY(space.take(std::uint64_t{tasks} * room));
    const std::uint64_t cost = std::uint64_t{rows.rows} * rows.columns * (1 + n / 16);
    MODLIFT_TRY(parallel(context, tasks, cost, [&](Context& local, std::size_t task) {
      const auto mine = rows.slice(task * share, std::min(share, rows.columns - task * share));
      return stairs.for_lines(local, axis, [&](std::span<const std::size_t> line) -> Status {
        const std::size_t products = line.size() * line.size();
        const std::size_t run =
            ((1U << 16) / products + 1) * triangle_strip;  // Between two chances to cancel.
        for (std::size_t first = 0; first < mine.columns; first += run) {
          const auto part = mine.slice(first, std::min(run, mine.columns - first));
          transform_rows(field, part, line, matrix, &work[task * room]);
          MODLIFT_TRY(local.spend(std::uint64_t{products} * part.columns));
        }
        return {};
      });
    }));
  }
  return {};
}

}  // namespace modlift::detail
