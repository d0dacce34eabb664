// Arithmetic modulo an odd word, without division.
#pragma once

#include <algorithm>
#include <bit>
#include <concepts>
#include <cstdint>
#include <limits>
#include <modlift/modarith/runtime/double_word.hpp>
#include <modlift/modarith/runtime/instruction_set.hpp>
#include <modlift/modarith/runtime/result.hpp>
#include <modlift/modarith/words/ring_concepts.hpp>
#include <optional>
#include <type_traits>
#include <utility>

namespace modlift {

/// A residue in Montgomery form. It converts to and from a number only through its ring.
/// `Modulus` is 0 when the modulus is given at run time.
template <std::unsigned_integral Word = std::uint64_t, Word Modulus = 0>
class Residue {
 public:
  constexpr Residue() noexcept = default;

  /// The stored word, which serves hashing and kernels, and is not the residue's value.
  [[nodiscard]] constexpr Word raw() const noexcept { return raw_; }
  [[nodiscard]] static constexpr Residue from_raw(Word raw) noexcept {
    Residue residue;
    residue.raw_ = raw;
    return residue;
  }

  friend constexpr bool operator==(Residue, Residue) = default;

 private:
  Word raw_ = 0;
};

template <std::unsigned_integral Word = std::uint64_t, Word Modulus = 0>
class Montgomery;

namespace detail {

/// Vector kernels multiply 52-bit lanes, and need two bits of slack in them.
inline constexpr unsigned vector_radix_bits = 52;
inline constexpr std::uint64_t vector_modulus_limit = std::uint64_t{1} << 50;

/// The constants of a modulus n. With W = 2^(bits of Word), x is stored as xR mod n, where R = W / 2^shift.
/// R is 2^52 for a modulus that the vector kernels take, so that they and scalar code share residues.
template <class Word>
struct MontgomeryConstants {
  static constexpr unsigned bits = std::numeric_limits<Word>::digits;

  Word modulus;
  Word inverse;    // 1/n mod W
  Word one = 0;    // R mod n
  Word entry = 0;  // RW mod n
  Word fold = 0;   // W^2 mod n
  std::uint8_t shift = 0;
  Kernel kernel = Kernel::automatic;

  constexpr explicit MontgomeryConstants(Word n) noexcept : modulus(n), inverse(n) {
    if (n == 2) {
      // R = 2 is no unit, but with these constants `reduce` returns the parity, so that Z/2 is served too.
      inverse = one = 1;
      shift = bits - 1;
      return;
    }
    for (unsigned correct = 3; correct < bits; correct *= 2) {
      inverse = static_cast<Word>(inverse * (2 - std::uint64_t{n} * inverse));
    }
    if (bits == 64 && n < vector_modulus_limit) shift = 64 - vector_radix_bits;
    const Word w = word_remainder(static_cast<Word>(0 - n), n);
    fold = add(w, w);
    for (unsigned doublings = 1; doublings < bits; doublings *= 2) fold = reduce_product(fold, fold);
    one = shift == 0 ? w : reduce_product(w, static_cast<Word>(Word{1} << (bits - shift)));
    entry = reduce_product(one, fold);
  }

  /// Small code has one copy of each operation, and this is the subtraction inside them.
  [[nodiscard]] MODLIFT_DETAIL_VANISHES constexpr Word sub_inlined(Word a, Word b) const noexcept {
    return static_cast<Word>(a - b + (a < b ? modulus : 0));
  }
  [[nodiscard]] MODLIFT_DETAIL_SHARED constexpr Word sub(Word a, Word b) const noexcept {
    return sub_inlined(a, b);
  }
  [[nodiscard]] MODLIFT_DETAIL_SHARED constexpr Word add(Word a, Word b) const noexcept {
    return sub_inlined(a, static_cast<Word>(modulus - b));
  }

  /// x / W mod n. Needs: x < nW. The low words of x and qn agree, so the high ones give the quotient.
  [[nodiscard]] constexpr Word reduce(Wide<Word> x) const noexcept {
    const auto q = static_cast<Word>(std::uint64_t{x.low} * inverse);
    return sub_inlined(x.high, multiply_wide(q, modulus).high);
  }

  /// a b / W mod n.
  [[nodiscard]] MODLIFT_DETAIL_SHARED constexpr Word reduce_product(Word a, Word b) const noexcept {
    return reduce(multiply_wide(a, b));
  }
  /// a b / R mod n.
  [[nodiscard]] MODLIFT_DETAIL_SHARED constexpr Word mul(Word a, Word b) const noexcept {
    return reduce(multiply_wide(a, static_cast<Word>(b << shift)));
  }

