// Terms sorted into the cells of a dense image, and their sums along a geometric sequence of points.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/loops.hpp>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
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

  /// The same on several threads, if the cells are full enough. All values and ratios must then be set.
  Status sort(Context& context, std::uint64_t cells) {
    const std::size_t size = places_.size();
    const std::uint64_t work = 4 * std::uint64_t{size};
    const std::size_t parts =
        std::min(workers_for(context, work), static_cast<std::size_t>(size / (4 * cells)));
    if (small_code || parts < 2) return sort(cells);
    const std::size_t stride = static_cast<std::size_t>(cells) + 32;  // No cache line has two parts' counts.
    auto counts = MODLIFT_TRY(allocate<std::uint32_t>(context, std::uint64_t{parts} * stride));
    const auto for_each_place = [&](auto step) {
      return parallel(context, parts, work, [&](Context& local, std::size_t part) {
        std::uint32_t* const own = &counts[part * stride];
        const std::size_t first = share_start(size, parts, part);
        for (std::uint32_t& place : places_.span(first, share_start(size, parts, part + 1) - first))
          step(own[place], place);
        return local.spend(work / parts);
      });
    };
    MODLIFT_TRY(for_each_place([](std::uint32_t& count, std::uint32_t /*cell*/) { ++count; }));
    MODLIFT_TRY(ends_.resize(cells));
    for (std::uint32_t cell = 0, end = 0; cell < cells; ends_[cell++] = end) {
      for (std::size_t at = cell; at < counts.size(); at += stride) {
        const std::uint32_t count = std::exchange(counts[at], end);
        end += count;
      }
    }
    MODLIFT_TRY(for_each_place([](std::uint32_t& next, std::uint32_t& place) { place = next++; }));
    for (Buffer<Value>* const unset : {&values_, &ratios_}) {
      unset->clear();
      MODLIFT_TRY(extend(*unset, size));
    }
    return {};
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
