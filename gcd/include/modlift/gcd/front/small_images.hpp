// The univariate images of two small operands, on the stack.
//
// As in degree_bounds.hpp, the gcd of two images bounds the gcd's degree, if one operand keeps its degree
// there.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/front/short_euclid.hpp>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/poly/dense/word_gcd.hpp>
#include <modlift/poly/terms/monomial_box.hpp>
#include <modlift/poly/terms/terms.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// Some terms with monomials of one word, and the monomials of their least and their greatest exponents.
struct SmallOperand {
  static constexpr std::size_t most_terms = 128;

  explicit SmallOperand(const Monomials& monomials) noexcept
      : words(monomials.words, monomials.size), low(words[0]), high(words[0]) {
    for (const std::uint64_t next : words.subspan(1)) {
      low = monomials.layout.lowest(low, next);
      high = monomials.layout.highest(high, next);
    }
  }

  /// Its degrees, without its monomial content.
  [[nodiscard]] std::uint64_t extent() const noexcept { return high - low; }

  std::span<const std::uint64_t> words;
  std::uint64_t low;
  std::uint64_t high;
  std::array<std::uint64_t, most_terms>
      values;  ///< Residues: first the coefficients, and then the terms at the point.
};

/// Only ratios of coefficients matter here, so a residue's stored word may stand for any fixed multiple of
/// it.
class SmallImages {
 public:
  static constexpr std::size_t most_coefficients = 32;
  static constexpr std::size_t longest_folded =
      256;  ///< Measured: beyond it, the general methods are as fast.
  using Image = std::span<Residue<>>;

  SmallImages(const PrimeField& field, const Layout& layout, SmallOperand& a, SmallOperand& b) noexcept
      : field_(field), layout_(layout), operands_{&a, &b} {}

  /// Whether every degree is low enough.
  [[nodiscard]] bool fit() const noexcept {
    const std::uint64_t ones = layout_.guards >> (layout_.bits - 1);
    const std::uint64_t allowed = ones * std::min<std::uint64_t>(most_coefficients - 1, layout_.capacity());
    return ((operands_[0]->extent() | operands_[1]->extent()) & ~allowed) == 0;
  }

  /// Multiplies each term by its power of `point` in one variable.
  void substitute(Layout::Field variable, Residue<> point) noexcept {
    const PrimeField field = field_;
    const std::array extents{operands_[0]->extent(), operands_[1]->extent()};
    const Image powers = cells(0, std::max(variable(extents.data()), variable(&extents[1])) + 1);
    powers[0] = field.one();
    powers[1] = point;
    for (std::size_t e = 2; e < powers.size(); ++e) powers[e] = field.mul(powers[e / 2], powers[e - e / 2]);
    for (SmallOperand* const operand : operands_) {
      if (variable(&operand->high) == variable(&operand->low)) continue;
      for (std::size_t i = 0; i < operand->words.size(); ++i) {
        const std::uint64_t monomial = operand->words[i] - operand->low;
        operand->values[i] =
            field.mul(Residue<>::from_raw(operand->values[i]), powers[variable(&monomial)]).raw();
      }
    }
  }

  /// A multiple of the gcd of the images in one variable, which lasts until the next call. There is none if
  /// both operands lose their degree.
  std::optional<Image> gcd(Layout::Field variable) noexcept {
    Image a = image(0, variable);
    Image b = image(1, variable);
    if (is_zero(a.back()) && is_zero(b.back())) return std::nullopt;
    return short_gcd(field_, a, b);
  }

  /// A multiple of the gcd of the images under Kronecker's substitution for `box`, less its power of the one
  /// variable. It is empty if they are too long.
  Result<Image> folded_gcd(Context& context, const MonomialBox& box) noexcept {
    const PrimeField field = with_kernel(context, field_);
    std::array<Image, 2> images;
    for (std::size_t k = 0; k < 2; ++k) {
      const SmallOperand& operand = *operands_[k];
      const std::uint64_t extent = operand.extent();
      if (box.index(&extent) >= longest_folded) return Image{};
      std::array<std::uint32_t, SmallOperand::most_terms> places;
      box.find_indices({places.data(), operand.words.size()}, operand.words.data(),
                       static_cast<std::uint32_t>(box.index(&operand.low)));
      Image sums = cells(k, static_cast<std::size_t>(box.index(&extent)) + 1);
      std::ranges::fill(sums, Residue<>{});
      for (std::size_t i = 0; i < operand.words.size(); ++i)
        sums[places[i]] = field.add(sums[places[i]], Residue<>::from_raw(operand.values[i]));
      while (!sums.empty() && is_zero(sums[0])) sums = sums.subspan(1);
      images[k] = sums;
    }
    order_pair(images[0], images[1]);
    DenseArithmetic dense{context, field};
    return last_remainder(dense, images[0], images[1]);
  }

 private:
  Image cells(std::size_t k, std::size_t count) noexcept { return {cells_[k].data(), count}; }

  Image image(std::size_t k, Layout::Field variable) noexcept {
    const PrimeField field = field_;
    const SmallOperand& operand = *operands_[k];
    const Exponent low = variable(&operand.low);
    const Image sums = cells(k, variable(&operand.high) - low + 1);
    std::ranges::fill(sums, Residue<>{});
    for (std::size_t i = 0; i < operand.words.size(); ++i) {
      Residue<>& sum = sums[variable(&operand.words[i]) - low];
      sum = field.add(sum, Residue<>::from_raw(operand.values[i]));
    }
    return sums;
  }

  const PrimeField& field_;
  const Layout& layout_;
  std::array<SmallOperand*, 2> operands_;
  std::array<std::array<Residue<>, longest_folded>, 2> cells_;
};

}  // namespace modlift::detail
