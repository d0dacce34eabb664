// Resultants of random polynomials, in their first variable.
#include <modlift/compiled/resultant.hpp>

#include "../flint_dense.hpp"
#include "race.hpp"

namespace modlift::bench {
namespace {

struct ResultantRow {
  const char* name;
  std::size_t problems;
  std::size_t variables;
  FactorShape shape;
  std::uint64_t modulus = 0;
};

Times run_resultants(const ResultantRow& row, Random& random) {
  return in_ring(
      row.variables, row.modulus, [&]<class Domain>(Context& context, const PolyRing<Domain>& ring) {
        const auto pairs = drawn(row.problems, [&] { return random_pair(context, random, ring, row.shape); });
        const auto ours = [](Context& own, const auto& a, const auto& b) { return resultant(own, a, b, 0); };
        const auto theirs = [](const auto& a, const auto& b) { return a.resultant(b); };
        if constexpr (detail::IsIntegers<Domain>) {
          if (row.variables == 1) return race_pairs<FlintDense<Domain>>(pairs, ours, theirs);
        }
        return race_pairs<FlintPoly<Domain>>(pairs, ours, theirs);
      });
}

}  // namespace

Group resultants() {
  return group_of<ResultantRow>("Resultants",
                                {{"1 variable, degree 400", 1, 1, {0, 400, 30}},
                                 {"2 variables, degree 20", 1, 2, {0, 20, 30}},
                                 {"2 variables, degree 30, modulo 32003", 1, 2, {0, 30, 0}, 32003},
                                 {"3 variables, degree 8", 1, 3, {0, 8, 10}},
                                 {"3 in 6 variables, 8 terms", 3, 6, {8, 4, 8}},
                                 {"2,000 in 3 variables, 5 terms", 2000, 3, {5, 2, 5}}},
                                run_resultants);
}

}  // namespace modlift::bench
