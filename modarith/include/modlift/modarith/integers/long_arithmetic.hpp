// Products, powers and quotients of integers with up to millions of digits. Those of `cpp_int` cannot be
// cancelled, and its division is quadratic, so all but the short ones are done on limbs.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/integer_access.hpp>
#include <modlift/modarith/integers/limb_arithmetic.hpp>
#include <modlift/modarith/integers/small_division.hpp>
#include <modlift/modarith/runtime/heap_context.hpp>

namespace modlift::detail {

/// Returns `work(arithmetic)`. Unless the context's memory holds digits, they lie outside it, so where
/// that has no room for the scratch, `work` is called once more with scratch from the same heap.
template <class Work>
auto on_limbs(Context& context, Work work) {
  {
    LimbArithmetic arithmetic{context};
    auto result = work(arithmetic);
    if (!lacks_memory(result) || context.memory().holds_digits()) return result;
  }
  HeapContext outside{context};
  LimbArithmetic arithmetic{outside.get()};
  return work(arithmetic);
}

/// The limbs of |n|, in an array that is taken from the arithmetic.
template <MultiLimb Int>
Result<Limbs> take_magnitude(LimbArithmetic& arithmetic, const Int& n) noexcept {
  const Limbs limbs = MODLIFT_TRY(arithmetic.take(word_count(n)));
  copy_magnitude(limbs, n);
  return limbs;
}

template <class Int>
struct LongDivision {
  Int quotient;
  Int remainder;
};

template <MultiLimb Int>
Result<Int> product_on_limbs(Context& context, const Int& a, const Int& b) {
  return on_limbs(context, [&](LimbArithmetic& arithmetic) -> Result<Int> {
    const Limbs x = MODLIFT_TRY(take_magnitude(arithmetic, a));
    const Limbs y = &a == &b ? x : MODLIFT_TRY(take_magnitude(arithmetic, b));
    return make_integer<Int>(MODLIFT_TRY(arithmetic.product(x, y)), is_negative(a) != is_negative(b));
  });
}

template <MultiLimb Int>
Result<LongDivision<Int>> division_on_limbs(Context& context, const Int& a, const Int& b) {
  return on_limbs(context, [&](LimbArithmetic& arithmetic) -> Result<LongDivision<Int>> {
    const Limbs x = MODLIFT_TRY(take_magnitude(arithmetic, a));
    const Limbs y = MODLIFT_TRY(take_magnitude(arithmetic, b));
    MODLIFT_TRY(arithmetic.divide(x, y, x, y));
    return LongDivision<Int>{make_integer<Int>(x, is_negative(a) != is_negative(b)),
                             make_integer<Int>(y, is_negative(a))};
  });
}

/// Needs: the product fits the type.
template <MultiLimb Int>
Result<Int> long_product([[maybe_unused]] Context& context, const Int& a, const Int& b) {
  if constexpr (CanBeLong<Int>) {
    constexpr std::uint64_t least_work = 100;  // Measured: a shorter product does not repay the copies.
    if (std::uint64_t{word_count(a) - 1} * (word_count(b) - 1) >= least_work)
      return product_on_limbs(context, a, b);
    MODLIFT_TRY(context.spend(16 + std::uint64_t{word_count(a)} * word_count(b)));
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
  if constexpr (CanBeLong<Int>) {
    // Measured: up to three words, `cpp_int`'s own division is the faster.
    if (word_count(a) > 3 && word_count(a) >= word_count(b)) return division_on_limbs(context, a, b);
    MODLIFT_TRY(context.spend(32 + word_count(a)));
  }
  LongDivision<Int> result;
  if constexpr (HasSmallDivision<Int>) {
    result.remainder = a;
    divide_keeping_rest(result.remainder, b, result.quotient);
  } else {
    divide_qr(a, b, result.quotient, result.remainder);
  }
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

}  // namespace modlift::detail
