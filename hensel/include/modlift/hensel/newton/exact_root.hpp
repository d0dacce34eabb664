// Exact k-th roots of polynomials over Z, Q and Z/p.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/hensel/newton/ideal_adic_newton.hpp>
#include <modlift/hensel/newton/padic_newton.hpp>
#include <modlift/hensel/newton/scalar_root.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// The root of a polynomial in the k-th powers of the variables, if coefficients are their own roots.
template <class Domain>
Result<Poly<Domain>> divide_exponents(Context& context, const Poly<Domain>& a, std::uint32_t k) {
  bool exact = true;
  auto terms =
      MODLIFT_TRY(map_exponents(context, terms_of(a), terms_of(a).layout, [&](std::span<Exponent> exponents) {
        for (Exponent& exponent : exponents) {
          exact = exact && exponent % k == 0;
          exponent /= k;
        }
        return exact;
      }));
  if (!exact) return no_root;
  return make_poly(context, a.ring(), std::move(terms));
}

/// The root whose last term has the coefficient `last`. It starts as that term, and gains the variables one
/// by one from the last. Needs: `last` is a root of the last coefficient, and what IdealAdicNewton needs.
template <class Domain>
Result<Poly<Domain>> root_from_last_term(Context& context, const Poly<Domain>& a, std::uint32_t k,
                                         const Scalar<Domain>& last) {
  const auto& terms = terms_of(a);
  TermsOf<Domain> start{context, terms.layout};
  MODLIFT_TRY(start.push(terms.monomial(a.size() - 1), last));
  auto u = MODLIFT_TRY(make_poly(context, a.ring(), std::move(start)));
  u = MODLIFT_TRY(divide_exponents(context, u, k));
  // The terms from `first` on agree with the last in the variables before v.
  const auto joins = [&](std::size_t term, std::size_t v) {
    for (std::size_t before = 0; before < v; ++before) {
      if (a.exponent(term, before) != a.exponent(a.size() - 1, before)) return false;
    }
    return true;
  };
  for (std::size_t v = a.ring().symbols(), first = a.size() - 1; first > 0 && v-- > 0;) {
    if (!joins(first - 1, v)) continue;
    while (first > 0 && joins(first - 1, v)) --first;
    const auto form =
        MODLIFT_TRY(make_poly(context, a.ring(), MODLIFT_TRY(slice_of(context, terms, first, a.size()))));
    u = MODLIFT_TRY(IdealAdicNewton{context, form, k, Grading{{&v, 1}}}.lift(std::move(u)));
  }
  return u;
}

/// Takes a root for each prime factor of k, since PowerResidueTest would pass a square for a fourth power.
/// Needs: `a` is not zero.
inline Result<Poly<PrimeField>> root_of_nonzero(Context& context, const Poly<PrimeField>& a,
                                                std::uint32_t k) {
  const PrimeField& field = a.ring().domain();
  const Residue<> leading = MODLIFT_TRY(scalar_root(context, field, a.coefficient(0), k));
  auto u = MODLIFT_TRY(rescale(context, a, field.one(), a.coefficient(a.size() - 1)));
  for (const std::uint64_t prime : PrimeFactors{k}) {
    const auto l = static_cast<std::uint32_t>(prime);
    for (std::uint32_t rest = k; rest % l == 0; rest /= l) {
      u = MODLIFT_TRY(l == field.order() ? divide_exponents(context, u, l)
                                         : root_from_last_term(context, u, l, field.one()));
    }
  }
  return rescale(context, u, leading, u.coefficient(0));
}

/// Small coefficients come from a root modulo a prime, and large ones from iterating over Z itself, since
/// each p-adic digit costs a k-th power. Needs: `a` is not zero, and k > 1.
template <class Int>
Result<Poly<Integers<Int>>> root_of_nonzero(Context& context, const Poly<Integers<Int>>& a, std::uint32_t k) {
  constexpr std::uint64_t most_padic_bits = 180;
  const Int leading = MODLIFT_TRY(scalar_root(context, Integers<Int>{}, a.coefficient(0), k));
  const Int last = MODLIFT_TRY(scalar_root(context, Integers<Int>{}, a.coefficient(a.size() - 1), k));
  const PrimeField field = draw_splitting_prime(context, k);
  const Residue<> last_image = residue_of(field, last);
  Poly u{context, a.ring()};
  if (root_coefficient_bits(a, k) <= most_padic_bits && !is_zero(last_image)) {
    PadicNewton newton{context, a, k, field};
    const auto image = MODLIFT_TRY(newton.image_of(a));
    u = MODLIFT_TRY(newton.lift(MODLIFT_TRY(root_from_last_term(context, image, k, last_image))));
  } else {
    u = MODLIFT_TRY(root_from_last_term(context, a, k, last));
  }
  if (u.coefficient(0) != leading) return negate(context, u);
  return u;
}

/// In lowest terms, the numerator and the denominator are powers themselves.
template <class Int>
Result<Poly<Rationals<Int>>> root_of_nonzero(Context& context, const Poly<Rationals<Int>>& a,
                                             std::uint32_t k) {
  const Int denominator = MODLIFT_TRY(scalar_root(context, Integers<Int>{}, a.denominator(), k));
  const PolyRing<Integers<Int>> ring{{}, a.ring().variables()};
  auto u = MODLIFT_TRY(make_poly(context, ring, MODLIFT_TRY(clone(context, terms_of(a)))));
  u = MODLIFT_TRY(root_of_nonzero(context, u, k));
  return make_fraction(context, a.ring(), MODLIFT_TRY(PolyAccess::release(context, std::move(u))),
                       denominator);
}

}  // namespace modlift::detail
