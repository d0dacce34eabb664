// From a residue to the fraction that it came from.
#pragma once

#include <cstdint>
#include <modlift/modarith/integer.hpp>
#include <optional>
#include <utility>

namespace modlift {

template <class Int>
struct Fraction {
  Int numerator{0};
  Int denominator{1};
  friend bool operator==(const Fraction&, const Fraction&) = default;
};

/// The fraction n/d in lowest terms, with d > 0, that is congruent to `residue` and has the smallest |n| d,
/// by Monagan's rule: it stands before the largest quotient of Euclid's algorithm. So no separate bounds
/// on n and d are needed. It has no value unless that quotient, about modulus / (|n| d), reaches
/// 2^`margin_bits`. A fraction with (3 |n| d)^2 < modulus that meets the margin is always found.
/// Needs: 0 <= residue < modulus.
template <detail::MultiLimb Int>
[[nodiscard]] std::optional<Fraction<Int>> reconstruct_rational(const Int& residue, const Int& modulus,
                                                                std::uint32_t margin_bits = 10) {
  if (residue.is_zero()) return Fraction<Int>{};
  std::optional<Fraction<Int>> best;
  Int threshold = (Int{1} << margin_bits) - 1;
  Int larger = modulus;
  Int smaller = residue;
  Int previous{0};
  Int current{1};
  Int quotient;
  Int remainder;
  while (!smaller.is_zero() && larger > threshold) {
    if constexpr (detail::takes_lehmer_steps<Int>) {
      if (detail::word_count(larger) > 1) {
        const auto steps =
            detail::lehmer_steps(larger, smaller, detail::narrow(threshold).value_or(INT64_MAX));
        steps.apply(larger, smaller);
        steps.apply(previous, current);
        if (!steps.empty()) continue;
      }
    }
    divide_qr(larger, smaller, quotient, remainder);
    if (quotient > threshold) {
      best = Fraction<Int>{detail::is_negative(current) ? -smaller : smaller, detail::magnitude(current)};
      threshold = quotient;
    }
    larger.swap(smaller);
    smaller.swap(remainder);
    previous -= quotient * current;
    previous.swap(current);
  }
  if (best && detail::integer_gcd(best->numerator, best->denominator) != 1) return std::nullopt;
  return best;
}

}  // namespace modlift
