// Whether one polynomial divides another, where the quotient may be far too large to write down: that of
// (x^n - 1)(y^n - 1)(w^n - 1) by (x - 1)(y - 1)(w - 1) has n^3 terms.
//
// The divisor is split into pieces, each of which leads with a single term in some variable that the later
// ones lack. With no monomial content, such a piece has no content in that variable. So the pieces are
// coprime, and each divides just if its pseudo-remainder is zero. That takes log n squarings.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/poly/sparse/content.hpp>
#include <modlift/poly/sparse/division.hpp>
#include <modlift/poly/sparse/main_variable.hpp>
#include <utility>

namespace modlift::detail {

inline constexpr Error remainders_too_large{Errc::limit, "the remainders grow too large"};

/// Polynomials modulo a divisor, as fractions whose denominator is a power of its leading coefficient.
template <class Domain>
class PseudoRemainders {
  using P = Poly<Domain>;

 public:
  /// Needs: `main` occurs in `divisor`.
  PseudoRemainders(Context& context, const P& divisor, std::size_t main) noexcept
      : context_(context), divisor_(divisor), main_(main) {}

  /// By Horner's rule. It is Errc::no_result if `a` leaves a remainder.
  Status check_multiple(const P& a) {
    P rest = MODLIFT_TRY(clone(context_, a));
    Remainder sum{{context_, a.ring()}, MODLIFT_TRY(constant(context_, a.ring(), 1))};
    while (!rest.is_zero()) {
      const Exponent degree = rest.degree(main_);
      const P next =
          MODLIFT_TRY(multiply(context_, MODLIFT_TRY(leading_in(context_, rest, main_)), sum.denominator));
      sum.numerator = MODLIFT_TRY(add(context_, sum.numerator, next));
      rest = MODLIFT_TRY(replace_leading(context_, rest, main_, {context_, a.ring()}));
      sum = MODLIFT_TRY(product(sum, MODLIFT_TRY(power_of_main(degree - rest.degree(main_)))));
    }
    return sum.numerator.is_zero() ? Status{} : not_divisible;
  }

 private:
  static constexpr std::uint64_t most_term_products = 1U << 24;

  struct Remainder {
    P numerator;
    P denominator;
  };

  Result<Remainder> reduced(P numerator, const P& denominator) {
    const Exponent length = numerator.degree(main_) + 1;
    const Exponent steps = length - std::min(length, divisor_.degree(main_));
    const P lead = MODLIFT_TRY(leading_in(context_, divisor_, main_));
    P scale = MODLIFT_TRY(times_power(context_, denominator, lead, steps));
    numerator = MODLIFT_TRY(pseudo_remainder(context_, std::move(numerator), divisor_, main_, steps));
    return Remainder{std::move(numerator), std::move(scale)};
  }

  Result<Remainder> product(const Remainder& a, const Remainder& b) {
    if (std::uint64_t{a.numerator.size()} * b.numerator.size() > most_term_products)
      return remainders_too_large;
    const P denominator = MODLIFT_TRY(multiply(context_, a.denominator, b.denominator));
    return reduced(MODLIFT_TRY(multiply(context_, a.numerator, b.numerator)), denominator);
  }

  Result<Remainder> power_of_main(Exponent exponent) {
    P one = MODLIFT_TRY(constant(context_, divisor_.ring(), 1));
    Remainder result{MODLIFT_TRY(clone(context_, one)), std::move(one)};
    for (std::uint32_t bit = bit_length(std::uint64_t{exponent}); bit-- > 0;) {
      result = MODLIFT_TRY(product(result, result));
      if ((exponent >> bit & 1) != 0)
        result = MODLIFT_TRY(
            reduced(MODLIFT_TRY(raised(context_, result.numerator, main_, 1)), result.denominator));
    }
    return result;
  }

