// Lehmer's speed-up of Euclid's algorithm: the leading words of two integers give about 30 bits of quotients.
#pragma once

#include <cstdint>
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

}  // namespace modlift::detail
