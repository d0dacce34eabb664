// Integers for the tests of limbs: drawn with long runs of equal bits, and converted by Boost alone.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/modarith.hpp>
#include <vector>

namespace modlift::test {

using Natural = std::vector<Limb>;

/// One in four is all ones, one is plain noise, and the others have runs of zeros and ones. The top limb is
/// not 0.
inline Natural draw_natural(Random& random, std::size_t size) {
  const std::uint64_t kind = random.below(4);
  Natural limbs(size);
  std::uint64_t run = 0;
  for (Limb& limb : limbs) {
    if (random.below(kind == 2 ? 1 : 12) == 0) run = random.below(3);
    limb = kind == 0 ? UINT64_MAX : kind == 1 || run == 2 ? random.next() : 0 - run;
  }
  if (size != 0 && kind != 0) limbs.back() = limbs.back() >> random.below(64) | 1;
  return limbs;
}

inline BigInt value_of(ConstLimbs limbs) {
  BigInt n;
  if (!limbs.empty()) import_bits(n, limbs.rbegin(), limbs.rend(), 64);
  return n;
}

inline BigInt draw_integer(Random& random, std::size_t size) { return value_of(draw_natural(random, size)); }

}  // namespace modlift::test
