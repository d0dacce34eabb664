// Schoolbook arithmetic over any ring, on arrays of coefficients, lowest first. Nothing here allocates.
#pragma once

#include <cstddef>
#include <modlift/modarith/kernels/loops.hpp>
#include <modlift/modarith/runtime/context.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

inline constexpr Error zero_divisor_leads{Errc::zero_divisor, "a leading coefficient is a zero divisor"};

/// Drops the leading zeros.
template <class T>
std::span<T> trimmed(std::span<T> a) {
  std::size_t size = a.size();
  while (size > 0 && is_zero(a[size - 1])) --size;
  return a.first(size);
}

template <Ring R>
Element<R> horner(const R& ring, ConstElements<R> a, const Element<R>& point) {
  Element<R> value{};
  for (std::size_t i = a.size(); i-- > 0;) value = ring.add(ring.mul(value, point), a[i]);
  return value;
}

/// Needs: `out` has room for the a.size() - 1 coefficients.
template <Ring R>
void differentiate(const R& ring, Elements<R> out, ConstElements<R> a) {
  Element<R> exponent{};
  for (std::size_t i = 1; i < a.size(); ++i)
    out[i - 1] = ring.mul(exponent = ring.add(exponent, ring.one()), a[i]);
}

/// Long division in place: the lowest b.size() - 1 coefficients of `a` become the remainder, and the rest
/// the quotient. Needs: `lead_inverse` is the inverse of the last of `b`.
template <Ring R>
Status long_division(Context& context, const R& ring, Elements<R> a, ConstElements<R> b,
                     const Element<R>& lead_inverse) {
  const std::size_t degree = b.size() - 1;
  for (std::size_t top = a.size(); top-- > degree;) {
    if (is_zero(a[top])) continue;
    a[top] = ring.mul(a[top], lead_inverse);
    multiply_add(ring, a.subspan(top - degree), ring.neg(a[top]), b.first(degree));
    MODLIFT_TRY(context.spend(b.size()));
  }
  return {};
}

/// Replaces `a` by a constant times its remainder, for a divisor of degree one less, without an inversion.
template <Ring R>
void pseudo_reduce(const R& ring, Elements<R> a, ConstElements<R> b) {
  const std::size_t degree = b.size() - 1;
  const Element<R> lead = b[degree];
  const Element<R> linear = ring.neg(ring.mul(lead, a[degree + 1]));
  const Element<R> constant = ring.sub(ring.mul(a[degree + 1], b[degree - 1]), ring.mul(lead, a[degree]));
  scale(ring, a, ring.mul(lead, lead), a.first(degree));
  multiply_add(ring, a, constant, b.first(degree));
  multiply_add(ring, a.subspan(1), linear, b.first(degree - 1));
}

/// The monic gcd over a field, by Euclid's algorithm. It overwrites both operands, and lies in one of them.
template <ModularRing F>
Result<Elements<F>> plain_euclid(Context& context, const F& field, Elements<F> a, Elements<F> b) {
  constexpr std::size_t inversion_cost = 512;  // An inversion takes as long as scaling this many terms.
  a = trimmed(a);
  b = trimmed(b);
  if (a.size() < b.size()) std::swap(a, b);
  while (b.size() > 1) {
    if (a.size() == b.size() + 1 && b.size() < inversion_cost) {
      pseudo_reduce(field, a, b);
    } else {
      const auto inverse = field.inverse(b.back());
      if (!inverse) return zero_divisor_leads;
      MODLIFT_TRY(long_division(context, field, a, b, *inverse));
    }
    a = std::exchange(b, trimmed(a.first(b.size() - 1)));
  }
  if (!b.empty()) a = b;
  if (a.empty()) return a;
  const auto inverse = field.inverse(a.back());
  if (!inverse) return zero_divisor_leads;
  scale(field, a, *inverse, a);
  return a;
}

}  // namespace modlift::detail
