// The univariate diophantine equation over a field, prepared once for many right-hand sides.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/hensel/start/univariate_images.hpp>
#include <modlift/poly/dense/spread_combination.hpp>
#include <utility>

namespace modlift::detail {

/// Solves sum s_i b_i = c with deg s_i < deg u_i, where b_i is the product of the other u_j. The solution
/// s_i = c / b_i mod u_i is linear in c, so it is kept as a matrix with a row for each power of x.
template <class F>
class PartialFractions {
 public:
  PartialFractions(Context& context, const F& field) noexcept
      : context_(context), field_(field), product_(context), matrix_(context), space_(context) {}

  /// Returns false if the u_i are not pairwise coprime. Needs: none has a leading zero.
  Result<bool> prepare(const ImageList<F>& images) {
    if (!MODLIFT_TRY(invert(images))) return false;
    MODLIFT_TRY(tabulate(images));
    return true;
  }

  /// The first half of `prepare`, which is enough for a constant c.
  Result<bool> invert(const ImageList<F>& images) {
    columns_ = images.columns();
    MODLIFT_TRY(admit_table(context_, images.total_degree(), columns_));
    MODLIFT_TRY(multiply_images(
        context_, field_, images, [](std::size_t) { return true; }, product_));
    MODLIFT_TRY(matrix_.reset(columns_));
    for (std::size_t i = 0; i < images.size(); ++i) {
      const auto inverse = matrix_.span(images.first(i), images.degree(i));
      if (!inverse.empty() && !MODLIFT_TRY(invert_cofactor(images[i], inverse))) return false;
    }
    return true;
  }

  /// The second half, for the same images.
  Status tabulate(const ImageList<F>& images) {
    const std::size_t n = images.total_degree();
    if (matrix_.size() >= n * columns_) return {};
    MODLIFT_TRY(matrix_.resize(std::uint64_t{n} * columns_));
    for (std::size_t i = 0; i < images.size(); ++i) {
      const std::size_t degree = images.degree(i);
      const Element<F> weight = field_.neg(lead_inverse_of(images[i]));
      const auto row = [&](std::size_t k) { return matrix_.span(k * columns_ + images.first(i), degree); };
      for (std::size_t k = 1; k < n && degree != 0; ++k) {
        std::copy_n(row(k - 1).begin(), degree - 1, row(k).begin() + 1);
        multiply_add(field_, row(k), field_.mul(row(k - 1).back(), weight), images[i].first(degree));
      }
      MODLIFT_TRY(context_.spend(std::uint64_t{n} * degree));
    }
    return {};
  }

  /// Adds each s_i to the columns of its image. Needs: `c` is shorter than the product of the u_i.
  void solve(ConstElements<F> c, Elements<F> solutions) const {
    spread_combination(context_, field_, solutions.first(columns_), c, matrix_.data(), columns_);
  }

 private:
  [[nodiscard]] Element<F> lead_inverse_of(ConstElements<F> u) const {
    return u.back() == field_.one() ? u.back() : *field_.inverse(u.back());
  }

  /// 1 / b mod u, by the extended Euclidean algorithm.
  Result<bool> invert_cofactor(ConstElements<F> u, Elements<F> inverse) {
    const Element<F> lead_inverse = lead_inverse_of(u);
    const std::size_t degree = u.size() - 1;
    MODLIFT_TRY(space_.reset(product_.size() + 3 * std::uint64_t{u.size()}));
    const auto work = space_.span(3 * u.size(), product_.size());
    std::copy(product_.begin(), product_.end(), work.begin());
    MODLIFT_TRY(divide_in_place(context_, field_, work, u, lead_inverse));
    auto b = work.subspan(degree);
    MODLIFT_TRY(divide_in_place(context_, field_, b, u, lead_inverse));
    b = trimmed(b.first(std::min(degree, b.size())));
    auto a = space_.span(0, u.size());
    auto a_multiplier = space_.span(u.size(), degree);
    auto b_multiplier = space_.span(2 * u.size(), degree);
    std::copy(u.begin(), u.end(), a.begin());
    b_multiplier[0] = field_.one();
    while (b.size() > 1) {
      MODLIFT_TRY(divide_in_place(context_, field_, a, b, *field_.inverse(b.back())));
      const auto quotient = a.subspan(b.size() - 1);
      for (Element<F>& value : quotient) value = field_.neg(value);
      add_convolution(field_, a_multiplier, quotient, trimmed(b_multiplier));
      a = std::exchange(b, trimmed(a.first(b.size() - 1)));
      std::swap(a_multiplier, b_multiplier);
    }
    if (b.empty()) return false;
    scale(field_, inverse, *field_.inverse(b[0]), b_multiplier);
    return true;
  }

  Context& context_;
  F field_;
  std::size_t columns_ = 0;
  Buffer<Element<F>> product_;
  Buffer<Element<F>> matrix_;
  Buffer<Element<F>> space_;
};

}  // namespace modlift::detail
