// FLINT's dense polynomials in one variable, which are faster than its sparse ones for some operations.
#pragma once

#include "flint_poly.hpp"

// clang-format off
#include <flint/fmpz_poly.h>
#include <flint/nmod_poly.h>
// clang-format on

namespace modlift::bench {

template <class Domain>
class FlintDense;

template <>
class FlintDense<Integers<>> {
 public:
  FlintDense() { fmpz_poly_init(&raw); }
  explicit FlintDense(const Poly<Integers<>>& poly) : FlintDense() {
    for (std::size_t i = 0; i < poly.size(); ++i) {
      fmpz_poly_set_coeff_ui(&raw, poly.exponent(i, 0), 1);
      set_integer(raw.coeffs + poly.exponent(i, 0), poly.coefficient(i));
    }
  }
  FlintDense(FlintDense&& other) noexcept : FlintDense() { std::swap(raw, other.raw); }
  ~FlintDense() { fmpz_poly_clear(&raw); }

  bool operator==(const FlintDense& b) const { return fmpz_poly_equal(&raw, &b.raw) != 0; }

  FlintDense operator/(const FlintDense& b) const {
    FlintDense quotient;
    fmpz_poly_divides(&quotient.raw, &raw, &b.raw);
    return quotient;
  }

  [[nodiscard]] FlintDense resultant(const FlintDense& b) const {
    fmpz value = 0;
    fmpz_poly_resultant(&value, &raw, &b.raw);
    FlintDense found;
    fmpz_poly_set_fmpz(&found.raw, &value);
    fmpz_clear(&value);
    return found;
  }

  fmpz_poly_struct raw{};
};

template <>
class FlintDense<PrimeField> {
 public:
  explicit FlintDense(std::uint64_t prime) { nmod_poly_init(&raw, prime); }
  explicit FlintDense(const Poly<PrimeField>& poly) : FlintDense(poly.ring().domain().order()) {
    for (std::size_t i = 0; i < poly.size(); ++i)
      nmod_poly_set_coeff_ui(&raw, poly.exponent(i, 0), poly.ring().domain().value(poly.coefficient(i)));
  }
  FlintDense(FlintDense&& other) noexcept : FlintDense(other.raw.mod.n) { std::swap(raw, other.raw); }
  ~FlintDense() { nmod_poly_clear(&raw); }

  bool operator==(const FlintDense& b) const { return nmod_poly_equal(&raw, &b.raw) != 0; }

  /// It finds the remainder too, as a division must that tells whether it is exact.
  FlintDense operator/(const FlintDense& b) const {
    FlintDense quotient{raw.mod.n};
    FlintDense remainder{raw.mod.n};
    nmod_poly_divrem(&quotient.raw, &remainder.raw, &raw, &b.raw);
    return quotient;
  }

  nmod_poly_struct raw{};
};

}  // namespace modlift::bench
