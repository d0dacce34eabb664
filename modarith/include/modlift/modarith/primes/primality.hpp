// Primality and factorisation of 64-bit words.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <modlift/modarith/words/montgomery.hpp>

namespace modlift {

/// Whether `n` is prime. The answer is certain: Miller-Rabin with the first twelve primes as bases has
/// no pseudoprime below 2^78, and with the first four none below 2^31.
[[nodiscard]] constexpr bool is_prime(std::uint64_t n) noexcept {
  constexpr std::array<std::uint8_t, 12> bases{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37};
  if (n < 2) return false;
  for (const std::uint64_t base : bases) {
    if (n % base == 0) return n == base;
  }
  const auto ring = *Montgomery<>::create(n);
  const auto minus_one = ring.neg(ring.one());
  const int twos = std::countr_zero(n - 1);
  for (const std::uint64_t base : bases) {
    if (base > 7 && n >> 31 == 0) break;
    auto x = power(ring, ring.from(base), (n - 1) >> twos);
    if (x == ring.one()) continue;
    for (int i = 1; i < twos && x != minus_one; ++i) x = ring.mul(x, x);
    if (x != minus_one) return false;
  }
  return true;
}

namespace detail {

/// A proper factor of the odd composite `n`, by Pollard's rho with Brent's cycle search.
constexpr std::uint64_t proper_factor(std::uint64_t n) noexcept {
  const auto ring = *Montgomery<>::create(n);
  for (auto increment = ring.one();; increment = ring.add(increment, ring.one())) {
    auto runner = increment;
    auto anchor = ring.zero();
    std::uint64_t factor = 1;
    for (std::uint64_t step = 1; factor == 1; ++step) {
      if (std::has_single_bit(step)) anchor = runner;
      runner = ring.add(ring.mul(runner, runner), increment);
      factor = common_divisor(ring.sub(runner, anchor).raw(), n);
    }
    if (factor != n) return factor;
  }
}

/// The distinct prime factors of a word. The product of the first 16 primes passes 2^64.
class PrimeFactors {
 public:
  constexpr explicit PrimeFactors(std::uint64_t n) noexcept {
    constexpr std::uint64_t trial_limit = 256;
    for (std::uint64_t trial = 2; trial < trial_limit && n > 1; ++trial) {
      if (n % trial == 0) take(n, trial);
    }
    while (n > 1) {
      std::uint64_t factor = n;
      while (!is_prime(factor)) factor = proper_factor(factor);
      take(n, factor);
    }
  }

  [[nodiscard]] constexpr const std::uint64_t* begin() const noexcept { return primes_.data(); }
  [[nodiscard]] constexpr const std::uint64_t* end() const noexcept { return primes_.data() + count_; }

 private:
  constexpr void take(std::uint64_t& n, std::uint64_t prime) noexcept {
    primes_[count_++] = prime;
    while (n % prime == 0) n /= prime;
  }

  std::array<std::uint64_t, 15> primes_{};
  std::size_t count_ = 0;
};

/// Whether `g` has exactly the order `order`, whose prime factors are `factors`.
template <Ring R>
constexpr bool has_order(const R& ring, Element<R> g, std::uint64_t order, const PrimeFactors& factors) {
  if (power(ring, g, order) != ring.one()) return false;
  for (const std::uint64_t prime : factors) {
    if (power(ring, g, order / prime) == ring.one()) return false;
  }
  return true;
}

}  // namespace detail

/// The first element, in the field's numbering, that generates its multiplicative group.
template <FiniteField F>
[[nodiscard]] constexpr Element<F> find_generator(const F& field) noexcept {
  const detail::PrimeFactors factors{field.order() - 1};
  std::uint64_t index = 1;
  while (!detail::has_order(field, field.element(index), field.order() - 1, factors)) ++index;
  return field.element(index);
}

}  // namespace modlift
