// An operand's images in t along a geometric sequence of points.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/weights.hpp>
#include <numeric>

namespace modlift::detail {

/// Terms, sorted into a cell for each coordinate and power of t, and stepped along the sequence.
class GeometricEvaluator {
 public:
  GeometricEvaluator(Context& context, const OperandView& terms) noexcept
      : terms_(terms), places_(context), ends_(context), values_(context), ratios_(context) {}

  Status sort(Context& context, const Symbols& symbols, const Weights& weights, std::size_t operand) {
    places_ = MODLIFT_TRY(cells_of(context, symbols, terms_.monomials, weights, operand));
    MODLIFT_TRY(ends_.resize(weights.rows(operand) * symbols.dimension()));
    for (const std::uint32_t cell : places_) ++ends_[cell];
    std::exclusive_scan(ends_.begin(), ends_.end(), ends_.begin(), std::uint32_t{0});
    for (std::uint32_t& place : places_) place = ends_[place]++;
    MODLIFT_TRY(values_.resize(places_.size()));
    return ratios_.resize(places_.size());
  }

  /// Sets the terms' values (TermPart::whole) or their ratios.
  template <FiniteField F>
  Status load(Context& context, const F& field, TermPart part, ConstResidues point) {
    Residue<>* const sorted = part == TermPart::whole ? values_.data() : ratios_.data();
    return for_term_values(context, field, terms_, part, point, [&](std::size_t first, ConstResidues values) {
      for (std::size_t i = 0; i < values.size(); ++i) sorted[places_[first + i]] = values[i];
    });
  }

  /// Adds each cell's values at the next `count` points to `sums`, one cell after another.
  template <FiniteField F>
  Status advance(Context& context, const F& field, std::size_t count, Residue<>* sums) {
    constexpr std::size_t most_terms = 1U << 14;  // Between two chances to cancel.
    for (std::size_t cell = 0, begin = 0; cell < ends_.size(); ++cell) {
      while (begin < ends_[cell]) {
        const std::size_t size = std::min<std::size_t>(ends_[cell] - begin, most_terms);
        evaluate_geometric(field, {sums + cell * count, count}, values_.span(begin, size),
                           ratios_.span(begin, size));
        MODLIFT_TRY(context.spend(std::uint64_t{size} * count));
        begin += size;
      }
    }
    return {};
  }

 private:
  OperandView terms_;
  Buffer<std::uint32_t> places_;  // Where each term lies in the sorted order.
  Buffer<std::uint32_t> ends_;    // Where each cell ends in it.
  Buffer<Residue<>> values_;
  Buffer<Residue<>> ratios_;
};

}  // namespace modlift::detail
