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

inline constexpr std::array<Role, 3> all_roles{Role::gcd, Role::a_cofactor, Role::b_cofactor};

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

  /// Is given the number of an unlucky point, and returns whether it has filled its record in another way.
  using Mender = FunctionRef<Result<bool>(std::size_t)>;

  /// Fills `record` from `input`, which may start at the same word, and returns the report. A failure changes
  /// neither. If the shape has no degree yet, this image sets it, and `record` must be longer than an input.
  Result<Residue<>> take(ConstResidues input, Residues record) {
    const Residues first = MODLIFT_TRY(load(input, shape_.only == Role::gcd ? 1 : 2));
    const Image lead = operand(first, shape_.weights->lead);
    if (solver_.without_leading_zeros(lead).size != lead.size)
      return ImageShape::report(ImageOutcome::bad_prime);
    const auto gcd = MODLIFT_TRY(gcd_of(first));
    if (!gcd) return ImageShape::report(ImageOutcome::zero_divisor);
    if (gcd->size == 1) return ImageShape::report(ImageOutcome::coprime);
    if (shape_.gcd_rows == 0 && (shape_.weights->is_lacunary(1 - shape_.weights->lead) ||
                                 gcd->size <= shape_.weights->rows(1 - shape_.weights->lead)))
      shape_.gcd_rows = gcd->size;
    if (gcd->size > shape_.gcd_rows) return ImageShape::report(ImageOutcome::unlucky_point);
    if (gcd->size < shape_.gcd_rows) return ImageShape::report(ImageOutcome::lower_degree, gcd->size);
    MODLIFT_TRY(fill(record, *gcd));
    return Residue<>{};
  }

  /// Turns an input into its record, given the columns of a monic gcd. Returns false if that does not divide.
  Result<bool> take_known(Residues row, Residues columns) {
    const Image gcd{columns.data(), shape_.gcd_rows, shape_.gcd_rows};
    const Residues first = MODLIFT_TRY(load(row, 2));
    for (std::size_t i = 0; i < 2; ++i) {
      if (!MODLIFT_TRY(solver_.is_monic_divisor(gcd, operand(first, i)))) return false;
    }
    MODLIFT_TRY(fill(row, gcd));
    return true;
  }

  /// Takes an image for each row, and stops at the first report that is not zero. The two may be the same
  /// rows. Needs: the shape has a degree.
  Result<Residue<>> take_all(MatrixView<const Residue<>> inputs, MatrixView<Residue<>> records,
                             Mender mend = {}) {
    for (std::size_t first = 0; first < inputs.rows; first += lockstep_width) {
      const std::size_t count = std::min(inputs.rows - first, lockstep_width);
      std::array<std::size_t, lockstep_width> sizes{};
      if constexpr (HasFastEuclid<F>) {
        MODLIFT_TRY(take_in_lockstep({inputs.row(first).data(), count, inputs.stride},
                                     {records.row(first).data(), count, records.stride},
                                     std::span{sizes}.first(count)));
      }
      for (std::size_t k = first; k < first + count; ++k) {
        if (sizes[k - first] == shape_.gcd_rows) continue;
        const Residue<> report = MODLIFT_TRY(take(inputs.row(k), records.row(k)));
        if (is_zero(report)) continue;
        const bool is_unlucky = report == ImageShape::report(ImageOutcome::unlucky_point);
        if (!is_unlucky || !mend || !MODLIFT_TRY(mend(k))) return report;
      }
    }
    return Residue<>{};
  }

 private:
  static constexpr std::size_t lockstep_width = HasFastEuclid<F> ? 32 : 1;

  /// Makes copies of an input, and returns the first.
  Result<Residues> load(ConstResidues input, std::size_t copies) {
    copy_.clear();
    MODLIFT_TRY(copy_.reserve(std::uint64_t{copies} * shape_.input_size()));
    for (std::size_t i = 0; i < copies; ++i) MODLIFT_TRY(copy_.append(input.first(shape_.input_size())));
    return copy_.span(0, shape_.input_size());
  }

  Result<std::optional<Image>> gcd_of(Residues input) {
    const Weights& weights = *shape_.weights;
    if constexpr (!small_code) {
      if (weights.lacunary) {
        return ImageRemainders<F>::gcd(solver_.dense().context(), solver_, operand(input, *weights.lacunary),
                                       weights.powers.span(), operand(input, weights.lead));
      }
    }
    return solver_.gcd(operand(input, 0), operand(input, 1));
  }

  /// The cofactors come from the second copy.
  Status fill(Residues record, Image gcd) {
    record[0] = {};
    gcd.copy_to(shape_.part(record, Role::gcd));
    if (shape_.only == Role::gcd) return {};
    const Residues second = copy_.span().subspan(shape_.input_size());
    return solver_.quotients({shape_.part(record, Role::a_cofactor), shape_.part(record, Role::b_cofactor)},
                             {operand(second, 0), operand(second, 1)}, gcd);
  }

  /// Takes a point in each vector lane. It has filled the records whose size it sets to the shape's.
  Status take_in_lockstep(MatrixView<const Residue<>> inputs, MatrixView<Residue<>> records,
                          std::span<std::size_t> sizes) {
    constexpr std::size_t fewest_points = 3;
    constexpr std::size_t most_cells = 2048;
    const std::size_t count = sizes.size();
    const std::size_t cells = shape_.input_size();
    if (shape_.dimension != 1 || count < fewest_points || cells > most_cells || shape_.weights->lacunary)
      return {};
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
      const Residue<>* const input = inputs.row(k).data();
#pragma GCC unroll 4
      for (std::size_t cell = 0; cell < cells; ++cell) a.data[cell * count + k] = input[cell];
    }
    const std::size_t size =
        MODLIFT_TRY(lockstep_gcd(solver_.dense(), {a, b, results[0], results[1], results[2], sizes}));
    const Residues leads = (shape_.weights->lead == 0 ? a : b).row(shape_.cells(shape_.weights->lead) - 1);
    const std::array columns{shape_.columns(Role::gcd), shape_.columns(Role::a_cofactor),
                             shape_.columns(Role::b_cofactor)};
    for (std::size_t k = 0; k < count; ++k) {
      if (size != shape_.gcd_rows || is_zero(leads[k])) sizes[k] = 0;
      if (sizes[k] != shape_.gcd_rows) continue;
      ++solver_.dense().context().counters.images;
      Residue<>* next = records.row(k).data();
      *next++ = {};
      for (std::size_t role = 0; role < columns.size(); ++role) {
        const Residue<>* const column = results[role].data + k;
        const std::size_t rows = columns[role];
#pragma GCC unroll 4
        for (std::size_t row = 0; row < rows; ++row) *next++ = column[row * count];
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
