// Bounds on the coefficients of f g' / g, for the factors g of f over Z.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/hensel/tree/true_factor.hpp>

namespace modlift::detail {

/// The bits of each coefficient after the leading one, highest first. Needs: f(0) is not zero.
///
/// f g' / g is the sum of f / (x - r) over the roots r of g. Its coefficient of x^(j - 1) is the sum of
/// f_i r^(i - j) over i >= j, and also minus that over i < j. Whatever the radius, one of the two sums grows
/// if |r| is replaced by it. The best radius bounds each term by the concave hull of the log |f_i|, at j.
template <class Int>
Result<Buffer<std::uint64_t>> derivative_bits(Context& context, const IntegerPoly<Int>& f) {
  const auto height = [&](std::size_t i) {
    return static_cast<std::int64_t>(bit_length(f.coefficients()[i]));
  };
  // At `middle`, the chord's height times its length.
  const auto chord = [&](std::size_t left, std::size_t middle, std::size_t right) {
    return height(left) * static_cast<std::int64_t>(right - middle) +
           height(right) * static_cast<std::int64_t>(middle - left);
  };
  Buffer<std::size_t> corners{context};
  for (std::size_t i = 0; i < f.size(); ++i) {
    if (height(i) == 0) continue;
    for (; corners.size() > 1; corners.pop_back()) {
      const std::size_t left = corners[corners.size() - 2];
      if (chord(left, corners.back(), i) < height(corners.back()) * static_cast<std::int64_t>(i - left))
        break;
    }
    MODLIFT_TRY(corners.push_back(i));
  }
  auto bits = MODLIFT_TRY(allocate<std::uint64_t>(context, f.degree() - 1));
  for (std::size_t j = 1, next = 1; j < f.degree(); ++j) {
    if (corners[next] < j) ++next;
    const std::size_t length = corners[next] - corners[next - 1];
    const auto scaled = static_cast<std::uint64_t>(chord(corners[next - 1], j, corners[next]));
    bits[f.degree() - 1 - j] = (scaled + length - 1) / length + 2 * std::uint64_t{bit_length(f.size())};
  }
  return bits;
}

}  // namespace modlift::detail
