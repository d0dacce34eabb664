// A product or an exact division in which one operand is short, and few products meet: its rows are merged.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/products/sweep.hpp>

namespace modlift::detail {

inline constexpr std::size_t most_merged_rows = 64;

/// The highest of some keys, of which one changes at a time. Each node holds the winner below it, and no step
/// branches on a comparison, which no processor could predict.
class Tournament {
 public:
  /// Every key starts as 0.
  explicit Tournament(std::size_t rows) noexcept : leaves_(std::bit_ceil(std::max<std::size_t>(rows, 2))) {
    std::fill_n(keys_.begin(), 2 * leaves_, 0);
    std::fill_n(rows_.begin(), 2 * leaves_, 0);
  }

  [[nodiscard]] std::size_t size() const noexcept { return leaves_; }
  [[nodiscard]] std::uint64_t top() const noexcept { return top_; }
  [[nodiscard]] std::size_t top_row() const noexcept { return top_row_; }

  void set(std::size_t row, std::uint64_t key) noexcept {
    std::uint64_t winner = row;
    for (std::size_t node = leaves_ + row; node != 1; node /= 2) {
      keys_[node] = key;
      rows_[node] = winner;
      const std::uint64_t other = keys_[node ^ 1];
      winner ^= (winner ^ rows_[node ^ 1]) & (0 - std::uint64_t{other > key});
      key = std::max(key, other);
    }
    top_ = key;
    top_row_ = static_cast<std::size_t>(winner);
  }

 private:
  std::size_t leaves_;
  std::uint64_t top_ = 0;
  std::size_t top_row_ = 0;
  std::array<std::uint64_t, 2 * most_merged_rows> keys_;
  std::array<std::uint64_t, 2 * most_merged_rows> rows_;
};

/// What a merge reports for a quotient that has more terms than it has rows.
inline constexpr Error too_many_rows{Errc::unsupported, "a merge has too many rows"};

/// A row's key is its next monomial plus 1, or 0 if it has none. All sums are made in cell 0.
/// Needs: monomials of one word, no relations and no floor, and at most `most_merged_rows` terms on the side
/// of `rows`.
template <class CellSums>
class Merge {
 public:
  Merge(Context& context, const SweepShape& shape, Side rows, CellSums& sums,
        Buffer<std::uint64_t>& result) noexcept
      : context_(context),
        first_(shape.first),
        second_(shape.second),
        room_(shape.room),
        left_rows_(rows == Side::left),
        heads_(!left_rows_ ? second_.size
                           : std::min(shape.is_division ? 2 * (first_.size / second_.size + 1) : first_.size,
                                      most_merged_rows)),
        sums_(sums),
        result_(result) {}

  Status multiply() {
    const Monomials& rows = left_rows_ ? first_ : second_;
    const Monomials& columns = left_rows_ ? second_ : first_;
    for (std::size_t row = 0; row < rows.size; ++row) start(row, 0, rows.words[row] + columns.words[0]);
    const std::uint64_t products = std::uint64_t{rows.size} * columns.size;
    for (std::uint64_t done = 0; const std::uint64_t top = heads_.top();) {
      for (; heads_.top() == top; ++done) {
        const std::size_t row = heads_.top_row();
        const std::size_t column = cursors_[row]++;
        heads_.set(row, column + 1 < columns.size ? rows.words[row] + columns.words[column + 1] + 1 : 0);
        sums_.add_product(left_rows_ ? row : column, left_rows_ ? column : row);
      }
      if (!MODLIFT_TRY(sums_.settle())) continue;
      if (result_.size() == result_.capacity()) make_room(done, products);
      MODLIFT_TRY(result_.push_back(top - 1));
      MODLIFT_TRY(sums_.keep_sum());
    }
    return {};
  }

  Status divide() {
    for (std::size_t row = 1; !left_rows_ && row < second_.size; ++row) waiting_[waiting_count_++] = row;
    for (std::size_t next = 0;;) {
      const std::uint64_t given = next < first_.size ? first_.words[next] + 1 : 0;
      const std::uint64_t top = std::max(heads_.top(), given);
      if (top == 0) return {};
      if (given == top) sums_.load_sum(next++);
      while (heads_.top() == top) take_quotient_product();
      if (!MODLIFT_TRY(sums_.settle())) continue;
      const std::uint64_t monomial = top - 1;
      const std::uint64_t quotient = monomial - second_.words[0];
      if (!first_.layout.divides(second_.words, &monomial) || !first_.layout.divides(&quotient, room_))
        return not_divisible;
      const std::size_t index = result_.size();
      MODLIFT_TRY(sums_.divide(0, 0, index, true));
      sums_.end_range();
      if (index == result_.capacity()) make_room(next, first_.size);
      MODLIFT_TRY(result_.push_back(quotient));
      if (left_rows_ && index == heads_.size()) return too_many_rows;
      if (left_rows_ && second_.size > 1) start(index, 1, quotient + second_.words[1]);
      for (; waiting_count_ != 0; --waiting_count_)
        start(waiting_[waiting_count_ - 1], index, quotient + second_.words[waiting_[waiting_count_ - 1]]);
    }
  }

 private:
  void start(std::size_t row, std::size_t column, std::uint64_t monomial) noexcept {
    cursors_[row] = column;
    heads_.set(row, monomial + 1);
  }

  /// A row of the divisor that has caught up with the quotient waits for its next term.
  void take_quotient_product() {
    const std::size_t row = heads_.top_row();
    const std::size_t column = cursors_[row]++;
    if (left_rows_) {
      heads_.set(row, column + 1 < second_.size ? result_[row] + second_.words[column + 1] + 1 : 0);
      return sums_.add_product(row, column);
    }
    const bool waits = column + 1 == result_.size();
    heads_.set(row, waits ? 0 : second_.words[row] + result_[column + 1] + 1);
    if (waits) waiting_[waiting_count_++] = row;
    sums_.add_product(column, row);
  }

  void make_room(std::uint64_t done, std::uint64_t all) const noexcept {
    constexpr std::uint64_t first_guess = 256;
    const ResultRoom room{context_, sums_, result_, 1};
    result_.empty() ? room.reserve(std::min(all, first_guess)) : room.foresee(done, 0, all);
  }

  Context& context_;
  Monomials first_;
  Monomials second_;
  const std::uint64_t* room_;
  bool left_rows_;
  Tournament heads_;
  CellSums& sums_;
  Buffer<std::uint64_t>& result_;
  std::array<std::size_t, most_merged_rows> cursors_;
  std::array<std::size_t, most_merged_rows> waiting_;
  std::size_t waiting_count_ = 0;
};

}  // namespace modlift::detail
