// Resultants and discriminants, and the choice of a method for them.
//
// The modular method's cost is known beforehand, and that of the others is not. So one of those starts, and
// gives way as soon as it looks like costing more.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/choice/methods.hpp>
#include <modlift/gcd/resultant/bezout_minors.hpp>
#include <modlift/gcd/resultant/modular_resultant.hpp>
#include <modlift/gcd/resultant/remainder_resultant.hpp>
#include <modlift/poly/sparse/coefficients_in.hpp>
#include <modlift/poly/sparse/derivative.hpp>
#include <modlift/poly/sparse/expansion_size.hpp>
#include <modlift/poly/sparse/integral_ring.hpp>
#include <numeric>
#include <optional>
#include <utility>

namespace modlift {

/// They change the time, and never the answer.
enum class ResultantMethod : std::uint8_t {
  automatic,
  modular,     ///< Evaluation on a grid modulo primes. It suits few variables.
  minors,      ///< Bezout's determinant. It takes degrees up to 15, and suits many variables.
  remainders,  ///< The subresultant sequence.
};

namespace detail {

/// The resultant of two lists of terms. Needs: the first has at least the degree of the second, which is not
/// 0.
template <class Domain>
class Elimination {
  using P = Poly<Domain>;

 public:
  Elimination(Context& context, const PolyRing<Domain>& ring, const TermsOf<Domain>& a,
              const TermsOf<Domain>& b, std::array<Exponent, 2> degrees, std::size_t main) noexcept
      : context_(context), ring_(ring), a_(a), b_(b), degrees_(degrees), main_(main) {}

  Result<P> run(ResultantMethod method) const;

 private:
  using Modular = ModularResultant<ScalarsOf<Domain>>;

  /// Up to so many pairs of terms and this degree, the minors cost no more than planning a grid.
  static constexpr std::uint64_t few_pairs = 64;
  static constexpr Exponent low_degree = 3;
  /// From this cost on, in nanoseconds, a gcd is a small price for finding a resultant of zero.
  static constexpr std::uint64_t costly = 200'000;
  static constexpr std::uint64_t many_images = 32;
  /// From so many pairs on, two products are worth an estimate of their size.
  static constexpr std::uint64_t many_pairs = 1U << 24;
  static constexpr std::uint64_t short_try = 100'000'000;

  static constexpr Error unfit{Errc::limit, "the degrees are too high for this method"};

  Result<P> copy(const TermsOf<Domain>& terms) const {
    return make_poly(context_, ring_, MODLIFT_TRY(clone(context_, terms)));
  }

  Result<std::optional<Modular>> plan() const {
    return Modular::plan(context_, ring_.scalars(), a_, b_, degrees_, main_);
  }

  Result<P> by_images(const Modular& modular) const {
    auto terms = MODLIFT_TRY(modular.run(context_));
    if (!IsExtension<Domain> && modular.is_in_order()) return make_poly(context_, ring_, std::move(terms));
    return settle(context_, ring_, terms, ring_.scalars().one());
  }

  Result<P> by_minors(WorkBudget budget) const {
    if (degrees_[0] > highest_degree_for_minors) return unfit;
    const std::uint64_t minors = most_minors(degrees_[0], degrees_[1]);
    MODLIFT_TRY(WorkBudget{budget}.take(minors * WorkBudget::operation_cost, degrees_[0]));
    const auto one = ring_.scalars().one();
    const auto a = MODLIFT_TRY(split_by_power(context_, ring_, a_, one, main_, degrees_[0]));
    const auto b = MODLIFT_TRY(split_by_power(context_, ring_, b_, one, main_, degrees_[1]));
    return BezoutMinors<Domain>{context_, a.span(), b.span(), budget}.determinant();
  }

  Result<P> by_remainders(WorkBudget budget) const {
    auto a = MODLIFT_TRY(copy(a_));
    return resultant_by_remainders(context_, std::move(a), MODLIFT_TRY(copy(b_)), main_, budget);
  }

  Result<P> without_images(WorkBudget budget) const {
    return degrees_[0] <= highest_degree_for_minors ? by_minors(budget) : by_remainders(budget);
  }

