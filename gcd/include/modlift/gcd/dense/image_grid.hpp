// Brown's method modulo one prime: images at every point of a grid, and dense interpolation.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/dense/grid_plan.hpp>
#include <modlift/gcd/images/prime_choice.hpp>
#include <modlift/gcd/images/records.hpp>
#include <modlift/modarith/runtime/distribute.hpp>
#include <modlift/modarith/runtime/small_buffer.hpp>
#include <modlift/poly/interpolation/newton_grid.hpp>
#include <modlift/poly/interpolation/vandermonde.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// All the work at a prime is done in one array, with a row for each point or monomial of the plan. A row is
/// first an input of the ImageShape, and then a record.
class ImageGrid {
 public:
  ImageGrid(const Symbols& symbols, const Operands& operands, const Weights& weights,
            const GridPlan& plan) noexcept
      : symbols_(symbols), operands_(operands), weights_(weights), plan_(plan) {}

  Status prepare(Context& context, const ImageShape& shape) {
    constexpr std::uint64_t most_words = 1U << 28;
    stairs_ = shape.only ? &plan_.for_gcd : &plan_.for_products;
    stride_ = whole_vectors(shape.input_size() + 1);
    if (saturating_product(plan_.for_products.size(), stride_) > most_words) return grid_too_large;
    constexpr std::size_t fewest_points = 32;
    tasks_ = std::min(concurrent_tasks(context), (points() - 1) / fewest_points + 1);
    for (std::size_t i = 0; i < 2; ++i) MODLIFT_TRY(place_terms(context, shape, i));
    return {};
  }

  [[nodiscard]] bool has_axes() const noexcept { return stairs_->axes() != 0; }
  [[nodiscard]] std::size_t points() const noexcept { return static_cast<std::size_t>(stairs_->size()); }

  /// The words that `interpolate` needs.
  [[nodiscard]] std::size_t room() const noexcept {
    return std::max(static_cast<std::size_t>(plan_.for_products.size()), tasks_ * share()) * stride_;
  }

  /// Fills `array` with the coefficients of the wanted polynomials, or puts a report in its first word. A
  /// grid with axes may lower the shape's degree. Needs: `shape` has a degree, and `array` is `room` zeros.
  template <FiniteField F>
  Status interpolate(Context& context, Reduced<F>& reduced, ImageShape& shape, Random random,
                     Residues array) const {
    return Pass<F>{context, *this, reduced.ring, shape, array}.run(reduced, random);
  }

  /// One polynomial from the array of `interpolate`, times `factor`. If it has no value, the images were
  /// unlucky. `degrees` becomes its degree on each axis, and then its total degree in them.
  template <FiniteField F>
  Result<std::optional<Terms<PrimeField>>> read(Context& context, const F& field, const ImageShape& shape,
                                                ConstResidues array, Role role, Residue<> factor,
                                                Buffer<Exponent>& degrees) const {
    Terms<PrimeField> terms{context, MODLIFT_TRY(factor_layout(symbols_, operands_))};
    Support support{Buffer<Occupied>{context}, Buffer<std::uint64_t>{context}};
    if (!MODLIFT_TRY(find_support(context, shape, array, role, terms.layout, support, degrees)))
      return std::nullopt;
    MODLIFT_TRY(terms.reserve(support.terms));
    const auto tails = MODLIFT_TRY(generator_monomials(context, terms.layout));
    const std::size_t words = terms.layout.words;
    const Layout::Field pivot = terms.layout.field(weights_.pivot);
    const std::size_t rows = shape.rows(role);
    const Residue<>* const columns = &array[shape.first_column(role)];
    // Lexicographic order: the axes before the pivot, its exponent, the other axes, and the generators.
    for (std::size_t end = support.points.size(), begin = end; end > 0; end = begin) {
      while (!support.points[--begin].starts_group) continue;
      for (std::uint64_t exponent = higher_degree(operands_, weights_.pivot) + 1; exponent-- > 0;) {
        const std::int64_t first_row =
            static_cast<std::int64_t>(exponent) * weights_.of_variable[weights_.pivot] -
            shape.weight(role, 0);
        for (std::size_t i = end; i-- > begin;) {
          const auto row = static_cast<std::uint64_t>(first_row + support.points[i].weight);
          for (std::size_t j = row < rows ? shape.dimension : 0; j-- > 0;) {
            const Residue<> value =
                columns[support.points[i].rank * stride_ + j * rows + static_cast<std::size_t>(row)];
            if (is_zero(value)) continue;
            const auto coefficient =
                operands_[0].coefficient_of(field, factor == field.one() ? value : field.mul(value, factor));
            if (!coefficient) return std::nullopt;
            for (std::size_t k = 0; k < words; ++k) {
              terms.words.push_reserved(support.monomials[i * words + k] + tails[j * words + k] +
                                        (k == pivot.word ? exponent << pivot.shift : 0));
            }
            MODLIFT_TRY(terms.coefficients.push_back(*coefficient));
          }
        }
        MODLIFT_TRY(context.spend(8 * std::uint64_t{end - begin} * shape.dimension));
      }
    }
    if (terms.size() != support.terms) return std::nullopt;  // Some weighted degree fits no exponent.
    return terms;
  }

