// SRGCD: the gcd by the subresultant remainder sequence, which involves no chance.
#pragma once

#include <cstddef>
#include <modlift/gcd/front_end.hpp>
#include <utility>

namespace modlift::detail {

/// Polynomials seen as univariate in one variable, with the others in the coefficients.
template <class Domain>
class RemainderSequence {
  using P = Poly<Domain>;

 public:
  RemainderSequence(Context& context, std::size_t main) noexcept : context_(context), main_(main) {}

  /// The last nonzero subresultant: a multiple of the gcd's primitive part by a coefficient.
  /// Dividing each remainder by g h^d is exact, and keeps the coefficients' growth linear.
  Result<P> last_subresultant(P a, P b) const {
    if (a.degree(main_) < b.degree(main_)) std::swap(a, b);
    P g = MODLIFT_TRY(constant(context_, a.ring(), 1));
    P h = MODLIFT_TRY(clone(context_, g));
    while (b.degree(main_) != 0) {
      const Exponent drop = a.degree(main_) - b.degree(main_);
      const P remainder = MODLIFT_TRY(pseudo_remainder(std::move(a), b));
      if (remainder.is_zero()) break;
      a = std::exchange(b, MODLIFT_TRY(divide(context_, remainder, MODLIFT_TRY(times_power(g, h, drop)))));
      g = MODLIFT_TRY(leading(a));
      if (drop == 0) continue;
      const P raised = MODLIFT_TRY(power(context_, g, drop));
      h = MODLIFT_TRY(divide(context_, raised, MODLIFT_TRY(power(context_, h, drop - 1))));
    }
    return b;
  }

  /// The gcd of the coefficients, by `method`.
  Result<P> content(const P& a, MethodRef<Domain> method) const {
    P common{context_, a.ring()};
    P rest = MODLIFT_TRY(clone(context_, a));
    while (!rest.is_zero() && (common.is_zero() || !common.is_constant())) {
      const P coefficient = MODLIFT_TRY(leading(rest));
      common = MODLIFT_TRY(front_end(context_, common, coefficient, method, Wanted::gcd)).gcd;
      rest = MODLIFT_TRY(subtract(context_, rest, MODLIFT_TRY(shifted(coefficient, rest.degree(main_)))));
    }
    return normalise(context_, common);
  }

 private:
  Result<P> leading(const P& a) const { return coefficient_in(context_, a, main_, a.degree(main_)); }

  Result<P> shifted(const P& a, Exponent exponent) const {
    return multiply(context_, a, MODLIFT_TRY(variable(context_, a.ring(), main_, exponent)));
  }

  Result<P> times_power(const P& a, const P& base, Exponent exponent) const {
    return multiply(context_, a, MODLIFT_TRY(power(context_, base, exponent)));
  }

  /// The remainder of lc(b)^(deg a - deg b + 1) a by b.
  Result<P> pseudo_remainder(P a, const P& b) const {
    const Exponent degree = b.degree(main_);
    const P lead = MODLIFT_TRY(leading(b));
    Exponent steps = a.degree(main_) - degree + 1;
    for (; a.degree(main_) >= degree; --steps) {
      const P factor = MODLIFT_TRY(shifted(MODLIFT_TRY(leading(a)), a.degree(main_) - degree));
      const P scaled = MODLIFT_TRY(multiply(context_, a, lead));
      a = MODLIFT_TRY(subtract(context_, scaled, MODLIFT_TRY(multiply(context_, factor, b))));
    }
    return times_power(a, lead, steps);
  }

  Context& context_;
  std::size_t main_;
};

/// The gcd up to a constant. Contents have one variable fewer, and go to `method`.
template <class Domain>
Result<Poly<Domain>> gcd_by_remainders(Problem<Domain>& problem, MethodRef<Domain> method) {
  Context& context = problem.context();
  // The sequence is shortest in the variable whose bound comes closest to the degrees.
  const auto steps = [&](std::size_t v) {
    if (problem.bounds()[v] == 0) return max_exponent;
    return std::max(problem.views()[0].degrees[v], problem.views()[1].degrees[v]) - problem.bounds()[v];
  };
  std::size_t main = 0;
  for (std::size_t v = 1; v < problem.bounds().size(); ++v) {
    if (steps(v) < steps(main)) main = v;
  }
  const RemainderSequence<Domain> sequence{context, main};
  const auto a_content = MODLIFT_TRY(sequence.content(problem.operand(0), method));
  const auto b_content = MODLIFT_TRY(sequence.content(problem.operand(1), method));
  auto a = MODLIFT_TRY(divide(context, problem.operand(0), a_content));
  auto b = MODLIFT_TRY(divide(context, problem.operand(1), b_content));
  const auto multiple = MODLIFT_TRY(sequence.last_subresultant(std::move(a), std::move(b)));
  const auto primitive =
      MODLIFT_TRY(divide(context, multiple, MODLIFT_TRY(sequence.content(multiple, method))));
  return multiply(context, primitive,
                  MODLIFT_TRY(front_end(context, a_content, b_content, method, Wanted::gcd)).gcd);
}

struct SubresultantMethod {
  template <class Domain>
  static Result<bool> solve(Problem<Domain>& problem);
};

template <class Domain>
Result<bool> SubresultantMethod::solve(Problem<Domain>& problem) {
  const auto candidate = MODLIFT_TRY(gcd_by_remainders(problem, MethodRef<Domain>{SubresultantMethod{}}));
  return MODLIFT_TRY(problem.certify(candidate, Role::gcd)) == Verdict::accepted;
}

}  // namespace modlift::detail
