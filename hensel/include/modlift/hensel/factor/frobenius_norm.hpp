// The steps of Trager's method over GF(p^d), on dense arrays of coordinates.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/reduction.hpp>
#include <modlift/hensel/algebra/algebra_terms.hpp>
#include <modlift/hensel/factor/modular_factor.hpp>
#include <modlift/poly/dense/dense_poly.hpp>
#include <utility>

namespace modlift::detail {

/// The conjugates come from the p-th power of each coefficient, which is a linear map.
template <class Domain>
class FrobeniusNorm {
  using P = Poly<Domain>;

 public:
  /// Everything is in the variable `main` alone.
  static Result<FrobeniusNorm> create(Context& context, const PolyRing<Domain>& ring, std::size_t main) {
    auto field = MODLIFT_TRY(reduce_domain(context, ring.domain(), with_kernel(context, ring.scalars())));
    return FrobeniusNorm{ring, main,
                         MODLIFT_TRY(Algebra::create(context, std::move(field), PointsFrom::whole_ring))};
  }

  /// Any nonzero element.
  Result<P> draw_shift(const P& /*a*/, std::size_t /*attempt*/) {
    return sparse(MODLIFT_TRY(algebra_->draw_point()));
  }

  /// `a` with `shift` taken from its variable, by Horner's rule.
  Result<P> shifted(const P& a, const P& shift) {
    auto sum = MODLIFT_TRY(dense(a));
    const auto step = MODLIFT_TRY(dense(shift));
    for (std::size_t at = sum.size() - step.size(); at != 0; at -= step.size())
      MODLIFT_TRY(
          algebra_->subtract_multiple(sum.span().subspan(at - step.size()), step.span(),
                                      MODLIFT_TRY(copy_of(context(), sum.span().subspan(at))).span()));
    return sparse(std::move(sum));
  }

  /// By doubling the number of conjugates in the product. Over Z/p, `a` stands for its power.
  Result<DensePoly<PrimeField>> norm(const P& a) {
    const std::size_t d = algebra_->dimension();
    const auto first = MODLIFT_TRY(dense(a));
    auto product = MODLIFT_TRY(copy_of(context(), first));
    if (has_generator(a)) {
      MODLIFT_TRY(admit_factor_degree(context(), a.degree(main_) * d));
      if (maps_.empty()) MODLIFT_TRY(find_maps());
      for (std::uint32_t bit = bit_length(d) - 1, step = 0; bit-- > 0; ++step) {
        product =
            MODLIFT_TRY(algebra_->product(product.span(), MODLIFT_TRY(mapped(product, maps_[step])).span()));
        if ((d >> bit & 1) != 0)
          product =
              MODLIFT_TRY(algebra_->product(first.span(), MODLIFT_TRY(mapped(product, maps_[0])).span()));
      }
    }
    const std::size_t size = product.size() / d;
    return DensePoly{context(), algebra_->field(),
                     MODLIFT_TRY(Sheet{std::move(product), d}.cut(context(), size, 1)).cells};
  }

  /// Divides `rest` by its gcd with `divisor`, and returns that.
  Result<P> take_gcd(P& rest, const DensePoly<PrimeField>& divisor) {
    const Sheet scalars{MODLIFT_TRY(copy_of(context(), divisor.coefficients())), 1};
    auto common = MODLIFT_TRY(scalars.cut(context(), divisor.size(), algebra_->dimension())).cells;
    const auto whole = MODLIFT_TRY(dense(rest));
    auto other = MODLIFT_TRY(copy_of(context(), whole));
    FastEuclid euclid{algebra_->arithmetic()};
    MODLIFT_TRY(euclid.shorten(common, other, 0));
    rest = MODLIFT_TRY(sparse(MODLIFT_TRY(euclid.quotient(whole, common))));
    return sparse(std::move(common));
  }

 private:
  FrobeniusNorm(const PolyRing<Domain>& ring, std::size_t main, Box<Algebra> algebra) noexcept
      : ring_(ring), main_(main), algebra_(std::move(algebra)), maps_(context()) {}

  [[nodiscard]] Context& context() const noexcept { return algebra_->context(); }

  Result<Coordinates> dense(const P& a) {
    const auto terms = MODLIFT_TRY(AlgebraTerms::of(*algebra_, a));
    return MODLIFT_TRY(terms.to_sheet(context(), terms.values(), main_, std::size_t{a.degree(main_)} + 1))
        .cells;
  }

  Result<P> sparse(Coordinates a) {
    const std::size_t width = a.size();
    const Layout layout = MODLIFT_TRY(Layout::fitting(ring_.symbols(), width / algebra_->dimension()));
    const auto terms =
        MODLIFT_TRY(AlgebraTerms::from_sheet(*algebra_, layout, {std::move(a), width}, main_, main_));
    return make_poly(context(), ring_, MODLIFT_TRY(terms.scatter(symbols_of(ring_), Leading::kept)));
  }

  /// Row i of a map is the image of basis element i.
  Result<Coordinates> mapped(const Coordinates& elements, const Coordinates& map) {
    const std::size_t d = algebra_->dimension();
    auto images = MODLIFT_TRY(allocate<Residue<>>(context(), elements.size()));
    for (std::size_t at = 0; at < images.size(); at += d) {
      add_combination(algebra_->field(), images.span(at, d), elements.span(at, d), map.data(),
                      static_cast<std::ptrdiff_t>(d));
      MODLIFT_TRY(context().spend(map.size()));
    }
    return images;
  }

  /// The power p^j, for each j that the leading bits of d give.
  Status find_maps() {
    const std::size_t d = algebra_->dimension();
    const std::uint64_t p = algebra_->field().order();
    auto basis = MODLIFT_TRY(algebra_->zeros(d));
    for (std::size_t i = 0; i < d; ++i) basis[i * d + i] = algebra_->field().one();
    auto map = MODLIFT_TRY(copy_of(context(), basis));
    for (std::uint32_t bit = bit_length(p) - 1; bit-- > 0;) {
      MODLIFT_TRY(algebra_->multiply_each(map.span(), MODLIFT_TRY(copy_of(context(), map)).span()));
      if ((p >> bit & 1) != 0) MODLIFT_TRY(algebra_->multiply_each(map.span(), basis.span()));
    }
    MODLIFT_TRY(maps_.push_back(std::move(map)));
    for (std::uint32_t bit = bit_length(d) - 1; bit-- > 1;) {
      auto next = MODLIFT_TRY(mapped(maps_.back(), maps_.back()));
      if ((d >> bit & 1) != 0) next = MODLIFT_TRY(mapped(next, maps_[0]));
      MODLIFT_TRY(maps_.push_back(std::move(next)));
    }
    return {};
  }

  const PolyRing<Domain>& ring_;
  std::size_t main_;
  Box<Algebra> algebra_;
  Buffer<Coordinates> maps_;
};

}  // namespace modlift::detail
