// Products and quotients of natural numbers in quadratic time, with no memory but their own.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/limbs.hpp>
#include <modlift/modarith/kernels/natural_product.hpp>
#include <modlift/modarith/kernels/scalar.hpp>

namespace modlift::detail {

/// a b + c, which cannot overflow.
inline Wide<Limb> multiply_add_wide(Limb a, Limb b, Limb c) noexcept {
#if defined(__x86_64__)  // GCC passes a double word through memory.
  Limb high = 0;
  __asm__("mul{q %2| %2}\n\tadd{q %3, %0| %0, %3}\n\tadc{q $0, %1| %1, 0}"
          : "+&a"(a), "=&d"(high)
          : "r"(b), "r"(c)
          : "cc");
  return {a, high};
#else
  const Wide<Limb> product = multiply_wide(a, b);
  return {product.low + c, product.high + Limb{product.low + c < c}};
#endif
}

/// a b + c + d, which cannot either.
inline Wide<Limb> multiply_add_wide(Limb a, Limb b, Limb c, Limb d) noexcept {
  auto [low, high] = multiply_add_wide(a, b, c);
#if defined(__x86_64__)
  __asm__("add{q %2, %0| %0, %2}\n\tadc{q $0, %1| %1, 0}" : "+r"(low), "+r"(high) : "r"(d) : "cc");
  return {low, high};
#else
  return {low + d, high + Limb{low + d < d}};
#endif
}

/// Writes the product of `a` and the `Count` limbs at `b`, plus with `Add` the first a.size() limbs of `out`.
template <std::size_t Count, bool Add>
void multiply_strip(Limb* out, ConstLimbs a, const Limb* b) noexcept {
  std::array<Limb, Count> window{};
  for (const Limb limb : a) {
    Wide<Limb> sum =
        Add ? multiply_add_wide(b[0], limb, *out, window[0]) : multiply_add_wide(b[0], limb, window[0]);
    *out++ = sum.low;
#pragma GCC unroll 4
    for (std::size_t j = 1; j < Count; ++j) {
      sum = multiply_add_wide(b[j], limb, window[j], sum.high);
      window[j - 1] = sum.low;
    }
    window[Count - 1] = sum.high;
  }
#pragma GCC unroll 4
  for (std::size_t j = 0; j < Count; ++j) out[j] = window[j];
}

/// Writes a.size() + b.size() limbs. Needs: `b` is not empty, and `out` is apart from the operands.
inline void multiply_by_strips(Limb* out, ConstLimbs a, ConstLimbs b) noexcept {
  const std::size_t first = (b.size() - 1) % 4 + 1;
  switch (first) {
    case 1: multiply_strip<1, false>(out, a, b.data()); break;
    case 2: multiply_strip<2, false>(out, a, b.data()); break;
    case 3: multiply_strip<3, false>(out, a, b.data()); break;
    default: multiply_strip<4, false>(out, a, b.data());
  }
  for (std::size_t j = first; j < b.size(); j += 4) multiply_strip<4, true>(out + j, a, &b[j]);
}

/// The product of two numbers of `Size` limbs, a column at a time and wholly unrolled.
template <std::size_t Size>
void multiply_alike(Limb* out, const Limb* a, const Limb* b) noexcept {
  TripleWord column;
#pragma GCC unroll 16
  for (std::size_t k = 0; k + 1 < 2 * Size; ++k) {
#pragma GCC unroll 8
    for (std::size_t j = 0; j < Size; ++j) {
      if (j <= k && k - j < Size) scalar::WideLanes::accumulate(column, a[j], b[k - j]);
    }
    out[k] = shift_out(column);
  }
  out[2 * Size - 1] = column.low;
}

/// The same, on vectors if `vectors` allows it and they pay. Needs: `shorter` is no longer than `longer`,
/// which has at most `longest_vector_factor` limbs.
inline void multiply_short(bool vectors, Limb* out, ConstLimbs longer, ConstLimbs shorter) noexcept {
  // Measured: the vectors win from about 9 by 9 limbs, 32 by 3, and 64 by 2.
  constexpr std::size_t least_work = 64;
  if (!small_code && longer.size() == shorter.size() && shorter.size() >= 5 && shorter.size() <= 8) {
    constexpr std::array products{multiply_alike<5>, multiply_alike<6>, multiply_alike<7>, multiply_alike<8>};
    products[shorter.size() - 5](out, longer.data(), shorter.data());
  } else if (vectors && longer.size() * (shorter.size() - 1) >= least_work) {
    multiply_on_vectors(out, longer, shorter);
  } else {
    multiply_by_strips(out, longer, shorter);
  }
}

/// a -= `factor` b, at the width of `b`. Returns the limb that is still to be taken from above.
inline Limb subtract_multiple(Limb* a, ConstLimbs b, Limb factor) noexcept {
  Limb carry = 0;
#pragma GCC unroll 4
  for (std::size_t i = 0; i < b.size(); ++i) {
    const Wide<Limb> sum = multiply_add_wide(b[i], factor, ~a[i], carry);
    a[i] = ~sum.low;
    carry = sum.high;
  }
  return carry;
}

/// Divides by a limb whose top bit is set, through its reciprocal (Moller and Granlund's method).
class LimbDivider {
 public:
  struct Division {
    Limb quotient;
    Limb remainder;
  };

