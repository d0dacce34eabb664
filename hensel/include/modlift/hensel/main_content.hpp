// The content of a polynomial in its main variable.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/gcd/many_operands.hpp>
#include <modlift/hensel/point.hpp>

namespace modlift::detail {

/// Appends the nonzero coefficients of `a` in the main variable, less its denominator.
template <class Domain>
Status append_coefficients(Context& context, const Poly<Domain>& a, std::size_t main, Polys<Domain>& into) {
  const auto& terms = terms_of(a);
  const auto x = terms.layout.field(main);
  const auto power = [&](std::size_t i) { return x(terms.monomial(i)); };
  auto order = MODLIFT_TRY(allocate<std::size_t>(context, a.size()));
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::sort(order.begin(), order.end(), [&](std::size_t i, std::size_t j) {
    return std::pair{power(i), i} < std::pair{power(j), j};
  });
  MODLIFT_TRY(context.spend(32 * std::uint64_t{a.size()}));
  for (std::size_t next = 0; next < order.size();) {
    const Exponent exponent = power(order[next]);
    TermsOf<Domain> coefficient{context, terms.layout};
    for (; next < order.size() && power(order[next]) == exponent; ++next) {
      MODLIFT_TRY(coefficient.push_copy(terms, order[next]));
      coefficient.words[coefficient.words.size() - terms.layout.words + x.word] ^= std::uint64_t{exponent}
                                                                                   << x.shift;
    }
    MODLIFT_TRY(into.push_back(MODLIFT_TRY(make_poly(context, a.ring(), std::move(coefficient)))));
  }
  return {};
}

/// `a` over the gcd of its coefficients in the main variable. Needs: `a` is not zero.
template <class Domain, class Method>
Result<Poly<Domain>> without_content(Context& context, const Poly<Domain>& a, std::size_t main,
                                     const Method& method) {
  Polys<Domain> coefficients{context};
  MODLIFT_TRY(append_coefficients(context, a, main, coefficients));
  return divide(context, a, MODLIFT_TRY(gcd_of(context, coefficients, method)));
}

}  // namespace modlift::detail
