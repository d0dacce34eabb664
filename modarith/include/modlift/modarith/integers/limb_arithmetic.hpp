// Products and quotients of natural numbers of any length, on arrays of limbs.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/limb_convolver.hpp>
#include <modlift/modarith/integers/schoolbook.hpp>
#include <modlift/modarith/kernels/workspace.hpp>
#include <utility>

namespace modlift::detail {

template <class T>
bool lacks_memory(const Result<T>& result) noexcept {
  return !result && result.error().code == Errc::out_of_memory;
}

/// It costs nothing to make, and keeps its scratch and its twiddles for later calls. A product never runs out
/// of memory, but takes a slower method; a division needs a few times the room of its operands. Operands may
/// have leading zeros, and lie apart from the results.
class LimbArithmetic {
 public:
  /// Arrays from `take`, and prepared divisors, live until the innermost Frame that was open then ends.
  class Frame : Workspace::Frame {
   public:
    explicit Frame(LimbArithmetic& arithmetic) noexcept : Workspace::Frame(arithmetic.space_) {}
  };

  /// A divisor that is shifted until its top bit is set, and, if it is long, the reciprocal of its top limbs.
  struct Divisor {
    ConstLimbs limbs;
    unsigned shift;
    LimbDivider top;
    ConstLimbs reciprocal;  ///< With t the top k limbs and B = 2^64, it is (B^(2k) - 1) / t - B^k.
  };

  explicit LimbArithmetic(Context& context) noexcept
      : context_(context),
        vectors_(has_vector_product(context.kernel)),
        space_(context),
        convolver_(context) {}

  [[nodiscard]] Context& context() const noexcept { return context_; }
  /// Whether short products run on the vector unit, which makes them several times faster.
  [[nodiscard]] bool has_vectors() const noexcept { return vectors_; }
  [[nodiscard]] LimbConvolver& convolver() noexcept { return convolver_; }

  /// Gives its memory back. Needs: no Frame is open.
  void release() noexcept {
    convolver_.release();
    space_ = Workspace{context_};
  }

  /// `count` residues, or limbs, with unspecified values.
  Result<Residues> take_residues(std::uint64_t count) noexcept {
    const auto taken = space_.take(count);
    if (!lacks_memory(taken)) return taken;
    convolver_.release();
    return space_.take(count);
  }
  Result<Limbs> take(std::uint64_t count) noexcept {
    const Residues taken = MODLIFT_TRY(take_residues(count));
    return Limbs{static_cast<Limb*>(static_cast<void*>(taken.data())), taken.size()};
  }

  /// out = a b. Needs: `out` has at least as many limbs as `a` and `b` have significant ones.
  Status multiply(Limbs out, ConstLimbs a, ConstLimbs b) noexcept {
    a = significant(a);
    b = significant(b);
    if (a.size() < b.size()) std::swap(a, b);
    const std::size_t size = b.empty() ? 0 : a.size() + b.size();
    MODLIFT_EXPECTS(out.size() >= size);
    if (size < out.size()) copy_limbs(out.subspan(size), {});
    if (b.empty()) return {};
    if (a.size() >= least_halved()) return multiply_long(out.first(size), a, b);
    multiply_short(vectors_, out.data(), a, b);
    return context_.spend(8 + a.size() * b.size());
  }

  /// a b, in an array that is taken.
  Result<Limbs> product(ConstLimbs a, ConstLimbs b) noexcept {
    const Limbs out = MODLIFT_TRY(take(std::uint64_t{a.size()} + b.size()));
    MODLIFT_TRY(multiply(out, a, b));
    return out;
  }

  /// Prepares for `divisions` quotients of about `length` limbs, though it serves any. Needs: `b` is not
  /// zero.
  Result<Divisor> prepare(ConstLimbs b, std::size_t length, std::size_t divisions = 1) noexcept {
    b = significant(b);
    const auto shift = static_cast<unsigned>(std::countl_zero(b.back()));
    const Limbs shifted = MODLIFT_TRY(take(b.size()));
    shift_limbs_up(shifted, b, shift);
    Divisor divisor{shifted, shift, LimbDivider{shifted.back()}, {}};
    const std::size_t size = reciprocal_size(b.size(), length, divisions);
    if (size == 0) return divisor;
    const Limbs reciprocal = MODLIFT_TRY(take(size));
    const Frame frame{*this};
    const ConstLimbs top = shifted.last(size);
    const Limbs rest = MODLIFT_TRY(take(2 * size));
    for (std::size_t i = 0; i < size; ++i) {
      rest[i] = ~Limb{0};
      rest[size + i] = ~top[i];
    }
    MODLIFT_TRY(divide_in_place(reciprocal, rest, MODLIFT_TRY(prepare(top, size))));
    divisor.reciprocal = reciprocal;
    return divisor;
  }