  Result<bool> share_a_factor() const {
    const auto a = MODLIFT_TRY(copy(a_));
    const auto common = gcd(context_, a, MODLIFT_TRY(copy(b_)));
    if (common) return common->degree(main_) != 0;
    const Errc code = common.error().code;
    if (code == Errc::cancelled || code == Errc::out_of_memory) return common.error();
    return false;
  }

  /// The determinant has the terms lc(a)^n b(0)^m and a(0)^n lc(b)^m, and is seldom much smaller than they
  /// are.
  Status admit_corners() const {
    const auto a = MODLIFT_TRY(copy(a_));
    const auto b = MODLIFT_TRY(copy(b_));
    const auto [m, n] = degrees_;
    for (const auto& [in_a, in_b] : {std::array<Exponent, 2>{m, 0}, {0, n}}) {
      const auto of_a = MODLIFT_TRY(coefficient_in(context_, a, main_, in_a));
      MODLIFT_TRY(admit_powers(context_, of_a, n, MODLIFT_TRY(coefficient_in(context_, b, main_, in_b)), m));
    }
    return {};
  }

  /// Calls `solve(budget)`. If the result looks too large, it has only a short try, in case most terms
  /// cancel.
  Result<P> unless_too_large(FunctionRef<Result<P>(WorkBudget)> solve) const {
    const Status size = admit_corners();
    if (!size && size.error().code != Errc::limit) return size.error();
    auto found = solve(WorkBudget{size ? WorkBudget::unlimited : short_try});
    return found || found.error().code != over_budget.code ? std::move(found) : size.error();
  }

  /// Whether no other method is to be tried after this failure.
  [[nodiscard]] bool is_final(const Error& error) const noexcept {
    return error.code == Errc::cancelled ||
           (error.code == Errc::out_of_memory && !may_change_course(context_));
  }

  Result<P> by_the_fastest() const {
    const std::uint64_t pairs = std::uint64_t{a_.size()} * b_.size();
    const auto directly = [&](WorkBudget budget) { return without_images(budget); };
    if (degrees_[0] == 1 && pairs > many_pairs) return unless_too_large(directly);
    if (degrees_[0] == 1 || (degrees_[0] <= low_degree && pairs <= few_pairs))
      return directly(WorkBudget{WorkBudget::unlimited});
    const auto modular = MODLIFT_TRY(plan());
    const std::uint64_t cost = modular ? modular->cost() : WorkBudget::unlimited;
    if (cost >= costly && (!modular || modular->images() >= many_images) && MODLIFT_TRY(share_a_factor()))
      return P{context_, ring_};
    if (!modular) return unless_too_large(directly);
    auto found = directly(WorkBudget{cost});
    if (found || is_final(found.error())) return found;
    const bool was_cut_short = found.error().code == over_budget.code;
    found = by_images(*modular);
    if (found || !was_cut_short || is_final(found.error())) return found;
    // It may need less memory, or narrower numbers. Only those are worth any wait.
    const bool is_patient = found.error().code == Errc::limit;
    auto again = directly(
        WorkBudget{is_patient ? WorkBudget::unlimited : std::max(saturating_product(cost, 4), short_try)});
    return again || again.error().code != over_budget.code ? std::move(again) : std::move(found);
  }

