// From a residue to the fraction that it came from.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/integer_gcd.hpp>

namespace modlift {

template <class Int>
struct Fraction {
  Int numerator{0};
  Int denominator{1};
  friend bool operator==(const Fraction&, const Fraction&) = default;
};

namespace detail {

/// Two remainders in Euclid's algorithm on a modulus and a residue. Each is congruent to its multiplier times
/// the residue, and the multipliers have opposite signs.
template <class Int>
struct EuclidState {
  Int larger;
  Int smaller;
  Int previous{0};
  Int current{1};
};

/// Takes steps whose quotients are below 2^(`bits` - 1), as far as is quickly done.
template <MultiLimb Int>
Status skip_small_quotients(Context& context, EuclidState<Int>& state, std::uint64_t bits) {
  return on_limbs(context, [&](LimbArithmetic& arithmetic) -> Status {
    LimbEuclid euclid{arithmetic, std::max<std::uint64_t>(bits, 2) - 2};
    const auto take_pair = [&](const Int& a, const Int& b, std::size_t capacity) -> Result<LimbPair> {
      const Limbs first = MODLIFT_TRY(take_magnitude(arithmetic, a));
      return euclid.take_pair(first, MODLIFT_TRY(take_magnitude(arithmetic, b)), capacity);
    };
    const std::size_t size = word_count(state.larger);
    LimbPair pair = MODLIFT_TRY(take_pair(state.larger, state.smaller, size));
    LimbPair row =
        MODLIFT_TRY(take_pair(state.current, state.previous, size + word_count(state.current) + 2));
    if (!MODLIFT_TRY(euclid.reduce(pair, 0, {&row, 1}))) return {};
    const std::size_t first = limbs_less(pair[0], pair[1]) ? 1 : 0;
    const bool negative = is_negative(state.current) != (first == 1);
    state = {make_integer<Int>(pair[first]), make_integer<Int>(pair[1 - first]),
             make_integer<Int>(row[1 - first], !negative), make_integer<Int>(row[first], negative)};
    return {};
  });
}

}  // namespace detail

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
    Int record;  // The largest quotient so far that meets the margin.
    const auto beats = [&](const Int& n) { return bit_length(n) > margin_bits && n > record; };
    EuclidState<Int> state{modulus, residue};
    auto& [larger, smaller, previous, current] = state;
    while (!smaller.is_zero() && beats(larger)) {
      if constexpr (CanBeLong<Int>) {
        const std::uint64_t bits = std::max<std::uint64_t>(margin_bits, bit_length(record));
        if (word_count(larger) > 1) MODLIFT_TRY(skip_small_quotients(context, state, bits));
      }
      auto step = MODLIFT_TRY(long_division(context, larger, smaller));
      if (beats(step.quotient)) {
        best.numerator = smaller;
        best.denominator = current;
        record = step.quotient;
      }
      larger.swap(smaller);
      smaller.swap(step.remainder);
      previous -= MODLIFT_TRY(long_product(context, step.quotient, current));
      previous.swap(current);
    }
    if (best.numerator.is_zero() || MODLIFT_TRY(integer_gcd(context, best.numerator, best.denominator)) != 1)
      return Error{Errc::no_result, "no small fraction has this residue"};
    if (is_negative(best.denominator)) {
      best.numerator.backend().negate();
      best.denominator.backend().negate();
    }
    return best;
  });
}

}  // namespace modlift
