// Exact division of sparse polynomials.
#pragma once

#include <modlift/poly/extension.hpp>

namespace modlift {
namespace detail {

/// Needs: neither is zero, and the leading term of `b` has no generator.
template <class Domain>
Result<Poly<Domain>> divide_by_scalar_lead(Context& context, const Poly<Domain>& a, const Poly<Domain>& b) {
  const auto scalars = a.ring().scalars();
  const Operation operation = HasFractions<Domain> ? Operation::divide_with_fractions : Operation::divide;
  auto quotient = MODLIFT_TRY(
      combine_terms(context, scalars, operation, terms_of(a), terms_of(b), relations_of(a.ring().domain())));
  if (b.denominator() != scalars.one()) {
    quotient.terms = MODLIFT_TRY(scale_terms(context, scalars, quotient.terms, b.denominator()));
  }
  return make_fraction(context, a.ring(), std::move(quotient.terms),
                       MODLIFT_TRY(scalar_product(context, scalars, a.denominator(), quotient.denominator)));
}

}  // namespace detail

/// The polynomial q with a = q b. Where there is none, the error is Errc::no_result.
template <class Domain>
Result<Poly<Domain>> divide(Context& context, const Poly<Domain>& a, const Poly<Domain>& b) {
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    if (a.ring() != b.ring()) return detail::ring_mismatch;
    if (b.is_zero()) return detail::division_by_zero;
    if (a.is_zero()) return Poly{context, a.ring()};
    if constexpr (detail::IsExtension<Domain>) {
      if (detail::leads_with_generator(b)) {
        const auto leading = MODLIFT_TRY(leading_coefficient(context, b));
        const auto inverse = MODLIFT_TRY(detail::invert_algebraic(context, leading));
        const auto divisor = MODLIFT_TRY(multiply(context, b, inverse));
        return multiply(context, MODLIFT_TRY(detail::divide_by_scalar_lead(context, a, divisor)), inverse);
      }
    }
    if (b.is_constant()) return detail::rescale(context, a, b.denominator(), b.coefficient(0));
    return detail::divide_by_scalar_lead(context, a, b);
  });
}

}  // namespace modlift
