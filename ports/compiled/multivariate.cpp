// All that runs on the multivariate lift is in one file, so that the lift is compiled once.
#include <modlift/compiled/ez_gcd.hpp>
#include <modlift/compiled/factor.hpp>
#include <modlift/compiled/lift.hpp>
#include <modlift/hensel/ez/ez_gcd.hpp>

namespace modlift {

template <class Domain>
Status detail::compiled::EzGcd::admit() noexcept {
  return EzMethod::admit<Domain>();
}

template <class Domain>
Result<bool> detail::compiled::EzGcd::solve(Problem<Domain>& problem) {
  return EzMethod::solve(problem);
}

// NOLINTBEGIN(bugprone-macro-parentheses)
#define MODLIFT_EZ_INSTANCES(LINKAGE, D)                        \
  template Status detail::compiled::EzGcd::admit<D>() noexcept; \
  template Result<bool> detail::compiled::EzGcd::solve(detail::Problem<D>&);
// NOLINTEND(bugprone-macro-parentheses)

MODLIFT_FOR_DOMAINS(MODLIFT_EZ_INSTANCES, )
MODLIFT_FOR_DOMAINS(MODLIFT_FACTOR_INSTANCES, )
MODLIFT_GALOIS_FACTOR_INSTANCE()
MODLIFT_LIFT_INSTANCES()

}  // namespace modlift
