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
#include <modlift/gcd/images/weights.hpp>
#include <modlift/modarith/runtime/distribute.hpp>
#include <optional>
#include <span>

namespace modlift::detail {

/// Both operands' images in each variable whose bound is not yet 0, all from one pass over the terms. Each
/// variable keeps its factor from the point, which only rescales it.
class AxisImages {
 public:
  explicit AxisImages(Context& context) noexcept : axes_(context), cells_(context) {}

  template <FiniteField F>
  Status evaluate(Context& context, const F& field, const Symbols& symbols, const Operands& operands,
                  ConstResidues point, std::span<const Exponent> bounds) {
    MODLIFT_TRY(lay_out(context, operands, bounds));
    const std::size_t parts = part_count(context, operands);
    MODLIFT_TRY(cells_.reset(saturating_product(stride_, parts * symbols.dimension())));
    const std::size_t slice = cells_.size() / parts;
    MODLIFT_TRY(distribute(
        context, parts, 32 * total_terms(operands), cells_.span(),
        [&](Context& local, std::size_t k) -> Status {
          for (std::size_t i = 0; i < 2; ++i) {
            const OperandView terms = operands[i].part(k, parts);
            MODLIFT_TRY(for_term_values(
                local, field, terms, TermPart::whole, point, [&](std::size_t first, ConstResidues values) {
                  add_terms(field, symbols, axes(i),
                            {terms.monomials.layout, terms.monomials[first], values.size()}, values,
                            &cells_[k * slice]);
                }));
          }
          return {};
        }));
    for (std::size_t k = 1; k < parts; ++k)
      add_pointwise(field, cells_.span(), cells_.span(k * slice, slice));
    return {};
  }

  Image image(std::size_t operand, std::size_t axis) noexcept {
    return {&cells_[axes(operand)[axis].offset], axes(operand)[axis].size, stride_};
  }

 private:
  struct Axis {
    Layout::Field exponent;
    std::size_t offset;
    std::size_t size;
  };

  [[nodiscard]] std::span<const Axis> axes(std::size_t operand) const noexcept {
    return axes_.span(operand * axes_.size() / 2, axes_.size() / 2);
  }

  Status lay_out(const Context& context, const Operands& operands, std::span<const Exponent> bounds) {
    MODLIFT_TRY(axes_.reserve(2 * std::uint64_t{bounds.size()}));
    for (const OperandView& operand : operands) {
      for (std::size_t v = 0; v < bounds.size(); ++v) {
        if (bounds[v] == 0) continue;
        if (operand.degrees[v] > context.limits.dense_degree || operand.degrees[v] >= SIZE_MAX - stride_)
          return degree_too_large;
        axes_.push_reserved({operand.monomials.layout.field(v), stride_, operand.degrees[v] + 1});
        stride_ += operand.degrees[v] + 1;
      }
    }
    return {};
  }

  /// The field is a copy, which cannot alias the cells.
  template <FiniteField F>
  void add_terms(const F field, const Symbols& symbols, std::span<const Axis> axes, const Monomials monomials,
                 ConstResidues values, Residue<>* all_cells) const noexcept {
    if (!small_code && symbols.generator_degrees.empty() && monomials.layout.words == 1) {
      return add_one_word_terms(field, axes, monomials.words, values, all_cells);
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
      Residue<>* cells = all_cells + symbols.coordinate(monomials, i) * stride_;
      const std::uint64_t* monomial = monomials[i];
      const Residue<> value = values[i];
      for (const Axis& axis : axes) {
        Residue<>& cell = cells[axis.offset + axis.exponent(monomial)];
        cell = field.add(cell, value);
      }
    }
  }

