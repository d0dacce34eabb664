// Polynomials, fractions, errors and Results of them, written to a standard stream.
#pragma once

#include <modlift/modarith/runtime/hide_macros.inc>
// Up to the end, the macros of other libraries are hidden.
#include <modlift/poly.hpp>
#include <ostream>

namespace modlift {

inline std::ostream& operator<<(std::ostream& stream, const Error& error) { return stream << error.message; }
inline std::ostream& operator<<(std::ostream& stream, const Text& text) { return stream << text.view(); }

inline std::ostream& operator<<(std::ostream& stream, const Status& status) {
  return status ? stream << "success" : stream << "error: " << status.error();
}
template <std::same_as<Text> T>
std::ostream& operator<<(std::ostream& stream, const Result<T>& text) {
  return text ? stream << *text : stream << Status{text.error()};
}

/// What `print` writes or, for a failure, `error: ` and its message. It works on the heap, and in no context
/// of the caller's.
template <class T>
requires detail::may_hold_failure<detail::ValueOf<T>> std::ostream& operator<<(std::ostream& stream,
                                                                               const T& a) {
  Context context;
  const auto text = [&]() -> Result<Text> {
    MODLIFT_TRY(detail::admit_operand(a));
    return to_string(context, detail::unwrapped(a));
  }();
  return stream << text;
}

}  // namespace modlift

// They come back here.
#include <modlift/modarith/runtime/restore_macros.inc>
