// The irreducible factors of a square-free polynomial that has no content in its main variable.
//
// Every factor has the main variable, and keeps its degree in an image of full degree. So there are at most
// as many factors as the image has, and at most as many as the blocks into which the lift recombines those.
// The lift ends with one checked factor for each block, and so none of them can split further.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/factor/conjugates.hpp>
#include <modlift/hensel/factor/factored_image.hpp>
#include <modlift/hensel/factor/newton_polygon.hpp>
#include <modlift/hensel/lift/lift_over_primes.hpp>
#include <modlift/hensel/start/large_field.hpp>
#include <utility>

namespace modlift::detail {

/// The factors by a lift in the field of `a` itself. They are unchecked, unless there is only one.
template <FiniteField F>
Result<Polys<F>> lift_in_own_field(Context& context, const Poly<F>& a, std::size_t main) {
  const auto chosen = MODLIFT_TRY(choose_image(context, a, main));
  if (chosen.factors.size() == 1) return clone_all<F>(context, {&a, 1});
  ImageList<F> images{context};
  for (const DensePoly<F>& factor : chosen.factors) MODLIFT_TRY(images.push(factor.coefficients()));
  auto lifted =
      MODLIFT_TRY(sparse_lift<ExtraFactors::recombine>(context, a, {main, chosen.point.span()}, images));
  return std::move(lifted.factors);
}

/// The same by a lift in `field`, which is that of `a` or an extension. The factors are monic.
template <FiniteField Base, FiniteField F>
Result<Polys<Base>> lift_in_field(Context& context, const Poly<Base>& a, std::size_t main, const F& field) {
  const PolyRing<F> ring{field, a.ring().variables()};
  if constexpr (std::same_as<F, Base>) {
    if (field.order() == a.ring().domain().order()) {
      // The same field, but on the kernel that the context forces.
      const auto factors = MODLIFT_TRY(lift_in_own_field(context, PolyAccess::move_to(ring, a), main));
      return each_of<Base>(context, factors, [&](const Poly<F>& factor) -> Result<Poly<Base>> {
        return PolyAccess::move_to(a.ring(), MODLIFT_TRY(primitive_part(context, factor)));
      });
    }
  }
  if constexpr (std::same_as<F, GaloisField>) {
    auto subfield = MODLIFT_TRY(Subfield<Base>::create(context, a.ring(), ring));
    auto factors = MODLIFT_TRY(lift_in_own_field(context, MODLIFT_TRY(subfield.embed(a)), main));
    if (factors.size() > 1) return subfield.multiply_conjugates(std::move(factors));
  }
  return clone_all<Base>(context, {&a, 1});
}

/// Over Z/p or a GaloisField, which is extended if it lacks points.
template <FiniteField Base>
Result<Polys<Base>> lift_irreducibles(Context& context, const Poly<Base>& a, std::size_t main) {
  const auto checked_factors = [&](const auto& field) -> Result<Polys<Base>> {
    auto factors = MODLIFT_TRY(lift_in_field(context, a, main, field));
    if (!MODLIFT_TRY(are_factors_of(context, a, factors))) return unlucky_lift;
    return factors;
  };
  const auto degrees = MODLIFT_TRY(degrees_in(context, a));
  if (!is_plane(degrees.span()) || is_lopsided(degrees.span(), main))
    return over_larger_fields(context, a.ring().domain(), MODLIFT_TRY(points_to_lift(context, a)),
                              checked_factors);
  // A plane needs one good point. Only in an extension does its lift need a value of x for each power too.
  const std::uint64_t wanted = 8 * (std::uint64_t{degrees[main]} + 1);
  if constexpr (IsWordField<Base>) {
    if (a.ring().domain().order() < wanted) {
      auto factors = checked_factors(with_kernel(context, a.ring().domain()));
      if (factors || factors.error().code != Errc::unlucky) return factors;
    }
  }
  return over_larger_fields(context, a.ring().domain(), wanted, checked_factors);
}

/// Whether an image modulo a prime is found to be irreducible. Those have far more points to choose from
/// than images over Z do at a huge degree.
template <class Int>
Result<bool> has_irreducible_residue(Context& context, const Poly<Integers<Int>>& a, std::size_t main) {
  constexpr std::size_t primes_to_try = 4;
  SmoothPrimes primes{context.random.next()};
  for (std::size_t tried = 0; tried < primes_to_try; ++tried) {
    const PolyRing<PrimeField> ring{known_field(context, primes.next().prime), a.ring().variables()};
    const auto residues = MODLIFT_TRY(reduce_poly(context, ring, a));
    if (residues.degree(main) != a.degree(main)) continue;
    const auto chosen = choose_image(context, residues, main);
    if (!chosen && chosen.error().code != Errc::unlucky) return chosen.error();
    if (chosen && chosen->factors.size() == 1) return true;
  }
  return false;
}

template <class Int>
Result<Polys<Integers<Int>>> lift_irreducibles(Context& context, const Poly<Integers<Int>>& a,
                                               std::size_t main) {
  auto chosen = MODLIFT_TRY(choose_image(context, a, main));
  const bool is_huge = is_lopsided(MODLIFT_TRY(degrees_in(context, a)).span(), main);
  if (chosen.factors.size() == 1 || (is_huge && MODLIFT_TRY(has_irreducible_residue(context, a, main))))
    return clone_all<Integers<Int>>(context, {&a, 1});
  return IntegerFactorLift<Int>{
      context, a, {main, chosen.point.span()}, chosen.image, std::move(chosen.factors)}
      .template run<ExtraFactors::recombine>();
}

/// Over Z, Z/p or a GaloisField of any size. Each factor is its own primitive part.
/// Needs: `a` is its own primitive part, and is coprime to its derivative in `main`.
template <class Domain>
Result<Polys<Domain>> irreducible_factors(Context& context, const Poly<Domain>& a, std::size_t main) {
  if (a.degree(main) == 1) return clone_all<Domain>(context, {&a, 1});
  if (!MODLIFT_TRY(is_univariate(context, a, main))) {
    if (MODLIFT_TRY(is_irreducible_by_shape(context, a))) return clone_all<Domain>(context, {&a, 1});
    return lift_irreducibles(context, a, main);
  }
  return each_of<Domain>(
      context, MODLIFT_TRY(factor_squarefree(context, MODLIFT_TRY(to_dense(context, a, main)))),
      [&](const DensePoly<Domain>& factor) { return to_sparse(context, a.ring(), factor, main); });
}

}  // namespace modlift::detail
