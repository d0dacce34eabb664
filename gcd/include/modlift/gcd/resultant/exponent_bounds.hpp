// Proved bounds on the exponents in a resultant, and the grid of points that they call for.
//
// With degrees m and n, each term of Sylvester's determinant is a product of n coefficients a_i and m
// coefficients b_j whose indices add up to mn. So if A and B are the greatest values of deg a_i + w i and of
// deg b_j + w j, the resultant has a degree of at most n A + m B - w m n, whatever w is.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/modarith/runtime/function_ref.hpp>
#include <modlift/poly/terms/monomial.hpp>
#include <numeric>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// The monomials of two operands, and their degrees in the variable that is eliminated. Neither degree is 0.
struct SylvesterShape {
  std::array<Monomials, 2> monomials;
  std::array<Exponent, 2> degrees;
  std::size_t main;

  [[nodiscard]] std::size_t symbols() const noexcept { return monomials[0].layout.variables; }
  [[nodiscard]] std::size_t terms() const noexcept { return monomials[0].size + monomials[1].size; }
  /// The coefficients in the main variable are numbered from the first operand's lowest to the second's
  /// highest.
  [[nodiscard]] std::size_t rows() const noexcept { return std::size_t{degrees[0]} + degrees[1] + 2; }

  /// Calls `visit(term, exponent)` for the terms of both operands, which are numbered in one sequence.
  template <class Visit>
  void for_exponents(std::size_t symbol, Visit visit) const {
    std::size_t term = 0;
    for (const Monomials& operand : monomials) {
      const auto field = operand.layout.field(symbol);
      for (std::size_t i = 0; i < operand.size; ++i) visit(term++, field(operand[i]));
    }
  }

  /// The row of each term.
  Result<Buffer<std::size_t>> term_rows(Context& context) const {
    auto found = MODLIFT_TRY(allocate<std::size_t>(context, terms()));
    for_exponents(main, [&](std::size_t term, Exponent exponent) {
      found[term] = exponent + (term < monomials[0].size ? 0 : std::size_t{degrees[0]} + 1);
    });
    return found;
  }

  /// The exponents that a symbol has, in ascending order.
  Result<Buffer<Exponent>> distinct_exponents(Context& context, std::size_t symbol) const {
    auto found = MODLIFT_TRY(allocate<Exponent>(context, terms()));
    MODLIFT_TRY(context.spend(16 * std::uint64_t{terms()}));
    for_exponents(symbol, [&](std::size_t term, Exponent exponent) { found[term] = exponent; });
    std::sort(found.begin(), found.end());
    found.truncate(static_cast<std::size_t>(std::unique(found.begin(), found.end()) - found.begin()));
    return found;
  }
};

/// A symbol's exponents in the resultant are `step` times the `count` numbers from `least` on.
struct ExponentSpan {
  std::size_t symbol = 0;
  Exponent step = 1;
  Exponent least = 0;
  std::size_t count = 1;
};

/// Bounds a degree in the resultant, given that of each term of the operands.
class DegreeBounder {
 public:
  DegreeBounder(Context& context, const SylvesterShape& shape, std::span<const std::size_t> rows) noexcept
      : context_(context), shape_(shape), rows_(rows), highest_(context) {}

  /// The count is 0 if the resultant must be zero. It has no value if a degree may pass `max_exponent`.
  Result<std::optional<ExponentSpan>> operator()(std::span<const std::int64_t> degrees) {
    const std::int64_t a = *std::max_element(degrees.data(), degrees.data() + shape_.monomials[0].size);
    const std::int64_t b =
        *std::max_element(degrees.data() + shape_.monomials[0].size, degrees.data() + degrees.size());
    if (std::max(a, b) > max_exponent || a * shape_.degrees[1] + b * shape_.degrees[0] > max_exponent)
      return std::optional<ExponentSpan>{};
    const std::int64_t greatest = MODLIFT_TRY(best_bound(degrees, 1, std::max(a, b)));
    const std::int64_t least =
        std::max<std::int64_t>(0, -MODLIFT_TRY(best_bound(degrees, -1, std::max(a, b))));
    if (least > greatest) return std::optional{ExponentSpan{.count = 0}};
    return std::optional{ExponentSpan{.least = static_cast<Exponent>(least),
                                      .count = static_cast<std::size_t>(greatest - least + 1)}};
  }

