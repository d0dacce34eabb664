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
      return static_cast<std::int64_t>(complement(list, i, negate)[0]);
    } else {
      return complement(list, i, negate);
    }
  }
  static void load(Sum& sum, const List& list, std::size_t i) noexcept { sum = complement(list, i, false); }

  static void add_product(Sum& sum, const Factor& a, const Factor& b) noexcept {
    if constexpr (OneWord && Words == 2) {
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
    Sum taken = std::exchange(sum, {});
    return is_word(taken) ? list.push_word(static_cast<std::int64_t>(taken[0])) : list.push_complement(taken);
  }

  static bool is_word(const Sum& sum) noexcept {
    Limb differing = 0;
#pragma GCC unroll 8
    for (std::size_t k = 1; k < Words; ++k) differing |= sum[k] + (sum[0] >> 63);
    return differing == 0;
  }

 private:
  static Sum complement(const List& list, std::size_t i, bool negate) noexcept {
    Sum n;
    if (list.is_narrow(i)) {
      const std::int64_t word = negate ? -list.narrow_value(i) : list.narrow_value(i);
      n.fill(word < 0 ? UINT64_MAX : 0);
      n[0] = static_cast<Limb>(word);
    } else {
      const SignedLimbs wide = list.wide_value(i);
      copy_limbs(n, wide.limbs);
      negate_limbs_if(wide.negative != negate, n);
    }
    return n;
  }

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

/// Sums of any width in two's complement. Each takes what it needs from one array, which is emptied after
/// each range.
class WideArithmetic : public IntegerArithmetic {
 public:
  struct Factor {
    const List* list;
    std::size_t index : 8 * sizeof(std::size_t) - 1;
    std::size_t negate : 1;
  };
  struct Sum {
    std::size_t offset = 0;
    std::size_t size = 0;
  };

  WideArithmetic(Context& context, DigitHeap heap, std::uint64_t most_bits) noexcept
      : IntegerArithmetic(context, heap, most_bits), limbs_(context, heap) {}

  static Factor factor(const List& list, std::size_t i, bool negate) noexcept {
    return {&list, i & SIZE_MAX / 2, negate ? 1U : 0U};
  }

  void load(Sum& sum, const List& list, std::size_t i) noexcept {
    const IntegerRef n = list.at(i);
    if (outcome_) outcome_ = add(sum, n.limbs(), n.negative());
  }

  void add_product(Sum& sum, const Factor& a, const Factor& b) noexcept {
    if (!outcome_) return;
    const IntegerRef x = a.list->at(a.index);
    const IntegerRef y = b.list->at(b.index);
    const auto product = writer().product(x, y);
    outcome_ = product ? add(sum, *product, (x.negative() != y.negative()) != (a.negate != b.negate))
                       : product.error();
  }
  [[nodiscard]] Status outcome() const noexcept { return outcome_; }

  bool is_zero(Sum& sum) noexcept {
    if (sum.size != 0 && std::ranges::all_of(limbs_of(sum), [](Limb limb) { return limb == 0; })) sum = {};
    return sum.size == 0;
  }

  Status push(List& list, Sum& sum) noexcept {
    return list.push_complement(limbs_of(std::exchange(sum, {})));
  }

  Status push_quotient(List& list, Sum& sum, const Divisor& by) noexcept {
    MODLIFT_TRY(push_divided(list, limbs_of(sum), by));
    sum = {};
    return {};
  }

  void end_range() noexcept { limbs_.resize(0); }

 private:
  Limbs limbs_of(const Sum& sum) noexcept { return {limbs_.data() + sum.offset, sum.size}; }

  /// A sum has a limb more than each number that was added to it, so fewer than 2^63 of those cannot overflow
  /// it.
  Status add(Sum& sum, ConstLimbs n, bool subtract) noexcept {
    if (sum.size <= n.size()) {
      // The old limbs are left behind, so a sum that grows again at least doubles.
      const Sum wider{limbs_.size(), std::max(n.size() + 2, sum.size > n.size() / 2 ? 2 * sum.size : 0)};
      MODLIFT_TRY(limbs_.reserve_more(wider.size, wider.size));
      limbs_.resize(wider.offset + wider.size);
      const Limb sign = sum.size == 0 ? 0 : 0 - (limbs_of(sum).back() >> 63);
      std::fill(std::copy_n(limbs_of(sum).data(), sum.size, limbs_of(wider).data()), limbs_.end(), sign);
      sum = wider;
    }
    add_signed_limbs(limbs_of(sum), n, subtract);
    return {};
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
  Status push(List& list, Sum& sum) const noexcept { return list.push_back(take(sum)); }

  [[nodiscard]] Result<Divisor> divisor(const List& list) const { return Divisor::create(ring_, list[0]); }
  Status push_quotient(List& list, Sum& sum, const Divisor& by) const noexcept {
    return list.push_back(*by.quotient(context_, ring_, take(sum)));
  }
  static void end_range() noexcept {}

 private:
  static TripleWord triple(const TripleWord& sum) noexcept { return sum; }
  static TripleWord triple(const Wide<Limb>& sum) noexcept { return {sum.low, sum.high, 0}; }

  Residue<> take(Sum& sum) const noexcept {
    return Residue<>::from_raw(constants_of(ring_).reduce(triple(std::exchange(sum, {}))));
  }

  Context& context_;
  Montgomery<> ring_;
};

}  // namespace modlift::detail
