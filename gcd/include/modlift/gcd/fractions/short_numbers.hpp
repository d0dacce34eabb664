// The scalars of an expression. Nearly all fit a word, and those never become a `cpp_int`.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/box.hpp>
#include <modlift/modarith/runtime/function_ref.hpp>
#include <modlift/poly/sparse/common_denominator.hpp>
#include <modlift/poly/terms/coefficients.hpp>
#include <numeric>
#include <type_traits>
#include <utility>

namespace modlift::detail {

template <class S>
class ShortNumbers {
  static constexpr bool integers = IsIntegers<S>;

 public:
  /// A residue, an integer below 2^63 in magnitude, or a wider one in a box. It starts as zero.
  struct Number {
    std::conditional_t<integers, std::int64_t, Element<S>> word{};
    Box<Element<S>> wide{};

    [[nodiscard]] bool is_wide() const noexcept { return integers && wide; }
    [[nodiscard]] bool is_zero() const noexcept { return !is_wide() && modlift::is_zero(word); }
    [[nodiscard]] Element<S> value() const { return is_wide() ? *wide : Element<S>{word}; }
  };

  struct Ratio {
    Number numerator;
    Number denominator;
  };

  ShortNumbers(Context& context, const S& ring) noexcept : context_(context), ring_(ring) {}

  [[nodiscard]] const S& ring() const noexcept { return ring_; }

  /// Needs: it is below 2^63.
  [[nodiscard]] Number from_word(std::uint64_t word) const noexcept {
    if constexpr (integers) {
      return {static_cast<std::int64_t>(word)};
    } else {
      return {word == 1 ? ring_.one() : ring_.from(word)};
    }
  }
  [[nodiscard]] Ratio one() const noexcept { return {from_word(1), from_word(1)}; }
  [[nodiscard]] bool is_one(const Number& a) const noexcept {
    return a.word == from_word(1).word && !a.is_wide();
  }

  [[gnu::noinline]] Result<Number> from(Element<S> value) const {
    if constexpr (integers) {
      if (const auto word = narrow(value)) return Number{*word};
      auto box = MODLIFT_TRY(make_box<Element<S>>(context_, std::move(value)));
      return Number{0, std::move(box)};
    } else {
      return Number{value};
    }
  }

  Result<Ratio> from(Element<S> numerator, Element<S> denominator) const {
    Number upper = MODLIFT_TRY(from(std::move(numerator)));
    Number lower = MODLIFT_TRY(from(std::move(denominator)));
    return Ratio{std::move(upper), std::move(lower)};
  }

  /// In this one's context.
  Result<Ratio> copy(const Ratio& a) const {
    if (a.numerator.is_wide() || a.denominator.is_wide())
      return from(a.numerator.value(), a.denominator.value());
    return Ratio{{a.numerator.word}, {a.denominator.word}};
  }

  Result<Number> entry(const Coefficients<S>& values, std::size_t i) const {
    if constexpr (integers) {
      if (values.is_narrow(i)) return Number{values.narrow_value(i)};
    }
    return from(values[i]);
  }

  static Status push(Coefficients<S>& values, const Number& a) {
    if constexpr (integers) {
      return a.is_wide() ? values.push_back(*a.wide) : values.push_word(a.word);
    } else {
      return values.push_back(a.word);
    }
  }

  void negate(Number& a) const noexcept {
    if constexpr (integers) {
      if (a.is_wide()) a.wide->backend().negate();
      a.word = -a.word;
    } else {
      a.word = ring_.neg(a.word);
    }
  }

  /// a += b.
  Status add(Number& a, const Number& b) const {
    if constexpr (integers) {
      std::int64_t sum = 0;
      if (a.wide || b.wide || __builtin_add_overflow(a.word, b.word, &sum) || sum == INT64_MIN)
        return add_wide(a, b);
      a.word = sum;
    } else {
      a.word = ring_.add(a.word, b.word);
    }
    return {};
  }

