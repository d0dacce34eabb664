// Scratch arrays of residues, aligned for the kernels.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <modlift/modarith/kernels/loops.hpp>
#include <modlift/modarith/runtime/context.hpp>
#include <utility>

namespace modlift::detail {

/// A stack of arrays in a context's memory. An array never moves, and lives until the innermost Frame that
/// was open when it was taken ends. The memory is kept for the next ones.
class Workspace {
  struct Block;

 public:
  explicit Workspace(Context& context) noexcept : memory_(&context.memory()) {}
  Workspace(Workspace&& other) noexcept
      : memory_(other.memory_),
        first_(std::exchange(other.first_, nullptr)),
        current_(std::exchange(other.current_, nullptr)),
        used_(std::exchange(other.used_, 0)) {}
  Workspace& operator=(Workspace&& other) noexcept {
    std::swap(memory_, other.memory_);
    std::swap(first_, other.first_);
    std::swap(current_, other.current_);
    std::swap(used_, other.used_);
    return *this;
  }
  ~Workspace() { release(first_); }

  class Frame {
   public:
    explicit Frame(Workspace& space) noexcept : space_(space), current_(space.current_), used_(space.used_) {}
    Frame(const Frame&) = delete;
    Frame& operator=(const Frame&) = delete;
    ~Frame() {
      space_.current_ = current_;
      space_.used_ = used_;
    }

   private:
    Workspace& space_;
    Block* current_;
    std::size_t used_;
  };

  /// `count` residues with unspecified values.
  Result<Residues> take(std::uint64_t count) noexcept {
    if (count > PTRDIFF_MAX / (4 * sizeof(Residue<>))) return out_of_memory;
    const std::size_t size = rounded(static_cast<std::size_t>(count));
    if (current_ == nullptr || size > current_->capacity - used_) MODLIFT_TRY(advance(size));
    return Residues{current_->data + std::exchange(used_, used_ + size), static_cast<std::size_t>(count)};
  }

  Result<Residues> take_zeros(std::uint64_t count) noexcept {
    const Residues taken = MODLIFT_TRY(take(count));
    std::fill(taken.begin(), taken.end(), Residue<>{});
    return taken;
  }

  Result<Residues> take_copy(ConstResidues values) noexcept {
    const Residues taken = MODLIFT_TRY(take(values.size()));
    std::copy(values.begin(), values.end(), taken.begin());
    return taken;
  }

 private:
  static constexpr std::size_t alignment = (small_code ? 1 : widest_vector) * sizeof(Residue<>);
  static constexpr std::size_t least_capacity = small_code ? 0 : 112;
  static constexpr std::size_t small_block = 2048;

  struct Block {
    Block* next;
    Residue<>* data;
    std::size_t capacity;
  };

  static std::size_t rounded(std::size_t count) noexcept { return small_code ? count : whole_vectors(count); }
  static std::size_t bytes_for(std::size_t capacity) noexcept {
    return sizeof(Block) + alignment + capacity * sizeof(Residue<>);
  }

  /// Moves on to a block with room for `size`.
  [[gnu::noinline]] Status advance(std::size_t size) noexcept {
    Block*& next = current_ == nullptr ? first_ : current_->next;
    Block** fit = &next;
    while (*fit != nullptr && (*fit)->capacity < size) fit = &(*fit)->next;
    if (*fit != nullptr) {
      Block* const block = std::exchange(*fit, (*fit)->next);
      block->next = std::exchange(next, block);
    } else {
      release(std::exchange(next, nullptr));
      const bool looks_ahead = current_ != nullptr && has_plenty(*memory_, current_->capacity);
      const std::size_t previous = looks_ahead ? current_->capacity : 0;
      const std::size_t capacity =
          std::max({size, previous < small_block ? 4 * previous : previous, least_capacity});
      auto* block = static_cast<Block*>(memory_->allocate(bytes_for(capacity)));
      if (block == nullptr) return out_of_memory;
      void* data = block + 1;
      std::size_t room = bytes_for(capacity) - sizeof(Block);
      std::align(alignment, capacity * sizeof(Residue<>), data, room);
      next = std::construct_at(block, Block{nullptr, static_cast<Residue<>*>(data), capacity});
      MODLIFT_TRY(touch_pages(*memory_, data, size * sizeof(Residue<>)));
    }
    current_ = next;
    used_ = 0;
    return {};
  }

  void release(Block* block) noexcept {
    while (block != nullptr) {
      Block* const next = block->next;
      memory_->deallocate(block, bytes_for(block->capacity));
      block = next;
    }
  }

  Memory* memory_;
  Block* first_ = nullptr;
  Block* current_ = nullptr;
  std::size_t used_ = 0;
};

}  // namespace modlift::detail
