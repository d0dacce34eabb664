// The choice between the sparse and the dense method.
//
// Operands that fill the box of their degrees may still have sparse factors, and only the images show it.
// So in doubt the sparse method starts, and gives way once it has met more terms than would repay it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/gcd/dense/brown.hpp>
#include <modlift/gcd/sparse/mgcd.hpp>

namespace modlift::detail {

struct AutomaticMethod {
  template <class Domain>
  static Result<bool> solve(Problem<Domain>& problem);
};

template <class Domain>
Result<bool> AutomaticMethod::solve(Problem<Domain>& problem) {
  if constexpr (!small_code) {
    constexpr std::uint64_t most_cells_per_term = 64;  // Beyond it, the dense method won no measured shape.
    const Operands& operands = problem.views();
    std::uint64_t cells = problem.symbols().dimension();
    std::size_t variables = 0;
    for (std::size_t v = 0; v < problem.bounds().size(); ++v) {
      cells = saturating_product(cells, higher_degree(operands, v) + std::uint64_t{1});
      variables += static_cast<std::size_t>(higher_degree(operands, v) != 0);
    }
    if (variables == 1 || cells / most_cells_per_term <= total_terms(operands)) {
      const auto weights =
          MODLIFT_TRY(choose_dense_weights(problem.context(), problem.symbols(), operands, problem.bounds()));
      const std::size_t terms = variables == 1 ? 0
                                               : Costs{operands, problem.symbols(), weights, problem.bounds(),
                                                       problem.points_in_base()}
                                                     .break_even_terms();
      const SparseOutcome outcome =
          terms == 0 ? SparseOutcome::too_long : MODLIFT_TRY(solve_sparse(problem, terms));
      if (outcome != SparseOutcome::too_long) return outcome == SparseOutcome::solved;
      const auto solved = solve_dense(problem, weights);
      if (solved || (solved.error().code != Errc::limit && solved.error().code != Errc::out_of_memory))
        return solved;
    }
  }
  return SparseMethod::solve(problem);
}

}  // namespace modlift::detail
