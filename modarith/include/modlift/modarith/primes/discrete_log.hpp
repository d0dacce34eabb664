// Discrete logarithms in a finite field.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/modarith/runtime/double_word.hpp>
#include <modlift/modarith/words/ring_concepts.hpp>
#include <optional>

namespace modlift {
namespace detail {

/// Finds j from base^j, for j below a given count.
template <FiniteField F>
class PowerIndex {
 public:
  /// Needs: `count` is at most the order of `base`.
  Status build(Context& context, const F& field, Element<F> base, std::uint64_t count) {
    slots_ = MODLIFT_TRY(allocate<Slot>(context, std::bit_ceil(2 * count)));
    Element<F> value = field.one();
    for (std::uint64_t j = 0; j < count; ++j, value = field.mul(value, base)) {
      slots_[slot_of(value)] = {value, j};
    }
    return context.spend(count);
  }

  [[nodiscard]] std::optional<std::uint64_t> find(Element<F> value) const noexcept {
    const Slot& slot = slots_[slot_of(value)];
    return is_zero(slot.value) ? std::nullopt : std::optional{slot.exponent};
  }

 private:
  struct Slot {
    Element<F> value;
    std::uint64_t exponent;
  };

  [[nodiscard]] std::size_t slot_of(Element<F> value) const noexcept {
    const std::size_t mask = slots_.size() - 1;
    std::size_t at = static_cast<std::size_t>((value.raw() * 0x9e3779b97f4a7c15) >> 32) & mask;
    while (!is_zero(slots_[at].value) && slots_[at].value != value) at = (at + 1) & mask;
    return at;
  }

  Buffer<Slot> slots_;
};

}  // namespace detail

/// Logarithms to the base of a generator. With 2^k dividing the group's order, the low k bits come by
/// Pohlig and Hellman's method, a digit at a time, and the rest by baby and giant steps.
template <FiniteField F>
class DiscreteLog {
 public:
  /// Prepares for about `count` logarithms that are known to lie below `range`.
  /// Cost: the square root of `count` * `range` / 2^k products, and as many table entries.
  static Result<DiscreteLog> create(Context& context, const F& field, Element<F> generator,
                                    std::uint64_t range = UINT64_MAX, std::uint64_t count = 1) {
    const std::uint64_t order = field.order() - 1;
    const auto inverse = field.inverse(generator);
    if (!inverse) return Error{Errc::bad_input, "zero is not a generator"};
    DiscreteLog log{field};
    log.range_ = std::clamp<std::uint64_t>(range, 1, order);
    log.inverse_ = *inverse;
    const auto twos = static_cast<std::uint32_t>(std::countr_zero(order));
    log.low_bits_ = std::min(twos, detail::bit_length(log.range_ - 1));
    log.digit_bits_ = std::min({log.low_bits_, detail::bit_length(count) + 2, max_digit_bits});
    log.low_inverse_ = power(field, *inverse, order >> log.low_bits_);
    MODLIFT_TRY(log.digits_.build(context, field, power(field, generator, order >> log.digit_bits_),
                                  std::uint64_t{1} << log.digit_bits_));

    const std::uint64_t high_range = ((log.range_ - 1) >> log.low_bits_) + 1;
    const std::uint32_t step_bits = detail::bit_length(detail::saturating_product(high_range, count)) / 2;
    log.baby_steps_ = std::min(high_range, std::uint64_t{1} << std::min(step_bits, max_table_bits));
    log.giant_step_ = power(field, *inverse, log.baby_steps_ << log.low_bits_);
    MODLIFT_TRY(log.babies_.build(context, field, power(field, generator, std::uint64_t{1} << log.low_bits_),
                                  log.baby_steps_));
    return log;
  }

  /// The exponent below the range that gives `value`, if there is one.
  [[nodiscard]] std::optional<std::uint64_t> operator()(Element<F> value) const noexcept {
    if (is_zero(value)) return std::nullopt;
    const std::uint64_t low = low_part(value);
    Element<F> rest = field_.mul(value, power(field_, inverse_, low));
    for (std::uint64_t high = 0; high <= (range_ - 1) >> low_bits_; high += baby_steps_) {
      if (const auto baby = babies_.find(rest)) {
        const std::uint64_t exponent = ((high + *baby) << low_bits_) + low;
        return exponent < range_ ? std::optional{exponent} : std::nullopt;
      }
      rest = field_.mul(rest, giant_step_);
    }
    return std::nullopt;
  }

 private:
  static constexpr std::uint32_t max_digit_bits = detail::small_code ? 4 : 13;
  static constexpr std::uint32_t max_table_bits = 22;

  explicit DiscreteLog(const F& field) noexcept : field_(field) {}

  [[nodiscard]] Element<F> squared(Element<F> value, std::uint32_t times) const noexcept {
    while (times-- > 0) value = field_.mul(value, value);
    return value;
  }

  [[nodiscard]] std::uint64_t low_part(Element<F> value) const noexcept {
    Element<F> rest = power(field_, value, (field_.order() - 1) >> low_bits_);
    Element<F> place = low_inverse_;
    std::uint64_t low = 0;
    for (std::uint32_t known = 0; known < low_bits_; known += digit_bits_) {
      const std::uint32_t width = std::min(digit_bits_, low_bits_ - known);
      const std::uint64_t digit =
          digits_.find(squared(rest, low_bits_ - known - width)).value_or(0) >> (digit_bits_ - width);
      low |= digit << known;
      rest = field_.mul(rest, power(field_, place, digit));
      place = squared(place, width);
    }
    return low;
  }

  F field_;
  std::uint64_t range_ = 1;
  std::uint64_t baby_steps_ = 1;
  std::uint32_t low_bits_ = 0;
  std::uint32_t digit_bits_ = 0;
  Element<F> inverse_;      // of the generator
  Element<F> low_inverse_;  // its power of order 2^low_bits
  Element<F> giant_step_;
  detail::PowerIndex<F> digits_;
  detail::PowerIndex<F> babies_;
};

}  // namespace modlift
