// The sparse multivariate polynomial.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/products/product.hpp>
#include <modlift/poly/sparse/poly_ring.hpp>
#include <modlift/poly/sparse/shared_terms.hpp>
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
  detail::SharedTerms<detail::ScalarsOf<Domain>> value_;  // Empty for zero.
};

template <class Domain>
Result<Poly<Domain>> clone(Context& context, const Poly<Domain>& a);

namespace detail {

template <class Domain>
using TermsOf = Terms<ScalarsOf<Domain>>;

inline constexpr Error no_such_variable{Errc::bad_input, "the ring has no such variable"};

struct PolyAccess {
  template <class Domain>
  static const TermsOf<Domain>& terms(const Poly<Domain>& poly) noexcept {
    return poly.terms();
  }

  /// The terms, which are copied only if they cannot be taken away.
  template <class Domain>
  static Result<TermsOf<Domain>> release(Context& context, Poly<Domain>&& poly) {
    if (poly.is_zero()) return TermsOf<Domain>{context, poly.terms().layout};
    if (poly.value_.has_tail() || poly.value_.is_shared()) return clone(context, poly.terms());
    return std::move(std::exchange(poly.value_, {})->terms);
  }

  /// The polynomial whose terms `append` writes, of which there are at most `capacity`. It takes one block,
  /// and one more for the digits of wide coefficients. Needs: as for `make`.
  template <class Domain, class Append>
  static Result<Poly<Domain>> build(Context& context, const PolyRing<Domain>& ring, const Layout& layout,
                                    std::uint64_t capacity, const Scalar<Domain>& denominator,
                                    Append append) {
    using S = ScalarsOf<Domain>;
    // Larger arrays stand alone, so that they can be handed on without a copy.
    constexpr std::uint64_t most_words = 1U << 12;
    if (!IsOnWords<S> || saturating_product(capacity, layout.words) > most_words)
      return make(context, ring, MODLIFT_TRY(make_terms<S>(context, layout, capacity, append)), denominator);
    Poly<Domain> poly{context, ring};
    if constexpr (IsOnWords<S>) {
      if (capacity == 0) return poly;
      const auto count = static_cast<std::size_t>(capacity);
      const std::size_t words = count * layout.words;
      auto value = MODLIFT_TRY(SharedTerms<S>::make(context, {context, layout}, denominator, words + count));
      std::uint64_t* const tail = value.tail();
      value->terms.words = BufferAccess::within<std::uint64_t>(tail, words);
      value->terms.coefficients.place(tail + words, count);
      MODLIFT_TRY(append(value->terms));
      if (!value->terms.empty()) poly.value_ = std::move(value);
    }
    return poly;
  }

  /// The terms of `a` over another denominator. Needs: that fraction is in lowest terms.
  template <class Domain>
  static Result<Poly<Domain>> with_denominator(Context& context, Poly<Domain> a, Scalar<Domain> denominator) {
    if (a.is_zero()) return a;
    if (a.value_.is_shared()) return copy(context, a, denominator);
    a.value_->denominator = std::move(denominator);
    return a;
  }

  template <class Domain>
  static Result<Poly<Domain>> copy(Context& context, const Poly<Domain>& a,
                                   const Scalar<Domain>& denominator) {
    return build(context, a.ring(), a.terms().layout, a.size(), denominator,
                 [&](TermsOf<Domain>& terms) { return copy_terms(context, terms, a.terms()); });
  }

  /// A second owner of the same block, in the same context.
  template <class Domain>
  static Poly<Domain> share(const Poly<Domain>& a) noexcept {
    Poly<Domain> other{a.context(), a.ring()};
    other.value_ = a.value_.share();
    return other;
  }

