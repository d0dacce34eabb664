// Terms sorted into the cells of a dense image, and their sums along a geometric sequence of points.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/loops.hpp>
#include <modlift/modarith/runtime/buffer.hpp>
#include <numeric>
#include <span>
#include <utility>

namespace modlift::detail {

/// At point k, a term is its value times its ratio^k.
template <class Value = Residue<>>
class CellTerms {
 public:
  explicit CellTerms(Context& context) noexcept
      : places_(context), ends_(context), values_(context), ratios_(context) {}

  /// The caller fills this with each term's cell, and `sort` turns those into places in the sorted order.
  [[nodiscard]] Buffer<std::uint32_t>& places() noexcept { return places_; }

  /// Needs: fewer than 2^32 terms.
  Status sort(std::uint64_t cells) {
    MODLIFT_TRY(ends_.reset(cells));
    for (const std::uint32_t cell : places_) ++ends_[cell];
    std::exclusive_scan(ends_.begin(), ends_.end(), ends_.begin(), std::uint32_t{0});
    for (std::uint32_t& place : places_) place = ends_[place]++;
    MODLIFT_TRY(values_.resize(places_.size()));
    return ratios_.resize(places_.size());
  }

  [[nodiscard]] std::size_t cells() const noexcept { return ends_.size(); }
  /// The places of a cell's terms.
  [[nodiscard]] std::size_t begin(std::size_t cell) const noexcept { return cell == 0 ? 0 : ends_[cell - 1]; }
  [[nodiscard]] std::size_t end(std::size_t cell) const noexcept { return ends_[cell]; }
  /// In the sorted order.
  [[nodiscard]] std::span<const Value> ratios() const noexcept { return ratios_.span(); }

  /// Each sets those of consecutive terms, from `first` on.
  void set_values(std::size_t first, std::span<const Value> values) noexcept { put(values_, first, values); }
  void set_ratios(std::size_t first, std::span<const Value> ratios) noexcept { put(ratios_, first, ratios); }

  /// Adds a cell's sums at the next points to `sums`, and moves its terms past those points.
  template <Ring R>
  Status advance(Context& context, const R& ring, std::size_t cell, std::span<Value> sums) {
    constexpr std::size_t most_terms = 1U << 12;  // Between two chances to cancel.
    for (std::size_t first = begin(cell); first < end(cell); first += most_terms) {
      const std::size_t size = std::min(end(cell) - first, most_terms);
      evaluate_geometric(ring, sums, values_.span(first, size), ratios_.span(first, size));
      MODLIFT_TRY(context.spend(std::uint64_t{size} * sums.size()));
    }
    return {};
  }

 private:
  void put(Buffer<Value>& sorted, std::size_t first, std::span<const Value> from) const noexcept {
    Value* const to = sorted.data();
    for (std::size_t i = 0; i < from.size(); ++i) to[places_[first + i]] = from[i];
  }

  Buffer<std::uint32_t> places_;
  Buffer<std::uint32_t> ends_;
  Buffer<Value> values_;
  Buffer<Value> ratios_;
};

}  // namespace modlift::detail
