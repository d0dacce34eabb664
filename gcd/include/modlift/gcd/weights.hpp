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
#include <modlift/gcd/image_gcd.hpp>
#include <span>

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

struct Extremes {
  Extreme high;
  Extreme low;
};

inline bool same_variables(const Monomials& monomials, std::size_t variables, std::size_t i,
                           std::size_t j) noexcept {
  for (std::size_t v = 0; v < variables; ++v) {
    const auto field = monomials.layout.field(v);
    if (field(monomials[i]) != field(monomials[j])) return false;
  }
  return true;
}

inline Result<Extremes> extremes_of(Context& context, const Monomials& monomials,
                                    std::span<const std::int64_t> weights) {
  const auto weigh = MODLIFT_TRY(Weigher::create(context, monomials, weights));
  Extremes found{{weigh(0)}, {weigh(0)}};
  for (std::size_t i = 1; i < monomials.size; ++i) {
    const std::int64_t weight = weigh(i);
    if (weight < found.high.weight && weight > found.low.weight) continue;
    if (weight > found.high.weight) found.high = {weight, i};
    if (weight < found.low.weight) found.low = {weight, i};
    for (Extreme* extreme : {&found.high, &found.low}) {
      // Terms that differ in the generators alone make up one coefficient.
      if (weight == extreme->weight && extreme->is_single)
        extreme->is_single = same_variables(monomials, weights.size(), i, extreme->term);
    }
  }
  return found;
}

struct Weights {
  Buffer<std::int64_t> of_variable;
  std::array<Extremes, 2> extremes;  ///< Of each operand.
  std::size_t lead = 0;              ///< The operand whose highest term is single.

  /// The number of powers of t in an operand's image.
  [[nodiscard]] std::size_t rows(std::size_t operand) const noexcept {
    return static_cast<std::size_t>(extremes[operand].high.weight - extremes[operand].low.weight) + 1;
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

/// Draws weights for a degree in t of about `budget`. A share below 1 is rounded up by chance.
inline void draw_weights(Random& random, const std::array<OperandView, 2>& operands, std::uint64_t budget,
                         std::span<std::int64_t> weights) noexcept {
  const auto degree = [&](std::size_t v) { return std::max(operands[0].degrees[v], operands[1].degrees[v]); };
  std::uint64_t variables = 0;
  for (std::size_t v = 0; v < weights.size(); ++v) variables += static_cast<std::uint64_t>(degree(v) != 0);
  for (std::size_t v = 0; v < weights.size(); ++v) {
    const std::uint64_t cost = variables * degree(v);
    weights[v] =
        cost == 0 ? 0 : static_cast<std::int64_t>((random.below(2 * budget + 1) + random.below(cost)) / cost);
  }
}

/// Tries ever larger random weights, until one operand has a single highest term.
inline Result<Weights> choose_weights(Context& context, const Symbols& symbols,
                                      const std::array<OperandView, 2>& operands,
                                      std::span<const Exponent> bounds) {
  Weights weights;
  weights.of_variable = MODLIFT_TRY(allocate<std::int64_t>(context, symbols.variables));
  const auto of_variable = weights.of_variable.span();
  // An image costs the terms to evaluate plus its degree squared, so the two are balanced.
  const std::uint64_t terms =
      (std::uint64_t{operands[0].monomials.size} + operands[1].monomials.size) / symbols.dimension();
  std::uint64_t budget = 4;
  while (8 * budget * budget < terms) budget += budget / 4;
  for (; budget <= 2 * std::uint64_t{context.limits.dense_degree}; budget += budget / 8 + 1) {
    draw_weights(context.random, operands, budget, of_variable);
    if (!std::ranges::any_of(bounds, [&, v = std::size_t{0}](Exponent bound) mutable {
          return of_variable[v++] != 0 && bound != 0;
        })) {
      continue;
    }
    for (std::size_t i = 0; i < 2; ++i)
      weights.extremes[i] = MODLIFT_TRY(extremes_of(context, operands[i].monomials, of_variable));
    if (std::ranges::any_of(weights.extremes, [&](const Extremes& each) {
          return each.high.weight - each.low.weight > context.limits.dense_degree;
        })) {
      continue;
    }
    for (weights.lead = 0; weights.lead < 2; ++weights.lead) {
      const Extremes& lead = weights.extremes[weights.lead];
      if (!lead.high.is_single && lead.low.is_single) weights.negate();
      if (lead.high.is_single) return weights;
    }
  }
  return degree_too_large;
}

}  // namespace modlift::detail
