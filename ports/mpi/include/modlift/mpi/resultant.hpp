// One resultant or discriminant over the ranks of a communicator.
#pragma once

#include <modlift/modarith/runtime/hide_macros.inc>
// Up to the end, the macros of other libraries are hidden.
#include <cstddef>
#include <cstdint>
#include <modlift/gcd.hpp>
#include <modlift/mpi/operands.hpp>

namespace modlift {

/// The resultant, on every rank, with the work divided among them. Each gives a context of its own. Operands,
/// variables or methods that differ are Errc::bad_input.
template <class Domain>
Result<Poly<Domain>> resultant(MpiTeam& team, Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                               std::size_t variable, ResultantMethod method = ResultantMethod::automatic) {
  return detail::run_on_operands(team, context, {&a, &b},
                                 detail::Fingerprint{}.add({variable, static_cast<std::uint64_t>(method)}),
                                 [&] { return resultant(context, a, b, variable, method); });
}

/// The same for the discriminant.
template <class Domain>
Result<Poly<Domain>> discriminant(MpiTeam& team, Context& context, const Poly<Domain>& a,
                                  std::size_t variable, ResultantMethod method = ResultantMethod::automatic) {
  return detail::run_on_operands(team, context, {&a},
                                 detail::Fingerprint{}.add({variable, static_cast<std::uint64_t>(method)}),
                                 [&] { return discriminant(context, a, variable, method); });
}

}  // namespace modlift

// They come back here.
#include <modlift/modarith/runtime/restore_macros.inc>
