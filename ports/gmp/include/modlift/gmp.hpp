// GMP's integers and rationals, in and out. A program that includes this links GMP.
#pragma once

#include <modlift/modarith/runtime/hide_macros.inc>
// Up to the end, the macros of other libraries are hidden.
#include <gmpxx.h>

#include <cstddef>
#include <limits>
#include <modlift/poly.hpp>
#include <type_traits>
#include <utility>

namespace modlift {

/// The same integer. One that a FixedInt cannot hold is Errc::overflow.
template <class Int = BigInt>
Result<Int> from_gmp(mpz_srcptr n) {
  using Width = std::numeric_limits<Int>;
  const std::size_t bits = mpz_sizeinbase(n, 2);
  if (Width::is_bounded && bits > static_cast<std::size_t>(Width::digits)) return detail::integer_overflow;
  return detail::guarded([&]() -> Result<Int> {
    Int value;
    using Part = std::remove_pointer_t<decltype(value.backend().limbs())>;
    const auto parts = static_cast<unsigned>((bits + 8 * sizeof(Part) - 1) / (8 * sizeof(Part)));
    value.backend().resize(parts, parts);
    mpz_export(value.backend().limbs(), nullptr, -1, sizeof(Part), 0, 0, n);
    value.backend().sign(mpz_sgn(n) < 0);
    return value;
  });
}

template <class Int = BigInt>
Result<Int> from_gmp(const mpz_class& n) {
  return from_gmp<Int>(n.get_mpz_t());
}

template <detail::MultiLimb Int>
mpz_class to_gmp(const Int& n) {
  mpz_class value;
  mpz_import(value.get_mpz_t(), n.backend().size(), -1, sizeof(*n.backend().limbs()), 0, 0,
             n.backend().limbs());
  if (detail::is_negative(n)) value = -value;
  return value;
}

/// A term's coefficient, over its denominator. Modulo p it runs from 0 to p - 1.
template <class Domain>
mpq_class gmp_coefficient(const Poly<Domain>& a, std::size_t term) {
  if constexpr (detail::IsIntegers<detail::ScalarsOf<Domain>>) {
    mpq_class value{to_gmp(a.coefficient(term)), to_gmp(a.denominator())};
    value.canonicalize();
    return value;
  } else {
    return to_gmp(BigInt{a.ring().scalars().value(a.coefficient(term))});
  }
}

/// So the operators take mpz_class, mpq_class, and expressions in those.
template <class Kind, class Expression>
requires(!std::is_same_v<Kind, mpf_t>) struct detail::ForeignNumber<__gmp_expr<Kind, Expression>> {
  static Result<Fraction<BigInt>> fraction(const mpq_class& number) {
    auto numerator = MODLIFT_TRY(from_gmp(number.get_num()));
    auto denominator = MODLIFT_TRY(from_gmp(number.get_den()));
    return Fraction<BigInt>{std::move(numerator), std::move(denominator)};
  }
};

/// The number as a polynomial. Over Z, a fraction is Errc::no_result.
template <class Domain, class Kind, class Expression>
Result<Poly<Domain>> constant(Context& context, const PolyRing<Domain>& ring,
                              const __gmp_expr<Kind, Expression>& number) {
  return detail::promote<Poly<Domain>>(context, ring, number);
}

template <detail::IsOperand A, detail::IsForeignNumber B>
bool operator==(const A& a, const B& number) {
  return a - number == 0;
}

}  // namespace modlift

// They come back here.
#include <modlift/modarith/runtime/restore_macros.inc>
