// The instruction sets of the kernels for Galois fields and for polynomials over GF(2), and the choice among
// them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/lanes.hpp>
#include <modlift/modarith/words/galois_words.hpp>
#include <span>

#if defined(__x86_64__) && !MODLIFT_SMALL_CODE
#include <modlift/modarith/kernels/intrinsics.hpp>
#endif

// NOLINTBEGIN(portability-simd-intrinsics)
namespace modlift::detail {

/// The most digits that a field with lanes has, of Z/p or of a field with tables.
inline constexpr std::uint32_t most_prime_digits = 3;
inline constexpr std::uint32_t most_tabled_digits = 2;
/// The widest p whose digits the lanes take.
inline constexpr std::uint32_t most_prime_bits = 20;

/// The most words of each factor in `add_carryless_block`.
inline constexpr std::size_t carryless_block = 64;

/// For each i below `size`, z[i] becomes or gains the sum over j of x[j x_stride + i] y[j y_stride + i].
/// Needs: `count` is from 1 to `sum_capacity`, and `z` is apart from the others or is their only row.
struct ProductSums {
  Residue<>* z;
  std::size_t size;
  const Residue<>* x;
  const Residue<>* y;
  bool adds;
  bool repeats_x;  ///< Each row of x is its first entry, repeated.
  std::size_t count = 1;
  std::ptrdiff_t x_stride = 0;
  std::ptrdiff_t y_stride = 0;
};

#if defined(__x86_64__) && !MODLIFT_SMALL_CODE
#define MODLIFT_TARGET __attribute__((target("avx512f,avx512dq,vpclmulqdq")))
namespace galois_avx512 {

class Words {
 public:
  static constexpr std::size_t width = 8;
  static constexpr bool converts = false;
  using Vector = std::uint64_t __attribute__((vector_size(64)));

  MODLIFT_LANE static Vector broadcast(Residue<> value) noexcept { return Vector{} + value.raw(); }
  MODLIFT_LANE static Vector get_one(const Residue<>* from) noexcept { return broadcast(*from); }
  MODLIFT_LANE static Vector get(const void* from) noexcept { return own(_mm512_loadu_si512(from)); }
  MODLIFT_LANE static void put(void* to, Vector value) noexcept { _mm512_storeu_si512(to, raw(value)); }
  MODLIFT_LANE static Vector load(const void* from, std::size_t count = width) noexcept {
    return count >= width ? get(from) : own(_mm512_maskz_loadu_epi64(first(count), from));
  }
  MODLIFT_LANE static void store(void* to, Vector value, std::size_t count = width) noexcept {
    count >= width ? put(to, value) : _mm512_mask_storeu_epi64(to, first(count), raw(value));
  }
  MODLIFT_LANE static unsigned nonzero(Vector a) noexcept { return _mm512_test_epi64_mask(raw(a), raw(a)); }

  MODLIFT_LANE static Vector lesser(Vector a, Vector b) noexcept {
    return own(_mm512_min_epu32(raw(a), raw(b)));
  }
  MODLIFT_LANE static Vector times(Vector a, Vector b) noexcept {
    return own(_mm512_mul_epu32(raw(a), raw(b)));
  }
  MODLIFT_LANE static Vector gather(const std::uint32_t* table, Vector at) noexcept {
    return Vector{table[at[0]], table[at[1]], table[at[2]], table[at[3]],
                  table[at[4]], table[at[5]], table[at[6]], table[at[7]]};
  }
  template <int Which>
  MODLIFT_LANE static Vector carryless(Vector a, Vector b) noexcept {
    return own(_mm512_clmulepi64_epi128(raw(a), raw(b), Which));
  }
  MODLIFT_LANE static Vector firsts(Vector a, Vector b) noexcept {
    return own(_mm512_unpacklo_epi64(raw(a), raw(b)));
  }

