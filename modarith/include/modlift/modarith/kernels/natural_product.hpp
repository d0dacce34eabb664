// The schoolbook product of natural numbers on AVX-512 IFMA. No other vector unit beats the scalar
// multiplier.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/dispatch.hpp>
#include <span>

namespace modlift::detail {

/// The most words that an operand of `multiply_on_vectors` may have.
inline constexpr std::size_t longest_vector_factor = 320;

#if defined(__x86_64__) && !MODLIFT_SMALL_CODE
#define MODLIFT_TARGET __attribute__((target("avx512f,avx512dq,avx512ifma")))

// NOLINTBEGIN(portability-simd-intrinsics,modernize-avoid-c-arrays)
namespace avx512 {

/// The words are cut into digits of 52 bits, so that a vector holds 13 half words. The columns of the product
/// are summed unreduced, a tile at a time, and then carried and packed.
class NaturalKernels : Words {
 public:
  MODLIFT_KERNEL static void multiply(std::uint64_t* out, std::span<const std::uint64_t> longer,
                                      std::span<const std::uint64_t> shorter) noexcept {
    Vector padded[most_vectors + 2 * tile];
    Vector factors[most_vectors];
    const std::size_t columns = cut(padded + tile, longer);
    const std::size_t rows = cut(factors, shorter);
#pragma GCC unroll 4
    for (std::size_t j = 0; j < tile; ++j)
      padded[j] = padded[tile + (columns + width - 1) / width + j] = Vector{};
    const auto* const digits = reinterpret_cast<const std::uint64_t*>(padded + tile);
    const auto* const weights = reinterpret_cast<const std::uint64_t*>(factors);

    Carries carries;
    auto* to = reinterpret_cast<char*>(out);
    auto left = static_cast<std::ptrdiff_t>(2 * (longer.size() + shorter.size()));
    for (std::size_t first = 0; left > 0; first += tile * width) {
      Vector lows[tile] = {};
      Vector highs[tile] = {};
      const std::size_t begin = first - std::min(first, columns - 1);
      const std::size_t end = std::min(rows, first + tile * width);
      // Weights that are a width apart meet the same vectors, one place further on.
      for (std::size_t start = begin; start < std::min(end, begin + width); ++start) {
        Vector row[tile];
#pragma GCC unroll 4
        for (std::size_t j = 1; j < tile; ++j)
          row[j] = own(_mm512_loadu_si512(digits + first + j * width - start));
        for (std::size_t k = start; k < end; k += width) {
          const Vector weight = splat(weights[k]);
          row[0] = own(_mm512_loadu_si512(digits + first - k));
#pragma GCC unroll 4
          for (std::size_t j = 0; j < tile; ++j) {
            lows[j] = low(row[j], weight, lows[j]);
            highs[j] = high(row[j], weight, highs[j]);
          }
#pragma GCC unroll 4
          for (std::size_t j = 1; j < tile; ++j) row[tile - j] = row[tile - j - 1];
        }
      }
#pragma GCC unroll 4
      for (std::size_t j = 0; j < tile; ++j, left -= halves) {
        if (left <= 0) return;
        _mm512_mask_storeu_epi32(to, first_halves(left), raw(pack(carries.settle(lows[j], highs[j]))));
        to += 4 * std::min(left, halves);
      }
    }
  }

 private:
  static constexpr std::size_t tile = 4;
  static constexpr std::ptrdiff_t halves = 13;
  static constexpr std::size_t most_vectors = (2 * longest_vector_factor + halves - 1) / halves;
  static constexpr std::uint64_t digit_mask = (std::uint64_t{1} << digit_bits) - 1;

  /// What one vector of columns hands on to the next.
  struct Carries {
    Vector highs{};
    Vector excess{};
    unsigned bit = 0;

