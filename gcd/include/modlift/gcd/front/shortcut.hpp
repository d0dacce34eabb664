// What the shortcuts for small operands have in common.
#pragma once

#include <concepts>
#include <cstdint>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/poly/sparse/sparse_poly.hpp>
#include <optional>
#include <utility>

namespace modlift::detail {

template <class Domain>
concept HasShortcuts = !small_code && !IsExtension<Domain> &&
                       (IsIntegers<ScalarsOf<Domain>> || std::same_as<Domain, PrimeField>);

/// A polynomial in normal form, with the operands' integer content, which is their gcd if it divides both.
template <class Domain>
struct Guess {
  Poly<Domain> gcd;
  bool divides_both = false;  ///< Whether that is known already.
};

/// `part` times `content`, with `step` added to its monomials of one word.
template <class Domain>
Result<std::optional<Guess<Domain>>> guess_multiple(Context& context, Poly<Domain> part, std::uint64_t step,
                                                    const Scalar<Domain>& content, bool divides_both) {
  const auto scalars = part.ring().scalars();
  if (step != 0 || !is_one(scalars, content)) {
    part = MODLIFT_TRY(build_poly(
        context, part.ring(), terms_of(part).layout, part.size(), [&](TermsOf<Domain>& terms) -> Status {
          MODLIFT_TRY(append_multiple(context, scalars, terms, terms_of(part), content));
          shift_monomials(terms.words.span(), {&step, 1}, false);
          return {};
        }));
  }

  return Guess<Domain>{std::move(part), divides_both};
}

}  // namespace modlift::detail
