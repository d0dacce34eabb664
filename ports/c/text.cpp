// Polynomials as text.
#include <c/text.hpp>

using namespace modlift;
using namespace modlift::detail::c;

MODLIFT_C_CALL modlift_status modlift_poly_from_text(modlift_context* context, const modlift_ring* ring,
                                                     const char* text, modlift_poly** poly) {
  return Call{context}.on(ring).needs({text}).give(
      poly, [&](const auto& over) { return with_place(*context, parse(context->core, over, text)); });
}

MODLIFT_C_CALL modlift_status modlift_poly_to_text(modlift_context* context, const modlift_poly* poly,
                                                   char* text, size_t capacity, size_t* length) {
  return to_text(context, poly, text, capacity, length);
}
