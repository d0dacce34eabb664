// Brown's method modulo one prime: images at every point of a grid, and dense interpolation.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/prime_choice.hpp>
#include <modlift/gcd/images/records.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/poly/interpolation/grid.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// The grid has an axis for each variable but the pivot. Its arrays hold one input or one record of an
/// ImageShape for each point or monomial, with the last axis innermost.
class ImageGrid {
 public:
  ImageGrid(Context& context, const Symbols& symbols, const Operands& operands,
            const Weights& weights) noexcept
      : symbols_(symbols), operands_(operands), weights_(weights), axes_(context) {}

  /// The points that one variable needs: enough for the gcd or, with the cofactors, for their products.
  static std::size_t points_for(const Operands& operands, const Weights& weights,
                                std::span<const Exponent> bounds, std::size_t v,
                                bool with_cofactors) noexcept {
    if (v == weights.pivot) return 1;
    const Exponent degree = higher_degree(operands, v);
    return std::size_t{with_cofactors ? degree + weights.offset[v]
                                      : std::min(degree, bounds[v] + weights.offset[v])} +
           1;
  }

  Status prepare(Context& context, const ImageShape& shape, std::span<const Exponent> bounds) {
    constexpr std::uint64_t most_words = 1U << 28;
    std::uint64_t words = shape.input_size();
    for (std::size_t v = 0; v < symbols_.variables; ++v) {
      if (v == weights_.pivot || higher_degree(operands_, v) == 0) continue;
      const Axis axis{v, higher_degree(operands_, v) + std::size_t{1},
                      points_for(operands_, weights_, bounds, v, !shape.only)};
      const std::size_t longer = std::max(axis.coefficients, axis.points);
      words = saturating_product(words, longer);
      if (std::max(words, saturating_product(longer, axis.points)) > most_words) {
        return Error{Errc::limit, "the degrees are too large: past the size limit of the dense method"};
      }
      MODLIFT_TRY(axes_.push_back(axis));
      points_ *= axis.points;
      monomials_ *= axis.coefficients;
    }
    for (std::size_t i = 0; i < 2; ++i) MODLIFT_TRY(place_terms(context, shape, i));
    return {};
  }

  [[nodiscard]] std::size_t points() const noexcept { return points_; }

  /// The words that `interpolate` needs: the records, and room to round the first axis up to whole blocks.
  [[nodiscard]] std::size_t room(const ImageShape& shape) const noexcept {
    if (axes_.empty()) return shape.record_size();
    const std::size_t length = axes_[0].points;
    return ((length - 1) / block(shape) + 1) * block(shape) * (points_ / length) * shape.record_size();
  }

  /// Fills `records` with the coefficients of the wanted polynomials, or puts a report in its first word.
  /// `inputs` is working space. Needs: `shape` has a degree, and `records` are `room` zeros.
  template <FiniteField F>
  Status interpolate(Context& context, Reduced<F>& reduced, const ImageShape& shape, Random random,
                     Buffer<Residue<>>& inputs, Residues records) const {
    return Pass<F>{context, *this, reduced.ring, shape, inputs}.run(reduced, random, records);
  }

  /// One polynomial from the records of `interpolate`, times `factor`. If it has no value, the images were
  /// unlucky.
  template <FiniteField F>
  Result<std::optional<Terms<PrimeField>>> read(Context& context, const F& field, const ImageShape& shape,
                                                ConstResidues records, Role role, Residue<> factor) const {
    Terms<PrimeField> terms{context, MODLIFT_TRY(factor_layout(symbols_, operands_))};
    auto exponents = MODLIFT_TRY(allocate<Exponent>(context, symbols_.count()));
    const std::size_t rows = shape.rows(role);
    const std::size_t record_size = shape.record_size();
    const Exponent most = higher_degree(operands_, weights_.pivot);
    for (std::size_t step = 0; step < rows; ++step) {
      // This order is often lexicographic already.
      const std::size_t row = weights_.of_variable[weights_.pivot] > 0 ? rows - 1 - step : step;
      const Residue<>* first = &records[shape.first_column(role) + row];
      const std::int64_t weight = shape.weight(role, row);
      for (std::size_t monomial = points_; monomial-- > 0;) {
        for (std::size_t j = shape.dimension; j-- > 0;) {
          const Residue<> value = first[monomial * record_size + j * rows];
          if (is_zero(value)) continue;
          const auto coefficient = project(field, field.mul(value, factor));
          symbols_.set_coordinate(j, exponents.span());
          if (!coefficient || !set_exponents(monomial, exponents.span()) ||
              !weights_.complete(weight, most, exponents.span()))
            return std::nullopt;
          MODLIFT_TRY(terms.push_exponents(exponents.data()));
          MODLIFT_TRY(terms.coefficients.push_back(*coefficient));
        }
      }
      MODLIFT_TRY(context.spend(8 * std::uint64_t{points_} * shape.dimension));
    }
    return MODLIFT_TRY(collect(context, prime_field_of(field), terms));
  }

