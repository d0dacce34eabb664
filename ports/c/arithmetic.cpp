// The arithmetic of polynomials.
#include <c/call.hpp>

using namespace modlift;
using namespace modlift::detail::c;

MODLIFT_C_CALL modlift_status modlift_add(modlift_context* context, const modlift_poly* a,
                                          const modlift_poly* b, modlift_poly** sum) {
  return binary(context, a, b, sum, [](auto&... arguments) { return add(arguments...); });
}

MODLIFT_C_CALL modlift_status modlift_subtract(modlift_context* context, const modlift_poly* a,
                                               const modlift_poly* b, modlift_poly** difference) {
  return binary(context, a, b, difference, [](auto&... arguments) { return subtract(arguments...); });
}

MODLIFT_C_CALL modlift_status modlift_multiply(modlift_context* context, const modlift_poly* a,
                                               const modlift_poly* b, modlift_poly** product) {
  return binary(context, a, b, product, [](auto&... arguments) { return multiply(arguments...); });
}

MODLIFT_C_CALL modlift_status modlift_divide(modlift_context* context, const modlift_poly* a,
                                             const modlift_poly* b, modlift_poly** quotient) {
  return binary(context, a, b, quotient, [](auto&... arguments) { return divide(arguments...); });
}

MODLIFT_C_CALL modlift_status modlift_power(modlift_context* context, const modlift_poly* a,
                                            uint64_t exponent, modlift_poly** power) {
  return Call{context}.on(a).give(
      power, [&](const auto& ring) { return modlift::power(context->core, a->in(ring), exponent); });
}

MODLIFT_C_CALL modlift_status modlift_monic(modlift_context* context, const modlift_poly* a,
                                            modlift_poly** monic) {
  return Call{context}.on(a).give(
      monic, [&](const auto& ring) { return modlift::monic(context->core, a->in(ring)); });
}

MODLIFT_C_CALL modlift_status modlift_equal(modlift_context* context, const modlift_poly* a,
                                            const modlift_poly* b, int32_t* equal) {
  return Call{context}.on(a).on(b).needs({equal}).in_ring([&](const auto& ring) {
    *equal = a->in(ring) == b->in(ring) ? 1 : 0;
    return Status{};
  });
}

MODLIFT_C_CALL void modlift_poly_free(modlift_poly* poly) { release(poly); }
