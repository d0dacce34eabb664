// Sums, products and quotients of single integers, written straight into an array.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/limb_arithmetic.hpp>
#include <modlift/modarith/runtime/heap_context.hpp>
#include <modlift/poly/scalars/operations.hpp>
#include <modlift/poly/terms/integer_array.hpp>
#include <optional>
#include <tuple>
#include <utility>

namespace modlift::detail {

/// Each operation appends its result to `out`, in which no operand may lie.
class IntegerWriter {
 public:
  IntegerWriter(Context& context, DigitHeap heap) noexcept
      : context_(context), vectors_(has_vector_product(context.kernel)), scratch_(context, heap) {}

  /// Returns false, and appends nothing, if the sum is zero.
  static Result<bool> push_sum(IntegerArray& out, IntegerRef a, IntegerRef b) noexcept {
    if (a.size() < b.size() || (a.size() == b.size() && limbs_less(a.limbs(), b.limbs()))) std::swap(a, b);
    const bool subtract = a.negative() != b.negative();
    if (subtract && std::ranges::equal(a.limbs(), b.limbs())) return false;
    const Limbs sum = MODLIFT_TRY(out.open(a.size() + 1));
    copy_limbs(sum, a.limbs());
    subtract ? take_from_limbs(sum, b.limbs()) : add_to_limbs(sum, b.limbs());
    MODLIFT_TRY(out.close(sum, a.negative()));
    return true;
  }

  Status push_product(IntegerArray& out, const IntegerRef& a, const IntegerRef& b) noexcept {
    const bool negative = a.negative() != b.negative();
    if (a.size() + b.size() == 2) {
      const auto product = multiply_wide(a.limbs()[0], b.limbs()[0]);
      const std::array limbs{product.low, product.high};
      return out.push(IntegerRef{{{limbs.data(), product.high != 0 ? 2U : 1U}, negative}});
    }
    const Limbs product = MODLIFT_TRY(out.open(a.size() + b.size()));
    MODLIFT_TRY(multiply(product, a, b));
    return out.close(product, negative);
  }

  /// An inexact division is Errc::no_result. Needs: neither is zero.
  Status push_quotient(IntegerArray& out, const IntegerRef& a, const IntegerRef& b) noexcept {
    if (b.is_unit()) return out.push(a.negated_if(b.negative()));
    if (a.size() < b.size()) return not_divisible;
    const bool negative = a.negative() != b.negative();
    if (a.size() == 1) {
      const Limb quotient = a.limbs()[0] / b.limbs()[0];
      if (quotient * b.limbs()[0] != a.limbs()[0]) return not_divisible;
      return out.push(IntegerRef{{{&quotient, 1}, negative}});
    }
    const Limbs quotient = MODLIFT_TRY(out.open(a.size() - b.size() + 1));
    Limb word = 0;
    if (b.size() > 1) MODLIFT_TRY(scratch_.reserve_more(b.size(), b.size()));
    const Limbs remainder{b.size() > 1 ? scratch_.data() : &word, b.size()};
    if (a.size() <= longest_short_dividend) {
      divide_short(quotient, remainder, a.limbs(), b.limbs());
    } else {
      MODLIFT_TRY(arithmetic().divide(quotient, remainder, a.limbs(), b.limbs()));
    }
    return significant(remainder).empty() ? out.close(quotient, negative) : not_divisible;
  }

  /// The product of the magnitudes. Needs: `out` is as long as both.
  Status multiply(Limbs out, const IntegerRef& a, const IntegerRef& b) noexcept {
    constexpr std::size_t most_short_limbs =
        24;  // Such a product needs no scratch, and is over before a monitor is due.
    const auto& [shorter, longer] = a.size() < b.size() ? std::tie(a, b) : std::tie(b, a);
    if (longer.size() > most_short_limbs) return arithmetic().multiply(out, a.limbs(), b.limbs());
    multiply_short(vectors_, out.data(), longer.limbs(), shorter.limbs());
    return {};
  }

 private:
  /// Its scratch lies where the digits do.
  LimbArithmetic& arithmetic() noexcept {
    if (arithmetic_) return *arithmetic_;
    if constexpr (!MODLIFT_BARE_METAL) {
      if (scratch_.heap() != nullptr && !context_.memory().holds_digits())
        return arithmetic_.emplace(outside_.emplace(context_).get());
    }
    return arithmetic_.emplace(context_);
  }

  Context& context_;
  bool vectors_;
  std::optional<HeapContext> outside_;
  std::optional<LimbArithmetic> arithmetic_;
  DigitBuffer scratch_;
};

}  // namespace modlift::detail
