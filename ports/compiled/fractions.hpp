// Rational expressions over the five host domains, for a method that is chosen at run time.
#pragma once

#include <compiled/gcd.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses)
#define MODLIFT_FRACTION_INSTANCES(LINKAGE, D)                                                               \
  LINKAGE template Result<RationalFunction<D>, ParseError> parse_fraction(                                   \
      Context&, const PolyRing<D>&, std::string_view, const detail::compiled::Method&);                      \
  LINKAGE template Status print(Context&, const RationalFunction<D>&, TextSink);                             \
  LINKAGE template Result<RationalFunction<D>> sum_of(Context&, const Buffer<const RationalFunction<D>*>&,   \
                                                      const detail::compiled::Method&);                      \
  LINKAGE template Result<RationalFunction<D>> derivative(Context&, const RationalFunction<D>&, std::size_t, \
                                                          const detail::compiled::Method&);                  \
  LINKAGE template Result<RationalFunction<D>> detail::substitute_in(                                        \
      Context&, const Poly<D>&, const Poly<D>*, Replacements<RationalFunction<D>>,                           \
      const detail::compiled::Method&);
// NOLINTEND(bugprone-macro-parentheses)

namespace modlift {

MODLIFT_FOR_DOMAINS(MODLIFT_FRACTION_INSTANCES, extern)

}  // namespace modlift
