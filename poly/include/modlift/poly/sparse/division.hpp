// Exact division of sparse polynomials.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/sparse/extension.hpp>
#include <span>
#include <utility>

namespace modlift {
namespace detail {

/// With no zero divisor among the scalars, a product's lowest term is that of the factors' lowest.
template <class S>
concept DividesFromBothEnds = IsOnWords<S> &&(IsIntegers<S> || std::same_as<S, PrimeField>);

/// Whether the highest and the lowest terms show that the quotient has at most one term. Needs: one layout.
inline bool has_one_term_quotient(const Monomials& a, const Monomials& b) noexcept {
  bool same = true;
  for (std::size_t k = 0; k < a.layout.words; ++k)
    same = same && a[0][k] - b[0][k] == a[a.size - 1][k] - b[b.size - 1][k];
  return same;
}

/// The first `count` terms of `a`, over the first term of `b`. Needs: one layout, and no generator in that
/// term.
template <class Domain>
Result<Poly<Domain>> over_leading_term(Context& context, const Poly<Domain>& a, std::size_t count,
                                       const Poly<Domain>& b) {
  const auto& terms = terms_of(a);
  const std::span<const std::uint64_t> leading{terms_of(b).monomial(0), terms.layout.words};
  for (std::size_t i = 0; i < count; ++i) {
    if (!terms.layout.divides(leading.data(), terms.monomial(i))) return not_divisible;
  }
  auto shifted = MODLIFT_TRY(PolyAccess::build(
      context, a.ring(), terms.layout, count, a.denominator(), [&](TermsOf<Domain>& out) -> Status {
        MODLIFT_TRY(count == terms.size() ? copy_terms(context, out, terms) : out.push_copy(terms, 0));
        shift_monomials(out.words.span(), leading, true);
        return {};
      }));
  if (is_one(a.ring().scalars(), b.coefficient(0)) && !HasFractions<Domain>) return shifted;
  return rescale(context, shifted, b.denominator(), b.coefficient(0));
}

}  // namespace detail

/// The polynomial q with a = q b. Where there is none, the error is Errc::no_result.
template <class Domain>
Result<Poly<Domain>> divide(Context& context, const Poly<Domain>& a, const Poly<Domain>& b) {
  using detail::Operation;
  [[maybe_unused]] constexpr auto operation =
      detail::HasFractions<Domain> ? Operation::divide_with_fractions : Operation::divide;
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    if (const Status admitted = detail::admit(a, b); !admitted) {
      return detail::with_one_ring(context, a, b, admitted.error(),
                                   [&](const auto& u, const auto& v) { return divide(context, u, v); });
    }
    if (b.is_zero()) return detail::division_by_zero;
    if (a.is_zero()) return Poly{context, a.ring()};
    if (!detail::small_code && detail::is_one(b)) return clone(context, a);
    if constexpr (detail::IsExtension<Domain>) {
      if (detail::leads_with_generator(b)) {
        const auto leading = MODLIFT_TRY(leading_coefficient(context, b));
        const auto inverse = MODLIFT_TRY(detail::invert_algebraic(context, leading));
        const auto divisor = MODLIFT_TRY(multiply(context, b, inverse));
        return multiply(context, MODLIFT_TRY(detail::combine(context, operation, a, divisor)), inverse);
      }
    }
    if (b.is_constant()) return detail::rescale(context, a, b.denominator(), b.coefficient(0));
    if constexpr (detail::DividesFromBothEnds<detail::ScalarsOf<Domain>>) {
      const detail::Monomials x = detail::terms_of(a).monomials();
      const detail::Monomials y = detail::terms_of(b).monomials();
      if (x.layout == y.layout && y.size == 1) return detail::over_leading_term(context, a, a.size(), b);
      if (x.layout == y.layout && !detail::IsExtension<Domain> && detail::has_one_term_quotient(x, y)) {
        auto quotient = MODLIFT_TRY(detail::over_leading_term(context, a, 1, b));
        const auto product = multiply(context, quotient, b);
        if (product) return *product == a ? Result<Poly<Domain>>{std::move(quotient)} : detail::not_divisible;
        if (product.error().code == Errc::cancelled) return product.error();
      }
      if (!detail::has_generator(b)) {
        if (auto quotient = detail::combine_on_a_line(context, a, b, true)) return std::move(*quotient);
      }
    }
    if constexpr (detail::ScansRows<Domain>) {
      return detail::make_poly(
          context, a.ring(),
          MODLIFT_TRY(scan_rows(context, a.ring().domain(), detail::terms_of(a), detail::terms_of(b), true)));
    } else {
      return detail::combine(context, operation, a, b);
    }
  });
}

}  // namespace modlift