  /// Whether the grid holds the product of two polynomials, given their degrees from `read`. The product of a
  /// gcd and a cofactor then equals the operand times the offset, since the two agree at every point.
  [[nodiscard]] bool determines_product(std::span<const Exponent> first,
                                        std::span<const Exponent> second) const noexcept {
    for (std::size_t k = 0; k < stairs_->axes(); ++k) {
      if (first[k] + second[k] >= stairs_->length(k)) return false;
    }
    return first.back() + second.back() <= stairs_->total();
  }

 private:
  /// A monomial of the axes that some term has.
  struct Occupied {
    std::size_t rank;
    std::int64_t weight;
    bool starts_group;  ///< Whether it differs from the last one on an axis before the pivot.
  };

  struct Support {
    Buffer<Occupied> points;
    Buffer<std::uint64_t> monomials;
    std::size_t terms = 0;
  };

  template <FiniteField F>
  class Pass;

  [[nodiscard]] std::size_t share() const noexcept { return (points() - 1) / tasks_ + 1; }

  Status place_terms(Context& context, const ImageShape& shape, std::size_t operand) {
    const Monomials monomials = operands_[operand].monomials;
    auto& places = places_[operand] = Buffer<std::uint32_t>{context};
    MODLIFT_TRY(find_cells(context, symbols_, monomials, weights_, operand, places));
    SmallBuffer<Layout::Field, 16> fields{context};
    for (const std::size_t v : plan_.variables) MODLIFT_TRY(fields.push_back(monomials.layout.field(v)));
    const std::size_t first_cell = operand * shape.cells(0);
    for (std::size_t i = 0; i < places.size(); ++i) {
      const std::size_t rank =
          plan_.for_products.rank([&](std::size_t k) { return fields[k](monomials[i]); });
      places[i] += static_cast<std::uint32_t>(rank * stride_ + first_cell);
    }
    return context.spend(std::uint64_t{places.size()} * (1 + fields.size()));
  }

  /// Returns false if an exponent is too high for a factor of the operands.
  Result<bool> find_support(Context& context, const ImageShape& shape, ConstResidues array, Role role,
                            const Layout& layout, Support& support, Buffer<Exponent>& degrees) const {
    const std::size_t axes = stairs_->axes();
    degrees = MODLIFT_TRY(allocate<Exponent>(context, axes + 1));
    SmallBuffer<Exponent, 16> point{context};
    MODLIFT_TRY(point.resize(axes));
    SmallBuffer<Exponent, 16> exponents{context};
    MODLIFT_TRY(exponents.resize(symbols_.count()));
    bool starts_group = true;
    for (std::size_t rank = 0, sum = 0; rank < points(); ++rank) {
      const ConstResidues cells =
          array.subspan(rank * stride_ + shape.first_column(role), shape.columns(role));
      const auto terms =
          cells.size() - static_cast<std::size_t>(std::count(cells.begin(), cells.end(), Residue<>{}));
      if (terms != 0) {
        for (std::size_t k = 0; k < axes; ++k) {
          if (point[k] > higher_degree(operands_, plan_.variables[k])) return false;
          exponents[plan_.variables[k]] = point[k];
          degrees[k] = std::max(degrees[k], point[k]);
        }
        degrees[axes] = std::max(degrees[axes], static_cast<Exponent>(sum));
        support.terms += terms;
        MODLIFT_TRY(support.points.push_back(
            {rank, weights_.weigh(exponents.span()), std::exchange(starts_group, false)}));
        MODLIFT_TRY(append_monomial(support.monomials, layout, exponents.span()));
      }
      const std::size_t risen = stairs_->advance(point.span(), sum);
      starts_group = starts_group || (risen < axes && plan_.variables[risen] < weights_.pivot);
      MODLIFT_TRY(context.spend(cells.size()));
    }
    return true;
  }

