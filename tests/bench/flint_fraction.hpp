// Fractions of FLINT's polynomials, by Henrici's method, as FLINT's own are.
#pragma once

#include <functional>
#include <modlift/compiled/fractions.hpp>

#include "flint_poly.hpp"

namespace modlift::bench {

/// It is in lowest terms, but may leave a unit in the denominator.
template <class Domain>
struct FlintFraction {
  FlintPoly<Domain> upper;
  FlintPoly<Domain> lower;

  static FlintFraction from(const Poly<Domain>& a) {
    return {FlintPoly{a}, FlintPoly{*constant(a.context(), a.ring(), 1)}};
  }
  static FlintFraction from(const RationalFunction<Domain>& a) {
    return {FlintPoly{a.numerator()}, FlintPoly{a.denominator()}};
  }

  [[nodiscard]] bool is_zero() const { return upper.is_zero(); }

  /// Whether `ours` is the same, with the denominator in the form of FLINT's gcd.
  bool operator==(const RationalFunction<Domain>& ours) const {
    const FlintPoly normal = lower.gcd(lower);
    return FlintPoly{ours.denominator()} == normal && FlintPoly{ours.numerator()} * (lower / normal) == upper;
  }

  FlintFraction operator+(const FlintFraction& b) const { return combine(b, std::plus{}); }
  FlintFraction operator-(const FlintFraction& b) const { return combine(b, std::minus{}); }
  FlintFraction operator*(const FlintFraction& b) const { return times(b.upper, b.lower); }
  FlintFraction operator/(const FlintFraction& b) const { return times(b.lower, b.upper); }

 private:
  template <class Sum>
  [[nodiscard]] FlintFraction combine(const FlintFraction& b, Sum sum) const {
    if (lower.is_one() || b.lower.is_one()) return {sum(upper * b.lower, b.upper * lower), lower * b.lower};
    if (lower == b.lower) {
      auto [common, above, below] = sum(upper, b.upper).gcd_with_cofactors(lower);
      return {std::move(above), std::move(below)};
    }
    const auto [g, u, v] = lower.gcd_with_cofactors(b.lower);
    if (g.is_one()) return {sum(upper * v, b.upper * u), u * v};
    auto [common, above, rest] = sum(upper * v, b.upper * u).gcd_with_cofactors(g);
    return {std::move(above), rest * u * v};
  }

  [[nodiscard]] FlintFraction times(const FlintPoly<Domain>& above, const FlintPoly<Domain>& below) const {
    if (lower.is_one() && below.is_one()) return {upper * above, lower};
    const auto [g, a, d] = upper.gcd_with_cofactors(below);
    const auto [h, c, b] = above.gcd_with_cofactors(lower);
    return {a * c, b * d};
  }
};

}  // namespace modlift::bench
