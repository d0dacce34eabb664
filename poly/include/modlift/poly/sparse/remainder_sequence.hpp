// The subresultant remainder sequence of two polynomials in a main variable.
#pragma once

#include <cstddef>
#include <modlift/poly/sparse/division.hpp>
#include <modlift/poly/sparse/main_variable.hpp>
#include <utility>

namespace modlift::detail {

/// Two consecutive members. Dividing each pseudo-remainder by g h^d is exact, and keeps the coefficients'
/// growth linear.
template <class Domain>
struct RemainderSequence {
  Poly<Domain> a;
  Poly<Domain> b;
  std::size_t main;
  Poly<Domain> g;  ///< 1 at first, and then the leading coefficient of `a`.
  Poly<Domain> h;  ///< 1 at first, and then that of the subresultant whose degree `a` has.

  /// Needs: deg a >= deg b.
  static Result<RemainderSequence> create(Context& context, Poly<Domain> a, Poly<Domain> b,
                                          std::size_t main) {
    auto g = MODLIFT_TRY(constant(context, a.ring(), 1));
    auto h = MODLIFT_TRY(clone(context, g));
    return RemainderSequence{std::move(a), std::move(b), main, std::move(g), std::move(h)};
  }

  /// Moves on by one member. If that would be zero it returns false, and only `b` is still of use.
  /// `before_step` is as for `pseudo_remainder`. Needs: deg b > 0.
  Result<bool> advance(Context& context, FunctionRef<Status(const Poly<Domain>&)> before_step = {}) {
    const Exponent drop = a.degree(main) - b.degree(main);
    const auto remainder =
        MODLIFT_TRY(pseudo_remainder(context, std::move(a), b, main, drop + 1, before_step));
    if (remainder.is_zero()) return false;
    a = std::exchange(b,
                      MODLIFT_TRY(divide(context, remainder, MODLIFT_TRY(times_power(context, g, h, drop)))));
    g = MODLIFT_TRY(leading_in(context, a, main));
    if (drop != 0) h = MODLIFT_TRY(next_scale(context, g, drop));
    return true;
  }

  /// lead^drop / h^(drop - 1). Needs: drop > 0.
  Result<Poly<Domain>> next_scale(Context& context, const Poly<Domain>& lead, Exponent drop) const {
    auto numerator = MODLIFT_TRY(power(context, lead, drop));
    if (drop == 1) return numerator;
    return divide(context, numerator, MODLIFT_TRY(power(context, h, drop - 1)));
  }
};

}  // namespace modlift::detail
