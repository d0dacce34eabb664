// The loop behind multiplication and exact division.
//
// The result is made one range of monomials at a time, highest first, so that the accumulator stays in the
// cache. Each term of one operand heads a row, which runs along the other operand and remembers how far it
// has come. Division is the same sweep, with a left operand that grows as the quotient is found.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/products/accumulators.hpp>
#include <modlift/poly/products/result_room.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// The monomials below `ceiling`, down to `floor`. Null is no bound. With a hash table, only their first
/// words count.
struct MonomialRange {
  const std::uint64_t* ceiling = nullptr;
  const std::uint64_t* floor = nullptr;
};

/// Gives one thread's sweep some ranges of a product, each lower than the last, and takes their terms.
class RangeFeed {
 public:
  /// The range that is to be made, if one is left.
  [[nodiscard]] virtual std::optional<MonomialRange> current() const = 0;
  /// Empties the sweep's result, and moves on.
  virtual Status hand_in() = 0;

  const Monomials* minuend = nullptr;  ///< If it is set, the product is subtracted from these terms.

 protected:
  ~RangeFeed() = default;
};

/// The monomials of one multiplication or division, which all have the same layout.
struct SweepShape {
  Monomials first;   ///< The left factor, or the dividend.
  Monomials second;  ///< The right factor, or the divisor.
  bool is_division = false;
  std::span<const Monomials> relations;  ///< Minimal polynomials, by which every term is reduced.
  std::span<const Exponent> degrees;     ///< Those that the product or dividend can reach.
  const std::uint64_t* room = nullptr;   ///< For a division, the quotient's degrees as a monomial.
  /// If it is set, a division cancels no term that is lower than this, and leaves the rest unchecked.
  const std::uint64_t* floor = nullptr;
  [[no_unique_address]] ForThreads<RangeFeed*>
      feed{};  ///< If it is set, a product is made only in its ranges.
};

template <class Accumulator>
class Sweep {
 public:
  /// The monomials of the result go to `result`, and its coefficients to wherever `sums` puts them. If
  /// `thrifty`, it takes no memory for them before it needs it.
  Sweep(Context& context, const SweepShape& shape, Sums& sums, Buffer<std::uint64_t>& result,
        bool thrifty) noexcept
      : context_(context),
        shape_(shape),
        words_(shape.first.layout.words),
        thrifty_(thrifty),
        sums_(sums),
        accumulator_(context, sums, shape.first.layout),
        result_(result),
        cursors_(context),
        monomial_(context) {}

  [[nodiscard]] Accumulator& accumulator() noexcept { return accumulator_; }
  /// After an inexact division of coefficients: the relation that asked for it, or their number for the
  /// divisor.
  [[nodiscard]] std::size_t last_reducer() const noexcept { return last_reducer_; }

  Status run() {
    MODLIFT_TRY(prepare());
    if (feed() == nullptr) return sweep_down(has_floor() ? accumulator_.key(shape_.floor) : 0);
    while (const std::optional<MonomialRange> range = feed()->current()) {
      if (range->ceiling != nullptr) MODLIFT_TRY(skip_to(accumulator_.key(range->ceiling)));
      MODLIFT_TRY(sweep_down(range->floor != nullptr ? accumulator_.key(range->floor) : 0));
      MODLIFT_TRY(feed()->hand_in());
    }
    return {};
  }

 private:
  MODLIFT_DETAIL_VANISHES [[nodiscard]] RangeFeed* feed() const noexcept { return shape_.feed; }
  /// Whether the products are subtracted from a `dividend`.
  MODLIFT_DETAIL_VANISHES [[nodiscard]] bool subtracts() const noexcept {
    return shape_.is_division || (feed() != nullptr && feed()->minuend != nullptr);
  }
  MODLIFT_DETAIL_VANISHES [[nodiscard]] const Monomials& dividend() const noexcept {
    return feed() != nullptr ? *feed()->minuend : shape_.first;
  }

  MODLIFT_DETAIL_VANISHES Status sweep_down(std::uint64_t floor) {
    while (const std::optional<std::uint64_t> top = highest_key()) {
      if (*top < floor) break;
      least_ = std::max(floor, open_range(*top));
      if (subtracts()) MODLIFT_TRY(load_dividend());
      MODLIFT_TRY(add_rows());
      MODLIFT_TRY(drain());
      sums_.end_range();
      if (least_ == floor) break;
    }
    return {};
  }

