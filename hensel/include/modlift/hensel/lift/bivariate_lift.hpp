// The dense lift of A(x, y) over a finite field, which works out the factors' leading coefficients.
//
// The monic images lift to power series f_i in y, with A = L f_1 ... f_r for A's leading coefficient L.
// If a factor F_i with that image exists, L f_i is a polynomial, and F_i is its primitive part. Products
// are taken at deg A + 1 values of x, which makes the cost cubic (Bernardin's method).
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/start/partial_fractions.hpp>
#include <modlift/poly/interpolation/lagrange.hpp>

namespace modlift::detail {

/// Puts y + `value` in the place of y, in a polynomial that has a row of `width` for each power of y.
template <class F>
Status shift_rows(Context& context, const F& field, Elements<F> rows, std::size_t width, Element<F> value,
                  Buffer<Element<F>>& space) {
  if (is_zero(value)) return {};
  MODLIFT_TRY(space.resize(rows.size()));
  for (std::size_t done = width; done < rows.size(); done += width) {
    std::copy_n(rows.last(done).begin(), done, space.begin());
    multiply_add(field, rows.last(done + width), value, space.span(0, done));
    MODLIFT_TRY(context.spend(done));
  }
  return {};
}

template <FiniteField F>
class BivariateLift {
  using Values = Buffer<Element<F>>;

 public:
  BivariateLift(Context& context, const F& field) noexcept
      : context_(context),
        field_(field),
        fractions_(context, field),
        monic_(context),
        leads_(context),
        evaluation_(context),
        interpolation_(context),
        plane_(context),
        leading_(context),
        series_(context),
        partial_products_(context),
        values_(context),
        lengths_(context),
        factors_(context),
        space_(context) {}

  /// Chooses the values of x. Needs: the field has more than `degree` elements.
  Status set_degree(std::size_t degree) {
    const std::size_t w = width_ = degree + 1;
    MODLIFT_TRY(admit_table(context_, w, w));
    MODLIFT_TRY(evaluation_.reset(std::uint64_t{w} * w));
    MODLIFT_TRY(interpolation_.reset(std::uint64_t{w} * w));
    MODLIFT_TRY(space_.reset(5 * std::uint64_t{w} + 1));
    const auto points = space_.span(0, w);
    const auto weights = space_.span(w, w);
    const std::uint64_t start = context_.random.below(field_.order() - degree);
    for (std::size_t p = 0; p < w; ++p) points[p] = field_.element(start + p);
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
    return {};
  }

  /// Zeros for the caller to fill with A, by powers of y and then of x.
  Result<Elements<F>> new_plane(std::size_t degree_in_y) {
    MODLIFT_TRY(admit_taylor_degree(context_, degree_in_y));
    rows_ = degree_in_y + 1;
    MODLIFT_TRY(admit_table(context_, rows_, width_));
    MODLIFT_TRY(plane_.reset(std::uint64_t{rows_} * width_));
    return plane_.span();
  }

  /// Moves the origin of y to `value`. Returns false if A loses degree there.
  Result<bool> centre(Element<F> value) {
    MODLIFT_TRY(shift_rows(context_, field_, plane_.span(), width_, value, space_));
    MODLIFT_TRY(leading_.resize(rows_));
    for (std::size_t k = 0; k < rows_; ++k) leading_[k] = plane_[(k + 1) * width_ - 1];
    leading_.truncate(trimmed(leading_.span()).size());
    return keeps_degree({});
  }

  /// Whether A keeps its degree at a distance `step` from the origin.
  [[nodiscard]] bool keeps_degree(Element<F> step) const {
    return !is_zero(horner(field_, leading_.span(), step));
  }

  /// Returns false if an image has a leading zero, or two have a common factor.
  Result<bool> set_images(const ImageList<F>& images) {
    MODLIFT_TRY(monic_.assign(images));
    MODLIFT_TRY(leads_.resize(images.size()));
    MODLIFT_TRY(space_.resize(2 * std::uint64_t{images.size()}));
    const auto inverses = space_.span(0, images.size());
    for (std::size_t i = 0; i < images.size(); ++i) inverses[i] = leads_[i] = images[i].back();
    if (!invert_all(field_, inverses, space_.span(images.size(), images.size()))) return false;
    for (std::size_t i = 0; i < images.size(); ++i) scale(field_, monic_[i], inverses[i], monic_[i]);
    return fractions_.prepare(monic_);
  }

