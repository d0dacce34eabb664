// Factorisation into irreducibles, over every domain.
#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>
#include <modlift/hensel/factor/extension_factor.hpp>
#include <modlift/hensel/factor/monomial_map.hpp>
#include <modlift/hensel/factor/newton_polygon.hpp>
#include <modlift/hensel/factor/squarefree.hpp>
#include <modlift/poly/sparse/comparison.hpp>
#include <numeric>
#include <span>
#include <utility>

namespace modlift {
namespace detail {

/// The gcd of each variable's exponents, or nothing if that shortens no lift.
template <class Domain>
Result<Buffer<Exponent>> strides_of(Context& context, const Poly<Domain>& a) {
  auto strides = MODLIFT_TRY(degrees_in(context, a));
  strides.truncate(a.ring().variables().size());
  std::size_t variables = 0;
  for (std::size_t v = 0; v < strides.size(); ++v) {
    if (strides[v] != 0) ++variables;
    for (std::size_t i = 0; i < a.size() && strides[v] > 1; ++i)
      strides[v] = std::gcd(strides[v], a.exponent(i, v));
    strides[v] = std::max<Exponent>(strides[v], 1);
  }
  if (variables < 2 || largest(strides.span()) == 1) strides.clear();
  return strides;
}

/// Needs: `a` is square-free, and its own primitive part.
template <class Domain>
Status append_irreducibles(Context& context, Poly<Domain> a, Polys<Domain>& into) {
  for (const Piece<Domain>& piece : MODLIFT_TRY(squarefree_pieces(context, std::move(a)))) {
    for (Poly<Domain>& factor : MODLIFT_TRY(irreducible_factors(context, piece.base, piece.main)))
      MODLIFT_TRY(into.push_back(std::move(factor)));
  }
  return {};
}

/// Factors a piece in the variables in which its degrees are lowest. A polynomial in powers of those is
/// first factored as such.
template <class Domain>
Result<Polys<Domain>> factor_piece(Context& context, Piece<Domain> piece) {
  const auto map = MODLIFT_TRY(
      MonomialMap::of(context, terms_of(piece.base).monomials(), piece.base.ring().variables().size()));
  auto a = MODLIFT_TRY(map.apply(context, std::move(piece.base)));
  const auto strides = MODLIFT_TRY(strides_of(context, a));
  if (map.is_identity() && strides.empty()) return irreducible_factors(context, a, piece.main);
  Polys<Domain> factors{context};
  if (strides.empty()) {
    MODLIFT_TRY(append_irreducibles(context, std::move(a), factors));
  } else {
    const Exponent degree = largest(MODLIFT_TRY(degrees_in(context, a)).span());
    const auto stretched = [&](const Poly<Domain>& b, bool inflate) {
      return change_exponents(context, b, degree, [&](std::span<Exponent> exponents) {
        for (std::size_t v = 0; v < strides.size(); ++v)
          exponents[v] = inflate ? exponents[v] * strides[v] : exponents[v] / strides[v];
        return true;
      });
    };
    Polys<Domain> deflated{context};
    MODLIFT_TRY(append_irreducibles(context, MODLIFT_TRY(stretched(a, false)), deflated));
    for (const Poly<Domain>& factor : deflated)
      MODLIFT_TRY(append_irreducibles(context, MODLIFT_TRY(stretched(factor, true)), factors));
  }
  for (Poly<Domain>& factor : factors) factor = MODLIFT_TRY(map.undo(context, std::move(factor)));
  return factors;
}

/// Needs: `a` is its own primitive part.
template <class Domain>
Result<Factors<Domain>> factor_primitive(Context& context, Poly<Domain> a) {
  Factors<Domain> factors{context};
  a = MODLIFT_TRY(take_monomial(context, std::move(a), factors));
  // A piece gets this test anyway. It is worth making twice only while it costs less than a gcd's set-up.
  constexpr std::size_t most_terms_tested = 256;
  if (a.size() <= most_terms_tested && MODLIFT_TRY(is_irreducible_by_shape(context, a))) {
    MODLIFT_TRY(factors.push_back({std::move(a), 1}));
    return factors;
  }
  const auto map =
      MODLIFT_TRY(MonomialMap::of(context, terms_of(a).monomials(), a.ring().variables().size()));
  for (Piece<Domain>& piece :
       MODLIFT_TRY(squarefree_pieces(context, MODLIFT_TRY(map.apply(context, std::move(a)))))) {
    const Exponent multiplicity = piece.multiplicity;
    for (Poly<Domain>& factor : MODLIFT_TRY(factor_piece(context, std::move(piece)))) {
      auto base = MODLIFT_TRY(map.undo(context, std::move(factor)));
      MODLIFT_TRY(factors.push_back({std::move(base), multiplicity}));
    }
  }
  return factors;
}

}  // namespace detail

/// The proved factorisation into irreducibles. The constant is not factored. Factors are in ascending order
/// of their terms from the highest, each compared by monomial and then by coefficient. Zero is
/// Errc::bad_input, and an Extension that is not a proved field is Errc::unsupported.
template <class Domain>
Result<Factorisation<Domain>> factor(Context& context, const Poly<Domain>& a) {
  return detail::guarded([&] {
    auto found = detail::split_primitive_part(
        context, a, [&](auto part) { return detail::factor_primitive(context, std::move(part)); });
    if (found) {
      std::sort(
          found->factors.begin(), found->factors.end(),
          [](const Factor<Domain>& f, const Factor<Domain>& g) { return std::is_lt(f.base <=> g.base); });
    }
    return found;
  });
}

}  // namespace modlift
