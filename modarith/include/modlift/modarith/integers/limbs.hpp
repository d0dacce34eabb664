// Natural numbers of a width that is chosen at run time, as arrays of words, lowest first.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <modlift/modarith/integers/integer_access.hpp>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/modarith/runtime/double_word.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift {

using Limb = std::uint64_t;
using Limbs = std::span<Limb>;
using ConstLimbs = std::span<const Limb>;

/// Numbers of one width, side by side.
class LimbArray {
 public:
  LimbArray() noexcept = default;

  static Result<LimbArray> zeros(Context& context, std::uint64_t count, std::size_t width) {
    LimbArray array;
    array.limbs_ = MODLIFT_TRY(allocate<Limb>(context, detail::saturating_product(count, width)));
    array.size_ = static_cast<std::size_t>(count);
    array.width_ = width;
    return array;
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] std::size_t width() const noexcept { return width_; }
  Limbs operator[](std::size_t i) noexcept { return limbs_.span(i * width_, width_); }
  ConstLimbs operator[](std::size_t i) const noexcept { return limbs_.span(i * width_, width_); }

  void truncate(std::size_t count) noexcept {
    limbs_.truncate(count * width_);
    size_ = count;
  }

 private:
  Buffer<Limb> limbs_;
  std::size_t size_ = 0;
  std::size_t width_ = 0;
};

