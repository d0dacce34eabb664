// The ring Z/p^k, for any prime below 2^64 and any precision.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/limbs.hpp>
#include <modlift/modarith/integers/radix.hpp>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/modarith/rings/precision.hpp>
#include <modlift/modarith/rings/wide_modulus.hpp>
#include <modlift/modarith/runtime/box.hpp>
#include <optional>

namespace modlift {

class PrimePowerRing;

namespace detail {
/// The same ring if its modulus is an odd word, and otherwise null.
inline const Montgomery<>* word_ring(const PrimePowerRing& ring) noexcept;

/// The same ring with scratch space of its own, for another thread.
inline Result<PrimePowerRing> copy_ring(Context& context, const PrimePowerRing& ring);

/// Calls `step`, which makes about so many `products` in `ring`, and accounts for them. Long ones use the
/// threads of the context and can be cancelled, which leaves what the step writes meaningless.
template <class Step>
MODLIFT_DETAIL_VANISHES inline Status ring_step(Context& context, const PrimePowerRing& ring,
                                                std::uint64_t products, Step step);

/// The work of one product of residues of `width` limbs, for Context::spend.
constexpr std::uint64_t product_work(std::uint64_t width) noexcept { return 8 + 2 * width * width; }

inline constexpr Error no_precision{Errc::bad_input, "the power of the prime must be at least 1"};
inline constexpr Error precision_too_high{Errc::limit,
                                          "the power of the prime is too large: past the size limit"};
}  // namespace detail

/// The integers modulo p^k. A residue is `width()` limbs in the caller's memory, and all zeros are zero.
/// A narrow odd modulus uses Montgomery form, in one word where it fits and otherwise with
/// R = 2^(64 (width + 1)). A wide one, and 2^k, use plain binary.
///
/// An output may be one of the inputs. The ring holds scratch space in its context's memory, so one thread
/// uses both at a time. Cost: a product is nearly linear in the width, and cannot be cancelled.
class PrimePowerRing {
 public:
  static Result<PrimePowerRing> create(Context& context, std::uint64_t prime, std::uint64_t exponent) {
    return create(context, MODLIFT_TRY(PrimeField::create(prime)), exponent);
  }

  static Result<PrimePowerRing> create(Context& context, const PrimeField& field, std::uint64_t exponent) {
    if (exponent == 0) return detail::no_precision;

    const std::uint64_t most_bits = std::min(context.limits.modulus_bits, context.limits.integer_bits);
    if (detail::least_power_bits(field.order(), exponent) > most_bits) return detail::precision_too_high;
    PrimePowerRing ring{context, field, exponent};
    MODLIFT_TRY(ring.find_modulus(context));
    if (detail::limb_bits(ring.modulus()) - 1 > most_bits) return detail::precision_too_high;
    MODLIFT_TRY(ring.find_constants(context));
    return ring;
  }

  /// Z/p.
  [[nodiscard]] const PrimeField& field() const noexcept { return field_; }
  [[nodiscard]] std::uint64_t exponent() const noexcept { return exponent_; }
  /// p^k. It has one limb more than a residue if it is a power of 2^64.
  [[nodiscard]] ConstLimbs modulus() const noexcept { return modulus_.span(); }
  [[nodiscard]] std::size_t width() const noexcept { return width_; }

  /// An array of `count` zeros.
  Result<LimbArray> residues(Context& context, std::uint64_t count) const {
    return LimbArray::zeros(context, count, width_);
  }

  [[nodiscard]] ConstLimbs one() const noexcept { return slot(Slot::one); }
  [[nodiscard]] static bool is_zero(ConstLimbs a) noexcept { return detail::significant(a).empty(); }

  void add(Limbs out, ConstLimbs a, ConstLimbs b) const noexcept {
    settle(out, detail::add_limbs(out, a, b));
  }
  void sub(Limbs out, ConstLimbs a, ConstLimbs b) const noexcept {
    if (detail::subtract_limbs(out, a, b)) detail::add_limbs(out, out, modulus());
    if (is_binary()) out.back() &= top_mask_;
  }
  void neg(Limbs out, ConstLimbs a) const noexcept { sub(out, slot(Slot::zero), a); }

  void mul(Limbs out, ConstLimbs a, ConstLimbs b) const noexcept {
    if (word_) {
      out[0] = word_->mul(Residue<>::from_raw(a[0]), Residue<>::from_raw(b[0])).raw();
      return;
    }
    detail::copy_limbs(sum_.span(), {});
    accumulate(sum_.span(), a, b);
    reduce(out, sum_.span());
  }

  /// A sum of products is gathered in this many limbs, which start as zeros, and is reduced once.
  [[nodiscard]] std::size_t sum_width() const noexcept { return 2 * width_ + 1; }

