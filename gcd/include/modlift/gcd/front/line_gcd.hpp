// The gcd of short operands in one variable, with next to no set-up.
//
// Modulo p it is Euclid's. Over Z, the first image bounds the degree, so a common divisor of that degree is
// the gcd. Its coefficients come from as many tabled primes as they need. After an unlucky one, the operands
// go the general way.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/front/mixed_radix.hpp>
#include <modlift/gcd/front/short_euclid.hpp>
#include <modlift/gcd/front/shortcut.hpp>
#include <modlift/poly/sparse/content.hpp>
#include <modlift/poly/terms/term_residues.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

template <class Domain>
class LineGcd {
  static constexpr bool characteristic_zero = IsIntegers<ScalarsOf<Domain>>;
  using Outcome = Result<std::optional<Guess<Domain>>>;

 public:
  /// The place in a monomial of the one exponent that varies, if the operands suit. Needs: neither is zero.
  static std::optional<unsigned> find_variable(const Poly<Domain>& a, const Poly<Domain>& b) noexcept {
    // Estimates of where the set-up of the general methods no longer counts.
    constexpr std::uint64_t longest = 1024;
    constexpr std::uint64_t most_bits = CanBeLong<Scalar<Domain>> ? 1024 : 61;
    const Layout& layout = terms_of(a).layout;
    if (layout.words != 1 || layout != terms_of(b).layout) return std::nullopt;
    const std::array both{&terms_of(a), &terms_of(b)};
    std::uint64_t varying = 0;
    for (const auto* terms : both) varying |= terms->words[0] ^ terms->words.back();
    const unsigned shift = (bit_length(varying | 1) - 1) / layout.bits * layout.bits;
    const std::uint64_t others = ~(std::uint64_t{layout.capacity()} << shift);
    for (const auto* terms : both) {
      const std::uint64_t last = terms->words.back();
      const std::uint64_t degree = (terms->words[0] - last) >> shift;
      if (degree >= std::min(longest, 64 * std::uint64_t{terms->size()}) ||
          terms->coefficients.bits() > most_bits ||
          std::ranges::any_of(terms->words,
                              [&](std::uint64_t word) { return ((word ^ last) & others) != 0; }))
        return std::nullopt;
    }
    return shift;
  }

  LineGcd(Context& context, const Poly<Domain>& a, const Poly<Domain>& b, unsigned shift) noexcept
      : context_(context),
        polys_{&a, &b},
        shift_(shift),
        common_(terms_of(a).layout.lowest(lowest(0), lowest(1))),
        cells_(context) {}

  Outcome guess(const Scalar<Domain>& content) {
    if (std::min(length(0), length(1)) == 1) return monomial(content);
    if constexpr (characteristic_zero) {
      return guess_over_integers(content);
    } else {
      const PrimeField field = polys_[0]->ring().domain();
      const Residues image = MODLIFT_TRY(image_gcd(field));
      if (image.size() == 1) return monomial(content);
      const Residue<> scale = image.back() == field.one() ? field.one() : *field.inverse(image.back());
      auto gcd = MODLIFT_TRY(polynomial(image.size(), [&](auto& coefficients, std::size_t e) -> Result<bool> {
        if (!is_zero(image[e])) MODLIFT_TRY(coefficients.push_back(field.mul(image[e], scale)));
        return !is_zero(image[e]);
      }));
      return Guess<Domain>{std::move(gcd), true};
    }
  }

 private:
  [[nodiscard]] const auto& terms(std::size_t k) const noexcept { return terms_of(*polys_[k]); }
  [[nodiscard]] std::uint64_t lowest(std::size_t k) const noexcept { return terms(k).words.back(); }
  /// Exponents count from that of the operand's last term.
  [[nodiscard]] std::size_t exponent(std::size_t k, std::size_t term) const noexcept {
    return static_cast<std::size_t>((terms(k).words[term] - lowest(k)) >> shift_);
  }
  [[nodiscard]] std::size_t length(std::size_t k) const noexcept { return exponent(k, 0) + 1; }

  /// A multiple of the gcd of the images. It is empty if both lose their degree.
  Result<Residues> image_gcd(const PrimeField& field) {
    constexpr std::size_t longest_short = 28;  // An estimate of where the kernel is faster.
    ++context_.counters.images;
    cells_.clear();
    MODLIFT_TRY(cells_.resize(length(0) + length(1) + std::max(terms(0).size(), terms(1).size())));
    std::array images{cells_.span(0, length(0)), cells_.span(length(0), length(1))};
    for (std::size_t k = 0; k < 2; ++k) {
      const Residues residues = cells_.span(length(0) + length(1), terms(k).size());
      reduce_coefficients(field, terms(k).coefficients, 0, residues);
      for (std::size_t i = 0; i < residues.size(); ++i) images[k][exponent(k, i)] = residues[i];
    }
    if (is_zero(images[0].back()) && is_zero(images[1].back())) return Residues{};
    if (std::max(length(0), length(1)) <= longest_short && has_short_gcd(field))
      return short_gcd(field, images[0], images[1]);
    const PrimeField fast = with_kernel(context_, field);
    DenseArithmetic dense{context_, fast};
    if (field.modulus() == 2) return dense_gcd(dense, images[0], images[1]);
    order_pair(images[0], images[1]);
    return last_remainder(dense, images[0], images[1]);
  }

