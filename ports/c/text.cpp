// Polynomials as text.
#include <c/call.hpp>

using namespace modlift;
using namespace modlift::detail::c;

modlift_status modlift_poly_from_text(modlift_context* context, const modlift_ring* ring, const char* text,
                                      modlift_poly** poly) {
  return Call{context}.on(ring).needs({text}).give(
      poly, [&]<class Domain>(const PolyRing<Domain>& over) -> Result<Poly<Domain>> {
        auto parsed = parse(context->core, over, text);
        if (!parsed) return located(*context, parsed.error());
        return *std::move(parsed);
      });
}

modlift_status modlift_poly_to_text(modlift_context* context, const modlift_poly* poly, char* text,
                                    size_t capacity, size_t* length) {
  const std::size_t room = text != nullptr ? capacity : 0;
  std::size_t size = 0;
  const auto sink = [&](std::string_view piece) -> Status {
    if (piece.size() >= SIZE_MAX - size) return Error{Errc::limit, "the text is too long to measure"};
    if (size + piece.size() < room) piece.copy(text + size, piece.size());
    size += piece.size();
    return {};
  };
  const modlift_status status = Call{context}.on(poly).in_ring([&](const auto& ring) -> Status {
    MODLIFT_TRY(print(context->core, poly->in(ring), sink));
    if (length != nullptr) *length = size;
    if (text != nullptr && size >= room) return Error{Errc::overflow, "the text does not fit the array"};
    return {};
  });
  if (room != 0) text[status == MODLIFT_OK ? size : 0] = '\0';
  return status;
}
