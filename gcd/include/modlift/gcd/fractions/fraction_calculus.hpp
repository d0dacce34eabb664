// Powers and derivatives of rational functions.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/gcd/fractions/rational_function.hpp>
#include <modlift/poly/sparse/derivative.hpp>
#include <modlift/poly/sparse/power.hpp>
#include <utility>

namespace modlift {

/// `a` to a power, where 0^0 is 1. A negative power of zero is Errc::bad_input.
template <class Domain>
Result<RationalFunction<Domain>> power(Context& context, const RationalFunction<Domain>& a,
                                       std::int64_t exponent) {
  if (exponent < 0 && a.is_zero()) return detail::division_by_zero;
  auto numerator = MODLIFT_TRY(power(context, a.numerator(), detail::magnitude(exponent)));
  auto denominator = MODLIFT_TRY(power(context, a.denominator(), detail::magnitude(exponent)));
  if (exponent < 0) std::swap(numerator, denominator);
  if (denominator.is_zero()) return detail::reducible;
  return detail::RationalFunctionAccess::make(context, std::move(numerator), denominator);
}

/// The derivative in one variable. With D = g u and D' = g w for their gcd g, that of N/D is
/// (N' u - N w) / (g u^2), and only g can share a factor with the numerator.
template <class Domain, class Method = detail::AutomaticMethod>
Result<RationalFunction<Domain>> derivative(Context& context, const RationalFunction<Domain>& a,
                                            std::size_t variable, const Method& by = {}) {
  const auto slope = MODLIFT_TRY(derivative(context, a.denominator(), variable));
  const auto [g, u, w] = MODLIFT_TRY(gcd_with_cofactors(context, a.denominator(), slope, by));
  constexpr std::uint64_t many_pairs = 1U << 26;  // From here on, an estimate is a small price.
  if (u.size() * std::uint64_t{u.size() + a.numerator().size()} >= many_pairs) {
    MODLIFT_TRY(detail::admit_powers(context, u, 1, u, 1));
    MODLIFT_TRY(detail::admit_powers(context, a.numerator(), 1, w, 1));
  }
  const auto left =
      MODLIFT_TRY(multiply(context, MODLIFT_TRY(derivative(context, a.numerator(), variable)), u));
  const auto top = MODLIFT_TRY(subtract(context, left, MODLIFT_TRY(multiply(context, a.numerator(), w))));
  auto reduced = MODLIFT_TRY(gcd_with_cofactors(context, top, g, by));
  const auto denominator =
      MODLIFT_TRY(multiply(context, MODLIFT_TRY(multiply(context, reduced.b_cofactor, u)), u));
  return detail::RationalFunctionAccess::make(context, std::move(reduced.a_cofactor), denominator);
}

}  // namespace modlift
