// The sum of many rational functions.
#pragma once

#include <algorithm>
#include <modlift/gcd/choice/many_operands.hpp>
#include <modlift/gcd/fractions/fraction_builder.hpp>

namespace modlift {
namespace detail {

template <class Domain>
Result<RationalFunction<Domain>> sum_fractions(Context& context,
                                               const Buffer<RationalFunction<Domain>>& terms,
                                               IntegralMethod<Domain> by) {
  const auto has_a_ring = [](const RationalFunction<Domain>& a) {
    return has_ring(a.numerator()) || !a.is_zero();
  };
  const auto* const first = std::find_if(terms.begin(), terms.end(), has_a_ring);
  if (first == terms.end()) return terms[0];
  for (const RationalFunction<Domain>& term : terms) {
    if (has_a_ring(term)) MODLIFT_TRY(admit(first->numerator(), term.numerator()));
  }
  return build_fraction(
      context, first->ring(), by, [&](FractionBuilder<Integral<Domain>>& builder) -> Status {
        MODLIFT_TRY(builder.open_sum());
        for (const RationalFunction<Domain>& term : terms) {
          if (term.is_zero()) continue;
          MODLIFT_TRY(builder.multiply(MODLIFT_TRY(builder.product_of(term.numerator())), 1));
          MODLIFT_TRY(builder.multiply(MODLIFT_TRY(builder.product_of(term.denominator())), -1));
          MODLIFT_TRY(builder.end_term(false));
        }
        return {};
      });
}

template <class Domain, class Method>
Result<RationalFunction<Domain>> sum_by(Context& context, const Buffer<RationalFunction<Domain>>& terms,
                                        const Method& by) {
  return sum_fractions(context, terms, IntegralMethod<Domain>{by});
}

}  // namespace detail

/// The sum of one or more rational functions, given as a range of them or of pointers to them. Denominators
/// are split into coprime factors once, so it takes far fewer gcds than adding one after another.
template <class Range, class Method = detail::AutomaticMethod>
Result<detail::ValueIn<Range>> sum_of(Context& context, const Range& terms, const Method& by = {}) {
  return detail::sum_by(context, MODLIFT_TRY(detail::listed_operands(context, terms)), by);
}

}  // namespace modlift
