// Extensions of Z/p that fit a word. They supply evaluation points when p has too few.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/modarith/runtime/buffer.hpp>
#include <optional>
#include <span>

namespace modlift::detail {

/// Z/p for p below 2^32, or GF(p^k) by tables. There, g^i has the code i + 1 and zero has the code 0, so a
/// product is a sum, and a sum is a step through Zech's table of the codes of 1 + g^i.
class DigitField {
 public:
  using Digit = std::uint32_t;
  using Tables = Buffer<Digit>;
  static constexpr Digit largest_tabled = small_code ? 1U << 8 : 1U << 20;

  explicit DigitField(Digit p) noexcept : p_(p), order_(p) {}

  /// Moves on to the field of `order` elements, a power of p. `tables` must outlive it and its copies.
  Status extend(Context& context, Digit order, Tables& tables) {
    MODLIFT_TRY(tables.resize(3 * std::uint64_t{order}));
    order_ = order;
    const auto numbers = tables.span(0, order);
    const auto codes = tables.span(order, order);
    const auto zech = tables.span(2 * std::size_t{order}, order);
    // A primitive polynomial exists, so this ends.
    for (Digit tail = p_ + 1; tail % p_ == 0 || !list_powers(tail, numbers); ++tail) {
      MODLIFT_TRY(context.spend(order));
    }
    for (Digit code = 0; code < order; ++code) codes[numbers[code]] = code;
    for (Digit code = 1; code < order; ++code) {
      const Digit number = numbers[code] + 1;
      zech[code - 1] = codes[number % p_ == 0 ? number - p_ : number];
    }
    numbers_ = numbers.data();
    codes_ = codes.data();
    zech_ = zech.data();
    return {};
  }

  [[nodiscard]] Digit order() const noexcept { return order_; }

  /// Elements are numbered by their coordinates in base p, so the numbers below p are those of Z/p.
  [[nodiscard]] Digit element(Digit number) const noexcept { return is_tabled() ? codes_[number] : number; }
  [[nodiscard]] Digit number(Digit a) const noexcept { return is_tabled() ? numbers_[a] : a; }

  [[nodiscard]] Digit add(Digit a, Digit b) const noexcept {
    if (!is_tabled()) return a >= p_ - b ? a - (p_ - b) : a + b;
    if (a == 0 || b == 0) return a | b;
    return mul(std::min(a, b), zech_[std::max(a, b) - std::min(a, b)]);
  }
  [[nodiscard]] Digit neg(Digit a) const noexcept {
    return is_tabled() ? mul(a, codes_[p_ - 1]) : (a == 0 ? 0 : p_ - a);
  }
  [[nodiscard]] Digit mul(Digit a, Digit b) const noexcept {
    if (a == 0 || b == 0) return 0;
    if (!is_tabled()) return static_cast<Digit>(std::uint64_t{a} * b % p_);
    return a + b - (a + b > order_ ? order_ : 1);
  }

 private:
  [[nodiscard]] bool is_tabled() const noexcept { return zech_ != nullptr; }

  /// Lists the powers of x, where x^k is the polynomial numbered `tail`. Returns whether x is a generator.
  [[nodiscard]] bool list_powers(Digit tail, std::span<Digit> numbers) const noexcept {
    Digit number = 1;
    numbers[0] = 0;
    for (Digit code = 1; code < order_; ++code) {
      if (number == 1 && code > 1) return false;
      numbers[code] = number;
      const Digit top = number * p_ / order_;
      number = number * p_ % order_;
      for (Digit rest = tail, place = 1; top != 0 && rest != 0; rest /= p_, place *= p_) {
        const Digit digit = number / place % p_;
        number += ((digit + top * (rest % p_)) % p_ - digit) * place;
      }
    }
    return true;
  }

  Digit p_;
  Digit order_;
  const Digit* numbers_ = nullptr;
  const Digit* codes_ = nullptr;
  const Digit* zech_ = nullptr;
};

/// GF(p^e), as polynomials in a generator over a DigitField, with their digits packed into a word. It uses
/// the same element type as PrimeField, so that one array can hold either.
class GaloisField {
  using Digit = DigitField::Digit;
  static constexpr std::uint32_t most_digits = 8;

 public:
  using Element = Residue<>;
  using Tables = DigitField::Tables;
  /// Primes from here on have no extension that fits.
  static constexpr std::uint64_t prime_limit = std::uint64_t{1} << 31;

  /// A field of at least `least_order` elements, or else the largest that fits, which has over 2^32.
  /// Needs: p is below `prime_limit`, and `tables` outlive the field and its copies.
  static Result<GaloisField> create(Context& context, const PrimeField& base, std::uint64_t least_order,
                                    Tables& tables) {
    const std::uint64_t p = base.order();
    std::uint64_t tabled = p;
    while (tabled < least_order && tabled * p <= DigitField::largest_tabled) tabled *= p;
    // Tables are ten times as fast as several digits. If those are needed anyway, small tables will do.
    while (tabled < least_order && tabled > std::max<std::uint64_t>(p, 1U << 16)) tabled /= p;
    GaloisField field{base};
    if (tabled != p) MODLIFT_TRY(field.digits_.extend(context, static_cast<Digit>(tabled), tables));
    field.bits_ = bit_length(tabled - 1);
    field.order_ = tabled;
    for (; field.order_ < least_order && field.degree_ < std::min(most_digits, 63 / field.bits_);
         ++field.degree_) {
      field.order_ *= tabled;
    }
    field.find_modulus();
    return field;
  }

