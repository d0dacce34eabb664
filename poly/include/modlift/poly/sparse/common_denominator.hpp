// Fractions of scalars, brought over one denominator.
#pragma once

#include <modlift/modarith/integers/integer_gcd.hpp>
#include <modlift/poly/scalars/operations.hpp>

namespace modlift::detail {

/// Over Z, the lcm of the denominators that it is shown. In a field it stays 1.
template <class S>
class CommonDenominator {
 public:
  CommonDenominator(Context& context, const S& ring) : context_(context), ring_(ring), value_(ring.one()) {}

  [[nodiscard]] const Element<S>& value() const noexcept { return value_; }

  Status include([[maybe_unused]] const Element<S>& denominator) {
    if constexpr (IsIntegers<S>) {
      if (denominator == value_) return {};
      MODLIFT_TRY(context_.spend(bit_length(value_)));
      const auto missing = MODLIFT_TRY(missing_factor(context_, value_, magnitude(denominator)));
      value_ = MODLIFT_TRY(scalar_product(context_, ring_, value_, missing));
    }
    return {};
  }

  /// The fraction times `value()`. Needs: its denominator was included.
  Result<Element<S>> numerator_of(const Element<S>& numerator, const Element<S>& denominator) const {
    if (denominator == value_) return numerator;
    MODLIFT_TRY(context_.spend(64 + scalar_bits<S>(value_)));
    const auto divisor = MODLIFT_TRY(ScalarDivisor<S>::create(ring_, denominator));
    return scalar_product(context_, ring_, numerator, MODLIFT_TRY(divisor.quotient(context_, ring_, value_)));
  }

 private:
  Context& context_;
  const S& ring_;
  Element<S> value_;
};

}  // namespace modlift::detail
