// How far to lift, and in which steps.
#pragma once

#include <cstdint>
#include <modlift/modarith/runtime/double_word.hpp>

namespace modlift::detail {

/// The precision after `known`, which is at most twice it. Halving down from `target` wastes no digit in the
/// last and dearest step. Needs: `known` > 0.
constexpr std::uint64_t next_precision(std::uint64_t known, std::uint64_t target) noexcept {
  while (target - target / 2 > known) target -= target / 2;
  return target;
}

/// The highest power of a prime that fits a word.
struct WordPower {
  std::uint64_t value = 1;
  std::uint32_t exponent = 0;

  constexpr explicit WordPower(std::uint64_t prime) noexcept {
    for (; multiply_wide(value, prime).high == 0; value *= prime) ++exponent;
  }
};

/// The binary logarithm of p^k is at least this, which falls short of it by at most a part in 32.
constexpr std::uint64_t least_power_bits(std::uint64_t prime, std::uint64_t exponent) noexcept {
  const WordPower block{prime};
  return saturating_product(exponent, bit_length(block.value) - 1) / block.exponent;
}

/// A k with p^k at least 2^`bits`.
constexpr std::uint64_t precision_for_bits(std::uint64_t prime, std::uint64_t bits) noexcept {
  const WordPower block{prime};
  return saturating_product(bits, block.exponent) / (bit_length(block.value) - 1) + 1;
}

}  // namespace modlift::detail
