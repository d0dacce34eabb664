// Random factors with valid images, for the tests and the benchmark of the multivariate lift.
#pragma once

#include <cstdint>
#include <modlift/compiled/lift.hpp>
#include <vector>

namespace modlift::test {

struct FactorShape {
  std::size_t factors = 2;
  std::size_t terms = 6;
  Exponent degree = 3;  // In each variable.
  unsigned bits = 8;
};

/// A polynomial over Z that is primitive, and leads with a positive number. Its lowest coefficient in the
/// first variable is a constant, so that it has no content there.
inline Poly<Integers<>> random_factor(Context& context, const PolyRing<Integers<>>& ring,
                                      const FactorShape& shape) {
  const std::size_t n = ring.symbols();
  std::vector<Exponent> exponents(shape.terms * n);
  std::vector<BigInt> coefficients(shape.terms);
  for (std::size_t i = 0; i < shape.terms; ++i) {
    for (std::size_t v = 0; v < n && i != 0; ++v)
      exponents[i * n + v] = static_cast<Exponent>(v == 0 ? 1 + context.random.below(shape.degree)
                                                          : context.random.below(shape.degree + 1));
    for (unsigned bit = 0; bit < shape.bits; ++bit)
      coefficients[i] = 2 * coefficients[i] + context.random.below(2);
    coefficients[i] = context.random.below(2) == 0 ? coefficients[i] + 1 : -coefficients[i] - 1;
  }
  return *primitive_part(context, *from_terms(context, ring, exponents, coefficients));
}

/// A product whose factors keep their degrees and are coprime, modulo a prime and at a point. The first
/// variable is the main one.
struct PlantedFactors {
  PlantedFactors(Context& context, const PolyRing<Integers<>>& ring, const FactorShape& shape,
                 std::uint64_t prime, std::span<const BigInt> point)
      : product(*constant(context, ring, 1)) {
    const PolyRing<PrimeField> reduced{*PrimeField::create(prime), ring.variables()};
    auto so_far = *from_coefficients(context, reduced.domain(), std::array{1});
    while (factors.size() < shape.factors) {
      auto factor = random_factor(context, ring, shape);
      auto image = *clone(context, factor);
      for (std::size_t v = 1; v < point.size(); ++v) image = *substitute(context, image, v, point[v]);
      const auto residue = *to_dense(context, *detail::reduce_poly(context, reduced, image));
      if (residue.degree() != factor.degree(0) || residue.degree() == 0 ||
          monic_gcd(context, residue, so_far)->degree() != 0)
        continue;
      so_far = *multiply(context, so_far, residue);
      product = *multiply(context, product, factor);
      leading.push_back(*coefficient_in(context, factor, 0, factor.degree(0)));
      images.push_back(*detail::symmetric_modulo(context, image, BigInt{prime}));
      factors.push_back(std::move(factor));
    }
  }

  Poly<Integers<>> product;
  std::vector<Poly<Integers<>>> factors;
  std::vector<Poly<Integers<>>> leading;
  std::vector<Poly<Integers<>>> images;
};

}  // namespace modlift::test
