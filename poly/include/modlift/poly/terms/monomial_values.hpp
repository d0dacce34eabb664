// The values of many packed monomials at one point.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/loops.hpp>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/poly/terms/monomial.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// A monomial's value is a product over its set bits, whichever exponents those belong to. So the packed
/// words are cut into windows, and each window has a table of its partial products.
template <Ring R>
class MonomialValues {
 public:
  /// Prepares for monomials of at most `degrees`. A symbol whose degree is given as 0, or that is beyond
  /// those of `point`, counts as 1.
  static Result<MonomialValues> create(Context& context, const R& ring, const Monomials& monomials,
                                       std::span<const Exponent> degrees, ConstElements<R> point) {
    std::uint32_t widest = std::clamp<std::uint32_t>(bit_length(monomials.size / 16), 3, widest_window);
    if constexpr (HasKernels<R>) {
      if (has_register_tables(ring)) widest = std::min<std::uint32_t>(widest + 1, register_table_bits);
    }
    MonomialValues values{context, ring, monomials};
    MODLIFT_TRY(values.tables_.reserve(std::uint64_t{point.size()} << std::min<std::uint32_t>(widest, 5)));
    for (std::size_t v = point.size(); v-- > 0;) {
      const auto field = monomials.layout.field(v);
      // A table has no entries for the bits that it passes over, so it must end before an ignored exponent.
      const bool follows_gap = v + 1 < point.size() && degrees[v + 1] == 0;
      Element<R> factor = point[v];
      for (std::uint32_t bit = 0; bit < bit_length(degrees[v]); ++bit, factor = ring.mul(factor, factor)) {
        MODLIFT_TRY(
            values.add_bit(field.word, field.shift + bit, factor, follows_gap && bit == 0 ? 0 : widest));
      }
    }
    return values;
  }

  /// Multiplies each of `products` by a monomial's value, starting at monomial `first`.
  /// Needs: `scratch` as long as `products`.
  void multiply(std::size_t first, Elements<R> products, Elements<R> scratch) const noexcept {
    if constexpr (HasKernels<R>) {
      if (has_register_tables(ring_)) return multiply_in_registers(first, products, scratch);
    }
    if (products.empty()) return;
    const std::size_t stride = monomials_.layout.words;
    const std::uint64_t* const start = monomials_[first];
    // Sorted monomials share their first exponents over long runs.
    std::uint64_t differing = 0;
    for (std::size_t i = 1; !small_code && i < products.size(); ++i) differing |= *start ^ start[i * stride];
    Element<R> common = ring_.one();
    for (const Window window : windows_) {
      const Element<R>* table = tables_.data() + window.table;
      const std::uint64_t* word = start + window.word;
      if (!small_code && window.word == 0 && ((differing >> window.shift) & window.mask) == 0) {
        common = ring_.mul(common, table[(*word >> window.shift) & window.mask]);
        continue;
      }
      for (std::size_t i = 0; i < products.size(); ++i)
        scratch[i] = table[(word[i * stride] >> window.shift) & window.mask];
      multiply_pointwise(ring_, products, scratch.first(products.size()));
    }
    if (!small_code && common != ring_.one()) scale(ring_, products, common, products);
  }

 private:
  static constexpr std::uint32_t widest_window = 13;  // 64 KB, of which the guard bits leave half unused.

  struct Window {
    std::uint32_t word;
    std::uint32_t shift;
    std::size_t mask;
    std::size_t table;
  };

  MonomialValues(Context& context, const R& ring, const Monomials& monomials) noexcept
      : ring_(ring), monomials_(monomials), windows_(context), tables_(context) {}

  void multiply_in_registers(std::size_t first, Residues products, Residues scratch) const noexcept {
    const std::size_t stride = monomials_.layout.words;
    std::uint32_t copied = UINT32_MAX;
    for (const Window window : windows_) {
      const std::uint64_t* word = monomials_[first] + window.word;
      if (stride > 1 && std::exchange(copied, window.word) != window.word) {
        for (std::size_t i = 0; i < products.size(); ++i) scratch[i] = Residue<>::from_raw(word[i * stride]);
      }
      const void* column = stride > 1 ? static_cast<const void*>(scratch.data()) : word;
      dispatch(ring_, [&](auto on) {
        on.multiply_by_entries(ring_, products, column, window.shift,
                               tables_.span(window.table, window.mask + 1));
      });
    }
  }

  /// Needs: within a word, bits come in ascending order.
  Status add_bit(std::uint32_t word, std::uint32_t position, Element<R> factor, std::uint32_t widest) {
    if (windows_.empty() || windows_.back().word != word || position - windows_.back().shift >= widest) {
      MODLIFT_TRY(windows_.push_back({word, position, 0, tables_.size()}));
      MODLIFT_TRY(tables_.push_back(ring_.one()));
    }
    Window& window = windows_.back();
    const std::size_t half = std::size_t{1} << (position - window.shift);
    MODLIFT_TRY(tables_.reserve_more(2 * half - window.mask - 1));
    MODLIFT_TRY(tables_.resize(window.table + 2 * half));
    scale(ring_, tables_.span(window.table + half, half), factor,
          tables_.span(window.table, window.mask + 1));
    window.mask = 2 * half - 1;
    return {};
  }

  R ring_;
  Monomials monomials_;
  Buffer<Window> windows_;
  Buffer<Element<R>> tables_;
};

}  // namespace modlift::detail
