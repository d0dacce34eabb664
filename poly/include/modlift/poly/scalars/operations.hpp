// The arithmetic of single coefficients: what differs between Z and a modular ring.
#pragma once

#include <cstdint>
#include <modlift/modarith/integers/long_arithmetic.hpp>
#include <modlift/modarith/words/ring_concepts.hpp>
#include <modlift/poly/scalars/integers.hpp>
#include <utility>

namespace modlift::detail {

inline constexpr Error not_divisible{Errc::no_result, "the division is not exact"};
inline constexpr Error ring_mismatch{Errc::ring_mismatch, "the operands belong to different rings"};
inline constexpr Error division_by_zero{Errc::bad_input, "division by zero"};

template <class S>
std::uint64_t scalar_bits([[maybe_unused]] const Element<S>& value) noexcept {
  if constexpr (IsIntegers<S>) return bit_length(value);
  return 0;
}

template <class S>
bool is_one([[maybe_unused]] const S& ring, const Element<S>& value) {
  if constexpr (IsIntegers<S>) {
    return value == 1;
  } else {
    return value == ring.one();
  }
}

/// Refuses integers of `bits` bits if they are too wide. Residues never are.
template <class S>
Status admit_scalars([[maybe_unused]] const Context& context, [[maybe_unused]] std::uint64_t bits) noexcept {
  if constexpr (IsIntegers<S>) return admit_bits<Element<S>>(context, bits);
  return {};
}

template <class S>
Result<Element<S>> scalar_product([[maybe_unused]] Context& context, [[maybe_unused]] const S& ring,
                                  const Element<S>& a, const Element<S>& b) {
  if constexpr (IsIntegers<S>) {
    return checked_product(context, a, b);
  } else {
    return ring.mul(a, b);
  }
}

/// A bound on the bits that a factor of `value`^`exponent` adds to a number.
template <class S>
std::uint64_t power_bits(const Element<S>& value, std::uint64_t exponent) noexcept {
  const std::uint64_t bits = scalar_bits<S>(value);
  return bits <= 1 ? 0 : saturating_product(bits, exponent);
}

template <class S>
Result<Element<S>> scalar_power(Context& context, [[maybe_unused]] const S& ring, const Element<S>& base,
                                std::uint32_t exponent) {
  MODLIFT_TRY(context.spend(32));
  if constexpr (IsIntegers<S>) {
    MODLIFT_TRY(admit_scalars<S>(context, power_bits<S>(base, exponent)));
    return long_power(context, base, exponent);
  } else {
    return modlift::power(ring, base, exponent);
  }
}

/// Divides many scalars by one nonzero scalar.
template <class S>
class ScalarDivisor {
 public:
  static Result<ScalarDivisor> create([[maybe_unused]] const S& ring, const Element<S>& divisor) {
    if constexpr (IsIntegers<S>) {
      return ScalarDivisor{divisor};
    } else {
      if (const auto inverse = ring.inverse(divisor)) return ScalarDivisor{*inverse};
      return Error{Errc::zero_divisor, "division by a zero divisor"};
    }
  }

  /// An inexact division is Errc::no_result.
  Result<Element<S>> quotient([[maybe_unused]] Context& context, [[maybe_unused]] const S& ring,
                              const Element<S>& dividend) const {
    if constexpr (IsIntegers<S>) {
      if (value_ == 1) return dividend;
      auto division = MODLIFT_TRY(long_division(context, dividend, value_));
      if (!division.remainder.is_zero()) return not_divisible;
      return std::move(division.quotient);
    } else {
      return ring.mul(dividend, value_);
    }
  }

 private:
  explicit ScalarDivisor(Element<S> value) : value_(std::move(value)) {}

  Element<S> value_;  // The divisor or, in a modular ring, its inverse.
};

}  // namespace modlift::detail
