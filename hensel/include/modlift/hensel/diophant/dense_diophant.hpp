// MultivariateDiophant modulo p: Wang's recursion on the variables, and the series at the origin.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/diophant/equation.hpp>
#include <modlift/hensel/start/partial_fractions.hpp>
#include <modlift/poly/sparse/evaluate.hpp>
#include <numeric>
#include <span>
#include <utility>

namespace modlift::detail {

/// The terms of `a` whose total degree lies from `least` to `most`, counted in the variables before `end`
/// other than the main one.
template <class Domain>
Result<Poly<Domain>> of_total_degree(Context& context, const Poly<Domain>& a, std::size_t main,
                                     std::size_t end, std::uint64_t least, std::uint64_t most) {
  return change_exponents(context, a, terms_of(a).layout.capacity(), [&](std::span<Exponent> exponents) {
    std::uint64_t total = 0;
    for (std::size_t v = 0; v < end; ++v) total += v == main ? 0 : exponents[v];
    return least <= total && total <= most;
  });
}

/// The dense methods take a step for each power of y - `value`. At the origin a step is short.
template <class T>
Status admit_steps(const Context& context, const T& value, std::uint64_t degree) noexcept {
  return is_zero(value) ? admit_dense_degree(context, degree) : admit_taylor_degree(context, degree);
}

/// Solves sum s_i b_i = c with deg s_i < deg u_i in the main variable, where b_i is the product of the
/// other u_j. Taylor coefficients come from dividing by y - a, which works at any degree.
template <class F>
class DenseDiophant {
  using P = Poly<F>;

 public:
  DenseDiophant(Context& context, const PolyRing<F>& ring, const Point<F>& at) noexcept
      : context_(context),
        ring_(ring),
        at_(at),
        images_(context),
        fractions_(context, ring.domain()),
        levels_(context),
        cofactors_(context) {}

  /// Needs: the point has its values. There the u_i keep their degrees, and are coprime.
  Status prepare(PolySpan<F> factors) {
    auto degrees = MODLIFT_TRY(allocate<Exponent>(context_, ring_.symbols()));
    for (const P& factor : factors) {
      MODLIFT_TRY(images_.push(MODLIFT_TRY(image_at(context_, factor, at_)).span()));
      const auto own = MODLIFT_TRY(degrees_in(context_, factor));
      for (std::size_t v = 0; v < own.size(); ++v) degrees[v] |= own[v];
    }
    MODLIFT_REQUIRES(MODLIFT_TRY(fractions_.prepare(images_)));
    cofactors_ = MODLIFT_TRY(cofactors_of(context_, factors));
    const auto variables = MODLIFT_TRY(minor_variables(context_, degrees.span(), at_.main));
    const auto excess = MODLIFT_TRY(excess_degrees(context_, factors, at_.main));
    for (std::size_t k = variables.size(); k-- > 0;) {
      const std::size_t v = variables[k];
      auto linear = MODLIFT_TRY(variable_less(context_, ring_, v, at_[v]));
      auto cofactors = MODLIFT_TRY(
          each_of<F>(context_, levels_.empty() ? cofactors_ : levels_.back().cofactors, [&](const P& b) {
            return levels_.empty() ? clone(context_, b) : at_level(b, levels_.size() - 1);
          }));
      MODLIFT_TRY(levels_.push_back({v, excess[v], std::move(linear), std::move(cofactors)}));
    }
    return {};
  }

  /// The polynomial solution, which must keep within `degrees` if any are given.
  /// Needs: `c` has a lower degree than the product of the u_i.
  Result<Polys<F>> solve(const P& c, std::span<const Exponent> degrees = {}) {
    const auto own = MODLIFT_TRY(degrees_in(context_, c));
    const auto bound = [&](const Level& level) -> std::uint64_t {
      return degrees.empty() ? own[level.variable] + level.excess : degrees[level.variable];
    };
    for (const Level& level : levels_) MODLIFT_TRY(admit_steps(context_, at_[level.variable], bound(level)));
    Buffer<Frame> frames{context_};
    P next = MODLIFT_TRY(clone(context_, c));
    for (;;) {
      while (frames.size() < levels_.size() && !next.is_zero()) {
        P image = MODLIFT_TRY(at_level(next, frames.size()));
        P one = MODLIFT_TRY(constant(context_, ring_, 1));
        auto zeros = MODLIFT_TRY(zero_polys(context_, ring_, images_.size()));
        MODLIFT_TRY(
            frames.push_back({std::exchange(next, std::move(image)), std::move(one), std::move(zeros)}));
      }
      auto parts = MODLIFT_TRY(solve_with_images(next));
      for (; !frames.empty() && MODLIFT_TRY(absorb(frames.back(), levels_[frames.size() - 1], parts));
           frames.pop_back())
        parts = std::move(frames.back().sums);
      if (frames.empty()) return parts;
      Frame& frame = frames.back();
      const Level& level = levels_[frames.size() - 1];
      if (++frame.order > bound(level)) return no_polynomial_solution;
      frame.error = MODLIFT_TRY(divide(context_, frame.error, level.linear));
      frame.power = MODLIFT_TRY(multiply(context_, frame.power, level.linear));
      next = MODLIFT_TRY(at_level(frame.error, frames.size() - 1));
    }
  }

