// The sum of many rational functions.
#pragma once

#include <iterator>
#include <modlift/gcd/fractions/fraction_builder.hpp>
#include <span>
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
Status list_fractions(FractionBuilder<Integral<Domain>>& builder,
                      std::span<const RationalFunction<Domain>* const> terms) {
  MODLIFT_TRY(builder.open_sum());
  for (const RationalFunction<Domain>* term : terms) {
    for (const Poly<Domain>* part : {&term->numerator(), &term->denominator()}) {
      const auto factor = MODLIFT_TRY(builder.product_of(*part));
      MODLIFT_TRY(builder.multiply(factor, part == &term->numerator() ? 1 : -1));
    }
    MODLIFT_TRY(builder.end_term(false));
  }
  return {};
}

}  // namespace detail

/// The sum of one or more rational functions, given as a range of them or of pointers to them. Denominators
/// are split into coprime factors once, so it takes far fewer gcds than adding one after another.
template <class Range, class Method = detail::AutomaticMethod>
Result<detail::FractionIn<Range>> sum_of(Context& context, const Range& terms, const Method& by = {}) {
  Buffer<const detail::FractionIn<Range>*> list{context};
  for (const auto& term : terms) {
    MODLIFT_TRY(list.push_back(detail::address_of_fraction(term)));
    if (list.back()->ring() != list[0]->ring()) return detail::ring_mismatch;
  }
  if (list.empty()) return Error{Errc::bad_input, "there must be at least one operand"};
  return detail::build_fraction(context, list[0]->ring(), by, [&](auto& builder) -> Status {
    return detail::list_fractions(builder, std::as_const(list).span());
  });
}

}  // namespace modlift
