// Gcds and lcms.
#include <c/call.hpp>

using namespace modlift;
using namespace modlift::detail::c;

MODLIFT_C_CALL modlift_status modlift_gcd(modlift_context* context, const modlift_poly* a,
                                          const modlift_poly* b, modlift_poly** gcd) {
  return binary_in_field(context, a, b, gcd,
                         [&](auto&... arguments) { return modlift::gcd(arguments..., context->method); });
}

MODLIFT_C_CALL modlift_status modlift_gcd_with_cofactors(modlift_context* context, const modlift_poly* a,
                                                         const modlift_poly* b, modlift_poly** gcd,
                                                         modlift_poly** a_cofactor,
                                                         modlift_poly** b_cofactor) {
  Call call{context};
  return call.on(a)
      .on(b)
      .needs_field()
      .needs({gcd, a_cofactor, b_cofactor})
      .in_ring([&](const auto& ring) -> Status {
        auto found =
            MODLIFT_TRY(gcd_with_cofactors(context->core, a->in(ring), b->in(ring), context->method));
        auto common = MODLIFT_TRY(call.wrap(std::move(found.gcd)));
        auto first = MODLIFT_TRY(call.wrap(std::move(found.a_cofactor)));
        auto second = MODLIFT_TRY(call.wrap(std::move(found.b_cofactor)));
        *gcd = common.give();
        *a_cofactor = first.give();
        *b_cofactor = second.give();
        return {};
      });
}

MODLIFT_C_CALL modlift_status modlift_gcd_of(modlift_context* context, size_t count,
                                             modlift_poly* const* operands, modlift_poly** gcd,
                                             modlift_poly** cofactors) {
  Call call{context};
  call.on(count, operands).needs_field().needs({gcd});
  return call.in_ring([&]<class Domain>(const PolyRing<Domain>& ring) -> Status {
    Context& core = context->core;
    const auto values = MODLIFT_TRY(values_of(core, ring, count, operands));
    auto common = MODLIFT_TRY(call.wrap(MODLIFT_TRY(gcd_of(core, values, context->method))));
    Buffer<Poly<Domain>> quotients{core};
    for (std::size_t i = 0; i < count && cofactors != nullptr; ++i) {
      const Poly<Domain>& value = *values[i];
      MODLIFT_TRY(quotients.push_back(
          MODLIFT_TRY(value.is_zero() ? clone(core, value) : divide(core, value, common->in(ring)))));
    }
    auto handles = MODLIFT_TRY(call.wrap_all(quotients));
    *gcd = common.give();
    give_all(handles, cofactors);
    return {};
  });
}

MODLIFT_C_CALL modlift_status modlift_lcm(modlift_context* context, const modlift_poly* a,
                                          const modlift_poly* b, modlift_poly** lcm) {
  return binary_in_field(context, a, b, lcm,
                         [&](auto&... arguments) { return modlift::lcm(arguments..., context->method); });
}

MODLIFT_C_CALL modlift_status modlift_lcm_of(modlift_context* context, size_t count,
                                             modlift_poly* const* operands, modlift_poly** lcm) {
  return Call{context}
      .on(count, operands)
      .needs_field()
      .give(lcm, [&]<class Domain>(const PolyRing<Domain>& ring) -> Result<Poly<Domain>> {
        const auto values = MODLIFT_TRY(values_of(context->core, ring, count, operands));
        return lcm_of(context->core, values, context->method);
      });
}

MODLIFT_C_CALL modlift_status modlift_extended_gcd(modlift_context* context, const modlift_poly* a,
                                                   const modlift_poly* b, modlift_poly** gcd,
                                                   modlift_poly** s, modlift_poly** t) {
  Call call{context};
  return call.on(a).on(b).needs_field().needs({gcd, s, t}).in_ring([&](const auto& ring) -> Status {
    auto found = MODLIFT_TRY(extended_gcd(context->core, a->in(ring), b->in(ring)));
    auto common = MODLIFT_TRY(call.wrap(std::move(found.gcd)));
    auto first = MODLIFT_TRY(call.wrap(std::move(found.s)));
    auto second = MODLIFT_TRY(call.wrap(std::move(found.t)));
    *gcd = common.give();
    *s = first.give();
    *t = second.give();
    return {};
  });
}