  /// sum += a b. Needs: fewer than 2^28 products in a sum.
  void accumulate(Limbs sum, ConstLimbs a, ConstLimbs b) const noexcept {
    add_product(is_binary() ? sum.first(width_) : sum, a, b);
  }

  /// The residue of a sum of products, which is overwritten.
  void reduce(Limbs out, Limbs sum) const noexcept {
    if (word_) {
      out[0] = detail::constants_of(*word_).reduce(detail::TripleWord{sum[0], sum[1], sum[2]});
    } else if (is_binary()) {
      detail::copy_limbs(out, sum);
      out.back() &= top_mask_;
    } else if (is_wide()) {
      wide().divide({}, sum);
      detail::copy_limbs(out, sum);
    } else {
      reduce_montgomery(out, sum);
    }
  }

  /// For natural numbers: sum += `times` p^k, cut to the width of `sum`. Needs: `sum` apart from `times`.
  void add_multiple_of_modulus(Limbs sum, ConstLimbs times) const noexcept {
    for (std::size_t first = 0; first < std::min(times.size(), sum.size()); first += width_)
      add_product(sum.subspan(first), times.subspan(first, std::min(width_, times.size() - first)),
                  modulus());
  }

  /// For natural numbers: out = `multiple` / p^k. It may overwrite `multiple`.
  /// Needs: the quotient is exact and fits, and they are apart.
  void divide_by_modulus(Limbs out, Limbs multiple) const noexcept {
    is_wide() && !is_binary() ? wide().divide(out, multiple)
                              : detail::divide_limbs_exactly(out, multiple, modulus());
  }

  /// By Newton's iteration, in up to 2 log2(k) products. It is Errc::zero_divisor if p divides `a`.
  Status invert(Context& context, Limbs out, ConstLimbs a) const noexcept {
    const auto start = field_.inverse(reduce_to_field(a));
    if (!start) return Error{Errc::zero_divisor, "the prime divides a number that had to be inverted"};
    const Limbs x = slot(Slot::first);
    const Limbs error = slot(Slot::second);
    from(x, field_.value(*start));
    bool is_exact = false;
    for (std::uint64_t correct = 1; correct < exponent_ && !is_exact; correct *= 2) {
      MODLIFT_TRY(detail::ring_step(context, *this, 2, [&] {
        mul(error, a, x);
        sub(error, one(), error);
        is_exact = is_zero(error);
        mul(error, error, x);
        add(x, x, error);
      }));
    }
    detail::copy_limbs(out, x);
    return {};
  }

  /// The residue of a natural number of any width. Needs: `out` apart from it.
  void from_limbs(Limbs out, ConstLimbs number) const noexcept {
    number = detail::significant(number);
    from_words(out, number.size(), [&](std::size_t i) { return number[i]; });
  }

  /// The residue of a built-in integer, a BigInt or a FixedInt.
  template <class Number>
  void from(Limbs out, const Number& number) const noexcept {
    if constexpr (std::unsigned_integral<Number>) {
      from_words(out, 1, [&](std::size_t) { return Limb{number}; });
    } else if constexpr (std::integral<Number>) {
      from(out, detail::magnitude(number));
      if (number < 0) neg(out, out);
    } else {
      from_words(out, detail::word_count(number), [&](std::size_t i) { return detail::word_of(number, i); });
      if (detail::is_negative(number)) neg(out, out);
    }
  }

  /// The number from 0 to p^k - 1 that `a` stands for. Needs: `out` at least `width()` long.
  void value(Limbs out, ConstLimbs a) const noexcept {
    if (is_wide()) return detail::copy_limbs(out, a);
    detail::copy_limbs(sum_.span(), a);
    detail::copy_limbs(out, {});
    reduce(out.first(width_), sum_.span());
  }

  /// The magnitude of the number in (-p^k / 2, p^k / 2] that `a` stands for. Returns whether it is negative.
  bool symmetric_value(Limbs out, ConstLimbs a) const noexcept {
    const Limbs opposite = slot(Slot::piece);
    value(out, a);
    neg(opposite, out.first(width_));
    if (!detail::limbs_less(opposite, out.first(width_))) return false;
    detail::copy_limbs(out, opposite);
    return true;
  }

  /// The number in (-p^k / 2, p^k / 2] that `a` stands for.
  template <class Int>
  Result<Int> symmetric(const Context& context, ConstLimbs a) const {
    const bool negative = symmetric_value(slot(Slot::first), a);
    return detail::guarded(
        [&] { return detail::integer_from_limbs<Int>(context, slot(Slot::first), negative); });
  }