  /// Up to this degree in the main variable, no bound overflows.
  static constexpr Exponent highest_degree = 1U << 22;

 private:
  static constexpr unsigned weight_bits = 6;  // Binary places of w.
  static constexpr std::int64_t absent = INT64_MIN;

  /// The bound is a convex function of w, whose least value lies within the `range` of the degrees.
  Result<std::int64_t> best_bound(std::span<const std::int64_t> degrees, std::int64_t sign,
                                  std::int64_t range) {
    MODLIFT_TRY(highest_.resize(shape_.rows()));
    std::fill(highest_.begin(), highest_.end(), absent);
    for (std::size_t term = 0; term < degrees.size(); ++term)
      highest_[rows_[term]] = std::max(highest_[rows_[term]], sign * (degrees[term] << weight_bits));
    std::int64_t high = range << weight_bits;
    std::int64_t low = -high;
    while (low < high) {
      MODLIFT_TRY(context_.spend(4 * std::uint64_t{highest_.size()}));
      const std::int64_t middle = low + (high - low) / 2;
      if (bound(middle + 1) < bound(middle)) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return bound(low) >> weight_bits;
  }

  [[nodiscard]] std::int64_t bound(std::int64_t weight) const noexcept {
    const auto greatest = [&](const std::int64_t* row, std::int64_t degree) {
      std::int64_t found = absent;
      for (std::int64_t i = 0; i <= degree; ++i, ++row) {
        if (*row != absent) found = std::max(found, *row + weight * i);
      }
      return found;
    };
    const std::int64_t m = shape_.degrees[0];
    const std::int64_t n = shape_.degrees[1];
    return n * greatest(highest_.data(), m) + m * greatest(highest_.data() + m + 1, n) - weight * m * n;
  }

  Context& context_;
  const SylvesterShape& shape_;
  std::span<const std::size_t> rows_;
  Buffer<std::int64_t> highest_;
};

/// A box that holds the resultant's monomials. Its cells are numbered with the last axis running fastest.
class ResultantBox {
 public:
  /// Has no value if the degrees are too high to be bounded.
  static Result<std::optional<ResultantBox>> create(Context& context, const SylvesterShape& shape) {
    if (std::max(shape.degrees[0], shape.degrees[1]) > DegreeBounder::highest_degree)
      return std::optional<ResultantBox>{};
    ResultantBox box{context};
    box.rows_ = MODLIFT_TRY(shape.term_rows(context));
    if (!MODLIFT_TRY(box.find_axes(context, shape))) return std::optional<ResultantBox>{};
    for (const ExponentSpan& axis : box.axes_) box.cells_ = saturating_product(box.cells_, axis.count);
    if (!box.axes_.empty())
      box.line_exponents_ = MODLIFT_TRY(shape.distinct_exponents(context, box.axes_.back().symbol));
    return std::optional{std::move(box)};
  }

  /// The longest is the last. A symbol without an axis may be set to 1.
  [[nodiscard]] std::span<const ExponentSpan> axes() const noexcept { return axes_.span(); }
  [[nodiscard]] std::span<const std::size_t> term_rows() const noexcept { return rows_.span(); }
  /// Those that the last axis's symbol has in the operands, in ascending order.
  [[nodiscard]] std::span<const Exponent> line_exponents() const noexcept { return line_exponents_.span(); }
  /// 0 if the resultant must be zero.
  [[nodiscard]] std::uint64_t cells() const noexcept { return cells_; }

  /// Whether `for_cells` goes by descending monomials.
  [[nodiscard]] bool is_in_order() const noexcept {
    return !implied_ ||
           std::ranges::all_of(axes_, [&](const ExponentSpan& axis) { return axis.symbol < *implied_; });
  }

