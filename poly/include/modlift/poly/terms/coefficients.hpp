// The array of a polynomial's coefficients.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/poly/scalars/operations.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

template <class S>
class Coefficients {
 public:
  Coefficients() noexcept = default;
  explicit Coefficients(Context& context) noexcept : values_(context) {}

  [[nodiscard]] std::size_t size() const noexcept { return values_.size(); }
  const Element<S>& operator[](std::size_t i) const noexcept { return values_[i]; }
  /// The width of the widest, which for residues is of no concern.
  [[nodiscard]] std::uint64_t bits() const noexcept { return 0; }

  Status reserve(std::uint64_t count) noexcept { return values_.reserve(count); }
  Status push_back(Element<S> value) noexcept { return values_.push_back(std::move(value)); }
  Status push_copy(const Coefficients& from, std::size_t i) { return push_back(from[i]); }

  friend bool operator==(const Coefficients& a, const Coefficients& b) noexcept {
    return std::equal(a.values_.begin(), a.values_.end(), b.values_.begin(), b.values_.end());
  }

 private:
  Buffer<Element<S>> values_;
};

/// Integers take one word each. The most negative words are not values, but index a list of wide ones.
template <class Int>
class Coefficients<Integers<Int>> {
 public:
  Coefficients() noexcept = default;
  explicit Coefficients(Context& context) noexcept : words_(context), wide_(context) {}

  [[nodiscard]] std::size_t size() const noexcept { return words_.size(); }
  Int operator[](std::size_t i) const { return is_narrow(i) ? Int{narrow_value(i)} : wide_value(i); }
  /// The width of the widest.
  [[nodiscard]] std::uint64_t bits() const noexcept {
    return std::max<std::uint64_t>(wide_bits_, bit_length(narrow_bits_));
  }

  [[nodiscard]] bool is_narrow(std::size_t i) const noexcept { return words_[i] >= least_narrow; }
  [[nodiscard]] std::int64_t narrow_value(std::size_t i) const noexcept { return words_[i]; }
  /// A word for each, which for a wide one is not its value.
  [[nodiscard]] std::span<const std::int64_t> narrow_values() const noexcept { return words_.span(); }
  [[nodiscard]] const Int& wide_value(std::size_t i) const noexcept {
    return wide_[static_cast<std::size_t>(words_[i] - INT64_MIN)];
  }

  Status reserve(std::uint64_t count) noexcept { return words_.reserve(count); }

  Status push_back(Int value) noexcept {
    if (const auto word = narrow(value); word && *word >= least_narrow) return push_narrow(*word);
    MODLIFT_TRY(words_.reserve_more(1));
    wide_bits_ = std::max(wide_bits_, bit_length(value));
    MODLIFT_TRY(wide_.push_back(std::move(value)));
    return words_.push_back(INT64_MIN + static_cast<std::int64_t>(wide_.size() - 1));
  }

  Status push_copy(const Coefficients& from, std::size_t i) {
    return from.is_narrow(i) ? push_narrow(from.narrow_value(i)) : push_back(from.wide_value(i));
  }

  /// Equal values have equal words, since wide ones are listed in order. No integer is copied.
  friend bool operator==(const Coefficients& a, const Coefficients& b) noexcept {
    return std::equal(a.words_.begin(), a.words_.end(), b.words_.begin(), b.words_.end()) &&
           std::equal(a.wide_.begin(), a.wide_.end(), b.wide_.begin(), b.wide_.end());
  }

 private:
  static constexpr std::int64_t least_narrow = INT64_MIN + (std::int64_t{1} << 48);

  Status push_narrow(std::int64_t word) noexcept {
    narrow_bits_ |= magnitude(word);
    return words_.push_back(word);
  }

  Buffer<std::int64_t> words_;
  Buffer<Int> wide_;
  std::uint64_t narrow_bits_ = 0;  // The bitwise or of the narrow magnitudes.
  std::uint64_t wide_bits_ = 0;
};

}  // namespace modlift::detail
