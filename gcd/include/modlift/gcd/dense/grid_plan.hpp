// The points that the dense method needs.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/weights.hpp>
#include <modlift/modarith/runtime/small_buffer.hpp>
#include <modlift/poly/interpolation/staircase.hpp>
#include <numeric>
#include <span>

namespace modlift::detail {

inline constexpr Error grid_too_large{Errc::limit,
                                      "the degrees are too large: past the size limit of the dense method"};

/// The grid has an axis for each variable but the pivot, and is cut off at a total degree in those.
struct GridPlan {
  Buffer<std::size_t> variables;  ///< Of each axis.
  Staircase for_gcd;              ///< It holds the gcd times the offset.
  Staircase for_products;         ///< It holds the operands times the offset.

  static Result<GridPlan> create(Context& context, const Operands& operands, const Weights& weights,
                                 std::span<const Exponent> bounds) {
    constexpr Exponent most_degree = 1U << 14;  // An axis has a square matrix.
    GridPlan plan{Buffer<std::size_t>{context}, {}, {}};
    SmallBuffer<Exponent, 16> gcd_degrees{context};
    SmallBuffer<Exponent, 16> product_degrees{context};
    SmallBuffer<std::int64_t, 16> on_axis{context};
    MODLIFT_TRY(on_axis.resize(bounds.size()));
    std::uint64_t offset = 0;
    for (std::size_t v = 0; v < bounds.size(); ++v) {
      const Exponent degree = higher_degree(operands, v);
      if (v == weights.pivot || degree == 0) continue;
      if (degree + weights.offset[v] >= most_degree) return grid_too_large;
      MODLIFT_TRY(plan.variables.push_back(v));
      MODLIFT_TRY(gcd_degrees.push_back(std::min(degree, bounds[v] + weights.offset[v])));
      MODLIFT_TRY(product_degrees.push_back(degree + weights.offset[v]));
      on_axis[v] = 1;
      offset += weights.offset[v];
    }
    std::array<std::uint64_t, 2> totals{most_degree, most_degree};
    for (std::size_t i = 0; i < 2 && plan.variables.size() > 1; ++i) {
      const Extremes range =
          MODLIFT_TRY(extremes_of(context, operands[i], part_count(context, operands), on_axis.span()));
      totals[i] = magnitude(range.high.weight);
    }
    plan.for_gcd =
        MODLIFT_TRY(Staircase::create(context, gcd_degrees.span(), std::min(totals[0], totals[1]) + offset));
    plan.for_products = MODLIFT_TRY(
        Staircase::create(context, product_degrees.span(), std::max(totals[0], totals[1]) + offset));
    return plan;
  }

  /// The most points on an axis.
  [[nodiscard]] std::size_t longest() const noexcept {
    std::size_t most = 1;
    for (std::size_t k = 0; k < variables.size(); ++k) most = std::max(most, for_products.length(k));
    return most;
  }
};

}  // namespace modlift::detail
