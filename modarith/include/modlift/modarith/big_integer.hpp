// The only header that includes Boost: the integer types.
#pragma once

#include <boost/multiprecision/cpp_int.hpp>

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
