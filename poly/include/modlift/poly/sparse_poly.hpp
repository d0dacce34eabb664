// The sparse multivariate polynomial, and how to build one.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/poly/poly_ring.hpp>
#include <modlift/poly/product.hpp>
#include <modlift/poly/terms.hpp>
#include <span>

namespace modlift {

namespace detail {
struct PolyAccess;
}  // namespace detail

/// An immutable polynomial, whose terms are numbered from the highest. It moves, and `clone` copies it.
/// Its value is the sum of its terms over `denominator()`.
template <class Domain>
class Poly {
 public:
  /// Zero.
  Poly(Context& context, const PolyRing<Domain>& ring)
      : Poly(context, ring, {context, *detail::Layout::fitting(ring.symbols(), 0)}, ring.scalars().one()) {}

  [[nodiscard]] const PolyRing<Domain>& ring() const noexcept { return *ring_; }
  /// The context that holds its memory, and in which the operators work.
  [[nodiscard]] Context& context() const noexcept { return *context_; }

  [[nodiscard]] std::size_t size() const noexcept { return terms_.size(); }
  [[nodiscard]] bool is_zero() const noexcept { return terms_.empty(); }
  [[nodiscard]] Scalar<Domain> coefficient(std::size_t term) const { return terms_.coefficients[term]; }
  /// 1, except over Q and number fields.
  [[nodiscard]] const Scalar<Domain>& denominator() const noexcept { return denominator_; }
  [[nodiscard]] Exponent exponent(std::size_t term, std::size_t symbol) const noexcept {
    MODLIFT_EXPECTS(term < size() && symbol < ring_->symbols());
    return terms_.layout.field(symbol)(terms_.monomial(term));
  }

  /// The highest exponent of a symbol; 0 for the zero polynomial.
  [[nodiscard]] Exponent degree(std::size_t symbol) const noexcept {
    const auto field = terms_.layout.field(symbol);
    Exponent highest = 0;
    for (std::size_t i = 0; i < size(); ++i) highest = std::max(highest, field(terms_.monomial(i)));
    return highest;
  }

  /// Whether no variable occurs. Generators may.
  [[nodiscard]] bool is_constant() const noexcept {
    for (std::size_t v = 0; !is_zero() && v < ring_->variables().size(); ++v) {
      if (exponent(0, v) != 0) return false;
    }
    return true;
  }

  friend bool operator==(const Poly& a, const Poly& b) {
    return a.ring() == b.ring() && a.denominator_ == b.denominator_ && detail::same_terms(a.terms_, b.terms_);
  }

 private:
  friend struct detail::PolyAccess;
  using Terms = detail::Terms<detail::ScalarsOf<Domain>>;

  Poly(Context& context, const PolyRing<Domain>& ring, Terms terms, Scalar<Domain> denominator)
      : context_(&context.root()),
        ring_(&ring),
        terms_(std::move(terms)),
        denominator_(std::move(denominator)) {}

