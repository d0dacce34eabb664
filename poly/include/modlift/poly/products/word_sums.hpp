// Sums of products on words: the arithmetics of a sweep over Z, by width, and modulo a word.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/scalar.hpp>
#include <modlift/poly/products/sums.hpp>
#include <modlift/poly/terms/integer_writer.hpp>
#include <type_traits>
#include <utility>

namespace modlift::detail {

/// What a sweep reports when its sums are too narrow. It is then done again with wider ones.
inline constexpr Error sums_too_narrow{Errc::overflow, "a sum is wider than its cell"};

/// What the arithmetics over Z share. `most_bits` is the widest sum that the sweep is to allow.
class IntegerArithmetic {
 public:
  using List = IntegerArray;
  using Divisor = IntegerRef;

  IntegerArithmetic(Context& context, DigitHeap heap, std::uint64_t most_bits) noexcept
      : writer_(context, heap), most_bits_(most_bits) {}

  [[nodiscard]] Status admit(std::uint64_t bits, std::uint64_t headroom) const noexcept {
    return bits + headroom <= most_bits_ ? Status{} : sums_too_narrow;
  }
  static Result<Divisor> divisor(const List& list) noexcept { return list.at(0); }
  static Status outcome() noexcept { return {}; }
  static void end_range() noexcept {}

 protected:
  [[nodiscard]] IntegerWriter& writer() noexcept { return writer_; }

  /// Divides a number in two's complement, which it leaves as it was.
  Status push_divided(List& list, Limbs n, const Divisor& by) noexcept {
    const bool negative = n.back() >> 63 != 0;
    negate_limbs_if(negative, n);
    const Status status = writer_.push_quotient(list, IntegerRef{{significant(n), negative}}, by);
    if (!status) negate_limbs_if(negative, n);
    return status;
  }

 private:
  IntegerWriter writer_;
  std::uint64_t most_bits_;
};

/// Sums of `Words` words in two's complement. Factors are as wide, and products are cut to that width, so
/// signs need no attention. With `OneWord`, factors are single words instead.
template <std::size_t Words, bool OneWord = false>
class FixedSums {
 public:
  using List = IntegerArray;
  using Sum = std::array<Limb, Words>;
  using Factor = std::conditional_t<OneWord, std::int64_t, Sum>;

  static Factor factor(const List& list, std::size_t i, bool negate) noexcept {
    if constexpr (OneWord) {
      return static_cast<std::int64_t>(list.complement<1>(i, negate)[0]);
    } else {
      return list.complement<Words>(i, negate);
    }
  }
  static void load(Sum& sum, const List& list, std::size_t i) noexcept {
    sum = list.complement<Words>(i, false);
  }

  static void add_product(Sum& sum, const Factor& a, const Factor& b) noexcept {
    if constexpr (Words == 1) {
      sum[0] += static_cast<Limb>(a) * static_cast<Limb>(b);
    } else if constexpr (OneWord && Words == 2) {
      Wide<Limb> total{sum[0], sum[1]};
      scalar::WideLanes::merge(total, multiply_signed(a, b));
      sum = {total.low, total.high};
    } else if constexpr (OneWord) {
      const Wide<Limb> product = multiply_signed(a, b);
      TripleWord total{sum[0], sum[1], sum[2]};
      scalar::WideLanes::merge(total, {product.low, product.high, 0 - (product.high >> 63)});
      sum = {total.low, total.middle, total.high};
    } else {
      TripleWord column;
#pragma GCC unroll 8
      for (std::size_t k = 0; k + 1 < Words; ++k) {
        scalar::WideLanes::merge(column, TripleWord{sum[k], 0, 0});
#pragma GCC unroll 8
        for (std::size_t j = 0; j <= k; ++j) scalar::WideLanes::accumulate(column, a[j], b[k - j]);
        sum[k] = shift_out(column);
      }
#pragma GCC unroll 8
      for (std::size_t j = 0; j < Words; ++j) column.low += a[j] * b[Words - 1 - j];
      sum[Words - 1] += column.low;
    }
  }

  static bool is_zero(const Sum& sum) noexcept {
    Limb any = 0;
#pragma GCC unroll 8
    for (const Limb limb : sum) any |= limb;
    return any == 0;
  }

  static Status push(List& list, Sum& sum) noexcept {
    const Sum taken = std::exchange(sum, {});
    return list.push_complement<Words>(taken);
  }

