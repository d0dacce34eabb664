// From what a method interpolates to a candidate for the certificate.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/gcd/problem.hpp>
#include <modlift/gcd/reconstruction.hpp>
#include <modlift/gcd/weights.hpp>
#include <optional>

namespace modlift::detail {

/// The terms divided by the largest monomial in the variables that divides them all.
template <class S>
Result<Terms<S>> without_monomial(Context& context, Terms<S> terms, std::size_t variables) {
  const std::size_t symbols = terms.layout.variables;
  auto extremes = MODLIFT_TRY(allocate<Exponent>(context, 2 * std::uint64_t{symbols}));
  terms.monomials().find_extremes(extremes.data(), extremes.data() + symbols);
  std::fill(extremes.begin() + variables, extremes.end(), 0);
  auto monomial = MODLIFT_TRY(allocate<std::uint64_t>(context, terms.layout.words));
  terms.layout.pack(extremes.data(), monomial.data());
  for (std::size_t i = 0; i < terms.words.size(); i += monomial.size()) {
    for (std::size_t k = 0; k < monomial.size(); ++k) terms.words[i + k] -= monomial[k];
  }
  return terms;
}

/// Offers terms to the certificate, less their monomial content, of which the operands have none.
template <class Domain>
Result<Verdict> propose(Problem<Domain>& problem, TermsOf<Domain>&& terms, Role role) {
  Context& context = problem.context();
  terms = MODLIFT_TRY(without_monomial(context, std::move(terms), problem.symbols().variables));
  return problem.certify(MODLIFT_TRY(make_poly(context, problem.ring(), std::move(terms))), role);
}

/// Offers what the primes so far reconstruct to. It has no value if they are too few for a guess.
template <class Domain>
Result<std::optional<Verdict>> propose_guess(Problem<Domain>& problem, Reconstruction<Scalar<Domain>>& known,
                                             Role role) {
  auto guess = known.guess();
  if (!guess) return guess.error();
  if (!*guess) return std::nullopt;
  return MODLIFT_TRY(propose(problem, std::move(**guess), role));
}

/// Over Z, a multiple of the coefficient of the gcd's highest term. Scaling the monic images by it makes
/// them integers, which take half the primes that fractions do.
template <class Domain>
Scalar<Domain> leading_multiple(const Problem<Domain>& problem, [[maybe_unused]] const Weights& weights) {
  if constexpr (IsExtension<Domain>) {
    return problem.ring().scalars().one();
  } else {
    const auto highest = [&](std::size_t i) {
      const Poly<Domain>& operand = problem.operand(i);
      return operand.coefficient(weights.extremes[i].high.term) / signed_content(operand);
    };
    return integer_gcd(highest(0), highest(1));
  }
}

}  // namespace modlift::detail
