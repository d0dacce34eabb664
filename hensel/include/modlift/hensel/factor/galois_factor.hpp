// Factoring over GF(p^k) with each coefficient in one word, and the choice of when to.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/packed_operands.hpp>
#include <modlift/hensel/factor/multivariate_factor.hpp>
#include <modlift/hensel/start/large_field.hpp>
#include <modlift/poly/sparse/flat_ring.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// Whether there is a GaloisField of this very order.
inline bool fits_a_word(std::uint64_t p, std::size_t dimension) noexcept {
  const auto degree = static_cast<std::uint32_t>(dimension);
  return p < GaloisField::prime_limit && GaloisField::degree_for(p, 0, degree) == degree;
}

/// Whether `factors_on_words` applies, and beats the work on coordinates. If not, `a` is univariate or the
/// field has the points that are wanted.
template <class Domain>
Result<bool> suits_words(Context& context, const Poly<Domain>& a, std::size_t main) {
  const std::uint64_t p = a.ring().scalars().order();
  const std::size_t dimension = a.ring().domain().dimension();
  if (!fits_a_word(p, dimension)) return false;
  if (!GaloisField::has_lanes_for(p, static_cast<std::uint32_t>(dimension))) return false;
  auto degrees = MODLIFT_TRY(degrees_in(context, a));
  degrees.truncate(a.ring().variables().size());
  std::uint64_t order = 1;
  for (std::size_t k = 0; k < dimension; ++k) order *= p;
  // Measured: tables of 3^12 entries take as long as 20 small factorisations without them.
  const bool has_tables = p != 2 && dimension > 3 && order <= GaloisField::largest_tabled;
  if (has_tables && order / 8 > points_wanted(a.size(), degrees.span())) return false;
  // Measured for the dimensions 2 to 8: from about this degree, the norm is faster to factor.
  const std::size_t least_for_norm = 8 * dimension * (3 + dimension / 2);
  return degrees[main] < least_for_norm ||
         !MODLIFT_TRY(minor_variables(context, degrees.span(), main)).empty();
}

/// Carries `a` to a GaloisField, and its factors back. Needs: `fits_a_word`.
template <class Domain>
Result<Polys<Domain>> factors_on_words(Context& context, const Poly<Domain>& a, std::size_t main) {
  const Terms<PrimeField> none{terms_of(a).layout};
  PackedOperands packed{context, symbols_of(a.ring()), terms_of(a), none};
  if (!MODLIFT_TRY(packed.enlarge(context, a.ring().domain(), 0))) return reducible;
  return in_flat_ring(
      context, a.ring(), packed.field(), [&](const PolyRing<GaloisField>& ring) -> Result<Polys<Domain>> {
        const OperandView view = packed.view(0, {});
        auto values = MODLIFT_TRY(allocate<Residue<>>(context, view.monomials.size));
        MODLIFT_TRY(view.reduce(context, packed.field(), 0, values.span()));
        scale(packed.field(), values.span(), *packed.field().inverse(values[0]), values.span());
        Terms<GaloisField> terms{context, view.monomials.layout};
        for (std::size_t i = 0; i < values.size(); ++i) MODLIFT_TRY(terms.push(view.monomials[i], values[i]));
        const auto factors = MODLIFT_TRY(
            irreducible_factors(context, MODLIFT_TRY(make_poly(context, ring, std::move(terms))), main));
        return each_of<Domain>(
            context, factors, [&](const Poly<GaloisField>& factor) -> Result<Poly<Domain>> {
              Terms<PrimeField> words{context, terms_of(factor).layout};
              for (std::size_t i = 0; i < factor.size(); ++i)
                MODLIFT_TRY(words.push(terms_of(factor).monomial(i), factor.coefficient(i)));
              return make_poly(context, a.ring(), MODLIFT_TRY(packed.unpack(context, words)));
            });
      });
}

}  // namespace modlift::detail
