// Euclid's algorithm for polynomials of a few coefficients modulo a word, with no inversion and no set-up.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/poly/dense/word_gcd.hpp>
#include <utility>

namespace modlift::detail {

constexpr bool has_short_gcd(const Montgomery<>& ring) noexcept {
  return ring.modulus() >> 63 == 0 && ring.modulus() != 2;
}

/// Cancels the highest term of a multiple of `a` by one of `b`.
inline Residues eliminate(const MontgomeryConstants<std::uint64_t> constants, Residues a,
                          Residues b) noexcept {
  const std::uint64_t keep = b.back().raw();
  const std::uint64_t take = constants.modulus - a.back().raw();
  const std::size_t offset = a.size() - b.size();
  for (std::size_t i = 0; i < offset; ++i)
    a[i] = Residue<>::from_raw(constants.reduce(multiply_wide(a[i].raw(), keep)));
  for (std::size_t i = offset; i + 1 < a.size(); ++i) {
    TripleWord sum;
    sum.add_product(a[i].raw(), keep);
    sum.add_product(b[i - offset].raw(), take);
    a[i] = Residue<>::from_raw(constants.reduce(Wide<std::uint64_t>{sum.low, sum.middle}));
  }
  return a.first(a.size() - 1);
}

/// A multiple of the gcd, in one of the operands. Needs: `has_short_gcd`.
inline Residues short_gcd(const Montgomery<>& ring, Residues a, Residues b) noexcept {
  for (a = trimmed(a), b = trimmed(b); b.size() > 1; std::swap(a, b)) {
    while (a.size() >= b.size()) a = trimmed(eliminate(constants_of(ring), a, b));
  }
  return b.empty() ? a : b;
}

}  // namespace modlift::detail
