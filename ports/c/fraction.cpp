// Rational functions.
#include <c/text.hpp>

using namespace modlift;
using namespace modlift::detail::c;

MODLIFT_C_CALL modlift_status modlift_fraction_from_text(modlift_context* context, const modlift_ring* ring,
                                                         const char* text, modlift_fraction** fraction) {
  return Call{context}.on(ring).needs_field().needs({text}).give(fraction, [&](const auto& over) {
    return with_place(*context, parse_fraction(context->core, over, text, context->method));
  });
}

MODLIFT_C_CALL modlift_status modlift_fraction_to_text(modlift_context* context,
                                                       const modlift_fraction* fraction, char* text,
                                                       size_t capacity, size_t* length) {
  return to_text(context, fraction, text, capacity, length);
}

MODLIFT_C_CALL modlift_status modlift_cancel(modlift_context* context, const modlift_poly* numerator,
                                             const modlift_poly* denominator, modlift_fraction** fraction) {
  return binary_in_field(context, numerator, denominator, fraction,
                         [&](auto&... arguments) { return cancel(arguments..., context->method); });
}

MODLIFT_C_CALL modlift_status modlift_fraction_parts(modlift_context* context,
                                                     const modlift_fraction* fraction,
                                                     modlift_poly** numerator, modlift_poly** denominator) {
  Call call{context};
  return call.on(fraction).needs({numerator, denominator}).in_ring([&](const auto& ring) -> Status {
    auto top = MODLIFT_TRY(call.wrap(MODLIFT_TRY(clone(context->core, fraction->in(ring).numerator()))));
    auto bottom = MODLIFT_TRY(call.wrap(MODLIFT_TRY(clone(context->core, fraction->in(ring).denominator()))));
    *numerator = top.give();
    *denominator = bottom.give();
    return {};
  });
}

MODLIFT_C_CALL modlift_status modlift_fraction_add(modlift_context* context, const modlift_fraction* a,
                                                   const modlift_fraction* b, modlift_fraction** sum) {
  return binary(context, a, b, sum, [&](auto&... arguments) { return add(arguments..., context->method); });
}

MODLIFT_C_CALL modlift_status modlift_fraction_subtract(modlift_context* context, const modlift_fraction* a,
                                                        const modlift_fraction* b,
                                                        modlift_fraction** difference) {
  return binary(context, a, b, difference,
                [&](auto&... arguments) { return subtract(arguments..., context->method); });
}

MODLIFT_C_CALL modlift_status modlift_fraction_multiply(modlift_context* context, const modlift_fraction* a,
                                                        const modlift_fraction* b,
                                                        modlift_fraction** product) {
  return binary(context, a, b, product,
                [&](auto&... arguments) { return multiply(arguments..., context->method); });
}

MODLIFT_C_CALL modlift_status modlift_fraction_divide(modlift_context* context, const modlift_fraction* a,
                                                      const modlift_fraction* b,
                                                      modlift_fraction** quotient) {
  return binary(context, a, b, quotient,
                [&](auto&... arguments) { return divide(arguments..., context->method); });
}

MODLIFT_C_CALL modlift_status modlift_fraction_sum(modlift_context* context, size_t count,
                                                   modlift_fraction* const* terms, modlift_fraction** sum) {
  return Call{context}
      .on(count, terms)
      .give(sum, [&]<class Domain>(const PolyRing<Domain>& ring) -> Result<RationalFunction<Domain>> {
        return sum_of(context->core, MODLIFT_TRY(values_of(context->core, ring, count, terms)),
                      context->method);
      });
}

MODLIFT_C_CALL modlift_status modlift_fraction_power(modlift_context* context, const modlift_fraction* a,
                                                     int64_t exponent, modlift_fraction** power) {
  return Call{context}.on(a).give(
      power, [&](const auto& ring) { return modlift::power(context->core, a->in(ring), exponent); });
}

MODLIFT_C_CALL modlift_status modlift_fraction_equal(modlift_context* context, const modlift_fraction* a,
                                                     const modlift_fraction* b, int32_t* equal) {
  return Call{context}.on(a).on(b).needs({equal}).in_ring([&](const auto& ring) {
    *equal = a->in(ring) == b->in(ring) ? 1 : 0;
    return Status{};
  });
}

MODLIFT_C_CALL void modlift_fraction_free(modlift_fraction* fraction) { release(fraction); }
