// The resultant as the determinant of Bezout's matrix, expanded by minors. Nothing is divided, so with many
// variables no intermediate result is much longer than the last.
//
// For degrees m >= n the matrix is m by m. Its rows are the coefficients of b, x b, ..., x^(m - n - 1) b, and
// then of the n combinations A x^(m - n) b - B a, where A and B are the k highest terms of a and b over a
// power of x. Modulo a, those are the next multiples of b times a triangular matrix of determinant lc(a)^n.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/resultant/work_budget.hpp>
#include <modlift/poly/sparse/list_products.hpp>
#include <utility>

namespace modlift::detail {

/// The minors grow in number like 2^m. At m = 60 and n = 2 they also took 30 times as long as remainders.
inline constexpr Exponent highest_degree_for_minors = 15;

/// The most minors of one size that the expansion holds. Needs: m >= n.
constexpr std::uint64_t most_minors(std::uint64_t m, std::uint64_t n) noexcept {
  std::uint64_t count = 1;
  for (std::uint64_t k = 1; k <= std::min(n, m / 2); ++k) count = count * (m - k + 1) / k;
  return count;
}

template <class Domain>
class BezoutMinors {
  using P = Poly<Domain>;

 public:
  /// `a` and `b` are coefficients, lowest first. Needs: `b` has two or more, and `a` no fewer.
  BezoutMinors(Context& context, PolySpan<Domain> a, PolySpan<Domain> b, WorkBudget& budget) noexcept
      : context_(context),
        a_(a),
        b_(b),
        size_(a.size() - 1),
        shift_(a.size() - b.size()),
        budget_(budget),
        zero_(context, a[0].ring()),
        entries_(context),
        minors_(context),
        products_(context) {}

  Result<P> determinant() {
    MODLIFT_TRY(fill_entries());
    MODLIFT_TRY(minors_.reserve(size_));
    for (std::size_t column = 0; column < size_; ++column) {
      if (!entry(0, column).is_zero())
        minors_.push_reserved({std::uint64_t{1} << column, {context_, zero_.ring()}, false});
    }
    for (std::size_t row = 1; row < size_; ++row) MODLIFT_TRY(add_row(row));
    if (minors_.empty()) return std::move(zero_);
    if (size_ == 1) return std::move(entries_[0]);
    return minors_[0].negated ? negate(context_, minors_[0].value) : std::move(minors_[0].value);
  }

 private:
  /// Of the rows so far, and a set of columns. Those of the first row are its entries, and hold no value.
  struct Minor {
    std::uint64_t columns;
    P value;
    bool negated;
  };

  /// A minor times an entry of the next row.
  struct Product {
    std::uint64_t columns;
    std::size_t minor;
    std::size_t column;
  };

  /// A coefficient of x^(m - n) b.
  [[nodiscard]] const P& raised_b(std::size_t i) const noexcept {
    return i < shift_ ? zero_ : b_[i - shift_];
  }

  /// The lower rows, counted from the last, are those of a symmetric matrix.
  [[nodiscard]] const P& symmetric(std::size_t i, std::size_t j) const noexcept {
    if (i < j) std::swap(i, j);
    return entries_[(size_ - 1 - i) * size_ + j];
  }

  [[nodiscard]] const P& entry(std::size_t row, std::size_t column) const noexcept {
    if (row >= shift_) return symmetric(size_ - 1 - (row - shift_), column);
    return column >= row && column - row < b_.size() ? b_[column - row] : zero_;
  }

  [[nodiscard]] const P& value_of(const Minor& minor) const noexcept {
    return minor.value.is_zero() ? entry(0, static_cast<std::size_t>(std::countr_zero(minor.columns)))
                                 : minor.value;
  }

  /// sum += a b, or sum -= a b.
  Status accumulate(P& sum, const P& a, const P& b, bool subtracts) {
    if (a.is_zero() || b.is_zero()) return {};
    auto product = MODLIFT_TRY(multiply(context_, a, b));
    sum = sum.is_zero() && !subtracts ? std::move(product)
                                      : MODLIFT_TRY(add_or_subtract(context_, sum, product, subtracts));
    return {};
  }

  Status fill_entries() {
    entries_ = MODLIFT_TRY(zero_polys(context_, zero_.ring(), (size_ - shift_) * size_));
    for (std::size_t i = size_; i-- > shift_;) {
      for (std::size_t j = 0; j <= i; ++j) {
        MODLIFT_TRY(budget_.take(WorkBudget::product_cost(a_[i + 1], raised_b(j)) +
                                     WorkBudget::product_cost(raised_b(i + 1), a_[j]),
                                 size_));
        P& sum = entries_[(size_ - 1 - i) * size_ + j];
        MODLIFT_TRY(accumulate(sum, a_[i + 1], raised_b(j), false));
        MODLIFT_TRY(accumulate(sum, raised_b(i + 1), a_[j], true));
        if (j != 0 && i + 1 < size_) sum = MODLIFT_TRY(add(context_, sum, symmetric(i + 1, j - 1)));
      }
    }
    return {};
  }

  /// Lists what the next minors are sums of, by their columns.
  Status list_products(std::size_t row) {
    products_.clear();
    MODLIFT_TRY(products_.reserve(std::uint64_t{minors_.size()} * (size_ - row)));
    std::uint64_t cost = 0;
    for (std::size_t k = 0; k < minors_.size(); ++k) {
      for (std::size_t column = 0; column < size_; ++column) {
        const std::uint64_t columns = minors_[k].columns | std::uint64_t{1} << column;
        if (columns == minors_[k].columns || entry(row, column).is_zero()) continue;
        products_.push_reserved({columns, k, column});
        cost += WorkBudget::product_cost(value_of(minors_[k]), entry(row, column));
      }
    }
    std::sort(products_.begin(), products_.end(), [](const Product& x, const Product& y) {
      return x.columns != y.columns ? x.columns < y.columns : x.minor < y.minor;
    });
    return budget_.take(cost, size_ - 1 - row);
  }

  /// Each minor takes the sign of its first product, which saves a pass.
  Status add_row(std::size_t row) {
    MODLIFT_TRY(list_products(row));
    const auto is_negated = [&](const Product& product) {
      const Minor& minor = minors_[product.minor];
      return minor.negated != (std::popcount(minor.columns >> product.column) % 2 != 0);
    };
    Buffer<Minor> next{context_};
    for (std::size_t i = 0; i < products_.size();) {
      Minor sum{products_[i].columns, {context_, zero_.ring()}, is_negated(products_[i])};
      for (; i < products_.size() && products_[i].columns == sum.columns; ++i) {
        const Product& product = products_[i];
        MODLIFT_TRY(accumulate(sum.value, value_of(minors_[product.minor]), entry(row, product.column),
                               is_negated(product) != sum.negated));
      }
      if (!sum.value.is_zero()) MODLIFT_TRY(next.push_back(std::move(sum)));
    }
    minors_ = std::move(next);
    return {};
  }

  Context& context_;
  PolySpan<Domain> a_;
  PolySpan<Domain> b_;
  std::size_t size_;
  std::size_t shift_;
  WorkBudget& budget_;
  P zero_;
  Polys<Domain> entries_;
  Buffer<Minor> minors_;
  Buffer<Product> products_;
};

}  // namespace modlift::detail
