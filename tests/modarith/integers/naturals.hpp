// Integers for the tests of limbs: drawn with long runs of equal bits, and converted by Boost alone.
#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <modlift/modarith.hpp>
#include <vector>

namespace modlift::test {

using Natural = std::vector<Limb>;

inline std::size_t size_below(Random& random, std::size_t bound) {
  return static_cast<std::size_t>(random.below(bound));
}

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

inline Natural limbs_of(const BigInt& n) {
  Natural limbs;
  export_bits(n, std::back_inserter(limbs), 64, false);
  return limbs;
}

/// A quotient for Euclid's algorithm: mostly of a few bits, and now and then of up to `widest` limbs.
inline BigInt draw_quotient(Random& random, std::size_t widest) {
  if (random.below(100) == 0) return draw_integer(random, 1 + size_below(random, widest));
  return 1 + random.below(std::uint64_t{1} << random.below(12));
}

}  // namespace modlift::test
