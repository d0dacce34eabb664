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

template <template <class> class Value, class Domain>
const Value<Domain>& pointee(const Value<Domain>& value) noexcept {
  return value;
}
template <template <class> class Value, class Domain>
const Value<Domain>& pointee(const Value<Domain>* value) noexcept {
  return *value;
}

/// The type of the polynomials or fractions that a range holds or points to.
template <class Range>
using ValueIn = std::remove_cvref_t<decltype(pointee(*std::begin(std::declval<const Range&>())))>;

/// Copies, since a range may make each of its values as it is read.
template <class Range>
Result<Buffer<ValueIn<Range>>> listed_operands(Context& context, const Range& operands) {
  Buffer<ValueIn<Range>> list{context};
  for (const auto& operand : operands) {
    MODLIFT_TRY(pointee(operand).status());
    MODLIFT_TRY(list.push_back(ValueIn<Range>{pointee(operand)}));
  }
  if (list.empty()) return Error{Errc::bad_input, "there must be at least one operand"};
  return list;
}

/// Folds `combine(so_far, next)` over the operands, shortest first, since that keeps a gcd's steps cheap.
template <class Range, class Combine>
Result<ValueIn<Range>> fold_by_size(Context& context, const Range& operands, Combine combine) {
  using P = ValueIn<Range>;
  auto order = MODLIFT_TRY(listed_operands(context, operands));
  for (const P& operand : order) MODLIFT_TRY(admit(operand));
  std::sort(order.begin(), order.end(), [](const P& a, const P& b) { return a.size() < b.size(); });
  if (order.size() == 1) return guarded([&] { return normal_form(context, order[0]); });
  P result = order[0];
  for (const P& next : order.span().subspan(1)) result = MODLIFT_TRY(combine(result, next));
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
Result<detail::ValueIn<Range>> gcd_of(Context& context, const Range& operands, const Method& by = {}) {
  return detail::fold_by_size(context, operands, [&](auto& a, auto& b) { return gcd(context, a, b, by); });
}

/// The lcm of one or more operands, given as for `gcd_of`.
template <class Range, class Method = detail::AutomaticMethod>
Result<detail::ValueIn<Range>> lcm_of(Context& context, const Range& operands, const Method& by = {}) {
  return detail::fold_by_size(context, operands, [&](auto& a, auto& b) { return lcm(context, a, b, by); });
}

}  // namespace modlift
