// Polynomials from text.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/sparse/arithmetic.hpp>
#include <modlift/poly/sparse/common_denominator.hpp>
#include <modlift/poly/sparse/division.hpp>
#include <modlift/poly/sparse/expansion_size.hpp>
#include <modlift/poly/sparse/from_terms.hpp>
#include <modlift/poly/sparse/power.hpp>
#include <modlift/poly/text/decimal.hpp>
#include <modlift/poly/text/grammar.hpp>
#include <modlift/poly/text/names.hpp>
#include <span>
#include <string_view>
#include <utility>

namespace modlift {
namespace detail {

/// Evaluates what the grammar reads. Terms without parentheses are listed, and then sorted many at a
/// time. Each list is a stack, of which an open sum owns the top.
template <class Domain>
class Evaluator final : public TextListener {
 public:
  Evaluator(Context& context, const PolyRing<Domain>& ring)
      : context_(context),
        ring_(ring),
        scalars_(ring.scalars()),
        sums_(context),
        powers_(context),
        monomials_(context),
        summands_(context),
        factors_(context),
        exponents_(context) {}

  Status open_sum() override {
    return sums_.push_back({monomials_.size(), summands_.size(), powers_.size(), factors_.size(), one()});
  }

  Status close_sum(Use use) override { return apply(MODLIFT_TRY(take_sum()), use); }

  Status number(std::string_view digits, Use use) override {
    auto value = MODLIFT_TRY(decimal_value(context_, scalars_, digits));
    if (is_zero(value.denominator)) return zero_denominator<S>;
    if (use.exponent != 1) {
      auto terms = MODLIFT_TRY(constant_terms(context_, ring_, std::move(value.numerator)));
      return apply(MODLIFT_TRY(make_fraction(context_, ring_, std::move(terms), value.denominator)), use);
    }
    if (use.divides) std::swap(value.numerator, value.denominator);
    if (is_zero(value.denominator)) return zero_denominator<S>;
    auto& [numerator, denominator] = sums_.back().coefficient;
    numerator = MODLIFT_TRY(scalar_product(context_, scalars_, numerator, value.numerator));
    denominator = MODLIFT_TRY(scalar_product(context_, scalars_, denominator, value.denominator));
    return {};
  }

  Status symbol(std::string_view name, Use use) override {
    MODLIFT_TRY(context_.spend(4 * std::uint64_t{ring_.symbols()}));
    const auto index = find_spelling(ring_, name);
    if (!index) return unknown_name;
    if (use.divides) return apply(MODLIFT_TRY(variable(context_, ring_, *index)), use);
    for (std::size_t i = sums_.back().first_power; i < powers_.size(); ++i) {
      if (powers_[i].symbol != *index) continue;
      if (use.exponent > max_exponent - powers_[i].exponent) return exponent_too_large;
      powers_[i].exponent += use.exponent;
      return {};
    }
    return powers_.push_back({static_cast<std::uint32_t>(*index), use.exponent});
  }

  Status end_term(bool negative) override {
    Sum& sum = sums_.back();
    auto coefficient = std::exchange(sum.coefficient, one());
    if (negative) coefficient.numerator = scalars_.neg(coefficient.numerator);
    if (factors_.size() == sum.first_factor) {
      MODLIFT_TRY(monomials_.push_back({std::move(coefficient), powers_.size() - sum.first_power}));
      if (monomials_.size() - sum.first_monomial == most_listed) {
        MODLIFT_TRY(push_summand(MODLIFT_TRY(take_monomials(sum.first_monomial))));
      }
      sum.first_power = powers_.size();
      return {};
    }
    Poly<Domain> term = MODLIFT_TRY(take_factors(sum.first_factor));
    if (powers_.size() > sum.first_power) {
      MODLIFT_TRY(monomials_.push_back({one(), powers_.size() - sum.first_power}));
      term = MODLIFT_TRY(multiply(context_, term, MODLIFT_TRY(take_monomials(monomials_.size() - 1))));
    }
    if (coefficient.numerator != coefficient.denominator) {
      term = MODLIFT_TRY(rescale(context_, term, coefficient.numerator, coefficient.denominator));
    }
    return push_summand(std::move(term));
  }

