// A sparse gcd problem that is large enough to be divided among threads and ranks.
#pragma once

#include <array>
#include <modlift/compiled/gcd.hpp>
#include <string_view>
#include <vector>

namespace modlift::test {

inline constexpr std::array<std::string_view, 6> variables{"a", "b", "c", "d", "e", "f"};

template <class Domain>
struct Planted {
  Poly<Domain> gcd;
  Poly<Domain> a;
  Poly<Domain> b;
};

/// Each factor has about `terms` random terms, with coefficients of about `bits` bits. The gcd leads with a
/// bare monomial, so it is in normal form. The cofactors differ by 1 after one is multiplied by a variable,
/// so they are coprime.
template <class Domain>
Planted<Domain> plant(Context& context, const PolyRing<Domain>& ring, std::size_t terms, std::size_t bits) {
  constexpr Exponent degree = 12;
  Random random{terms};
  const auto draw = [&] {
    std::vector<Exponent> exponents(terms * ring.symbols());
    for (Exponent& exponent : exponents) exponent = static_cast<Exponent>(random.below(degree));
    const auto scalars = ring.scalars();
    std::vector<Scalar<Domain>> coefficients(terms);
    for (auto& coefficient : coefficients) {
      for (std::size_t bit = 0; bit < bits; bit += 8)
        coefficient =
            scalars.add(scalars.mul(coefficient, scalars.from(256)), scalars.from(random.below(256)));
    }
    return from_terms(context, ring, exponents, coefficients);
  };
  auto gcd = *(draw() + variable(context, ring, 0, degree));
  const auto cofactor = draw();
  auto a = *(gcd * cofactor);
  auto b = *(gcd * (cofactor * variable(context, ring, 1) + 1));
  return {std::move(gcd), std::move(a), std::move(b)};
}

}  // namespace modlift::test
