// From monic factors in x over Z_p[z]/m to factors whose coefficients are series in y.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/algebra/sheet.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// Lifts two factors. Each doubling of the precision is a linear problem, which is solved by halves.
/// Cost: M(n) log n, for a sheet of n coordinates.
class PairLift {
 public:
  /// Needs: `whole` is monic in x.
  PairLift(Algebra& algebra, Sheet whole) noexcept
      : algebra_(algebra), error_(std::move(whole)), columns_(error_.width / algebra.dimension()) {}

  /// Needs: the images are monic and not constant, and their product is the first row.
  Result<std::array<Sheet, 2>> run(std::array<Coordinates, 2> images) {
    Context& context = algebra_.context();
    images_ = std::move(images);
    MODLIFT_TRY(expand_fractions());
    const std::size_t height = error_.height();
    for (std::size_t i = 0; i < 2; ++i) {
      factors_[i] = {MODLIFT_TRY(algebra_.zeros(std::uint64_t{height} * columns_)), error_.width};
      std::copy(images_[i].begin(), images_[i].end(), factors_[i].cells.begin());
    }
    for (std::size_t known = 1; known < height; known *= 2) {
      const std::size_t count = std::min(known, height - known);
      MODLIFT_TRY(subtract(error_.rows(known, count), factors_[0].rows(0, known), factors_[1].rows(0, known),
                           known * columns_));
      MODLIFT_TRY(solve(known, count));
    }
    for (std::size_t i = 0; i < 2; ++i)
      factors_[i] = MODLIFT_TRY(factors_[i].cut(context, height, images_[i].size()));
    return std::move(factors_);
  }

 private:
  Status subtract(Residues sum, ConstResidues a, ConstResidues b, std::size_t first) {
    return algebra_.arithmetic().subtract_part(sum, a, b, first);
  }

  [[nodiscard]] std::size_t degree(std::size_t i) const noexcept {
    return images_[i].size() / algebra_.dimension() - 1;
  }

  /// With 1 / (u0 u1) = s0 / u0 + s1 / u1, each fraction is expanded in 1 / x as far as `solve_row` reads it.
  Status expand_fractions() {
    ExtensionArithmetic& on = algebra_.arithmetic();
    FastEuclid euclid{on};
    const std::size_t longer = degree(0) >= degree(1) ? 0 : 1;
    const auto matrix = MODLIFT_TRY(euclid.reduce(images_[longer], images_[1 - longer], degree(longer)));
    Coordinates common = on.zero();
    MODLIFT_TRY(on.subtract_product(common, matrix[0], images_[longer], 0));
    MODLIFT_TRY(on.subtract_product(common, matrix[1], images_[1 - longer], 0));
    if (on.size(common) != 1) return Error{Errc::zero_divisor, "the images are not coprime"};
    const auto unit = MODLIFT_TRY(algebra_.inverse(common.span()));
    for (std::size_t i = 0; i < 2; ++i) {
      Coordinates numerator = on.zero();
      MODLIFT_TRY(
          on.subtract_product(numerator, matrix[i == longer ? 1 : 0], unit, columns_ - 2 + degree(i)));
      fractions_[i] = MODLIFT_TRY(euclid.quotient(numerator, images_[i]));
    }
    part_ = MODLIFT_TRY(algebra_.zeros(degree(longer)));
    return {};
  }

  /// The factors' rows from `first` on. Needs: `count` <= `first`, so the new rows do not meet each other.
  Status solve(std::size_t first, std::size_t count) {
    if (count == 1) return solve_row(first);
    const std::size_t half = count / 2;
    MODLIFT_TRY(solve(first, half));
    for (std::size_t i = 0; i < 2; ++i) {
      MODLIFT_TRY(subtract(error_.rows(first + half, count - half), factors_[i].rows(first, half),
                           factors_[1 - i].rows(0, count), half * columns_));
    }
    return solve(first + half, count - half);
  }

  /// The remainder of e s by u is u times the fractional part of e s / u.
  Status solve_row(std::size_t row) {
    for (std::size_t i = 0; i < 2; ++i) {
      const Residues part = part_.span(0, degree(i) * algebra_.dimension());
      std::fill(part.begin(), part.end(), Residue<>{});
      MODLIFT_TRY(subtract(part, error_.rows(row), fractions_[i].span(), columns_ - 2));
      MODLIFT_TRY(subtract(factors_[i].rows(row).first(part.size()), part, images_[i].span(), degree(i)));
    }
    return {};
  }

  Algebra& algebra_;
  Sheet error_;
  std::size_t columns_;
  std::array<Coordinates, 2> images_;
  std::array<Coordinates, 2> fractions_;
  std::array<Sheet, 2> factors_;
  Coordinates part_;
};

/// Needs: there is at least one polynomial.
inline Result<Coordinates> product_of_all(Algebra& algebra, std::span<const Coordinates> polys) {
  if (polys.size() == 1) return copy_of(algebra.context(), polys[0]);
  const auto first = MODLIFT_TRY(product_of_all(algebra, polys.first(polys.size() / 2)));
  const auto second = MODLIFT_TRY(product_of_all(algebra, polys.subspan(polys.size() / 2)));
  return algebra.product(first.span(), second.span());
}

/// Appends the monic factors of `whole` that have these images. Needs: as for PairLift.
inline Status append_series_factors(Algebra& algebra, Sheet whole, std::span<const Coordinates> images,
                                    Buffer<Sheet>& factors) {
  if (images.size() == 1) return factors.push_back(std::move(whole));
  const std::array halves{images.first(images.size() / 2), images.subspan(images.size() / 2)};
  std::array<Coordinates, 2> products;
  for (std::size_t i = 0; i < 2; ++i) products[i] = MODLIFT_TRY(product_of_all(algebra, halves[i]));
  auto parts = MODLIFT_TRY(MODLIFT_TRY(make_box<PairLift>(algebra.context(), algebra, std::move(whole)))
                               ->run(std::move(products)));
  MODLIFT_TRY(append_series_factors(algebra, std::move(parts[0]), halves[0], factors));
  return append_series_factors(algebra, std::move(parts[1]), halves[1], factors);
}

}  // namespace modlift::detail
