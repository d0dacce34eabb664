// Division with a remainder in one variable, without fractions.
#pragma once

#include <cstddef>
#include <modlift/poly/sparse/main_variable.hpp>
#include <utility>

namespace modlift {

template <class Domain>
struct PseudoDivision {
  Poly<Domain> quotient;
  Poly<Domain> remainder;
};

/// The q and r with c^k a = q b + r, where r is zero or of a lower degree than `b` in the variable. There, c
/// is the leading coefficient of `b`, and k is deg a - deg b + 1, or 0 if that is negative. Dividing by zero
/// is Errc::bad_input.
template <class Domain>
Result<PseudoDivision<Domain>> pseudo_divide(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                                             std::size_t variable) {
  using namespace detail;
  MODLIFT_TRY(admit(a, b));
  if (variable >= a.ring().variables().size()) return no_such_variable;
  if (b.is_zero()) return division_by_zero;
  PseudoDivision<Domain> division{{context, a.ring()}, {context, a.ring()}};
  Poly<Domain>& quotient = division.quotient;
  Poly<Domain>& remainder = division.remainder;
  const Exponent degree = b.degree(variable);
  if (degree == 0) {
    quotient = MODLIFT_TRY(times_power(context, a, b, a.degree(variable)));
    return division;
  }
  remainder = MODLIFT_TRY(clone(context, a));
  if (a.degree(variable) < degree) return division;
  Exponent steps = a.degree(variable) - degree + 1;
  const auto lead = MODLIFT_TRY(leading_in(context, b, variable));
  for (; remainder.degree(variable) >= degree; --steps) {
    const auto factor = MODLIFT_TRY(eliminate_leading(context, remainder, b, variable, lead, degree));
    quotient = MODLIFT_TRY(add(context, MODLIFT_TRY(multiply(context, quotient, lead)), factor));
  }
  const auto rest = MODLIFT_TRY(power(context, lead, steps));
  quotient = MODLIFT_TRY(multiply(context, quotient, rest));
  remainder = MODLIFT_TRY(multiply(context, remainder, rest));
  return division;
}

}  // namespace modlift