  /// The packed monomial of each coordinate.
  Result<Buffer<std::uint64_t>> generator_monomials(Context& context, const Layout& layout) const {
    Buffer<std::uint64_t> monomials{context};
    SmallBuffer<Exponent, 16> exponents{context};
    MODLIFT_TRY(exponents.resize(symbols_.count()));
    for (std::size_t j = 0; j < symbols_.dimension(); ++j) {
      symbols_.set_coordinate(j, exponents.span());
      MODLIFT_TRY(append_monomial(monomials, layout, exponents.span()));
    }
    return monomials;
  }

  static Status append_monomial(Buffer<std::uint64_t>& words, const Layout& layout,
                                std::span<const Exponent> exponents) {
    MODLIFT_TRY(words.reserve_more(layout.words));
    MODLIFT_TRY(words.resize(words.size() + layout.words));
    layout.pack(exponents.data(), words.end() - layout.words);
    return {};
  }

  Symbols symbols_;
  const Operands& operands_;
  const Weights& weights_;
  const GridPlan& plan_;
  const Staircase* stairs_ = nullptr;            // The points.
  std::array<Buffer<std::uint32_t>, 2> places_;  // Of each term, in the array.
  std::size_t stride_ = 0;
  std::size_t tasks_ = 1;
};

/// The work at one prime.
template <FiniteField F>
class ImageGrid::Pass {
 public:
  Pass(Context& context, const ImageGrid& grid, QuotientRing<F>& ring, ImageShape& shape,
       Residues array) noexcept
      : context_(context),
        grid_(grid),
        stairs_(*grid.stairs_),
        ring_(ring),
        field_(ring.field()),
        shape_(shape),
        array_(array),
        space_(context) {}

  Status run(Reduced<F>& reduced, Random& random) {
    MODLIFT_TRY(load_operands());
    if (stairs_.axes() == 0) return take_images(context_, 0, 1);
    generator_ = reduced.generator();
    if (!MODLIFT_TRY(draw_nodes(random))) {
      array_[0] = ImageShape::report(ImageOutcome::bad_prime);
      return {};
    }
    MODLIFT_TRY(evaluate());
    MODLIFT_TRY(take_all_images());
    return is_zero(array_[0]) ? interpolate() : Status{};
  }

 private:
  [[nodiscard]] MatrixView<Residue<>> rows(std::size_t first, std::size_t count) const noexcept {
    return {&array_[first * grid_.stride_], count, grid_.stride_};
  }

  Status load_operands() {
    const PhaseScope phase{context_, Phase::evaluation};
    const auto block = static_cast<std::size_t>(std::min<std::uint64_t>(256, total_terms(grid_.operands_)));
    const Workspace::Frame frame{space_};
    const Residues values = MODLIFT_TRY(space_.take(block));
    for (std::size_t i = 0; i < 2; ++i) {
      const auto& places = grid_.places_[i];
      for (std::size_t first = 0; first < places.size(); first += block) {
        const std::size_t count = std::min(block, places.size() - first);
        MODLIFT_TRY(grid_.operands_[i].reduce(context_, field_, first, values.first(count)));
        for (std::size_t k = 0; k < count; ++k) array_[places[first + k]] = values[k];
      }
    }
    return {};
  }

  /// Each axis takes a run of powers of the generator, from a random start. Returns false if they repeat.
  Result<bool> draw_nodes(Random& random) {
    const std::size_t length = grid_.plan_.longest();
    nodes_ = {MODLIFT_TRY(space_.take(stairs_.axes() * length)).data(), stairs_.axes(), length};
    for (std::size_t k = 0; k < stairs_.axes(); ++k)
      fill_powers(field_, nodes_.row(k), field_.element(1 + random.below(field_.order() - 1)), generator_);
    return std::count(nodes_.data, nodes_.data + length, nodes_.data[0]) == 1;
  }

  Status change(BasisChange how, const Staircase& stairs, std::size_t columns) {
    const auto all = rows(0, static_cast<std::size_t>(stairs.size())).slice(0, columns);
    return change_basis(context_, field_, how, stairs, nodes_, all, space_);
  }

