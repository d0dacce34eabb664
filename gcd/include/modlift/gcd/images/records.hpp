// The images in t of a gcd and its cofactors, from those of the operands. The sparse and the dense method
// differ in their points, and share this.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/weights.hpp>
#include <modlift/poly/dense/lockstep_gcd.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// How the work on an image, or on all the images of one attempt, ended.
enum class ImageOutcome : std::uint8_t {
  done,
  bad_prime,  ///< The prime divides the highest term's coefficient, or is too small for the degrees.
  zero_divisor,
  unlucky_point,  ///< An image has a higher degree than an earlier one.
  lower_degree,   ///< An image has a lower degree, so every earlier one was unlucky.
  early_stop,     ///< The values are not those of a polynomial with the terms that were found or assumed.
  too_long,       ///< There are more terms than were allowed for.
  coprime,        ///< An image is constant.
};

/// Which polynomial is meant, up to a constant.
enum class Role : std::uint8_t { gcd, a_cofactor, b_cofactor };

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

  [[nodiscard]] Residues part(Residues record, Role role) const noexcept {
    return record.subspan(first_column(role), columns(role));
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

    gcd->copy_to(shape_.part(record, Role::gcd));
    if (shape_.only == Role::gcd) return Residue<>{};
    MODLIFT_TRY(
        solver_.quotients({shape_.part(record, Role::a_cofactor), shape_.part(record, Role::b_cofactor)},
                          {operand(input, 0), operand(input, 1)}, *gcd));
    return Residue<>{};
  }

  /// The same for inputs and records that lie end to end. It stops at the first report that is not zero.
  /// Needs: the shape has a degree.
  Result<Residue<>> take_all(Residues inputs, Residues records) {
    const std::size_t input_size = shape_.input_size();
    const std::size_t record_size = shape_.record_size();
    for (std::size_t count = 0; !inputs.empty();
         inputs = inputs.subspan(count * input_size), records = records.subspan(count * record_size)) {
      count = std::min(inputs.size() / input_size, lockstep_width);
      std::array<std::size_t, lockstep_width> sizes{};
      if constexpr (IsWordField<F>)
        MODLIFT_TRY(take_in_lockstep(inputs, records, std::span{sizes}.first(count)));
      for (std::size_t k = 0; k < count; ++k) {
        if (sizes[k] == shape_.gcd_rows) continue;
        const Residue<> report =
            MODLIFT_TRY(take(inputs.subspan(k * input_size, input_size), records.subspan(k * record_size)));
        if (!is_zero(report)) return report;
      }
    }
    return Residue<>{};
  }

 private:
  static constexpr std::size_t lockstep_width = IsWordField<F> ? 32 : 1;

  /// Takes a point in each vector lane. It has filled the records whose size it sets to the shape's.
  Status take_in_lockstep(Residues inputs, Residues records, std::span<std::size_t> sizes) {
    constexpr std::size_t fewest_points = 3;
    constexpr std::size_t most_cells = 2048;
    const std::size_t count = sizes.size();
    const std::size_t cells = shape_.input_size();
    if (shape_.dimension != 1 || count < fewest_points || cells > most_cells) return {};
    const Workspace::Frame frame{solver_.dense().space()};
    Residues space = MODLIFT_TRY(solver_.dense().space().take(3 * cells * count));
    const auto matrix = [&](std::size_t rows) {
      return MatrixView<Residue<>>{std::exchange(space, space.subspan(rows * count)).data(), rows, count};
    };
    const auto a = matrix(shape_.cells(0));
    const auto b = matrix(shape_.cells(1));
    const std::array results{matrix(std::min(a.rows, b.rows)),
                             matrix(shape_.wants(Role::a_cofactor) ? a.rows : 0),
                             matrix(shape_.wants(Role::b_cofactor) ? b.rows : 0)};
    for (std::size_t k = 0; k < count; ++k) {
      for (std::size_t cell = 0; cell < cells; ++cell) a.data[cell * count + k] = inputs[k * cells + cell];
    }
    const std::size_t size =
        MODLIFT_TRY(lockstep_gcd(solver_.dense(), {a, b, results[0], results[1], results[2], sizes}));
    const Residues leads = (shape_.weights->lead == 0 ? a : b).row(shape_.cells(shape_.weights->lead) - 1);
    for (std::size_t k = 0; k < count; ++k) {
      if (size != shape_.gcd_rows || is_zero(leads[k])) sizes[k] = 0;
      if (sizes[k] != shape_.gcd_rows) continue;
      ++solver_.dense().context().counters.images;
      for (const Role role : all_roles) {
        const Residues part = shape_.part(records.subspan(k * shape_.record_size()), role);
        const Residue<>* column = results[static_cast<std::size_t>(role)].data + k;
        for (std::size_t row = 0; row < part.size(); ++row) part[row] = column[row * count];
      }
    }
    return {};
  }

  [[nodiscard]] Image operand(Residues input, std::size_t i) const noexcept {
    return {input.data() + i * shape_.cells(0), shape_.weights->rows(i), shape_.weights->rows(i)};
  }

  ImageShape& shape_;
  ImageSolver<F> solver_;
  Buffer<Residue<>> copy_;
};

}  // namespace modlift::detail
