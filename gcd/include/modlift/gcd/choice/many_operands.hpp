// The lcm, and the gcd and lcm of any number of operands.
#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <modlift/gcd/choice/methods.hpp>
#include <type_traits>
#include <utility>

namespace modlift {
namespace detail {

template <class Domain>
const Poly<Domain>& pointee(const Poly<Domain>& poly) noexcept {
  return poly;
}
template <class Domain>
const Poly<Domain>& pointee(const Poly<Domain>* poly) noexcept {
  return *poly;
}

/// The type of the polynomials that a range holds or points to.
template <class Range>
using PolyIn = std::remove_cvref_t<decltype(pointee(*std::begin(std::declval<const Range&>())))>;

/// Folds `combine(so_far, next)` over the operands, shortest first, since that keeps a gcd's steps cheap.
template <class Range, class Combine>
Result<PolyIn<Range>> fold_by_size(Context& context, const Range& operands, Combine combine) {
  using P = PolyIn<Range>;
  Buffer<const P*> order{context};
  for (const auto& operand : operands) {
    MODLIFT_TRY(admit(pointee(operand)));
    MODLIFT_TRY(order.push_back(&pointee(operand)));
  }
  if (order.empty()) return Error{Errc::bad_input, "there must be at least one operand"};
  std::sort(order.begin(), order.end(), [](const P* a, const P* b) { return a->size() < b->size(); });
  if (order.size() == 1) return normal_form(context, *order[0]);
  P result = MODLIFT_TRY(combine(*order[0], *order[1]));
  for (std::size_t i = 2; i < order.size(); ++i) result = MODLIFT_TRY(combine(result, *order[i]));
  return result;
}

}  // namespace detail

/// The least common multiple, in the gcd's normal form. It is 0 if an operand is.
template <class Domain, class Method = detail::AutomaticMethod>
Result<Poly<Domain>> lcm(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                         const Method& by = {}) {
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    const auto parts = MODLIFT_TRY(gcd_with_cofactors(context, a, b, by));
    return detail::normal_form(context, MODLIFT_TRY(multiply(context, a, parts.b_cofactor)));
  });
}

/// The gcd of one or more operands, given as a range of polynomials or of pointers to them.
template <class Range, class Method = detail::AutomaticMethod>
Result<detail::PolyIn<Range>> gcd_of(Context& context, const Range& operands, const Method& by = {}) {
  return detail::fold_by_size(context, operands, [&](auto& a, auto& b) { return gcd(context, a, b, by); });
}

/// The lcm of one or more operands, given as for `gcd_of`.
template <class Range, class Method = detail::AutomaticMethod>
Result<detail::PolyIn<Range>> lcm_of(Context& context, const Range& operands, const Method& by = {}) {
  return detail::fold_by_size(context, operands, [&](auto& a, auto& b) { return lcm(context, a, b, by); });
}

}  // namespace modlift
