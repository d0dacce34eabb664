// From a residue to the fraction that it came from.
#pragma once

#include <cstdint>
#include <modlift/modarith/integers/integer_gcd.hpp>

namespace modlift {

template <class Int>
struct Fraction {
  Int numerator{0};
  Int denominator{1};
  friend bool operator==(const Fraction&, const Fraction&) = default;
};

/// The fraction n/d in lowest terms, with d > 0, that is congruent to `residue` and has the smallest |n| d,
/// by Monagan's rule: it stands before the largest quotient of Euclid's algorithm. So no separate bounds
/// on n and d are needed. It is Errc::no_result unless that quotient, about modulus / (|n| d), reaches
/// 2^`margin_bits`. A fraction with (3 |n| d)^2 < modulus that meets the margin is always found.
/// Needs: 0 <= residue < modulus.
template <detail::MultiLimb Int>
Result<Fraction<Int>> reconstruct_rational(Context& context, const Int& residue, const Int& modulus,
                                           std::uint32_t margin_bits = 10) {
  using namespace detail;
  return guarded([&]() -> Result<Fraction<Int>> {
    Fraction<Int> best;
    if (residue.is_zero()) return best;
    Int threshold = (Int{1} << margin_bits) - 1;
    Int larger = modulus;
    Int smaller = residue;
    Int previous{0};
    Int current{1};
    while (!smaller.is_zero() && larger > threshold) {
      if constexpr (CanBeLong<Int>) {
        if (word_count(larger) > 1) {
          MODLIFT_TRY(context.spend(64 + 16 * std::uint64_t{word_count(modulus)}));
          const auto steps = lehmer_steps(larger, smaller, narrow(threshold).value_or(INT64_MAX));
          steps.apply(larger, smaller);
          steps.apply(previous, current);
          if (!steps.empty()) continue;
        }
      }
      auto step = MODLIFT_TRY(long_division(context, larger, smaller));
      if (step.quotient > threshold) {
        best = {is_negative(current) ? -smaller : smaller, magnitude(current)};
        threshold = step.quotient;
      }
      larger.swap(smaller);
      smaller.swap(step.remainder);
      previous -= MODLIFT_TRY(long_product(context, step.quotient, current));
      previous.swap(current);
    }
    if (best.numerator.is_zero() || MODLIFT_TRY(integer_gcd(context, best.numerator, best.denominator)) != 1)
      return Error{Errc::no_result, "no small fraction has this residue"};
    return best;
  });
}

}  // namespace modlift
