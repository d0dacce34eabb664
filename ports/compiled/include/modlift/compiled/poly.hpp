// Polynomial arithmetic and text over the five host domains. With MODLIFT_COMPILED, a program links what
// these headers list from modlift::compiled, and does not compile it again.
#pragma once

#include <modlift/compiled/integers.hpp>
#include <modlift/poly.hpp>
#include <modlift/poly/products/spread_sum.hpp>
#include <modlift/poly/products/team_quotient.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses)

/// Each macro here takes `extern` to declare its instantiations, and nothing to define them.
#define MODLIFT_FOR_DOMAINS(INSTANCES, LINKAGE) \
  INSTANCES(LINKAGE, Integers<>)                \
  INSTANCES(LINKAGE, Rationals<>)               \
  INSTANCES(LINKAGE, NumberField)               \
  INSTANCES(LINKAGE, PrimeField)                \
  INSTANCES(LINKAGE, Extension<PrimeField>)

#define MODLIFT_SWEEP_INSTANCES(LINKAGE, S)                                                             \
  LINKAGE template class detail::SharedTerms<S>;                                                        \
  LINKAGE template bool detail::same_terms(const detail::Terms<S>&, const detail::Terms<S>&);           \
  LINKAGE template Result<detail::ScaledTerms<S>> detail::combine_terms(                                \
      Context&, const S&, detail::Operation, const detail::Terms<S>&, const detail::Terms<S>&,          \
      std::span<const detail::Terms<S>>);                                                               \
  LINKAGE template Result<std::optional<detail::Terms<S>>> detail::quotient_on_team(                    \
      Context&, const S&, const detail::Terms<S>&, std::span<const Exponent>, const detail::Terms<S>&); \
  LINKAGE template Result<std::optional<detail::Terms<S>>> detail::spread_sum(                          \
      Context&, const S&, std::span<const detail::SignedProduct<S>>);

#define MODLIFT_POLY_INSTANCES(LINKAGE, D)                                                                  \
  LINKAGE template class PolyRing<D>;                                                                       \
  LINKAGE template Result<Text> detail::text_of(Context&, const Poly<D>&);                                  \
  LINKAGE template Result<Poly<D>> negate(Context&, const Poly<D>&);                                        \
  LINKAGE template Result<Poly<D>> detail::scalar_poly(Context&, const PolyRing<D>&, const Scalar<D>&);     \
  LINKAGE template Result<Poly<D>> detail::settle(Context&, const PolyRing<D>&, const detail::TermsOf<D>&,  \
                                                  const Scalar<D>&);                                        \
  LINKAGE template Result<Poly<D>> detail::add_or_subtract(Context&, const Poly<D>&, const Poly<D>&, bool); \
  LINKAGE template Result<Poly<D>> detail::rescale(Context&, const Poly<D>&, const Scalar<D>&,              \
                                                   const Scalar<D>&);                                       \
  LINKAGE template Result<Poly<D>> detail::rearrange(Context&, const PolyRing<D>&, const Poly<D>&);         \
  LINKAGE template Result<Poly<D>> detail::substitute_polys(Context&, const Poly<D>&,                       \
                                                            detail::Replacements<Poly<D>>);                 \
  LINKAGE template Result<Poly<D>> detail::substitute_from(Context&, const Poly<D>&, std::size_t,           \
                                                           std::span<const Scalar<D>>);                     \
  LINKAGE template std::uint64_t detail::hash_of(const Poly<D>&) noexcept;                                  \
  LINKAGE template std::weak_ordering operator<=>(const Poly<D>&, const Poly<D>&) noexcept;                 \
  LINKAGE template Result<Poly<D>> variable(Context&, const PolyRing<D>&, std::size_t, Exponent);           \
  LINKAGE template Result<Poly<D>> clone(Context&, const Poly<D>&);                                         \
  LINKAGE template Result<Poly<D>> multiply(Context&, const Poly<D>&, const Poly<D>&);                      \
  LINKAGE template Result<Poly<D>> divide(Context&, const Poly<D>&, const Poly<D>&);                        \
  LINKAGE template Result<Poly<D>> power(Context&, const Poly<D>&, std::uint64_t);                          \
  LINKAGE template Result<Poly<D>> monic(Context&, const Poly<D>&);                                         \
  LINKAGE template Result<Poly<D>> content(Context&, const Poly<D>&);                                       \
  LINKAGE template Result<Poly<D>> primitive_part(Context&, const Poly<D>&);                                \
  LINKAGE template Result<Poly<D>> derivative(Context&, const Poly<D>&, std::size_t);                       \
  LINKAGE template Result<Poly<D>> leading_coefficient(Context&, const Poly<D>&);                           \
  LINKAGE template Result<Poly<D>> coefficient_in(Context&, const Poly<D>&, std::size_t, Exponent);         \
  LINKAGE template Result<Buffer<Poly<D>>> coefficients_in(Context&, const Poly<D>&, std::size_t);          \
  LINKAGE template Result<PseudoDivision<D>> pseudo_divide(Context&, const Poly<D>&, const Poly<D>&,        \
                                                           std::size_t);                                    \
  LINKAGE template Result<ExtendedGcd<D>> extended_gcd(Context&, const Poly<D>&, const Poly<D>&);           \
  LINKAGE template Result<Poly<D>, ParseError> parse(Context&, const PolyRing<D>&, std::string_view);       \
  LINKAGE template Status print(Context&, const Poly<D>&, TextSink);

// NOLINTEND(bugprone-macro-parentheses)

namespace modlift {

MODLIFT_SWEEP_INSTANCES(extern, Integers<>)
MODLIFT_SWEEP_INSTANCES(extern, PrimeField)
MODLIFT_FOR_DOMAINS(MODLIFT_POLY_INSTANCES, extern)

}  // namespace modlift
