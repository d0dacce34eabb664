// Sums, products and powers of sparse polynomials.
#pragma once

#include <algorithm>
#include <cstdint>
#include <modlift/poly/expansion_size.hpp>
#include <modlift/poly/sparse_poly.hpp>

namespace modlift {
namespace detail {

template <class Domain>
Result<Poly<Domain>> add_or_subtract(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                                     bool subtract) {
  return guarded([&]() -> Result<Poly<Domain>> {
    if (a.ring() != b.ring()) return ring_mismatch;
    const auto scalars = a.ring().scalars();
    auto sum = MODLIFT_TRY(add_terms(context, scalars, terms_of(a), b.denominator(), terms_of(b),
                                     subtract ? scalars.neg(a.denominator()) : a.denominator()));
    return make_fraction(context, a.ring(), std::move(sum),
                         MODLIFT_TRY(scalar_product(context, scalars, a.denominator(), b.denominator())));
  });
}

/// a * `numerator` / `denominator`.
template <class Domain>
Result<Poly<Domain>> rescale(Context& context, const Poly<Domain>& a, const Scalar<Domain>& numerator,
                             const Scalar<Domain>& denominator) {
  const auto scalars = a.ring().scalars();
  auto terms = MODLIFT_TRY(scale_terms(context, scalars, terms_of(a), numerator));
  return make_fraction(context, a.ring(), std::move(terms),
                       MODLIFT_TRY(scalar_product(context, scalars, a.denominator(), denominator)));
}

/// Refuses a power that would pass a limit, before any work is spent on it.
template <class Domain>
Status admit_power(Context& context, const Poly<Domain>& a, std::uint64_t exponent) {
  auto size = MODLIFT_TRY(ExpansionSize<Domain>::create(context, a.ring()));
  MODLIFT_TRY(size.include(a, exponent));
  return size.admit();
}

}  // namespace detail

template <class Domain>
Result<Poly<Domain>> add(Context& context, const Poly<Domain>& a, const Poly<Domain>& b) {
  return detail::add_or_subtract(context, a, b, false);
}

template <class Domain>
Result<Poly<Domain>> subtract(Context& context, const Poly<Domain>& a, const Poly<Domain>& b) {
  return detail::add_or_subtract(context, a, b, true);
}

template <class Domain>
Result<Poly<Domain>> negate(Context& context, const Poly<Domain>& a) {
  const auto scalars = a.ring().scalars();
  return detail::guarded(
      [&] { return detail::rescale(context, a, scalars.neg(scalars.one()), scalars.one()); });
}

template <class Domain>
Result<Poly<Domain>> multiply(Context& context, const Poly<Domain>& a, const Poly<Domain>& b) {
  using namespace detail;
  return guarded([&]() -> Result<Poly<Domain>> {
    if (a.ring() != b.ring()) return ring_mismatch;
    if (a.is_zero() || b.is_zero()) return Poly{context, a.ring()};
    const bool in_order = a.size() <= b.size();
    return combine(context, Operation::multiply, in_order ? a : b, in_order ? b : a);
  });
}

/// `a` to a power, where 0^0 is 1. One that would pass the context's limits is refused at once.
template <class Domain>
Result<Poly<Domain>> power(Context& context, const Poly<Domain>& a, std::uint64_t exponent) {
  if (exponent == 0) return constant(context, a.ring(), 1);
  if (exponent == 1 || a.is_zero()) return clone(context, a);
  MODLIFT_TRY(detail::admit_power(context, a, exponent));
  // Squaring pays while the powers stay short. Once they outgrow the steps, multiplying by `a` is cheaper.
  auto result = MODLIFT_TRY(clone(context, a));
  std::uint64_t reached = 1;
  for (std::uint32_t bit = detail::bit_length(exponent) - 1; bit-- > 0;) {
    if (result.size() <= detail::saturating_product(reached, 2 * a.size())) {
      result = MODLIFT_TRY(multiply(context, result, result));
      reached *= 2;
    }
    for (; reached < exponent >> bit; ++reached) result = MODLIFT_TRY(multiply(context, result, a));
  }
  return result;
}

}  // namespace modlift
