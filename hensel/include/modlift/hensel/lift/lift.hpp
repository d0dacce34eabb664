// MultivariateHensel: the factors of a polynomial from those of its image, in one variable or many.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/hensel/lift/digit_lift.hpp>
#include <modlift/hensel/tree/univariate_lift.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift {

template <class Domain>
struct LiftOptions {
  /// Where the images were taken.
  Point<Domain> at{};
  /// Each factor's leading coefficient in the main variable. If there are none, they are worked out.
  std::span<const Poly<Domain>> leading{};
  /// Over Z: 0 for the true factors, or k for symmetric residues modulo p^k.
  std::uint32_t power = 0;
  LiftMethod method = LiftMethod::automatic;
};

namespace detail {

template <class Domain>
Status check_lift(Context& context, const Poly<Domain>& a, PolySpan<Domain> images,
                  const LiftOptions<Domain>& options) {
  MODLIFT_TRY(check_operands(a, images, options.at));
  if (a.is_zero()) return zero_has_no_factors;
  if (!MODLIFT_TRY(are_univariate(context, images, options.at.main)))
    return Error{Errc::bad_input, "an image has a variable other than the main one"};
  if (!options.leading.empty() && options.leading.size() != images.size())
    return Error{Errc::bad_input, "each image needs one leading coefficient"};
  for (const Poly<Domain>& lead : options.leading) {
    if (lead.ring() != a.ring()) return ring_mismatch;
    if (lead.degree(options.at.main) != 0)
      return Error{Errc::bad_input, "a leading coefficient has the main variable"};
  }
  return {};
}

/// The leading coefficient of `a`, less the product of those that are given; zero if none is.
template <class Domain>
Result<Poly<Domain>> leading_error(Context& context, const Poly<Domain>& a,
                                   const LiftOptions<Domain>& options) {
  if (options.leading.empty()) return Poly{context, a.ring()};
  const auto product = MODLIFT_TRY(product_of(context, options.leading));
  return subtract(context, MODLIFT_TRY(leading_in(context, a, options.at.main)), product);
}

template <class Int>
Result<Polys<Integers<Int>>> lift_one_variable(Context& context, const Poly<Integers<Int>>& a,
                                               std::span<const DensePoly<Integers<Int>>> images,
                                               std::uint64_t prime,
                                               const LiftOptions<Integers<Int>>& options) {
  const auto dense = MODLIFT_TRY(to_dense(context, a, options.at.main));
  Buffer<Int> leading{context};
  for (const auto& lead : options.leading)
    MODLIFT_TRY(leading.push_back(lead.is_zero() ? Int{} : lead.coefficient(0)));
  const UnivariateLiftOptions<Int> given{.leading = leading.span()};
  const auto factors =
      MODLIFT_TRY(options.power == 0 ? lift_factors(context, dense, images, prime, given)
                                     : lift_residues(context, dense, images, prime, options.power, given));
  return each_of<Integers<Int>>(context, factors, [&](const auto& factor) {
    return to_sparse(context, a.ring(), factor, options.at.main);
  });
}

template <class Int>
Result<Polys<Integers<Int>>> lift_over_integers(Context& context, const Poly<Integers<Int>>& a,
                                                PolySpan<Integers<Int>> images, std::uint64_t prime,
                                                const LiftOptions<Integers<Int>>& options) {
  using Z = Integers<Int>;
  const std::size_t main = options.at.main;
  MODLIFT_TRY(check_lift(context, a, images, options));
  const auto dense = MODLIFT_TRY(all_to_dense<Int>(context, images, main));
  if (MODLIFT_TRY(is_univariate(context, a, main)) &&
      MODLIFT_TRY(are_univariate(context, options.leading, main)))
    return lift_one_variable<Int>(context, a, dense.span(), prime, options);

  ReducedPoint point{context, a.ring(), MODLIFT_TRY(PrimeField::create(prime))};
  MODLIFT_TRY(point.place(context, options.at));
  const auto residues = MODLIFT_TRY(point.images_of(context, a, images));
  const auto mismatch = MODLIFT_TRY(leading_error(context, a, options));
  if (options.power == 0 && !mismatch.is_zero()) return leading_mismatch;
  const Int modulus = MODLIFT_TRY(prime_power<Int>(context, prime, options.power));
  if (!MODLIFT_TRY(symmetric_modulo(context, mismatch, modulus)).is_zero()) return leading_mismatch;

  // Residues of true factors are found much faster, and those have the natural leading coefficients.
  Result<Polys<Z>> factors = no_such_factors;
  if (mismatch.is_zero())
    factors =
        lift_to_integers<Int>(context, a, options.at, dense.span(), prime, options.leading, options.method);
  if (options.power == 0) return factors;
  if (!factors && (factors.error().code == Errc::no_result || factors.error().code == Errc::overflow))
    factors = ResidueLift<Int>{context, point, residues, modulus, options.method}.run(a, options.leading);
  return each_of<Z>(context, MODLIFT_TRY(std::move(factors)),
                    [&](const Poly<Z>& factor) { return symmetric_modulo(context, factor, modulus); });
}

}  // namespace detail

/// The factors of `a` whose images modulo `prime`, at `options.at`, are `images` up to constants.
///
/// Unless leading coefficients are given, the first factor carries the sign and all content, and the others
/// are primitive and lead with a positive number. Residues are those of the true factors, if there are
/// several variables and such factors exist. Otherwise all but the first lead with 1.
///
/// Images that are not coprime, lose degree, or do not multiply to a constant times that of `a` are
/// Errc::bad_input. If there are no such factors, the error is Errc::no_result.
template <class Int>
Result<Buffer<Poly<Integers<Int>>>> lift(Context& context, const Poly<Integers<Int>>& a,
                                         std::type_identity_t<std::span<const Poly<Integers<Int>>>> images,
                                         std::uint64_t prime,
                                         const LiftOptions<Integers<Int>>& options = {}) {
  return detail::guarded([&] { return detail::lift_over_integers<Int>(context, a, images, prime, options); });
}

/// The same over Z/p, where all factors but the first are monic unless leading coefficients are given.
template <std::same_as<PrimeField> F>
Result<Buffer<Poly<F>>> lift(Context& context, const Poly<F>& a,
                             std::type_identity_t<std::span<const Poly<F>>> images,
                             const LiftOptions<F>& options = {}) {
  using namespace detail;
  MODLIFT_TRY(check_lift(context, a, images, options));
  if (options.power > 1) return Error{Errc::bad_input, "lifting to a power of p needs integer coefficients"};
  ReducedPoint point{context, a.ring(), a.ring().domain()};
  MODLIFT_TRY(point.place(context, options.at));
  const auto residues = MODLIFT_TRY(point.images_of(context, a, images));
  if (!MODLIFT_TRY(leading_error(context, a, options)).is_zero()) return leading_mismatch;
  return lift_modulo<F>(context, a, point.at(), residues, options.leading, options.method);
}

}  // namespace modlift
