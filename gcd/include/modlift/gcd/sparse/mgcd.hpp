// MGCD: PGCD at one prime after another, until the certificate accepts what they reconstruct to.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/gcd/proof/candidate.hpp>
#include <modlift/gcd/sparse/retries.hpp>

namespace modlift::detail {

/// Adds PGCD's result to the earlier primes'. It is kept out of line for the sake of a small stack.
template <class Int>
[[gnu::noinline]] Status add_image(Context& context, Reconstruction<Int>& known, Pgcd<PrimeField>& pgcd,
                                   const PrimeField& field, const Int& leading) {
  // The prime does not divide the highest term's coefficient, of which `leading` is a factor.
  const Residue<> factor = known.multiplier(field, {&leading, pgcd.role() != Role::gcd});
  return known.add(context, field, MODLIFT_TRY(pgcd.result(field, factor)));
}

/// In characteristic 0: an image at a prime, CRT, reconstruction, and the certificate.
template <class Domain>
Result<SparseOutcome> combine_primes(Problem<Domain>& problem, const Weights& weights,
                                     std::size_t most_terms) {
  Context& context = problem.context();
  const auto pgcd =
      MODLIFT_TRY(Pgcd<PrimeField>::create(context, problem.symbols(), problem.views(), weights, most_terms));
  const Scalar<Domain> leading = MODLIFT_TRY(leading_multiple(problem, weights));
  const auto known = MODLIFT_TRY(make_box<Reconstruction<Scalar<Domain>>>(context, context));
  SparseRetries retries{problem};
  problem.keep_to_own_terms(true);
  while (retries.go_on()) {
    auto reduced = problem.next_reduction();
    if (!reduced) return reduced.error();
    const PrimeField& field = reduced->ring.field();
    if (known->has_prime(field)) continue;
    if (!MODLIFT_TRY(retries.take_image(*pgcd, *reduced, [&] { return known->clear(); }))) {
      if (known->empty()) pgcd->forget();
      continue;
    }
    const PhaseScope phase{context, Phase::reconstruction};
    MODLIFT_TRY(add_image(context, *known, *pgcd, field, leading));
    if (const auto verdict = MODLIFT_TRY(propose_guess(problem, *known, pgcd->role())))
      retries.note(*verdict);
  }
  return retries.outcome();
}

/// PGCD alone, when the caller's domain is already modular.
template <class Domain, FiniteField F>
Result<SparseOutcome> solve_modulo_p(Problem<Domain>& problem, const Weights& weights, std::size_t most_terms,
                                     Reduced<F>& reduced) {
  const auto pgcd = MODLIFT_TRY(
      Pgcd<F>::create(problem.context(), problem.symbols(), problem.views(), weights, most_terms));
  const F& field = reduced.ring.field();
  SparseRetries retries{problem};
  if (MODLIFT_TRY(retries.take_image(*pgcd, reduced, [] { return false; })))
    retries.note(MODLIFT_TRY(propose(problem, MODLIFT_TRY(pgcd->result(field, field.one())), pgcd->role())));
  return retries.outcome();
}

/// No image may be unlucky, and every exponent must be a logarithm. The terms in one column must have
/// distinct nodes, and all columns together have about as many pairs as the operands have terms in one row.
inline PointCount points_for_sequences(const Operands& operands, const Weights& weights) noexcept {
  constexpr std::uint64_t usual_images = 32;
  std::uint64_t degree = 0;
  for (std::size_t v = 0; v < weights.of_variable.size(); ++v) {
    if (v != weights.pivot) degree = std::max<std::uint64_t>(degree, weights.factor_degree(operands, v));
  }
  const std::uint64_t pairs = total_terms(operands) / (weights.rows(0) + weights.rows(1));
  return {std::max(degree + 2, 3 * usual_images + pairs), 24 * (usual_images + pairs)};
}

/// It gives up on a polynomial that proves to have over `most_terms`.
template <class Domain>
Result<SparseOutcome> solve_sparse(Problem<Domain>& problem, std::size_t most_terms) {
  Context& context = problem.context();
  const auto chosen = choose_weights(context, problem.symbols(), problem.views(), problem.bounds());
  if (!chosen) return chosen.error();
  const Weights& weights = *chosen;
  if constexpr (Problem<Domain>::characteristic_zero) {
    return combine_primes(problem, weights, most_terms);
  } else {
    return problem.with_points(points_for_sequences(problem.views(), weights), [&](auto& reduced) {
      return solve_modulo_p(problem, weights, most_terms, reduced);
    });
  }
}

struct SparseMethod {
  template <class Domain>
  static Result<bool> solve(Problem<Domain>& problem) {
    return MODLIFT_TRY(solve_sparse(problem, SIZE_MAX)) == SparseOutcome::solved;
  }
};

}  // namespace modlift::detail
