// Many steps of Euclid's algorithm at once, modulo a word prime.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <modlift/poly/dense/word_arithmetic.hpp>
#include <utility>

namespace modlift::detail {

/// The quotients whose degrees add up to at most k depend on the top 2k + 1 coefficients alone. So half of
/// them come from the top half, and the other half from the top of what those leave. Cost: M(k) log k.
class HalfGcd {
 public:
  /// Takes (a, b) to two successive remainders (m[0] a + m[1] b, m[2] a + m[3] b), each times a unit. The
  /// entries are trimmed. The first remainder's degree is that of a, less that of m[3].
  using Matrix = std::array<Residues, 4>;

  explicit HalfGcd(DenseArithmetic& dense) noexcept : dense_(dense), space_(dense.space()) {}

  /// A count of steps whose matrix nearly fills a transform of `size`, and whose half does so for half of it.
  static constexpr std::size_t steps_for(std::size_t size) noexcept { return size - size / 16; }

  /// The matrix for the last remainder of degree deg a - k or more, and the next. It lies in the workspace of
  /// the arithmetic. Needs: trimmed operands, `a` no shorter than `b`, and k <= deg a.
  Result<Matrix> reduce(ConstResidues a, ConstResidues b, std::size_t k) noexcept {
    Matrix result;
    for (Residues& entry : result) entry = MODLIFT_TRY(space_.take(k + 1));
    const Workspace::Frame frame{space_};
    if (b.size() + k < a.size()) {
      result[0][0] = result[3][0] = dense_.ring().one();
      return Matrix{result[0].first(1), {}, {}, result[3].first(1)};
    }
    const std::size_t unused = a.size() - std::min(a.size(), 2 * k + 1);
    a = a.subspan(unused);
    b = b.subspan(unused);
    if (small_code || k <= most_direct_steps) return step_directly(result, a, b, k);
    return step_by_halves(result, a, b, k);
  }

  /// The two remainders that `matrix` gives. Needs: `c` and `d` as long as the first.
  Status apply(Residues c, Residues d, const Matrix& matrix, ConstResidues a, ConstResidues b) noexcept {
    const Workspace::Frame frame{space_};
    const std::size_t length = matrix[3].size();
    const auto blocks = dense_.cut(length, c.size(), c.size(), 1);
    const Spectra spectra = MODLIFT_TRY(transform(matrix, blocks.size));
    // With one block the product wraps, but its coefficients past the remainders' are zero.
    return blocks.size == c.size() ? apply_block(c, d, spectra, a, b, 0) : apply_from(c, d, spectra, a, b, 0);
  }

 private:
  struct Spectra {
    Convolver::Plan plan;
    std::size_t length;  // of the longest entry
    Matrix entries;
  };

  static constexpr std::size_t most_direct_steps =
      127;  // Measured: up to here the kernel beats the recursion.

  static Matrix copy_to(Matrix to, const Matrix& from) noexcept {
    for (std::size_t i = 0; i < to.size(); ++i) {
      const Residues entry = trimmed(from[i]);
      std::copy(entry.begin(), entry.end(), to[i].begin());
      to[i] = to[i].first(entry.size());
    }
    return to;
  }

  Result<Matrix> step_directly(const Matrix& result, ConstResidues a, ConstResidues b,
                               std::size_t k) noexcept {
    const std::size_t padding = whole_vectors(k + 2);
    const std::size_t row_size = 5 * padding + whole_vectors(a.size());
    const Residues work = MODLIFT_TRY(space_.take_zeros(2 * std::uint64_t{row_size} + padding));
    std::array<EuclidRow, 2> rows;
    for (std::size_t i = 0; i < rows.size(); ++i) {
      Residue<>* const start = work.data() + i * row_size;
      const ConstResidues operand = i == 0 ? a : b;
      rows[i] = {start + 5 * padding, operand.size(), {start + padding, start + 3 * padding}, 1};
      std::copy(operand.begin(), operand.end(), rows[i].remainder);
      rows[i].cofactors[i][0] = dense_.ring().one();
    }
    const Montgomery<>& ring = dense_.ring();
    dispatch(ring, [&](auto on) { on.reduce_rows(ring, rows[0], rows[1], a.size() - 1 - k, padding); });
    MODLIFT_TRY(dense_.context().spend(std::uint64_t{k} * k));
    const auto entry = [&](std::size_t i, std::size_t j) {
      return Residues{rows[i].cofactors[j], rows[i].cofactor_size};
    };
    return copy_to(result, {entry(0, 0), entry(0, 1), entry(1, 0), entry(1, 1)});
  }

