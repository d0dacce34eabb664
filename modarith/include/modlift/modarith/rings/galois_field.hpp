// Extensions of Z/p that fit a word. They supply evaluation points when p has too few.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/kernels/loops.hpp>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/modarith/words/galois_words.hpp>
#include <optional>
#include <span>

namespace modlift::detail {

/// GF(p^e), in whichever form the kernels are fastest for: bits if p is 2, up to three digits of Z/p, or one
/// or two digits of a field with tables.
class GaloisField : public GaloisWords {
 public:
  using Tables = Buffer<Digit>;

  /// Primes from here on have no extension that fits.
  static constexpr std::uint64_t prime_limit = std::uint64_t{1} << 31;
  static constexpr Digit largest_tabled = small_code ? 1U << 8 : 1U << 20;

  /// The degree of the field that `create` makes, or 0 if no multiple of `step` fits.
  static std::uint32_t degree_for(std::uint64_t p, std::uint64_t least_order,
                                  std::uint32_t step = 1) noexcept {
    std::uint32_t best = 0;
    for (std::uint32_t degree = step; order_of(p, degree) <= INT64_MAX; degree += step) {
      const Shape shape = shape_for(p, degree);
      if (shape.count == 0 || (p == 2 && degree == 1)) continue;
      best = degree;
      if (order_of(p, degree) < least_order) continue;
      return !shape.has_lanes && shape_for(p, degree + step).has_lanes ? degree + step : degree;
    }
    return best;
  }

  /// Whether a field on the vector kernels contains the one of this degree.
  static bool has_lanes_for(std::uint64_t p, std::uint32_t degree) noexcept {
    const std::uint32_t least = p >> most_prime_bits == 0 ? degree_for(p, 0, degree) : 0;
    return least != 0 && shape_for(p, least).has_lanes;
  }

  /// A field of at least `least_order` elements, or else the largest that fits, which has 2^32 or more. Its
  /// degree is a multiple of `step`. Needs: p is below `prime_limit`, `degree_for` is not 0, and `tables`
  /// outlive the field and its copies.
  static Result<GaloisField> create(Context& context, const PrimeField& base, std::uint64_t least_order,
                                    Tables& tables, std::uint32_t step = 1) {
    GaloisField field{base};
    const std::uint32_t degree = degree_for(base.order(), least_order, step);
    const std::uint32_t count = shape_for(base.order(), degree).count;
    if (count != degree) {
      field.extend(degree / count);
      MODLIFT_TRY(field.tabulate(context, tables));
    }
    field.extend(count);
    field.dimension_ = degree;
    return field;
  }

  [[nodiscard]] std::uint64_t order() const noexcept { return order_; }
  [[nodiscard]] std::uint64_t characteristic() const noexcept { return base_.order(); }
  /// The degree over Z/p.
  [[nodiscard]] std::size_t dimension() const noexcept { return dimension_; }
  [[nodiscard]] const PrimeField& prime_field() const noexcept { return base_; }
  [[nodiscard]] Element generator() const noexcept { return generator_; }

  /// Elements are numbered by their coordinates over Z/p, in base p. Those below p are the elements of Z/p.
  [[nodiscard]] Element element(std::uint64_t index) const noexcept {
    if (is_binary()) return Element::from_raw(index);
    std::uint64_t word = 0;
    for (std::uint32_t shift = 0; index != 0; index /= digits_.order, shift += bits_) {
      word |= std::uint64_t{digits_.element(static_cast<Digit>(index % digits_.order))} << shift;
    }
    return Element::from_raw(word);
  }
  [[nodiscard]] std::uint64_t number(Element a) const noexcept {
    if (is_binary()) return a.raw();
    std::uint64_t index = 0;
    for (std::uint32_t i = degree_; i-- > 0;) index = index * digits_.order + digits_.number(digit(a, i));
    return index;
  }

  /// From a residue of `prime_field()`, and back if the element lies in it.
  [[nodiscard]] Element embed(Residue<> a) const noexcept {
    return is_binary() ? a : Element::from_raw(digits_.element(static_cast<Digit>(base_.value(a))));
  }
  [[nodiscard]] std::optional<Residue<>> project(Element a) const noexcept {
    if (a.raw() >> bits_ != 0 || digits_.number(digit(a, 0)) >= base_.order()) return std::nullopt;
    return base_.from(digits_.number(digit(a, 0)));
  }

  [[nodiscard]] std::optional<Element> inverse(Element a) const noexcept {
    if (is_zero(a)) return std::nullopt;
    if (a == one()) return a;
    if (degree_ == 1 && digits_.is_tabled()) return Element::from_raw(order_ + 1 - a.raw());
    return power(*this, a, order_ - 2);
  }

  /// `create` always finds the same modulus for an order.
  friend bool operator==(const GaloisField& a, const GaloisField& b) noexcept { return a.order_ == b.order_; }

 private:
  struct Shape {
    std::uint32_t count = 0;  ///< Of digits, or 0 if the field does not fit.
    bool has_lanes = false;
  };