  /// Passes over all of a product that is not lower than `ceiling`. No row gets further than the one before
  /// it.
  Status skip_to(std::uint64_t ceiling) {
    least_ = ceiling;
    if (subtracts()) loaded_ = first_below();
    const auto row_keys = accumulator_.keys(row_side_, terms(row_side_));
    const TermRun columns = terms(column_side());
    const auto column_keys = accumulator_.keys(column_side(), columns);
    pending_.reset();
    std::size_t row = first_row_;
    for (std::size_t end = columns.size; row < cursors_.size() && end != 0; ++row) {
      cursors_[row] = end -= first_where(
          0, end, [&](std::size_t back) { return row_keys[row] + column_keys[end - 1 - back] >= ceiling; });
      if (end != columns.size) {
        note_pending(row_keys[row] + column_keys[end]);
      } else {
        ++first_row_;
      }
    }
    return context_.spend(4 * std::uint64_t{row});
  }

  /// The first term of the dividend that is not yet loaded, and is below the range.
  MODLIFT_DETAIL_VANISHES [[nodiscard]] std::size_t first_below() const noexcept {
    return first_where(loaded_, dividend().size,
                       [&](std::size_t i) { return accumulator_.key(dividend()[i]) < least_; });
  }

  /// A hash table of so many entries stays in the second-level cache, with room to spare. A thrifty one fits
  /// on the stack.
  [[nodiscard]] std::size_t range_entries() const noexcept { return small_code ? 256 : thrifty_ ? 96 : 1024; }
  /// A range has at least so many products for each row, or its time would go on visiting the rows.
  [[nodiscard]] std::size_t least_run() const noexcept { return !small_code && thrifty_ ? 2 : 8; }

  [[nodiscard]] bool has_floor() const noexcept { return !small_code && shape_.floor != nullptr; }
  [[nodiscard]] const Layout& layout() const noexcept { return shape_.first.layout; }

  /// All the factors of one side so far, less the relations, and less the leading term of a divisor.
  [[nodiscard]] TermRun terms(Side side) const noexcept {
    if (side == Side::left) return {0, left_size_, shape_.is_division ? result_.data() : shape_.first.words};
    const std::size_t skipped = shape_.is_division ? 1 : 0;
    return {second_begins_ + skipped, shape_.second.size - skipped, shape_.second[skipped]};
  }
  [[nodiscard]] TermRun part(TermRun run, std::size_t begin, std::size_t end) const noexcept {
    return {run.first + begin, end - begin, run.words + begin * words_};
  }
  [[nodiscard]] Side column_side() const noexcept {
    return row_side_ == Side::left ? Side::right : Side::left;
  }

  [[gnu::noinline]] Status prepare() {
    MODLIFT_TRY(monomial_.resize(words_));
    for (const Monomials& relation : shape_.relations) {
      MODLIFT_TRY(accumulator_.add_factors(Side::right, {second_begins_, relation.size, relation.words}));
      second_begins_ += relation.size;
    }
    MODLIFT_TRY(
        accumulator_.add_factors(Side::right, {second_begins_, shape_.second.size, shape_.second.words}));
    left_size_ = shape_.is_division ? 0 : shape_.first.size;
    MODLIFT_TRY(accumulator_.add_factors(Side::left, terms(Side::left)));
    // The shorter operand heads the rows. A quotient has between `fewest` terms and the dividend's number.
    const std::size_t fewest = shape_.is_division ? shape_.first.size / shape_.second.size : left_size_;
    row_side_ = fewest < shape_.second.size ? Side::left : Side::right;
    MODLIFT_TRY(cursors_.resize(terms(row_side_).size));
    run_length_ = std::max(least_run(), range_entries() / (cursors_.size() + 1));
    if (!shape_.is_division)
      pending_ = accumulator_.key(shape_.first[0]) + accumulator_.key(shape_.second[0]);
    if (reserves()) room().reserve(first_room(fewest));
    return {};
  }

  /// The highest key that is still to come, or a bound on it.
  [[nodiscard]] std::optional<std::uint64_t> highest_key() const noexcept {
    if (!subtracts() || loaded_ == dividend().size) return pending_;
    return std::max(pending_.value_or(0), accumulator_.key(dividend()[loaded_]));
  }

