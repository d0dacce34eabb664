// Arrays of elements of Z_p[z]/m: as polynomials, as series, and as vectors over the field of points.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/rings/quotient_ring.hpp>
#include <modlift/modarith/runtime/box.hpp>
#include <modlift/poly/dense/extension_arithmetic.hpp>
#include <optional>
#include <utility>

namespace modlift::detail {

/// Elements or points end to end, each as its coordinates.
using Coordinates = Buffer<Residue<>>;

/// Points of Z/p are the cheapest. If p is small, only the whole ring has enough, and it must be a field.
enum class PointsFrom : std::uint8_t { prime_field, whole_ring };

/// Whatever has to be inverted and is no unit gives Errc::zero_divisor.
class Algebra {
 public:
  /// `create` also prepares it.
  Algebra(Context& context, QuotientRing<> ring, PointsFrom points) noexcept
      : ring_(std::move(ring)),
        dense_(context, ring_.field()),
        point_size_(points == PointsFrom::prime_field ? 1 : ring_.dimension()) {}

  static Result<Box<Algebra>> create(Context& context, QuotientRing<> ring, PointsFrom points) {
    auto algebra = MODLIFT_TRY(make_box<Algebra>(context, context, std::move(ring), points));
    algebra->arithmetic_.emplace(MODLIFT_TRY(ExtensionArithmetic::create(algebra->dense_, algebra->ring_)));
    return algebra;
  }

  /// The same for another thread.
  Result<Box<Algebra>> clone(Context& context) const {
    return create(context, MODLIFT_TRY(ring_.clone(context)),
                  point_size_ == 1 ? PointsFrom::prime_field : PointsFrom::whole_ring);
  }

  [[nodiscard]] Context& context() const noexcept { return dense_.context(); }
  [[nodiscard]] const PrimeField& field() const noexcept { return ring_.field(); }
  /// The number of coordinates of an element, and of a point.
  [[nodiscard]] std::size_t dimension() const noexcept { return ring_.dimension(); }
  [[nodiscard]] std::size_t point_size() const noexcept { return point_size_; }
  [[nodiscard]] ExtensionArithmetic& arithmetic() noexcept { return *arithmetic_; }

  [[nodiscard]] Result<Coordinates> zeros(std::uint64_t elements) const {
    return allocate<Residue<>>(context(), saturating_product(elements, dimension()));
  }

  /// The inverse of an element or of a point.
  Result<Coordinates> inverse(ConstResidues a) {
    auto inverse = MODLIFT_TRY(copy_of(context(), a));
    if (trimmed(a).size() > 1) {
      MODLIFT_TRY(ring_.invert(context(), inverse.span()));
    } else if (a[0] != field().one()) {
      MODLIFT_TRY(QuotientRing<>{context(), field()}.invert(context(), inverse.span(0, 1)));
    }
    return inverse;
  }

  /// `count` coefficients of the product of two polynomials, from the lowest on.
  Result<Coordinates> product(ConstResidues a, ConstResidues b, std::size_t count) {
    auto product = MODLIFT_TRY(zeros(count));
    MODLIFT_TRY(arithmetic().subtract_part(product.span(), a, b));
    scale(field(), product.span(), field().neg(field().one()), product.span());
    return product;
  }

  Result<Coordinates> product(ConstResidues a, ConstResidues b) {
    return product(a, b, (a.size() + b.size()) / dimension() - 1);
  }

  /// A polynomial over an element.
  Result<Coordinates> over(ConstResidues a, ConstResidues divisor) {
    return product(a, MODLIFT_TRY(inverse(divisor)).span());
  }

  /// The quotient of two series, as long as `a`.
  Result<Coordinates> series_quotient(ConstResidues a, ConstResidues b) {
    const auto unit = MODLIFT_TRY(inverse(b.first(dimension())));
    auto quotient = MODLIFT_TRY(product(a, unit.span()));
    MODLIFT_TRY(divide_series(quotient.span(), MODLIFT_TRY(product(b, unit.span())).span()));
    return quotient;
  }

  Result<Coordinates> draw_point() {
    auto point = MODLIFT_TRY(allocate<Residue<>>(context(), point_size_));
    if (point_size_ == 1) point[0] = detail::draw_point(context(), field());
    while (trimmed(point.span()).empty()) {
      for (Residue<>& coordinate : point) coordinate = field().from(context().random.below(field().order()));
    }
    return point;
  }

  /// y -= `point` x, where those are elements or points.
  Status subtract_multiple(Residues y, ConstResidues point, ConstResidues x) {
    if (point_size_ != 1) return arithmetic().subtract_part(y, point, x);
    multiply_add(field(), y, field().neg(point[0]), x);
    return context().spend(x.size());
  }

  /// Multiplies each `point_size()` coordinates of `a` by the point in the same place of `points`.
  Status multiply_each(Residues a, ConstResidues points) {
    if (point_size_ == 1) {
      multiply_pointwise(field(), a, points);
      return context().spend(a.size());
    }
    for (std::size_t at = 0; at < a.size(); at += point_size_)
      MODLIFT_TRY(arithmetic().multiply(a.subspan(at, point_size_), points.subspan(at, point_size_)));
    return {};
  }

  /// The same with a power of each point.
  Status multiply_each(Residues a, ConstResidues points, std::size_t exponent) {
    auto squares = MODLIFT_TRY(copy_of(context(), points));
    for (; exponent != 0; exponent /= 2) {
      if (exponent % 2 != 0) MODLIFT_TRY(multiply_each(a, squares.span()));
      if (exponent > 1)
        MODLIFT_TRY(multiply_each(squares.span(), MODLIFT_TRY(copy_of(context(), squares)).span()));
    }
    return {};
  }

  /// The first `count` powers of a point. Needs: `count` > 0.
  Result<Coordinates> powers(ConstResidues point, std::size_t count) {
    const std::size_t w = point_size_;
    auto powers = MODLIFT_TRY(allocate<Residue<>>(context(), std::uint64_t{count} * w));
    powers[0] = field().one();
    for (std::size_t at = w; at < powers.size(); at += w) {
      std::copy_n(&powers[at - w], w, &powers[at]);
      MODLIFT_TRY(multiply_each(powers.span(at, w), point));
    }
    return powers;
  }

 private:
  /// a /= b. Needs: `b` starts with 1.
  Status divide_series(Residues a, ConstResidues b) {
    const std::size_t half = a.size() / dimension() / 2;
    if (half == 0 || trimmed(b).size() == 1) return {};
    const Residues low = a.first(half * dimension());
    const Residues high = a.subspan(low.size());
    b = b.first(std::min(b.size(), a.size()));
    MODLIFT_TRY(divide_series(low, b));
    MODLIFT_TRY(arithmetic().subtract_part(high, low, b, half));
    return divide_series(high, b);
  }

  QuotientRing<> ring_;
  DenseArithmetic dense_;
  std::size_t point_size_;
  std::optional<ExtensionArithmetic> arithmetic_;
};

}  // namespace modlift::detail
