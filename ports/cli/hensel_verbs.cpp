#include <algorithm>
#include <compiled/newton.hpp>
#include <optional>
#include <span>

#include "operand.hpp"
#include "verbs.hpp"

namespace modlift::cli {
namespace {

using Z = Integers<>;

}  // namespace

Outcome<std::string> run_prime_verb(const Job& job, const Polys<Z>& operands) {
  return job.listed(
      MODLIFT_TRY(job.timed([&] { return padic_digits(job.context, operands[0], job.options.prime); })));
}

template <class Domain>
Outcome<std::string> run_factor_verb(const Job& job, const Poly<Domain>& operand) {
  Context& context = job.context;
  const Options& options = job.options;
  std::string text;
  const auto found =
      MODLIFT_TRY(job.timed([&] { return root(context, operand, options.degree.value_or(2)); }));
  MODLIFT_TRY(job.append(text, found));
  return text;
}

template Outcome<std::string> run_factor_verb(const Job&, const Poly<Z>&);
template Outcome<std::string> run_factor_verb(const Job&, const Poly<Rationals<>>&);
template Outcome<std::string> run_factor_verb(const Job&, const Poly<PrimeField>&);

}  // namespace modlift::cli
