// Multiples and sums of lists of terms, and their integer content.
//
// Each `append_` function fills an empty list that has the operands' layout and room for the result. Over Z
// it works on words, except in small code.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/integer_gcd.hpp>
#include <modlift/poly/terms/integer_writer.hpp>
#include <modlift/poly/terms/terms.hpp>
#include <optional>
#include <utility>

namespace modlift::detail {

template <class S>
concept IsIntegersOnWords = IsIntegers<S> && IsOnWords<S>;

/// The terms with the Result `change(coefficient)` as their coefficients, less those that become zero.
template <class S, class Change>
Status append_mapped(Context& context, Terms<S>& mapped, const Terms<S>& terms, Change change) {
  const std::uint64_t work = 8 + terms.coefficients.bits();
  for (std::size_t i = 0; i < terms.size(); ++i) {
    MODLIFT_TRY(context.spend(work));
    Element<S> value = MODLIFT_TRY(change(terms.coefficients[i]));
    if (!is_zero(value)) MODLIFT_TRY(mapped.push(terms.monomial(i), std::move(value)));
  }
  return {};
}

/// The list that `append(list)` fills.
template <class S, class Append>
Result<Terms<S>> make_terms(Context& context, const Layout& layout, std::uint64_t capacity, Append append) {
  Terms<S> terms{context, layout};
  MODLIFT_TRY(terms.reserve(capacity));
  MODLIFT_TRY(append(terms));
  return terms;
}

template <class S, class Change>
Result<Terms<S>> map_coefficients(Context& context, const Terms<S>& terms, Change change) {
  return make_terms<S>(context, terms.layout, terms.size(),
                       [&](Terms<S>& mapped) { return append_mapped(context, mapped, terms, change); });
}

/// `n` as limbs, which lie in `spare` if there are several.
template <class Int>
Result<IntegerRef> limbs_of(const Int& n, Coefficients<Integers<Int>>& spare) noexcept {
  if (const auto word = narrow(n)) return IntegerRef{*word};
  MODLIFT_TRY(spare.push_back(n));
  return spare.at(spare.size() - 1);
}

/// Some consecutive terms over Z, with a factor or a divisor that is not zero.
struct ScaledRun {
  Monomials monomials;
  const IntegerArray* values;
  IntegerRef scalar;
  std::size_t first = 0;  ///< Among the values.

