// The block that holds a polynomial's value.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <modlift/poly/terms/terms.hpp>
#include <new>
#include <type_traits>
#include <utility>

namespace modlift::detail {

/// Owns some ScaledTerms, alone or with others. A polynomial never changes, so its copies in one context
/// share them. Keeping them in a block also keeps polynomials in flight off a small stack.
template <class S>
class SharedTerms {
 public:
  SharedTerms() noexcept = default;
  SharedTerms(SharedTerms&& other) noexcept : block_(std::exchange(other.block_, nullptr)) {}
  SharedTerms& operator=(SharedTerms&& other) noexcept {
    SharedTerms taken{std::move(other)};
    std::swap(block_, taken.block_);
    return *this;
  }
  ~SharedTerms() {
    if (block_ != nullptr) drop(block_);
  }

  /// The block ends in `tail_words` more, for the terms' arrays.
  static Result<SharedTerms> make(Context& context, Terms<S>&& terms, Element<S> denominator,
                                  std::size_t tail_words = 0) noexcept {
    const std::size_t bytes = sizeof(Block) + tail_words * sizeof(std::uint64_t);
    void* const block = context.memory().allocate(bytes);
    if (block == nullptr) return out_of_memory;
    SharedTerms shared;
    shared.block_ = ::new (block) Block{{std::move(terms), std::move(denominator)}, &context.memory()};
    if constexpr (!small_code) shared.block_->sharing = {bytes, 1};
    return shared;
  }

  /// Parallel tasks may share and drop the same block.
  [[nodiscard]] SharedTerms share() const noexcept {
    SharedTerms other;
    if ((other.block_ = block_) != nullptr) __atomic_fetch_add(&block_->sharing.owners, 1, __ATOMIC_RELAXED);
    return other;
  }

  explicit operator bool() const noexcept { return block_ != nullptr; }
  ScaledTerms<S>& operator*() const noexcept { return block_->value; }
  ScaledTerms<S>* operator->() const noexcept { return &block_->value; }

  [[nodiscard]] bool is_shared() const noexcept { return is_shared(block_); }
  [[nodiscard]] bool has_tail() const noexcept { return bytes_of(block_) != sizeof(Block); }
  [[nodiscard]] std::uint64_t* tail() const noexcept {
    return static_cast<std::uint64_t*>(static_cast<void*>(block_ + 1));
  }

 private:
  struct Sharing {
    std::size_t bytes;
    std::size_t owners;
  };
  /// Small code neither shares, since its processor may lack atomic operations, nor gives a block a tail.
  struct Unshared {};
  struct Block {
    ScaledTerms<S> value;
    Memory* memory;
    [[no_unique_address]] std::conditional_t<small_code, Unshared, Sharing> sharing{};
  };

  static std::size_t bytes_of([[maybe_unused]] const Block* block) noexcept {
    if constexpr (!small_code) return block->sharing.bytes;
    return sizeof(Block);
  }

  static bool is_shared([[maybe_unused]] const Block* block) noexcept {
    if constexpr (!small_code) return __atomic_load_n(&block->sharing.owners, __ATOMIC_ACQUIRE) != 1;
    return false;
  }

  [[gnu::noinline]] static void drop(Block* block) noexcept {
    if constexpr (!small_code) {
      if (is_shared(block) && __atomic_sub_fetch(&block->sharing.owners, 1, __ATOMIC_ACQ_REL) != 0) return;
    }
    Memory& memory = *block->memory;
    const std::size_t bytes = bytes_of(block);
    std::destroy_at(block);
    memory.deallocate(block, bytes);
  }

  Block* block_ = nullptr;
};

}  // namespace modlift::detail
