// Polynomials from terms in any order, and with any powers of the generators.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/sparse/arithmetic.hpp>
#include <modlift/poly/sparse/power.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift {

/// A power of one variable or generator.
template <class Domain>
Result<Poly<Domain>> variable(Context& context, const PolyRing<Domain>& ring, std::size_t symbol,
                              Exponent exponent = 1);

namespace detail {

/// Reduction lowers a generator's power one degree at a time. So this first halves high ones, by putting in
/// the value of the lower half, which comes from squaring.
template <class Domain>
Status lower_high_powers(Context& context, const PolyRing<Domain>& ring, std::size_t generator,
                         ScaledTerms<ScalarsOf<Domain>>& sum) {
  const auto scalars = ring.scalars();
  const std::size_t symbol = ring.variables().size() + generator;
  const Exponent least_high = 64 + 4 * symbols_of(ring).generator_degrees[generator];
  for (;;) {
    const Exponent degree = MODLIFT_TRY(degrees_of(context, sum.terms.monomials()))[symbol];
    if (degree < least_high) return {};
    const Exponent half = degree / 2;
    const auto part = [&](bool upper) {
      return map_exponents(context, sum.terms, sum.terms.layout, [&](std::span<Exponent> exponents) {
        if ((exponents[symbol] >= half) != upper) return false;
        if (upper) exponents[symbol] -= half;
        return true;
      });
    };
    const auto value = MODLIFT_TRY(power(context, MODLIFT_TRY(variable(context, ring, symbol)), half));
    TermsOf<Domain> lowered{sum.terms.layout};
    if (!value.is_zero())
      lowered = MODLIFT_TRY(combine_terms(context, scalars, Operation::multiply, MODLIFT_TRY(part(true)),
                                          terms_of(value), {}))
                    .terms;
    sum.terms = MODLIFT_TRY(
        add_terms(context, scalars, MODLIFT_TRY(part(false)), value.denominator(), lowered, scalars.one()));
    sum.denominator = MODLIFT_TRY(scalar_product(context, scalars, sum.denominator, value.denominator()));
  }
}

/// The polynomial `terms` / `denominator`.
template <class Domain>
Result<Poly<Domain>> settle(Context& context, const PolyRing<Domain>& ring, const TermsOf<Domain>& terms,
                            const Scalar<Domain>& denominator) {
  const auto scalars = ring.scalars();
  auto collected = MODLIFT_TRY(collect(context, scalars, terms));
  if constexpr (IsExtension<Domain>) {
    ScaledTerms<ScalarsOf<Domain>> sum{std::move(collected), denominator};
    for (std::size_t k = ring.domain().generators(); k-- > 0;)
      MODLIFT_TRY(lower_high_powers(context, ring, k, sum));
    if (sum.terms.empty()) return make_fraction(context, ring, std::move(sum.terms), denominator);
    const auto one = MODLIFT_TRY(constant_terms(context, ring, scalars.one()));
    auto reduced = MODLIFT_TRY(
        combine_terms(context, scalars, Operation::multiply, sum.terms, one, relations_of(ring.domain())));
    return make_fraction(context, ring, std::move(reduced.terms),
                         MODLIFT_TRY(scalar_product(context, scalars, sum.denominator, reduced.denominator)));
  } else {
    return make_fraction(context, ring, std::move(collected), denominator);
  }
}

}  // namespace detail

/// Builds a polynomial from the caller's arrays: `ring.symbols()` exponents for each coefficient. Terms may
/// come in any order, repeat, or be zero. Coefficients are Scalars or built-in integers, and all are
/// divided by `denominator`.
template <class Domain, class Numbers, class Denominator = int>
Result<Poly<Domain>> from_terms(Context& context, const PolyRing<Domain>& ring,
                                std::span<const Exponent> exponents, const Numbers& coefficients,
                                const Denominator& denominator = 1) {
  if constexpr (requires { std::data(coefficients); }) {
    // Arrays of every length share one copy.
    using Span = std::span<std::add_const_t<std::remove_pointer_t<decltype(std::data(coefficients))>>>;
    if constexpr (!std::is_same_v<Numbers, Span>)
      return from_terms(context, ring, exponents, Span{std::data(coefficients), std::size(coefficients)},
                        denominator);
  }
  return detail::guarded([&]() -> Result<Poly<Domain>> {
    MODLIFT_TRY(detail::admit_ring(ring));
    if (exponents.size() != std::uint64_t{std::size(coefficients)} * ring.symbols()) {
      return Error{Errc::bad_input, "each coefficient needs one exponent for each symbol of the ring"};
    }
    detail::TermsOf<Domain> terms{
        context, MODLIFT_TRY(detail::Layout::fitting(ring.symbols(), detail::largest(exponents)))};
    MODLIFT_TRY(terms.reserve(std::size(coefficients)));
    for (const auto& coefficient : coefficients) {
      MODLIFT_TRY(terms.push_exponents(exponents.data() + terms.size() * ring.symbols()));
      MODLIFT_TRY(terms.coefficients.push_back(MODLIFT_TRY(detail::to_scalar(ring, coefficient))));
    }
    return detail::settle(context, ring, terms, MODLIFT_TRY(detail::to_scalar(ring, denominator)));
  });
}

template <class Domain>
Result<Poly<Domain>> variable(Context& context, const PolyRing<Domain>& ring, std::size_t symbol,
                              Exponent exponent) {
  if (symbol >= ring.symbols()) return detail::no_such_variable;
  auto exponents = MODLIFT_TRY(allocate<Exponent>(context, ring.symbols()));
  exponents[symbol] = exponent;
  return from_terms(context, ring, exponents.span(), std::array{1});
}

}  // namespace modlift
