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
#include <modlift/gcd/images/lacunary.hpp>
#include <modlift/modarith/runtime/distribute.hpp>
#include <modlift/modarith/runtime/small_buffer.hpp>
#include <numeric>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// The weighted degrees of an operand's terms.
class Weigher {
 public:
  /// Needs: the weights have one sign.
  static Result<Weigher> create(Context& context, const Monomials& monomials,
                                std::span<const std::int64_t> weights) {
    Weigher weigher{context, monomials};
    MODLIFT_TRY(weigher.parts_.reserve(weights.size()));
    const Layout& layout = monomials.layout;
    std::uint64_t sum = 0;
    for (std::size_t v = 0; v < weights.size(); ++v) {
      if (weights[v] != 0) weigher.parts_.push_reserved({layout.field(v), weights[v]});
      sum += magnitude(weights[v]);
    }
    if constexpr (!small_code) {
      if (weigher.parts_.size() > 2 * layout.words && sum >> layout.bits == 0) MODLIFT_TRY(weigher.comb());
    }
    MODLIFT_TRY(context.spend(std::uint64_t{monomials.size} * weights.size()));
    return weigher;
  }

  /// Those of consecutive terms, from `first` on.
  void weigh(std::size_t first, std::span<std::int64_t> out) const noexcept {
    const std::size_t stride = monomials_.layout.words;
    const std::size_t count = out.size();
    std::fill(out.begin(), out.end(), 0);
    for (const Part part : parts_) {
      const std::uint64_t* const words = monomials_[first] + part.exponent.word;
#pragma GCC unroll 4
      for (std::size_t i = 0; i < count; ++i)
        out[i] += part.weight *
                  static_cast<std::int64_t>(words[i * stride] >> part.exponent.shift & part.exponent.mask);
    }
    if constexpr (!small_code) {
      const std::uint32_t top = (monomials_.layout.per_word - 1) * monomials_.layout.bits;
      const std::uint64_t mask = UINT64_MAX >> (64 - 2 * monomials_.layout.bits);
      for (const Comb comb : combs_) {
        const std::uint64_t* const words = monomials_[first] + comb.word;
#pragma GCC unroll 4
        for (std::size_t i = 0; i < count; ++i) {
          const auto product = multiply_wide(words[i * stride] & comb.teeth, comb.weights);
          out[i] +=
              comb.sign * static_cast<std::int64_t>((product.low >> top | product.high << (64 - top)) & mask);
        }
      }
    }
  }

  /// Calls `visit(term, weight)` for `count` terms from `first` on.
  template <class Visit>
  void for_terms(std::size_t first, std::size_t count, Visit visit) const {
    std::array<std::int64_t, small_code ? 1 : 128> block;
    for (const std::size_t end = first + count; first < end; first += block.size()) {
      const std::size_t size = small_code ? 1 : std::min(block.size(), end - first);
      weigh(first, {block.data(), size});
      for (std::size_t i = 0; i < size; ++i) visit(first + i, block[i]);
    }
  }

 private:
  struct Part {
    Layout::Field exponent;
    std::int64_t weight;
  };

  /// Every second field of a word. Their product with the weights in reverse has the weighted sum in its
  /// middle, where the gaps leave it room.
  struct Comb {
    std::size_t word = 0;
    std::uint64_t teeth = 0;
    std::uint64_t weights = 0;
    std::int64_t sign = 0;
  };

  Weigher(Context& context, const Monomials& monomials) noexcept
      : monomials_(monomials), parts_(context), combs_(context) {}

  Status comb() {
    const Layout& layout = monomials_.layout;
    MODLIFT_TRY(combs_.resize(2 * layout.words));
    for (const auto& [field, weight] : parts_) {
      Comb& comb = combs_[2 * field.word + field.shift / layout.bits % 2];
      comb = {field.word, comb.teeth | std::uint64_t{field.mask} << field.shift,
              comb.weights | magnitude(weight) << ((layout.per_word - 1) * layout.bits - field.shift),
              weight < 0 ? -1 : 1};
    }
    parts_.clear();
    return {};
  }

