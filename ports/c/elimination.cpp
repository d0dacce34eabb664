// A polynomial in one of its variables: coefficients, pseudo-division, resultants and discriminants.
#include <c/call.hpp>

using namespace modlift;
using namespace modlift::detail::c;

MODLIFT_C_CALL modlift_status modlift_coefficients(modlift_context* context, const modlift_poly* a,
                                                   size_t variable, modlift_list** coefficients) {
  Call call{context};
  return call.on(a).needs({coefficients}).in_ring([&](const auto& ring) -> Status {
    if (variable >= ring.variables().size()) return detail::no_such_variable;
    auto list = MODLIFT_TRY(make<modlift_list>(*context, *a->ring));
    for (auto& poly : MODLIFT_TRY(coefficients_in(context->core, a->in(ring), variable))) {
      auto handle = MODLIFT_TRY(call.wrap(std::move(poly)));
      MODLIFT_TRY(list->entries.push_back({std::move(handle), 1}));
    }
    *coefficients = list.give();
    return {};
  });
}

MODLIFT_C_CALL modlift_status modlift_pseudo_divide(modlift_context* context, const modlift_poly* a,
                                                    const modlift_poly* b, size_t variable,
                                                    modlift_poly** quotient, modlift_poly** remainder) {
  Call call{context};
  return call.on(a).on(b).needs({quotient, remainder}).in_ring([&](const auto& ring) -> Status {
    auto found = MODLIFT_TRY(pseudo_divide(context->core, a->in(ring), b->in(ring), variable));
    auto first = MODLIFT_TRY(call.wrap(std::move(found.quotient)));
    auto second = MODLIFT_TRY(call.wrap(std::move(found.remainder)));
    *quotient = first.give();
    *remainder = second.give();
    return {};
  });
}

MODLIFT_C_CALL modlift_status modlift_resultant(modlift_context* context, const modlift_poly* a,
                                                const modlift_poly* b, size_t variable,
                                                modlift_poly** resultant) {
  return binary_in_field(context, a, b, resultant, [&](auto&... arguments) {
    return modlift::resultant(arguments..., variable,
                              detail::compiled::resultant_method(context->method.algorithm));
  });
}

MODLIFT_C_CALL modlift_status modlift_discriminant(modlift_context* context, const modlift_poly* a,
                                                   size_t variable, modlift_poly** discriminant) {
  return Call{context}.on(a).needs_field().give(discriminant, [&](const auto& ring) {
    return modlift::discriminant(context->core, a->in(ring), variable,
                                 detail::compiled::resultant_method(context->method.algorithm));
  });
}
