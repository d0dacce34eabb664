// Exact products of dense polynomials whose coefficients are arrays of limbs.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/limbs.hpp>
#include <modlift/modarith/primes/smooth_primes.hpp>
#include <modlift/poly/dense/word_arithmetic.hpp>

namespace modlift::detail {

/// Consecutive coefficients of a polynomial, lowest first. The highest may be zero.
class LimbRange {
 public:
  LimbRange(const LimbArray& array) noexcept : array_(&array), size_(array.size()) {}

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] std::size_t width() const noexcept { return array_->width(); }
  ConstLimbs operator[](std::size_t i) const noexcept { return (*array_)[first_ + i]; }

  /// The lowest or the highest `count`, or all if there are fewer.
  [[nodiscard]] LimbRange low(std::size_t count) const noexcept {
    LimbRange part = *this;
    part.size_ = std::min(size_, count);
    return part;
  }
  [[nodiscard]] LimbRange high(std::size_t count) const noexcept {
    LimbRange part = low(count);
    part.first_ += size_ - part.size_;
    return part;
  }

  /// The width of the widest.
  [[nodiscard]] std::uint64_t bits() const noexcept {
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < size_; ++i) bits = std::max(bits, limb_bits((*this)[i]));
    return bits;
  }

 private:
  const LimbArray* array_;
  std::size_t first_ = 0;
  std::size_t size_;
};

/// For a long product, the coefficients are cut into digits so short that their sums of products stay below
/// one transform prime (Kronecker's substitution).
class NaturalConvolver {
 public:
  /// Is given an index into the wanted coefficients, and that coefficient, which it may overwrite.
  using Sink = FunctionRef<void(std::size_t, Limbs)>;

  explicit NaturalConvolver(Context& context) noexcept
      : context_(context),
        field_(known_field(context, tabled_prime(0).prime)),
        dense_(context, field_),
        sum_(context),
        digits_(context) {}

  [[nodiscard]] Context& context() const noexcept { return context_; }

  /// Whether a transform beats `pairs` products of numbers of `width` limbs, for `length` coefficients.
  [[nodiscard]] static bool transform_pays(std::uint64_t pairs, std::uint64_t length,
                                           std::uint64_t width) noexcept {
    return !small_code && saturating_product(pairs, (width + 3) * (width + 3)) >
                              transform_setup + saturating_product(length * width, transform_work);
  }

  /// Passes `count` coefficients of a b from `first` on to `sink`, each in `width` limbs, which must hold it.
  Status multiply(LimbRange a, LimbRange b, std::size_t first, std::size_t count, std::size_t width,
                  Sink sink) {
    MODLIFT_TRY(sum_.resize(width));
    const std::uint64_t pairs =
        std::uint64_t{std::min(a.size(), b.size())} * std::min(std::max(a.size(), b.size()), count);
    const bool transformed =
        transform_pays(pairs, std::uint64_t{a.size()} + b.size(), std::min(a.width(), b.width()));
    if (transformed) MODLIFT_TRY(transform(a, b, first, count));
    for (std::size_t i = 0; i < count; ++i) {
      copy_limbs(sum_.span(), {});
      std::uint64_t products = 1;
      if (transformed) {
        gather(digits_.span(i * stride_, stride_));
      } else {
        const std::size_t column = first + i;
        for (std::size_t j = column - std::min(column, b.size() - 1); j <= column && j < a.size();
             ++j, ++products) {
          add_limb_product(sum_.span(), a[j], b[column - j]);
        }
      }
      sink(i, sum_.span());
      MODLIFT_TRY(context_.spend(products * width * width));
    }
    return {};
  }

 private:
  /// In products of limbs: a transform's fixed cost, and its cost for each limb of the operands.
  static constexpr std::uint64_t transform_setup = 2000;
  static constexpr std::uint64_t transform_work = 100;
  static constexpr std::uint32_t prime_bits = 49;

  /// Leaves the digits of the wanted coefficients, `stride_` for each, at the start of `digits_`.
  Status transform(LimbRange a, LimbRange b, std::size_t first, std::size_t count) {
    const std::uint64_t a_bits = std::max<std::uint64_t>(a.bits(), 1);
    const std::uint64_t b_bits = std::max<std::uint64_t>(b.bits(), 1);
    const auto digits_of = [&](std::uint64_t bits) { return (bits + digit_bits_ - 1) / digit_bits_; };
    const auto terms = [&] { return std::min(a.size(), b.size()) * digits_of(std::min(a_bits, b_bits)); };
    for (digit_bits_ = prime_bits / 2; 2 * digit_bits_ + bit_length(terms()) > prime_bits; --digit_bits_) {
      if (digit_bits_ == 1) return out_of_memory;
    }
    const std::uint64_t stride = digits_of(a_bits) + digits_of(b_bits) - 1;
    MODLIFT_TRY(digits_.reset(saturating_product(stride, std::uint64_t{count} + a.size() + b.size())));
    stride_ = static_cast<std::size_t>(stride);
    const Residues product = digits_.span(0, count * stride_);
    const Residues x = scatter(a, static_cast<std::size_t>(digits_of(a_bits)), count);
    const Residues y = scatter(b, static_cast<std::size_t>(digits_of(b_bits)), count + a.size());
    // The digits go in as raw words, so one factor of Montgomery's R has to be put back.
    scale(field_, x, field_.from(field_.one().raw()), x);
    return dense_.multiply(product, x, y, first * stride_);
  }

  Residues scatter(LimbRange a, std::size_t digits, std::size_t place) noexcept {
    const Residues out = digits_.span(place * stride_, (a.size() - 1) * stride_ + digits);
    const unsigned bits = digit_bits_;
    for (std::size_t i = 0; i < a.size(); ++i) {
      const ConstLimbs number = a[i];
      Residue<>* row = &out[i * stride_];
      for (std::size_t j = 0; j < digits; ++j) {
        row[j] = Residue<>::from_raw(bit_field(number, std::uint64_t{j} * bits, bits));
      }
    }
    return out;
  }

  /// Adds up overlapping digits into `sum_`.
  void gather(ConstResidues digits) noexcept {
    const Limbs sum = sum_.span();
    const unsigned bits = digit_bits_;
    Wide<Limb> window;
    std::size_t done = 0;
    unsigned shift = 0;
    for (const Residue<> digit : digits) {
      const Limb low = digit.raw() << shift;
      window.low += low;
      window.high += (digit.raw() >> 1 >> (63 - shift)) + Limb{window.low < low};
      if ((shift += bits) < 64) continue;
      shift -= 64;
      if (done < sum.size()) sum[done++] = window.low;
      window = {window.high, 0};
    }
    if (done < sum.size()) sum[done++] = window.low;
    if (done < sum.size()) sum[done] = window.high;
  }

  Context& context_;
  PrimeField field_;
  DenseArithmetic dense_;
  Buffer<Limb> sum_;
  Buffer<Residue<>> digits_;
  unsigned digit_bits_ = 0;
  std::size_t stride_ = 0;
};

}  // namespace modlift::detail
