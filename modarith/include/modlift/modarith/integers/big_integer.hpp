// The only header that includes Boost: the integer types.
#pragma once

#include <modlift/modarith/runtime/config.hpp>

// The settings below reach `cpp_int` only if this header is the first to include it. Each macro is put back
// afterwards, so the rest of Boost and of the program does not see them.
#pragma push_macro("BOOST_MP_KARATSUBA_CUTOFF")

#if MODLIFT_BARE_METAL
#ifndef BOOST_MP_KARATSUBA_CUTOFF
#define BOOST_MP_KARATSUBA_CUTOFF 1000000  // Karatsuba's scratch space comes from the heap.
#endif
// `cpp_int` includes <iostream> without using it, and that header's static initialiser links every stream.
#ifndef _GLIBCXX_IOSTREAM
#define _GLIBCXX_IOSTREAM
#define MODLIFT_DETAIL_IOSTREAM_HIDDEN
#endif
#endif

// From 1.79 on, Multiprecision has macros of its own, and may stand alone.
#if __has_include(<boost/multiprecision/detail/standalone_config.hpp>)
#include <boost/multiprecision/detail/assert.hpp>
#include <boost/multiprecision/detail/no_exceptions_support.hpp>
#endif
#if !defined(BOOST_MP_STANDALONE) || !__has_include(<boost/multiprecision/detail/standalone_config.hpp>)
#define MODLIFT_DETAIL_WHOLE_BOOST
#include <boost/throw_exception.hpp>
#endif

#pragma push_macro("BOOST_DISABLE_ASSERTS")
#pragma push_macro("BOOST_MP_ASSERT")
#pragma push_macro("BOOST_MP_ASSERT_MSG")
#if MODLIFT_BARE_METAL  // A failed `assert` prints, which links stdio and malloc.
#undef BOOST_DISABLE_ASSERTS
#undef BOOST_MP_ASSERT
#undef BOOST_MP_ASSERT_MSG
#define BOOST_DISABLE_ASSERTS
#define BOOST_MP_ASSERT(condition) static_cast<void>(0)
#define BOOST_MP_ASSERT_MSG(condition, message) static_cast<void>(0)
#endif

// Without exceptions, Boost would build one all the same, for a handler that the program has to define. The
// library checks divisors and sizes beforehand, so it never gets there.
#pragma push_macro("BOOST_THROW_EXCEPTION")
#pragma push_macro("BOOST_MP_THROW_EXCEPTION")
#ifndef __cpp_exceptions
#undef BOOST_THROW_EXCEPTION
#undef BOOST_MP_THROW_EXCEPTION
#define BOOST_THROW_EXCEPTION(exception) __builtin_trap()
#define BOOST_MP_THROW_EXCEPTION(exception) __builtin_trap();
#endif

#ifdef MODLIFT_DETAIL_WHOLE_BOOST
#include <boost/assert.hpp>  // Each inclusion defines BOOST_ASSERT afresh.
#endif
#include <boost/multiprecision/cpp_int.hpp>

#ifdef MODLIFT_DETAIL_IOSTREAM_HIDDEN
#undef MODLIFT_DETAIL_IOSTREAM_HIDDEN
#undef _GLIBCXX_IOSTREAM
#endif
#pragma pop_macro("BOOST_MP_THROW_EXCEPTION")
#pragma pop_macro("BOOST_THROW_EXCEPTION")
#pragma pop_macro("BOOST_MP_ASSERT_MSG")
#pragma pop_macro("BOOST_MP_ASSERT")
#pragma pop_macro("BOOST_DISABLE_ASSERTS")
#pragma pop_macro("BOOST_MP_KARATSUBA_CUTOFF")
#ifdef MODLIFT_DETAIL_WHOLE_BOOST
#undef MODLIFT_DETAIL_WHOLE_BOOST
#include <boost/assert.hpp>
#endif

namespace modlift {

/// Grows as needed. Its limbs beyond 128 bits come from the global heap.
using BigInt =
    boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;

/// Holds a sign and `Bits` bits, which must be more than 128. A wider result is Errc::overflow.
template <unsigned Bits>
requires(Bits > 128) using FixedInt = boost::multiprecision::number<
    boost::multiprecision::cpp_int_backend<Bits, Bits, boost::multiprecision::signed_magnitude,
                                           boost::multiprecision::unchecked, void>,
    boost::multiprecision::et_off>;

}  // namespace modlift
