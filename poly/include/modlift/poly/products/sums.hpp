// The coefficients' side of a sweep: cells, in which products are added up.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/small_buffer.hpp>
#include <modlift/poly/terms/assembly.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift::detail {

using Cell = std::uint32_t;

enum class Side : std::uint8_t { left, right };

/// Consecutive factors, each with its share in the number of a cell.
struct FactorRun {
  std::size_t first;
  std::span<const Cell> keys;
};

/// What a sweep asks of the coefficients. Each call does a run of work, so the sweep is compiled once for all
/// rings.
///
/// The left factors are those of the first operand or, in a division, of the quotient. The right factors are
/// those of the relations and then of the second operand. All that reduce a term are negated, and numbered as
/// reducers.
class Sums {
 public:
  /// Makes sure of so many cells. A new one is zero.
  virtual Status reserve(std::size_t cells) = 0;
  /// Puts the dividend's coefficients into cells that are zero.
  virtual Status load(FactorRun dividend) = 0;
  /// Adds the products of one factor and a run of the other side's, each to the cell that is its key plus
  /// `offset`.
  virtual Status add_products(Side side, std::size_t factor, Cell offset, FactorRun others) = 0;
  /// Lowers `end` towards `begin`, and lists the cells that are not zero, until `found` is full. Returns how
  /// many.
  virtual std::size_t find(Cell begin, Cell& end, std::span<Cell> found) = 0;
  /// Moves these sums, of which none is zero, to the result.
  virtual Status keep(std::span<const Cell> cells) = 0;
  /// Moves a sum, over a reducer's leading coefficient, to the left factor `left`, which becomes the last. If
  /// `keep`, it joins the result as well. An inexact division is Errc::no_result.
  virtual Status divide(Cell cell, std::size_t reducer, std::size_t left, bool keep) = 0;
  /// Says that every cell is zero again.
  virtual void end_range() = 0;
  /// Makes room for so many terms of the result in all, if there is the memory.
  virtual void expect(std::uint64_t terms) = 0;

 protected:
  ~Sums() = default;
};

/// Where a sweep's coefficients come from and go to.
template <class List>
struct SweepLists {
  const List& first;
  List& result;
  List& spare;  ///< After a division of coefficients that was inexact, it holds the dividend.
  std::uint32_t monomial_words;
};

/// The Sums of an `Arithmetic`, which has these types and operations on single numbers:
///
///   List, Factor, Sum      an array of coefficients, one that is ready to be multiplied, and a cell
///   admit(bits, headroom)  refuses a factor of `bits` bits whose sums would be `headroom` bits wider
///   factor, load           a Factor from a List, and a Sum
///   add_product            which may leave a failure for `outcome` to report
///   is_zero, push          tests a Sum; moves it to a List, and leaves it zero
///   Divisor, divisor       a leading coefficient that is ready to divide
///   push_quotient          as `push`, but it leaves the Sum if the division is inexact
template <class Arithmetic>
class CellSums final : public Sums {
  using List = typename Arithmetic::List;
  using Factor = typename Arithmetic::Factor;
  using Sum = typename Arithmetic::Sum;
  using Factors = SmallBuffer<Factor, 1024 / sizeof(Factor) + 1>;

 public:
  /// `settings` follow the context as the arithmetic's arguments.
  template <class... Settings>
  CellSums(Context& context, const SweepLists<List>& lists, const Settings&... settings) noexcept
      : context_(context),
        arithmetic_(context, settings...),
        lists_(lists),
        left_(context),
        right_(context),
        divisors_(context),
        cells_(context) {}

  /// Takes the first `count` of `values` as right factors.
  Status add_right(const List& values, std::size_t count, bool reduces) {
    MODLIFT_TRY(arithmetic_.admit(values.bits(), 0));
    right_bits_ = std::max(right_bits_, values.bits());
    if (reduces) {
      MODLIFT_TRY(divisors_.reserve(divisors_.size() + 1));
      divisors_.push_reserved(MODLIFT_TRY(arithmetic_.divisor(values)));
    }
    return append(right_, values, count, reduces);
  }

