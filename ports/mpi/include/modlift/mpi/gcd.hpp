// One gcd over the ranks of a communicator.
#pragma once

#include <modlift/modarith/runtime/hide_macros.inc>
// Up to the end, the macros of other libraries are hidden.
#include <cstddef>
#include <modlift/gcd.hpp>
#include <modlift/mpi/operands.hpp>

namespace modlift {

/// The gcd, on every rank, with the work divided among them. Each gives the same operands and method, and a
/// context of its own. Operands that differ are Errc::bad_input.
template <class Domain, class Method = detail::AutomaticMethod>
Result<Poly<Domain>> gcd(MpiTeam& team, Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                         const Method& by = {}) {
  return detail::run_on_operands(team, context, {&a, &b}, {}, [&] { return gcd(context, a, b, by); });
}

/// The same, with the cofactors.
template <class Domain, class Method = detail::AutomaticMethod>
Result<GcdResult<Domain>> gcd_with_cofactors(MpiTeam& team, Context& context, const Poly<Domain>& a,
                                             const Poly<Domain>& b, const Method& by = {}) {
  return detail::run_on_operands(team, context, {&a, &b}, {},
                                 [&] { return gcd_with_cofactors(context, a, b, by); });
}

}  // namespace modlift

// They come back here.
#include <modlift/modarith/runtime/restore_macros.inc>
