// Double-width products, with or without a 128-bit type.
#pragma once

#include <concepts>
#include <cstdint>
#include <limits>
#include <modlift/modarith/runtime/config.hpp>
#include <numeric>
#include <utility>

namespace modlift::detail {

#ifdef __SIZEOF_INT128__
__extension__ using Uint128 = unsigned __int128;
__extension__ using Int128 = __int128;
#endif

template <std::unsigned_integral Word>
struct Wide {
  Word low = 0;
  Word high = 0;
  friend constexpr bool operator==(Wide, Wide) = default;
};

/// A 64-bit product from four 32-bit ones. No partial sum can carry out of its word.
constexpr Wide<std::uint64_t> multiply_by_halves(std::uint64_t a, std::uint64_t b) noexcept {
  constexpr std::uint64_t half = 0xffffffff;
  const std::uint64_t low = (a & half) * (b & half);
  const std::uint64_t first = (a >> 32) * (b & half) + (low >> 32);
  const std::uint64_t second = (a & half) * (b >> 32) + (first & half);
  return {(second << 32) | (low & half), (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32)};
}

template <std::unsigned_integral Word>
constexpr Wide<Word> multiply_wide(Word a, Word b) noexcept {
  if constexpr (sizeof(Word) < sizeof(std::uint64_t)) {
    const std::uint64_t product = std::uint64_t{a} * b;
    return {static_cast<Word>(product), static_cast<Word>(product >> std::numeric_limits<Word>::digits)};
  } else {
#ifdef __SIZEOF_INT128__
    const Uint128 product = Uint128{a} * b;
    return {static_cast<Word>(product), static_cast<Word>(product >> 64)};
#else
    return multiply_by_halves(a, b);
#endif
  }
}

/// a % b. Small code shifts and subtracts, in far less space than the compiler's 64-bit division takes.
/// Needs: `b` is not 0.
template <std::unsigned_integral Word>
constexpr Word word_remainder(Word a, Word b) noexcept {
  if constexpr (small_code && sizeof(Word) > sizeof(void*)) {
    Word multiple = b;
    while (multiple <= a / 2) multiple *= 2;
    for (; multiple >= b; multiple /= 2) {
      if (a >= multiple) a -= multiple;
    }
    return a;
  } else {
    return static_cast<Word>(a % b);
  }
}

/// gcd(a, b). Small code takes Euclid's algorithm, which is shorter than the binary one.
template <std::unsigned_integral Word>
constexpr Word common_divisor(Word a, Word b) noexcept {
  if constexpr (!small_code) return std::gcd(a, b);
  while (b != 0) a = std::exchange(b, a % b);
  return a;
}

/// A sum of products of 64-bit words, which is reduced only at the end.
struct TripleWord {
  std::uint64_t low = 0;
  std::uint64_t middle = 0;
  std::uint64_t high = 0;

  constexpr void add_product(std::uint64_t a, std::uint64_t b) noexcept {
#ifdef __SIZEOF_INT128__
    Uint128 sum = (Uint128{middle} << 64) | low;
    high += static_cast<std::uint64_t>(__builtin_add_overflow(sum, Uint128{a} * b, &sum));
    low = static_cast<std::uint64_t>(sum);
    middle = static_cast<std::uint64_t>(sum >> 64);
#else
    auto product = multiply_wide(a, b);
    product.high += static_cast<std::uint64_t>((low += product.low) < product.low);
    high += static_cast<std::uint64_t>((middle += product.high) < product.high);
#endif
  }
};

/// The product, or 2^64 - 1 if that is smaller. It serves estimates of size.
constexpr std::uint64_t saturating_product(std::uint64_t a, std::uint64_t b) noexcept {
  const auto product = multiply_wide(a, b);
  return product.high == 0 ? product.low : UINT64_MAX;
}

/// The number of binary digits of `value`; 0 has none.
constexpr std::uint32_t bit_length(std::uint64_t value) noexcept {
  return value == 0 ? 0 : static_cast<std::uint32_t>(64 - __builtin_clzll(value));
}

constexpr std::uint64_t magnitude(std::int64_t value) noexcept {
  return value < 0 ? 0 - static_cast<std::uint64_t>(value) : static_cast<std::uint64_t>(value);
}

}  // namespace modlift::detail
