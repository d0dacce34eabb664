// Errors as values.
#pragma once

#include <concepts>
#include <cstdint>
#include <modlift/modarith/runtime/contracts.hpp>
#include <new>
#include <optional>
#include <type_traits>
#include <utility>

namespace modlift {

/// The kind of a failure.
enum class Errc : std::uint8_t {
  no_result,      ///< The input is valid, and what was asked for does not exist.
  bad_input,      ///< The input is malformed, or breaks a stated condition.
  ring_mismatch,  ///< The operands belong to different rings.
  zero_divisor,   ///< An element that had to be inverted is not a unit.
  unsupported,    ///< The method does not apply to this ring.
  out_of_memory,  ///< The buffer, the allocator or the memory limit is exhausted.
  overflow,       ///< A number does not fit the fixed-width integer type.
  limit,          ///< A size limit was passed.
  cancelled,      ///< The monitor asked to stop.
  unlucky,        ///< Every random choice that was tried failed.
};

struct Error {
  Errc code{};
  const char* message = "";  ///< A string literal that names the cause.
};

namespace detail {

/// A polynomial or a fraction, which keeps the error of a formula that was assigned to it.
template <class T>
concept MayHoldFailure = requires {
  typename T::HoldsFailures;
};

[[noreturn]] inline void stop_at(const Error& unwrapped) noexcept {
  stop("a failure was used as a value: ", unwrapped.message);
}

}  // namespace detail

/// A value, or the reason that there is none. Unwrapping a failure prints its message, and traps.
template <class T, class E = Error>
class [[nodiscard]] Result {
 public:
  using value_type = T;

  template <class U = T>
  requires(std::convertible_to<U, T> && !std::is_base_of_v<Error, std::remove_cvref_t<U>> &&
           !std::is_same_v<std::remove_cvref_t<U>, Result>) constexpr Result(U&& value)
      : value_(std::in_place, std::forward<U>(value)) {
    if constexpr (detail::MayHoldFailure<T>) {
      if (value_->status()) return;
      error_ = E{value_->status().error()};
      value_.reset();
    }
  }
  /// Forgets the particulars of the error, such as a place in a text.
  template <std::derived_from<E> Particular>
  requires(!std::is_same_v<Particular, E>) constexpr Result(Result<T, Particular>&& other)
      : Result(other ? Result{*std::move(other)} : Result{other.error()}) {}
  constexpr Result(const E& error) noexcept : error_(error) {}
  constexpr Result(const Error& error) noexcept requires(!std::is_same_v<E, Error>) : error_{error} {}

  constexpr explicit operator bool() const noexcept { return value_.has_value(); }

  constexpr T& operator*() & noexcept { return *operator->(); }
  constexpr const T& operator*() const& noexcept { return *operator->(); }
  /// The value itself, so that a reference to it outlives a temporary Result.
  constexpr T operator*() && noexcept(std::is_nothrow_move_constructible_v<T>) {
    return std::move(*operator->());
  }
  constexpr T* operator->() noexcept MODLIFT_DETAIL_REFERS {
    if (!value_) detail::stop_at(error_);
    return &*value_;
  }
  constexpr const T* operator->() const noexcept MODLIFT_DETAIL_REFERS {
    if (!value_) detail::stop_at(error_);
    return &*value_;
  }

  [[nodiscard]] constexpr const E& error() const noexcept {
    MODLIFT_REQUIRES(!value_ && "a success has no error");
    return error_;
  }

 private:
  std::optional<T> value_;
  E error_{};
};

/// Success, or the reason for a failure.
template <>
class [[nodiscard]] Result<void> {
 public:
  using value_type = void;

  constexpr Result() noexcept = default;
  constexpr Result(const Error& error) noexcept : error_(error) {}

  constexpr explicit operator bool() const noexcept { return error_.message == nullptr; }
  constexpr void operator*() const noexcept {
    if (error_.message != nullptr) detail::stop_at(error_);
  }

  [[nodiscard]] constexpr const Error& error() const noexcept {
    MODLIFT_REQUIRES(error_.message != nullptr && "a success has no error");
    return error_;
  }

 private:
  Error error_{Errc{}, nullptr};
};

using Status = Result<void>;

namespace detail {

inline constexpr Errc last_errc = Errc::unlucky;
inline constexpr Error out_of_memory{Errc::out_of_memory, "out of memory"};
inline constexpr Error cancelled{Errc::cancelled, "cancelled"};

/// Calls `work`, and turns the `bad_alloc` of a growing integer into an error value.
template <class Work>
auto guarded(Work&& work) -> decltype(work()) {
#ifdef __cpp_exceptions
  try {
    return work();
  } catch (const std::bad_alloc&) {
    return out_of_memory;
  }
#else
  return work();
#endif
}

}  // namespace detail
}  // namespace modlift

/// The value of a Result. If it holds an error, the enclosing function returns that error instead.
/// Do not use it inside a braced initialiser: members that were already built would leak.
#define MODLIFT_TRY(...) MODLIFT_DETAIL_TRY(MODLIFT_DETAIL_TRIED, __VA_ARGS__)

// These nest, and must not warn of shadowing. Clang calls __COUNTER__ an extension, and GCC misplaces
// pragmas. NOLINTBEGIN(bugprone-macro-parentheses)
#ifdef __clang__
#define MODLIFT_DETAIL_TRIED modlift_tried
#define MODLIFT_DETAIL_DECLARE(name) \
  _Pragma("clang diagnostic push")   \
      _Pragma("clang diagnostic ignored \"-Wshadow-all\"") auto name _Pragma("clang diagnostic pop")
#else
#define MODLIFT_DETAIL_JOIN(a, b) a##b
#define MODLIFT_DETAIL_NUMBERED(number) MODLIFT_DETAIL_JOIN(modlift_tried_, number)
#define MODLIFT_DETAIL_TRIED MODLIFT_DETAIL_NUMBERED(__COUNTER__)
#define MODLIFT_DETAIL_DECLARE(name) auto name
#endif
#define MODLIFT_DETAIL_TRY(name, ...)             \
  __extension__({                                 \
    MODLIFT_DETAIL_DECLARE(name) = (__VA_ARGS__); \
    if (!name) return name.error();               \
    *std::move(name);                             \
  })
// NOLINTEND(bugprone-macro-parentheses)