  /// Calls `visit(cell)`, which returns a Status, for the cells from place `begin` to `end` in descending
  /// lexicographic order of the axes.
  template <class Visit>
  Status for_cells(Context& context, std::size_t begin, std::size_t end, Visit visit) const {
    struct Digit {
      std::size_t symbol, radix, stride, value;
    };
    Buffer<Digit> digits{context};
    for (std::size_t k = axes_.size(), stride = 1; k-- > 0; stride *= axes_[k].count)
      MODLIFT_TRY(digits.push_back({axes_[k].symbol, axes_[k].count, stride, 0}));
    std::sort(digits.begin(), digits.end(),
              [](const Digit& a, const Digit& b) { return a.symbol > b.symbol; });
    auto cell = static_cast<std::size_t>(cells_ - 1);
    std::size_t rest = begin;
    for (Digit& digit : digits) {
      digit.value = std::exchange(rest, rest / digit.radix) % digit.radix;
      cell -= digit.value * digit.stride;
    }
    for (; begin < end; ++begin) {
      MODLIFT_TRY(visit(cell));
      for (Digit& digit : digits) {
        cell -= digit.stride;
        if (++digit.value < digit.radix) break;
        cell += std::exchange(digit.value, 0) * digit.stride;
      }
    }
    return {};
  }

  /// Needs: the cell's coefficient is not zero.
  void exponents_of(std::size_t cell, std::span<Exponent> exponents) const noexcept {
    std::copy(corner_.begin(), corner_.end(), exponents.begin());
    for (std::size_t k = axes_.size(); k-- > 0; cell /= axes_[k].count)
      exponents[axes_[k].symbol] += static_cast<Exponent>(cell % axes_[k].count) * axes_[k].step;
    if (implied_)
      exponents[*implied_] += total_ - std::accumulate(exponents.begin(), exponents.end(), Exponent{0});
  }

  [[nodiscard]] std::uint64_t highest_exponent() const noexcept { return highest_; }

 private:
  explicit ResultantBox(Context& context) noexcept : axes_(context), corner_(context) {}

  Result<bool> find_axes(Context& context, const SylvesterShape& shape) {
    DegreeBounder bound{context, shape, rows_.span()};
    auto degrees = MODLIFT_TRY(allocate<std::int64_t>(context, shape.terms()));
    auto totals = MODLIFT_TRY(allocate<std::int64_t>(context, shape.terms()));
    MODLIFT_TRY(corner_.resize(shape.symbols()));
    for (std::size_t symbol = 0; symbol < shape.symbols(); ++symbol) {
      if (symbol == shape.main) continue;
      MODLIFT_TRY(context.spend(8 * std::uint64_t{shape.terms()}));
      Exponent step = 0;
      shape.for_exponents(symbol, [&](std::size_t term, Exponent exponent) {
        totals[term] += degrees[term] = exponent;
        if (step != 1) step = std::gcd(step, exponent);
      });
      if (step == 0) continue;
      for (std::size_t term = 0; term < degrees.size() && step != 1; ++term) degrees[term] /= step;
      const auto span = MODLIFT_TRY(bound(degrees.span()));
      if (!span) return false;
      highest_ = std::max(highest_, (span->least + std::max<std::uint64_t>(span->count, 1) - 1) * step);
      if (highest_ > max_exponent) return false;
      corner_[symbol] = span->least * step;
      if (span->count != 1) MODLIFT_TRY(axes_.push_back({symbol, step, span->least, span->count}));
    }
    std::sort(axes_.begin(), axes_.end(), [](const ExponentSpan& a, const ExponentSpan& b) {
      return a.count != b.count ? a.count < b.count : a.symbol < b.symbol;
    });
    if (axes_.empty() || axes_[0].count == 0) return true;
    // In a homogeneous resultant, one exponent follows from the others.
    if (const auto total = MODLIFT_TRY(bound(totals.span())); total && total->count == 1) {
      total_ = total->least;
      implied_ = axes_.back().symbol;
      axes_.pop_back();
    }
    return true;
  }

  Buffer<std::size_t> rows_;
  Buffer<ExponentSpan> axes_;
  Buffer<Exponent> corner_;
  Buffer<Exponent> line_exponents_;
  std::optional<std::size_t> implied_;
  Exponent total_ = 0;
  std::uint64_t highest_ = 0;
  std::uint64_t cells_ = 1;
};

}  // namespace modlift::detail