  /// `a` modulo p, in `field()`.
  [[nodiscard]] Residue<> reduce_to_field(ConstLimbs a) const noexcept {
    const Limbs number = slot(Slot::piece);
    value(number, a);
    const Residue<> radix = field_.add(field_.from(UINT64_MAX), field_.one());
    Residue<> image;
    for (std::size_t i = width_; i-- > 0;)
      image = field_.add(field_.mul(image, radix), field_.from(number[i]));
    return image;
  }

 private:
  friend const Montgomery<>* detail::word_ring(const PrimePowerRing& ring) noexcept;
  friend Result<PrimePowerRing> detail::copy_ring(Context& context, const PrimePowerRing& ring);
  template <class Step>
  friend Status detail::ring_step(Context& context, const PrimePowerRing& ring, std::uint64_t products,
                                  Step step);

  /// Measured: from 2 to 6 limbs, lifts take about as long in either form.
  static constexpr std::size_t least_wide = 4;

  /// In Montgomery form, `radix` stands for 2^(64 width), and `entry` for R. The last three are scratch.
  enum class Slot : std::uint8_t { zero, one, radix, entry, piece, first, second, count };

  PrimePowerRing(Context& context, const PrimeField& field, std::uint64_t exponent) noexcept
      : field_(field), exponent_(exponent), modulus_(context), sum_(context) {
    field_.set_kernel(context.kernel);
  }

  [[nodiscard]] bool is_binary() const noexcept { return field_.order() == 2; }
  [[nodiscard]] bool is_wide() const noexcept { return !detail::small_code && width_ >= least_wide; }
  [[nodiscard]] detail::WideModulus& wide() const noexcept { return **wide_.begin(); }
  [[nodiscard]] Limbs slot(Slot which) const noexcept { return slots_[static_cast<std::size_t>(which)]; }

  Status find_modulus(Context& context) {
    if (is_binary()) {
      MODLIFT_TRY(modulus_.resize(exponent_ / 64 + 1));
      modulus_.back() = Limb{1} << exponent_ % 64;
      width_ = static_cast<std::size_t>((exponent_ + 63) / 64);
      top_mask_ = ~Limb{0} >> (0 - exponent_) % 64;
      return {};
    }
    const detail::WordPower block{field_.order()};
    std::uint64_t left = exponent_;
    if (!detail::small_code && left / block.exponent >= detail::short_groups) {
      detail::LimbArithmetic arithmetic{context};
      MODLIFT_TRY(modulus_.append(MODLIFT_TRY(
          detail::radix_power(arithmetic, static_cast<std::size_t>(left / block.exponent), block.value))));
      left %= block.exponent;
    } else {
      MODLIFT_TRY(modulus_.push_back(1));
    }
    while (left != 0) {
      Limb factor = 1;
      for (std::uint32_t i = 0; i < block.exponent && left != 0; ++i, --left) factor *= field_.order();
      const Limb carry = detail::scale_limbs(modulus_.span(), factor);
      if (carry != 0) MODLIFT_TRY(modulus_.push_back(carry));
      MODLIFT_TRY(context.spend(modulus_.size()));
    }
    width_ = modulus_.size();
    return {};
  }

  Status take_space(Context& context) {
    slots_ = MODLIFT_TRY(residues(context, static_cast<std::size_t>(Slot::count)));
    if (is_wide()) {
      *wide_.begin() = MODLIFT_TRY(detail::make_box<detail::WideModulus>(context, context));
      MODLIFT_TRY(wide().reserve(width_));
    }
    return sum_.resize(sum_width());
  }

  Status find_constants(Context& context) {
    MODLIFT_TRY(take_space(context));
    const Limbs unit = slot(Slot::one);
    const Limbs radix = slot(Slot::radix);
    const Limbs entry = slot(Slot::entry);
    if (is_wide() && !is_binary()) {
      detail::LimbArithmetic arithmetic{context};
      MODLIFT_TRY(wide().invert(arithmetic, modulus()));
    }
    if (is_binary() || is_wide()) {
      unit[0] = entry[0] = 1;
    } else if (width_ == 1) {
      word_ = *Montgomery<>::create(modulus_[0]);
      word_->set_kernel(context.kernel);
      unit[0] = word_->one().raw();
      radix[0] = word_->add(word_->from(UINT64_MAX), word_->one()).raw();
    } else {
      negated_inverse_ = 0 - detail::limb_inverse(modulus_[0]);
      unit.back() = 1;
      for (int i = 0; i < 128; ++i) add(unit, unit, unit);
      detail::copy_limbs(entry, unit);
      for (int i = 0; i < 64; ++i) add(entry, entry, entry);
      detail::copy_limbs(radix, entry);
      for (std::uint32_t bit = detail::bit_length(width_) - 1; bit-- > 0;) {
        mul(radix, radix, radix);
        MODLIFT_TRY(context.spend(detail::product_work(width_)));
        if ((width_ >> bit & 1) != 0) mul(radix, radix, entry);
        MODLIFT_TRY(context.spend(detail::product_work(width_)));
      }
      mul(entry, entry, radix);
    }
    return {};
  }

