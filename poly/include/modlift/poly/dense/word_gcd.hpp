// The gcd of dense polynomials modulo a word prime.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <modlift/poly/dense/half_gcd.hpp>
#include <utility>

namespace modlift::detail {

/// Shortens a pair by half-gcd steps, while that is faster than the kernel.
inline Status shorten_pair(DenseArithmetic& dense, Residues& a, Residues& b) noexcept {
  // Measured. A modulus of two digits slows the kernel about as much as its three transform primes do these
  // steps.
  const std::size_t longest_direct = dense.ring().modulus() < vector_modulus_limit
                                         ? 512 * dense.convolver().primes_for(b.size(), b.size())
                                         : 640;
  while (b.size() > longest_direct) {
    const std::size_t k = HalfGcd::steps_for(std::bit_floor(a.size() / 4));
    if (b.size() + k / 2 < a.size()) {
      MODLIFT_TRY(dense.divide(a, b));
      a = std::exchange(b, trimmed(a.first(b.size() - 1)));
      continue;
    }
    const Workspace::Frame frame{dense.space()};
    HalfGcd half_gcd{dense};
    const HalfGcd::Matrix matrix = MODLIFT_TRY(half_gcd.reduce(a, b, k));
    const std::size_t size = a.size() + 1 - matrix[3].size();
    const Residues c = MODLIFT_TRY(dense.space().take(size));
    const Residues d = MODLIFT_TRY(dense.space().take(size));
    MODLIFT_TRY(half_gcd.apply(c, d, matrix, a, b));
    std::copy(c.begin(), c.end(), a.begin());
    std::copy(d.begin(), d.end(), b.begin());
    a = a.first(size);
    b = trimmed(b.first(size));
  }
  return {};
}

/// Trims both, and makes `a` the longer.
inline void order_pair(Residues& a, Residues& b) noexcept {
  a = trimmed(a);
  b = trimmed(b);
  if (a.size() < b.size()) std::swap(a, b);
}

/// Runs Euclid's algorithm to its end, and returns a multiple of the gcd in one of the operands.
/// Needs: trimmed operands, and `a` no shorter than `b`.
template <class Arithmetic>
Result<Residues> last_remainder(Arithmetic& dense, Residues a, Residues b) noexcept {
  constexpr std::size_t padding = 2 * widest_vector;  // A longer quotient is left to a true division.
  constexpr std::size_t most_products = 1U << 22;     // Between two chances to cancel.
  if (b.size() > 1 && a.size() > b.size() + padding) {
    MODLIFT_TRY(dense.divide(a, b));
    a = std::exchange(b, trimmed(a.first(b.size() - 1)));
  }
  if (b.size() <= 1) return b.empty() ? a : b;

  const Workspace::Frame frame{dense.space()};
  const std::size_t row_size = padding + whole_vectors(a.size());
  const Residues work = MODLIFT_TRY(dense.space().take_zeros(2 * row_size + padding));
  EuclidRow x{work.data() + padding, a.size()};
  EuclidRow y{work.data() + row_size + padding, b.size()};
  std::copy(a.begin(), a.end(), x.remainder);
  std::copy(b.begin(), b.end(), y.remainder);
  const auto& ring = dense.ring();
  while (y.size > 1) {
    const std::size_t steps = std::min(y.size - 1, most_products / y.size + 1);
    MODLIFT_TRY(dense.context().spend(std::uint64_t{steps} * y.size));
    dispatch(ring, [&](auto on) { on.reduce_rows(ring, x, y, y.size - steps, padding); });
    if (y.size <= 1 || x.size <= y.size + padding) continue;
    MODLIFT_TRY(dense.divide({x.remainder, x.size}, {y.remainder, y.size}));
    std::fill(x.remainder + y.size - 1, x.remainder + x.size, Residue<>{});
    x.size = trimmed(Residues{x.remainder, y.size}).size();
    std::swap(x, y);
  }
  const EuclidRow& last = y.size == 0 ? x : y;
  std::copy_n(last.remainder, last.size, a.begin());
  return a.first(last.size);
}

/// The same, but monic.
template <class Arithmetic>
Result<Residues> finish_euclid(Arithmetic& dense, Residues a, Residues b) noexcept {
  const auto& ring = dense.ring();
  const Residues gcd = MODLIFT_TRY(last_remainder(dense, a, b));
  if (gcd.size() > 1) {
    const auto inverse = ring.inverse(gcd.back());
    if (!inverse) return zero_divisor_leads;
    scale(ring, gcd, *inverse, gcd);
  }
  if (!gcd.empty()) gcd.back() = ring.one();
  return gcd;
}

/// The monic gcd. It overwrites both operands, and lies in one of them. Needs: a prime modulus.
inline Result<Residues> dense_gcd(DenseArithmetic& dense, Residues a, Residues b) noexcept {
  const Montgomery<>& ring = dense.ring();
  if constexpr (small_code) return plain_euclid(dense.context(), ring, a, b);
  order_pair(a, b);
  if (ring.modulus() == 2)
    return a.size() <= 64 ? one_word_gcd(a, b) : binary_gcd(dense.context(), ring.kernel(), a, b);
  MODLIFT_TRY(shorten_pair(dense, a, b));
  return finish_euclid(dense, a, b);
}

/// The monic gcd, which it writes over one operand, with the least s and t for which it is s a + t b. They
/// are filled up with zeros. Needs: a prime modulus, `s` at least as long as deg b, `t` as deg a, and neither
/// empty.
inline Result<Residues> extended_gcd(DenseArithmetic& dense, Residues a, Residues b, Residues s,
                                     Residues t) noexcept {
  std::fill(s.begin(), s.end(), Residue<>{});
  std::fill(t.begin(), t.end(), Residue<>{});
  a = trimmed(a);
  b = trimmed(b);
  if (a.size() < b.size()) {
    std::swap(a, b);
    std::swap(s, t);
  }
  if (a.empty()) return a;
  const Montgomery<>& ring = dense.ring();
  const Workspace::Frame frame{dense.space()};
  const HalfGcd::Matrix matrix = MODLIFT_TRY(HalfGcd{dense}.reduce(a, b, a.size() - 1));
  const Residues gcd = MODLIFT_TRY(dense.space().take(a.size() + 1 - matrix[3].size()));
  MODLIFT_TRY(dense.multiply(gcd, matrix[0], a));
  MODLIFT_TRY(dense.multiply(a.first(gcd.size()), matrix[1], b));
  add_pointwise(ring, gcd, a.first(gcd.size()));
  const auto inverse = ring.inverse(gcd.back());
  if (!inverse) return zero_divisor_leads;
  scale(ring, a, *inverse, gcd);
  scale(ring, s, *inverse, matrix[0]);
  scale(ring, t, *inverse, matrix[1]);
  return a.first(gcd.size());
}

}  // namespace modlift::detail
