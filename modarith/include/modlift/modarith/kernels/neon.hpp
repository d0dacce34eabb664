// The kernels for NEON on AArch64, for a modulus below 2^50.
#pragma once

#include <modlift/modarith/runtime/instruction_set.hpp>

#if MODLIFT_HAS_NEON

#include <arm_neon.h>

#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/lanes.hpp>

#define MODLIFT_TARGET

// NOLINTBEGIN(portability-simd-intrinsics,modernize-avoid-c-arrays)
namespace modlift::detail::neon {

/// Rounds to nearest and masks the floating-point traps, until it is destroyed.
class RoundToNearest {
 public:
  RoundToNearest() noexcept {
    __asm__ volatile("mrs %0, fpcr" : "=r"(saved_));
    if ((saved_ & controls) != 0) set(saved_ & ~controls);
  }
  RoundToNearest(const RoundToNearest&) = delete;
  RoundToNearest& operator=(const RoundToNearest&) = delete;
  ~RoundToNearest() {
    if ((saved_ & controls) != 0) set(saved_);
  }

 private:
  static constexpr std::uint64_t controls = 0xc09f00;

  static void set(std::uint64_t state) noexcept {
    __asm__ volatile("msr fpcr, %0" : : "r"(state) : "memory");
  }

  std::uint64_t saved_ = 0;
};

class Doubles {
 public:
  static constexpr std::size_t width = 2;
  static constexpr std::size_t sums = 8;
  using Vector = double __attribute__((vector_size(16)));

  static unsigned nonzero(Vector a) noexcept { return (a[0] != 0 ? 1U : 0U) | (a[1] != 0 ? 2U : 0U); }
  static Vector reversed(Vector a) noexcept { return vextq_f64(a, a, 1); }
  static void transpose(Vector* rows) noexcept {
    const Vector first = vzip1q_f64(rows[0], rows[1]);
    rows[1] = vzip2q_f64(rows[0], rows[1]);
    rows[0] = first;
  }

 protected:
  using Words = std::uint64_t __attribute__((vector_size(16)));

  static Vector multiply_add(Vector a, Vector b, Vector c) noexcept { return vfmaq_f64(c, a, b); }
  static Vector opaque(Vector a) noexcept {
    __asm__("" : "+w"(a));
    return a;
  }
};

// clang-format off
#include <modlift/modarith/kernels/floating.inc>
#include <modlift/modarith/kernels/body.inc>
// clang-format on

}  // namespace modlift::detail::neon
// NOLINTEND(portability-simd-intrinsics,modernize-avoid-c-arrays)

#undef MODLIFT_TARGET

#endif
