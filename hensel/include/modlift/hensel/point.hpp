// The point at which a polynomial's image is taken, and the polynomial seen from its main variable.
#pragma once

#include <cstddef>
#include <modlift/poly/coefficient_access.hpp>
#include <modlift/poly/division.hpp>
#include <span>

namespace modlift {

/// A main variable, and values for the others.
template <class Domain>
struct Point {
  std::size_t main = 0;
  /// One for each variable of the ring, of which the main variable's is ignored. None means all zero.
  std::span<const Scalar<Domain>> values{};

  [[nodiscard]] Scalar<Domain> operator[](std::size_t variable) const {
    return values.empty() ? Scalar<Domain>{} : values[variable];
  }
};

namespace detail {

template <class Domain>
using Polys = Buffer<Poly<Domain>>;
template <class Domain>
using PolySpan = std::span<const Poly<Domain>>;

template <class Domain>
Result<Buffer<Exponent>> degrees_in(Context& context, const Poly<Domain>& a) {
  return degrees_of(context, terms_of(a).monomials());
}

/// The variables that occur, apart from the main one.
inline Result<Buffer<std::size_t>> minor_variables(Context& context, std::span<const Exponent> degrees,
                                                   std::size_t main) {
  Buffer<std::size_t> variables{context};
  for (std::size_t v = 0; v < degrees.size(); ++v) {
    if (v != main && degrees[v] != 0) MODLIFT_TRY(variables.push_back(v));
  }
  return variables;
}

template <class Domain>
Result<bool> is_univariate(Context& context, const Poly<Domain>& a, std::size_t main) {
  return MODLIFT_TRY(minor_variables(context, MODLIFT_TRY(degrees_in(context, a)).span(), main)).empty();
}

/// The terms that `change` keeps, with the exponents that it leaves. Those must stay in order, and within
/// `degree`.
template <class Domain>
Result<Poly<Domain>> change_exponents(Context& context, const Poly<Domain>& a, Exponent degree,
                                      FunctionRef<bool(std::span<Exponent>)> change) {
  const Layout layout = MODLIFT_TRY(Layout::fitting(a.ring().symbols(), degree));
  return make_poly(context, a.ring(), MODLIFT_TRY(map_exponents(context, terms_of(a), layout, change)));
}

template <class Domain>
Result<Poly<Domain>> leading_in(Context& context, const Poly<Domain>& a, std::size_t main) {
  return coefficient_in(context, a, main, a.degree(main));
}

/// `a` times a power of a variable.
template <class Domain>
Result<Poly<Domain>> raised(Context& context, const Poly<Domain>& a, std::size_t v, Exponent exponent) {
  return multiply(context, a, MODLIFT_TRY(variable(context, a.ring(), v, exponent)));
}

/// `a` with `leading` as its leading coefficient in the main variable.
template <class Domain>
Result<Poly<Domain>> replace_leading(Context& context, const Poly<Domain>& a, std::size_t main,
                                     const Poly<Domain>& leading) {
  const auto change = MODLIFT_TRY(subtract(context, leading, MODLIFT_TRY(leading_in(context, a, main))));
  return add(context, a, MODLIFT_TRY(raised(context, change, main, a.degree(main))));
}

/// A variable less a value.
template <class Domain>
Result<Poly<Domain>> variable_less(Context& context, const PolyRing<Domain>& ring, std::size_t v,
                                   const Scalar<Domain>& value) {
  const auto alone = MODLIFT_TRY(variable(context, ring, v));
  return subtract(context, alone, MODLIFT_TRY(constant(context, ring, value)));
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

/// The polynomial over `ring` that has the monomials of `a`, with `coefficient(term)` for each.
template <class Domain, class Other, class Coefficient>
Result<Poly<Domain>> with_coefficients(Context& context, const PolyRing<Domain>& ring, const Poly<Other>& a,
                                       Coefficient coefficient) {
  const auto& from = terms_of(a);
  TermsOf<Domain> terms{context, from.layout};
  MODLIFT_TRY(terms.reserve(a.size()));
  const std::uint64_t work = 8 + from.coefficients.bits() / 8;
  for (std::size_t i = 0; i < a.size(); ++i) {
    Scalar<Domain> value = coefficient(i);
    if (!is_zero(value)) MODLIFT_TRY(terms.push(from.monomial(i), std::move(value)));
    MODLIFT_TRY(context.spend(work));
  }
  return make_poly(context, ring, std::move(terms));
}

/// a * `a_weight` + b * `b_weight` over `ring`, without their denominators.
template <class S, class Domain>
Result<Poly<S>> weighted_sum(Context& context, const PolyRing<S>& ring, const Poly<Domain>& a,
                             const Element<S>& a_weight, const Poly<Domain>& b, const Element<S>& b_weight) {
  return make_poly(
      context, ring,
      MODLIFT_TRY(add_terms(context, ring.domain(), terms_of(a), a_weight, terms_of(b), b_weight)));
}

/// The sum of terms that are in any order.
template <class Domain>
Result<Poly<Domain>> collect_poly(Context& context, const PolyRing<Domain>& ring,
                                  const TermsOf<Domain>& terms) {
  return make_poly(context, ring, MODLIFT_TRY(collect(context, ring.scalars(), terms)));
}

/// Appends a term, unless it is zero: `monomial` times a power of a variable that it lacks.
template <class S>
Status push_raised(Terms<S>& terms, const std::uint64_t* monomial, Layout::Field variable,
                   std::uint64_t exponent, const Element<S>& coefficient) {
  if (is_zero(coefficient)) return {};
  MODLIFT_TRY(terms.push(monomial, coefficient));
  terms.words[terms.words.size() - terms.layout.words + variable.word] |= exponent << variable.shift;
  return {};
}

}  // namespace detail
}  // namespace modlift