  /// Needs: all the right factors.
  Status add_first(bool is_dividend) {
    const std::uint64_t bits = lists_.first.bits();
    work_ = 4 + (right_bits_ / 64 + 1) * (bits / 64 + 1) / 2;
    if (is_dividend) return arithmetic_.admit(0, bits + 1);
    MODLIFT_TRY(arithmetic_.admit(bits, headroom()));
    return append(left_, lists_.first, lists_.first.size(), false);
  }

  /// Makes `load` read these, in place of the first operand.
  Status add_minuend(const List& values) {
    minuend_ = &values;
    return arithmetic_.admit(0, values.bits() + 1);
  }

  /// Whether a division of coefficients left a remainder.
  [[nodiscard]] bool was_inexact() const noexcept { return inexact_; }

  Status reserve(std::size_t cells) override {
    return cells <= cells_.size() ? Status{} : cells_.resize(cells);
  }

  Status load(FactorRun dividend) override {
    for (std::size_t i = 0; i < dividend.keys.size(); ++i)
      arithmetic_.load(cells_[dividend.keys[i]], loaded(), dividend.first + i);
    MODLIFT_TRY(arithmetic_.outcome());
    return context_.spend(dividend.keys.size() * (4 + loaded().bits() / 64));
  }

  Status add_products(Side side, std::size_t factor, Cell offset, FactorRun others) override {
    const bool left = side == Side::left;
    Held one = left ? left_[factor] : right_[factor];
    const Factor* const run = (left ? right_.data() : left_.data()) + others.first;
    Sum* const cells = cells_.data();
    for (std::size_t j = 0; j < others.keys.size(); ++j)
      arithmetic_.add_product(cells[offset + others.keys[j]], one, run[j]);
    MODLIFT_TRY(arithmetic_.outcome());
    return context_.spend(others.keys.size() * work_);
  }

  std::size_t find(Cell begin, Cell& end, std::span<Cell> found) override {
    Sum* const cells = cells_.data();
    std::size_t count = 0;
    Cell next = end;
    if (found.size() == 1) {
      while (next > begin && count == 0) count = arithmetic_.is_zero(cells[--next]) ? 0 : 1;
      found[0] = next;
    }
    while (next > begin && count < found.size()) {
      const Cell stop = next - static_cast<Cell>(std::min<std::size_t>(next - begin, found.size() - count));
      for (; next > stop; count += arithmetic_.is_zero(cells[next]) ? 0U : 1U) found[count] = --next;
    }
    end = next;
    return count;
  }

  Status keep(std::span<const Cell> cells) override {
    for (const Cell cell : cells) MODLIFT_TRY(arithmetic_.push(lists_.result, cells_[cell]));
    return account_for(cells.size());
  }

  Status divide(Cell cell, std::size_t reducer, std::size_t left, bool keep) override {
    List& list = keep ? lists_.result : lists_.spare;
    if (!keep) list.clear();
    const Status status = arithmetic_.push_quotient(list, cells_[cell], divisors_[reducer]);
    if (!status) {
      if (status.error().code != Errc::no_result) return status;
      lists_.spare.clear();
      MODLIFT_TRY(arithmetic_.push(lists_.spare, cells_[cell]));
      inexact_ = true;
      return status;
    }
    MODLIFT_TRY(arithmetic_.admit(list.bits(), headroom()));
    left_.truncate(left);
    MODLIFT_TRY(left_.push_back(arithmetic_.factor(list, list.size() - 1, false)));
    return keep ? account_for(1) : Status{};
  }

  // A merge has one sum at a time, in cell 0, and calls these for each.

  void load_sum(std::size_t i) { arithmetic_.load(cells_[0], lists_.first, i); }
  void add_product(std::size_t left, std::size_t right) {
    arithmetic_.add_product(cells_[0], left_[left], right_[right]);
  }
  /// Returns whether the finished sum is other than zero.
  Result<bool> settle() {
    MODLIFT_TRY(arithmetic_.outcome());
    MODLIFT_TRY(context_.spend(8 * work_));
    if (!arithmetic_.is_zero(cells_[0])) return true;
    arithmetic_.end_range();
    return false;
  }
  /// Moves the finished sum to the result, and returns false if it is zero instead.
  Result<bool> keep_sum() {
    if constexpr (requires { arithmetic_.take(cells_[0]); }) {
      // A test for zero would cost as much as this.
      const auto value = arithmetic_.take(cells_[0]);
      MODLIFT_TRY(context_.spend(8 * work_));
      if (is_zero(value)) return false;
      MODLIFT_TRY(lists_.result.push_back(value));
    } else {
      if (!MODLIFT_TRY(settle())) return false;
      MODLIFT_TRY(arithmetic_.push(lists_.result, cells_[0]));
      arithmetic_.end_range();
    }
    if (is_too_large()) return expansion_too_large;
    return true;
  }

