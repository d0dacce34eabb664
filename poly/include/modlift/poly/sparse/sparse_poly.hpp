// The sparse multivariate polynomial.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/products/product.hpp>
#include <modlift/poly/scalars/numbers.hpp>
#include <modlift/poly/sparse/poly_ring.hpp>
#include <modlift/poly/sparse/shared_terms.hpp>
#include <modlift/poly/sparse/stand_ins.hpp>
#include <modlift/poly/terms/terms.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift {

namespace detail {
struct PolyAccess;
template <class Domain>
bool is_one(const Poly<Domain>& a);
}  // namespace detail

template <class Domain>
inline constexpr bool detail::may_hold_failure<Poly<Domain>> = true;

/// An immutable polynomial, whose terms are numbered from the highest. Its value is the sum of those over
/// `denominator()`. Copies share the terms, so copying takes constant time and cannot fail.
///
/// One that is assigned a failed formula holds the error. It then has no terms and equals nothing, and every
/// operation on it gives that error again.
template <class Domain>
class Poly {
 public:
  /// The zero of whichever ring it is combined with.
  Poly() noexcept : Poly(StandIns::get().context(), StandIns::get().zero()) {}
  /// Zero.
  Poly(Context& context, const PolyRing<Domain>& ring) noexcept
      : source_{&detail::root_of(context)}, ring_(ring.original_) {}
  template <class E>
  explicit Poly(Result<Poly, E> outcome) noexcept
      : Poly(outcome ? *std::move(outcome) : failed(outcome.error())) {}

  Poly(const Poly&) noexcept = default;
  Poly(Poly&& other) noexcept : source_(other.source_), ring_(other.ring_), value_(std::move(other.value_)) {
    other.mark_as_moved(static_cast<bool>(value_));
  }
  Poly& operator=(const Poly&) noexcept = default;
  Poly& operator=(Poly&& other) noexcept {
    const Source source = other.source_;
    value_ = std::move(other.value_);
    other.mark_as_moved(static_cast<bool>(value_));
    source_ = source;
    ring_ = other.ring_;
    return *this;
  }
  template <class E>
  Poly& operator=(Result<Poly, E> outcome) noexcept {
    *this = Poly{std::move(outcome)};
    return *this;
  }
  /// The number, in the ring that it has. It needs the operators' header.
  template <detail::IsInteger Number>
  Poly& operator=(const Number& number) {
    const bool keeps_ring = has_ring() && source_.context != nullptr;
    *this = (keeps_ring ? Poly{context(), ring()} : Poly{}) + number;
    return *this;
  }
  ~Poly() {
    MODLIFT_EXPECTS((!value_ || detail::lasts(*source_.context)) &&
                    "a context must outlive all that was made in it");
  }

  /// The error that it holds, if any.
  [[nodiscard]] Status status() const noexcept {
    if (ring_->role_ != detail::RingRole::failed) return {};
    return Error{ring_->failure_, source_.message};
  }

  [[nodiscard]] const PolyRing<Domain>& ring() const noexcept {
    MODLIFT_EXPECTS(ring_->lifetime_.lasts() && "a ring must outlive its polynomials");
    return *ring_;
  }
  /// The context that holds its memory, and in which the operators work. That of a default-constructed one
  /// has no memory. Needs: it holds no error.
  [[nodiscard]] Context& context() const noexcept {
    *status();
    MODLIFT_EXPECTS(source_.context != nullptr && "a polynomial is not to be used after a move");
    return *source_.context;
  }

  [[nodiscard]] std::size_t size() const noexcept { return terms().size(); }
  [[nodiscard]] bool is_zero() const noexcept { return !value_ && ring().role_ <= detail::RingRole::zero; }
  /// Over Q and number fields, this is still to be divided by `denominator()`.
  [[nodiscard]] Scalar<Domain> coefficient(std::size_t term) const {
    MODLIFT_EXPECTS(term < size() && "the polynomial has no such term");
    return terms().coefficients[term];
  }
  /// 1, except over Q and number fields.
  [[nodiscard]] const Scalar<Domain>& denominator() const noexcept { return value().denominator; }
  [[nodiscard]] Exponent exponent(std::size_t term, std::size_t symbol) const noexcept {
    MODLIFT_EXPECTS(term < size() && "the polynomial has no such term");
    MODLIFT_EXPECTS(symbol < terms().layout.variables && "the ring has no such symbol");
    return terms().layout.field(symbol)(terms().monomial(term));
  }

