// Equality between all kinds of operand, and the order and the hash that containers need. None takes memory
// from a context, or can fail.
#pragma once

#include <algorithm>
#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/sparse/operands.hpp>
#include <string_view>

namespace modlift {
namespace detail {

inline std::weak_ordering compare_integers(IntegerRef a, IntegerRef b) noexcept {
  if (a.negative() != b.negative()) return b.negative() <=> a.negative();
  const ConstLimbs x = a.negative() ? b.limbs() : a.limbs();
  const ConstLimbs y = a.negative() ? a.limbs() : b.limbs();
  if (x.size() != y.size()) return x.size() <=> y.size();
  return std::lexicographical_compare_three_way(x.rbegin(), x.rend(), y.rbegin(), y.rend());
}

/// A term's coefficient as a number, for any ring whose elements have one.
template <class Domain>
auto coefficient_key(const Poly<Domain>& a, std::size_t term) noexcept {
  const auto& coefficients = terms_of(a).coefficients;
  if constexpr (IsIntegers<ScalarsOf<Domain>>) {
    return coefficients.at(term);
  } else if constexpr (std::integral<Scalar<Domain>>) {
    return coefficients[term];
  } else {
    return a.ring().scalars().value(coefficients[term]);
  }
}

/// Compares the terms from the highest, each by monomial and then by `compare_coefficients(term)`, and last
/// their numbers.
template <class Domain, class Compare>
std::weak_ordering compare_terms(const Poly<Domain>& a, const Poly<Domain>& b, Compare compare_coefficients) {
  const std::size_t symbols = std::max(terms_of(a).layout.variables, terms_of(b).layout.variables);
  for (std::size_t term = 0; term < std::min(a.size(), b.size()); ++term) {
    const auto exponent = [&](const Poly<Domain>& p, std::size_t symbol) {
      return symbol < terms_of(p).layout.variables ? p.exponent(term, symbol) : 0;
    };
    for (std::size_t v = 0; v < symbols; ++v) {
      if (exponent(a, v) != exponent(b, v)) return exponent(a, v) <=> exponent(b, v);
    }
    if (const std::weak_ordering order = compare_coefficients(term); std::is_neq(order)) return order;
  }
  return a.size() <=> b.size();
}

constexpr std::uint64_t hash_step(std::uint64_t hash, std::uint64_t word) noexcept {
  hash = (hash ^ word) * 0x9e3779b97f4a7c15 + 1;
  return hash ^ hash >> 29;
}

/// It depends on the terms, and not on how they are packed.
template <class Domain>
std::uint64_t hash_of(const Poly<Domain>& a) noexcept {
  std::uint64_t hash = a.size();
  for (std::size_t term = 0; term < a.size(); ++term) {
    for (std::uint64_t v = 0; v < terms_of(a).layout.variables; ++v) {
      const Exponent exponent = a.exponent(term, static_cast<std::size_t>(v));
      if (exponent != 0) hash = hash_step(hash, v << 32 | exponent);
    }
    const auto key = coefficient_key(a, term);
    if constexpr (IsIntegers<ScalarsOf<Domain>>) {
      for (const Limb limb : key.limbs()) hash = hash_step(hash, key.negative() ? ~limb : limb);
    } else {
      hash = hash_step(hash, static_cast<std::uint64_t>(key));
    }
  }
  if constexpr (HasFractions<Domain>) return hash_step(hash, word_of(a.denominator(), 0));
  return hash;
}

}  // namespace detail

/// Compares a value or a Result with another, or with a number. A failure equals nothing.
template <class A, class B>
requires(detail::Absorbs<A, B> && !detail::IsForeignNumber<B> &&
         (detail::IsResult<A> || !std::same_as<A, B>)) bool
operator==(const A& a, const B& b) {
  using namespace detail;
  if (!admit_operand(a) || !admit_operand(b)) return false;
  const auto& right = unwrapped(b);
  if constexpr (std::same_as<decltype(right), const ValueOf<A>&>) {
    return unwrapped(a) == right;
  } else {
    return OperandTraits<A>::equals(unwrapped(a), right);
  }
}

/// An order for containers, and not one of size: by the terms from the highest, each by monomial and then by
/// coefficient. Failures come first.
template <class Domain>
std::weak_ordering operator<=>(const Poly<Domain>& a, const Poly<Domain>& b) noexcept {
  if (!a.status() || !b.status()) return static_cast<bool>(a.status()) <=> static_cast<bool>(b.status());
  const auto order = detail::compare_terms(a, b, [&](std::size_t term) {
    if constexpr (detail::IsIntegers<detail::ScalarsOf<Domain>>) {
      return detail::compare_integers(detail::coefficient_key(a, term), detail::coefficient_key(b, term));
    } else {
      return detail::coefficient_key(a, term) <=> detail::coefficient_key(b, term);
    }
  });
  if (std::is_neq(order)) return order;
  if constexpr (detail::HasFractions<Domain>) {
    if (a.denominator() != b.denominator()) return b.denominator().compare(a.denominator()) <=> 0;
  }
  const auto x = a.ring().variables();
  const auto y = b.ring().variables();
  if (a.is_constant() || x.data() == y.data()) return std::weak_ordering::equivalent;
  return std::lexicographical_compare_three_way(x.begin(), x.end(), y.begin(), y.end());
}

}  // namespace modlift

template <class Domain>
struct std::hash<modlift::Poly<Domain>> {
  std::size_t operator()(const modlift::Poly<Domain>& a) const noexcept {
    return static_cast<std::size_t>(modlift::detail::hash_of(a));
  }
};
