// Lagrange's basis for given nodes, in quadratic time over any ring.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/loops.hpp>
#include <modlift/modarith/runtime/context.hpp>

namespace modlift::detail {

/// With M the product of the x - nodes[i], calls `visit(j, row)` for each j downwards, where row[i] is the
/// coefficient of x^j in M / (x - nodes[i]). It leaves 1 / M' at each node in `weights`, or returns false if
/// two nodes are equal. Needs: `space` has 3n + 1 entries for n nodes, and it and `weights` are zero.
template <ModularRing F, class Visit>
Result<bool> visit_lagrange_basis(Context& context, const F& field, ConstElements<F> nodes,
                                  Elements<F> weights, Elements<F> space, Visit visit) {
  const std::size_t n = nodes.size();
  const auto master = space.first(n + 1);
  const auto row = space.subspan(n + 1, n);
  const auto scratch = space.subspan(2 * n + 1, n);
  master[n] = field.one();
  for (std::size_t i = 0; i < n; ++i) {
    std::copy_n(master.last(i + 1).begin(), i + 1, scratch.begin());
    multiply_add(field, master.last(i + 2), field.neg(nodes[i]), scratch.first(i + 1));
    MODLIFT_TRY(context.spend(n));
  }
  for (std::size_t j = n; j-- > 0;) {
    std::fill(scratch.begin(), scratch.end(), master[j + 1]);
    multiply_add_pointwise(field, scratch, row, nodes);
    std::copy(scratch.begin(), scratch.end(), row.begin());
    multiply_add_pointwise(field, scratch, weights, nodes);
    std::copy(scratch.begin(), scratch.end(), weights.begin());
    visit(j, ConstElements<F>{row});
    MODLIFT_TRY(context.spend(4 * std::uint64_t{n}));
  }
  return invert_all(field, weights, scratch);
}

}  // namespace modlift::detail
