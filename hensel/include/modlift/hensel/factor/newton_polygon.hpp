// A proof of irreducibility over every field, from the exponents alone (Gao's criterion).
//
// Exponents are mapped linearly to the plane. The convex hull of a product's is the sum of its factors'
// hulls, so a factor's hull is made of some of the lattice steps along the product's sides. If no such steps
// close up, some factor maps to one point. It is then a monomial, if a corner comes from a single term.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/poly/sparse/sparse_poly.hpp>
#include <numeric>
#include <span>
#include <utility>

namespace modlift::detail {

class NewtonPolygon {
 public:
  /// False if it proves nothing. Only the first `variables` symbols count.
  static Result<bool> proves_irreducible(Context& context, const Monomials& monomials,
                                         std::size_t variables) {
    if (monomials.size < 2) return false;
    auto points = MODLIFT_TRY(project(context, monomials, variables));
    if (points.empty()) return false;
    const auto [least, greatest] = std::ranges::minmax(points);
    if (std::ranges::count(points, least) != 1 && std::ranges::count(points, greatest) != 1) return false;
    NewtonPolygon polygon;
    const std::size_t above = move_outside(points.span(), least, greatest);
    MODLIFT_TRY(context.spend(16 * std::uint64_t{points.size()}));
    if (!polygon.add_sides(points.span(0, above), least, greatest, 0)) return false;
    if (!polygon.add_sides(points.span().subspan(above), greatest, least, 0)) return false;
    return polygon.is_indecomposable(context);
  }

 private:
  /// x 2^32 + y, for coordinates below 2^31. Sums and differences of points are those of the words.
  using Place = std::uint64_t;

  struct Side {
    Place step;
    std::uint64_t steps;
  };

  /// The sums along each half of the sides are listed, and this many take as long as a small lift.
  static constexpr std::uint64_t most_sums = 1U << 11;
  static constexpr std::size_t most_sides = 22;

  /// Two variables are the axes, and the others have random directions. It is empty if the degrees are too
  /// high, or a variable divides every term.
  static Result<Buffer<Place>> project(Context& context, const Monomials& monomials, std::size_t variables) {
    Buffer<Place> points{context};
    auto extremes = MODLIFT_TRY(allocate<Exponent>(context, 2 * std::uint64_t{monomials.layout.variables}));
    const auto least = extremes.span(0, variables);
    const auto degrees = extremes.span(monomials.layout.variables, variables);
    MODLIFT_TRY(find_extremes(context, monomials, least.data(), degrees.data()));
    const std::uint64_t range = INT32_MAX / std::accumulate(degrees.begin(), degrees.end(), std::uint64_t{1});
    if (range == 0 || largest(least) != 0) return points;
    Buffer<std::pair<Layout::Field, Place>> directions{context};
    MODLIFT_TRY(directions.reserve(variables));
    for (std::size_t v = 0; v < variables; ++v) {
      if (degrees[v] == 0) continue;
      Place direction = Place{1} << (directions.empty() ? 32 : 0);
      if (directions.size() >= 2) direction = context.random.below(range) << 32;
      if (directions.size() >= 2) direction += context.random.below(range);
      directions.push_reserved({monomials.layout.field(v), direction});
    }
    Place* const places = MODLIFT_TRY(extend(points, monomials.size));
    MODLIFT_TRY(in_shares(context, monomials.size, 2 * std::uint64_t{monomials.size} * directions.size(),
                          [&](Context& local, std::size_t begin, std::size_t end) -> Status {
                            constexpr std::size_t block = 1024;
                            for (std::size_t first = begin; first < end; first += block) {
                              const Monomials part = monomials.part(first, std::min(end, first + block));
                              std::fill_n(places + first, part.size, Place{0});
                              for (const auto& [exponent, direction] : directions) {
                                for (std::size_t i = 0; i < part.size; ++i)
                                  places[first + i] += exponent(part[i]) * direction;
                              }
                              MODLIFT_TRY(local.spend(part.size * directions.size()));
                            }
                            return {};
                          }));
    return points;
  }

