// A context that a movable class can hold.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <modlift/modarith/runtime/context.hpp>
#include <modlift/modarith/runtime/sharing.hpp>
#include <new>

namespace modlift {
namespace detail {

/// A context on the heap, which its handle and each of its blocks keep alive.
class KeptContext final : public Context {
 public:
  struct Release {
    void operator()(Context* context) const noexcept { static_cast<KeptContext*>(context)->release(); }
  };

  KeptContext() noexcept : Context(Allocator{take, give_back, this}) {
    MemoryAccess::count_as_heap(memory());
  }

 private:
  static void* take(void* self, std::size_t bytes) noexcept {
    void* const block = std::malloc(bytes);
    if (block != nullptr) static_cast<KeptContext*>(self)->owners_.add();
    return block;
  }

  static void give_back(void* self, void* block, std::size_t /*bytes*/) noexcept {
    std::free(block);
    static_cast<KeptContext*>(self)->release();
  }

  // Out of line, since GCC would take the deletion for the end of every caller's context.
  [[gnu::noinline]] void release() noexcept {
    if (owners_.remove_is_last()) delete this;
  }

  Owners owners_;
};

}  // namespace detail

/// Points to a context that takes its memory from the heap. That context ends only once this pointer and all
/// its blocks are gone, so a class may declare, assign and destroy its members in any order. Zero holds no
/// block: to compute, keep this pointer or a ring that was made in the context.
using OwnedContext = std::unique_ptr<Context, detail::KeptContext::Release>;

[[nodiscard]] inline Result<OwnedContext> make_context() noexcept {
  OwnedContext context{new (std::nothrow) detail::KeptContext};
  if (!context) return detail::out_of_memory;
  return context;
}

}  // namespace modlift
