// MultivariateHensel modulo p by Wang's method: a variable at a time, and a power of y - a at a time.
#pragma once

#include <cstddef>
#include <modlift/gcd/choice/methods.hpp>
#include <modlift/gcd/front/main_content.hpp>
#include <modlift/hensel/diophant/dense_diophant.hpp>
#include <utility>

namespace modlift::detail {

/// Lifts `factors` of `a` with `v` at its value to factors of `a`, which take the leading coefficients
/// `leading`.
template <class F>
Status lift_variable(Context& context, const Poly<F>& a, std::size_t v, const Point<F>& at,
                     PolySpan<F> leading, Polys<F>& factors) {
  DenseDiophant<F> diophant{context, a.ring(), at};
  MODLIFT_TRY(diophant.prepare(factors.span()));
  for (std::size_t i = 0; i < factors.size(); ++i)
    factors[i] = MODLIFT_TRY(replace_leading(context, factors[i], at.main, leading[i]));
  const auto degrees = MODLIFT_TRY(degrees_in(context, a));
  MODLIFT_TRY(admit_steps(context, at[v], degrees[v]));
  const auto linear = MODLIFT_TRY(variable_less(context, a.ring(), v, at[v]));
  auto power = MODLIFT_TRY(constant(context, a.ring(), 1));
  for (Exponent order = 0;;) {
    auto error = MODLIFT_TRY(subtract(context, a, MODLIFT_TRY(product_of<F>(context, factors.span()))));
    if (error.is_zero()) return {};
    error = MODLIFT_TRY(divide(context, error, power));
    Poly<F> taylor{context, a.ring()};
    while (taylor.is_zero()) {
      if (++order > degrees[v]) return no_such_factors;
      power = MODLIFT_TRY(multiply(context, power, linear));
      error = MODLIFT_TRY(divide(context, error, linear));
      taylor = MODLIFT_TRY(substitute(context, error, v, at[v]));
    }
    const auto parts = diophant.solve(taylor, degrees.span());
    if (!parts) return parts.error().code == Errc::no_result ? no_such_factors : parts.error();
    for (std::size_t i = 0; i < factors.size(); ++i)
      factors[i] = MODLIFT_TRY(add(context, factors[i], MODLIFT_TRY(multiply(context, (*parts)[i], power))));
  }
}

/// The factors of `a` with these leading coefficients.
/// Needs: they multiply to that of `a`, and the images are valid.
template <class F>
Result<Polys<F>> lift_with_leading(Context& context, const Poly<F>& a, const Point<F>& at,
                                   const ImageList<F>& images, PolySpan<F> leading) {
  const PhaseScope phase{context, Phase::lifting};
  const auto variables =
      MODLIFT_TRY(minor_variables(context, MODLIFT_TRY(degrees_in(context, a)).span(), at.main));
  // Each stage is the leading coefficients and then `a`, with one more variable at its value.
  Buffer<Polys<F>> stages{context};
  MODLIFT_TRY(stages.push_back(MODLIFT_TRY(clone_all(context, leading))));
  MODLIFT_TRY(stages[0].push_back(MODLIFT_TRY(clone(context, a))));
  for (std::size_t k = variables.size(); k-- > 0;) {
    MODLIFT_TRY(stages.push_back(MODLIFT_TRY(each_of<F>(context, stages.back(), [&](const Poly<F>& each) {
      return substitute(context, each, variables[k], at[variables[k]]);
    }))));
  }
  Polys<F> factors{context};
  for (std::size_t i = 0; i < images.size(); ++i) {
    const auto dense = MODLIFT_TRY(from_coefficients(context, a.ring().domain(), images[i]));
    const auto image = MODLIFT_TRY(to_sparse(context, a.ring(), dense, at.main));
    MODLIFT_TRY(factors.push_back(
        MODLIFT_TRY(rescale(context, image, stages.back()[i].coefficient(0), images[i].back()))));
  }
  for (const std::size_t v : variables) {
    stages.pop_back();
    MODLIFT_TRY(lift_variable<F>(context, stages.back().back(), v, at, stages.back().span(), factors));
  }
  return factors;
}

/// L^(count - 1) `a`, and `count` copies of its leading coefficient L. Any `count` factors of `a` have
/// multiples that each lead with L, and those multiply to the former.
template <class Domain>
Result<std::pair<Poly<Domain>, Polys<Domain>>> impose_leading(Context& context, const Poly<Domain>& a,
                                                              std::size_t main, std::size_t count) {
  const auto lead = MODLIFT_TRY(leading_in(context, a, main));
  Polys<Domain> copies{context};
  while (copies.size() < count) MODLIFT_TRY(copies.push_back(MODLIFT_TRY(clone(context, lead))));
  auto multiple = MODLIFT_TRY(multiply(context, a, MODLIFT_TRY(power(context, lead, count - 1))));
  return std::pair{std::move(multiple), std::move(copies)};
}

/// The factors with the leading coefficients `leading` or, if there are none, the factors without their
/// content in the main variable.
template <class F>
Result<Polys<F>> dense_lift(Context& context, const Poly<F>& a, const Point<F>& at,
                            const ImageList<F>& images, PolySpan<F> leading) {
  if (!leading.empty()) return lift_with_leading(context, a, at, images, leading);
  const auto imposed = MODLIFT_TRY(impose_leading(context, a, at.main, images.size()));
  const auto multiples =
      MODLIFT_TRY(lift_with_leading(context, imposed.first, at, images, imposed.second.span()));
  return each_of<F>(context, multiples, [&](const Poly<F>& multiple) {
    return without_content(context, multiple, at.main, MethodRef<F>{method::automatic}, 0);
  });
}

}  // namespace modlift::detail
