// The verbs. Each takes parsed operands, as many as it needs, and returns the text of its results.
#pragma once

#include <string>

#include "job.hpp"

namespace modlift::cli {

/// gcd, lcm and cancel, over any of the five domains.
template <class Domain>
Outcome<std::string> run_gcd_verb(const Job& job, const Polys<Domain>& operands);

template <class Domain>
Outcome<std::string> run_verb(const Job& job, const Polys<Domain>& operands) {
  if (job.options.verb == Verb::expand) return job.listed(operands);
  return run_gcd_verb(job, operands);
}

}  // namespace modlift::cli
