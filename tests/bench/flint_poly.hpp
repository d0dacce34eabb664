// FLINT's polynomials over Z and Z/p as values, made from ours.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <map>
#include <modlift/compiled/poly.hpp>
#include <optional>
#include <utility>
#include <vector>

// clang-format off
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_mpoly_factor.h>
#include <flint/nmod_mpoly.h>
#include <flint/nmod_mpoly_factor.h>
// clang-format on

/// Calls FLINT's function for the domain in scope.
#define MODLIFT_FLINT(NAME, ...)                \
  [](auto... arguments) {                       \
    if constexpr (detail::IsIntegers<Domain>) { \
      return fmpz_mpoly_##NAME(arguments...);   \
    } else {                                    \
      return nmod_mpoly_##NAME(arguments...);   \
    }                                           \
  }(__VA_ARGS__)

namespace modlift::bench {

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

inline void set_integer(fmpz* to, const BigInt& value) {
  std::vector<mp_limb_t> words(std::max<std::size_t>(detail::word_count(value), 1));
  for (std::size_t k = 0; k < detail::word_count(value); ++k) words[k] = detail::word_of(value, k);
  fmpz_set_ui_array(to, words.data(), static_cast<slong>(words.size()));
  if (value < 0) fmpz_neg(to, to);
}

/// Each operation aborts if FLINT gives up.
template <class Domain>
class FlintPoly {
  template <class OverIntegers, class Modular>
  using Either = std::conditional_t<detail::IsIntegers<Domain>, OverIntegers, Modular>;
  using Ring = Either<fmpz_mpoly_ctx_struct, nmod_mpoly_ctx_struct>;

 public:
  explicit FlintPoly(const Poly<Domain>& poly) : FlintPoly(ring_like(poly.ring())) {
    std::vector<mp_limb_t> exponents(poly.ring().symbols());
    for (std::size_t i = 0; i < poly.size(); ++i) {
      for (std::size_t v = 0; v < exponents.size(); ++v) exponents[v] = poly.exponent(i, v);
      if constexpr (detail::IsIntegers<Domain>) {
        fmpz_mpoly_push_term_ui_ui(&raw_, 1, exponents.data(), ring_);
        set_integer(raw_.coeffs + i, poly.coefficient(i));
      } else {
        const std::uint64_t value = poly.ring().domain().value(poly.coefficient(i));
        nmod_mpoly_push_term_ui_ui(&raw_, value, exponents.data(), ring_);
      }
    }
  }
  FlintPoly(const FlintPoly& other) : FlintPoly(other.ring_) {
    MODLIFT_FLINT(set, &raw_, &other.raw_, ring_);
  }
  FlintPoly(FlintPoly&& other) noexcept : FlintPoly(other.ring_) { std::swap(raw_, other.raw_); }
  FlintPoly& operator=(FlintPoly other) noexcept {
    std::swap(raw_, other.raw_);
    std::swap(ring_, other.ring_);
    return *this;
  }
  ~FlintPoly() { MODLIFT_FLINT(clear, &raw_, ring_); }

  [[nodiscard]] bool is_zero() const { return raw_.length == 0; }
  [[nodiscard]] bool is_one() const { return MODLIFT_FLINT(is_one, &raw_, ring_) != 0; }
  bool operator==(const FlintPoly& b) const { return MODLIFT_FLINT(equal, &raw_, &b.raw_, ring_) != 0; }

  FlintPoly operator+(const FlintPoly& b) const {
    FlintPoly sum{ring_};
    MODLIFT_FLINT(add, &sum.raw_, &raw_, &b.raw_, ring_);
    return sum;
  }
  FlintPoly operator-(const FlintPoly& b) const {
    FlintPoly difference{ring_};
    MODLIFT_FLINT(sub, &difference.raw_, &raw_, &b.raw_, ring_);
    return difference;
  }
  FlintPoly operator*(const FlintPoly& b) const {
    FlintPoly product{ring_};
    MODLIFT_FLINT(mul, &product.raw_, &raw_, &b.raw_, ring_);
    return product;
  }
  FlintPoly operator/(const FlintPoly& b) const {
    FlintPoly quotient{ring_};
    insist(MODLIFT_FLINT(divides, &quotient.raw_, &raw_, &b.raw_, ring_));
    return quotient;
  }

  [[nodiscard]] FlintPoly gcd(const FlintPoly& b) const {
    FlintPoly g{ring_};
    insist(MODLIFT_FLINT(gcd, &g.raw_, &raw_, &b.raw_, ring_));
    return g;
  }

  /// The gcd, this over it, and `b` over it.
  [[nodiscard]] std::array<FlintPoly, 3> gcd_with_cofactors(const FlintPoly& b) const {
    std::array found{FlintPoly{ring_}, FlintPoly{ring_}, FlintPoly{ring_}};
    insist(
        MODLIFT_FLINT(gcd_cofactors, &found[0].raw_, &found[1].raw_, &found[2].raw_, &raw_, &b.raw_, ring_));
    return found;
  }

  /// In the first variable.
  [[nodiscard]] FlintPoly resultant(const FlintPoly& b) const {
    FlintPoly found{ring_};
    insist(MODLIFT_FLINT(resultant, &found.raw_, &raw_, &b.raw_, slong{0}, ring_));
    return found;
  }

  [[nodiscard]] Outline factor() const {
    Either<fmpz_mpoly_factor_struct, nmod_mpoly_factor_struct> found{};
    MODLIFT_FLINT(factor_init, &found, ring_);
    insist(MODLIFT_FLINT(factor, &found, &raw_, ring_));
    Outline outline = outline_of(found);
    MODLIFT_FLINT(factor_clear, &found, ring_);
    return outline;
  }

 private:
  explicit FlintPoly(const Ring* ring) : ring_(ring) { MODLIFT_FLINT(init, &raw_, ring_); }

  static void insist(int succeeded) {
    if (succeeded == 0) std::abort();
  }

  /// Each ring is made once, and kept.
  static const Ring* ring_like(const PolyRing<Domain>& ours) {
    static std::map<std::pair<slong, std::uint64_t>, Ring> rings;
    const auto variables = static_cast<slong>(ours.symbols());
    std::uint64_t modulus = 0;
    if constexpr (!detail::IsIntegers<Domain>) modulus = ours.domain().order();
    const auto [place, is_new] = rings.try_emplace({variables, modulus});
    if constexpr (detail::IsIntegers<Domain>) {
      if (is_new) fmpz_mpoly_ctx_init(&place->second, variables, ORD_LEX);
    } else {
      if (is_new) nmod_mpoly_ctx_init(&place->second, variables, ORD_LEX, modulus);
    }
    return &place->second;
  }

  const Ring* ring_;
  Either<fmpz_mpoly_struct, nmod_mpoly_struct> raw_{};
};

}  // namespace modlift::bench
