// Polynomials that all the ranks of a communicator hold.
#pragma once

#include <modlift/modarith/runtime/hide_macros.inc>
// Up to the end, the macros of other libraries are hidden.
#include <cstddef>
#include <cstdint>
#include <modlift/mpi/team.hpp>
#include <modlift/poly.hpp>
#include <modlift/poly/sparse/fingerprint.hpp>

namespace modlift {
namespace detail {

/// Runs `work` on the team, once the ranks are known to hold the same operands and `settings`.
template <class Domain, class Work>
auto run_on_operands(MpiTeam& team, Context& context, std::initializer_list<const Poly<Domain>*> operands,
                     Fingerprint settings, Work work) -> decltype(work()) {
  MODLIFT_TRY(team.agree(guarded([&]() -> Status {
    for (const Poly<Domain>* operand : operands) MODLIFT_TRY(add_poly(context, settings, *operand));
    return {};
  })));
  return team.run(context, settings.value, work);
}

}  // namespace detail

/// Gives every rank, in its own `ring`, the polynomial `a` of the rank `root`. Only that rank needs an `a`.
template <class Domain>
Result<Poly<Domain>> broadcast(MpiTeam& team, Context& context, const PolyRing<Domain>& ring,
                               const std::type_identity_t<Poly<Domain>>* a, std::size_t root = 0) {
  Buffer<char> text{context};
  Status written;
  if (team.rank() == root) {
    written = a == nullptr ? Error{Errc::bad_input, "the root has no polynomial to send"}
                           : print(context, *a, [&](std::string_view piece) { return text.append(piece); });
  }
  MODLIFT_TRY(team.agree(written));
  MODLIFT_TRY(team.broadcast(text, root));
  auto read = parse(context, ring, {text.data(), text.size()});
  MODLIFT_TRY(team.agree(read ? Status{} : Status{read.error()}));
  return *std::move(read);
}

}  // namespace modlift

// They come back here.
#include <modlift/modarith/runtime/restore_macros.inc>
