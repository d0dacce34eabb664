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
#include <utility>

namespace modlift::detail {

/// a += b or a -= b, modulo the width of `a`. Needs: `b` is no wider.
inline void add_signed_limbs(Limbs a, ConstLimbs b, bool subtract) noexcept {
  subtract ? take_from_limbs(a, b) : add_to_limbs(a, b);
}

/// Each operation appends its result to `out`, in which no operand may lie.
class IntegerWriter {
 public:
  IntegerWriter(Context& context, DigitHeap heap) noexcept : context_(context), scratch_(context, heap) {}

  /// Returns false, and appends nothing, if the sum is zero.
  static Result<bool> push_sum(IntegerArray& out, IntegerRef a, IntegerRef b) noexcept {
    if (a.size() < b.size() || (a.size() == b.size() && limbs_less(a.limbs(), b.limbs()))) std::swap(a, b);
    const bool subtract = a.negative() != b.negative();
    if (subtract && std::ranges::equal(a.limbs(), b.limbs())) return false;
    const Limbs sum = MODLIFT_TRY(out.open(a.size() + 1));
    copy_limbs(sum, a.limbs());
    add_signed_limbs(sum, b.limbs(), subtract);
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
    MODLIFT_TRY(arithmetic().multiply(product, a.limbs(), b.limbs()));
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
    MODLIFT_TRY(arithmetic().divide(quotient, remainder, a.limbs(), b.limbs()));
    return significant(remainder).empty() ? out.close(quotient, negative) : not_divisible;
  }

  /// The product of the magnitudes, which lasts until the next operation.
  Result<ConstLimbs> product(const IntegerRef& a, const IntegerRef& b) noexcept {
    const std::size_t size = a.size() + b.size();
    MODLIFT_TRY(scratch_.reserve_more(size, size));
    MODLIFT_TRY(arithmetic().multiply({scratch_.data(), size}, a.limbs(), b.limbs()));
    return ConstLimbs{scratch_.data(), size};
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
  std::optional<HeapContext> outside_;
  std::optional<LimbArithmetic> arithmetic_;
  DigitBuffer scratch_;
};

}  // namespace modlift::detail
