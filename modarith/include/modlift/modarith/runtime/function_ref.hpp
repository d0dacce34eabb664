// A non-owning reference to a callable.
#pragma once

#include <memory>
#include <type_traits>
#include <utility>

namespace modlift {

template <class Signature>
class FunctionRef;

/// Refers to a callable object, which must outlive it. It never allocates.
template <class R, class... Args>
class FunctionRef<R(Args...)> {
 public:
  constexpr FunctionRef() noexcept = default;

  template <class F>
  requires(!std::is_same_v<std::remove_cvref_t<F>, FunctionRef> && std::is_invocable_r_v<R, F&, Args...>)
      FunctionRef(F&& callable)
  noexcept
      : object_(std::addressof(callable)), call_([](const void* object, Args... args) -> R {
          auto* typed = static_cast<std::remove_reference_t<F>*>(const_cast<void*>(object));
          return (*typed)(std::forward<Args>(args)...);
        }) {}

  constexpr explicit operator bool() const noexcept { return call_ != nullptr; }
  R operator()(Args... args) const { return call_(object_, std::forward<Args>(args)...); }

 private:
  const void* object_ = nullptr;
  R (*call_)(const void*, Args...) = nullptr;
};

}  // namespace modlift
