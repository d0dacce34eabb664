// The sparse multivariate polynomial.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/box.hpp>
#include <modlift/poly/products/product.hpp>
#include <modlift/poly/sparse/poly_ring.hpp>
#include <modlift/poly/terms/terms.hpp>
#include <span>
#include <type_traits>
#include <utility>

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
  Poly(Context& context, const PolyRing<Domain>& ring) noexcept
      : context_(&detail::root_of(context)), ring_(&ring) {}

  [[nodiscard]] const PolyRing<Domain>& ring() const noexcept { return *ring_; }
  /// The context that holds its memory, and in which the operators work.
  [[nodiscard]] Context& context() const noexcept { return *context_; }

  [[nodiscard]] std::size_t size() const noexcept { return terms().size(); }
  [[nodiscard]] bool is_zero() const noexcept { return !value_; }
  [[nodiscard]] Scalar<Domain> coefficient(std::size_t term) const { return terms().coefficients[term]; }
  /// 1, except over Q and number fields.
  [[nodiscard]] const Scalar<Domain>& denominator() const noexcept { return value().denominator; }
  [[nodiscard]] Exponent exponent(std::size_t term, std::size_t symbol) const noexcept {
    MODLIFT_EXPECTS(term < size() && symbol < ring_->symbols());
    return terms().layout.field(symbol)(terms().monomial(term));
  }

  /// The highest exponent of a symbol; 0 for the zero polynomial.
  [[nodiscard]] Exponent degree(std::size_t symbol) const noexcept {
    const auto field = terms().layout.field(symbol);
    Exponent highest = 0;
    for (std::size_t i = 0; i < size(); ++i) highest = std::max(highest, field(terms().monomial(i)));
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
    return a.ring() == b.ring() && a.denominator() == b.denominator() &&
           detail::same_terms(a.terms(), b.terms());
  }

 private:
  friend struct detail::PolyAccess;
  using Value = detail::ScaledTerms<detail::ScalarsOf<Domain>>;

  [[nodiscard]] const Value& value() const noexcept { return value_ ? *value_ : ring_->zero_; }
  [[nodiscard]] const auto& terms() const noexcept { return value().terms; }

  Context* context_;
  const PolyRing<Domain>* ring_;
  detail::Box<Value> value_;  // Empty for zero. Boxed, or polynomials in flight would fill a small stack.
};

namespace detail {

template <class Domain>
using TermsOf = Terms<ScalarsOf<Domain>>;

inline constexpr Error no_such_variable{Errc::bad_input, "the ring has no such variable"};

struct PolyAccess {
  template <class Domain>
  static const TermsOf<Domain>& terms(const Poly<Domain>& poly) noexcept {
    return poly.terms();
  }

  template <class Domain>
  static TermsOf<Domain> release(Poly<Domain>&& poly) noexcept {
    if (poly.is_zero()) return {poly.context(), poly.terms().layout};
    return std::move(std::exchange(poly.value_, {})->terms);
  }

  /// Needs: `terms` are collected and reduced, and the fraction is in lowest terms.
  template <class Domain>
  static Result<Poly<Domain>> make(Context& context, const PolyRing<Domain>& ring, TermsOf<Domain>&& terms,
                                   const Scalar<Domain>& denominator) {
    Poly<Domain> poly{context, ring};
    if (terms.empty()) return poly;
    poly.value_ = MODLIFT_TRY(make_box<typename Poly<Domain>::Value>(context, std::move(terms), denominator));
    return poly;
  }

