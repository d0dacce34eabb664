// Giving values to the variables of a sparse polynomial.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/sparse/sparse_poly.hpp>
#include <modlift/poly/sparse/substitute.hpp>
#include <span>
#include <utility>

namespace modlift {
namespace detail {

inline constexpr Error incomplete_point{Errc::bad_input, "the point needs one value for each variable"};

/// The sum of the terms from `begin` to before `end`, with `values` for the consecutive variables from
/// `first` on.
template <class S>
Result<Terms<S>> substituted_terms(Context& context, const S& scalars, const Terms<S>& terms,
                                   std::size_t begin, std::size_t end, std::size_t first,
                                   std::span<const Element<S>> values) {
  auto exponents = MODLIFT_TRY(allocate<Exponent>(context, terms.layout.variables));
  Terms<S> image{context, terms.layout};
  MODLIFT_TRY(image.reserve(end - begin));
  for (std::size_t i = begin; i < end; ++i) {
    terms.layout.unpack(terms.monomial(i), exponents.data());
    Element<S> product = terms.coefficients[i];
    for (std::size_t v = 0; v < values.size(); ++v) {
      const Exponent exponent = std::exchange(exponents[first + v], 0);
      if (exponent == 0) continue;
      product = MODLIFT_TRY(scalar_product(context, scalars, product,
                                           MODLIFT_TRY(scalar_power(context, scalars, values[v], exponent))));
    }
    MODLIFT_TRY(image.push_exponents(exponents.data()));
    MODLIFT_TRY(image.coefficients.push_back(std::move(product)));
  }
  return collect(context, scalars, image);
}

/// Gives `values` to the consecutive variables from `first` on.
template <class Domain>
Result<Poly<Domain>> substitute_from(Context& context, const Poly<Domain>& a, std::size_t first,
                                     std::span<const Scalar<Domain>> values) {
  using S = ScalarsOf<Domain>;
  const S scalars = a.ring().scalars();
  const auto& terms = terms_of(a);
  if constexpr (IsOnWords<S>) {
    if (const std::uint64_t work = 32 * std::uint64_t{a.size()}; workers_for(context, work / 4) > 1) {
      // Terms that differ in an earlier variable stay apart, and in order. With none, the parts have to be
      // merged.
      const auto next_break = [&](std::size_t i) {
        return i == 0 || first == 0 ? i : first_where(i, a.size(), [&](std::size_t j) {
          std::size_t v = 0;
          while (v < first && a.exponent(j, v) == a.exponent(i - 1, v)) ++v;
          return v < first;
        });
      };
      Terms<S> image{context, terms.layout};
      MODLIFT_TRY(
          fill_in_parts(context, image, a.size(), work,
                        [&](Context& local, Terms<S>& part, std::size_t begin, std::size_t end) -> Status {
                          const auto sum = MODLIFT_TRY(substituted_terms(
                              local, scalars, terms, next_break(begin), next_break(end), first, values));
                          for (std::size_t i = 0; i < sum.size(); ++i) MODLIFT_TRY(part.push_copy(sum, i));
                          return {};
                        }));
      if (first == 0) image = MODLIFT_TRY(collect(context, scalars, image));
      return make_fraction(context, a.ring(), std::move(image), a.denominator());
    }
  }
  return make_fraction(context, a.ring(),
                       MODLIFT_TRY(substituted_terms(context, scalars, terms, 0, a.size(), first, values)),
                       a.denominator());
}

}  // namespace detail

/// `a` with a Scalar, an integer or a polynomial in the place of one variable, in the same ring.
template <class Domain, class Number>
Result<Poly<Domain>> substitute(Context& context, const Poly<Domain>& a, std::size_t variable,
                                const Number& value) {
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    MODLIFT_TRY(detail::admit(a));
    if (!detail::has_ring(a)) return a;
    if (variable >= a.ring().variables().size()) return detail::no_such_variable;
    if constexpr (std::same_as<Number, Poly<Domain>>) {
      return substitute(context, a, {{variable, value}});
    } else {
      const auto scalar = MODLIFT_TRY(detail::to_scalar(a.ring(), value));
      return detail::substitute_from<Domain>(context, a, variable, {&scalar, 1});
    }
  });
}

/// The value of `a` at a point, which has a Scalar, a built-in integer or a polynomial for each variable. It
/// comes as a polynomial, since it may be a fraction or an algebraic number.
template <class Domain, class Numbers>
Result<Poly<Domain>> evaluate(Context& context, const Poly<Domain>& a, const Numbers& point) {
  MODLIFT_TRY(detail::admit(a));
  if (!detail::has_ring(a)) return a;
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    if (std::size(point) != a.ring().variables().size()) return detail::incomplete_point;
    if constexpr (detail::IsRangeOf<Numbers, Poly<Domain>>) {
      return substitute(context, a, MODLIFT_TRY(detail::replace_all<Poly<Domain>>(context, point)));
    } else {
      Buffer<Scalar<Domain>> values{context};
      MODLIFT_TRY(values.reserve(std::size(point)));
      for (const auto& value : point) values.push_reserved(MODLIFT_TRY(detail::to_scalar(a.ring(), value)));
      return detail::substitute_from<Domain>(context, a, 0, values.span());
    }
  });
}

}  // namespace modlift
