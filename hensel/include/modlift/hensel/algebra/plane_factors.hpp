// The factors of a polynomial in x and y over Z_p[z]/m, from those of its image at y = 1.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/hensel/algebra/series_factors.hpp>
#include <modlift/hensel/lift/bivariate_recombination.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// Everything here is in powers of y - 1. An image is a polynomial in x, with its leading coefficient last.
class PlaneFactors {
 public:
  /// Needs: `plane` outlives it.
  PlaneFactors(Algebra& algebra, const Sheet& plane) noexcept
      : algebra_(algebra), context_(algebra.context()), plane_(plane), d_(algebra.dimension()) {}

  /// The factors with exactly these images, if there are any. They have no content in x, and their product is
  /// the plane over its own. Needs: the product of the images is the first row, up to a constant.
  Result<std::optional<Buffer<Sheet>>> with_images(std::span<const Coordinates> images) {
    auto factors = MODLIFT_TRY(series_factors(images, plane_.height()));
    auto content = MODLIFT_TRY(copy_of(context_, lead_));
    std::size_t degrees = 0;
    for (std::size_t i = 0; i < factors.size(); ++i) {
      auto lead = MODLIFT_TRY(denominator_of(factors[i]));
      auto rest = std::exchange(content, Coordinates{context_});
      content = MODLIFT_TRY(FastEuclid{algebra_.arithmetic()}.divide(rest, lead));
      if (!rest.empty()) return std::nullopt;
      const auto unit = MODLIFT_TRY(algebra_.over(images[i].span().last(d_), lead.span(0, d_)));
      Sheet& factor = factors[i];
      factor = MODLIFT_TRY(times_series(factor, MODLIFT_TRY(algebra_.product(lead.span(), unit.span()))));
      const std::size_t degree = (trimmed(factor.cells.span()).size() - 1) / factor.width;
      factor.cells.truncate((degree + 1) * factor.width);
      degrees += degree;
    }
    // The product agrees with the plane as a series, so it is the plane if its degree is low enough.
    if (degrees + content.size() / d_ > plane_.height()) return std::nullopt;
    return factors;
  }

  /// Numbers blocks of images that no factor splits. For a factor f of A, the derivative in x times A / f has
  /// no higher degree in y than A. It is also the sum of the same for the series factors in f, which gives
  /// equations from `extra` further powers of y, at random values of x.
  Result<Blocks> blocks(std::span<const Coordinates> images, std::size_t extra) {
    const std::size_t height = plane_.height() + extra;
    const auto factors = MODLIFT_TRY(series_factors(images, height));
    FactorEquations known{context_, algebra_.field()};
    MODLIFT_TRY(known.start(factors.size()));
    Sheet equations{MODLIFT_TRY(algebra_.zeros(std::uint64_t{extra} * factors.size())), factors.size()};
    for (std::size_t before = SIZE_MAX; before != known.rank() && !known.is_complete();) {
      before = known.rank();
      const auto powers = MODLIFT_TRY(draw_powers(plane_));
      const auto whole = MODLIFT_TRY(value_at(plane_, powers));
      for (std::size_t i = 0; i < factors.size(); ++i) {
        const auto slope = MODLIFT_TRY(value_at(factors[i], powers, Order::derivative));
        const auto sum = MODLIFT_TRY(
            algebra_.series_quotient(MODLIFT_TRY(algebra_.product(slope.span(), whole.span(), height)).span(),
                                     MODLIFT_TRY(value_at(factors[i], powers)).span()));
        for (std::size_t k = 0; k < equations.height(); ++k) equations.rows(k)[i] = sum[whole.size() + k];
      }
      for (std::size_t k = 0; k < equations.height(); ++k) MODLIFT_TRY(known.add(equations.rows(k)));
    }
    return std::move(known).blocks();
  }

 private:
  enum class Order : std::uint8_t { value, derivative };

  Result<Buffer<Sheet>> series_factors(std::span<const Coordinates> images, std::size_t height) {
    lead_ = MODLIFT_TRY(plane_.cut(context_, plane_.height(), d_, plane_.width - d_)).cells;
    auto one = MODLIFT_TRY(algebra_.zeros(height));
    one[0] = algebra_.field().one();
    auto inverse = MODLIFT_TRY(algebra_.series_quotient(one.span(), lead_.span()));
    algebra_.arithmetic().trim(lead_);
    Buffer<Coordinates> monic{context_};
    for (const Coordinates& image : images)
      MODLIFT_TRY(monic.push_back(MODLIFT_TRY(algebra_.over(image.span(), image.span().last(d_)))));
    auto whole = MODLIFT_TRY(
        times_series(MODLIFT_TRY(plane_.cut(context_, height, plane_.width)), std::move(inverse)));
    Buffer<Sheet> factors{context_};
    MODLIFT_TRY(append_series_factors(algebra_, std::move(whole), monic.span(), factors));
    return factors;
  }

  Result<Sheet> times_series(const Sheet& sheet, Coordinates series) {
    const std::size_t terms = series.size() / d_;
    const auto spread = MODLIFT_TRY(Sheet{std::move(series), d_}.cut(context_, terms, sheet.width));
    auto cells =
        MODLIFT_TRY(algebra_.product(sheet.cells.span(), spread.cells.span(), sheet.cells.size() / d_));
    return Sheet{std::move(cells), sheet.width};
  }

  Result<Coordinates> draw_powers(const Sheet& sheet) {
    return algebra_.powers(MODLIFT_TRY(algebra_.draw_point()).span(), sheet.width / d_);
  }

  /// The negative of the series in y, at the x with these powers.
  Result<Coordinates> value_at(const Sheet& sheet, const Coordinates& powers, Order order = Order::value) {
    const std::size_t w = algebra_.point_size();
    const std::size_t lost = order == Order::derivative ? 1 : 0;
    auto sum = MODLIFT_TRY(algebra_.zeros(sheet.height()));
    for (std::size_t e = lost; e < sheet.width / d_; ++e) {
      auto column = MODLIFT_TRY(sheet.cut(context_, sheet.height(), d_, e * d_)).cells;
      if (lost != 0) scale(algebra_.field(), column.span(), algebra_.field().from(e), column.span());
      MODLIFT_TRY(algebra_.subtract_multiple(sum.span(), powers.span((e - lost) * w, w), column.span()));
    }
    return sum;
  }

  /// The leading coefficient of the polynomial whose monic series this is, up to a constant. That is the
  /// denominator at a random x, which divides the plane's leading coefficient.
  Result<Coordinates> denominator_of(const Sheet& series) {
    auto common = MODLIFT_TRY(copy_of(context_, lead_));
    if (lead_.size() == d_) return common;
    const auto value = MODLIFT_TRY(value_at(series, MODLIFT_TRY(draw_powers(series))));
    auto numerator = MODLIFT_TRY(algebra_.product(value.span(), lead_.span(), series.height()));
    algebra_.arithmetic().trim(numerator);
    FastEuclid euclid{algebra_.arithmetic()};
    MODLIFT_TRY(euclid.shorten(common, numerator, 0));
    return euclid.quotient(lead_, common);
  }

  Algebra& algebra_;
  Context& context_;
  const Sheet& plane_;
  std::size_t d_;
  Coordinates lead_;  // The plane's leading coefficient in x.
};

}  // namespace modlift::detail
