// What the library needs from a `cpp_int`, written on magnitudes because its signed shifts, remainders and
// conversions are not dependable. These are templates, so Boost is needed only where they are used.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <modlift/modarith/context.hpp>
#include <modlift/modarith/lehmer.hpp>
#include <modlift/modarith/wide.hpp>
#include <numeric>
#include <optional>
#include <utility>

namespace modlift::detail {

template <class Int>
concept MultiLimb = requires(const Int& n) {
  n.backend().limbs();
};

/// Bits 64 i to 64 i + 63 of |n|. Needs: i < word_count(n).
template <MultiLimb Int>
std::uint64_t word_of(const Int& n, std::size_t i) noexcept {
  const auto* limbs = n.backend().limbs();
  if constexpr (sizeof(*limbs) == sizeof(std::uint64_t)) {
    return limbs[i];
  } else {
    return limbs[2 * i] | (2 * i + 1 < n.backend().size() ? std::uint64_t{limbs[2 * i + 1]} << 32 : 0);
  }
}

template <MultiLimb Int>
std::size_t word_count(const Int& n) noexcept {
  return (n.backend().size() * sizeof(*n.backend().limbs()) + 7) / 8;
}

template <MultiLimb Int>
std::uint64_t bit_length(const Int& n) noexcept {
  const std::size_t top = word_count(n) - 1;
  return 64 * std::uint64_t{top} + bit_length(word_of(n, top));
}

template <MultiLimb Int>
bool is_negative(const Int& n) noexcept {
  return n.backend().sign();
}

template <MultiLimb Int>
Int magnitude(const Int& n) {
  return is_negative(n) ? -n : n;
}

/// The value of `n`, if its magnitude is below 2^63.
template <MultiLimb Int>
std::optional<std::int64_t> narrow(const Int& n) noexcept {
  if (word_count(n) > 1 || word_of(n, 0) >> 63 != 0) return std::nullopt;
  const auto value = static_cast<std::int64_t>(word_of(n, 0));
  return is_negative(n) ? -value : value;
}

/// Refuses a result of `bits` bits that the type or the limit cannot hold. `cpp_int` itself would wrap.
template <class Int>
Status admit_bits(const Context& context, std::uint64_t bits) noexcept {
  if (std::numeric_limits<Int>::is_bounded &&
      bits > static_cast<std::uint64_t>(std::numeric_limits<Int>::digits)) {
    return Error{Errc::overflow, "a number is too large for the fixed-width integer type"};
  }
  if (bits > context.limits.integer_bits)
    return Error{Errc::limit, "a number is too large: past the size limit"};
  return {};
}

template <MultiLimb Int>
Result<Int> checked_product(const Context& context, const Int& a, const Int& b) {
  MODLIFT_TRY(admit_bits<Int>(context, bit_length(a) + bit_length(b)));
  return a * b;
}

/// Whether Lehmer's steps serve. Their products need a word more than the operands, which a fixed width may
/// lack.
template <class Int>
inline constexpr bool takes_lehmer_steps = !small_code && !std::numeric_limits<Int>::is_bounded;

/// The steps that the leading 62 bits of `larger`, and those of `smaller` below them, make certain.
/// Needs: `larger` has two words or more, and neither is negative.
template <MultiLimb Int>
LehmerSteps lehmer_steps(const Int& larger, const Int& smaller,
                         std::int64_t most_quotient = INT64_MAX) noexcept {
  const std::uint64_t shift = bit_length(larger) - 62;
  const auto leading = [&](const Int& n) {
    const auto word = [&](std::uint64_t i) {
      return i < word_count(n) ? word_of(n, static_cast<std::size_t>(i)) : 0;
    };
    return static_cast<std::int64_t>(word(shift / 64) >> shift % 64 | word(shift / 64 + 1)
                                                                          << 1 << (63 - shift % 64));
  };
  return {leading(larger), leading(smaller), most_quotient};
}

/// The gcd, which is never negative.
template <MultiLimb Int>
Int integer_gcd(const Int& a, const Int& b) {
  Int first = magnitude(a);
  Int second = magnitude(b);
  if (first < second) first.swap(second);
  while (word_count(first) > 1) {
    if (second.is_zero()) return first;
    if constexpr (takes_lehmer_steps<Int>) {
      if (const LehmerSteps steps = lehmer_steps(first, second); !steps.empty()) {
        steps.apply(first, second);
        continue;
      }
    }
    first %= second;
    first.swap(second);
  }
  return Int{std::gcd(word_of(first, 0), word_of(second, 0))};
}

}  // namespace modlift::detail
