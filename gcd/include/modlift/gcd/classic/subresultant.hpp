// SRGCD: the gcd by the subresultant remainder sequence, which involves no chance.
#pragma once

#include <cstddef>
#include <modlift/gcd/front/main_content.hpp>
#include <modlift/poly/sparse/remainder_sequence.hpp>
#include <utility>

namespace modlift::detail {

/// The last nonzero subresultant: a multiple of the gcd's primitive part by a coefficient.
template <class Domain>
Result<Poly<Domain>> last_subresultant(Context& context, Poly<Domain> a, Poly<Domain> b, std::size_t main) {
  if (a.degree(main) < b.degree(main)) std::swap(a, b);
  auto sequence = MODLIFT_TRY(RemainderSequence<Domain>::create(context, std::move(a), std::move(b), main));
  while (sequence.b.degree(main) != 0 && MODLIFT_TRY(sequence.advance(context))) continue;
  return std::move(sequence.b);
}

/// The sequence is shortest in the variable whose bound comes closest to the degrees.
template <class Domain>
std::size_t shortest_sequence(const Problem<Domain>& problem) noexcept {
  const auto steps = [&](std::size_t v) {
    return problem.bounds()[v] == 0 ? max_exponent : higher_degree(problem.views(), v) - problem.bounds()[v];
  };
  std::size_t main = 0;
  for (std::size_t v = 1; v < problem.bounds().size(); ++v) {
    if (steps(v) < steps(main)) main = v;
  }
  return main;
}

/// The gcd up to a constant. Contents have one variable fewer, and go to `method`.
template <class Domain>
Result<Poly<Domain>> gcd_by_remainders(Problem<Domain>& problem, MethodRef<Domain> method) {
  Context& context = problem.context();
  const std::size_t main = shortest_sequence(problem);
  const std::size_t depth = problem.depth() + 1;
  const Poly<Domain> zero{context, problem.ring()};
  const auto a_content = MODLIFT_TRY(content_in(context, problem.operand(0), zero, main, method, depth));
  const auto b_content = MODLIFT_TRY(content_in(context, problem.operand(1), zero, main, method, depth));
  auto a = MODLIFT_TRY(divide(context, problem.operand(0), a_content));
  auto b = MODLIFT_TRY(divide(context, problem.operand(1), b_content));
  const auto multiple = MODLIFT_TRY(last_subresultant(context, std::move(a), std::move(b), main));
  const auto primitive = MODLIFT_TRY(without_content(context, multiple, main, method, depth));
  return multiply(context, primitive,
                  MODLIFT_TRY(front_end(context, a_content, b_content, method, Wanted::gcd, depth)).gcd);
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
