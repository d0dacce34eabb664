// One object in a context's memory, which keeps it off a small stack.
#pragma once

#include <cstddef>
#include <memory>
#include <modlift/modarith/runtime/context.hpp>
#include <new>
#include <utility>

namespace modlift::detail {

/// Like `std::unique_ptr`. The object stays where it is when the box moves.
template <class T>
class Box {
 public:
  Box() noexcept = default;
  Box(Box&& other) noexcept : memory_(other.memory_), object_(std::exchange(other.object_, nullptr)) {}
  Box& operator=(Box&& other) noexcept {
    Box taken{std::move(other)};
    std::swap(memory_, taken.memory_);
    std::swap(object_, taken.object_);
    return *this;
  }
  ~Box() {
    if (object_ != nullptr) destroy(*memory_, object_);
  }

  explicit operator bool() const noexcept { return object_ != nullptr; }
  T& operator*() const noexcept { return *object_; }
  T* operator->() const noexcept { return object_; }

 private:
  template <class U, class... Args>
  friend Result<Box<U>> make_box(Context& context, Args&&... args);

  Box(Memory& memory, T* object) noexcept : memory_(&memory), object_(object) {}

  [[gnu::noinline]] static void destroy(Memory& memory, T* object) noexcept {
    std::destroy_at(object);
    memory.deallocate(object, sizeof(T));
  }

  Memory* memory_ = nullptr;
  T* object_ = nullptr;
};

/// A box that holds `T{args...}`.
template <class T, class... Args>
Result<Box<T>> make_box(Context& context, Args&&... args) {
  static_assert(alignof(T) <= alignof(std::max_align_t));
  Memory& memory = context.memory();
  void* block = memory.allocate(sizeof(T));
  if (block == nullptr) return out_of_memory;
  if constexpr (noexcept(T{std::forward<Args>(args)...}))
    return Box<T>{memory, ::new (block) T{std::forward<Args>(args)...}};
  auto box = guarded([&]() -> Result<Box<T>> {
    return Box<T>{memory, ::new (block) T{std::forward<Args>(args)...}};
  });
  if (!box) memory.deallocate(block, sizeof(T));
  return box;
}

}  // namespace modlift::detail
