// The arithmetic of an extension of Z/p whose elements fit a word.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/words/carryless.hpp>
#include <modlift/modarith/words/montgomery.hpp>

namespace modlift::detail {

/// Z/p for p below 2^31, or GF(p^k) by tables. There, g^i has the code i + 1 and zero has the code 0, so a
/// product is a sum, and a sum is a step through Zech's table of the codes of 1 + g^i.
struct DigitField {
  using Digit = std::uint32_t;

  Digit p = 0;
  Digit order = p;
  Digit minus_one = p - 1;
  const Digit* numbers = nullptr;
  const Digit* codes = nullptr;
  const Digit* zech = nullptr;
  /// For Barrett's reduction in the kernels.
  Digit reciprocal = small_code ? 0 : static_cast<Digit>((std::uint64_t{1} << (31 + bit_length(p - 1))) / p);

  [[nodiscard]] bool is_tabled() const noexcept { return zech != nullptr; }
  /// Elements are numbered by their coordinates in base p, so the numbers below p are those of Z/p.
  [[nodiscard]] Digit element(Digit number) const noexcept { return is_tabled() ? codes[number] : number; }
  [[nodiscard]] Digit number(Digit a) const noexcept { return is_tabled() ? numbers[a] : a; }

  [[nodiscard]] Digit add(Digit a, Digit b) const noexcept {
    if (!is_tabled()) return std::min(a + b, a + b - p);
    if (a == 0 || b == 0) return a | b;
    return mul(std::min(a, b), zech[std::max(a, b) - std::min(a, b)]);
  }
  [[nodiscard]] Digit neg(Digit a) const noexcept {
    return is_tabled() ? mul(a, minus_one) : (a == 0 ? 0 : p - a);
  }
  [[nodiscard]] Digit mul(Digit a, Digit b) const noexcept {
    if (a == 0 || b == 0) return 0;
    if (!is_tabled()) return static_cast<Digit>(std::uint64_t{a} * b % p);
    return std::min(a + b - 2, a + b - 1 - order) + 1;
  }
};

/// Polynomials in x over a DigitField, modulo x^degree - tail, with their digits packed into a word. The
/// element type is PrimeField's, so that one array can hold either. The words do not depend on the kernel.
class GaloisWords {
 public:
  using Element = Residue<>;
  using Digit = DigitField::Digit;

  static constexpr std::uint32_t most_digits = small_code ? 8 : 12;

  /// The digits are bits, and a product is a carry-less one. The tail is 1 + x^a + x^b + x^c for the `taps`.
  [[nodiscard]] bool is_binary() const noexcept { return !small_code && digits_.order == 2; }
  [[nodiscard]] const std::array<std::uint8_t, 3>& taps() const noexcept { return taps_; }
  [[nodiscard]] const Carryless& carryless() const noexcept { return carryless_; }
  [[nodiscard]] const DigitField& digits() const noexcept { return digits_; }
  [[nodiscard]] std::uint32_t digit_bits() const noexcept { return bits_; }
  [[nodiscard]] std::uint32_t digit_count() const noexcept { return degree_; }
  [[nodiscard]] Element tail() const noexcept { return tail_; }
  [[nodiscard]] Kernel kernel() const noexcept { return kernel_; }

  [[nodiscard]] Digit digit(Element a, std::uint32_t i) const noexcept {
    return static_cast<Digit>(a.raw() >> (i * bits_)) & ((Digit{1} << bits_) - 1);
  }

  [[nodiscard]] static Element one() noexcept { return Element::from_raw(1); }
  [[nodiscard]] Element add(Element a, Element b) const noexcept {
    if (is_binary()) return Element::from_raw(a.raw() ^ b.raw());
    return from_digits([&](std::uint32_t i) { return digits_.add(digit(a, i), digit(b, i)); });
  }
  [[nodiscard]] Element neg(Element a) const noexcept {
    return is_binary() ? a : from_digits([&](std::uint32_t i) { return digits_.neg(digit(a, i)); });
  }
  [[nodiscard]] Element sub(Element a, Element b) const noexcept { return add(a, neg(b)); }
  [[nodiscard]] Element mul(Element a, Element b) const noexcept {
    if (is_binary()) return Element::from_raw(fold(fold(carryless_.narrow_product(a.raw(), b.raw()))));
    if (degree_ == 1) return Element::from_raw(digits_.mul(digit(a, 0), digit(b, 0)));
    return small_code || digits_.is_tabled() ? long_product(a, b) : lazy_product(a, b);
  }

 protected:
  GaloisWords(Digit p, Kernel kernel) noexcept
      : digits_{p}, bits_(bit_length(p - 1)), kernel_(kernel), carryless_(kernel) {}

  DigitField digits_;
  std::uint32_t bits_;
  std::uint32_t degree_ = 1;
  Element tail_;
  std::array<std::uint8_t, 3> taps_{};

 private:
  template <class DigitAt>
  [[nodiscard]] Element from_digits(DigitAt at) const noexcept {
    std::uint64_t word = at(0);
    for (std::uint32_t i = 1; i < degree_; ++i) word |= std::uint64_t{at(i)} << (i * bits_);
    return Element::from_raw(word);
  }

  /// Replaces x^degree by the tail, which is so short that twice is enough for a product.
  [[nodiscard]] std::uint64_t fold(std::uint64_t bits) const noexcept {
    const std::uint64_t top = bits >> degree_;
    return bits ^ top << degree_ ^ top ^ top << taps_[0] ^ top << taps_[1] ^ top << taps_[2];
  }

  [[nodiscard, gnu::noinline]] Element long_product(Element a, Element b) const noexcept {
    std::array<Digit, 2 * std::size_t{most_digits}> sums{};
    const auto add_row = [&](std::uint32_t first, Digit factor, Element row) {
      for (std::uint32_t j = 0; j < degree_; ++j)
        sums[first + j] = digits_.add(sums[first + j], digits_.mul(factor, digit(row, j)));
    };
    for (std::uint32_t i = 0; i < degree_; ++i) add_row(i, digit(a, i), b);
    for (std::uint32_t i = degree_ - 1; i-- > 0;) add_row(i, sums[degree_ + i], tail_);
    return from_digits([&](std::uint32_t i) { return sums[i]; });
  }

  /// The same over Z/p, with one division for each sum. `Count` is the degree, or 0 for any.
  template <std::uint32_t Count = 2>
  [[nodiscard, gnu::noinline]] Element lazy_product(Element a, Element b) const noexcept {
    if constexpr (Count != 0) {
      if (degree_ != Count) return lazy_product < Count == 2 ? 3 : 0 > (a, b);
    }
    const std::uint32_t count = Count != 0 ? Count : degree_;
    std::array<std::uint64_t, 2 * std::size_t{Count != 0 ? Count : most_digits}> sums{};
    const auto add_row = [&](std::uint32_t first, std::uint64_t factor, Element row) {
#pragma GCC unroll 3
      for (std::uint32_t j = 0; j < count; ++j) sums[first + j] += factor * digit(row, j);
    };
#pragma GCC unroll 3
    for (std::uint32_t i = 0; i < count; ++i) add_row(i, digit(a, i), b);
#pragma GCC unroll 3
    for (std::uint32_t i = 2; i <= count; ++i) add_row(count - i, sums[2 * count - i] % digits_.p, tail_);
    std::uint64_t word = 0;
#pragma GCC unroll 3
    for (std::uint32_t i = 0; i < count; ++i) word |= sums[i] % digits_.p << (i * bits_);
    return Element::from_raw(word);
  }

  Kernel kernel_;
  Carryless carryless_;
};

}  // namespace modlift::detail
