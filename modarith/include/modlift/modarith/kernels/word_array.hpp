// The words of an integer, whatever type its library gives them.
#pragma once

#include <cstddef>
#include <cstdint>

namespace modlift::detail {

/// 64-bit words, lowest first.
struct WordArray {
  /// Integers lie scattered over the heap, so a pass over many fetches this many ahead.
  static constexpr std::size_t ahead = 16;

  const void* words = nullptr;
  std::size_t size = 0;

  /// Starts to bring the words into the cache, as far as the processor would not by itself.
  void prefetch() const noexcept {
    constexpr std::size_t line = 8;
    for (std::size_t i = 0; i < size + line - 1 && i < 16 * line; i += line) {
      __builtin_prefetch(static_cast<const std::uint64_t*>(words) + (i < size ? i : size));
      __asm__ volatile("");  // GCC would drop a loop that only prefetches.
    }
  }
};

/// Those of the magnitude of a `cpp_int`. With 32-bit limbs, an odd one at the top is left out.
template <class Int>
WordArray word_array(const Int& n) noexcept {
  return {n.backend().limbs(), n.backend().size() * sizeof(*n.backend().limbs()) / 8};
}

}  // namespace modlift::detail
