// The choice of kernels for a ring.
#pragma once

#include <concepts>
#include <modlift/modarith/kernels/lanes.hpp>
#include <modlift/modarith/runtime/instruction_set.hpp>

#if !MODLIFT_SMALL_CODE
#include <modlift/modarith/kernels/avx2.hpp>
#include <modlift/modarith/kernels/avx512.hpp>
#include <modlift/modarith/kernels/neon.hpp>
#endif
#include <modlift/modarith/kernels/scalar.hpp>

namespace modlift::detail {

template <class R>
concept HasKernels = !small_code && std::derived_from<R, Montgomery<>>;

/// Whether the ring's kernels work on several lanes at once.
inline bool has_vector_lanes(const Montgomery<>& ring) noexcept {
  const Kernel kernel = resolve(ring.kernel());
  return kernel != Kernel::scalar && (ring.modulus() < vector_modulus_limit || kernel == Kernel::avx512);
}

/// Whether they can look up a table in registers.
inline bool has_register_tables(const Montgomery<>& ring) noexcept {
  return resolve(ring.kernel()) == Kernel::avx512 && ring.modulus() != 2;
}

/// Calls `call` with the kernels for the ring's modulus and instruction set. With `Transform` those are the
/// transform's, which need an odd modulus below 2^50.
template <bool Transform = false, class Call>
auto dispatch(const Montgomery<>& ring, Call call) noexcept {
  const bool small = ring.modulus() < vector_modulus_limit;
  const bool narrow = small && ring.modulus() != 2;
  [[maybe_unused]] const Kernel kernel = resolve(ring.kernel());
#if defined(__x86_64__) && !MODLIFT_SMALL_CODE
  if (kernel == Kernel::avx512) {
    if (narrow) return call(avx512::KernelsFor<Transform, avx512::Lanes>{});
    if constexpr (!Transform) {
      if (!small) return call(avx512::Kernels<avx512::WideLanes>{});
    }
  }
  if (small && kernel != Kernel::scalar) {
    const avx2::RoundToNearest rounding;
    return call(avx2::KernelsFor<Transform, avx2::Lanes>{});
  }
#elif MODLIFT_HAS_NEON && !MODLIFT_SMALL_CODE
  if (small && kernel == Kernel::neon) {
    const neon::RoundToNearest rounding;
    return call(neon::KernelsFor<Transform, neon::Lanes>{});
  }
#endif
  if constexpr (!Transform) {
    if (!narrow) return call(scalar::Kernels<scalar::WideLanes>{});
  }
  return call(scalar::KernelsFor<Transform, scalar::Lanes>{});
}

}  // namespace modlift::detail
