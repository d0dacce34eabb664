// Finding the factors that atoms share: across a fraction bar, and among denominators.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/gcd/fractions/atom_table.hpp>
#include <utility>

namespace modlift::detail {

/// Whether `atom` is in the denominator. Needs: the powers are merged.
inline bool divides_by(const AtomPowers& powers, std::size_t atom) noexcept {
  const auto* found = std::partition_point(powers.begin(), powers.end(),
                                           [&](const AtomPower& power) { return power.atom < atom; });
  return found != powers.end() && found->atom == atom && found->exponent < 0;
}

/// Makes the numerator coprime to what stays of the atoms of `pending`, which it empties. Cancelling only
/// takes factors away, so an atom that is coprime to the numerator stays so. Needs: `product` is up to date.
template <class Domain>
Status cancel_atoms(AtomTable<Domain>& table, AtomProduct<ScalarsOf<Domain>>& product, AtomList& pending) {
  while (const auto divisor = MODLIFT_TRY(table.next_divisor(pending))) {
    if (!divides_by(product.powers, *divisor)) continue;
    for (const AtomPower& power : product.powers) {
      if (power.exponent < 0 || table.is_variable(power.atom)) continue;
      if (!MODLIFT_TRY(table.separate(power.atom, *divisor))) continue;
      MODLIFT_TRY(table.update(product));
      MODLIFT_TRY(pending.push_back(*divisor));
      break;
    }
  }
  return {};
}

/// Brings a product to lowest terms, apart from its coefficient. Every fraction that is handed out has been
/// through this, so nothing before it needs to be thorough. `scratch` is an empty list.
template <class Domain>
Status cancel_all(AtomTable<Domain>& table, AtomProduct<ScalarsOf<Domain>>& product, AtomList& scratch) {
  MODLIFT_TRY(table.update(product));
  const auto is_upper = [&](const AtomPower& power) {
    return power.exponent > 0 && !table.is_variable(power.atom);
  };
  if (std::none_of(product.powers.begin(), product.powers.end(), is_upper)) return {};
  const auto is_lower_variable = [&](const AtomPower& power) {
    return power.exponent < 0 && table.is_variable(power.atom);
  };
  if (std::any_of(product.powers.begin(), product.powers.end(), is_lower_variable)) {
    for (const AtomPower& power : product.powers) MODLIFT_TRY(table.strip(power.atom));
    MODLIFT_TRY(table.update(product));
  }
  for (const AtomPower& power : product.powers) {
    if (power.exponent < 0 && !table.is_variable(power.atom)) MODLIFT_TRY(scratch.push_back(power.atom));
  }
  return cancel_atoms(table, product, scratch);
}

/// Splits the atoms of `pending`, which it empties, until their pieces are pairwise coprime. The lcm of
/// products of those is then a maximum of exponents.
template <class Domain>
Status make_coprime(AtomTable<Domain>& table, AtomList& pending) {
  std::sort(pending.begin(), pending.end());
  pending.truncate(static_cast<std::size_t>(std::unique(pending.begin(), pending.end()) - pending.begin()));
  AtomList coprime{table.context()};
  while (const auto next = MODLIFT_TRY(table.next_divisor(pending))) {
    if (std::find(coprime.begin(), coprime.end(), *next) != coprime.end()) continue;
    std::size_t i = 0;
    while (i < coprime.size() && !MODLIFT_TRY(table.separate(*next, coprime[i]))) ++i;
    if (i == coprime.size()) {
      MODLIFT_TRY(coprime.push_back(*next));
      continue;
    }
    MODLIFT_TRY(pending.push_back(*next));
    MODLIFT_TRY(pending.push_back(std::exchange(coprime[i], coprime.back())));
    coprime.pop_back();
  }
  return {};
}

}  // namespace modlift::detail
