// The images in t of a gcd and its cofactors, at the points start * ratio^j.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/records.hpp>
#include <modlift/gcd/sparse/geometric_evaluator.hpp>
#include <modlift/modarith/runtime/distribute.hpp>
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
    for (std::size_t k = 0; k < 2 * parts_; ++k) {
      evaluators_.push_reserved(
          {context_, symbols_, operands_[k % 2].part(k / 2, parts_), *shape_.weights, k % 2});
    }
    return {};
  }

  Status set_ratio(ConstResidues ratio) {
    points_.ratio = MODLIFT_TRY(copy_of(context_, ratio));
    points_.change = PointSequence::Change::ratio;
    return {};
  }

  /// Forgets the images so far, and goes on from `start`, with those of one polynomial or of all three.
  Status restart(ConstResidues start, std::optional<Role> only) {
    points_.next = MODLIFT_TRY(copy_of(context_, start));
    points_.change = std::max(points_.change, PointSequence::Change::start);
    shape_.only = only;
    records_.clear();
    size_ = evaluated_ = used_ = 0;
    return {};
  }

  /// Gives back the memory of the images, which cannot be read again before `restart`.
  void release() noexcept {
    sums_ = Buffer<Residue<>>{context_};
    records_ = Buffer<Residue<>>{context_};
  }

  /// Takes `count` more images. `may_go_on` says that more are likely to be asked for.
  Result<ImageOutcome> extend(QuotientRing<F>& ring, std::size_t count, bool may_go_on) {
    for (const std::size_t end = size_ + count; size_ < end;) {
      if (used_ == evaluated_)
        MODLIFT_TRY(evaluate(ring.field(), round_size(ring.field(), end - size_, may_go_on)));
      const std::size_t points = std::min(end - size_, evaluated_ - used_);
      const ImageOutcome outcome = MODLIFT_TRY(take_images(ring, shape_.gcd_rows == 0 ? 1 : points));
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
  /// How many points to evaluate at once. Terms that are not kept take 15 ns to load in each round, so a
  /// round then runs ahead, by as many points as take a third of that.
  [[nodiscard]] std::size_t round_size(const F& field, std::size_t wanted, bool may_go_on) const noexcept {
    constexpr std::size_t most_if_kept = small_code ? 4 : 128;
    if (small_code || (evaluators_[0].blocks() == 1 && evaluators_[1].blocks() == 1))
      return std::min(wanted, most_if_kept);
    const Kernel kernel = IsWordField<F> ? resolve(prime_field_of(field).kernel()) : Kernel::scalar;
    const std::size_t ahead = kernel == Kernel::avx512 ? 80 : kernel == Kernel::scalar ? 16 : 40;
    const auto affordable =
        static_cast<std::size_t>(total_terms(operands_) / shape_.input_size() / widest_vector + 2) *
        widest_vector;
    return std::min(affordable, may_go_on ? std::max({wanted, ahead, size_}) : wanted);
  }

  /// Evaluator k has part k / 2 of operand k % 2.
  Status evaluate(const F& field, std::size_t count) {
    const PhaseScope phase{context_, Phase::evaluation};
    MODLIFT_TRY(sums_.reset(std::uint64_t{parts_} * shape_.input_size() * count));
    MODLIFT_TRY(distribute(context_, parts_, 32 * total_terms(operands_), sums_.span(),
                           [&](Context& local, std::size_t part) -> Status {
                             for (std::size_t i = 0; i < 2; ++i) {
                               const std::size_t first_cell =
                                   part * shape_.input_size() + i * shape_.cells(0);
                               MODLIFT_TRY(evaluators_[2 * part + i].evaluate(local, field, points_, count,
                                                                              &sums_[first_cell * count]));
                             }
                             return {};
                           }));
    const std::size_t slice = sums_.size() / parts_;
    for (std::size_t part = 1; part < parts_; ++part)
      add_pointwise(field, sums_.span(), sums_.span(part * slice, slice));
    for (std::size_t v = 0; v < points_.next.size(); ++v)
      points_.next[v] = field.mul(points_.next[v], power(field, points_.ratio[v], count));
    points_.change = PointSequence::Change::none;
    evaluated_ = count;
    used_ = 0;
    return {};
  }

  /// The first image of all is taken alone, because it sets the size of a record.
  Result<ImageOutcome> take_images(QuotientRing<F>& ring, std::size_t count) {
    const PhaseScope phase{context_, Phase::images};
    const std::size_t room = shape_.gcd_rows == 0 ? shape_.input_size() + 1 : shape_.record_size();
    const std::size_t share = (count - 1) / concurrent_tasks(context_) + 1;
    const std::size_t tasks = (count - 1) / share + 1;
    MODLIFT_TRY(records_.reserve_more(std::uint64_t{tasks} * share * room));
    MODLIFT_TRY(records_.resize((size_ + tasks * share) * room));
    const Residues results = records_.span().subspan(size_ * room);
    const std::uint64_t work = saturating_product(count * shape_.cells(0), shape_.cells(1));
    MODLIFT_TRY(distribute(context_, tasks, work, results, [&](Context& local, std::size_t task) -> Status {
      const std::size_t first = task * share;
      const Residues mine = results.subspan(first * room, std::min(share, count - first) * room);
      if (small_code || tasks == 1) return fill(local, ring, used_, count, mine);
      auto own_ring = MODLIFT_TRY(ring.clone(local));
      return fill(local, own_ring, used_ + first, mine.size() / room, mine);
    }));
    for (std::size_t task = 0; task < tasks; ++task) {
      if (const Residue<> report = results[task * share * room]; !is_zero(report))
        return shape_.accept(report);
    }
    used_ += count;
    size_ += count;
    records_.truncate(size_ * shape_.record_size());
    return ImageOutcome::done;
  }

  /// Fills the records of `count` points from `first` on, or puts a report in their first word.
  Status fill(Context& context, QuotientRing<F>& ring, std::size_t first, std::size_t count,
              Residues records) {
    const std::size_t cells = shape_.input_size();
    auto inputs = MODLIFT_TRY(allocate<Residue<>>(context, std::uint64_t{count} * cells));
    for (std::size_t cell = 0; cell < cells; ++cell) {
      for (std::size_t k = 0; k < count; ++k) inputs[k * cells + cell] = sums_[cell * evaluated_ + first + k];
    }
    ImageTaker<F> taker{context, ring, shape_};
    records[0] =
        MODLIFT_TRY(shape_.gcd_rows == 0 ? taker.take(inputs.span(), records)
                                         : taker.take_all({inputs.data(), count, cells},
                                                          {records.data(), count, shape_.record_size()}));
    return {};
  }

  Context& context_;
  Symbols symbols_;
  const Operands& operands_;
  ImageShape shape_;
  std::size_t parts_;
  Buffer<GeometricEvaluator> evaluators_;
  PointSequence points_;
  Buffer<Residue<>> sums_;  // By part, cell and point, for the last round.
  std::size_t evaluated_ = 0;
  std::size_t used_ = 0;
  Buffer<Residue<>> records_;
  std::size_t size_ = 0;
};

}  // namespace modlift::detail