  /// x / R mod n, for a sum of fewer than 2^28 products of stored words.
  [[nodiscard]] constexpr Word reduce(TripleWord x) const noexcept {
    if (shift != 0)
      x = {x.low << shift, (x.middle << shift) | (x.low >> (64 - shift)), x.middle >> (64 - shift)};
    if (x.high != 0 || x.middle >= modulus) {
      x.middle = reduce_product(reduce(Wide<Word>{x.middle, x.high}), fold);
    }
    return reduce(Wide<Word>{x.low, modulus == 2 ? 0 : x.middle});
  }

  /// The same as `invert`, in a third of the code: a bit at a time, with a r = u and a s = v throughout.
  [[nodiscard]] constexpr std::optional<Word> invert_by_bits(Word a) const noexcept {
    Word u = modulus;
    Word r = 0;
    const auto half = [&](Word x) { return static_cast<Word>(x / 2 + (x % 2 == 0 ? 0 : modulus / 2 + 1)); };
    for (Word v = a, s = 1; v != 0; v /= 2, s = half(s)) {
      if (v % 2 == 0) continue;
      if (v < u) {
        std::swap(u, v);
        std::swap(r, s);
      }
      v = static_cast<Word>(v - u);
      s = sub_inlined(s, r);
    }
    return u == 1 ? std::optional{r} : std::nullopt;
  }

  /// 1/a mod n, by the binary gcd with its halvings put off to the end. Needs: 0 < a < n, and n is odd.
  [[nodiscard]] constexpr std::optional<Word> invert(Word a) const noexcept {
    // u and v are odd, n = u s + v r, and a s = v 2^twos and a r = -u 2^twos, or both the other way round.
    auto twos = static_cast<unsigned>(std::countr_zero(a));
    Word u = modulus;
    auto v = static_cast<Word>(a >> twos);
    Word r = 0;
    Word s = 1;
    Word negative = 0;
    while (u != v) {
      // The comparison is a toss of a coin, so a mask takes the place of a branch.
      const auto swap = static_cast<Word>(Word{0} - Word{u < v});
      const auto difference = static_cast<Word>(u - v);
      const auto halvings = static_cast<unsigned>(std::countr_zero(difference));
      const auto kept = static_cast<Word>(s ^ ((r ^ s) & swap));
      v = std::min(u, v);
      u = static_cast<Word>(static_cast<Word>((difference ^ swap) - swap) >> halvings);
      r = static_cast<Word>(r + s);
      s = static_cast<Word>(kept << halvings);
      negative ^= swap;
      twos += halvings;
    }
    if (u != 1) return std::nullopt;
    for (; twos >= bits; twos -= bits) s = reduce(Wide<Word>{s, 0});
    if (twos != 0)
      s = reduce(Wide<Word>{static_cast<Word>(s << (bits - twos)), static_cast<Word>(s >> twos)});
    return negative != 0 ? sub(0, s) : s;
  }
};

struct NoConstants {};

/// For the kernels.
template <class Word, Word Modulus>
constexpr const MontgomeryConstants<Word>& constants_of(const Montgomery<Word, Modulus>& ring) noexcept {
  return ring.constants();
}

}  // namespace detail

/// The integers modulo an odd n, from 1 to the largest Word. Everything is `constexpr`, and nothing is
/// constant-time. With `Modulus` = 0 the ring comes from `create`; otherwise it is an empty object.
template <std::unsigned_integral Word, Word Modulus>
class Montgomery {
  static_assert(Modulus == 0 || Modulus % 2 == 1, "Montgomery form needs an odd modulus");
  using Constants = detail::MontgomeryConstants<Word>;

 public:
  using Element = Residue<Word, Modulus>;

  constexpr Montgomery() noexcept { static_assert(Modulus != 0, "use Montgomery::create(modulus)"); }

  static constexpr Result<Montgomery> create(Word modulus) noexcept {
    static_assert(Modulus == 0, "the modulus is already fixed");
    if (modulus % 2 == 0) return Error{Errc::bad_input, "Montgomery form needs an odd modulus"};
    return Montgomery{modulus};
  }

