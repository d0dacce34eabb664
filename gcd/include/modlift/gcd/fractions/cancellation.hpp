// Finding the factors that atoms share: across a fraction bar, and among denominators.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/fractions/atom_table.hpp>
#include <modlift/modarith/runtime/distribute.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/modarith/runtime/task_context.hpp>
#include <optional>
#include <span>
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

/// Moves to `coprime` those of `pending` that share no factor with any before them. The threads test all the
/// pairs, on tables of their own. Needs: the atoms are distinct, and fit to be divisors; `coprime` has room
/// for all.
template <class Domain>
Status set_apart(const AtomTable<Domain>& table, AtomList& pending, AtomList& coprime) {
  Context& context = table.context();
  auto suspect = MODLIFT_TRY(allocate<bool>(context, pending.size()));
  Tickets rows{pending.size()};
  const auto test_rows = [&](Context& local) -> Status {
    TaskContext task{local};
    AtomTable<Domain> own{task.get(), table.ring(), table.method()};
    AtomList atoms{task.get()};
    for (const std::size_t atom : pending) MODLIFT_TRY(atoms.push_back(MODLIFT_TRY(own.borrow(table, atom))));
    while (const std::optional<std::size_t> row = rows.take(local)) {
      const std::size_t i = atoms.size() - 1 - *row;
      bool meets = false;
      for (std::size_t j = 0; j < i && !meets; ++j)
        meets =
            own.is_split(atoms[i]) || own.is_split(atoms[j]) || MODLIFT_TRY(own.separate(atoms[i], atoms[j]));
      suspect[i] = meets;
    }
    return {};
  };
  MODLIFT_TRY(parallel_seeded(context, context.workers(), least_parallel_work,
                              [&](Context& local, std::size_t /*worker*/) {
                                const Status status = test_rows(local);
                                if (!status) rows.withdraw(local);
                                return status;
                              }));
  std::size_t kept = 0;
  for (std::size_t i = 0; i < pending.size(); ++i) {
    if (suspect[i]) {
      pending[kept++] = pending[i];
    } else {
      coprime.push_reserved(pending[i]);
    }
  }
  pending.truncate(kept);
  return {};
}

/// Splits the atoms of `pending`, which it empties, until their pieces are pairwise coprime. The lcm of
/// products of those is then a maximum of exponents.
template <class Domain>
Status make_coprime(AtomTable<Domain>& table, AtomList& pending) {
  MODLIFT_TRY(sort_and_merge(table.context(), pending));
  AtomList coprime{table.context()};
  if constexpr (!small_code) {
    constexpr std::uint64_t pair_work = IsExtension<Domain> ? 1024 : 16;  // By a gcd, or by images.
    // What is set apart depends on the threads' timing, so the ranks of a team would fall out of step.
    if (may_change_course(table.context()) &&
        workers_for(table.context(), saturating_product(pair_work * pending.size(), pending.size())) > 1) {
      AtomList divisors{table.context()};
      while (const auto next = MODLIFT_TRY(table.next_divisor(pending)))
        MODLIFT_TRY(divisors.push_back(*next));
      MODLIFT_TRY(sort_and_merge(table.context(), divisors));
      MODLIFT_TRY(coprime.reserve(divisors.size()));
      if (const Status status = set_apart(table, divisors, coprime); !status && !lacks_memory(status))
        return status;
      for (const std::size_t atom : divisors) MODLIFT_TRY(pending.push_back(atom));
    }
  }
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