  /// Whether the product of two polynomials has lower degrees than the grid has points. The product of a gcd
  /// and a cofactor then equals the operand times the offset, since the two agree at every point.
  [[nodiscard]] bool determines_product(std::span<const Exponent> first,
                                        std::span<const Exponent> second) const noexcept {
    return std::all_of(axes_.begin(), axes_.end(), [&](const Axis& axis) {
      return first[axis.variable] + second[axis.variable] < axis.points;
    });
  }

 private:
  struct Axis {
    std::size_t variable;
    std::size_t coefficients;
    std::size_t points;
  };
  template <FiniteField F>
  class Pass;

  /// How many points of the first axis are solved together.
  [[nodiscard]] std::size_t block(const ImageShape& shape) const noexcept {
    constexpr std::size_t words_in_cache = 1U << 15;
    const std::size_t slab = points_ / axes_[0].points * shape.input_size();
    return std::clamp<std::size_t>(words_in_cache / slab, 1, std::min<std::size_t>(32, axes_[0].points));
  }

  Status place_terms(Context& context, const ImageShape& shape, std::size_t operand) {
    const Monomials& monomials = operands_[operand].monomials;
    auto& places = places_[operand] = Buffer<std::uint32_t>{context};
    MODLIFT_TRY(find_cells(context, symbols_, monomials, weights_, operand, places));
    for (std::uint32_t& place : places) place += static_cast<std::uint32_t>(operand * shape.cells(0));
    auto stride = static_cast<std::uint32_t>(shape.input_size());
    for (std::size_t k = axes_.size(); k-- > 0; stride *= static_cast<std::uint32_t>(axes_[k].coefficients)) {
      const auto exponent = monomials.layout.field(axes_[k].variable);
      for (std::size_t i = 0; i < places.size(); ++i) places[i] += stride * exponent(monomials[i]);
    }
    return {};
  }

  /// Returns false if one is too high for a factor of the operands.
  [[nodiscard]] bool set_exponents(std::size_t monomial, std::span<Exponent> exponents) const noexcept {
    for (std::size_t k = axes_.size(); k-- > 0; monomial /= axes_[k].points) {
      if (monomial % axes_[k].points >= axes_[k].coefficients) return false;
      exponents[axes_[k].variable] = static_cast<Exponent>(monomial % axes_[k].points);
    }
    return true;
  }

  Symbols symbols_;
  const Operands& operands_;
  const Weights& weights_;
  Buffer<Axis> axes_;
  std::array<Buffer<std::uint32_t>, 2> places_;  // Of each term, in the array of inputs.
  std::size_t points_ = 1;
  std::size_t monomials_ = 1;
};

/// The work at one prime. The first axis is cut into blocks of points, each of which is evaluated along all
/// axes and interpolated along the later ones while it is in the cache.
template <FiniteField F>
class ImageGrid::Pass {
 public:
  Pass(Context& context, const ImageGrid& grid, QuotientRing<F>& ring, const ImageShape& shape,
       Buffer<Residue<>>& inputs) noexcept
      : context_(context),
        grid_(grid),
        ring_(ring),
        field_(ring.field()),
        shape_(shape),
        inputs_(inputs),
        lines_(context) {}

  Status run(Reduced<F>& reduced, Random& random, Residues records) {
    MODLIFT_TRY(load_operands());
    if (grid_.axes_.empty()) return take_images(context_, 0, inputs_.span(), records);
    const Residue<> generator = reduced.generator();
    for (const Axis& axis : grid_.axes_) {
      if (axis.points >= field_.order()) {
        records[0] = ImageShape::report(ImageOutcome::bad_prime);
        return {};
      }
      MODLIFT_TRY(add_line(axis, field_.element(1 + random.below(field_.order() - 1)), generator));
    }

    const std::size_t length = grid_.axes_[0].points;
    const std::size_t slab = grid_.points_ / length * shape_.record_size();
    const std::size_t block = grid_.block(shape_);
    const std::size_t blocks = records.size() / slab / block;
    const std::uint64_t work = std::uint64_t{records.size()} * shape_.input_size();
    MODLIFT_TRY(distribute(context_, blocks, work, records, [&](Context& local, std::size_t k) {
      return solve_block(local, k * block,
                         records.subspan(k * block * slab, std::min(block, length - k * block) * slab));
    }));
    for (std::size_t k = 0; k < blocks && is_zero(records[0]); ++k) records[0] = records[k * block * slab];
    if (!is_zero(records[0])) return {};

    const PhaseScope phase{context_, Phase::interpolation};
    const MatrixView<Residue<>> slabs{records.data(), length, slab};
    const std::size_t share = (slab - 1) / context_.workers() + 1;
    return parallel(context_, (slab - 1) / share + 1, work, [&](Context& local, std::size_t k) {
      return transform_in_place(local, field_, lines_[0].interpolation.span(),
                                slabs.slice(k * share, std::min(share, slab - k * share)));
    });
  }

