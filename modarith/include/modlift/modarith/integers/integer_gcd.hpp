// The gcd of integers.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/limb_euclid.hpp>
#include <modlift/modarith/integers/long_arithmetic.hpp>
#include <numeric>
#include <utility>

namespace modlift::detail {

template <MultiLimb Int>
Result<Int> gcd_on_limbs(Context& context, const Int& a, const Int& b) {
  return on_limbs(context, [&](LimbArithmetic& arithmetic) -> Result<Int> {
    const Limbs x = MODLIFT_TRY(take_magnitude(arithmetic, a));
    const Limbs y = MODLIFT_TRY(take_magnitude(arithmetic, b));
    return make_integer<Int>(MODLIFT_TRY(limb_gcd(arithmetic, x, y)));
  });
}

/// The gcd, which is never negative.
template <MultiLimb Int>
Result<Int> integer_gcd([[maybe_unused]] Context& context, const Int& a, const Int& b) {
  if constexpr (CanBeLong<Int>) {
    if (word_count(a) == 1 && word_count(b) == 1) return Int{word_gcd(word_of(a, 0), word_of(b, 0))};
    return a.is_zero() || b.is_zero() ? magnitude(a.is_zero() ? b : a) : gcd_on_limbs(context, a, b);
  } else if constexpr (HasSmallDivision<Int>) {
    std::array<Int, 3> numbers{magnitude(a), magnitude(b)};  // Two remainders in turn, and a quotient.
    std::size_t last = 0;
    for (; !numbers[1 - last].is_zero(); last = 1 - last)
      divide_keeping_rest(numbers[last], numbers[1 - last], numbers[2]);
    return std::move(numbers[last]);
  } else {
    Int first = magnitude(a);
    Int second = magnitude(b);
    if (first < second) first.swap(second);
    for (; word_count(first) > 1; first.swap(second)) {
      if (second.is_zero()) return first;
      first %= second;
    }
    return Int{std::gcd(word_of(first, 0), word_of(second, 0))};
  }
}

/// Divides both by their gcd. Needs: they are not both zero.
template <MultiLimb Int>
Status cancel_common(Context& context, Int& a, Int& b) {
  const Int common = MODLIFT_TRY(integer_gcd(context, a, b));
  a = MODLIFT_TRY(long_quotient(context, a, common));
  b = MODLIFT_TRY(long_quotient(context, b, common));
  return {};
}

/// The least positive number whose product with `a` is a multiple of `b`. Needs: b > 0.
template <MultiLimb Int>
Result<Int> missing_factor(Context& context, const Int& a, const Int& b) {
  return long_quotient(context, b, MODLIFT_TRY(integer_gcd(context, a, b)));
}

}  // namespace modlift::detail
