// Sums, products and powers of sparse polynomials.
#pragma once

#include <algorithm>
#include <cstdint>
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

/// The binomial coefficient (n + k choose k), or 2^64 - 1 if it is about that large.
constexpr std::uint64_t multiset_count(std::uint64_t n, std::uint64_t k) noexcept {
  std::uint64_t count = 1;
  for (std::uint64_t i = 1; i <= std::min(n, k); ++i) {
    count = saturating_product(count, std::max(n, k) + i);
    if (count == UINT64_MAX) break;
    count /= i;
  }
  return count;
}

/// Refuses a power that would pass a limit, before any work is spent on it. The number of terms is bounded
/// by the choices of factors, by the degrees, and by the total degree.
template <class Domain>
Status admit_power(Context& context, const Poly<Domain>& a, std::uint64_t exponent) {
  const std::size_t variables = a.ring().variables().size();
  const auto& terms = terms_of(a);
  auto degrees = MODLIFT_TRY(allocate<Exponent>(context, a.ring().symbols()));
  std::uint64_t total_degree = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    terms.layout.unpack(terms.monomial(i), degrees.data());
    total_degree = std::max(total_degree,
                            std::accumulate(degrees.begin(), degrees.begin() + variables, std::uint64_t{0}));
  }
  terms.monomials().find_extremes(nullptr, degrees.data());
  for (Exponent& degree : degrees.span(0, variables)) {
    if (saturating_product(degree, exponent) > max_exponent) return exponent_too_large;
    degree *= static_cast<Exponent>(exponent);
  }
  std::uint64_t bits = 0;
  if constexpr (IsIntegers<ScalarsOf<Domain>>) {
    bits = saturating_product(exponent, std::max(terms.coefficients.bits(), bit_length(a.denominator())) - 1);
    MODLIFT_TRY(admit_bits<Scalar<Domain>>(context, bits));
    bits += std::min<std::uint64_t>(exponent, max_exponent) * bit_length(a.size() - 1);
  }
  const std::uint64_t size =
      std::min({multiset_count(exponent, a.size() - 1), box_size(degrees.span(0, variables)),
                multiset_count(total_degree * exponent, variables)});
  if (saturating_product(size, 16 + bits / 8) > context.limits.expansion_bytes) {
    return Error{Errc::limit, "the expanded power is too large: past the size limit"};
  }
  return {};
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