  /// Closes the innermost sum, and returns its value.
  Result<Poly<Domain>> take_sum() {
    const Sum& sum = sums_.back();
    if (monomials_.size() > sum.first_monomial) {
      MODLIFT_TRY(summands_.push_back(MODLIFT_TRY(take_monomials(sum.first_monomial))));
    }
    while (summands_.size() > sum.first_summand + 1) MODLIFT_TRY(add_last_two());
    Poly<Domain> value = std::move(summands_.back());
    summands_.pop_back();
    sums_.pop_back();
    return value;
  }

 private:
  using S = ScalarsOf<Domain>;

  struct Power {
    std::uint32_t symbol;
    Exponent exponent;
  };

  struct Monomial {
    ScalarFraction<S> coefficient;
    std::size_t powers;
  };

  struct Factor {
    Poly<Domain> base;
    Exponent exponent;
  };

  /// An open sum. Its current term is `coefficient`, times the powers and factors from the first ones on.
  struct Sum {
    std::size_t first_monomial;
    std::size_t first_summand;
    std::size_t first_power;
    std::size_t first_factor;
    ScalarFraction<S> coefficient;
  };

  // A listed term takes several times the memory of a packed one.
  static constexpr std::size_t most_listed = small_code ? 8 : 1U << 17;

  [[nodiscard]] ScalarFraction<S> one() const { return {scalars_.one(), scalars_.one()}; }

  Status apply(Poly<Domain> factor, Use use) {
    if (!use.divides) return factors_.push_back({std::move(factor), use.exponent});
    if (use.exponent != 1) factor = MODLIFT_TRY(power(context_, factor, use.exponent));
    if (factor.is_zero()) return zero_denominator<S>;
    if (!factor.is_constant()) return variable_divisor;
    if constexpr (IsExtension<Domain>) {
      if (leads_with_generator(factor)) {
        auto inverse = MODLIFT_TRY(invert_algebraic(context_, factor));
        return factors_.push_back({std::move(inverse), 1});
      }
    }
    auto& [numerator, denominator] = sums_.back().coefficient;
    numerator = MODLIFT_TRY(scalar_product(context_, scalars_, numerator, factor.denominator()));
    denominator = MODLIFT_TRY(scalar_product(context_, scalars_, denominator, factor.coefficient(0)));
    return {};
  }

  /// Refuses a product that is too large, before the first costly step towards it: that of multiplying by
  /// `factors[0]`. Cheap steps go ahead, since each leaves less to estimate. More of them do once like terms
  /// have `merged`, as the estimate is then less sure.
  Status admit_product(const Poly<Domain>* so_far, std::span<const Factor> factors, bool merged) {
    const std::uint64_t cheap_bytes = merged ? 1U << 25 : 1U << 22;  // Under a second, and under a tenth.
    auto size = MODLIFT_TRY(ExpansionSize<Domain>::create(context_, ring_));
    if (so_far != nullptr) MODLIFT_TRY(size.include(*so_far, 1));
    MODLIFT_TRY(size.include(factors[0].base, factors[0].exponent));
    if (saturating_product(size.bytes(), factors[0].exponent) <= cheap_bytes) return size.admit();
    for (const Factor& factor : factors.subspan(1)) MODLIFT_TRY(size.include(factor.base, factor.exponent));
    return size.admit();
  }

  /// Removes the factors from `first` on, and returns their product.
  Result<Poly<Domain>> take_factors(std::size_t first) {
    Poly<Domain>& product = factors_[first].base;
    bool merged = false;
    for (std::size_t i = first; i < factors_.size(); ++i) {
      auto& [base, exponent] = factors_[i];
      if constexpr (!small_code) {
        const auto rest = factors_.span(i, factors_.size() - i);
        if (i != first || exponent != 1)
          MODLIFT_TRY(admit_product(i == first ? nullptr : &product, rest, merged));
      }
      if (exponent != 1) base = MODLIFT_TRY(power(context_, base, exponent));
      if (i == first) continue;
      const std::uint64_t pairs = std::uint64_t{product.size()} * base.size();
      product = MODLIFT_TRY(multiply(context_, product, base));
      merged = merged || product.size() < pairs;
    }
    Poly<Domain> taken = std::move(product);
    factors_.truncate(first);
    return taken;
  }

