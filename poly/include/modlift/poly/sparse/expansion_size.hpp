// How large a product of powers can be, worked out before it is multiplied.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/sparse/sparse_poly.hpp>
#include <numeric>

namespace modlift::detail {

/// The number of terms is bounded three ways: by the choices of a term from each factor, by the range of
/// each exponent, and by the range of the total degree.
template <class Domain>
class ExpansionSize {
 public:
  static Result<ExpansionSize> create(Context& context, const PolyRing<Domain>& ring) {
    ExpansionSize size{context, ring};
    MODLIFT_TRY(size.lists_.resize(4 * std::uint64_t{ring.symbols()}));
    return size;
  }

  /// Adds a factor. Fails if an exponent or a number is sure to pass its limit.
  Status include(const Poly<Domain>& base, std::uint64_t exponent) {
    if (base.is_zero()) choices_ = 0;
    if (base.is_zero() || exponent == 0) return {};
    MODLIFT_TRY(include_degrees(terms_of(base).monomials(), exponent));
    if constexpr (FiniteField<Domain>) {
      // A p-th power has no more terms than its base, so each digit of the exponent counts alone.
      const std::uint64_t p = base.ring().domain().characteristic();
      for (std::uint64_t rest = exponent; rest != 0; rest /= p)
        choices_ = saturating_product(choices_, multisets(rest % p, base.size() - 1));
    } else {
      choices_ = saturating_product(choices_, multisets(exponent, base.size() - 1));
    }
    if constexpr (IsIntegers<ScalarsOf<Domain>>) {
      const std::uint64_t widest =
          std::max(terms_of(base).coefficients.bits(), bit_length(base.denominator()));
      const std::uint64_t log =
          std::max((widest - 1) * log_scale, scaled_log2(terms_of(base).coefficients.at(0)));
      least_bits_ += saturating_product(exponent, log) / log_scale;
      carry_bits_ += std::min<std::uint64_t>(exponent, max_exponent) * bit_length(base.size() - 1);
      if (choices_ != 0) return admit_bits<Scalar<Domain>>(context_, least_bits_);
    }
    return {};
  }

  [[nodiscard]] std::uint64_t bytes() const noexcept {
    const std::uint64_t terms = std::min({choices_, box_, count_by_total_degree()});
    const std::uint64_t words = Layout::fitting(symbols_, highest_degree_)->words + 1;
    return saturating_product(terms, 8 * words + (least_bits_ + carry_bits_) / 8);
  }

  Status admit() const noexcept {
    if (bytes() <= context_.limits.expansion_bytes) return {};
    return expansion_too_large;
  }

 private:
  static constexpr std::uint64_t log_scale = 1024;

  ExpansionSize(Context& context, const PolyRing<Domain>& ring) noexcept
      : context_(context), variables_(ring.variables().size()), symbols_(ring.symbols()), lists_(context) {}

  /// The binomial coefficient (n + k choose k), or 2^64 - 1 if it is about that large.
  static constexpr std::uint64_t multisets(std::uint64_t n, std::uint64_t k) noexcept {
    std::uint64_t count = 1;
    for (std::uint64_t i = 1; i <= std::min(n, k); ++i) {
      count = saturating_product(count, std::max(n, k) + i);
      if (count == UINT64_MAX) break;
      count /= i;
    }
    return count;
  }

  /// At most `log_scale` * log2 |n|, and close to it if n is small. Each squaring gives a binary place.
  static std::uint64_t scaled_log2(IntegerRef n) noexcept {
    std::uint64_t log = limb_bits(n.limbs()) - 1;
    std::uint64_t mantissa = log < 31 ? n.limbs()[0] << (31 - log) : 0;
    for (std::uint64_t scale = 1; scale < log_scale; scale *= 2) {
      mantissa = mantissa * mantissa >> 31;
      log = 2 * log + (mantissa >> 32);
      mantissa >>= mantissa >> 32;
    }
    return log;
  }

  Status include_degrees(const Monomials& monomials, std::uint64_t exponent) {
    MODLIFT_TRY(context_.spend(std::uint64_t{monomials.size} * symbols_));
    Exponent* const degrees = lists_.data();  // Of the product so far, as are the ranges.
    Exponent* const ranges = degrees + symbols_;
    Exponent* const least = ranges + symbols_;
    Exponent* const greatest = least + symbols_;
    monomials.find_extremes(least, greatest);
    box_ = 1;
    varying_ = 0;
    for (std::size_t v = 0; v < variables_; ++v) {
      if (saturating_product(greatest[v], exponent) > max_exponent - degrees[v]) return exponent_too_large;
      degrees[v] += static_cast<Exponent>(greatest[v] * exponent);
      ranges[v] += static_cast<Exponent>((greatest[v] - least[v]) * exponent);
      highest_degree_ = std::max(highest_degree_, degrees[v]);
      box_ = saturating_product(box_, std::uint64_t{ranges[v]} + 1);
      if (ranges[v] != 0) ++varying_;
    }
    const std::uint64_t shared = std::accumulate(least, least + variables_, std::uint64_t{0});
    std::uint64_t low = UINT64_MAX;
    std::uint64_t high = 0;
    for (std::size_t i = 0; i < monomials.size; ++i) {
      monomials.layout.unpack(monomials[i], greatest);
      const std::uint64_t total = std::accumulate(greatest, greatest + variables_, std::uint64_t{0}) - shared;
      low = std::min(low, total);
      high = std::max(high, total);
    }
    lowest_total_ += low * exponent;
    highest_total_ += high * exponent;
    return {};
  }

  [[nodiscard]] std::uint64_t count_by_total_degree() const noexcept {
    if (varying_ == 0) return 1;
    return std::min(
        multisets(highest_total_, varying_),
        saturating_product(multisets(highest_total_, varying_ - 1), highest_total_ - lowest_total_ + 1));
  }

  Context& context_;
  std::size_t variables_;
  std::size_t symbols_;
  Buffer<Exponent> lists_;
  std::size_t varying_ = 0;  // The variables whose exponent differs between terms.
  Exponent highest_degree_ = 0;
  std::uint64_t choices_ = 1;
  std::uint64_t box_ = 1;
  std::uint64_t lowest_total_ = 0;  // Total degrees, without the monomial that divides every term.
  std::uint64_t highest_total_ = 0;
  std::uint64_t least_bits_ = 0;
  std::uint64_t carry_bits_ = 0;  // What adding like terms can add to a coefficient.
};

/// Refuses the product of `a`^m and `b`^n if its estimate passes a limit.
template <class Domain>
Status admit_powers(Context& context, const Poly<Domain>& a, std::uint64_t m, const Poly<Domain>& b,
                    std::uint64_t n) {
  if (a.is_zero() || b.is_zero()) return {};
  auto size = MODLIFT_TRY(ExpansionSize<Domain>::create(context, a.ring()));
  MODLIFT_TRY(size.include(a, m));
  MODLIFT_TRY(size.include(b, n));
  return size.admit();
}

}  // namespace modlift::detail
