// A few short integers from their residues modulo the tabled primes, by Garner's method.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/primes/smooth_primes.hpp>
#include <modlift/modarith/runtime/small_buffer.hpp>
#include <modlift/poly/terms/integer_array.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

inline const PrimeField& tabled_field(std::size_t index) noexcept {
  static constexpr auto fields = []<std::size_t... Index>(std::index_sequence<Index...>) {
    return std::array{PrimeField{KnownPrime{}, tabled_prime(Index).prime}...};
  }
  (std::make_index_sequence<tabled_prime_count>{});
  return fields[index];
}

/// Each integer is d_0 + p_0 (d_1 + p_1 (d_2 + ...)), with symmetric digits.
class MixedRadix {
 public:
  MixedRadix(Context& context, std::size_t count) noexcept : count_(count), digits_(context) {}

  [[nodiscard]] std::size_t primes() const noexcept { return digits_.size() / count_; }
  /// The digits for the last prime.
  [[nodiscard]] std::span<std::int64_t> top() noexcept {
    return digits_.span(digits_.size() - count_, count_);
  }

  /// Learns that modulo the next prime the integers are proportional to `image`, and the last is `leading`.
  Status add(ConstResidues image, Residue<> leading) noexcept {
    const std::size_t known = primes();
    const PrimeField field = tabled_field(known);
    MODLIFT_TRY(digits_.reserve_more(count_));
    // A digit is (image * leading / image.back() - the sum so far) / the product of the primes.
    std::array<std::uint64_t, tabled_prime_count> weights;
    Residue<> place = image.back();
    for (std::size_t k = 0; k < known; ++k) {
      weights[k] = place.raw();
      place = field.mul(place, field.from(tabled_field(k).modulus()));
    }
    // Times this plain word, a residue becomes one.
    const auto inverse = Residue<>::from_raw(field.value(*field.inverse(place)));
    std::int64_t* const next = extend_reserved(digits_, count_);
    for (std::size_t j = 0; j < count_; ++j) {
      Residue<> rest = field.mul(image[j], leading);
      for (std::size_t k = 0; k < known; ++k)
        rest =
            field.sub(rest, field.mul(field.from(digits_[k * count_ + j]), Residue<>::from_raw(weights[k])));
      next[j] = symmetric_word(field.mul(rest, inverse).raw(), field.modulus());
    }
    return {};
  }

  /// Whether the last digits are all so short that the integers are likely to be whole.
  [[nodiscard]] bool looks_complete() noexcept {
    constexpr unsigned most_bits = 40;  // A digit that is still random has 49.
    return std::ranges::all_of(top(), [](std::int64_t digit) { return magnitude(digit) >> most_bits == 0; });
  }

  /// Appends integer `j` and returns true, unless it is zero.
  Result<bool> push_to(IntegerArray& integers, std::size_t j) const noexcept {
    const auto digit = [&](std::size_t k) { return digits_[k * count_ + j]; };
    std::size_t length = primes();
    while (length != 0 && digit(length - 1) == 0) --length;
    if (length <= 1) {
      if (length == 1) MODLIFT_TRY(integers.push_word(digit(0)));
      return length == 1;
    }
    const bool negative = digit(length - 1) < 0;
    const Limbs limbs = MODLIFT_TRY(integers.open(length));
    copy_limbs(limbs, {});
    for (std::size_t k = length; k-- > 0;) {
      const Limb size = magnitude(digit(k));
      const bool adds = (digit(k) < 0) == negative;
      scale_limbs(limbs.first(length - k), tabled_field(k).modulus(), adds ? size : 0);
      if (!adds) take_from_limbs(limbs, {&size, 1});
    }
    MODLIFT_TRY(integers.close(limbs, negative));
    return true;
  }

 private:
  std::size_t count_;
  SmallBuffer<std::int64_t, 256> digits_;
};

}  // namespace modlift::detail