  void end_range() override { arithmetic_.end_range(); }

  void expect([[maybe_unused]] std::uint64_t terms) override {
    if constexpr (!small_code) static_cast<void>(lists_.result.expect(terms));
  }

 private:
  MODLIFT_DETAIL_VANISHES [[nodiscard]] const List& loaded() const noexcept {
    const List* const minuend = minuend_;
    return minuend != nullptr ? *minuend : lists_.first;
  }

  /// A cell receives at most one product for each right factor.
  [[nodiscard]] std::uint64_t headroom() const noexcept {
    return right_bits_ + bit_length(right_.size()) + 1;
  }

  Status append(Factors& factors, const List& values, std::size_t count, bool negate) {
    MODLIFT_TRY(factors.reserve(std::uint64_t{factors.size()} + count));
    for (std::size_t i = 0; i < count; ++i) factors.push_reserved(arithmetic_.factor(values, i, negate));
    return {};
  }

  /// A small factor is copied, so that it cannot alias the cells.
  using Held =
      std::conditional_t<std::is_trivially_copyable_v<Factor> && !small_code, const Factor, const Factor&>;

  [[nodiscard]] bool is_too_large() const noexcept {
    const std::uint64_t words =
        std::uint64_t{lists_.result.size()} * (lists_.monomial_words + 1) + lists_.result.counted_digits();
    return words > context_.limits.expansion_bytes / 8;
  }

  /// For the last `count` terms of the result.
  Status account_for([[maybe_unused]] std::size_t count) {
    if constexpr (!small_code) {
      if (is_too_large()) return expansion_too_large;
      return context_.spend(8 * count * (lists_.monomial_words + 2 + lists_.result.bits() / 64));
    }
    return {};
  }

  Context& context_;
  Arithmetic arithmetic_;
  SweepLists<List> lists_;
  Factors left_;
  Factors right_;
  SmallBuffer<typename Arithmetic::Divisor, 2> divisors_;
  SmallBuffer<Sum, 8192 / sizeof(Sum) + 1> cells_;
  std::uint64_t right_bits_ = 0;
  std::uint64_t work_ = 0;
  [[no_unique_address]] ForThreads<const List*> minuend_{};
  bool inexact_ = false;
};

/// The scalar ring's own arithmetic, which serves every ring.
template <class S>
class RingArithmetic {
 public:
  using List = Coefficients<S>;
  using Factor = Element<S>;
  using Sum = Element<S>;
  using Divisor = ScalarDivisor<S>;

  RingArithmetic(Context& context, const S& ring) noexcept : context_(context), ring_(ring) {}

  [[nodiscard]] Status admit(std::uint64_t bits, std::uint64_t headroom) const noexcept {
    return admit_scalars<S>(context_, bits + headroom);
  }
  [[nodiscard]] Factor factor(const List& list, std::size_t i, bool negate) const {
    return negate ? ring_.neg(list[i]) : list[i];
  }
  static void load(Sum& sum, const List& list, std::size_t i) { sum = list[i]; }

  void add_product(Sum& sum, const Factor& a, const Factor& b) const {
    if constexpr (IsIntegers<S>) {
      sum += a * b;
    } else {
      sum = ring_.add(sum, ring_.mul(a, b));
    }
  }
  static Status outcome() noexcept { return {}; }

  static bool is_zero(const Sum& sum) { return modlift::is_zero(sum); }
  static Status push(List& list, Sum& sum) { return list.push_back(std::exchange(sum, Sum{})); }

  [[nodiscard]] Result<Divisor> divisor(const List& list) const { return Divisor::create(ring_, list[0]); }
  Status push_quotient(List& list, Sum& sum, const Divisor& by) const {
    sum = MODLIFT_TRY(by.quotient(context_, ring_, sum));
    return push(list, sum);
  }
  static void end_range() noexcept {}

 private:
  Context& context_;
  const S& ring_;
};

}  // namespace modlift::detail
