// Products in which one factor has very few terms. They need no scratch memory.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/products/word_sums.hpp>
#include <modlift/poly/terms/linear.hpp>
#include <optional>

namespace modlift::detail {

/// A monomial with the highest exponent that each variable has in one word of `monomials`.
inline std::uint64_t highest_exponents(const Monomials& monomials, std::size_t word) noexcept {
  const Layout& layout = monomials.layout;
  std::uint64_t high = 0;
  for (std::size_t i = 0; i < monomials.size; ++i) high = layout.highest(high, monomials[i][word]);
  return high;
}

/// Whether the product's monomials fit the layout that both have.
inline bool product_fits(const Monomials& a, const Monomials& b) noexcept {
  if (a.layout != b.layout) return false;
  for (std::size_t word = 0; word < a.layout.words; ++word) {
    // An or of exponents is no less than any of them, and is nearly always small enough.
    std::array<std::uint64_t, 2> any{};
    for (std::size_t i = 0; i < a.size; ++i) any[0] |= a[i][word];
    for (std::size_t i = 0; i < b.size; ++i) any[1] |= b[i][word];
    if (((any[0] + any[1]) & a.layout.guards) == 0) continue;
    if (((highest_exponents(a, word) + highest_exponents(b, word)) & a.layout.guards) != 0) return false;
  }
  return true;
}

inline constexpr std::size_t most_short_rows = 8;

/// Whether `append_short_product` serves, and is faster than a sweep. Needs: `a` is the shorter, and not
/// zero.
template <class S>
bool is_short_product(const Context& context, const Terms<S>& a, const Terms<S>& b) noexcept {
  constexpr std::size_t most_products = 64;     // Measured: beyond, a sweep repays its set-up.
  constexpr std::size_t most_terms = 1U << 16;  // The passes here cannot be cancelled.
  if (b.size() > most_terms) return false;
  // Near the limit, the sweep counts what the product really takes.
  const std::uint64_t term_words =
      a.layout.words + 1 + (a.coefficients.bits() + b.coefficients.bits() + 3) / 64;
  if (saturating_product(8 * std::uint64_t{a.size()} * b.size(), term_words) > context.limits.expansion_bytes)
    return false;
  if (a.size() > 1) {
    if (a.layout.words != 1 ||
        (a.size() > 2 && (a.size() > most_short_rows || a.size() * b.size() > most_products)))
      return false;
    if (std::max(a.coefficients.bits(), b.coefficients.bits()) > IntegerArray::narrow_bits) return false;
  }
  return product_fits(a.monomials(), b.monomials());
}

/// Merges the multiples of `b` by each term of `a`.
template <class Arithmetic>
Status merge_rows(const Arithmetic& arithmetic, const Monomials& a, const typename Arithmetic::List& a_values,
                  const Monomials& b, const typename Arithmetic::List& b_values, Buffer<std::uint64_t>& words,
                  typename Arithmetic::List& values) noexcept {
  // The monomial that each row has come to, plus 1, or 0 at its end.
  std::array<std::uint64_t, most_short_rows> heads{};
  std::array<std::size_t, most_short_rows> columns{};
  for (std::size_t i = 0; i < a.size; ++i) heads[i] = a.words[i] + b.words[0] + 1;
  for (std::uint64_t top = heads[0]; top != 0;) {
    typename Arithmetic::Sum sum{};
    std::uint64_t next = 0;
    for (std::size_t i = 0; i < a.size; ++i) {
      if (heads[i] == top) {
        const std::size_t j = columns[i]++;
        Arithmetic::add_product(sum, arithmetic.factor(a_values, i, false),
                                arithmetic.factor(b_values, j, false));
        heads[i] = j + 1 < b.size ? a.words[i] + b.words[j + 1] + 1 : 0;
      }
      next = std::max(next, heads[i]);
    }
    if (!arithmetic.is_zero(sum)) {
      words.push_reserved(top - 1);
      MODLIFT_TRY(arithmetic.push(values, sum));
    }
    top = next;
  }
  return {};
}

/// Needs: `is_short_product`, and `product` is empty and has room for a term from each pair.
template <class S>
Status append_short_product(Context& context, const S& ring, Terms<S>& product, const Terms<S>& a,
                            const Terms<S>& b) {
  MODLIFT_TRY(context.spend(8 * a.size() * b.size()));
  if (a.size() == 1) {
    MODLIFT_TRY(append_multiple(context, ring, product, b, a.coefficients[0]));
    shift_monomials(product.words.span(), a.words.span(), false);
    return {};
  }
  const auto merge = [&](const auto& arithmetic) {
    return merge_rows(arithmetic, a.monomials(), a.coefficients, b.monomials(), b.coefficients, product.words,
                      product.coefficients);
  };
  if constexpr (IsIntegers<S>) {
    return merge(FixedSums<2, true>{});
  } else {
    return merge(LazyArithmetic<TripleWord>{context, ring});
  }
}

}  // namespace modlift::detail
