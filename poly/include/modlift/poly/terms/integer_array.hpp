// Integers of any widths, side by side in words.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <modlift/modarith/integers/limbs.hpp>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/poly/terms/digit_buffer.hpp>
#include <modlift/poly/terms/part_room.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift::detail {

/// An integer that holds its one limb, or refers to several.
class IntegerRef {
 public:
  IntegerRef() noexcept = default;
  explicit IntegerRef(std::int64_t word) noexcept : word_(magnitude(word)), negative_(word < 0) {}
  /// Needs: no leading zero.
  explicit IntegerRef(SignedLimbs n) noexcept
      : wide_(n.limbs.data()), word_(n.limbs.size()), negative_(n.negative) {}

  [[nodiscard]] std::size_t size() const noexcept {
    return wide_ != nullptr ? static_cast<std::size_t>(word_) : 1;
  }
  [[nodiscard]] ConstLimbs limbs() const& noexcept { return {wide_ != nullptr ? wide_ : &word_, size()}; }
  [[nodiscard]] std::uint64_t bits() const noexcept { return limb_bits(limbs()); }
  [[nodiscard]] bool negative() const noexcept { return negative_; }
  [[nodiscard]] bool is_word() const noexcept { return size() == 1 && limbs()[0] >> 63 == 0; }
  /// Needs: it is one.
  [[nodiscard]] std::int64_t word() const noexcept {
    return static_cast<std::int64_t>(negative_ ? 0 - limbs()[0] : limbs()[0]);
  }
  [[nodiscard]] bool is_unit() const noexcept { return size() == 1 && limbs()[0] == 1; }

  [[nodiscard]] IntegerRef negated_if(bool negate) const noexcept {
    IntegerRef other = *this;
    other.negative_ = negative_ != negate;
    return other;
  }

 private:
  const Limb* wide_ = nullptr;
  Limb word_ = 0;  // The magnitude, or the number of limbs at `wide_`.
  bool negative_ = false;
};

/// a = -a in two's complement, if `negate`.
inline void negate_limbs_if(bool negate, Limbs a) noexcept {
  const Limb mask = 0 - Limb{negate};
  Limb carry = mask & 1;
  for (Limb& limb : a) {
    limb = (limb ^ mask) + carry;
    carry = Limb{limb < carry};
  }
}

/// Each integer takes one word. The most negative words are not values, but places in an array of limbs.
/// There a wide integer has a header, which is twice its size plus its sign, and then its magnitude.
class IntegerArray {
 public:
  /// Integers of up to this many bits are narrow.
  static constexpr std::uint64_t narrow_bits = 62;

  IntegerArray() noexcept = default;
  IntegerArray(Context& context, DigitHeap outside) noexcept : words_(context), digits_(context, outside) {}

  /// An empty one, whose digits are kept as these are.
  [[nodiscard]] IntegerArray sibling(Context& context) const noexcept { return {context, digits_.heap()}; }
  [[nodiscard]] DigitHeap heap() const noexcept { return digits_.heap(); }

  [[nodiscard]] std::size_t size() const noexcept { return words_.size(); }
  /// The width of the widest.
  [[nodiscard]] std::uint64_t bits() const noexcept {
    return std::max<std::uint64_t>(wide_bits_, bit_length(narrow_bits_));
  }
  /// The limbs of the wide ones, with their headers.
  [[nodiscard]] std::size_t digit_words() const noexcept { return digits_.size(); }
  [[nodiscard]] ConstLimbs digits() const noexcept { return {digits_.data(), digits_.size()}; }
  /// The words that count towards a limit on size, beyond one for each integer: no more than the limbs above
  /// its first.
  [[nodiscard]] std::size_t counted_digits() const noexcept {
    return digit_words() - std::min(digit_words(), 2 * size());
  }
  [[nodiscard]] bool all_narrow() const noexcept { return digit_words() == 0; }

  [[nodiscard]] bool is_narrow(std::size_t i) const noexcept { return words_[i] >= least_narrow; }
  [[nodiscard]] std::int64_t narrow_value(std::size_t i) const noexcept { return words_[i]; }
  /// A word for each, which for a wide one is not its value.
  [[nodiscard]] std::span<const std::int64_t> narrow_values() const noexcept { return words_.span(); }
  [[nodiscard]] SignedLimbs wide_value(std::size_t i) const noexcept {
    const Limb* const header = digits_.data() + static_cast<std::size_t>(words_[i] - INT64_MIN);
    return {{header + 1, static_cast<std::size_t>(*header / 2)}, *header % 2 != 0};
  }
  [[nodiscard]] IntegerRef at(std::size_t i) const noexcept {
    return is_narrow(i) ? IntegerRef{narrow_value(i)} : IntegerRef{wide_value(i)};
  }