  /// The highest exponent of a symbol; 0 for the zero polynomial.
  [[nodiscard]] Exponent degree(std::size_t symbol) const noexcept {
    MODLIFT_EXPECTS((symbol < ring().symbols() || !has_ring()) && "the ring has no such symbol");
    if (symbol >= terms().layout.variables) return 0;
    const auto field = terms().layout.field(symbol);
    Exponent highest = 0;
    for (std::size_t i = 0; i < size(); ++i) highest = std::max(highest, field(terms().monomial(i)));
    return highest;
  }

  /// Whether no variable occurs. Generators may.
  [[nodiscard]] bool is_constant() const noexcept {
    for (std::size_t v = 0; value_ && v < ring().variables().size(); ++v) {
      if (exponent(0, v) != 0) return false;
    }
    return ring_->role_ != detail::RingRole::failed;
  }

  /// Polynomials of different rings are unequal.
  friend bool operator==(const Poly& a, const Poly& b) {
    if (!a.has_ring() || !b.has_ring())
      return a.is_zero() ? b.is_zero() : detail::is_one(a) && detail::is_one(b);
    return a.ring() == b.ring() && a.denominator() == b.denominator() &&
           detail::same_terms(a.terms(), b.terms());
  }

 private:
  friend struct detail::PolyAccess;
  using Value = detail::ScaledTerms<detail::ScalarsOf<Domain>>;
  using StandIns = detail::StandIns<Domain>;

  /// A failure keeps its message here, and its code in its ring, so that it takes no room of its own.
  union Source {
    Context* context;
    const char* message;
  };

  static Poly failed(const Error& error) noexcept {
    Poly poly;
    poly.ring_ = &StandIns::get().failed(error.code);
    poly.source_.message = error.message;
    return poly;
  }

  /// What is left of a polynomial with terms is zero, but a debug build stops at its use in an operation.
  void mark_as_moved(bool value_was_held) noexcept {
    if (MODLIFT_DETAIL_DEBUG && value_was_held) source_.context = nullptr;
  }

  [[nodiscard]] bool has_ring() const noexcept { return ring().role_ == detail::RingRole::named; }
  [[nodiscard]] const Value& value() const noexcept { return value_ ? *value_ : ring().blank_; }
  [[nodiscard]] const auto& terms() const noexcept { return value().terms; }

  Source source_;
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

  template <class Domain>
  static Status admit(const Poly<Domain>& a) noexcept {
    const PolyRing<Domain>& ring = a.ring();
    if (!a.status()) return a.status();
    MODLIFT_EXPECTS(a.source_.context != nullptr && "a polynomial is not to be used after a move");
    MODLIFT_EXPECTS((!a.value_ || lasts(*a.source_.context)) &&
                    "a context must outlive all that was made in it");
    if (RingAccess::is_outgrown(ring)) return outgrown_ring;
    return {};
  }

  /// The denominator of a default-constructed fraction.
  template <class Domain>
  static Poly<Domain> one_of_any_ring() noexcept {
    Poly<Domain> one;
    one.ring_ = &StandIns<Domain>::get().one();
    return one;
  }

  template <class Domain>
  static bool lies_in(const Poly<Domain>& a, Context& context) noexcept {
    return a.source_.context == &root_of(context);
  }

  /// The terms, which are copied only if they cannot be taken away.
  template <class Domain>
  static Result<TermsOf<Domain>> release(Context& context, Poly<Domain>&& poly) {
    if (poly.is_zero()) return TermsOf<Domain>{context, poly.terms().layout};
    if (!poly.value_ || poly.value_.has_tail() || poly.value_.is_shared())
      return clone(context, poly.terms());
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
    if (!a.value_ || a.value_.is_shared()) return copy(context, a, denominator);
    a.value_->denominator = std::move(denominator);
    return a;
  }

