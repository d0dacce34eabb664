// Sums and products of sparse polynomials.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/poly/products/line_product.hpp>
#include <modlift/poly/products/row_scan.hpp>
#include <modlift/poly/products/short_product.hpp>
#include <modlift/poly/sparse/sparse_poly.hpp>
#include <optional>
#include <utility>

namespace modlift {
namespace detail {

template <class Domain>
Result<Poly<Domain>> add_or_subtract(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                                     bool subtract) {
  return guarded([&]() -> Result<Poly<Domain>> {
    if (const Status admitted = admit(a, b); !admitted) {
      return with_one_ring(context, a, b, admitted.error(), [&](const auto& u, const auto& v) {
        return add_or_subtract(context, u, v, subtract);
      });
    }
    const auto scalars = a.ring().scalars();
    const auto& x = terms_of(a);
    const auto& y = terms_of(b);
    // Over one denominator, neither has to be scaled.
    const bool alike = !HasFractions<Domain> || a.denominator() == b.denominator();
    const Scalar<Domain> one = scalars.one();
    const Scalar<Domain>& x_factor = alike ? one : b.denominator();
    const Scalar<Domain>& y_factor = alike ? one : a.denominator();
    auto sum = MODLIFT_TRY(build_poly(context, a.ring(), wider_layout(x.layout, y.layout),
                                      std::uint64_t{x.size()} + y.size(), [&](TermsOf<Domain>& terms) {
                                        return append_sum(context, scalars, terms, x, x_factor, y,
                                                          subtract ? scalars.neg(y_factor) : y_factor);
                                      }));
    if constexpr (HasFractions<Domain>)
      return over_scalar(context, std::move(sum),
                         MODLIFT_TRY(scalar_product(context, scalars, a.denominator(), x_factor)));
    return sum;
  });
}

/// a * `numerator` / `denominator`.
template <class Domain>
Result<Poly<Domain>> rescale(Context& context, const Poly<Domain>& a, const Scalar<Domain>& numerator,
                             const Scalar<Domain>& denominator) {
  const auto scalars = a.ring().scalars();
  const auto& terms = terms_of(a);
  if (!HasFractions<Domain> && numerator == scalars.one() && !is_zero(denominator))
    return shrink_poly(context, a, denominator);
  auto multiple =
      MODLIFT_TRY(build_poly(context, a.ring(), terms.layout, terms.size(), [&](TermsOf<Domain>& out) {
        return append_multiple(context, scalars, out, terms, numerator);
      }));
  if constexpr (HasFractions<Domain>)
    return over_scalar(context, std::move(multiple),
                       MODLIFT_TRY(scalar_product(context, scalars, a.denominator(), denominator)));
  return over_scalar(context, std::move(multiple), denominator);
}

/// If one of two factors has no generator, their product needs no reduction.
template <class Domain>
bool has_generator(const Poly<Domain>& a) noexcept {
  if constexpr (IsExtension<Domain>) {
    for (std::size_t v = a.ring().variables().size(); v < a.ring().symbols(); ++v) {
      const auto exponent = terms_of(a).layout.field(v);
      for (std::size_t i = 0; i < a.size(); ++i) {
        if (exponent(terms_of(a).monomial(i)) != 0) return true;
      }
    }
  }
  return false;
}

/// The product of `a` and `b`, from that of their terms.
template <class Domain>
Result<Poly<Domain>> over_denominators(Context& context, Poly<Domain> product, const Poly<Domain>& a,
                                       const Poly<Domain>& b) {
  return over_scalar(
      context, std::move(product),
      MODLIFT_TRY(scalar_product(context, a.ring().scalars(), a.denominator(), b.denominator())));
}

/// a * b or a / b, if they are dense in one variable, and that way finds the memory and proves its result.
/// Needs: it takes no reduction by a minimal polynomial.
template <class Domain>
std::optional<Result<Poly<Domain>>> combine_on_a_line(Context& context, const Poly<Domain>& a,
                                                      const Poly<Domain>& b, bool divides) {
  const std::optional<Line> line = choose_line(context, terms_of(a), terms_of(b), divides);
  if (!line) return std::nullopt;
  const auto scalars = a.ring().scalars();
  bool proved = true;
  auto result =
      build_poly(context, a.ring(), terms_of(a).layout, line->length, [&](TermsOf<Domain>& terms) -> Status {
        proved = MODLIFT_TRY(
            LineArithmetic{context, *line}.append(scalars, terms, terms_of(a), terms_of(b), divides));
        return {};
      });
  if (!proved || lacks_memory(result)) return std::nullopt;
  if constexpr (HasFractions<Domain>) {
    if (result && divides) return rescale(context, *result, b.denominator(), a.denominator());
    if (result) return over_denominators(context, std::move(*result), a, b);
  }
  return result;
}

/// Small code links no sweep for a domain that needs none.
template <class Domain>
concept ScansRows = small_code && !IsExtension<Domain> && !HasFractions<Domain>;

/// Needs: `is_short_product`.
template <class Domain>
Result<Poly<Domain>> short_product(Context& context, const Poly<Domain>& a, const Poly<Domain>& b) {
  const auto scalars = a.ring().scalars();
  auto product = MODLIFT_TRY(
      build_poly(context, a.ring(), terms_of(a).layout, a.size() * b.size(), [&](TermsOf<Domain>& terms) {
        return append_short_product(context, scalars, terms, terms_of(a), terms_of(b));
      }));
  if constexpr (HasFractions<Domain>) return over_denominators(context, std::move(product), a, b);
  return product;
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
  MODLIFT_TRY(detail::admit(a));
  const auto scalars = a.ring().scalars();
  return detail::guarded(
      [&] { return detail::rescale(context, a, scalars.neg(scalars.one()), scalars.one()); });
}

template <class Domain>
Result<Poly<Domain>> multiply(Context& context, const Poly<Domain>& a, const Poly<Domain>& b) {
  using namespace detail;
  return guarded([&]() -> Result<Poly<Domain>> {
    if (const Status admitted = admit(a, b); !admitted) {
      return with_one_ring(context, a, b, admitted.error(),
                           [&](const auto& u, const auto& v) { return multiply(context, u, v); });
    }
    if (a.is_zero() || b.is_zero()) return Poly{context, a.ring()};
    const Poly<Domain>& shorter = a.size() <= b.size() ? a : b;
    const Poly<Domain>& longer = a.size() <= b.size() ? b : a;
    if constexpr (IsOnWords<ScalarsOf<Domain>>) {
      if (is_one(a) || is_one(b)) return clone(context, is_one(a) ? b : a);
      if (!has_generator(shorter) || !has_generator(longer)) {
        if (is_short_product(context, terms_of(shorter), terms_of(longer)))
          return short_product(context, shorter, longer);
        if (auto product = combine_on_a_line(context, a, b, false)) return std::move(*product);
      }
    }
    if constexpr (ScansRows<Domain>) {
      return make_poly(
          context, a.ring(),
          MODLIFT_TRY(scan_rows(context, a.ring().domain(), terms_of(longer), terms_of(shorter), false)));
    } else {
      return combine(context, Operation::multiply, shorter, longer);
    }
  });
}

}  // namespace modlift
