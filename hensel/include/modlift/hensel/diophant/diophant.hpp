// MultivariateDiophant: sum s_i b_i = c modulo p^k, where b_i is the product of all factors but the i-th.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/hensel/diophant/digit_solver.hpp>
#include <modlift/hensel/diophant/modular_diophant.hpp>
#include <modlift/hensel/diophant/univariate_diophant.hpp>
#include <modlift/hensel/start/operand_checks.hpp>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift {

template <class Domain>
struct DiophantOptions {
  /// Where the factors are coprime.
  Point<Domain> at{};
  /// Asks for the power series in the y - a, cut after this total degree, in place of a polynomial solution.
  std::optional<Exponent> degree{};
  /// How a polynomial solution is found. A series is dense.
  LiftMethod method = LiftMethod::automatic;
};

namespace detail {

/// Polynomials modulo p^k and, for a series, modulo the monomials past a total degree.
template <class Int>
struct Truncation {
  using P = Poly<Integers<Int>>;

  Context& context;
  Int modulus;
  std::size_t main;
  std::optional<Exponent> degree;

  /// The degree is counted in the variables before `end`.
  Result<P> cut(const P& a, std::size_t end) const {
    if (!degree) return symmetric_modulo(context, a, modulus);
    return symmetric_modulo(context, MODLIFT_TRY(of_total_degree(context, a, main, end, 0, *degree)),
                            modulus);
  }
  Result<P> cut(const P& a) const { return cut(a, a.ring().symbols()); }

  /// `a` times a power of `base`.
  Result<P> times_power(P a, P base, Exponent exponent, std::size_t end) const {
    for (; exponent != 0; exponent >>= 1) {
      if ((exponent & 1) != 0) a = MODLIFT_TRY(cut(MODLIFT_TRY(multiply(context, a, base)), end));
      if (exponent > 1) base = MODLIFT_TRY(cut(MODLIFT_TRY(multiply(context, base, base)), end));
    }
    return a;
  }

  /// `a` with y + `sign` * its value in the place of each y, by Horner's rule.
  Result<P> shifted(const P& a, const Point<Integers<Int>>& at, int sign) const {
    P result = MODLIFT_TRY(symmetric_modulo(context, a, modulus));
    for (std::size_t v = 0; v < a.ring().symbols(); ++v) {
      if (v == main || at[v].is_zero()) continue;
      const P linear = MODLIFT_TRY(variable_less(context, a.ring(), v, sign < 0 ? at[v] : -at[v]));
      P rest = std::exchange(result, P{context, a.ring()});
      while (!rest.is_zero()) {
        const Exponent top = rest.degree(v);
        result = MODLIFT_TRY(add(context, result, MODLIFT_TRY(leading_in(context, rest, v))));
        rest = MODLIFT_TRY(replace_leading(context, rest, v, P{context, a.ring()}));
        result = MODLIFT_TRY(times_power(std::move(result), linear, top - rest.degree(v), v + 1));
      }
    }
    return cut(result);
  }
};

/// A series is taken at the origin.
template <class Int, std::same_as<PrimeField> F = PrimeField>
Result<Polys<Integers<Int>>> solve_by_digits(const Truncation<Int>& within, const ReducedPoint& point,
                                             Poly<Integers<Int>> c, PolySpan<Integers<Int>> factors,
                                             std::uint32_t power, LiftMethod method) {
  using Z = Integers<Int>;
  Context& context = within.context;
  const PhaseScope phase{context, Phase::lifting};
  const auto residues = MODLIFT_TRY(reduce_polys(context, point.ring(), factors));
  SparseDiophant<F> sparse{context, point.ring()};
  ModularDiophant<F> diophant{context, sparse, residues.span(), point.at(), method};
  const auto digits = [&](const Poly<F>& side) -> Result<Polys<F>> {
    if (!within.degree) return diophant.solve(side);
    return MODLIFT_TRY(diophant.dense())->solve_series(side, *within.degree);
  };
  const auto cut = [&](const Poly<Z>& a) {
    return within.degree ? of_total_degree(context, a, within.main, a.ring().symbols(), 0, *within.degree)
                         : clone(context, a);
  };
  const auto cofactors = MODLIFT_TRY(each_of<Z>(context, MODLIFT_TRY(cofactors_of(context, factors)), cut));
  return DigitSolver<Int>{context, point.ring(), digits, cut}.solve(std::move(c), cofactors.span(), power);
}

template <class Int>
Result<Polys<Integers<Int>>> diophant_over_integers(Context& context, const Poly<Integers<Int>>& c,
                                                    PolySpan<Integers<Int>> factors, std::uint64_t prime,
                                                    std::uint32_t power,
                                                    const DiophantOptions<Integers<Int>>& options) {
  using Z = Integers<Int>;
  const Point<Z>& at = options.at;
  MODLIFT_TRY(check_operands(c, factors, at));
  if (MODLIFT_TRY(is_univariate(context, c, at.main)) &&
      MODLIFT_TRY(are_univariate(context, factors, at.main))) {
    const auto dense = MODLIFT_TRY(all_to_dense<Int>(context, factors, at.main));
    const auto parts = MODLIFT_TRY(
        univariate_diophant(context, MODLIFT_TRY(to_dense(context, c, at.main)), dense.span(), prime, power));
    return each_of<Z>(context, parts,
                      [&](const DensePoly<Z>& part) { return to_sparse(context, c.ring(), part, at.main); });
  }
  if (power == 0) return no_precision;
  ReducedPoint point{context, c.ring(), MODLIFT_TRY(PrimeField::create(prime))};
  MODLIFT_TRY(point.place(context, at));
  const std::size_t degree = MODLIFT_TRY(point.coprime_images(context, factors)).total_degree();
  const Truncation<Int> within{context, MODLIFT_TRY(prime_power<Int>(context, prime, power)), at.main,
                               options.degree};
  const auto moved = [&](const Poly<Z>& a, int sign) {
    return options.degree ? within.shifted(a, at, sign) : within.cut(a);
  };
  auto side = MODLIFT_TRY(moved(c, 1));
  if (!side.is_zero() && side.degree(at.main) >= degree) return no_such_solution;
  if (options.degree) MODLIFT_TRY(point.place(context, Point<Z>{at.main}));
  const auto placed =
      MODLIFT_TRY(each_of<Z>(context, factors, [&](const Poly<Z>& factor) { return moved(factor, 1); }));
  const auto parts =
      MODLIFT_TRY(solve_by_digits<Int>(within, point, std::move(side), placed.span(), power, options.method));
  return each_of<Z>(context, parts, [&](const Poly<Z>& part) { return moved(part, -1); });
}

}  // namespace detail

/// The s_i, as symmetric residues modulo `prime`^`power`, such that `c` is the sum of s_i times the product
/// of the other factors, and s_i has a lower degree than factor i in the main variable.
///
/// Factors that lose degree or are not coprime, modulo the prime and at `options.at`, are Errc::bad_input.
/// If no polynomials solve the equation, the error is Errc::no_result.
template <class Int>
Result<Buffer<Poly<Integers<Int>>>> diophant(
    Context& context, const Poly<Integers<Int>>& c,
    std::type_identity_t<std::span<const Poly<Integers<Int>>>> factors, std::uint64_t prime,
    std::uint32_t power, const DiophantOptions<Integers<Int>>& options = {}) {
  return detail::guarded(
      [&] { return detail::diophant_over_integers<Int>(context, c, factors, prime, power, options); });
}

}  // namespace modlift
