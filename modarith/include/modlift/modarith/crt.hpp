// From integers to residues, and back by the Chinese remainder theorem.
#pragma once

#include <cstddef>
#include <modlift/modarith/context.hpp>
#include <modlift/modarith/integer.hpp>
#include <modlift/modarith/montgomery.hpp>
#include <span>

namespace modlift {

/// The residue of a multi-limb integer of either sign.
template <detail::MultiLimb Int>
[[nodiscard]] Residue<> residue_of(const Montgomery<>& ring, const Int& n) noexcept {
  const auto& constants = ring.constants();
  // The stored form of 2^64 is its own product with R, which is `entry`. Two chains hide the latency.
  const auto base = Residue<>::from_raw(constants.entry);
  const auto square = ring.mul(base, base);
  std::size_t i = detail::word_count(n);
  Residue<> even = i % 2 != 0 ? ring.from(detail::word_of(n, --i)) : ring.zero();
  Residue<> odd;
  for (; i > 0; i -= 2) {
    odd = ring.add(ring.mul(odd, square), ring.from(detail::word_of(n, i - 1)));
    even = ring.add(ring.mul(even, square), ring.from(detail::word_of(n, i - 2)));
  }
  const Residue<> residue = ring.add(ring.mul(odd, base), even);
  return detail::is_negative(n) ? ring.neg(residue) : residue;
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
  return detail::guarded([&]() -> Status {
    for (std::size_t i = 0; i < values.size(); ++i) {
      const auto digit = ring.mul(ring.sub(residues[i], residue_of(ring, values[i])), *inverse);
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
