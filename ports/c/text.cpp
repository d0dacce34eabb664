// Polynomials and fractions as text.
#include <algorithm>
#include <c/call.hpp>

namespace modlift::detail::c {
namespace {

template <class Value>
Result<Value> with_place(modlift_context& context, Result<Value, ParseError> parsed) {
  if (!parsed) return located(context, parsed.error());
  return *std::move(parsed);
}

template <class Handle>
modlift_status to_text(modlift_context* context, const Handle* handle, char* text, size_t capacity,
                       size_t* length) {
  const std::size_t room = text != nullptr ? capacity : 0;
  std::size_t size = 0;
  const auto sink = [&](std::string_view piece) -> Status {
    if (piece.size() >= SIZE_MAX - size) return Error{Errc::limit, "the text is too long to measure"};
    if (size + piece.size() < room) std::copy(piece.begin(), piece.end(), text + size);
    size += piece.size();
    return {};
  };
  const modlift_status status = Call{context}.on(handle).in_ring([&](const auto& ring) -> Status {
    MODLIFT_TRY(print(context->core, handle->in(ring), sink));
    if (length != nullptr) *length = size;
    if (text != nullptr && size >= room) return Error{Errc::overflow, "the text does not fit the array"};
    return {};
  });
  if (room != 0) text[status == MODLIFT_OK ? size : 0] = '\0';
  return status;
}

}  // namespace
}  // namespace modlift::detail::c

using namespace modlift;
using namespace modlift::detail::c;

modlift_status modlift_poly_from_text(modlift_context* context, const modlift_ring* ring, const char* text,
                                      modlift_poly** poly) {
  return Call{context}.on(ring).needs({text}).give(
      poly, [&](const auto& over) { return with_place(*context, parse(context->core, over, text)); });
}

modlift_status modlift_poly_to_text(modlift_context* context, const modlift_poly* poly, char* text,
                                    size_t capacity, size_t* length) {
  return to_text(context, poly, text, capacity, length);
}

modlift_status modlift_fraction_from_text(modlift_context* context, const modlift_ring* ring,
                                          const char* text, modlift_fraction** fraction) {
  return Call{context}.on(ring).needs_field().needs({text}).give(fraction, [&](const auto& over) {
    return with_place(*context, parse_fraction(context->core, over, text, context->method));
  });
}

modlift_status modlift_fraction_to_text(modlift_context* context, const modlift_fraction* fraction,
                                        char* text, size_t capacity, size_t* length) {
  return to_text(context, fraction, text, capacity, length);
}
