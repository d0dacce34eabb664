// Sorting by keys of one word, in about linear time.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/double_word.hpp>
#include <span>

namespace modlift::detail {

/// Something that is known by its index, with the key to sort it by.
struct Keyed {
  std::uint64_t key;
  std::uint32_t index;
};

/// Puts the highest key first. Each level deals the items out by the highest eight bits in which they differ,
/// so the gaps between packed exponents cost nothing. Needs: `spare` as long as `items`, and fewer than 2^32
/// of them.
inline void sort_descending(std::span<Keyed> items, Keyed* spare) noexcept {
  constexpr std::size_t most_inserted = 24;  // Measured: up to here, insertion is as fast as one more level.
  if (items.size() > most_inserted) {
    std::uint64_t differing = 0;
    for (const Keyed& item : items) differing |= item.key ^ items[0].key;
    if (differing == 0) return;
    const std::uint32_t shift = std::max<std::uint32_t>(bit_length(differing), 8) - 8;
    // Only the bits that differ tell buckets apart, and the buckets past the last of those are never looked
    // at.
    const auto mask = static_cast<std::uint32_t>(differing >> shift);
    const std::uint32_t skip = static_cast<std::uint32_t>(__builtin_ctz(mask));
    const auto bucket = [=](const Keyed& item) { return (~item.key >> shift & mask) >> skip; };
    const std::size_t buckets = (mask >> skip) + 1;
    std::array<std::uint32_t, 257> starts;
    std::fill_n(starts.begin(), buckets + 1, 0);
    for (const Keyed& item : items) ++starts[static_cast<std::size_t>(bucket(item)) + 1];
    for (std::size_t k = 1; k < buckets; ++k) starts[k] += starts[k - 1];
    for (const Keyed& item : items) spare[starts[static_cast<std::size_t>(bucket(item))]++] = item;
    std::copy_n(spare, items.size(), items.begin());
    if (shift == 0) return;
    for (std::size_t k = 0, begin = 0; k < buckets; begin = starts[k++]) {
      if (starts[k] - begin > 1) sort_descending(items.subspan(begin, starts[k] - begin), spare);
    }
    return;
  }
  for (std::size_t i = 1; i < items.size(); ++i) {
    const Keyed item = items[i];
    std::size_t j = i;
    for (; j > 0 && items[j - 1].key < item.key; --j) items[j] = items[j - 1];
    items[j] = item;
  }
}

}  // namespace modlift::detail
