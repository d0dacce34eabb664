// From integers to residues, and back by the Chinese remainder theorem.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <modlift/modarith/integers/limbs.hpp>
#include <modlift/modarith/kernels/loops.hpp>
#include <modlift/modarith/runtime/context.hpp>
#include <optional>
#include <span>
#include <type_traits>

namespace modlift {

namespace detail {

/// Minus `value` if `negative`. Signs are unpredictable, so there is no branch.
inline Residue<> with_sign(const Montgomery<>& ring, Residue<> value, bool negative) noexcept {
  const std::uint64_t mask = 0 - (std::uint64_t{negative} & std::uint64_t{!is_zero(value)});
  return Residue<>::from_raw((value.raw() ^ mask) - mask + (ring.modulus() & mask));
}

/// The residue of a `cpp_int` or of SignedLimbs by Horner's rule, which takes the least code.
template <class Int>
Residue<> reduce_by_horner(const Montgomery<>& ring, const Int& n) noexcept {
  const auto base = Residue<>::from_raw(constants_of(ring).entry);  // The residue of 2^64.
  Residue<> residue;
  for (std::size_t i = word_count(n); i-- > 0;) {
    residue = ring.add(residue, ring.from(word_of(n, i)));
    if (i != 0) residue = ring.mul(residue, base);
  }
  return is_negative(n) ? ring.neg(residue) : residue;
}

/// Reduces many multi-limb integers. A block of words times the powers of 2^64 is summed unreduced.
class IntegerReducer {
 public:
  /// Prepares for integers of up to `words` words.
  IntegerReducer(const Montgomery<>& ring, std::uint64_t words) noexcept : ring_(ring) {
    const auto base = Residue<>::from_raw(constants_of(ring).entry);  // The residue of 2^64.
    powers_[0] = ring.from(ring.one().raw());
    for (std::size_t i = 1; i < std::min<std::uint64_t>(words, block); ++i) {
      powers_[i] = ring.mul(powers_[i - 1], base);
    }
    if (words > block) block_power_ = power(ring, base, block);
  }

  /// Takes a `cpp_int` or SignedLimbs.
  template <class Int>
  Residue<> operator()(const Int& n) const noexcept {
    Residue<> residue;
    for (std::size_t end = word_count(n); end > 0;) {
      const std::size_t begin = (end - 1) / block * block;
      TripleWord sum;
      for (std::size_t i = begin; i < end; ++i) sum.add_product(word_of(n, i), powers_[i - begin].raw());
      residue =
          ring_.add(ring_.mul(residue, block_power_), Residue<>::from_raw(constants_of(ring_).reduce(sum)));
      end = begin;
    }
    return with_sign(ring_, residue, is_negative(n));
  }

 private:
  static constexpr std::size_t block = small_code ? 4 : 32;

