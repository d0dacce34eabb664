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
    MODLIFT_TRY(admit(a, lead));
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

/// Whether the lift is that in one variable.
template <class Domain>
Result<bool> has_one_variable(Context& context, const Poly<Domain>& a, const LiftOptions<Domain>& options) {
  if (!MODLIFT_TRY(is_univariate(context, a, options.at.main))) return false;
  return are_univariate(context, options.leading, options.at.main);
}

/// Calls `lift` with the dense forms of `a`, the images and the options.
template <class Int, class Lift>
Result<Polys<Integers<Int>>> lift_one_variable(Context& context, const Poly<Integers<Int>>& a,
                                               PolySpan<Integers<Int>> images,
                                               const LiftOptions<Integers<Int>>& options, Lift lift) {
  const auto dense_images = MODLIFT_TRY(all_to_dense<Int>(context, images, options.at.main));
  const auto dense = MODLIFT_TRY(to_dense(context, a, options.at.main));
  Buffer<Int> leading{context};
  for (const auto& lead : options.leading)
    MODLIFT_TRY(leading.push_back(lead.is_zero() ? Int{} : lead.coefficient(0)));
  const auto factors =
      MODLIFT_TRY(lift(dense, dense_images.span(), UnivariateLiftOptions<Int>{.leading = leading.span()}));
  return each_of<Integers<Int>>(context, factors, [&](const auto& factor) {
    return to_sparse(context, a.ring(), factor, options.at.main);
  });
}

template <class Int, class Method>
Result<Polys<Integers<Int>>> true_factors(Context& context, const Poly<Integers<Int>>& a,
                                          PolySpan<Integers<Int>> images, std::uint64_t prime,
                                          const LiftOptions<Integers<Int>>& options, Method chosen) {
  MODLIFT_TRY(check_lift(context, a, images, options));
  if (MODLIFT_TRY(has_one_variable(context, a, options))) {
    return lift_one_variable(context, a, images, options,
                             [&](const auto& dense, auto starts, const auto& given) {
                               return lift_factors(context, dense, starts, prime, given);
                             });
  }
  const auto dense = MODLIFT_TRY(all_to_dense<Int>(context, images, options.at.main));
  ReducedPoint point{context, a.ring(), MODLIFT_TRY(PrimeField::create(prime))};
  MODLIFT_TRY(point.place(context, options.at));
  MODLIFT_TRY(point.images_of(context, a, images));
  if (!MODLIFT_TRY(leading_error(context, a, options)).is_zero()) return leading_mismatch;
  return lift_to_integers<Int>(context, a, options.at, dense.span(), prime, options.leading, chosen);
}

template <class Int>
Result<Polys<Integers<Int>>> residues_of_factors(Context& context, const Poly<Integers<Int>>& a,
                                                 PolySpan<Integers<Int>> images, std::uint64_t prime,
                                                 const LiftOptions<Integers<Int>>& options) {
  using Z = Integers<Int>;
  MODLIFT_TRY(check_lift(context, a, images, options));
  if (MODLIFT_TRY(has_one_variable(context, a, options))) {
    return lift_one_variable(context, a, images, options,
                             [&](const auto& dense, auto starts, const auto& given) {
                               return lift_residues(context, dense, starts, prime, options.power, given);
                             });
  }
  ReducedPoint point{context, a.ring(), MODLIFT_TRY(PrimeField::create(prime))};
  MODLIFT_TRY(point.place(context, options.at));
  const auto residues = MODLIFT_TRY(point.images_of(context, a, images));
  const auto mismatch = MODLIFT_TRY(leading_error(context, a, options));
  const Int modulus = MODLIFT_TRY(prime_power<Int>(context, prime, options.power));
  if (!MODLIFT_TRY(symmetric_modulo(context, mismatch, modulus)).is_zero()) return leading_mismatch;

  // Residues of true factors are found much faster, and those have the natural leading coefficients.
  Result<Polys<Z>> factors = no_such_factors;
  if (mismatch.is_zero()) {
    const auto dense = MODLIFT_TRY(all_to_dense<Int>(context, images, options.at.main));
    factors =
        lift_to_integers<Int>(context, a, options.at, dense.span(), prime, options.leading, options.method);
  }
  if (!factors && (factors.error().code == Errc::no_result || factors.error().code == Errc::overflow)) {
    factors = MODLIFT_TRY(make_box<ResidueLift<Int>>(context, context, point, residues, options.power,
                                                     options.method))
                  ->run(a, options.leading);
  }
  return each_of<Z>(context, MODLIFT_TRY(std::move(factors)),
                    [&](const Poly<Z>& factor) { return symmetric_modulo(context, factor, modulus); });
}

