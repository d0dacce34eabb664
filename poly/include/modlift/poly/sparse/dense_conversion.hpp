// From a sparse polynomial in one variable to a dense one, and back.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/poly/dense/dense_poly.hpp>
#include <modlift/poly/sparse/sparse_poly.hpp>
#include <utility>

namespace modlift {

/// `a` as a dense polynomial in one variable. It is Errc::bad_input if another occurs, and Errc::limit past
/// the degree `limits.dense_degree`.
template <Ring R>
Result<DensePoly<R>> to_dense(Context& context, const Poly<R>& a, std::size_t variable = 0) {
  MODLIFT_TRY(detail::admit(a));
  return detail::guarded([&]() -> Result<DensePoly<R>> {
    if (variable >= a.ring().symbols()) return detail::no_such_variable;
    const auto degrees = MODLIFT_TRY(detail::degrees_in(context, a));
    for (std::size_t v = 0; v < degrees.size(); ++v) {
      if (v != variable && degrees[v] != 0) return Error{Errc::bad_input, "the polynomial is not univariate"};
    }
    MODLIFT_TRY(detail::admit_dense_degree(context, degrees[variable]));
    auto values = MODLIFT_TRY(allocate<Element<R>>(context, std::uint64_t{degrees[variable]} + 1));
    for (std::size_t i = 0; i < a.size(); ++i) values[a.exponent(i, variable)] = a.coefficient(i);
    return DensePoly{context, a.ring().domain(), std::move(values)};
  });
}

/// `a` as a polynomial in one variable of `ring`, whose scalars must be the ring of `a`.
template <class Domain>
Result<Poly<Domain>> to_sparse(Context& context, const PolyRing<Domain>& ring,
                               const DensePoly<detail::ScalarsOf<Domain>>& a, std::size_t variable = 0) {
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    if (!detail::same_ring(ring.scalars(), a.ring())) return detail::ring_mismatch;
    if (variable >= ring.variables().size()) return detail::no_such_variable;
    auto exponents = MODLIFT_TRY(allocate<Exponent>(context, ring.symbols()));
    const auto layout = MODLIFT_TRY(detail::Layout::fitting(ring.symbols(), a.degree()));
    detail::TermsOf<Domain> terms{context, layout};
    for (std::size_t i = a.size(); i-- > 0;) {
      if (is_zero(a.coefficients()[i])) continue;
      exponents[variable] = static_cast<Exponent>(i);
      MODLIFT_TRY(terms.push_exponents(exponents.data()));
      MODLIFT_TRY(terms.coefficients.push_back(a.coefficient(i)));
    }
    return detail::make_poly(context, ring, std::move(terms));
  });
}

}  // namespace modlift
