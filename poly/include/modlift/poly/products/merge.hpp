// A product or an exact division in which one operand is short, and few products meet: its rows are merged.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/products/sweep.hpp>
#include <optional>

namespace modlift::detail {

inline constexpr std::size_t most_merged_rows = 64;

/// A merge holds a monomial as one integer.
#ifdef __SIZEOF_INT128__
using LongestMergedKey = Uint128;
#else
using LongestMergedKey = std::uint64_t;
#endif
inline constexpr std::size_t most_merged_words = sizeof(LongestMergedKey) / 8;

/// The highest of some keys, of which one changes at a time. Each node holds the winner below it, and no step
/// branches on a comparison, which no processor could predict.
template <class Key>
class Tournament {
 public:
  /// Every key starts as 0.
  explicit Tournament(std::size_t rows) noexcept : leaves_(std::bit_ceil(std::max<std::size_t>(rows, 2))) {
    std::fill_n(keys_.begin(), 2 * leaves_, 0);
    std::fill_n(rows_.begin(), 2 * leaves_, 0);
  }

  [[nodiscard]] std::size_t size() const noexcept { return leaves_; }
  [[nodiscard]] Key top() const noexcept { return top_; }
  [[nodiscard]] std::size_t top_row() const noexcept { return top_row_; }

  void set(std::size_t row, Key key) noexcept {
    std::size_t winner = row;
    for (std::size_t node = leaves_ + row; node != 1; node /= 2) {
      keys_[node] = key;
      rows_[node] = winner;
      const Key other = keys_[node ^ 1];
      winner ^= (winner ^ rows_[node ^ 1]) & (0 - std::size_t{other > key});
      key = std::max(key, other);
    }
    top_ = key;
    top_row_ = winner;
  }

 private:
  std::size_t leaves_;
  Key top_ = 0;
  std::size_t top_row_ = 0;
  std::array<Key, 2 * most_merged_rows> keys_;
  std::array<std::size_t, 2 * most_merged_rows> rows_;
};

/// What a merge reports for a quotient that has more terms than it has rows.
inline constexpr Error too_many_rows{Errc::unsupported, "a merge has too many rows"};

/// A row's key is its next monomial plus 1, or 0 if it has none. All sums are made in cell 0.
/// Needs: monomials as wide as a Key, no relations, floor or minuend, and at most `most_merged_rows` terms on
/// the side of `rows`.
template <class Key, class CellSums>
class Merge {
 public:
  Merge(Context& context, const SweepShape& shape, Side rows, CellSums& sums,
        Buffer<std::uint64_t>& result) noexcept
      : context_(context),
        shape_(shape),
        first_(shape.first),
        second_(shape.second),
        left_rows_(rows == Side::left),
        heads_(!left_rows_ ? second_.size
                           : std::min(shape.is_division ? 2 * (first_.size / second_.size + 1) : first_.size,
                                      most_merged_rows)),
        sums_(sums),
        result_(result) {}

  Status run() {
    if (RangeFeed* const feed = shape_.feed) {
      while (const std::optional<MonomialRange> range = feed->current()) {
        MODLIFT_TRY(multiply(*range));
        MODLIFT_TRY(feed->hand_in());
      }
      return {};
    }
    constexpr std::uint64_t first_guess = 256;
    room().reserve(std::min(first_guess, shape_.is_division
                                             ? 2 * (first_.size / second_.size + std::uint64_t{1})
                                             : std::uint64_t{first_.size} * second_.size));
    return shape_.is_division ? divide() : multiply({});
  }

 private:
  static constexpr std::size_t words = sizeof(Key) / 8;
  using Monomial = std::array<std::uint64_t, words>;

  static Key key_at(const std::uint64_t* monomials, std::size_t i) noexcept {
    if constexpr (words == 1) {
      return monomials[i];
    } else {
      return Key{monomials[2 * i]} << 64 | monomials[2 * i + 1];
    }
  }

  static Monomial monomial_of(Key key) noexcept {
    if constexpr (words == 1) {
      return {key};
    } else {
      return {static_cast<std::uint64_t>(key >> 64), static_cast<std::uint64_t>(key)};
    }
  }

