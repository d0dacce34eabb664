// Gcds and resultants that are large enough to be divided among threads and ranks.
#pragma once

#include <array>
#include <modlift/compiled/gcd.hpp>
#include <string>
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

/// About `terms` random terms, of degree below 12 in each variable and with coefficients of about `bits`
/// bits.
template <class Domain>
Poly<Domain> draw(Context& context, Random& random, const PolyRing<Domain>& ring, std::size_t terms,
                  std::size_t bits) {
  std::vector<Exponent> exponents(terms * ring.symbols());
  for (Exponent& exponent : exponents) exponent = static_cast<Exponent>(random.below(12));
  const auto scalars = ring.scalars();
  std::vector<Scalar<Domain>> coefficients(terms);
  for (auto& coefficient : coefficients) {
    for (std::size_t bit = 0; bit < bits; bit += 8)
      coefficient = scalars.add(scalars.mul(coefficient, scalars.from(256)), scalars.from(random.below(256)));
  }
  return *from_terms(context, ring, exponents, coefficients);
}

/// The factors are drawn so. The gcd leads with a bare monomial, so it is in normal form. The cofactors
/// differ by 1 after one is multiplied by a variable, so they are coprime.
template <class Domain>
Planted<Domain> plant(Context& context, const PolyRing<Domain>& ring, std::size_t terms, std::size_t bits) {
  Random random{terms};
  auto gcd = *(draw(context, random, ring, terms, bits) + variable(context, ring, 0, 12));
  const auto cofactor = draw(context, random, ring, terms, bits);
  auto a = *(gcd * cofactor);
  auto b = *(gcd * (cofactor * variable(context, ring, 1) + 1));
  return {std::move(gcd), std::move(a), std::move(b)};
}

/// Each of two operands has `count` roots in the first variable: `formula`, with 1, 2, 3 and so on for each
/// `#`.
struct Roots {
  int count;
  std::string_view formula;
};

template <class Domain>
struct PlantedResultant {
  Poly<Domain> resultant;  ///< The product of the roots' differences.
  Poly<Domain> a;
  Poly<Domain> b;
};

template <class Domain>
PlantedResultant<Domain> plant_resultant(Context& context, const PolyRing<Domain>& ring, const Roots& roots) {
  const auto root = [&](int number) {
    std::string text;
    for (const char letter : roots.formula)
      text += letter == '#' ? std::to_string(number) : std::string{letter};
    return *parse(context, ring, text);
  };
  const auto x = *variable(context, ring, 0);
  const auto one = *variable(context, ring, 0, 0);
  PlantedResultant<Domain> planted{one, one, one};
  for (int i = 1; i <= roots.count; ++i) {
    planted.a = *(planted.a * (x - root(i)));
    planted.b = *(planted.b * (x - root(roots.count + i)));
    for (int j = 1; j <= roots.count; ++j)
      planted.resultant = *(planted.resultant * (root(i) - root(roots.count + j)));
  }
  return planted;
}

}  // namespace modlift::test
