// A polynomial over an extension, seen with its generators as further variables.
#pragma once

#include <modlift/poly/sparse/sparse_poly.hpp>
#include <string_view>
#include <utility>

namespace modlift::detail {

/// Calls `work` with the ring over `domain` that has a variable for each symbol of `ring`.
template <class Other, class Domain, class Work>
auto in_flat_ring(Context& context, const PolyRing<Domain>& ring, const Other& domain, Work work)
    -> decltype(work(std::declval<const PolyRing<Other>&>())) {
  const auto names = MODLIFT_TRY(allocate<std::string_view>(context, ring.symbols()));
  return work(PolyRing<Other>{domain, names.span()});
}

/// The terms of `a` in a ring with as many symbols, without its denominator.
template <class Domain, class Other>
Result<Poly<Domain>> with_same_terms(Context& context, const PolyRing<Domain>& ring, const Poly<Other>& a) {
  return make_poly(context, ring, MODLIFT_TRY(clone(context, terms_of(a))));
}

}  // namespace modlift::detail
