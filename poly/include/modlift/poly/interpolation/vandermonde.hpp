// The transposed Vandermonde system of sparse interpolation.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/poly/dense/any_ring.hpp>
#include <modlift/poly/interpolation/lagrange.hpp>
#include <modlift/poly/interpolation/product_tree.hpp>
#include <optional>

namespace modlift {
namespace detail {

// With M the product of the x - nodes[i], the sum of values[j] / x^(j + 1) is N / M for a polynomial N, and
// solution[i] is its residue at node i: N / M' there.

/// Solves for any number of right sides modulo a word prime, in M(n) log n each. It lies in the arithmetic's
/// workspace, and refers to the nodes.
class VandermondeSolver {
 public:
  /// Has no value if two nodes are equal. Needs: there is a node.
  static Result<std::optional<VandermondeSolver>> create(DenseArithmetic& dense,
                                                         ConstResidues nodes) noexcept {
    const ProductTree tree = MODLIFT_TRY(ProductTree::create(dense, nodes));
    const Residues weights = MODLIFT_TRY(dense.space().take(nodes.size()));
    differentiate(dense.ring(), weights, tree.root());
    MODLIFT_TRY(tree.evaluate(weights));
    const Workspace::Frame frame{dense.space()};
    if (!invert_all(dense.ring(), weights, MODLIFT_TRY(dense.space().take(nodes.size()))))
      return std::nullopt;
    return VandermondeSolver{dense.ring(), tree, weights};
  }

  /// As `solve_transposed`. Needs: `solution` has an entry for each node, and is apart from `values`.
  Status solve(ConstResidues values, Residues solution) const noexcept {
    std::reverse_copy(values.data(), values.data() + solution.size(), solution.begin());
    MODLIFT_TRY(tree_.evaluate_fraction(solution));
    multiply_pointwise(*ring_, solution, weights_);
    return {};
  }

 private:
  VandermondeSolver(const Montgomery<>& ring, const ProductTree& tree, ConstResidues weights) noexcept
      : ring_(&ring), tree_(tree), weights_(weights) {}

  const Montgomery<>* ring_;
  ProductTree tree_;
  ConstResidues weights_;  // 1 / M' at each node
};

/// Sets `solution` so that the sum of solution[i] nodes[i]^j is values[j]. Returns false if two nodes are
/// equal.
template <ModularRing F>
Result<bool> solve_transposed(Context& context, const F& field, ConstElements<F> nodes,
                              ConstElements<F> values, Elements<F> solution, Buffer<Element<F>>& space) {
  const std::size_t n = nodes.size();
  if (n <= 1) {
    std::copy_n(values.begin(), n, solution.begin());
    return true;
  }
  if constexpr (IsWordField<F>) {
    constexpr std::size_t least_for_tree = 6;  // An estimate of where its set-up is repaid.
    if (n >= least_for_tree) {
      DenseArithmetic dense{context, field};
      const auto solver = MODLIFT_TRY(VandermondeSolver::create(dense, nodes));
      if (solver) MODLIFT_TRY(solver->solve(values, solution.first(n)));
      return solver.has_value();
    }
  }
  MODLIFT_TRY(space.reset(4 * std::uint64_t{n} + 1));
  const auto weights = space.span(0, n);
  std::fill(solution.begin(), solution.end(), Element<F>{});
  const auto add_row = [&](std::size_t j, ConstElements<F> row) {
    multiply_add(field, solution, values[j], row);
  };
  if (!MODLIFT_TRY(visit_lagrange_basis(context, field, nodes, weights, space.span(n, 3 * n + 1), add_row)))
    return false;
  multiply_pointwise(field, solution, weights);
  return true;
}

}  // namespace detail

/// The c such that the sum of c[i] nodes[i]^(shift + j) is values[j], for each j below the number of nodes.
/// Equal nodes, or a zero node with a shift, are Errc::bad_input. Cost: about 4 n^2 products, and
/// nearly linear over Z/p.
template <ModularRing F>
Result<Buffer<Element<F>>> solve_vandermonde(Context& context, const F& field, ConstElements<F> nodes,
                                             ConstElements<F> values, std::uint64_t shift = 0) {
  constexpr Error singular{Errc::bad_input, "the Vandermonde system is singular"};
  if (values.size() < nodes.size()) return Error{Errc::bad_input, "each node needs a value"};
  auto solution = MODLIFT_TRY(allocate<Element<F>>(context, nodes.size()));
  Buffer<Element<F>> space{context};
  if (!MODLIFT_TRY(detail::solve_transposed(context, field, nodes, values, solution.span(), space)))
    return singular;
  MODLIFT_TRY(space.resize(2 * std::uint64_t{nodes.size()}));
  const auto shifts = space.span(0, nodes.size());
  for (std::size_t i = 0; i < nodes.size(); ++i) shifts[i] = power(field, nodes[i], shift);
  if (!invert_all(field, shifts, space.span(nodes.size(), nodes.size()))) return singular;
  multiply_pointwise(field, solution.span(), shifts);
  return solution;
}

}  // namespace modlift
