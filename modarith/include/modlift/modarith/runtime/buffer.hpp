// A growable array in a context's memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <modlift/modarith/runtime/context.hpp>
#include <modlift/modarith/runtime/double_word.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift {
namespace detail {

/// A Buffer without its element type, so that the code for growing is not repeated for each.
struct Storage {
  /// Moves `count` objects, and destroys the originals. Null stands for copying their bytes.
  using Relocate = void (*)(void* to, void* from, std::size_t count) noexcept;

  Memory* memory = nullptr;  ///< Null if the elements lie in a block that is someone else's.
  void* data = nullptr;
  std::size_t size = 0;
  std::size_t capacity = 0;

  /// Leaves it empty, with its memory.
  MODLIFT_DETAIL_SHARED Storage take() noexcept {
    return {memory, std::exchange(data, nullptr), std::exchange(size, 0), std::exchange(capacity, 0)};
  }

  /// Frees its block, and takes that of `other`.
  MODLIFT_DETAIL_SHARED void replace(Storage& other, std::size_t element_size) noexcept {
    const Storage taken = other.take();
    deallocate(element_size);
    *this = taken;
  }

  void deallocate(std::size_t element_size) const noexcept {
    if (data != nullptr && memory != nullptr) memory->deallocate(data, capacity * element_size);
  }

  /// Moves the elements to a block for `wanted`.
  MODLIFT_DETAIL_HOT [[gnu::noinline]] Status move_to(std::uint64_t wanted, std::size_t element_size,
                                                      Relocate relocate) noexcept {
    const std::uint64_t bytes = saturating_product(wanted, element_size);
    if (memory == nullptr || bytes > PTRDIFF_MAX) return out_of_memory;
    void* const block = memory->allocate(static_cast<std::size_t>(bytes));
    if (block == nullptr) return out_of_memory;
    if (const Status touched = touch_pages(*memory, block, size * element_size); !touched) {
      memory->deallocate(block, static_cast<std::size_t>(bytes));
      return touched;
    }
    if (data != nullptr) {
      if (relocate != nullptr) {
        relocate(block, data, size);
      } else {
        std::memcpy(block, data, size * element_size);
      }
      memory->deallocate(data, capacity * element_size);
    }
    data = block;
    capacity = static_cast<std::size_t>(wanted);
    return {};
  }

  Status touch(void* block, std::size_t bytes) const noexcept {
    return memory == nullptr ? Status{} : touch_pages(*memory, block, bytes);
  }

  /// Makes room for `count` more elements, growing geometrically.
  MODLIFT_DETAIL_HOT [[gnu::noinline]] Status grow(std::uint64_t count, std::size_t element_size,
                                                   Relocate relocate) noexcept {
    if (count > PTRDIFF_MAX) return out_of_memory;
    return move_to(size + std::max<std::uint64_t>(count, size / 2 + 4), element_size, relocate);
  }

  // Elements of one size that move as bytes share these.
  template <std::size_t Size, Relocate How>
  MODLIFT_DETAIL_SHARED Status reserve(std::uint64_t count) noexcept {
    return count <= capacity ? Status{} : move_to(count, Size, How);
  }
  template <std::size_t Size, Relocate How>
  MODLIFT_DETAIL_SHARED Status reserve_more(std::uint64_t count) noexcept {
    return count <= capacity - size ? Status{} : grow(count, Size, How);
  }
  template <std::size_t Size>
  MODLIFT_DETAIL_SHARED Status resize_with_zeros(std::uint64_t count) noexcept {
    MODLIFT_TRY(reserve<Size, nullptr>(count));
    const std::size_t kept = std::exchange(size, static_cast<std::size_t>(count));
    if (size > kept) std::memset(static_cast<std::byte*>(data) + kept * Size, 0, (size - kept) * Size);
    return {};
  }
};

struct BufferAccess;

}  // namespace detail

/// Like `std::vector`, except that growing returns a Status and copying is explicit. A failure leaves the
/// contents as they were. Sizes are 64-bit, so that a product of sizes cannot wrap on a 32-bit target.
template <class T>
class Buffer {
 public:
  using value_type = T;

  /// An empty buffer that cannot grow until another is moved into it.
  Buffer() noexcept = default;
  explicit Buffer(Context& context) noexcept : storage_{&context.memory()} {}
  MODLIFT_DETAIL_VANISHES Buffer(Buffer&& other) noexcept : storage_(other.storage_.take()) {}
  MODLIFT_DETAIL_VANISHES Buffer& operator=(Buffer&& other) noexcept {
    if constexpr (std::is_trivially_destructible_v<T>) {
      storage_.replace(other.storage_, element_size);
    } else {
      Buffer{std::move(other)}.swap(*this);
    }
    return *this;
  }
  ~Buffer() { release(); }

  void swap(Buffer& other) noexcept { std::swap(storage_, other.storage_); }