    /// Once each column has passed its excess on, it can carry only a bit. An addition of masks then finds
    /// the digits that such a bit reaches.
    MODLIFT_LANE Vector settle(Vector low_sums, Vector high_sums) noexcept {
      const Vector columns = low_sums + move_up(high_sums, highs);
      const Vector digits = (columns & digit_mask) + move_up(columns >> digit_bits, excess);
      const unsigned over = _mm512_cmpgt_epu64_mask(raw(digits), raw(splat(digit_mask)));
      const unsigned full = _mm512_cmpeq_epu64_mask(raw(digits), raw(splat(digit_mask)));
      const unsigned sum = 2 * over + bit + full;
      bit = sum >> width;
      return own(_mm512_mask_add_epi64(raw(digits), static_cast<__mmask8>(sum ^ full), raw(digits),
                                       raw(splat(1)))) &
             digit_mask;
    }
  };

  /// Each lane goes to the next, and the first comes from `earlier`, which `lanes` then replaces.
  MODLIFT_LANE static Vector move_up(Vector lanes, Vector& earlier) noexcept {
    const Vector moved = own(_mm512_alignr_epi64(raw(lanes), raw(earlier), 7));
    earlier = lanes;
    return moved;
  }

  static __mmask16 first_halves(std::ptrdiff_t count) noexcept {
    return static_cast<__mmask16>((1U << std::min(count, halves)) - 1);
  }

  /// A shift by 64 gives 0.
  MODLIFT_LANE static Vector down(Vector from, Vector lanes, Vector shifts) noexcept {
    return own(_mm512_srlv_epi64(_mm512_permutexvar_epi64(raw(lanes), raw(from)), raw(shifts)));
  }
  MODLIFT_LANE static Vector up(Vector from, Vector lanes, Vector shifts) noexcept {
    return own(_mm512_sllv_epi64(_mm512_permutexvar_epi64(raw(lanes), raw(from)), raw(shifts)));
  }

  /// Returns the number of digits. Above its 52 bits, each has others that the multiplier ignores.
  MODLIFT_LANE static std::size_t cut(Vector* digits, std::span<const std::uint64_t> words) noexcept {
    const Vector place = Vector{0, 1, 2, 3, 4, 5, 6, 7} * digit_bits;
    const auto count = static_cast<std::ptrdiff_t>(2 * words.size());
    for (std::ptrdiff_t i = 0; i < count; i += halves) {
      const Vector piece = own(_mm512_maskz_loadu_epi32(first_halves(count - i),
                                                        reinterpret_cast<const char*>(words.data()) + 4 * i));
      *digits++ = down(piece, place / 64, place % 64) | up(piece, place / 64 + 1, 64 - place % 64);
    }
    return (64 * words.size() + digit_bits - 1) / digit_bits;
  }

  /// A word has parts of up to three digits.
  MODLIFT_LANE static Vector pack(Vector digits) noexcept {
    const Vector lowest{0, 1, 2, 3, 4, 6, 7, 7};
    return down(digits, lowest, Vector{0, 12, 24, 36, 48, 8, 20, 64}) |
           up(digits, lowest + 1, Vector{52, 40, 28, 16, 4, 44, 64, 64}) |
           up(digits, lowest + 2, Vector{64, 64, 64, 64, 56, 64, 64, 64});
  }
};

}  // namespace avx512
// NOLINTEND(portability-simd-intrinsics,modernize-avoid-c-arrays)

#undef MODLIFT_TARGET
#endif

[[nodiscard]] inline bool has_vector_product(Kernel kernel) noexcept {
  return !small_code && resolve(kernel) == Kernel::avx512;
}

/// Writes as many words as the operands have together. Needs: `has_vector_product`, neither operand is empty,
/// and `out` is apart from them.
inline void multiply_on_vectors([[maybe_unused]] std::uint64_t* out,
                                [[maybe_unused]] std::span<const std::uint64_t> longer,
                                [[maybe_unused]] std::span<const std::uint64_t> shorter) noexcept {
#if defined(__x86_64__) && !MODLIFT_SMALL_CODE
  avx512::NaturalKernels::multiply(out, longer, shorter);
#endif
}

}  // namespace modlift::detail
