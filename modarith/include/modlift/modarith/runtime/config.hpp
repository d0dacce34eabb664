// Build-time switches and contract checks.
#pragma once

/// Stops the program when the caller has broken a contract. It needs nothing from the C library.
#define MODLIFT_REQUIRES(condition) ((condition) ? static_cast<void>(0) : __builtin_trap())

/// A precondition that is checked unless NDEBUG is defined.
#ifdef NDEBUG
#define MODLIFT_EXPECTS(condition) static_cast<void>(sizeof(!(condition)))
#else
#define MODLIFT_EXPECTS(condition) MODLIFT_REQUIRES(condition)
#endif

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

#if !defined(MODLIFT_NO_BOOST) && __has_include(<boost/multiprecision/cpp_int.hpp>)
#define MODLIFT_HAS_BOOST 1
#else
#define MODLIFT_HAS_BOOST 0
#endif

namespace modlift::detail {

inline constexpr bool small_code = MODLIFT_SMALL_CODE != 0;

}  // namespace modlift::detail
