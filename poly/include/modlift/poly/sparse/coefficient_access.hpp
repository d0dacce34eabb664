// A polynomial's coefficients, as polynomials.
#pragma once

#include <cstddef>
#include <modlift/poly/sparse/arithmetic.hpp>
#include <span>
#include <utility>

namespace modlift {

/// The coefficient of one power of a symbol, as a polynomial in the others.
template <class Domain>
Result<Poly<Domain>> coefficient_in(Context& context, const Poly<Domain>& a, std::size_t symbol,
                                    Exponent exponent) {
  MODLIFT_TRY(detail::admit(a));
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    if (symbol >= a.ring().symbols()) return detail::no_such_variable;
    const auto& terms = detail::terms_of(a);
    auto chosen =
        MODLIFT_TRY(detail::map_exponents(context, terms, terms.layout, [&](std::span<Exponent> exponents) {
          return std::exchange(exponents[symbol], 0) == exponent;
        }));
    return detail::make_fraction(context, a.ring(), std::move(chosen), a.denominator());
  });
}

/// The coefficient of the highest monomial in the variables, as a constant. Over an Extension it may have
/// several terms.
template <class Domain>
Result<Poly<Domain>> leading_coefficient(Context& context, const Poly<Domain>& a) {
  MODLIFT_TRY(detail::admit(a));
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    const auto& terms = detail::terms_of(a);
    auto exponents = MODLIFT_TRY(allocate<Exponent>(context, a.ring().symbols()));
    detail::TermsOf<Domain> leading{context, terms.layout};
    for (std::size_t i = 0; i < a.size(); ++i) {
      terms.layout.unpack(terms.monomial(i), exponents.data());
      std::size_t v = 0;
      while (v < a.ring().variables().size() && exponents[v] == a.exponent(0, v)) exponents[v++] = 0;
      if (v < a.ring().variables().size()) break;
      MODLIFT_TRY(leading.push_exponents(exponents.data()));
      MODLIFT_TRY(leading.coefficients.push_copy(terms.coefficients, i));
    }
    return detail::make_fraction(context, a.ring(), std::move(leading), a.denominator());
  });
}

}  // namespace modlift
