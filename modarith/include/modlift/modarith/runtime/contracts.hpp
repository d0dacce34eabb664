// Checks on what a caller has promised. A broken promise is a bug in the caller, and stops the program.
#pragma once

#include <modlift/modarith/runtime/config.hpp>

#if !MODLIFT_BARE_METAL
#include <cstdio>
#endif

// MODLIFT_REQUIRES is always checked, and MODLIFT_EXPECTS unless NDEBUG is defined. A debug build prints the
// condition, which may end in `&& "an explanation"`.
#ifdef NDEBUG
#define MODLIFT_DETAIL_DEBUG false
#define MODLIFT_REQUIRES(condition) ((condition) ? static_cast<void>(0) : __builtin_trap())
#define MODLIFT_EXPECTS(condition) static_cast<void>(sizeof(!(condition)))
#else
#define MODLIFT_DETAIL_DEBUG true
#define MODLIFT_REQUIRES(condition) \
  ((condition) ? static_cast<void>(0) : ::modlift::detail::stop("this does not hold: ", #condition))
#define MODLIFT_EXPECTS(condition) MODLIFT_REQUIRES(condition)
#endif

// Lets Clang warn when what a function returns outlives the marked argument.
#if __has_cpp_attribute(clang::lifetimebound)
#define MODLIFT_DETAIL_REFERS [[clang::lifetimebound]]
#else
#define MODLIFT_DETAIL_REFERS
#endif

namespace modlift::detail {

#if MODLIFT_BARE_METAL

[[noreturn, gnu::always_inline]] inline void stop(const char* /*what*/, const char* /*why*/) noexcept {
  __builtin_trap();
}

/// Firmware has no destructors to spare for this check.
struct Lifetime {
  static constexpr bool lasts() noexcept { return true; }
};

#else

[[noreturn, gnu::cold, gnu::noinline]] inline void stop(const char* what, const char* why) noexcept {
  static_cast<void>(std::fprintf(stderr, "modlift: %s%s\n", what, why));
  __builtin_trap();
}

/// A member by which a debug build notices that its object is gone, unless another has taken its place.
class Lifetime {
 public:
  Lifetime() noexcept = default;
  Lifetime(const Lifetime&) = delete;
  Lifetime& operator=(const Lifetime&) = delete;
  ~Lifetime() { self_ = nullptr; }

  [[nodiscard]] bool lasts() const noexcept { return self_ == this; }

 private:
  const Lifetime* volatile self_ = this;
};

#endif

}  // namespace modlift::detail
