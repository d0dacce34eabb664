// Products, powers and quotients of integers with up to millions of digits. Those of `cpp_int` cannot be
// cancelled, and its division is quadratic. These recurse to a depth of about twice the logarithm of the
// length.
#pragma once

#include <algorithm>
#include <cstdint>
#include <modlift/modarith/integers/integer_access.hpp>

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

template <MultiLimb Int>
Result<Int> product_by_halves(Context& context, const Int& a, const Int& b);

template <MultiLimb Int>
Result<LongDivision<Int>> division_by_halves(Context& context, const Int& a, const Int& b);

/// Needs: the product fits the type.
template <MultiLimb Int>
Result<Int> long_product([[maybe_unused]] Context& context, const Int& a, const Int& b) {
  if constexpr (CanBeLong<Int>) {
    constexpr std::uint64_t most_word_products = 1U << 24;  // A few milliseconds of work.
    const std::uint64_t work = std::uint64_t{word_count(a)} * word_count(b);
    if (work > most_word_products) {
      Int product = MODLIFT_TRY(product_by_halves(context, magnitude(a), magnitude(b)));
      return is_negative(a) != is_negative(b) ? -product : product;
    }
    MODLIFT_TRY(context.spend(16 + work));
  }
  return a * b;
}

template <MultiLimb Int>
Result<Int> checked_product(Context& context, const Int& a, const Int& b) {
  MODLIFT_TRY(admit_bits<Int>(context, bit_length(a) + bit_length(b)));
  return long_product(context, a, b);
}

/// Needs: the power fits the type.
template <MultiLimb Int>
Result<Int> long_power(Context& context, const Int& base, std::uint32_t exponent) {
  Int result{1};
  for (std::uint32_t bit = bit_length(std::uint64_t{exponent}); bit-- > 0;) {
    result = MODLIFT_TRY(long_product(context, result, result));
    if ((exponent >> bit & 1) != 0) result = MODLIFT_TRY(long_product(context, result, base));
  }
  return result;
}

/// The quotient is rounded towards zero, so the remainder has the sign of `a`. Needs: `b` is not zero.
template <MultiLimb Int>
Result<LongDivision<Int>> long_division([[maybe_unused]] Context& context, const Int& a, const Int& b) {
  LongDivision<Int> result;
  if constexpr (CanBeLong<Int>) {
    // Unless the divisor is one limb, `cpp_int` passes over the whole dividend for each word of the quotient.
    constexpr std::uint64_t most_word_steps = 1U << 12;
    const std::uint64_t words = word_count(a);
    const std::uint64_t passes =
        b.backend().size() == 1 || words < word_count(b) ? 0 : words - word_count(b) + 1;
    if (passes * words > most_word_steps) {
      result = MODLIFT_TRY(division_by_halves(context, magnitude(a), magnitude(b)));
      if (is_negative(a) != is_negative(b)) result.quotient = -result.quotient;
      if (is_negative(a)) result.remainder = -result.remainder;
      return result;
    }
    MODLIFT_TRY(context.spend(32 + (passes + 16) * words));
  }
  divide_qr(a, b, result.quotient, result.remainder);
  return result;
}

template <MultiLimb Int>
Result<Int> long_quotient(Context& context, const Int& a, const Int& b) {
  return MODLIFT_TRY(long_division(context, a, b)).quotient;
}

template <MultiLimb Int>
Result<Int> long_remainder(Context& context, const Int& a, const Int& b) {
  return MODLIFT_TRY(long_division(context, a, b)).remainder;
}

/// Karatsuba's product. Needs: a, b >= 0.
template <MultiLimb Int>
Result<Int> product_by_halves(Context& context, const Int& a, const Int& b) {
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
Result<LongDivision<Int>> division_by_halves(Context& context, const Int& a, const Int& b) {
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
  const std::uint64_t half = quotient_bits / 2;
  const auto [a1, a0] = split_at_bit(a, half);
  const auto high = MODLIFT_TRY(long_division(context, a1, b));
  auto low = MODLIFT_TRY(long_division(context, (high.remainder << half) + a0, b));
  low.quotient += high.quotient << half;
  return low;
}

}  // namespace modlift::detail
