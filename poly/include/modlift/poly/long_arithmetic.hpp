// Products and quotients of integers with up to millions of digits. Those of `cpp_int` cannot be cancelled,
// and its division is quadratic. These recurse to a depth of about twice the logarithm of the length.
#pragma once

#include <algorithm>
#include <cstdint>
#include <modlift/modarith/integer.hpp>

namespace modlift::detail {

template <class Int>
struct LongDivision {
  Int quotient;
  Int remainder;
};

/// Divides by 2^`bits`. Needs: n >= 0.
template <MultiLimb Int>
LongDivision<Int> split_at_bit(const Int& n, std::uint64_t bits) {
  LongDivision<Int> parts{n >> bits, n};
  parts.remainder -= parts.quotient << bits;
  return parts;
}

/// Karatsuba's product. Needs: a, b >= 0.
template <MultiLimb Int>
Result<Int> long_product(Context& context, const Int& a, const Int& b) {
  constexpr std::uint64_t most_word_products = 1U << 24;  // A few milliseconds of work.
  if (const std::uint64_t work = std::uint64_t{word_count(a)} * word_count(b); work <= most_word_products) {
    MODLIFT_TRY(context.spend(work));
    return a * b;
  }
  const std::uint64_t half = std::max(bit_length(a), bit_length(b)) / 2;
  const auto [a1, a0] = split_at_bit(a, half);
  const auto [b1, b0] = split_at_bit(b, half);
  const Int high = MODLIFT_TRY(long_product(context, a1, b1));
  const Int low = MODLIFT_TRY(long_product(context, a0, b0));
  const Int middle = MODLIFT_TRY(long_product(context, a1 + a0, b1 + b0)) - high - low;
  return (((high << half) + middle) << half) + low;
}

/// Recursive division, at the price of about two products. Needs: a >= 0, b > 0.
template <MultiLimb Int>
Result<LongDivision<Int>> long_division(Context& context, const Int& a, const Int& b) {
  constexpr std::uint64_t short_bits = 2048;
  constexpr std::uint64_t guard_bits = 64;
  if (a < b) return LongDivision<Int>{0, a};
  const std::uint64_t quotient_bits = bit_length(a) - bit_length(b) + 1;
  if (bit_length(b) > quotient_bits + 2 * guard_bits) {
    // The low bits of `b` hardly matter: without them the quotient is right, or one too large.
    const std::uint64_t cut = bit_length(b) - quotient_bits - guard_bits;
    const auto [a1, a0] = split_at_bit(a, cut);
    const auto [b1, b0] = split_at_bit(b, cut);
    auto result = MODLIFT_TRY(long_division(context, a1, b1));
    result.remainder =
        (result.remainder << cut) + a0 - MODLIFT_TRY(long_product(context, result.quotient, b0));
    if (is_negative(result.remainder)) return LongDivision<Int>{result.quotient - 1, result.remainder + b};
    return result;
  }
  if (quotient_bits <= short_bits) {
    LongDivision<Int> result;
    divide_qr(a, b, result.quotient, result.remainder);
    return result;
  }
  const std::uint64_t half = quotient_bits / 2;
  const auto [a1, a0] = split_at_bit(a, half);
  const auto high = MODLIFT_TRY(long_division(context, a1, b));
  auto low = MODLIFT_TRY(long_division(context, (high.remainder << half) + a0, b));
  low.quotient += high.quotient << half;
  return low;
}

}  // namespace modlift::detail
