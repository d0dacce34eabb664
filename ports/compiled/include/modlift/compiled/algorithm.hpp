// The methods that can be chosen at run time.
#pragma once

#include <cstdint>
#include <modlift/gcd/resultant/resultant.hpp>

namespace modlift::detail::compiled {

enum class Algorithm : std::uint8_t { automatic, sparse, dense, heuristic, prs, ez };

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
