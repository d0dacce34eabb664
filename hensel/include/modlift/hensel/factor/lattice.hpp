// A lattice of short integer vectors, which is reduced and then rid of the rows that no short vector needs.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/limbs.hpp>
#include <modlift/modarith/kernels/row_loops.hpp>
#include <modlift/modarith/runtime/buffer.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

inline constexpr Error lattice_too_large{Errc::limit, "there are too many modular factors to recombine"};

/// An exact sum of products of signed words.
class SignedSum {
 public:
  void add_product(std::int64_t a, std::int64_t b) noexcept {
    // The high word of the unsigned product is too large by the other operand for each negative one.
    const auto x = static_cast<Limb>(a);
    const auto y = static_cast<Limb>(b);
    const auto product = multiply_wide(x, y);
    low_ += product.low;
    high_ += product.high - (x & static_cast<Limb>(b >> 63)) - (y & static_cast<Limb>(a >> 63)) +
             Limb{low_ < product.low};
  }

  /// The floor of the sum over 2^64. Needs: the sum lies within 2^127 of zero.
  [[nodiscard]] std::int64_t high() const noexcept { return static_cast<std::int64_t>(high_); }
  [[nodiscard]] std::int64_t low() const noexcept { return static_cast<std::int64_t>(low_); }
  [[nodiscard]] bool fits_a_word() const noexcept { return high() == low() >> 63; }

 private:
  Limb low_ = 0;
  Limb high_ = 0;
};

/// Rows of words. Floating point only chooses which exact operations to do, and `discard_long_rows` checks
/// its advice in integers. So wrong rounding can cost time or give Errc::limit, but loses no vector.
class Lattice {
 public:
  using Row = std::span<std::int64_t>;
  static constexpr std::uint32_t widest_entry = 62;
  /// From here on the Gram-Schmidt lengths spread so far that precision is scarcer than time.
  static constexpr std::size_t many_rows = 160;

  explicit Lattice(Context& context) noexcept
      : context_(context),
        loops_(row_loops(context.kernel)),
        rows_(context),
        orthogonal_(context),
        mu_(context),
        norms_(context) {}

  [[nodiscard]] std::size_t rows() const noexcept { return rows_.size(); }
  [[nodiscard]] std::size_t columns() const noexcept { return columns_; }
  Row operator[](std::size_t i) noexcept { return rows_[i].span(); }

  /// New entries are zero.
  Status grow(std::size_t rows, std::size_t columns) {
    columns_ = columns;
    while (rows_.size() < rows) MODLIFT_TRY(rows_.push_back(Buffer<std::int64_t>{context_}));
    for (auto& row : rows_) MODLIFT_TRY(row.resize(columns));
    return {};
  }

  /// A bound on the bits of the entries.
  [[nodiscard]] static std::uint32_t bits_of(std::span<const std::int64_t> row) noexcept {
    Limb all = 0;
    for (const std::int64_t entry : row) all |= static_cast<Limb>(entry ^ entry >> 63);
    return bit_length(all) + 1;
  }

  /// The reduction of Lenstra, Lenstra and Lovasz. Rounding errors build up during a pass, so it ends when a
  /// fresh orthogonalisation calls for no further swap.
  Status reduce() {
    for (int pass = 0; pass < most_passes; ++pass) {
      MODLIFT_TRY(orthogonalise());
      if (MODLIFT_TRY(sweep())) return {};
    }
    return orthogonalise();
  }

  /// Drops last rows while their Gram-Schmidt lengths squared are proved to pass `bound`: no vector that is
  /// that short can involve them. Needs: `reduce` came last.
  Status discard_long_rows(std::uint64_t bound) {
    constexpr double margin = 1.05;
    std::size_t kept = rows();
    while (kept > 0 && norms_[kept - 1] > margin * static_cast<double>(bound)) --kept;
    if (kept == rows()) return {};
    rows_.truncate(MODLIFT_TRY(first_proved_long(kept, bound)));
    return {};
  }

 private:
  static constexpr int most_passes = 32;

  double* mu(std::size_t i) noexcept { return &mu_[i * rows()]; }
  static double size_of(double x) noexcept { return x < 0 ? -x : x; }

  /// The nearest integer, or 0 for what is out of range.
  static std::int64_t rounded(double x) noexcept {
    return size_of(x) < 0x1p61 ? static_cast<std::int64_t>(x < 0 ? x - 0.5 : x + 0.5) : 0;
  }

