// A hash by which the ranks of a team find out whether they hold the same polynomials.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/fingerprint.hpp>
#include <modlift/poly/sparse/extension.hpp>

namespace modlift::detail {

template <class S>
void add_scalar(Fingerprint& print, [[maybe_unused]] const S& scalars, const Element<S>& scalar) {
  if constexpr (IsIntegers<S>) {
    print.add({2 * std::uint64_t{word_count(scalar)} + (is_negative(scalar) ? 1 : 0)});
    for (std::size_t i = 0; i < word_count(scalar); ++i) print.add({word_of(scalar, i)});
  } else {
    print.add({scalars.value(scalar)});
  }
}

/// The narrowest layout that holds the monomials.
inline Result<Layout> least_layout(Context& context, const Monomials& monomials) {
  const Layout& layout = monomials.layout;
  if (layout.words == 1) return layout;
  std::uint64_t any = 0;
  for (std::size_t i = 0; i < monomials.size * layout.words; ++i) any |= monomials.words[i];
  MODLIFT_TRY(context.spend(monomials.size));
  Exponent bits = 0;
  for (std::uint32_t v = 0; v < layout.per_word; ++v) bits |= layout.field(v)(&any);
  return Layout::fitting(layout.variables, bits);
}

/// It depends on the terms alone, not on how they are packed. Every rank has to read all of its own, so this
/// takes the words as they lie.
template <class S>
Status add_terms(Context& context, Fingerprint& print, const Terms<S>& terms) {
  Terms<S> spare{terms.layout};
  const Layout layout = MODLIFT_TRY(least_layout(context, terms.monomials()));
  MODLIFT_TRY(print.add_array(context, MODLIFT_TRY(in_layout(context, terms, layout, spare))->words.span()));
  if constexpr (IsIntegers<S>) {
    MODLIFT_TRY(print.add_array(context, terms.coefficients.narrow_values()));
    return print.add_array(context, terms.coefficients.digits());
  } else {
    return print.add_array(context, terms.coefficients.span());
  }
}

/// With its ring.
template <class Domain>
Status add_poly(Context& context, Fingerprint& print, const Poly<Domain>& a) {
  MODLIFT_TRY(admit(a));
  const auto scalars = a.ring().scalars();
  for (std::size_t symbol = 0; symbol < a.ring().symbols(); ++symbol) print.add(a.ring().name(symbol));
  for (const auto& relation : relations_of(a.ring().domain()))
    MODLIFT_TRY(add_terms(context, print, relation));
  add_scalar(print, scalars, scalars.neg(scalars.one()));  // Which tells the modulus.
  add_scalar(print, scalars, a.denominator());
  return add_terms(context, print, terms_of(a));
}

}  // namespace modlift::detail