  template <class Domain>
  static Result<Poly<Domain>> copy(Context& context, const Poly<Domain>& a,
                                   const Scalar<Domain>& denominator) {
    return build(context, a.ring(), a.terms().layout, a.size(), denominator,
                 [&](TermsOf<Domain>& terms) { return copy_terms(context, terms, a.terms()); });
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
  static Poly<Domain> move_to(const PolyRing<Domain>& ring, Poly<Other> poly) noexcept {
    Poly<Domain> moved{poly.context(), ring};
    moved.value_ = std::move(poly.value_);
    return moved;
  }
};

template <class Domain>
const TermsOf<Domain>& terms_of(const Poly<Domain>& poly) noexcept {
  return PolyAccess::terms(poly);
}

/// Each public function passes its operands through one of these. It gives the error that one holds.
template <class Domain>
Status admit(const Poly<Domain>& a) noexcept {
  return PolyAccess::admit(a);
}

template <class Domain>
Status admit(const Poly<Domain>& a, const Poly<Domain>& b) noexcept {
  MODLIFT_TRY(admit(a));
  MODLIFT_TRY(admit(b));
  return a.ring() == b.ring() ? Status{} : ring_mismatch;
}

/// Whether it was not default-constructed, and holds no error.
template <class Domain>
bool has_ring(const Poly<Domain>& a) noexcept {
  return !RingAccess::is_stand_in(a.ring());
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
  // Small code has one copy of the rest for all kinds of `append`.
  using Erased = std::conditional_t<small_code, FunctionRef<Status(TermsOf<Domain>&)>, Append>;
  return PolyAccess::build<Domain, Erased>(context, ring, layout, capacity, ring.scalars().one(), append);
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

template <class Domain>
Result<Poly<Domain>> scalar_poly(Context& context, const PolyRing<Domain>& ring,
                                 const Scalar<Domain>& value) {
  return build_poly(context, ring, terms_of(Poly{context, ring}).layout, 1,
                    [&](TermsOf<Domain>& terms) { return append_constant(terms, value); });
}

template <class Domain, class Number>
Result<Scalar<Domain>> to_scalar(const PolyRing<Domain>& ring, const Number& number) {
  return checked_element(ring.scalars(), number);
}

}  // namespace detail

/// A Scalar or an integer of any type as a polynomial.
template <class Domain, class Number>
Result<Poly<Domain>> constant(Context& context, const PolyRing<Domain>& ring, const Number& value) {
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    // Only 0 and 1 mean the same in every ring, and so need none.
    bool needs_ring = true;
    if constexpr (std::integral<Number>)
      needs_ring = (value != Number{0} && value != Number{1}) || detail::RingAccess::is_failed(ring);
    if (needs_ring) MODLIFT_TRY(detail::admit_ring(ring));
    return detail::scalar_poly(context, ring, MODLIFT_TRY(detail::to_scalar(ring, value)));
  });
}

/// A copy that lies in `context`.
template <class Domain>
Result<Poly<Domain>> clone(Context& context, const Poly<Domain>& a) {
  MODLIFT_TRY(detail::admit(a));
  if (detail::PolyAccess::lies_in(a, context)) return a;
  return detail::guarded([&] { return detail::PolyAccess::copy(context, a, a.denominator()); });
}

namespace detail {

/// Of operands that were not admitted together, one that was default-constructed, in the ring of the other.
template <class Domain>
[[gnu::cold]] Result<Poly<Domain>> joined_operand(Context& context, const Poly<Domain>& a,
                                                  const Poly<Domain>& b, const Error& refusal) {
  const Poly<Domain>& stray = has_ring(a) ? b : a;
  const Poly<Domain>& other = has_ring(a) ? a : b;
  if (has_ring(stray) || !has_ring(other) || !(stray.is_zero() || is_one(stray))) return refusal;
  if (stray.is_zero()) return Poly{context, other.ring()};
  return scalar_poly(context, other.ring(), other.ring().scalars().one());
}

/// The outcome of `operation` for such operands.
template <class Domain, class Operation>
[[gnu::cold]] auto with_one_ring(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                                 const Error& refusal, Operation operation) -> decltype(operation(a, b)) {
  const auto joined = joined_operand(context, a, b, refusal);
  if (!joined) return joined.error();
  return operation(has_ring(a) ? a : *joined, has_ring(a) ? *joined : b);
}

}  // namespace detail
}  // namespace modlift
