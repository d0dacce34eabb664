// FLINT's multivariate polynomials over Z and Z/p, made from ours. Include it last: FLINT defines `ulong`.
#pragma once

#include <algorithm>
#include <modlift/compiled/poly.hpp>
#include <utility>
#include <vector>

// clang-format off
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/nmod_mpoly.h>
#include <flint/nmod_mpoly_factor.h>
// clang-format on

namespace modlift::bench {

template <class Domain>
class FlintPoly;

/// Each factor's multiplicity and number of terms, sorted. Two factorisations of one polynomial are the same
/// if one is into irreducibles, and they have one outline.
using Outline = std::vector<std::pair<std::int64_t, std::int64_t>>;

template <class Factorisation>
Outline outline_of(const Factorisation& found) {
  Outline outline;
  if constexpr (requires { found.factors; }) {
    for (const auto& [base, multiplicity] : found.factors) outline.emplace_back(multiplicity, base.size());
  } else {
    for (slong i = 0; i < found.num; ++i)
      outline.emplace_back(fmpz_get_si(found.exp + i), found.poly[i].length);
  }
  std::sort(outline.begin(), outline.end());
  return outline;
}

template <class Domain>
std::vector<mp_limb_t> flint_exponents(const Poly<Domain>& poly, std::size_t term) {
  std::vector<mp_limb_t> exponents(poly.ring().symbols());
  for (std::size_t v = 0; v < exponents.size(); ++v) exponents[v] = poly.exponent(term, v);
  return exponents;
}

template <>
class FlintPoly<Integers<>> {
 public:
  explicit FlintPoly(const Poly<Integers<>>& poly) {
    fmpz_mpoly_ctx_init(ring_, static_cast<slong>(poly.ring().symbols()), ORD_LEX);
    fmpz_mpoly_init(poly_, ring_);
    fmpz_t coefficient;
    fmpz_init(coefficient);
    for (std::size_t i = 0; i < poly.size(); ++i) {
      const BigInt value = poly.coefficient(i);
      std::vector<mp_limb_t> words(detail::word_count(value));
      for (std::size_t k = 0; k < words.size(); ++k) words[k] = detail::word_of(value, k);
      fmpz_set_ui_array(coefficient, words.data(), static_cast<slong>(words.size()));
      if (value < 0) fmpz_neg(coefficient, coefficient);
      fmpz_mpoly_push_term_fmpz_ui(poly_, coefficient, flint_exponents(poly, i).data(), ring_);
    }
    fmpz_clear(coefficient);
  }
  FlintPoly(const FlintPoly&) = delete;
  FlintPoly& operator=(const FlintPoly&) = delete;
  ~FlintPoly() {
    fmpz_mpoly_clear(poly_, ring_);
    fmpz_mpoly_ctx_clear(ring_);
  }

  void multiply_by(const FlintPoly& other) { fmpz_mpoly_mul(poly_, poly_, other.poly_, ring_); }
  /// Returns false if FLINT gives up.
  bool set_gcd(const FlintPoly& a, const FlintPoly& b) {
    return fmpz_mpoly_gcd(poly_, a.poly_, b.poly_, ring_) != 0;
  }
  bool operator==(const FlintPoly& other) const { return fmpz_mpoly_equal(poly_, other.poly_, ring_) != 0; }

  /// Makes the product afresh, and compares it with `expected` if there is one.
  bool times(const FlintPoly& other, const FlintPoly* expected = nullptr) const {
    fmpz_mpoly_t result;
    fmpz_mpoly_init(result, ring_);
    fmpz_mpoly_mul(result, poly_, other.poly_, ring_);
    const bool agrees = expected == nullptr || fmpz_mpoly_equal(result, expected->poly_, ring_) != 0;
    fmpz_mpoly_clear(result, ring_);
    return agrees;
  }
  [[nodiscard]] bool is_multiple_of(const FlintPoly& other) const {
    fmpz_mpoly_t result;
    fmpz_mpoly_init(result, ring_);
    const bool exact = fmpz_mpoly_divides(result, poly_, other.poly_, ring_) != 0;
    fmpz_mpoly_clear(result, ring_);
    return exact;
  }
  [[nodiscard]] const fmpz* coefficient(std::size_t term) const { return poly_->coeffs + term; }

  /// It aborts if FLINT gives up.
  [[nodiscard]] Outline factor() const {
    fmpz_mpoly_factor_t found;
    fmpz_mpoly_factor_init(found, ring_);
    if (fmpz_mpoly_factor(found, poly_, ring_) == 0) std::abort();
    Outline outline = outline_of(*found);
    fmpz_mpoly_factor_clear(found, ring_);
    return outline;
  }

 private:
  fmpz_mpoly_ctx_t ring_;
  fmpz_mpoly_t poly_;
};

template <>
class FlintPoly<PrimeField> {
 public:
  explicit FlintPoly(const Poly<PrimeField>& poly) {
    const PrimeField& field = poly.ring().domain();
    nmod_mpoly_ctx_init(ring_, static_cast<slong>(poly.ring().symbols()), ORD_LEX, field.order());
    nmod_mpoly_init(poly_, ring_);
    for (std::size_t i = 0; i < poly.size(); ++i) {
      nmod_mpoly_push_term_ui_ui(poly_, field.value(poly.coefficient(i)), flint_exponents(poly, i).data(),
                                 ring_);
    }
  }
  FlintPoly(const FlintPoly&) = delete;
  FlintPoly& operator=(const FlintPoly&) = delete;
  ~FlintPoly() {
    nmod_mpoly_clear(poly_, ring_);
    nmod_mpoly_ctx_clear(ring_);
  }

  bool set_gcd(const FlintPoly& a, const FlintPoly& b) {
    return nmod_mpoly_gcd(poly_, a.poly_, b.poly_, ring_) != 0;
  }
  bool operator==(const FlintPoly& other) const { return nmod_mpoly_equal(poly_, other.poly_, ring_) != 0; }

  /// Makes the product afresh, and compares it with `expected` if there is one.
  bool times(const FlintPoly& other, const FlintPoly* expected = nullptr) const {
    nmod_mpoly_t result;
    nmod_mpoly_init(result, ring_);
    nmod_mpoly_mul(result, poly_, other.poly_, ring_);
    const bool agrees = expected == nullptr || nmod_mpoly_equal(result, expected->poly_, ring_) != 0;
    nmod_mpoly_clear(result, ring_);
    return agrees;
  }
  [[nodiscard]] bool is_multiple_of(const FlintPoly& other) const {
    nmod_mpoly_t result;
    nmod_mpoly_init(result, ring_);
    const bool exact = nmod_mpoly_divides(result, poly_, other.poly_, ring_) != 0;
    nmod_mpoly_clear(result, ring_);
    return exact;
  }

  /// It aborts if FLINT gives up.
  [[nodiscard]] Outline factor() const {
    nmod_mpoly_factor_t found;
    nmod_mpoly_factor_init(found, ring_);
    if (nmod_mpoly_factor(found, poly_, ring_) == 0) std::abort();
    Outline outline = outline_of(*found);
    nmod_mpoly_factor_clear(found, ring_);
    return outline;
  }

 private:
  nmod_mpoly_ctx_t ring_;
  nmod_mpoly_t poly_;
};

}  // namespace modlift::bench
