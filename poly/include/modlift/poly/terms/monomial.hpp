// Exponent vectors, packed into words.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/double_word.hpp>
#include <modlift/modarith/runtime/result.hpp>
#include <span>

namespace modlift {

using Exponent = std::uint32_t;
inline constexpr Exponent max_exponent = 0x7fffffff;

namespace detail {

inline constexpr Error exponent_too_large{Errc::limit, "an exponent is past the limit of 2147483647"};

/// Where each exponent lies. Earlier variables take higher bits, so comparing words gives lexicographic
/// order and adding words multiplies monomials. The top bit of each field is a guard, and stays clear.
struct Layout {
  std::uint32_t variables = 0;
  std::uint32_t words = 1;
  std::uint32_t per_word = 2;
  std::uint32_t bits = 32;
  std::uint64_t guards = 0x8000000080000000;

  /// The fewest words that hold `degree`, with fields as wide as those words allow. So the polynomials of
  /// a ring nearly always share one layout.
  MODLIFT_DETAIL_HOT static constexpr Result<Layout> fitting(std::size_t variables,
                                                             std::uint64_t degree) noexcept {
    if (degree > max_exponent) return exponent_too_large;
    Layout layout;
    layout.variables = static_cast<std::uint32_t>(variables);
    const std::uint32_t most_per_word = 64 / (bit_length(degree | 1) + 1);
    layout.words = std::max<std::uint32_t>(1, (layout.variables + most_per_word - 1) / most_per_word);
    layout.per_word = std::max<std::uint32_t>(2, (layout.variables + layout.words - 1) / layout.words);
    layout.bits = 64 / layout.per_word;
    layout.guards = 0;
    for (std::uint32_t i = 1; i <= layout.per_word; ++i)
      layout.guards |= std::uint64_t{1} << (i * layout.bits - 1);
    return layout;
  }

  struct Field {
    std::uint32_t word;
    std::uint32_t shift;
    Exponent mask;

    constexpr Exponent operator()(const std::uint64_t* monomial) const noexcept {
      return static_cast<Exponent>(monomial[word] >> shift) & mask;
    }
  };

  [[nodiscard]] constexpr Exponent capacity() const noexcept { return (Exponent{1} << (bits - 1)) - 1; }
  [[nodiscard]] constexpr Field field(std::size_t variable) const noexcept {
    const auto index = static_cast<std::uint32_t>(variable);
    return {index / per_word, (per_word - 1 - index % per_word) * bits, capacity()};
  }

  constexpr void pack(const Exponent* exponents, std::uint64_t* monomial) const noexcept {
    for (std::uint32_t word = 0, v = 0; word < words; ++word) {
      monomial[word] = 0;
      for (std::uint32_t i = per_word; i-- > 0 && v < variables;) {
        monomial[word] |= std::uint64_t{exponents[v++]} << (i * bits);
      }
    }
  }

  constexpr void unpack(const std::uint64_t* monomial, Exponent* exponents) const noexcept {
    for (std::uint32_t word = 0, v = 0; word < words; ++word) {
      for (std::uint32_t i = per_word; i-- > 0 && v < variables;) {
        exponents[v++] = static_cast<Exponent>(monomial[word] >> (i * bits)) & capacity();
      }
    }
  }

  /// Negative, zero or positive as `a` comes lower than, level with or higher than `b`.
  [[nodiscard]] constexpr int compare(const std::uint64_t* a, const std::uint64_t* b) const noexcept {
    for (std::uint32_t i = 0; i < words; ++i) {
      if (a[i] != b[i]) return a[i] < b[i] ? -1 : 1;
    }
    return 0;
  }

  /// The guard bits of the fields in which word `a` is at least word `b`.
  [[nodiscard]] constexpr std::uint64_t at_least(std::uint64_t a, std::uint64_t b) const noexcept {
    return ((a | guards) - b) & guards;
  }

  /// Takes the fields whose guard is set in `chosen` from `a`, and the others from `b`.
  [[nodiscard]] constexpr std::uint64_t select(std::uint64_t chosen, std::uint64_t a,
                                               std::uint64_t b) const noexcept {
    const std::uint64_t mask = chosen - (chosen >> (bits - 1));
    return (a & mask) | (b & ~mask);
  }

  /// The lesser and the greater of each field of two words.
  [[nodiscard]] constexpr std::uint64_t lowest(std::uint64_t a, std::uint64_t b) const noexcept {
    return select(at_least(a, b), b, a);
  }
  [[nodiscard]] constexpr std::uint64_t highest(std::uint64_t a, std::uint64_t b) const noexcept {
    return select(at_least(a, b), a, b);
  }