  /// The terms are sorted, so a block often has one exponent in each of the first axes. The others go three
  /// at a time, which keeps their fields in registers and overlaps the waits for a cell that was just
  /// written.
  template <FiniteField F>
  static void add_one_word_terms(const F& field, std::span<const Axis> axes, const std::uint64_t* words,
                                 ConstResidues values, Residue<>* cells) noexcept {
    const std::uint64_t differing = words[0] ^ words[values.size() - 1];
    std::optional<Residue<>> total;
    for (; !axes.empty() && differing >> axes[0].exponent.shift == 0; axes = axes.subspan(1)) {
      if (!total) total = sum_of(field, values);
      Residue<>& cell = cells[axes[0].offset + axes[0].exponent(words)];
      cell = field.add(cell, *total);
    }
    for (; axes.size() >= 3 && axes.size() != 4; axes = axes.subspan(3))
      add_to_axes<3>(field, axes, words, values, cells);
    for (; axes.size() >= 2; axes = axes.subspan(2)) add_to_axes<2>(field, axes, words, values, cells);
    if (!axes.empty()) add_to_axes<1>(field, axes, words, values, cells);
  }

  template <FiniteField F>
  static Residue<> sum_of(const F field, ConstResidues values) noexcept {
    Residue<> sum;
    for (std::size_t i = 1; i < values.size(); i += 2)
      sum = field.add(sum, field.add(values[i - 1], values[i]));
    return values.size() % 2 == 0 ? sum : field.add(sum, values.back());
  }

  template <std::size_t Count, FiniteField F>
  static void add_to_axes(const F field, std::span<const Axis> axes, const std::uint64_t* words,
                          ConstResidues values, Residue<>* cells) noexcept {
    const std::uint64_t mask = axes[0].exponent.mask;
    std::array<Residue<>*, Count> rows;
    std::array<std::uint32_t, Count> shifts;
    for (std::size_t k = 0; k < Count; ++k) {
      rows[k] = cells + axes[k].offset;
      shifts[k] = axes[k].exponent.shift;
    }
    for (std::size_t i = 0; i < values.size(); ++i) {
      const std::uint64_t word = words[i];
      const Residue<> value = values[i];
#pragma GCC unroll 3
      for (std::size_t k = 0; k < Count; ++k) {
        Residue<>& cell = rows[k][(word >> shifts[k]) & mask];
        cell = field.add(cell, value);
      }
    }
  }

