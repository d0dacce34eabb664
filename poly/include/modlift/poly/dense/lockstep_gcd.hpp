// The gcds of many pairs of polynomials modulo a word prime or over a Galois field, with a pair in each
// vector lane.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/poly/dense/word_arithmetic.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// Column j of each matrix belongs to pair j, and row i holds the coefficients of x^i.
struct LockstepGcd {
  MatrixView<const Residue<>> a;
  MatrixView<const Residue<>> b;
  MatrixView<Residue<>> gcd;         ///< Needs: as many rows as the shorter operand.
  MatrixView<Residue<>> a_cofactor;  ///< Needs: as many rows as `a`, or none if it is not wanted.
  MatrixView<Residue<>> b_cofactor;
  std::span<std::size_t> sizes;  ///< For each pair, the size of its gcd, or 0 if that was not found.
};

/// Finds monic gcds and cofactors with one inversion in all, and returns the least size of a gcd that it
/// found. The results fill the top rows, and hold for the pairs whose entry of `sizes` is that size. A pair
/// has a 0 there, and is to be done alone, if a leading coefficient of its remainders vanished while its
/// neighbours' did not, or if the degrees are so high that `dense_gcd` is faster. Needs: a field, and
/// rows in `a` and `b`.
template <class Arithmetic>
Result<std::size_t> lockstep_gcd(Arithmetic& dense, LockstepGcd pairs) noexcept {
  constexpr std::size_t most_rows = small_code ? 0 : 1024;
  const auto& ring = dense.ring();
  const std::size_t count = pairs.a.columns;
  if (pairs.a.rows < pairs.b.rows) {
    std::swap(pairs.a, pairs.b);
    std::swap(pairs.a_cofactor, pairs.b_cofactor);
  }
  MODLIFT_EXPECTS(pairs.b.rows > 0 && pairs.gcd.rows >= pairs.b.rows && pairs.sizes.size() == count);
  std::fill(pairs.sizes.begin(), pairs.sizes.end(), 0);
  if (small_code || pairs.a.rows > most_rows) return std::size_t{0};

  const Workspace::Frame frame{dense.space()};
  const Residues work = MODLIFT_TRY(dense.space().take(2 * widest_vector * (pairs.a.rows + 2)));
  const auto for_each_slice = [&](auto kernel) -> Status {
    for (std::size_t first = 0; first < count; first += widest_vector) {
      dispatch(ring, [&](auto on) { kernel(on, first, std::min(widest_vector, count - first)); });
      MODLIFT_TRY(dense.context().spend(widest_vector * pairs.a.rows * pairs.a.rows));
    }
    return {};
  };
  MODLIFT_TRY(for_each_slice([&](auto on, std::size_t first, std::size_t width) {
    on.gcd_by_lane(ring, pairs.a.slice(first, width), pairs.b.slice(first, width),
                   pairs.gcd.slice(first, width), &pairs.sizes[first], work.data());
  }));
  std::size_t size = 0;
  for (const std::size_t found : pairs.sizes) size = size == 0 || (found != 0 && found < size) ? found : size;
  if (size == 0) return size;

  const MatrixView<Residue<>> gcd = pairs.gcd.top(size);
  const Residues leads = gcd.row(size - 1);
  for (std::size_t j = 0; j < count; ++j) {
    if (pairs.sizes[j] == size) continue;
    for (std::size_t i = 0; i < size; ++i) gcd.row(i)[j] = ring.one();
  }
  const Residues scratch = MODLIFT_TRY(dense.space().take(count));
  if (size > 1 && !invert_all(ring, leads, scratch)) return zero_divisor_leads;
  for (std::size_t i = 0; i + 1 < size; ++i) multiply_pointwise(ring, gcd.row(i), leads);
  std::fill(leads.begin(), leads.end(), ring.one());

  MODLIFT_TRY(for_each_slice([&](auto on, std::size_t first, std::size_t width) {
    for (const auto& [cofactor, operand] :
         {std::pair{pairs.a_cofactor, pairs.a}, {pairs.b_cofactor, pairs.b}}) {
      if (cofactor.rows == 0) continue;
      on.divide_by_lane(ring, cofactor.slice(first, width), operand.slice(first, width),
                        gcd.slice(first, width), work.data());
    }
  }));
  return size;
}

}  // namespace modlift::detail
