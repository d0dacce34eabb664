// Upper bounds on the gcd's degree in each variable, from one univariate image apiece.
//
// If an operand keeps its degree in an image, so does each of its factors. The gcd's image then has the
// gcd's degree and divides both images, so the degree of their gcd is a bound. It is exact unless the
// prime or the point is unlucky.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/image_gcd.hpp>
#include <span>

namespace modlift::detail {

/// An operand's images in several variables, all from one pass over its terms. Each variable keeps its
/// factor from the point, which only rescales it.
class AxisImages {
 public:
  explicit AxisImages(Context& context) noexcept : axes_(context), cells_(context) {}

  /// Takes the variables whose bound is not yet 0.
  Status evaluate(Context& context, const PrimeField& shared, const Symbols& symbols,
                  const OperandView& operand, ConstResidues point, std::span<const Exponent> bounds) {
    std::uint64_t stride = 0;
    MODLIFT_TRY(axes_.reserve(bounds.size()));
    for (std::size_t v = 0; v < bounds.size(); ++v) {
      if (bounds[v] == 0) continue;
      if (operand.degrees[v] > context.limits.dense_degree) return degree_too_large;
      axes_.push_reserved(
          {operand.monomials.layout.field(v), static_cast<std::size_t>(stride), operand.degrees[v] + 1});
      stride += operand.degrees[v] + 1;
    }
    MODLIFT_TRY(cells_.resize(stride * symbols.dimension()));
    stride_ = static_cast<std::size_t>(stride);
    return for_term_values(
        context, shared, operand, TermPart::whole, point, [&](std::size_t first, ConstResidues values) {
          const PrimeField field = shared;
          for (std::size_t i = 0; i < values.size(); ++i) {
            Residue<>* cells = cells_.data() + symbols.coordinate(operand.monomials, first + i) * stride_;
            const std::uint64_t* monomial = operand.monomials[first + i];
            const Residue<> value = values[i];
            for (const Axis& axis : axes_) {
              Residue<>& cell = cells[axis.offset + axis.exponent(monomial)];
              cell = field.add(cell, value);
            }
          }
        });
  }

  Image operator[](std::size_t axis) noexcept {
    return {&cells_[axes_[axis].offset], axes_[axis].size, stride_};
  }

 private:
  struct Axis {
    Layout::Field exponent;
    std::size_t offset;
    std::size_t size;
  };

  Buffer<Axis> axes_;
  Buffer<Residue<>> cells_;
  std::size_t stride_ = 0;
};

enum class BoundsOutcome : std::uint8_t { found, bad_point, zero_divisor };

/// Lowers `bounds`, which are valid before and after, by the images at one random point.
inline Result<BoundsOutcome> lower_bounds(Context& context, QuotientRing<>& ring, const Symbols& symbols,
                                          const std::array<OperandView, 2>& operands,
                                          std::span<Exponent> bounds) {
  auto point = MODLIFT_TRY(allocate<Residue<>>(context, symbols.variables));
  for (Residue<>& value : point) value = draw_point(context, ring.field());
  std::array images{AxisImages{context}, AxisImages{context}};
  const std::uint64_t terms = std::min(operands[0].monomials.size, operands[1].monomials.size);
  MODLIFT_TRY(context.parallel(2, terms * 32, [&](Context& local, std::size_t i) {
    return images[i].evaluate(local, ring.field(), symbols, operands[i], point.span(), bounds);
  }));

  ImageSolver solver{context, ring};
  BoundsOutcome outcome = BoundsOutcome::found;
  std::size_t axis = 0;
  for (Exponent& bound : bounds) {
    if (bound == 0) continue;
    const Image a = images[0][axis];
    const Image b = images[1][axis++];
    if (solver.without_leading_zeros(a).size != a.size && solver.without_leading_zeros(b).size != b.size) {
      outcome = BoundsOutcome::bad_point;
      continue;
    }
    const auto gcd = MODLIFT_TRY(solver.gcd(a, b));
    if (!gcd) return BoundsOutcome::zero_divisor;
    bound = std::min(bound, static_cast<Exponent>(gcd->size - 1));
  }
  return outcome;
}

}  // namespace modlift::detail
