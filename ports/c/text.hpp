// What polynomials and fractions share on their way to and from text.
#pragma once

#include <algorithm>
#include <c/call.hpp>

namespace modlift::detail::c {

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

}  // namespace modlift::detail::c
