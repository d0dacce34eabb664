// The images in t of a gcd and its cofactors, at the points start * ratio^j.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/problem.hpp>
#include <modlift/gcd/weights.hpp>
#include <optional>

namespace modlift::detail {

/// One operand's terms, sorted into a column for each coordinate and power of t, and stepped along the
/// sequence.
class GeometricEvaluator {
 public:
  explicit GeometricEvaluator(Context& context) noexcept
      : places_(context), ends_(context), values_(context), ratios_(context), sums_(context) {}

  Status sort(Context& context, const Symbols& symbols, const OperandView& operand, const Weights& weights,
              std::size_t index) {
    const std::size_t terms = operand.monomials.size;
    const std::size_t rows = weights.rows(index);
    const std::uint64_t columns = std::uint64_t{rows} * symbols.dimension();
    if (std::max<std::uint64_t>(terms, columns) > UINT32_MAX)
      return Error{Errc::limit, "an operand is too large"};
    const auto weigh = MODLIFT_TRY(Weigher::create(context, operand.monomials, weights.of_variable.span()));
    MODLIFT_TRY(places_.reserve(terms));
    MODLIFT_TRY(ends_.resize(columns));
    for (std::size_t i = 0; i < terms; ++i) {
      const auto row = static_cast<std::size_t>(weigh(i) - weights.extremes[index].low.weight);
      places_.push_reserved(
          static_cast<std::uint32_t>(symbols.coordinate(operand.monomials, i) * rows + row));
      ++ends_[places_.back()];
    }
    std::exclusive_scan(ends_.begin(), ends_.end(), ends_.begin(), std::uint32_t{0});
    for (std::uint32_t& place : places_) place = ends_[place]++;
    MODLIFT_TRY(values_.resize(terms));
    return ratios_.resize(terms);
  }

  /// Sets the terms' values (TermPart::whole) or their ratios.
  Status load(Context& context, const PrimeField& field, const OperandView& operand, TermPart part,
              ConstResidues point) {
    Residue<>* const sorted = part == TermPart::whole ? values_.data() : ratios_.data();
    return for_term_values(context, field, operand, part, point,
                           [&](std::size_t first, ConstResidues values) {
                             for (std::size_t i = 0; i < values.size(); ++i)
                               sorted[places_[first + i]] = values[i];
                           });
  }

  /// Evaluates every column at the next `count` points.
  Status advance(Context& context, const PrimeField& field, std::size_t count) {
    count_ = count;
    MODLIFT_TRY(sums_.reset(std::uint64_t{ends_.size()} * count));
    std::size_t begin = 0;
    for (std::size_t column = 0; column < ends_.size(); ++column) {
      const std::size_t size = ends_[column] - begin;
      if (size == 0) continue;
      evaluate_geometric(field, sums_.span(column * count, count), values_.span(begin, size),
                         ratios_.span(begin, size));
      MODLIFT_TRY(context.spend(std::uint64_t{size} * count));
      begin += size;
    }
    return {};
  }

  /// Copies out the image at one of the points of the last `advance`.
  Image image(std::size_t point, Residue<>* into, std::size_t rows) const noexcept {
    for (std::size_t column = 0; column < ends_.size(); ++column)
      into[column] = sums_[column * count_ + point];
    return {into, rows, rows};
  }

 private:
  Buffer<std::uint32_t> places_;  // Where each term lies in the sorted order.
  Buffer<std::uint32_t> ends_;    // Where each column ends in it.
  Buffer<Residue<>> values_;
  Buffer<Residue<>> ratios_;
  Buffer<Residue<>> sums_;
  std::size_t count_ = 0;
};

/// How an attempt on one sequence ended.
enum class PgcdOutcome : std::uint8_t {
  done,
  bad_prime,  ///< The prime divides the highest term's coefficient, or is too small for the degrees.
  zero_divisor,
  unlucky_point,  ///< An image has a higher degree than an earlier one.
  lower_degree,   ///< An image has a lower degree, so every earlier one was unlucky.
  early_stop,     ///< The values are not those of a polynomial with the terms that were found or assumed.
  coprime,        ///< An image is constant.
};

class ImageSequence {
 public:
  ImageSequence(Context& context, const Symbols& symbols, const std::array<OperandView, 2>& operands,
                const Weights& weights) noexcept
      : context_(context),
        symbols_(symbols),
        operands_(operands),
        weights_(weights),
        evaluators_{GeometricEvaluator{context}, GeometricEvaluator{context}},
        tables_{Buffer<Residue<>>{context}, Buffer<Residue<>>{context}, Buffer<Residue<>>{context}},
        space_(context) {}

  Status prepare() {
    MODLIFT_TRY(space_.resize(2 * std::uint64_t{operand_cells(0)} + 2 * std::uint64_t{operand_cells(1)}));
    return for_operands([&](Context& local, std::size_t i) {
      return evaluators_[i].sort(local, symbols_, operands_[i], weights_, i);
    });
  }

  Status set_ratio(const PrimeField& field, ConstResidues ratio) {
    return load(field, TermPart::monomial, ratio);
  }

