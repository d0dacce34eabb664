// EZ-GCD over the five host domains, for the dispatcher of gcd methods.
#pragma once

#include <modlift/gcd/proof/problem.hpp>

namespace modlift::detail::compiled {

/// `method::ez`, without the headers of the lift.
struct EzGcd {
  template <class Domain>
  static Status admit() noexcept;
  template <class Domain>
  static Result<bool> solve(Problem<Domain>& problem);
};

}  // namespace modlift::detail::compiled
