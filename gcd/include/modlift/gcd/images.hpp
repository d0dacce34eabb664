// The images in t of a gcd and its cofactors, from those of the operands. The sparse and the dense method
// differ in their points, and share this.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/problem.hpp>
#include <modlift/gcd/weights.hpp>
#include <optional>

namespace modlift::detail {

/// How the work on an image, or on all the images of one attempt, ended.
enum class ImageOutcome : std::uint8_t {
  done,
  bad_prime,  ///< The prime divides the highest term's coefficient, or is too small for the degrees.
  zero_divisor,
  unlucky_point,  ///< An image has a higher degree than an earlier one.
  lower_degree,   ///< An image has a lower degree, so every earlier one was unlucky.
  early_stop,     ///< The values are not those of a polynomial with the terms that were found or assumed.
  coprime,        ///< An image is constant.
};

/// Adds an outcome to the counter of its kind.
template <class Domain>
Status count_failure(Problem<Domain>& problem, ImageOutcome outcome) {
  Counters& counters = problem.context().counters;
  if (outcome == ImageOutcome::bad_prime) ++counters.bad_primes;
  if (outcome == ImageOutcome::unlucky_point) ++counters.unlucky_points;
  if (outcome == ImageOutcome::early_stop) ++counters.early_stops;
  return outcome == ImageOutcome::zero_divisor ? problem.note_zero_divisor() : Status{};
}

inline constexpr std::array all_roles{Role::gcd, Role::a_cofactor, Role::b_cofactor};

/// The layout of one point's data. Its input is the cells of one operand and then of the other. Its record
/// is a report, which is zero unless the point failed, and then the columns of each wanted polynomial.
/// Cell or column c holds coordinate c / rows of power c % rows.
struct ImageShape {
  const Weights* weights;
  std::size_t dimension;
  std::size_t gcd_rows = 0;  ///< The fewest seen so far, at any prime; 0 before the first image.
  std::optional<Role> only{};

  static std::size_t operand_of(Role role) noexcept { return role == Role::a_cofactor ? 0 : 1; }

  [[nodiscard]] std::size_t cells(std::size_t operand) const noexcept {
    return weights->rows(operand) * dimension;
  }
  [[nodiscard]] std::size_t input_size() const noexcept { return cells(0) + cells(1); }

  [[nodiscard]] bool wants(Role role) const noexcept { return !only || role == *only; }
  [[nodiscard]] std::size_t rows(Role role) const noexcept {
    return role == Role::gcd ? gcd_rows : weights->rows(operand_of(role)) + 1 - gcd_rows;
  }
  [[nodiscard]] std::size_t columns(Role role) const noexcept {
    return wants(role) ? rows(role) * dimension : 0;
  }
  [[nodiscard]] std::size_t first_column(Role role) const noexcept {
    return 1 + (role > Role::gcd ? columns(Role::gcd) : 0) +
           (role > Role::a_cofactor ? columns(Role::a_cofactor) : 0);
  }
  [[nodiscard]] std::size_t record_size() const noexcept {
    return first_column(Role::b_cofactor) + columns(Role::b_cofactor);
  }

  /// The weighted degree of a column's terms. The gcd is divided by its highest term and multiplied by the
  /// offset, and the cofactors are multiplied by that term.
  [[nodiscard]] std::int64_t weight(Role role, std::size_t column) const noexcept {
    const std::int64_t top =
        role == Role::gcd ? weights->offset_weight() : weights->extremes[operand_of(role)].high.weight;
    return top - static_cast<std::int64_t>(rows(role) - 1 - column % rows(role));
  }

  static Residue<> report(ImageOutcome outcome, std::size_t rows = 0) noexcept {
    return Residue<>::from_raw(std::uint64_t{rows} << 8 | static_cast<std::uint8_t>(outcome));
  }

  /// The outcome in a report. A lower degree is adopted, which changes the layout of records.
  ImageOutcome accept(Residue<> report) noexcept {
    const auto outcome = static_cast<ImageOutcome>(report.raw() & 0xff);
    if (outcome == ImageOutcome::lower_degree) gcd_rows = static_cast<std::size_t>(report.raw() >> 8);
    return outcome;
  }
};

/// Takes images for one thread.
template <FiniteField F>
class ImageTaker {
 public:
  ImageTaker(Context& context, QuotientRing<F>& ring, ImageShape& shape) noexcept
      : shape_(shape), solver_(context, ring), copy_(context) {}

  /// Fills `record` from `input`, which it overwrites, and returns the report. If the shape has no degree
  /// yet, this image sets it, and `record` must be longer than `input`.
  Result<Residue<>> take(Residues input, Residues record) {
    copy_.clear();
    MODLIFT_TRY(copy_.append(input));
    const Image lead = operand(input, shape_.weights->lead);
    if (solver_.without_leading_zeros(lead).size != lead.size)
      return ImageShape::report(ImageOutcome::bad_prime);
    const auto gcd = MODLIFT_TRY(solver_.gcd(operand(copy_.span(), 0), operand(copy_.span(), 1)));
    if (!gcd) return ImageShape::report(ImageOutcome::zero_divisor);
    if (gcd->size == 1) return ImageShape::report(ImageOutcome::coprime);
    if (shape_.gcd_rows == 0 && gcd->size <= shape_.weights->rows(1 - shape_.weights->lead))
      shape_.gcd_rows = gcd->size;
    if (gcd->size > shape_.gcd_rows) return ImageShape::report(ImageOutcome::unlucky_point);
    if (gcd->size < shape_.gcd_rows) return ImageShape::report(ImageOutcome::lower_degree, gcd->size);

    for (const Role role : all_roles) {
      if (!shape_.wants(role)) continue;
      Image image = *gcd;
      if (role != Role::gcd)
        image = MODLIFT_TRY(solver_.quotient(operand(input, ImageShape::operand_of(role)), *gcd));
      for (std::size_t j = 0; j < shape_.dimension; ++j) {
        std::copy_n(image.coordinate(j).begin(), image.size,
                    &record[shape_.first_column(role) + j * image.size]);
      }
    }
    return Residue<>{};
  }

  /// The same for inputs and records that lie end to end. It stops at the first report that is not zero.
  Result<Residue<>> take_all(Residues inputs, Residues records) {
    for (; !inputs.empty();
         inputs = inputs.subspan(shape_.input_size()), records = records.subspan(shape_.record_size())) {
      const Residue<> report = MODLIFT_TRY(take(inputs.first(shape_.input_size()), records));
      if (!is_zero(report)) return report;
    }
    return Residue<>{};
  }

 private:
  [[nodiscard]] Image operand(Residues input, std::size_t i) const noexcept {
    return {input.data() + i * shape_.cells(0), shape_.weights->rows(i), shape_.weights->rows(i)};
  }

  ImageShape& shape_;
  ImageSolver<F> solver_;
  Buffer<Residue<>> copy_;
};

}  // namespace modlift::detail