  Status evaluate() {
    const PhaseScope phase{context_, Phase::evaluation};
    const Staircase& whole = grid_.plan_.for_products;
    MODLIFT_TRY(change(BasisChange::monomials_to_newton, whole, shape_.input_size()));
    if (stairs_.size() != whole.size()) {
      // The other elements of Newton's basis vanish at all the points.
      SmallBuffer<Exponent, 16> point{context_};
      MODLIFT_TRY(point.resize(stairs_.axes()));
      for (std::size_t to = 0, sum = 0; to < grid_.points(); ++to, stairs_.advance(point.span(), sum)) {
        const std::size_t from = whole.rank([&](std::size_t k) { return point[k]; });
        if (from != to) std::copy_n(rows(from, 1).data, grid_.stride_, rows(to, 1).data);
      }
    }
    return change(BasisChange::newton_to_values, stairs_, shape_.input_size());
  }

  Status interpolate() {
    const PhaseScope phase{context_, Phase::interpolation};
    MODLIFT_TRY(multiply_by_offset());
    MODLIFT_TRY(change(BasisChange::values_to_newton, stairs_, shape_.record_size()));
    return change(BasisChange::newton_to_monomials, stairs_, shape_.record_size());
  }

  [[nodiscard]] Exponent offset(std::size_t axis) const noexcept {
    return grid_.weights_.offset[grid_.plan_.variables[axis]];
  }

  Status multiply_by_offset() {
    bool has_offset = false;
    for (std::size_t k = 0; k < stairs_.axes(); ++k) has_offset = has_offset || offset(k) != 0;
    if (!has_offset) return {};
    SmallBuffer<Exponent, 16> point{context_};
    MODLIFT_TRY(point.resize(stairs_.axes()));
    auto powers = MODLIFT_TRY(allocate<Residue<>>(context_, nodes_.rows * nodes_.columns));
    for (std::size_t k = 0; k < stairs_.axes(); ++k) {
      fill_powers(field_, powers.span(k * nodes_.columns, nodes_.columns),
                  power(field_, nodes_.row(k)[0], offset(k)), power(field_, generator_, offset(k)));
    }
    for (std::size_t rank = 0, sum = 0; rank < grid_.points(); ++rank) {
      Residue<> value = powers[point[0]];
      for (std::size_t k = 1; k < stairs_.axes(); ++k)
        value = field_.mul(value, powers[k * nodes_.columns + point[k]]);
      const Residues gcd = shape_.part(rows(rank, 1).row(0), Role::gcd);
      scale(field_, gcd, value, gcd);
      stairs_.advance(point.span(), sum);
      MODLIFT_TRY(context_.spend(gcd.size()));
    }
    return {};
  }

  /// Leaves a report in the first word if any task does.
  Status take_all_images() {
    const PhaseScope phase{context_, Phase::images};
    if (shape_.weights->has_several()) {
      // The bounds then say little of the degree, so one image sets it first.
      const Residues record = MODLIFT_TRY(space_.take(grid_.stride_));
      shape_.accept(MODLIFT_TRY(ImageTaker<F>{context_, ring_, shape_}.take(rows(0, 1).row(0), record)));
    }
    const std::size_t share = grid_.share();
    const Residues all = array_.first(grid_.tasks_ * share * grid_.stride_);
    const std::uint64_t work = std::uint64_t{all.size()} * shape_.input_size();
    MODLIFT_TRY(distribute(context_, grid_.tasks_, work, all, [&](Context& local, std::size_t k) {
      return k * share < grid_.points()
                 ? take_images(local, k * share, std::min(share, grid_.points() - k * share))
                 : Status{};
    }));
    for (std::size_t first = 0; first < grid_.points() && is_zero(array_[0]); first += share)
      array_[0] = rows(first, 1).data[0];
    return {};
  }

  /// Turns rows into records, or puts a report in their first word. In a small field some points are bound to
  /// be unlucky. Those are mended, unless there are more than chance explains.
  Status take_images(Context& context, std::size_t first, std::size_t count) {
    const PhaseScope phase{context, Phase::images};
    auto ring = MODLIFT_TRY(ring_.clone(context));
    ImageShape shape = shape_;
    ImageTaker<F> taker{context, ring, shape};
    std::uint64_t spare = stairs_.axes() == 0 ? 0 : 8 + 8 * std::uint64_t{count} / field_.order();
    const auto mine = rows(first, count);
    mine.data[0] = MODLIFT_TRY(taker.take_all(mine, mine, [&](std::size_t k) -> Result<bool> {
      ++context.counters.unlucky_points;
      for (std::size_t axis = 0; axis < stairs_.axes() && spare > 0; ++axis) {
        --spare;
        if (MODLIFT_TRY(mend(context, ring, taker, first + k, axis))) return true;
      }
      --context.counters.unlucky_points;  // The report counts it.
      return false;
    }));
    return {};
  }

