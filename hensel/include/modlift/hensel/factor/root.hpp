// Exact k-th roots over every domain. Over an extension they come from factoring.
#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/factor/factor.hpp>
#include <modlift/hensel/newton/exact_root.hpp>
#include <numeric>
#include <string_view>
#include <utility>

namespace modlift {
namespace detail {

/// Compares the terms of two constants from the highest: first a monomial, and then its coefficient. A
/// positive one comes before a negative one, and otherwise the smaller in size.
template <class Domain>
bool is_plainer(const Poly<Domain>& a, const Poly<Domain>& b) {
  return std::is_lt(compare_terms(a, b, [&](std::size_t i) {
    if constexpr (HasFractions<Domain>) {
      const auto size = [i](const Poly<Domain>& c, const Poly<Domain>& other) -> Scalar<Domain> {
        return magnitude(c.coefficient(i)) * other.denominator();
      };
      const auto signs = is_negative(a.coefficient(i)) <=> is_negative(b.coefficient(i));
      return std::is_neq(signs) ? signs : size(a, b).compare(size(b, a)) <=> 0;
    } else {
      return coefficient_key(a, i) <=> coefficient_key(b, i);
    }
  }));
}

/// In a field of q elements, the one l-th root of `c`, or zero if the prime l divides q - 1. It is `c` to the
/// whole part of i q / l, for the i that makes that (i (q - 1) + 1) / l.
template <class Domain>
Result<Poly<Domain>> sole_root(Context& context, const Poly<Domain>& c, std::uint64_t l) {
  const std::uint64_t p = c.ring().scalars().order();
  const std::size_t dimension = c.ring().domain().dimension();
  const PrimeField small{KnownPrime{}, l};
  const auto inverse = small.inverse(small.sub(small.one(), power(small, small.from(p), dimension)));
  if (!inverse) return Poly{context, c.ring()};
  auto u = MODLIFT_TRY(constant(context, c.ring(), 1));
  std::uint64_t rest = small.value(*inverse);
  for (std::size_t digit = 0; digit < dimension; ++digit, rest = rest * (p % l) % l)
    u = MODLIFT_TRY(multiply(context, MODLIFT_TRY(power(context, u, p)),
                             MODLIFT_TRY(power(context, c, rest * (p / l) + rest * (p % l) / l))));
  return u;
}

/// Appends every l-th root of the nonzero constant `c`, for a prime l. Needs: its ring has one variable.
template <class Domain>
Status append_prime_roots(Context& context, const Poly<Domain>& c, Exponent l, Polys<Domain>& roots) {
  if constexpr (!HasFractions<Domain>) {
    auto sole = MODLIFT_TRY(sole_root(context, c, l));
    if (!sole.is_zero()) return roots.push_back(std::move(sole));
  }
  MODLIFT_TRY(admit_factor_degree(context, l));
  const auto binomial = MODLIFT_TRY(subtract(context, MODLIFT_TRY(variable(context, c.ring(), 0, l)), c));
  const auto found = MODLIFT_TRY(factor(context, binomial));
  for (const Factor<Domain>& next : found.factors) {
    if (next.base.degree(0) != 1) continue;
    const auto last = MODLIFT_TRY(coefficient_in(context, MODLIFT_TRY(monic(context, next.base)), 0, 0));
    MODLIFT_TRY(roots.push_back(MODLIFT_TRY(negate(context, last))));
  }
  return {};
}

/// A constant in another ring over the same field.
template <class Domain>
Result<Poly<Domain>> constant_in(Context& context, const PolyRing<Domain>& ring, const Poly<Domain>& c) {
  const Symbols symbols = symbols_of(ring);
  const Layout layout = MODLIFT_TRY(Layout::fitting(ring.symbols(), largest(symbols.generator_degrees)));
  std::size_t term = 0;
  auto terms = MODLIFT_TRY(map_exponents(context, terms_of(c), layout, [&](std::span<Exponent> exponents) {
    std::fill(exponents.begin(), exponents.end(), 0);
    symbols.set_coordinate(symbols_of(c.ring()).coordinate(terms_of(c).monomials(), term++), exponents);
    return true;
  }));
  return PolyAccess::make(context, ring, std::move(terms), c.denominator());
}

/// The plainest k-th root of a nonzero constant.
template <class Domain>
Result<Poly<Domain>> constant_root(Context& context, const Poly<Domain>& c, std::uint32_t k) {
  const auto scalars = c.ring().scalars();
  if (is_scalar(c)) {
    auto u = scalar_root(context, scalars, c.coefficient(0), k);
    const auto denominator = u ? scalar_root(context, scalars, c.denominator(), k) : u;
    if (denominator) return over_scalar(context, MODLIFT_TRY(constant(context, c.ring(), *u)), *denominator);
    // The norm of a root is a root of c^d, so with k coprime to d there would be one in the base field.
    if (denominator.error().code != Errc::no_result ||
        std::gcd(std::size_t{k}, c.ring().domain().dimension()) == 1)
      return denominator.error();
  }
  const std::string_view name;
  const PolyRing<Domain> line{c.ring().domain(), {&name, 1}};
  Polys<Domain> roots{context};
  MODLIFT_TRY(roots.push_back(MODLIFT_TRY(constant_in(context, line, c))));
  for (const std::uint64_t l : PrimeFactors{k}) {
    for (std::uint64_t rest = k; rest % l == 0; rest /= l) {
      for (const Poly<Domain>& u : std::exchange(roots, Polys<Domain>{context}))
        MODLIFT_TRY(append_prime_roots(context, u, static_cast<Exponent>(l), roots));
    }
  }
  if (roots.empty()) return no_root;
  return constant_in(context, c.ring(), *std::min_element(roots.begin(), roots.end(), is_plainer<Domain>));
}

/// Needs: `a` is not zero.
template <class Base>
Result<Poly<Extension<Base>>> root_of_nonzero(Context& context, const Poly<Extension<Base>>& a,
                                              std::uint32_t k) {
  const auto parts = MODLIFT_TRY(sqfree(context, a));
  auto u = MODLIFT_TRY(constant(context, a.ring(), 1));
  for (const auto& [base, multiplicity] : parts.factors) {
    if (multiplicity % k != 0) return no_root;
  }
  for (const auto& [base, multiplicity] : parts.factors)
    u = MODLIFT_TRY(times_power(context, u, base, multiplicity / k));
  const auto leading = MODLIFT_TRY(constant_root(context, MODLIFT_TRY(leading_coefficient(context, a)), k));
  return multiply(context, MODLIFT_TRY(monic(context, u)), leading);
}

}  // namespace detail

/// The u with u^k = a, or Errc::no_result. Of several, it is the one whose leading coefficient is positive
/// or, modulo p, is least. In an Extension, which must be a proved field, that rule goes through the leading
/// coefficient's terms from the highest, and a lower power of the generators comes first.
template <class Domain>
Result<Poly<Domain>> root(Context& context, const Poly<Domain>& a, std::uint64_t k = 2) {
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    if (k == 0 || k > max_exponent) return detail::bad_root_degree;
    MODLIFT_TRY(detail::admit(a));
    MODLIFT_TRY(detail::admit_field(a.ring().domain()));
    if (k == 1 || a.is_zero()) return clone(context, a);
    for (std::size_t v = 0; v < a.ring().variables().size(); ++v) {
      if (a.degree(v) % k != 0) return detail::no_root;
    }
    const detail::PhaseScope phase{context, Phase::lifting};
    return detail::root_of_nonzero(context, a, static_cast<std::uint32_t>(k));
  });
}

}  // namespace modlift
