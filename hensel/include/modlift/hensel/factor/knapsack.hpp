// Van Hoeij's knapsack: which sets of modular factors can make up a factor over Z.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/factor/lattice.hpp>
#include <modlift/poly/dense/prime_power_arithmetic.hpp>
#include <span>

namespace modlift::detail {

/// A coefficient of f g' / g, for a factor g of f over Z, is a small integer. It is also the sum of the same
/// coefficient of f u' / u over the modular factors u of g. Divided by the modulus, those are fractions whose
/// sum is close to a whole number.
///
/// Gives those fractions for a monic `u`: the `count` coefficients after the leading one, highest first.
/// Needs: `count` below the degree of `f`.
inline Result<LimbArray> derivative_fractions(const PowerArithmetic& arithmetic, LimbRange f, LimbRange u,
                                              std::size_t count) {
  const PrimePowerRing& ring = arithmetic.ring();
  const auto derivative =
      MODLIFT_TRY(arithmetic.generate(u.size() - 1, [&](const PrimePowerRing& own, Limbs out, std::size_t i) {
        own.from(out, i + 1);
        own.mul(out, out, u[i + 1]);
      }));
  const LimbRange top = LimbRange{derivative}.high(count + 1);
  const auto product = MODLIFT_TRY(arithmetic.multiply(f.high(count + 1), top, top.size() - 1, count + 1));
  const auto quotient = MODLIFT_TRY(arithmetic.long_quotient(product, u));
  // With W = 2^(64 width), floor(c W / p^k) is an exact quotient once c W has lost its remainder.
  auto space = MODLIFT_TRY(LimbArray::zeros(arithmetic.context(), count, 2 * ring.width()));
  return arithmetic.generate(count, [&](const PrimePowerRing& own, Limbs out, std::size_t i) {
    const Limbs shifted = space[i];
    own.value(shifted.last(own.width()), quotient[count - 1 - i]);
    own.from_limbs(out, shifted);
    own.value(out, out);
    take_from_limbs(shifted, out);
    own.divide_by_modulus(out, shifted);
  });
}

/// A lattice that holds a short vector for each true factor: `unit` at each of its modular factors, and then
/// one entry for each list of fractions that was fed in. That entry is the sum of the fractions' leading
/// bits, less the nearest whole number. Bits come a few at a time, so every entry stays in a word.
class Knapsack {
 public:
  Knapsack(Context& context, std::size_t factors) noexcept
      : context_(context),
        lattice_(context),
        factors_(factors),
        unit_bits_(bit_length(factors) + 1),
        digits_(context) {}

  Status start() {
    if (unit_bits_ > step_bits) return lattice_too_large;
    MODLIFT_TRY(digits_.resize(factors_));
    MODLIFT_TRY(lattice_.grow(factors_, factors_));
    for (std::size_t i = 0; i < factors_; ++i) lattice_[i][i] = std::int64_t{1} << unit_bits_;
    return {};
  }

  /// At least the number of true factors.
  [[nodiscard]] std::size_t dimension() const noexcept { return lattice_.rows(); }

  /// Starts on one fraction for each modular factor, such that each true factor's sum is within
  /// 2^-`accuracy` of a whole number. Needs: they stay alive, and have `accuracy` bits and those of the unit.
  Status open(std::span<const ConstLimbs> fractions, std::uint64_t accuracy) {
    fractions_ = fractions;
    // Then a true sum is off by half a unit at most, and cutting the fractions short adds less than that.
    usable_ = accuracy + unit_bits_ - 1;
    used_ = 0;
    if (MODLIFT_TRY(tells_nothing())) used_ = usable_;
    return {};
  }

  [[nodiscard]] bool has_bits_left() const noexcept { return used_ < usable_; }

  /// Appends some bits to the last column, and drops the rows that have become too long.
  Status feed() {
    const bool is_new = used_ == 0;
    if (is_new) MODLIFT_TRY(lattice_.grow(lattice_.rows() + 1, lattice_.columns() + 1));
    const unsigned bits = load_digits(used_);
    used_ += bits;
    bool grew = is_new;
    for (std::size_t i = 0; i < lattice_.rows(); ++i) {
      const Lattice::Row row = lattice_[i];
      if (!has_room(row, bits)) return lattice_too_large;
      row.back() = extended(row, row.back(), bits, is_new);
      grew = grew || !is_noise(row, row.back());
    }
    if (is_new) lattice_[lattice_.rows() - 1].back() = std::int64_t{1} << bits;
    MODLIFT_TRY(context_.spend(std::uint64_t{lattice_.rows()} * lattice_.columns()));
    if (!grew) return {};
    MODLIFT_TRY(lattice_.reduce());
    return lattice_.discard_long_rows(std::uint64_t{lattice_.columns()} << 2 * unit_bits_);
  }

