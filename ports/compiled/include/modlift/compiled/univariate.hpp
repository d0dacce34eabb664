// Lifting, diophantine equations and factoring in one variable.
#pragma once

#include <cstdint>
#include <modlift/compiled/poly.hpp>
#include <modlift/hensel/diophant/univariate_diophant.hpp>
#include <modlift/hensel/factor/integer_factor.hpp>
#include <modlift/modarith/rings/galois_field.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses)
#define MODLIFT_FACTOR_SQUAREFREE_INSTANCE(LINKAGE, R) \
  LINKAGE template Result<Buffer<DensePoly<R>>> factor_squarefree(Context&, const DensePoly<R>&);

#define MODLIFT_UNIVARIATE_INSTANCES(LINKAGE, P)                                                          \
  LINKAGE template Result<Buffer<P>> lift_residues(Context&, const P&, std::span<const P>, std::uint64_t, \
                                                   std::uint64_t, const UnivariateLiftOptions<BigInt>&);  \
  LINKAGE template Result<Buffer<P>> lift_factors(Context&, const P&, std::span<const P>, std::uint64_t,  \
                                                  const UnivariateLiftOptions<BigInt>&);                  \
  LINKAGE template Result<Buffer<P>> univariate_diophant(Context&, const P&, std::span<const P>,          \
                                                         std::uint64_t, std::uint64_t);                   \
  MODLIFT_FACTOR_SQUAREFREE_INSTANCE(LINKAGE, Integers<>)                                                 \
  MODLIFT_FACTOR_SQUAREFREE_INSTANCE(LINKAGE, PrimeField)                                                 \
  MODLIFT_FACTOR_SQUAREFREE_INSTANCE(LINKAGE, detail::GaloisField)
// NOLINTEND(bugprone-macro-parentheses)

namespace modlift {

MODLIFT_UNIVARIATE_INSTANCES(extern, DensePoly<Integers<>>)

}  // namespace modlift
