// The block that holds a polynomial's value.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <modlift/modarith/runtime/sharing.hpp>
#include <modlift/poly/terms/terms.hpp>
#include <new>
#include <type_traits>
#include <utility>

namespace modlift::detail {

/// Owns some ScaledTerms, alone or with others. A polynomial never changes, so its copies
/// share them, on any thread. Keeping them in a block also keeps polynomials in flight off a small stack.
template <class S>
class SharedTerms {
 public:
  SharedTerms() noexcept = default;
  SharedTerms(const SharedTerms& other) noexcept : block_(other.block_) {
    if (block_ != nullptr) block_->owners.add();
  }
  SharedTerms(SharedTerms&& other) noexcept : block_(std::exchange(other.block_, nullptr)) {}
  SharedTerms& operator=(SharedTerms other) noexcept {
    std::swap(block_, other.block_);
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
    if constexpr (!small_code) shared.block_->bytes = bytes;
    return shared;
  }

  explicit operator bool() const noexcept { return block_ != nullptr; }
  ScaledTerms<S>& operator*() const noexcept { return block_->value; }
  ScaledTerms<S>* operator->() const noexcept { return &block_->value; }

  [[nodiscard]] bool is_shared() const noexcept { return block_->owners.are_several(); }
  [[nodiscard]] bool has_tail() const noexcept { return bytes_of(block_) != sizeof(Block); }
  [[nodiscard]] std::uint64_t* tail() const noexcept {
    return static_cast<std::uint64_t*>(static_cast<void*>(block_ + 1));
  }

 private:
  /// Small code gives no block a tail.
  struct Tailless {};
  struct Block {
    ScaledTerms<S> value;
    Memory* memory;
    Owners owners{};
    [[no_unique_address]] std::conditional_t<small_code, Tailless, std::size_t> bytes{};
  };

  static std::size_t bytes_of([[maybe_unused]] const Block* block) noexcept {
    if constexpr (!small_code) return block->bytes;
    return sizeof(Block);
  }

  [[gnu::noinline]] static void drop(Block* block) noexcept {
    if (!block->owners.remove_is_last()) return;
    Memory& memory = *block->memory;
    const std::size_t bytes = bytes_of(block);
    std::destroy_at(block);
    memory.deallocate(block, bytes);
  }

  Block* block_ = nullptr;
};

}  // namespace modlift::detail
