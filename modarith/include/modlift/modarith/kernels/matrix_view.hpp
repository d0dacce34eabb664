// A matrix in someone else's memory.
#pragma once

#include <cstddef>
#include <span>
#include <type_traits>

namespace modlift {

/// Row i starts at `data + i * stride`.
template <class T>
struct MatrixView {
  T* data = nullptr;
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::size_t stride = columns;

  [[nodiscard]] constexpr std::span<T> row(std::size_t i) const noexcept {
    return {data + i * stride, columns};
  }
  /// The first `count` rows.
  [[nodiscard]] constexpr MatrixView top(std::size_t count) const noexcept {
    return {data, count, columns, stride};
  }
  /// `count` columns, from column `first` on.
  [[nodiscard]] constexpr MatrixView slice(std::size_t first, std::size_t count) const noexcept {
    return {data + first, rows, count, stride};
  }

  template <class U>
  requires(!std::is_const_v<T> && std::is_same_v<U, const T>) constexpr operator MatrixView<U>()
      const noexcept {
    return {data, rows, columns, stride};
  }
};

template <class T, class... Sizes>
MatrixView(T*, Sizes...) -> MatrixView<T>;

}  // namespace modlift
