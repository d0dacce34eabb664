// The multivariate diophantine equation, for a solution that has only the monomials of the factors.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/start/partial_fractions.hpp>
#include <modlift/poly/interpolation/cell_sequence.hpp>
#include <utility>

namespace modlift::detail {

/// A guess at the s_i with sum s_i b_i = c, interpolated from univariate solutions. The caller must check
/// it. Needs: `c` has a lower degree than the product of the factors.
template <FiniteField F>
Result<Polys<F>> sparse_diophant(Context& context, const Poly<F>& c, PolySpan<F> factors, std::size_t main) {
  const F field = c.ring().domain();
  auto start = MODLIFT_TRY(allocate<Element<F>>(context, c.ring().symbols()));
  auto ratio = MODLIFT_TRY(allocate<Element<F>>(context, c.ring().symbols()));
  for (Element<F>& value : start) value = draw_point(context, field);
  for (Element<F>& value : ratio) value = draw_point(context, field);
  const auto sequence_of = [&](const Poly<F>& a) -> Result<CellSequence<F>> {
    auto degrees = MODLIFT_TRY(degrees_in(context, a));
    const std::size_t cells = std::size_t{std::exchange(degrees[main], 0)} + 1;
    const auto values = MODLIFT_TRY(term_values(context, a, degrees.span(), start.span()));
    const auto ratios =
        MODLIFT_TRY(monomial_values(context, field, terms_of(a).monomials(), degrees.span(), ratio.span()));
    CellSequence<F> sequence{context, field};
    MODLIFT_TRY(sequence.assign(
        cells, [&](std::size_t i) { return a.exponent(i, main); }, values.span(), ratios.span()));
    return sequence;
  };

  Buffer<CellSequence<F>> sequences{context};
  ImageList<F> images{context};
  std::size_t points = 0;
  for (const Poly<F>& factor : factors) {
    MODLIFT_TRY(sequences.push_back(MODLIFT_TRY(sequence_of(factor))));
    MODLIFT_TRY(images.push(MODLIFT_TRY(allocate<Element<F>>(context, factor.degree(main) + 1)).span()));
    const std::size_t needed = MODLIFT_TRY(sequences.back().points_needed());
    if (needed == 0) return unlucky_lift;
    points = std::max(points, needed);
  }

  auto sides = MODLIFT_TRY(sequence_of(c));
  auto side = MODLIFT_TRY(allocate<Element<F>>(context, images.total_degree()));
  auto table = MODLIFT_TRY(allocate<Element<F>>(context, std::uint64_t{images.columns()} * points));
  Buffer<Element<F>> solved{context};
  PartialFractions<F> fractions{context, field};
  for (std::size_t k = 0; k < points; ++k) {
    for (std::size_t i = 0; i < factors.size(); ++i) {
      MODLIFT_TRY(sequences[i].next(images[i], points - k));
      if (is_zero(images[i].back())) return unlucky_lift;
    }
    MODLIFT_TRY(sides.next(side.span(), points - k));
    if (!MODLIFT_TRY(fractions.prepare(images))) return unlucky_lift;
    MODLIFT_TRY(solved.reset(images.columns()));
    fractions.solve(side.span(), solved.span());
    for (std::size_t column = 0; column < solved.size(); ++column)
      table[column * points + k] = solved[column];
  }

  Polys<F> parts{context};
  MODLIFT_TRY(solved.resize(points));
  for (Element<F>& value : start) value = *field.inverse(value);
  for (std::size_t i = 0; i < factors.size(); ++i) {
    auto values = MODLIFT_TRY(allocate<Element<F>>(context, factors[i].size()));
    for (const auto& group : sequences[i].groups()) {
      MODLIFT_TRY(sequences[i].solve(group, table.span((images.first(i) + group.cell) * points, points),
                                     solved.span()));
      for (std::size_t t = 0; t < group.size; ++t) values[sequences[i].term(group, t)] = solved[t];
    }
    auto degrees = MODLIFT_TRY(degrees_in(context, factors[i]));
    degrees[main] = 0;
    MODLIFT_TRY(multiply_by_monomials(context, field, terms_of(factors[i]).monomials(), degrees.span(),
                                      start.span(), values.span()));
    MODLIFT_TRY(parts.push_back(MODLIFT_TRY(
        with_coefficients(context, c.ring(), factors[i], [&](std::size_t t) { return values[t]; }))));
  }
  return parts;
}

}  // namespace modlift::detail
