// Sparse gcds over Z, and what happens when the buffer or the integers are too small for one.
#include <algorithm>
#include <array>

#include "gcd_case.hpp"

namespace modlift::test {
namespace {

constexpr auto moses_yun = std::to_array<GcdCase>({
#include "moses_yun.inc"
});

constexpr GcdCase several_primes{"several-primes",
                                 "x1,x2,x3",
                                 "",
                                 "(x1^2*x2 + 3^70*x3 - 5^40*x1 + 1) * (x1*x3 + 7^30*x2^2 + 2)",
                                 "(x1^2*x2 + 3^70*x3 - 5^40*x1 + 1) * (x2*x3 - 11^25*x1^2 + 3)",
                                 "x1^2*x2 + 3^70*x3 - 5^40*x1 + 1"};

alignas(8) std::array<std::byte, MODLIFT_POOL_BYTES> pool;
const PolyRing ring{Integers<FixedInt<256>>{}, {"x1", "x2", "x3"}};

Status combines_primes(Trial& trial) {
  MODLIFT_TRY(check_gcd(trial, ring, several_primes));
  return expect(trial.context.counters.primes > 1, "one prime was enough");
}

/// Widens a planted gcd until it no longer fits. Each answer must be right, or an overflow.
Status survives_overflow(Trial& trial) {
  constexpr std::string_view pattern = "(x1 + 2^000*x2 + x3) * (x1 + 1)";
  constexpr std::size_t last_digit = pattern.rfind('0');
  static std::array<char, pattern.size()> a;
  static std::array<char, pattern.size()> b;
  const GcdCase known{
      {}, {}, {}, {a.data(), a.size()}, {b.data(), b.size()}, {a.data(), pattern.find(')') + 1}};
  std::copy(pattern.begin(), pattern.end(), a.begin());
  for (std::size_t bits = 100; bits <= 260; bits += bits < 190 ? 30 : 1) {
    for (std::size_t rest = bits, place = last_digit; rest != 0; rest /= 10, --place)
      a[place] = static_cast<char>('0' + rest % 10);
    b = a;
    b[pattern.rfind('1')] = '2';
    const Status status = check_gcd(trial, ring, known);
    if (!status && (bits < 190 || status.error().code != Errc::overflow)) return status;
    if (bits >= 256) MODLIFT_TRY(expect(!status, "no overflow"));
  }
  return check_gcd(trial, ring, moses_yun[1]);
}

/// Takes all of the pool but a rest, and gives back more of it until the gcd fits.
Status survives_exhaustion(Trial& trial) {
  constexpr std::size_t step = 128;
  for (std::size_t rest = step; rest < pool.size(); rest += step) {
    Buffer<std::byte> ballast{trial.context};
    MODLIFT_TRY(ballast.reserve(pool.size() - rest));
    const Status status = check_gcd(trial, ring, moses_yun[2]);
    if (status) return expect(rest > step, "no buffer was too small");
    if (status.error().code != Errc::out_of_memory) return status;
  }
  return expect(false, "every buffer was too small");
}

}  // namespace
}  // namespace modlift::test

int main() {
  using namespace modlift::test;
  bool passed = true;
  const auto small_pool = std::span{pool}.first(with_spare(8 * 1024));
  for (const GcdCase& known : moses_yun) {
    passed &= passes(
        known.name, small_pool, [&](Trial& trial) { return check_gcd(trial, ring, known); },
        with_spare(3 * 1024));
  }
  passed &= passes(several_primes.name, pool, [](Trial& trial) { return combines_primes(trial); });
  passed &= passes("after-overflow", pool, [](Trial& trial) { return survives_overflow(trial); });
  passed &= passes("after-exhaustion", pool, [](Trial& trial) { return survives_exhaustion(trial); });
  passed &= passes("each-allocation-failing", pool, [](Trial& trial) {
    return survives_each_failure(trial, [](Trial& rationed) { return combines_primes(rationed); });
  });
  return passed ? 0 : 1;
}
