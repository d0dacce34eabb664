// Which lifted series belong to one factor of A(x, y), by linear algebra on logarithmic derivatives.
//
// For a factor F, A F_x / F is a polynomial of at most A's degree in y, and it is the sum of A (f_i)_x / f_i
// over the series that F is made of. So each higher power of y, at each value of x, gives a linear equation
// that the 0-1 vector of every factor satisfies. Series on which all solutions agree lie in one factor.
// Past the degree of a resultant, 2 deg_x deg_y, there are no other solutions, in any characteristic.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/reduction.hpp>
#include <modlift/hensel/lift/bivariate_lift.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// A block for each series, numbered in order of appearance. No factor splits a block.
using Blocks = Buffer<std::size_t>;

/// Linear equations that the vector of every factor satisfies.
template <FiniteField F>
class FactorEquations {
 public:
  FactorEquations(Context& context, const F& field) noexcept
      : context_(context), field_(field), basis_(context) {}

  Status start(std::size_t count) {
    count_ = count;
    return basis_.reset(std::uint64_t{count + 1} * count);
  }

  [[nodiscard]] std::size_t rank() const noexcept { return rank_; }
  /// Whether A itself is the only solution left.
  [[nodiscard]] bool is_complete() const noexcept { return rank_ + 1 == count_; }

  /// Keeps the basis in reduced echelon form, with each equation in the row of its pivot.
  Status add(Elements<F> equation) {
    scale(field_, row(count_), field_.neg(field_.one()), equation);
    add_combination(field_, equation, row(count_), basis_.data(), static_cast<std::ptrdiff_t>(count_));
    if (const std::size_t size = trimmed(equation).size(); size != 0) {
      const std::size_t pivot = size - 1;
      scale(field_, row(pivot), *field_.inverse(equation[pivot]), equation);
      for (std::size_t i = size; i < count_; ++i)
        multiply_add(field_, row(i), field_.neg(row(i)[pivot]), row(pivot));
      ++rank_;
    }
    return context_.spend(std::uint64_t{count_} * count_);
  }

  Result<Blocks> blocks() && {
    // Row i of the identity less the basis holds coordinate i of a basis of the solutions.
    for (std::size_t i = 0; i < count_; ++i) row(i)[i] = field_.sub(row(i)[i], field_.one());
    auto blocks = MODLIFT_TRY(allocate<std::size_t>(context_, count_));
    for (std::size_t i = 0, next = 0; i < count_; ++i) {
      std::size_t j = 0;
      while (!std::equal(row(i).begin(), row(i).end(), row(j).begin())) ++j;
      blocks[i] = j == i ? next++ : blocks[j];
      MODLIFT_TRY(context_.spend(std::uint64_t{count_} * j));
    }
    return blocks;
  }

 private:
  Elements<F> row(std::size_t i) noexcept { return basis_.span(i * count_, count_); }

  Context& context_;
  F field_;
  Buffer<Element<F>> basis_;  // And a row of scratch.
  std::size_t count_ = 0;
  std::size_t rank_ = 0;
};

/// By the sum of a factor's roots alone, which times L is a polynomial of `length_for(1)` terms. That often
/// settles all at a low precision, but may settle nothing at any.
template <FiniteField F>
Result<Blocks> blocks_by_traces(Context& context, const F& field, const BivariateLift<F>& lift) {
  const std::size_t count = lift.images().size();
  FactorEquations<F> equations{context, field};
  MODLIFT_TRY(equations.start(count));
  auto traces = MODLIFT_TRY(allocate<Element<F>>(context, std::uint64_t{lift.precision()} * count));
  auto equation = MODLIFT_TRY(allocate<Element<F>>(context, count));
  for (std::size_t k = 0, first = lift.length_for(1); k < lift.precision(); ++k) {
    for (std::size_t i = 0; i < count; ++i) traces[k * count + i] = lift.series(i, k).last(2)[0];
    if (k < first) continue;
    std::fill(equation.begin(), equation.end(), Element<F>{});
    add_combination(field, equation.span(), lift.leading(), &traces[k * count],
                    -static_cast<std::ptrdiff_t>(count));
    MODLIFT_TRY(equations.add(equation.span()));
  }
  return std::move(equations).blocks();
}

/// The equations at random values of x from a field F, which is the lift's or an extension.
template <FiniteField F>
class DerivativeEquations {
 public:
  DerivativeEquations(Context& context, const F& field) noexcept
      : context_(context), field_(field), equations_(context, field), columns_(context), space_(context) {}