  /// a *= b^`exponent`.
  Status multiply(Number& a, const Number& b, std::uint32_t exponent = 1) const {
    if (is_one(b)) return {};
    if constexpr (integers) {
      std::int64_t product = 0;
      if (exponent != 1 || a.wide || b.wide || __builtin_mul_overflow(a.word, b.word, &product) ||
          product == INT64_MIN)
        return multiply_wide(a, b, exponent);
      a.word = product;
    } else {
      a.word = ring_.mul(a.word, exponent == 1 ? b.word : power(ring_, b.word, exponent));
    }
    return {};
  }

  /// The same, for an exponent of either sign. A negative power of zero leaves a denominator of zero.
  Status multiply(Ratio& a, const Ratio& b, std::int64_t exponent) const {
    const auto count = static_cast<std::uint32_t>(magnitude(exponent));
    MODLIFT_TRY(multiply(exponent < 0 ? a.denominator : a.numerator, b.numerator, count));
    return multiply(exponent < 0 ? a.numerator : a.denominator, b.denominator, count);
  }

  /// Brings the Ratios `ratio(i)` over a common denominator, which it returns. Only their numerators are then
  /// of use.
  Result<Number> clear_denominators(std::size_t count, FunctionRef<Ratio&(std::size_t)> ratio) const {
    if constexpr (integers) {
      if (const std::int64_t common = word_multiple(count, ratio); common != 0) {
        for (std::size_t i = 0; i < count; ++i) {
          auto& [numerator, denominator] = ratio(i);
          if (denominator.word != common) MODLIFT_TRY(multiply(numerator, {common / denominator.word}));
        }
        MODLIFT_TRY(context_.spend(64 * std::uint64_t{count}));
        return Number{common};
      }
    }
    CommonDenominator<S> common{context_, ring_};
    for (std::size_t i = 0; i < count; ++i) MODLIFT_TRY(common.include(ratio(i).denominator.value()));
    for (std::size_t i = 0; i < count; ++i) {
      auto& [numerator, denominator] = ratio(i);
      numerator = MODLIFT_TRY(from(MODLIFT_TRY(common.numerator_of(numerator.value(), denominator.value()))));
    }
    return from(common.value());
  }

  /// The lcm of the denominators, or 0 if it does not fit a word.
  static std::int64_t word_multiple(std::size_t count, FunctionRef<Ratio&(std::size_t)> ratio) noexcept {
    std::int64_t common = 1;
    for (std::size_t i = 0; i < count; ++i) {
      const Number& denominator = ratio(i).denominator;
      if (denominator.is_wide()) return 0;
      const std::int64_t size = denominator.word < 0 ? -denominator.word : denominator.word;
      if (size != common && size != 1 &&
          __builtin_mul_overflow(common, size / std::gcd(common, size), &common))
        return 0;
    }
    return common;
  }

 private:
  [[gnu::noinline]] Status add_wide(Number& a, const Number& b) const {
    const Element<S> x = a.value();
    const Element<S> y = b.value();
    MODLIFT_TRY(admit_scalars<S>(context_, 1 + std::max(scalar_bits<S>(x), scalar_bits<S>(y))));
    a = MODLIFT_TRY(from(ring_.add(x, y)));
    return context_.spend(64 + scalar_bits<S>(x) / 32);
  }

  [[gnu::noinline]] Status multiply_wide(Number& a, const Number& b, std::uint32_t exponent) const {
    const Element<S> factor =
        exponent == 1 ? b.value() : MODLIFT_TRY(scalar_power(context_, ring_, b.value(), exponent));
    a = MODLIFT_TRY(from(MODLIFT_TRY(scalar_product(context_, ring_, a.value(), factor))));
    return {};
  }

  Context& context_;
  S ring_;
};

template <class S>
using ShortRatio = typename ShortNumbers<S>::Ratio;

}  // namespace modlift::detail
