// The arithmetic in which products of coefficients are added up.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/limbs.hpp>
#include <modlift/modarith/kernels/scalar.hpp>
#include <modlift/modarith/kernels/word_array.hpp>
#include <modlift/poly/terms/coefficients.hpp>
#include <utility>

namespace modlift::detail {

/// The scalar ring's own arithmetic.
template <class S>
struct RingSums {
  using Factor = Element<S>;
  using Sum = Element<S>;
  static constexpr std::size_t short_words = 64;
  Context& context;
  S ring;
  Element<S> product{};  // Kept, so that a wide integer's limbs are reused.
  Status outcome{};      // A long product can be cancelled, which leaves the sums unfinished.

  /// Refuses a factor of `bits` bits whose sums would be `headroom` bits wider.
  static Status admit(const Context& context, std::uint64_t bits, std::uint64_t headroom) noexcept {
    return admit_scalars<S>(context, bits + headroom);
  }
  static Status make_room(std::size_t /*count*/) noexcept { return {}; }
  static Factor factor(Element<S> value) { return value; }
  static Sum start(const Coefficients<S>& values, std::size_t i) { return values[i]; }
  static Element<S> finish(Sum sum) { return sum; }

  void add_product(Sum& sum, const Factor& a, const Factor& b) {
    if constexpr (CanBeLong<Element<S>>) {
      if (word_count(a) + word_count(b) > short_words) {
        if (outcome) outcome = add_long_product(sum, a, b);
        return;
      }
    }
    if constexpr (IsIntegers<S>) {
      sum += multiply(product, a, b);
    } else {
      sum = ring.add(sum, ring.mul(a, b));
    }
  }

  Status add_long_product(Sum& sum, const Factor& a, const Factor& b) {
    sum += MODLIFT_TRY(long_product(context, a, b));
    return {};
  }
};

#ifdef __SIZEOF_INT128__

/// One-word integers with two-word sums. What `admit` refuses is done again with wider sums.
template <class S>
struct NarrowSums {
  using Factor = std::int64_t;
  using Sum = Int128;
  S ring;

  static Status admit(const Context& /*context*/, std::uint64_t bits, std::uint64_t headroom) noexcept {
    if (bits <= 63 && bits + headroom <= 127) return {};
    return Error{Errc::overflow, "a coefficient is wider than a word"};
  }
  static Status make_room(std::size_t /*count*/) noexcept { return {}; }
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

/// Growing integers, with sums of a fixed number of words in two's complement, so that no product allocates.
template <class S>
class LimbSums {
 public:
  using Factor = Element<S>;
  using Sum = std::uint32_t;  ///< 0 for zero, or else the number of a slot.

  LimbSums(Context& context, std::size_t width) noexcept : width_(width), slots_(context), free_(context) {}

  Status admit(const Context& context, std::uint64_t bits, std::uint64_t headroom) const noexcept {
    if (bits + headroom >= 64 * std::uint64_t{width_})
      return Error{Errc::overflow, "a sum is wider than its slot"};
    return admit_scalars<S>(context, bits + headroom);
  }

  /// Makes sure that `count` more sums can leave zero.
  Status make_room(std::size_t count) noexcept { return count <= free_.size() ? Status{} : grow(count); }

  static Factor factor(Element<S> value) { return value; }

  Sum start(const Coefficients<S>& values, std::size_t i) {
    if (const std::size_t later = i + WordArray::ahead; later < values.size() && !values.is_narrow(later)) {
      word_array(values.wide_value(later)).prefetch();
    }
    const Sum sum = take_slot();
    std::uint64_t* const words = slot(sum);
    if (values.is_narrow(i)) {
      std::fill_n(words, width_, values.narrow_value(i) < 0 ? UINT64_MAX : 0);
      words[0] = static_cast<std::uint64_t>(values.narrow_value(i));
    } else {
      const Element<S>& value = values.wide_value(i);
      std::copy_n(value.backend().limbs(), word_count(value), words);
      negate_if(is_negative(value), words);
    }
    return sum;
  }

  Element<S> finish(Sum sum) {
    std::uint64_t* const words = slot(sum);
    const bool negative = words[width_ - 1] >> 63 != 0;
    negate_if(negative, words);
    const auto size = static_cast<unsigned>(significant({words, width_}).size());
    Element<S> value;
    value.backend().resize(size, size);
    std::copy_n(words, size, value.backend().limbs());
    value.backend().sign(negative);
    std::fill_n(words, size, 0);
    free_.push_reserved(sum);
    return value;
  }

  /// The product comes a column at a time, and is complemented on the way if it is negative.
  void add_product(Sum& sum, const Factor& a, const Factor& b) noexcept {
    if (sum == 0) sum = take_slot();
    std::uint64_t* const words = slot(sum);
    const auto* const x = a.backend().limbs();
    const auto* const y = b.backend().limbs();
    const std::size_t x_size = word_count(a);
    const std::size_t y_size = word_count(b);
    const std::uint64_t negative = 0 - std::uint64_t{is_negative(a) != is_negative(b)};
    TripleWord column;
    std::uint64_t carry = negative & 1;
    std::uint64_t any = 0;
    for (std::size_t i = 0, width = width_; i < width; ++i) {
      const std::size_t end = std::min(i + 1, x_size);
#pragma GCC unroll 2
      for (std::size_t j = i + 1 - std::min(i + 1, y_size); j < end; ++j) {
        scalar::WideLanes::accumulate(column, x[j], y[i - j]);
      }
      const std::uint64_t word = (shift_out(column) ^ negative) + carry;
      const std::uint64_t total = words[i] + word;
      carry = std::uint64_t{word < carry} + std::uint64_t{total < word};
      any |= words[i] = total;
    }
    if (any == 0) free_.push_reserved(std::exchange(sum, 0));
  }

 private:
  std::uint64_t* slot(Sum sum) noexcept { return &slots_[(sum - 1) * width_]; }

  Sum take_slot() noexcept {
    const Sum sum = free_.back();
    free_.pop_back();
    return sum;
  }

  void negate_if(bool negative, std::uint64_t* words) const noexcept {
    const std::uint64_t mask = 0 - std::uint64_t{negative};
    std::uint64_t carry = mask & 1;
    for (std::size_t i = 0, width = width_; i < width; ++i) {
      words[i] = (words[i] ^ mask) + carry;
      carry = std::uint64_t{words[i] < carry};
    }
  }

  Status grow(std::size_t count) noexcept {
    const std::uint64_t before = slots_.size() / width_;
    const std::uint64_t after = before + std::max<std::uint64_t>(count, before / 2);
    if (after > UINT32_MAX) return Error{Errc::limit, "the product is too large"};
    MODLIFT_TRY(free_.reserve(after));
    MODLIFT_TRY(slots_.resize(after * width_));
    for (auto sum = static_cast<Sum>(after); sum > before; --sum) free_.push_reserved(sum);
    return {};
  }

  std::size_t width_;
  Buffer<std::uint64_t> slots_;  // A free one is zero.
  Buffer<Sum> free_;
};

#endif

}  // namespace modlift::detail
