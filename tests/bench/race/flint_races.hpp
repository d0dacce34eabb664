// The races of gcds and factoring against FLINT, which two groups share.
#pragma once

#include <modlift/compiled/factor.hpp>

#include "../flint_poly.hpp"
#include "race.hpp"

namespace modlift::bench {

template <class Domain>
Times race_gcds(const std::vector<Pair<Domain>>& pairs) {
  return race_pairs<FlintPoly<Domain>>(
      pairs, [](Context& context, const auto& a, const auto& b) { return gcd(context, a, b); },
      [](const auto& a, const auto& b) { return a.gcd(b); });
}

template <class Domain>
Times race_factoring(const std::vector<Poly<Domain>>& polys) {
  Context& context = polys[0].context();
  return race_flint(
      context, polys, [&](const Poly<Domain>& a) { return outline_of(*factor(context, a)); },
      [](const Poly<Domain>& a) { return FlintPoly{a}; },
      [](const FlintPoly<Domain>& a) { return a.factor(); }, std::equal_to{});
}

}  // namespace modlift::bench
