// Polynomials that are made from the terms of others.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/poly/sparse/arithmetic.hpp>
#include <modlift/poly/sparse/from_terms.hpp>
#include <utility>

namespace modlift::detail {

/// A variable less a value.
template <class Domain>
Result<Poly<Domain>> variable_less(Context& context, const PolyRing<Domain>& ring, std::size_t v,
                                   const Scalar<Domain>& value) {
  const auto alone = MODLIFT_TRY(variable(context, ring, v));
  return subtract(context, alone, MODLIFT_TRY(constant(context, ring, value)));
}

/// The polynomial over `ring` that has the monomials of `a`, with `coefficient(term)` for each. Several
/// threads may call that at once.
template <class Domain, class Other, class Coefficient>
Result<Poly<Domain>> with_coefficients(Context& context, const PolyRing<Domain>& ring, const Poly<Other>& a,
                                       Coefficient coefficient) {
  const auto& from = terms_of(a);
  TermsOf<Domain> terms{context, from.layout};
  MODLIFT_TRY(terms.reserve(a.size()));
  const std::uint64_t work = 8 + from.coefficients.bits() / 8;
  MODLIFT_TRY(
      fill_in_parts(context, terms, a.size(), 2 * work * a.size(),
                    [&](Context& local, TermsOf<Domain>& part, std::size_t begin, std::size_t end) -> Status {
                      for (std::size_t i = begin; i < end; ++i) {
                        Scalar<Domain> value = coefficient(i);
                        if (!is_zero(value)) MODLIFT_TRY(part.push(from.monomial(i), std::move(value)));
                        MODLIFT_TRY(local.spend(work));
                      }
                      return {};
                    }));
  return make_poly(context, ring, std::move(terms));
}

/// a * `a_weight` + b * `b_weight` over `ring`, without their denominators.
template <class S, class Domain>
Result<Poly<S>> weighted_sum(Context& context, const PolyRing<S>& ring, const Poly<Domain>& a,
                             const Element<S>& a_weight, const Poly<Domain>& b, const Element<S>& b_weight) {
  return make_poly(
      context, ring,
      MODLIFT_TRY(add_terms(context, ring.domain(), terms_of(a), a_weight, terms_of(b), b_weight)));
}

/// The sum of terms that are in any order.
template <class Domain>
Result<Poly<Domain>> collect_poly(Context& context, const PolyRing<Domain>& ring,
                                  const TermsOf<Domain>& terms) {
  return make_poly(context, ring, MODLIFT_TRY(collect(context, ring.scalars(), terms)));
}

/// Appends a term, unless it is zero: `monomial` times a power of a variable that it lacks.
template <class S>
Status push_raised(Terms<S>& terms, const std::uint64_t* monomial, Layout::Field variable,
                   std::uint64_t exponent, const Element<S>& coefficient) {
  if (is_zero(coefficient)) return {};
  MODLIFT_TRY(terms.push(monomial, coefficient));
  terms.words[terms.words.size() - terms.layout.words + variable.word] |= exponent << variable.shift;
  return {};
}

}  // namespace modlift::detail
