// Numbers from decimal digits and back. Long ones are split in halves, which takes subquadratic time.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/long_arithmetic.hpp>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/modarith/runtime/function_ref.hpp>
#include <modlift/poly/scalars/operations.hpp>
#include <modlift/poly/text/characters.hpp>
#include <span>
#include <string_view>

namespace modlift {

/// Takes text piece by piece. Its first failure ends the printing, and is returned.
using TextSink = FunctionRef<Status(std::string_view)>;

namespace detail {

inline constexpr std::size_t group_digits = 19;  ///< A group of digits fills a word.
inline constexpr std::uint64_t group_radix = 10'000'000'000'000'000'000U;
inline constexpr std::size_t short_groups = 64;  ///< A number of up to so many groups is not split.

template <class S>
struct ScalarFraction {
  Element<S> numerator;
  Element<S> denominator;
};

/// The digits in `text`, over 10 for each of them from the offset `point` on. Other bytes are skipped.
template <class S>
Result<ScalarFraction<S>> digits_value(Context& context, const S& ring, std::string_view text,
                                       std::size_t point) {
  if constexpr (CanBeLong<Element<S>>) {
    if (text.size() > short_groups * group_digits) {
      const std::size_t half = text.size() / 2;
      const auto high = MODLIFT_TRY(digits_value(context, ring, slice(text, 0, half), point));
      const std::string_view rest = slice(text, half, text.size());
      auto low = MODLIFT_TRY(digits_value(context, ring, rest, 0));
      low.numerator += MODLIFT_TRY(long_product(context, high.numerator, low.denominator));
      if (point <= half) {
        low.denominator = MODLIFT_TRY(long_product(context, high.denominator, low.denominator));
      } else {
        const std::string_view decimals = slice(text, std::min(point, text.size()), text.size());
        low.denominator = MODLIFT_TRY(digits_value(context, ring, decimals, 0)).denominator;
      }
      return low;
    }
  }
  ScalarFraction<S> value{{}, ring.one()};
  for (std::size_t i = 0; i < text.size();) {
    std::uint64_t digits = 0;
    std::uint64_t scale = 1;
    std::uint64_t fraction_scale = 1;
    for (; i < text.size() && scale < group_radix; ++i) {
      if (!is_digit(text[i])) continue;
      digits = 10 * digits + static_cast<std::uint64_t>(text[i] - '0');
      scale *= 10;
      if (i >= point) fraction_scale *= 10;
    }
    MODLIFT_TRY(context.spend(64 + scalar_bits<S>(value.numerator) / 16));
    value.numerator = ring.add(MODLIFT_TRY(scalar_product(context, ring, value.numerator, ring.from(scale))),
                               ring.from(digits));
    if (fraction_scale == 1) continue;
    value.denominator =
        MODLIFT_TRY(scalar_product(context, ring, value.denominator, ring.from(fraction_scale)));
  }
  return value;
}

/// The exact value of a number token.
template <class S>
Result<ScalarFraction<S>> decimal_value(Context& context, const S& ring, std::string_view text) {
  while (text.starts_with('0')) text.remove_prefix(1);
  const auto point = static_cast<std::size_t>(std::find(text.begin(), text.end(), '.') - text.begin());
  while (text.size() > point && text.ends_with('0')) text.remove_suffix(1);
  if constexpr (CanBeLong<Element<S>>) {
    const auto digits = std::count_if(text.begin(), text.end(), [](char c) { return is_digit(c); });
    MODLIFT_TRY(admit_scalars<S>(context, static_cast<std::uint64_t>(digits) * 3322 / 1000));  // log2 10
  }
  return digits_value(context, ring, text, point);
}

/// Pads with zeros to `width` digits, which is at most 20.
inline Status print_word(TextSink sink, std::uint64_t value, std::size_t width = 1) {
  std::array<char, 20> digits{};
  std::size_t count = 0;
  for (; value != 0 || count < width; value /= 10) {
    digits[digits.size() - ++count] = static_cast<char>('0' + value % 10);
  }
  return sink({digits.data() + digits.size() - count, count});
}

/// Pads with zeros to `width` groups; 0 means not at all. Needs: rest >= 0. Cost: quadratic.
template <MultiLimb Int>
Status print_groups(Context& context, TextSink sink, Int rest, std::size_t width) {
  const Int radix{group_radix};
  Buffer<std::uint64_t> groups{context};
  for (Int quotient, remainder; word_count(rest) > 1 || groups.size() < width; rest.swap(quotient)) {
    MODLIFT_TRY(context.spend(8 * std::uint64_t{word_count(rest)}));
    divide_qr(rest, radix, quotient, remainder);
    MODLIFT_TRY(groups.push_back(word_of(remainder, 0)));
  }
  if (width == 0) MODLIFT_TRY(print_word(sink, word_of(rest, 0)));
  for (; !groups.empty(); groups.pop_back()) MODLIFT_TRY(print_word(sink, groups.back(), group_digits));
  return {};
}

/// Needs: `radices` are group_radix^short_groups and its repeated squares, and 0 <= value < the next square.
template <MultiLimb Int>
Status print_halves(Context& context, TextSink sink, const Int& value, std::span<const Int> radices,
                    bool padded) {
  if (radices.empty()) return print_groups(context, sink, value, padded ? short_groups : 0);
  const auto halves = MODLIFT_TRY(long_division(context, value, radices.back()));
  const bool has_high = padded || !halves.quotient.is_zero();
  radices = radices.first(radices.size() - 1);
  if (has_high) MODLIFT_TRY(print_halves(context, sink, halves.quotient, radices, padded));
  return print_halves(context, sink, halves.remainder, radices, has_high);
}

template <MultiLimb Int>
Status print_magnitude(Context& context, TextSink sink, const Int& value) {
  if (word_count(value) == 1) return print_word(sink, word_of(value, 0));
  if constexpr (CanBeLong<Int>) {
    if (word_count(value) > 2 * short_groups) {
      Buffer<Int> radices{context};
      MODLIFT_TRY(radices.push_back(pow(Int{group_radix}, short_groups)));
      while (2 * (bit_length(radices.back()) - 1) < bit_length(value)) {
        MODLIFT_TRY(radices.push_back(MODLIFT_TRY(long_product(context, radices.back(), radices.back()))));
      }
      return print_halves<Int>(context, sink, magnitude(value), radices.span(), false);
    }
  }
  return print_groups(context, sink, magnitude(value), 0);
}

}  // namespace detail
}  // namespace modlift