  [[nodiscard]] ScaledRun part(std::size_t begin, std::size_t end) const noexcept {
    return {monomials.part(begin, end), values, scalar, first + begin};
  }
  /// Of their multiples.
  [[nodiscard]] std::uint64_t bits() const noexcept {
    return values->bits() + (scalar.is_unit() ? 0 : scalar.bits());
  }
  [[nodiscard]] std::span<const std::int64_t> narrow_values() const noexcept {
    return values->narrow_values().subspan(first, monomials.size);
  }
  /// About how many of the array's limbs are theirs.
  [[nodiscard]] std::uint64_t digit_words() const noexcept {
    if (monomials.size == values->size()) return values->digit_words();
    return std::uint64_t{values->digit_words() + values->size() - 1} / values->size() * monomials.size;
  }
  /// Of finding their multiples.
  [[nodiscard]] std::uint64_t work() const noexcept {
    return 6 * std::uint64_t{monomials.size} + 4 * std::uint64_t{values->digit_words()} * scalar.size();
  }
};

/// Appends each coefficient times or over the scalar.
inline Status append_scaled(Context& context, IntegerArray& out, const ScaledRun& run,
                            bool divides) noexcept {
  const IntegerArray& values = *run.values;
  const IntegerRef& scalar = run.scalar;
  const bool in_words = values.bits() + (divides ? 0 : scalar.bits()) <= IntegerArray::narrow_bits &&
                        scalar.bits() <= IntegerArray::narrow_bits;
  if (in_words) {
    const auto word = scalar.word();
    for (const std::int64_t value : run.narrow_values()) {
      if (divides && value % word != 0) return not_divisible;
      MODLIFT_TRY(out.push_word(divides ? value / word : value * word));
      MODLIFT_TRY(context.spend(4));
    }
    return {};
  }
  if (!divides && !values.all_narrow())
    MODLIFT_TRY(out.reserve_digit_words(
        run.digit_words() + std::uint64_t{run.monomials.size} * (scalar.size() - 1) + 4,
        (values.bits() + 63) / 64));
  IntegerWriter writer{context, values.heap()};
  for (std::size_t i = run.first; i < run.first + run.monomials.size; ++i) {
    const IntegerRef value = values.at(i);
    MODLIFT_TRY(divides ? writer.push_quotient(out, value, scalar) : writer.push_product(out, value, scalar));
    MODLIFT_TRY(context.spend(16 + value.size()));
  }
  return {};
}

/// The same with the monomials. Needs: the run is a whole list.
inline Status append_scaled_terms(Context& context, TermArrays<IntegerArray> out, const ScaledRun& run,
                                  bool divides) noexcept {
  if (run.scalar.is_unit()) {
    MODLIFT_TRY(out.words.append(run.monomials.span()));
    return out.values.assign(context, *run.values, run.scalar.negative());
  }
  return append_in_parts(
      context, out, run.monomials.size, run.work(),
      [&](Context& local, TermArrays<IntegerArray> part, std::size_t begin, std::size_t end) -> Status {
        MODLIFT_TRY(part.words.append(run.monomials.part(begin, end).span()));
        return append_scaled(local, part.values, run.part(begin, end), divides);
      });
}

template <class S>
Status append_multiple(Context& context, [[maybe_unused]] const S& ring, Terms<S>& out, const Terms<S>& terms,
                       const Element<S>& factor) {
  if constexpr (IsIntegersOnWords<S>) {
    if (is_zero(factor)) return {};
    Coefficients<S> spare{context};
    const IntegerRef scalar = MODLIFT_TRY(limbs_of(factor, spare));
    if (!scalar.is_unit()) MODLIFT_TRY(admit_scalars<S>(context, terms.coefficients.bits() + scalar.bits()));
    return append_scaled_terms(context, out.arrays(), {terms.monomials(), &terms.coefficients, scalar},
                               false);
  } else {
    if (factor == ring.one()) return copy_terms(context, out, terms);
    return append_mapped(context, out, terms, [&](const Element<S>& value) {
      return scalar_product(context, ring, value, factor);
    });
  }
}

/// Over Z, it is Errc::no_result unless `divisor` divides every coefficient.
template <class S>
Status append_quotient(Context& context, [[maybe_unused]] const S& ring, Terms<S>& out, const Terms<S>& terms,
                       const Element<S>& divisor) {
  if constexpr (IsIntegersOnWords<S>) {
    Coefficients<S> spare{context};
    const IntegerRef scalar = MODLIFT_TRY(limbs_of(divisor, spare));
    return append_scaled_terms(context, out.arrays(), {terms.monomials(), &terms.coefficients, scalar}, true);
  } else {
    if (divisor == ring.one()) return copy_terms(context, out, terms);
    const auto by = MODLIFT_TRY(ScalarDivisor<S>::create(ring, divisor));
    return append_mapped(context, out, terms,
                         [&](const Element<S>& value) { return by.quotient(context, ring, value); });
  }
}

template <class S>
Result<Terms<S>> scale_terms(Context& context, const S& ring, const Terms<S>& terms,
                             const Element<S>& factor) {
  return make_terms<S>(context, terms.layout, terms.size(),
                       [&](Terms<S>& out) { return append_multiple(context, ring, out, terms, factor); });
}

template <class S>
Result<Terms<S>> shrink_terms(Context& context, const S& ring, const Terms<S>& terms,
                              const Element<S>& divisor) {
  return make_terms<S>(context, terms.layout, terms.size(),
                       [&](Terms<S>& out) { return append_quotient(context, ring, out, terms, divisor); });
}

/// Whether `divisor` divides `a`, if both are so short that it takes no set-up to tell.
template <class Int>
bool is_short_multiple(ConstLimbs a, const Int& divisor) noexcept {
  if (divisor.is_zero() || std::max(a.size(), word_count(divisor)) > longest_short_dividend) return false;
  std::array<Limb, longest_short_dividend> limbs;
  const Limbs rest{limbs.data(), word_count(divisor)};
  copy_magnitude(rest, divisor);
  divide_short({}, rest, a, rest);
  return significant(rest).empty();
}

/// The gcd of `start` and all the coefficients. It stops at 1.
template <class Int>
Result<Int> integer_content(Context& context, const Terms<Integers<Int>>& terms, const Int& start) {
  const auto& values = terms.coefficients;
  Int content = magnitude(start);
  if constexpr (small_code) {
    for (std::size_t i = 0; i < terms.size() && content != 1; ++i)
      content = MODLIFT_TRY(integer_gcd(context, values[i], content));
    return content;
  }
  // A narrow coefficient spares the gcds of wide ones, and the ends are the likeliest to have one.
  for (const std::size_t end : {std::size_t{0}, terms.size() - 1}) {
    if (content.is_zero() && !terms.empty() && values.is_narrow(end))
      content = magnitude(values.narrow_value(end));
  }
  std::size_t i = 0;
  for (; i < terms.size() && (content.is_zero() || word_count(content) > 1); ++i) {
    if constexpr (CanBeLong<Int>) {
      if (is_short_multiple(values.at(i).limbs(), content)) continue;
    }
    content = MODLIFT_TRY(integer_gcd(context, values[i], content));
  }
  if (i == terms.size()) return content;
  std::uint64_t word = word_of(content, 0);
  std::optional<WordModulus> modulus;
  for (; i < terms.size() && word != 1; ++i) {
    if (!modulus && !values.is_narrow(i)) modulus.emplace(word);
    const std::uint64_t rest = values.is_narrow(i) ? magnitude(values.narrow_value(i)) % word
                                                   : (*modulus)(values.wide_value(i).limbs);
    if (rest != 0) {
      word = word_gcd(word, rest);
      modulus.reset();
    }
    if constexpr (CanBeLong<Int>) MODLIFT_TRY(context.spend(8 + values.bits() / 4));
  }
  return Int{word};
}

/// Appends the monomials of `a` and `b` in order. For each, `push(i, j)` appends a coefficient, or returns
/// false. It is given the monomial's places in the operands, and SIZE_MAX for an operand that lacks it.
template <class Push>
Status merge_monomials(Context& context, Buffer<std::uint64_t>& words, const Monomials a, const Monomials b,
                       std::uint64_t work, Push push) {
  for (std::size_t i = 0, j = 0; i < a.size || j < b.size;) {
    const int order = i == a.size ? -1 : j == b.size ? 1 : a.layout.compare(a[i], b[j]);
    const std::uint64_t* monomial = order >= 0 ? a[i] : b[j];
    MODLIFT_TRY(context.spend(work));
    const std::size_t in_a = order >= 0 ? i++ : SIZE_MAX;
    if (!MODLIFT_TRY(push(in_a, order <= 0 ? j++ : SIZE_MAX))) continue;
    for (std::uint32_t k = 0; k < a.layout.words; ++k) words.push_reserved(monomial[k]);
  }
  return {};
}

/// Needs: monomials of one word, and a sum that is narrow. Which operand comes next is a toss of a coin, so
/// this loop does not branch on it.
inline Status append_narrow_sum(Context& context, Buffer<std::uint64_t>& words, IntegerArray& sum,
                                const ScaledRun& a, const ScaledRun& b) noexcept {
  const std::int64_t a_factor = a.scalar.word();
  const std::int64_t b_factor = b.scalar.word();
  const auto x = a.narrow_values();
  const auto y = b.narrow_values();
  std::array<std::int64_t, 128> values;
  for (std::size_t i = 0, j = 0; i < x.size() || j < y.size();) {
    std::uint64_t* const monomials = words.end();
    std::size_t count = 0;
    while (count < values.size() && i < x.size() && j < y.size()) {
      const std::uint64_t left = a.monomials.words[i];
      const std::uint64_t right = b.monomials.words[j];
      const std::int64_t from_a = left >= right ? 1 : 0;
      const std::int64_t from_b = left <= right ? 1 : 0;
      monomials[count] = std::max(left, right);
      values[count] = (x[i] * a_factor & -from_a) + (y[j] * b_factor & -from_b);
      count += values[count] != 0 ? 1U : 0U;
      i += static_cast<std::size_t>(from_a);
      j += static_cast<std::size_t>(from_b);
    }
    for (; count < values.size() && (i < x.size()) != (j < y.size()); ++count) {
      monomials[count] = i < x.size() ? a.monomials.words[i] : b.monomials.words[j];
      values[count] = i < x.size() ? x[i++] * a_factor : y[j++] * b_factor;
    }
    BufferAccess::extend(words, count);
    MODLIFT_TRY(sum.append_narrow({values.data(), count}));
    MODLIFT_TRY(context.spend(4 * count));
  }
  return {};
}

/// Needs: the factors are 1 or -1, and the sum fits.
inline Status append_three_word_sum(Context& context, Buffer<std::uint64_t>& words, IntegerArray& sum,
                                    const ScaledRun& a, const ScaledRun& b) noexcept {
  using Three = std::array<Limb, 3>;
  return merge_monomials(
      context, words, a.monomials, b.monomials, 12, [&](std::size_t i, std::size_t j) -> Result<bool> {
        Three x = i != SIZE_MAX ? a.values->complement<3>(a.first + i, a.scalar.negative()) : Three{};
        const Three y = j != SIZE_MAX ? b.values->complement<3>(b.first + j, b.scalar.negative()) : Three{};
        Limb carry = 0;
#pragma GCC unroll 3
        for (std::size_t k = 0; k < 3; ++k) x[k] = add_with_carry(x[k], y[k], carry);
        if ((x[0] | x[1] | x[2]) == 0) return false;
        MODLIFT_TRY(sum.push_complement<3>(x));
        return true;
      });
}

/// Needs: neither factor is zero.
inline Status append_integer_sum(Context& context, Buffer<std::uint64_t>& words, IntegerArray& sum,
                                 ScaledRun a, ScaledRun b) noexcept {
  const std::uint64_t bits = std::max(a.bits(), b.bits());
  if (bits < IntegerArray::narrow_bits && a.monomials.layout.words == 1)
    return append_narrow_sum(context, words, sum, a, b);
  std::array scaled{sum.sibling(context), sum.sibling(context)};
  for (std::size_t k = 0; k < 2; ++k) {
    ScaledRun& part = k == 0 ? a : b;
    if (part.scalar.is_unit()) continue;
    MODLIFT_TRY(append_scaled(context, scaled[k], part, false));
    part = {part.monomials, &scaled[k], IntegerRef{1}};
  }
  // Most sums have about the digits of the larger operand.
  if (const std::uint64_t digits = std::max(a.digit_words(), b.digit_words()); digits != 0)
    MODLIFT_TRY(sum.reserve_digit_words(digits + 4, (bits + 63) / 64));
  if (bits < 191) return append_three_word_sum(context, words, sum, a, b);
  const auto value = [](const ScaledRun& part, std::size_t i) {
    return part.values->at(part.first + i).negated_if(part.scalar.negative());
  };
  return merge_monomials(context, words, a.monomials, b.monomials, 8 + bits / 32,
                         [&](std::size_t i, std::size_t j) -> Result<bool> {
                           if (i != SIZE_MAX && j != SIZE_MAX)
                             return IntegerWriter::push_sum(sum, value(a, i), value(b, j));
                           MODLIFT_TRY(sum.push(i != SIZE_MAX ? value(a, i) : value(b, j)));
                           return true;
                         });
}

/// Some consecutive terms modulo a word, with a factor.
struct ResidueRun {
  Monomials monomials;
  const Residue<>* values;
  Residue<> factor;
};

inline Status append_residue_sum(Context& context, const Montgomery<>& ring,
                                 TermArrays<ElementArray<Residue<>>> sum, const ResidueRun& a,
                                 const ResidueRun& b) noexcept {
  const auto value = [&](const ResidueRun& run, std::size_t i) {
    if (i == SIZE_MAX) return Residue<>{};
    return run.factor == ring.one() ? run.values[i] : ring.mul(run.values[i], run.factor);
  };
  return merge_monomials(context, sum.words, a.monomials, b.monomials, 8,
                         [&](std::size_t i, std::size_t j) -> Result<bool> {
                           const Residue<> total = ring.add(value(a, i), value(b, j));
                           if (is_zero(total)) return false;
                           MODLIFT_TRY(sum.values.push_back(total));
                           return true;
                         });
}

/// Appends a sum of two lists. `add(context, part, a_begin, a_end, b_begin, b_end)` does so for some terms of
/// each, and is given room.
template <class List, class Add>
Status append_sum_in_parts(Context& context, TermArrays<List> sum, const Monomials& a, const Monomials& b,
                           std::uint64_t work, Add add) {
  if (workers_for(context, work) == 1) return add(context, sum, 0, a.size, 0, b.size);
  const Monomials& longer = a.size >= b.size ? a : b;
  const auto place = [&](const Monomials& list, std::size_t i) {
    if (i == 0 || i == longer.size) return i == 0 ? 0 : list.size;
    return first_where(0, list.size,
                       [&](std::size_t j) { return list.layout.compare(list[j], longer[i]) <= 0; });
  };
  return append_in_parts(
      context, sum, longer.size, work,
      [&](Context& local, TermArrays<List> part, std::size_t begin, std::size_t end) -> Status {
        const std::array places{place(a, begin), place(a, end), place(b, begin), place(b, end)};
        const std::uint64_t terms = std::uint64_t{places[1] - places[0]} + (places[3] - places[2]);
        MODLIFT_TRY(part.words.reserve(terms * a.layout.words));
        MODLIFT_TRY(part.values.reserve(terms));
        return add(local, part, places[0], places[1], places[2], places[3]);
      });
}

/// The layout of a sum.
inline const Layout& wider_layout(const Layout& a, const Layout& b) noexcept {
  return a.bits >= b.bits ? a : b;
}

/// a * `a_factor` + b * `b_factor`. One operand may have a narrower layout.
template <class S>
Status append_sum(Context& context, const S& ring, Terms<S>& sum, const Terms<S>& a,
                  const Element<S>& a_factor, const Terms<S>& b, const Element<S>& b_factor) {
  MODLIFT_TRY(admit_scalars<S>(context, 1 + std::max(a.coefficients.bits() + scalar_bits<S>(a_factor),
                                                     b.coefficients.bits() + scalar_bits<S>(b_factor))));
  Terms<S> spare{context, sum.layout};
  const Terms<S>& x = *MODLIFT_TRY(in_layout(context, a, sum.layout, spare));
  const Terms<S>& y = *MODLIFT_TRY(in_layout(context, b, sum.layout, spare));
  if constexpr (IsIntegersOnWords<S>) {
    if (y.empty() || is_zero(b_factor)) return append_multiple(context, ring, sum, x, a_factor);
    if (x.empty() || is_zero(a_factor)) return append_multiple(context, ring, sum, y, b_factor);
    std::array factors{Coefficients<S>{context}, Coefficients<S>{context}};
    const IntegerRef x_factor = MODLIFT_TRY(limbs_of(a_factor, factors[0]));
    const IntegerRef y_factor = MODLIFT_TRY(limbs_of(b_factor, factors[1]));
    const ScaledRun left{x.monomials(), &x.coefficients, x_factor};
    const ScaledRun right{y.monomials(), &y.coefficients, y_factor};
    return append_sum_in_parts(context, sum.arrays(), left.monomials, right.monomials,
                               left.work() + right.work(),
                               [&](Context& local, TermArrays<IntegerArray> part, std::size_t i,
                                   std::size_t i_end, std::size_t j, std::size_t j_end) {
                                 return append_integer_sum(local, part.words, part.values,
                                                           left.part(i, i_end), right.part(j, j_end));
                               });
  } else if constexpr (IsOnWords<S>) {
    return append_sum_in_parts(
        context, sum.arrays(), x.monomials(), y.monomials(), 8 * (std::uint64_t{x.size()} + y.size()),
        [&](Context& local, auto part, std::size_t i, std::size_t i_end, std::size_t j, std::size_t j_end) {
          return append_residue_sum(
              local, ring, part, {x.monomials().part(i, i_end), x.coefficients.span().data() + i, a_factor},
              {y.monomials().part(j, j_end), y.coefficients.span().data() + j, b_factor});
        });
  } else {
    const std::uint64_t work = 32 + (a.coefficients.bits() + b.coefficients.bits()) / 16;
    return merge_monomials(
        context, sum.words, x.monomials(), y.monomials(), work,
        [&](std::size_t i, std::size_t j) -> Result<bool> {
          Element<S> value{};
          if (i != SIZE_MAX) value = MODLIFT_TRY(scalar_product(context, ring, x.coefficients[i], a_factor));
          if (j != SIZE_MAX)
            value = ring.add(value, MODLIFT_TRY(scalar_product(context, ring, y.coefficients[j], b_factor)));
          if (is_zero(value)) return false;
          MODLIFT_TRY(sum.coefficients.push_back(std::move(value)));
          return true;
        });
  }
}

template <class S>
Result<Terms<S>> add_terms(Context& context, const S& ring, const Terms<S>& a, const Element<S>& a_factor,
                           const Terms<S>& b, const Element<S>& b_factor) {
  return make_terms<S>(
      context, wider_layout(a.layout, b.layout), std::uint64_t{a.size()} + b.size(),
      [&](Terms<S>& sum) { return append_sum(context, ring, sum, a, a_factor, b, b_factor); });
}

}  // namespace modlift::detail
