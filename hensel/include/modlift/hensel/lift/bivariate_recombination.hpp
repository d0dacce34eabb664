// Which lifted series belong to one factor of A(x, y), by linear algebra on logarithmic derivatives.
//
// For a factor F, A F_x / F is a polynomial of at most A's degree in y, and it is the sum of A (f_i)_x / f_i
// over the series that F is made of. So each higher power of y, at each value of x, gives a linear equation
// that the 0-1 vector of every factor satisfies. Series on which all solutions agree lie in one factor.
// Past the degree of a resultant, 2 deg_x deg_y, there are no other solutions, in any characteristic.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/lift/bivariate_lift.hpp>

namespace modlift::detail {

template <FiniteField F>
class SeriesRecombination {
 public:
  SeriesRecombination(Context& context, const F& field, const BivariateLift<F>& lift) noexcept
      : context_(context),
        field_(field),
        lift_(lift),
        count_(lift.images().size()),
        basis_(context),
        space_(context) {}

  /// A block for each series, numbered in order of appearance. No factor splits a block.
  Result<Buffer<std::size_t>> blocks() {
    MODLIFT_TRY(basis_.reset(std::uint64_t{count_} * count_));
    // A value of x that adds no equation is nearly always the sign that none is left.
    for (std::size_t idle = 0; idle < 2 && rank_ + 1 < count_;) {
      const std::size_t before = rank_;
      MODLIFT_TRY(add_equations(field_.element(context_.random.below(field_.order()))));
      if (rank_ == before) ++idle;
    }
    // Row i of the identity less the basis holds coordinate i of a basis of the solutions.
    for (std::size_t i = 0; i < count_; ++i) row(i)[i] = field_.sub(row(i)[i], field_.one());
    auto blocks = MODLIFT_TRY(allocate<std::size_t>(context_, count_));
    for (std::size_t i = 0, next = 0; i < count_; ++i) {
      std::size_t j = 0;
      while (!std::equal(row(i).begin(), row(i).end(), row(j).begin())) ++j;
      blocks[i] = j == i ? next++ : blocks[j];
    }
    return blocks;
  }

 private:
  Elements<F> row(std::size_t i) noexcept { return basis_.span(i * count_, count_); }

  Status add_equations(Element<F> x) {
    const std::size_t rows = lift_.rows();
    const std::size_t precision = lift_.precision();
    MODLIFT_TRY(space_.reset(std::uint64_t{precision} * (4 + count_)));
    const auto a = space_.span(0, rows);
    const auto value = space_.span(precision, precision);  // This and the next have the highest power first.
    const auto slope = space_.span(2 * precision, precision);
    const auto quotient = space_.span(3 * precision, precision);
    const auto equation = [&](std::size_t k) { return space_.span(4 * precision + k * count_, count_); };
    for (std::size_t k = 0; k < rows; ++k) a[k] = horner(field_, lift_.plane(k), x);
    for (std::size_t i = 0; i < count_; ++i) {
      for (std::size_t k = 0; k < precision; ++k) {
        const auto coefficients = lift_.series(i, k);
        Element<F>& sum = value[precision - 1 - k] = {};
        Element<F>& derivative = slope[precision - 1 - k] = {};
        for (std::size_t e = coefficients.size(); e-- > 0;) {
          derivative = field_.add(field_.mul(derivative, x), sum);
          sum = field_.add(field_.mul(sum, x), coefficients[e]);
        }
        MODLIFT_TRY(context_.spend(8 * coefficients.size()));
      }
      const auto inverse = field_.inverse(value.back());
      if (!inverse) return {};
      for (std::size_t k = 0; k < precision; ++k) {
        const Element<F> product = dot(field_, a.first(std::min(k + 1, rows)), slope.last(k + 1));
        const Element<F> known = dot(field_, quotient.first(k), value.last(k + 1));
        equation(k)[i] = quotient[k] = field_.mul(field_.sub(product, known), *inverse);
        MODLIFT_TRY(context_.spend(2 * k));
      }
    }
    for (std::size_t k = rows; k < precision; ++k) {
      insert(equation(k));
      MODLIFT_TRY(context_.spend(std::uint64_t{count_} * count_));
    }
    return {};
  }

  /// Keeps the basis in reduced echelon form, with each equation in the row of its pivot.
  void insert(Elements<F> equation) {
    for (std::size_t i = 0; i < count_; ++i) multiply_add(field_, equation, field_.neg(equation[i]), row(i));
    const std::size_t size = trimmed(equation).size();
    if (size == 0) return;
    const std::size_t pivot = size - 1;
    scale(field_, equation, *field_.inverse(equation[pivot]), equation);
    for (std::size_t i = 0; i < count_; ++i)
      multiply_add(field_, row(i), field_.neg(row(i)[pivot]), equation);
    std::copy(equation.begin(), equation.end(), row(pivot).begin());
    ++rank_;
  }

  Context& context_;
  F field_;
  const BivariateLift<F>& lift_;
  std::size_t count_;
  std::size_t rank_ = 0;
  Buffer<Element<F>> basis_;
  Buffer<Element<F>> space_;
};

}  // namespace modlift::detail
