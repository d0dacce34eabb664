// The division of integers in the least code, for firmware. That of `cpp_int` takes five times as much.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <modlift/modarith/integers/integer_access.hpp>
#include <utility>

namespace modlift::detail {

/// Whether the type is divided here, which takes limbs of 32 bits.
template <class Int>
concept HasSmallDivision = small_code &&
                           sizeof(*std::declval<Int>().backend().limbs()) == sizeof(std::uint32_t);

/// Knuth's algorithm D, with only the leading digits normalised, as they are read. It leaves the remainder in
/// `rest`, and writes size - n + 1 digits of the quotient.
/// Needs: the divisor has n <= size digits, of which the top one is not 0.
template <class Digit>
requires(sizeof(Digit) == sizeof(std::uint32_t)) void divide_digits(Digit* quotient, Digit* rest,
                                                                    unsigned size, const Digit* divisor,
                                                                    unsigned n) noexcept {
  const int shift = std::countl_zero(divisor[n - 1]);
  const auto leading = [&](Digit high, const Digit* digits, unsigned below) -> std::uint64_t {
    return high << shift | (below == 0 ? 0 : digits[below - 1] >> 1 >> (31 - shift));
  };
  Digit above = 0;  // The digit over the n that the divisor is taken from.
  for (unsigned i = size - n + 1; i-- > 0;) {
    const std::uint64_t top = leading(above, rest, i + n) << 32 | leading(rest[i + n - 1], rest, i + n - 1);
    // This digit is at most 2 too large. Each addition below takes 1 back.
    quotient[i] = static_cast<Digit>(
        std::min<std::uint64_t>(top / leading(divisor[n - 1], divisor, n - 1), UINT32_MAX));
    std::uint64_t carry = 0;
    for (unsigned j = 0; j < n; ++j, carry >>= 32) {
      carry += std::uint64_t{quotient[i]} * divisor[j] + static_cast<Digit>(~rest[i + j]);
      rest[i + j] = ~static_cast<Digit>(carry);
    }
    for (above -= static_cast<Digit>(carry); above != 0; above += static_cast<Digit>(carry), --quotient[i]) {
      carry = 0;
      for (unsigned j = 0; j < n; ++j, carry >>= 32) {
        carry += std::uint64_t{rest[i + j]} + divisor[j];
        rest[i + j] = static_cast<Digit>(carry);
      }
    }
    if (i != 0) above = std::exchange(rest[i + n - 1], 0);
  }
}

/// Sets `quotient` to a / b, rounded towards zero, and leaves the remainder in `a`.
/// Needs: `b` is not zero, and the three are apart.
template <HasSmallDivision Int>
void divide_keeping_rest(Int& a, const Int& b, Int& quotient) {
  const auto size = static_cast<unsigned>(a.backend().size());
  const auto n = static_cast<unsigned>(b.backend().size());
  const unsigned length = std::max(size, n) - n + 1;
  quotient.backend().resize(length, length);
  quotient.backend().limbs()[0] = 0;
  if (size >= n) divide_digits(quotient.backend().limbs(), a.backend().limbs(), size, b.backend().limbs(), n);
  quotient.backend().normalize();
  quotient.backend().sign(is_negative(a) != is_negative(b));
  a.backend().normalize();
  a.backend().sign(is_negative(a));  // It drops the sign of a zero.
}

}  // namespace modlift::detail