 private:
  /// The points along one axis.
  struct Line {
    Buffer<Residue<>> evaluation;
    Buffer<Residue<>> interpolation;
    Buffer<Residue<>> offsets;  // Each point to the offset's exponent.
  };

  Status load_operands() {
    const PhaseScope phase{context_, Phase::evaluation};
    constexpr std::size_t block = 256;
    MODLIFT_TRY(inputs_.reset(grid_.monomials_ * shape_.input_size()));
    auto values = MODLIFT_TRY(allocate<Residue<>>(context_, block));
    for (std::size_t i = 0; i < 2; ++i) {
      const auto& places = grid_.places_[i];
      for (std::size_t first = 0; first < places.size(); first += block) {
        const std::size_t count = std::min(block, places.size() - first);
        MODLIFT_TRY(grid_.operands_[i].reduce(context_, field_, first, values.span(0, count)));
        for (std::size_t k = 0; k < count; ++k) inputs_[places[first + k]] = values[k];
      }
    }
    return {};
  }

  Status add_line(const Axis& axis, Residue<> point, Residue<> generator) {
    auto points = MODLIFT_TRY(allocate<Residue<>>(context_, axis.points));
    for (Residue<>& each : points) each = point = field_.mul(point, generator);
    Line line;
    line.evaluation = MODLIFT_TRY(evaluation_matrix(context_, field_, points.span(), axis.coefficients));
    line.interpolation = MODLIFT_TRY(interpolation_matrix(context_, field_, points.span()));
    for (Residue<>& each : points) each = power(field_, each, grid_.weights_.offset[axis.variable]);
    line.offsets = std::move(points);
    return lines_.push_back(std::move(line));
  }

  /// Fills the slabs of consecutive points of the first axis, or puts a report in their first word.
  Status solve_block(Context& context, std::size_t first, Residues slabs) {
    const auto& axes = grid_.axes_;
    const std::size_t per_slab = grid_.points_ / axes[0].points;
    const std::size_t count = slabs.size() / shape_.record_size() / per_slab;
    Buffer<Residue<>> values{context};
    Buffer<Residue<>> spare{context};
    std::size_t stride = inputs_.size();
    for (std::size_t k = 0; k < axes.size(); ++k) {
      const PhaseScope phase{context, Phase::evaluation};
      const std::size_t width = axes[k].coefficients;
      const ConstResidues in = k == 0 ? inputs_.span() : values.span();
      const ConstResidues matrix =
          k == 0 ? lines_[0].evaluation.span(first * width, count * width) : lines_[k].evaluation.span();
      MODLIFT_TRY(spare.reset(in.size() / width * (matrix.size() / width)));
      MODLIFT_TRY(transform_axis(context, field_, spare.span(), matrix, width, in, stride /= width));
      values.swap(spare);
    }
    MODLIFT_TRY(take_images(context, first * per_slab, values.span(), slabs));
    stride = shape_.record_size();
    for (std::size_t k = axes.size(); is_zero(slabs[0]) && --k > 0; stride *= axes[k].points) {
      const PhaseScope phase{context, Phase::interpolation};
      for (std::size_t at = 0; at < slabs.size(); at += axes[k].points * stride) {
        MODLIFT_TRY(transform_in_place(context, field_, lines_[k].interpolation.span(),
                                       {&slabs[at], axes[k].points, stride}));
      }
    }
    return {};
  }

  /// Fills the records of consecutive points, or puts a report in their first word.
  Status take_images(Context& context, std::size_t point, Residues inputs, Residues records) {
    const PhaseScope phase{context, Phase::images};
    auto ring = MODLIFT_TRY(ring_.clone(context));
    ImageShape shape = shape_;
    ImageTaker<F> taker{context, ring, shape};
    records[0] = MODLIFT_TRY(taker.take_all(inputs, records));
    for (std::size_t at = 0; at < records.size(); at += shape.record_size(), ++point) {
      const Residues gcd = shape.part(records.subspan(at), Role::gcd);
      if (const Residue<> offset = offset_at(point); offset != field_.one()) scale(field_, gcd, offset, gcd);
    }
    return {};
  }

  [[nodiscard]] Residue<> offset_at(std::size_t point) const noexcept {
    Residue<> value = field_.one();
    for (std::size_t k = lines_.size(); k-- > 0; point /= lines_[k].offsets.size()) {
      value = field_.mul(value, lines_[k].offsets[point % lines_[k].offsets.size()]);
    }
    return value;
  }

  Context& context_;
  const ImageGrid& grid_;
  const QuotientRing<F>& ring_;
  F field_;
  const ImageShape& shape_;
  Buffer<Residue<>>& inputs_;
  Buffer<Line> lines_;
};

}  // namespace modlift::detail