  Monomials monomials_;
  Buffer<Part> parts_;
  Buffer<Comb> combs_;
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
  SmallBuffer<Extremes, 1> found{context};
  MODLIFT_TRY(found.resize(std::min(parts, operand.monomials.size)));
  MODLIFT_TRY(distribute(
      context, found.size(), 8 * std::uint64_t{operand.monomials.size}, found.span(),
      [&](Context& local, std::size_t k) -> Status {
        const OperandView part = operand.part(k, found.size());
        const auto weigher = MODLIFT_TRY(Weigher::create(local, operand.monomials, weights));
        Extremes range{{INT64_MIN}, {INT64_MAX}};
        // Once an extreme is known not to be single, the terms that equal it are passed over too.
        std::int64_t above = INT64_MIN;
        std::int64_t below = INT64_MAX;
        weigher.for_terms(part.skipped, part.monomials.size, [&](std::size_t i, std::int64_t weight) {
          if (!small_code && weight < above && weight > below) return;
          range.widen({{weight, i}, {weight, i}}, operand.monomials, weights.size());
          above = range.high.weight + (range.high.is_single ? 0 : 1);
          below = range.low.weight - (range.low.is_single ? 0 : 1);
        });
        found[k] = range;
        return {};
      }));
  for (std::size_t k = 1; k < found.size(); ++k) found[0].widen(found[k], operand.monomials, weights.size());
  return found[0];
}

/// The variables in which an operand's first or last coefficient is one term, all from one pass over the
/// terms.
class LoneEnds {
 public:
  static Result<LoneEnds> of(Context& context, const Operands& operands, std::size_t variables) {
    LoneEnds ends{MODLIFT_TRY(allocate<bool>(context, variables))};
    for (const OperandView& operand : operands) {
      const Layout& layout = operand.monomials.layout;
      for (std::size_t first = 0; first < variables; first += layout.per_word) {
        const std::size_t end = std::min<std::size_t>(variables, first + layout.per_word);
        std::uint64_t degrees = 0;
        for (std::size_t v = first; v < end; ++v)
          degrees |= std::uint64_t{operand.degrees[v]} << layout.field(v).shift;
        const std::uint64_t guards = lone_guards(operand.monomials, layout.field(first).word, degrees);
        for (std::size_t v = first; v < end; ++v) {
          if (operand.degrees[v] != 0 && (guards >> (layout.field(v).shift + layout.bits - 1) & 1) != 0)
            ends.in_[v] = true;
        }
        MODLIFT_TRY(context.spend(operand.monomials.size));
      }
    }
    return ends;
  }

  [[nodiscard]] bool in(std::size_t v) const noexcept { return in_[v]; }

 private:
  explicit LoneEnds(Buffer<bool> in) noexcept : in_(std::move(in)) {}

  /// The guards of the fields of one word that are 0 just once, or reach `degrees` just once.
  static std::uint64_t lone_guards(const Monomials monomials, std::size_t word,
                                   std::uint64_t degrees) noexcept {
    std::array<std::uint64_t, 2> once{};
    std::array<std::uint64_t, 2> twice{};
    for (std::size_t i = 0; i < monomials.size; ++i) {
      const std::uint64_t highest = monomials.layout.at_least(monomials[i][word], degrees);
      const std::uint64_t lowest = monomials.layout.at_least(0, monomials[i][word]);
      twice = {twice[0] | (once[0] & highest), twice[1] | (once[1] & lowest)};
      once = {once[0] | highest, once[1] | lowest};
    }
    return (once[0] & ~twice[0]) | (once[1] & ~twice[1]);
  }

  Buffer<bool> in_;
};

/// Random weights are as good as the next, so they are dropped as soon as the shorter operand has no single
/// end.
enum class Leader : std::uint8_t { either, shorter };

struct Weights {
  Buffer<std::int64_t> of_variable;
  std::array<Extremes, 2> extremes{};  ///< Of each operand.
  std::size_t lead = 0;                ///< The operand whose highest term is single.
  /// A multiple of the gcd's highest monomial, which makes up for the division by it.
  Buffer<Exponent> offset;
  /// The variable that t stands in for: its exponent follows from a term's weighted degree.
  std::size_t pivot = 0;
  /// An operand that has rows only for the weighted degrees that occur, which are the `powers`.
  std::optional<std::size_t> lacunary;
  Buffer<std::int64_t> powers;

  static Result<Weights> create(Context& context, std::size_t variables) {
    Weights weights;
    weights.of_variable = MODLIFT_TRY(allocate<std::int64_t>(context, variables));
    weights.offset = MODLIFT_TRY(allocate<Exponent>(context, variables));
    return weights;
  }

  [[nodiscard]] bool is_lacunary(std::size_t operand) const noexcept {
    return !small_code && lacunary == operand;
  }

  /// The number of powers of t in an operand's image.
  [[nodiscard]] std::size_t rows(std::size_t operand) const noexcept {
    if (is_lacunary(operand)) return powers.size();
    return static_cast<std::size_t>(extremes[operand].high.weight - extremes[operand].low.weight) + 1;
  }