 private:
  static __mmask8 first(std::size_t count) noexcept { return static_cast<__mmask8>((1U << count) - 1); }
  MODLIFT_LANE static __m512i raw(Vector a) noexcept { return reinterpret_cast<__m512i>(a); }
  MODLIFT_LANE static Vector own(__m512i a) noexcept { return reinterpret_cast<Vector>(a); }
};

#include <modlift/modarith/kernels/galois.inc>

}  // namespace galois_avx512
#undef MODLIFT_TARGET

#define MODLIFT_TARGET __attribute__((target("avx2,pclmul")))
namespace galois_avx2 {

class Words {
 public:
  static constexpr std::size_t width = 4;
  static constexpr bool converts = false;
  using Vector = std::uint64_t __attribute__((vector_size(32)));

  MODLIFT_LANE static Vector broadcast(Residue<> value) noexcept { return Vector{} + value.raw(); }
  MODLIFT_LANE static Vector get_one(const Residue<>* from) noexcept { return broadcast(*from); }
  MODLIFT_LANE static Vector get(const void* from) noexcept {
    return own(_mm256_loadu_si256(static_cast<const __m256i_u*>(from)));
  }
  MODLIFT_LANE static void put(void* to, Vector value) noexcept {
    _mm256_storeu_si256(static_cast<__m256i_u*>(to), raw(value));
  }
  MODLIFT_LANE static Vector load(const void* from, std::size_t count = width) noexcept {
    return count >= width ? get(from)
                          : own(_mm256_maskload_epi64(static_cast<const long long*>(from), first(count)));
  }
  MODLIFT_LANE static void store(void* to, Vector value, std::size_t count = width) noexcept {
    count >= width ? put(to, value)
                   : _mm256_maskstore_epi64(static_cast<long long*>(to), first(count), raw(value));
  }
  MODLIFT_LANE static unsigned nonzero(Vector a) noexcept {
    return static_cast<unsigned>(_mm256_movemask_pd(reinterpret_cast<__m256d>(a != 0)));
  }

  MODLIFT_LANE static Vector lesser(Vector a, Vector b) noexcept {
    return own(_mm256_min_epu32(raw(a), raw(b)));
  }
  MODLIFT_LANE static Vector times(Vector a, Vector b) noexcept {
    return own(_mm256_mul_epu32(raw(a), raw(b)));
  }
  MODLIFT_LANE static Vector gather(const std::uint32_t* table, Vector at) noexcept {
    return Vector{table[at[0]], table[at[1]], table[at[2]], table[at[3]]};
  }
  template <int Which>
  MODLIFT_LANE static Vector carryless(Vector a, Vector b) noexcept {
    const __m128i low =
        _mm_clmulepi64_si128(_mm256_castsi256_si128(raw(a)), _mm256_castsi256_si128(raw(b)), Which);
    const __m128i high =
        _mm_clmulepi64_si128(_mm256_extracti128_si256(raw(a), 1), _mm256_extracti128_si256(raw(b), 1), Which);
    return own(_mm256_set_m128i(high, low));
  }
  MODLIFT_LANE static Vector firsts(Vector a, Vector b) noexcept {
    return own(_mm256_unpacklo_epi64(raw(a), raw(b)));
  }

 private:
  MODLIFT_LANE static __m256i first(std::size_t count) noexcept {
    return _mm256_cmpgt_epi64(raw(Vector{} + count), raw(Vector{0, 1, 2, 3}));
  }
  MODLIFT_LANE static __m256i raw(Vector a) noexcept { return reinterpret_cast<__m256i>(a); }
  MODLIFT_LANE static Vector own(__m256i a) noexcept { return reinterpret_cast<Vector>(a); }
};

#include <modlift/modarith/kernels/galois.inc>

}  // namespace galois_avx2
#undef MODLIFT_TARGET

/// The instruction set that these kernels run on when `wanted` is asked for.
inline Kernel carryless_kernel(Kernel wanted) noexcept {
  const Kernel kernel = resolve(wanted);
  if (kernel == Kernel::avx512 && __builtin_cpu_supports("vpclmulqdq")) return kernel;
  return kernel != Kernel::scalar && __builtin_cpu_supports("pclmul") ? Kernel::avx2 : Kernel::scalar;
}
#endif

#define MODLIFT_TARGET
namespace galois_scalar {

#include <modlift/modarith/kernels/galois.inc>

/// One lane, for a field of any form.
class AnyForm {
 public:
  static constexpr std::size_t width = 1;
  static constexpr std::size_t sums = 1;
  static constexpr bool converts = false;
  using Vector = Residue<>;
  using Sum = Vector;

