// The substitution of x_i t^(w_i) for x_i, which makes t the main variable.
//
// The weights leave one operand a single highest term in t. Each of its factors then has one too, so the
// gcd has no content in t, and its monic images are those of the gcd divided by that term. The weights also
// spread the terms over many powers of t, which shortens the sequences that have to be interpolated.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/univariate_gcd.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <numeric>
#include <span>
#include <utility>

namespace modlift::detail {

/// The weighted degrees of an operand's terms.
class Weigher {
 public:
  static Result<Weigher> create(Context& context, const Monomials& monomials,
                                std::span<const std::int64_t> weights) {
    Weigher weigher;
    weigher.monomials_ = monomials;
    weigher.parts_ = Buffer<Part>{context};
    MODLIFT_TRY(weigher.parts_.reserve(weights.size()));
    for (std::size_t v = 0; v < weights.size(); ++v) {
      if (weights[v] != 0) weigher.parts_.push_reserved({monomials.layout.field(v), weights[v]});
    }
    MODLIFT_TRY(context.spend(std::uint64_t{monomials.size} * weights.size()));
    return weigher;
  }

  std::int64_t operator()(std::size_t term) const noexcept {
    std::int64_t weight = 0;
    for (const Part& part : parts_) weight += part.weight * part.exponent(monomials_[term]);
    return weight;
  }

 private:
  struct Part {
    Layout::Field exponent;
    std::int64_t weight;
  };

  Monomials monomials_;
  Buffer<Part> parts_;
};

/// The highest or the lowest weighted degree of an operand.
struct Extreme {
  std::int64_t weight = 0;
  std::size_t term = 0;  ///< The first that has it.
  bool is_single = true;
};

inline bool same_variables(const Monomials& monomials, std::size_t variables, std::size_t i,
                           std::size_t j) noexcept {
  for (std::size_t v = 0; v < variables; ++v) {
    const auto field = monomials.layout.field(v);
    if (field(monomials[i]) != field(monomials[j])) return false;
  }
  return true;
}

struct Extremes {
  Extreme high;
  Extreme low;

  /// Takes in later terms. Those that differ in the generators alone make up one coefficient.
  void widen(const Extremes& later, const Monomials& monomials, std::size_t variables) noexcept {
    const auto merge = [&](Extreme& own, const Extreme& other, bool is_beyond) {
      if (is_beyond) {
        own = other;
      } else if (own.weight == other.weight && own.is_single) {
        own.is_single = other.is_single && same_variables(monomials, variables, own.term, other.term);
      }
    };
    merge(high, later.high, later.high.weight > high.weight);
    merge(low, later.low, later.low.weight < low.weight);
  }
};

/// The extremes of an operand's terms, found part by part.
inline Result<Extremes> extremes_of(Context& context, const OperandView& operand, std::size_t parts,
                                    std::span<const std::int64_t> weights) {
  auto found = MODLIFT_TRY(allocate<Extremes>(context, std::min(parts, operand.monomials.size)));
  MODLIFT_TRY(distribute(context, found.size(), 8 * std::uint64_t{operand.monomials.size}, found.span(),
                         [&](Context& local, std::size_t k) -> Status {
                           const OperandView part = operand.part(k, found.size());
                           const auto weigh = MODLIFT_TRY(Weigher::create(local, operand.monomials, weights));
                           const Extreme first{weigh(part.skipped), part.skipped};
                           Extremes range{first, first};
                           for (std::size_t i = part.skipped + 1; i < part.skipped + part.monomials.size;
                                ++i) {
                             const std::int64_t weight = weigh(i);
                             if (weight < range.high.weight && weight > range.low.weight) continue;
                             range.widen({{weight, i}, {weight, i}}, operand.monomials, weights.size());
                           }
                           found[k] = range;
                           return {};
                         }));
  for (std::size_t k = 1; k < found.size(); ++k) found[0].widen(found[k], operand.monomials, weights.size());
  return found[0];
}

struct Weights {
  Buffer<std::int64_t> of_variable;
  std::array<Extremes, 2> extremes{};  ///< Of each operand.
  std::size_t lead = 0;                ///< The operand whose highest term is single.
  /// A multiple of the gcd's highest monomial, which makes up for the division by it.
  Buffer<Exponent> offset;
  /// The variable that t stands in for: its exponent follows from a term's weighted degree.
  std::size_t pivot = 0;

  static Result<Weights> create(Context& context, std::size_t variables) {
    Weights weights;
    weights.of_variable = MODLIFT_TRY(allocate<std::int64_t>(context, variables));
    weights.offset = MODLIFT_TRY(allocate<Exponent>(context, variables));
    return weights;
  }

  /// The number of powers of t in an operand's image.
  [[nodiscard]] std::size_t rows(std::size_t operand) const noexcept {
    return static_cast<std::size_t>(extremes[operand].high.weight - extremes[operand].low.weight) + 1;
  }

  [[nodiscard]] std::int64_t weigh(std::span<const Exponent> exponents) const noexcept {
    return std::inner_product(of_variable.begin(), of_variable.end(), exponents.begin(), std::int64_t{0});
  }
  [[nodiscard]] std::int64_t offset_weight() const noexcept { return weigh(offset.span()); }