  Context& context_;
  const PolyRing<Domain>& ring_;
  const TermsOf<Domain>& a_;
  const TermsOf<Domain>& b_;
  std::array<Exponent, 2> degrees_;
  std::size_t main_;
};

template <class Domain>
Result<Poly<Domain>> Elimination<Domain>::run(ResultantMethod method) const {
  MODLIFT_TRY(admit_dense_degree(context_, degrees_[0]));
  if (method == ResultantMethod::minors)
    return unless_too_large([&](WorkBudget budget) { return by_minors(budget); });
  if (method == ResultantMethod::remainders)
    return unless_too_large([&](WorkBudget budget) { return by_remainders(budget); });
  if (method == ResultantMethod::automatic) return by_the_fastest();
  const auto modular = MODLIFT_TRY(plan());
  return modular ? by_images(*modular) : unfit;
}

/// Needs: both have the variable, to these degrees, of which the first is no lower.
template <class Domain>
Result<Poly<Domain>> eliminate(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                               std::array<Exponent, 2> degrees, std::size_t main, ResultantMethod method) {
  const auto& integral = integral_ring(a.ring());
  const Elimination<Integral<Domain>> elimination{context, integral, terms_of(a), terms_of(b), degrees, main};
  auto found = PolyAccess::move_to(a.ring(), MODLIFT_TRY(elimination.run(method)));
  if constexpr (HasFractions<Domain>) {
    const auto scalars = a.ring().scalars();
    if (found.is_zero() || (a.denominator() == 1 && b.denominator() == 1)) return found;
    const auto for_a = MODLIFT_TRY(scalar_power(context, scalars, a.denominator(), degrees[1]));
    const auto for_b = MODLIFT_TRY(scalar_power(context, scalars, b.denominator(), degrees[0]));
    return rescale(context, found, scalars.one(),
                   MODLIFT_TRY(scalar_product(context, scalars, for_a, for_b)));
  }
  return found;
}

/// The same. Operands in x^k have the k-th power of the resultant that they have in x.
template <class Domain>
Result<Poly<Domain>> eliminate_deflated(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                                        std::array<Exponent, 2> degrees, std::size_t main,
                                        ResultantMethod method) {
  Exponent step = std::gcd(degrees[0], degrees[1]);
  for (const Poly<Domain>* operand : {&a, &b}) {
    for (std::size_t i = 0; i < operand->size() && step != 1; ++i)
      step = std::gcd(step, operand->exponent(i, main));
  }
  if (step == 1) return eliminate(context, a, b, degrees, main, method);
  const auto deflated = [&](const Poly<Domain>& operand) -> Result<Poly<Domain>> {
    const auto& terms = terms_of(operand);
    auto mapped = MODLIFT_TRY(map_exponents(context, terms, terms.layout, [&](std::span<Exponent> exponents) {
      exponents[main] /= step;
      return true;
    }));
    return PolyAccess::make(context, operand.ring(), std::move(mapped), operand.denominator());
  };
  const auto small_a = MODLIFT_TRY(deflated(a));
  const auto small_b = MODLIFT_TRY(deflated(b));
  const auto root =
      MODLIFT_TRY(eliminate(context, small_a, small_b, {degrees[0] / step, degrees[1] / step}, main, method));
  return power(context, root, step);
}

}  // namespace detail

/// The determinant of Sylvester's matrix in one variable, with the rows of `a` first. It is 0 if an operand
/// is 0, and otherwise 1 if neither has the variable.
template <class Domain>
Result<Poly<Domain>> resultant(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                               std::size_t variable, ResultantMethod method = ResultantMethod::automatic) {
  using namespace detail;
  return guarded([&]() -> Result<Poly<Domain>> {
    MODLIFT_TRY(admit(a, b));
    if (variable >= a.ring().variables().size()) return no_such_variable;
    if (a.is_zero() || b.is_zero()) return Poly{context, a.ring()};
    const Exponent m = a.degree(variable);
    const Exponent n = b.degree(variable);
    if (m == 0 || n == 0) return m == 0 ? power(context, a, n) : power(context, b, m);
    if (m >= n) return eliminate_deflated(context, a, b, {m, n}, variable, method);
    auto swapped = MODLIFT_TRY(eliminate_deflated(context, b, a, {n, m}, variable, method));
    return m % 2 != 0 && n % 2 != 0 ? negate(context, swapped) : std::move(swapped);
  });
}

/// With n the degree in the variable, (-1)^(n(n-1)/2) times the resultant of `a` and its derivative, over the
/// leading coefficient. The derivative counts as of degree n - 1, even modulo p. It is 0 if n is.
template <class Domain>
Result<Poly<Domain>> discriminant(Context& context, const Poly<Domain>& a, std::size_t variable,
                                  ResultantMethod method = ResultantMethod::automatic) {
  const auto slope = MODLIFT_TRY(derivative(context, a, variable));
  auto found = MODLIFT_TRY(resultant(context, a, slope, variable, method));
  if (found.is_zero()) return found;
  const Exponent n = a.degree(variable);
  const Exponent lost = n - 1 - slope.degree(variable);
  const auto lead = MODLIFT_TRY(detail::leading_in(context, a, variable));
  found = MODLIFT_TRY(lost == 0 ? divide(context, found, lead)
                                : detail::times_power(context, found, lead, lost - 1));
  return n % 4 >= 2 ? negate(context, found) : std::move(found);
}

}  // namespace modlift
