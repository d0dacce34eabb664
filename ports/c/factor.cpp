// Factorisations.
#include <c/call.hpp>

namespace modlift::detail::c {

/// A call that gives the parts of `decompose(context, a)`.
template <class Decompose>
modlift_status factorisation(modlift_context* context, const modlift_poly* a, modlift_poly** constant,
                             modlift_list** factors, Decompose decompose) noexcept {
  Call call{context};
  return call.on(a).needs_field().needs({constant, factors}).in_ring([&](const auto& ring) -> Status {
    auto found = MODLIFT_TRY(decompose(context->core, a->in(ring)));
    auto list = MODLIFT_TRY(make<modlift_list>(*context, *a->ring));
    for (auto& factor : found.factors) {
      auto base = MODLIFT_TRY(call.wrap(std::move(factor.base)));
      MODLIFT_TRY(list->entries.push_back({std::move(base), factor.multiplicity}));
    }
    *constant = MODLIFT_TRY(call.wrap(std::move(found.constant))).give();
    *factors = list.give();
    return {};
  });
}

}  // namespace modlift::detail::c

using namespace modlift;
using namespace modlift::detail::c;

MODLIFT_C_CALL modlift_status modlift_sqfree(modlift_context* context, const modlift_poly* a,
                                             modlift_poly** constant, modlift_list** factors) {
  return factorisation(context, a, constant, factors,
                       [](auto&... arguments) { return sqfree(arguments...); });
}

MODLIFT_C_CALL modlift_status modlift_factor(modlift_context* context, const modlift_poly* a,
                                             modlift_poly** constant, modlift_list** factors) {
  return factorisation(context, a, constant, factors,
                       [](auto&... arguments) { return factor(arguments...); });
}