  /// The reciprocal is (2^128 - 1) / divisor - 2^64, found by long division in half words.
  constexpr explicit LimbDivider(Limb divisor) noexcept : divisor_(divisor) {
    constexpr Limb half = 0xffffffff;
    Limb rest = ~divisor;
    for (int step = 0; step < 2; ++step) {
      Limb digit = rest / (divisor >> 32);
      Limb left = rest % (divisor >> 32);
      for (; left <= half && digit * (divisor & half) > (left << 32 | half); left += divisor >> 32) --digit;
      rest = (rest << 32 | half) - digit * divisor;
      reciprocal_ = reciprocal_ << 32 | digit;
    }
  }

  /// Needs: `high` is below the divisor.
  [[nodiscard]] Division operator()(Limb high, Limb low) const noexcept {
    const auto [fraction, whole] = multiply_add_wide(high, reciprocal_, low);
    Limb quotient = whole + (high + 1);
    Limb remainder = low - quotient * divisor_;
    const Limb too_large = 0 - Limb{remainder > fraction};
    quotient += too_large;
    remainder += too_large & divisor_;
    if (remainder >= divisor_) [[unlikely]]
      return {quotient + 1, remainder - divisor_};
    return {quotient, remainder};
  }

 private:
  Limb divisor_;
  Limb reciprocal_ = 0;
};

/// Takes the remainders of many numbers by one word, which is not 0.
class WordModulus {
 public:
  explicit WordModulus(Limb word) noexcept
      : shift_(static_cast<unsigned>(std::countl_zero(word))), divider_(word << shift_) {}

  [[nodiscard]] Limb operator()(ConstLimbs a) const noexcept {
    Limb rest = 0;  // Times 2^shift.
    for (std::size_t i = a.size(); i-- > 0;)
      rest = divider_(rest | a[i] >> 1 >> (63 - shift_), a[i] << shift_).remainder;
    return rest >> shift_;
  }

 private:
  unsigned shift_;
  LimbDivider divider_;
};

/// Divides `rest`, which has as many limbs as `quotient` and `divisor` together, and leaves the remainder in
/// its lowest. Needs: the divisor's top bit is set, `top` divides by its top limb, and the quotient fits.
inline void divide_by_limbs(Limbs quotient, Limbs rest, ConstLimbs divisor, const LimbDivider& top) noexcept {
  const std::size_t n = divisor.size();
  if (n == 1) {
    LimbDivider::Division step{0, rest.back()};
    for (std::size_t i = quotient.size(); i-- > 0; quotient[i] = step.quotient)
      step = top(step.remainder, rest[i]);
    rest[0] = step.remainder;
    return;
  }
  for (std::size_t i = quotient.size(); i-- > 0;) {
    const Limbs window = rest.subspan(i, n + 1);
    // The top limbs give a digit that is at most 2 too large, and the next one takes most of that back.
    Limb digit = ~Limb{0};
    if (window[n] != divisor[n - 1]) {
      const auto [estimate, left] = top(window[n], window[n - 1]);
      digit = estimate - Limb{multiply_wide(estimate, divisor[n - 2]).high > left};
    }
    for (window[n] -= subtract_multiple(window.data(), divisor, digit); window[n] != 0; --digit) {
      window[n] += Limb{add_limbs(window.first(n), window, divisor)};
    }
    quotient[i] = digit;
  }
}

/// The limbs that hold a quotient, given the significant ones of its operands.
constexpr std::size_t quotient_size(std::size_t dividend, std::size_t divisor) noexcept {
  return dividend < divisor ? 0 : dividend - divisor + 1;
}

inline constexpr std::size_t longest_short_dividend = 48;

/// Each result is cut or padded to its array, and may overlap an operand.
/// Needs: the top limb of `b` is not zero, and neither is longer than `longest_short_dividend`.
inline void divide_short(Limbs quotient, Limbs remainder, ConstLimbs a, ConstLimbs b) noexcept {
  std::array<Limb, 2 * longest_short_dividend + 2> scratch;
  const std::size_t length = quotient_size(a.size(), b.size());
  const Limbs rest{scratch.data(), length + b.size()};
  const Limbs divisor{rest.data() + rest.size(), b.size()};
  const Limbs digits{divisor.data() + divisor.size(), length};
  const auto shift = static_cast<unsigned>(std::countl_zero(b.back()));
  shift_limbs_up(divisor, b, shift);
  const LimbDivider top{divisor.back()};
  shift_limbs_up(rest, a, shift);
  divide_by_limbs(digits, rest, divisor, top);
  copy_limbs(quotient, digits);
  shift_limbs_down(remainder, rest.first(b.size()), shift);
}

}  // namespace modlift::detail