  /// Each result is cut or padded with zeros to the length of its array, which may be 0, and may overlap an
  /// operand.
  Status divide(Limbs quotient, Limbs remainder, ConstLimbs a, const Divisor& by) noexcept {
    a = significant(a);
    const Frame frame{*this};
    const std::size_t n = by.limbs.size();
    const std::size_t length = quotient_size(a.size(), n);
    const Limbs both = MODLIFT_TRY(take(2 * std::uint64_t{length} + n));
    const Limbs rest = both.first(length + n);
    shift_limbs_up(rest, a, by.shift);
    MODLIFT_TRY(divide_in_place(both.last(length), rest, by));
    copy_limbs(quotient, both.last(length));
    shift_limbs_down(remainder, rest.first(n), by.shift);
    return {};
  }

  /// The same. Needs: `b` is not zero.
  Status divide(Limbs quotient, Limbs remainder, ConstLimbs a, ConstLimbs b) noexcept {
    a = significant(a);
    b = significant(b);
    if (std::max(a.size(), b.size()) <= longest_short_dividend) {
      divide_short(quotient, remainder, a, b);
      return context_.spend(32 + a.size() * b.size());
    }
    const Frame frame{*this};
    return divide(quotient, remainder, a, MODLIFT_TRY(prepare(b, quotient_size(a.size(), b.size()))));
  }

 private:
  /// The limbs in the shorter operand from which Karatsuba's method and the transform were measured to win.
  [[nodiscard]] std::size_t least_halved() const noexcept { return vectors_ ? longest_vector_factor : 28; }
  [[nodiscard]] std::size_t least_transformed() const noexcept {
    return vectors_ ? 850 : resolve(context_.kernel) == Kernel::scalar ? 2000 : 400;
  }

  /// How many limbs of the quotient are found at a time, or 0 for one by one.
  [[nodiscard]] std::size_t reciprocal_size(std::size_t divisor, std::size_t length,
                                            std::size_t divisions) const noexcept {
    // Measured: a reciprocal repays itself from a division of so many limbs by as many, and on a third of
    // them in either place if the other makes up for it.
    const std::uint64_t least = vectors_ ? 30 : 300;
    if (std::min(divisor, length) < least / 3 ||
        saturating_product(saturating_product(length, divisor), divisions) < least * least) {
      return 0;
    }
    // The reciprocal costs a division of its own length, so a lone division is best done in three steps.
    const std::size_t steps = std::max<std::size_t>((length + divisor - 1) / divisor, divisions > 2 ? 1 : 3);
    return (length + steps - 1) / steps;
  }

  /// Needs: `out` is as long as both, and `a` is no shorter than `b`.
  Status multiply_long(Limbs out, ConstLimbs a, ConstLimbs b) noexcept {
    if (b.size() >= least_transformed()) {
      const Status status = multiply_by_transform(out, a, b);
      if (!lacks_memory(status)) return status;
      convolver_.release();
    }
    if (b.size() >= least_halved()) {
      const Status status =
          2 * b.size() > a.size() + 1 ? multiply_by_karatsuba(out, a, b) : multiply_uneven(out, a, b);
      if (!lacks_memory(status)) return status;
    }
    return multiply_by_blocks(out, a, b);
  }

  Status multiply_by_transform(Limbs out, ConstLimbs a, ConstLimbs b) noexcept {
    const auto first = [&](std::size_t /*only*/) { return SignedLimbs{a}; };
    const auto second = [&](std::size_t /*only*/) { return SignedLimbs{b}; };
    const LimbConvolver::Operand x{{1, limb_bits(a)}, first};
    const LimbConvolver::Operand y{{1, limb_bits(b)}, second};
    return convolver_.multiply({out.data(), 1, out.size()}, x,
                               a.data() == b.data() && a.size() == b.size() ? x : y);
  }

