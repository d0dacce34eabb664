// The kernels for AVX2, for a modulus below 2^50. They multiply 26-bit halves as integers, so neither the
// rounding mode nor the floating-point flags of the including program can change a result.
#pragma once

#if defined(__x86_64__)

#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/intrinsics.hpp>
#include <modlift/modarith/montgomery.hpp>

#define MODLIFT_KERNEL __attribute__((target("avx2")))

// NOLINTBEGIN(portability-simd-intrinsics,modernize-avoid-c-arrays)
namespace modlift::detail::avx2 {

class Lanes {
 public:
  static constexpr std::size_t width = 4;
  static constexpr std::size_t tile = 2;
  using Vector = __m256i;
  /// Stands for low + 2^26 middle + 2^52 high.
  struct Sum {
    Vector low;
    Vector middle;
    Vector high;
  };

  MODLIFT_KERNEL explicit Lanes(const Montgomery<>& ring) noexcept
      : modulus_(splat(ring.modulus())),
        negated_inverse_(splat(0 - ring.constants().inverse)),
        one_(broadcast(ring.one())),
        radix_(broadcast(ring.from(std::uint64_t{1} << vector_radix_bits))) {}

  MODLIFT_KERNEL static Vector broadcast(Residue<> value) noexcept { return splat(value.raw()); }
  MODLIFT_KERNEL static Vector load(const Residue<>* from, std::size_t count = width) noexcept {
    if (count >= width) return _mm256_loadu_si256(reinterpret_cast<const Vector*>(from));
    Residue<> padded[width];
    for (std::size_t i = 0; i < count; ++i) padded[i] = from[i];
    return _mm256_loadu_si256(reinterpret_cast<const Vector*>(padded));
  }
  MODLIFT_KERNEL static void store(Residue<>* to, Vector value, std::size_t count = width) noexcept {
    if (count >= width) return _mm256_storeu_si256(reinterpret_cast<Vector*>(to), value);
    for (std::size_t i = 0; i < count; ++i) to[i] = Residue<>::from_raw(static_cast<std::uint64_t>(value[i]));
  }

  [[nodiscard]] MODLIFT_KERNEL Vector add(Vector a, Vector b) const noexcept { return below_modulus(a + b); }
  [[nodiscard]] MODLIFT_KERNEL Vector mul(Vector a, Vector b) const noexcept {
    Sum product{};
    accumulate(product, a, b);
    return reduce_small(product);
  }

  MODLIFT_KERNEL static void accumulate(Sum& sum, Vector a, Vector b) noexcept {
    sum.low += _mm256_mul_epu32(low_half(a), low_half(b));
    sum.middle += _mm256_mul_epu32(low_half(a), high_half(b)) + _mm256_mul_epu32(high_half(a), low_half(b));
    sum.high += _mm256_mul_epu32(high_half(a), high_half(b));
  }

  /// Folds the high part back in, times R mod n, which leaves a sum below 2nR.
  [[nodiscard]] MODLIFT_KERNEL Vector reduce(Sum sum) const noexcept {
    const Vector middle = sum.middle + high_half(sum.low);
    const Vector high = sum.high + high_half(middle);
    Sum folded{low_half(sum.low), low_half(middle), Vector{}};
    accumulate(folded, high & splat((std::uint64_t{1} << vector_radix_bits) - 1), one_);
    accumulate(folded, _mm256_srli_epi64(high, vector_radix_bits), radix_);
    return below_modulus(reduce_small(folded));
  }

  MODLIFT_KERNEL static void transpose(Vector* rows) noexcept {
    const Vector even_low = _mm256_unpacklo_epi64(rows[0], rows[1]);
    const Vector odd_low = _mm256_unpackhi_epi64(rows[0], rows[1]);
    const Vector even_high = _mm256_unpacklo_epi64(rows[2], rows[3]);
    const Vector odd_high = _mm256_unpackhi_epi64(rows[2], rows[3]);
    rows[0] = _mm256_permute2x128_si256(even_low, even_high, 0x20);
    rows[1] = _mm256_permute2x128_si256(odd_low, odd_high, 0x20);
    rows[2] = _mm256_permute2x128_si256(even_low, even_high, 0x31);
    rows[3] = _mm256_permute2x128_si256(odd_low, odd_high, 0x31);
  }

 private:
  static constexpr int half_bits = vector_radix_bits / 2;

  MODLIFT_KERNEL static Vector splat(std::uint64_t word) noexcept {
    return _mm256_set1_epi64x(static_cast<std::int64_t>(word));
  }
  MODLIFT_KERNEL static Vector low_half(Vector a) noexcept { return a & splat((1U << half_bits) - 1); }
  MODLIFT_KERNEL static Vector high_half(Vector a) noexcept { return _mm256_srli_epi64(a, half_bits); }

  /// Subtracts the modulus where that leaves a lane at 0 or above.
  [[nodiscard]] MODLIFT_KERNEL Vector below_modulus(Vector a) const noexcept {
    return a - _mm256_andnot_si256(_mm256_cmpgt_epi64(modulus_, a), modulus_);
  }

  /// Adds the multiple of the modulus that clears the lowest 26 bits, and drops them.
  [[nodiscard]] MODLIFT_KERNEL Sum drop_half(Sum sum) const noexcept {
    const Vector q = low_half(_mm256_mul_epu32(sum.low, negated_inverse_));
    const Vector carry = high_half(sum.low + _mm256_mul_epu32(q, low_half(modulus_)));
    return {sum.middle + carry + _mm256_mul_epu32(q, high_half(modulus_)), sum.high, Vector{}};
  }

  /// Montgomery's reduction. A sum below knR gives a result below kn.
  [[nodiscard]] MODLIFT_KERNEL Vector reduce_small(Sum sum) const noexcept {
    return below_modulus(drop_half(drop_half(sum)).low);
  }

  Vector modulus_;
  Vector negated_inverse_;
  Vector one_;    // R mod n
  Vector radix_;  // R^2 mod n
};

#include <modlift/modarith/kernels/body.inc>

}  // namespace modlift::detail::avx2
// NOLINTEND(portability-simd-intrinsics,modernize-avoid-c-arrays)

#undef MODLIFT_KERNEL

#endif
