// The small sets of fractions whose sum is close to a whole number.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>
#include <numeric>
#include <span>

namespace modlift::detail {

/// Sets of this size take one look-up for each pair.
inline constexpr std::size_t largest_searched_set = 4;

/// Shows `visit` each set of `size` indices whose keys add up to within `tolerance` of a multiple of 2^64,
/// until it returns false. Returns whether it never did. The last two of a set are looked up by their sum.
/// Needs: `size` from 2 to `largest_searched_set`.
inline Result<bool> for_small_sums(Context& context, std::span<const std::uint64_t> keys, std::size_t size,
                                   std::uint64_t tolerance,
                                   FunctionRef<Result<bool>(std::span<const std::size_t>)> visit) {
  struct Pair {
    std::uint64_t sum;
    std::uint32_t first;
    std::uint32_t second;
  };
  if (keys.size() < size) return true;
  const std::size_t fixed = size - 2;
  Buffer<Pair> pairs{context};
  for (std::uint32_t second = 0; second < keys.size(); ++second) {
    for (auto first = static_cast<std::uint32_t>(fixed); first < second; ++first) {
      const std::uint64_t sum = keys[first] + keys[second];
      if (fixed != 0 || sum + tolerance <= 2 * tolerance) MODLIFT_TRY(pairs.push_back({sum, first, second}));
    }
    MODLIFT_TRY(context.spend(second));
  }
  std::ranges::sort(pairs, {}, &Pair::sum);

  std::array<std::size_t, largest_searched_set> set{};
  std::iota(set.begin(), set.end(), std::size_t{0});
  for (;;) {
    std::uint64_t least = 0 - tolerance;
    for (std::size_t i = 0; i < fixed; ++i) least -= keys[set[i]];
    const Pair* pair = std::ranges::lower_bound(pairs, least, {}, &Pair::sum);
    for (std::size_t seen = 0; seen < pairs.size(); ++seen, ++pair) {
      if (pair == pairs.end()) pair = pairs.begin();
      if (pair->sum - least > 2 * tolerance) break;
      MODLIFT_TRY(context.spend(4));
      if (fixed != 0 && pair->first <= set[fixed - 1]) continue;
      set[fixed] = pair->first;
      set[fixed + 1] = pair->second;
      if (!MODLIFT_TRY(visit(std::span{set}.first(size)))) return false;
    }
    MODLIFT_TRY(context.spend(64));
    std::size_t moved = fixed;
    do {
      if (moved-- == 0) return true;
    } while (set[moved] + size - moved == keys.size());
    std::iota(set.begin() + static_cast<std::ptrdiff_t>(moved), set.end(), set[moved] + 1);
  }
}

}  // namespace modlift::detail
