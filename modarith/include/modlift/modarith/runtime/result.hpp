// Errors as values.
#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <modlift/modarith/runtime/contracts.hpp>
#include <modlift/modarith/runtime/try.hpp>
#include <new>
#include <optional>
#include <type_traits>
#include <utility>

namespace modlift {

/// The kind of a failure. On a Cortex-M it fills a word, which takes the shortest instructions.
enum class Errc : std::uint_fast8_t {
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
inline constexpr bool may_hold_failure = false;

struct ResultAccess;

[[noreturn]] inline void stop_at(const Error& unwrapped) noexcept {
  stop("a failure was used as a value: ", unwrapped.message);
}

/// GCC copies a whole Error through the stack at each step, but keeps its members in registers.
template <class E>
MODLIFT_DETAIL_VANISHES constexpr E copy_error(const E& error) noexcept {
  if constexpr (small_code && std::is_same_v<E, Error>) return {error.code, error.message};
  return error;
}

#if MODLIFT_SMALL_CODE

/// What a Result holds. As in a Status, a null message stands for success. So there is no flag to set, and
/// passing a failure on is the same code for every T.
template <class T, class E>
struct Either {
  E error;
  union {
    T value;
  };

  template <class U>
  constexpr Either(std::in_place_t /*tag*/, U&& made) : value(std::forward<U>(made)) {
    error.message = nullptr;
  }
  MODLIFT_DETAIL_VANISHES constexpr explicit Either(const E& failure) noexcept : error(copy_error(failure)) {}
  constexpr Either(const Either& other) requires std::copy_constructible<T> : error(other.error) {
    if (has_value()) std::construct_at(&value, other.value);
  }
  constexpr Either(Either&& other) noexcept : error(copy_error(other.error)) {
    if (has_value()) std::construct_at(&value, std::move(other.value));
  }
  constexpr Either& operator=(Either other) noexcept {
    std::destroy_at(this);
    return *std::construct_at(this, std::move(other));
  }
  MODLIFT_DETAIL_VANISHES constexpr ~Either() {
    if (has_value()) value.~T();
  }

  [[nodiscard]] MODLIFT_DETAIL_VANISHES constexpr bool has_value() const noexcept {
    return error.message == nullptr;
  }
  MODLIFT_DETAIL_VANISHES constexpr T* get() noexcept { return &value; }
  MODLIFT_DETAIL_VANISHES constexpr const T* get() const noexcept { return &value; }
};

#else

/// What a Result holds. It is trivially copied if T is.
template <class T, class E>
struct Either {
  std::optional<T> value;
  E error{};

  template <class U>
  constexpr Either(std::in_place_t tag, U&& made) : value(tag, std::forward<U>(made)) {}
  constexpr explicit Either(const E& failure) noexcept : error(failure) {}

  [[nodiscard]] constexpr bool has_value() const noexcept { return value.has_value(); }
  constexpr T* get() noexcept { return &*value; }
  constexpr const T* get() const noexcept { return &*value; }
};

#endif

}  // namespace detail

/// A value, or the reason that there is none. Unwrapping a failure prints its message, and traps.
template <class T, class E = Error>
class [[nodiscard]] Result {
 public:
  using value_type = T;

  template <class U = T>
  requires(std::convertible_to<U, T> && !std::is_base_of_v<Error, std::remove_cvref_t<U>> &&
           !std::is_same_v<std::remove_cvref_t<U>, Result>) constexpr Result(U&& value)
      : either_(std::in_place, std::forward<U>(value)) {
    if constexpr (detail::may_hold_failure<T>) {
      if (const auto held = either_.get()->status(); !held) either_ = detail::Either<T, E>{E{held.error()}};
    }
  }
  /// Forgets the particulars of the error, such as a place in a text.
  template <std::derived_from<E> Particular>
  requires(!std::is_same_v<Particular, E>) constexpr Result(Result<T, Particular>&& other)
      : Result(other ? Result{*std::move(other)} : Result{other.error()}) {}
  MODLIFT_DETAIL_VANISHES constexpr Result(const E& error) noexcept : either_(error) {}
  constexpr Result(const Error& error) noexcept requires(!std::is_same_v<E, Error>) : either_(E{error}) {}

#if MODLIFT_SMALL_CODE  // Inlined, the destructor vanishes wherever the outcome is known.
  Result(const Result&) = default;
  Result(Result&&) noexcept = default;
  Result& operator=(const Result&) = default;
  Result& operator=(Result&&) noexcept = default;
  MODLIFT_DETAIL_VANISHES ~Result() = default;
#endif