  [[nodiscard]] std::int64_t weigh(std::span<const Exponent> exponents) const noexcept {
    return std::inner_product(of_variable.begin(), of_variable.end(), exponents.begin(), std::int64_t{0});
  }
  /// A bound on the degree of whatever is interpolated. Beside a lacunary operand, that is the gcd alone.
  [[nodiscard]] Exponent factor_degree(const Operands& operands, std::size_t v) const noexcept {
    return !small_code && lacunary ? operands[lead].degrees[v] : higher_degree(operands, v);
  }

  /// Whether t stands for more than the pivot.
  [[nodiscard]] bool has_several() const noexcept {
    return std::count_if(of_variable.begin(), of_variable.end(),
                         [](std::int64_t weight) { return weight != 0; }) > 1;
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
  Result<bool> settle(Context& context, const Operands& operands, std::span<const Exponent> bounds,
                      Leader leader) {
    if (weigh(bounds) == 0) return false;
    const std::size_t first =
        is_lacunary(0) || (!is_lacunary(1) && operands[1].monomials.size < operands[0].monomials.size) ? 1
                                                                                                       : 0;
    for (std::size_t k = 0; k < 2; ++k) {
      if (!small_code && k == 1 && leader == Leader::shorter && !extremes[first].high.is_single &&
          !extremes[first].low.is_single)
        return false;
      const std::size_t i = small_code ? k : k ^ first;
      extremes[i] =
          MODLIFT_TRY(extremes_of(context, operands[i], part_count(context, operands), of_variable.span()));
      if (!is_lacunary(i) && extremes[i].high.weight - extremes[i].low.weight > context.limits.dense_degree)
        return false;
    }
    const auto rank = [&](std::size_t v) { return of_variable[v] == 0 ? 0 : higher_degree(operands, v); };
    for (std::size_t v = 0; v < bounds.size(); ++v) pivot = rank(v) > rank(pivot) ? v : pivot;

    // Of the single extreme terms, the one with the smallest offset needs the fewest dense points.
    std::uint64_t least = UINT64_MAX;
    const Extreme* best = nullptr;
    for (std::size_t i = 0; i < 2; ++i) {
      for (const Extreme* end : {&extremes[i].high, &extremes[i].low}) {
        const std::uint64_t size = end->is_single && !is_lacunary(i)
                                       ? set_offset(operands[i].monomials, end->term, bounds)
                                       : UINT64_MAX;
        if (size >= least) continue;
        least = size;
        best = end;
        lead = i;
      }
    }
    if (best == nullptr) return false;
    set_offset(operands[lead].monomials, best->term, bounds);
    if (best == &extremes[lead].low) negate();
    if (!small_code && lacunary) MODLIFT_TRY(list_powers(context, operands[*lacunary].monomials));
    return true;
  }

  Status list_powers(Context& context, const Monomials& monomials) {
    powers = MODLIFT_TRY(allocate<std::int64_t>(context, monomials.size));
    MODLIFT_TRY(Weigher::create(context, monomials, of_variable.span())).weigh(0, powers.span());
    std::sort(powers.begin(), powers.end());
    powers.truncate(static_cast<std::size_t>(std::unique(powers.begin(), powers.end()) - powers.begin()));
    return context.spend(32 * std::uint64_t{monomials.size});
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
  const auto weigher = MODLIFT_TRY(Weigher::create(context, monomials, weights.of_variable.span()));
  MODLIFT_TRY(cells.resize(monomials.size));
  const std::int64_t lowest = weights.extremes[operand].low.weight;
  const auto powers = weights.powers.span(0, weights.is_lacunary(operand) ? rows : 0);
  weigher.for_terms(0, monomials.size, [&](std::size_t i, std::int64_t weight) {
    cells[i] = static_cast<std::uint32_t>(
        powers.empty() ? weight - lowest
                       : std::lower_bound(powers.begin(), powers.end(), weight) - powers.begin());
  });
  for (std::size_t i = 0; i < monomials.size && !symbols.generator_degrees.empty(); ++i)
    cells[i] += static_cast<std::uint32_t>(symbols.coordinate(monomials, i) * rows);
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
  weights.lacunary = lacunary_operand(context, operands, symbols.variables);
  const Operands dense{operands[weights.is_lacunary(0) ? 1 : 0], operands[weights.is_lacunary(1) ? 0 : 1]};
  // An image costs the terms to evaluate plus its degree squared, so the two are balanced.
  std::uint64_t budget = 4;
  while (8 * budget * budget < total_terms(operands) / symbols.dimension()) budget += budget / 4;
  for (; budget <= 2 * std::uint64_t{context.limits.dense_degree}; budget += budget / 8 + 1) {
    draw_weights(context.random, dense, budget, weights.of_variable.span());
    if (MODLIFT_TRY(weights.settle(context, operands, bounds, Leader::shorter))) return weights;
  }
  return degree_too_large;
}

}  // namespace modlift::detail
