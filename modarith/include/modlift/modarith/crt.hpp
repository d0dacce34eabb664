// From integers to residues, and back by the Chinese remainder theorem.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/context.hpp>
#include <modlift/modarith/integer.hpp>
#include <modlift/modarith/montgomery.hpp>
#include <span>

namespace modlift {

namespace detail {

/// Reduces many multi-limb integers. A block of words times the powers of 2^64 is summed unreduced.
class IntegerReducer {
 public:
  /// Prepares for integers of up to `words` words.
  IntegerReducer(const Montgomery<>& ring, std::uint64_t words) noexcept : ring_(ring) {
    const auto base = Residue<>::from_raw(ring.constants().entry);  // The residue of 2^64.
    powers_[0] = ring.from(ring.one().raw());
    for (std::size_t i = 1; i < std::min<std::uint64_t>(words, block); ++i) {
      powers_[i] = ring.mul(powers_[i - 1], base);
    }
    if (words > block) block_power_ = power(ring, base, block);
  }

  template <MultiLimb Int>
  Residue<> operator()(const Int& n) const noexcept {
    Residue<> residue;
    for (std::size_t end = word_count(n); end > 0;) {
      const std::size_t begin = (end - 1) / block * block;
      TripleWord sum;
      for (std::size_t i = begin; i < end; ++i) sum.add_product(word_of(n, i), powers_[i - begin].raw());
      residue =
          ring_.add(ring_.mul(residue, block_power_), Residue<>::from_raw(ring_.constants().reduce(sum)));
      end = begin;
    }
    return is_negative(n) ? ring_.neg(residue) : residue;
  }

 private:
  static constexpr std::size_t block = small_code ? 4 : 32;

  Montgomery<> ring_;
  std::array<Residue<>, block> powers_;  // R 2^(64 i), so that reducing a sum leaves Montgomery form.
  Residue<> block_power_;
};

}  // namespace detail

/// The residue of a multi-limb integer of either sign.
template <detail::MultiLimb Int>
[[nodiscard]] Residue<> residue_of(const Montgomery<>& ring, const Int& n) noexcept {
  return detail::IntegerReducer{ring, detail::word_count(n)}(n);
}

/// Folds one more modulus n into `values`, which are known modulo `modulus`. Each becomes the number in
/// [0, `modulus` * n) that also has the matching residue, and `modulus` is multiplied by n. Start from
/// zeros and a modulus of 1. Moduli that share a factor give Errc::bad_input, and change nothing.
template <detail::MultiLimb Int>
Status chinese_remainder(Context& context, std::span<Int> values, Int& modulus, const Montgomery<>& ring,
                         std::span<const Residue<>> residues) {
  if (values.size() != residues.size()) return Error{Errc::bad_input, "each value needs one residue"};
  MODLIFT_TRY(
      detail::admit_bits<Int>(context, detail::bit_length(modulus) + detail::bit_length(ring.modulus())));
  const auto inverse = ring.inverse(residue_of(ring, modulus));
  if (!inverse) return Error{Errc::bad_input, "the moduli are not coprime"};
  MODLIFT_TRY(context.spend(std::uint64_t{values.size()} * detail::word_count(modulus)));
  const detail::IntegerReducer reduce{ring, detail::word_count(modulus)};
  return detail::guarded([&]() -> Status {
    for (std::size_t i = 0; i < values.size(); ++i) {
      const auto digit = ring.mul(ring.sub(residues[i], reduce(values[i])), *inverse);
      values[i] += modulus * ring.value(digit);
    }
    modulus *= ring.modulus();
    return {};
  });
}

/// The number in (-modulus/2, modulus/2] that is congruent to `value`. Needs: 0 <= value < modulus.
template <detail::MultiLimb Int>
[[nodiscard]] Int symmetric_residue(const Int& value, const Int& modulus) {
  const Int complement = modulus - value;
  return complement < value ? -complement : value;
}

}  // namespace modlift
