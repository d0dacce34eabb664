// The 64-bit Montgomery ring alone, with a modulus that the compiler cannot see.
#include <cstdint>
#include <modlift/modarith/words/montgomery.hpp>

namespace {

volatile std::uint64_t modulus = 0xffffffffffffffc5;  // 2^64 - 59, a prime.

}  // namespace

int main() {
  const auto ring = modlift::Montgomery<>::create(modulus);
  if (!ring) return 1;
  const auto a = ring->from(0x0123456789abcdefU);
  const auto b = ring->from(-0x7edcba9876543210);
  if (ring->value(ring->mul(ring->add(a, b), ring->sub(a, b))) != 0x80da740da740d6fcU) return 2;
  const auto inverse = ring->inverse(a);
  if (!inverse || ring->value(*inverse) != 0xfe97e97e97e97e5cU) return 3;
  return power(*ring, b, modulus - 1) == ring->one() ? 0 : 4;
}