  Buffer<Axis> axes_;
  Buffer<Residue<>> cells_;  // By part, coordinate, operand, axis and power.
  std::size_t stride_ = 0;
};

enum class BoundsOutcome : std::uint8_t { found, bad_point, zero_divisor };

/// A gcd that lacks a variable divides every coefficient in it, and the operands have no monomial content. So
/// if such a coefficient is one term, this sets all the bounds to 0 and returns true. For long operands the
/// pass costs more than it is likely to save.
inline Result<bool> settle_by_lone_term(Context& context, const Operands& operands,
                                        std::span<Exponent> bounds) {
  constexpr std::uint64_t most_terms = 512;
  const auto is_spare = [&](std::size_t v) { return bounds[v] == 0 && higher_degree(operands, v) != 0; };
  std::size_t v = 0;
  while (v < bounds.size() && !is_spare(v)) ++v;
  if (small_code || v == bounds.size() || total_terms(operands) > most_terms || largest(bounds) == 0)
    return false;
  const auto lone = MODLIFT_TRY(LoneEnds::of(context, operands, bounds.size()));
  while (v < bounds.size() && !(is_spare(v) && lone.in(v))) ++v;
  if (v < bounds.size()) std::fill(bounds.begin(), bounds.end(), 0);
  return v < bounds.size();
}

/// Lowers the bound of a variable in which one operand is lacunary.
template <FiniteField F>
Result<BoundsOutcome> lower_lacunary_bound(Context& context, ImageSolver<F>& solver, const Symbols& symbols,
                                           const Operands& operands, ConstResidues point, std::size_t v,
                                           Exponent& bound) {
  const F& field = solver.ring().field();
  const std::size_t huge = operands[0].degrees[v] > operands[1].degrees[v] ? 0 : 1;
  auto weights = MODLIFT_TRY(Weights::create(context, symbols.variables));
  weights.of_variable[v] = 1;
  weights.lacunary = huge;
  weights.extremes[1 - huge].high.weight = operands[1 - huge].degrees[v];
  MODLIFT_TRY(weights.list_powers(context, operands[huge].monomials));
  std::array<Buffer<Residue<>>, 2> sums;
  std::array<Image, 2> images;
  Buffer<std::uint32_t> cells{context};
  for (std::size_t i = 0; i < 2; ++i) {
    MODLIFT_TRY(find_cells(context, symbols, operands[i].monomials, weights, i, cells));
    sums[i] = MODLIFT_TRY(allocate<Residue<>>(context, std::uint64_t{weights.rows(i)} * symbols.dimension()));
    images[i] = {sums[i].data(), weights.rows(i), weights.rows(i)};
    MODLIFT_TRY(for_term_values(context, field, operands[i], TermPart::whole, point,
                                [&](std::size_t first, ConstResidues values) {
                                  for (const Residue<> value : values) {
                                    Residue<>& sum = sums[i][cells[first++]];
                                    sum = field.add(sum, value);
                                  }
                                }));
  }
  const Image low = images[1 - huge];
  if (solver.without_leading_zeros(low).size != low.size) return BoundsOutcome::bad_point;
  const auto gcd =
      MODLIFT_TRY(ImageRemainders<F>::gcd(context, solver, images[huge], weights.powers.span(), low));
  if (!gcd) return BoundsOutcome::zero_divisor;
  bound = std::min(bound, static_cast<Exponent>(gcd->size - 1));
  return BoundsOutcome::found;
}

/// Lowers the `bounds` that are not 0 in `wanted`.
template <FiniteField F>
Result<BoundsOutcome> lower_dense_bounds(Context& context, ImageSolver<F>& solver, const Symbols& symbols,
                                         const Operands& operands, ConstResidues point,
                                         std::span<const Exponent> wanted, std::span<Exponent> bounds) {
  AxisImages images{context};
  MODLIFT_TRY(images.evaluate(context, solver.ring().field(), symbols, operands, point, wanted));
  BoundsOutcome outcome = BoundsOutcome::found;
  constexpr std::size_t most_tries = 2;
  for (std::size_t v = 0, axis = 0, zeros = 0; v < bounds.size(); ++v) {
    if (wanted[v] == 0) continue;
    const Image a = images.image(0, axis);
    const Image b = images.image(1, axis++);
    if (solver.without_leading_zeros(a).size != a.size && solver.without_leading_zeros(b).size != b.size) {
      outcome = BoundsOutcome::bad_point;
      continue;
    }
    const auto size = MODLIFT_TRY(solver.gcd_size(a, b));
    if (!size) return BoundsOutcome::zero_divisor;
    bounds[v] = std::min(bounds[v], static_cast<Exponent>(*size - 1));
    if (!small_code && bounds[v] == 0 && ++zeros <= most_tries &&
        MODLIFT_TRY(settle_by_lone_term(context, operands, bounds)))
      return BoundsOutcome::found;
  }
  return outcome;
}

/// Lowers `bounds`, which are valid before and after, by the images at one random point.
template <FiniteField F>
Result<BoundsOutcome> lower_bounds(Context& context, QuotientRing<F>& ring, const Symbols& symbols,
                                   const Operands& operands, std::span<Exponent> bounds) {
  if (!small_code && MODLIFT_TRY(settle_by_lone_term(context, operands, bounds))) return BoundsOutcome::found;
  auto point = MODLIFT_TRY(allocate<Residue<>>(context, symbols.variables));
  for (Residue<>& value : point) value = draw_point(context, ring.field());
  ImageSolver<F> solver{context, ring};
  if constexpr (!small_code) {
    if (lacunary_operand(context, operands, bounds.size())) {
      auto dense = MODLIFT_TRY(copy_of(context, bounds));
      BoundsOutcome worst = BoundsOutcome::found;
      for (std::size_t v = 0; v < bounds.size(); ++v) {
        if (bounds[v] == 0 || !(is_lacunary(context, operands, 0, v) || is_lacunary(context, operands, 1, v)))
          continue;
        dense[v] = 0;
        worst = std::max(worst, MODLIFT_TRY(lower_lacunary_bound(context, solver, symbols, operands,
                                                                 point.span(), v, bounds[v])));
      }
      if (largest(dense.span()) == 0) return worst;
      return std::max(worst, MODLIFT_TRY(lower_dense_bounds(context, solver, symbols, operands, point.span(),
                                                            dense.span(), bounds)));
    }
  }
  return lower_dense_bounds(context, solver, symbols, operands, point.span(), bounds, bounds);
}

}  // namespace modlift::detail
