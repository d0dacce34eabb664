// A resultant modulo one prime: evaluate on a grid, take a univariate resultant at each point, and
// interpolate.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/resultant/grid_lines.hpp>
#include <modlift/gcd/resultant/word_resultant.hpp>

namespace modlift::detail {

/// The univariate resultants at the next points of a grid.
inline Status resultants_on_grid(Context& context, const PrimeField& field, const SylvesterShape& shape,
                                 GridLines& lines, Residues cells) {
  constexpr std::size_t cached_residues = 1U << 14;
  const std::size_t width =
      std::min(whole_vectors(cells.size()),
               std::clamp<std::size_t>(whole_vectors(cached_residues / shape.rows()), 16, 504));
  Workspace space{context};
  const Residues block = MODLIFT_TRY(space.take(std::uint64_t{width} * shape.rows()));
  LockstepResultants resultants{context, field};
  const std::size_t a_rows = std::size_t{shape.degrees[0]} + 1;
  for (std::size_t first = 0; first < cells.size(); first += width) {
    const MatrixView<Residue<>> both{block.data(), shape.rows(), std::min(width, cells.size() - first),
                                     width};
    MODLIFT_TRY(lines.next(context, both));
    MODLIFT_TRY(resultants(cells.subspan(first, both.columns), both.top(a_rows),
                           {both.row(a_rows).data(), both.rows - a_rows, both.columns, width}));
  }
  return {};
}

/// Gives each cell of the box its coefficient, from those of the operands' terms.
/// Needs: the field has more elements than any axis has exponents.
inline Status resultant_image(Context& context, const PrimeField& field, const SylvesterShape& shape,
                              const ResultantBox& box, ConstResidues coefficients, Residues cells) {
  if (box.axes().empty()) {
    ++context.counters.images;
    auto rows = MODLIFT_TRY(allocate<Residue<>>(context, shape.rows()));
    for (std::size_t term = 0; term < coefficients.size(); ++term)
      rows[box.term_rows()[term]] = field.add(rows[box.term_rows()[term]], coefficients[term]);
    const std::size_t a_rows = std::size_t{shape.degrees[0]} + 1;
    cells[0] = MODLIFT_TRY(word_resultant(context, field, rows.span(0, a_rows), rows.span().subspan(a_rows)));
    return {};
  }
  Random random{field.order()};
  Buffer<GeometricAxis> axes{context};
  for (const ExponentSpan& span : box.axes())
    MODLIFT_TRY(axes.push_back(MODLIFT_TRY(GeometricAxis::create(context, field, span, random))));
  {
    const PhaseScope phase{context, Phase::images};
    const std::uint64_t work = saturating_product(
        cells.size(), std::uint64_t{shape.degrees[0]} * shape.degrees[1] / 2 + 4 * shape.rows());
    MODLIFT_TRY(distribute_shares(
        context, cells.size(), work, cells,
        [&](Context& local, std::size_t begin, std::size_t end) -> Status {
          if (begin == end) return {};
          local.counters.images += end - begin;
          auto lines =
              MODLIFT_TRY(GridLines::create(local, field, shape, box, axes.span(), coefficients, begin));
          return resultants_on_grid(local, field, shape, lines, cells.subspan(begin, end - begin));
        }));
  }
  const PhaseScope phase{context, Phase::interpolation};
  std::size_t stride = cells.size();
  for (const GeometricAxis& axis : axes)
    MODLIFT_TRY(axis.interpolate(context, cells, stride /= axis.span().count));
  return {};
}

}  // namespace modlift::detail
