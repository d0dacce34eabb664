// Statuses and their messages.
#include <c/call.hpp>
#include <cstdio>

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

}  // namespace

modlift_status fail(modlift_context& context, modlift_status status, const char* message) noexcept {
  if (message != context.message.data())
    std::snprintf(context.message.data(), context.message.size(), "%s", message);
  return status;
}

modlift_status run(modlift_context& context, FunctionRef<Status()> work) noexcept {
  const Status status = guarded(work);
  return status ? MODLIFT_OK : fail(context, status_of(status.error().code), status.error().message);
}

Error located(modlift_context& context, const ParseError& error) noexcept {
  if (error.line == 0) return {error.code, error.message};
  std::snprintf(context.message.data(), context.message.size(), "line %zu, column %zu: %s", error.line,
                error.column, error.message);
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
