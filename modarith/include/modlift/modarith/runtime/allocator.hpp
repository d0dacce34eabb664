// Where memory comes from: the heap, a caller's buffer, or a caller's own allocator.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <memory>
#include <new>
#include <span>

namespace modlift {

/// A source of memory. Blocks are aligned for any scalar type, and a failure is a null pointer.
struct Allocator {
  void* (*allocate)(void* state, std::size_t bytes) = nullptr;
  void (*deallocate)(void* state, void* block, std::size_t bytes) = nullptr;
  void* state = nullptr;
};

namespace detail {

inline Allocator heap_allocator() noexcept {
  return {[](void* /*state*/, std::size_t bytes) { return std::malloc(bytes); },
          [](void* /*state*/, void* block, std::size_t /*bytes*/) { std::free(block); }, nullptr};
}

/// First fit over a fixed buffer. Free blocks are listed by address and merge with their neighbours, so
/// the buffer is whole again once everything has been returned.
class Pool {
 public:
  Pool() noexcept = default;

  explicit Pool(std::span<std::byte> bytes) noexcept {
    void* start = bytes.data();
    std::size_t size = bytes.size();
    if (std::align(alignof(std::max_align_t), granule, start, size) != nullptr) {
      free_ = ::new (start) Hole{size / granule * granule, nullptr};
    }
  }

  [[nodiscard]] Allocator allocator() noexcept {
    return {[](void* pool, std::size_t bytes) { return static_cast<Pool*>(pool)->take(rounded(bytes)); },
            [](void* pool, void* block, std::size_t bytes) {
              static_cast<Pool*>(pool)->give_back(block, rounded(bytes));
            },
            this};
  }

 private:
  struct Hole {
    std::size_t size;
    Hole* next;
  };
  static constexpr std::size_t granule = std::max(alignof(std::max_align_t), sizeof(Hole));

  static std::size_t rounded(std::size_t bytes) noexcept { return (bytes + granule - 1) / granule * granule; }
  static void* after(Hole* hole, std::size_t bytes) noexcept {
    return reinterpret_cast<std::byte*>(hole) + bytes;
  }

  void* take(std::size_t bytes) noexcept {
    for (Hole** link = &free_; *link != nullptr; link = &(*link)->next) {
      Hole* hole = *link;
      if (hole->size < bytes) continue;
      *link =
          hole->size == bytes ? hole->next : ::new (after(hole, bytes)) Hole{hole->size - bytes, hole->next};
      return hole;
    }
    return nullptr;
  }

  void give_back(void* block, std::size_t bytes) noexcept {
    Hole* before = nullptr;
    Hole** link = &free_;
    while (*link != nullptr && static_cast<void*>(*link) < block) {
      before = *link;
      link = &before->next;
    }
    *link = ::new (block) Hole{bytes, *link};
    merge_with_next(*link);
    if (before != nullptr) merge_with_next(before);
  }

  static void merge_with_next(Hole* hole) noexcept {
    if (hole->next != nullptr && after(hole, hole->size) == hole->next) {
      *hole = {hole->size + hole->next->size, hole->next->next};
    }
  }

  Hole* free_ = nullptr;
};

}  // namespace detail
}  // namespace modlift
