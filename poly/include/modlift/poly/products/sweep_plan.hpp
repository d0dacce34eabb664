// Which accumulator a sweep takes, and about how long it then runs.
//
// Costs are in nanoseconds, as measured on one core with AVX-512. Only their ratios matter.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/products/merge.hpp>
#include <modlift/poly/terms/monomial_box.hpp>
#include <optional>

namespace modlift::detail {

/// As it is constructed, it is the plan that takes the least memory.
struct SweepPlan {
  std::size_t window = 0;  ///< The cells of a dense accumulator, or 0 for a hash table.
  bool thrifty = true;
  double overhead = 0;                ///< The cost of all but the products of coefficients.
  std::optional<Side> merged_rows{};  ///< The side whose rows are merged, with no accumulator.
};

/// The cost of adding one product of integers of these widths to a cell. Residues have no width.
inline double product_cost(std::uint64_t a_bits, std::uint64_t b_bits) noexcept {
  if (std::max(a_bits, b_bits) < 64) return a_bits + b_bits < 120 ? 0.6 : 0.9;
  if (a_bits + b_bits < 376) return a_bits + b_bits < 184 ? 1.4 : a_bits + b_bits < 248 ? 2.3 : 5;
  const auto shorter = static_cast<double>(std::min(a_bits, b_bits) + 32) / 64;
  const auto longer = static_cast<double>(std::max(a_bits, b_bits) + 32) / 64;
  return 16 + longer * std::min({1 + shorter / 3, 4 + shorter / 20, 40.0});
}

/// A cost as work for `workers_for`. Measured: threads repay a sweep from about a quarter of a millisecond.
inline std::uint64_t work_of_cost(double cost) noexcept {
  return static_cast<std::uint64_t>(std::min(cost / 2, 1e18));
}

/// The number of keys from the lowest of some monomials to the highest, in a dense accumulator.
inline double key_span(const Monomials& monomials, std::span<const Exponent> degrees) noexcept {
  double span = 0;
  for (std::size_t v = 0; v < degrees.size(); ++v) {
    const Layout::Field field = monomials.layout.field(v);
    span = span * (degrees[v] + 1.0) + field(monomials[0]) - field(monomials[monomials.size - 1]);
  }
  return span + 1;
}

/// About the most terms that a product can have.
inline std::uint64_t most_product_terms(const SweepShape& shape) noexcept {
  const double span = key_span(shape.first, shape.degrees) + key_span(shape.second, shape.degrees);
  const std::uint64_t pairs = saturating_product(shape.first.size, shape.second.size);
  return span > 0 && span < static_cast<double>(pairs) ? static_cast<std::uint64_t>(span) : pairs;
}

/// A guess at the terms of a quotient. Few products meet in each term of a dividend, unless its terms lie in
/// even rows.
inline double likely_quotient_terms(const SweepShape& shape) noexcept {
  constexpr std::size_t samples = 16;
  const Monomials& dividend = shape.first;
  const std::size_t step = dividend.size / samples + 1;
  // Over an extension, neighbours in a row are as many terms apart as there are powers of the generators.
  std::size_t block = 1;
  for (std::size_t k = 0; k < shape.relations.size() && block < dividend.size; ++k)
    block *= dividend.layout.field(dividend.layout.variables - 1 - k)(shape.relations[k][0]);
  const auto is_even = [&](std::size_t i, std::size_t gap) {
    bool same = i >= gap && gap < dividend.size - i;
    for (std::size_t k = 0; same && k < dividend.layout.words; ++k)
      same = 2 * dividend[i][k] == dividend[i - gap][k] + dividend[i + gap][k];
    return same;
  };
  std::size_t even = 0;
  for (std::size_t i = 1; i + 1 < dividend.size; i += step)
    even += is_even(i, 1) || (block > 1 && is_even(i, block)) ? 1U : 0U;
  const double share = static_cast<double>(even * step) / static_cast<double>(dividend.size);
  return static_cast<double>(dividend.size) *
         (1 / static_cast<double>(shape.second.size) + share * share / 4);
}

inline SweepPlan plan_sweep(const SweepShape& shape) noexcept {
  constexpr std::uint64_t few_cells = 256;  // They are passed in less time than it takes to choose.
  constexpr double hashed_product = 1.6;
  constexpr double sorted_term = 12;
  constexpr double cleared_cell = 0.25;
  constexpr double passed_cell = 0.3;
  constexpr double visited_row = 4;
  const std::uint64_t box = box_size(shape.degrees);
  if (box <= few_cells) return {static_cast<std::size_t>(box), false};

  const auto first = static_cast<double>(shape.first.size);
  const auto second = static_cast<double>(shape.second.size);
  const double span =
      key_span(shape.first, shape.degrees) + (shape.is_division ? 0 : key_span(shape.second, shape.degrees));
  const double left = shape.is_division ? likely_quotient_terms(shape) : first;
  const double terms = shape.is_division ? first : std::min({left * second, span / 2, 16 * (first + second)});
  SweepPlan sparse{0, false,
                   100 + left * second * hashed_product * shape.first.layout.words + terms * sorted_term};
  if (const double rows = std::min(left, second); rows <= most_merged_rows &&
                                                  shape.first.layout.words <= most_merged_words &&
                                                  shape.relations.empty() && shape.floor == nullptr) {
    constexpr double merged_level = 1.2;
    const double cost =
        left * second *
        (1 + merged_level * shape.first.layout.words * bit_length(static_cast<std::uint64_t>(rows)));
    // A quotient's rows are only a guess, so the divisor's are taken if they serve.
    const bool right = shape.is_division ? second <= most_merged_rows : second < left;
    if (cost < sparse.overhead) sparse = {0, false, cost, right ? Side::right : Side::left};
  }
  if (box > INT32_MAX) return sparse;

  // A window is long enough for a run of some length in each row, as far as the cache allows.
  constexpr double good_run = 256;
  const double wanted = std::clamp(span / std::max(left, second) * good_run, 2048.0, 32768.0);
  const std::uint64_t block = box_size(shape.degrees.last(shape.relations.size()));
  const std::uint64_t window = std::min(box, (static_cast<std::uint64_t>(wanted) / block + 1) * block);
  const auto cells = static_cast<double>(window);
  const double cost =
      cells * cleared_cell + span * (passed_cell + std::min(left, second) * visited_row / cells);
  return cost < sparse.overhead ? SweepPlan{static_cast<std::size_t>(window), false, cost} : sparse;
}

}  // namespace modlift::detail
