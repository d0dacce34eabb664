// Polynomials over GF(2) modulo a fixed one, with 64 coefficients in a word.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/dense/binary_arithmetic.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// It works modulo f x^s, with the s below 64 that makes the degree a whole number of words. So an element is
/// `words()` words, stands for its remainder by f, and is never shifted. An f of few terms is subtracted term
/// by term, and any other by Barrett's method.
class BinaryRemainders {
 public:
  using Poly = BinaryArithmetic::Poly;
  using Words = std::span<std::uint64_t>;
  using ConstWords = std::span<const std::uint64_t>;

  /// Needs: `f` is not constant, and `binary` outlives the result.
  static Result<BinaryRemainders> create(BinaryArithmetic& binary, const Poly& f) noexcept {
    BinaryRemainders ring{binary, words_for(f)};
    MODLIFT_TRY(ring.prepare(f));
    return ring;
  }

  [[nodiscard]] static std::size_t words_for(const Poly& f) noexcept {
    return (BinaryArithmetic::size(f) + 62) / 64;
  }
  [[nodiscard]] std::size_t words() const noexcept { return words_; }
  /// Whether a square takes linear time.
  [[nodiscard]] bool is_sparse() const noexcept { return reciprocal_.empty(); }

  /// `a` may have any length, and leading zeros.
  Result<Poly> element(ConstWords a) noexcept {
    Poly rest = MODLIFT_TRY(binary_->from_words(a));
    if (rest.size() > words_) MODLIFT_TRY(FastEuclid{*binary_}.divide(rest, modulus_));
    MODLIFT_TRY(rest.resize(words_));
    return rest;
  }

  /// a = a b.
  Status multiply(Words a, ConstWords b) noexcept {
    std::fill_n(space_.begin(), 2 * words_, 0);
    MODLIFT_TRY(binary_->add_product(space_.data(), a, b));
    return reduce(a);
  }

  Status square(Words a) noexcept {
    for (std::size_t i = 0; i < words_; ++i) {
      space_[2 * i] = spread(a[i] & 0xffffffff);
      space_[2 * i + 1] = spread(a[i] >> 32);
    }
    return reduce(a);
  }

 private:
  BinaryRemainders(BinaryArithmetic& binary, std::size_t words) noexcept
      : binary_(&binary), words_(words), taps_(binary.context()), space_(binary.context()) {}

  /// Puts a zero above each of 32 bits.
  static std::uint64_t spread(std::uint64_t bits) noexcept {
    bits = (bits | bits << 16) & 0x0000ffff0000ffff;
    bits = (bits | bits << 8) & 0x00ff00ff00ff00ff;
    bits = (bits | bits << 4) & 0x0f0f0f0f0f0f0f0f;
    bits = (bits | bits << 2) & 0x3333333333333333;
    return (bits | bits << 1) & 0x5555555555555555;
  }

  Status prepare(const Poly& f) noexcept {
    const Poly one = MODLIFT_TRY(binary_->one());
    modulus_ = binary_->zero();
    MODLIFT_TRY(binary_->subtract_product(modulus_, one, f, 64 * words_ + 1 - BinaryArithmetic::size(f)));
    MODLIFT_TRY(space_.resize(4 * std::uint64_t{words_}));
    // An estimate: a term costs as much as this many words of the two products.
    constexpr std::size_t term_cost = 8;
    std::size_t terms = 0;
    for (const std::uint64_t word : tail()) terms += static_cast<std::size_t>(std::popcount(word));
    if (words_ == 1 || terms > 4 + words_ / term_cost) {
      Poly power = MODLIFT_TRY(allocate<std::uint64_t>(binary_->context(), 2 * std::uint64_t{words_} + 1));
      power.back() = 1;
      reciprocal_ = MODLIFT_TRY(FastEuclid{*binary_}.quotient(power, modulus_));
      return {};
    }
    for (std::size_t i = 0; i < words_; ++i) {
      for (std::uint64_t rest = modulus_[i]; rest != 0; rest &= rest - 1)
        MODLIFT_TRY(taps_.push_back(64 * i + static_cast<std::size_t>(std::countr_zero(rest))));
    }
    return {};
  }

  /// The modulus without its leading term.
  [[nodiscard]] ConstWords tail() const noexcept { return modulus_.span(0, words_); }

  /// Of the product that lies in `space_`.
  Status reduce(Words out) noexcept {
    MODLIFT_TRY(is_sparse() ? subtract_terms() : subtract_multiple());
    std::copy_n(space_.begin(), words_, out.begin());
    return {};
  }

  /// A term that is close to the leading one brings some bits back into the same word.
  Status subtract_terms() noexcept {
    for (std::size_t i = words_; i-- > 0;) {
      while (const std::uint64_t word = std::exchange(space_[words_ + i], 0)) {
        for (const std::size_t tap : taps_) {
          space_[i + tap / 64] ^= word << tap % 64;
          space_[i + tap / 64 + 1] ^= word >> 1 >> (63 - tap % 64);
        }
      }
    }
    return binary_->context().spend(8 * std::uint64_t{words_} * (taps_.size() + 2));
  }

  Status subtract_multiple() noexcept {
    const Words high = space_.span(words_, words_);
    const Words estimate = space_.span(2 * words_, 2 * words_);
    std::fill_n(estimate.begin(), words_, 0);
    std::copy(high.begin(), high.end(), estimate.last(words_).begin());  // For the reciprocal's leading term.
    MODLIFT_TRY(binary_->add_product(estimate.data(), high, reciprocal_.span(0, words_)));
    return binary_->add_product(space_.data(), estimate.last(words_), tail());
  }

  BinaryArithmetic* binary_;
  std::size_t words_;
  Poly modulus_;
  Poly reciprocal_;           // The quotient of x^(128 words) by the modulus.
  Buffer<std::size_t> taps_;  // The exponents of the tail.
  Poly space_;
};

}  // namespace modlift::detail