  /// Lifts the f_i to `extra` powers of y beyond the degree of A.
  Status lift_series(std::size_t extra = 0) {
    precision_ = rows_ + extra;
    MODLIFT_TRY(admit_table(context_, saturating_product(precision_, monic_.size()) / 8, width_));
    const std::uint64_t cells = std::uint64_t{precision_} * monic_.size() * width_;
    MODLIFT_TRY(series_.reset(std::uint64_t{precision_} * monic_.columns()));
    MODLIFT_TRY(partial_products_.reset(cells));
    MODLIFT_TRY(values_.reset(cells));
    MODLIFT_TRY(space_.resize(2 * std::uint64_t{width_}));
    std::copy(monic_.coefficients.begin(), monic_.coefficients.end(), series_.begin());
    MODLIFT_TRY(lengths_.resize(monic_.size()));
    std::fill_n(partial_products_.begin(), width_, leading_[0]);
    take_row(0);
    const Element<F> inverse = *field_.inverse(leading_[0]);
    for (std::size_t k = 1; k < precision_; ++k) {
      const auto error = error_at(k);
      MODLIFT_TRY(context_.spend(std::uint64_t{width_} * (3 * width_ + monic_.size() * (k + 16))));
      if (error.empty()) continue;
      scale(field_, error, inverse, error);
      fractions_.solve(error, series_.span(k * monic_.columns(), monic_.columns()));
      take_row(k);
    }
    return {};
  }

  /// Turns the series into primitive factors that have the images, constants included. Returns false if
  /// there are none.
  Result<bool> extract() {
    // The content of L f_i nearly always shows at one value of x, and certainly at all of them.
    if (MODLIFT_TRY(extract_from(1))) return true;
    return leading_.size() > 1 ? extract_from(width_) : false;
  }

  /// After `extract`: a row for each power of y, with the columns of the images.
  [[nodiscard]] Elements<F> factors() noexcept { return factors_.span(); }

  /// After `extract`: moves the origin of y in the factors to `value`.
  Status shift_factors(Element<F> value) {
    return shift_rows(context_, field_, factors_.span(), monic_.columns(), value, space_);
  }

  [[nodiscard]] const ImageList<F>& images() const noexcept { return monic_; }
  [[nodiscard]] std::size_t rows() const noexcept { return rows_; }
  [[nodiscard]] std::size_t precision() const noexcept { return precision_; }
  /// The coefficient of y^k in A.
  [[nodiscard]] ConstElements<F> plane(std::size_t k) const noexcept {
    return plane_.span(k * width_, width_);
  }
  /// The coefficient of y^k in f_i.
  [[nodiscard]] ConstElements<F> series(std::size_t i, std::size_t k) const noexcept {
    return series_.span(k * monic_.columns() + monic_.first(i), monic_.degree(i) + 1);
  }

 private:
  /// `count` coefficients of L f_1 ... f_(i-1), from that of y^k on, each at all values of x.
  Elements<F> partial_product(std::size_t i, std::size_t k, std::size_t count = 1) noexcept {
    return partial_products_.span((i * precision_ + k) * width_, count * width_);
  }
  /// The same for f_i.
  Elements<F> values(std::size_t i, std::size_t k, std::size_t count = 1) noexcept {
    return values_.span((i * precision_ + k) * width_, count * width_);
  }

  /// The coefficient of y^k in A less the product, with the f_i cut before y^k.
  Elements<F> error_at(std::size_t k) {
    const auto product = space_.span(0, width_);
    const auto error = space_.span(width_, width_);
    std::fill(product.begin(), product.end(), Element<F>{});
    if (k < leading_.size()) std::fill_n(partial_product(0, k).begin(), width_, leading_[k]);
    for (std::size_t i = 0; i < monic_.size(); ++i) {
      const std::size_t first = i == 0 && k >= leading_.size() ? k + 1 - leading_.size() : 0;
      if (first >= lengths_[i]) continue;
      const std::size_t count = lengths_[i] - first;
      add_reversed_products(field_, i + 1 < monic_.size() ? partial_product(i + 1, k) : product,
                            values(i, first, count), partial_product(i, k + 1 - lengths_[i], count));
    }
    if (k < rows_) {
      std::copy_n(plane(k).begin(), width_, error.begin());
    } else {
      std::fill(error.begin(), error.end(), Element<F>{});
    }
    add_combination(field_, error, product, interpolation_.data(), static_cast<std::ptrdiff_t>(width_));
    return trimmed(error.first(width_ - 1));
  }

