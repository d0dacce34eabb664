// The multivariate lift to true factors, modulo p and over Z.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/hensel/lift/dense_lift.hpp>
#include <modlift/hensel/lift/lift_over_primes.hpp>
#include <modlift/hensel/start/integer_image.hpp>
#include <modlift/hensel/start/large_field.hpp>
#include <modlift/hensel/start/lift_method.hpp>
#include <modlift/hensel/tree/univariate_lift.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// Only at the origin does the dense method skip absent powers. It then wins if the planes that the sparse
/// one would lift are nearly empty, unless it has to multiply `a` by leading coefficients.
template <class Domain>
Result<bool> takes_dense(Context& context, const Poly<Domain>& a, const Point<Domain>& at, bool has_leading,
                         LiftMethod method) {
  constexpr std::uint64_t cells_per_term = 64;
  if (method != LiftMethod::automatic) return method == LiftMethod::dense;
  auto degrees = MODLIFT_TRY(degrees_in(context, a));
  const std::uint64_t width = std::exchange(degrees[at.main], 0);
  for (std::size_t v = 0; v < degrees.size(); ++v) {
    if (degrees[v] != 0 && !is_zero(at[v])) return false;
  }
  if (width * largest(degrees.span()) <= cells_per_term * a.size()) return false;
  return has_leading || MODLIFT_TRY(leading_in(context, a, at.main)).size() == 1;
}

/// Moves content from the first factor to the others, so that they have the leading coefficients given.
template <class Domain>
Status share_content(Context& context, Polys<Domain>& factors, std::size_t main, PolySpan<Domain> leading) {
  const auto share = [&](std::size_t i) -> Status {
    const auto missing =
        MODLIFT_TRY(divide(context, leading[i], MODLIFT_TRY(leading_in(context, factors[i], main))));
    factors[0] = MODLIFT_TRY(divide(context, factors[0], missing));
    factors[i] = MODLIFT_TRY(multiply(context, factors[i], missing));
    return {};
  };
  for (std::size_t i = 1; i < leading.size(); ++i) {
    const Status shared = share(i);
    if (!shared) return shared.error().code == Errc::no_result ? not_with_these_leading : shared.error();
  }
  return {};
}

/// The sparse lift, in a field that is large enough, and checked.
template <std::same_as<PrimeField> Base>
Result<Polys<Base>> sparse_lift_modulo(Context& context, const Poly<Base>& a, const Point<Base>& at,
                                       const ImageList<Base>& images) {
  return in_large_field(context, a, [&]<class F>(const Poly<F>& large) -> Result<Polys<Base>> {
    const F& field = large.ring().domain();
    const auto point = MODLIFT_TRY(embed_all(context, field, at.values));
    ImageList<F> embedded{context};
    for (std::size_t i = 0; i < images.size(); ++i)
      MODLIFT_TRY(embedded.push(MODLIFT_TRY(embed_all(context, field, images[i])).span()));
    const auto lifted =
        MODLIFT_TRY(sparse_lift<ExtraFactors::refuse>(context, large, {at.main, point.span()}, embedded));
    auto factors = MODLIFT_TRY(each_of<Base>(context, lifted.factors, [&](const Poly<F>& factor) {
      return project_monic(context, a.ring(), factor);
    }));
    if (!MODLIFT_TRY(complete_first(context, a, factors))) return unlucky_lift;
    return factors;
  });
}

/// Factors modulo p with valid images. Unless `leading` is given, all but the first are monic and have no
/// content in the main variable.
template <std::same_as<PrimeField> F>
Result<Polys<F>> lift_modulo(Context& context, const Poly<F>& a, const Point<F>& at,
                             const ImageList<F>& images, PolySpan<F> leading, SparseMethod /*method*/) {
  auto factors = MODLIFT_TRY(sparse_lift_modulo(context, a, at, images));
  MODLIFT_TRY(share_content(context, factors, at.main, leading));
  return factors;
}

template <std::same_as<PrimeField> F>
Result<Polys<F>> lift_modulo(Context& context, const Poly<F>& a, const Point<F>& at,
                             const ImageList<F>& images, PolySpan<F> leading, DenseMethod /*method*/) {
  auto factors = MODLIFT_TRY(dense_lift(context, a, at, images, leading));
  if (!leading.empty()) return factors;
  for (Poly<F>& factor : factors) factor = MODLIFT_TRY(primitive_part(context, factor));
  MODLIFT_REQUIRES(MODLIFT_TRY(complete_first(context, a, factors)));
  return factors;
}

template <std::same_as<PrimeField> F>
Result<Polys<F>> lift_modulo(Context& context, const Poly<F>& a, const Point<F>& at,
                             const ImageList<F>& images, PolySpan<F> leading, LiftMethod chosen) {
  if (!MODLIFT_TRY(takes_dense(context, a, at, !leading.empty(), chosen))) {
    auto factors = lift_modulo(context, a, at, images, leading, method::sparse);
    if (factors || factors.error().code != Errc::unlucky || chosen == LiftMethod::sparse) return factors;
  }
  return lift_modulo(context, a, at, images, leading, method::dense);
}

/// True factors over Z, with `images` that are valid modulo the prime. `Method` is LiftMethod, or the type of
/// the one method that is to be linked.
template <class Int, class Method>
Result<Polys<Integers<Int>>> lift_to_integers(Context& context, const Poly<Integers<Int>>& a,
                                              const Point<Integers<Int>>& at,
                                              std::span<const DensePoly<Integers<Int>>> images,
                                              std::uint64_t prime, PolySpan<Integers<Int>> leading,
                                              [[maybe_unused]] Method chosen) {
  const auto image = MODLIFT_TRY(integer_image_at(context, a, at));
  IntegerFactorLift<Int> lift{context, a, at, image,
                              MODLIFT_TRY(lift_factors(context, image, images, prime))};
  const auto densely = [&]<class F>(Context& local, const Poly<F>& reduced, const Point<F>& point,
                                    const ImageList<F>& residues) -> Result<Polys<F>> {
    return dense_lift<F>(local, reduced, point, residues,
                         MODLIFT_TRY(reduce_polys(local, reduced.ring(), leading)).span());
  };
  Polys<Integers<Int>> factors;
  if constexpr (std::same_as<Method, LiftMethod>) {
    const bool dense = MODLIFT_TRY(takes_dense(context, a, at, !leading.empty(), chosen));
    factors = MODLIFT_TRY(dense ? lift.run(densely) : lift.template run<ExtraFactors::refuse>());
  } else if constexpr (std::same_as<Method, DenseMethod>) {
    factors = MODLIFT_TRY(lift.run(densely));
  } else {
    factors = MODLIFT_TRY(lift.template run<ExtraFactors::refuse>());
  }
  MODLIFT_TRY(share_content(context, factors, at.main, leading));
  return factors;
}

}  // namespace modlift::detail
