// Where the limbs of wide coefficients lie.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <limits>
#include <modlift/modarith/integers/limbs.hpp>
#include <modlift/modarith/runtime/buffer.hpp>
#include <utility>

namespace modlift::detail {

/// Resizes a block as `realloc` does, and frees it for 0 bytes. Null stands for no heap.
using DigitHeap = void* (*)(void* block, std::size_t bytes) noexcept;

inline void* resize_on_heap(void* block, std::size_t bytes) noexcept {
  if (bytes != 0) return std::realloc(block, bytes);
  std::free(block);
  return nullptr;
}

/// A fixed-width integer does not name the heap, so firmware does not link it.
template <class Int>
constexpr DigitHeap digit_heap() noexcept {
  if constexpr (std::numeric_limits<Int>::is_bounded) {
    return nullptr;
  } else {
    return resize_on_heap;
  }
}

/// A growable array of limbs in a context's memory. Once it is to hold an integer of more than 128 bits, it
/// moves to the heap, if it has one and the memory does not hold digits.
class DigitBuffer {
 public:
  DigitBuffer() noexcept = default;
  DigitBuffer(Context& context, DigitHeap outside) noexcept : storage_{&context.memory()}, heap_(outside) {}
  DigitBuffer(DigitBuffer&& other) noexcept
      : storage_(std::exchange(other.storage_, {other.storage_.memory})), heap_(other.heap_) {}
  DigitBuffer& operator=(DigitBuffer&& other) noexcept {
    std::swap(storage_, other.storage_);
    std::swap(heap_, other.heap_);
    return *this;
  }
  ~DigitBuffer() { release(); }

  [[nodiscard]] DigitHeap heap() const noexcept { return heap_; }
  [[nodiscard]] std::size_t size() const noexcept { return storage_.size; }
  [[nodiscard]] Limb* data() noexcept { return static_cast<Limb*>(storage_.data); }
  [[nodiscard]] const Limb* data() const noexcept { return static_cast<const Limb*>(storage_.data); }
  [[nodiscard]] Limb* end() noexcept { return data() + size(); }

  /// Whether `reserve_more` would leave the limbs where they are.
  [[nodiscard]] bool has_room(std::uint64_t count, std::uint64_t width) const noexcept {
    return count <= storage_.capacity - size() && !must_leave(width);
  }

  /// Makes room for `count` more limbs, of integers that have up to `width` each.
  Status reserve_more(std::uint64_t count, std::uint64_t width) noexcept {
    const bool fits = count <= storage_.capacity - size();
    return fits && (width <= 2 || storage_.memory == nullptr) ? Status{} : make_room(count, width);
  }

  /// The same on a guess, where there is plenty of memory.
  void foresee(std::uint64_t count, std::uint64_t width) noexcept {
    if (storage_.memory != nullptr && has_plenty(*storage_.memory, count * sizeof(Limb)))
      static_cast<void>(reserve_more(count, width));
  }

  /// Needs: room. New limbs are as the caller left them.
  void resize(std::size_t count) noexcept {
    MODLIFT_EXPECTS(count <= storage_.capacity);
    storage_.size = count;
  }

 private:
  [[nodiscard]] bool is_on_heap() const noexcept { return storage_.memory == nullptr && heap_ != nullptr; }

  MODLIFT_DETAIL_VANISHES [[nodiscard]] bool must_leave(std::uint64_t width) const noexcept {
    return !bare_metal && width > 2 && heap_ != nullptr && !is_on_heap() && !storage_.memory->holds_digits();
  }

  [[gnu::noinline]] Status make_room(std::uint64_t count, std::uint64_t width) noexcept {
    if (has_room(count, width)) return {};
    if constexpr (!MODLIFT_BARE_METAL) {
      if (must_leave(width) || is_on_heap()) return grow_on_heap(count);
    }
    return storage_.grow(count, sizeof(Limb), nullptr);
  }

  Status grow_on_heap(std::uint64_t count) noexcept {
    if (count > PTRDIFF_MAX / (4 * sizeof(Limb))) return out_of_memory;
    const std::size_t capacity = size() + std::max(static_cast<std::size_t>(count), size() / 2 + 16);
    void* const block = heap_(is_on_heap() ? storage_.data : nullptr, (capacity + 1) * sizeof(Limb));
    if (block == nullptr) return out_of_memory;
    if (!is_on_heap()) {
      std::copy_n(data(), size(), static_cast<Limb*>(block));
      release();
    }
    storage_ = {nullptr, block, size(), capacity};
    return {};
  }

  void release() const noexcept {
    if (storage_.data == nullptr) return;
    if (storage_.memory != nullptr)
      return storage_.memory->deallocate(storage_.data, storage_.capacity * sizeof(Limb));
    heap_(storage_.data, 0);
  }

  Storage storage_;
  DigitHeap heap_ = nullptr;
};

}  // namespace modlift::detail
