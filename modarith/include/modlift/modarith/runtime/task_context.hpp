// A context for a task that makes many small values.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <modlift/modarith/runtime/double_word.hpp>
#include <modlift/modarith/runtime/heap_context.hpp>
#include <new>
#include <utility>

namespace modlift::detail {

/// Tasks share one account of memory, and queue for it at every block. This context draws on that account,
/// but keeps the small blocks that are returned and hands them out again. What is to outlast it must be
/// cloned.
class TaskContext {
 public:
  explicit TaskContext(Context& caller) noexcept
      : caller_(caller), stand_in_(caller, Allocator{take, give_back, this}) {
    MemoryAccess::copy_settings(get().memory(), caller.memory());
    get().random = caller.random;
  }
  TaskContext(const TaskContext&) = delete;
  TaskContext& operator=(const TaskContext&) = delete;
  ~TaskContext() {
    caller_.counters += get().counters;
    release();
  }

  [[nodiscard]] Context& get() noexcept { return stand_in_.get(); }

 private:
  struct Spare {
    Spare* next;
  };

  static constexpr std::size_t least_block = 64;
  static constexpr std::size_t sizes = 9;  // A block over 16 KB is used for far longer than the queue takes.

  /// Blocks are kept by their size, which is `least_block` times a power of two.
  static std::size_t doublings_for(std::size_t bytes) noexcept {
    return bit_length((bytes - 1) / least_block);
  }

  static void* take(void* state, std::size_t bytes) noexcept {
    TaskContext& self = *static_cast<TaskContext*>(state);
    if (const std::size_t k = doublings_for(bytes); k < sizes) {
      if (Spare*& first = self.spares_[k]; first != nullptr) return std::exchange(first, first->next);
      bytes = least_block << k;
    }
    return self.caller_.memory().allocate(bytes);
  }

  static void give_back(void* state, void* block, std::size_t bytes) noexcept {
    TaskContext& self = *static_cast<TaskContext*>(state);
    const std::size_t k = doublings_for(bytes);
    if (k >= sizes) return self.caller_.memory().deallocate(block, bytes);
    self.spares_[k] = ::new (block) Spare{self.spares_[k]};
  }

  void release() noexcept {
    for (std::size_t k = 0; k < sizes; ++k) {
      while (spares_[k] != nullptr)
        caller_.memory().deallocate(std::exchange(spares_[k], spares_[k]->next), least_block << k);
    }
  }

  Context& caller_;
  std::array<Spare*, sizes> spares_{};
  HeapContext stand_in_;
};

}  // namespace modlift::detail
