// Lists of polynomials, such as the factors of a lift.
#pragma once

#include <cstddef>
#include <modlift/poly/sparse/arithmetic.hpp>
#include <span>

namespace modlift::detail {

template <class Domain>
using Polys = Buffer<Poly<Domain>>;
template <class Domain>
using PolySpan = std::span<const Poly<Domain>>;

template <class Domain>
Result<Polys<Domain>> zero_polys(Context& context, const PolyRing<Domain>& ring, std::size_t count) {
  Polys<Domain> zeros{context};
  MODLIFT_TRY(zeros.reserve(count));
  while (zeros.size() < count) zeros.push_reserved({context, ring});
  return zeros;
}

/// `change` applied to each of `items`.
template <class Domain, class Items, class Change>
Result<Polys<Domain>> each_of(Context& context, const Items& items, Change change) {
  Polys<Domain> changed{context};
  MODLIFT_TRY(changed.reserve(items.size()));
  for (const auto& item : items) changed.push_reserved(MODLIFT_TRY(change(item)));
  return changed;
}

template <class Domain>
Result<Polys<Domain>> clone_all(Context& context, PolySpan<Domain> polys) {
  return each_of<Domain>(context, polys, [&](const Poly<Domain>& a) { return clone(context, a); });
}

/// Needs: there is at least one factor.
template <class Domain>
Result<Poly<Domain>> product_of(Context& context, PolySpan<Domain> factors) {
  auto product = MODLIFT_TRY(clone(context, factors.back()));
  for (std::size_t i = factors.size() - 1; i-- > 0;)
    product = MODLIFT_TRY(multiply(context, product, factors[i]));
  return product;
}

/// For each factor, the product of the others.
template <class Domain>
Result<Polys<Domain>> cofactors_of(Context& context, PolySpan<Domain> factors) {
  Polys<Domain> cofactors{context};
  MODLIFT_TRY(cofactors.push_back(MODLIFT_TRY(constant(context, factors[0].ring(), 1))));
  for (std::size_t i = 1; i < factors.size(); ++i)
    MODLIFT_TRY(cofactors.push_back(MODLIFT_TRY(multiply(context, cofactors.back(), factors[i - 1]))));
  auto later = MODLIFT_TRY(clone(context, factors.back()));
  for (std::size_t i = factors.size() - 1; i-- > 0;) {
    cofactors[i] = MODLIFT_TRY(multiply(context, cofactors[i], later));
    if (i != 0) later = MODLIFT_TRY(multiply(context, later, factors[i]));
  }
  return cofactors;
}

}  // namespace modlift::detail
