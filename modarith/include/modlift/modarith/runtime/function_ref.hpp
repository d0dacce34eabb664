// A non-owning reference to a callable.
#pragma once

#include <memory>
#include <modlift/modarith/runtime/contracts.hpp>
#include <type_traits>
#include <utility>

namespace modlift {
namespace detail {

/// Whether a forwarded argument is a temporary that frees something at the end of its statement.
template <class T>
concept IsOwningTemporary = !std::is_lvalue_reference_v<T> && !std::is_trivially_destructible_v<T>;

/// Whether users keep references of this signature in variables, and not only pass them on.
template <class Signature>
inline constexpr bool is_kept = false;

}  // namespace detail

template <class Signature>
class FunctionRef;

/// Refers to a callable object, which must outlive it. It never allocates.
template <class R, class... Args>
class FunctionRef<R(Args...)> {
 public:
  constexpr FunctionRef() noexcept = default;

  template <class F>
  requires(!std::is_same_v<std::remove_cvref_t<F>, FunctionRef> && std::is_invocable_r_v<R, F&, Args...> &&
           !(detail::is_kept<R(Args...)> && detail::IsOwningTemporary<F>))
      FunctionRef(F&& callable MODLIFT_DETAIL_REFERS)
  noexcept
      : object_(std::addressof(callable)), call_([](const void* object, Args... args) -> R {
          auto* typed = static_cast<std::remove_reference_t<F>*>(const_cast<void*>(object));
          return (*typed)(std::forward<Args>(args)...);
        }) {}

  template <class F>
  requires(detail::is_kept<R(Args...)>&& detail::IsOwningTemporary<F>&& std::is_invocable_r_v<R, F&, Args...>)
      [[deprecated("this refers to a temporary: give the callable a name")]] FunctionRef(
          F&& callable) noexcept
      : FunctionRef(callable) {}

  constexpr explicit operator bool() const noexcept { return call_ != nullptr; }
  MODLIFT_DETAIL_VANISHES R operator()(Args... args) const {
    return call_(object_, std::forward<Args>(args)...);
  }

 private:
  const void* object_ = nullptr;
  R (*call_)(const void*, Args...) = nullptr;
};

}  // namespace modlift