  /// Modified Gram-Schmidt. Lengths are kept away from zero, so that no quotient is infinite.
  Status orthogonalise() {
    constexpr double least_norm = 0x1p-60;
    MODLIFT_TRY(orthogonal_.resize(std::uint64_t{rows()} * columns_));
    MODLIFT_TRY(mu_.resize(std::uint64_t{rows()} * rows()));
    MODLIFT_TRY(norms_.resize(rows()));
    for (std::size_t i = 0; i < rows(); ++i) {
      double* vector = &orthogonal_[i * columns_];
      for (std::size_t c = 0; c < columns_; ++c) vector[c] = static_cast<double>(rows_[i][c]);
      for (std::size_t j = 0; j < i; ++j) {
        const double* earlier = &orthogonal_[j * columns_];
        mu(i)[j] = loops_.dot(vector, earlier, columns_) / norms_[j];
        loops_.subtract_reals(vector, mu(i)[j], earlier, columns_);
      }
      norms_[i] = std::max(loops_.dot(vector, vector, columns_), least_norm);
      MODLIFT_TRY(context_.spend(std::uint64_t{i} * columns_));
    }
    return {};
  }

  /// Returns whether the rows were reduced already. It stops early once a row is much wider than any was at
  /// the start, which shows that the floating-point values have drifted.
  Result<bool> sweep() {
    constexpr std::uint32_t drift_bits = 4;
    auto bits = MODLIFT_TRY(allocate<std::uint32_t>(context_, rows()));
    for (std::size_t i = 0; i < rows(); ++i) bits[i] = bits_of(rows_[i].span());
    const std::uint32_t ceiling = *std::max_element(bits.begin(), bits.end()) + drift_bits;
    const double lovasz = rows() < many_rows ? 0.9 : 0.99;
    const std::uint64_t most_swaps = 1024 * std::uint64_t{rows()} * rows();
    std::uint64_t swaps = 0;
    for (std::size_t k = 1; k < rows() && swaps < most_swaps;) {
      MODLIFT_TRY(context_.spend(4 * std::uint64_t{columns_}));
      MODLIFT_TRY(shorten(k, k - 1, bits.span()));
      const double along = mu(k)[k - 1];
      const bool in_order = norms_[k] >= (lovasz - along * along) * norms_[k - 1];
      for (std::size_t j = k - 1; (in_order || bits[k] > ceiling) && j-- > 0;) {
        if (size_of(mu(k)[j]) > 0.51) MODLIFT_TRY(shorten(k, j, bits.span()));
      }
      if (bits[k] > ceiling) return false;
      if (in_order) {
        ++k;
        continue;
      }
      swap_down(k);
      std::swap(bits[k], bits[k - 1]);
      ++swaps;
      k -= k > 1 ? 1 : 0;
    }
    return swaps == 0;
  }

  /// Takes the nearest multiple of row j from row k.
  Status shorten(std::size_t k, std::size_t j, std::span<std::uint32_t> bits) {
    const std::int64_t times = rounded(mu(k)[j]);
    if (times == 0) return {};
    if (std::max(bits[k], bits[j] + bit_length(magnitude(times))) > widest_entry) return lattice_too_large;
    bits[k] = bit_length(loops_.subtract_words(rows_[k].data(), times, rows_[j].data(), columns_)) + 1;
    loops_.subtract_reals(mu(k), static_cast<double>(times), mu(j), j);
    mu(k)[j] -= static_cast<double>(times);
    return context_.spend(columns_);
  }

  /// Exchanges rows k - 1 and k.
  void swap_down(std::size_t k) noexcept {
    const double along = mu(k)[k - 1];
    const double norm = norms_[k] + along * along * norms_[k - 1];
    const double back = along * norms_[k - 1] / norm;
    norms_[k] *= norms_[k - 1] / norm;
    norms_[k - 1] = norm;
    rows_[k].swap(rows_[k - 1]);
    std::swap_ranges(mu(k), mu(k) + k - 1, mu(k - 1));
    mu(k)[k - 1] = back;
    for (std::size_t i = k + 1; i < rows(); ++i) {
      const double upper = mu(i)[k];
      mu(i)[k] = mu(i)[k - 1] - along * upper;
      mu(i)[k - 1] = upper + back * mu(i)[k];
    }
  }