  /// Forgets the images so far, and goes on from `start`.
  Status restart(const PrimeField& field, ConstResidues start) {
    for (auto& table : tables_) table.clear();
    size_ = 0;
    return load(field, TermPart::whole, start);
  }

  /// Takes `count` more images: of one polynomial, or of all three.
  Result<PgcdOutcome> extend(QuotientRing<>& ring, std::size_t count, std::optional<Role> only) {
    MODLIFT_TRY(for_operands(
        [&](Context& local, std::size_t i) { return evaluators_[i].advance(local, ring.field(), count); }));
    const Context::PhaseScope phase{context_, Phase::images};
    ImageSolver solver{context_, ring};
    for (std::size_t point = 0; point < count; ++point, ++size_) {
      const PgcdOutcome outcome = MODLIFT_TRY(take_image(solver, point, only));
      if (outcome != PgcdOutcome::done) return outcome;
    }
    return PgcdOutcome::done;
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }

  /// The number of powers of t in a polynomial. Column c holds coordinate c / rows of power c % rows.
  [[nodiscard]] std::size_t rows(Role role) const noexcept {
    return role == Role::gcd ? gcd_rows_ : weights_.rows(operand_of(role)) + 1 - gcd_rows_;
  }
  [[nodiscard]] std::size_t columns(Role role) const noexcept { return rows(role) * symbols_.dimension(); }

  /// The weighted degree of a column's terms. The gcd is divided by its highest term, and the cofactors are
  /// multiplied by it.
  [[nodiscard]] std::int64_t weight(Role role, std::size_t column) const noexcept {
    const std::int64_t top = role == Role::gcd ? 0 : weights_.extremes[operand_of(role)].high.weight;
    return top - static_cast<std::int64_t>(rows(role) - 1 - column % rows(role));
  }

  /// Copies out the first values of a column.
  void read(Role role, std::size_t column, Residues values) const noexcept {
    const auto& table = tables_[static_cast<std::size_t>(role)];
    const std::size_t stride = columns(role);
    for (std::size_t point = 0; point < values.size(); ++point)
      values[point] = table[point * stride + column];
  }

 private:
  static std::size_t operand_of(Role role) noexcept { return role == Role::a_cofactor ? 0 : 1; }
  [[nodiscard]] std::size_t operand_cells(std::size_t i) const noexcept {
    return weights_.rows(i) * symbols_.dimension();
  }

  Status for_operands(FunctionRef<Status(Context&, std::size_t)> task) {
    const Context::PhaseScope phase{context_, Phase::evaluation};
    return context_.parallel(
        2, 32 * std::uint64_t{std::min(operands_[0].monomials.size, operands_[1].monomials.size)}, task);
  }

  Status load(const PrimeField& field, TermPart part, ConstResidues point) {
    return for_operands([&](Context& local, std::size_t i) {
      return evaluators_[i].load(local, field, operands_[i], part, point);
    });
  }

  /// Each operand has two places for its image: one for the gcd to overwrite, and one for the cofactor.
  Image operand_image(std::size_t i, std::size_t point, std::size_t copy) noexcept {
    Residue<>* into = space_.data() + (i == 0 ? 0 : 2 * operand_cells(0)) + copy * operand_cells(i);
    return evaluators_[i].image(point, into, weights_.rows(i));
  }

  Result<PgcdOutcome> take_image(ImageSolver& solver, std::size_t point, std::optional<Role> only) {
    const std::array images{operand_image(0, point, 0), operand_image(1, point, 0)};
    const Image lead = images[weights_.lead];
    if (solver.without_leading_zeros(lead).size != lead.size) return PgcdOutcome::bad_prime;
    const auto gcd = MODLIFT_TRY(solver.gcd(images[0], images[1]));
    if (!gcd) return PgcdOutcome::zero_divisor;
    if (gcd->size == 1) return PgcdOutcome::coprime;
    if (gcd->size > (gcd_rows_ != 0 ? gcd_rows_ : weights_.rows(1 - weights_.lead)))
      return PgcdOutcome::unlucky_point;
    if (std::exchange(gcd_rows_, gcd->size) > gcd->size) return PgcdOutcome::lower_degree;

    for (const Role role : {Role::gcd, Role::a_cofactor, Role::b_cofactor}) {
      if (only && role != *only) continue;
      Image image = *gcd;
      if (role != Role::gcd)
        image = MODLIFT_TRY(solver.divide(operand_image(operand_of(role), point, 1), *gcd));
      for (std::size_t j = 0; j < symbols_.dimension(); ++j) {
        MODLIFT_TRY(tables_[static_cast<std::size_t>(role)].append(image.coordinate(j)));
      }
    }
    return PgcdOutcome::done;
  }

  Context& context_;
  Symbols symbols_;
  const std::array<OperandView, 2>& operands_;
  const Weights& weights_;
  std::array<GeometricEvaluator, 2> evaluators_;
  std::array<Buffer<Residue<>>, 3> tables_;  // By Role: the images, end to end.
  Buffer<Residue<>> space_;
  std::size_t size_ = 0;
  std::size_t gcd_rows_ = 0;  // The fewest seen so far, at any prime; 0 before the first image.
};

}  // namespace modlift::detail