  /// Returns the least key of the next range. A relation mixes the powers of the generators, so no range ends
  /// among them.
  std::uint64_t open_range([[maybe_unused]] std::uint64_t top) noexcept {
    if constexpr (Accumulator::has_windows) {
      return accumulator_.open_window(top);
    } else {
      std::uint64_t least = 0;
      if (subtracts()) {
        const std::size_t last = loaded_ + std::max(range_entries(), least_run() * cursors_.size());
        if (last < dividend().size) least = *dividend()[last];
      } else {
        // No row is to go on for more than `run_length_` terms.
        const auto rows = accumulator_.keys(row_side_, terms(row_side_));
        const TermRun columns = terms(column_side());
        for (std::size_t row = first_row_; row < cursors_.size(); ++row) {
          const std::size_t last = cursors_[row] + run_length_;
          if (last < columns.size) least = std::max(least, rows[row] + columns.words[last * words_]);
          if (cursors_[row] == 0) break;
        }
      }
      const std::size_t variables = layout().variables - shape_.relations.size();
      if (shape_.relations.empty() || variables >= layout().per_word) return least;
      return variables == 0 ? 0 : least & UINT64_MAX << layout().field(variables - 1).shift;
    }
  }

  Status load_dividend() {
    const std::size_t begin = loaded_;
    loaded_ = first_below();
    if constexpr (!Accumulator::has_windows)
      MODLIFT_TRY(accumulator_.reserve(loaded_ - begin +
                                       (thrifty_ ? 0 : std::min(shape_.second.size, CellBlock{}.size()))));
    return accumulator_.load({begin, loaded_ - begin, dividend()[begin]});
  }

  /// Takes each row to the end of the range.
  Status add_rows() {
    const TermRun rows = terms(row_side_);
    const TermRun columns = terms(column_side());
    const auto row_keys = accumulator_.keys(row_side_, rows);
    const auto column_keys = accumulator_.keys(column_side(), columns);
    pending_.reset();
    if (columns.size == 0) return {};
    std::uint64_t products = 0;
    std::size_t row = first_row_;
    for (; row < cursors_.size(); ++row) {
      const std::size_t begin = cursors_[row];
      const std::uint64_t least = least_ - std::min(least_, row_keys[row]);
      const std::size_t end =
          column_keys[columns.size - 1] >= least
              ? columns.size
              : first_where(begin, columns.size, [&](std::size_t i) { return column_keys[i] < least; });
      if (end != begin)
        MODLIFT_TRY(
            accumulator_.add_products(row_side_, part(rows, row, row + 1), part(columns, begin, end)));
      products += end - begin;
      cursors_[row] = end;
      if (end != columns.size) note_pending(row_keys[row] + column_keys[end]);
      if (end == 0) break;  // The later rows are lower still.
    }
    MODLIFT_TRY(context_.spend(4 * std::uint64_t{row - first_row_}));
    if (!small_code && !subtracts()) adapt(products, row - first_row_);
    if (shape_.is_division && row_side_ == Side::right) return {};
    while (first_row_ < cursors_.size() && cursors_[first_row_] == columns.size) ++first_row_;
    return {};
  }

  void note_pending(std::uint64_t key) noexcept { pending_ = std::max(pending_.value_or(0), key); }

  /// Steers the next range of a product towards the size that suits the cache.
  void adapt(std::uint64_t products, [[maybe_unused]] std::size_t rows) noexcept {
    if constexpr (!Accumulator::has_windows) {
      if (accumulator_.size() < range_entries() / 2 || products < least_run() / 2 * std::uint64_t{rows}) {
        run_length_ += std::min((run_length_ + 1) / 2, shape_.first.size + shape_.second.size);
      } else if (accumulator_.size() > range_entries() && products > least_run() * std::uint64_t{rows}) {
        run_length_ -= (run_length_ + 1) / 4;
      }
    }
    if (reserves())
      room().foresee(std::exchange(products_done_, products_done_ + products), products, all_products());
  }

  [[nodiscard]] bool reserves() const noexcept { return !small_code && !thrifty_ && feed() == nullptr; }
  [[nodiscard]] ResultRoom room() const noexcept { return {context_, sums_, result_, words_}; }
  [[nodiscard]] std::uint64_t all_products() const noexcept {
    return saturating_product(shape_.first.size, shape_.second.size);
  }

  /// For a quotient that has at least `fewest` terms, or a product of which one factor has.
  [[nodiscard]] std::uint64_t first_room(std::uint64_t fewest) const noexcept {
    constexpr std::uint64_t short_result = 512;
    if (shape_.is_division)
      return std::min<std::uint64_t>(shape_.first.size, fewest + fewest / 8 + short_result / 16);
    return std::min(
        {all_products(), box_size(shape_.degrees), std::max(fewest + shape_.second.size, short_result)});
  }