  static bool is_word(const Sum& sum) noexcept {
    Limb differing = 0;
#pragma GCC unroll 8
    for (std::size_t k = 1; k < Words; ++k) differing |= sum[k] + (sum[0] >> 63);
    return differing == 0;
  }

 private:
  static Wide<Limb> multiply_signed(std::int64_t a, std::int64_t b) noexcept {
#ifdef __SIZEOF_INT128__
    const auto product = static_cast<Uint128>(Int128{a} * b);
    return {static_cast<Limb>(product), static_cast<Limb>(product >> 64)};
#else
    Wide<Limb> product = multiply_wide(static_cast<Limb>(a), static_cast<Limb>(b));
    product.high -= (a < 0 ? static_cast<Limb>(b) : 0) + (b < 0 ? static_cast<Limb>(a) : 0);
    return product;
#endif
  }
};

template <std::size_t Words, bool OneWord = false>
class FixedArithmetic : public IntegerArithmetic, public FixedSums<Words, OneWord> {
 public:
  using List = IntegerArray;
  using Sum = typename FixedSums<Words, OneWord>::Sum;

  FixedArithmetic(Context& context, DigitHeap heap, std::uint64_t most_bits) noexcept
      : IntegerArithmetic(context, heap, std::min<std::uint64_t>(most_bits, 64 * Words - 1)) {}

  [[nodiscard]] Status admit(std::uint64_t bits, std::uint64_t headroom) const noexcept {
    return OneWord && bits > 63 ? sums_too_narrow : IntegerArithmetic::admit(bits, headroom);
  }

  Status push_quotient(List& list, Sum& sum, const Divisor& by) noexcept {
    if (const auto word = static_cast<std::int64_t>(sum[0]);
        this->is_word(sum) && by.is_word() && word != INT64_MIN) {
      if (word % by.word() != 0) return not_divisible;
      sum = {};
      return list.push_word(word / by.word());
    }
    MODLIFT_TRY(push_divided(list, sum, by));
    sum = {};
    return {};
  }
};

/// Sums of any width, as a sign and a magnitude. Each takes what it needs from one array, which is emptied
/// after each range.
class WideArithmetic : public IntegerArithmetic {
 public:
  /// The list may move its digits, as a quotient does while it grows.
  struct Factor {
    const List* list;
    std::size_t index : 8 * sizeof(std::size_t) - 1;
    std::size_t negate : 1;
  };
  struct Sum {
    std::size_t offset;
    std::uint32_t size;  ///< Of its room, which is 0 for a sum that is known to be zero.
    bool negative;
  };

  WideArithmetic(Context& context, DigitHeap heap, std::uint64_t most_bits) noexcept
      : IntegerArithmetic(context, heap, std::min<std::uint64_t>(most_bits, std::uint64_t{1} << 35)),
        limbs_(context, heap) {}

  static Factor factor(const List& list, std::size_t i, bool negate) noexcept {
    return {&list, i & SIZE_MAX / 2, negate ? 1U : 0U};
  }

  void load(Sum& sum, const List& list, std::size_t i) noexcept {
    const IntegerRef n = list.at(i);
    if (fails(limbs_.reserve_more(n.size() + spare_limbs, n.size()))) return;
    std::copy_n(n.limbs().data(), n.size(), limbs_.end());
    adopt(sum, n.size(), n.negative());
  }

  /// The product is made at the end of the array, and stays there if it is the sum's first or its widest
  /// number.
  void add_product(Sum& sum, const Factor& a, const Factor& b) noexcept {
    const IntegerRef x = a.list->at(a.index);
    const IntegerRef y = b.list->at(b.index);
    const std::size_t size = x.size() + y.size();
    if (!outcome_ || fails(limbs_.reserve_more(size + spare_limbs, size)) ||
        fails(writer().multiply({limbs_.end(), size}, x, y)))
      return;
    const bool negative = (x.negative() != y.negative()) != (a.negate != b.negate);
    if (sum.size > size) return add(sum, {limbs_.end(), size}, negative);
    const Sum before = sum;
    adopt(sum, size, negative);
    if (before.size != 0) add(sum, limbs_of(before), before.negative);
  }
  [[nodiscard]] Status outcome() const noexcept { return outcome_; }

  bool is_zero(Sum& sum) noexcept {
    if (sum.size != 0 && limbs_of(sum)[0] == 0 && significant(limbs_of(sum)).empty()) sum = {};
    return sum.size == 0;
  }

