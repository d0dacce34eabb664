// The content of polynomials in one variable: the gcd of their coefficients.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/gcd/front/front_end.hpp>

namespace modlift::detail {

/// The gcd of all the coefficients of `a` and `b` in `main`, up to a constant. `depth` is as for `front_end`.
/// Needs: `a` is not zero.
template <class Domain>
Result<Poly<Domain>> content_in(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                                std::size_t main, MethodRef<Domain> method, std::size_t depth) {
  auto kept = MODLIFT_TRY(allocate<Exponent>(context, a.ring().variables().size()));
  std::fill(kept.begin(), kept.end(), 1);
  kept[main] = 0;
  const auto list =
      MODLIFT_TRY(CoefficientList<ScalarsOf<Domain>>::create(context, terms_of(a), terms_of(b), kept.span()));
  Poly<Domain> common{context, a.ring()};
  for (std::size_t k = 0; k < list.size() && (k == 0 || !common.is_constant()); ++k) {
    const auto next = MODLIFT_TRY(make_poly(context, a.ring(), MODLIFT_TRY(list.coefficient(context, k))));
    common = MODLIFT_TRY(front_end(context, common, next, method, Wanted::gcd, depth)).gcd;
  }
  return normalise(context, common);
}

/// `a` over its content in `main`. Needs: `a` is not zero.
template <class Domain>
Result<Poly<Domain>> without_content(Context& context, const Poly<Domain>& a, std::size_t main,
                                     MethodRef<Domain> method, std::size_t depth) {
  return divide(context, a, MODLIFT_TRY(content_in(context, a, {context, a.ring()}, main, method, depth)));
}

}  // namespace modlift::detail
