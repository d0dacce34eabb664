// A polynomial as a constant times powers of factors, and what `factor` and `sqfree` have in common.
#pragma once

#include <modlift/poly/sparse/content.hpp>
#include <modlift/poly/sparse/main_variable.hpp>
#include <modlift/poly/sparse/term_builders.hpp>
#include <span>
#include <utility>

namespace modlift {

template <class Domain>
struct Factor {
  /// Primitive with a positive leading coefficient or, modulo p, monic.
  Poly<Domain> base;
  Exponent multiplicity = 1;
};

/// The polynomial is `constant` times the product of the factors' powers.
template <class Domain>
struct Factorisation {
  Poly<Domain> constant;
  Buffer<Factor<Domain>> factors;
};

namespace detail {

template <class Domain>
using Factors = Buffer<Factor<Domain>>;

/// Has `split` take apart the primitive part of `a`, over Z or Z/p.
template <class Domain, class Split>
Result<Factorisation<Domain>> split_primitive_part(Context& context, const Poly<Domain>& a, Split split) {
  if constexpr (IsExtension<Domain>) {
    return Error{Errc::unsupported, "factorisation does not cover algebraic extensions"};
  } else {
    if (a.is_zero()) return Error{Errc::bad_input, "zero has no factorisation"};
    const PolyRing<ScalarsOf<Domain>> ring{a.ring().scalars(), a.ring().variables()};
    auto found = MODLIFT_TRY(split(MODLIFT_TRY(convert(ring, MODLIFT_TRY(primitive_part(context, a))))));
    Factors<Domain> factors{context};
    for (auto& factor : found) {
      auto base = MODLIFT_TRY(convert(a.ring(), std::move(factor.base)));
      MODLIFT_TRY(factors.push_back({std::move(base), factor.multiplicity}));
    }
    auto constant = MODLIFT_TRY(content(context, a));
    return Factorisation<Domain>{std::move(constant), std::move(factors)};
  }
}

/// `a` without its monomial content, whose variables go to `factors`.
template <class Domain>
Result<Poly<Domain>> take_monomial(Context& context, Poly<Domain> a, Factors<Domain>& factors) {
  auto least = MODLIFT_TRY(allocate<Exponent>(context, a.ring().symbols()));
  auto greatest = MODLIFT_TRY(allocate<Exponent>(context, a.ring().symbols()));
  terms_of(a).monomials().find_extremes(least.data(), greatest.data());
  if (largest(least.span()) == 0) return a;
  for (std::size_t v = 0; v < least.size(); ++v) {
    if (least[v] == 0) continue;
    auto base = MODLIFT_TRY(variable(context, a.ring(), v));
    MODLIFT_TRY(factors.push_back({std::move(base), least[v]}));
  }
  return change_exponents(context, a, largest(greatest.span()), [&](std::span<Exponent> exponents) {
    for (std::size_t v = 0; v < least.size(); ++v) exponents[v] -= least[v];
    return true;
  });
}

}  // namespace detail
}  // namespace modlift
