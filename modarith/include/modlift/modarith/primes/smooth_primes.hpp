// Primes 2^k q + 1 with a small q, in which roots and discrete logarithms are cheap.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/primes/prime_field.hpp>

namespace modlift {

struct SmoothPrime {
  std::uint64_t prime = 0;
  std::uint64_t generator = 0;  ///< The least primitive root.
};

namespace detail {

/// How many of the smooth primes come from a table, and so cost nothing to find.
inline constexpr std::size_t tabled_prime_count = 32;

/// The `index`-th largest prime 2^39 q + 1 below 2^50. Needs: `index` < `tabled_prime_count`.
[[nodiscard]] constexpr SmoothPrime tabled_prime(std::size_t index) noexcept {
  constexpr std::array<std::uint16_t, tabled_prime_count> multipliers{
      2027, 2016, 1995, 1976, 1950, 1941, 1935, 1866, 1860, 1844, 1794, 1781, 1731, 1710, 1706, 1695,
      1691, 1689, 1656, 1634, 1605, 1589, 1580, 1575, 1572, 1559, 1551, 1541, 1530, 1526, 1524, 1506};
  constexpr std::array<std::uint8_t, tabled_prime_count> generators{3, 11, 61, 3, 11, 13, 19, 13, 11, 3,  5,
                                                                    3, 7,  7,  3, 13, 3,  10, 7,  3,  11, 3,
                                                                    3, 31, 5,  3, 7,  3,  7,  6,  5,  13};
  return {(std::uint64_t{multipliers[index]} << 39) + 1, generators[index]};
}

/// The generator of a tabled prime, or 0 for any other number.
[[nodiscard]] constexpr std::uint64_t tabled_generator(std::uint64_t prime) noexcept {
  for (std::size_t i = 0; i < tabled_prime_count; ++i) {
    if (tabled_prime(i).prime == prime) return tabled_prime(i).generator;
  }
  return 0;
}

/// Needs: `prime` is one.
constexpr SmoothPrime with_generator(std::uint64_t prime) noexcept {
  const PrimeField field{KnownPrime{}, prime};
  return {prime, field.value(find_generator(field))};
}

/// Whether n = 2^24 q + 1 is prime, mostly for one or two powers. If a^((n - 1) / 2) is -1, each prime factor
/// is 1 modulo 2^24. Below 2^50, with q odd, that leaves one composite, (2^24 + 1) (2^25 + 1), which 3
/// divides. Needs: such an n, above 2^40.
constexpr bool is_smooth_prime(std::uint64_t n) noexcept {
  constexpr std::array<std::uint8_t, 14> small{3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47};
  if constexpr (!small_code) {
    bool has_factor = false;
#pragma GCC unroll 14
    for (const std::uint64_t prime : small) has_factor |= n % prime == 0;
    if (has_factor) return false;
    const auto ring = *Montgomery<>::create(n);
    for (const std::uint64_t base : small) {
      const auto sign = power(ring, ring.from(base), n / 2);
      if (sign != ring.one()) return sign == ring.neg(ring.one());
    }
  }
  return is_prime(n);
}

class PrimeSource;

}  // namespace detail

/// Distinct smooth primes between 2^49 and 2^50: the table from a given entry on, and then the primes
/// 2^24 q + 1 with q odd, downwards. There are about a million.
class SmoothPrimes {
 public:
  constexpr explicit SmoothPrimes(std::uint64_t first = 0) noexcept
      : first_(static_cast<std::size_t>(first % detail::tabled_prime_count)) {}

  constexpr SmoothPrime next() noexcept {
    const SmoothPrime found = next_prime();
    return found.generator != 0 ? found : detail::with_generator(found.prime);
  }

 private:
  friend class detail::PrimeSource;

  /// The generator is 0 unless it is tabled.
  constexpr SmoothPrime next_prime() noexcept {
    using namespace detail;
    if (taken_ < tabled_prime_count) return tabled_prime((first_ + taken_++) % tabled_prime_count);
    do {
      searched_ -= std::uint64_t{1} << 25;
    } while (!is_smooth_prime(searched_));
    return {searched_, 0};
  }

  std::size_t first_;
  std::size_t taken_ = 0;
  std::uint64_t searched_ = (std::uint64_t{1} << 50) + (std::uint64_t{1} << 24) + 1;
};

}  // namespace modlift
