// The gcd of integers, with Lehmer's speed-up of Euclid's algorithm: the leading words of two integers give
// about 30 bits of quotients.
#pragma once

#include <cstdint>
#include <modlift/modarith/integers/long_arithmetic.hpp>
#include <numeric>
#include <utility>

namespace modlift::detail {

/// Several of Euclid's steps, as the map from (u, v) to (a u + b v, c u + d v).
struct LehmerSteps {
  std::int64_t a = 1;
  std::int64_t b = 0;
  std::int64_t c = 0;
  std::int64_t d = 1;

  /// The steps that the leading parts u >= v, below 2^62, make certain, up to a quotient above `most`.
  constexpr LehmerSteps(std::int64_t u, std::int64_t v, std::int64_t most = INT64_MAX) noexcept {
    while (v + c > 0 && v + d > 0) {
      const std::int64_t quotient = (u + a) / (v + c);
      if (quotient != (u + b) / (v + d) || quotient > most) break;
      a = std::exchange(c, a - quotient * c);
      b = std::exchange(d, b - quotient * d);
      u = std::exchange(v, u - quotient * v);
    }
  }

  [[nodiscard]] constexpr bool empty() const noexcept { return b == 0; }

  template <class Int>
  void apply(Int& u, Int& v) const {
    Int next = u * c;
    u *= a;
    u += v * b;
    v *= d;
    v += next;
  }
};

/// The steps that the leading 62 bits of `larger`, and those of `smaller` below them, make certain.
/// Needs: `larger` has two words or more, and neither is negative.
template <MultiLimb Int>
LehmerSteps lehmer_steps(const Int& larger, const Int& smaller,
                         std::int64_t most_quotient = INT64_MAX) noexcept {
  const std::uint64_t shift = bit_length(larger) - 62;
  const auto leading = [&](const Int& n) {
    const auto word = [&](std::uint64_t i) {
      return i < word_count(n) ? word_of(n, static_cast<std::size_t>(i)) : 0;
    };
    return static_cast<std::int64_t>(word(shift / 64) >> shift % 64 | word(shift / 64 + 1)
                                                                          << 1 << (63 - shift % 64));
  };
  return {leading(larger), leading(smaller), most_quotient};
}

/// The gcd, which is never negative. Cost: quadratic.
template <MultiLimb Int>
Result<Int> integer_gcd([[maybe_unused]] Context& context, const Int& a, const Int& b) {
  Int first = magnitude(a);
  Int second = magnitude(b);
  if (first < second) first.swap(second);
  while (word_count(first) > 1) {
    if (second.is_zero()) return first;
    // Lehmer's products need a word more than the operands, which a fixed width may lack.
    if constexpr (CanBeLong<Int>) {
      MODLIFT_TRY(context.spend(64 + 16 * std::uint64_t{word_count(first)}));
      const LehmerSteps steps = lehmer_steps(first, second);
      if (!steps.empty()) {
        steps.apply(first, second);
        continue;
      }
      first = MODLIFT_TRY(long_remainder(context, first, second));
    } else {
      first %= second;
    }
    first.swap(second);
  }
  return Int{std::gcd(word_of(first, 0), word_of(second, 0))};
}

/// Divides both by their gcd. Needs: they are not both zero.
template <MultiLimb Int>
Status cancel_common(Context& context, Int& a, Int& b) {
  const Int common = MODLIFT_TRY(integer_gcd(context, a, b));
  a = MODLIFT_TRY(long_quotient(context, a, common));
  b = MODLIFT_TRY(long_quotient(context, b, common));
  return {};
}

/// The least positive number whose product with `a` is a multiple of `b`. Needs: b > 0.
template <MultiLimb Int>
Result<Int> missing_factor(Context& context, const Int& a, const Int& b) {
  return long_quotient(context, b, MODLIFT_TRY(integer_gcd(context, a, b)));
}

}  // namespace modlift::detail
