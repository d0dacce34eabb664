// `factor`, `sqfree` and `prove_field` over the five host domains.
#pragma once

#include <modlift/compiled/resultant.hpp>
#include <modlift/compiled/univariate.hpp>
#include <modlift/hensel/factor/field_proof.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses)
#define MODLIFT_FACTOR_INSTANCES(LINKAGE, D)                                  \
  LINKAGE template Result<Factorisation<D>> factor(Context&, const Poly<D>&); \
  LINKAGE template Result<Factorisation<D>> sqfree(Context&, const Poly<D>&);

#define MODLIFT_GALOIS_FACTOR_INSTANCE(LINKAGE)                                            \
  LINKAGE template Result<detail::Polys<detail::GaloisField>> detail::irreducible_factors( \
      Context&, const Poly<detail::GaloisField>&, std::size_t);
// NOLINTEND(bugprone-macro-parentheses)

namespace modlift {

MODLIFT_FOR_DOMAINS(MODLIFT_FACTOR_INSTANCES, extern)
MODLIFT_GALOIS_FACTOR_INSTANCE(extern)

}  // namespace modlift