  /// sum += a b, cut to the width of `sum`.
  void add_product(Limbs sum, ConstLimbs a, ConstLimbs b) const noexcept {
    if (!is_wide()) return detail::add_limb_product(sum, a, b);
    const ConstLimbs product = wide().product(a, b);
    detail::add_to_limbs(sum, product.first(std::min(product.size(), sum.size())));
  }

  /// Brings a number below twice the modulus, whose top bit is `carry`, into range.
  void settle(Limbs a, bool carry) const noexcept {
    if (is_binary()) {
      a.back() &= top_mask_;
    } else if (carry || !detail::limbs_less(a, modulus())) {
      detail::subtract_limbs(a, a, modulus());
    }
  }

  /// Adds the multiple of the modulus that clears the lowest width + 1 limbs, which take its cofactor.
  void reduce_montgomery(Limbs out, Limbs sum) const noexcept {
    detail::TripleWord column;
    for (std::size_t i = 0; i <= width_; ++i) {
      column.add_product(sum[i], 1);
      detail::add_column(column, sum, i, modulus(), i);
      sum[i] = column.low * negated_inverse_;
      column.add_product(sum[i], modulus_[0]);
      detail::shift_out(column);
    }
    for (std::size_t i = width_ + 1; i < sum_width(); ++i) {
      column.add_product(sum[i], 1);
      detail::add_column(column, sum, width_ + 1, modulus(), i);
      out[i - width_ - 1] = detail::shift_out(column);
    }
    settle(out, column.low != 0);
  }

  /// Horner's rule, on pieces as wide as a residue.
  template <class WordAt>
  void from_words(Limbs out, std::size_t count, WordAt word_at) const noexcept {
    const Limbs piece = slot(Slot::piece);
    detail::copy_limbs(out, {});
    for (std::size_t end = count; end != 0;) {
      const std::size_t first = (end - 1) / width_ * width_;
      for (std::size_t i = first; i < end; ++i) piece[i - first] = word_at(i);
      if (is_wide()) {
        detail::copy_limbs(sum_.span(), piece.first(end - first));
        if (end != count) detail::copy_limbs(sum_.span(width_, width_), out);
        reduce(out, sum_.span());
        end = first;
        continue;
      }
      if (end != count) mul(out, out, slot(Slot::radix));
      if (word_) {
        piece[0] = word_->from(piece[0]).raw();
      } else {
        mul(piece, piece.first(end - first), slot(Slot::entry));
      }
      add(out, out, piece);
      end = first;
    }
  }

  PrimeField field_;
  std::uint64_t exponent_;
  Buffer<Limb> modulus_;
  std::size_t width_ = 0;
  Limb top_mask_ = 0;         // For 2^k, the bits of a residue's last limb.
  Limb negated_inverse_ = 0;  // -1 / modulus, modulo 2^64.
  std::optional<Montgomery<>> word_;
  std::array<detail::Box<detail::WideModulus>, detail::small_code ? 0 : 1> wide_;
  mutable LimbArray slots_;
  mutable Buffer<Limb> sum_;
};

inline const Montgomery<>* detail::word_ring(const PrimePowerRing& ring) noexcept {
  return ring.word_ ? &*ring.word_ : nullptr;
}

inline Result<PrimePowerRing> detail::copy_ring(Context& context, const PrimePowerRing& ring) {
  PrimePowerRing copy{context, ring.field_, ring.exponent_};
  MODLIFT_TRY(copy.modulus_.append(ring.modulus()));
  copy.width_ = ring.width_;
  copy.top_mask_ = ring.top_mask_;
  copy.negated_inverse_ = ring.negated_inverse_;
  copy.word_ = ring.word_;
  MODLIFT_TRY(copy.take_space(context));
  for (std::size_t i = 0; i < ring.slots_.size(); ++i) copy_limbs(copy.slots_[i], ring.slots_[i]);
  if (ring.is_wide()) MODLIFT_TRY(copy.wide().follow(ring.wide(), copy.modulus()));
  return copy;
}

template <class Step>
inline Status detail::ring_step(Context& context, const PrimePowerRing& ring, std::uint64_t products,
                                Step step) {
  constexpr std::size_t least_served = 1024;  // A shorter product takes under 0.1 ms.
  if (!small_code && ring.width() >= least_served) {
    MODLIFT_TRY(ring.wide().serve(context, step));
  } else {
    step();
  }
  return context.spend(products * product_work(ring.width()));
}

}  // namespace modlift
