// The small sets of fractions whose sum is close to a whole number.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/context.hpp>
#include <numeric>
#include <span>

namespace modlift::detail {

/// There are about as many sets of this size as a lattice reduction takes steps.
inline constexpr std::size_t largest_searched_set = 4;

/// Shows `visit` each set of `size` indices whose keys add up to within `tolerance` of a multiple of 2^64,
/// until it returns false. Returns whether it never did. Needs: `size` from 2 to `largest_searched_set`.
inline Result<bool> for_small_sums(Context& context, std::span<const std::uint64_t> keys, std::size_t size,
                                   std::uint64_t tolerance,
                                   FunctionRef<Result<bool>(std::span<const std::size_t>)> visit) {
  if (keys.size() < size) return true;
  std::array<std::size_t, largest_searched_set> set{};
  std::iota(set.begin(), set.end(), std::size_t{0});
  for (const std::size_t last = size - 1;;) {
    std::uint64_t sum = tolerance;
    for (std::size_t i = 0; i < last; ++i) sum += keys[set[i]];
    for (std::size_t index = set[last - 1] + 1; index < keys.size(); ++index) {
      if (sum + keys[index] > 2 * tolerance) continue;
      set[last] = index;
      if (!MODLIFT_TRY(visit(std::span{set}.first(size)))) return false;
    }
    MODLIFT_TRY(context.spend(keys.size()));
    std::size_t moved = last - 1;
    while (set[moved] + size - moved == keys.size()) {
      if (moved-- == 0) return true;
    }
    std::iota(set.begin() + static_cast<std::ptrdiff_t>(moved), set.end(), set[moved] + 1);
  }
}

}  // namespace modlift::detail
