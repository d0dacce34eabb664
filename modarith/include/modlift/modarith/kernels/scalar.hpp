// The kernels in portable code.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/lanes.hpp>
#include <modlift/modarith/runtime/double_word.hpp>
#include <type_traits>

#define MODLIFT_TARGET

// NOLINTBEGIN(modernize-avoid-c-arrays)
namespace modlift::detail::scalar {

/// One lane. `Narrow` is for an odd modulus below 2^50, whose sums fit in two words.
template <bool Narrow>
class WordLanes {
 public:
  static constexpr std::size_t width = 1;
  static constexpr std::size_t sums = Narrow ? 4 : 2;
  static constexpr bool joins = Narrow;
  static constexpr bool converts = false;
  static constexpr bool looks_up = false;
  using Vector = std::uint64_t;
  using Sum = std::conditional_t<Narrow, Wide<std::uint64_t>, TripleWord>;
  struct Factor {
    Vector shifted;
    Vector quotient;  // shifted / n mod 2^64
  };

  struct Twiddle {
    Vector value;     // plain, and not zero
    Vector quotient;  // value 2^64 / n, rounded down
  };

  explicit WordLanes(const Montgomery<>& ring) noexcept
      : constants_(constants_of(ring)), rescale_(Narrow ? ring.from(1U << (2 * narrow_shift)).raw() : 0) {}

  static Vector broadcast(Residue<> value) noexcept { return value.raw(); }
  static Vector load(const Residue<>* from, std::size_t /*count*/ = 1) noexcept { return from->raw(); }
  static void store(Residue<>* to, Vector value, std::size_t /*count*/ = 1) noexcept { put(to, value); }
  static void load_halves(Vector* halves, const void* from, std::size_t /*count*/,
                          std::uint64_t flipped = 0) noexcept {
    Vector word = 0;
    __builtin_memcpy(&word, from, sizeof word);
    word ^= flipped;
    halves[0] = word & 0xffffffff;
    halves[1] = word >> 32;
  }
  static Vector get(const Residue<>* from) noexcept { return from->raw(); }
  static Vector get_one(const Residue<>* from) noexcept { return from->raw(); }
  static void put(Residue<>* to, Vector value) noexcept { *to = Residue<>::from_raw(value); }
  static unsigned nonzero(Vector a) noexcept { return a != 0 ? 1 : 0; }
  static void transpose(Vector* /*rows*/) noexcept {}
  static Vector reversed(Vector a) noexcept { return a; }

  // A minimum is sure to compile without a branch.
  [[nodiscard]] Vector add(Vector a, Vector b) const noexcept {
    return Narrow ? std::min(a + b, a + b - modulus()) : constants_.add(a, b);
  }
  [[nodiscard]] Vector sub(Vector a, Vector b) const noexcept {
    return Narrow ? std::min(a - b, a - b + modulus()) : constants_.sub(a, b);
  }
  [[nodiscard]] Vector opposite(Vector a) const noexcept { return Narrow ? modulus() - a : sub(0, a); }
  static Vector join(Vector a, Vector b) noexcept { return a + b; }

  [[nodiscard]] Factor prepare(Vector a) const noexcept {
    return {shifted(a), shifted(a) * constants_.inverse};
  }
  [[nodiscard]] Vector mul(Vector a, Vector b) const noexcept {
    return drop_word(multiply_wide(a, shifted(b)));
  }
  [[nodiscard]] Vector mul(Vector a, const Factor& b) const noexcept {
    return sub(multiply_wide(a, b.shifted).high, multiply_wide(a * b.quotient, modulus()).high);
  }

