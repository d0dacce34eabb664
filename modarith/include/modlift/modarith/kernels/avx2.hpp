// The kernels for AVX2 with FMA, for a modulus below 2^50.
#pragma once

#if defined(__x86_64__)

#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/intrinsics.hpp>
#include <modlift/modarith/kernels/lanes.hpp>

#define MODLIFT_TARGET __attribute__((target("avx2,fma")))

// NOLINTBEGIN(portability-simd-intrinsics,modernize-avoid-c-arrays)
namespace modlift::detail::avx2 {

/// Rounds to nearest and masks the floating-point traps, until it is destroyed.
class RoundToNearest {
 public:
  RoundToNearest() noexcept {
    if (differs()) set((saved_ & ~controls) | defaults);
  }
  RoundToNearest(const RoundToNearest&) = delete;
  RoundToNearest& operator=(const RoundToNearest&) = delete;
  ~RoundToNearest() {
    if (differs()) set(saved_);
  }

 private:
  static constexpr unsigned controls = 0x7f80;
  static constexpr unsigned defaults = 0x1f80;

  [[nodiscard]] bool differs() const noexcept { return (saved_ & controls) != defaults; }
  static void set(unsigned state) noexcept { __asm__ volatile("ldmxcsr %0" : : "m"(state) : "memory"); }

  unsigned saved_ = _mm_getcsr();
};

class Doubles {
 public:
  static constexpr std::size_t width = 4;
  static constexpr std::size_t sums = 4;
  using Vector = double __attribute__((vector_size(32)));

  MODLIFT_LANE static unsigned nonzero(Vector a) noexcept {
    return static_cast<unsigned>(_mm256_movemask_pd(reinterpret_cast<Vector>(a != 0)));
  }
  MODLIFT_LANE static Vector reversed(Vector a) noexcept { return _mm256_permute4x64_pd(a, 0x1b); }
  MODLIFT_LANE static void transpose(Vector* rows) noexcept {
    const Vector even_low = _mm256_unpacklo_pd(rows[0], rows[1]);
    const Vector odd_low = _mm256_unpackhi_pd(rows[0], rows[1]);
    const Vector even_high = _mm256_unpacklo_pd(rows[2], rows[3]);
    const Vector odd_high = _mm256_unpackhi_pd(rows[2], rows[3]);
    rows[0] = _mm256_permute2f128_pd(even_low, even_high, 0x20);
    rows[1] = _mm256_permute2f128_pd(odd_low, odd_high, 0x20);
    rows[2] = _mm256_permute2f128_pd(even_low, even_high, 0x31);
    rows[3] = _mm256_permute2f128_pd(odd_low, odd_high, 0x31);
  }

 protected:
  using Words = std::uint64_t __attribute__((vector_size(32)));

  MODLIFT_LANE static Vector multiply_add(Vector a, Vector b, Vector c) noexcept {
    return _mm256_fmadd_pd(a, b, c);
  }
  MODLIFT_LANE static Vector opaque(Vector a) noexcept {
    __asm__("" : "+x"(a));
    return a;
  }
};

// clang-format off
#include <modlift/modarith/kernels/floating.inc>
#include <modlift/modarith/kernels/body.inc>
// clang-format on

}  // namespace modlift::detail::avx2
// NOLINTEND(portability-simd-intrinsics,modernize-avoid-c-arrays)

#undef MODLIFT_TARGET

#endif