  Status multiply(const MonomialRange& range) {
    const Monomials& rows = left_rows_ ? first_ : second_;
    const Monomials& columns = left_rows_ ? second_ : first_;
    for (std::size_t row = 0; row < rows.size; ++row) {
      const auto is_within = [&](std::size_t i) {
        return range.ceiling == nullptr ||
               key_at(rows.words, row) + key_at(columns.words, i) < key_at(range.ceiling, 0);
      };
      move(row, first_where(0, columns.size, is_within), rows.words, columns.words, columns.size);
    }
    const Key floor = range.floor != nullptr ? key_at(range.floor, 0) : 0;
    const RangeFeed* const feed = shape_.feed;
    // Only a whole product is foreseen.
    const std::uint64_t products = feed == nullptr ? std::uint64_t{rows.size} * columns.size : 0;
    for (std::uint64_t done = 0; heads_.top() > floor;) {
      const Key top = heads_.top();
      for (; heads_.top() == top; ++done) {
        const std::size_t row = heads_.top_row();
        const std::size_t column = cursors_[row];
        move(row, column + 1, rows.words, columns.words, columns.size);
        sums_.add_product(left_rows_ ? row : column, left_rows_ ? column : row);
      }
      if (MODLIFT_TRY(sums_.keep_sum())) MODLIFT_TRY(push(monomial_of(top - 1), done, products));
    }
    return {};
  }

  Status divide() {
    for (std::size_t row = 1; !left_rows_ && row < second_.size; ++row) waiting_[waiting_count_++] = row;
    for (std::size_t next = 0;;) {
      const Key given = next < first_.size ? key_at(first_.words, next) + 1 : 0;
      const Key top = std::max(heads_.top(), given);
      if (top == 0) return {};
      if (given == top) sums_.load_sum(next++);
      while (heads_.top() == top) take_quotient_product();
      if (!MODLIFT_TRY(sums_.settle())) continue;
      const Monomial quotient = monomial_of(top - 1 - key_at(second_.words, 0));
      if (!first_.layout.divides(second_.words, monomial_of(top - 1).data()) ||
          !first_.layout.divides(quotient.data(), shape_.room))
        return not_divisible;
      const std::size_t index = result_.size() / words;
      MODLIFT_TRY(sums_.divide(0, 0, index, true));
      sums_.end_range();
      MODLIFT_TRY(push(quotient, next, first_.size));
      if (left_rows_ && index == heads_.size()) return too_many_rows;
      if (left_rows_) move(index, 1, result_.data(), second_.words, second_.size);
      while (waiting_count_ != 0)
        move(waiting_[--waiting_count_], index, second_.words, result_.data(), index + 1);
    }
  }

  /// Takes a row to a column, which may be past the last.
  void move(std::size_t row, std::size_t column, const std::uint64_t* rows, const std::uint64_t* columns,
            std::size_t end) noexcept {
    cursors_[row] = column;
    heads_.set(row, column < end ? key_at(rows, row) + key_at(columns, column) + 1 : 0);
  }

  /// A row of the divisor that has caught up with the quotient waits for its next term.
  void take_quotient_product() {
    const std::size_t row = heads_.top_row();
    const std::size_t column = cursors_[row];
    if (left_rows_) {
      move(row, column + 1, result_.data(), second_.words, second_.size);
      return sums_.add_product(row, column);
    }
    move(row, column + 1, second_.words, result_.data(), result_.size() / words);
    if (column + 1 == result_.size() / words) waiting_[waiting_count_++] = row;
    sums_.add_product(column, row);
  }

  [[nodiscard]] ResultRoom room() const noexcept { return {context_, sums_, result_, words}; }

  /// Appends a monomial to the result, when so much of all the work is done.
  Status push(const Monomial& monomial, std::uint64_t done, std::uint64_t all) noexcept {
    if (result_.capacity() - result_.size() < words) {
      room().foresee(done, 0, all);
      MODLIFT_TRY(result_.reserve_more(words));
    }
    for (const std::uint64_t word : monomial) result_.push_reserved(word);
    return {};
  }

  Context& context_;
  const SweepShape& shape_;
  Monomials first_;
  Monomials second_;
  bool left_rows_;
  Tournament<Key> heads_;
  CellSums& sums_;
  Buffer<std::uint64_t>& result_;
  std::array<std::size_t, most_merged_rows> cursors_;
  std::array<std::size_t, most_merged_rows> waiting_;
  std::size_t waiting_count_ = 0;
};

}  // namespace modlift::detail
