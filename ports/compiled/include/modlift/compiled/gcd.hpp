// The gcd over the five host domains.
#pragma once

#include <modlift/compiled/algorithm.hpp>
#include <modlift/compiled/ez_gcd.hpp>
#include <modlift/compiled/poly.hpp>
#include <modlift/gcd.hpp>

namespace modlift::detail::compiled {

/// A method that is chosen at run time, as in `gcd(context, a, b, Method{Algorithm::sparse})`.
struct Method {
  Algorithm algorithm = Algorithm::automatic;

  [[nodiscard]] bool is_automatic() const noexcept { return algorithm == Algorithm::automatic; }

  template <class Domain>
  [[nodiscard]] Status admit() const noexcept {
    if (algorithm == Algorithm::ez) return EzGcd::admit<Domain>();
    return algorithm == Algorithm::heuristic ? HeuristicMethod::admit<Domain>() : Status{};
  }

  template <class Domain>
  Result<bool> solve(Problem<Domain>& problem) const {
    switch (algorithm) {
      case Algorithm::sparse: return SparseMethod::solve(problem);
      case Algorithm::dense: return DenseMethod::solve(problem);
      case Algorithm::heuristic: return HeuristicMethod::solve(problem);
      case Algorithm::prs: return SubresultantMethod::solve(problem);
      case Algorithm::ez: return EzGcd::solve(problem);
      case Algorithm::automatic: break;
    }
    return AutomaticMethod::solve(problem);
  }
};

}  // namespace modlift::detail::compiled

// NOLINTBEGIN(bugprone-macro-parentheses)
#define MODLIFT_GCD_INSTANCES(LINKAGE, D)                                                                 \
  LINKAGE template Result<GcdResult<D>> front_end(Context&, const Poly<D>&, const Poly<D>&, MethodRef<D>, \
                                                  Wanted, std::size_t);                                   \
  LINKAGE template Result<Poly<D>> normal_form(Context&, const Poly<D>&);                                 \
  LINKAGE template Result<Poly<D>> constant_ratio(Context&, const Poly<D>&, const Poly<D>&);              \
  LINKAGE template Result<Verdict> Problem<D>::certify(const Poly<D>&, Role);                             \
  LINKAGE template Result<SparseOutcome> solve_sparse(Problem<D>&, std::size_t);                          \
  LINKAGE template Result<bool> solve_dense(Problem<D>&, const Weights&, const GridPlan&);                \
  LINKAGE template Result<bool> AutomaticMethod::solve(Problem<D>&);                                      \
  LINKAGE template Result<bool> HeuristicMethod::solve(Problem<D>&);                                      \
  LINKAGE template Result<bool> SubresultantMethod::solve(Problem<D>&);
// NOLINTEND(bugprone-macro-parentheses)

namespace modlift::detail {

MODLIFT_FOR_DOMAINS(MODLIFT_GCD_INSTANCES, extern)

}  // namespace modlift::detail