  explicit AnyForm(const GaloisWords& field) noexcept : field_(field) {}

  static Vector broadcast(Residue<> value) noexcept { return value; }
  static Vector get_one(const Residue<>* from) noexcept { return *from; }
  static Vector get(const Residue<>* from) noexcept { return *from; }
  static void put(Residue<>* to, Vector value) noexcept { *to = value; }
  static Vector load(const Residue<>* from, std::size_t /*count*/ = 1) noexcept { return *from; }
  static void store(Residue<>* to, Vector value, std::size_t /*count*/ = 1) noexcept { *to = value; }
  static unsigned nonzero(Vector a) noexcept { return is_zero(a) ? 0 : 1; }

  [[nodiscard, gnu::noinline]] Vector add(Vector a, Vector b) const noexcept { return field_.add(a, b); }
  [[nodiscard, gnu::noinline]] Vector opposite(Vector a) const noexcept { return field_.neg(a); }
  [[nodiscard, gnu::noinline]] Sum product(Vector a, Vector b) const noexcept { return field_.mul(a, b); }
  void merge(Sum& sum, Sum other) const noexcept { sum = add(sum, other); }
  static Vector reduce(Sum sum, std::size_t /*products*/) noexcept { return sum; }

 private:
  const GaloisWords& field_;
};

}  // namespace galois_scalar
#undef MODLIFT_TARGET

/// Whether the field has a form for which there are vector lanes.
inline bool has_lanes(const GaloisWords& field) noexcept {
  const std::uint32_t count = field.digit_count();
  if (field.digits().is_tabled()) return count <= most_tabled_digits;
  return field.is_binary() ||
         (count > 1 && count <= most_prime_digits && field.digit_bits() <= most_prime_bits);
}

/// Calls `call` with the kernels for the field's form and instruction set.
template <class Call>
void dispatch_lanes([[maybe_unused]] const GaloisWords& field, Call call) noexcept {
#if defined(__x86_64__) && !MODLIFT_SMALL_CODE
  const Kernel kernel = has_lanes(field) ? carryless_kernel(field.kernel()) : Kernel::scalar;
  if (kernel == Kernel::avx512) return galois_avx512::dispatch_form<galois_avx512::Words>(field, call);
  if (kernel == Kernel::avx2) return galois_avx2::dispatch_form<galois_avx2::Words>(field, call);
#endif
  call(galois_scalar::KernelsOf<galois_scalar::AnyForm>{});
}

/// For polynomials over GF(2), 64 coefficients to a word: sum += a b.
/// Needs: from 1 to `carryless_block` words in each factor, and as many as both have in `sum`.
inline void add_carryless_block(Kernel wanted, std::uint64_t* sum, std::span<const std::uint64_t> a,
                                std::span<const std::uint64_t> b) noexcept {
#if defined(__x86_64__) && !MODLIFT_SMALL_CODE
  constexpr std::size_t fewest_products = 24;  // An estimate of where the lanes repay their copying.
  const Kernel kernel = a.size() * b.size() < fewest_products ? Kernel::scalar : carryless_kernel(wanted);
  if (kernel == Kernel::avx512) return galois_avx512::add_carryless_block<galois_avx512::Words>(sum, a, b);
  if (kernel == Kernel::avx2) return galois_avx2::add_carryless_block<galois_avx2::Words>(sum, a, b);
#endif
  const Carryless carryless{wanted};
  for (std::size_t i = 0; i < a.size(); ++i) {
    std::uint64_t high = 0;
    for (std::size_t j = 0; j < b.size(); ++j) {
      const auto product = carryless.product(a[i], b[j]);
      sum[i + j] ^= product.low ^ std::exchange(high, product.high);
    }
    sum[i + b.size()] ^= high;
  }
}

}  // namespace modlift::detail
// NOLINTEND(portability-simd-intrinsics)
