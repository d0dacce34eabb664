#include <modlift/compiled/resultant.hpp>

#include "verbs.hpp"

namespace modlift::cli {

template <class Domain>
Outcome<std::string> run_resultant_verb(const Job& job, const Polys<Domain>& operands) {
  const Options& options = job.options;
  const ResultantMethod method = detail::compiled::resultant_method(options.algorithm);
  if (method == ResultantMethod::automatic && options.algorithm != Algorithm::automatic)
    return bad_input("this algorithm does not apply to resultants; choose auto, sparse, dense or prs");
  const std::size_t variable = MODLIFT_TRY(job.variable(operands[0].ring(), "--in", *options.main_variable));
  const auto found = MODLIFT_TRY(job.timed([&] {
    return options.verb == Verb::resultant
               ? resultant(job.context, operands[0], operands[1], variable, method)
               : discriminant(job.context, operands[0], variable, method);
  }));
  return job.listed(std::span{&found, 1});
}

// NOLINTNEXTLINE(bugprone-macro-parentheses)
#define MODLIFT_RESULTANT_VERB(LINKAGE, D) \
  template Outcome<std::string> run_resultant_verb(const Job&, const Polys<D>&);

MODLIFT_FOR_DOMAINS(MODLIFT_RESULTANT_VERB, )

}  // namespace modlift::cli
