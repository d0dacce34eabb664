// Newton's iteration in the powers of a prime: for a root of a polynomial, and for u^k = a.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/hensel/newton/ideal_adic_newton.hpp>
#include <modlift/modarith/rings/precision.hpp>
#include <modlift/modarith/rings/prime_power_ring.hpp>
#include <modlift/poly/dense/dense_poly.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift {
namespace detail {

/// Replaces `x` by x - f(x) / f'(x). `inverse` is zero at first, and is kept as that of f'(x) to half the
/// precision, which is all that the step needs.
template <class Int>
Status newton_step(Context& context, const PrimePowerRing& ring, std::span<const Int> f, Limbs x,
                   Limbs inverse) {
  auto space = MODLIFT_TRY(ring.residues(context, 3));
  const Limbs value = space[0];
  const Limbs slope = space[1];
  const Limbs coefficient = space[2];
  for (std::size_t i = f.size(); i-- > 0;) {
    MODLIFT_TRY(ring_step(context, ring, 3 + word_count(f[i]) / ring.width(), [&] {
      ring.mul(slope, slope, x);
      ring.add(slope, slope, value);
      ring.from(coefficient, f[i]);
      ring.mul(value, value, x);
      ring.add(value, value, coefficient);
    }));
  }
  if (!is_zero(ring.reduce_to_field(value))) return start_is_no_root;
  if (is_zero(ring.reduce_to_field(slope))) return root_is_multiple;
  if (ring.is_zero(inverse)) MODLIFT_TRY(ring.invert(context, inverse, slope));
  return ring_step(context, ring, 3, [&] {
    ring.mul(slope, slope, inverse);
    ring.sub(slope, ring.one(), slope);
    ring.mul(slope, slope, inverse);
    ring.add(inverse, inverse, slope);
    ring.mul(value, value, inverse);
    ring.sub(x, x, value);
  });
}

/// No coefficient of a k-th root of `a` has more bits. One is at most the root's greatest value on the unit
/// torus, whose k-th power is at most the sum of the magnitudes of the coefficients of `a`.
template <class Int>
std::uint64_t root_coefficient_bits(const Poly<Integers<Int>>& a, std::uint64_t k) noexcept {
  return (terms_of(a).coefficients.bits() + bit_length(a.size())) / k + 1;
}

/// Linear iteration: each digit of the root is an exact quotient of polynomials modulo p.
template <class Int>
class PadicNewton {
  using IntegerPoly = Poly<Integers<Int>>;

 public:
  PadicNewton(Context& context, const IntegerPoly& a, std::uint32_t k, const PrimeField& field)
      : context_(context), a_(a), k_(k), ring_(field, a.ring().variables()), root_(context, a.ring()) {}

  Result<Poly<PrimeField>> image_of(const IntegerPoly& u) { return reduce_poly(context_, ring_, u); }

  /// Needs: `start` is a root of the image of `a`, and neither it nor k is zero modulo p.
  Result<IntegerPoly> lift(const Poly<PrimeField>& start) {
    const PrimeField& field = ring_.domain();
    MODLIFT_TRY(add_digit(start));
    Poly<PrimeField> slope{context_, ring_};
    for (;;) {
      auto error = MODLIFT_TRY(power(context_, root_, k_));
      error = MODLIFT_TRY(subtract(context_, a_, error));
      if (error.is_zero()) return std::move(root_);
      if (bit_length(modulus_) > root_coefficient_bits(a_, k_) + 1) return no_root;
      if (slope.is_zero()) {
        slope = MODLIFT_TRY(power(context_, start, k_ - 1));
        slope = MODLIFT_TRY(rescale(context_, slope, field.from(k_), field.one()));
      }
      error = MODLIFT_TRY(rescale(context_, error, Int{1}, modulus_));
      const auto digit = divide(context_, MODLIFT_TRY(image_of(error)), slope);
      if (!digit) return digit.error().code == Errc::no_result ? no_root : digit.error();
      MODLIFT_TRY(add_digit(*digit));
    }
  }

 private:
  /// Keeps the root symmetric.
  Status add_digit(const Poly<PrimeField>& digit) {
    for (std::size_t v = 0; v < ring_.symbols(); ++v) {
      if (digit.degree(v) > a_.degree(v) / k_) return no_root;
    }
    Terms<Integers<Int>> values{context_, terms_of(digit).layout};
    for (std::size_t i = 0; i < digit.size(); ++i) {
      MODLIFT_TRY(values.push(terms_of(digit).monomial(i), Int{ring_.domain().value(digit.coefficient(i))}));
    }
    const auto sum =
        MODLIFT_TRY(add_terms(context_, Integers<Int>{}, terms_of(root_), Int{1}, values, modulus_));
    modulus_ = MODLIFT_TRY(checked_product(context_, modulus_, Int{ring_.domain().order()}));
    auto symmetric = MODLIFT_TRY(map_coefficients(context_, sum, [&](const Int& n) -> Result<Int> {
      return is_negative(n) ? n : symmetric_residue(n, modulus_);
    }));
    root_ = MODLIFT_TRY(make_poly(context_, a_.ring(), std::move(symmetric)));
    return {};
  }

  Context& context_;
  const IntegerPoly& a_;
  std::uint32_t k_;
  PolyRing<PrimeField> ring_;
  IntegerPoly root_;
  Int modulus_{1};
};

}  // namespace detail

/// The root of `f` modulo p^`power` that is `start` modulo p, as a symmetric residue. It is Errc::bad_input
/// unless `start` is a simple root modulo p.
template <class Int>
Result<Int> lift_root(Context& context, const DensePoly<Integers<Int>>& f,
                      const std::type_identity_t<Int>& start, std::uint64_t prime, std::uint64_t power) {
  const auto last = MODLIFT_TRY(PrimePowerRing::create(context, prime, power));
  auto space = MODLIFT_TRY(last.residues(context, 4));
  const Limbs value = space[0];
  value[0] = last.field().value(residue_of(last.field(), start));
  for (std::uint64_t known = 1;;) {
    known = detail::next_precision(known, power);
    const auto ring = MODLIFT_TRY(PrimePowerRing::create(context, last.field(), known));
    const Limbs x = space[2].first(ring.width());
    const Limbs inverse = space[3].first(ring.width());
    ring.from_limbs(x, value);
    ring.from_limbs(inverse, space[1]);
    MODLIFT_TRY(detail::newton_step(context, ring, f.coefficients(), x, inverse));
    if (known == power) return ring.symmetric<Int>(context, x);
    ring.value(value, x);
    ring.value(space[1], inverse);
  }
}

}  // namespace modlift
