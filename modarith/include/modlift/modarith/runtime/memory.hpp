// The account of a context's memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/allocator.hpp>
#include <modlift/modarith/runtime/executor.hpp>
#include <modlift/modarith/runtime/result.hpp>

namespace modlift {

class Context;
class Memory;

namespace detail {
struct Branches;
inline bool has_plenty(const Memory& memory, std::uint64_t bytes) noexcept;
inline Status touch_pages(const Memory& memory, void* block, std::size_t bytes) noexcept;
}  // namespace detail

/// Hands out an allocator's memory up to a limit, and counts it.
class Memory {
 public:
  Memory(const Memory&) = delete;
  Memory& operator=(const Memory&) = delete;

  /// A block of `bytes` (not 0), or null.
  [[nodiscard]] void* allocate(std::size_t bytes) noexcept {
    const Exclusive exclusive{*this};
    if (bytes > available()) return nullptr;
    void* block = allocator_.allocate(allocator_.state, bytes);
    if (block != nullptr) {
      ++allocations_;
      in_use_ += bytes;
      peak_ = std::max(peak_, in_use_);
    }
    return block;
  }

  void deallocate(void* block, std::size_t bytes) noexcept {
    const Exclusive exclusive{*this};
    allocator_.deallocate(allocator_.state, block, bytes);
    in_use_ -= bytes;
  }

  void set_limit(std::size_t bytes) noexcept { limit_ = std::min(bytes, no_limit); }
  void reset_peak() noexcept { peak_ = in_use_; }
  /// Whether polynomials keep here the digits of coefficients wider than 128 bits. By default, those of a
  /// BigInt lie on the heap, uncounted.
  void set_holds_digits(bool holds) noexcept { holds_digits_ = holds; }

  [[nodiscard]] std::size_t limit() const noexcept { return limit_; }
  [[nodiscard]] bool holds_digits() const noexcept { return holds_digits_; }
  [[nodiscard]] std::size_t in_use() const noexcept { return in_use_; }
  [[nodiscard]] std::size_t peak() const noexcept { return peak_; }
  [[nodiscard]] std::size_t allocations() const noexcept { return allocations_; }

 private:
  friend class Context;
  friend struct detail::Branches;
  friend bool detail::has_plenty(const Memory& memory, std::uint64_t bytes) noexcept;
  friend Status detail::touch_pages(const Memory& memory, void* block, std::size_t bytes) noexcept;
  static constexpr std::size_t no_limit = PTRDIFF_MAX;

  /// Holds the executor's mutex while parallel tasks share this memory.
  class Exclusive {
   public:
    explicit Exclusive(const Memory& memory) noexcept : executor_(memory.shared_through_) {
      if (executor_ != nullptr) executor_->lock();
    }
    Exclusive(const Exclusive&) = delete;
    Exclusive& operator=(const Exclusive&) = delete;
    ~Exclusive() {
      if (executor_ != nullptr) executor_->unlock();
    }

   private:
    Executor* executor_;
  };

  Memory(const Context& owner, const Allocator& allocator) noexcept : owner_(owner), allocator_(allocator) {}

  [[nodiscard]] std::size_t available() const noexcept { return limit_ - std::min(limit_, in_use_); }

  const Context& owner_;
  Allocator allocator_;
  Executor* shared_through_ = nullptr;
  std::size_t limit_ = no_limit;
  std::size_t in_use_ = 0;
  std::size_t peak_ = 0;
  std::size_t allocations_ = 0;
  bool holds_digits_ = false;
};

/// Whether so many bytes can be taken on a guess, with no risk that a later block goes short for it: the
/// memory is the heap's, and its limit is far off.
inline bool detail::has_plenty(const Memory& memory, std::uint64_t bytes) noexcept {
  constexpr std::uint64_t margin = 256;
  constexpr std::uint64_t least_limit = 1U << 26;
  return !small_code && memory.allocator_.allocate == heap_allocator().allocate &&
         memory.limit_ >= least_limit && bytes <= memory.limit_ / margin;
}

}  // namespace modlift
