// A polynomial as a constant times powers of factors, and what `factor` and `sqfree` have in common.
#pragma once

#include <modlift/gcd/proof/problem.hpp>
#include <modlift/poly/sparse/content.hpp>
#include <modlift/poly/sparse/convert.hpp>
#include <modlift/poly/sparse/main_variable.hpp>
#include <modlift/poly/sparse/term_builders.hpp>
#include <span>
#include <utility>

namespace modlift {

template <class Domain>
struct Factor {
  /// In the gcd's normal form: primitive with a positive leading coefficient or, modulo p, monic.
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

/// In a ring with zero divisors, factors and roots are not unique.
template <class Domain>
Status admit_field([[maybe_unused]] const Domain& domain) noexcept {
  if constexpr (IsExtension<Domain>) {
    if (!domain.is_proved_field())
      return Error{Errc::unsupported, "the extension is not known to be a field: call prove_field first"};
  }
  return {};
}

/// Has `split` take apart the primitive part of `a`, over Z, Z/p or an extension. In the last, its factors
/// need be right only up to constants.
template <class Domain, class Split>
Result<Factorisation<Domain>> split_primitive_part(Context& context, const Poly<Domain>& a, Split split) {
  MODLIFT_TRY(admit(a));
  MODLIFT_TRY(admit_field(a.ring().domain()));
  if (a.is_zero()) return Error{Errc::bad_input, "zero has no factorisation"};
  if constexpr (IsExtension<Domain>) {
    auto factors = MODLIFT_TRY(split(MODLIFT_TRY(primitive_part(context, a))));
    auto constant = MODLIFT_TRY(leading_coefficient(context, a));
    for (auto& [base, multiplicity] : factors) {
      base = MODLIFT_TRY(normal_form(context, base));
      const auto lead =
          MODLIFT_TRY(scalar_power(context, a.ring().scalars(), base.coefficient(0), multiplicity));
      constant = MODLIFT_TRY(rescale(context, constant, a.ring().scalars().one(), lead));
    }
    return Factorisation<Domain>{std::move(constant), std::move(factors)};
  } else {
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
  MODLIFT_TRY(find_extremes(context, terms_of(a).monomials(), least.data(), greatest.data()));
  least.truncate(a.ring().variables().size());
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
