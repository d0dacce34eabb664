// Sums of products of two fractions, whose denominators are drawn from a few linear factors.
#include "../flint_fraction.hpp"
#include "race.hpp"

namespace modlift::bench {
namespace {

struct SumRow {
  const char* name;
  std::size_t problems;
  std::size_t variables;
  std::size_t terms;
  FactorShape numerator;
  std::size_t pool;  ///< How many linear factors there are.
  std::size_t each;  ///< How many of them a fraction has.
};

struct Sum {
  std::string text;
  std::vector<Pair<Integers<>>> fractions;  ///< Expanded, and not yet cancelled.
};

Sum draw_sum(Random& random, const std::vector<Poly<Integers<>>>& pool, const SumRow& row) {
  Context& context = pool[0].context();
  const auto text = [&](const Poly<Integers<>>& a) { return '(' + text_of(a) + ')'; };
  Sum sum;
  for (std::size_t i = 0; i < 2 * row.terms; ++i) {
    auto& [upper, lower] = sum.fractions.emplace_back();
    upper = random_factor(context, random, pool[0].ring(), row.numerator);
    lower = constant(context, upper.ring(), 1);
    sum.text += (i % 2 == 0 ? '+' : '*') + text(upper);
    for (std::size_t k = 0; k < row.each; ++k) {
      const auto& factor = pool[random.below(pool.size())];
      sum.text += '/' + text(factor);
      lower *= factor;
    }
  }
  return sum;
}

using PeerFraction = FlintFraction<Integers<>>;

/// It cancels each fraction, multiplies them in twos, and adds in a balanced order.
PeerFraction evaluate_sum(const std::vector<PeerFraction>& fractions) {
  std::vector<PeerFraction> parts;
  for (const auto& [upper, lower] : fractions) {
    auto [common, above, below] = upper.gcd_with_cofactors(lower);
    parts.push_back({std::move(above), std::move(below)});
  }
  for (std::size_t step = 1; step < parts.size(); step *= 2) {
    for (std::size_t i = 0; i + step < parts.size(); i += 2 * step)
      parts[i] = step == 1 ? parts[i] * parts[i + 1] : parts[i] + parts[i + step];
  }
  return std::move(parts[0]);
}

Times run_sums(const SumRow& row, Random& random) {
  Context context;
  const Names names{row.variables};
  const PolyRing<Integers<>> ring{{}, names.span()};
  const auto pool = drawn(row.pool, [&] { return random_factor(context, random, ring, {0, 1, 4}); });
  const auto convert = [](const Sum& sum) {
    std::vector<PeerFraction> fractions;
    for (const auto& [upper, lower] : sum.fractions)
      fractions.push_back({FlintPoly{upper}, FlintPoly{lower}});
    return fractions;
  };
  return race_flint(
      context, drawn(row.problems, [&] { return draw_sum(random, pool, row); }),
      [&](const Sum& sum) { return *parse_fraction(context, ring, sum.text); }, convert, evaluate_sum,
      std::equal_to{});
}

}  // namespace

Group fraction_sums() {
  return group_of<SumRow>("Sums of fractions",
                          {{"5,000 of 2 terms in 2 variables", 5000, 2, 2, {0, 1, 4}, 6, 1},
                           {"200 of 6 terms in 1 variable", 200, 1, 6, {0, 12, 60}, 20, 12},
                           {"20 of 5 terms in 2 variables", 20, 2, 5, {0, 8, 40}, 14, 8},
                           {"2 of 4 terms in 5 variables", 2, 5, 4, {0, 3, 20}, 10, 3},
                           {"300 terms in 3 variables", 1, 3, 300, {0, 2, 10}, 8, 2}},
                          run_sums);
}

}  // namespace modlift::bench
