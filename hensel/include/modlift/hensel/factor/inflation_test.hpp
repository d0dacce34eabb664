// A proof that g(x^m) is irreducible over Z, for an irreducible g and a prime m.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/tree/true_factor.hpp>
#include <modlift/poly/dense/remainder_ring.hpp>
#include <utility>

namespace modlift::detail {

/// By Capelli's lemma, g(x^m) is reducible only if a root of g is an m-th power in its own field. Then modulo
/// every prime that keeps the degree, each simple root of g is an m-th power, and so is the product of all.
template <class Int>
class InflationTest {
 public:
  /// Needs: g(0) is not zero.
  InflationTest(Context& context, const IntegerPoly<Int>& g, std::uint64_t m) noexcept
      : context_(context), g_(g), m_(m), prime_(2 * m * (least_prime / m + 1) + 1) {}

  /// Looks at further primes for about so many microseconds, unless g(x^m) has come to look reducible.
  Result<bool> proves_irreducible(std::uint64_t time) {
    const PhaseScope phase{context_, Phase::images};
    for (std::uint64_t tries = 1 + time / (4 + g_.size() / 4); tries-- > 0 && passes_ < most_passes;) {
      do {
        prime_ += 2 * m_;
      } while (!is_prime(prime_));
      if (MODLIFT_TRY(has_witness(known_field(context_, prime_)))) return true;
    }
    return false;
  }

 private:
  static constexpr std::uint64_t least_prime = 500;
  /// A prime with roots proves an irreducible case about every other time.
  static constexpr std::size_t most_passes = 8;

  Result<bool> has_witness(const PrimeField& field) {
    auto values = MODLIFT_TRY(residues_modulo(context_, field, g_));
    if (is_zero(values[0]) || is_zero(values.back())) return false;
    scale(field, values.span(), *field.inverse(values.back()), values.span());
    const std::uint64_t exponent = (prime_ - 1) / m_;
    if (power(field, g_.degree() % 2 == 0 ? values[0] : field.neg(values[0]), exponent) != field.one())
      return true;
    if (g_.degree() == 1) {
      ++passes_;
      return false;
    }
    const DensePoly image{context_, field, std::move(values)};
    ArithmeticFor<PrimeField> dense{context_, field};
    auto ring = MODLIFT_TRY(RemainderRing<PrimeField>::create(context_, field, dense, image.coefficients()));
    auto character = MODLIFT_TRY(ring.power(std::array{Residue<>{}, field.one()}, exponent));
    auto whole = MODLIFT_TRY(ring.power(character.span(), m_));
    for (auto* each : {&character, &whole}) (*each)[0] = field.sub((*each)[0], field.one());
    const auto roots = MODLIFT_TRY(ring.gcd(whole.span(), image));
    if (roots.degree() == 0) return false;
    ++passes_;
    const auto others = MODLIFT_TRY(divide(context_, roots, MODLIFT_TRY(ring.gcd(character.span(), roots))));
    differentiate(field, whole.span(), image.coefficients());
    return MODLIFT_TRY(ring.gcd(whole.span(), others)).degree() < others.degree();
  }

  Context& context_;
  const IntegerPoly<Int>& g_;
  std::uint64_t m_;
  std::uint64_t prime_;
  std::size_t passes_ = 0;
};

}  // namespace modlift::detail
