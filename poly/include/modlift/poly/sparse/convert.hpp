// Carrying a polynomial into another ring, by the names of its variables.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/modarith/runtime/visit.hpp>
#include <modlift/poly/sparse/sparse_poly.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift {
namespace detail {

/// Z and Q go together, and any other domain only with itself.
template <class Domain, class Other>
concept AreConvertible = std::is_same_v<Domain, Other> ||
    (std::is_same_v<ScalarsOf<Domain>, ScalarsOf<Other>> && !IsExtension<Domain> && !IsExtension<Other>);

template <class Domain, class Other>
Result<Poly<Domain>> rearrange(Context& context, const PolyRing<Domain>& ring, const Poly<Other>& a) {
  const auto degrees = MODLIFT_TRY(degrees_in(context, a));
  auto places = MODLIFT_TRY(allocate<std::size_t>(context, degrees.size()));
  for (std::size_t v = 0; v < degrees.size(); ++v) {
    if (degrees[v] == 0) continue;
    MODLIFT_TRY(context.spend(ring.symbols()));
    const auto place = ring.find(a.ring().name(v));
    if (!place) return Error{Errc::ring_mismatch, "the other ring lacks a variable that occurs"};
    if (a.ring().find(a.ring().name(v)) != v) return repeated_name;
    places[v] = *place;
  }
  auto own = MODLIFT_TRY(allocate<Exponent>(context, degrees.size()));
  const auto move_exponents = [&](std::span<Exponent> exponents) {
    std::copy_n(exponents.begin(), own.size(), own.begin());
    std::ranges::fill(exponents, 0);
    for (std::size_t v = 0; v < own.size(); ++v) {
      if (own[v] != 0) exponents[places[v]] = own[v];
    }
    return true;
  };
  const Layout layout = MODLIFT_TRY(Layout::fitting(ring.symbols(), largest(degrees.span())));
  const auto moved = MODLIFT_TRY(map_exponents(context, terms_of(a), layout, move_exponents));
  return PolyAccess::make(context, ring, MODLIFT_TRY(collect(context, ring.scalars(), moved)),
                          a.denominator());
}

template <class Domain, class Other>
bool have_same_coefficients(const PolyRing<Domain>& a, const PolyRing<Other>& b) {
  if constexpr (IsExtension<Domain>) {
    return &a.domain() == &b.domain() && !RingAccess::is_outgrown(a);
  } else {
    return a.scalars() == b.scalars();
  }
}

template <class Domain, class Other>
bool is_renaming(const PolyRing<Domain>& a, const PolyRing<Other>& b) noexcept {
  return a.symbols() == b.symbols() &&
         std::ranges::none_of(a.variables(), [&](auto name) { return b.find(name).has_value(); });
}

template <class Domain, class Other>
Result<Poly<Domain>> convert_to(const PolyRing<Domain>& ring, const Poly<Other>& a, bool renames) {
  MODLIFT_TRY(admit(a));
  if (!has_ring(a) && a.is_zero()) return Poly<Domain>{};
  if (!have_same_coefficients(ring, a.ring())) return ring_mismatch;
  if (!HasFractions<Domain> && !is_one(ring.scalars(), a.denominator())) return not_divisible;
  if (has_ring(a) && (renames || std::ranges::equal(ring.variables(), a.ring().variables())))
    return PolyAccess::move_to(ring, a);
  return work_in(a.context(),
                 [&](Context& context) { return guarded([&] { return rearrange(context, ring, a); }); });
}

}  // namespace detail

/// `a` in another ring, which may have more variables, fewer, or another order, and may be over Q instead of
/// Z or back. It stays in its context. Over Z, a fraction is Errc::no_result.
template <class Domain, class Other>
requires detail::AreConvertible<Domain, Other> Result<Poly<Domain>> convert(const PolyRing<Domain>& ring,
                                                                            const Poly<Other>& a) {
  return detail::convert_to(ring, a, false);
}

/// The same, and a success leaves `a` without terms. Between rings of equally many variables that share no
/// name, it renames those in order.
template <class Domain, class Other>
requires detail::AreConvertible<Domain, Other> Result<Poly<Domain>> convert(const PolyRing<Domain>& ring,
                                                                            Poly<Other>&& a) {
  auto converted = detail::convert_to(ring, a, detail::is_renaming(ring, a.ring()));
  if (converted) a = {a.context(), a.ring()};
  return converted;
}

}  // namespace modlift