  Status reserve(std::uint64_t count) noexcept { return words_.reserve(count); }
  /// Makes room for `count` in all, if the rest are a little wider than those so far.
  Status expect(std::uint64_t count) noexcept {
    MODLIFT_TRY(reserve(count));
    if (all_narrow() || count <= size()) return {};
    return digits_.reserve_more(
        saturating_product(count - size(), 16 * std::uint64_t{digit_words()} / size() + 1) / 15, 0);
  }
  /// Makes room for so many more limbs and headers, of integers that have up to `width` limbs.
  Status reserve_digit_words(std::uint64_t count, std::uint64_t width) noexcept {
    return digits_.reserve_more(count, width);
  }
  /// Takes `block` for its words, in place of the context's memory. Needs: it is empty.
  void place(void* block, std::size_t capacity) noexcept {
    words_ = BufferAccess::within<std::int64_t>(block, capacity);
  }

  void clear() noexcept {
    words_.clear();
    digits_.resize(0);
    narrow_bits_ = wide_bits_ = 0;
  }

  Status push_word(std::int64_t word) noexcept {
    if (word < least_narrow) return push(IntegerRef{word});
    narrow_bits_ |= magnitude(word);
    return words_.push_back(word);
  }

  /// Needs: none is wider than `narrow_bits`.
  Status append_narrow(std::span<const std::int64_t> words) noexcept {
    std::uint64_t bits = narrow_bits_;
    for (const std::int64_t word : words) bits |= magnitude(word);
    narrow_bits_ = bits;
    return words_.append(words);
  }

  /// Needs: `n` lies outside this array.
  [[gnu::noinline]] Status push(const IntegerRef& n) noexcept {
    if (fits_a_word(n.limbs(), n.negative())) return close(n.limbs(), n.negative());
    const Limbs limbs = MODLIFT_TRY(open(n.size()));
    std::copy_n(n.limbs().data(), n.size(), limbs.data());
    return commit(n.size(), n.bits(), n.negative());
  }

  Status push_copy(const IntegerArray& from, std::size_t i) noexcept {
    return from.is_narrow(i) ? push_word(from.narrow_value(i)) : push(from.at(i));
  }

  /// Takes an integer in two's complement. `Words` is its length, if that is known at compile time.
  template <std::size_t Words = std::dynamic_extent>
  Status push_complement(std::type_identity_t<std::span<const Limb, Words>> n) noexcept {
    Limb differing = 0;
    for (std::size_t k = 1; k < n.size() && (Words != std::dynamic_extent || differing == 0); ++k)
      differing |= n[k] + (n[0] >> 63);
    if (differing == 0) return push_word(static_cast<std::int64_t>(n[0]));
    Limb* const limbs = MODLIFT_TRY(open(n.size())).data();
    const Limb mask = 0 - (n.back() >> 63);
    Limb carry = mask & 1;
    for (std::size_t k = 0; k < n.size(); ++k) {
      limbs[k] = (n[k] ^ mask) + carry;
      carry = Limb{limbs[k] < carry};
    }
    return close({limbs, n.size()}, mask != 0);
  }

  /// Integer `i` or its negative in two's complement. Needs: it fits.
  template <std::size_t Words>
  [[nodiscard]] std::array<Limb, Words> complement(std::size_t i, bool negate) const noexcept {
    std::array<Limb, Words> n;
    if (is_narrow(i)) {
      const std::int64_t word = negate ? -narrow_value(i) : narrow_value(i);
      n.fill(0 - Limb{word < 0});
      n[0] = static_cast<Limb>(word);
      return n;
    }
    const SignedLimbs wide = wide_value(i);
    const Limb mask = 0 - Limb{wide.negative != negate};
    Limb carry = mask & 1;
#pragma GCC unroll 6
    for (std::size_t k = 0; k < Words; ++k) {
      // The last limb is read again in place of those that are missing, since the length is hard to predict.
      const Limb limb = wide.limbs[std::min(k, wide.limbs.size() - 1)] & (0 - Limb{k < wide.limbs.size()});
      n[k] = (limb ^ mask) + carry;
      carry = Limb{n[k] < carry};
    }
    return n;
  }

  /// Room for the magnitude of the next integer, which `close` then appends. A wide one is made where it will
  /// lie.
  Result<Limbs> open(std::size_t limbs) noexcept {
    if (!small_code && digits_.data() == nullptr && limbs <= most_foreseen_limbs) foresee(limbs);
    MODLIFT_TRY(digits_.reserve_more(std::uint64_t{limbs} + 1, limbs > two_word_product ? limbs : 0));
    return Limbs{digits_.end() + 1, limbs};
  }

  Status close(ConstLimbs opened, bool negative) noexcept {
    const ConstLimbs limbs = significant(opened);
    if (limbs.empty() || fits_a_word(limbs, negative)) {
      narrow_bits_ |= opened[0];
      return words_.push_back(static_cast<std::int64_t>(negative ? 0 - opened[0] : opened[0]));
    }
    return commit(limbs.size(), limb_bits(limbs), negative);
  }

