// The choice of a prime for factoring over Z, and what the degrees of the factors modulo primes prove.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/factor/modular_factor.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// Rules out each degree that is no sum of the degrees of some factors in `parts`, and counts those factors.
inline Result<std::size_t> keep_degree_sums(Context& context, std::span<const DegreePart<PrimeField>> parts,
                                            std::span<bool> possible) {
  auto sums = MODLIFT_TRY(allocate<bool>(context, possible.size()));
  sums[0] = true;
  std::size_t count = 0;
  for (const auto& part : parts) {
    for (std::size_t left = part.product.degree(); left != 0; left -= part.degree, ++count) {
      for (std::size_t d = sums.size(); d-- > part.degree;) sums[d] = sums[d] || sums[d - part.degree];
      MODLIFT_TRY(context.spend(sums.size()));
    }
  }
  for (std::size_t d = 0; d < sums.size(); ++d) possible[d] = possible[d] && sums[d];
  return count;
}

/// The degrees of the factors modulo a few primes. A factor over Z has a degree that is a sum of some of
/// them, for every prime.
class DegreePatterns {
 public:
  /// Gives the coefficients modulo a prime.
  using Reduce = FunctionRef<Result<Buffer<Residue<>>>(const PrimeField&)>;

  /// For a polynomial whose coefficients have up to `bits`.
  DegreePatterns(Context& context, std::size_t degree, std::uint64_t bits) noexcept
      : context_(context), degree_(degree), bits_(bits), possible_(context), best_(context) {}

  /// Needs: every factor's degree is a multiple of `step`.
  Status survey(std::size_t step, Reduce reduce) {
    const PhaseScope phase{context_, Phase::images};
    MODLIFT_TRY(possible_.resize(std::uint64_t{degree_} + 1));
    for (std::size_t d = 0; d <= degree_; d += step) possible_[d] = true;
    while (!proves_irreducible() && wants_another_prime()) {
      const PrimeField field = next_prime();
      const DensePoly image{context_, field, MODLIFT_TRY(reduce(field))};
      ++context_.counters.primes;
      if (image.degree() == degree_ && MODLIFT_TRY(has_distinct_factors(context_, image))) {
        MODLIFT_TRY(record(MODLIFT_TRY(split_by_degree(context_, image))));
        failures_ = 0;
        continue;
      }
      ++(image.degree() == degree_ ? context_.counters.unlucky_primes : context_.counters.bad_primes);
      if (++failures_ == most_failures) return not_squarefree;
    }
    return {};
  }

  [[nodiscard]] std::span<const bool> possible() const noexcept { return possible_.span(); }
  [[nodiscard]] bool proves_irreducible() const noexcept {
    return std::count(possible_.begin(), possible_.end(), true) == 2;
  }
  /// For the prime with the fewest factors.
  [[nodiscard]] std::span<const DegreePart<PrimeField>> best() const noexcept { return best_.span(); }

  /// What lifting and recombining those is expected to take, in microseconds as measured with AVX-512.
  [[nodiscard]] std::uint64_t cost_ahead() const noexcept {
    const std::uint64_t pairs = std::uint64_t{fewest_} * fewest_;
    return 40 + degree_ * (bits_ / 64 + 3) * bit_length(fewest_) / 2 +
           saturating_product(pairs, pairs) / 4096;
  }

 private:
  /// Small primes are the cheapest to factor modulo. An input may be a multiple of them all, but a run of
  /// random 62-bit primes divides only a discriminant of zero.
  static constexpr std::size_t small_prime_failures = 8;
  static constexpr std::size_t most_failures = 16;
  static constexpr std::size_t most_primes = 12;
  /// From this degree, factoring on packed words repays the extra steps of a lift from 2.
  static constexpr std::size_t least_packed_degree = 128;

  /// Another prime seldom saves more than this share of the work ahead.
  [[nodiscard]] bool wants_another_prime() const noexcept {
    constexpr std::uint64_t share = 10;
    return good_ == 0 || (good_ < most_primes && share * good_ * cost_of_a_prime_ < cost_ahead());
  }

  /// Primes that fail in a row grow, since many factors of low degree collide modulo small ones.
  PrimeField next_prime() noexcept {
    std::uint64_t p = take_scripted(context_.script.primes);
    if (is_prime(p)) return known_field(context_, p);
    if (!small_code && degree_ >= least_packed_degree && !std::exchange(tried_two_, true))
      return known_field(context_, 2);
    const bool is_small = failures_ < small_prime_failures && small_prime_ < vector_modulus_limit / 8;
    p = !is_small ? context_.random.next() >> 2 | 1 : failures_ < 2 ? small_prime_ + 2 : 4 * small_prime_ + 1;
    while (!is_prime(p)) p += 2;
    if (is_small) small_prime_ = p;
    return known_field(context_, p);
  }

  Status record(Buffer<DegreePart<PrimeField>> parts) {
    const std::size_t count = MODLIFT_TRY(keep_degree_sums(context_, parts.span(), possible_.span()));
    // The search for degrees stops at the highest, or at half the whole.
    const std::uint64_t steps = std::min(parts.back().degree, degree_ / 2) * 3 / 4 + 48 + degree_ / 4;
    cost_of_a_prime_ = 2 + degree_ * steps / 50;
    ++good_;
    if (count < fewest_) best_ = std::move(parts);
    fewest_ = std::min(fewest_, count);
    return {};
  }

  Context& context_;
  std::size_t degree_;
  std::uint64_t bits_;
  Buffer<bool> possible_;
  Buffer<DegreePart<PrimeField>> best_;
  std::size_t fewest_ = SIZE_MAX;
  std::size_t good_ = 0;
  std::size_t failures_ = 0;
  std::uint64_t cost_of_a_prime_ = 0;
  std::uint64_t small_prime_ = 1001;
  bool tried_two_ = false;
};

}  // namespace modlift::detail