  Context* context_;
  const PolyRing<Domain>* ring_;
  Terms terms_;
  Scalar<Domain> denominator_;
};

namespace detail {

template <class Domain>
using TermsOf = Terms<ScalarsOf<Domain>>;

inline constexpr Error ring_mismatch{Errc::ring_mismatch, "the operands belong to different rings"};
inline constexpr Error division_by_zero{Errc::bad_input, "division by zero"};
inline constexpr Error no_such_variable{Errc::bad_input, "the ring has no such variable"};

struct PolyAccess {
  template <class Domain>
  static const TermsOf<Domain>& terms(const Poly<Domain>& poly) noexcept {
    return poly.terms_;
  }
  template <class Domain>
  static TermsOf<Domain> release(Poly<Domain>&& poly) noexcept {
    return std::move(poly.terms_);
  }
  template <class Domain>
  static Poly<Domain> make(Context& context, const PolyRing<Domain>& ring, TermsOf<Domain> terms,
                           Scalar<Domain> denominator) {
    return {context, ring, std::move(terms), std::move(denominator)};
  }
};

template <class Domain>
const TermsOf<Domain>& terms_of(const Poly<Domain>& poly) noexcept {
  return PolyAccess::terms(poly);
}

/// Needs: `terms` are collected and reduced.
template <class Domain>
Poly<Domain> make_poly(Context& context, const PolyRing<Domain>& ring, TermsOf<Domain> terms) {
  return PolyAccess::make(context, ring, std::move(terms), ring.scalars().one());
}

/// `terms` / `denominator`, which over Z is Errc::no_result unless it is exact.
/// Needs: `terms` are collected and reduced.
template <class Domain>
Result<Poly<Domain>> make_fraction(Context& context, const PolyRing<Domain>& ring, TermsOf<Domain> terms,
                                   const Scalar<Domain>& denominator) {
  const auto scalars = ring.scalars();
  if (is_zero(denominator)) return division_by_zero;
  if (denominator == scalars.one()) return make_poly(context, ring, std::move(terms));
  Scalar<Domain> common = denominator;
  Scalar<Domain> left = scalars.one();
  if constexpr (IsIntegers<ScalarsOf<Domain>>) {
    common = integer_content(terms, denominator);
    if (is_negative(denominator)) common = -common;
    left = denominator / common;
    if (!HasFractions<Domain> && left != 1) return not_divisible;
  }
  if (common != scalars.one()) terms = MODLIFT_TRY(shrink_terms(context, scalars, terms, common));
  return PolyAccess::make(context, ring, std::move(terms), std::move(left));
}

template <class Domain>
Result<TermsOf<Domain>> constant_terms(Context& context, const PolyRing<Domain>& ring, Scalar<Domain> value) {
  TermsOf<Domain> terms{context, *Layout::fitting(ring.symbols(), 0)};
  if (is_zero(value)) return terms;
  MODLIFT_TRY(terms.words.resize(terms.layout.words));
  MODLIFT_TRY(terms.coefficients.push_back(std::move(value)));
  return terms;
}

/// The polynomial `terms` / `denominator`, for terms in any order and with any powers of the generators.
template <class Domain>
Result<Poly<Domain>> settle(Context& context, const PolyRing<Domain>& ring, const TermsOf<Domain>& terms,
                            const Scalar<Domain>& denominator) {
  const auto scalars = ring.scalars();
  auto collected = MODLIFT_TRY(collect(context, scalars, terms));
  if constexpr (IsExtension<Domain>) {
    if (!collected.empty()) {
      const auto one = MODLIFT_TRY(constant_terms(context, ring, scalars.one()));
      auto reduced = MODLIFT_TRY(
          combine_terms(context, scalars, Operation::multiply, collected, one, ring.domain().relations()));
      return make_fraction(context, ring, std::move(reduced.terms),
                           MODLIFT_TRY(scalar_product(context, scalars, denominator, reduced.denominator)));
    }
  }
  return make_fraction(context, ring, std::move(collected), denominator);
}

template <class S, class Number>
Element<S> to_element([[maybe_unused]] const S& ring, const Number& number) {
  static_assert(!std::is_floating_point_v<Number>, "coefficients are exact");
  if constexpr (std::is_integral_v<Number> && !std::is_same_v<Number, Element<S>>) {
    return ring.from(number);
  } else {
    return number;
  }
}

template <class Domain, class Number>
Scalar<Domain> to_scalar(const PolyRing<Domain>& ring, const Number& number) {
  return to_element(ring.scalars(), number);
}

}  // namespace detail

/// Builds a polynomial from the caller's arrays: `ring.symbols()` exponents for each coefficient. Terms may
/// come in any order, repeat, or be zero. Coefficients are Scalars or built-in integers, and all are
/// divided by `denominator`.
template <class Domain, class Numbers, class Denominator = int>
Result<Poly<Domain>> from_terms(Context& context, const PolyRing<Domain>& ring,
                                std::span<const Exponent> exponents, const Numbers& coefficients,
                                const Denominator& denominator = 1) {
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    if (exponents.size() != std::uint64_t{std::size(coefficients)} * ring.symbols()) {
      return Error{Errc::bad_input, "each coefficient needs one exponent for each symbol of the ring"};
    }
    detail::TermsOf<Domain> terms{
        context, MODLIFT_TRY(detail::Layout::fitting(ring.symbols(), detail::largest(exponents)))};
    MODLIFT_TRY(terms.reserve(std::size(coefficients)));
    for (const auto& coefficient : coefficients) {
      MODLIFT_TRY(terms.push_exponents(exponents.data() + terms.size() * ring.symbols()));
      MODLIFT_TRY(terms.coefficients.push_back(detail::to_scalar(ring, coefficient)));
    }
    return detail::settle(context, ring, terms, detail::to_scalar(ring, denominator));
  });
}

/// A Scalar or a built-in integer as a polynomial.
template <class Domain, class Number>
Result<Poly<Domain>> constant(Context& context, const PolyRing<Domain>& ring, const Number& value) {
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    return detail::make_poly(
        context, ring, MODLIFT_TRY(detail::constant_terms(context, ring, detail::to_scalar(ring, value))));
  });
}

/// A power of one variable or generator.
template <class Domain>
Result<Poly<Domain>> variable(Context& context, const PolyRing<Domain>& ring, std::size_t symbol,
                              Exponent exponent = 1) {
  if (symbol >= ring.symbols()) return detail::no_such_variable;
  auto exponents = MODLIFT_TRY(allocate<Exponent>(context, ring.symbols()));
  exponents[symbol] = exponent;
  return from_terms(context, ring, exponents.span(), std::array{1});
}

template <class Domain>
Result<Poly<Domain>> clone(Context& context, const Poly<Domain>& a) {
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    auto terms = MODLIFT_TRY(detail::clone(context, detail::terms_of(a)));
    return detail::PolyAccess::make(context, a.ring(), std::move(terms), a.denominator());
  });
}

/// Moves `a` to a ring with the same scalars and symbols, as from Z to Q or back. Over Z, a fraction is
/// Errc::no_result.
template <class Domain, class Other>
requires(std::is_same_v<detail::ScalarsOf<Domain>, detail::ScalarsOf<Other>> &&
         !detail::IsExtension<Domain> &&
         !detail::IsExtension<Other>) Result<Poly<Domain>> convert(const PolyRing<Domain>& ring,
                                                                   Poly<Other>&& a) {
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    if (ring.symbols() != a.ring().symbols() || !(ring.scalars() == a.ring().scalars()))
      return detail::ring_mismatch;
    Context& context = a.context();
    const Scalar<Domain> denominator = a.denominator();
    if (!detail::HasFractions<Domain> && denominator != ring.scalars().one()) return detail::not_divisible;
    return detail::PolyAccess::make(context, ring, detail::PolyAccess::release(std::move(a)), denominator);
  });
}

}  // namespace modlift
