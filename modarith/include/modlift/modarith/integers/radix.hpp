// Natural numbers to their digits and back, in groups that fit a limb. The radix is that of a group, and is
// decimal unless another is given.
//
// A group is less than a limb, so the groups of a number take the same array as its limbs. Each level of the
// conversion splits every block of that array by a power of the radix, or joins two blocks with it.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/limb_arithmetic.hpp>

namespace modlift::detail {

inline constexpr std::size_t group_digits = 19;
inline constexpr Limb group_radix = 10'000'000'000'000'000'000U;

/// Enough groups for a number of `bits` bits.
constexpr std::uint64_t groups_for(std::uint64_t bits) noexcept { return bits / 63 + 1; }

/// Up to so many groups are converted one by one, which was measured to be faster than halving them.
inline constexpr std::size_t short_groups = 16;

/// The radix to the power `exponent`, in an array that is taken from the arithmetic.
inline Result<ConstLimbs> radix_power(LimbArithmetic& arithmetic, std::size_t exponent, Limb radix) noexcept {
  const Limbs power = MODLIFT_TRY(arithmetic.take(exponent + 1));
  copy_limbs(power, {});
  power[0] = 1;
  const LimbArithmetic::Frame frame{arithmetic};
  if (exponent > 1) {
    const ConstLimbs root = MODLIFT_TRY(radix_power(arithmetic, exponent / 2, radix));
    MODLIFT_TRY(arithmetic.multiply(power, root, root));
  }
  if (exponent % 2 != 0) scale_limbs(power, radix);
  return significant(power);
}

/// The length of the lowest level's blocks, such that each level halves its blocks evenly.
constexpr std::size_t shortest_block(std::size_t groups) noexcept {
  while (groups > short_groups) groups -= groups / 2;
  return groups;
}

/// Replaces groups, lowest first, by the limbs of their number.
inline Status groups_to_limbs(LimbArithmetic& arithmetic, Limbs number, Limb radix = group_radix) noexcept {
  std::size_t block = shortest_block(number.size());
  for (std::size_t first = 0; first < number.size(); first += block) {
    const Limbs part = number.subspan(first, std::min(block, number.size() - first));
    // Horner's rule. The limbs so far lie above the next group, and each step moves them down one place.
    for (std::size_t i = part.size() - 1; i-- > 0;) {
      Limb carry = part[i];
      for (std::size_t k = i + 1; k < part.size(); ++k) {
        const Wide<Limb> sum = multiply_add_wide(part[k], radix, carry);
        part[k - 1] = sum.low;
        carry = sum.high;
      }
      part.back() = carry;
    }
  }
  for (; block < number.size(); block *= 2) {
    const LimbArithmetic::Frame level{arithmetic};
    const ConstLimbs power = MODLIFT_TRY(radix_power(arithmetic, block, radix));
    for (std::size_t first = 0; first + block < number.size(); first += 2 * block) {
      const LimbArithmetic::Frame frame{arithmetic};
      const Limbs part = number.subspan(first, std::min(2 * block, number.size() - first));
      const ConstLimbs high = MODLIFT_TRY(arithmetic.product(part.subspan(block), power));
      copy_limbs(part.subspan(block), {});
      add_to_limbs(part, high);
    }
  }
  return {};
}

/// The way back. Needs: the array has room for the groups.
inline Status limbs_to_groups(LimbArithmetic& arithmetic, Limbs number, Limb radix = group_radix) noexcept {
  const std::size_t shortest = shortest_block(number.size());
  std::size_t block = shortest;
  while (block < number.size()) block *= 2;
  while (block > shortest) {
    block /= 2;
    const LimbArithmetic::Frame level{arithmetic};
    const auto power = MODLIFT_TRY(arithmetic.prepare(MODLIFT_TRY(radix_power(arithmetic, block, radix)),
                                                      block, (number.size() / block + 1) / 2));
    for (std::size_t first = 0; first + block < number.size(); first += 2 * block) {
      const Limbs part = number.subspan(first, std::min(2 * block, number.size() - first));
      MODLIFT_TRY(arithmetic.divide(part.subspan(block), part.first(block), part, power));
    }
  }
  constexpr LimbDivider by_decimal{group_radix};
  const auto shift = static_cast<unsigned>(std::countl_zero(radix));
  const LimbDivider by_radix = radix == group_radix ? by_decimal : LimbDivider{radix << shift};
  for (std::size_t first = 0; first < number.size(); first += block) {
    // Each quotient is a limb shorter, and moves up to make room for the remainder.
    for (Limbs rest = number.subspan(first, std::min(block, number.size() - first)); !rest.empty();
         rest = rest.subspan(1)) {
      LimbDivider::Division step{0, rest.back() << shift};
      for (std::size_t k = rest.size() - 1; k > 0; --k) {
        step = by_radix(step.remainder | rest[k - 1] >> 1 >> (63 - shift), rest[k - 1] << shift);
        rest[k] = step.quotient;
      }
      rest[0] = step.remainder >> shift;
    }
    MODLIFT_TRY(arithmetic.context().spend(4 * std::uint64_t{block} * block));
  }
  return {};
}

}  // namespace modlift::detail
