// The next p-adic digits of a polynomial's factors, with those of their leading coefficients.
#pragma once

#include <cstddef>
#include <modlift/hensel/diophant/modular_diophant.hpp>
#include <modlift/hensel/diophant/modular_quotient.hpp>
#include <utility>

namespace modlift::detail {

/// Solves sum s_i b_i = e modulo p, where b_i is the product of the other factors u_j, and s_i has at most
/// the degree of u_i in the main variable. One factor, the holder, takes what the others leave.
///
/// If the u_i are coprime, s_i is e / b_i modulo u_i. Other representatives multiply the lifted factor by a
/// unit, so no choice has to be taken back.
template <std::same_as<PrimeField> F>
class FactorDigits {
  using P = Poly<F>;

 public:
  /// Whether the leading coefficients are to stay as they are, apart from the holder's.
  enum class Leading : std::uint8_t { fixed, free };

  /// Needs: as for ModularDiophant. With free leading coefficients, the contents are coprime too.
  FactorDigits(Context& context, SparseDiophant<F>& sparse, PolySpan<F> factors, const Point<F>& at,
               LiftMethod method, std::size_t holder, Leading leading) noexcept
      : context_(context),
        factors_(factors),
        main_(at.main),
        holder_(holder),
        leading_(leading),
        diophant_(context, sparse, factors, at, method),
        quotient_(context, sparse, at.main),
        error_(context, factors[0].ring()) {}

  Result<Polys<F>> operator()(const P& error) {
    if (cofactors_.empty()) cofactors_ = MODLIFT_TRY(cofactors_of(context_, factors_));
    error_ = error;
    if (!has_moved_) {
      auto digits = below_leading();
      if (digits || digits.error().code != Errc::no_result || !MODLIFT_TRY(can_move())) return digits;
      has_moved_ = true;
    }
    auto digits = MODLIFT_TRY(zero_polys(context_, error.ring(), factors_.size()));
    for (std::size_t i = 0; i < digits.size(); ++i) {
      if (i != holder_) digits[i] = MODLIFT_TRY(quotient_.solve(error, cofactors_[i], factors_[i]));
    }
    const P rest = MODLIFT_TRY(less_products<F>(context_, error, digits.span(), cofactors_.span()));
    digits[holder_] = MODLIFT_TRY(divide(context_, rest, cofactors_[holder_]));
    return digits;
  }

  /// After Errc::no_result: a divisor of `spare`, the holder's content, that factor i has to have as well.
  /// `primitive` is that factor without its content.
  Result<P> lacking(std::size_t i, const P& primitive, const P& spare) {
    if (primitive.is_constant()) return primitive;
    return quotient_.denominator(error_, cofactors_[i], primitive, spare);
  }

 private:
  Result<bool> can_move() {
    for (std::size_t i = 0; i < factors_.size() && leading_ == Leading::free; ++i) {
      if (i != holder_ && !MODLIFT_TRY(leading_in(context_, factors_[i], main_)).is_constant()) return true;
    }
    return false;
  }

  /// The digits, if only the holder's reaches its factor's degree.
  Result<Polys<F>> below_leading() {
    const P& others = cofactors_[holder_];
    const Exponent degree = factors_[holder_].degree(main_);
    const P missing = MODLIFT_TRY(coefficient_in(context_, error_, main_, degree + others.degree(main_)));
    const P lead = MODLIFT_TRY(divide(context_, missing, MODLIFT_TRY(leading_in(context_, others, main_))));
    const P top = MODLIFT_TRY(raised(context_, lead, main_, degree));
    auto digits = MODLIFT_TRY(diophant_.solve(
        MODLIFT_TRY(subtract(context_, error_, MODLIFT_TRY(multiply(context_, top, others))))));
    digits[holder_] = MODLIFT_TRY(add(context_, digits[holder_], top));
    return digits;
  }

  Context& context_;
  PolySpan<F> factors_;
  std::size_t main_;
  std::size_t holder_;
  Leading leading_;
  bool has_moved_ = false;
  ModularDiophant<F> diophant_;
  ModularQuotient<F> quotient_;
  Polys<F> cofactors_;
  P error_;  // The last.
};

}  // namespace modlift::detail