namespace detail {

/// An integer in someone else's memory. It may have leading zeros, and zero may have no limbs.
struct SignedLimbs {
  ConstLimbs limbs;
  bool negative = false;
};

inline std::size_t word_count(SignedLimbs n) noexcept { return n.limbs.size(); }
inline Limb word_of(SignedLimbs n, std::size_t i) noexcept { return n.limbs[i]; }
inline bool is_negative(SignedLimbs n) noexcept { return n.negative; }

/// Drops the leading zeros.
inline ConstLimbs significant(ConstLimbs a) noexcept {
  while (!a.empty() && a.back() == 0) a = a.first(a.size() - 1);
  return a;
}

inline std::uint64_t limb_bits(ConstLimbs a) noexcept {
  a = significant(a);
  return a.empty() ? 0 : 64 * std::uint64_t{a.size() - 1} + bit_length(a.back());
}

/// The `count` bits of `a` from bit `first` on, with zeros past its end. Needs: `count` from 1 to 64.
inline Limb bit_field(ConstLimbs a, std::uint64_t first, unsigned count) noexcept {
  if (first / 64 >= a.size()) return 0;
  const auto index = static_cast<std::size_t>(first / 64);
  const auto shift = static_cast<unsigned>(first % 64);
  const Limb above = index + 1 < a.size() ? a[index + 1] << 1 << (63 - shift) : 0;
  return (a[index] >> shift | above) & (~Limb{0} >> (64 - count));
}

/// Copies `a`, cut or padded with zeros to the width of `out`. Needs: they start together or are apart.
inline void copy_limbs(Limbs out, ConstLimbs a) noexcept {
  if (small_code || out.size() <= 8) {
    for (std::size_t i = 0; i < out.size(); ++i) out[i] = i < a.size() ? a[i] : 0;
    return;
  }
  const std::size_t count = std::min(out.size(), a.size());
  if (out.data() != a.data()) std::copy_n(a.data(), count, out.data());
  std::fill(out.data() + count, out.data() + out.size(), 0);
}

/// out = a 2^`shift`, cut or padded. Needs: shift < 64, and they are apart.
inline void shift_limbs_up(Limbs out, ConstLimbs a, unsigned shift) noexcept {
  Limb below = 0;
  for (std::size_t i = 0; i < out.size(); ++i) {
    const Limb limb = i < a.size() ? a[i] : 0;
    out[i] = limb << shift | std::exchange(below, limb) >> 1 >> (63 - shift);
  }
}

/// out = a / 2^`shift`, cut or padded. Needs: they start together or are apart.
inline void shift_limbs_down(Limbs out, ConstLimbs a, std::uint64_t shift) noexcept {
  a = a.subspan(static_cast<std::size_t>(std::min<std::uint64_t>(shift / 64, a.size())));
  const auto bits = static_cast<unsigned>(shift % 64);
  for (std::size_t i = 0; i < out.size(); ++i) {
    out[i] = i + 1 < a.size() ? a[i] >> bits | a[i + 1] << 1 << (63 - bits) : i < a.size() ? a[i] >> bits : 0;
  }
}

/// Needs: equal widths.
inline bool limbs_less(ConstLimbs a, ConstLimbs b) noexcept {
  return std::lexicographical_compare(a.rbegin(), a.rend(), b.rbegin(), b.rend());
}

/// a + b + carry, or with `Subtract` a - b - carry. It leaves the next carry.
template <bool Subtract = false>
constexpr Limb add_with_carry(Limb a, Limb b, Limb& carry) noexcept {
  const Limb term = b + carry;
  const Limb sum = Subtract ? a - term : a + term;
  carry = Limb{term < b} + Limb{Subtract ? a < term : sum < term};
  return sum;
}

template <bool Subtract>
bool add_or_subtract_limbs(Limbs out, const Limb* a, const Limb* b) noexcept {
  Limb carry = 0;
  std::size_t i = 0;
#if defined(__x86_64__) && !MODLIFT_SMALL_CODE  // Compilers do not keep the carry in its flag.
#define MODLIFT_DETAIL_CHAIN(STEP)                                                      \
  __asm__("neg %4\n\t" STEP "{q %5, %0| %0, %5}\n\t" STEP "{q %6, %1| %1, %6}\n\t" STEP \
          "{q %7, %2| %2, %7}\n\t" STEP "{q %8, %3| %3, %8}\n\tsbb %4, %4"              \
          : "+&r"(first), "+&r"(second), "+&r"(third), "+&r"(fourth), "+&r"(carry)      \
          : "m"(b[i]), "m"(b[i + 1]), "m"(b[i + 2]), "m"(b[i + 3])                      \
          : "cc")
  for (; i + 4 <= out.size(); i += 4) {
    Limb first = a[i];
    Limb second = a[i + 1];
    Limb third = a[i + 2];
    Limb fourth = a[i + 3];
    if constexpr (Subtract) {
      MODLIFT_DETAIL_CHAIN("sbb");
    } else {
      MODLIFT_DETAIL_CHAIN("adc");
    }
    out[i] = first;
    out[i + 1] = second;
    out[i + 2] = third;
    out[i + 3] = fourth;
  }
#undef MODLIFT_DETAIL_CHAIN
  carry &= 1;
#endif
  for (; i < out.size(); ++i) out[i] = add_with_carry<Subtract>(a[i], b[i], carry);
  return carry != 0;
}

/// out = a + b, at the width of `out`. Returns the carry. `out` may be an operand.
inline bool add_limbs(Limbs out, ConstLimbs a, ConstLimbs b) noexcept {
  return add_or_subtract_limbs<false>(out, a.data(), b.data());
}

/// out = a - b, at the width of `out`. Returns the borrow. `out` may be an operand.
inline bool subtract_limbs(Limbs out, ConstLimbs a, ConstLimbs b) noexcept {
  return add_or_subtract_limbs<true>(out, a.data(), b.data());
}

/// a += b. Returns the carry. Needs: `b` is no longer.
inline bool add_to_limbs(Limbs a, ConstLimbs b) noexcept {
  bool carry = add_limbs(a.first(b.size()), a, b);
  for (std::size_t i = b.size(); carry && i < a.size(); ++i) carry = ++a[i] == 0;
  return carry;
}

/// a -= b. Returns the borrow. Needs: `b` is no longer.
inline bool take_from_limbs(Limbs a, ConstLimbs b) noexcept {
  bool borrow = subtract_limbs(a.first(b.size()), a, b);
  for (std::size_t i = b.size(); borrow && i < a.size(); ++i) borrow = a[i]-- == 0;
  return borrow;
}

/// a = a * `factor` + `carry`. Returns the limb that overflows.
constexpr Limb scale_limbs(Limbs a, Limb factor, Limb carry = 0) noexcept {
  for (Limb& limb : a) {
    const auto product = multiply_wide(limb, factor);
    limb = product.low + carry;
    carry = product.high + Limb{limb < carry};
  }
  return carry;
}

/// Removes and returns the lowest word.
inline Limb shift_out(TripleWord& sum) noexcept {
  return std::exchange(sum, TripleWord{sum.middle, sum.high, 0}).low;
}

/// sum += the products a[j] b[column - j], for the j below `end` at which both exist.
inline void add_column(TripleWord& sum, ConstLimbs a, std::size_t end, ConstLimbs b,
                       std::size_t column) noexcept {
#pragma GCC unroll 4
  for (std::size_t j = column < b.size() ? 0 : column + 1 - b.size(); j < end; ++j) {
    sum.add_product(a[j], b[column - j]);
  }
}

/// out += a * b, cut to the width of `out`. Needs: `out` apart from the operands.
inline void add_limb_product(Limbs out, ConstLimbs a, ConstLimbs b) noexcept {
  TripleWord sum;
  for (std::size_t i = 0; i < out.size(); ++i) {
    sum.add_product(out[i], 1);
    add_column(sum, a, std::min(i + 1, a.size()), b, i);
    out[i] = shift_out(sum);
  }
}

/// 1 / `odd` modulo 2^64.
constexpr Limb limb_inverse(Limb odd) noexcept {
  Limb inverse = odd;
  for (unsigned correct = 3; correct < 64; correct *= 2) inverse *= 2 - odd * inverse;
  return inverse;
}

/// out = a / `divisor`, from the lowest limb up.
/// Needs: `divisor` is odd or a power of 2, the quotient is exact and fits, and `out` is apart from both.
inline void divide_limbs_exactly(Limbs out, ConstLimbs a, ConstLimbs divisor) noexcept {
  if (divisor[0] % 2 == 0) {
    return shift_limbs_down(out, a, limb_bits(divisor) - 1);
  }
  const Limb inverse = limb_inverse(divisor[0]);
  TripleWord sum;
  for (std::size_t i = 0; i < out.size(); ++i) {
    add_column(sum, out, i, divisor, i);
    out[i] = ((i < a.size() ? a[i] : 0) - sum.low) * inverse;
    sum.add_product(out[i], divisor[0]);
    shift_out(sum);
  }
}

/// out = |n|, padded with zeros. Needs: it fits.
template <MultiLimb Int>
void copy_magnitude(Limbs out, const Int& n) noexcept {
  const std::size_t count = word_count(n);
  if constexpr (sizeof(*n.backend().limbs()) == sizeof(Limb)) {
    std::memcpy(out.data(), n.backend().limbs(), count * sizeof(Limb));
  } else {
    for (std::size_t i = 0; i < count; ++i) out[i] = word_of(n, i);
  }
  copy_limbs(out.subspan(count), {});
}

/// The integer of this magnitude and sign. Needs: the type holds it.
template <MultiLimb Int>
Int make_integer(ConstLimbs size, bool negative = false) {
  const std::uint64_t bits = limb_bits(size);
  Int n;
  if (bits == 0) return n;
  using Part = std::remove_pointer_t<decltype(n.backend().limbs())>;
  constexpr unsigned part_bits = 8 * sizeof(Part);
  const auto parts = static_cast<unsigned>((bits + part_bits - 1) / part_bits);
  n.backend().resize(parts, parts);
  Part* const to = n.backend().limbs();
  if constexpr (part_bits == 64) {
    std::memcpy(to, size.data(), parts * sizeof(Part));
  } else {
    for (unsigned i = 0; i < parts; ++i) to[i] = static_cast<Part>(size[i / 2] >> i % 2 * part_bits);
  }
  n.backend().sign(negative);
  return n;
}

/// The same, if the type and the limit admit it.
template <MultiLimb Int>
Result<Int> integer_from_limbs(const Context& context, ConstLimbs size, bool negative = false) {
  MODLIFT_TRY(admit_bits<Int>(context, limb_bits(size)));
  return make_integer<Int>(size, negative);
}

}  // namespace detail
}  // namespace modlift
