// One axis of a resultant's grid: its points, and interpolation along it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/resultant/exponent_bounds.hpp>
#include <modlift/poly/interpolation/grid.hpp>
#include <modlift/poly/interpolation/vandermonde.hpp>
#include <utility>

namespace modlift::detail {

/// The points of an axis are the powers r, r^2, ... of one ratio, which are as many as its exponents.
class GeometricAxis {
 public:
  /// Needs: the field has more elements than the axis has exponents.
  static Result<GeometricAxis> create(Context& context, const PrimeField& field, const ExponentSpan& span,
                                      Random& random) {
    GeometricAxis axis{field, span, MODLIFT_TRY(allocate<Residue<>>(context, std::uint64_t{span.count} + 1))};
    const Residues below_count = axis.powers_.span(1, span.count - 1);
    do {
      MODLIFT_TRY(context.spend(2 * std::uint64_t{span.count}));
      fill_powers(field, axis.powers_.span(), field.one(), field.from(1 + random.below(field.order() - 1)));
    } while (std::find(below_count.begin(), below_count.end(), field.one()) != below_count.end());
    return axis;
  }

  [[nodiscard]] const ExponentSpan& span() const noexcept { return span_; }

  /// What takes a power of the symbol from one point to the next, and is its value at the first.
  [[nodiscard]] Residue<> ratio_for(Exponent exponent) const noexcept {
    exponent /= span_.step;
    return exponent < powers_.size() ? powers_[exponent] : power(field_, powers_[1], exponent);
  }

  /// Replaces the values on each line of this axis by coefficients. Neighbours on a line lie `stride` apart.
  Status interpolate(Context& context, Residues cells, std::size_t stride) const {
    // The estimates are 6 ns for each entry of the matrix, and 150 ns for each value in the tree.
    constexpr std::size_t longest_matrix = 512;
    constexpr std::size_t entries_per_value = 24;
    const std::size_t count = span_.count;
    auto shifts = MODLIFT_TRY(allocate<Residue<>>(context, count));  // They take out the least exponent.
    const Residue<> shift = power(field_, *field_.inverse(powers_[1]), span_.least);
    fill_powers(field_, shifts.span(), shift, shift);
    if (count > longest_matrix || count * count > entries_per_value * std::uint64_t{cells.size()})
      return interpolate_by_tree(context, cells, stride, shifts.span());
    auto matrix = MODLIFT_TRY(interpolation_matrix(context, field_, powers_.span(1, count)));
    for (std::size_t i = 0; i < count; ++i)
      multiply_pointwise(field_, matrix.span(i * count, count), shifts.span());
    if (stride == 1) return multiply_lines(context, cells, matrix.span());
    for (; !cells.empty(); cells = cells.subspan(count * stride))
      MODLIFT_TRY(transform_in_place(context, field_, matrix.span(), {cells.data(), count, stride}));
    return {};
  }

 private:
  GeometricAxis(const PrimeField& field, const ExponentSpan& span, Buffer<Residue<>> powers) noexcept
      : field_(field), span_(span), powers_(std::move(powers)) {}

  /// Applies the matrix, which it transposes, to each run of `cells`.
  Status multiply_lines(Context& context, Residues cells, Residues matrix) const {
    constexpr std::size_t most_lines = 64;
    const std::size_t count = span_.count;
    for (std::size_t i = 0; i < count; ++i) {
      for (std::size_t j = 0; j < i; ++j) std::swap(matrix[i * count + j], matrix[j * count + i]);
    }
    Buffer<Residue<>> product{context};
    for (; !cells.empty(); cells = cells.subspan(product.size())) {
      const std::size_t lines = std::min(most_lines, cells.size() / count);
      MODLIFT_TRY(product.reset(lines * count));
      MODLIFT_TRY(multiply_matrices<PrimeField>(context, field_, {product.data(), lines, count},
                                                cells.first(lines * count), {matrix.data(), count, count}));
      std::copy(product.begin(), product.end(), cells.begin());
    }
    return {};
  }

  /// Value j is the sum of c_i r^i (r^i)^j, which makes a transposed Vandermonde system.
  Status interpolate_by_tree(Context& context, Residues cells, std::size_t stride,
                             ConstResidues shifts) const {
    const std::size_t count = span_.count;
    DenseArithmetic dense{context, field_};
    const auto solver = MODLIFT_TRY(VandermondeSolver::create(dense, powers_.span(0, count)));
    const Residues values = MODLIFT_TRY(dense.space().take(count));
    const Residues solution = MODLIFT_TRY(dense.space().take(count));
    const Residues inverses = MODLIFT_TRY(dense.space().take(count));
    fill_powers(field_, inverses, field_.one(), *field_.inverse(powers_[1]));
    for (std::size_t line = 0; line < cells.size() / count; ++line) {
      Residue<>* const start = &cells[line / stride * stride * count + line % stride];
      for (std::size_t j = 0; j < count; ++j) values[j] = field_.mul(start[j * stride], shifts[j]);
      MODLIFT_TRY(solver->solve(values, solution));
      for (std::size_t i = 0; i < count; ++i) start[i * stride] = field_.mul(solution[i], inverses[i]);
      MODLIFT_TRY(context.spend(8 * std::uint64_t{count}));
    }
    return {};
  }

  PrimeField field_;
  ExponentSpan span_;
  Buffer<Residue<>> powers_;
};

}  // namespace modlift::detail
