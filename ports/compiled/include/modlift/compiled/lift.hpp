// `lift` and `diophant` over the host domains.
#pragma once

#include <modlift/compiled/gcd.hpp>
#include <modlift/compiled/univariate.hpp>
#include <modlift/hensel/diophant/diophant.hpp>
#include <modlift/hensel/lift/lift.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses)
#define MODLIFT_NAMED_LIFT_INSTANCES(LINKAGE, M)                                                    \
  LINKAGE template Result<Buffer<Poly<Integers<>>>> lift_factors(                                   \
      Context&, const Poly<Integers<>>&, std::span<const Poly<Integers<>>>, std::uint64_t,          \
      const LiftOptions<Integers<>>&, M);                                                           \
  LINKAGE template Result<Buffer<Poly<PrimeField>>> lift_factors(Context&, const Poly<PrimeField>&, \
                                                                 std::span<const Poly<PrimeField>>, \
                                                                 const LiftOptions<PrimeField>&, M);

#define MODLIFT_LIFT_INSTANCES(LINKAGE)                                                                      \
  LINKAGE template Result<Buffer<Poly<Integers<>>>> lift(Context&, const Poly<Integers<>>&,                  \
                                                         std::span<const Poly<Integers<>>>, std::uint64_t,   \
                                                         const LiftOptions<Integers<>>&);                    \
  LINKAGE template Result<Buffer<Poly<PrimeField>>> lift(                                                    \
      Context&, const Poly<PrimeField>&, std::span<const Poly<PrimeField>>, const LiftOptions<PrimeField>&); \
  LINKAGE template Result<Buffer<Poly<Integers<>>>> diophant(                                                \
      Context&, const Poly<Integers<>>&, std::span<const Poly<Integers<>>>, std::uint64_t, std::uint32_t,    \
      const DiophantOptions<Integers<>>&);                                                                   \
  MODLIFT_NAMED_LIFT_INSTANCES(LINKAGE, detail::SparseMethod)                                                \
  MODLIFT_NAMED_LIFT_INSTANCES(LINKAGE, detail::DenseMethod)
// NOLINTEND(bugprone-macro-parentheses)

namespace modlift {

MODLIFT_LIFT_INSTANCES(extern)

}  // namespace modlift
