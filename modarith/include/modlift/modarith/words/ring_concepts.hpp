// What the generic algorithms ask of a ring, and what follows from that alone.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/contracts.hpp>
#include <optional>
#include <span>

namespace modlift {

template <class R>
using Element = typename R::Element;

/// A commutative ring whose elements are values. A value-initialised element is zero.
template <class R>
concept Ring = requires(const R& ring, const Element<R>& a, const Element<R>& b) {
  { ring.one() } -> std::convertible_to<Element<R>>;
  { ring.add(a, a) } -> std::convertible_to<Element<R>>;
  { ring.sub(a, a) } -> std::convertible_to<Element<R>>;
  { ring.neg(a) } -> std::convertible_to<Element<R>>;
  { ring.mul(a, a) } -> std::convertible_to<Element<R>>;
  { a == b } -> std::convertible_to<bool>;
};

/// A finite ring. `inverse` has no value for an element that is not a unit.
template <class R>
concept ModularRing = Ring<R> && requires(const R& ring, const Element<R>& a) {
  { ring.inverse(a) } -> std::same_as<std::optional<Element<R>>>;
};

/// A field of fewer than 2^64 elements, which `element` numbers from 0 (zero) to `order() - 1`.
template <class F>
concept FiniteField = ModularRing<F> && requires(const F& field, const Element<F>& a, std::uint64_t index) {
  { field.order() } -> std::same_as<std::uint64_t>;
  { field.characteristic() } -> std::same_as<std::uint64_t>;
  { field.element(index) } -> std::same_as<Element<F>>;
  { a.raw() } -> std::same_as<std::uint64_t>;
};

template <class T>
[[nodiscard]] constexpr auto is_zero(const T& value) -> decltype(value == T{}) {
  return value == T{};
}

/// `base` to the power `exponent`, where 0^0 is 1. Cost: at most 2 log2(exponent) products.
template <Ring R>
[[nodiscard]] constexpr Element<R> power(const R& ring, Element<R> base, std::uint64_t exponent) {
  Element<R> result = ring.one();
  while (exponent != 0) {
    if ((exponent & 1) != 0) result = ring.mul(result, base);
    if ((exponent >>= 1) != 0) base = ring.mul(base, base);
  }
  return result;
}

/// Replaces each value by its inverse, with a single inversion in all. If one of them is not a unit, it
/// returns false and changes none.
/// Needs: `scratch` at least as long as `values`, and apart from it. Cost: 3n products.
template <ModularRing R>
[[nodiscard]] constexpr bool invert_all(const R& ring, std::span<Element<R>> values,
                                        std::span<Element<R>> scratch) noexcept {
  MODLIFT_EXPECTS(scratch.size() >= values.size());
  Element<R> running = ring.one();
  for (std::size_t i = 0; i < values.size(); ++i) {
    scratch[i] = running;
    running = ring.mul(running, values[i]);
  }
  const auto inverse = ring.inverse(running);
  if (!inverse) return false;
  running = *inverse;
  for (std::size_t i = values.size(); i-- > 0;) {
    const Element<R> inverted = ring.mul(running, scratch[i]);
    running = ring.mul(running, values[i]);
    values[i] = inverted;
  }
  return true;
}

}  // namespace modlift
