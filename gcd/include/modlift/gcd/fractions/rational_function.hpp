// Rational functions in lowest terms. Henrici's method takes gcds of the parts, which are smaller than
// those of the unreduced result.
#pragma once

#include <modlift/gcd/choice/methods.hpp>
#include <modlift/poly/sparse/operators.hpp>
#include <utility>

namespace modlift {

namespace detail {
struct RationalFunctionAccess;
}  // namespace detail

/// A numerator and a denominator that are coprime, the denominator in the gcd's normal form. So equal
/// functions have equal parts. `cancel` makes one, and the operators of polynomials work on it.
template <class Domain>
class RationalFunction {
 public:
  [[nodiscard]] const Poly<Domain>& numerator() const noexcept { return numerator_; }
  [[nodiscard]] const Poly<Domain>& denominator() const noexcept { return denominator_; }
  [[nodiscard]] const PolyRing<Domain>& ring() const noexcept { return numerator_.ring(); }
  [[nodiscard]] Context& context() const noexcept { return numerator_.context(); }
  [[nodiscard]] bool is_zero() const noexcept { return numerator_.is_zero(); }

  friend bool operator==(const RationalFunction&, const RationalFunction&) = default;

 private:
  friend struct detail::RationalFunctionAccess;

  RationalFunction(Poly<Domain> numerator, Poly<Domain> denominator)
      : numerator_(std::move(numerator)), denominator_(std::move(denominator)) {}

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

template <class Domain>
struct OperandTraits<RationalFunction<Domain>> {
  using Polynomial = RationalFunction<Domain>;

  template <class Number>
  static Result<RationalFunction<Domain>> constant_like(const RationalFunction<Domain>& a, Number number) {
    auto numerator = MODLIFT_TRY(constant(a.context(), a.ring(), number));
    return RationalFunctionAccess::make(a.context(), std::move(numerator),
                                        MODLIFT_TRY(constant(a.context(), a.ring(), 1)));
  }
};

/// With g the gcd of the denominators, the sum is t / (g u v), and only g can share a factor with t.
template <class Domain, class Method>
Result<RationalFunction<Domain>> add_fractions(Context& context, const RationalFunction<Domain>& a,
                                               const RationalFunction<Domain>& b, bool subtract,
                                               const Method& by) {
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
template <class Domain, class Method>
Result<RationalFunction<Domain>> multiply_crosswise(Context& context, const RationalFunction<Domain>& a,
                                                    const Poly<Domain>& numerator,
                                                    const Poly<Domain>& denominator, const Method& by) {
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
  if (denominator.is_zero()) return detail::division_by_zero;
  auto parts = MODLIFT_TRY(gcd_with_cofactors(context, numerator, denominator, by));
  return detail::RationalFunctionAccess::make(context, std::move(parts.a_cofactor), parts.b_cofactor);
}

template <class Domain, class Method = detail::AutomaticMethod>
Result<RationalFunction<Domain>> add(Context& context, const RationalFunction<Domain>& a,
                                     const RationalFunction<Domain>& b, const Method& by = {}) {
  return detail::add_fractions(context, a, b, false, by);
}

template <class Domain, class Method = detail::AutomaticMethod>
Result<RationalFunction<Domain>> subtract(Context& context, const RationalFunction<Domain>& a,
                                          const RationalFunction<Domain>& b, const Method& by = {}) {
  return detail::add_fractions(context, a, b, true, by);
}

template <class Domain>
Result<RationalFunction<Domain>> negate(Context& context, const RationalFunction<Domain>& a) {
  return detail::RationalFunctionAccess::make(context, MODLIFT_TRY(negate(context, a.numerator())),
                                              a.denominator());
}

template <class Domain, class Method = detail::AutomaticMethod>
Result<RationalFunction<Domain>> multiply(Context& context, const RationalFunction<Domain>& a,
                                          const RationalFunction<Domain>& b, const Method& by = {}) {
  return detail::multiply_crosswise(context, a, b.numerator(), b.denominator(), by);
}

/// Dividing by zero is Errc::bad_input.
template <class Domain, class Method = detail::AutomaticMethod>
Result<RationalFunction<Domain>> divide(Context& context, const RationalFunction<Domain>& a,
                                        const RationalFunction<Domain>& b, const Method& by = {}) {
  if (b.is_zero()) return detail::division_by_zero;
  return detail::multiply_crosswise(context, a, b.denominator(), b.numerator(), by);
}

}  // namespace modlift
