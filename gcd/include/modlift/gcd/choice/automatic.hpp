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

/// Whether the operands fill enough of the box of their degrees, or of the simplex of their total degree,
/// that a grid is worth planning.
inline bool may_be_dense(const Context& context, const Operands& operands, const Symbols& symbols) noexcept {
  constexpr double most_cells_per_term = 16;  // Beyond it, the dense method won no measured shape.
  if (lacunary_operand(context, operands, symbols.variables)) return false;
  const auto degree = [&](std::size_t v) { return higher_degree(operands, v); };
  const auto total = static_cast<double>(sampled_degree(operands, symbols.variables));
  const double monomials = monomials_within(symbols.variables, degree, total);
  const bool has_one_variable = monomials <= total + 1;
  return has_one_variable || monomials * static_cast<double>(symbols.dimension()) <=
                                 most_cells_per_term * static_cast<double>(total_terms(operands));
}

/// In one variable, the image that gave the bound is the gcd or, over Z, shows it if its coefficients are
/// short.
template <class Domain>
Result<bool> solve_by_line_image(Problem<Domain>& problem, LineImage& image) {
  if constexpr (!Problem<Domain>::characteristic_zero) {
    return MODLIFT_TRY(problem.certify_line(std::move(image.gcd))) == Verdict::accepted;
  } else {
    constexpr std::uint64_t most_bits =
        96;  // A prime shows 40, and a factor usually has half its multiple's.
    if (std::min(problem.views()[0].bits, problem.views()[1].bits) > most_bits) return false;
    Context& context = problem.context();
    const Scalar<Domain> leading = MODLIFT_TRY(leading_multiple(problem, Weights{}));
    Reconstruction<Scalar<Domain>> known{context};
    const auto scaled =
        MODLIFT_TRY(scale_terms(context, image.field, image.gcd, residue_of(image.field, leading)));
    MODLIFT_TRY(known.add(context, image.field, scaled));
    return MODLIFT_TRY(propose_guess(problem, known, Role::gcd)) == Verdict::accepted;
  }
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
    if (solved ? *solved : !(lacks_memory(solved) && may_change_course(problem.context()))) return solved;
  }
  if constexpr (!small_code) {
    if (const auto image = problem.release_line_image();
        image && MODLIFT_TRY(solve_by_line_image(problem, *image)))
      return true;
    if (may_be_dense(problem.context(), problem.views(), problem.symbols())) {
      const auto solved = solve_by_costs(problem);
      const bool gives_way = lacks_memory(solved) ? may_change_course(problem.context())
                                                  : !solved && solved.error().code == Errc::limit;
      if (!gives_way) return solved;
    }
  }
  return SparseMethod::solve(problem);
}

}  // namespace modlift::detail
