// The coefficient domains Z and Q.
#pragma once

#include <modlift/modarith/integers/integer_access.hpp>
#include <modlift/modarith/runtime/config.hpp>

#if MODLIFT_HAS_BOOST
#include <modlift/modarith/integers/big_integer.hpp>
#endif

namespace modlift {

#if MODLIFT_HAS_BOOST
template <class Int = BigInt>
struct Integers;
template <class Int = BigInt>
struct Rationals;
#endif

/// Z, with numbers of the type `Int`: BigInt, or a FixedInt.
template <class Int>
struct Integers {
  using Element = Int;
  using Integer = Int;

  static Int one() { return Int{1}; }
  static Int add(const Int& a, const Int& b) { return a + b; }
  static Int sub(const Int& a, const Int& b) { return a - b; }
  static Int neg(const Int& a) { return -a; }
  static Int mul(const Int& a, const Int& b) { return a * b; }
  template <class Number>
  static Int from(Number number) {
    return Int{number};
  }

  friend constexpr bool operator==(Integers, Integers) = default;
};

/// Q. A polynomial over it has integer coefficients and one positive denominator, in lowest terms.
template <class Int>
struct Rationals {
  using Scalars = Integers<Int>;

  static constexpr Scalars scalars() noexcept { return {}; }
  friend constexpr bool operator==(Rationals, Rationals) = default;
};

namespace detail {

template <class S>
concept IsIntegers = requires {
  typename S::Integer;
};

}  // namespace detail
}  // namespace modlift
