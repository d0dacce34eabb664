// Putting numbers and rational functions in the place of a fraction's or a polynomial's variables.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/gcd/fractions/fraction_builder.hpp>
#include <modlift/poly/sparse/evaluate.hpp>
#include <modlift/poly/sparse/substitute.hpp>
#include <type_traits>
#include <utility>

namespace modlift {
namespace detail {

inline constexpr Error pole{Errc::bad_input, "division by zero: the values lie on a pole"};

/// Gives a builder the terms of polynomials, with values in the place of some variables.
template <class Domain>
class Substitution {
  using Builder = FractionBuilder<Integral<Domain>>;
  using Product = typename Builder::Product;

 public:
  Substitution(Context& context, Builder& builder) noexcept
      : context_(context), builder_(builder), values_(context), exponents_(context) {}

  Status set(std::size_t variable, const Poly<Domain>& value, std::int64_t exponent) {
    auto factor = MODLIFT_TRY(builder_.product_of(value));
    return values_.push_back({variable, std::move(factor), exponent});
  }
  Status set(std::size_t variable, const Poly<Domain>& value) { return set(variable, value, 1); }
  Status set(std::size_t variable, const RationalFunction<Domain>& value) {
    MODLIFT_TRY(set(variable, value.numerator(), 1));
    return set(variable, value.denominator(), -1);
  }

  /// Multiplies the builder's current term by a power of the value of `a`.
  Status multiply(const Poly<Domain>& a, std::int64_t exponent) {
    const auto& terms = terms_of(a);
    MODLIFT_TRY(exponents_.resize(a.ring().symbols()));
    MODLIFT_TRY(builder_.open_sum());
    for (std::size_t i = 0; i < a.size(); ++i) {
      MODLIFT_TRY(context_.spend(64 + 8 * exponents_.size()));
      MODLIFT_TRY(builder_.multiply_by_number(
          MODLIFT_TRY(builder_.numbers().from(terms.coefficients[i], a.denominator())), 1));
      terms.layout.unpack(terms.monomial(i), exponents_.data());
      for (const Value& value : values_) {
        if (const Exponent power = exponents_[value.variable]; power != 0)
          MODLIFT_TRY(builder_.multiply(value.factor, value.exponent * power));
      }
      for (const Value& value : values_) exponents_[value.variable] = 0;
      for (std::size_t symbol = 0; symbol < exponents_.size(); ++symbol) {
        if (exponents_[symbol] != 0) MODLIFT_TRY(builder_.multiply_by_symbol(symbol, exponents_[symbol]));
      }
      MODLIFT_TRY(builder_.end_term(false));
    }
    return MODLIFT_TRY(builder_.close_sum(exponent)) || exponent > 0 ? Status{} : pole;
  }

 private:
  /// A variable stands for the product of these powers.
  struct Value {
    std::size_t variable;
    Product factor;
    std::int64_t exponent;
  };

  Context& context_;
  Builder& builder_;
  Buffer<Value> values_;
  Buffer<Exponent> exponents_;
};

/// `denominator` may be null.
template <class Domain, class Value>
Result<RationalFunction<Domain>> substitute_in(Context& context, const Poly<Domain>& numerator,
                                               const Poly<Domain>* denominator, Replacements<Value> list,
                                               IntegralMethod<Domain> by) {
  MODLIFT_TRY(admit(numerator));
  if (!has_ring(numerator)) return RationalFunction<Domain>{numerator};
  MODLIFT_TRY(check_replacements(context, numerator.ring(), list));
  return build_fraction(context, numerator.ring(), by,
                        [&](FractionBuilder<Integral<Domain>>& builder) -> Status {
                          Substitution<Domain> substitution{context, builder};
                          for (const auto& [variable, value] : list)
                            MODLIFT_TRY(substitution.set(variable, value));
                          MODLIFT_TRY(builder.open_sum());
                          if (denominator != nullptr) MODLIFT_TRY(substitution.multiply(*denominator, -1));
                          MODLIFT_TRY(substitution.multiply(numerator, 1));
                          return builder.end_term(false);
                        });
}

template <class Domain>
using FractionsFor = std::type_identity_t<Replacements<RationalFunction<Domain>>>;

}  // namespace detail

/// `a` with rational functions of its own ring in the place of some variables, all at once. If its
/// denominator becomes zero, that is Errc::bad_input.
template <class Domain, class Method = detail::AutomaticMethod>
Result<RationalFunction<Domain>> substitute(Context& context, const RationalFunction<Domain>& a,
                                            detail::FractionsFor<Domain> replacements,
                                            const Method& by = {}) {
  return detail::substitute_in(context, a.numerator(), &a.denominator(), replacements,
                               detail::IntegralMethod<Domain>{by});
}

/// The same with polynomials.
template <class Domain, class Method = detail::AutomaticMethod>
Result<RationalFunction<Domain>> substitute(
    Context& context, const RationalFunction<Domain>& a,
    std::type_identity_t<detail::Replacements<Poly<Domain>>> replacements, const Method& by = {}) {
  return detail::substitute_in(context, a.numerator(), &a.denominator(), replacements,
                               detail::IntegralMethod<Domain>{by});
}

/// The same for a polynomial.
template <class Domain, class Method = detail::AutomaticMethod>
Result<RationalFunction<Domain>> substitute(Context& context, const Poly<Domain>& a,
                                            detail::FractionsFor<Domain> replacements,
                                            const Method& by = {}) {
  return detail::substitute_in<Domain>(context, a, nullptr, replacements, detail::IntegralMethod<Domain>{by});
}

/// The value of `a` at a point, which has a Scalar, a built-in integer, a polynomial or a rational function
/// for each variable. A pole is Errc::bad_input.
template <class Domain, class Values, class Method = detail::AutomaticMethod>
Result<RationalFunction<Domain>> evaluate(Context& context, const RationalFunction<Domain>& a,
                                          const Values& point, const Method& by = {}) {
  using namespace detail;
  MODLIFT_TRY(admit(a.numerator()));
  if constexpr (IsRangeOf<Values, RationalFunction<Domain>>) {
    if (std::size(point) != a.ring().variables().size()) return incomplete_point;
    return substitute(context, a, MODLIFT_TRY(replace_all<RationalFunction<Domain>>(context, point)), by);
  } else {
    const auto denominator = MODLIFT_TRY(evaluate(context, a.denominator(), point));
    if (denominator.is_zero()) return pole;
    return cancel(context, MODLIFT_TRY(evaluate(context, a.numerator(), point)), denominator, by);
  }
}

}  // namespace modlift