  /// Takes the finished range out of the accumulator.
  Status drain() {
    if constexpr (!small_code) {
      if (!shape_.is_division && shape_.relations.empty() && MODLIFT_TRY(accumulator_.drain(result_)))
        return {};
    }
    reach_ = SIZE_MAX;
    MODLIFT_TRY(accumulator_.start_draining());
    while (const std::optional<Cell> cell = accumulator_.pop(monomial_.data())) {
      if (has_floor() && layout().compare(monomial_.data(), shape_.floor) < 0) break;
      MODLIFT_TRY(settle(*cell));
    }
    for (std::size_t row = 0; row_side_ == Side::right && reach_ != SIZE_MAX && row < reach_; ++row)
      cursors_[row] = left_size_;
    return {};
  }

  /// The term just popped is cancelled by the first reducer that divides it. One that none divides belongs to
  /// a product, or proves a division inexact.
  Status settle(Cell cell) {
    std::size_t leading = 0;
    for (last_reducer_ = 0; last_reducer_ < shape_.relations.size(); ++last_reducer_) {
      const Monomials& relation = shape_.relations[last_reducer_];
      if (divide_monomial(relation[0])) {
        MODLIFT_TRY(divide_term(cell, leading, false));
        return add_multiple({leading + 1, relation.size - 1, relation[1]});
      }
      leading += relation.size;
    }
    if (shape_.is_division) {
      if (!divide_monomial(shape_.second[0]) || !layout().divides(monomial_.data(), shape_.room))
        return not_divisible;
      MODLIFT_TRY(divide_term(cell, leading, true));
      MODLIFT_TRY(start_quotient_term());
    } else {
      MODLIFT_TRY(sums_.keep({&cell, 1}));
    }
    MODLIFT_TRY(result_.reserve_more(words_));
    for (const std::uint64_t word : monomial_) result_.push_reserved(word);
    return {};
  }

  bool divide_monomial(const std::uint64_t* divisor) noexcept {
    if (!layout().divides(divisor, monomial_.data())) return false;
    for (std::size_t i = 0; i < words_; ++i) monomial_[i] -= divisor[i];
    return true;
  }

  /// The term over a reducer's leading one becomes the next left factor.
  Status divide_term(Cell cell, std::size_t leading, bool keep) {
    MODLIFT_TRY(sums_.divide(cell, last_reducer_, left_size_, keep));
    return accumulator_.add_quotient(left_size_, leading);
  }

  Status add_multiple(TermRun rest) {
    return rest.size == 0 ? Status{}
                          : accumulator_.add_products(Side::left, {left_size_, 1, monomial_.data()}, rest);
  }

  /// Its products within the range are added at once, and the others in their turn. The lower the term, the
  /// fewer of the divisor's it reaches.
  Status start_quotient_term() {
    const TermRun divisor = terms(Side::right);
    const auto keys = accumulator_.keys(Side::right, divisor);
    const std::uint64_t own = accumulator_.keys(Side::left, {left_size_, 1, monomial_.data()})[0];
    const auto falls_short = [&](std::size_t i) { return own + keys[i] < least_; };
    if (reach_ == SIZE_MAX) reach_ = first_where(0, divisor.size, falls_short);
    while (reach_ != 0 && falls_short(reach_ - 1)) {
      --reach_;
      if (row_side_ == Side::right) cursors_[reach_] = left_size_;
    }
    if (reach_ != divisor.size) note_pending(own + keys[reach_]);
    if (row_side_ == Side::left) MODLIFT_TRY(cursors_.push_back(reach_));
    MODLIFT_TRY(add_multiple(part(divisor, 0, reach_)));
    ++left_size_;
    return {};
  }

  Context& context_;
  const SweepShape& shape_;
  std::size_t words_;
  bool thrifty_;
  Side row_side_ = Side::left;
  Sums& sums_;
  Accumulator accumulator_;
  Buffer<std::uint64_t>& result_;
  SmallBuffer<std::size_t, 64> cursors_;  // The next column of each row.
  SmallBuffer<std::uint64_t, 4> monomial_;
  std::optional<std::uint64_t> pending_;  // The highest key of a product that is still to be added.
  std::uint64_t least_ = 0;               // The least key of the range.
  std::uint64_t products_done_ = 0;
  std::size_t first_row_ = 0;  // Those before it have ended.
  std::size_t run_length_ = 0;
  std::size_t loaded_ = 0;
  std::size_t reach_ = 0;
  std::size_t left_size_ = 0;
  std::size_t second_begins_ = 0;  // Among the right factors.
  std::size_t last_reducer_ = 0;
};

}  // namespace modlift::detail