  static std::array<std::int64_t, 2> difference(Place from, Place to) noexcept {
    const auto part = [](Place place, unsigned shift) {
      return std::int64_t{static_cast<std::uint32_t>(place >> shift)};
    };
    return {part(to, 32) - part(from, 32), part(to, 0) - part(from, 0)};
  }

  /// How far `point` is to the left of the line, times the line's length.
  static std::int64_t height(Place from, Place to, Place point) noexcept {
    const auto line = difference(from, to);
    const auto offset = difference(from, point);
    return line[0] * offset[1] - line[1] * offset[0];
  }

  /// Moves the points to the left of the line to the front, and counts them.
  static std::size_t move_outside(std::span<Place> points, Place from, Place to) noexcept {
    std::size_t count = 0;
    for (Place& point : points) {
      if (height(from, to, point) > 0) std::swap(point, points[count++]);
    }
    return count;
  }

  /// Quickhull, for the points to the left of the line. Returns false if there are too many sides.
  bool add_sides(std::span<Place> points, Place from, Place to, std::size_t depth) noexcept {
    if (count_ + depth >= most_sides) return false;
    std::pair<std::int64_t, Place> top{0, UINT64_MAX};
    for (const Place point : points) top = std::max(top, {height(from, to, point), point});
    if (top.first == 0) {
      const auto [x, y] = difference(from, to);
      const std::int64_t steps = std::gcd(x, y);
      sides_[count_++] = {(static_cast<Place>(x / steps) << 32) + static_cast<Place>(y / steps),
                          static_cast<std::uint64_t>(steps)};
      return true;
    }
    const std::size_t before = move_outside(points, from, top.second);
    const auto rest = points.subspan(before);
    const std::size_t after = move_outside(rest, top.second, to);
    return add_sides(points.first(before), from, top.second, depth + 1) &&
           add_sides(rest.first(after), top.second, to, depth);
  }

  /// Whether only none and all of the steps add up to zero. The two halves of the sides meet in a hash table.
  Result<bool> is_indecomposable(Context& context) {
    const auto sides = std::span{sides_}.first(count_);
    std::sort(sides.begin(), sides.end(), [](const Side& a, const Side& b) { return a.steps > b.steps; });
    std::array<Buffer<Place>, 2> sums{Buffer<Place>{context}, Buffer<Place>{context}};
    for (Buffer<Place>& half : sums) MODLIFT_TRY(half.resize(1));
    for (const Side& side : sides) {
      const std::size_t half = sums[1].size() < sums[0].size() ? 1 : 0;
      const std::size_t known = sums[half].size();
      if (known * (side.steps + 1) > most_sums) return false;
      MODLIFT_TRY(sums[half].resize(known * (side.steps + 1)));
      const Place step = half == 0 ? side.step : 0 - side.step;
      for (std::size_t i = known; i < sums[half].size(); ++i) sums[half][i] = sums[half][i - known] + step;
    }
    // An entry is a place in the first half, from 1. Equal sums have an entry each.
    const std::size_t mask = std::bit_ceil(2 * sums[0].size()) - 1;
    auto table = MODLIFT_TRY(allocate<std::uint16_t>(context, mask + 1));
    const auto home = [&](Place sum) {
      return static_cast<std::size_t>(sum * 0x9e3779b97f4a7c15 >> 51) & mask;
    };
    for (std::size_t i = 0; i < sums[0].size(); ++i) {
      std::size_t at = home(sums[0][i]);
      while (table[at] != 0) at = (at + 1) & mask;
      table[at] = static_cast<std::uint16_t>(i + 1);
    }
    std::size_t closed = 0;
    for (const Place sum : sums[1]) {
      for (std::size_t at = home(sum); table[at] != 0; at = (at + 1) & mask) {
        if (sums[0][table[at] - 1U] == sum && ++closed > 2) return false;
      }
    }
    return true;
  }

  std::array<Side, most_sides> sides_{};
  std::size_t count_ = 0;
};

/// Whether the exponents of `a` show that it is irreducible, up to a constant.
template <class Domain>
Result<bool> is_irreducible_by_shape(Context& context, const Poly<Domain>& a) {
  if constexpr (small_code) return false;
  return NewtonPolygon::proves_irreducible(context, terms_of(a).monomials(), a.ring().variables().size());
}

}  // namespace modlift::detail
