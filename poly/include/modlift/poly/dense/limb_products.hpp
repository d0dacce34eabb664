// Exact products of dense polynomials whose coefficients are arrays of limbs.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/limb_arithmetic.hpp>
#include <modlift/modarith/runtime/turns.hpp>

namespace modlift::detail {

/// Consecutive coefficients of a polynomial, lowest first. The highest may be zero.
class LimbRange {
 public:
  LimbRange(const LimbArray& array) noexcept : array_(&array), size_(array.size()) {}

  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] std::size_t width() const noexcept { return array_->width(); }
  ConstLimbs operator[](std::size_t i) const noexcept { return (*array_)[first_ + i]; }

  /// The lowest or the highest `count`, or all if there are fewer.
  [[nodiscard]] LimbRange low(std::size_t count) const noexcept {
    LimbRange part = *this;
    part.size_ = std::min(size_, count);
    return part;
  }
  [[nodiscard]] LimbRange high(std::size_t count) const noexcept {
    LimbRange part = low(count);
    part.first_ += size_ - part.size_;
    return part;
  }

  /// The width of the widest.
  [[nodiscard]] std::uint64_t bits() const noexcept {
    std::uint64_t bits = 0;
    for (std::size_t i = 0; i < size_; ++i) bits = std::max(bits, limb_bits((*this)[i]));
    return bits;
  }

 private:
  const LimbArray* array_;
  std::size_t first_ = 0;
  std::size_t size_;
};

/// Multiplies by transforms or, if they do not pay or have no room, pair by pair.
class NaturalConvolver {
 public:
  /// Is given a worker's context and number, as from `in_turns`, an index into the wanted coefficients, and
  /// that coefficient, which it may overwrite.
  using Sink = FunctionRef<Status(Context&, std::size_t, std::size_t, Limbs)>;

  explicit NaturalConvolver(Context& context) noexcept
      : context_(context), arithmetic_(context), sum_(context) {}

  [[nodiscard]] Context& context() const noexcept { return context_; }

  /// Whether a transform beats `pairs` products of numbers of `width` limbs, for `length` coefficients.
  [[nodiscard]] static bool transform_pays(std::uint64_t pairs, std::uint64_t length,
                                           std::uint64_t width) noexcept {
    return !small_code && saturating_product(pairs, pair_work(width)) >
                              transform_setup + saturating_product(length * width, transform_work);
  }

  /// Passes `count` coefficients of a b from `first` on to `sink`, each in `width` limbs, which must hold it.
  /// Needs: they exist, and neither operand has more than `first + count`.
  Status multiply(LimbRange a, LimbRange b, std::size_t first, std::size_t count, std::size_t width,
                  std::size_t workers, Sink sink) {
    if constexpr (!small_code) {
      const std::uint64_t pairs =
          std::uint64_t{std::min(a.size(), b.size())} * std::min(std::max(a.size(), b.size()), count);
      if (transform_pays(pairs, std::uint64_t{a.size()} + b.size(), std::min(a.width(), b.width()))) {
        const Status status = multiply_by_transform(a, b, first, count, width, workers, sink);
        if (!lacks_memory(status)) return status;
        arithmetic_.release();
      }
    }
    return in_turns(context_, workers, count,
                    [&](Context& local, std::size_t worker, std::size_t begin, std::size_t end) {
                      const auto take = [&](std::size_t column, Limbs sum) {
                        return sink(local, worker, column - first, sum);
                      };
                      if constexpr (!small_code) {
                        if (worker != 0)
                          return NaturalConvolver{local}.multiply_by_pairs(a, b, first + begin, first + end,
                                                                           width, take);
                      }
                      return multiply_by_pairs(a, b, first + begin, first + end, width, take);
                    });
  }

 private:
  /// In products of limbs: a transform's fixed cost, and its cost for each limb of the operands.
  static constexpr std::uint64_t transform_setup = 1500;
  static constexpr std::uint64_t transform_work = 60;
  /// From this width on, a product is faster made apart than added to the sum column by column.
  static constexpr std::size_t least_apart = 8;

  /// Wide products are faster than their number of limb products suggests.
  static constexpr std::uint64_t pair_work(std::uint64_t width) noexcept {
    return width < least_apart ? (width + 3) * (width + 3)
                               : width * std::min(width / 4 + 12, 2 * transform_work);
  }

  template <class Take>
  Status multiply_by_pairs(LimbRange a, LimbRange b, std::size_t begin, std::size_t end, std::size_t width,
                           Take take) {
    MODLIFT_TRY(sum_.resize(width));
    for (std::size_t column = begin; column < end; ++column) {
      copy_limbs(sum_.span(), {});
      for (std::size_t j = column - std::min(column, b.size() - 1); j <= column && j < a.size(); ++j) {
        MODLIFT_TRY(add_product(a[j], b[column - j]));
      }
      MODLIFT_TRY(take(column, sum_.span()));
    }
    return {};
  }

  Status add_product(ConstLimbs a, ConstLimbs b) noexcept {
    if (!small_code && std::min(a.size(), b.size()) >= least_apart) {
      const LimbArithmetic::Frame frame{arithmetic_};
      const auto product = arithmetic_.product(a, b);
      if (product) add_to_limbs(sum_.span(), significant(*product));
      if (!lacks_memory(product)) return product ? Status{} : product.error();
    }
    add_limb_product(sum_.span(), a, b);
    return context_.spend(std::uint64_t{a.size()} * b.size());
  }

  Status multiply_by_transform(LimbRange a, LimbRange b, std::size_t first, std::size_t count,
                               std::size_t width, std::size_t workers, Sink sink) {
    const LimbArithmetic::Frame frame{arithmetic_};
    const Limbs all = MODLIFT_TRY(arithmetic_.take(saturating_product(count, width)));
    const MatrixView<Limb> sums{all.data(), count, width};
    const auto left = [&](std::size_t i) { return SignedLimbs{a[i]}; };
    const auto right = [&](std::size_t i) { return SignedLimbs{b[i]}; };
    MODLIFT_TRY(arithmetic_.convolver().multiply(sums, {{a.size(), a.bits()}, left},
                                                 {{b.size(), b.bits()}, right}, first));
    return step_in_turns(context_, workers, count, [&](Context& local, std::size_t worker, std::size_t i) {
      return sink(local, worker, i, sums.row(i));
    });
  }

  Context& context_;
  LimbArithmetic arithmetic_;
  Buffer<Limb> sum_;
};

}  // namespace modlift::detail
