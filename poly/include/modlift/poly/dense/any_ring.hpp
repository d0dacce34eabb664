// Dense univariate division and gcd over any ring, each by the fastest method that the ring has.
#pragma once

#include <concepts>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/poly/dense/galois_arithmetic.hpp>
#include <modlift/poly/dense/schoolbook.hpp>
#include <modlift/poly/dense/word_arithmetic.hpp>
#include <modlift/poly/dense/word_gcd.hpp>
#include <type_traits>

namespace modlift::detail {

/// Whether the methods for Z/p serve `F`.
template <class F>
concept IsWordField = !small_code && std::same_as<F, PrimeField>;

/// Whether `F` has an arithmetic with `divide`, for `dense_gcd` and `lockstep_gcd`.
template <class F>
concept HasFastEuclid = IsWordField<F> ||(!small_code && std::same_as<F, GaloisField>);

struct NoArithmetic {
  template <class F>
  NoArithmetic(Context& /*context*/, const F& /*field*/) noexcept {}
};

/// What a class that is generic over its field holds for those methods.
template <class F>
using ArithmeticFor =
    std::conditional_t<IsWordField<F>, DenseArithmetic,
                       std::conditional_t<HasFastEuclid<F>, GaloisArithmetic<GaloisField>, NoArithmetic>>;

/// Division in place: the lowest b.size() - 1 coefficients of `a` become the remainder, and the rest the
/// quotient. Needs: `lead_inverse` is the inverse of the last of `b`.
template <Ring R>
Status divide_in_place(Context& context, const R& ring, Elements<R> a, ConstElements<R> b,
                       const Element<R>& lead_inverse) {
  if constexpr (HasKernels<R>) {
    if (a.size() >= b.size() + DenseArithmetic::short_quotient)
      return DenseArithmetic{context, ring}.divide(a, b);
  } else if constexpr (HasFastEuclid<R>) {
    if (a.size() >= b.size() + DenseArithmetic::short_quotient)
      return GaloisArithmetic<R>{context, ring}.divide(a, b);
  }
  return long_division(context, ring, a, b, lead_inverse);
}

/// The monic gcd over a field. It overwrites both operands, and lies in one of them.
template <ModularRing F>
Result<Elements<F>> euclid(Context& context, const F& field, Elements<F> a, Elements<F> b) {
  if constexpr (HasFastEuclid<F>) {
    ArithmeticFor<F> dense{context, field};
    return dense_gcd(dense, a, b);
  } else {
    return plain_euclid(context, field, a, b);
  }
}

}  // namespace modlift::detail
