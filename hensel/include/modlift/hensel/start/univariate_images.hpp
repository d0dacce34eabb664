// The univariate images that a multivariate lift starts from.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/hensel/start/errors.hpp>
#include <modlift/hensel/start/point.hpp>
#include <modlift/hensel/start/term_values.hpp>
#include <modlift/poly/sparse/dense_conversion.hpp>
#include <modlift/poly/sparse/division.hpp>
#include <modlift/poly/sparse/list_products.hpp>
#include <modlift/poly/sparse/main_variable.hpp>
#include <modlift/poly/sparse/term_builders.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// Nonzero dense polynomials, end to end. A place in `coefficients` is called a column.
template <class F>
struct ImageList {
  explicit ImageList(Context& context) noexcept : coefficients(context), ends(context) {}

  Buffer<Element<F>> coefficients;
  Buffer<std::size_t> ends;

  [[nodiscard]] std::size_t size() const noexcept { return ends.size(); }
  [[nodiscard]] std::size_t columns() const noexcept { return coefficients.size(); }
  [[nodiscard]] std::size_t first(std::size_t i) const noexcept { return i == 0 ? 0 : ends[i - 1]; }
  [[nodiscard]] std::size_t degree(std::size_t i) const noexcept { return ends[i] - first(i) - 1; }
  [[nodiscard]] std::size_t total_degree() const noexcept { return columns() - size(); }
  Elements<F> operator[](std::size_t i) noexcept { return coefficients.span(first(i), degree(i) + 1); }
  ConstElements<F> operator[](std::size_t i) const noexcept {
    return coefficients.span(first(i), degree(i) + 1);
  }

  Status push(ConstElements<F> image) {
    MODLIFT_TRY(coefficients.append(image));
    return ends.push_back(columns());
  }

  Status assign(const ImageList& other) {
    coefficients.clear();
    ends.clear();
    MODLIFT_TRY(coefficients.append(other.coefficients.span()));
    return ends.append(other.ends.span());
  }
};

/// Sets `product` to the product of the images for which `is_taken(i)` holds.
template <class F, class IsTaken>
Status multiply_images(Context& context, const F& field, const ImageList<F>& images, IsTaken is_taken,
                       Buffer<Element<F>>& product) {
  const std::size_t room = images.total_degree() + 1;
  MODLIFT_TRY(product.reset(2 * std::uint64_t{room}));
  product[0] = field.one();
  std::size_t size = 1;
  for (std::size_t i = 0; i < images.size(); ++i) {
    if (!is_taken(i)) continue;
    std::copy_n(product.begin(), size, product.begin() + room);
    std::fill_n(product.begin(), size, Element<F>{});
    add_convolution(field, product.span(0, room), product.span(room, size), images[i]);
    size += images.degree(i);
    MODLIFT_TRY(context.spend(std::uint64_t{size} * images.degree(i)));
  }
  product.truncate(size);
  return {};
}

/// The coefficients of `a` in the main variable at a point, up to the degree of `a` itself.
/// Needs: the point has its values.
template <class F>
Result<Buffer<Element<F>>> image_at(Context& context, const Poly<F>& a, const Point<F>& at) {
  auto degrees = MODLIFT_TRY(degrees_in(context, a));
  const Exponent degree = std::exchange(degrees[at.main], 0);
  MODLIFT_TRY(admit_dense_degree(context, degree));
  auto image = MODLIFT_TRY(allocate<Element<F>>(context, std::uint64_t{degree} + 1));
  const PlaneCells powers{terms_of(a).monomials(), at.main, at.main, 0};
  MODLIFT_TRY(TermValues<F>{a.ring().domain(), powers.monomials, degrees.span(), at.values}.add_to_cells(
      context, loader_of(a), powers, image.span()));
  return image;
}

/// Refuses an expansion in y - a, which takes time quadratic in its degree, if that is too high.
inline Status admit_taylor_degree(const Context& context, std::uint64_t degree) noexcept {
  if (degree <= context.limits.taylor_degree) return {};
  return Error{Errc::limit, "the degree is past the limit for an expansion about a point"};
}

/// Refuses a table of `rows` by `columns` residues, of which a lift holds several, if it is too large.
inline Status admit_table(const Context& context, std::uint64_t rows, std::uint64_t columns) noexcept {
  if (saturating_product(rows, columns) <= context.limits.expansion_bytes / 256) return {};
  return Error{Errc::limit, "the degrees are too high to lift: past the size limit"};
}

}  // namespace modlift::detail
