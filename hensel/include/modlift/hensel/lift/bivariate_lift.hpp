// The dense lift of A(x, y) over a finite field, which works out the factors' leading coefficients.
//
// The monic images lift to power series f_i in y, with A = L f_1 ... f_r for A's leading coefficient L.
// If a factor F_i with that image exists, L f_i is a polynomial, and F_i is its primitive part.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/lift/taylor_shift.hpp>
#include <modlift/hensel/lift/tree_lift.hpp>

namespace modlift::detail {

template <FiniteField F>
class BivariateLift {
  using Values = Buffer<Element<F>>;

 public:
  BivariateLift(Context& context, const F& field) noexcept
      : context_(context),
        field_(field),
        chain_(context, field),
        fractions_(context, field),
        monic_(context),
        leads_(context),
        weights_(context),
        plane_(context),
        leading_(context),
        series_(context),
        factors_(context),
        space_(context) {}

  /// Of A in x.
  Status set_degree(std::size_t degree) {
    width_ = degree + 1;
    MODLIFT_TRY(admit_table(context_, width_, width_));
    MODLIFT_TRY(weights_.resize(width_));
    for (Element<F>& weight : weights_) weight = field_.element(context_.random.below(field_.order()));
    return {};
  }

  /// In place of `set_degree`: takes the degree and the random choices of `model`, and so finds what it
  /// would.
  Status follow(const BivariateLift& model) {
    width_ = model.width_;
    return weights_.append(model.weights_.span());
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
    rows_ = (std::max<std::size_t>(trimmed(plane_.span()).size(), 1) - 1) / width_ + 1;
    plane_.truncate(rows_ * width_);
    MODLIFT_TRY(shift_origin(context_, field_, plane_.span(), width_, value, space_));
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
    return fractions_.invert(monic_);
  }

  /// For a factor F of at most this degree in x, the first power of y that L F / lc(F) lacks. It also bounds
  /// that many coefficients below the leading one in any factor. The reason is that no root grows faster with
  /// y than the first side of the Newton polygon is steep.
  [[nodiscard]] std::size_t length_for(std::size_t degree) const noexcept {
    std::size_t growth = 0;
    for (std::size_t k = leading_.size(); k < rows_; ++k) {
      if (const std::size_t size = trimmed(plane().row(k)).size(); size != 0)
        growth = std::max(growth, (k + 1 - leading_.size()) * degree / (width_ - size));
    }
    return std::min(rows_, leading_.size() + growth);
  }

  /// A precision that shows the factors, if the images have any.
  [[nodiscard]] std::size_t showing_precision() const noexcept {
    std::size_t degree = 0;
    for (std::size_t i = 0; i < monic_.size(); ++i) degree = std::max(degree, monic_.degree(i));
    return small_code ? rows_ : length_for(degree);
  }

  /// Lifts the f_i modulo y^`precision`.
  Status lift_series(std::size_t precision) {
    precision_ = precision;
    MODLIFT_TRY(admit_table(context_, precision, width_));
    MODLIFT_TRY(series_.reset(std::uint64_t{precision} * monic_.columns()));
    std::copy(monic_.coefficients.begin(), monic_.coefficients.end(), series_.begin());
    const MatrixView<const Element<F>> plane{plane_.data(), std::min(rows_, precision), width_};
    return lift_to_series(
        context_, field_, chain_,
        {plane, leading_.span(), monic_, fractions_, {series_.data(), precision, monic_.columns()}});
  }

  /// Lifts the series, and turns them into primitive factors that have the images, constants included.
  /// Returns false if there are none. True is proved from a precision of `rows()`, and a guess below. Needs:
  /// `showing_precision()` at least.
  Result<bool> lift(std::size_t precision) {
    ++context_.counters.images;
    MODLIFT_TRY(lift_series(precision));
    // The content of L f_i nearly always shows in a random combination of its coefficients in x.
    if (MODLIFT_TRY(extract_with(Content::guessed))) return true;
    return leading_.size() > 1 ? extract_with(Content::exact) : false;
  }

  /// After `lift`: a row for each power of y, with the columns of the images.
  [[nodiscard]] Elements<F> factors() noexcept { return factors_.span(); }

  /// After `lift`: whether the factors multiply to A at a random point, apart from its content.
  Result<bool> passes_at_random() {
    const auto draw = [&] { return field_.element(context_.random.below(field_.order())); };
    const Element<F> y = draw();
    const std::size_t columns = monic_.columns();
    MODLIFT_TRY(space_.reset(std::uint64_t{rows_} + width_ + columns));
    const auto powers = space_.span(0, rows_);
    const auto a = space_.span(rows_, width_);
    const auto factors = space_.span().last(columns);
    fill_powers(field_, powers, field_.one(), y);
    add_combination(field_, a, powers, plane_.data(), static_cast<std::ptrdiff_t>(width_));
    add_combination(field_, factors, powers.first(factors_.size() / columns), factors_.data(),
                    static_cast<std::ptrdiff_t>(columns));
    const Element<F> x = draw();
    Element<F> left = horner(field_, a, x);
    Element<F> right = a.back();
    for (std::size_t i = 0; i < monic_.size(); ++i) {
      const auto factor = factors.subspan(monic_.first(i), monic_.degree(i) + 1);
      left = field_.mul(left, factor.back());
      right = field_.mul(right, horner(field_, factor, x));
    }
    return left == right;
  }

