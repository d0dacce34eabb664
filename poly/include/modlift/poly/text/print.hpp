// Polynomials as text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/poly/sparse/sparse_poly.hpp>
#include <modlift/poly/text/characters.hpp>
#include <modlift/poly/text/decimal.hpp>
#include <modlift/poly/text/names.hpp>
#include <modlift/poly/text/text.hpp>
#include <string_view>
#include <type_traits>
#include <utility>

namespace modlift {

namespace detail {

inline Status print_name(TextSink sink, std::string_view name) {
  for (std::size_t first = 0, last = 0; first < name.size(); first = ++last) {
    while (last < name.size() && !is_layout(name, last)) ++last;
    MODLIFT_TRY(sink(slice(name, first, last)));
  }
  return {};
}

/// Prints a term's sign and coefficient. Returns false if it left the coefficient out as a factor of 1.
template <class Domain>
Result<bool> print_coefficient([[maybe_unused]] Context& context, TextSink sink, const Poly<Domain>& a,
                               std::size_t term, bool stands_alone) {
  Scalar<Domain> value = a.coefficient(term);
  if constexpr (IsIntegers<ScalarsOf<Domain>>) {
    if (is_negative(value)) MODLIFT_TRY(sink(term == 0 ? "-" : " - "));
    if (!is_negative(value) && term != 0) MODLIFT_TRY(sink(" + "));
    if constexpr (HasFractions<Domain>) {
      Scalar<Domain> denominator = a.denominator();
      if (denominator != 1) MODLIFT_TRY(cancel_common(context, value, denominator));
      if (denominator != 1) {
        MODLIFT_TRY(print_magnitude(context, sink, value));
        MODLIFT_TRY(sink("/"));
        MODLIFT_TRY(print_magnitude(context, sink, denominator));
        return true;
      }
    }
    if (!stands_alone && bit_length(value) == 1) return false;
    MODLIFT_TRY(print_magnitude(context, sink, value));
  } else {
    if (term != 0) MODLIFT_TRY(sink(" + "));
    const std::uint64_t residue = a.ring().scalars().value(value);
    if (!stands_alone && residue == 1) return false;
    MODLIFT_TRY(print_word(sink, residue));
  }
  return true;
}

}  // namespace detail

/// Writes `a` expanded and without parentheses, as in `3/4*x^2*y - 1`, which `parse` reads back. Fractions
/// are in lowest terms, and residues run from 0 to p - 1.
template <class Domain>
Status print(Context& context, const Poly<Domain>& a, TextSink sink) {
  MODLIFT_TRY(detail::admit(a));
  MODLIFT_TRY(detail::admit_names(context, a.ring()));
  return detail::guarded([&]() -> Status {
    if (a.is_zero()) return sink("0");
    const auto& terms = detail::terms_of(a);
    auto exponents = MODLIFT_TRY(allocate<Exponent>(context, a.ring().symbols()));
    for (std::size_t term = 0; term < a.size(); ++term) {
      MODLIFT_TRY(context.spend(64 + exponents.size()));
      terms.layout.unpack(terms.monomial(term), exponents.data());
      const bool is_number = detail::largest(exponents.span()) == 0;
      bool after_factor = MODLIFT_TRY(detail::print_coefficient(context, sink, a, term, is_number));
      for (std::size_t symbol = 0; symbol < exponents.size(); ++symbol) {
        if (exponents[symbol] == 0) continue;
        if (std::exchange(after_factor, true)) MODLIFT_TRY(sink("*"));
        MODLIFT_TRY(detail::print_name(sink, a.ring().name(symbol)));
        if (exponents[symbol] == 1) continue;
        MODLIFT_TRY(sink("^"));
        MODLIFT_TRY(detail::print_word(sink, exponents[symbol]));
      }
    }
    return {};
  });
}

/// The same for a sink that lasts only as long as this call.
template <class Value, detail::IsOwningTemporary Sink>
requires std::is_invocable_r_v<Status, Sink&, std::string_view> Status print(Context& context, const Value& a,
                                                                             Sink&& sink) {
  const TextSink named = sink;
  return print(context, a, named);
}

namespace detail {

template <class Value>
Result<Text> text_of(Context& context, const Value& a) {
  return gather_text(context, [&](TextSink sink) { return print(context, a, sink); });
}

}  // namespace detail

/// What `print` writes.
template <class Domain>
Result<Text> to_string(Context& context, const Poly<Domain>& a) {
  MODLIFT_TRY(detail::admit(a));
  return detail::text_of(context, a);
}

}  // namespace modlift