  /// The least index from `first` on, from which all Gram-Schmidt lengths squared are proved to pass `bound`.
  ///
  /// Row i times a whole number s_i, plus whole multiples of earlier rows, has exactly s_i times its
  /// Gram-Schmidt vector. The multiples are chosen to make these rows nearly orthogonal and equally long. If
  /// each diagonal entry of their Gram matrix passes the rest of its row by d_i > 0, the matrix less the
  /// diagonal of the d_i is positive semidefinite. So the lengths squared are at least d_i / s_i^2.
  Result<std::size_t> first_proved_long(std::size_t first, std::uint64_t bound) {
    // Entries stay below 2^this, so that a row of the Gram matrix adds up to less than 2^126.
    const std::uint32_t entry_bits = (126 - bit_length(rows()) - bit_length(columns_)) / 2;
    auto straight = MODLIFT_TRY(allocate<std::int64_t>(context_, std::uint64_t{rows()} * columns_));
    auto scales = MODLIFT_TRY(allocate<std::int64_t>(context_, rows()));
    for (std::size_t i = 0; i < rows(); ++i) {
      const Row out = straight.span(i * columns_, columns_);
      scales[i] = MODLIFT_TRY(straighten(i, entry_bits - 3, out));
      if (scales[i] <= 0 || bits_of(out) > entry_bits) return rows();
    }
    auto surplus = MODLIFT_TRY(allocate<std::int64_t>(context_, rows()));  // In units of 2^64, rounded down.
    for (std::size_t i = 0; i < rows(); ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        SignedSum sum;
        for (std::size_t c = 0; c < columns_; ++c)
          sum.add_product(straight[i * columns_ + c], straight[j * columns_ + c]);
        const auto size = static_cast<std::int64_t>(magnitude(sum.high()) + 1);
        surplus[i] += j == i ? sum.high() : -size;
        if (j != i) surplus[j] -= size;
      }
      MODLIFT_TRY(context_.spend(2 * std::uint64_t{i} * columns_));
    }
    if (*std::min_element(surplus.begin(), surplus.end()) <= 0) return rows();
    std::size_t proved = rows();
    for (; proved > first; --proved) {
      std::array<Limb, 3> needed{bound, 0, 0};
      for (int twice = 0; twice < 2; ++twice) scale_limbs(needed, static_cast<Limb>(scales[proved - 1]));
      if (!limbs_less(needed, std::array<Limb, 3>{0, static_cast<Limb>(surplus[proved - 1]), 0})) break;
    }
    return proved;
  }

  /// Sets `out` to an exact combination of the rows up to i that is close to a multiple of the Gram-Schmidt
  /// vector, of length about 2^`length_bits`. Returns the multiple of row i in it, or 0 on failure.
  Result<std::int64_t> straighten(std::size_t i, std::uint32_t length_bits, Row out) {
    double scale = 1;
    const auto length = static_cast<double>(Limb{1} << length_bits);
    while (scale * scale * norms_[i] < length * length && scale < 0x1p60) scale *= 2;
    // Each multiple makes up for the rounding of those before it, as in Babai's nearest plane.
    auto along = MODLIFT_TRY(allocate<double>(context_, i + 1));
    auto sums = MODLIFT_TRY(allocate<SignedSum>(context_, columns_));
    along[i] = -scale;
    for (std::size_t j = i + 1; j-- > 0;) {
      const std::int64_t times = rounded(-along[j]);
      if (bit_length(magnitude(times)) + bits_of(rows_[j].span()) + bit_length(rows()) > 126) return 0;
      loops_.subtract_reals(along.data(), -static_cast<double>(times), mu(j), j);
      for (std::size_t c = 0; c < columns_; ++c) sums[c].add_product(times, rows_[j][c]);
    }
    MODLIFT_TRY(context_.spend(4 * std::uint64_t{i} * columns_));
    for (std::size_t c = 0; c < columns_; ++c) {
      if (!sums[c].fits_a_word()) return 0;
      out[c] = sums[c].low();
    }
    return rounded(scale);
  }

  Context& context_;
  RowLoops loops_;
  Buffer<Buffer<std::int64_t>> rows_;
  std::size_t columns_ = 0;
  Buffer<double> orthogonal_;  // The Gram-Schmidt vectors, as of the last orthogonalisation.
  Buffer<double> mu_;          // Row i holds its coefficients along the earlier ones of those.
  Buffer<double> norms_;       // Their lengths squared.
};

}  // namespace modlift::detail