  /// Needs: `terms` are collected and reduced, and the fraction is in lowest terms.
  template <class Domain>
  static Result<Poly<Domain>> make(Context& context, const PolyRing<Domain>& ring, TermsOf<Domain>&& terms,
                                   const Scalar<Domain>& denominator) {
    Poly<Domain> poly{context, ring};
    if (terms.empty()) return poly;
    poly.value_ = MODLIFT_TRY(SharedTerms<ScalarsOf<Domain>>::make(context, std::move(terms), denominator));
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

/// Whether it has one term, in which no symbol occurs.
template <class Domain>
bool is_scalar(const Poly<Domain>& a) noexcept {
  return a.size() == 1 &&
         std::ranges::all_of(terms_of(a).words, [](std::uint64_t word) { return word == 0; });
}

template <class Domain>
bool is_one(const Poly<Domain>& a) {
  if (!is_scalar(a)) return false;
  if constexpr (IsIntegers<ScalarsOf<Domain>>) {
    return terms_of(a).coefficients.narrow_value(0) == 1 && (!HasFractions<Domain> || a.denominator() == 1);
  } else {
    return a.coefficient(0) == a.ring().scalars().one();
  }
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

/// The polynomial whose terms `append` writes, of which there are at most `capacity`.
/// Needs: they are collected and reduced.
template <class Domain, class Append>
Result<Poly<Domain>> build_poly(Context& context, const PolyRing<Domain>& ring, const Layout& layout,
                                std::uint64_t capacity, Append append) {
  return PolyAccess::build(context, ring, layout, capacity, ring.scalars().one(), append);
}

/// The terms of `a`, each over `divisor`. Over Z it is Errc::no_result unless that is exact.
template <class Domain>
Result<Poly<Domain>> shrink_poly(Context& context, const Poly<Domain>& a, const Scalar<Domain>& divisor) {
  const auto& terms = terms_of(a);
  if (!small_code && is_one(a.ring().scalars(), divisor) && is_one(a.ring().scalars(), a.denominator()))
    return modlift::clone(context, a);
  return build_poly(context, a.ring(), terms.layout, terms.size(), [&](TermsOf<Domain>& out) {
    return append_quotient(context, a.ring().scalars(), out, terms, divisor);
  });
}

/// `a` / `denominator`, which over Z is Errc::no_result unless it is exact. Needs: `a` has no denominator.
template <class Domain>
Result<Poly<Domain>> over_scalar(Context& context, Poly<Domain> a, const Scalar<Domain>& denominator) {
  if (is_zero(denominator)) return division_by_zero;
  if (is_one(a.ring().scalars(), denominator)) return a;
  if constexpr (HasFractions<Domain>) {
    auto common = MODLIFT_TRY(integer_content(context, terms_of(a), denominator));
    if (is_negative(denominator)) common = -common;
    if (common != 1) a = MODLIFT_TRY(shrink_poly(context, a, common));
    return PolyAccess::with_denominator(context, std::move(a),
                                        MODLIFT_TRY(long_quotient(context, denominator, common)));
  } else {
    return shrink_poly(context, a, denominator);
  }
}

/// `terms` / `denominator`, as by `over_scalar`. Needs: `terms` are collected and reduced.
template <class Domain>
Result<Poly<Domain>> make_fraction(Context& context, const PolyRing<Domain>& ring, TermsOf<Domain>&& terms,
                                   const Scalar<Domain>& denominator) {
  return over_scalar(context, MODLIFT_TRY(make_poly(context, ring, std::move(terms))), denominator);
}

/// The product or quotient of `a` and `b`, from that of their terms. It is kept out of line so that its
/// temporaries are not on the stack during the sweep.
template <class Domain>
[[gnu::noinline]] Result<Poly<Domain>> with_denominators(Context& context, const Poly<Domain>& a,
                                                         const Poly<Domain>& b, Operation operation,
                                                         ScaledTerms<ScalarsOf<Domain>>& combined) {
  if constexpr (!HasFractions<Domain>) return make_poly(context, a.ring(), std::move(combined.terms));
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

/// Needs: `terms` is empty.
template <class S>
Status append_constant(Terms<S>& terms, Element<S> value) {
  if (is_zero(value)) return {};
  MODLIFT_TRY(terms.words.resize(terms.layout.words));
  return terms.coefficients.push_back(std::move(value));
}

template <class Domain>
Result<TermsOf<Domain>> constant_terms(Context& context, const PolyRing<Domain>& ring, Scalar<Domain> value) {
  TermsOf<Domain> terms{context, *Layout::fitting(ring.symbols(), 0)};
  MODLIFT_TRY(append_constant(terms, std::move(value)));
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
    return detail::build_poly(context, ring, detail::terms_of(Poly{context, ring}).layout, 1,
                              [&](detail::TermsOf<Domain>& terms) {
                                return detail::append_constant(terms, detail::to_scalar(ring, value));
                              });
  });
}

template <class Domain>
Result<Poly<Domain>> clone(Context& context, const Poly<Domain>& a) {
  if constexpr (!detail::small_code) {
    if (&a.context() == &detail::root_of(context)) return detail::PolyAccess::share(a);
  }
  return detail::guarded([&] { return detail::PolyAccess::copy(context, a, a.denominator()); });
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
