// Products of words as polynomials over GF(2), by the processor's instruction where it has one.
#pragma once

#include <cstdint>
#include <modlift/modarith/runtime/double_word.hpp>
#include <modlift/modarith/runtime/instruction_set.hpp>
#include <utility>

#if MODLIFT_HAS_NEON && defined(__ARM_FEATURE_AES)
#include <arm_neon.h>
#endif

namespace modlift::detail {

class Carryless {
 public:
  /// The scalar kernel does without the instruction.
  explicit Carryless([[maybe_unused]] Kernel kernel) noexcept {
#if defined(__x86_64__)
    is_native_ = resolve(kernel) != Kernel::scalar && __builtin_cpu_supports("pclmul");
#elif MODLIFT_HAS_NEON && defined(__ARM_FEATURE_AES)
    is_native_ = resolve(kernel) == Kernel::neon;
#endif
  }

  [[nodiscard]] bool is_native() const noexcept { return is_native_; }

  /// Needs: both are below 2^32.
  [[nodiscard]] std::uint64_t narrow_product(std::uint64_t a, std::uint64_t b) const noexcept {
    return is_native_ ? by_instruction(a, b).low : by_integers(a, b);
  }

  [[nodiscard]] Wide<std::uint64_t> product(std::uint64_t a, std::uint64_t b) const noexcept {
    if (is_native_) return by_instruction(a, b);
    constexpr std::uint64_t half = 0xffffffff;
    const std::uint64_t low = by_integers(a & half, b & half);
    const std::uint64_t high = by_integers(a >> 32, b >> 32);
    const std::uint64_t middle = by_integers((a ^ a >> 32) & half, (b ^ b >> 32) & half) ^ low ^ high;
    return {low ^ middle << 32, high ^ middle >> 32};
  }

 private:
  /// In assembly, since a function that needs a target attribute cannot be inlined into one that lacks it.
  static Wide<std::uint64_t> by_instruction([[maybe_unused]] std::uint64_t a,
                                            [[maybe_unused]] std::uint64_t b) noexcept {
#if defined(__x86_64__)
    using Pair = std::uint64_t __attribute__((vector_size(16)));
    Pair product{a, 0};
    __asm__ volatile("pclmulqdq {$0, %1, %0|%0, %1, 0}" : "+x"(product) : "x"(Pair{b, 0}));
    return {product[0], product[1]};
#elif MODLIFT_HAS_NEON && defined(__ARM_FEATURE_AES)
    const uint64x2_t product = vreinterpretq_u64_p128(vmull_p64(a, b));
    return {vgetq_lane_u64(product, 0), vgetq_lane_u64(product, 1)};
#else
    return {};
#endif
  }

  /// Every fourth bit of a factor makes eight bits, so the carries of their product stay in the gaps.
  [[gnu::noinline]] static std::uint64_t by_integers(std::uint64_t a, std::uint64_t b) noexcept {
    constexpr std::uint64_t comb = 0x1111111111111111;
    std::uint64_t product = 0;
#pragma GCC unroll 4
    for (unsigned place = 0; place < 4; ++place) {
      std::uint64_t sum = 0;
#pragma GCC unroll 4
      for (unsigned i = 0; i < 4; ++i) sum ^= (a & comb << i) * (b & comb << (place - i) % 4);
      product |= sum & comb << place;
    }
    return product;
  }

  bool is_native_ = false;
};

/// The gcd of two polynomials over GF(2).
constexpr std::uint64_t carryless_gcd(std::uint64_t x, std::uint64_t y) noexcept {
  for (; y != 0; std::swap(x, y)) {
    while (bit_length(x) >= bit_length(y)) x ^= y << (bit_length(x) - bit_length(y));
  }
  return x;
}

}  // namespace modlift::detail
