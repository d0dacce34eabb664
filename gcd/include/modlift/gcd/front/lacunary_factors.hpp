// The factors that an operand of huge degree has in each run of its terms.
//
// They leave a quotient as short as the operand, and so are cheap to divide by. What other factors of low
// degree it has are like x^n - 1, modulo which high powers stay small, so the certificate takes those by
// remainders. A product of both kinds would suit neither way.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/gcd/images/lacunary.hpp>
#include <modlift/gcd/proof/problem.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

template <class Domain>
using NestedGcd = FunctionRef<Result<Poly<Domain>>(const Poly<Domain>&, const Poly<Domain>&)>;

/// The gcd of `low` and each run of `huge`. A run ends at a gap in the powers of `v` that `low` cannot span.
template <class Domain>
Result<Poly<Domain>> gcd_with_runs(Context& context, const Poly<Domain>& huge, const Poly<Domain>& low,
                                   std::size_t v, NestedGcd<Domain> gcd) {
  auto powers = MODLIFT_TRY(allocate<Exponent>(context, huge.size()));
  for (std::size_t i = 0; i < powers.size(); ++i) powers[i] = huge.exponent(i, v);
  std::sort(powers.begin(), powers.end());
  const Exponent span = low.degree(v);
  auto common = MODLIFT_TRY(clone(context, low));
  for (std::size_t first = 0, end = 1; first < powers.size() && !common.is_constant(); first = end++) {
    while (end < powers.size() && powers[end] - powers[end - 1] <= span) ++end;
    if (end - first == powers.size()) return constant(context, low.ring(), 1);
    auto run = MODLIFT_TRY(
        map_exponents(context, terms_of(huge), terms_of(huge).layout, [&](std::span<Exponent> exponents) {
          return exponents[v] >= powers[first] && exponents[v] <= powers[end - 1];
        }));
    common = MODLIFT_TRY(gcd(common, MODLIFT_TRY(make_poly(context, low.ring(), std::move(run)))));
  }
  return common;
}

/// Solves the problem if it has such a factor, as that times the gcd of the quotients. Both are certified,
/// and the divisions are exact. Cofactors would have to be written out, and so gain nothing.
template <class Domain>
Result<bool> solve_by_runs(Problem<Domain>& problem, NestedGcd<Domain> gcd) {
  constexpr std::size_t deepest = 8;
  if (problem.wanted() != Wanted::gcd || problem.depth() >= deepest) return false;
  Context& context = problem.context();
  for (std::size_t v = 0; v < problem.symbols().variables; ++v) {
    for (std::size_t i = 0; i < 2; ++i) {
      if (!is_lacunary(context, problem.views(), i, v)) continue;
      const auto common =
          MODLIFT_TRY(gcd_with_runs(context, problem.operand(i), problem.operand(1 - i), v, gcd));
      if (common.is_constant()) continue;
      const auto a = MODLIFT_TRY(divide(context, problem.operand(0), common));
      const auto rest = MODLIFT_TRY(gcd(a, MODLIFT_TRY(divide(context, problem.operand(1), common))));
      problem.gcd = MODLIFT_TRY(normalise(context, MODLIFT_TRY(multiply(context, common, rest))));
      return true;
    }
  }
  return false;
}

}  // namespace modlift::detail