  Status push(List& list, Sum& sum) noexcept { return list.push(value_of(std::exchange(sum, {}))); }

  Status push_quotient(List& list, Sum& sum, const Divisor& by) noexcept {
    MODLIFT_TRY(writer().push_quotient(list, value_of(sum), by));
    sum = {};
    return {};
  }

  void end_range() noexcept { limbs_.resize(0); }

 private:
  /// A sum has a limb more than each number in it, so fewer than 2^64 of those cannot overflow it. The second
  /// spare limb lets it take numbers that are a little wider than its first.
  static constexpr std::size_t spare_limbs = 2;

  bool fails(const Status& status) noexcept {
    if (!status) outcome_ = status;
    return !status;
  }

  Limbs limbs_of(const Sum& sum) noexcept { return {limbs_.data() + sum.offset, sum.size}; }
  IntegerRef value_of(const Sum& sum) noexcept {
    return IntegerRef{{significant(limbs_of(sum)), sum.negative}};
  }

  /// Makes the number at the end of the array the sum.
  void adopt(Sum& sum, std::size_t size, bool negative) noexcept {
    sum = {limbs_.size(), static_cast<std::uint32_t>(size + spare_limbs), negative};
    limbs_.end()[size] = limbs_.end()[size + 1] = 0;
    limbs_.resize(sum.offset + sum.size);
  }

  void add(Sum& sum, ConstLimbs n, bool negative) noexcept {
    const Limbs limbs = limbs_of(sum);
    if (negative == sum.negative) {
      add_to_limbs(limbs, n);
    } else if (take_from_limbs(limbs, n)) {
      negate_limbs_if(true, limbs);
      sum.negative = negative;
    }
  }

  DigitBuffer limbs_;
  Status outcome_;
};

/// Residues of one word, whose products are added up unreduced: in a `Wide` or in a `TripleWord`.
template <class Unreduced>
class LazyArithmetic {
 public:
  using List = ElementArray<Residue<>>;
  using Factor = Residue<>;
  using Sum = Unreduced;
  using Divisor = ScalarDivisor<Montgomery<>>;

  /// Whether a Sum holds so many products, and a term of the dividend.
  static bool holds(const Montgomery<>& ring, std::uint64_t products) noexcept {
    const std::uint32_t count_bits = bit_length(products);
    return count_bits < 28 && 2 * bit_length(ring.modulus()) + count_bits <= 8 * sizeof(Sum);
  }

  LazyArithmetic(Context& context, const Montgomery<>& ring) noexcept : context_(context), ring_(ring) {}

  static Status admit(std::uint64_t /*bits*/, std::uint64_t /*headroom*/) noexcept { return {}; }
  [[nodiscard]] Factor factor(const List& list, std::size_t i, bool negate) const noexcept {
    return negate ? ring_.neg(list[i]) : list[i];
  }
  void load(Sum& sum, const List& list, std::size_t i) const noexcept {
    add_product(sum, list[i], ring_.one());
  }

  static void add_product(Sum& sum, Factor a, Factor b) noexcept {
    const Wide<Limb> product = multiply_wide(a.raw(), b.raw());
    scalar::WideLanes::merge(sum, Sum{product.low, product.high});
  }
  static Status outcome() noexcept { return {}; }

  bool is_zero(Sum& sum) const noexcept {
    const TripleWord words = triple(sum);
    if ((words.low | words.middle | words.high) == 0) return true;
    if (constants_of(ring_).reduce(words) != 0) return false;
    sum = {};
    return true;
  }
  Residue<> take(Sum& sum) const noexcept {
    return Residue<>::from_raw(constants_of(ring_).reduce(triple(std::exchange(sum, {}))));
  }
  Status push(List& list, Sum& sum) const noexcept { return list.push_back(take(sum)); }

  [[nodiscard]] Result<Divisor> divisor(const List& list) const { return Divisor::create(ring_, list[0]); }
  Status push_quotient(List& list, Sum& sum, const Divisor& by) const noexcept {
    return list.push_back(*by.quotient(context_, ring_, take(sum)));
  }
  static void end_range() noexcept {}

 private:
  static TripleWord triple(const TripleWord& sum) noexcept { return sum; }
  static TripleWord triple(const Wide<Limb>& sum) noexcept { return {sum.low, sum.high, 0}; }

  Context& context_;
  Montgomery<> ring_;
};

}  // namespace modlift::detail
