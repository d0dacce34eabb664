// The lift of a few images to power series in y, by a chain of partial products.
//
// Products are taken at deg A + 1 values of x, which makes the cost cubic (Bernardin's method).
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/start/partial_fractions.hpp>
#include <modlift/poly/dense/spread_combination.hpp>
#include <modlift/poly/interpolation/lagrange.hpp>

namespace modlift::detail {

/// Asks for the monic series f_i with A = L f_1 ... f_r, where L is the leading coefficient of A in x.
template <class F>
struct SeriesJob {
  MatrixView<const Element<F>> plane;  ///< A, with a row for each power of y.
  ConstElements<F> leading;            ///< L, which is not zero at the origin.
  const ImageList<F>& images;          ///< The f_i at the origin.
  PartialFractions<F>& fractions;      ///< It has inverted the images' cofactors.
  MatrixView<Element<F>> series;       ///< The images and then zeros, in a row for each power wanted.

  [[nodiscard]] std::size_t degree() const noexcept { return plane.columns - 1; }
  /// The coefficient of y^k in f_i.
  [[nodiscard]] Elements<F> part(std::size_t i, std::size_t k) const noexcept {
    return series.row(k).subspan(images.first(i), images.degree(i) + 1);
  }
  /// The coefficient of y^k in A, as far as `row` goes.
  void copy_row(std::size_t k, Elements<F> row) const noexcept {
    std::fill(row.begin(), row.end(), Element<F>{});
    if (k < plane.rows) std::copy_n(plane.row(k).begin(), row.size(), row.begin());
  }
};

template <FiniteField F>
class ChainLift {
  using Values = Buffer<Element<F>>;

 public:
  ChainLift(Context& context, const F& field) noexcept
      : context_(context),
        field_(field),
        evaluation_(context),
        interpolation_(context),
        partial_products_(context),
        values_(context),
        lengths_(context),
        space_(context) {}

  /// It is Errc::unlucky unless the field has more elements than the degree.
  Status run(const SeriesJob<F>& job) {
    if (job.plane.columns != width_) MODLIFT_TRY(choose_points(job.plane.columns));
    MODLIFT_TRY(job.fractions.tabulate(job.images));
    const std::size_t count = job.images.size();
    precision_ = job.series.rows;
    MODLIFT_TRY(admit_table(context_, saturating_product(precision_, count) / 8, width_));
    const std::uint64_t cells = std::uint64_t{precision_} * count * width_;
    MODLIFT_TRY(partial_products_.reset(cells));
    MODLIFT_TRY(values_.reset(cells));
    MODLIFT_TRY(lengths_.resize(count));
    std::fill_n(partial_products_.begin(), width_, job.leading[0]);
    std::size_t reach = take_row(job, 0);
    const Element<F> inverse = *field_.inverse(job.leading[0]);
    for (std::size_t k = 1; k < precision_ && k < std::max(job.plane.rows, reach + job.leading.size()); ++k) {
      const auto error = error_at(job, k);
      MODLIFT_TRY(context_.spend(std::uint64_t{width_} * (3 * width_ + count * (k + 16))));
      if (error.empty()) continue;
      scale(field_, error, inverse, error);
      job.fractions.solve(error, job.series.row(k));
      reach = take_row(job, k);
    }
    return {};
  }

 private:
  Status choose_points(std::size_t w) {
    if (w > field_.order()) return unlucky_lift;
    MODLIFT_TRY(admit_table(context_, w, w));
    MODLIFT_TRY(evaluation_.reset(std::uint64_t{w} * w));
    MODLIFT_TRY(interpolation_.reset(std::uint64_t{w} * w));
    MODLIFT_TRY(space_.reset(5 * std::uint64_t{w} + 1));
    const auto points = space_.span(0, w);
    const auto weights = space_.span(w, w);

    for (std::size_t p = 0; p < w; ++p) points[p] = field_.element(p);
    const auto keep_column = [&](std::size_t e, ConstElements<F> column) {
      for (std::size_t p = 0; p < w; ++p) interpolation_[p * w + e] = column[p];
    };
    MODLIFT_TRY(
        visit_lagrange_basis(context_, field_, points, weights, space_.span(2 * w, 3 * w + 1), keep_column));
    std::fill_n(evaluation_.begin(), w, field_.one());
    for (std::size_t p = 0; p < w; ++p) {
      if (p != 0)
        multiply_pointwise(field_, evaluation_.span(p * w, w), evaluation_.span((p - 1) * w, w), points);
      scale(field_, interpolation_.span(p * w, w), field_.neg(weights[p]), interpolation_.span(p * w, w));
      MODLIFT_TRY(context_.spend(2 * w));
    }
    width_ = w;
    return {};
  }

  /// `count` coefficients of L f_1 ... f_(i-1), from that of y^k on, each at all values of x.
  Elements<F> partial_product(std::size_t i, std::size_t k, std::size_t count = 1) noexcept {
    return partial_products_.span((i * precision_ + k) * width_, count * width_);
  }
  /// The same for f_i.
  Elements<F> values(std::size_t i, std::size_t k, std::size_t count = 1) noexcept {
    return values_.span((i * precision_ + k) * width_, count * width_);
  }

  /// The coefficient of y^k in A less the product, with the f_i cut before y^k.
  Elements<F> error_at(const SeriesJob<F>& job, std::size_t k) {
    const auto product = space_.span(0, width_);
    const auto error = space_.span(width_, width_ - 1);
    std::fill(product.begin(), product.end(), Element<F>{});
    if (k < job.leading.size()) std::fill_n(partial_product(0, k).begin(), width_, job.leading[k]);
    for (std::size_t i = 0; i < lengths_.size(); ++i) {
      const std::size_t first = i == 0 && k >= job.leading.size() ? k + 1 - job.leading.size() : 0;
      if (first >= lengths_[i]) continue;
      const std::size_t count = lengths_[i] - first;
      add_reversed_products(field_, i + 1 < lengths_.size() ? partial_product(i + 1, k) : product,
                            values(i, first, count), partial_product(i, k + 1 - lengths_[i], count));
    }
    job.copy_row(k, error);
    spread_combination(context_, field_, error, product, interpolation_.data(), width_);
    return trimmed(error);
  }

  /// Evaluates the coefficients of y^k in the f_i, and adds what the partial products gain by them. Returns
  /// the sum of their degrees so far.
  std::size_t take_row(const SeriesJob<F>& job, std::size_t k) {
    const auto gain = space_.span(0, width_);
    for (std::size_t i = 0, reach = 0;; ++i) {
      if (const auto row = trimmed(job.part(i, k)); !row.empty()) {
        spread_combination(context_, field_, values(i, k), row, evaluation_.data(), width_);
        lengths_[i] = k + 1;
      }
      reach += lengths_[i] - 1;
      if (i + 1 == lengths_.size()) return reach;
      if (i == 0 || k == 0) {
        multiply_pointwise(field_, gain, partial_product(i, 0), values(i, k));
      } else {
        multiply_pointwise(field_, gain, values(i, 0));
        multiply_add_pointwise(field_, gain, partial_product(i, 0), values(i, k));
      }
      add_pointwise(field_, partial_product(i + 1, k), gain);
    }
  }

  Context& context_;
  F field_;
  Values evaluation_;     // Row e holds the values of x^e.
  Values interpolation_;  // Row p holds minus the Lagrange polynomial of value p.
  Values partial_products_;
  Values values_;
  Buffer<std::size_t> lengths_;  // Of each f_i so far, without the zeros at its end.
  Values space_;
  std::size_t width_ = 0;
  std::size_t precision_ = 0;
};

}  // namespace modlift::detail