  Montgomery<> ring_;
  std::array<Residue<>, block> powers_;  // R 2^(64 i), so that reducing a sum leaves Montgomery form.
  Residue<> block_power_;
};

/// out[i] = the residue of words[i].
inline void reduce_words(const Montgomery<>& ring, Residues out,
                         std::span<const std::int64_t> words) noexcept {
  if constexpr (!small_code) {
    if (words.size() >= 2 * widest_vector && has_vector_lanes(ring)) {
      return dispatch(ring, [&](auto on) { on.reduce_words(ring, out.data(), words); });
    }
  }
  const Montgomery<> copy = ring;  // It cannot alias the output.
  for (std::size_t i = 0; i < words.size(); ++i) {
    const auto negative = static_cast<std::uint64_t>(words[i] >> 63);
    out[i] = with_sign(copy, copy.from((static_cast<std::uint64_t>(words[i]) ^ negative) - negative),
                       negative != 0);
  }
}

inline WordArray word_array(SignedLimbs n) noexcept { return {n.limbs.data(), n.limbs.size()}; }

/// Whether `word_array` gives all of such a number.
template <class Int>
concept HasWholeWords = !MultiLimb<Int> || sizeof(*std::declval<Int>().backend().limbs()) == sizeof(Limb);

/// Sets out[i] to the residue of `*number(i)`, wherever there is one: `number` gives a pointer to a
/// `cpp_int`, or optional SignedLimbs. Needs: none has more than `words` words.
template <class Number>
void reduce_integers(const Montgomery<>& ring, Residues out, std::uint64_t words, Number number) noexcept {
  constexpr std::size_t most_words = sum_capacity / 2;
  if constexpr (!small_code && HasWholeWords<std::remove_cvref_t<decltype(*number(0))>>) {
    if (out.size() >= (words > most_words ? 2 : widest_vector) && has_vector_lanes(ring)) {
      constexpr std::size_t batch = 256;
      const std::size_t stride =
          whole_vectors(static_cast<std::size_t>(std::min<std::uint64_t>(words, most_words)));
      const auto radix = Residue<>::from_raw(constants_of(ring).entry);
      const Residue<> step = words > stride ? power(ring, radix, stride) : Residue<>{};
      std::array<Residue<>, 2 * most_words> places;
      const Residues low_places{places.data(), stride};
      fill_powers(ring, low_places, ring.from(ring.one().raw()), radix);
      scale(ring, {&places[stride], stride}, ring.from(std::uint64_t{1} << 32), low_places);
      std::array<WordArray, batch> numbers;
      std::array<Residue<>, batch> residues;
      std::array<std::size_t, batch> targets;  // Twice the index, plus 1 for a negative number.
      for (std::size_t i = 0; i < out.size();) {
        std::size_t count = 0;
        for (; i < out.size() && count < batch; ++i) {
          const auto n = number(i);
          if (!n) continue;
          if constexpr (std::is_pointer_v<decltype(n)>) {
            __builtin_prefetch(number(std::min(i + batch / 4, out.size() - 1)));
          }
          targets[count] = 2 * i + (is_negative(*n) ? 1 : 0);
          numbers[count++] = word_array(*n);
        }
        dispatch(ring, [&](auto on) {
          on.reduce_integers(ring, residues.data(), {numbers.data(), count}, {places.data(), 2, stride},
                             step);
        });
        for (std::size_t k = 0; k < count; ++k)
          out[targets[k] / 2] = with_sign(ring, residues[k], targets[k] % 2 != 0);
      }
      return;
    }
  }
  const IntegerReducer reduce{ring, words};
  for (std::size_t i = 0; i < out.size(); ++i) {
    if (!small_code && i + WordArray::ahead < out.size()) {
      if (const auto later = number(i + WordArray::ahead)) word_array(*later).prefetch();
    }
    if (const auto n = number(i)) out[i] = reduce(*n);
  }
}

/// value += modulus * digit, in place. Needs: 0 <= value < modulus, and the sum fits the type.
template <MultiLimb Int>
void add_digit(Int& value, const Int& modulus, std::uint64_t digit) {
  if constexpr (small_code || std::numeric_limits<Int>::is_bounded ||
                sizeof(*value.backend().limbs()) != sizeof(digit)) {
    value += modulus * digit;
  } else {
    const std::size_t known = word_count(value);
    const auto size = static_cast<unsigned>(word_count(modulus));
    value.backend().resize(size + 1, size + 1);
    auto* const words = value.backend().limbs();
    const auto* const factor = modulus.backend().limbs();
    std::uint64_t carry = 0;
    for (std::size_t i = 0; i < size; ++i) {
      const auto product = multiply_wide<std::uint64_t>(factor[i], digit);
      const std::uint64_t partial = product.low + (i < known ? words[i] : 0);
      words[i] = partial + carry;
      carry = product.high + std::uint64_t{partial < product.low} + std::uint64_t{words[i] < partial};
    }
    words[size] = carry;
    value.backend().normalize();
  }
}

}  // namespace detail

/// The residue of a multi-limb integer of either sign.
template <detail::MultiLimb Int>
[[nodiscard]] Residue<> residue_of(const Montgomery<>& ring, const Int& n) noexcept {
  if constexpr (detail::small_code) return detail::reduce_by_horner(ring, n);
  return detail::IntegerReducer{ring, detail::word_count(n)}(n);
}

/// Folds one more modulus n into `values`, which are known modulo `modulus`. Each becomes the number in
/// [0, `modulus` * n) that also has the matching residue, and `modulus` is multiplied by n. Start from
/// zeros and a modulus of 1. Moduli that share a factor give Errc::bad_input, and change nothing.
template <detail::MultiLimb Int>
Status chinese_remainder(Context& context, std::type_identity_t<std::span<Int>> values, Int& modulus,
                         const Montgomery<>& ring, std::span<const Residue<>> residues) {
  if (values.size() != residues.size()) return Error{Errc::bad_input, "each value needs one residue"};
  MODLIFT_TRY(
      detail::admit_bits<Int>(context, detail::bit_length(modulus) + detail::bit_length(ring.modulus())));
  const auto inverse = ring.inverse(residue_of(ring, modulus));
  if (!inverse) return Error{Errc::bad_input, "the moduli are not coprime"};
  MODLIFT_TRY(context.spend(std::uint64_t{values.size()} * detail::word_count(modulus)));

  return detail::guarded([&]() -> Status {
    std::array<Residue<>, detail::small_code ? 1 : 256> block;
    for (std::size_t first = 0; first < values.size(); first += block.size()) {
      const Residues known{block.data(), std::min(block.size(), values.size() - first)};
      if constexpr (detail::small_code) {
        block[0] = residue_of(ring, values[first]);
      } else {
        detail::reduce_integers(ring, known, detail::word_count(modulus),
                                [&](std::size_t i) { return &values[first + i]; });
      }
      for (std::size_t i = 0; i < known.size(); ++i) {
        const auto digit = ring.mul(ring.sub(residues[first + i], known[i]), *inverse);
        detail::add_digit(values[first + i], modulus, ring.value(digit));
      }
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
