// Fractions, and the default gcd that they call, over the five host domains.
#pragma once

#include <modlift/compiled/poly.hpp>
#include <modlift/gcd.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses)
#define MODLIFT_FRACTION_INSTANCES(LINKAGE, D)                                                             \
  LINKAGE template Result<RationalFunction<D>> detail::RationalFunctionAccess::make(Context&, Poly<D>,     \
                                                                                    const Poly<D>&);       \
  LINKAGE template Result<RationalFunction<D>> detail::add_fractions(                                      \
      Context&, const RationalFunction<D>&, const RationalFunction<D>&, bool, detail::MethodRef<D>);       \
  LINKAGE template Result<RationalFunction<D>> detail::multiply_crosswise(                                 \
      Context&, const RationalFunction<D>&, const Poly<D>&, const Poly<D>&, detail::MethodRef<D>);         \
  LINKAGE template Result<RationalFunction<D>, ParseError> detail::fraction_from_text(                     \
      Context&, const PolyRing<D>&, std::string_view, detail::IntegralMethod<D>);                          \
  LINKAGE template Result<RationalFunction<D>> detail::sum_fractions(                                      \
      Context&, const Buffer<RationalFunction<D>>&, detail::IntegralMethod<D>);                            \
  LINKAGE template Result<RationalFunction<D>> detail::substitute_in(                                      \
      Context&, const Poly<D>&, const Poly<D>*, detail::Replacements<RationalFunction<D>>,                 \
      detail::IntegralMethod<D>);                                                                          \
  LINKAGE template Result<RationalFunction<D>> detail::substitute_in(                                      \
      Context&, const Poly<D>&, const Poly<D>*, detail::Replacements<Poly<D>>, detail::IntegralMethod<D>); \
  LINKAGE template Result<Text> detail::text_of(Context&, const RationalFunction<D>&);                     \
  LINKAGE template Result<RationalFunction<D>> cancel(Context&, const Poly<D>&, const Poly<D>&,            \
                                                      const detail::AutomaticMethod&);                     \
  LINKAGE template Result<Poly<D>> gcd(Context&, const Poly<D>&, const Poly<D>&,                           \
                                       const detail::AutomaticMethod&);                                    \
  LINKAGE template Result<GcdResult<D>> gcd_with_cofactors(Context&, const Poly<D>&, const Poly<D>&,       \
                                                           const detail::AutomaticMethod&);                \
  LINKAGE template Status print(Context&, const RationalFunction<D>&, TextSink);
// NOLINTEND(bugprone-macro-parentheses)

namespace modlift {

MODLIFT_FOR_DOMAINS(MODLIFT_FRACTION_INSTANCES, extern)

}  // namespace modlift
