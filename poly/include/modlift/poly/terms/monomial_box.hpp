// Kronecker's numbering of the monomials that have at most some degrees.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/small_buffer.hpp>
#include <modlift/poly/terms/monomial.hpp>
#include <span>

namespace modlift::detail {

/// How many monomials have at most these degrees.
inline std::uint64_t box_size(std::span<const Exponent> degrees) noexcept {
  std::uint64_t size = 1;
  for (const Exponent degree : degrees) size = saturating_product(size, std::uint64_t{degree} + 1);
  return size;
}

/// The exponents of some consecutive variables, as the digits of one index. So the index of a product is the
/// sum of the indices, and their order is that of the monomials.
class MonomialBox {
 public:
  MonomialBox(Context& context, const Layout& layout) noexcept : layout_(layout), axes_(context) {}

  /// Covers the variables from `first` on, up to `degrees`. Needs: fewer than 2^64 such monomials.
  Status cover(std::size_t first, std::span<const Exponent> degrees) noexcept {
    MODLIFT_TRY(axes_.reserve(degrees.size() - static_cast<std::size_t>(std::ranges::count(degrees, 0U))));
    for (std::size_t v = degrees.size(); v-- > 0;) {
      if (degrees[v] == 0) continue;
      axes_.push_reserved({layout_.field(first + v), size_, std::uint64_t{degrees[v]} + 1});
      size_ *= axes_.back().radix;
    }
    return {};
  }

  [[nodiscard]] std::uint64_t size() const noexcept { return size_; }

  [[nodiscard]] std::uint64_t index(const std::uint64_t* monomial) const noexcept {
    std::uint64_t index = 0;
    for (const Axis& axis : axes_) index += axis.field(monomial) * axis.stride;
    return index;
  }

  /// Those of consecutive monomials, less a number. Needs: a size of at most 2^32.
  void find_indices(std::span<std::uint32_t> indices, const std::uint64_t* monomials,
                    std::uint32_t less = 0) const noexcept {
    const std::size_t words = layout_.words;
    std::ranges::fill(indices, 0 - less);
    for (const Axis axis : axes_) {
      const auto stride = static_cast<std::uint32_t>(axis.stride);
      for (std::size_t i = 0; i < indices.size(); ++i)
        indices[i] += axis.field(monomials + i * words) * stride;
    }
  }

  /// Multiplies `monomial` by the one that has this index, and returns that one's last digit.
  template <class Index>
  Index multiply(std::uint64_t* monomial, Index index) const noexcept {
    Index last = 0;
    for (std::size_t k = 0; k < axes_.size(); ++k) {
      const auto radix = static_cast<Index>(axes_[k].radix);
      const Index digit = k + 1 == axes_.size() ? index : index % radix;
      if (k + 1 != axes_.size()) index /= radix;
      if (k == 0) last = digit;
      monomial[axes_[k].field.word] += std::uint64_t{digit} << axes_[k].field.shift;
    }
    return last;
  }

  /// Lowers the last digit.
  void lower_last(std::uint64_t* monomial, std::uint32_t by) const noexcept {
    monomial[axes_[0].field.word] -= std::uint64_t{by} << axes_[0].field.shift;
  }

  /// Writes `base` times the monomial of each index plus `offset`. Needs: they descend, and are below 2^32.
  void write(std::uint64_t* out, const std::uint64_t* base, std::span<const std::uint32_t> indices,
             std::uint32_t offset = 0) const noexcept {
    const std::size_t words = layout_.words;
    const Layout::Field last = axes_.empty() ? Layout::Field{} : axes_[0].field;
    // Within a row, only the last digit changes, and no division is needed.
    for (std::size_t i = 0; i < indices.size();) {
      const std::uint64_t* const first = out;
      const std::uint32_t top = indices[i];
      for (std::size_t k = 0; k < words; ++k) *out++ = base[k];
      const std::uint32_t digit = multiply(out - words, top + offset);
      if (const std::uint64_t head = *first; words == 1) {
        for (++i; i < indices.size() && top - indices[i] <= digit; ++i)
          *out++ = head - (std::uint64_t{top - indices[i]} << last.shift);
        continue;
      }
      for (++i; i < indices.size() && top - indices[i] <= digit; ++i, out += words) {
        for (std::size_t k = 0; k < words; ++k) out[k] = first[k];
        out[last.word] -= std::uint64_t{top - indices[i]} << last.shift;
      }
    }
  }

 private:
  struct Axis {
    Layout::Field field;
    std::uint64_t stride;
    std::uint64_t radix;
  };

  Layout layout_;
  SmallBuffer<Axis, 8> axes_;  // The last variable first.
  std::uint64_t size_ = 1;
};

}  // namespace modlift::detail