  template <class Domain, class Other>
  static Poly<Domain> move_to(const PolyRing<Domain>& ring, Poly<Other>&& poly) noexcept {
    Poly<Domain> moved{poly.context(), ring};
    moved.value_ = std::move(poly.value_);
    return moved;
  }
};

template <class Domain>
const TermsOf<Domain>& terms_of(const Poly<Domain>& poly) noexcept {
  return PolyAccess::terms(poly);
}

template <class Domain>
Result<Buffer<Exponent>> degrees_in(Context& context, const Poly<Domain>& a) {
  return degrees_of(context, terms_of(a).monomials());
}

/// Needs: `terms` are collected and reduced.
template <class Domain>
Result<Poly<Domain>> make_poly(Context& context, const PolyRing<Domain>& ring, TermsOf<Domain>&& terms) {
  return PolyAccess::make(context, ring, std::move(terms), ring.scalars().one());
}

/// The terms that `change` keeps, with the exponents that it leaves. Those must stay in order, and within
/// `degree`.
template <class Domain>
Result<Poly<Domain>> change_exponents(Context& context, const Poly<Domain>& a, std::uint64_t degree,
                                      FunctionRef<bool(std::span<Exponent>)> change) {
  const Layout layout = MODLIFT_TRY(Layout::fitting(a.ring().symbols(), degree));
  return make_poly(context, a.ring(), MODLIFT_TRY(map_exponents(context, terms_of(a), layout, change)));
}

/// `terms` / `denominator`, which over Z is Errc::no_result unless it is exact.
/// Needs: `terms` are collected and reduced.
template <class Domain>
Result<Poly<Domain>> make_fraction(Context& context, const PolyRing<Domain>& ring, TermsOf<Domain>&& terms,
                                   const Scalar<Domain>& denominator) {
  const auto scalars = ring.scalars();
  if (is_zero(denominator)) return division_by_zero;
  if (denominator == scalars.one()) return make_poly(context, ring, std::move(terms));
  Scalar<Domain> common = denominator;
  Scalar<Domain> left = scalars.one();
  if constexpr (IsIntegers<ScalarsOf<Domain>>) {
    common = MODLIFT_TRY(integer_content(context, terms, denominator));
    if (is_negative(denominator)) common = -common;
    left = MODLIFT_TRY(long_quotient(context, denominator, common));
    if (!HasFractions<Domain> && left != 1) return not_divisible;
  }
  if (common != scalars.one()) terms = MODLIFT_TRY(shrink_terms(context, scalars, terms, common));
  return PolyAccess::make(context, ring, std::move(terms), left);
}

/// The product or quotient of `a` and `b`, from that of their terms. It is kept out of line so that its
/// temporaries are not on the stack during the sweep.
template <class Domain>
[[gnu::noinline]] Result<Poly<Domain>> with_denominators(Context& context, const Poly<Domain>& a,
                                                         const Poly<Domain>& b, Operation operation,
                                                         ScaledTerms<ScalarsOf<Domain>>& combined) {
  const auto scalars = a.ring().scalars();
  auto denominator = MODLIFT_TRY(scalar_product(context, scalars, a.denominator(), combined.denominator));
  if (b.denominator() != scalars.one()) {
    if (operation == Operation::multiply) {
      denominator = MODLIFT_TRY(scalar_product(context, scalars, denominator, b.denominator()));
    } else {
      combined.terms = MODLIFT_TRY(scale_terms(context, scalars, combined.terms, b.denominator()));
    }
  }
  return make_fraction(context, a.ring(), std::move(combined.terms), denominator);
}

/// a * b or a / b. Needs: neither is zero, and a divisor's leading term has no generator.
template <class Domain>
Result<Poly<Domain>> combine(Context& context, Operation operation, const Poly<Domain>& a,
                             const Poly<Domain>& b) {
  auto combined = combine_terms(context, a.ring().scalars(), operation, terms_of(a), terms_of(b),
                                relations_of(a.ring().domain()));
  if (!combined) return combined.error();
  return with_denominators(context, a, b, operation, *combined);
}

template <class Domain>
Result<TermsOf<Domain>> constant_terms(Context& context, const PolyRing<Domain>& ring, Scalar<Domain> value) {
  TermsOf<Domain> terms{context, *Layout::fitting(ring.symbols(), 0)};
  if (is_zero(value)) return terms;
  MODLIFT_TRY(terms.words.resize(terms.layout.words));
  MODLIFT_TRY(terms.coefficients.push_back(std::move(value)));
  return terms;
}

template <class Domain, class Number>
Scalar<Domain> to_scalar(const PolyRing<Domain>& ring, const Number& number) {
  return to_element(ring.scalars(), number);
}

}  // namespace detail

/// A Scalar or a built-in integer as a polynomial.
template <class Domain, class Number>
Result<Poly<Domain>> constant(Context& context, const PolyRing<Domain>& ring, const Number& value) {
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    return detail::make_poly(
        context, ring, MODLIFT_TRY(detail::constant_terms(context, ring, detail::to_scalar(ring, value))));
  });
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
    if (!detail::HasFractions<Domain> && a.denominator() != ring.scalars().one())
      return detail::not_divisible;
    return detail::PolyAccess::move_to(ring, std::move(a));
  });
}

}  // namespace modlift
