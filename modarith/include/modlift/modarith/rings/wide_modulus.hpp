// Products and remainders for a modulus of many limbs, in nearly linear time.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/limb_arithmetic.hpp>

namespace modlift::detail {

/// Barrett's method. Once it is prepared nothing fails, so it works in a context of its own that is never
/// cancelled, though its memory is the caller's. It cannot be moved.
class WideModulus {
 public:
  explicit WideModulus(Context& context) noexcept
      : own_(borrowing(context.memory())),
        arithmetic_(on_kernel(own_, context.kernel)),
        reciprocal_(context),
        scratch_(context) {}

  /// Prepares for products of numbers of `width` limbs.
  Status reserve(std::size_t width) noexcept { return scratch_.resize(4 * std::uint64_t{width} + 8); }

  /// Prepares for `divide` too. Needs: `modulus` is odd, has the reserved width, and outlives this.
  Status invert(LimbArithmetic& arithmetic, ConstLimbs modulus) noexcept {
    modulus_ = modulus;
    MODLIFT_TRY(reciprocal_.resize(modulus.size() + 2));
    const Limbs ones = scratch_.span(0, window());
    std::fill(ones.begin(), ones.end(), ~Limb{0});
    return arithmetic.divide(reciprocal_.span(), {}, ones, modulus);
  }

  /// It has no leading zeros, and lasts until the next call.
  ConstLimbs product(ConstLimbs a, ConstLimbs b) noexcept {
    return significant(multiply(scratch_.span(), significant(a), significant(b)));
  }

  /// Replaces `rest` by its remainder. The quotient is cut or padded to its array, which may be empty.
  void divide(Limbs quotient, Limbs rest) noexcept {
    copy_limbs(quotient, {});
    const std::size_t width = modulus_.size();
    for (std::size_t end = significant(rest).size(); end >= width;) {
      const std::size_t first = end - std::min(end, window());
      const ConstLimbs digits = divide_window(rest.subspan(first, end - first));
      if (first < quotient.size())
        add_to_limbs(quotient.subspan(first), digits.first(std::min(digits.size(), quotient.size() - first)));
      end = first == 0 ? 0 : first + width;
    }
  }

 private:
  static Allocator borrowing(Memory& lender) noexcept {
    return {[](void* memory, std::size_t bytes) { return static_cast<Memory*>(memory)->allocate(bytes); },
            [](void* memory, void* block, std::size_t bytes) {
              static_cast<Memory*>(memory)->deallocate(block, bytes);
            },
            &lender};
  }

  static Context& on_kernel(Context& context, Kernel kernel) noexcept {
    context.kernel = kernel;
    return context;
  }

  /// The most limbs that one step divides. The reciprocal is that of as many ones.
  [[nodiscard]] std::size_t window() const noexcept { return 2 * modulus_.size() + 1; }

  Limbs multiply(Limbs space, ConstLimbs a, ConstLimbs b) noexcept {
    const Limbs out = space.first(a.size() + b.size());
    MODLIFT_REQUIRES(arithmetic_.multiply(out, a, b));  // It could only fail by being cancelled.
    return out;
  }

  /// The estimate, from as many limbs as the quotient has, is at most 3 too small.
  ConstLimbs divide_window(Limbs rest) noexcept {
    constexpr std::array<Limb, 1> one{1};
    const std::size_t width = modulus_.size();
    if (rest.size() == width && limbs_less(rest, modulus_)) return {};
    const std::size_t count = rest.size() - width + 1;
    const ConstLimbs top = reciprocal_.span().last(std::min(count + 1, reciprocal_.size()));
    const Limbs estimate = multiply(scratch_.span(), rest.last(count), top);
    const Limbs digits = estimate.last(count);
    const ConstLimbs multiple = multiply(scratch_.span().subspan(estimate.size()), digits, modulus_);
    const Limbs low = rest.first(std::min(rest.size(), width + 1));
    subtract_limbs(low, low, multiple);
    copy_limbs(rest.subspan(low.size()), {});
    while ((low.size() > width && low.back() != 0) || !limbs_less(low.first(width), modulus_)) {
      take_from_limbs(low, modulus_);
      add_to_limbs(digits, one);
    }
    return digits;
  }

  Context own_;
  LimbArithmetic arithmetic_;
  ConstLimbs modulus_;
  Buffer<Limb> reciprocal_;
  Buffer<Limb> scratch_;
};

}  // namespace modlift::detail
