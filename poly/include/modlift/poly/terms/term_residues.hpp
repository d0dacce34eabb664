// The coefficients of a list of terms modulo a prime.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <modlift/modarith/integers/crt.hpp>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/poly/terms/terms.hpp>
#include <optional>

namespace modlift::detail {

/// The residues of consecutive coefficients.
template <class S>
void reduce_coefficients([[maybe_unused]] const PrimeField& field, const Coefficients<S>& values,
                         std::size_t first, Residues residues) noexcept {
  if constexpr (IsIntegers<S> && small_code) {
    for (std::size_t i = 0; i < residues.size(); ++i) {
      const IntegerRef value = values.at(first + i);
      residues[i] = reduce_by_horner(field, SignedLimbs{value.limbs(), value.negative()});
    }
  } else if constexpr (IsIntegers<S>) {
    reduce_words(field, residues, values.narrow_values().subspan(first, residues.size()));
    if (values.all_narrow()) return;
    reduce_integers(field, residues, values.bits() / 64 + 1, [&](std::size_t i) {
      return values.is_narrow(first + i) ? std::nullopt : std::optional{values.wide_value(first + i)};
    });
  } else {
    for (std::size_t i = 0; i < residues.size(); ++i) residues[i] = values[first + i];
  }
}

/// The terms modulo a prime, less those that vanish.
template <class S>
Result<Terms<PrimeField>> terms_modulo(Context& context, const PrimeField& field, const Terms<S>& terms) {
  Terms<PrimeField> image{context, terms.layout};
  const std::uint64_t work = 8 + terms.coefficients.bits() / 64;
  MODLIFT_TRY(image.reserve(terms.size()));
  MODLIFT_TRY(fill_in_parts(
      context, image, terms.size(), 2 * work * terms.size(),
      [&](Context& local, Terms<PrimeField>& part, std::size_t begin, std::size_t end) -> Status {
        std::array<Residue<>, 64> block;
        for (std::size_t first = begin; first < end; first += block.size()) {
          const Residues residues{block.data(), std::min(block.size(), end - first)};
          reduce_coefficients(field, terms.coefficients, first, residues);
          for (std::size_t i = 0; i < residues.size(); ++i) {
            if (!is_zero(residues[i])) MODLIFT_TRY(part.push(terms.monomial(first + i), residues[i]));
          }
          MODLIFT_TRY(local.spend(residues.size() * work));
        }
        return {};
      }));
  return image;
}

}  // namespace modlift::detail