  /// Finds the gcd's image at an unlucky point from other points of a line through it. The divisions by it
  /// are checked, so its record is as good as any.
  Result<bool> mend(Context& context, QuotientRing<F>& ring, ImageTaker<F>& taker, std::size_t rank,
                    std::size_t axis) const {
    SmallBuffer<Exponent, 16> point{context};
    MODLIFT_TRY(point.resize(stairs_.axes()));
    stairs_.find_point(rank, point.span());
    const auto line = MODLIFT_TRY(operands_on_line(context, point.span(), axis));
    const std::size_t needed = grid_.plan_.for_gcd.length(axis);
    const std::size_t cells = shape_.input_size();
    ImageShape shape = shape_;
    shape.only = Role::gcd;
    ImageTaker<F> gcds{context, ring, shape};
    Workspace space{context};
    const MatrixView<Residue<>> images{MODLIFT_TRY(space.take_zeros((needed + 1) * grid_.stride_)).data(),
                                       needed + 1, grid_.stride_};
    const Residues nodes = MODLIFT_TRY(space.take(needed));
    const Residues weights = MODLIFT_TRY(space.take(needed));
    const Residues powers = MODLIFT_TRY(space.take(std::max(needed, line.size() / cells)));
    const Residue<> own = nodes_.row(axis)[point[axis]];
    Residue<> node = own;
    for (std::size_t found = 0, failed = 0; found < needed;) {
      node = field_.mul(node, generator_);
      if (node == own || failed > 4 + needed / 4) return false;
      fill_powers(field_, powers, field_.one(), node);
      const Residues input = images.row(found).first(cells);
      std::fill(input.begin(), input.end(), Residue<>{});
      add_combination(field_, input, powers.first(line.size() / cells), line.data(),
                      static_cast<std::ptrdiff_t>(cells));
      nodes[found] = node;
      ++(is_zero(MODLIFT_TRY(gcds.take(input, images.row(found)))) ? found : failed);
    }
    // With the offset, the gcd's images on the line are those of a polynomial.
    Buffer<Residue<>> scratch{context};
    fill_powers(field_, powers, *field_.inverse(power(field_, own, offset(axis))), own);
    MODLIFT_TRY(solve_transposed<F>(context, field_, nodes, powers, weights, scratch));
    for (std::size_t i = 0; i < needed; ++i)
      weights[i] = field_.mul(weights[i], power(field_, nodes[i], offset(axis)));
    add_combination(field_, images.row(needed), weights, images.data,
                    static_cast<std::ptrdiff_t>(images.stride));
    return taker.take_known(rows(rank, 1).row(0), shape.part(images.row(needed), Role::gcd));
  }

  /// The operands with all axes but one at a point: an input for each power of that one.
  Result<Buffer<Residue<>>> operands_on_line(Context& context, std::span<const Exponent> point,
                                             std::size_t axis) const {
    const std::size_t variable = grid_.plan_.variables[axis];
    const std::size_t cells = shape_.input_size();
    auto values = MODLIFT_TRY(allocate<Residue<>>(context, grid_.symbols_.variables));
    std::fill(values.begin(), values.end(), field_.one());
    for (std::size_t k = 0; k < stairs_.axes(); ++k) {
      if (k != axis) values[grid_.plan_.variables[k]] = nodes_.row(k)[point[k]];
    }
    auto line = MODLIFT_TRY(
        allocate<Residue<>>(context, (std::uint64_t{higher_degree(grid_.operands_, variable)} + 1) * cells));
    const auto stride = static_cast<std::uint32_t>(grid_.stride_);
    for (std::size_t i = 0; i < 2; ++i) {
      const OperandView& operand = grid_.operands_[i];
      const auto exponent = operand.monomials.layout.field(variable);
      MODLIFT_TRY(for_term_values(
          context, field_, operand, TermPart::whole, values.span(),
          [&](std::size_t first, ConstResidues terms) {
            for (std::size_t k = 0; k < terms.size(); ++k) {
              Residue<>& cell =
                  line[exponent(operand.monomials[first + k]) * cells + grid_.places_[i][first + k] % stride];
              cell = field_.add(cell, terms[k]);
            }
          }));
    }
    return line;
  }

  Context& context_;
  const ImageGrid& grid_;
  const Staircase& stairs_;
  QuotientRing<F>& ring_;
  F field_;
  ImageShape& shape_;
  Residues array_;
  Workspace space_;
  MatrixView<Residue<>> nodes_;  // A row for each axis.
  Residue<> generator_;
};

}  // namespace modlift::detail
