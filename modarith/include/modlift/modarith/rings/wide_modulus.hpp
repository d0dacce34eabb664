// Products and remainders for a modulus of many limbs, in nearly linear time.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/limb_arithmetic.hpp>
#include <utility>

namespace modlift::detail {

/// Barrett's method. Once it is prepared nothing fails, so it works in a context of its own that only `serve`
/// lets be cancelled, though its memory is the caller's. It cannot be moved.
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

  /// In place of `invert`: takes the reciprocal that `other` has of the same modulus.
  Status follow(const WideModulus& other, ConstLimbs modulus) noexcept {
    modulus_ = modulus;
    return reciprocal_.append(other.reciprocal_.span());
  }

  /// Calls `step`, during which the products use the threads of `caller`, and are cancelled with it. What
  /// they give is then meaningless.
  Status serve(Context& caller, FunctionRef<void()> step) {
    const auto ask = [&](const Context& /*own*/) { return static_cast<bool>(caller.spend(UINT32_MAX)); };
    BorrowedThreads threads{caller.executor};
    if (caller.monitor) own_.monitor = ask;
    if (caller.executor != nullptr) own_.executor = &threads;
    step();
    own_.monitor = {};
    own_.executor = nullptr;
    return std::exchange(outcome_, {});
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
  /// The lender's threads, with a lock of its own. That is held while the caller's memory is drawn on, which
  /// may take the lender's.
  struct BorrowedThreads final : Executor {
    explicit BorrowedThreads(Executor* executor) noexcept : lender(executor) {}

    [[nodiscard]] std::size_t workers() const noexcept override { return lender->workers(); }
    void run(std::size_t count, FunctionRef<void(std::size_t)> task) noexcept override {
      lender->run(count, task);
    }
    void lock() noexcept override { turnstile.enter(); }
    void unlock() noexcept override { turnstile.leave(); }

    Executor* lender;
    Turnstile turnstile;
  };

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
    if (outcome_) outcome_ = arithmetic_.multiply(out, a, b);  // It can only fail by being cancelled.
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
    while (outcome_ && ((low.size() > width && low.back() != 0) || !limbs_less(low.first(width), modulus_))) {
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
  Status outcome_;
};

}  // namespace modlift::detail
