// A growable array in a context's memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <modlift/modarith/context.hpp>
#include <modlift/modarith/wide.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift {
namespace detail {

/// Room for `count` elements of `element_size` bytes, or null.
[[gnu::noinline]] inline void* allocate_array(Memory* memory, std::size_t element_size,
                                              std::uint64_t count) noexcept {
  const std::uint64_t bytes = saturating_product(count, element_size);
  if (memory == nullptr || bytes > PTRDIFF_MAX) return nullptr;
  return memory->allocate(static_cast<std::size_t>(bytes));
}

/// Moves `size` plain elements to a block for `wanted`, and returns it. Null means that nothing changed.
/// One copy of this serves every such element type.
[[gnu::noinline]] inline void* move_bytes(Memory* memory, void* data, std::size_t size, std::size_t& capacity,
                                          std::size_t element_size, std::uint64_t wanted) noexcept {
  void* moved = allocate_array(memory, element_size, wanted);
  if (moved == nullptr) return nullptr;
  if (data != nullptr) {
    std::memcpy(moved, data, size * element_size);
    memory->deallocate(data, capacity * element_size);
  }
  capacity = static_cast<std::size_t>(wanted);
  return moved;
}

}  // namespace detail

/// Like `std::vector`, except that growing returns a Status and copying is explicit. A failure leaves the
/// contents as they were. Sizes are 64-bit, so that a product of sizes cannot wrap on a 32-bit target.
template <class T>
class Buffer {
 public:
  using value_type = T;

  /// An empty buffer that cannot grow until another is moved into it.
  Buffer() noexcept = default;
  explicit Buffer(Context& context) noexcept : memory_(&context.memory()) {}
  Buffer(Buffer&& other) noexcept : memory_(other.memory_) { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    Buffer{std::move(other)}.swap(*this);
    return *this;
  }
  ~Buffer() { release(); }

