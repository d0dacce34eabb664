// `factor` and `sqfree` over the five host domains. A file that includes this links them from
// modlift_compiled.
#pragma once

#include <compiled/gcd.hpp>
#include <compiled/univariate.hpp>
#include <modlift/hensel/factor/factor.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses)
#define MODLIFT_FACTOR_INSTANCES(LINKAGE, D)                                  \
  LINKAGE template Result<Factorisation<D>> factor(Context&, const Poly<D>&); \
  LINKAGE template Result<Factorisation<D>> sqfree(Context&, const Poly<D>&);
// NOLINTEND(bugprone-macro-parentheses)

namespace modlift {

MODLIFT_FOR_DOMAINS(MODLIFT_FACTOR_INSTANCES, extern)

}  // namespace modlift
