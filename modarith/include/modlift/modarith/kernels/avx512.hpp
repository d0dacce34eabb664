// The kernels for AVX-512 IFMA, for a modulus below 2^50.
#pragma once

#if defined(__x86_64__)

#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/intrinsics.hpp>
#include <modlift/modarith/montgomery.hpp>

#define MODLIFT_KERNEL __attribute__((target("avx512f,avx512ifma")))

// NOLINTBEGIN(portability-simd-intrinsics,modernize-avoid-c-arrays)
namespace modlift::detail::avx512 {

class Lanes {
 public:
  static constexpr std::size_t width = 8;
  static constexpr std::size_t tile = 4;
  using Vector = __m512i;
  /// Stands for low + 2^52 high.
  struct Sum {
    Vector low;
    Vector high;
  };

  MODLIFT_KERNEL explicit Lanes(const Montgomery<>& ring) noexcept
      : modulus_(splat(ring.modulus())),
        inverse_(splat(ring.constants().inverse)),
        one_(broadcast(ring.one())),
        radix_(broadcast(ring.from(std::uint64_t{1} << vector_radix_bits))) {}

  MODLIFT_KERNEL static Vector broadcast(Residue<> value) noexcept { return splat(value.raw()); }
  MODLIFT_KERNEL static Vector load(const Residue<>* from) noexcept { return _mm512_loadu_si512(from); }
  MODLIFT_KERNEL static Vector load(const Residue<>* from, std::size_t count) noexcept {
    return count >= width ? load(from) : _mm512_maskz_loadu_epi64(first(count), from);
  }
  MODLIFT_KERNEL static void store(Residue<>* to, Vector value, std::size_t count = width) noexcept {
    if (count >= width) return _mm512_storeu_si512(to, value);
    _mm512_mask_storeu_epi64(to, first(count), value);
  }

  [[nodiscard]] MODLIFT_KERNEL Vector add(Vector a, Vector b) const noexcept {
    return _mm512_min_epu64(a + b, a + b - modulus_);
  }
  [[nodiscard]] MODLIFT_KERNEL Vector mul(Vector a, Vector b) const noexcept {
    Sum product{};
    accumulate(product, a, b);
    return reduce_small(product);
  }

  MODLIFT_KERNEL static void accumulate(Sum& sum, Vector a, Vector b) noexcept {
    sum = {_mm512_madd52lo_epu64(sum.low, a, b), _mm512_madd52hi_epu64(sum.high, a, b)};
  }

  /// Folds the high part back in, times R mod n, which leaves a sum below 2nR.
  [[nodiscard]] MODLIFT_KERNEL Vector reduce(Sum sum) const noexcept {
    const Vector high = sum.high + _mm512_srli_epi64(sum.low, vector_radix_bits);
    Sum folded{sum.low & splat((std::uint64_t{1} << vector_radix_bits) - 1), Vector{}};
    accumulate(folded, high, one_);
    accumulate(folded, _mm512_srli_epi64(high, vector_radix_bits), radix_);
    folded.high += _mm512_srli_epi64(folded.low, vector_radix_bits);
    return add(reduce_small(folded), Vector{});
  }

  MODLIFT_KERNEL static void transpose(Vector* rows) noexcept {
    Vector pairs[width];
#pragma GCC unroll 4
    for (std::size_t i = 0; i < 4; ++i) {
      pairs[i] = _mm512_unpacklo_epi64(rows[2 * i], rows[2 * i + 1]);
      pairs[i + 4] = _mm512_unpackhi_epi64(rows[2 * i], rows[2 * i + 1]);
    }
#pragma GCC unroll 2
    for (std::size_t i = 0; i < 2; ++i) {
      const Vector* from = pairs + 4 * i;
      const Vector even_low = _mm512_shuffle_i64x2(from[0], from[1], 0x88);
      const Vector odd_low = _mm512_shuffle_i64x2(from[0], from[1], 0xdd);
      const Vector even_high = _mm512_shuffle_i64x2(from[2], from[3], 0x88);
      const Vector odd_high = _mm512_shuffle_i64x2(from[2], from[3], 0xdd);
      rows[i] = _mm512_shuffle_i64x2(even_low, even_high, 0x88);
      rows[i + 2] = _mm512_shuffle_i64x2(odd_low, odd_high, 0x88);
      rows[i + 4] = _mm512_shuffle_i64x2(even_low, even_high, 0xdd);
      rows[i + 6] = _mm512_shuffle_i64x2(odd_low, odd_high, 0xdd);
    }
  }

 private:
  MODLIFT_KERNEL static Vector splat(std::uint64_t word) noexcept {
    return _mm512_set1_epi64(static_cast<std::int64_t>(word));
  }
  static __mmask8 first(std::size_t count) noexcept { return static_cast<__mmask8>((1U << count) - 1); }

  /// Montgomery's reduction of the low 52 bits of `low` and all of `high`. The result is at most
  /// max(n - 1, `high`).
  [[nodiscard]] MODLIFT_KERNEL Vector reduce_small(Sum sum) const noexcept {
    const Vector q = _mm512_madd52lo_epu64(Vector{}, sum.low, inverse_);
    const Vector difference = sum.high - _mm512_madd52hi_epu64(Vector{}, q, modulus_);
    return _mm512_min_epu64(difference, difference + modulus_);
  }

  Vector modulus_;
  Vector inverse_;
  Vector one_;    // R mod n
  Vector radix_;  // R^2 mod n
};

#include <modlift/modarith/kernels/body.inc>

}  // namespace modlift::detail::avx512
// NOLINTEND(portability-simd-intrinsics,modernize-avoid-c-arrays)

#undef MODLIFT_KERNEL

#endif