  Status multiply_by_karatsuba(Limbs out, ConstLimbs a, ConstLimbs b) noexcept {
    const Frame frame{*this};
    const std::size_t half = (a.size() + 1) / 2;
    const Limbs scratch = MODLIFT_TRY(take(4 * std::uint64_t{half} + 1));
    const Limbs cross = scratch.first(2 * half);
    const Limbs middle = scratch.subspan(2 * half);
    const Limbs a_gap = middle.first(half);
    const Limbs b_gap = middle.last(half);
    const bool negative =
        distance(a_gap, a.first(half), a.subspan(half)) != distance(b_gap, b.first(half), b.subspan(half));
    MODLIFT_TRY(multiply(cross, a_gap, b_gap));
    MODLIFT_TRY(multiply(out.first(2 * half), a.first(half), b.first(half)));
    MODLIFT_TRY(multiply(out.subspan(2 * half), a.subspan(half), b.subspan(half)));
    copy_limbs(middle, out.first(2 * half));
    add_to_limbs(middle, out.subspan(2 * half));
    negative ? add_to_limbs(middle, cross) : take_from_limbs(middle, cross);
    add_to_limbs(out.subspan(half), significant(middle));
    return {};
  }

  /// out = |a - b|. Returns whether b is the larger. Needs: `out` is as long as `a`, and `b` is no longer.
  static bool distance(Limbs out, ConstLimbs a, ConstLimbs b) noexcept {
    const bool less = significant(a).size() <= b.size() && limbs_less(a.first(b.size()), b);
    copy_limbs(out, less ? b : a);
    take_from_limbs(out, less ? a : b);
    return less;
  }

  Status multiply_uneven(Limbs out, ConstLimbs a, ConstLimbs b) noexcept {
    const Frame frame{*this};
    const std::size_t half = a.size() / 2;
    MODLIFT_TRY(multiply(out, a.first(half), b));
    add_to_limbs(out.subspan(half), MODLIFT_TRY(product(a.subspan(half), b)));
    return {};
  }

  [[gnu::noinline]] Status multiply_by_blocks(Limbs out, ConstLimbs a, ConstLimbs b) noexcept {
    constexpr std::size_t block = longest_vector_factor;
    std::array<Limb, 2 * block> part;
    copy_limbs(out, {});
    for (std::size_t j = 0; j < b.size(); j += block) {
      for (std::size_t i = 0; i < a.size(); i += block) {
        ConstLimbs x = a.subspan(i, std::min(block, a.size() - i));
        ConstLimbs y = b.subspan(j, std::min(block, b.size() - j));
        if (x.size() < y.size()) std::swap(x, y);
        multiply_short(vectors_, part.data(), x, y);
        add_to_limbs(out.subspan(i + j), {part.data(), x.size() + y.size()});
        MODLIFT_TRY(context_.spend(x.size() * y.size()));
      }
    }
    return {};
  }

  /// As `divide_by_limbs`, from the top in steps that can be cancelled.
  Status divide_in_place(Limbs quotient, Limbs rest, const Divisor& by) noexcept {
    constexpr std::size_t plain_step = 64;
    const std::size_t n = by.limbs.size();
    const std::size_t step = by.reciprocal.empty() ? plain_step : by.reciprocal.size();
    for (std::size_t end = quotient.size(); end > 0;) {
      const std::size_t count = std::min(step, end);
      end -= count;
      const Limbs digits = quotient.subspan(end, count);
      if (by.reciprocal.empty() || count < 3) {
        divide_by_limbs(digits, rest.subspan(end, n + count), by.limbs, by.top);
        MODLIFT_TRY(context_.spend(count * (8 + std::uint64_t{n})));
      } else {
        MODLIFT_TRY(divide_by_reciprocal(digits, rest.subspan(end, n + count), by));
      }
    }
    return {};
  }

  /// Barrett's step. The estimate is off by a few units, so one limb above the remainder shows its sign.
  Status divide_by_reciprocal(Limbs digits, Limbs rest, const Divisor& by) noexcept {
    constexpr std::array<Limb, 1> one{1};
    const Frame frame{*this};
    const std::size_t count = digits.size();
    const Limbs scratch = MODLIFT_TRY(take(rest.size()));
    MODLIFT_TRY(multiply(scratch.first(2 * count), rest.last(count), by.reciprocal.last(count)));
    add_limbs(digits, scratch.subspan(count), rest.last(count));
    MODLIFT_TRY(multiply(scratch, digits, by.limbs));
    rest = rest.first(by.limbs.size() + 1);
    subtract_limbs(rest, rest, scratch);
    for (; rest.back() >> 63 != 0; add_to_limbs(rest, by.limbs)) take_from_limbs(digits, one);
    for (; rest.back() != 0 || !limbs_less(rest.first(by.limbs.size()), by.limbs);
         take_from_limbs(rest, by.limbs)) {
      add_to_limbs(digits, one);
    }
    return {};
  }

  Context& context_;
  bool vectors_;
  Workspace space_;
  LimbConvolver convolver_;
};

}  // namespace modlift::detail