  /// Numbers the sets of modular factors that no row tells apart, and so no true factor does either.
  /// Returns how many there are.
  Result<std::size_t> classify(std::span<std::size_t> classes) {
    auto hashes = MODLIFT_TRY(allocate<std::uint64_t>(context_, factors_));
    for (std::size_t row = 0; row < lattice_.rows(); ++row) {
      for (std::size_t i = 0; i < factors_; ++i)
        hashes[i] = hashes[i] * 0x9e3779b97f4a7c15 + static_cast<std::uint64_t>(lattice_[row][i]);
    }
    const auto alike = [&](std::size_t i, std::size_t j) {
      if (hashes[i] != hashes[j]) return false;
      for (std::size_t row = 0; row < lattice_.rows(); ++row) {
        if (lattice_[row][i] != lattice_[row][j]) return false;
      }
      return true;
    };
    std::size_t count = 0;
    for (std::size_t i = 0; i < factors_; ++i) {
      std::size_t twin = 0;
      while (twin < i && !alike(i, twin)) ++twin;
      classes[i] = twin < i ? classes[twin] : count++;
      MODLIFT_TRY(context_.spend(factors_));
    }
    return count;
  }

 private:
  /// A pass of the reduction can lose twice this many of the 53 bits of a double.
  static constexpr unsigned step_bits = 16;

  /// Returns how many bits each has.
  unsigned load_digits(std::uint64_t used) noexcept {
    const unsigned step = lattice_.rows() < Lattice::many_rows ? step_bits : step_bits * 3 / 4;
    const auto bits =
        static_cast<unsigned>(std::min<std::uint64_t>(usable_ - used, step + (used == 0 ? unit_bits_ : 0)));
    for (std::size_t i = 0; i < factors_; ++i) {
      digits_[i] = static_cast<std::int64_t>(
          bit_field(fractions_[i], 64 * std::uint64_t{fractions_[i].size()} - used - bits, bits));
    }
    return bits;
  }

  static bool has_room(Lattice::Row row, unsigned bits) noexcept {
    return Lattice::bits_of(row) + bits < Lattice::widest_entry;
  }

  /// A row's entry with the loaded digits appended. There are fewer factors than half a unit, so the sum has
  /// no more bits than an entry and a digit together.
  [[nodiscard]] std::int64_t extended(Lattice::Row row, std::int64_t entry, unsigned bits,
                                      bool is_new) const noexcept {
    const std::int64_t radix = std::int64_t{1} << bits;
    std::int64_t sum = entry * radix;
    for (std::size_t i = 0; i < factors_; ++i) sum += (row[i] >> unit_bits_) * digits_[i];
    return is_new ? ((sum + radix / 2) & (radix - 1)) - radix / 2 : sum;
  }

  /// Whether an entry is no larger than the row would have if it were a combination of true factors.
  [[nodiscard]] bool is_noise(Lattice::Row row, std::int64_t entry) const noexcept {
    return bit_length(magnitude(entry)) <= Lattice::bits_of(row.first(factors_));
  }

  /// Whether every row already has a small sum, to the last bit. Such a column would only raise the bound.
  Result<bool> tells_nothing() {
    auto entries = MODLIFT_TRY(allocate<std::int64_t>(context_, lattice_.rows()));
    for (std::uint64_t used = 0; used < usable_;) {
      const unsigned bits = load_digits(used);
      for (std::size_t i = 0; i < entries.size(); ++i) {
        if (!has_room(lattice_[i], bits)) return lattice_too_large;
        entries[i] = extended(lattice_[i], entries[i], bits, used == 0);
        if (!is_noise(lattice_[i], entries[i])) return false;
      }
      used += bits;
      MODLIFT_TRY(context_.spend(4 * std::uint64_t{entries.size()} * factors_));
    }
    return true;
  }

  Context& context_;
  Lattice lattice_;
  std::size_t factors_;
  std::uint32_t unit_bits_;
  Buffer<std::int64_t> digits_;
  std::span<const ConstLimbs> fractions_;
  std::uint64_t usable_ = 0;
  std::uint64_t used_ = 0;
};

}  // namespace modlift::detail
