// Partial derivatives of sparse polynomials.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/poly/sparse/sparse_poly.hpp>
#include <modlift/poly/terms/linear.hpp>
#include <utility>

namespace modlift {
namespace detail {

/// Appends the derivatives of the terms from `begin` to before `end`.
template <class S>
Status append_slopes(Context& context, const S& ring, Terms<S>& slopes, const Terms<S>& terms,
                     std::size_t variable, std::size_t begin, std::size_t end) {
  const auto x = terms.layout.field(variable);
  const auto append = [&](auto push_slope) -> Status {
    for (std::size_t i = begin; i < end; ++i) {
      MODLIFT_TRY(context.spend(8 + terms.coefficients.bits() / 64));
      if (!MODLIFT_TRY(push_slope(i, x(terms.monomial(i))))) continue;
      MODLIFT_TRY(slopes.push_monomial(terms.monomial(i)));
      slopes.words[slopes.words.size() - terms.layout.words + x.word] -= std::uint64_t{1} << x.shift;
    }
    return {};
  };
  if constexpr (IsIntegersOnWords<S>) {
    const IntegerArray& values = terms.coefficients;
    if (admit_scalars<S>(context, values.bits() + terms.layout.bits)) {
      if (!values.all_narrow()) {
        const std::uint64_t digits = std::uint64_t{end - begin} * (values.digit_words() / values.size() + 2);
        MODLIFT_TRY(slopes.coefficients.reserve_digit_words(digits, (values.bits() + 63) / 64));
      }
      IntegerWriter writer{context, values.heap()};
      const bool in_words = values.bits() + terms.layout.bits <= IntegerArray::narrow_bits;
      return append([&](std::size_t i, std::int64_t exponent) -> Result<bool> {
        if (exponent == 0) return false;
        MODLIFT_TRY(in_words ? slopes.coefficients.push_word(values.narrow_value(i) * exponent)
                             : writer.push_product(slopes.coefficients, values.at(i), IntegerRef{exponent}));
        return true;
      });
    }
  }
  return append([&](std::size_t i, Exponent exponent) -> Result<bool> {
    auto value =
        MODLIFT_TRY(scalar_product(context, ring, terms.coefficients[i], to_element(ring, exponent)));
    if (is_zero(value)) return false;
    MODLIFT_TRY(slopes.coefficients.push_back(std::move(value)));
    return true;
  });
}

}  // namespace detail

/// The derivative in one variable.
template <class Domain>
Result<Poly<Domain>> derivative(Context& context, const Poly<Domain>& a, std::size_t variable) {
  using namespace detail;
  MODLIFT_TRY(admit(a));
  if (!has_ring(a)) return Poly{context, a.ring()};
  return guarded([&]() -> Result<Poly<Domain>> {
    if (variable >= a.ring().variables().size()) return no_such_variable;
    const auto& terms = terms_of(a);
    TermsOf<Domain> slopes{context, terms.layout};
    MODLIFT_TRY(slopes.reserve(a.size()));
    MODLIFT_TRY(fill_in_parts(context, slopes, a.size(), a.size() * (16 + terms.coefficients.bits() / 16),
                              [&](Context& local, TermsOf<Domain>& part, std::size_t begin, std::size_t end) {
                                return append_slopes(local, a.ring().scalars(), part, terms, variable, begin,
                                                     end);
                              }));
    return make_fraction(context, a.ring(), std::move(slopes), a.denominator());
  });
}

}  // namespace modlift
