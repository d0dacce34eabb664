// Sparse polynomials from Z to Z/p and back.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/prime_choice.hpp>
#include <modlift/gcd/images/reduction.hpp>
#include <modlift/hensel/start/univariate_images.hpp>
#include <modlift/modarith/integers/crt.hpp>
#include <modlift/modarith/rings/precision.hpp>
#include <modlift/modarith/rings/prime_power_ring.hpp>
#include <modlift/poly/sparse/evaluate.hpp>
#include <modlift/poly/terms/term_residues.hpp>
#include <utility>

namespace modlift::detail {

template <class Domain>
Result<Poly<PrimeField>> reduce_poly(Context& context, const PolyRing<PrimeField>& ring,
                                     const Poly<Domain>& a) {
  return make_poly(context, ring, MODLIFT_TRY(terms_modulo(context, ring.domain(), terms_of(a))));
}

template <class Domain>
Result<Polys<PrimeField>> reduce_polys(Context& context, const PolyRing<PrimeField>& ring,
                                       PolySpan<Domain> polys) {
  return each_of<PrimeField>(context, polys,
                             [&](const Poly<Domain>& a) { return reduce_poly(context, ring, a); });
}

/// A value for each variable.
template <class Domain>
Result<Buffer<Residue<>>> reduce_point(Context& context, [[maybe_unused]] const PrimeField& field,
                                       std::size_t variables, const Point<Domain>& at) {
  auto values = MODLIFT_TRY(allocate<Residue<>>(context, variables));
  for (std::size_t v = 0; v < at.values.size(); ++v) {
    if constexpr (IsIntegers<Domain>) {
      values[v] = residue_of(field, at.values[v]);
    } else {
      values[v] = at.values[v];
    }
  }
  return values;
}

/// `a` over Z, with symmetric coefficients.
template <class Int>
Result<Poly<Integers<Int>>> symmetric_poly(Context& context, const PolyRing<Integers<Int>>& ring,
                                           const Poly<PrimeField>& a) {
  return with_coefficients(context, ring, a, [&](std::size_t i) {
    return Int{symmetric_word(a.ring().domain(), a.coefficient(i))};
  });
}

/// `sum` + `place` * `digit`, for the symmetric form of the digit.
template <class Int>
Result<Poly<Integers<Int>>> add_digit(Context& context, const Poly<Integers<Int>>& sum, const Int& place,
                                      const Poly<PrimeField>& digit) {
  const auto number = MODLIFT_TRY(symmetric_poly(context, sum.ring(), digit));
  return weighted_sum(context, sum.ring(), sum, Int{1}, number, place);
}

/// sums[i] += `place` * parts[i].
template <class Int>
Status add_multiples(Context& context, Polys<Integers<Int>>& sums, const Int& place,
                     PolySpan<Integers<Int>> parts) {
  for (std::size_t i = 0; i < sums.size(); ++i) {
    if (!parts[i].is_zero())
      sums[i] = MODLIFT_TRY(weighted_sum(context, sums[i].ring(), sums[i], Int{1}, parts[i], place));
  }
  return {};
}

/// `symmetric_modulo` on words, with one reciprocal for all the coefficients.
template <class Int>
Result<Terms<Integers<Int>>> symmetric_terms(Context& context, LimbArithmetic& arithmetic,
                                             const Terms<Integers<Int>>& terms, const Int& modulus) {
  const Limbs limbs = MODLIFT_TRY(take_magnitude(arithmetic, modulus));
  const auto longest = static_cast<std::size_t>(terms.coefficients.bits() / 64 + 1);
  const auto divisor =
      MODLIFT_TRY(arithmetic.prepare(limbs, longest - std::min(longest, limbs.size()), terms.size()));
  const Limbs rest = MODLIFT_TRY(arithmetic.take(limbs.size()));
  const Limbs opposite = MODLIFT_TRY(arithmetic.take(limbs.size()));
  Terms<Integers<Int>> reduced{context, terms.layout};
  MODLIFT_TRY(reduced.reserve(terms.size()));
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const IntegerRef value = terms.coefficients.at(i);
    MODLIFT_TRY(arithmetic.divide({}, rest, value.limbs(), divisor));
    if (significant(rest).empty()) continue;
    subtract_limbs(opposite, limbs, rest);
    const bool turns = value.negative() ? !limbs_less(rest, opposite) : limbs_less(opposite, rest);
    MODLIFT_TRY(reduced.push_monomial(terms.monomial(i)));
    MODLIFT_TRY(reduced.coefficients.push(
        IntegerRef{{significant(turns ? opposite : rest), value.negative() != turns}}));
    MODLIFT_TRY(context.spend(16 + value.size()));
  }
  return reduced;
}

/// `a` with its coefficients in (-modulus/2, modulus/2].
template <class Int>
Result<Poly<Integers<Int>>> symmetric_modulo(Context& context, const Poly<Integers<Int>>& a,
                                             const Int& modulus) {
  if (terms_of(a).coefficients.bits() + 1 < bit_length(modulus)) return clone(context, a);
  if constexpr (CanBeLong<Int>) {
    return make_poly(context, a.ring(), MODLIFT_TRY(on_limbs(context, [&](LimbArithmetic& arithmetic) {
                       return symmetric_terms(context, arithmetic, terms_of(a), modulus);
                     })));
  } else {
    const auto reduce = [&](const Int& value) -> Result<Int> {
      const Int rest = MODLIFT_TRY(long_remainder(context, magnitude(value), modulus));
      return symmetric_residue(is_negative(value) && !rest.is_zero() ? modulus - rest : rest, modulus);
    };
    return make_poly(context, a.ring(), MODLIFT_TRY(map_coefficients(context, terms_of(a), reduce)));
  }
}

/// p^k, if the type and the limits admit it.
template <class Int>
Result<Int> prime_power(Context& context, std::uint64_t prime, std::uint32_t exponent) {
  const std::uint64_t most_bits = std::min(context.limits.modulus_bits, context.limits.integer_bits);
  if (least_power_bits(prime, exponent) > most_bits) return precision_too_high;
  if constexpr (!CanBeLong<Int>)
    MODLIFT_TRY(admit_bits<Int>(context, std::uint64_t{bit_length(prime - 1)} * exponent + 1));
  Int modulus = MODLIFT_TRY(long_power(context, Int{prime}, exponent));
  if (bit_length(modulus) - 1 > most_bits) return precision_too_high;
  return modulus;
}

}  // namespace modlift::detail
