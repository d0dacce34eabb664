// Resultants over the five host domains.
#pragma once

#include <modlift/compiled/algorithm.hpp>
#include <modlift/gcd.hpp>

namespace modlift::detail::compiled {

/// The counterpart of a gcd's method: `dense` evaluates on a grid, `sparse` expands minors, and `prs` takes
/// remainders. The others leave the choice open.
constexpr ResultantMethod resultant_method(Algorithm algorithm) noexcept {
  switch (algorithm) {
    case Algorithm::dense: return ResultantMethod::modular;
    case Algorithm::sparse: return ResultantMethod::minors;
    case Algorithm::prs: return ResultantMethod::remainders;
    default: return ResultantMethod::automatic;
  }
}

}  // namespace modlift::detail::compiled

// NOLINTBEGIN(bugprone-macro-parentheses)
#define MODLIFT_RESULTANT_INSTANCES(LINKAGE, D)                                                     \
  LINKAGE template Result<Poly<D>> resultant(Context&, const Poly<D>&, const Poly<D>&, std::size_t, \
                                             ResultantMethod);                                      \
  LINKAGE template Result<Poly<D>> discriminant(Context&, const Poly<D>&, std::size_t, ResultantMethod);
// NOLINTEND(bugprone-macro-parentheses)

namespace modlift {

MODLIFT_FOR_DOMAINS(MODLIFT_RESULTANT_INSTANCES, extern)

}  // namespace modlift
