// The images in t of a gcd and its cofactors, at the points start * ratio^j.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/geometric_evaluator.hpp>
#include <modlift/gcd/images.hpp>
#include <optional>

namespace modlift::detail {

/// The terms are cut into parts, each of which stays with one rank. The images are shared out by point.
template <FiniteField F>
class ImageSequence {
 public:
  ImageSequence(Context& context, const Symbols& symbols, const Operands& operands,
                const Weights& weights) noexcept
      : context_(context),
        symbols_(symbols),
        operands_(operands),
        shape_{&weights, symbols.dimension()},
        parts_(part_count(context, operands)),
        evaluators_(context),
        sums_(context),
        records_(context) {}

  Status prepare() {
    MODLIFT_TRY(evaluators_.reserve(2 * parts_));
    for (std::size_t k = 0; k < 2 * parts_; ++k)
      evaluators_.push_reserved({context_, operands_[k % 2].part(k / 2, parts_)});
    return for_evaluators({}, [&](Context& local, std::size_t k) {
      return evaluators_[k].sort(local, symbols_, *shape_.weights, k % 2);
    });
  }

  Status set_ratio(const F& field, ConstResidues ratio) { return load(field, TermPart::monomial, ratio); }

  /// Forgets the images so far, and goes on from `start`, with those of one polynomial or of all three.
  Status restart(const F& field, ConstResidues start, std::optional<Role> only) {
    shape_.only = only;
    size_ = 0;
    return load(field, TermPart::whole, start);
  }

  /// Takes `count` more images.
  Result<ImageOutcome> extend(QuotientRing<F>& ring, std::size_t count) {
    constexpr std::size_t most_points = small_code ? 4 : 128;  // More would only take memory.
    for (std::size_t done = 0; done < count; done += most_points) {
      const std::size_t points = std::min(count - done, most_points);
      MODLIFT_TRY(evaluate(ring.field(), points));
      const ImageOutcome outcome = MODLIFT_TRY(take_images(ring, points));
      if (outcome != ImageOutcome::done) return outcome;
    }
    return ImageOutcome::done;
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] const ImageShape& shape() const noexcept { return shape_; }

  /// Copies out the first values of a column.
  void read(Role role, std::size_t column, Residues values) const noexcept {
    const Residue<>* first = &records_[shape_.first_column(role) + column];
    const std::size_t stride = shape_.record_size();
    for (std::size_t point = 0; point < values.size(); ++point) values[point] = first[point * stride];
  }

 private:
  /// Evaluator k has part k / 2 of operand k % 2.
  Status for_evaluators(Residues results, Context::Task task) {
    const Context::PhaseScope phase{context_, Phase::evaluation};
    return context_.distribute(parts_, 32 * total_terms(operands_), results,
                               [&](Context& local, std::size_t part) {
                                 const Status first = task(local, 2 * part);
                                 return first ? task(local, 2 * part + 1) : first;
                               });
  }

  Status load(const F& field, TermPart part, ConstResidues point) {
    return for_evaluators(
        {}, [&](Context& local, std::size_t k) { return evaluators_[k].load(local, field, part, point); });
  }

  Status evaluate(const F& field, std::size_t points) {
    MODLIFT_TRY(sums_.reset(std::uint64_t{parts_} * shape_.input_size() * points));
    return for_evaluators(sums_.span(), [&](Context& local, std::size_t k) {
      const std::size_t first_cell = k / 2 * shape_.input_size() + k % 2 * shape_.cells(0);
      return evaluators_[k].advance(local, field, points, &sums_[first_cell * points]);
    });
  }

  Result<ImageOutcome> take_images(QuotientRing<F>& ring, std::size_t points) {
    const Context::PhaseScope phase{context_, Phase::images};
    std::size_t first = 0;
    records_.truncate(size_ == 0 ? 0 : size_ * shape_.record_size());
    if (shape_.gcd_rows == 0) {
      MODLIFT_TRY(records_.resize(shape_.input_size() + 1));
      MODLIFT_TRY(fill(context_, ring, points, first++, records_.span(), records_.size()));
      if (!is_zero(records_[0])) return shape_.accept(records_[0]);
      records_.truncate(shape_.record_size());
    }
    const std::size_t record_size = shape_.record_size();
    const std::size_t tasks = std::min(context_.lanes(), points);
    const std::size_t share = (points - first + tasks - 1) / tasks;
    MODLIFT_TRY(records_.resize(std::uint64_t{size_ + first + tasks * share} * record_size));
    const Residues results = records_.span((size_ + first) * record_size, tasks * share * record_size);
    const std::uint64_t work = saturating_product(points * shape_.cells(0), shape_.cells(1));
    MODLIFT_TRY(context_.distribute(tasks, work, results, [&](Context& local, std::size_t task) -> Status {
      const Residues mine = results.subspan(task * share * record_size, share * record_size);
      if (tasks == 1) return fill(local, ring, points, first, mine, record_size);
      auto own_ring = MODLIFT_TRY(ring.clone(local));
      return fill(local, own_ring, points, first + task * share, mine, record_size);
    }));
    for (const std::size_t end = size_ + points; size_ < end; ++size_) {
      if (const Residue<> report = records_[size_ * record_size]; !is_zero(report))
        return shape_.accept(report);
    }
    return ImageOutcome::done;
  }

  /// Fills records from `point` on, or puts a report in their first word.
  Status fill(Context& context, QuotientRing<F>& ring, std::size_t points, std::size_t point,
              Residues records, std::size_t record_size) {
    if (point >= points) return {};
    const std::size_t cells = shape_.input_size();
    const std::size_t count = std::min(records.size() / record_size, points - point);
    auto inputs = MODLIFT_TRY(allocate<Residue<>>(context, std::uint64_t{count} * cells));
    const F field = ring.field();
    for (std::size_t part = 0; part < parts_; ++part) {
      for (std::size_t cell = 0; cell < cells; ++cell) {
        const Residue<>* sums = &sums_[(part * cells + cell) * points + point];
        for (std::size_t k = 0; k < count; ++k)
          inputs[k * cells + cell] = field.add(inputs[k * cells + cell], sums[k]);
      }
    }
    ImageTaker<F> taker{context, ring, shape_};
    records[0] = MODLIFT_TRY(shape_.gcd_rows == 0 ? taker.take(inputs.span(), records)
                                                  : taker.take_all(inputs.span(), records));
    return {};
  }

  Context& context_;
  Symbols symbols_;
  const Operands& operands_;
  ImageShape shape_;
  std::size_t parts_;
  Buffer<GeometricEvaluator> evaluators_;
  Buffer<Residue<>> sums_;  // By part, cell and point.
  Buffer<Residue<>> records_;
  std::size_t size_ = 0;
};

}  // namespace modlift::detail
