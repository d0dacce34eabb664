// The only header that includes Boost: the integer types.
#pragma once

#include <modlift/modarith/runtime/config.hpp>

// The settings below reach `cpp_int` only if this header is the first to include it. Each macro is put back
// afterwards, so the rest of Boost and of the program does not see them.
#pragma push_macro("BOOST_DISABLE_ASSERTS")
#pragma push_macro("BOOST_MP_KARATSUBA_CUTOFF")

#if MODLIFT_BARE_METAL
#ifndef BOOST_DISABLE_ASSERTS
#define BOOST_DISABLE_ASSERTS  // A failed `assert` prints, which links stdio and malloc.
#endif
#ifndef BOOST_MP_KARATSUBA_CUTOFF
#define BOOST_MP_KARATSUBA_CUTOFF 1000000  // Karatsuba's scratch space comes from the heap.
#endif
// `cpp_int` includes <iostream> without using it, and that header's static initialiser links every stream.
#ifndef _GLIBCXX_IOSTREAM
#define _GLIBCXX_IOSTREAM
#define MODLIFT_DETAIL_IOSTREAM_HIDDEN
#endif
#endif

// Without exceptions, Boost would build one all the same, for a handler that the program has to define. The
// library checks divisors and sizes beforehand, so it never gets there.
#include <boost/throw_exception.hpp>
#pragma push_macro("BOOST_THROW_EXCEPTION")
#ifndef __cpp_exceptions
#undef BOOST_THROW_EXCEPTION
#define BOOST_THROW_EXCEPTION(exception) __builtin_trap()
#endif

#include <boost/multiprecision/cpp_int.hpp>

#ifdef MODLIFT_DETAIL_IOSTREAM_HIDDEN
#undef MODLIFT_DETAIL_IOSTREAM_HIDDEN
#undef _GLIBCXX_IOSTREAM
#endif
#pragma pop_macro("BOOST_THROW_EXCEPTION")
#pragma pop_macro("BOOST_MP_KARATSUBA_CUTOFF")
#pragma pop_macro("BOOST_DISABLE_ASSERTS")
#include <boost/assert.hpp>  // Each inclusion defines BOOST_ASSERT afresh.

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
