// The points of a box whose coordinates add up to at most a total. They number both the monomials of a dense
// polynomial and the points that determine it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/modarith/runtime/small_buffer.hpp>
#include <modlift/poly/terms/monomial.hpp>
#include <numeric>
#include <span>
#include <utility>

namespace modlift::detail {

/// The points are ranked in lexicographic order, so the last axis is the innermost.
class Staircase {
 public:
  /// A larger size counts as this, and then has no ranks.
  static constexpr std::uint64_t huge = std::uint64_t{1} << 32;

  /// Coordinate k is at most degrees[k]. Cost: the number of axes times the total.
  static Result<Staircase> create(Context& context, std::span<const Exponent> degrees, std::uint64_t total) {
    Staircase stairs;
    total = std::min(total, std::accumulate(degrees.begin(), degrees.end(), std::uint64_t{0}));
    stairs.degrees_ = MODLIFT_TRY(copy_of(context, degrees));
    stairs.sums_ = MODLIFT_TRY(allocate<std::uint64_t>(context, (total + 2) * degrees.size()));
    stairs.total_ = static_cast<std::size_t>(total);
    for (std::size_t k = degrees.size(); k-- > 0;) {
      std::uint64_t* const sums = &stairs.sums_[k * (stairs.total_ + 2)];
      for (std::size_t left = 0; left <= stairs.total_; ++left)
        sums[left + 1] = sums[left] + stairs.count(k + 1, left);
    }
    MODLIFT_TRY(context.spend(stairs.sums_.size()));
    return stairs;
  }

  [[nodiscard]] std::uint64_t size() const noexcept { return count(0, total_); }
  [[nodiscard]] std::size_t axes() const noexcept { return degrees_.size(); }
  [[nodiscard]] std::size_t total() const noexcept { return total_; }
  [[nodiscard]] std::size_t length(std::size_t axis) const noexcept {
    return std::min<std::size_t>(degrees_[axis], total_) + 1;
  }

  /// The rank of the point whose coordinates are `at(axis)`.
  template <class At>
  [[nodiscard]] std::size_t rank(At at) const noexcept {
    std::uint64_t found = 0;
    for (std::size_t k = 0, left = total_; k < axes(); ++k) {
      const std::size_t coordinate = at(k);
      found += before(k, left, coordinate);
      left -= coordinate;
    }
    return static_cast<std::size_t>(found);
  }

  void find_point(std::uint64_t rank, std::span<Exponent> point) const noexcept {
    for (std::size_t k = 0, left = total_; k < axes(); left -= point[k++]) {
      for (point[k] = 0; before(k, left, point[k] + 1) <= rank;) ++point[k];
      rank -= before(k, left, point[k]);
    }
  }

  /// Moves to the next point that has 0 on the `fixed` axis, and keeps `sum` the sum of its coordinates.
  /// Returns the axis that rose, or `axes()` at the end, where the point is 0 again.
  std::size_t advance(std::span<Exponent> point, std::size_t& sum,
                      std::size_t fixed = SIZE_MAX) const noexcept {
    for (std::size_t k = axes(); k-- > 0; sum -= std::exchange(point[k], 0)) {
      if (k == fixed || point[k] == degrees_[k] || sum == total_) continue;
      ++point[k];
      ++sum;
      return k;
    }
    return axes();
  }

  /// Calls `visit(ranks)`, which returns a Status, for each line of two or more points along an axis.
  template <class Visit>
  Status for_lines(Context& context, std::size_t axis, Visit visit) const {
    SmallBuffer<Exponent, 16> point{context};
    MODLIFT_TRY(point.resize(axes()));
    SmallBuffer<std::size_t, 16> ranks{context};
    MODLIFT_TRY(ranks.resize(length(axis)));
    // The lines that agree before the axis meet each later block of points in that block's own order.
    for (std::size_t sum = 0, risen = 0; risen != axes(); risen = advance(point.span(), sum, axis)) {
      const auto line = ranks.span(0, std::min(length(axis), total_ - sum + 1));
      if (risen > axis) {
        for (std::size_t& each : line) ++each;
      } else {
        const std::size_t first = rank([&](std::size_t k) { return point[k]; });
        for (std::size_t i = 0; i < line.size(); ++i)
          line[i] = first + static_cast<std::size_t>(before(axis, total_ - sum, i));
      }
      if (line.size() > 1) MODLIFT_TRY(visit(std::span<const std::size_t>{line}));
    }
    return {};
  }

 private:
  /// Of the points of the axes from k on that add up to at most `left`, how many are below `coordinate` on
  /// axis k.
  [[nodiscard]] std::uint64_t before(std::size_t k, std::size_t left, std::size_t coordinate) const noexcept {
    const std::uint64_t* const sums = &sums_[k * (total_ + 2)];
    return sums[left + 1] - sums[left + 1 - coordinate];
  }

  [[nodiscard]] std::uint64_t count(std::size_t k, std::size_t left) const noexcept {
    return k == axes() ? 1 : std::min(huge, before(k, left, std::min<std::size_t>(degrees_[k], left) + 1));
  }

  Buffer<Exponent> degrees_;
  Buffer<std::uint64_t> sums_;  // For each axis, the running sums of the later axes' counts.
  std::size_t total_ = 0;
};

}  // namespace modlift::detail
