// The verbs. Each takes as many operands as it needs, and returns the text of its results.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <type_traits>

#include "job.hpp"
#include "operand.hpp"

namespace modlift::cli {

/// gcd, lcm and cancel, over any of the five domains.
template <class Domain>
Outcome<std::string> run_gcd_verb(const Job& job, const Polys<Domain>& operands);

/// together and derivative, which read their own operand, over any of the five domains.
template <class Domain>
Outcome<std::string> run_fraction_verb(const Job& job, const PolyRing<Domain>& ring, const Operand& operand);

/// Two polynomials whose quotient is that of two rational expressions.
template <class Domain>
Outcome<Polys<Domain>> cross_multiply(const Job& job, const PolyRing<Domain>& ring,
                                      std::span<const Operand> operands);

/// resultant and discriminant, over any of the five domains.
template <class Domain>
Outcome<std::string> run_resultant_verb(const Job& job, const Polys<Domain>& operands);

/// root, sqfree and factor, over any of the five domains.
template <class Domain>
Outcome<std::string> run_factor_verb(const Job& job, const Poly<Domain>& operand);

/// padic, lift and diophant.
Outcome<std::string> run_prime_verb(const Job& job, const Polys<Integers<>>& operands);

/// Refuses `minpoly`, the last that was adjoined, if it has a factor.
template <class Base>
Outcome<Done> check_irreducible(Context& context, Extension<Base>& field, std::string_view minpoly);

/// Needs: the options apply to the verb.
template <class Domain>
Outcome<std::string> run_verb(const Job& job, const Polys<Domain>& operands) {
  const Verb verb = job.options.verb;
  if (verb == Verb::expand) return job.listed(operands);
  if (verb == Verb::resultant || verb == Verb::discriminant) return run_resultant_verb(job, operands);
  if (verb == Verb::root || verb == Verb::sqfree || verb == Verb::factor)
    return run_factor_verb(job, operands[0]);
  if (verb != Verb::padic && verb != Verb::lift && verb != Verb::diophant) return run_gcd_verb(job, operands);
  if constexpr (std::is_same_v<Domain, Integers<>>) return run_prime_verb(job, operands);
  return bad_input("with --prime, coefficients must be integers, not fractions");
}

}  // namespace modlift::cli