  /// Sets the pivot's exponent to give the weighted degree `weight`. Returns false if none up to `most` does.
  bool complete(std::int64_t weight, Exponent most, std::span<Exponent> exponents) const noexcept {
    exponents[pivot] = 0;
    weight -= weigh(exponents);
    const std::int64_t exponent = weight / of_variable[pivot];
    exponents[pivot] = static_cast<Exponent>(exponent);
    return weight % of_variable[pivot] == 0 && exponent >= 0 && exponent <= most;
  }

  /// Works out the rest from `of_variable`, which it may negate. Returns false if those weights do not serve.
  Result<bool> settle(Context& context, const Operands& operands, std::span<const Exponent> bounds) {
    if (weigh(bounds) == 0) return false;
    for (std::size_t i = 0; i < 2; ++i) {
      extremes[i] =
          MODLIFT_TRY(extremes_of(context, operands[i], part_count(context, operands), of_variable.span()));
      if (extremes[i].high.weight - extremes[i].low.weight > context.limits.dense_degree) return false;
    }
    const auto rank = [&](std::size_t v) { return of_variable[v] == 0 ? 0 : higher_degree(operands, v); };
    for (std::size_t v = 0; v < bounds.size(); ++v) pivot = rank(v) > rank(pivot) ? v : pivot;

    // Of the single extreme terms, the one with the smallest offset needs the fewest dense points.
    std::uint64_t least = UINT64_MAX;
    const Extreme* best = nullptr;
    for (std::size_t i = 0; i < 2; ++i) {
      for (const Extreme* end : {&extremes[i].high, &extremes[i].low}) {
        const std::uint64_t size =
            end->is_single ? set_offset(operands[i].monomials, end->term, bounds) : UINT64_MAX;
        if (size >= least) continue;
        least = size;
        best = end;
        lead = i;
      }
    }
    if (best == nullptr) return false;
    set_offset(operands[lead].monomials, best->term, bounds);
    if (best == &extremes[lead].low) negate();
    return true;
  }

 private:
  /// The gcd's highest term divides the operand's. Returns the offset's degree, less the pivot's.
  std::uint64_t set_offset(const Monomials& monomials, std::size_t term,
                           std::span<const Exponent> bounds) noexcept {
    for (std::size_t v = 0; v < bounds.size(); ++v)
      offset[v] = std::min(bounds[v], monomials.layout.field(v)(monomials[term]));
    return std::accumulate(offset.begin(), offset.end(), std::uint64_t{0}) - offset[pivot];
  }

  void negate() noexcept {
    for (std::int64_t& weight : of_variable) weight = -weight;
    for (Extremes& each : extremes) {
      std::swap(each.high, each.low);
      each.high.weight = -each.high.weight;
      each.low.weight = -each.low.weight;
    }
  }
};

/// Sets `cells` to each term's coordinate times the operand's rows, plus its power of t.
inline Status find_cells(Context& context, const Symbols& symbols, const Monomials& monomials,
                         const Weights& weights, std::size_t operand, Buffer<std::uint32_t>& cells) {
  const std::size_t rows = weights.rows(operand);
  if (std::max<std::uint64_t>(monomials.size, std::uint64_t{rows} * symbols.dimension()) > INT32_MAX) {
    return Error{Errc::limit, "an operand is too large"};
  }
  const auto weigh = MODLIFT_TRY(Weigher::create(context, monomials, weights.of_variable.span()));
  cells.clear();
  MODLIFT_TRY(cells.reserve(monomials.size));
  for (std::size_t i = 0; i < monomials.size; ++i) {
    const auto row = static_cast<std::size_t>(weigh(i) - weights.extremes[operand].low.weight);
    cells.push_reserved(static_cast<std::uint32_t>(symbols.coordinate(monomials, i) * rows + row));
  }
  return {};
}

/// Draws weights for a degree in t of about `budget`. A share below 1 is rounded up by chance.
inline void draw_weights(Random& random, const Operands& operands, std::uint64_t budget,
                         std::span<std::int64_t> weights) noexcept {
  std::uint64_t variables = 0;
  for (std::size_t v = 0; v < weights.size(); ++v)
    variables += static_cast<std::uint64_t>(higher_degree(operands, v) != 0);
  for (std::size_t v = 0; v < weights.size(); ++v) {
    const std::uint64_t cost = variables * higher_degree(operands, v);
    weights[v] =
        cost == 0 ? 0 : static_cast<std::int64_t>((random.below(2 * budget + 1) + random.below(cost)) / cost);
  }
}

/// Tries ever larger random weights, until one operand has a single highest term.
inline Result<Weights> choose_weights(Context& context, const Symbols& symbols, const Operands& operands,
                                      std::span<const Exponent> bounds) {
  auto weights = MODLIFT_TRY(Weights::create(context, symbols.variables));
  // An image costs the terms to evaluate plus its degree squared, so the two are balanced.
  std::uint64_t budget = 4;
  while (8 * budget * budget < total_terms(operands) / symbols.dimension()) budget += budget / 4;
  for (; budget <= 2 * std::uint64_t{context.limits.dense_degree}; budget += budget / 8 + 1) {
    draw_weights(context.random, operands, budget, weights.of_variable.span());
    if (MODLIFT_TRY(weights.settle(context, operands, bounds))) return weights;
  }
  return degree_too_large;
}

}  // namespace modlift::detail
