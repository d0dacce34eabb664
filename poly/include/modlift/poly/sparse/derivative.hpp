// Partial derivatives of sparse polynomials.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/poly/sparse/sparse_poly.hpp>
#include <utility>

namespace modlift {

/// The derivative in one variable.
template <class Domain>
Result<Poly<Domain>> derivative(Context& context, const Poly<Domain>& a, std::size_t variable) {
  using namespace detail;
  MODLIFT_TRY(admit(a));
  if (!has_ring(a)) return Poly{context, a.ring()};
  return guarded([&]() -> Result<Poly<Domain>> {
    if (variable >= a.ring().variables().size()) return no_such_variable;
    const auto scalars = a.ring().scalars();
    const auto& terms = terms_of(a);
    const auto x = terms.layout.field(variable);
    TermsOf<Domain> slopes{context, terms.layout};
    MODLIFT_TRY(slopes.reserve(a.size()));
    for (std::size_t i = 0; i < a.size(); ++i) {
      MODLIFT_TRY(context.spend(8));
      const auto exponent = to_element(scalars, x(terms.monomial(i)));
      auto value = MODLIFT_TRY(scalar_product(context, scalars, terms.coefficients[i], exponent));
      if (is_zero(value)) continue;
      MODLIFT_TRY(slopes.push(terms.monomial(i), std::move(value)));
      slopes.words[slopes.words.size() - terms.layout.words + x.word] -= std::uint64_t{1} << x.shift;
    }
    return make_fraction(context, a.ring(), std::move(slopes), a.denominator());
  });
}

}  // namespace modlift
