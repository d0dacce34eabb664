// The polynomials whose factors over Z are given by a formula: quadratics, and x^n - 1 and x^n + 1.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/factor/modular_factor.hpp>
#include <modlift/hensel/newton/scalar_root.hpp>
#include <modlift/hensel/tree/true_factor.hpp>
#include <utility>

namespace modlift::detail {

/// Appends the irreducible factors. Needs: `f` is primitive and of degree 2, and its lead is positive.
template <CanBeLong Int>
Status factor_quadratic(Context& context, IntegerPoly<Int> f, Buffer<IntegerPoly<Int>>& found) {
  const auto c = f.coefficients();
  const Int discriminant =
      MODLIFT_TRY(long_product(context, c[1], c[1])) - 4 * MODLIFT_TRY(long_product(context, c[0], c[2]));
  if (discriminant.is_zero()) return not_squarefree;
  const auto root = scalar_root(context, Integers<Int>{}, discriminant, 2);
  if (!root) return root.error().code == Errc::no_result ? found.push_back(std::move(f)) : root.error();
  for (const Int& constant : {Int{c[1] - *root}, Int{c[1] + *root}}) {
    const auto factor =
        MODLIFT_TRY(from_coefficients(context, f.ring(), std::array<Int, 2>{constant, 2 * c[2]}));
    MODLIFT_TRY(found.push_back(MODLIFT_TRY(primitive_multiple(context, factor))));
  }
  return {};
}

/// For n > 1 it is the product of (1 - x^(n / d))^mu(d), over the square-free divisors d of n, as series.
template <CanBeLong Int>
Result<IntegerPoly<Int>> cyclotomic(Context& context, std::uint64_t n) {
  if (n == 1) return from_coefficients(context, Integers<Int>{}, std::array{-1, 1});
  const PrimeFactors primes{n};
  std::uint64_t degree = n;
  for (const std::uint64_t prime : primes) degree -= degree / prime;
  auto values = MODLIFT_TRY(allocate<Int>(context, degree + 1));
  values[0] = 1;
  for (std::uint32_t set = 0; set >> (primes.end() - primes.begin()) == 0; ++set) {
    std::uint64_t exponent = n;
    for (std::uint32_t rest = set; rest != 0; rest &= rest - 1)
      exponent /= primes.begin()[std::countr_zero(rest)];
    const auto step = static_cast<std::size_t>(std::min(exponent, degree + 1));
    if (std::popcount(set) % 2 == 0) {
      for (std::size_t i = values.size(); i-- > step;) values[i] -= values[i - step];
    } else {
      for (std::size_t i = step; i < values.size(); ++i) values[i] += values[i - step];
    }
    MODLIFT_TRY(context.spend(16 * degree));
  }
  return DensePoly{context, Integers<Int>{}, std::move(values)};
}

/// Appends the irreducible factors of x^n + 1 or x^n - 1, one for each order that their roots have.
template <CanBeLong Int>
Status factor_roots_of_unity(Context& context, std::uint64_t n, bool plus, Buffer<IntegerPoly<Int>>& found) {
  for (std::uint64_t d = 1; d <= n; ++d) {
    if (n % d != 0 || (plus && n / d % 2 == 0)) continue;
    MODLIFT_TRY(found.push_back(MODLIFT_TRY(cyclotomic<Int>(context, plus ? 2 * d : d))));
  }
  return {};
}

}  // namespace modlift::detail