  static void accumulate(Sum& sum, Vector a, Vector b) noexcept {
    if constexpr (Narrow) {
      merge(sum, multiply_wide(a, b));
    } else {
      const auto product = multiply_wide(a, b);
      merge(sum, {product.low, product.high, 0});
    }
  }
  static void merge(Wide<std::uint64_t>& sum, Wide<std::uint64_t> other) noexcept {
#ifdef __x86_64__  // Compilers do not keep several such sums in registers.
    std::uint64_t low = sum.low;
    std::uint64_t high = sum.high;
    __asm__("add{q %2, %0| %0, %2}\n\tadc{q %3, %1| %1, %3}"
            : "+&r"(low), "+r"(high)
            : "r"(other.low), "r"(other.high)
            : "cc");
    sum = {low, high};
#else
    sum.low += other.low;
    sum.high += other.high + (sum.low < other.low ? 1 : 0);
#endif
  }
  static void merge(TripleWord& sum, TripleWord other) noexcept {
#ifdef __x86_64__
    std::uint64_t low = sum.low;
    std::uint64_t middle = sum.middle;
    std::uint64_t high = sum.high;
    __asm__("add{q %3, %0| %0, %3}\n\tadc{q %4, %1| %1, %4}\n\tadc{q %5, %2| %2, %5}"
            : "+&r"(low), "+&r"(middle), "+r"(high)
            : "r"(other.low), "r"(other.middle), "re"(other.high)
            : "cc");
    sum = {low, middle, high};
#else
    const bool carry = __builtin_add_overflow(sum.low, other.low, &sum.low);
    const bool first = __builtin_add_overflow(sum.middle, other.middle, &sum.middle);
    const bool second = __builtin_add_overflow(sum.middle, carry ? 1U : 0U, &sum.middle);
    sum.high += other.high + (first || second ? 1 : 0);
#endif
  }
  static Sum fold(const Sum* one) noexcept { return *one; }
  [[nodiscard]] Vector reduce(const Sum& sum, std::size_t /*products*/) const noexcept {
    if constexpr (Narrow) {
      return drop_word(multiply_wide(drop_word(sum), rescale_));
    } else {
      return constants_.reduce(sum);
    }
  }

  template <std::size_t Count>
  [[nodiscard]] Vector cross(const Vector (&x)[Count], const Vector (&y)[Count]) const noexcept {
    Sum sum{};
#pragma GCC unroll 3
    for (std::size_t i = 0; i < Count; ++i) accumulate(sum, x[i], y[i]);
    if constexpr (Narrow) {
      return drop_word(sum);
    } else {
      if (modulus() == 2) return sum.low & 1;
      if (modulus() >> 62 == 0) return drop_word({sum.low, sum.middle});
      // The sum over 2^128: the first word's quotient is taken from the two words above it.
      const std::uint64_t excess = multiply_wide(sum.low * constants_.inverse, modulus()).high;
      const Vector rest = drop_word({sum.middle - excess, sum.high});
      return sub(rest, sum.middle < excess ? 1 : 0);
    }
  }

  [[nodiscard]] Vector pack(Vector a) const noexcept {
    return 0 - drop_word(multiply_wide(a, rescale_)) * constants_.inverse;
  }
  [[nodiscard]] Twiddle unpack(Vector a) const noexcept { return {multiply_wide(a, modulus()).high + 1, a}; }

  /// Each layer adds at most 2n, which 14 spare bits hold.
  void split(Vector& x, Vector& y, const Twiddle& w) const noexcept {
    const Vector product = rough_product(y, w);
    y = x + 2 * modulus() - product;
    x += product;
  }
  /// Takes and leaves words below 2n.
  void unite(Vector& x, Vector& y, const Twiddle& w) const noexcept {
    const Vector difference = x - y + 2 * modulus();
    x = std::min(x + y, x + y - 2 * modulus());
    y = rough_product(difference, w);
  }
  [[nodiscard]] Vector settle(Vector a) const noexcept {
    return add(rough_product(a, {1, 0 - drop_word({constants_.fold, 0}) * constants_.inverse}), 0);
  }

 private:
  static constexpr unsigned narrow_shift = 64 - vector_radix_bits;

  [[nodiscard]] Vector modulus() const noexcept { return constants_.modulus; }
  [[nodiscard]] Vector shifted(Vector a) const noexcept {
    return a << (Narrow ? narrow_shift : constants_.shift);
  }
  /// a / 2^64 mod n. Needs: a < 2^64 n.
  [[nodiscard]] Vector drop_word(Wide<std::uint64_t> a) const noexcept {
    return sub(a.high, multiply_wide(a.low * constants_.inverse, modulus()).high);
  }
  /// Shoup's product, between 0 and 2n.
  [[nodiscard]] Vector rough_product(Vector a, const Twiddle& w) const noexcept {
    return a * w.value - multiply_wide(a, w.quotient).high * modulus();
  }

  MontgomeryConstants<std::uint64_t> constants_;
  std::uint64_t rescale_;  // 2^128 / R mod n
};

using Lanes = WordLanes<true>;
using WideLanes = WordLanes<false>;

#include <modlift/modarith/kernels/body.inc>

}  // namespace modlift::detail::scalar
// NOLINTEND(modernize-avoid-c-arrays)

#undef MODLIFT_TARGET
