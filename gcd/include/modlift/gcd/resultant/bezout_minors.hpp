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
#include <modlift/poly/products/spread_sum.hpp>
#include <modlift/poly/sparse/distribute_polys.hpp>
#include <span>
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
  using S = ScalarsOf<Domain>;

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
  static Status accumulate(Context& context, P& sum, const P& a, const P& b, bool subtracts) {
    if (a.is_zero() || b.is_zero()) return {};
    auto product = MODLIFT_TRY(multiply(context, a, b));
    sum = sum.is_zero() && !subtracts ? std::move(product)
                                      : MODLIFT_TRY(add_or_subtract(context, sum, product, subtracts));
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
        MODLIFT_TRY(accumulate(context_, sum, a_[i + 1], raised_b(j), false));
        MODLIFT_TRY(accumulate(context_, sum, raised_b(i + 1), a_[j], true));
        if (j != 0 && i + 1 < size_) sum = MODLIFT_TRY(add(context_, sum, symmetric(i + 1, j - 1)));
      }
    }
    return {};
  }

  /// Lists what the next minors are sums of, by their columns, and returns the cost.
  Result<std::uint64_t> list_products(std::size_t row) {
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
    MODLIFT_TRY(budget_.take(cost, size_ - 1 - row));
    return cost;
  }

  [[nodiscard]] bool is_negated(const Product& product) const noexcept {
    const Minor& minor = minors_[product.minor];
    return minor.negated != (std::popcount(minor.columns >> product.column) % 2 != 0);
  }

  /// The minor that is the sum of `products`. It takes the sign of the first, which saves a pass.
  Result<P> sum_of(Context& context, std::size_t row, std::span<const Product> products) const {
    P sum{context, zero_.ring()};
    for (const Product& product : products) {
      MODLIFT_TRY(accumulate(context, sum, value_of(minors_[product.minor]), entry(row, product.column),
                             is_negated(product) != is_negated(products[0])));
    }
    return sum;
  }

  /// The same, by all the threads and ranks.
  Result<P> shared_sum_of(std::size_t row, std::span<const Product> products) const {
    Buffer<SignedProduct<S>> list{context_};
    for (const Product& product : products) {
      MODLIFT_TRY(
          list.push_back({&terms_of(value_of(minors_[product.minor])), &terms_of(entry(row, product.column)),
                          is_negated(product) != is_negated(products[0])}));
    }
    auto terms = MODLIFT_TRY(spread_sum<S>(context_, zero_.ring().scalars(), list.span()));
    return terms ? make_poly(context_, zero_.ring(), std::move(*terms)) : sum_of(context_, row, products);
  }

  Result<Polys<Domain>> find_values(std::size_t row, std::span<const std::span<const Product>> sums,
                                    std::uint64_t cost) const {
    if constexpr (TravelsAsTerms<Domain> && !IsExtension<Domain>) {
      if (const std::size_t tasks = concurrent_tasks(context_);
          tasks > 1 && are_few_and_long(sums.size(), cost, tasks))
        return each_of<Domain>(context_, sums,
                               [&](std::span<const Product> sum) { return shared_sum_of(row, sum); });
    }
    return distribute_polys<Domain>(
        context_, zero_.ring(), sums.size(), cost,
        [&](Context& local, std::size_t i) { return sum_of(local, row, sums[i]); });
  }

  Status add_row(std::size_t row) {
    const std::uint64_t cost = MODLIFT_TRY(list_products(row));
    Buffer<std::span<const Product>> sums{context_};
    for (std::size_t begin = 0, end = 0; begin < products_.size(); begin = end) {
      while (end < products_.size() && products_[end].columns == products_[begin].columns) ++end;
      MODLIFT_TRY(sums.push_back(products_.span(begin, end - begin)));
    }
    auto values = MODLIFT_TRY(find_values(row, sums.span(), cost));
    Buffer<Minor> next{context_};
    for (std::size_t i = 0; i < sums.size(); ++i) {
      if (!values[i].is_zero())
        MODLIFT_TRY(next.push_back({sums[i][0].columns, std::move(values[i]), is_negated(sums[i][0])}));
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