  /// After `lift`: moves the origin of y in the factors to `value`.
  Status shift_factors(Element<F> value) {
    return shift_origin(context_, field_, factors_.span(), monic_.columns(), value, space_);
  }

  [[nodiscard]] const ImageList<F>& images() const noexcept { return monic_; }
  [[nodiscard]] std::size_t rows() const noexcept { return rows_; }
  [[nodiscard]] std::size_t precision() const noexcept { return precision_; }
  [[nodiscard]] ConstElements<F> leading() const noexcept { return leading_.span(); }
  /// A, with a row for each power of y.
  [[nodiscard]] MatrixView<const Element<F>> plane() const noexcept { return {plane_.data(), rows_, width_}; }
  /// The coefficient of y^k in f_i.
  [[nodiscard]] ConstElements<F> series(std::size_t i, std::size_t k) const noexcept {
    return series_.span(k * monic_.columns() + monic_.first(i), monic_.degree(i) + 1);
  }

 private:
  enum class Content : std::uint8_t { guessed, exact };

  /// L over the content of L f_i.
  Result<Elements<F>> leading_of(std::size_t i, Content content) {
    const std::size_t length = std::min(rows_, precision_);
    const auto common = space_.span(0, length);
    const auto other = space_.span(length, length);
    const auto column = space_.span(3 * length, length);
    std::copy(leading_.begin(), leading_.end(), common.begin());
    std::size_t size = leading_.size();
    for (std::size_t e = content == Content::exact ? monic_.degree(i) : 1; e-- > 0 && size > 1;) {
      for (std::size_t k = 0; k < length; ++k)
        column[k] = content == Content::exact
                        ? series(i, k)[e]
                        : dot(field_, series(i, k).first(monic_.degree(i)), weights_.span());
      std::fill(other.begin(), other.end(), Element<F>{});
      add_convolution(field_, other, leading_.span(), column, 0);
      const auto found = MODLIFT_TRY(euclid(context_, field_, common.first(size), other));
      size = found.size();
      if (found.data() != common.data()) std::copy(found.begin(), found.end(), common.begin());
      MODLIFT_TRY(context_.spend(std::uint64_t{length} * length));
    }
    const auto quotient = other.first(leading_.size());
    std::copy(leading_.begin(), leading_.end(), quotient.begin());
    if (size > 1) MODLIFT_TRY(divide_in_place(context_, field_, quotient, common.first(size), field_.one()));
    return quotient.subspan(size - 1);
  }

  /// With F_i = l_i f_i cut at the degree of A, and c = L / (l_1 ... l_r), the product c F_1 ... F_r agrees
  /// with A that far. So it is A if its own degree is no higher.
  Result<bool> extract_with(Content how) {
    const std::size_t length = std::min(rows_, precision_);
    const std::size_t columns = monic_.columns();
    MODLIFT_TRY(factors_.reset(std::uint64_t{length} * columns));
    MODLIFT_TRY(space_.resize(4 * std::uint64_t{length}));
    auto content = space_.span(2 * length, leading_.size());
    std::copy(leading_.begin(), leading_.end(), content.begin());
    std::size_t degrees = 0;
    std::size_t highest = 0;
    for (std::size_t i = 0; i < monic_.size(); ++i) {
      const auto lead = MODLIFT_TRY(leading_of(i, how));
      if (lead.size() > content.size()) return false;
      if (lead.size() > 1) {
        MODLIFT_TRY(divide_in_place(context_, field_, content, lead, *field_.inverse(lead.back())));
        if (!trimmed(content.first(lead.size() - 1)).empty()) return false;
        content = content.subspan(lead.size() - 1);
      }
      scale(field_, lead, field_.mul(leads_[i], *field_.inverse(lead[0])), lead);
      std::size_t degree = 0;
      for (std::size_t k = 0; k < length; ++k) {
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
    return degrees + content.size() == rows_;
  }

  Context& context_;
  F field_;
  ChainLift<F> chain_;
  PartialFractions<F> fractions_;
  ImageList<F> monic_;
  Values leads_;    // The images' own leading coefficients.
  Values weights_;  // Random, for each power of x.
  Values plane_;
  Values leading_;
  Values series_;
  Values factors_;
  Values space_;
  std::size_t width_ = 0;
  std::size_t rows_ = 0;
  std::size_t precision_ = 0;
};

}  // namespace modlift::detail