  /// Takes an outcome whose error has fewer particulars.
  template <class General>
  requires(std::derived_from<E, General> && !std::is_same_v<General, E>) constexpr Result& operator=(
      Result<T, General> other) {
    *this = other ? Result{*std::move(other)} : Result{other.error()};
    return *this;
  }

  MODLIFT_DETAIL_VANISHES constexpr explicit operator bool() const noexcept { return either_.has_value(); }

  MODLIFT_DETAIL_VANISHES constexpr T& operator*() & noexcept { return *operator->(); }
  MODLIFT_DETAIL_VANISHES constexpr const T& operator*() const& noexcept { return *operator->(); }
  /// The value itself, so that a reference to it outlives a temporary Result.
  MODLIFT_DETAIL_VANISHES constexpr T operator*() && noexcept(std::is_nothrow_move_constructible_v<T>) {
    return static_cast<T&&>(*operator->());
  }
  MODLIFT_DETAIL_VANISHES constexpr T* operator->() noexcept MODLIFT_DETAIL_REFERS {
    if (!*this) detail::stop_at(either_.error);
    return either_.get();
  }
  MODLIFT_DETAIL_VANISHES constexpr const T* operator->() const noexcept MODLIFT_DETAIL_REFERS {
    if (!*this) detail::stop_at(either_.error);
    return either_.get();
  }

  [[nodiscard]] MODLIFT_DETAIL_VANISHES constexpr const E& error() const noexcept {
    MODLIFT_REQUIRES(!*this && "a success has no error");
    return either_.error;
  }

 private:
  friend struct detail::ResultAccess;

  detail::Either<T, E> either_;
};

/// Success, or the reason for a failure.
template <>
class [[nodiscard]] Result<void> {
 public:
  using value_type = void;

  constexpr Result() noexcept = default;
  MODLIFT_DETAIL_VANISHES constexpr Result(const Error& error) noexcept : error_(detail::copy_error(error)) {}
#if MODLIFT_SMALL_CODE  // With a copy constructor of its own, it is made in place and not copied out.
  MODLIFT_DETAIL_VANISHES constexpr Result(const Result& other) noexcept : Result(other.error_) {}
  constexpr Result& operator=(const Result&) noexcept = default;
#endif

  MODLIFT_DETAIL_VANISHES constexpr explicit operator bool() const noexcept {
    return error_.message == nullptr;
  }
  MODLIFT_DETAIL_VANISHES constexpr void operator*() const noexcept {
    if (error_.message != nullptr) detail::stop_at(error_);
  }

  [[nodiscard]] MODLIFT_DETAIL_VANISHES constexpr const Error& error() const noexcept {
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

#if MODLIFT_SMALL_CODE

template <class T>
T relocate(T* value) noexcept {
  T moved = std::move(*value);
  value->~T();
  return moved;
}

struct ResultAccess {
  /// `*std::move(result)`, for a success that is about to be destroyed. One call moves and destroys the
  /// value, and the result is marked as a failure, so that the compiler drops its destructor.
  template <class T, class E>
  MODLIFT_DETAIL_VANISHES static T last_use(Result<T, E>& result) noexcept requires std::is_class_v<T> &&
      (!std::is_trivially_copyable_v<T>) {
    struct Mark {
      E& error;
      MODLIFT_DETAIL_VANISHES ~Mark() { error.message = ""; }
    } const after_the_call{result.either_.error};
    return detail::relocate(result.either_.get());
  }
  template <class Other>
  MODLIFT_DETAIL_VANISHES static constexpr auto last_use(Other& result) {
    return *std::move(result);
  }
};

#endif

/// Calls `work`, and turns the `bad_alloc` of a growing integer into an error value.
template <class Work>
MODLIFT_DETAIL_VANISHES inline auto guarded(Work&& work) -> decltype(work()) {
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
