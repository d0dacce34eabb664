// Kronecker substitution: several exponents as the digits of one.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/sparse/sparse_poly.hpp>
#include <span>
#include <utility>

namespace modlift {

/// A variable that takes part in a Kronecker substitution. Its exponents must be below the radix.
struct KroneckerDigit {
  std::size_t variable;
  std::uint32_t radix;
};

namespace detail {

/// The greatest exponent that the digits can stand for, or `max_exponent` if that is less.
inline Result<Exponent> kronecker_range(std::span<const KroneckerDigit> digits,
                                        std::size_t variables) noexcept {
  if (digits.empty()) return Error{Errc::bad_input, "a Kronecker substitution needs a variable"};
  std::uint64_t range = 1;
  for (std::size_t i = 0; i < digits.size(); ++i) {
    if (digits[i].variable >= variables) return no_such_variable;
    if (digits[i].radix == 0) return Error{Errc::bad_input, "a radix is zero"};
    for (const KroneckerDigit& earlier : digits.first(i)) {
      if (earlier.variable == digits[i].variable) return Error{Errc::bad_input, "a variable is listed twice"};
    }
    range = saturating_product(range, digits[i].radix);
  }
  return static_cast<Exponent>(std::min<std::uint64_t>(range - 1, max_exponent));
}

/// `a` with each term's exponents as `change` leaves them. Needs: it maps no two monomials to one.
template <class Domain>
Result<Poly<Domain>> relabel_monomials(Context& context, const Poly<Domain>& a,
                                       FunctionRef<Status(std::span<Exponent>)> change) {
  return guarded([&]() -> Result<Poly<Domain>> {
    const auto& terms = terms_of(a);
    auto exponents = MODLIFT_TRY(allocate<Exponent>(context, a.ring().symbols()));
    Exponent degree = 0;
    for (std::size_t i = 0; i < terms.size(); ++i) {
      terms.layout.unpack(terms.monomial(i), exponents.data());
      MODLIFT_TRY(change(exponents.span()));
      degree = std::max(degree, largest(exponents.span()));
    }
    const Layout layout = MODLIFT_TRY(Layout::fitting(exponents.size(), degree));
    const auto apply = [&](std::span<Exponent> each) { return static_cast<bool>(change(each)); };
    const auto mapped = MODLIFT_TRY(map_exponents(context, terms, layout, apply));
    auto sorted = MODLIFT_TRY(collect(context, a.ring().scalars(), mapped));
    return PolyAccess::make(context, a.ring(), std::move(sorted), a.denominator());
  });
}

}  // namespace detail

/// With y the first variable of `digits` and r0, r1, ... the radices, replaces the second by y^r0, the third
/// by y^(r0 r1), and so on. The result is in the same ring. An exponent that is not below its radix is
/// Errc::bad_input, and a combined one past `max_exponent` is Errc::limit.
template <class Domain>
Result<Poly<Domain>> kronecker(Context& context, const Poly<Domain>& a,
                               std::span<const KroneckerDigit> digits) {
  MODLIFT_TRY(detail::admit(a));
  MODLIFT_TRY(detail::kronecker_range(digits, a.ring().variables().size()));
  const auto combine = [&](std::span<Exponent> exponents) -> Status {
    std::uint64_t combined = 0;
    for (std::size_t i = digits.size(); i-- > 0;) {
      const Exponent digit = std::exchange(exponents[digits[i].variable], 0);
      if (digit >= digits[i].radix) return Error{Errc::bad_input, "an exponent is not below its radix"};
      combined = combined * digits[i].radix + digit;
      if (combined > max_exponent) return detail::exponent_too_large;
    }
    exponents[digits[0].variable] = static_cast<Exponent>(combined);
    return {};
  };
  return detail::relabel_monomials(context, a, combine);
}

/// Undoes `kronecker` with the same digits. It is Errc::bad_input if a variable of `digits` other than the
/// first occurs in `a`, or if an exponent of the first is not below the product of the radices.
template <class Domain>
Result<Poly<Domain>> inverse_kronecker(Context& context, const Poly<Domain>& a,
                                       std::span<const KroneckerDigit> digits) {
  MODLIFT_TRY(detail::admit(a));
  const Exponent greatest = MODLIFT_TRY(detail::kronecker_range(digits, a.ring().variables().size()));
  const auto split = [&](std::span<Exponent> exponents) -> Status {
    Exponent rest = std::exchange(exponents[digits[0].variable], 0);
    if (rest > greatest) return Error{Errc::bad_input, "an exponent is not below the product of the radices"};
    for (const KroneckerDigit& digit : digits) {
      if (std::exchange(exponents[digit.variable], rest % digit.radix) != 0) {
        return Error{Errc::bad_input, "a substituted variable still occurs"};
      }
      rest /= digit.radix;
    }
    return {};
  };
  return detail::relabel_monomials(context, a, split);
}

}  // namespace modlift