  /// Adding only summands of like size keeps a long sum at n log n.
  Status push_summand(Poly<Domain> summand) {
    MODLIFT_TRY(summands_.push_back(std::move(summand)));
    while (summands_.size() > sums_.back().first_summand + 1 &&
           2 * summands_.back().size() >= summands_[summands_.size() - 2].size()) {
      MODLIFT_TRY(add_last_two());
    }
    return {};
  }

  Status add_last_two() {
    Poly<Domain>& lower = summands_[summands_.size() - 2];
    lower = MODLIFT_TRY(add(context_, lower, summands_.back()));
    summands_.pop_back();
    return {};
  }

  /// Removes the monomials from `first` on, with their powers, and returns their sum.
  Result<Poly<Domain>> take_monomials(std::size_t first) {
    const auto taken = monomials_.span(first, monomials_.size() - first);
    std::size_t first_power = powers_.size();
    for (const Monomial& monomial : taken) first_power -= monomial.powers;
    Exponent degree = 0;
    for (std::size_t i = first_power; i < powers_.size(); ++i) degree = std::max(degree, powers_[i].exponent);
    CommonDenominator<S> common{context_, scalars_};
    for (const Monomial& monomial : taken) MODLIFT_TRY(common.include(monomial.coefficient.denominator));

    TermsOf<Domain> terms{context_, *Layout::fitting(ring_.symbols(), degree)};
    MODLIFT_TRY(terms.reserve(taken.size()));
    const Power* next = powers_.begin() + first_power;
    for (const Monomial& monomial : taken) {
      MODLIFT_TRY(context_.spend(16 + ring_.symbols()));
      MODLIFT_TRY(exponents_.reset(ring_.symbols()));
      for (std::size_t i = 0; i < monomial.powers; ++i, ++next) exponents_[next->symbol] = next->exponent;
      MODLIFT_TRY(terms.push_exponents(exponents_.data()));
      const auto& [numerator, denominator] = monomial.coefficient;
      MODLIFT_TRY(terms.coefficients.push_back(MODLIFT_TRY(common.numerator_of(numerator, denominator))));
    }
    monomials_.truncate(first);
    powers_.truncate(first_power);
    return settle(context_, ring_, terms, common.value());
  }

  Context& context_;
  const PolyRing<Domain>& ring_;
  S scalars_;
  Buffer<Sum> sums_;
  Buffer<Power> powers_;
  Buffer<Monomial> monomials_;
  Buffer<Poly<Domain>> summands_;
  Buffer<Factor> factors_;
  Buffer<Exponent> exponents_;
};

}  // namespace detail

/// Reads and expands an expression in the ring's variables and generators, with + - * / ^ ** and
/// parentheses. Decimals are exact, and only constants divide. Over Z, a fraction is Errc::bad_input.
/// Cost: n log n for a sum of n plain terms. The stack does not grow with the nesting.
template <class Domain>
Result<Poly<Domain>, ParseError> parse(Context& context, const PolyRing<Domain>& ring,
                                       std::string_view text) {
  MODLIFT_TRY(detail::admit_ring(ring));
  MODLIFT_TRY(detail::admit_names(context, ring));
  detail::Grammar grammar{context, text, detail::Grammar::Exponents::natural};
  auto poly = detail::guarded([&]() -> Result<Poly<Domain>> {
    detail::Evaluator<Domain> evaluator{context, ring};
    MODLIFT_TRY(grammar.read(evaluator));
    return evaluator.take_sum();
  });
  if (poly) return *std::move(poly);
  if (poly.error().code == Errc::no_result) return Error{Errc::bad_input, "a coefficient is not an integer"};
  return grammar.located(poly.error());
}

/// Extends `field` by a root of `minpoly`, whose one new name becomes the generator's, and returns the
/// index of that generator. After a success, rings and polynomials that were made over `field` may only be
/// destroyed.
template <class Base>
Result<std::size_t, ParseError> adjoin(Context& context, Extension<Base>& field, std::string_view minpoly) {
  const auto names = MODLIFT_TRY(variables_in(context, field, std::span{&minpoly, 1}));
  const PolyRing<Extension<Base>> ring{field, names.span()};
  MODLIFT_TRY(adjoin(context, field, MODLIFT_TRY(parse(context, ring, minpoly))));
  return field.generators() - 1;
}

}  // namespace modlift
