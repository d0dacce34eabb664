// Exact division of sparse polynomials.
#pragma once

#include <modlift/poly/sparse/extension.hpp>

namespace modlift {

/// The polynomial q with a = q b. Where there is none, the error is Errc::no_result.
template <class Domain>
Result<Poly<Domain>> divide(Context& context, const Poly<Domain>& a, const Poly<Domain>& b) {
  using detail::Operation;
  constexpr auto operation =
      detail::HasFractions<Domain> ? Operation::divide_with_fractions : Operation::divide;
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    if (a.ring() != b.ring()) return detail::ring_mismatch;
    if (b.is_zero()) return detail::division_by_zero;
    if (a.is_zero()) return Poly{context, a.ring()};
    if constexpr (detail::IsExtension<Domain>) {
      if (detail::leads_with_generator(b)) {
        const auto leading = MODLIFT_TRY(leading_coefficient(context, b));
        const auto inverse = MODLIFT_TRY(detail::invert_algebraic(context, leading));
        const auto divisor = MODLIFT_TRY(multiply(context, b, inverse));
        return multiply(context, MODLIFT_TRY(detail::combine(context, operation, a, divisor)), inverse);
      }
    }
    if (b.is_constant()) return detail::rescale(context, a, b.denominator(), b.coefficient(0));
    return detail::combine(context, operation, a, b);
  });
}

}  // namespace modlift
