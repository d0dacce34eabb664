// Statuses and their messages.
#include <algorithm>
#include <array>
#include <c/call.hpp>
#include <charconv>
#include <initializer_list>
#include <string_view>

namespace modlift::detail::c {
namespace {

modlift_status status_of(Errc code) noexcept {
  switch (code) {
    case Errc::no_result: return MODLIFT_NO_RESULT;
    case Errc::bad_input: return MODLIFT_BAD_INPUT;
    case Errc::ring_mismatch: return MODLIFT_RING_MISMATCH;
    case Errc::zero_divisor: return MODLIFT_ZERO_DIVISOR;
    case Errc::unsupported: return MODLIFT_UNSUPPORTED;
    case Errc::out_of_memory: return MODLIFT_OUT_OF_MEMORY;
    case Errc::overflow: return MODLIFT_OVERFLOW;
    case Errc::limit: return MODLIFT_LIMIT;
    case Errc::cancelled: return MODLIFT_CANCELLED;
    case Errc::unlucky: break;
  }
  return MODLIFT_UNLUCKY;
}

/// Keeps as much of the pieces as fits. `snprintf` would link the heap into firmware.
void set_message(modlift_context& context, std::initializer_list<std::string_view> pieces) noexcept {
  std::size_t size = 0;
  for (const std::string_view piece : pieces) {
    const std::size_t count = std::min(piece.size(), context.message.size() - 1 - size);
    std::copy_n(piece.data(), count, context.message.data() + size);
    size += count;
  }
  context.message[size] = '\0';
}

std::string_view spelled(std::array<char, 20>& digits, std::size_t number) noexcept {
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr};
}

}  // namespace

modlift_status fail(modlift_context& context, modlift_status status, const char* message) noexcept {
  if (message != context.message.data()) set_message(context, {message});
  return status;
}

modlift_status run(modlift_context& context, FunctionRef<Status()> work) noexcept {
  const Status status = guarded(work);
  if (status) return MODLIFT_OK;
  return fail(context, status_of(status.error().code), status.error().message);
}

Error located(modlift_context& context, const ParseError& error) noexcept {
  if (error.line == 0) return {error.code, error.message};
  std::array<char, 20> line;
  std::array<char, 20> column;
  set_message(context, {"line ", spelled(line, error.line), ", column ", spelled(column, error.column), ": ",
                        error.message});
  return {error.code, context.message.data()};
}

}  // namespace modlift::detail::c

const char* modlift_version() { return MODLIFT_C_VERSION; }

const char* modlift_status_name(modlift_status status) {
  switch (status) {
    case MODLIFT_OK: return "success";
    case MODLIFT_NO_RESULT: return "no such result";
    case MODLIFT_BAD_INPUT: return "bad input";
    case MODLIFT_LIMIT: return "past a limit";
    case MODLIFT_OUT_OF_MEMORY: return "out of memory";
    case MODLIFT_CANCELLED: return "cancelled";
    case MODLIFT_RING_MISMATCH: return "different rings";
    case MODLIFT_ZERO_DIVISOR: return "zero divisor";
    case MODLIFT_UNSUPPORTED: return "unsupported";
    case MODLIFT_OVERFLOW: return "does not fit";
    case MODLIFT_UNLUCKY: return "unlucky";
    case MODLIFT_BAD_ARGUMENT: return "bad argument";
    default: return "unknown status";
  }
}

const char* modlift_message(const modlift_context* context) {
  return modlift::detail::c::is_handle(context) ? context->message.data() : "this is not a context";
}
