// What the solvers of sum s_i b_i = c share, where b_i is the product of all factors but the i-th.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/poly/sparse/list_products.hpp>

namespace modlift::detail {

inline constexpr Error no_polynomial_solution{Errc::no_result, "the equation has no polynomial solution"};

/// `c` less the sum of parts[i] cofactors[i].
template <class Domain>
Result<Poly<Domain>> less_products(Context& context, Poly<Domain> c, PolySpan<Domain> parts,
                                   PolySpan<Domain> cofactors) {
  for (std::size_t i = 0; i < parts.size(); ++i) {
    if (!parts[i].is_zero())
      c = MODLIFT_TRY(subtract(context, c, MODLIFT_TRY(multiply(context, parts[i], cofactors[i]))));
  }
  return c;
}

/// For each variable, a bound on the degree of Sylvester's determinant. By Cramer's rule, a solution passes
/// the degree of c by no more.
template <class Domain>
Result<Buffer<std::uint64_t>> excess_degrees(Context& context, PolySpan<Domain> factors, std::size_t main) {
  std::uint64_t total = 0;
  for (const Poly<Domain>& factor : factors) total += factor.degree(main);
  auto excess = MODLIFT_TRY(allocate<std::uint64_t>(context, factors[0].ring().symbols()));
  for (const Poly<Domain>& factor : factors) {
    const auto degrees = MODLIFT_TRY(degrees_in(context, factor));
    for (std::size_t v = 0; v < degrees.size(); ++v) excess[v] += degrees[v] * (total - degrees[main]);
  }
  return excess;
}

}  // namespace modlift::detail