  void swap(Buffer& other) noexcept {
    std::swap(memory_, other.memory_);
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
  }

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] std::size_t capacity() const noexcept { return capacity_; }
  [[nodiscard]] bool empty() const noexcept { return size_ == 0; }
  [[nodiscard]] T* data() noexcept { return data_; }
  [[nodiscard]] const T* data() const noexcept { return data_; }
  [[nodiscard]] T* begin() noexcept { return data_; }
  [[nodiscard]] const T* begin() const noexcept { return data_; }
  [[nodiscard]] T* end() noexcept { return data_ + size_; }
  [[nodiscard]] const T* end() const noexcept { return data_ + size_; }
  [[nodiscard]] T& back() noexcept { return (*this)[size_ - 1]; }
  [[nodiscard]] const T& back() const noexcept { return (*this)[size_ - 1]; }
  [[nodiscard]] std::span<T> span() noexcept { return {data_, size_}; }
  [[nodiscard]] std::span<const T> span() const noexcept { return {data_, size_}; }
  [[nodiscard]] std::span<T> span(std::size_t first, std::size_t count) noexcept {
    MODLIFT_EXPECTS(first + count <= size_);
    return {data_ + first, count};
  }
  [[nodiscard]] std::span<const T> span(std::size_t first, std::size_t count) const noexcept {
    MODLIFT_EXPECTS(first + count <= size_);
    return {data_ + first, count};
  }
  T& operator[](std::size_t i) noexcept {
    MODLIFT_EXPECTS(i < size_);
    return data_[i];
  }
  const T& operator[](std::size_t i) const noexcept {
    MODLIFT_EXPECTS(i < size_);
    return data_[i];
  }

  Status reserve(std::uint64_t count) noexcept { return count <= capacity_ ? Status{} : move_to(count); }

  /// Makes room for `count` more elements, growing geometrically.
  Status reserve_more(std::uint64_t count) noexcept {
    if (count <= capacity_ - size_) return {};
    if (count > PTRDIFF_MAX) return detail::out_of_memory;
    return move_to(std::max<std::uint64_t>(size_ + count, size_ + size_ / 2 + 4));
  }

  /// New elements are value-initialised.
  Status resize(std::uint64_t count) {
    MODLIFT_TRY(reserve(count));
    while (size_ < count) std::construct_at(data_ + size_++);
    truncate(static_cast<std::size_t>(count));
    return {};
  }

  /// Replaces the contents by `count` value-initialised elements.
  Status reset(std::uint64_t count) {
    MODLIFT_TRY(reserve(count));
    clear();
    return resize(count);
  }

  /// Needs: `values` lie outside this buffer.
  Status append(std::span<const T> values) {
    MODLIFT_TRY(reserve_more(values.size()));
    std::uninitialized_copy(values.begin(), values.end(), end());
    size_ += values.size();
    return {};
  }

  Status push_back(T value) noexcept {
    MODLIFT_TRY(reserve_more(1));
    push_reserved(std::move(value));
    return {};
  }

  /// Needs: room for one more element.
  void push_reserved(T value) noexcept {
    MODLIFT_EXPECTS(size_ < capacity_);
    std::construct_at(data_ + size_++, std::move(value));
  }

  void truncate(std::size_t count) noexcept {
    MODLIFT_EXPECTS(count <= size_);
    std::destroy(data_ + count, end());
    size_ = count;
  }
  void pop_back() noexcept { truncate(size_ - 1); }
  void clear() noexcept { truncate(0); }

 private:
  static constexpr std::size_t element_size = sizeof(T);  // NOLINT(bugprone-sizeof-expression)

  Status move_to(std::uint64_t capacity) noexcept {
    static_assert(alignof(T) <= alignof(std::max_align_t));
    if constexpr (std::is_trivially_copyable_v<T>) {
      void* moved = detail::move_bytes(memory_, data_, size_, capacity_, element_size, capacity);
      if (moved == nullptr) return detail::out_of_memory;
      data_ = static_cast<T*>(moved);
      return {};
    } else {
      return move_objects(capacity);
    }
  }

  [[gnu::noinline]] Status move_objects(std::uint64_t capacity) noexcept {
    auto* moved = static_cast<T*>(detail::allocate_array(memory_, element_size, capacity));
    if (moved == nullptr) return detail::out_of_memory;
    std::uninitialized_move(begin(), end(), moved);
    release();
    data_ = moved;
    capacity_ = static_cast<std::size_t>(capacity);
    return {};
  }

  void release() noexcept {
    if (data_ == nullptr) return;
    std::destroy(begin(), end());
    memory_->deallocate(data_, capacity_ * element_size);
  }

  Memory* memory_ = nullptr;
  T* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

namespace detail {

/// Like `buffer.reset(count)`, but a long array is filled in steps, between which it can be cancelled.
template <class T>
Status reset_in_steps([[maybe_unused]] Context& context, Buffer<T>& buffer, std::uint64_t count) {
  if constexpr (!small_code) {
    buffer.clear();
    constexpr std::size_t step = 1U << 18;
    MODLIFT_TRY(buffer.reserve(count));
    while (count - buffer.size() > step) {
      MODLIFT_TRY(buffer.resize(buffer.size() + step));
      MODLIFT_TRY(context.spend(step));
    }
    return buffer.resize(count);
  }
  return buffer.reset(count);
}

}  // namespace detail

/// A buffer of `count` value-initialised elements.
template <class T>
Result<Buffer<T>> allocate(Context& context, std::uint64_t count) {
  Buffer<T> buffer{context};
  MODLIFT_TRY(detail::small_code ? buffer.resize(count) : detail::reset_in_steps(context, buffer, count));
  return buffer;
}

/// A buffer that holds a copy of `values`.
template <class Range, class T = typename Range::value_type>
Result<Buffer<T>> copy_of(Context& context, const Range& values) {
  Buffer<T> buffer{context};
  MODLIFT_TRY(buffer.reserve(values.size()));
  MODLIFT_TRY(buffer.append({values.data(), values.size()}));
  return buffer;
}

}  // namespace modlift
