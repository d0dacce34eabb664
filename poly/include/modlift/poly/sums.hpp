// The arithmetic in which products of coefficients are added up.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/poly/coefficients.hpp>

namespace modlift::detail {

/// The scalar ring's own arithmetic.
template <class S>
struct RingSums {
  using Factor = Element<S>;
  using Sum = Element<S>;
  S ring;
  Element<S> product{};  // Kept, so that a wide integer's limbs are reused.

  /// Refuses a factor of `bits` bits whose sums would be `headroom` bits wider.
  static Status admit(const Context& context, std::uint64_t bits, std::uint64_t headroom) noexcept {
    return admit_scalars<S>(context, bits + headroom);
  }
  static Factor factor(Element<S> value) { return value; }
  static Sum start(const Coefficients<S>& values, std::size_t i) { return values[i]; }
  static Element<S> finish(Sum sum) { return sum; }

  void add_product(Sum& sum, const Factor& a, const Factor& b) {
    if constexpr (IsIntegers<S>) {
      sum += multiply(product, a, b);
    } else {
      sum = ring.add(sum, ring.mul(a, b));
    }
  }
};

#ifdef __SIZEOF_INT128__

/// One-word integers with two-word sums. What `admit` refuses is done again with RingSums.
template <class S>
struct NarrowSums {
  using Factor = std::int64_t;
  using Sum = Int128;
  S ring;

  static Status admit(const Context& /*context*/, std::uint64_t bits, std::uint64_t headroom) noexcept {
    if (bits <= 63 && bits + headroom <= 127) return {};
    return Error{Errc::overflow, "a coefficient is wider than a word"};
  }
  static Factor factor(const Element<S>& value) noexcept { return narrow(value).value_or(0); }

  static Sum start(const Coefficients<S>& values, std::size_t i) noexcept {
    if (values.is_narrow(i)) return values.narrow_value(i);
    const Element<S>& wide = values.wide_value(i);
    const Sum size = (word_count(wide) > 1 ? Sum{word_of(wide, 1)} << 64 : 0) | word_of(wide, 0);
    return is_negative(wide) ? -size : size;
  }

  static Element<S> finish(Sum sum) {
    if (sum == static_cast<std::int64_t>(sum)) return Element<S>{static_cast<std::int64_t>(sum)};
    const auto size = static_cast<Uint128>(sum < 0 ? -sum : sum);
    const Element<S> value =
        (Element<S>{static_cast<std::uint64_t>(size >> 64)} << 64) + static_cast<std::uint64_t>(size);
    return sum < 0 ? -value : value;
  }

  static void add_product(Sum& sum, Factor a, Factor b) noexcept { sum += Sum{a} * b; }
};

#endif

}  // namespace modlift::detail
