// The choice between the sparse and the dense method.
//
// Operands that fill the box of their degrees may still have sparse factors, and only the images show it.
// So in doubt the sparse method starts, and gives way once it has met more terms than would repay it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/gcd/classic/packed_heuristic.hpp>
#include <modlift/gcd/dense/brown.hpp>
#include <modlift/gcd/sparse/mgcd.hpp>

namespace modlift::detail {

struct AutomaticMethod {
  template <class Domain>
  static Result<bool> solve(Problem<Domain>& problem);
};

/// About the operands' total degree, from a few of their terms.
inline std::uint64_t sampled_degree(const Operands& operands, std::size_t variables) noexcept {
  constexpr std::size_t samples = 8;
  std::uint64_t highest = 0;
  for (const OperandView& operand : operands) {
    const Monomials& monomials = operand.monomials;
    for (std::size_t i = 0; i < monomials.size; i += monomials.size / samples + 1) {
      std::uint64_t total = 0;
      for (std::size_t v = 0; v < variables; ++v) total += monomials.layout.field(v)(monomials[i]);
      highest = std::max(highest, total);
    }
    highest = std::max<std::uint64_t>(highest, largest(operand.degrees.first(variables)));
  }
  return highest;
}

/// Whether the operands fill enough of the box of their degrees, or of the simplex of their total degree,
/// that a grid is worth planning.
inline bool may_be_dense(const Context& context, const Operands& operands, const Symbols& symbols) noexcept {
  constexpr double most_cells_per_term = 16;  // Beyond it, the dense method won no measured shape.
  if (lacunary_operand(context, operands, symbols.variables)) return false;
  const auto highest = static_cast<double>(sampled_degree(operands, symbols.variables));
  double box = 1;
  double simplex = 1;
  std::size_t variables = 0;
  for (std::size_t v = 0; v < symbols.variables; ++v) {
    if (higher_degree(operands, v) == 0) continue;
    box *= higher_degree(operands, v) + 1.0;
    simplex *= highest / static_cast<double>(++variables) + 1;
  }
  const double cells = std::min(box, simplex) * static_cast<double>(symbols.dimension());
  return variables == 1 || cells <= most_cells_per_term * static_cast<double>(total_terms(operands));
}

/// The dense method, unless the sparse one is found to be the faster.
template <class Domain>
Result<bool> solve_by_costs(Problem<Domain>& problem) {
  Context& context = problem.context();
  const Operands& operands = problem.views();
  const auto weights =
      MODLIFT_TRY(choose_dense_weights(context, problem.symbols(), operands, problem.bounds()));
  const auto plan = MODLIFT_TRY(GridPlan::create(context, operands, weights, problem.bounds()));
  const Costs costs{problem, weights, plan};
  if (const std::size_t terms = plan.variables.empty() ? 0 : costs.break_even_terms(); terms != 0) {
    const SparseOutcome outcome = MODLIFT_TRY(solve_sparse(problem, terms));
    if (outcome != SparseOutcome::too_long) return outcome == SparseOutcome::solved;
  }
  return solve_dense(problem, weights, plan);
}

template <class Domain>
Result<bool> AutomaticMethod::solve(Problem<Domain>& problem) {
  if constexpr (CanBeLong<Scalar<Domain>> && !IsExtension<Domain>) {
    const auto solved = problem.attempts() == 1 ? try_packed_heuristic(problem) : false;
    if (solved ? *solved : !lacks_memory(solved)) return solved;
  }
  if constexpr (!small_code) {
    if (may_be_dense(problem.context(), problem.views(), problem.symbols())) {
      const auto solved = solve_by_costs(problem);
      if (solved || (solved.error().code != Errc::limit && solved.error().code != Errc::out_of_memory))
        return solved;
    }
  }
  return SparseMethod::solve(problem);
}

}  // namespace modlift::detail
