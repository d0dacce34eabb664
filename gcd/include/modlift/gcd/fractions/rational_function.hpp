// Rational functions in lowest terms. Henrici's method takes gcds of the parts, which are smaller than
// those of the unreduced result.
#pragma once

#include <compare>
#include <concepts>
#include <cstddef>
#include <modlift/gcd/choice/methods.hpp>
#include <modlift/poly/sparse/comparison.hpp>
#include <modlift/poly/sparse/convert.hpp>
#include <modlift/poly/sparse/operators.hpp>
#include <utility>

namespace modlift {

template <class Domain>
class RationalFunction;

namespace detail {

struct RationalFunctionAccess;

template <class Domain>
struct OperandTraits<RationalFunction<Domain>> {
  using Value = RationalFunction<Domain>;
  using Part = Poly<Domain>;

  static const Part& anchor(const Value& a) noexcept { return a.numerator(); }

  static Result<Value> from(Context& context, const PolyRing<Domain>& ring, Part a) {
    auto one = MODLIFT_TRY(constant(context, has_ring(a) ? a.ring() : ring, 1));
    return Value{std::move(a), std::move(one)};
  }
  template <IsNumber Number>
  static Result<Value> from(Context& context, const PolyRing<Domain>& ring, const Number& number) {
    return from(context, ring, MODLIFT_TRY(constant(context, ring, number)));
  }

  template <class Lesser>
  static bool equals(const Value& a, const Lesser& lesser) {
    return is_one(a.denominator()) && a.numerator() == lesser;
  }
};

}  // namespace detail

template <class Domain>
inline constexpr bool detail::may_hold_failure<RationalFunction<Domain>> = true;

/// A numerator and a denominator that are coprime, the denominator in the gcd's normal form. So equal
/// functions have equal parts. It is a value in the same way as a Poly, and can hold an error as one does.
template <class Domain>
class RationalFunction {
 public:
  /// The zero of whichever ring it is combined with.
  RationalFunction() noexcept : denominator_(detail::PolyAccess::one_of_any_ring<Domain>()) {}
  explicit RationalFunction(const Poly<Domain>& a) : RationalFunction(over_one(a)) {}
  template <class T, class E>
  requires detail::Absorbs<RationalFunction, T> && detail::IsOperand<T>
  explicit RationalFunction(Result<T, E> outcome)
      : RationalFunction(outcome ? RationalFunction{*std::move(outcome)} : failed(outcome.error())) {}

  template <std::same_as<Poly<Domain>> P>
  RationalFunction& operator=(const P& a) {
    *this = RationalFunction{a};
    return *this;
  }
  template <class T, class E>
  requires detail::Absorbs<RationalFunction, T> && detail::IsOperand<T> RationalFunction& operator=(
      Result<T, E> outcome) {
    *this = RationalFunction{std::move(outcome)};
    return *this;
  }

  template <detail::IsInteger Number>
  RationalFunction& operator=(const Number& number) {
    *this = numerator_ = number;
    return *this;
  }

  /// The error that it holds, if any.
  [[nodiscard]] Status status() const noexcept { return numerator_.status(); }
  [[nodiscard]] const Poly<Domain>& numerator() const noexcept { return numerator_; }
  [[nodiscard]] const Poly<Domain>& denominator() const noexcept { return denominator_; }
  [[nodiscard]] const PolyRing<Domain>& ring() const noexcept { return numerator_.ring(); }
  [[nodiscard]] Context& context() const noexcept { return numerator_.context(); }
  [[nodiscard]] bool is_zero() const noexcept { return numerator_.is_zero(); }

  friend bool operator==(const RationalFunction&, const RationalFunction&) = default;
  /// An order for containers, and not one of size.
  friend std::weak_ordering operator<=>(const RationalFunction& a, const RationalFunction& b) noexcept {
    const auto order = a.numerator_ <=> b.numerator_;
    return std::is_neq(order) ? order : a.denominator_ <=> b.denominator_;
  }

 private:
  friend struct detail::RationalFunctionAccess;
  friend struct detail::OperandTraits<RationalFunction>;

