// Sums and products of sparse polynomials.
#pragma once

#include <cstdint>
#include <modlift/poly/sparse/sparse_poly.hpp>
#include <utility>

namespace modlift {
namespace detail {

template <class Domain>
Result<Poly<Domain>> add_or_subtract(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                                     bool subtract) {
  return guarded([&]() -> Result<Poly<Domain>> {
    if (a.ring() != b.ring()) return ring_mismatch;
    const auto scalars = a.ring().scalars();
    auto sum = MODLIFT_TRY(add_terms(context, scalars, terms_of(a), b.denominator(), terms_of(b),
                                     subtract ? scalars.neg(a.denominator()) : a.denominator()));
    return make_fraction(context, a.ring(), std::move(sum),
                         MODLIFT_TRY(scalar_product(context, scalars, a.denominator(), b.denominator())));
  });
}

/// a * `numerator` / `denominator`.
template <class Domain>
Result<Poly<Domain>> rescale(Context& context, const Poly<Domain>& a, const Scalar<Domain>& numerator,
                             const Scalar<Domain>& denominator) {
  const auto scalars = a.ring().scalars();
  auto terms = MODLIFT_TRY(scale_terms(context, scalars, terms_of(a), numerator));
  return make_fraction(context, a.ring(), std::move(terms),
                       MODLIFT_TRY(scalar_product(context, scalars, a.denominator(), denominator)));
}

}  // namespace detail

template <class Domain>
Result<Poly<Domain>> add(Context& context, const Poly<Domain>& a, const Poly<Domain>& b) {
  return detail::add_or_subtract(context, a, b, false);
}

template <class Domain>
Result<Poly<Domain>> subtract(Context& context, const Poly<Domain>& a, const Poly<Domain>& b) {
  return detail::add_or_subtract(context, a, b, true);
}

template <class Domain>
Result<Poly<Domain>> negate(Context& context, const Poly<Domain>& a) {
  const auto scalars = a.ring().scalars();
  return detail::guarded(
      [&] { return detail::rescale(context, a, scalars.neg(scalars.one()), scalars.one()); });
}

template <class Domain>
Result<Poly<Domain>> multiply(Context& context, const Poly<Domain>& a, const Poly<Domain>& b) {
  using namespace detail;
  return guarded([&]() -> Result<Poly<Domain>> {
    if (a.ring() != b.ring()) return ring_mismatch;
    if (a.is_zero() || b.is_zero()) return Poly{context, a.ring()};
    const bool in_order = a.size() <= b.size();
    return combine(context, Operation::multiply, in_order ? a : b, in_order ? b : a);
  });
}

}  // namespace modlift
