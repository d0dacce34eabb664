// Natural numbers of a width that is chosen at run time, as arrays of words, lowest first.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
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
  for (std::size_t i = 0; i < out.size(); ++i) out[i] = i < a.size() ? a[i] : 0;
}

/// Needs: equal widths.
inline bool limbs_less(ConstLimbs a, ConstLimbs b) noexcept {
  return std::lexicographical_compare(a.rbegin(), a.rend(), b.rbegin(), b.rend());
}

/// out = a + b, at the width of `out`. Returns the carry. `out` may be an operand.
inline bool add_limbs(Limbs out, ConstLimbs a, ConstLimbs b) noexcept {
  Limb carry = 0;
  for (std::size_t i = 0; i < out.size(); ++i) {
    const Limb partial = a[i] + carry;
    const Limb sum = partial + b[i];
    carry = Limb{partial < carry} + Limb{sum < partial};
    out[i] = sum;
  }
  return carry != 0;
}

/// out = a - b, at the width of `out`. Returns the borrow. `out` may be an operand.
inline bool subtract_limbs(Limbs out, ConstLimbs a, ConstLimbs b) noexcept {
  Limb borrow = 0;
  for (std::size_t i = 0; i < out.size(); ++i) {
    const Limb taken = b[i] + borrow;
    borrow = Limb{taken < borrow} + Limb{a[i] < taken};
    out[i] = a[i] - taken;
  }
  return borrow != 0;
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
    const std::uint64_t shift = limb_bits(divisor) - 1;
    for (std::size_t i = 0; i < out.size(); ++i) out[i] = bit_field(a, shift + 64 * std::uint64_t{i}, 64);
    return;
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

/// The integer of this magnitude and sign, if the type and the limit admit it.
template <MultiLimb Int>
Result<Int> integer_from_limbs(const Context& context, ConstLimbs size, bool negative = false) {
  const std::uint64_t bits = limb_bits(size);
  MODLIFT_TRY(admit_bits<Int>(context, bits));
  Int n;
  if (bits == 0) return n;
  using Part = std::remove_pointer_t<decltype(n.backend().limbs())>;
  constexpr unsigned part_bits = 8 * sizeof(Part);
  const auto parts = static_cast<unsigned>((bits + part_bits - 1) / part_bits);
  n.backend().resize(parts, parts);
  for (unsigned i = 0; i < parts; ++i) {
    n.backend().limbs()[i] = static_cast<Part>(bit_field(size, std::uint64_t{i} * part_bits, part_bits));
  }
  n.backend().sign(negative);
  return n;
}

}  // namespace detail
}  // namespace modlift