  [[nodiscard]] std::size_t size() const noexcept { return storage_.size; }
  [[nodiscard]] std::size_t capacity() const noexcept { return storage_.capacity; }
  [[nodiscard]] bool empty() const noexcept { return size() == 0; }
  [[nodiscard]] T* data() noexcept { return static_cast<T*>(storage_.data); }
  [[nodiscard]] const T* data() const noexcept { return static_cast<const T*>(storage_.data); }
  [[nodiscard]] T* begin() noexcept { return data(); }
  [[nodiscard]] const T* begin() const noexcept { return data(); }
  [[nodiscard]] T* end() noexcept { return data() + size(); }
  [[nodiscard]] const T* end() const noexcept { return data() + size(); }
  [[nodiscard]] T& back() noexcept { return (*this)[size() - 1]; }
  [[nodiscard]] const T& back() const noexcept { return (*this)[size() - 1]; }
  [[nodiscard]] std::span<T> span() noexcept { return {data(), size()}; }
  [[nodiscard]] std::span<const T> span() const noexcept { return {data(), size()}; }
  [[nodiscard]] std::span<T> span(std::size_t first, std::size_t count) noexcept {
    MODLIFT_EXPECTS(first + count <= size());
    return {data() + first, count};
  }
  [[nodiscard]] std::span<const T> span(std::size_t first, std::size_t count) const noexcept {
    MODLIFT_EXPECTS(first + count <= size());
    return {data() + first, count};
  }
  T& operator[](std::size_t i) noexcept {
    MODLIFT_EXPECTS(i < size());
    return data()[i];
  }
  const T& operator[](std::size_t i) const noexcept {
    MODLIFT_EXPECTS(i < size());
    return data()[i];
  }

  MODLIFT_DETAIL_VANISHES Status reserve(std::uint64_t count) noexcept {
    return storage_.reserve<element_size, relocator()>(count);
  }

  /// Makes room for `count` more elements, growing geometrically.
  MODLIFT_DETAIL_VANISHES Status reserve_more(std::uint64_t count) noexcept {
    return storage_.reserve_more<element_size, relocator()>(count);
  }

  /// New elements are value-initialised.
  Status resize(std::uint64_t count) {
    if constexpr (detail::small_code && std::is_integral_v<T>)
      return storage_.resize_with_zeros<element_size>(count);
    MODLIFT_TRY(reserve(count));
    const auto wanted = static_cast<std::size_t>(count);
    if (wanted > size()) {
      MODLIFT_TRY(storage_.touch(end(), (wanted - size()) * element_size));
      std::uninitialized_value_construct(end(), data() + wanted);
      storage_.size = wanted;
    }
    truncate(wanted);
    return {};
  }

  /// Replaces the contents by `count` value-initialised elements. A failure leaves it empty.
  Status reset(std::uint64_t count) {
    clear();
    return resize(count);
  }

  /// Needs: `values` lie outside this buffer.
  Status append(std::span<const T> values) {
    MODLIFT_TRY(reserve_more(values.size()));
    MODLIFT_TRY(storage_.touch(end(), values.size_bytes()));
    std::uninitialized_copy(values.begin(), values.end(), end());
    storage_.size += values.size();
    return {};
  }

  Status push_back(T value) noexcept {
    MODLIFT_TRY(reserve_more(1));
    push_reserved(std::move(value));
    return {};
  }

  /// Needs: room for one more element.
  void push_reserved(T value) noexcept {
    MODLIFT_EXPECTS(size() < capacity());
    std::construct_at(data() + storage_.size++, std::move(value));
  }

  void truncate(std::size_t count) noexcept {
    MODLIFT_EXPECTS(count <= size());
    std::destroy(data() + count, end());
    storage_.size = count;
  }
  void pop_back() noexcept { truncate(size() - 1); }
  void clear() noexcept { truncate(0); }

 private:
  friend struct detail::BufferAccess;
  static constexpr std::size_t element_size = sizeof(T);  // NOLINT(bugprone-sizeof-expression)

  static void relocate(void* to, void* from, std::size_t count) noexcept {
    std::uninitialized_move_n(static_cast<T*>(from), count, static_cast<T*>(to));
    std::destroy_n(static_cast<T*>(from), count);
  }

  static constexpr detail::Storage::Relocate relocator() noexcept {
    static_assert(alignof(T) <= alignof(std::max_align_t));
    if constexpr (std::is_trivially_copyable_v<T>) return nullptr;
    return relocate;
  }

  MODLIFT_DETAIL_HOT void release() noexcept {
    std::destroy(begin(), end());
    storage_.deallocate(element_size);
  }

  detail::Storage storage_;
};

namespace detail {

struct BufferAccess {
  /// An empty buffer in a block that outlives it. It cannot grow past `capacity`.
  template <class T>
  static Buffer<T> within(void* block, std::size_t capacity) noexcept {
    Buffer<T> buffer;
    buffer.storage_ = {nullptr, block, 0, capacity};
    return buffer;
  }

  /// Appends `count` elements, which the caller then sets. Needs: room for them.
  template <class T>
  requires std::is_trivially_copyable_v<T>
  static T* extend(Buffer<T>& buffer, std::size_t count) noexcept {
    MODLIFT_EXPECTS(count <= buffer.capacity() - buffer.size());
    return buffer.data() + std::exchange(buffer.storage_.size, buffer.size() + count);
  }
};

/// Appends `count` elements, which the caller then sets.
template <class T>
Result<T*> extend(Buffer<T>& buffer, std::uint64_t count) noexcept {
  MODLIFT_TRY(buffer.reserve_more(count));
  return BufferAccess::extend(buffer, static_cast<std::size_t>(count));
}

}  // namespace detail

/// A buffer of `count` value-initialised elements.
template <class T>
Result<Buffer<T>> allocate(Context& context, std::uint64_t count) {
  Buffer<T> buffer{context};
  MODLIFT_TRY(buffer.resize(count));
  return buffer;
}

/// A buffer that holds a copy of `values`.
template <class Range, class T = typename Range::value_type>
Result<Buffer<T>> copy_of(Context& context, const Range& values) {
  if constexpr (!std::is_same_v<Range, std::span<const T>>)
    return copy_of(context, std::span<const T>{values.data(), values.size()});
  Buffer<T> buffer{context};
  MODLIFT_TRY(buffer.reserve(values.size()));
  MODLIFT_TRY(buffer.append({values.data(), values.size()}));
  return buffer;
}

}  // namespace modlift
