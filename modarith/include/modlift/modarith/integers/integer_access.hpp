// What the library needs from a `cpp_int`, written on magnitudes because its signed shifts, remainders and
// conversions are not dependable. These are templates, so Boost is needed only where they are used.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <modlift/modarith/runtime/context.hpp>
#include <modlift/modarith/runtime/double_word.hpp>
#include <optional>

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

inline constexpr Error integer_overflow{Errc::overflow,
                                        "a number is too large for the fixed-width integer type"};

/// Refuses a result of `bits` bits that the type or the limit cannot hold. `cpp_int` itself would wrap.
template <class Int>
Status admit_bits(const Context& context, std::uint64_t bits) noexcept {
  if (std::numeric_limits<Int>::is_bounded &&
      bits > static_cast<std::uint64_t>(std::numeric_limits<Int>::digits))
    return integer_overflow;
  if (bits > context.limits.integer_bits)
    return Error{Errc::limit, "a number is too large: past the size limit"};
  return {};
}

/// Whether numbers of the type can be so wide that one product or quotient takes long.
template <class Int>
concept CanBeLong = !small_code && MultiLimb<Int> && !std::numeric_limits<Int>::is_bounded;

}  // namespace modlift::detail
