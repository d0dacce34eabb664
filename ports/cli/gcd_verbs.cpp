#include <modlift/compiled/gcd.hpp>
#include <utility>

#include "verbs.hpp"

namespace modlift::cli {
namespace {

using detail::compiled::Method;

/// Appends the gcd or lcm to `results`, and then the cofactors if they are wanted.
template <class Domain>
Status gcd_or_lcm(const Job& job, const Polys<Domain>& operands, Polys<Domain>& results) {
  Context& context = job.context;
  const Options& options = job.options;
  const Method by{options.algorithm};
  if (options.cofactors && !options.monic && operands.size() == 2) {
    auto found = MODLIFT_TRY(gcd_with_cofactors(context, operands[0], operands[1], by));
    for (auto* poly : {&found.gcd, &found.a_cofactor, &found.b_cofactor}) results.push_back(std::move(*poly));
    return {};
  }
  results.push_back(MODLIFT_TRY(options.verb == Verb::lcm ? lcm_of(context, operands, by)
                                : operands.size() == 2    ? gcd(context, operands[0], operands[1], by)
                                                          : gcd_of(context, operands, by)));
  if (options.monic) results[0] = MODLIFT_TRY(monic(context, results[0]));
  if (!options.cofactors) return {};
  for (const Poly<Domain>& operand : operands) {
    results.push_back(MODLIFT_TRY(operand.is_zero() ? Poly{context, operand.ring()}
                                                    : divide(context, operand, results[0])));
  }
  return {};
}

template <class Domain>
Outcome<std::string> run_cancel(const Job& job, const Polys<Domain>& operands) {
  Context& context = job.context;
  const Method by{job.options.algorithm};
  const auto fraction = MODLIFT_TRY(job.timed([&] { return cancel(context, operands[0], operands[1], by); }));
  const auto unit = MODLIFT_TRY(leading_coefficient(context, fraction.denominator()));
  std::string text;
  for (const Poly<Domain>* part : {&fraction.numerator(), &fraction.denominator()}) {
    if (!text.empty()) text += job.separator;
    MODLIFT_TRY(job.options.monic ? job.append(text, MODLIFT_TRY(divide(context, *part, unit)))
                                  : job.append(text, *part));
  }
  return text;
}

}  // namespace

template <class Domain>
Outcome<std::string> run_gcd_verb(const Job& job, const Polys<Domain>& operands) {
  if (job.options.verb == Verb::cancel) return run_cancel(job, operands);
  Polys<Domain> results;
  results.reserve(operands.size() + 1);
  MODLIFT_TRY(job.timed([&] { return gcd_or_lcm(job, operands, results); }));
  return job.listed(results);
}

template Outcome<std::string> run_gcd_verb(const Job&, const Polys<Integers<>>&);
template Outcome<std::string> run_gcd_verb(const Job&, const Polys<Rationals<>>&);
template Outcome<std::string> run_gcd_verb(const Job&, const Polys<NumberField>&);
template Outcome<std::string> run_gcd_verb(const Job&, const Polys<PrimeField>&);
template Outcome<std::string> run_gcd_verb(const Job&, const Polys<Extension<PrimeField>>&);

}  // namespace modlift::cli