  Context& context_;
  const P& divisor_;
  std::size_t main_;
};

/// The primitive part of `a`, less its monomial content.
template <class Domain>
Result<Poly<Domain>> without_term_factor(Context& context, const Poly<Domain>& a) {
  auto terms = MODLIFT_TRY(PolyAccess::release(context, MODLIFT_TRY(primitive_part(context, a))));
  return make_poly(context, a.ring(),
                   MODLIFT_TRY(without_monomial(context, std::move(terms), a.ring().variables().size())));
}

/// As `check_multiple`, but Errc::limit if `b` has no such pieces, or the remainders grow.
template <class Domain>
Status check_by_remainders(Context& context, const Poly<Domain>& a, const Poly<Domain>& b) {
  auto rest = MODLIFT_TRY(without_term_factor(context, b));
  if (rest != b) return remainders_too_large;
  auto untried = MODLIFT_TRY(degrees_in(context, rest));
  while (!rest.is_constant()) {
    // The lower the piece's degree, the shorter its remainders.
    const auto degrees = untried.span(0, a.ring().variables().size());
    const auto lowest = std::min_element(degrees.begin(), degrees.end(),
                                         [](Exponent i, Exponent j) { return i != 0 && (j == 0 || i < j); });
    if (std::exchange(*lowest, 0) == 0) return remainders_too_large;
    const auto v = static_cast<std::size_t>(lowest - degrees.begin());
    auto content = MODLIFT_TRY(without_term_factor(context, MODLIFT_TRY(leading_in(context, rest, v))));
    const auto piece = divide(context, rest, content);
    if (!piece && piece.error().code == Errc::no_result) continue;
    if (!piece) return piece.error();
    MODLIFT_TRY(PseudoRemainders<Domain>{context, *piece, v}.check_multiple(a));
    rest = std::move(content);
    untried = MODLIFT_TRY(degrees_in(context, rest));
  }
  return {};
}

/// How many terms a / b can have, by the degrees.
template <class Domain>
std::uint64_t most_quotient_terms(const Poly<Domain>& a, const Poly<Domain>& b) noexcept {
  std::uint64_t terms = 1;
  for (std::size_t v = 0; v < a.ring().variables().size(); ++v)
    terms = saturating_product(terms, a.degree(v) - std::min(a.degree(v), b.degree(v)) + 1);
  return terms;
}

/// Errc::no_result unless `b` divides `a`. Needs: `b` is its own primitive part, and is not zero.
template <class Domain>
Status check_multiple(Context& context, const Poly<Domain>& a, const Poly<Domain>& b) {
  constexpr std::size_t most_short_terms = 4096;
  // Milliseconds of division, and four times a short operand.
  constexpr std::uint64_t trial_bytes = 1U << 18;
  constexpr std::uint64_t least_huge_terms = 1U << 20;
  constexpr std::uint64_t remainder_bytes = 1U << 24;
  constexpr std::uint64_t most_added_bits = 1U << 14;
  const auto by_division = [&](Context& where) -> Status {
    MODLIFT_TRY(divide(where, a, b));
    return {};
  };
  if (std::max(a.size(), b.size()) > most_short_terms) return by_division(context);

  const auto gave_up = [](const Status& status) {
    return !status && (status.error().code == Errc::limit || status.error().code == Errc::overflow);
  };
  const Status status = Branches::with_own_limits(context, [&](Context& trial) {
    const std::uint64_t most_bytes = trial.limits.expansion_bytes;
    const std::uint64_t bits = terms_of(a).coefficients.bits();
    trial.limits.expansion_bytes = std::min(most_bytes, trial_bytes + a.size() * bits / 2);
    const Status divided = by_division(trial);
    if (!gave_up(divided) || most_quotient_terms(a, b) < least_huge_terms) return divided;
    trial.limits.expansion_bytes = std::min(most_bytes, remainder_bytes);
    trial.limits.integer_bits = std::min(trial.limits.integer_bits, 2 * bits + most_added_bits);
    return guarded([&] { return check_by_remainders(trial, a, b); });
  });
  return gave_up(status) ? by_division(context) : status;
}

}  // namespace modlift::detail
