// Derivatives, substitution and evaluation, of polynomials and of fractions.
#include <c/call.hpp>

namespace modlift::detail::c {

template <class Handle, class Substitute>
modlift_status substitute_handles(modlift_context* context, const Handle* a, size_t count,
                                  const size_t* variables, Handle* const* values, Handle** result,
                                  Substitute substitute) {
  Call call{context};
  if (count != 0) call.on(count, values).needs({variables});
  return call.on(a).give(result, [&](const auto& ring) -> Result<std::remove_cvref_t<decltype(a->in(ring))>> {
    Buffer<Replacement<std::remove_cvref_t<decltype(a->in(ring))>>> list{context->core};
    for (std::size_t i = 0; i < count; ++i) MODLIFT_TRY(list.push_back({variables[i], values[i]->in(ring)}));
    return substitute(context->core, a->in(ring), list);
  });
}

/// `quotient(context, n, d)` for the constants n and d of each coordinate.
template <class Value, class Domain, class Quotient>
Result<Buffer<Value>> point_of(Context& core, const PolyRing<Domain>& ring, const int64_t* numerators,
                               const int64_t* denominators, Quotient quotient) {
  Buffer<Value> point{core};
  for (std::size_t v = 0; v < ring.variables().size(); ++v) {
    const auto numerator = MODLIFT_TRY(constant(core, ring, numerators[v]));
    const auto denominator = MODLIFT_TRY(constant(core, ring, denominators != nullptr ? denominators[v] : 1));
    MODLIFT_TRY(point.push_back(MODLIFT_TRY(quotient(core, numerator, denominator))));
  }
  return point;
}

}  // namespace modlift::detail::c

using namespace modlift;
using namespace modlift::detail::c;

MODLIFT_C_CALL modlift_status modlift_derivative(modlift_context* context, const modlift_poly* a,
                                                 size_t variable, modlift_poly** derivative) {
  return Call{context}.on(a).give(derivative, [&](const auto& ring) {
    return modlift::derivative(context->core, a->in(ring), variable);
  });
}

MODLIFT_C_CALL modlift_status modlift_fraction_derivative(modlift_context* context, const modlift_fraction* a,
                                                          size_t variable, modlift_fraction** derivative) {
  return Call{context}.on(a).give(derivative, [&](const auto& ring) {
    return modlift::derivative(context->core, a->in(ring), variable, context->method);
  });
}

MODLIFT_C_CALL modlift_status modlift_substitute(modlift_context* context, const modlift_poly* a,
                                                 size_t count, const size_t* variables,
                                                 modlift_poly* const* values, modlift_poly** result) {
  return substitute_handles(context, a, count, variables, values, result,
                            [](auto&... arguments) { return substitute(arguments...); });
}

MODLIFT_C_CALL modlift_status modlift_fraction_substitute(modlift_context* context, const modlift_fraction* a,
                                                          size_t count, const size_t* variables,
                                                          modlift_fraction* const* values,
                                                          modlift_fraction** result) {
  return substitute_handles(context, a, count, variables, values, result,
                            [&](auto&... arguments) { return substitute(arguments..., context->method); });
}

MODLIFT_C_CALL modlift_status modlift_evaluate(modlift_context* context, const modlift_poly* a,
                                               const int64_t* numerators, const int64_t* denominators,
                                               modlift_poly** value) {
  return Call{context}
      .on(a)
      .needs({numerators})
      .give(value, [&]<class Domain>(const PolyRing<Domain>& ring) -> Result<Poly<Domain>> {
        const auto point =
            MODLIFT_TRY(point_of<Poly<Domain>>(context->core, ring, numerators, denominators,
                                               [](auto&... arguments) { return divide(arguments...); }));
        return evaluate(context->core, a->in(ring), point);
      });
}

MODLIFT_C_CALL modlift_status modlift_fraction_evaluate(modlift_context* context, const modlift_fraction* a,
                                                        const int64_t* numerators,
                                                        const int64_t* denominators,
                                                        modlift_fraction** value) {
  return Call{context}
      .on(a)
      .needs({numerators})
      .give(value, [&]<class Domain>(const PolyRing<Domain>& ring) -> Result<RationalFunction<Domain>> {
        const auto point = MODLIFT_TRY(point_of<RationalFunction<Domain>>(
            context->core, ring, numerators, denominators,
            [&](auto&... arguments) { return cancel(arguments..., context->method); }));
        return evaluate(context->core, a->in(ring), point, context->method);
      });
}