  template <class Base>
  Result<Blocks> blocks(const BivariateLift<Base>& lift) {
    const ImageList<Base>& images = lift.images();
    ends_ = images.ends.span();
    rows_ = lift.rows();
    precision_ = lift.precision();
    width_ = lift.plane().columns;
    MODLIFT_TRY(columns_.reset(std::uint64_t{images.columns() + width_} * precision_));
    for (std::size_t k = 0; k < precision_; ++k) {
      const Element<F>* const row = lift.series(0, k).data();
      for (std::size_t c = 0; c < images.columns(); ++c) column(c)[k] = row[c];
      for (std::size_t e = 0; e < width_ && k < rows_; ++e)
        column(images.columns() + e)[k] = lift.plane().row(k)[e];
      MODLIFT_TRY(context_.spend(16 * width_));
    }
    if constexpr (!std::same_as<Base, F>) embed(field_, columns_.span());
    MODLIFT_TRY(equations_.start(images.size()));
    // A value of x that adds no equation is nearly always the sign that none is left.
    for (std::size_t idle = 0, draws = 2 * images.size() + 16;
         idle < 2 && draws > 0 && !equations_.is_complete(); --draws) {
      const std::size_t before = equations_.rank();
      if (!MODLIFT_TRY(add_equations(field_.element(context_.random.below(field_.order()))))) continue;
      idle = equations_.rank() == before ? idle + 1 : 0;
    }
    return std::move(equations_).blocks();
  }

 private:
  Elements<F> column(std::size_t c) noexcept { return columns_.span(c * precision_, precision_); }

  /// The sum of the columns from `first` on, with these weights.
  void combine(Elements<F> sum, ConstElements<F> weights, std::size_t first) {
    std::fill(sum.begin(), sum.end(), Element<F>{});
    add_combination(field_, sum, weights, column(first).data(), static_cast<std::ptrdiff_t>(precision_));
  }

  /// Returns false if x is a root of an image. All series are divided at once, with a row for each power.
  Result<bool> add_equations(Element<F> x) {
    const std::size_t count = ends_.size();
    const std::size_t table = precision_ * count;
    MODLIFT_TRY(space_.reset(2 * (std::uint64_t{table} + width_) + precision_ + count));
    const auto values = space_.span(0, table);
    const auto ratios = space_.span(table, table);  // Minus (f_i)_x, and then (f_i)_x / f_i.
    const auto powers = space_.span(2 * table, width_);
    const auto slopes = space_.span(2 * table + width_, width_);
    const auto sum = space_.span(2 * (table + width_), precision_);
    const auto work = space_.span().last(count);
    fill_powers(field_, powers, field_.one(), x);
    for (std::size_t e = 1; e < width_; ++e)
      slopes[e] = field_.sub(field_.mul(slopes[e - 1], x), powers[e - 1]);
    for (std::size_t i = 0, first = 0; i < count; first = ends_[i++]) {
      for (const auto& [weights, into] : {std::pair{powers, values}, {slopes, ratios}}) {
        combine(sum, weights.first(ends_[i] - first), first);
        for (std::size_t k = 0; k < precision_; ++k) into[k * count + i] = sum[k];
      }
      MODLIFT_TRY(context_.spend(std::uint64_t{precision_} * (ends_[i] - first + 8)));
    }
    const auto inverses = values.first(count);
    if (!invert_all(field_, inverses, work)) return false;
    combine(sum, powers, ends_.back());
    for (std::size_t k = 0; k < precision_ && !equations_.is_complete(); ++k) {
      const auto row = ratios.subspan(k * count, count);
      add_reversed_products(field_, row, values.subspan(count, k * count), ratios.first(k * count));
      multiply_pointwise(field_, row, inverses);
      scale(field_, row, field_.neg(field_.one()), row);
      MODLIFT_TRY(context_.spend(2 * std::uint64_t{k} * count));
      if (k < rows_) continue;
      std::fill(work.begin(), work.end(), Element<F>{});
      add_combination(field_, work, sum.first(rows_), row.data(), -static_cast<std::ptrdiff_t>(count));
      MODLIFT_TRY(equations_.add(work));
    }
    return true;
  }

  Context& context_;
  F field_;
  FactorEquations<F> equations_;
  Buffer<Element<F>> columns_;  // A series in y for each column of the images, and then for each of A.
  Buffer<Element<F>> space_;
  std::span<const std::size_t> ends_;
  std::size_t rows_ = 0;
  std::size_t precision_ = 0;
  std::size_t width_ = 0;
};

/// Needs: the series go beyond the degree of A.
template <FiniteField F>
Result<Blocks> blocks_by_derivatives(Context& context, const F& field, const BivariateLift<F>& lift) {
  if constexpr (IsWordField<F>) {
    // An equation's coefficient and an image each vanish at fewer values than A has columns.
    if (const std::uint64_t wanted = 4 * std::uint64_t{lift.plane().columns}; field.order() < wanted) {
      GaloisField::Tables tables{context};
      return DerivativeEquations{context, MODLIFT_TRY(GaloisField::create(context, field, wanted, tables))}
          .blocks(lift);
    }
  }
  return DerivativeEquations{context, field}.blocks(lift);
}

}  // namespace modlift::detail
