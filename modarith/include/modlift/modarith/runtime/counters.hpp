// What a context has done so far.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace modlift {

enum class Phase : std::uint8_t {
  other,
  bounds,
  evaluation,
  images,
  interpolation,
  reconstruction,
  check,
  lifting,
  recombination,
};

inline constexpr std::size_t phase_count = static_cast<std::size_t>(Phase::recombination) + 1;

[[nodiscard]] constexpr std::string_view name(Phase phase) noexcept {
  constexpr std::array<std::string_view, phase_count> names{"other",  "bounds",        "evaluation",
                                                            "images", "interpolation", "reconstruction",
                                                            "check",  "lifting",       "recombination"};
  return names[static_cast<std::size_t>(phase)];
}

struct Counters {
  std::size_t primes = 0;                                ///< Primes that a method worked modulo.
  std::size_t images = 0;                                ///< Univariate gcds.
  std::size_t bad_primes = 0;                            ///< Primes that divided a leading coefficient.
  std::size_t unlucky_primes = 0;                        ///< Primes that gave too large a gcd.
  std::size_t bad_points = 0;                            ///< Points at which an operand lost degree.
  std::size_t unlucky_points = 0;                        ///< Points that gave too large a gcd.
  std::size_t zero_divisors = 0;                         ///< Images given up at a zero divisor.
  std::size_t early_stops = 0;                           ///< Interpolations that settled on a wrong answer.
  std::size_t rejections = 0;                            ///< Candidates that the certificate turned down.
  std::array<std::uint64_t, phase_count> nanoseconds{};  ///< Time by Phase, if the context has a clock.

  /// How often work was thrown away, for any of the reasons above.
  [[nodiscard]] constexpr std::size_t retries() const noexcept {
    return bad_primes + unlucky_primes + bad_points + unlucky_points + zero_divisors + early_stops +
           rejections;
  }

  constexpr Counters& operator+=(const Counters& other) noexcept {
    for (const auto count : {&Counters::primes, &Counters::images, &Counters::bad_primes,
                             &Counters::unlucky_primes, &Counters::bad_points, &Counters::unlucky_points,
                             &Counters::zero_divisors, &Counters::early_stops, &Counters::rejections}) {
      this->*count += other.*count;
    }
    for (std::size_t i = 0; i < phase_count; ++i) nanoseconds[i] += other.nanoseconds[i];
    return *this;
  }
};

}  // namespace modlift