  [[nodiscard]] constexpr Word modulus() const noexcept { return constants().modulus; }
  [[nodiscard]] constexpr Element zero() const noexcept { return {}; }
  [[nodiscard]] constexpr Element one() const noexcept { return Element::from_raw(constants().one); }

  /// The residue of any built-in integer, signed or not.
  template <std::integral Number>
  [[nodiscard]] constexpr Element from(Number number) const noexcept {
    if constexpr (std::is_signed_v<Number>) {
      const Element positive = from(detail::magnitude(number));
      return number < 0 ? neg(positive) : positive;
    } else if constexpr (sizeof(Number) > sizeof(Word)) {
      return from(static_cast<Word>(number % modulus()));
    } else {
      if (modulus() == 2) return Element::from_raw(static_cast<Word>(number & 1U));
      return Element::from_raw(constants().reduce_product(number, constants().entry));
    }
  }

  /// The number from 0 to n - 1 that `a` stands for.
  [[nodiscard]] constexpr Word value(Element a) const noexcept { return mul(Element::from_raw(1), a).raw(); }

  [[nodiscard]] MODLIFT_DETAIL_VANISHES constexpr Element add(Element a, Element b) const noexcept {
    return Element::from_raw(constants().add(a.raw(), b.raw()));
  }
  [[nodiscard]] MODLIFT_DETAIL_VANISHES constexpr Element sub(Element a, Element b) const noexcept {
    return Element::from_raw(constants().sub(a.raw(), b.raw()));
  }
  [[nodiscard]] MODLIFT_DETAIL_VANISHES constexpr Element neg(Element a) const noexcept {
    return sub(zero(), a);
  }
  [[nodiscard]] MODLIFT_DETAIL_VANISHES constexpr Element mul(Element a, Element b) const noexcept {
    return Element::from_raw(constants().mul(a.raw(), b.raw()));
  }

  /// Has no value if `a` shares a factor with the modulus.
  [[nodiscard]] constexpr std::optional<Element> inverse(Element a) const noexcept {
    if (modulus() == 1 || (modulus() == 2 && a.raw() != 0)) return a;
    if (a.raw() == 0) return std::nullopt;
    const std::optional<Word> plain =
        detail::small_code ? constants().invert_by_bits(a.raw()) : constants().invert(a.raw());
    if (!plain) return std::nullopt;
    return from(from(*plain).raw());
  }

  /// The vector kernels run on this instruction set, where the processor has it.
  [[nodiscard]] constexpr Kernel kernel() const noexcept { return constants().kernel; }
  constexpr void set_kernel(Kernel kernel) noexcept { constants_.kernel = kernel; }

  friend constexpr bool operator==(const Montgomery& a, const Montgomery& b) noexcept {
    return a.modulus() == b.modulus();
  }

 protected:
  constexpr explicit Montgomery(Word modulus) noexcept : constants_(modulus) {}

 private:
  friend constexpr const Constants& detail::constants_of<>(const Montgomery& ring) noexcept;

  [[nodiscard]] constexpr const Constants& constants() const noexcept {
    if constexpr (Modulus == 0) {
      return constants_;
    } else {
      return fixed_constants;
    }
  }

  static constexpr Constants fixed_constants{Modulus | 1};
  [[no_unique_address]] std::conditional_t<Modulus == 0, Constants, detail::NoConstants> constants_{};
};

/// The ring for a modulus that is known at compile time. Its residues have the arithmetic operators.
template <std::uint64_t Modulus>
using FixedMontgomery = Montgomery<std::uint64_t, Modulus>;

template <class Word, Word Modulus>
requires(Modulus != 0) constexpr auto operator+(Residue<Word, Modulus> a, Residue<Word, Modulus> b) noexcept {
  return Montgomery<Word, Modulus>{}.add(a, b);
}

template <class Word, Word Modulus>
requires(Modulus != 0) constexpr auto operator-(Residue<Word, Modulus> a, Residue<Word, Modulus> b) noexcept {
  return Montgomery<Word, Modulus>{}.sub(a, b);
}

template <class Word, Word Modulus>
requires(Modulus != 0) constexpr auto operator-(Residue<Word, Modulus> a) noexcept {
  return Montgomery<Word, Modulus>{}.neg(a);
}

template <class Word, Word Modulus>
requires(Modulus != 0) constexpr auto operator*(Residue<Word, Modulus> a, Residue<Word, Modulus> b) noexcept {
  return Montgomery<Word, Modulus>{}.mul(a, b);
}

}  // namespace modlift
