// The checks on the operands of a lift or a diophantine equation.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/hensel/start/partial_fractions.hpp>
#include <modlift/hensel/start/reduction.hpp>

namespace modlift::detail {

template <class Domain>
Status check_operands(const Poly<Domain>& a, PolySpan<Domain> factors, const Point<Domain>& at) {
  MODLIFT_TRY(admit(a));
  if (factors.empty()) return Error{Errc::bad_input, "there must be at least one image"};
  for (const Poly<Domain>& factor : factors) {
    MODLIFT_TRY(admit(a, factor));
  }
  if (at.main >= a.ring().symbols()) return no_such_variable;
  if (!at.values.empty() && at.values.size() != a.ring().symbols())
    return Error{Errc::bad_input, "the point needs one value for each variable"};
  return {};
}

template <class Domain>
Result<bool> are_univariate(Context& context, PolySpan<Domain> polys, std::size_t main) {
  for (const Poly<Domain>& a : polys) {
    if (!MODLIFT_TRY(is_univariate(context, a, main))) return false;
  }
  return true;
}

/// Z/p with a ring's variables, and a point in it.
class ReducedPoint {
 public:
  template <class Domain>
  ReducedPoint(const Context& context, const PolyRing<Domain>& from, const PrimeField& field) noexcept
      : ring_(with_kernel(context, field), from.variables()) {}

  template <class Domain>
  Status place(Context& context, const Point<Domain>& at) {
    values_ = MODLIFT_TRY(reduce_point(context, ring_.domain(), ring_.symbols(), at));
    at_ = {at.main, values_.span()};
    return {};
  }

  [[nodiscard]] const PolyRing<PrimeField>& ring() const noexcept { return ring_; }
  [[nodiscard]] const Point<PrimeField>& at() const noexcept { return at_; }

  /// The image of `a`, which may have leading zeros.
  template <class Domain>
  Result<Buffer<Residue<>>> image(Context& context, const Poly<Domain>& a) const {
    return image_at(context, MODLIFT_TRY(reduce_poly(context, ring_, a)), at_);
  }

  /// The images of `factors`, if they keep their degrees and are pairwise coprime.
  template <class Domain>
  Result<ImageList<PrimeField>> coprime_images(Context& context, PolySpan<Domain> factors) const {
    ImageList<PrimeField> images{context};
    for (const Poly<Domain>& factor : factors) {
      const auto values = MODLIFT_TRY(image(context, factor));
      if (trimmed(values.span()).size() <= factor.degree(at_.main)) return image_loses_degree;
      MODLIFT_TRY(images.push(values.span()));
    }
    if (!MODLIFT_TRY(PartialFractions{context, ring_.domain()}.prepare(images))) return images_not_coprime;
    return images;
  }

  /// The same, if also they multiply to a constant times the image of `a`, and that keeps its degree.
  template <class Domain>
  Result<ImageList<PrimeField>> images_of(Context& context, const Poly<Domain>& a,
                                          PolySpan<Domain> factors) const {
    const PrimeField& field = ring_.domain();
    auto whole = MODLIFT_TRY(image(context, a));
    if (trimmed(whole.span()).size() <= a.degree(at_.main)) return image_loses_degree;
    auto images = MODLIFT_TRY(coprime_images(context, factors));
    Buffer<Residue<>> product{context};
    MODLIFT_TRY(multiply_images(
        context, field, images, [](std::size_t) { return true; }, product));
    scale(field, product.span(), field.mul(whole.back(), *field.inverse(product.back())), product.span());
    if (!std::equal(product.begin(), product.end(), whole.begin(), whole.end())) return images_mismatch;
    return images;
  }

 private:
  PolyRing<PrimeField> ring_;
  Buffer<Residue<>> values_;
  Point<PrimeField> at_;
};

/// Needs: only the main variable occurs.
template <class Int>
Result<Buffer<DensePoly<Integers<Int>>>> all_to_dense(Context& context, PolySpan<Integers<Int>> polys,
                                                      std::size_t main) {
  Buffer<DensePoly<Integers<Int>>> dense{context};
  for (const auto& a : polys) MODLIFT_TRY(dense.push_back(MODLIFT_TRY(to_dense(context, a, main))));
  return dense;
}

}  // namespace modlift::detail
