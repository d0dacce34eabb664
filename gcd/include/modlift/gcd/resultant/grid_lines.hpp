// A resultant's operands, evaluated on a grid.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/resultant/geometric_axis.hpp>
#include <span>

namespace modlift::detail {

/// The operands' coefficients in the main variable at each point of a grid, a line of its last axis at a
/// time. The terms' values move from line to line by one product each, and a matrix product then gives a
/// whole line.
class GridLines {
 public:
  /// `coefficients` are those of the terms, and `first` is the point to start from. Needs: there is an axis.
  static Result<GridLines> create(Context& context, const PrimeField& field, const SylvesterShape& shape,
                                  const ResultantBox& box, std::span<const GeometricAxis> axes,
                                  ConstResidues coefficients, std::size_t first) {
    GridLines lines{context, field, shape.rows(), axes.first(axes.size() - 1)};
    MODLIFT_TRY(lines.prepare_line(context, shape, box, axes.back()));
    MODLIFT_TRY(lines.indices_.resize(lines.outer_.size()));
    MODLIFT_TRY(lines.values_.append(coefficients));
    MODLIFT_TRY(lines.values_.resize(std::uint64_t{shape.terms()} * axes.size()));
    MODLIFT_TRY(lines.ratios_.resize(std::uint64_t{shape.terms()} * lines.outer_.size()));
    for (std::size_t k = 0; k < lines.outer_.size(); ++k) {
      MODLIFT_TRY(context.spend(8 * std::uint64_t{shape.terms()}));
      shape.for_exponents(axes[k].span().symbol, [&](std::size_t term, Exponent exponent) {
        lines.ratios_[k * shape.terms() + term] = axes[k].ratio_for(exponent);
      });
    }
    MODLIFT_TRY(lines.seek(context, first / axes.back().span().count));
    lines.place_ = first % axes.back().span().count;
    return lines;
  }

  /// Gives each column of `out` the next point's coefficients.
  Status next(Context& context, MatrixView<Residue<>> out) {
    for (std::size_t i = 0; i < out.rows; ++i) std::fill_n(out.row(i).begin(), out.columns, Residue<>{});
    const std::size_t exponents = line_.size() / rows_;
    const std::size_t length = powers_.size() / exponents;
    for (std::size_t done = 0; done < out.columns;) {
      if (place_ == length) next_line();
      const std::size_t count = std::min(length - place_, out.columns - done);
      MODLIFT_TRY(multiply_matrices<PrimeField>(context, field_, out.slice(done, count), line_.span(),
                                                {&powers_[place_], exponents, count, length}));
      MODLIFT_TRY(context.spend(slots_.size()));
      place_ += count;
      done += count;
    }
    return {};
  }

 private:
  GridLines(Context& context, const PrimeField& field, std::size_t rows,
            std::span<const GeometricAxis> outer) noexcept
      : field_(field),
        rows_(rows),
        outer_(outer),
        indices_(context),
        values_(context),
        ratios_(context),
        slots_(context),
        line_(context),
        powers_(context) {}

  Status prepare_line(Context& context, const SylvesterShape& shape, const ResultantBox& box,
                      const GeometricAxis& axis) {
    const std::size_t length = axis.span().count;
    const auto exponents = box.line_exponents();
    MODLIFT_TRY(line_.resize(std::uint64_t{rows_} * exponents.size()));
    MODLIFT_TRY(powers_.resize(std::uint64_t{length} * exponents.size()));
    for (std::size_t i = 0; i < exponents.size(); ++i) {
      MODLIFT_TRY(context.spend(length));
      fill_powers(field_, powers_.span(i * length, length), axis.ratio_for(exponents[i]),
                  axis.ratio_for(exponents[i]));
    }
    MODLIFT_TRY(slots_.resize(shape.terms()));
    shape.for_exponents(axis.span().symbol, [&](std::size_t term, Exponent exponent) {
      const auto found = std::lower_bound(exponents.begin(), exponents.end(), exponent);
      slots_[term] =
          box.term_rows()[term] * exponents.size() + static_cast<std::size_t>(found - exponents.begin());
    });
    return {};
  }

  [[nodiscard]] Residues values(std::size_t axes) noexcept {
    return values_.span(axes * slots_.size(), slots_.size());
  }
  [[nodiscard]] Residues ratios(std::size_t axis) noexcept {
    return ratios_.span(axis * slots_.size(), slots_.size());
  }

  Status seek(Context& context, std::size_t line) {
    for (std::size_t k = outer_.size(); k-- > 0; line /= outer_[k].span().count)
      indices_[k] = line % outer_[k].span().count;
    for (std::size_t k = 0; k < outer_.size(); ++k) {
      multiply_pointwise(field_, values(k + 1), values(k), ratios(k));
      for (std::size_t step = 0; step < indices_[k]; ++step) {
        multiply_pointwise(field_, values(k + 1), ratios(k));
        MODLIFT_TRY(context.spend(slots_.size()));
      }
    }
    start_line(outer_.size());
    return {};
  }

  /// Puts the axes from `first` on at their first points.
  void start_line(std::size_t first) noexcept {
    for (std::size_t k = first; k < outer_.size(); ++k)
      multiply_pointwise(field_, values(k + 1), values(k), ratios(k));
    std::fill(line_.begin(), line_.end(), Residue<>{});
    const PrimeField field = field_;  // It cannot alias the arrays.
    const ConstResidues terms = values(outer_.size());
    for (std::size_t term = 0; term < terms.size(); ++term)
      line_[slots_[term]] = field.add(line_[slots_[term]], terms[term]);
    place_ = 0;
  }

  void next_line() noexcept {
    std::size_t k = outer_.size() - 1;
    for (; ++indices_[k] == outer_[k].span().count; --k) indices_[k] = 0;
    multiply_pointwise(field_, values(k + 1), ratios(k));
    start_line(k + 1);
  }

  PrimeField field_;
  std::size_t rows_;
  std::span<const GeometricAxis> outer_;
  Buffer<std::size_t> indices_;
  Buffer<Residue<>> values_;  // Of each term, at the current points of no axis, of one axis, of two, ...
  Buffer<Residue<>> ratios_;
  Buffer<std::size_t> slots_;  // Each term's place in `line_`.
  Buffer<Residue<>> line_;     // For each row, its coefficient for each exponent that the last axis has.
  Buffer<Residue<>> powers_;   // For each of those exponents, its power of each point.
  std::size_t place_ = 0;
};

}  // namespace modlift::detail
