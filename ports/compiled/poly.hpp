// Polynomial arithmetic and text over the five host domains. A file that includes this links them from
// modlift_compiled, and does not compile them again.
#pragma once

#include <compiled/integers.hpp>
#include <modlift/poly.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses)

/// Each macro here takes `extern` to declare its instantiations, and nothing to define them.
#define MODLIFT_FOR_DOMAINS(INSTANCES, LINKAGE) \
  INSTANCES(LINKAGE, Integers<>)                \
  INSTANCES(LINKAGE, Rationals<>)               \
  INSTANCES(LINKAGE, NumberField)               \
  INSTANCES(LINKAGE, PrimeField)                \
  INSTANCES(LINKAGE, Extension<PrimeField>)

#define MODLIFT_SWEEP_INSTANCES(LINKAGE, S)                                                    \
  LINKAGE template Result<detail::ScaledTerms<S>> detail::combine_terms(                       \
      Context&, const S&, detail::Operation, const detail::Terms<S>&, const detail::Terms<S>&, \
      std::span<const detail::Terms<S>>);

#define MODLIFT_POLY_INSTANCES(LINKAGE, D)                                                                  \
  LINKAGE template Result<Poly<D>> detail::add_or_subtract(Context&, const Poly<D>&, const Poly<D>&, bool); \
  LINKAGE template Result<Poly<D>> detail::rescale(Context&, const Poly<D>&, const Scalar<D>&,              \
                                                   const Scalar<D>&);                                       \
  LINKAGE template Result<Poly<D>> multiply(Context&, const Poly<D>&, const Poly<D>&);                      \
  LINKAGE template Result<Poly<D>> divide(Context&, const Poly<D>&, const Poly<D>&);                        \
  LINKAGE template Result<Poly<D>> power(Context&, const Poly<D>&, std::uint64_t);                          \
  LINKAGE template Result<Poly<D>> monic(Context&, const Poly<D>&);                                         \
  LINKAGE template Result<Poly<D>> primitive_part(Context&, const Poly<D>&);                                \
  LINKAGE template Result<Poly<D>, ParseError> parse(Context&, const PolyRing<D>&, std::string_view);       \
  LINKAGE template Status print(Context&, const Poly<D>&, TextSink);

// NOLINTEND(bugprone-macro-parentheses)

namespace modlift {

MODLIFT_SWEEP_INSTANCES(extern, Integers<>)
MODLIFT_SWEEP_INSTANCES(extern, PrimeField)
MODLIFT_FOR_DOMAINS(MODLIFT_POLY_INSTANCES, extern)

}  // namespace modlift