template <class F, class Method>
Result<Polys<F>> factors_modulo_p(Context& context, const Poly<F>& a, PolySpan<F> images,
                                  const LiftOptions<F>& options, Method chosen) {
  MODLIFT_TRY(check_lift(context, a, images, options));
  if (options.power > 1) return Error{Errc::bad_input, "lifting to a power of p needs integer coefficients"};
  ReducedPoint point{context, a.ring(), a.ring().domain()};
  MODLIFT_TRY(point.place(context, options.at));
  const auto residues = MODLIFT_TRY(point.images_of(context, a, images));
  if (!MODLIFT_TRY(leading_error(context, a, options)).is_zero()) return leading_mismatch;
  return lift_modulo<F>(context, a, point.at(), residues, options.leading, chosen);
}

template <class Method>
concept NamesALift = std::same_as<Method, SparseMethod> || std::same_as<Method, DenseMethod>;

}  // namespace detail

/// The factors of `a` whose images modulo `prime`, at `options.at`, are `images` up to constants.
///
/// Unless leading coefficients are given, the first factor carries the sign and all content, and the others
/// are primitive and lead with a positive number. Residues are those of the true factors, if there are
/// several variables and such factors exist. Otherwise they are unique up to units if they are
/// coprime modulo p, and all but one lead with 1. Only a polynomial that has content modulo p can need
/// `options.leading` for its residues, and the error then asks for them.
///
/// Images that are not coprime, lose degree, or do not multiply to a constant times that of `a` are
/// Errc::bad_input. If there are no such factors, the error is Errc::no_result.
template <class Int>
Result<Buffer<Poly<Integers<Int>>>> lift(Context& context, const Poly<Integers<Int>>& a,
                                         std::type_identity_t<std::span<const Poly<Integers<Int>>>> images,
                                         std::uint64_t prime,
                                         const LiftOptions<Integers<Int>>& options = {}) {
  return detail::guarded([&] {
    return options.power == 0 ? detail::true_factors<Int>(context, a, images, prime, options, options.method)
                              : detail::residues_of_factors<Int>(context, a, images, prime, options);
  });
}

/// The same over Z/p, where all factors but the first are monic unless leading coefficients are given.
template <std::same_as<PrimeField> F>
Result<Buffer<Poly<F>>> lift(Context& context, const Poly<F>& a,
                             std::type_identity_t<std::span<const Poly<F>>> images,
                             const LiftOptions<F>& options = {}) {
  return detail::factors_modulo_p<F>(context, a, images, options, options.method);
}

/// `lift` to the true factors, by `method::sparse` or `method::dense` in place of `options.method`. It links
/// that method alone, and no lift to residues, so `options.power` must be 0.
template <class Int, detail::NamesALift Method>
Result<Buffer<Poly<Integers<Int>>>> lift_factors(
    Context& context, const Poly<Integers<Int>>& a,
    std::type_identity_t<std::span<const Poly<Integers<Int>>>> images, std::uint64_t prime,
    const LiftOptions<Integers<Int>>& options, Method by) {
  if (options.power != 0)
    return Error{Errc::bad_input, "lift_factors takes no power: residues come from lift"};
  return detail::guarded([&] { return detail::true_factors<Int>(context, a, images, prime, options, by); });
}

/// The same over Z/p.
template <std::same_as<PrimeField> F, detail::NamesALift Method>
Result<Buffer<Poly<F>>> lift_factors(Context& context, const Poly<F>& a,
                                     std::type_identity_t<std::span<const Poly<F>>> images,
                                     const LiftOptions<F>& options, Method by) {
  return detail::factors_modulo_p<F>(context, a, images, options, by);
}

}  // namespace modlift
