// A scratch array that takes no memory while it is short.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift::detail {

/// Up to `Held` elements lie in the object itself, and more in a Buffer.
template <class T, std::size_t Held>
class HoldingBuffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  explicit HoldingBuffer(Context& context) noexcept : spilled_(context) {}
  HoldingBuffer(const HoldingBuffer&) = delete;
  HoldingBuffer& operator=(const HoldingBuffer&) = delete;

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] bool empty() const noexcept { return size_ == 0; }
  [[nodiscard]] T* data() noexcept { return data_; }
  [[nodiscard]] const T* data() const noexcept { return data_; }
  [[nodiscard]] T* begin() noexcept { return data_; }
  [[nodiscard]] const T* begin() const noexcept { return data_; }
  [[nodiscard]] T* end() noexcept { return data_ + size_; }
  [[nodiscard]] const T* end() const noexcept { return data_ + size_; }
  [[nodiscard]] T& back() noexcept { return data_[size_ - 1]; }
  [[nodiscard]] std::span<T> span() noexcept { return {data_, size_}; }
  [[nodiscard]] std::span<T> span(std::size_t first, std::size_t count) noexcept {
    return span().subspan(first, count);
  }
  T& operator[](std::size_t i) noexcept {
    MODLIFT_EXPECTS(i < size_);
    return data_[i];
  }
  const T& operator[](std::size_t i) const noexcept {
    MODLIFT_EXPECTS(i < size_);
    return data_[i];
  }

  Status reserve(std::uint64_t count) noexcept { return count <= capacity_ ? Status{} : spill(count); }
  Status reserve_more(std::uint64_t count) noexcept {
    return count <= capacity_ - size_ ? Status{} : spill(size_ + std::max<std::uint64_t>(count, size_ / 2));
  }

  /// New elements are value-initialised.
  Status resize(std::uint64_t count) noexcept {
    MODLIFT_TRY(reserve(count));
    if (count > size_) std::fill(end(), data_ + count, T{});
    size_ = static_cast<std::size_t>(count);
    return {};
  }

  Status push_back(T value) noexcept {
    MODLIFT_TRY(reserve_more(1));
    push_reserved(value);
    return {};
  }
  void push_reserved(T value) noexcept { *extend_reserved(1) = value; }

  /// Appends `count` elements, which the caller then sets. Needs: room for them.
  T* extend_reserved(std::size_t count) noexcept {
    MODLIFT_EXPECTS(count <= capacity_ - size_);
    return data_ + std::exchange(size_, size_ + count);
  }

  void truncate(std::size_t count) noexcept {
    MODLIFT_EXPECTS(count <= size_);
    size_ = count;
  }
  void pop_back() noexcept { --size_; }
  void clear() noexcept { size_ = 0; }

 private:
  [[gnu::noinline]] Status spill(std::uint64_t count) noexcept {
    const bool held = spilled_.capacity() == 0;
    spilled_.clear();
    if (!held) BufferAccess::extend(spilled_, size_);
    MODLIFT_TRY(spilled_.reserve(count));
    if (held) std::copy_n(data_, size_, spilled_.data());
    data_ = spilled_.data();
    capacity_ = spilled_.capacity();
    return {};
  }

  alignas(T) std::array<std::byte, Held * sizeof(T)> held_;
  T* data_ = static_cast<T*>(static_cast<void*>(held_.data()));
  std::size_t size_ = 0;
  std::size_t capacity_ = Held;
  Buffer<T> spilled_;
};

/// Small code has no stack to spare.
template <class T, std::size_t Held>
using SmallBuffer =
    std::conditional_t<small_code || !std::is_trivially_copyable_v<T>, Buffer<T>, HoldingBuffer<T, Held>>;

template <class T>
T* extend_reserved(Buffer<T>& buffer, std::size_t count) noexcept {
  return BufferAccess::extend(buffer, count);
}
template <class T, std::size_t Held>
T* extend_reserved(HoldingBuffer<T, Held>& buffer, std::size_t count) noexcept {
  return buffer.extend_reserved(count);
}

}  // namespace modlift::detail
