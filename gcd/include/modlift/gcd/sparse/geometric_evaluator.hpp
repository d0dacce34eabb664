// An operand's images in t along a geometric sequence of points.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/weights.hpp>
#include <modlift/poly/interpolation/cell_terms.hpp>
#include <numeric>

namespace modlift::detail {

/// The points next * ratio^j, and what has changed since the last evaluation ended at `next`.
struct PointSequence {
  enum class Change : std::uint8_t { none, start, ratio };

  Buffer<Residue<>> next;
  Buffer<Residue<>> ratio;
  Change change = Change::ratio;
};

/// Sorts terms into a cell for each coordinate and power of t, and steps them along the sequence. It holds
/// one block of terms at a time. If that is all of them, it goes on where it stopped.
class GeometricEvaluator {
 public:
  GeometricEvaluator(Context& context, const Symbols& symbols, const OperandView& terms,
                     const Weights& weights, std::size_t operand) noexcept
      : symbols_(symbols), terms_(terms), weights_(weights), operand_(operand), sorted_(context) {}

  /// A block stays near the second-level cache, unless its cells would then be too short for the kernel.
  [[nodiscard]] std::size_t blocks() const noexcept {
    if constexpr (small_code) return 1;
    constexpr std::uint64_t block_terms = 1U << 16;
    constexpr std::uint64_t cell_terms = 48;
    return static_cast<std::size_t>(terms_.monomials.size / std::max(block_terms, cell_terms * cells())) + 1;
  }

  /// Adds each cell's values at the next `count` points to `sums`, one cell after another.
  template <FiniteField F>
  Status evaluate(Context& context, const F& field, const PointSequence& points, std::size_t count,
                  Residue<>* sums) {
    using Change = PointSequence::Change;
    const bool is_kept = blocks() == 1;
    for (std::size_t k = 0; k < blocks(); ++k) {
      const OperandView block = terms_.part(k, blocks());
      if (!is_kept || sorted_.cells() == 0) MODLIFT_TRY(sort(context, block.monomials));
      if (!is_kept || points.change >= Change::ratio)
        MODLIFT_TRY(load(context, field, block, TermPart::monomial, points.ratio.span()));
      if (!is_kept || points.change >= Change::start)
        MODLIFT_TRY(load(context, field, block, TermPart::whole, points.next.span()));
      for (std::size_t cell = 0; cell < sorted_.cells(); ++cell)
        MODLIFT_TRY(sorted_.advance(context, field, cell, {sums + cell * count, count}));
    }
    return {};
  }

 private:
  [[nodiscard]] std::uint64_t cells() const noexcept {
    return std::uint64_t{weights_.rows(operand_)} * symbols_.dimension();
  }

  Status sort(Context& context, const Monomials& monomials) {
    MODLIFT_TRY(find_cells(context, symbols_, monomials, weights_, operand_, sorted_.places()));
    return sorted_.sort(cells());
  }

  /// Sets the terms' values (TermPart::whole) or their ratios.
  template <FiniteField F>
  Status load(Context& context, const F& field, const OperandView& block, TermPart part,
              ConstResidues point) {
    return for_term_values(context, field, block, part, point, [&](std::size_t first, ConstResidues values) {
      part == TermPart::whole ? sorted_.set_values(first, values) : sorted_.set_ratios(first, values);
    });
  }

  const Symbols& symbols_;
  OperandView terms_;
  const Weights& weights_;
  std::size_t operand_;
  CellTerms<> sorted_;
};

}  // namespace modlift::detail
