// Numbers from decimal digits and back.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/long_arithmetic.hpp>
#include <modlift/modarith/integers/radix.hpp>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/modarith/runtime/function_ref.hpp>
#include <modlift/poly/scalars/operations.hpp>
#include <modlift/poly/text/characters.hpp>
#include <string_view>

namespace modlift {

/// Takes text piece by piece. Its first failure ends the printing, and is returned.
using TextSink = FunctionRef<Status(std::string_view)>;

template <>
inline constexpr bool detail::is_kept<Status(std::string_view)> = true;

namespace detail {

template <class S>
struct ScalarFraction {
  Element<S> numerator;
  Element<S> denominator;
};

/// The number that `count` digits make, among the other bytes of `text`.
template <MultiLimb Int>
Result<Int> integer_from_digits(Context& context, std::string_view text, std::size_t count) {
  return on_limbs(context, [&](LimbArithmetic& arithmetic) -> Result<Int> {
    const Limbs number = MODLIFT_TRY(arithmetic.take((count + group_digits - 1) / group_digits));
    const char* next = text.data();
    for (std::size_t i = number.size(); i-- > 0;) {
      Limb group = 0;
      for (std::size_t left = std::min(group_digits, count - i * group_digits); left > 0; ++next) {
        if (!is_digit(*next)) continue;
        group = 10 * group + static_cast<Limb>(*next - '0');
        --left;
      }
      number[i] = group;
      MODLIFT_TRY(arithmetic.context().spend(64));
    }
    MODLIFT_TRY(groups_to_limbs(arithmetic, number));
    return make_integer<Int>(number);
  });
}

/// The digits in `text`, over 10 for each of them from the offset `point` on. Other bytes are skipped.
/// Cost: quadratic, for integers.
template <class S>
Result<ScalarFraction<S>> digits_value(Context& context, const S& ring, std::string_view text,
                                       std::size_t point) {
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
    const auto count_from = [&](std::size_t first) {
      std::size_t count = 0;
      for (std::size_t i = first; i < text.size(); ++i) count += is_digit(text[i]) ? 1U : 0U;
      return count;
    };
    const std::size_t digits = count_from(0);
    MODLIFT_TRY(admit_scalars<S>(context, std::uint64_t{digits} * 3322 / 1000));  // log2 10
    if (digits > 2 * group_digits) {
      using Int = Element<S>;
      Int numerator = MODLIFT_TRY(integer_from_digits<Int>(context, text, digits));
      Int denominator =
          MODLIFT_TRY(long_power(context, Int{10}, static_cast<std::uint32_t>(count_from(point))));
      return ScalarFraction<S>{std::move(numerator), std::move(denominator)};
    }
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

/// The number whose words are the groups of digits of |value|.
template <MultiLimb Int>
Result<Int> decimal_groups(Context& context, const Int& value) {
  return on_limbs(context, [&](LimbArithmetic& arithmetic) -> Result<Int> {
    const Limbs number = MODLIFT_TRY(arithmetic.take(groups_for(bit_length(value))));
    copy_magnitude(number, value);
    MODLIFT_TRY(limbs_to_groups(arithmetic, number));
    return make_integer<Int>(number);
  });
}

template <MultiLimb Int>
Status print_magnitude(Context& context, TextSink sink, const Int& value) {
  if (word_count(value) == 1) return print_word(sink, word_of(value, 0));
  if constexpr (CanBeLong<Int>) {
    const Int groups = MODLIFT_TRY(decimal_groups(context, value));
    for (std::size_t i = word_count(groups), width = 1; i-- > 0; width = group_digits) {
      MODLIFT_TRY(print_word(sink, word_of(groups, i), width));
      MODLIFT_TRY(context.spend(64));
    }
  } else {
    const Int radix{group_radix};
    Buffer<std::uint64_t> groups{context};
    Int rest = magnitude(value);
    while (word_count(rest) > 1) {
      MODLIFT_TRY(context.spend(8 * std::uint64_t{word_count(rest)}));
      const auto step = MODLIFT_TRY(long_division(context, rest, radix));
      MODLIFT_TRY(groups.push_back(word_of(step.remainder, 0)));
      rest = step.quotient;
    }
    MODLIFT_TRY(print_word(sink, word_of(rest, 0)));
    for (; !groups.empty(); groups.pop_back()) MODLIFT_TRY(print_word(sink, groups.back(), group_digits));
  }
  return {};
}

}  // namespace detail
}  // namespace modlift
