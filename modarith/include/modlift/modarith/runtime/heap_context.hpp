// A context for the digits that lie outside the caller's memory.
#pragma once

#include <cstdint>
#include <modlift/modarith/runtime/context.hpp>

namespace modlift::detail {

/// It takes its memory from the heap, and is cancelled with the context that it stands in for.
class HeapContext {
 public:
  explicit HeapContext(Context& caller) noexcept : ask_{caller} { follow(caller); }
  /// It takes its memory from `source` instead.
  HeapContext(Context& caller, const Allocator& source) noexcept : ask_{caller}, context_(source) {
    follow(caller);
  }

  [[nodiscard]] Context& get() noexcept { return context_; }

 private:
  struct Ask {
    Context& caller;
    bool operator()(const Context& /*own*/) const noexcept {
      return static_cast<bool>(caller.spend(UINT32_MAX));
    }
  };

  void follow(const Context& caller) noexcept {
    context_.kernel = caller.kernel;
    context_.limits = caller.limits;
    if (caller.monitor) context_.monitor = ask_;
  }

  Ask ask_;
  Context context_;
};

}  // namespace modlift::detail
