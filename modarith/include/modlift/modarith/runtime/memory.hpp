// The account of a context's memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/allocator.hpp>
#include <modlift/modarith/runtime/executor.hpp>
#include <modlift/modarith/runtime/result.hpp>
#include <modlift/modarith/runtime/sharing.hpp>

namespace modlift {

class Context;
class Memory;

namespace detail {
struct Branches;
struct MemoryAccess;
inline bool has_plenty(const Memory& memory, std::uint64_t bytes) noexcept;
MODLIFT_DETAIL_HOT inline Status touch_pages(const Memory& memory, void* block, std::size_t bytes) noexcept;
}  // namespace detail

/// Hands out an allocator's memory up to a limit, and counts it. Any thread may take or return a block.
class Memory {
 public:
  Memory(const Memory&) = delete;
  Memory& operator=(const Memory&) = delete;

  /// A block of `bytes` (not 0), or null.
  MODLIFT_DETAIL_HOT [[nodiscard]] void* allocate(std::size_t bytes) noexcept {
    const Exclusive exclusive{*this};
    if (bytes > available()) return nullptr;
    if (!on_heap_) turnstile_.enter();
    void* const block = allocator_.allocate(allocator_.state, bytes);
    if (!on_heap_) turnstile_.leave();
    if (block != nullptr) {
      const bool at_home = home_.is_current();
      allocations_.add(1, at_home);
      in_use_.add(bytes, at_home);
      if (const std::size_t now = in_use(); now > peak()) detail::poke(peak_, now);
    }
    return block;
  }

  MODLIFT_DETAIL_HOT void deallocate(void* block, std::size_t bytes) noexcept {
    MODLIFT_EXPECTS(lifetime_.lasts() && "a context must outlive all that was made in it");
    const Exclusive exclusive{*this};
    in_use_.add(0 - bytes, home_.is_current());
    // The last block of an OwnedContext takes this object with it.
    if (!detail::bare_metal && on_heap_) return allocator_.deallocate(allocator_.state, block, bytes);
    turnstile_.enter();
    allocator_.deallocate(allocator_.state, block, bytes);
    turnstile_.leave();
  }

  void set_limit(std::size_t bytes) noexcept { limit_ = std::min(bytes, no_limit); }
  void reset_peak() noexcept { detail::poke(peak_, in_use()); }
  /// Whether polynomials keep here the digits of coefficients wider than 128 bits. By default, those of a
  /// BigInt lie on the heap, uncounted.
  void set_holds_digits(bool holds) noexcept { holds_digits_ = holds; }

  [[nodiscard]] std::size_t limit() const noexcept { return limit_; }
  [[nodiscard]] bool holds_digits() const noexcept { return holds_digits_; }
  [[nodiscard]] std::size_t in_use() const noexcept { return in_use_.value(); }
  [[nodiscard]] std::size_t peak() const noexcept { return detail::peek(peak_); }
  [[nodiscard]] std::size_t allocations() const noexcept { return allocations_.value(); }

 private:
  friend class Context;
  friend struct detail::Branches;
  friend struct detail::MemoryAccess;
  friend bool detail::has_plenty(const Memory& memory, std::uint64_t bytes) noexcept;
  friend Status detail::touch_pages(const Memory& memory, void* block, std::size_t bytes) noexcept;
  static constexpr std::size_t no_limit = PTRDIFF_MAX;

  /// Holds the executor's mutex while parallel tasks share this memory.
  class Exclusive {
   public:
    explicit Exclusive(const Memory& memory) noexcept : executor_(detail::peek(memory.shared_through_)) {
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

  Memory(const Context& owner, const Allocator& allocator, bool on_heap) noexcept
      : owner_(owner), allocator_(allocator), on_heap_(on_heap) {}

  [[nodiscard]] std::size_t available() const noexcept { return limit_ - std::min(limit_, in_use()); }

  const Context& owner_;
  Allocator allocator_;
  mutable Executor* shared_through_ = nullptr;
  std::size_t limit_ = no_limit;
  detail::Tally in_use_;
  detail::Tally allocations_;
  std::size_t peak_ = 0;
  bool holds_digits_ = false;
  bool on_heap_;  // Any other allocator is called by one thread at a time.
  [[no_unique_address]] detail::Turnstile turnstile_;
  [[no_unique_address]] detail::HomeThread home_;
  [[no_unique_address]] detail::Lifetime lifetime_;
};

struct detail::MemoryAccess {
  static bool lasts(const Memory& memory) noexcept { return memory.lifetime_.lasts(); }
  static bool is_at_home(const Memory& memory) noexcept { return memory.home_.is_current(); }
  /// Needs: the allocator passes each call on to the heap.
  static void count_as_heap(Memory& memory) noexcept { memory.on_heap_ = true; }
  /// Needs: one thread alone uses `memory`, whose allocator draws on `source`.
  static void copy_settings(Memory& memory, const Memory& source) noexcept {
    memory.limit_ = source.limit_;
    memory.holds_digits_ = source.holds_digits_;
    memory.on_heap_ = source.on_heap_;
  }
};

/// Whether so many bytes can be taken on a guess, with no risk that a later block goes short for it: the
/// memory is the heap's, and its limit is far off.
inline bool detail::has_plenty(const Memory& memory, std::uint64_t bytes) noexcept {
  constexpr std::uint64_t margin = 256;
  constexpr std::uint64_t least_limit = 1U << 26;
  return !small_code && memory.on_heap_ && memory.limit_ >= least_limit && bytes <= memory.limit_ / margin;
}

}  // namespace modlift
