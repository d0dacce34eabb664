// Division modulo a polynomial in many variables, over Z/p.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/choice/methods.hpp>
#include <modlift/gcd/front/main_content.hpp>
#include <modlift/hensel/diophant/sparse_diophant.hpp>
#include <utility>

namespace modlift::detail {

/// The gcd of the coefficients of `a` and `b` in a variable. Needs: `a` is not zero.
template <class F>
Result<Poly<F>> content_in(Context& context, const Poly<F>& a, const Poly<F>& b, std::size_t v) {
  return content_in(context, a, b, v, MethodRef<F>{method::automatic}, 0);
}

/// Finds the q for which m divides a - q b, where b and m are coprime.
///
/// If m has no content in a variable, and leads with l there, some l^e q has a remainder r by m. That solves
/// a diophantine equation. Then r - t m is a multiple of l for the t that is r / m modulo l, and l has fewer
/// variables than m. Taking e such steps gives q.
template <std::same_as<PrimeField> F>
class ModularQuotient {
  using P = Poly<F>;

 public:
  ModularQuotient(Context& context, SparseDiophant<F>& solver, std::size_t main) noexcept
      : context_(context), solver_(solver), main_(main) {}

  /// The q that has no multiple of the leading monomial of m, with the main variable first in the order. It
  /// is Errc::no_result unless there is one of at most the degree of m in that variable.
  /// Needs: `a` has at most the degree of b m there.
  Result<P> solve(const P& a, const P& b, const P& m) {
    P q = MODLIFT_TRY(any_quotient(a, b, m));
    if (q.degree(main_) > m.degree(main_)) return no_polynomial_solution;
    const P lead = MODLIFT_TRY(leading_in(context_, m, main_));
    const auto divisor = [&](std::size_t v) { return v == main_ ? m.degree(v) : lead.exponent(0, v); };
    for (;;) {
      const auto multiples = MODLIFT_TRY(
          change_exponents(context_, q, terms_of(q).layout.capacity(), [&](std::span<Exponent> exponents) {
            for (std::size_t v = 0; v < exponents.size(); ++v) {
              const Exponent least = divisor(v);
              if (exponents[v] < least) return false;
              exponents[v] -= least;
            }
            return true;
          }));
      if (multiples.is_zero()) return q;
      const P times = MODLIFT_TRY(rescale(context_, multiples, m.ring().domain().one(), lead.coefficient(0)));
      q = MODLIFT_TRY(less_product(q, times, m));
    }
  }

  /// The part of the denominator of a / b modulo m that is not a matter of the representative. It is
  /// Errc::no_result unless that divides `multiple`. Needs: as for `solve`, and m has no content.
  Result<P> denominator(const P& a, const P& b, const P& m, const P& multiple) {
    const P lead = MODLIFT_TRY(leading_in(context_, m, main_));
    const P scale = MODLIFT_TRY(multiply(context_, multiple, lead));
    const P r = MODLIFT_TRY(solver_.remainder(MODLIFT_TRY(multiply(context_, a, multiple)), b, m, main_, 1));
    // Adding a multiple of m changes no minor of the coefficients of r and m.
    P common = scale;
    for (Exponent e = 0; e <= m.degree(main_); ++e) {
      const P cross = MODLIFT_TRY(multiply(context_, r, MODLIFT_TRY(coefficient_in(context_, m, main_, e))));
      const P minors =
          MODLIFT_TRY(less_product(cross, MODLIFT_TRY(coefficient_in(context_, r, main_, e)), m));
      common = MODLIFT_TRY(content_in(context_, common, minors, main_));
    }
    return divide(context_, scale, common);
  }

 private:
  Result<P> less_product(const P& a, const P& q, const P& b) {
    return subtract(context_, a, MODLIFT_TRY(multiply(context_, q, b)));
  }

  /// It has the least degree in each variable that m lacks. The calls nest at most twice for each that m has.
  Result<P> any_quotient(const P& a, const P& b, const P& m) {
    const P zero{context_, m.ring()};
    if (a.is_zero() || m.is_constant()) return zero;
    std::size_t v = main_;
    if (m.degree(v) == 0) {
      for (v = 0; m.exponent(0, v) == 0;) ++v;
    }
    if (const P content = MODLIFT_TRY(content_in(context_, m, zero, v)); !content.is_constant()) {
      const P low = MODLIFT_TRY(any_quotient(a, b, content));
      const P rest = MODLIFT_TRY(divide(context_, MODLIFT_TRY(less_product(a, low, b)), content));
      const P high = MODLIFT_TRY(any_quotient(rest, b, MODLIFT_TRY(divide(context_, m, content))));
      return add(context_, low, MODLIFT_TRY(multiply(context_, high, content)));
    }
    const P lead = MODLIFT_TRY(leading_in(context_, m, v));
    auto [r, steps] = MODLIFT_TRY(remainder(a, b, m, lead, v));
    for (; steps != 0; --steps) {
      const P t = MODLIFT_TRY(any_quotient(r, m, lead));
      r = MODLIFT_TRY(divide(context_, MODLIFT_TRY(less_product(r, t, m)), lead));
    }
    return std::move(r);
  }

  /// r and e. In the main variable, e is 1.
  Result<std::pair<P, Exponent>> remainder(const P& a, const P& b, const P& m, const P& lead, std::size_t v) {
    // The denominator of a / b modulo m divides Sylvester's determinant, but for the steps of a
    // pseudo-division.
    const std::uint64_t total = std::uint64_t{m.degree(v)} + b.degree(v);
    const std::uint64_t least = std::max<std::uint64_t>(a.degree(v), total) - total + 1;
    std::uint64_t enough = least;
    for (std::size_t w = 0; w < m.ring().symbols() && v != main_; ++w) {
      const std::uint64_t excess =
          std::uint64_t{m.degree(w)} * b.degree(v) + std::uint64_t{b.degree(w)} * m.degree(v);
      if (lead.degree(w) != 0) enough = std::max(enough, least + excess);
    }
    for (std::uint64_t steps = least;; steps = std::min(2 * steps, enough)) {
      if (steps > max_exponent) return exponent_too_large;
      auto r = solver_.remainder(a, b, m, v, static_cast<Exponent>(steps));
      if (r) return std::pair{std::move(*r), static_cast<Exponent>(steps)};
      if (r.error().code != Errc::no_result || steps == enough) return r.error();
    }
  }

  Context& context_;
  SparseDiophant<F>& solver_;
  std::size_t main_;
};

}  // namespace modlift::detail
