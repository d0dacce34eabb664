// The caller's numbers as coefficients: built-in integers of any width, BigInts and FixedInts.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <modlift/modarith/integers/integer_access.hpp>
#include <modlift/modarith/words/ring_concepts.hpp>
#include <modlift/poly/scalars/integers.hpp>
#include <type_traits>
#include <utility>

namespace modlift::detail {

/// `__int128`, which the standard's traits count as an integer in some modes only.
template <class T>
concept IsDoubleWidth = sizeof(T) == 16 && !std::is_class_v<T> && requires(T n) {
  n >> 64;
};

template <class T>
concept IsInteger = std::integral<T> || IsDoubleWidth<T> ||
    (MultiLimb<T> && sizeof(*std::declval<T>().backend().limbs()) <= 8);

/// The element with the words `word(count - 1)`, ..., `word(0)`.
template <class S, class Words>
Element<S> from_words(const S& ring, std::size_t count, Words word, bool negative) {
  const Element<S> half = ring.from(std::uint64_t{1} << 32);
  Element<S> value{};
  while (count-- > 0) value = ring.add(ring.mul(ring.mul(value, half), half), ring.from(word(count)));
  return negative ? ring.neg(value) : value;
}

/// Whether the ring's integers are wide enough for `number`.
template <class S, class Number>
bool fits([[maybe_unused]] const Number& number) noexcept {
  using Limits = std::numeric_limits<Element<S>>;
  if constexpr (IsIntegers<S> && IsInteger<Number> && MultiLimb<Number>)
    return !Limits::is_bounded || bit_length(number) <= static_cast<std::uint64_t>(Limits::digits);
  return true;
}

/// Needs: it `fits`.
template <class S, class Number>
Element<S> to_element([[maybe_unused]] const S& ring, const Number& number) {
  static_assert(!std::is_floating_point_v<Number>, "coefficients are exact");
  if constexpr (std::is_same_v<Number, Element<S>> || !IsInteger<Number>) {
    return number;
  } else if constexpr (IsDoubleWidth<Number>) {
    // The complement of a negative number cannot overflow.
    const bool negative = Number(-1) < Number(0) && number >> 127 != 0;
    const Number bits = negative ? ~number : number;
    const auto word = [&](std::size_t i) { return static_cast<std::uint64_t>(bits >> 64 * i); };
    const Element<S> value = from_words(ring, 2, word, negative);
    return negative ? ring.sub(value, ring.one()) : value;
  } else if constexpr (std::integral<Number>) {
    return ring.from(number);
  } else if constexpr (IsIntegers<S>) {
    return static_cast<Element<S>>(number);
  } else {
    const auto word = [&](std::size_t i) { return word_of(number, i); };
    return from_words(ring, word_count(number), word, is_negative(number));
  }
}

/// The same, or Errc::overflow.
template <class S, class Number>
Result<Element<S>> checked_element(const S& ring, const Number& number) {
  if (!fits<S>(number)) return integer_overflow;
  return to_element(ring, number);
}

}  // namespace modlift::detail
