// The irreducible factors of a square-free polynomial that has no content in its main variable.
//
// Every factor has the main variable, and keeps its degree in an image of full degree. So there are at most
// as many factors as the image has, and at most as many as the blocks into which the lift recombines those.
// The lift ends with one checked factor for each block, and so none of them can split further.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/factor/integer_factor.hpp>
#include <modlift/hensel/factor/modular_factor.hpp>
#include <modlift/hensel/lift/lift_over_primes.hpp>
#include <modlift/hensel/start/large_field.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// Over Z, a variable of this degree makes an image's coefficients long unless its value is 1 or -1.
inline constexpr Exponent least_huge_degree = 1024;

/// A point, the image there, and its irreducible factors.
template <class Domain>
struct FactoredImage {
  Buffer<Scalar<Domain>> point;
  DensePoly<Domain> image;
  Buffer<DensePoly<Domain>> factors;
};

/// Has no value if the image at a random point loses degree or is not square-free.
template <class Domain>
Result<std::optional<FactoredImage<Domain>>> factor_image(Context& context, const Poly<Domain>& a,
                                                          std::size_t main, std::span<const Exponent> degrees,
                                                          [[maybe_unused]] std::size_t failures) {
  auto point = MODLIFT_TRY(allocate<Scalar<Domain>>(context, degrees.size()));
  DensePoly<Domain> image{context, a.ring().domain()};
  if constexpr (IsIntegers<Domain>) {
    for (std::size_t v = 0; v < degrees.size(); ++v) {
      const std::int64_t value = draw_integer(context, failures);
      point[v] = degrees[v] < least_huge_degree || failures > 3 ? value : value < 0 ? -1 : 1;
    }
    image = MODLIFT_TRY(integer_image_at(context, a, {main, point.span()}));
  } else {
    for (Scalar<Domain>& value : point) value = draw_point(context, image.ring());
    image = {context, image.ring(), MODLIFT_TRY(image_at(context, a, {main, point.span()}))};
  }
  if (image.degree() != degrees[main]) return std::nullopt;
  auto factors = factor_squarefree(context, image);
  if (factors) return FactoredImage<Domain>{std::move(point), std::move(image), std::move(*factors)};
  if (factors.error().code == Errc::bad_input) return std::nullopt;
  return factors.error();
}

/// An image with few factors, of which the first has the highest degree. More than one is looked at only
/// if the other degrees are so high that a lift costs far more.
template <class Domain>
Result<FactoredImage<Domain>> choose_image(Context& context, const Poly<Domain>& a, std::size_t main) {
  constexpr std::size_t most_failures = 64;
  constexpr std::size_t most_images = 32;
  const auto degrees = MODLIFT_TRY(degrees_in(context, a));

  std::size_t wanted = std::min<std::size_t>(most_images, 1 + largest(degrees.span()) / degrees[main] / 16);
  std::optional<FactoredImage<Domain>> best;
  for (std::size_t failures = 0;
       wanted > 0 && failures < most_failures && !(best && best->factors.size() == 1);) {
    auto next = MODLIFT_TRY(factor_image(context, a, main, degrees.span(), failures));
    if (!next) {
      ++failures;
      ++context.counters.bad_points;
      continue;
    }
    if (!best || next->factors.size() < best->factors.size()) best = std::move(next);
    --wanted;
  }
  if (!best) return Error{Errc::unlucky, "no random point gave a square-free image of full degree"};
  // The check then divides by the small factors, and never by the largest.
  std::rotate(best->factors.begin(), best->factors.end() - 1, best->factors.end());
  return std::move(*best);
}

/// Over Z/p, a factor is the product of one over an extension and its conjugates.
template <FiniteField F>
Result<Polys<PrimeField>> multiply_conjugates(Context& context, const PolyRing<PrimeField>& ring,
                                              Polys<F> factors) {
  for (Poly<F>& factor : factors) factor = MODLIFT_TRY(primitive_part(context, factor));
  Polys<PrimeField> products{context};
  for (std::size_t first = 0, end = 1; first < factors.size(); first = end++) {
    const F& field = factors[first].ring().domain();
    for (; field.order() != field.characteristic(); ++end) {
      const Poly<F>& last = factors[end - 1];
      const auto conjugate = MODLIFT_TRY(with_coefficients(context, last.ring(), last, [&](std::size_t i) {
        return power(field, last.coefficient(i), field.characteristic());
      }));
      if (conjugate == factors[first]) break;
      auto* const found = std::find(factors.begin() + end, factors.end(), conjugate);
      if (found == factors.end()) return unlucky_lift;
      std::swap(*found, factors[end]);
    }
    const auto product = MODLIFT_TRY(product_of<F>(context, factors.span(first, end - first)));
    MODLIFT_TRY(products.push_back(MODLIFT_TRY(project_monic(context, ring, product))));
  }
  return products;
}

template <std::same_as<PrimeField> Base>
Result<Polys<Base>> lift_irreducibles(Context& context, const Poly<Base>& a, std::size_t main) {
  return in_large_field(context, a, [&]<class F>(const Poly<F>& large) -> Result<Polys<Base>> {
    const auto chosen = MODLIFT_TRY(choose_image(context, large, main));
    if (chosen.factors.size() == 1) return clone_all<Base>(context, {&a, 1});
    ImageList<F> images{context};
    for (const DensePoly<F>& factor : chosen.factors) MODLIFT_TRY(images.push(factor.coefficients()));
    auto lifted = MODLIFT_TRY(
        sparse_lift(context, large, {main, chosen.point.span()}, images, ExtraFactors::recombine));
    auto factors = MODLIFT_TRY(multiply_conjugates(context, a.ring(), std::move(lifted.factors)));
    const Poly<Base> first = std::exchange(factors[0], {context, a.ring()});
    if (!MODLIFT_TRY(complete_first(context, a, factors)) || factors[0] != first) return unlucky_lift;
    return factors;
  });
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
  const bool is_huge =
      largest(MODLIFT_TRY(degrees_in(context, a)).span()) / least_huge_degree >= a.degree(main);
  if (chosen.factors.size() == 1 || (is_huge && MODLIFT_TRY(has_irreducible_residue(context, a, main))))
    return clone_all<Integers<Int>>(context, {&a, 1});
  return IntegerFactorLift<Int>{
      context, a, {main, chosen.point.span()}, chosen.image, std::move(chosen.factors)}
      .run(ExtraFactors::recombine);
}

/// Needs: `a` is its own primitive part, and is coprime to its derivative in `main`.
template <class Domain>
Result<Polys<Domain>> irreducible_factors(Context& context, const Poly<Domain>& a, std::size_t main) {
  if (a.degree(main) == 1) return clone_all<Domain>(context, {&a, 1});
  if (!MODLIFT_TRY(is_univariate(context, a, main))) return lift_irreducibles(context, a, main);
  return each_of<Domain>(
      context, MODLIFT_TRY(factor_squarefree(context, MODLIFT_TRY(to_dense(context, a, main)))),
      [&](const DensePoly<Domain>& factor) { return to_sparse(context, a.ring(), factor, main); });
}

}  // namespace modlift::detail
