// Build-time switches.
#pragma once

/// 1 keeps the heap, iostream and `assert` out of `cpp_int`. It is the default on Cortex-M.
#ifndef MODLIFT_BARE_METAL
#if defined(__ARM_ARCH_PROFILE) && __ARM_ARCH_PROFILE == 'M'
#define MODLIFT_BARE_METAL 1
#else
#define MODLIFT_BARE_METAL 0
#endif
#endif

/// 1 leaves out the fast paths that duplicate a general one. It is the default on bare metal.
#ifndef MODLIFT_SMALL_CODE
#define MODLIFT_SMALL_CODE MODLIFT_BARE_METAL
#endif

/// Marks a short function that mostly vanishes once it is inlined, which a compiler that spares flash does
/// not foresee.
#if MODLIFT_SMALL_CODE
#define MODLIFT_DETAIL_VANISHES [[gnu::always_inline]]
#else
#define MODLIFT_DETAIL_VANISHES
#endif

/// Marks a short function of which small code keeps one copy, where the compiler would make many.
#if MODLIFT_SMALL_CODE
#define MODLIFT_DETAIL_SHARED [[gnu::noinline]]
#else
#define MODLIFT_DETAIL_SHARED
#endif

#if !defined(MODLIFT_NO_BOOST) && __has_include(<boost/multiprecision/cpp_int.hpp>)
#define MODLIFT_HAS_BOOST 1
#else
#define MODLIFT_HAS_BOOST 0
#endif

/// Gives the unoptimised copy of a hot function a name of its own. The linker would otherwise let it replace
/// the optimised one in modlift::compiled.
#ifdef __OPTIMIZE__
#define MODLIFT_DETAIL_HOT
#else
#define MODLIFT_DETAIL_HOT [[gnu::abi_tag("unoptimised")]]
#endif

namespace modlift::detail {

inline constexpr bool bare_metal = MODLIFT_BARE_METAL != 0;
inline constexpr bool small_code = MODLIFT_SMALL_CODE != 0;

}  // namespace modlift::detail
