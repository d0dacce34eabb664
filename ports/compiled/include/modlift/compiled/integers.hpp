// The arithmetic of long integers.
#pragma once

#include <modlift/modarith/integers/big_integer.hpp>
#include <modlift/modarith/integers/prime_tree.hpp>
#include <modlift/modarith/integers/rational_reconstruction.hpp>
#include <modlift/poly/text/decimal.hpp>

// NOLINTBEGIN(bugprone-macro-parentheses)
#define MODLIFT_INTEGER_INSTANCES(LINKAGE)                                                                  \
  LINKAGE template Result<BigInt> product_on_limbs(Context&, const BigInt&, const BigInt&);                 \
  LINKAGE template Result<LongDivision<BigInt>> division_on_limbs(Context&, const BigInt&, const BigInt&);  \
  LINKAGE template Result<BigInt> gcd_on_limbs(Context&, const BigInt&, const BigInt&);                     \
  LINKAGE template Status skip_small_quotients(Context&, EuclidState<BigInt>&, std::uint64_t);              \
  LINKAGE template Status reduce_by_primes(Context&, Residues, std::span<const PrimeField>, const BigInt&); \
  LINKAGE template Status chinese_remainder_by_tree(                                                        \
      Context&, std::span<BigInt>, BigInt&, std::span<const PrimeField>, MatrixView<const Residue<>>);      \
  LINKAGE template Result<BigInt> integer_from_digits(Context&, std::string_view, std::size_t);             \
  LINKAGE template Result<BigInt> decimal_groups(Context&, const BigInt&);
// NOLINTEND(bugprone-macro-parentheses)

namespace modlift::detail {

MODLIFT_INTEGER_INSTANCES(extern)

}  // namespace modlift::detail
