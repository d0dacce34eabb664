// The methods that can be chosen at run time.
#pragma once

#include <cstdint>

namespace modlift::detail::compiled {

enum class Algorithm : std::uint8_t { automatic, sparse, dense, heuristic, prs, ez };

}  // namespace modlift::detail::compiled
