#include <modlift/compiled/fractions.hpp>
#include <utility>
#include <vector>

#include "verbs.hpp"

namespace modlift::cli {
namespace {

using detail::compiled::Method;

template <class Domain>
Outcome<RationalFunction<Domain>> read_fraction(const Job& job, const PolyRing<Domain>& ring,
                                                const Operand& operand) {
  auto fraction = parse_fraction(job.context, ring, operand.text, Method{job.options.algorithm});
  if (!fraction) return operand.failure(fraction.error());
  return *std::move(fraction);
}

template <class Domain>
Outcome<RationalFunction<Domain>> together(const Job& job, const PolyRing<Domain>& ring,
                                           const Operand& operand) {
  if (job.options.point.empty()) return read_fraction(job, ring, operand);
  const Method by{job.options.algorithm};
  std::vector<RationalFunction<Domain>> values;
  std::vector<Replacement<RationalFunction<Domain>>> replacements;
  values.reserve(job.options.point.size());
  for (const auto& [name, text] : job.options.point) {
    const std::size_t variable = MODLIFT_TRY(job.variable(ring, "--at", name));
    auto value = parse_fraction(job.context, ring, text, by);
    if (!value) return failure_in_option("--at", text, value.error());
    replacements.push_back({variable, values.emplace_back(*std::move(value))});
  }
  return MODLIFT_TRY(
      substitute(job.context, MODLIFT_TRY(read_fraction(job, ring, operand)), replacements, by));
}

template <class Domain>
Outcome<RationalFunction<Domain>> differentiate(const Job& job, const PolyRing<Domain>& ring,
                                                const Operand& operand) {
  const std::size_t variable = MODLIFT_TRY(job.variable(ring, "--in", *job.options.main_variable));
  const auto fraction = MODLIFT_TRY(read_fraction(job, ring, operand));
  return MODLIFT_TRY(derivative(job.context, fraction, variable, Method{job.options.algorithm}));
}

}  // namespace

template <class Domain>
Outcome<std::string> run_fraction_verb(const Job& job, const PolyRing<Domain>& ring, const Operand& operand) {
  const auto fraction = MODLIFT_TRY(job.timed([&] {
    return job.options.verb == Verb::together ? together(job, ring, operand)
                                              : differentiate(job, ring, operand);
  }));
  std::string text;
  MODLIFT_TRY(job.append(text, fraction));
  return text;
}

template <class Domain>
Outcome<Polys<Domain>> cross_multiply(const Job& job, const PolyRing<Domain>& ring,
                                      std::span<const Operand> operands) {
  const auto a = MODLIFT_TRY(read_fraction(job, ring, operands[0]));
  const auto b = MODLIFT_TRY(read_fraction(job, ring, operands[1]));
  const Method by{job.options.algorithm};
  const auto upper = MODLIFT_TRY(gcd_with_cofactors(job.context, a.numerator(), b.numerator(), by));
  const auto lower = MODLIFT_TRY(gcd_with_cofactors(job.context, a.denominator(), b.denominator(), by));
  Polys<Domain> parts;
  parts.push_back(MODLIFT_TRY(multiply(job.context, upper.a_cofactor, lower.b_cofactor)));
  parts.push_back(MODLIFT_TRY(multiply(job.context, lower.a_cofactor, upper.b_cofactor)));
  return parts;
}

// NOLINTBEGIN(bugprone-macro-parentheses)
#define MODLIFT_VERB_INSTANCES(LINKAGE, D)                                                         \
  template Outcome<std::string> run_fraction_verb(const Job&, const PolyRing<D>&, const Operand&); \
  template Outcome<Polys<D>> cross_multiply(const Job&, const PolyRing<D>&, std::span<const Operand>);
// NOLINTEND(bugprone-macro-parentheses)

MODLIFT_FOR_DOMAINS(MODLIFT_VERB_INSTANCES, )

}  // namespace modlift::cli