  RationalFunction(Poly<Domain> numerator, Poly<Domain> denominator)
      : numerator_(std::move(numerator)), denominator_(std::move(denominator)) {}

  static Result<RationalFunction> over_one(const Poly<Domain>& a) {
    MODLIFT_TRY(detail::admit(a));
    if (!detail::has_ring(a) && a.is_zero()) return RationalFunction{};
    return detail::work_in(a.context(), [&](Context& context) {
      return detail::OperandTraits<RationalFunction>::from(context, a.ring(), a);
    });
  }

  static RationalFunction failed(const Error& error) noexcept {
    const Poly<Domain> part{Result<Poly<Domain>>{error}};
    return {part, part};
  }

  Poly<Domain> numerator_;
  Poly<Domain> denominator_;
};

namespace detail {

struct RationalFunctionAccess {
  /// Needs: the parts are coprime, and the denominator is in normal form.
  template <class Domain>
  static RationalFunction<Domain> adopt(Poly<Domain> numerator, Poly<Domain> denominator) noexcept {
    return {std::move(numerator), std::move(denominator)};
  }

  /// Needs: the parts are coprime, unless the numerator is zero.
  template <class Domain>
  static Result<RationalFunction<Domain>> make(Context& context, Poly<Domain> numerator,
                                               const Poly<Domain>& denominator) {
    return guarded([&]() -> Result<RationalFunction<Domain>> {
      auto normal = MODLIFT_TRY(numerator.is_zero() ? constant(context, numerator.ring(), 1)
                                                    : normal_form(context, denominator));
      if (!numerator.is_zero() && normal != denominator) {
        const auto unit = MODLIFT_TRY(constant_ratio(context, normal, denominator));
        numerator = MODLIFT_TRY(multiply(context, numerator, unit));
      }
      return RationalFunction<Domain>{std::move(numerator), std::move(normal)};
    });
  }
};

/// With g the gcd of the denominators, the sum is t / (g u v), and only g can share a factor with t.
template <class Domain>
Result<RationalFunction<Domain>> add_fractions(Context& context, const RationalFunction<Domain>& a,
                                               const RationalFunction<Domain>& b, bool subtract,
                                               MethodRef<Domain> by) {
  const auto [g, u, v] = MODLIFT_TRY(gcd_with_cofactors(context, a.denominator(), b.denominator(), by));
  const auto left = MODLIFT_TRY(multiply(context, a.numerator(), v));
  const auto right = MODLIFT_TRY(multiply(context, b.numerator(), u));
  auto reduced = MODLIFT_TRY(
      gcd_with_cofactors(context, MODLIFT_TRY(add_or_subtract(context, left, right, subtract)), g, by));
  const auto denominator =
      MODLIFT_TRY(multiply(context, MODLIFT_TRY(multiply(context, reduced.b_cofactor, u)), v));
  return RationalFunctionAccess::make(context, std::move(reduced.a_cofactor), denominator);
}

/// a * (numerator / denominator), where only opposite parts can share a factor.
template <class Domain>
Result<RationalFunction<Domain>> multiply_crosswise(Context& context, const RationalFunction<Domain>& a,
                                                    const Poly<Domain>& numerator,
                                                    const Poly<Domain>& denominator, MethodRef<Domain> by) {
  const auto first = MODLIFT_TRY(gcd_with_cofactors(context, a.numerator(), denominator, by));
  const auto second = MODLIFT_TRY(gcd_with_cofactors(context, numerator, a.denominator(), by));
  auto top = MODLIFT_TRY(multiply(context, first.a_cofactor, second.a_cofactor));
  return RationalFunctionAccess::make(context, std::move(top),
                                      MODLIFT_TRY(multiply(context, first.b_cofactor, second.b_cofactor)));
}

}  // namespace detail

/// `numerator` / `denominator` in lowest terms. A zero denominator is Errc::bad_input.
template <class Domain, class Method = detail::AutomaticMethod>
Result<RationalFunction<Domain>> cancel(Context& context, const Poly<Domain>& numerator,
                                        const Poly<Domain>& denominator, const Method& by = {}) {
  MODLIFT_TRY(detail::admit(numerator));
  if (denominator.is_zero()) return detail::division_by_zero;
  auto parts = MODLIFT_TRY(gcd_with_cofactors(context, numerator, denominator, by));
  return detail::RationalFunctionAccess::make(context, std::move(parts.a_cofactor), parts.b_cofactor);
}

template <class Domain, class Method = detail::AutomaticMethod>
Result<RationalFunction<Domain>> add(Context& context, const RationalFunction<Domain>& a,
                                     const RationalFunction<Domain>& b, const Method& by = {}) {
  return detail::add_fractions(context, a, b, false, detail::MethodRef<Domain>{by});
}

template <class Domain, class Method = detail::AutomaticMethod>
Result<RationalFunction<Domain>> subtract(Context& context, const RationalFunction<Domain>& a,
                                          const RationalFunction<Domain>& b, const Method& by = {}) {
  return detail::add_fractions(context, a, b, true, detail::MethodRef<Domain>{by});
}

template <class Domain>
Result<RationalFunction<Domain>> negate(Context& context, const RationalFunction<Domain>& a) {
  auto numerator = MODLIFT_TRY(negate(context, a.numerator()));
  return detail::RationalFunctionAccess::adopt(std::move(numerator),
                                               MODLIFT_TRY(clone(context, a.denominator())));
}

template <class Domain, class Method = detail::AutomaticMethod>
Result<RationalFunction<Domain>> multiply(Context& context, const RationalFunction<Domain>& a,
                                          const RationalFunction<Domain>& b, const Method& by = {}) {
  return detail::multiply_crosswise(context, a, b.numerator(), b.denominator(),
                                    detail::MethodRef<Domain>{by});
}

/// Dividing by zero is Errc::bad_input.
template <class Domain, class Method = detail::AutomaticMethod>
Result<RationalFunction<Domain>> divide(Context& context, const RationalFunction<Domain>& a,
                                        const RationalFunction<Domain>& b, const Method& by = {}) {
  MODLIFT_TRY(a.status());
  if (b.is_zero()) return detail::division_by_zero;
  return detail::multiply_crosswise(context, a, b.denominator(), b.numerator(),
                                    detail::MethodRef<Domain>{by});
}

/// `a` in another ring, as for a polynomial.
template <class Domain, class Other>
requires detail::AreConvertible<Domain, Other> Result<RationalFunction<Domain>> convert(
    const PolyRing<Domain>& ring, const RationalFunction<Other>& a) {
  using namespace detail;
  MODLIFT_TRY(admit(a.numerator()));
  if (!has_ring(a.numerator()) && a.is_zero()) return RationalFunction<Domain>{};
  return work_in(a.context(), [&](Context& context) {
    return guarded([&]() -> Result<RationalFunction<Domain>> {
      const auto one = ring.scalars().one();
      const auto part = [&](const Poly<Other>& own) -> Result<Poly<Domain>> {
        return convert_to(ring, MODLIFT_TRY(rescale(context, own, a.numerator().denominator(), one)), false);
      };
      auto numerator = MODLIFT_TRY(part(a.numerator()));
      return RationalFunctionAccess::make(context, std::move(numerator), MODLIFT_TRY(part(a.denominator())));
    });
  });
}

/// A copy that lies in `context`.
template <class Domain>
Result<RationalFunction<Domain>> clone(Context& context, const RationalFunction<Domain>& a) {
  auto numerator = MODLIFT_TRY(clone(context, a.numerator()));
  return detail::RationalFunctionAccess::adopt(std::move(numerator),
                                               MODLIFT_TRY(clone(context, a.denominator())));
}

}  // namespace modlift

template <class Domain>
struct std::hash<modlift::RationalFunction<Domain>> {
  std::size_t operator()(const modlift::RationalFunction<Domain>& a) const noexcept {
    using namespace modlift::detail;
    return static_cast<std::size_t>(hash_step(3 * hash_of(a.numerator()), hash_of(a.denominator())));
  }
};
