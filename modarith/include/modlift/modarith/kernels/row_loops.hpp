// Loops over rows of signed words and of doubles, which is where a lattice reduction spends its time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <modlift/modarith/kernels/lanes.hpp>
#include <modlift/modarith/runtime/instruction_set.hpp>

namespace modlift::detail {

/// Each takes two rows of `size` entries that lie apart. The rounding of a sum depends on the kernel.
struct RowLoops {
  /// y -= times x. Returns a word with as many bits as the widest entry, less its sign. Needs: no overflow.
  std::uint64_t (*subtract_words)(std::int64_t* y, std::int64_t times, const std::int64_t* x,
                                  std::size_t size) noexcept;
  /// y -= times x.
  void (*subtract_reals)(double* y, double times, const double* x, std::size_t size) noexcept;
  double (*dot)(const double* x, const double* y, std::size_t size) noexcept;
};

#define MODLIFT_TARGET
namespace rows_plain {
inline constexpr std::size_t width = 2;
#include <modlift/modarith/kernels/rows.inc>
}  // namespace rows_plain
#undef MODLIFT_TARGET

#if defined(__x86_64__) && !MODLIFT_SMALL_CODE
#define MODLIFT_TARGET __attribute__((target("avx2,fma")))
namespace rows_avx2 {
inline constexpr std::size_t width = 4;
#include <modlift/modarith/kernels/rows.inc>
}  // namespace rows_avx2
#undef MODLIFT_TARGET

#define MODLIFT_TARGET __attribute__((target("avx512f,avx512dq")))
namespace rows_avx512 {
inline constexpr std::size_t width = 8;
#include <modlift/modarith/kernels/rows.inc>
}  // namespace rows_avx512
#undef MODLIFT_TARGET
#endif

inline RowLoops row_loops([[maybe_unused]] Kernel wanted) noexcept {
#if defined(__x86_64__) && !MODLIFT_SMALL_CODE
  if (resolve(wanted) == Kernel::avx512) return rows_avx512::loops;
  if (resolve(wanted) == Kernel::avx2) return rows_avx2::loops;
#endif
  return rows_plain::loops;
}

}  // namespace modlift::detail