  [[nodiscard]] std::uint64_t order() const noexcept { return order_; }
  [[nodiscard]] std::uint64_t characteristic() const noexcept { return base_.order(); }
  [[nodiscard]] const PrimeField& prime_field() const noexcept { return base_; }
  [[nodiscard]] Element generator() const noexcept { return generator_; }

  /// The elements numbered below p are those of Z/p.
  [[nodiscard]] Element element(std::uint64_t index) const noexcept {
    std::uint64_t word = 0;
    for (std::uint32_t shift = 0; index != 0; index /= digits_.order(), shift += bits_) {
      word |= std::uint64_t{digits_.element(static_cast<Digit>(index % digits_.order()))} << shift;
    }
    return Element::from_raw(word);
  }

  /// From a residue of `prime_field()`, and back if the element lies in it.
  [[nodiscard]] Element embed(Residue<> a) const noexcept {
    return Element::from_raw(digits_.element(static_cast<Digit>(base_.value(a))));
  }
  [[nodiscard]] std::optional<Residue<>> project(Element a) const noexcept {
    if (a.raw() >> bits_ != 0 || digits_.number(digit(a, 0)) >= base_.order()) return std::nullopt;
    return base_.from(digits_.number(digit(a, 0)));
  }

  [[nodiscard]] static Element one() noexcept { return Element::from_raw(1); }
  [[nodiscard]] Element add(Element a, Element b) const noexcept {
    return from_digits([&](std::uint32_t i) { return digits_.add(digit(a, i), digit(b, i)); });
  }
  [[nodiscard]] Element neg(Element a) const noexcept {
    return from_digits([&](std::uint32_t i) { return digits_.neg(digit(a, i)); });
  }
  [[nodiscard]] Element sub(Element a, Element b) const noexcept { return add(a, neg(b)); }
  [[nodiscard]] Element mul(Element a, Element b) const noexcept {
    return degree_ == 1 ? Element::from_raw(digits_.mul(digit(a, 0), digit(b, 0))) : long_product(a, b);
  }
  [[nodiscard]] std::optional<Element> inverse(Element a) const noexcept {
    if (is_zero(a)) return std::nullopt;
    return power(*this, a, order_ - 2);
  }

  /// `create` always finds the same modulus for an order.
  friend bool operator==(const GaloisField& a, const GaloisField& b) noexcept {
    return a.order_ == b.order_ && a.degree_ == b.degree_;
  }

 private:
  explicit GaloisField(const PrimeField& base) noexcept
      : base_(base), digits_(static_cast<Digit>(base.order())) {}

  [[nodiscard]] Digit digit(Element a, std::uint32_t i) const noexcept {
    return static_cast<Digit>(a.raw() >> (i * bits_)) & ((Digit{1} << bits_) - 1);
  }

  template <class DigitAt>
  [[nodiscard]] Element from_digits(DigitAt at) const noexcept {
    std::uint64_t word = at(0);
    for (std::uint32_t i = 1; i < degree_; ++i) word |= std::uint64_t{at(i)} << (i * bits_);
    return Element::from_raw(word);
  }

  [[nodiscard, gnu::noinline]] Element long_product(Element a, Element b) const noexcept {
    std::array<Digit, 2 * std::size_t{most_digits}> sums{};
    const auto add_row = [&](std::uint32_t first, Digit factor, Element row) {
      for (std::uint32_t j = 0; j < degree_; ++j)
        sums[first + j] = digits_.add(sums[first + j], digits_.mul(factor, digit(row, j)));
    };
    for (std::uint32_t i = 0; i < degree_; ++i) add_row(i, digit(a, i), b);
    for (std::uint32_t i = degree_ - 1; i-- > 0;) add_row(i, sums[degree_ + i], tail_);
    return from_digits([&](std::uint32_t i) { return sums[i]; });
  }

  /// Tries moduli until an element has the full order, which proves the ring a field. About one in three
  /// times the degree serves.
  void find_modulus() noexcept {
    const PrimeFactors factors{order_ - 1};
    Random random{order_};
    do {
      tail_ = element(random.below(order_));
      generator_ = degree_ == 1 ? tail_ : element(digits_.order());
    } while (!has_order(*this, generator_, order_ - 1, factors));
  }

  PrimeField base_;
  DigitField digits_;
  std::uint32_t bits_ = 0;
  std::uint32_t degree_ = 1;
  std::uint64_t order_ = 0;
  Element tail_;  // The generator to the power `degree_`.
  Element generator_;
};

}  // namespace modlift::detail
