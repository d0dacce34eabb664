// A polynomial as the list of its coefficients in one variable.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/small_buffer.hpp>
#include <modlift/poly/dense/dense_poly.hpp>
#include <modlift/poly/sparse/list_products.hpp>
#include <numeric>
#include <utility>

namespace modlift {
namespace detail {

/// The coefficients of `terms` / `denominator` in a symbol, lowest first. Needs: `degree` is theirs.
template <class Domain>
Result<Polys<Domain>> split_by_power(Context& context, const PolyRing<Domain>& ring,
                                     const TermsOf<Domain>& terms, const Scalar<Domain>& denominator,
                                     std::size_t symbol, Exponent degree) {
  const auto x = terms.layout.field(symbol);
  // A counting sort, which leaves the terms of each power in order.
  SmallBuffer<std::size_t, 16> starts{context};
  SmallBuffer<std::size_t, 32> order{context};
  MODLIFT_TRY(starts.resize(std::uint64_t{degree} + 2));
  MODLIFT_TRY(order.resize(terms.size()));
  for (std::size_t i = 0; i < terms.size(); ++i) ++starts[x(terms.monomial(i))];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (std::size_t i = terms.size(); i-- > 0;) order[--starts[x(terms.monomial(i))]] = i;

  Polys<Domain> coefficients{context};
  MODLIFT_TRY(coefficients.reserve(std::uint64_t{degree} + 1));
  for (std::size_t k = 0; k <= degree; ++k) {
    const auto chosen = order.span(starts[k], starts[k + 1] - starts[k]);
    auto part = MODLIFT_TRY(
        build_poly(context, ring, terms.layout, chosen.size(), [&](TermsOf<Domain>& out) -> Status {
          for (const std::size_t i : chosen) {
            MODLIFT_TRY(out.push_copy(terms, i));
            out.words[out.words.size() - terms.layout.words + x.word] -= std::uint64_t{k} << x.shift;
          }
          return context.spend(16 + chosen.size() * (8 + terms.coefficients.bits() / 64));
        }));
    coefficients.push_reserved(MODLIFT_TRY(over_scalar(context, std::move(part), denominator)));
  }
  return coefficients;
}

}  // namespace detail

/// The coefficient of each power of a symbol up to the degree, lowest first, as polynomials in the others.
/// Zero has none. A degree past `limits.dense_degree` is Errc::limit.
template <class Domain>
Result<Buffer<Poly<Domain>>> coefficients_in(Context& context, const Poly<Domain>& a, std::size_t symbol) {
  MODLIFT_TRY(detail::admit(a));
  return detail::guarded([&]() -> Result<Buffer<Poly<Domain>>> {
    if (symbol >= a.ring().symbols()) return detail::no_such_variable;
    if (a.is_zero()) return Buffer<Poly<Domain>>{context};
    const Exponent degree = a.degree(symbol);
    MODLIFT_TRY(detail::admit_dense_degree(context, degree));
    return detail::split_by_power(context, a.ring(), detail::terms_of(a), a.denominator(), symbol, degree);
  });
}

}  // namespace modlift
