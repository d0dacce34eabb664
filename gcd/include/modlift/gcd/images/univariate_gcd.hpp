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
      : context_(context), ring_(ring), dense_(context, ring.field()), space_(context) {}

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
    a = without_leading_zeros(a);
    if (a.size != 0 && !MODLIFT_TRY(make_monic(a))) return std::nullopt;
    if constexpr (IsWordField<F>) {
      if (const Status status = shorten(a, b); !status) {
        if (status.error().code == Errc::zero_divisor) return std::nullopt;
        return status.error();
      }
    }
    while ((b = without_leading_zeros(b)).size != 0) {
      if (!MODLIFT_TRY(make_monic(b))) return std::nullopt;
      MODLIFT_TRY(divide(a, b));
      a.size = std::min(a.size, b.size - 1);
      std::swap(a, b);
    }
    return a;
  }

  /// The size of that gcd, which modulo a word takes no inversion.
  Result<std::optional<std::size_t>> gcd_size(Image a, Image b) {
    if constexpr (HasFastEuclid<F>) {
      constexpr std::size_t longest = 256;  // Beyond it, the inversion does not count.
      if (ring_.dimension() == 1 && std::max(a.size, b.size) <= longest) {
        ++context_.counters.images;
        Residues first = a.coordinate(0);
        Residues second = b.coordinate(0);
        order_pair(first, second);
        return MODLIFT_TRY(last_remainder(dense_, first, second)).size();
      }
    }
    const auto found = MODLIFT_TRY(gcd(a, b));
    if (!found) return std::nullopt;
    return found->size;
  }

  /// Sets the coordinates of a / b, end to end, for each dividend whose `quotients` entry is not empty. It
  /// overwrites the dividends. Needs: `b` is monic.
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

  /// Divides in place by the monic `b`. The quotient lies above the remainder.
  Status divide(Image a, Image b) {
    const F& field = ring_.field();
    if (ring_.dimension() == 1)
      return divide_in_place(context_, field, a.coordinate(0), b.coordinate(0), field.one());
    MODLIFT_TRY(make_room(0));
    const std::size_t degree = b.size - 1;
    if constexpr (IsWordField<F>) {
      if (std::min(a.size, 2 * degree) > degree + longest_direct() / 4) return divide_long(a, b);
    }
    for (std::size_t top = a.size; top-- > degree;) {
      const Residues factor = coefficient(a, top);
      if (trimmed(factor).empty()) continue;
      for (Residue<>& value : factor) value = field.neg(value);
      add_multiple({a.data + top - degree, degree, a.stride}, factor, b);
      MODLIFT_TRY(context_.spend(std::uint64_t{b.size} * factor.size() * factor.size()));
    }
    return {};
  }

  /// Returns false if the leading coefficient is a zero divisor.
  Result<bool> make_monic(Image a) noexcept {
    MODLIFT_TRY(make_room(a.size));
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

  /// Needs: `product` is as long as that of `a` and `b`, and apart from them.
  Status multiply(Image product, Image a, Image b) {
    const std::size_t d = ring_.dimension();
    if constexpr (IsWordField<F>) {
      if (d == 1) return dense_.multiply(product.coordinate(0), a.coordinate(0), b.coordinate(0));
    }
    MODLIFT_TRY(make_room(0));
    for (std::size_t j = 0; j < d; ++j) std::fill_n(product.coordinate(j).begin(), product.size, Residue<>{});
    for (std::size_t i = 0; i < a.size; ++i) {
      add_multiple({product.data + i, b.size, product.stride}, coefficient(a, i), b);
      MODLIFT_TRY(context_.spend(std::uint64_t{b.size} * d * d));
    }
    return {};
  }

  /// Whether `b` is monic and divides `a`, which it overwrites.
  Result<bool> is_monic_divisor(Image b, Image a) {
    for (std::size_t j = 0; j < ring_.dimension(); ++j) {
      if (b.coordinate(j).back() != (j == 0 ? ring_.field().one() : Residue<>{})) return false;
    }
    MODLIFT_TRY(divide(a, b));
    return without_leading_zeros({a.data, std::min(a.size, b.size - 1), a.stride}).size == 0;
  }

  [[nodiscard]] const QuotientRing<F>& ring() const noexcept { return ring_; }
  [[nodiscard]] ArithmeticFor<F>& dense() noexcept { return dense_; }

 private:
  Result<Residues> field_gcd(Residues a, Residues b) {
    if constexpr (HasFastEuclid<F>) {
      return dense_gcd(dense_, a, b);
    } else {
      return euclid(context_, ring_.field(), a, b);
    }
  }

  /// Up to this size, Euclid's algorithm on the coordinates beats the half-gcd.
  [[nodiscard]] std::size_t longest_direct() const noexcept {
    constexpr std::size_t coordinates = 8192;  // Measured for the dimensions 2 and 8.
    constexpr std::size_t least = 512;
    return std::max(least, coordinates / ring_.dimension());
  }

  /// Moves along the remainder sequence by half-gcd steps. If it takes any, it leaves `a` monic.
  Status shorten(Image& a, Image& b) {
    if (std::min(a.size, b.size) <= longest_direct()) return {};
    if (a.size < b.size) std::swap(a, b);
    auto arithmetic = MODLIFT_TRY(ExtensionArithmetic::create(dense_, ring_));
    auto x = MODLIFT_TRY(interleaved(a));
    auto y = MODLIFT_TRY(interleaved(b));
    MODLIFT_TRY(FastEuclid{arithmetic}.shorten(x, y, longest_direct()));
    a.size = arithmetic.size(x);
    b.size = arithmetic.size(y);
    fill(a, x.span());
    fill(b, y.span());
    return MODLIFT_TRY(make_monic(a)) ? Status{} : zero_divisor_leads;
  }

  Status divide_long(Image a, Image b) {
    auto arithmetic = MODLIFT_TRY(ExtensionArithmetic::create(dense_, ring_));
    auto rest = MODLIFT_TRY(interleaved(a));
    const auto quotient = MODLIFT_TRY(FastEuclid{arithmetic}.divide(rest, MODLIFT_TRY(interleaved(b))));
    fill({a.data, b.size - 1, a.stride}, rest.span());
    fill({a.data + b.size - 1, a.size + 1 - b.size, a.stride}, quotient.span());
    return {};
  }

  /// To a polynomial of ExtensionArithmetic, and back with zeros above it.
  [[nodiscard]] Result<Buffer<Residue<>>> interleaved(Image a) const {
    const std::size_t d = ring_.dimension();
    a = without_leading_zeros(a);
    auto values = MODLIFT_TRY(allocate<Residue<>>(context_, std::uint64_t{a.size} * d));
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = a.coordinate(i % d)[i / d];
    return values;
  }
  void fill(Image a, ConstResidues values) const noexcept {
    const std::size_t d = ring_.dimension();
    for (std::size_t i = 0; i < a.size * d; ++i)
      a.coordinate(i % d)[i / d] = i < values.size() ? values[i] : Residue<>{};
  }

  /// For one coefficient and an image of `size`.
  Status make_room(std::size_t size) noexcept {
    return space_.resize(
        std::max<std::uint64_t>(space_.size(), ring_.dimension() * (std::uint64_t{size} + 1)));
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

  Context& context_;
  QuotientRing<F>& ring_;
  ArithmeticFor<F> dense_;
  Buffer<Residue<>> space_;
};

}  // namespace modlift::detail
