// The primes for a computation that some of them may not suit.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/modarith/primes/smooth_primes.hpp>
#include <modlift/modarith/runtime/context.hpp>

namespace modlift::detail {

/// Input can be built to defeat any fixed list of primes. So the list serves only until the first failure,
/// and then they are drawn at random, from ever more. In the end that is all 2^44 primes of 50 bits, of which
/// no input that fits in memory rules out more than a tiny share. A prime may then come twice.
class PrimeSource {
 public:
  /// So many failures in one search are not the primes' fault.
  static constexpr std::uint64_t patience = 32;

  explicit PrimeSource(std::uint64_t first = 0) noexcept : listed_(first) {}

  /// The next scripted prime, if there is one. A generator that would have to be searched for may be left 0.
  SmoothPrime next(Context& context) noexcept {
    if (const std::uint64_t scripted = take_scripted(context.script.primes); is_prime(scripted))
      return with_generator(scripted);
    if (failures_ == 0) return listed_.next_prime();
    // The power of 2 in p - 1 makes roots, logarithms and transforms faster, so it is given up by degrees.
    const std::uint32_t twos = failures_ < 4 ? 24 : failures_ < 8 ? 16 : 1;
    for (;;) {
      const std::uint64_t candidate =
          (context.random.next() >> 14 | std::uint64_t{1} << 49) >> twos << twos | 1;
      if (is_prime(candidate)) return with_generator(candidate);
    }
  }

  /// Something went wrong that a prime may have caused.
  void note_failure() noexcept { ++failures_; }

 private:
  SmoothPrimes listed_;
  std::size_t failures_ = 0;
};

}  // namespace modlift::detail
