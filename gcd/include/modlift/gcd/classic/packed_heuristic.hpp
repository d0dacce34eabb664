// GCDHEU in one variable, at a power of 2^64. Evaluating and reading the digits are then copies, so for a low
// degree and wide coefficients one integer gcd replaces thousands of primes.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/proof/candidate.hpp>
#include <modlift/modarith/integers/limb_euclid.hpp>
#include <optional>
#include <utility>

namespace modlift::detail {

/// The operands have only the variable `v`. The point is 2^(64 `width`).
class PackedHeuristic {
 public:
  static constexpr unsigned spare_bits = 8;

  PackedHeuristic(Context& context, std::size_t v, std::size_t width) noexcept
      : arithmetic_(context), variable_(v), width_(width) {}

  /// A multiple of the gcd by a constant, unless the point is too small for that. It has no value if its
  /// degree passes `degree`, or its coefficients do not leave the spare bits.
  template <class Z>
  Result<std::optional<Terms<Z>>> guess(const Terms<Z>& a, const Terms<Z>& b, Exponent degree,
                                        std::size_t symbols) {
    const ConstLimbs x = MODLIFT_TRY(evaluate(a.monomials(), a.coefficients));
    const ConstLimbs y = MODLIFT_TRY(evaluate(b.monomials(), b.coefficients));
    const ConstLimbs value = MODLIFT_TRY(limb_gcd(arithmetic_, x, y));
    if (value.size() > (std::uint64_t{degree} + 1) * width_) return std::nullopt;

    // A digit whose top bit is set stands for a negative one, and a carry.
    constexpr std::array<Limb, 1> one{1};
    const Limbs digits = MODLIFT_TRY(arithmetic_.take((std::uint64_t{degree} + 1) * width_));
    copy_limbs(digits, value);
    for (std::size_t end = width_; end < digits.size(); end += width_) {
      if (digits[end - 1] >> 63 != 0) add_to_limbs(digits.subspan(end), one);
    }
    auto exponents = MODLIFT_TRY(allocate<Exponent>(arithmetic_.context(), symbols));
    Terms<Z> terms{arithmetic_.context(), a.layout};
    for (auto k = static_cast<std::size_t>(degree) + 1; k-- > 0;) {
      const Limbs digit = digits.subspan(k * width_, width_);
      if (digit.back() >> (64 - spare_bits) != 0 && ~digit.back() >> (64 - spare_bits) != 0)
        return std::nullopt;
      if (significant(digit).empty()) continue;
      exponents[variable_] = static_cast<Exponent>(k);
      MODLIFT_TRY(terms.push_exponents(exponents.data()));
      MODLIFT_TRY(terms.coefficients.push_complement(digit));
    }
    return terms;
  }

 private:
  /// The magnitude of the value.
  Result<ConstLimbs> evaluate(const Monomials& monomials, const IntegerArray& coefficients) noexcept {
    const Layout::Field exponent = monomials.layout.field(variable_);
    const std::uint64_t size = exponent(monomials[0]) * std::uint64_t{width_} + coefficients.bits() / 64 + 2;
    const Limbs value = MODLIFT_TRY(arithmetic_.take(size));
    copy_limbs(value, {});
    for (std::size_t i = 0; i < monomials.size; ++i) {
      const IntegerRef coefficient = coefficients.at(i);
      const Limbs place = value.subspan(static_cast<std::size_t>(exponent(monomials[i])) * width_);
      coefficient.negative() ? take_from_limbs(place, coefficient.limbs())
                             : add_to_limbs(place, coefficient.limbs());
      MODLIFT_TRY(arithmetic_.context().spend(8 + coefficient.size()));
    }
    negate_limbs_if(value.back() >> 63 != 0, value);
    return significant(value);
  }

  LimbArithmetic arithmetic_;
  std::size_t variable_;
  std::size_t width_;
};

/// Whether one integer gcd is faster than the primes, for operands of degree `higher` and a gcd of degree
/// `common` and `width` limbs. Measured with cofactors of the gcd's degree, that ends at about 7 for 1,000
/// bits, 12 for 30,000 and 30 for 200,000.
inline bool packing_pays(Exponent higher, Exponent common, std::uint64_t width) noexcept {
  return width >= 2 && higher - common + common / 4 <= std::min<std::uint64_t>(9 + width / 100, 48);
}

/// Offers the certificate one guess, if the problem suits it. Returns whether that was accepted.
template <class Domain>
Result<bool> try_packed_heuristic(Problem<Domain>& problem) {
  Context& context = problem.context();
  const Operands& operands = problem.views();
  const auto bounds = problem.bounds();
  const auto v = static_cast<std::size_t>(std::max_element(bounds.begin(), bounds.end()) - bounds.begin());
  for (std::size_t other = 0; other < bounds.size(); ++other) {
    if (other != v && higher_degree(operands, other) != 0) return false;
  }
  const std::uint64_t most_bits = std::min(operands[0].bits, operands[1].bits);
  if (!packing_pays(higher_degree(operands, v), bounds[v], most_bits / 128)) return false;

  // The gcd's coefficients are usually about as wide as its first or its last, and each of those divides the
  // operands' own. If both are short, a few primes are likely to do.
  const auto& a = terms_of(problem.operand(0));
  const auto& b = terms_of(problem.operand(1));
  std::uint64_t bits = bit_length(MODLIFT_TRY(integer_gcd(context, a.coefficients[0], b.coefficients[0])));
  if (bits < most_bits / 4) {
    bits = bit_length(
        MODLIFT_TRY(integer_gcd(context, a.coefficients[a.size() - 1], b.coefficients[b.size() - 1])));
  }
  if (bits < most_bits / 4) return false;
  const auto width = static_cast<std::size_t>((bits + bounds[v] + 4 * PackedHeuristic::spare_bits) / 64 + 1);
  if (!packing_pays(higher_degree(operands, v), bounds[v], width)) return false;
  auto guess =
      MODLIFT_TRY(PackedHeuristic{context, v, width}.guess(a, b, bounds[v], problem.symbols().count()));
  return guess && MODLIFT_TRY(propose(problem, std::move(*guess), Role::gcd)) == Verdict::accepted;
}

}  // namespace modlift::detail
