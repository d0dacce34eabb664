// The sum of many rational functions.
#pragma once

#include <iterator>
#include <modlift/gcd/fractions/fraction_builder.hpp>
#include <type_traits>

namespace modlift {
namespace detail {

template <class Domain>
const RationalFunction<Domain>* address_of_fraction(const RationalFunction<Domain>& a) noexcept {
  return &a;
}
template <class Domain>
const RationalFunction<Domain>* address_of_fraction(const RationalFunction<Domain>* a) noexcept {
  return a;
}

/// The type of the fractions that a range holds or points to.
template <class Range>
using FractionIn =
    std::remove_cvref_t<decltype(*address_of_fraction(*std::begin(std::declval<const Range&>())))>;

template <class Domain>
Result<RationalFunction<Domain>> sum_fractions(Context& context,
                                               const Buffer<const RationalFunction<Domain>*>& terms,
                                               IntegralMethod<Domain> by) {
  return build_fraction(context, terms[0]->ring(), by,
                        [&](FractionBuilder<Integral<Domain>>& builder) -> Status {
                          MODLIFT_TRY(builder.open_sum());
                          for (const RationalFunction<Domain>* term : terms) {
                            for (const Poly<Domain>* part : {&term->numerator(), &term->denominator()}) {
                              const auto factor = MODLIFT_TRY(builder.product_of(*part));
                              MODLIFT_TRY(builder.multiply(factor, part == &term->numerator() ? 1 : -1));
                            }
                            MODLIFT_TRY(builder.end_term(false));
                          }
                          return {};
                        });
}

template <class Domain, class Method>
IntegralMethod<Domain> method_for(const RationalFunction<Domain>& /*a*/, const Method& by) noexcept {
  return IntegralMethod<Domain>{by};
}

}  // namespace detail

/// The sum of one or more rational functions, given as a range of them or of pointers to them. Denominators
/// are split into coprime factors once, so it takes far fewer gcds than adding one after another.
template <class Range, class Method = detail::AutomaticMethod>
Result<detail::FractionIn<Range>> sum_of(Context& context, const Range& terms, const Method& by = {}) {
  Buffer<const detail::FractionIn<Range>*> list{context};
  const detail::FractionIn<Range>* last = nullptr;
  for (const auto& term : terms) {
    last = detail::address_of_fraction(term);
    if (!detail::has_ring(last->numerator()) && last->is_zero()) continue;
    MODLIFT_TRY(list.push_back(last));
    MODLIFT_TRY(detail::admit(list[0]->numerator(), last->numerator()));
  }
  if (last == nullptr) return Error{Errc::bad_input, "there must be at least one operand"};
  if (list.empty()) return *last;
  return detail::sum_fractions(context, list, detail::method_for(*last, by));
}

}  // namespace modlift