  /// Becomes a copy of `from`, or of its negative. Needs: it is empty.
  Status assign(Context& context, const IntegerArray& from, bool negate = false) noexcept {
    if (small_code || (negate && from.bits() > narrow_bits)) {
      for (std::size_t i = 0; i < from.size(); ++i) {
        MODLIFT_TRY(push(from.at(i).negated_if(negate)));
        MODLIFT_TRY(context.spend(8 + from.at(i).size()));
      }
      return {};
    }
    MODLIFT_TRY(words_.append(from.words_.span()));
    if (negate) std::transform(words_.begin(), words_.end(), words_.begin(), std::negate{});
    narrow_bits_ = from.narrow_bits_;
    wide_bits_ = from.wide_bits_;
    if (from.all_narrow()) return {};
    MODLIFT_TRY(digits_.reserve_more(from.digit_words(), widest_limbs()));
    constexpr std::size_t step = 1U << 16;
    for (std::size_t done = 0; done < from.digit_words(); done += step) {
      std::copy_n(from.digits_.data() + done, std::min(step, from.digit_words() - done),
                  digits_.data() + done);
      MODLIFT_TRY(context.spend(std::min(step, from.digit_words())));
    }
    digits_.resize(from.digit_words());
    return {};
  }

  /// Where another array is to be copied to. Several threads may each fill one, while this array does not
  /// grow.
  struct Gap {
    std::int64_t* words;
    Limb* digits;
    std::size_t first_digit;

    void fill(const IntegerArray& part) const noexcept {
      const auto shift = static_cast<std::int64_t>(first_digit);
      if (part.all_narrow()) {
        std::ranges::copy(part.words_, words);
        return;
      }
      std::ranges::transform(part.words_, words,
                             [shift](std::int64_t word) { return word + (word < least_narrow ? shift : 0); });
      std::copy_n(part.digits_.data(), part.digit_words(), digits);
    }
  };

  [[nodiscard]] bool has_room_for(const IntegerArray& part) const noexcept {
    return part.size() <= words_.capacity() - size() &&
           digits_.has_room(part.digit_words(), part.widest_limbs());
  }
  /// As `make_room_for_parts` does.
  Status make_room_for(const IntegerArray& part, std::size_t later, std::size_t earlier) noexcept {
    MODLIFT_TRY(make_room_for_parts(words_, part.size(), later, earlier));
    if (digits_.has_room(part.digit_words(), part.widest_limbs())) return {};
    return digits_.reserve_more(room_for_parts(digit_words(), part.digit_words(), later, earlier),
                                part.widest_limbs());
  }
  /// Appends a gap for `part`. Needs: room.
  Gap open_gap(const IntegerArray& part) noexcept {
    const Gap gap{BufferAccess::extend(words_, part.size()), digits_.end(), digit_words()};
    digits_.resize(digit_words() + part.digit_words());
    narrow_bits_ |= part.narrow_bits_;
    wide_bits_ = std::max(wide_bits_, part.wide_bits_);
    return gap;
  }

  /// Equal values have equal words, since wide ones are listed in order.
  friend bool operator==(const IntegerArray& a, const IntegerArray& b) noexcept {
    return std::ranges::equal(a.words_, b.words_) &&
           std::ranges::equal(ConstLimbs{a.digits_.data(), a.digit_words()},
                              ConstLimbs{b.digits_.data(), b.digit_words()});
  }

 private:
  static constexpr std::int64_t least_narrow = INT64_MIN + (std::int64_t{1} << 48);

  static constexpr std::size_t two_word_product = 4;  // It may turn out to have two words itself.
  static constexpr std::size_t most_foreseen_limbs = 64;

  [[nodiscard]] std::uint64_t widest_limbs() const noexcept { return (wide_bits_ + 63) / 64; }

  /// The first wide integer is a guide to the next few that there are words for.
  [[gnu::noinline]] void foresee(std::size_t limbs) noexcept {
    constexpr std::size_t most_foreseen = 256;
    const std::size_t count = std::min(words_.capacity() - size(), most_foreseen);
    if (limbs > 2 || count <= 16) digits_.foresee(count * (limbs + 1), limbs > two_word_product ? limbs : 0);
  }

  /// Appends the wide integer that was opened.
  Status commit(std::size_t limbs, std::uint64_t width, bool negative) noexcept {
    MODLIFT_TRY(words_.push_back(INT64_MIN + static_cast<std::int64_t>(digits_.size())));
    wide_bits_ = std::max(wide_bits_, width);
    *digits_.end() = 2 * Limb{limbs} + Limb{negative};
    digits_.resize(digits_.size() + 1 + limbs);
    return digits_.reserve_more(0, limbs);
  }

  static bool fits_a_word(ConstLimbs limbs, bool negative) noexcept {
    return limbs.size() == 1 && limbs[0] <= (negative ? magnitude(least_narrow) : Limb{INT64_MAX});
  }

  Buffer<std::int64_t> words_;
  DigitBuffer digits_;
  std::uint64_t narrow_bits_ = 0;  // The bitwise or of the narrow magnitudes.
  std::uint64_t wide_bits_ = 0;
};

}  // namespace modlift::detail
