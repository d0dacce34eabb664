// The constant factor of a polynomial, and what is left without it.
#pragma once

#include <modlift/poly/sparse/extension.hpp>
#include <utility>

namespace modlift {
namespace detail {

/// The gcd of the stored coefficients, with the sign of the first; in a modular ring, the first.
template <class Domain>
Result<Scalar<Domain>> signed_content([[maybe_unused]] Context& context, const Poly<Domain>& a) {
  if constexpr (IsIntegers<ScalarsOf<Domain>>) {
    const auto content = MODLIFT_TRY(integer_content(context, terms_of(a), Scalar<Domain>{0}));
    return is_negative(a.coefficient(0)) ? -content : content;
  } else {
    return a.coefficient(0);
  }
}

}  // namespace detail

/// The constant c with a = c * primitive_part(a). It is an integer over Z, a fraction over Q and number
/// fields, and the first term's coefficient modulo p. The content of zero is zero.
template <class Domain>
Result<Poly<Domain>> content(Context& context, const Poly<Domain>& a) {
  MODLIFT_TRY(detail::admit(a));
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    if (a.is_zero()) return Poly{context, a.ring()};
    auto terms = MODLIFT_TRY(
        detail::constant_terms(context, a.ring(), MODLIFT_TRY(detail::signed_content(context, a))));
    return detail::make_fraction(context, a.ring(), std::move(terms), a.denominator());
  });
}

/// The multiple of `a` with coprime integer coefficients of which the first is positive: over Q and number
/// fields, its semi-associate. Modulo p, the first coefficient becomes 1.
template <class Domain>
Result<Poly<Domain>> primitive_part(Context& context, const Poly<Domain>& a) {
  MODLIFT_TRY(detail::admit(a));
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    if (a.is_zero()) return Poly{context, a.ring()};
    const auto divisor = MODLIFT_TRY(detail::signed_content(context, a));
    return detail::shrink_poly(context, a, divisor);
  });
}

}  // namespace modlift