  /// The series solution up to a total degree. Needs: as for `solve`, and the point is the origin.
  Result<Polys<F>> solve_series(const P& c, Exponent degree) {
    MODLIFT_TRY(admit_taylor_degree(context_, degree));
    const std::size_t end = ring_.symbols();
    auto sums = MODLIFT_TRY(zero_polys(context_, ring_, images_.size()));
    P error = MODLIFT_TRY(clone(context_, c));
    for (std::uint64_t order = 0; order <= degree && !error.is_zero(); ++order) {
      const P lowest = MODLIFT_TRY(of_total_degree(context_, error, at_.main, end, order, order));
      if (lowest.is_zero()) continue;
      const auto parts = MODLIFT_TRY(solve_with_images(lowest));
      for (std::size_t i = 0; i < sums.size(); ++i) sums[i] = MODLIFT_TRY(add(context_, sums[i], parts[i]));
      error = MODLIFT_TRY(less_products<F>(context_, std::move(error), parts.span(), cofactors_.span()));
      error = MODLIFT_TRY(of_total_degree(context_, error, at_.main, end, 0, degree));
    }
    return sums;
  }

 private:
  /// One variable, with the b_i in which those of the earlier levels have their values.
  struct Level {
    std::size_t variable;
    std::uint64_t excess;
    P linear;
    Polys<F> cofactors;
  };

  /// A level's equation: what is left of c over `power` of y - a, and the solution so far.
  struct Frame {
    P error;
    P power;
    Polys<F> sums;
    std::uint64_t order = 0;
  };

  Result<P> at_level(const P& a, std::size_t level) const {
    const std::size_t v = levels_[level].variable;
    return substitute(context_, a, v, at_[v]);
  }

  /// Takes in one Taylor coefficient of the solution. Returns true if it was the last.
  Result<bool> absorb(Frame& frame, const Level& level, const Polys<F>& parts) {
    frame.error =
        MODLIFT_TRY(less_products<F>(context_, std::move(frame.error), parts.span(), level.cofactors.span()));
    for (std::size_t i = 0; i < parts.size(); ++i) {
      if (parts[i].is_zero()) continue;
      frame.sums[i] =
          MODLIFT_TRY(add(context_, frame.sums[i], MODLIFT_TRY(multiply(context_, parts[i], frame.power))));
    }
    return frame.error.is_zero();
  }

  /// The solution with the images as the u_i, for each monomial that `c` has in the other variables.
  Result<Polys<F>> solve_with_images(const P& c) {
    const auto& terms = terms_of(c);
    const Layout layout = MODLIFT_TRY(Layout::fitting(
        ring_.symbols(), std::max<std::uint64_t>(terms.layout.capacity(), images_.columns())));
    const auto rest = MODLIFT_TRY(map_exponents(context_, terms, layout, [&](std::span<Exponent> exponents) {
      exponents[at_.main] = 0;
      return true;
    }));
    const auto compare = [&](std::size_t i, std::size_t j) {
      return layout.compare(rest.monomial(i), rest.monomial(j));
    };
    auto order = MODLIFT_TRY(allocate<std::size_t>(context_, c.size()));
    std::iota(order.begin(), order.end(), std::size_t{0});
    std::sort(order.begin(), order.end(), [&](std::size_t i, std::size_t j) { return compare(i, j) > 0; });
    Buffer<Terms<F>> parts{context_};
    for (std::size_t i = 0; i < images_.size(); ++i) MODLIFT_TRY(parts.push_back({context_, layout}));
    Buffer<Element<F>> side{context_};
    Buffer<Element<F>> solutions{context_};
    const auto x = layout.field(at_.main);
    for (std::size_t next = 0; next < order.size();) {
      const std::size_t first = order[next];
      MODLIFT_TRY(side.reset(images_.total_degree()));
      MODLIFT_TRY(solutions.reset(images_.columns()));
      for (; next < order.size() && compare(first, order[next]) == 0; ++next)
        side[c.exponent(order[next], at_.main)] = c.coefficient(order[next]);
      fractions_.solve(trimmed(side.span()), solutions.span());
      MODLIFT_TRY(context_.spend(std::uint64_t{side.size()} * solutions.size()));
      for (std::size_t i = 0; i < parts.size(); ++i) {
        for (std::size_t e = images_.degree(i); e-- > 0;)
          MODLIFT_TRY(push_raised(parts[i], rest.monomial(first), x, e, solutions[images_.first(i) + e]));
      }
    }
    return each_of<F>(context_, parts,
                      [&](const Terms<F>& part) { return collect_poly(context_, ring_, part); });
  }

  Context& context_;
  const PolyRing<F>& ring_;
  Point<F> at_;
  ImageList<F> images_;
  PartialFractions<F> fractions_;
  Buffer<Level> levels_;
  Polys<F> cofactors_;
};

}  // namespace modlift::detail
