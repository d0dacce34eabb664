// MGCD: PGCD at one prime after another, until the certificate accepts what they reconstruct to.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/gcd/pgcd.hpp>
#include <modlift/gcd/reconstruction.hpp>
#include <optional>

namespace modlift::detail {

/// Offers terms to the certificate, less the monomial that PGCD leaves in them.
template <class Domain>
Result<Verdict> propose(Problem<Domain>& problem, const TermsOf<Domain>& terms, Role role) {
  Context& context = problem.context();
  const std::size_t symbols = terms.layout.variables;
  auto extremes = MODLIFT_TRY(allocate<Exponent>(context, 2 * std::uint64_t{symbols}));
  terms.monomials().find_extremes(extremes.data(), extremes.data() + symbols);
  auto stripped = MODLIFT_TRY(map_exponents(context, terms, terms.layout, [&](std::span<Exponent> exponents) {
    for (std::size_t v = 0; v < problem.symbols().variables; ++v) exponents[v] -= extremes[v];
    return true;
  }));
  return problem.certify(MODLIFT_TRY(make_poly(context, problem.ring(), std::move(stripped))), role);
}

/// Runs PGCD at one prime, drawing a new sequence while the fault may be the sequence's own.
/// `discard` is called to drop the earlier primes, and returns whether there were any.
template <class Domain>
Result<PgcdOutcome> run_pgcd(Problem<Domain>& problem, Pgcd& pgcd, QuotientRing<>& ring, Residue<> generator,
                             FunctionRef<bool()> discard) {
  constexpr std::size_t sequences_per_prime = 3;
  Counters& counters = problem.context().counters;
  ++counters.primes;
  for (std::size_t failures = 0;;) {
    const PgcdOutcome outcome = MODLIFT_TRY(pgcd.interpolate(ring, generator));
    switch (outcome) {
      case PgcdOutcome::done:
      case PgcdOutcome::coprime: return outcome;
      case PgcdOutcome::bad_prime: ++counters.bad_primes; return outcome;
      case PgcdOutcome::zero_divisor: MODLIFT_TRY(problem.note_zero_divisor()); return outcome;
      case PgcdOutcome::lower_degree:
        ++(discard() ? counters.unlucky_primes : counters.unlucky_points);
        continue;  // The degree cannot fall for ever.
      case PgcdOutcome::unlucky_point: ++counters.unlucky_points; break;
      case PgcdOutcome::early_stop:
        ++counters.early_stops;
        discard();  // The terms came from an earlier prime, whose image may be wrong.
        break;
    }
    if (++failures < sequences_per_prime) continue;
    if (outcome == PgcdOutcome::unlucky_point) ++counters.unlucky_primes;
    return outcome;
  }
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

/// The prime loop, in characteristic 0. Returns false to ask for new bounds and weights.
template <class Domain>
Result<bool> combine_primes(Problem<Domain>& problem, Pgcd& pgcd, const Weights& weights) {
  constexpr std::size_t most_rejections = 6;
  Context& context = problem.context();
  const Scalar<Domain> leading = leading_multiple(problem, weights);
  Reconstruction<Scalar<Domain>> known{context};
  std::size_t rejections = 0;
  const auto discard = [&] {
    const bool had_primes = !known.empty();
    known.clear();
    return had_primes;
  };
  for (std::uint64_t failures = 0; failures <= problem.patience() && rejections < most_rejections;) {
    auto reduced = MODLIFT_TRY(problem.next_reduction());
    const PrimeField& field = reduced.ring.field();
    if (known.has_prime(field)) continue;
    const PgcdOutcome outcome =
        MODLIFT_TRY(run_pgcd(problem, pgcd, reduced.ring, *reduced.generator, discard));
    if (outcome == PgcdOutcome::coprime) return false;
    if (outcome != PgcdOutcome::done) {
      if (known.empty()) pgcd.forget();
      ++failures;
      continue;
    }

    const Context::PhaseScope phase{context, Phase::reconstruction};
    // The prime does not divide the highest term's coefficient, of which `leading` is a factor.
    const Residue<> factor = residue_of(field, leading);
    const auto image =
        MODLIFT_TRY(pgcd.result(field, pgcd.role() == Role::gcd ? factor : *field.inverse(factor)));
    MODLIFT_TRY(known.add(field, image));
    const auto guess = MODLIFT_TRY(known.guess());
    if (!guess) continue;
    const Verdict verdict = MODLIFT_TRY(propose(problem, *guess, pgcd.role()));
    if (verdict != Verdict::not_a_divisor) return verdict == Verdict::accepted;
    ++rejections;
  }
  return false;
}

/// PGCD alone, when the caller's domain is already modular.
template <class Domain>
Result<bool> solve_modulo_p(Problem<Domain>& problem, Pgcd& pgcd) {
  auto reduced = MODLIFT_TRY(problem.next_reduction());
  const PrimeField& field = reduced.ring.field();
  const auto discard = [] { return false; };
  if (MODLIFT_TRY(run_pgcd(problem, pgcd, reduced.ring, find_generator(field), discard)) != PgcdOutcome::done)
    return false;
  return MODLIFT_TRY(propose(problem, MODLIFT_TRY(pgcd.result(field, field.one())), pgcd.role())) ==
         Verdict::accepted;
}

struct SparseMethod {
  template <class Domain>
  static Result<bool> solve(Problem<Domain>& problem);
};

template <class Domain>
Result<bool> SparseMethod::solve(Problem<Domain>& problem) {
  Context& context = problem.context();
  const auto weights =
      MODLIFT_TRY(choose_weights(context, problem.symbols(), problem.views(), problem.bounds()));
  Pgcd pgcd{context, problem.symbols(), problem.views(), weights};
  MODLIFT_TRY(pgcd.prepare(problem.bounds()));
  if constexpr (Problem<Domain>::characteristic_zero) {
    return combine_primes(problem, pgcd, weights);
  } else {
    return solve_modulo_p(problem, pgcd);
  }
}

}  // namespace modlift::detail