  /// Evaluates the coefficients of y^k in the f_i, and adds what the partial products gain by them.
  void take_row(std::size_t k) {
    const auto gain = space_.span(0, width_);
    for (std::size_t i = 0; i < monic_.size(); ++i) {
      if (const auto row = trimmed(series(i, k)); !row.empty()) {
        add_combination(field_, values(i, k), row, evaluation_.data(), static_cast<std::ptrdiff_t>(width_));
        lengths_[i] = k + 1;
      }
      if (i + 1 == monic_.size()) break;
      if (i == 0 || k == 0) {
        multiply_pointwise(field_, gain, partial_product(i, 0), values(i, k));
      } else {
        multiply_pointwise(field_, gain, values(i, 0));
        multiply_add_pointwise(field_, gain, partial_product(i, 0), values(i, k));
      }
      add_pointwise(field_, partial_product(i + 1, k), gain);
    }
  }

  /// L over the gcd of L f_i at the first `points` values of x.
  Result<Elements<F>> leading_of(std::size_t i, std::size_t points) {
    const auto common = space_.span(0, rows_);
    const auto other = space_.span(rows_, rows_);
    const auto at_point = space_.span(3 * rows_, rows_);
    std::copy(leading_.begin(), leading_.end(), common.begin());
    std::size_t size = leading_.size();
    for (std::size_t p = 0; p < points && size > 1; ++p) {
      for (std::size_t k = 0; k < rows_; ++k) at_point[k] = values(i, k)[p];
      std::fill(other.begin(), other.end(), Element<F>{});
      add_convolution(field_, other, leading_.span(), at_point, 0);
      const auto found = MODLIFT_TRY(euclid(context_, field_, common.first(size), other));
      size = found.size();
      if (found.data() != common.data()) std::copy(found.begin(), found.end(), common.begin());
      MODLIFT_TRY(context_.spend(std::uint64_t{rows_} * rows_));
    }
    const auto quotient = other.first(leading_.size());
    std::copy(leading_.begin(), leading_.end(), quotient.begin());
    if (size > 1) MODLIFT_TRY(divide_in_place(context_, field_, quotient, common.first(size), field_.one()));
    return quotient.subspan(size - 1);
  }

  /// With F_i = l_i f_i cut at the degree of A, and c = L / (l_1 ... l_r), the product c F_1 ... F_r agrees
  /// with A that far. So it is A if its own degree is no higher.
  Result<bool> extract_from(std::size_t points) {
    const std::size_t columns = monic_.columns();
    MODLIFT_TRY(factors_.reset(std::uint64_t{rows_} * columns));
    MODLIFT_TRY(space_.resize(4 * std::uint64_t{rows_}));
    auto content = space_.span(2 * rows_, leading_.size());
    std::copy(leading_.begin(), leading_.end(), content.begin());
    std::size_t degrees = 0;
    std::size_t highest = 0;
    for (std::size_t i = 0; i < monic_.size(); ++i) {
      const auto lead = MODLIFT_TRY(leading_of(i, points));
      if (lead.size() > content.size()) return false;
      if (lead.size() > 1) {
        MODLIFT_TRY(divide_in_place(context_, field_, content, lead, *field_.inverse(lead.back())));
        if (!trimmed(content.first(lead.size() - 1)).empty()) return false;
        content = content.subspan(lead.size() - 1);
      }
      scale(field_, lead, field_.mul(leads_[i], *field_.inverse(lead[0])), lead);
      std::size_t degree = 0;
      for (std::size_t k = 0; k < rows_; ++k) {
        const auto row = factors_.span(k * columns + monic_.first(i), monic_.degree(i) + 1);
        add_combination(field_, row, lead.first(std::min(k + 1, lead.size())), series(i, k).data(),
                        -static_cast<std::ptrdiff_t>(columns));
        if (!trimmed(row).empty()) degree = k;
        MODLIFT_TRY(context_.spend(std::uint64_t{row.size()} * lead.size()));
      }
      degrees += degree;
      highest = std::max(highest, degree);
    }
    factors_.truncate((highest + 1) * columns);
    return degrees + content.size() <= rows_;
  }

  Context& context_;
  F field_;
  PartialFractions<F> fractions_;
  ImageList<F> monic_;
  Values leads_;          // The images' own leading coefficients.
  Values evaluation_;     // Row e holds the values of x^e.
  Values interpolation_;  // Row p holds minus the Lagrange polynomial of value p.
  Values plane_;
  Values leading_;
  Values series_;
  Values partial_products_;
  Values values_;
  Buffer<std::size_t> lengths_;  // Of each f_i so far, without the zeros at its end.
  Values factors_;
  Values space_;
  std::size_t width_ = 0;
  std::size_t rows_ = 0;
  std::size_t precision_ = 0;
};

}  // namespace modlift::detail
