// Diophantine equations for polynomials in one variable, modulo p^k.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <modlift/hensel/tree/univariate_lift.hpp>
#include <type_traits>
#include <utility>

namespace modlift {
namespace detail {

/// With u_i = l_i m_i for monic m_i, s_i is l_i times a numerator of c / (the product of the l_j).
template <class Int>
Result<Buffer<IntegerPoly<Int>>> solve_diophant(Context& context, const IntegerPoly<Int>& c,
                                                IntegerPolys<Int> factors, const PrimePowerRing& ring) {
  const PhaseScope phase{context, Phase::lifting};
  const auto tree = MODLIFT_TRY(make_box<FactorTree>(context, context, ring.field()));
  const PowerArithmetic arithmetic{tree->convolver(), ring};
  MODLIFT_TRY(plant<Int>(*tree, arithmetic, factors));
  auto space = MODLIFT_TRY(ring.residues(context, 2));
  const Limbs scale = space[0];
  const Limbs value = space[1];
  const std::size_t degree = tree->product().size() - 1;
  auto right = MODLIFT_TRY(arithmetic.from_integers(c.coefficients()));
  for (std::size_t i = degree; i < right.size(); ++i) {
    if (!ring.is_zero(right[i])) return no_such_solution;
  }
  copy_limbs(scale, ring.one());
  for (const auto& factor : factors) {
    ring.from(value, factor.coefficients().back());
    MODLIFT_TRY(ring_step(context, ring, 2, [&] { ring.mul(scale, scale, value); }));
  }
  MODLIFT_TRY(ring.invert(context, scale, scale));
  right = MODLIFT_TRY(arithmetic.generate(degree, [&](const PrimePowerRing& own, Limbs out, std::size_t i) {
    if (i < right.size()) own.mul(out, right[i], scale);
  }));
  const auto parts = MODLIFT_TRY(tree->partial_fractions(std::move(right)));
  Buffer<IntegerPoly<Int>> solution{context};
  for (std::size_t i = 0; i < factors.size(); ++i) {
    ring.from(value, factors[i].coefficients().back());
    MODLIFT_TRY(solution.push_back(*MODLIFT_TRY(symmetric_multiple<Int>(context, ring, parts[i], value))));
  }
  return solution;
}

}  // namespace detail

/// UnivariateDiophant: the s_i, each of lower degree than the factor u_i, for which the sum of s_i times the
/// other factors is `c` modulo p^`power`, as symmetric residues. If the degree of `c` there reaches that of
/// the product, it is Errc::no_result. Factors that lose degree or are not coprime modulo p are
/// Errc::bad_input.
template <class Int>
Result<Buffer<DensePoly<Integers<Int>>>> univariate_diophant(Context& context,
                                                             const DensePoly<Integers<Int>>& c,
                                                             detail::IntegerPolys<Int> factors,
                                                             std::uint64_t prime, std::uint64_t power) {
  return detail::guarded([&]() -> Result<Buffer<DensePoly<Integers<Int>>>> {
    const auto ring = MODLIFT_TRY(PrimePowerRing::create(context, prime, power));
    return detail::solve_diophant(context, c, factors, ring);
  });
}

/// MultiTermEEAlift: `univariate_diophant` for c = 1. `factors` is any array of polynomials.
template <class Factors>
auto multi_term_eea_lift(Context& context, const Factors& factors, std::uint64_t prime, std::uint64_t power)
    -> Result<Buffer<std::remove_cvref_t<decltype(*std::begin(factors))>>> {
  using Ring = std::remove_cvref_t<decltype(std::begin(factors)->ring())>;
  const auto one = MODLIFT_TRY(from_coefficients(context, Ring{}, std::array{1}));
  return univariate_diophant(context, one, factors, prime, power);
}

/// EEAlift: s and then t with s a + t b = 1 modulo p^`power`, of lower degrees than `b` and `a`.
template <class Int>
Result<Buffer<DensePoly<Integers<Int>>>> eea_lift(Context& context, const DensePoly<Integers<Int>>& a,
                                                  const DensePoly<Integers<Int>>& b, std::uint64_t prime,
                                                  std::uint64_t power) {
  Buffer<DensePoly<Integers<Int>>> factors{context};
  for (const auto* factor : {&b, &a}) MODLIFT_TRY(factors.push_back(MODLIFT_TRY(clone(context, *factor))));
  return multi_term_eea_lift(context, factors, prime, power);
}

}  // namespace modlift
