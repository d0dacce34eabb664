// The instruction sets that the vector kernels are written for, and the choice among them.
#pragma once

#include <cstdint>
#include <modlift/modarith/runtime/config.hpp>
#include <optional>
#include <string_view>

#if defined(__aarch64__) && defined(__ARM_NEON) && !defined(__ARM_BIG_ENDIAN)
#define MODLIFT_HAS_NEON 1
#else
#define MODLIFT_HAS_NEON 0
#endif

namespace modlift {

enum class Kernel : std::uint8_t { automatic, scalar, avx2, avx512, neon };

/// Whether this processor can run `kernel`. The `avx2` one needs FMA, and the `avx512` one IFMA.
[[nodiscard]] inline bool is_available(Kernel kernel) noexcept {
#if defined(__MINGW64__) && !defined(__clang__) && !defined(MODLIFT_MINGW_ALIGNS_STACK)
  // GCC spills vectors to a stack that it has not aligned for them (its bug 54412).
#elif defined(__x86_64__)
  if (kernel == Kernel::avx2) return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  if (kernel == Kernel::avx512)
    return __builtin_cpu_supports("avx512dq") && __builtin_cpu_supports("avx512ifma");
#elif MODLIFT_HAS_NEON
  if (kernel == Kernel::neon) return true;
#endif
  return kernel == Kernel::automatic || kernel == Kernel::scalar;
}

/// The kernel that runs when `wanted` is asked for: itself if available, and otherwise the fastest.
[[nodiscard]] inline Kernel resolve(Kernel wanted) noexcept {
  if (wanted != Kernel::automatic && is_available(wanted)) return wanted;
  if (is_available(Kernel::avx512)) return Kernel::avx512;
  if (is_available(Kernel::avx2)) return Kernel::avx2;
  return is_available(Kernel::neon) ? Kernel::neon : Kernel::scalar;
}

[[nodiscard]] constexpr std::string_view name(Kernel kernel) noexcept {
  switch (kernel) {
    case Kernel::scalar: return "scalar";
    case Kernel::avx2: return "avx2";
    case Kernel::avx512: return "avx512";
    case Kernel::neon: return "neon";
    case Kernel::automatic: break;
  }
  return "auto";
}

[[nodiscard]] constexpr std::optional<Kernel> kernel_named(std::string_view text) noexcept {
  for (const Kernel kernel :
       {Kernel::automatic, Kernel::scalar, Kernel::avx2, Kernel::avx512, Kernel::neon}) {
    if (name(kernel) == text) return kernel;
  }
  return std::nullopt;
}

}  // namespace modlift
