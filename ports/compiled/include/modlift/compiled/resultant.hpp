// Resultants over the five host domains.
#pragma once

#include <modlift/compiled/algorithm.hpp>
#include <modlift/compiled/poly.hpp>
#include <modlift/gcd.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses)
#define MODLIFT_RESULTANT_INSTANCES(LINKAGE, D)                                                     \
  LINKAGE template Result<Poly<D>> resultant(Context&, const Poly<D>&, const Poly<D>&, std::size_t, \
                                             ResultantMethod);                                      \
  LINKAGE template Result<Poly<D>> discriminant(Context&, const Poly<D>&, std::size_t, ResultantMethod);
// NOLINTEND(bugprone-macro-parentheses)

namespace modlift {

MODLIFT_FOR_DOMAINS(MODLIFT_RESULTANT_INSTANCES, extern)

}  // namespace modlift
