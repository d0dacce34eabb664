// From a factor modulo p^k to a factor over Z.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/crt.hpp>
#include <modlift/poly/dense/dense_poly.hpp>
#include <modlift/poly/dense/prime_power_arithmetic.hpp>
#include <modlift/poly/sparse/arithmetic.hpp>
#include <modlift/poly/sparse/dense_conversion.hpp>
#include <optional>
#include <utility>

namespace modlift {

/// Mignotte's bound: the coefficients of a factor of `a` of at most this degree have at most this many bits,
/// even once it is scaled to the leading coefficient of `a`. It is 2^degree times the Euclidean norm.
template <class Int>
[[nodiscard]] std::uint64_t factor_coefficient_bits(const DensePoly<Integers<Int>>& a,
                                                    std::size_t degree = SIZE_MAX) noexcept {
  return detail::widest_scalar<Integers<Int>>(a.coefficients()) + (detail::bit_length(a.size()) + 1) / 2 +
         std::min(degree, a.degree());
}

namespace detail {

template <class Int>
using IntegerPoly = DensePoly<Integers<Int>>;

/// A modulus has this many bits more than the numbers that are sought, so a wrong one shows by its size.
inline constexpr std::uint64_t spare_modulus_bits = 16;

/// The symmetric residues of `factor` * `a`, or no value if one has more than `most_bits`.
template <class Int>
Result<std::optional<IntegerPoly<Int>>> symmetric_multiple(Context& context, const PrimePowerRing& ring,
                                                           LimbRange a, ConstLimbs factor,
                                                           std::uint64_t most_bits = UINT64_MAX) {
  auto space = MODLIFT_TRY(ring.residues(context, 2));
  auto values = MODLIFT_TRY(allocate<Int>(context, a.size()));
  for (std::size_t i = a.size(); i-- > 0;) {
    MODLIFT_TRY(ring_step(context, ring, 2, [&] { ring.mul(space[0], a[i], factor); }));
    const bool negative = ring.symmetric_value(space[1], space[0]);
    if (limb_bits(space[1]) > most_bits) return std::nullopt;
    values[i] = MODLIFT_TRY(integer_from_limbs<Int>(context, space[1], negative));
  }
  return DensePoly{context, Integers<Int>{}, std::move(values)};
}

/// a * `numerator` / `denominator`, or Errc::no_result if that has a fraction.
template <class Int>
Result<IntegerPoly<Int>> rescale(Context& context, const IntegerPoly<Int>& a, const Int& numerator,
                                 const Int& denominator) {
  const auto divisor = MODLIFT_TRY(ScalarDivisor<Integers<Int>>::create({}, denominator));
  auto values = MODLIFT_TRY(allocate<Int>(context, a.size()));
  for (std::size_t i = 0; i < a.size(); ++i) {
    MODLIFT_TRY(context.spend(8 + bit_length(a.coefficients()[i])));
    const Int quotient = MODLIFT_TRY(divisor.quotient(context, {}, a.coefficients()[i]));
    values[i] = MODLIFT_TRY(checked_product(context, quotient, numerator));
  }
  return DensePoly{context, Integers<Int>{}, std::move(values)};
}

/// With a positive leading coefficient. Needs: `a` is not zero.
template <class Int>
Result<IntegerPoly<Int>> primitive_multiple(Context& context, const IntegerPoly<Int>& a) {
  const Int content = MODLIFT_TRY(integer_content(context, a));
  return rescale(context, a, Int{1}, is_negative(a.coefficients().back()) ? Int{-content} : content);
}

/// As many residues as `a` has coefficients.
template <class Int>
Result<Buffer<Residue<>>> residues_modulo(Context& context, const PrimeField& field,
                                          const IntegerPoly<Int>& a) {
  const std::uint64_t words = widest_scalar<Integers<Int>>(a.coefficients()) / 64 + 1;
  MODLIFT_TRY(context.spend(words * a.size()));
  auto image = MODLIFT_TRY(allocate<Residue<>>(context, a.size()));
  std::transform(a.coefficients().begin(), a.coefficients().end(), image.begin(),
                 IntegerReducer{field, words});
  return image;
}

/// False is a proof that `b` does not divide `a`, without the growth of a division that goes wrong over Z.
template <class Int>
Result<bool> may_divide(Context& context, const IntegerPoly<Int>& b, const IntegerPoly<Int>& a) {
  const PrimeField field = known_field(context, tabled_prime(0).prime);
  auto dividend = MODLIFT_TRY(residues_modulo(context, field, a));
  const auto divisor = MODLIFT_TRY(residues_modulo(context, field, b));
  const auto inverse = field.inverse(divisor.back());
  if (!inverse) return true;
  MODLIFT_TRY(divide_in_place(context, field, dividend.span(), divisor.span(), *inverse));
  return trimmed(dividend.span(0, std::min(b.degree(), a.size()))).empty();
}

/// As `divide`, but by the methods for sparse polynomials where those are faster than the schoolbook's.
template <class Int>
Result<IntegerPoly<Int>> exact_quotient(Context& context, const IntegerPoly<Int>& a,
                                        const IntegerPoly<Int>& b) {
  if constexpr (CanBeLong<Int>) {
    constexpr std::size_t least_degree = 8;  // An estimate of where the conversions are repaid.
    if (b.degree() >= least_degree && a.degree() >= b.degree() + least_degree) {
      const PolyRing ring{a.ring(), {"x"}};
      const auto dividend = MODLIFT_TRY(to_sparse(context, ring, a));
      return to_dense(context,
                      MODLIFT_TRY(divide(context, dividend, MODLIFT_TRY(to_sparse(context, ring, b)))));
    }
  }
  return divide(context, a, b);
}

/// If the monic residues stand for a factor of `rest`, divides that out and returns it, primitive. It is
/// missed if, scaled to the leading coefficient of `rest`, it passes `most_bits` or half the modulus.
template <class Int>
Result<std::optional<IntegerPoly<Int>>> take_true_factor(Context& context, const PrimePowerRing& ring,
                                                         LimbRange monic, std::uint64_t most_bits,
                                                         IntegerPoly<Int>& rest) {
  auto leading = MODLIFT_TRY(ring.residues(context, 1));
  ring.from(leading[0], rest.coefficients().back());
  auto factor = MODLIFT_TRY(symmetric_multiple<Int>(context, ring, monic, leading[0], most_bits));
  if (!factor || !MODLIFT_TRY(may_divide(context, *factor, rest))) return std::nullopt;
  const PhaseScope phase{context, Phase::check};
  factor = MODLIFT_TRY(primitive_multiple(context, *factor));
  auto quotient = exact_quotient(context, rest, *factor);
  if (!quotient && quotient.error().code == Errc::no_result) return std::nullopt;
  rest = MODLIFT_TRY(std::move(quotient));
  return factor;
}

}  // namespace detail
}  // namespace modlift
