// A linear equation modulo p^k, from a solver modulo p.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/diophant/equation.hpp>
#include <modlift/hensel/start/reduction.hpp>
#include <utility>

namespace modlift::detail {

/// Solves sum s_i b_i = c, digit by digit. A block of digits is made of two or more smaller ones, and c is
/// corrected after each of those at the block's own precision. So the time is nearly linear in k.
template <class Int>
class DigitSolver {
  using Z = Integers<Int>;

 public:
  /// Solves modulo p.
  using Digits = FunctionRef<Result<Polys<PrimeField>>(const Poly<PrimeField>&)>;
  /// Drops the terms that are of no concern. None keeps all.
  using Cut = FunctionRef<Result<Poly<Z>>(const Poly<Z>&)>;

  DigitSolver(Context& context, const PolyRing<PrimeField>& ring, Digits digits, Cut cut = {}) noexcept
      : context_(context), ring_(ring), digits_(digits), cut_(cut), levels_(context) {}

  /// The sums of `count` symmetric digits.
  Result<Polys<Z>> solve(Poly<Z> c, PolySpan<Z> cofactors, std::uint32_t count) {
    const std::uint64_t p = ring_.domain().order();
    levels_.clear();
    for (std::uint32_t digits = count;; digits = block_within(digits)) {
      Level level{digits, MODLIFT_TRY(long_power(context_, Int{p}, digits))};
      if (digits != 1) {
        level.cofactors = MODLIFT_TRY(each_of<Z>(context_, cofactors, [&](const Poly<Z>& b) {
          return symmetric_modulo(context_, b, level.modulus);
        }));
      }
      cofactors = level.cofactors.span();
      MODLIFT_TRY(levels_.push_back(std::move(level)));
      if (digits == 1) return solve_block(std::move(c), 0, count);
    }
  }

 private:
  struct Level {
    std::uint32_t digits;
    Int modulus;
    Polys<Z> cofactors{};
  };

  /// A product of halves would take twice the width of a fixed integer, which is never long enough to gain.
  [[nodiscard]] std::uint32_t block_within(std::uint32_t digits) const noexcept {
    constexpr std::uint64_t least_halved_bits = 128;
    if (!CanBeLong<Int> || std::uint64_t{digits} * bit_length(ring_.domain().order()) < least_halved_bits)
      return 1;
    return digits - digits / 2;
  }

  /// Needs: `count` is no more than the level's digits.
  Result<Polys<Z>> solve_block(Poly<Z> c, std::size_t depth, std::uint32_t count) {
    const PolyRing<Z>& ring = c.ring();
    if (depth + 1 == levels_.size()) {
      const auto digits = MODLIFT_TRY(digits_(MODLIFT_TRY(reduce_poly(context_, ring_, c))));
      return each_of<Z>(context_, digits,
                        [&](const Poly<PrimeField>& digit) { return symmetric_poly(context_, ring, digit); });
    }
    const Level& level = levels_[depth];
    const Level& block = levels_[depth + 1];
    c = MODLIFT_TRY(symmetric_modulo(context_, c, level.modulus));
    auto sums = MODLIFT_TRY(zero_polys(context_, ring, level.cofactors.size()));
    for (Int place{1}; !c.is_zero(); place = MODLIFT_TRY(long_product(context_, place, block.modulus))) {
      const std::uint32_t taken = std::min(count, block.digits);
      const auto parts = MODLIFT_TRY(solve_block(c, depth + 1, taken));
      MODLIFT_TRY(add_multiples(context_, sums, place, parts.span()));
      if ((count -= taken) == 0) break;
      c = MODLIFT_TRY(less_products<Z>(context_, std::move(c), parts.span(), level.cofactors.span()));
      if (cut_) c = MODLIFT_TRY(cut_(c));
      c = MODLIFT_TRY(shrink_poly(context_, c, block.modulus));
    }
    return sums;
  }

  Context& context_;
  const PolyRing<PrimeField>& ring_;
  Digits digits_;
  Cut cut_;
  Buffer<Level> levels_;  // From all the digits down to one.
};

}  // namespace modlift::detail
