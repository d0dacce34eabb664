// Univariate gcds and exact quotients over Z_p[z]/m.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <modlift/gcd/images/reduction.hpp>
#include <modlift/poly/dense/any_ring.hpp>
#include <optional>
#include <utility>

namespace modlift::detail {

inline constexpr Error degree_too_large{Errc::limit,
                                        "a degree is too large: past the limit for dense images"};

/// A univariate polynomial over Z_p[z]/m, as one array of coefficients for each coordinate.
struct Image {
  Residue<>* data = nullptr;
  std::size_t size = 0;
  std::size_t stride = 0;

  [[nodiscard]] Residues coordinate(std::size_t j) const noexcept { return {data + j * stride, size}; }

  /// Fills `out` with the coordinates, end to end.
  void copy_to(Residues out) const noexcept {
    for (std::size_t j = 0; j * size < out.size(); ++j) std::copy_n(data + j * stride, size, &out[j * size]);
  }
};

template <FiniteField F>
class ImageSolver {
 public:
  ImageSolver(Context& context, QuotientRing<F>& ring) noexcept
      : context_(context), ring_(ring), dense_(context, prime_field_of(ring.field())), space_(context) {}

  [[nodiscard]] Image without_leading_zeros(Image a) const noexcept {
    std::size_t size = 0;
    for (std::size_t j = 0; j < ring_.dimension(); ++j)
      size = std::max(size, trimmed(a.coordinate(j)).size());
    return {a.data, size, a.stride};
  }

  /// The monic gcd, which overwrites both operands and lies in one of them. It has no value if a leading
  /// coefficient, the operands' own included, is a zero divisor.
  Result<std::optional<Image>> gcd(Image a, Image b) {
    ++context_.counters.images;
    if (ring_.dimension() == 1) {
      const Residues result = MODLIFT_TRY(field_gcd(a.coordinate(0), b.coordinate(0)));
      return Image{result.data(), result.size(), 0};
    }
    MODLIFT_TRY(space_.resize(std::uint64_t{ring_.dimension()} * (std::max(a.size, b.size) + 1)));
    a = without_leading_zeros(a);
    if (a.size != 0 && !MODLIFT_TRY(make_monic(a))) return std::nullopt;
    while ((b = without_leading_zeros(b)).size != 0) {
      if (!MODLIFT_TRY(make_monic(b))) return std::nullopt;
      MODLIFT_TRY(divide(a, b));
      a.size = std::min(a.size, b.size - 1);
      std::swap(a, b);
    }
    return a;
  }

  /// Sets the coordinates of a / b, end to end, for each dividend whose `quotients` entry is not empty. It
  /// overwrites the dividends. Needs: `b` came from `gcd` on operands as long.
  Status quotients(std::array<Residues, 2> quotients, std::array<Image, 2> dividends, Image b) {
    if constexpr (IsWordField<F>) {
      if (ring_.dimension() == 1) {
        return dense_.quotients(quotients[0], dividends[0].coordinate(0), quotients[1],
                                dividends[1].coordinate(0), b.coordinate(0));
      }
    }
    for (std::size_t i = 0; i < 2; ++i) {
      if (quotients[i].empty()) continue;
      const Image a = dividends[i];
      MODLIFT_TRY(divide(a, b));
      Image{a.data + b.size - 1, a.size + 1 - b.size, a.stride}.copy_to(quotients[i]);
    }
    return {};
  }

  [[nodiscard]] DenseArithmetic& dense() noexcept { return dense_; }

 private:
  Result<Residues> field_gcd(Residues a, Residues b) {
    if constexpr (IsWordField<F>) {
      return dense_gcd(dense_, a, b);
    } else {
      return euclid(context_, ring_.field(), a, b);
    }
  }

  /// Divides in place by the monic `b`. The quotient lies above the remainder.
  Status divide(Image a, Image b) {
    const F& field = ring_.field();
    if (ring_.dimension() == 1)
      return long_division(context_, field, a.coordinate(0), b.coordinate(0), field.one());
    const std::size_t degree = b.size - 1;
    for (std::size_t top = a.size; top-- > degree;) {
      const Residues factor = coefficient(a, top);
      if (trimmed(factor).empty()) continue;
      for (Residue<>& value : factor) value = field.neg(value);
      add_multiple({a.data + top - degree, degree, a.stride}, factor, b);
      MODLIFT_TRY(context_.spend(std::uint64_t{b.size} * factor.size() * factor.size()));
    }
    return {};
  }

  Residues coefficient(Image a, std::size_t power) noexcept {
    const Residues value = space_.span(0, ring_.dimension());
    for (std::size_t j = 0; j < value.size(); ++j) value[j] = a.coordinate(j)[power];
    return value;
  }

  /// sum += factor * b, as far as `sum` reaches.
  void add_multiple(Image sum, ConstResidues factor, Image b) noexcept {
    const std::size_t d = ring_.dimension();
    const ConstResidues matrix = ring_.matrix(factor);
    for (std::size_t j = 0; j < d; ++j) {
      add_combination(ring_.field(), sum.coordinate(j), matrix.subspan(j * d, d), b.data,
                      static_cast<std::ptrdiff_t>(b.stride));
    }
  }

  Result<bool> make_monic(Image a) noexcept {
    const std::size_t d = ring_.dimension();
    const Residues inverse = coefficient(a, a.size - 1);
    if (const Status inverted = ring_.invert(context_, inverse); !inverted) {
      if (inverted.error().code == Errc::zero_divisor) return false;
      return inverted.error();
    }
    const Image product{space_.data() + d, a.size, a.size};
    std::fill_n(product.data, d * a.size, Residue<>{});
    add_multiple(product, inverse, a);
    for (std::size_t j = 0; j < d; ++j)
      std::copy_n(product.coordinate(j).begin(), a.size, a.coordinate(j).begin());
    return true;
  }

  Context& context_;
  QuotientRing<F>& ring_;
  ArithmeticFor<F> dense_;
  Buffer<Residue<>> space_;
};

}  // namespace modlift::detail
