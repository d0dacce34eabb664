// A polynomial seen as univariate in one variable, with the others in its coefficients.
#pragma once

#include <cstddef>
#include <modlift/poly/sparse/coefficient_access.hpp>
#include <modlift/poly/sparse/from_terms.hpp>
#include <modlift/poly/sparse/power.hpp>
#include <span>

namespace modlift::detail {

/// The variables that occur, apart from the main one.
inline Result<Buffer<std::size_t>> minor_variables(Context& context, std::span<const Exponent> degrees,
                                                   std::size_t main) {
  Buffer<std::size_t> variables{context};
  for (std::size_t v = 0; v < degrees.size(); ++v) {
    if (v != main && degrees[v] != 0) MODLIFT_TRY(variables.push_back(v));
  }
  return variables;
}

template <class Domain>
Result<bool> is_univariate(Context& context, const Poly<Domain>& a, std::size_t main) {
  return MODLIFT_TRY(minor_variables(context, MODLIFT_TRY(degrees_in(context, a)).span(), main)).empty();
}

template <class Domain>
Result<Poly<Domain>> leading_in(Context& context, const Poly<Domain>& a, std::size_t main) {
  return coefficient_in(context, a, main, a.degree(main));
}

/// `a` times a power of a variable.
template <class Domain>
Result<Poly<Domain>> raised(Context& context, const Poly<Domain>& a, std::size_t v, Exponent exponent) {
  return multiply(context, a, MODLIFT_TRY(variable(context, a.ring(), v, exponent)));
}

/// `a` with `leading` as its leading coefficient in the main variable.
template <class Domain>
Result<Poly<Domain>> replace_leading(Context& context, const Poly<Domain>& a, std::size_t main,
                                     const Poly<Domain>& leading) {
  const auto change = MODLIFT_TRY(subtract(context, leading, MODLIFT_TRY(leading_in(context, a, main))));
  return add(context, a, MODLIFT_TRY(raised(context, change, main, a.degree(main))));
}

template <class Domain>
Result<Poly<Domain>> times_power(Context& context, const Poly<Domain>& a, const Poly<Domain>& base,
                                 Exponent exponent) {
  return multiply(context, a, MODLIFT_TRY(power(context, base, exponent)));
}

/// A step of pseudo-division: replaces `a` by `lead` a - f b, of a lower degree, and returns f.
/// Needs: `lead` and `degree` are those of `b`, and `a` has at least that degree.
template <class Domain>
Result<Poly<Domain>> eliminate_leading(Context& context, Poly<Domain>& a, const Poly<Domain>& b,
                                       std::size_t main, const Poly<Domain>& lead, Exponent degree) {
  auto factor =
      MODLIFT_TRY(raised(context, MODLIFT_TRY(leading_in(context, a, main)), main, a.degree(main) - degree));
  const auto scaled = MODLIFT_TRY(multiply(context, a, lead));
  a = MODLIFT_TRY(subtract(context, scaled, MODLIFT_TRY(multiply(context, factor, b))));
  return factor;
}

/// The remainder of lc(b)^`steps` a by b. `before_step`, if there is one, is shown `a` and may end the work.
/// Needs: `steps` is at least deg a - deg b + 1, and deg b > 0.
template <class Domain>
Result<Poly<Domain>> pseudo_remainder(Context& context, Poly<Domain> a, const Poly<Domain>& b,
                                      std::size_t main, Exponent steps,
                                      FunctionRef<Status(const Poly<Domain>&)> before_step = {}) {
  const Exponent degree = b.degree(main);
  const auto lead = MODLIFT_TRY(leading_in(context, b, main));
  for (; a.degree(main) >= degree; --steps) {
    if (before_step) MODLIFT_TRY(before_step(a));
    MODLIFT_TRY(eliminate_leading(context, a, b, main, lead, degree));
  }
  return times_power(context, a, lead, steps);
}

}  // namespace modlift::detail