  Result<Matrix> step_by_halves(const Matrix& result, ConstResidues a, ConstResidues b,
                                std::size_t k) noexcept {
    const std::size_t half = steps_for(std::bit_ceil(k + 1) / 2);
    const Matrix first = MODLIFT_TRY(reduce(a, b, half));
    const Spectra spectra = MODLIFT_TRY(transform(first, k + 1));
    const std::size_t taken = first[3].size() - 1;
    const std::size_t rest = k - taken;
    const std::size_t size = std::min(a.size() - taken, 2 * rest + 1);
    const Residues c = MODLIFT_TRY(space_.take(size));
    Residues d = MODLIFT_TRY(space_.take(size));
    MODLIFT_TRY(apply_from(c, d, spectra, a, b, a.size() - taken - size));
    d = trimmed(d);
    if (d.size() + rest < size) return copy_to(result, first);
    const Matrix second = MODLIFT_TRY(taken < half / 2 ? divide_and_reduce(c, d, rest) : reduce(c, d, rest));
    return multiply(result, second, spectra);
  }

  /// `reduce`, where the first quotient is long. It overwrites `a`.
  Result<Matrix> divide_and_reduce(Residues a, ConstResidues b, std::size_t k) noexcept {
    MODLIFT_TRY(dense_.divide(a, b));
    const Residues quotient = a.subspan(b.size() - 1);
    Matrix matrix = MODLIFT_TRY(reduce(b, trimmed(a.first(b.size() - 1)), k + 1 - quotient.size()));
    for (std::size_t i = 0; i < matrix.size(); i += 2) {
      const Residues entry = MODLIFT_TRY(space_.take_zeros(k + 1));
      std::copy(matrix[i].begin(), matrix[i].end(), entry.begin());
      MODLIFT_TRY(dense_.subtract_product(entry, quotient, matrix[i + 1]));
      matrix[i] = std::exchange(matrix[i + 1], trimmed(entry));
    }
    return matrix;
  }

  Result<Spectra> transform(const Matrix& matrix, std::size_t size) noexcept {
    const Convolver::Plan plan =
        MODLIFT_TRY(dense_.convolver().plan(size, 2 * std::uint64_t{matrix[3].size()}));
    Spectra spectra{plan, matrix[3].size(), {}};
    for (std::size_t i = 0; i < matrix.size(); ++i) {
      spectra.entries[i] = MODLIFT_TRY(dense_.convolver().spectrum_of(space_, plan, matrix[i]));
    }
    return spectra;
  }

  /// The coefficients of the two remainders from x^first up.
  Status apply_from(Residues c, Residues d, const Spectra& matrix, ConstResidues a, ConstResidues b,
                    std::size_t first) noexcept {
    const std::size_t step = matrix.plan.size - matrix.length + 1;
    for (std::size_t i = 0; i < c.size(); i += step) {
      const std::size_t count = std::min(step, c.size() - i);
      std::size_t from = first + i;
      const ConstResidues a_part = DenseArithmetic::window(a, matrix.length, from, first + i + count);
      from = first + i;
      const ConstResidues b_part = DenseArithmetic::window(b, matrix.length, from, first + i + count);
      MODLIFT_TRY(apply_block(c.subspan(i, count), d.subspan(i, count), matrix, a_part, b_part, from));
    }
    return {};
  }

  /// Part of the cyclic product of the matrix and the column (a, b).
  Status apply_block(Residues c, Residues d, const Spectra& matrix, ConstResidues a, ConstResidues b,
                     std::size_t first) noexcept {
    const Workspace::Frame frame{space_};
    Convolver& convolver = dense_.convolver();
    const Convolver::Plan& plan = matrix.plan;
    const Residues x = MODLIFT_TRY(convolver.spectrum_of(space_, plan, a));
    const Residues y = MODLIFT_TRY(convolver.spectrum_of(space_, plan, b));
    const Residues sum = MODLIFT_TRY(space_.take(plan.words()));
    for (std::size_t row = 0; row < 2; ++row) {
      convolver.multiply(plan, sum, x, matrix.entries[2 * row]);
      convolver.multiply_add(plan, sum, y, matrix.entries[2 * row + 1]);
      MODLIFT_TRY(convolver.inverse(plan, row == 0 ? c : d, sum, first));
    }
    return {};
  }

  /// A row of the product is the transpose of `right` times that row of `left`.
  Result<Matrix> multiply(Matrix result, const Matrix& left, Spectra right) noexcept {
    std::swap(right.entries[1], right.entries[2]);
    for (std::size_t i = 0; i < result.size(); i += 2) {
      MODLIFT_TRY(apply_block(result[i], result[i + 1], right, left[i], left[i + 1], 0));
    }
    for (Residues& entry : result) entry = trimmed(entry);
    return result;
  }

  DenseArithmetic& dense_;
  Workspace& space_;
};

}  // namespace modlift::detail