  /// The common monomial times a polynomial of `size` coefficients, which `push` appends unless they are
  /// zero.
  template <class Push>
  Result<Poly<Domain>> polynomial(std::size_t size, Push push) {
    return build_poly(context_, polys_[0]->ring(), terms(0).layout, size,
                      [&](TermsOf<Domain>& out) -> Status {
                        for (std::size_t e = size; e-- > 0;) {
                          if (MODLIFT_TRY(push(out.coefficients, e)))
                            out.words.push_reserved(common_ + (std::uint64_t{e} << shift_));
                        }
                        return {};
                      });
  }

  Outcome monomial(const Scalar<Domain>& content) {
    auto gcd = MODLIFT_TRY(polynomial(1, [&](auto& coefficients, std::size_t /*e*/) -> Result<bool> {
      MODLIFT_TRY(coefficients.push_back(content));
      return true;
    }));
    return Guess<Domain>{std::move(gcd), true};
  }

  Outcome guess_over_integers(const Scalar<Domain>& content) {
    Residues image = MODLIFT_TRY(image_gcd(with_kernel(context_, tabled_field(0))));
    const std::size_t size = image.size();
    if (size <= 1) return size == 1 ? monomial(content) : std::nullopt;
    const auto& a = terms(0).coefficients;
    const auto& b = terms(1).coefficients;
    const bool is_narrow = std::max(a.bits(), b.bits()) < 40;
    for (std::size_t k = 0; k < 2 && !is_narrow; ++k) {
      if (length(k) == size)
        return guess_multiple(context_, MODLIFT_TRY(primitive_part(context_, *polys_[k])),
                              common_ - lowest(k), content, false);
    }

    // Times a multiple of the true leading coefficient, the monic gcd is integral.
    auto leading = MODLIFT_TRY(integer_gcd(context_, a[0], b[0]));
    if (!is_narrow && content != 1) leading = MODLIFT_TRY(long_quotient(context_, leading, content));
    MixedRadix known{context_, size};
    for (;;) {
      const PrimeField& field = tabled_field(known.primes());
      const auto word = narrow(leading);
      MODLIFT_TRY(known.add(image, word ? field.from(*word) : residue_of(field, leading)));
      if (known.looks_complete()) break;
      if (known.primes() == tabled_prime_count) return std::nullopt;
      image = MODLIFT_TRY(image_gcd(with_kernel(context_, tabled_field(known.primes()))));
      if (image.size() != size) return std::nullopt;
    }
    MODLIFT_TRY(admit_scalars<ScalarsOf<Domain>>(context_, 50 * known.primes()));

    const bool on_words = known.primes() == 1;
    if (on_words) remove_word_content(known.top());
    auto part = MODLIFT_TRY(
        polynomial(size, [&](auto& coefficients, std::size_t e) { return known.push_to(coefficients, e); }));
    if (part.is_zero() || terms_of(part).words[0] != common_ + (std::uint64_t{size - 1} << shift_))
      return std::nullopt;
    if (!on_words || is_negative(part.coefficient(0))) part = MODLIFT_TRY(primitive_part(context_, part));
    const bool divides = on_words && divides_on_words(known.top(), 0) && divides_on_words(known.top(), 1);
    return guess_multiple(context_, std::move(part), 0, content, divides);
  }

  /// Whether a short division in which nothing overflows leaves no remainder. Needs: `divisor` is trimmed.
  [[nodiscard]] bool divides_on_words(std::span<const std::int64_t> divisor, std::size_t k) const noexcept {
    std::array<std::int64_t, 64> rest;
    if (length(k) > rest.size() || length(k) < divisor.size() || !terms(k).coefficients.all_narrow())
      return false;
    std::fill_n(rest.begin(), length(k), 0);
    for (std::size_t i = 0; i < terms(k).size(); ++i)
      rest[exponent(k, i)] = terms(k).coefficients.narrow_value(i);
    bool overflows = false;
    for (std::size_t first = length(k) - divisor.size() + 1; first-- > 0;) {
      const std::int64_t top = rest[first + divisor.size() - 1];
      if (top == INT64_MIN) return false;
      const std::int64_t quotient = top / divisor.back();
      for (std::size_t e = 0; e < divisor.size(); ++e) {
        std::int64_t product = 0;
        overflows |= __builtin_mul_overflow(quotient, divisor[e], &product);
        overflows |= __builtin_sub_overflow(rest[first + e], product, &rest[first + e]);
      }
    }
    return !overflows &&
           std::all_of(rest.begin(), rest.begin() + length(k), [](std::int64_t word) { return word == 0; });
  }

  Context& context_;
  std::array<const Poly<Domain>*, 2> polys_;
  unsigned shift_;
  std::uint64_t common_;  // The monomial content of the gcd.
  SmallBuffer<Residue<>, 192> cells_;
};

}  // namespace modlift::detail
