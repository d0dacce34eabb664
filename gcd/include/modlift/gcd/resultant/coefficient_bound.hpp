// Goldstein and Graham's bound on the coefficients of a resultant over Z.
//
// On the unit torus an entry of Sylvester's matrix is at most the sum of its coefficients' magnitudes. So
// Hadamard's bound for those sums holds for the determinant there, and thus for each of its coefficients.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/resultant/exponent_bounds.hpp>
#include <modlift/modarith/integers/integer_access.hpp>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/poly/terms/terms.hpp>
#include <span>

namespace modlift::detail {

/// At least |n| / 2^shift, and at most 1 more. Needs: that is below 2^63.
template <MultiLimb Int>
std::uint64_t leading_part(const Int& n, std::uint64_t shift) noexcept {
  const auto word = [&](std::uint64_t i) {
    return i < word_count(n) ? word_of(n, static_cast<std::size_t>(i)) : 0;
  };
  return (word(shift / 64) >> shift % 64 | word(shift / 64 + 1) << 1 << (63 - shift % 64)) +
         (shift != 0 ? 1 : 0);
}

inline constexpr unsigned log_places = 8;

/// More than 2^`log_places` log2 x, by enough to cover the rounding of a sum of 2^40 doubles. Needs: x >= 1.
inline std::uint64_t log2_above(double x) noexcept {
  std::uint64_t log = 0;
  for (; x >= 2; x /= 2) ++log;
  for (unsigned place = 0; place < log_places; ++place) {
    x *= x;
    log = 2 * log + (x >= 2 ? 1 : 0);
    if (x >= 2) x /= 2;
  }
  return log + 2;
}

/// The resultant's coefficients are below 2 to this power in magnitude. Residues count as balanced integers.
template <class S>
Result<std::uint64_t> resultant_bits(Context& context, [[maybe_unused]] const S& scalars,
                                     const SylvesterShape& shape, std::span<const std::size_t> rows,
                                     std::array<const Terms<S>*, 2> operands) {
  constexpr std::uint64_t kept_bits = 62;
  auto sums = MODLIFT_TRY(allocate<double>(context, shape.rows()));
  std::uint64_t bits = 1;
  for (std::size_t k = 0; k < 2; ++k) {
    const auto& coefficients = operands[k]->coefficients;
    const std::uint64_t shift = std::max(coefficients.bits(), kept_bits) - kept_bits;
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
      MODLIFT_TRY(context.spend(16 + shift / 64));
      if constexpr (IsIntegers<S>) {
        sums[rows[i]] += static_cast<double>(leading_part(Element<S>{coefficients[i]}, shift));
      } else {
        sums[rows[i]] += static_cast<double>(magnitude(symmetric_word(scalars, coefficients[i])));
      }
    }
    rows = rows.subspan(coefficients.size());
    double square = 0;
    for (const double sum : sums) square += sum * sum;
    std::fill(sums.begin(), sums.end(), 0);
    const std::uint64_t copies = shape.degrees[1 - k];
    bits += copies * shift + (copies * log2_above(square) >> (log_places + 1)) + 1;
  }
  return bits;
}

}  // namespace modlift::detail
