// From what a method interpolates to a candidate for the certificate.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/weights.hpp>
#include <modlift/gcd/proof/problem.hpp>
#include <modlift/gcd/proof/reconstruction.hpp>
#include <optional>
#include <utility>

namespace modlift::detail {

/// The constant that belongs to the gcd: over Z the gcd of all coefficients, and over a field 1.
template <class Domain>
[[gnu::noinline]] Result<Scalar<Domain>> common_content([[maybe_unused]] Context& context,
                                                        const Poly<Domain>& a,
                                                        [[maybe_unused]] const Poly<Domain>& b) {
  if constexpr (IsIntegers<Domain>) {
    const bool a_first = a.size() <= b.size();
    const auto first = MODLIFT_TRY(integer_content(context, terms_of(a_first ? a : b), Scalar<Domain>{0}));
    return integer_content(context, terms_of(a_first ? b : a), first);
  } else {
    return a.ring().scalars().one();
  }
}

/// The terms less their monomial content, of which the operands have none.
template <class Domain>
Result<Poly<Domain>> candidate_from(Problem<Domain>& problem, TermsOf<Domain>&& terms) {
  Context& context = problem.context();
  terms = MODLIFT_TRY(
      without_monomial(context, MODLIFT_TRY(problem.unpack(std::move(terms))), problem.symbols().variables));
  return make_poly(context, problem.ring(), std::move(terms));
}

/// Offers terms to the certificate.
template <class Domain>
Result<Verdict> propose(Problem<Domain>& problem, TermsOf<Domain>&& terms, Role role) {
  return problem.certify(MODLIFT_TRY(candidate_from(problem, std::move(terms))), role);
}

/// What the primes so far reconstruct to. It is kept out of line so that its lists are not on the stack
/// during the images and the proof.
template <class Domain>
[[gnu::noinline]] Result<std::optional<Poly<Domain>>> guess_candidate(Problem<Domain>& problem,
                                                                      Reconstruction<Scalar<Domain>>& known) {
  auto guess = known.guess();
  if (!guess) return guess.error();
  if (!*guess) return std::nullopt;
  return std::optional{MODLIFT_TRY(candidate_from(problem, std::move(**guess)))};
}

/// Offers that to the certificate. It has no value if the primes are too few for a guess.
template <class Domain>
Result<std::optional<Verdict>> propose_guess(Problem<Domain>& problem, Reconstruction<Scalar<Domain>>& known,
                                             Role role) {
  const auto candidate = MODLIFT_TRY(guess_candidate(problem, known));
  if (!candidate) return std::nullopt;
  return MODLIFT_TRY(problem.certify(*candidate, role));
}

/// Over Z, a multiple of the coefficient of the gcd's highest term. Scaling the monic images by it makes
/// them integers, which take half the primes that fractions do.
template <class Domain>
Result<Scalar<Domain>> leading_multiple(const Problem<Domain>& problem,
                                        [[maybe_unused]] const Weights& weights) {
  if constexpr (IsExtension<Domain>) {
    return problem.ring().scalars().one();
  } else {
    Context& context = problem.context();
    Scalar<Domain> common{0};
    for (std::size_t i = 0; i < 2; ++i) {
      const Poly<Domain>& operand = problem.operand(i);
      const auto content = MODLIFT_TRY(signed_content(context, operand));
      const auto highest =
          MODLIFT_TRY(long_quotient(context, operand.coefficient(weights.extremes[i].high.term), content));
      common = MODLIFT_TRY(integer_gcd(context, common, highest));
    }
    return common;
  }
}

}  // namespace modlift::detail