  [[nodiscard]] constexpr bool divides(const std::uint64_t* divisor,
                                       const std::uint64_t* multiple) const noexcept {
    for (std::uint32_t i = 0; i < words; ++i) {
      if (at_least(multiple[i], divisor[i]) != guards) return false;
    }
    return true;
  }

  /// Whether two monomials have the same exponents of the first `count` variables.
  [[nodiscard]] constexpr bool agree(const std::uint64_t* a, const std::uint64_t* b,
                                     std::size_t count) const noexcept {
    if (count == 0) return true;
    const Field last = field(count - 1);
    return std::equal(a, a + last.word, b) && (a[last.word] ^ b[last.word]) >> last.shift == 0;
  }

  friend constexpr bool operator==(const Layout&, const Layout&) = default;
};

/// A polynomial's monomials, without its coefficients.
struct Monomials {
  Layout layout;
  const std::uint64_t* words = nullptr;
  std::size_t size = 0;

  constexpr const std::uint64_t* operator[](std::size_t i) const noexcept { return words + i * layout.words; }

  [[nodiscard]] constexpr std::span<const std::uint64_t> span() const noexcept {
    return {words, size * layout.words};
  }
  /// Those from `begin` to before `end`.
  [[nodiscard]] constexpr Monomials part(std::size_t begin, std::size_t end) const noexcept {
    return {layout, (*this)[begin], end - begin};
  }

  /// The least and the greatest exponent of each variable; zeros if there is no monomial.
  constexpr void find_extremes(Exponent* least, Exponent* greatest) const noexcept {
    if constexpr (small_code) {
      for (std::uint32_t v = 0; v < layout.variables; ++v) {
        const Layout::Field field = layout.field(v);
        Exponent low = size == 0 ? 0 : max_exponent;
        greatest[v] = 0;
        for (std::size_t i = 0; i < size; ++i) {
          const Exponent exponent = field((*this)[i]);
          low = std::min(low, exponent);
          greatest[v] = std::max(greatest[v], exponent);
        }
        if (least != nullptr) least[v] = low;
      }
      return;
    }
    for (std::uint32_t word = 0; word < layout.words; ++word) {
      std::uint64_t low = size == 0 ? 0 : words[word];
      std::uint64_t high = low;
      for (std::size_t i = 1; i < size; ++i) {
        const std::uint64_t next = (*this)[i][word];
        if (least == nullptr) low = next;
        // In a short list the extremes change too often for a branch to pay.
        if (i > 32 && (layout.at_least(next, low) & layout.at_least(high, next)) == layout.guards) continue;
        low = layout.lowest(low, next);
        high = layout.highest(high, next);
      }
      Layout one_word = layout;
      one_word.words = 1;
      one_word.variables -= word * layout.per_word;
      if (least != nullptr) one_word.unpack(&low, least + std::size_t{word} * layout.per_word);
      one_word.unpack(&high, greatest + std::size_t{word} * layout.per_word);
    }
  }
};

/// Multiplies each of some consecutive monomials by `factor`, or divides it. Needs: the results fit the
/// layout.
inline void shift_monomials(std::span<std::uint64_t> monomials, std::span<const std::uint64_t> factor,
                            bool divide) noexcept {
  for (std::size_t k = 0; k < factor.size(); ++k) {
    const std::uint64_t step = divide ? 0 - factor[k] : factor[k];
    for (std::size_t i = k; i < monomials.size(); i += factor.size()) monomials[i] += step;
  }
}

/// The first index from `begin` on at which `holds`, which then holds up to `end`; or else `end`. It takes a
/// time logarithmic in the distance from `begin`.
template <class Holds>
std::size_t first_where(std::size_t begin, std::size_t end, Holds holds) {
  std::size_t step = 1;
  for (; step <= end - begin && !holds(begin + step - 1); step *= 2) begin += step;
  for (step /= 2; step != 0; step /= 2) {
    // Each outcome is a toss of a coin, so there is no branch on it.
    const bool within = step <= end - begin;
    begin += step & (0 - std::size_t{within && !holds(begin + step - 1)});
  }
  return begin;
}

inline Exponent largest(std::span<const Exponent> exponents) noexcept {
  return exponents.empty() ? 0 : *std::max_element(exponents.begin(), exponents.end());
}

}  // namespace detail
}  // namespace modlift
