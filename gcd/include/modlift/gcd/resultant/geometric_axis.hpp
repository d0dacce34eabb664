// One axis of a resultant's grid: its points, and interpolation along it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/resultant/exponent_bounds.hpp>
#include <modlift/modarith/runtime/distribute.hpp>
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
    constexpr std::size_t least_sent =
        64;  // A shorter line is interpolated in about the time that sending it takes.
    if (stride != 1 && count >= least_sent && ranks_for(context, std::uint64_t{cells.size()} * count / 4) > 1)
      return interpolate_apart(context, cells, stride);
    auto shifts = MODLIFT_TRY(allocate<Residue<>>(context, count));  // They take out the least exponent.
    const Residue<> shift = power(field_, *field_.inverse(powers_[1]), span_.least);
    fill_powers(field_, shifts.span(), shift, shift);
    const std::size_t lines = cells.size() / count;
    if (count > longest_matrix || count * count > entries_per_value * std::uint64_t{cells.size()}) {
      const auto solve = [&](Context& local, std::size_t begin, std::size_t end) {
        return interpolate_by_tree(local, cells, stride, shifts.span(), begin, end);
      };
      // Each share builds a tree, which costs as much as a few lines.
      const std::uint64_t work = lines < 4 * context.workers() ? 0 : 256 * std::uint64_t{cells.size()};
      return stride == 1 ? distribute_shares(context, lines, work, cells, solve)
                         : in_shares(context, lines, work, solve);
    }
    auto matrix = MODLIFT_TRY(interpolation_matrix(context, field_, powers_.span(1, count)));
    for (std::size_t i = 0; i < count; ++i)
      multiply_pointwise(field_, matrix.span(i * count, count), shifts.span());
    const std::uint64_t work = std::uint64_t{cells.size()} * (4 + count / 4);
    if (stride == 1) {
      for (std::size_t i = 0; i < count; ++i) {
        for (std::size_t j = 0; j < i; ++j) std::swap(matrix[i * count + j], matrix[j * count + i]);
      }
      return distribute_shares(
          context, lines, work, cells, [&](Context& local, std::size_t begin, std::size_t end) {
            return multiply_lines(local, cells.first(end * count).subspan(begin * count), matrix.span());
          });
    }

    return in_shares(
        context, lines, work,
        [&](Context& local, std::size_t line, std::size_t end) -> Status {
          for (std::size_t run = 0; line < end; line += run) {
            run = std::min(end - line, stride - line % stride);
            MODLIFT_TRY(transform_in_place(local, field_, matrix.span(),
                                           {start_of(line, cells, stride), count, run, stride}));
          }
          return {};
        },
        widest_vector);
  }

 private:
  GeometricAxis(const PrimeField& field, const ExponentSpan& span, Buffer<Residue<>> powers) noexcept
      : field_(field), span_(span), powers_(std::move(powers)) {}

  [[nodiscard]] Residue<>* start_of(std::size_t line, Residues cells, std::size_t stride) const noexcept {
    return &cells[line / stride * stride * span_.count + line % stride];
  }

  /// Ranks exchange whole runs of cells, so lines that interleave are copied apart for them.
  Status interpolate_apart(Context& context, Residues cells, std::size_t stride) const {
    auto lines = MODLIFT_TRY(allocate<Residue<>>(context, cells.size()));
    const auto for_cells = [&](auto copy) -> Status {
      for (std::size_t line = 0, at = 0; at < cells.size(); ++line) {
        Residue<>* const start = start_of(line, cells, stride);
        for (std::size_t j = 0; j < span_.count; ++j) copy(start[j * stride], lines[at++]);
        MODLIFT_TRY(context.spend(span_.count));
      }
      return {};
    };
    MODLIFT_TRY(for_cells([](Residue<> cell, Residue<>& apart) { apart = cell; }));
    MODLIFT_TRY(interpolate(context, lines.span(), 1));
    return for_cells([](Residue<>& cell, Residue<> apart) { cell = apart; });
  }

  /// Multiplies each run of `cells`, as a row, by the matrix.
  Status multiply_lines(Context& context, Residues cells, ConstResidues matrix) const {
    constexpr std::size_t most_lines = 64;
    const std::size_t count = span_.count;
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
  Status interpolate_by_tree(Context& context, Residues cells, std::size_t stride, ConstResidues shifts,
                             std::size_t begin, std::size_t end) const {
    if (begin == end) return {};
    const std::size_t count = span_.count;
    DenseArithmetic dense{context, field_};
    const auto solver = MODLIFT_TRY(VandermondeSolver::create(dense, powers_.span(0, count)));
    const Residues values = MODLIFT_TRY(dense.space().take(count));
    const Residues solution = MODLIFT_TRY(dense.space().take(count));
    const Residues inverses = MODLIFT_TRY(dense.space().take(count));
    fill_powers(field_, inverses, field_.one(), *field_.inverse(powers_[1]));
    for (std::size_t line = begin; line < end; ++line) {
      Residue<>* const start = start_of(line, cells, stride);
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