  explicit GaloisField(const PrimeField& base) noexcept
      : GaloisWords(static_cast<Digit>(base.order()), base.kernel()), base_(base) {}

  static std::uint64_t order_of(std::uint64_t p, std::uint32_t degree) noexcept {
    std::uint64_t order = 1;
    while (degree-- > 0) order = saturating_product(order, p);
    return order;
  }

  static Shape shape_for(std::uint64_t p, std::uint32_t degree) noexcept {
    // Tables this short take microseconds to make, and their scalar arithmetic is the faster.
    constexpr std::uint64_t short_tables = 1U << 10;
    constexpr std::uint32_t most_bits = 32;
    constexpr std::uint32_t most_count = 8;
    if (!small_code && p == 2) return {degree <= most_bits ? degree : 0, true};
    const bool is_plain = !small_code && degree <= most_prime_digits && order_of(p, degree) > short_tables;
    for (std::uint32_t count = is_plain ? degree : 1; count <= most_count; ++count) {
      const std::uint64_t digit_order = order_of(p, degree / count);
      if (degree % count != 0 || (count != degree && digit_order > largest_tabled)) continue;
      if (count * bit_length(digit_order - 1) < 64) return {count, is_plain || count <= most_tabled_digits};
    }
    return {};
  }

  /// Moves on to `count` digits. It tries tails until x has the full order, which proves the ring a field.
  void extend(std::uint32_t count) noexcept {
    degree_ = count;
    order_ = order_of(digits_.order, count);
    generator_ = Element::from_raw(count == 1 ? 2 : std::uint64_t{1} << bits_);
    if (is_binary()) return set_binary_tail();
    if (count == 1) {
      if (!digits_.is_tabled()) generator_ = embed(find_generator(base_));
      return;
    }
    const PrimeFactors factors{order_ - 1};
    std::uint64_t index = digits_.order;
    do {
      tail_ = element(++index);
    } while (!has_order(*this, generator_, order_ - 1, factors));
  }

  /// The least primitive tails of two or four terms, from degree 2 up.
  void set_binary_tail() noexcept {
    constexpr std::array<std::uint8_t, 31> tails{
        0x03, 0x03, 0x03, 0x05, 0x03, 0x03, 0x1d, 0x11, 0x09, 0x05, 0x53, 0x1b, 0x2b, 0x03, 0x2d, 0x09,
        0x27, 0x27, 0x09, 0x05, 0x03, 0x21, 0x1b, 0x09, 0x47, 0x27, 0x09, 0x05, 0x53, 0x09, 0xc5};
    tail_ = Element::from_raw(tails[degree_ - 2]);
    // A trinomial leaves two taps at 0, where they cancel.
    std::size_t count = 0;
    for (std::uint64_t rest = tail_.raw() - 1; rest != 0; rest &= rest - 1)
      taps_[count++] = static_cast<std::uint8_t>(std::countr_zero(rest));
  }

  /// Makes this field, whose digits are of Z/p, the digits of the next.
  Status tabulate(Context& context, Tables& tables) {
    const auto order = static_cast<Digit>(order_);
    MODLIFT_TRY(tables.reset(3 * order_ + degree_));
    const auto numbers = tables.span(0, order);
    const auto codes = tables.span(order, order);
    const auto zech = tables.span(2 * std::size_t{order}, std::size_t{order} + degree_);
    list_powers(numbers, zech);
    for (Digit code = 0; code < order; ++code) codes[numbers[code]] = code;
    const Digit p = digits_.p;
    for (Digit code = 1; code < order; ++code) {
      const Digit number = numbers[code] + 1;
      zech[code - 1] = codes[number % p == 0 ? number - p : number];
    }
    digits_ = {p, order, codes[p - 1], numbers.data(), codes.data(), zech.data()};
    bits_ = bit_length(order - 1);
    return context.spend(16 * order_);
  }

  /// The numbers of 0, 1, x, x^2 and so on. A power's digits are a window that slides along the zeros of
  /// `tape`, highest first, so a step costs only the few digits of the tail.
  void list_powers(std::span<Digit> numbers, std::span<Digit> tape) const noexcept {
    const Digit p = digits_.p;
    const std::uint32_t reach = (bit_length(tail_.raw()) - 1) / bits_ + 1;
    Digit number = tape[degree_ - 1] = 1;
    for (std::size_t code = 1; code < numbers.size(); ++code) {
      numbers[code] = number;
      const Digit top = tape[code - 1];
      number = number * p - top * static_cast<Digit>(order_);
      for (std::uint32_t j = 0, place = 1; j < reach; ++j, place *= p) {
        Digit& kept = tape[code + degree_ - 1 - j];
        const Digit sum = (kept + top * digit(tail_, j)) % p;
        number += (sum - kept) * place;
        kept = sum;
      }
    }
  }

  PrimeField base_;
  std::uint64_t order_ = 0;
  std::uint32_t dimension_ = 1;
  Element generator_;
};

}  // namespace modlift::detail
