// Division and Euclid's algorithm by halves, for polynomials whose coefficients are not single residues.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <modlift/modarith/runtime/result.hpp>
#include <utility>

namespace modlift::detail {

/// Both take M(n) log n, where M is the cost of a product. The arithmetic has a type `Poly`, and:
///
///   size, zero, one                the number of coefficients, which is 0 for zero
///   top(a, n)                      the quotient by x^n
///   subtract_product(s, a, b, n)   s -= a b x^n
///   short_quotient(a, b)           a quotient of up to `longest_short_quotient` coefficients
///   most_direct_steps              up to which `reduce` does not recurse; it may have a `reduce` for those
///
/// A divisor whose leading coefficient is not a unit gives Errc::zero_divisor.
template <class Arithmetic>
class FastEuclid {
 public:
  using Poly = typename Arithmetic::Poly;
  using Pair = std::array<Poly, 2>;
  /// Takes (a, b) to two successive remainders, up to their sign. Row i is entries 2i and 2i + 1.
  using Matrix = std::array<Poly, 4>;

  explicit FastEuclid(Arithmetic& arithmetic) noexcept : on_(arithmetic) {}

  /// Needs: `b` is not zero.
  Result<Poly> quotient(const Poly& a, const Poly& b) {
    if (on_.size(a) < on_.size(b)) return on_.zero();
    const std::size_t length = on_.size(a) - on_.size(b) + 1;
    if (length <= Arithmetic::longest_short_quotient) return on_.short_quotient(a, b);
    const std::size_t unused = on_.size(b) - std::min(on_.size(b), length);
    const Poly divisor = MODLIFT_TRY(on_.top(b, unused));
    Poly rest = MODLIFT_TRY(on_.top(a, unused));
    const Poly high = MODLIFT_TRY(quotient(MODLIFT_TRY(on_.top(rest, length / 2)), divisor));
    MODLIFT_TRY(on_.subtract_product(rest, high, divisor, length / 2));
    Poly whole = MODLIFT_TRY(quotient(rest, divisor));
    const Poly one = MODLIFT_TRY(on_.one());
    Poly minus_one = on_.zero();
    MODLIFT_TRY(on_.subtract_product(minus_one, one, one, 0));
    MODLIFT_TRY(on_.subtract_product(whole, high, minus_one, length / 2));
    return whole;
  }

  /// Replaces `a` by its remainder, and returns the quotient. Needs: `b` is not zero.
  Result<Poly> divide(Poly& a, const Poly& b) {
    Poly found = MODLIFT_TRY(quotient(a, b));
    MODLIFT_TRY(on_.subtract_product(a, found, b, 0));
    return found;
  }

  /// Moves along the remainder sequence until `b` has at most `most` coefficients. With 0, `a` ends as a gcd.
  Status shorten(Poly& a, Poly& b, std::size_t most) {
    constexpr std::size_t direct = Arithmetic::most_direct_steps;
    if (on_.size(a) < on_.size(b)) std::swap(a, b);
    while (on_.size(b) > most) {
      const std::size_t size = on_.size(a);
      const std::size_t k = std::min(size - 1, direct * std::bit_floor(size / (4 * direct) | 1));
      if (on_.size(b) + k / 2 < size) {
        MODLIFT_TRY(divide(a, b));
        std::swap(a, b);
      } else {
        Pair next = MODLIFT_TRY(apply(MODLIFT_TRY(reduce(a, b, k)), a, b));
        a = std::move(next[0]);
        b = std::move(next[1]);
      }
    }
    return {};
  }

  /// The matrix for the last remainder of degree deg a - k or more, and the next. It depends on the top
  /// 2k + 1 coefficients alone. Needs: `a` is no shorter than `b`, and k <= deg a.
  Result<Matrix> reduce(const Poly& whole_a, const Poly& whole_b, std::size_t k) {
    const std::size_t unused = on_.size(whole_a) - std::min(on_.size(whole_a), 2 * k + 1);
    Pair pair{MODLIFT_TRY(on_.top(whole_a, unused)), on_.zero()};
    pair[1] = MODLIFT_TRY(on_.top(whole_b, unused));
    const std::size_t least = on_.size(pair[0]) - k;
    if (k <= Arithmetic::most_direct_steps || on_.size(pair[1]) < least) return reduce_directly(pair, least);
    Matrix first = MODLIFT_TRY(reduce(pair[0], pair[1], k / 2));
    pair = MODLIFT_TRY(apply(first, pair[0], pair[1]));
    if (on_.size(pair[1]) < least) return first;
    MODLIFT_TRY(step(pair, first));
    const Matrix second = MODLIFT_TRY(reduce(pair[0], pair[1], on_.size(pair[0]) - least));
    for (std::size_t column = 0; column < 2; ++column) {
      pair = MODLIFT_TRY(apply(second, first[column], first[2 + column]));
      first[column] = std::move(pair[0]);
      first[2 + column] = std::move(pair[1]);
    }
    return first;
  }

 private:
  /// The negative of the matrix times the column (a, b).
  Result<Pair> apply(const Matrix& matrix, const Poly& a, const Poly& b) {
    Pair pair{on_.zero(), on_.zero()};
    for (std::size_t i = 0; i < matrix.size(); ++i)
      MODLIFT_TRY(on_.subtract_product(pair[i / 2], matrix[i], i % 2 == 0 ? a : b, 0));
    return pair;
  }

  Status step(Pair& pair, Matrix& matrix) {
    const Poly found = MODLIFT_TRY(divide(pair[0], pair[1]));
    std::swap(pair[0], pair[1]);
    for (std::size_t column = 0; column < 2; ++column) {
      MODLIFT_TRY(on_.subtract_product(matrix[column], found, matrix[2 + column], 0));
      std::swap(matrix[column], matrix[2 + column]);
    }
    return {};
  }

  /// Takes steps while the second remainder has `least` coefficients.
  Result<Matrix> reduce_directly(Pair& pair, std::size_t least) {
    if constexpr (requires { on_.reduce(pair[0], pair[1], least); }) {
      if (on_.size(pair[1]) >= least) return on_.reduce(pair[0], pair[1], least);
    }
    Matrix matrix{on_.zero(), on_.zero(), on_.zero(), on_.zero()};
    matrix[0] = MODLIFT_TRY(on_.one());
    matrix[3] = MODLIFT_TRY(on_.one());
    while (on_.size(pair[1]) >= least) MODLIFT_TRY(step(pair, matrix));
    return matrix;
  }

  Arithmetic& on_;
};

}  // namespace modlift::detail
