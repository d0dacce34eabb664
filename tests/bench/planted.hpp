// Random problems, and a clock.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <modlift/compiled/gcd.hpp>
#include <modlift/poly/sparse/term_builders.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace modlift::bench {

/// The names x0, x1 and so on.
class Names {
 public:
  explicit Names(std::size_t count) {
    for (std::size_t v = 0; v < count; ++v) strings_.push_back('x' + std::to_string(v));
    views_.assign(strings_.begin(), strings_.end());
  }
  Names(const Names&) = delete;
  Names& operator=(const Names&) = delete;

  [[nodiscard]] std::span<const std::string_view> span() const { return views_; }

 private:
  std::vector<std::string> strings_;
  std::vector<std::string_view> views_;
};

/// A polynomial of `terms` random monomials, or of every monomial up to the total degree if `terms` is 0.
struct FactorShape {
  std::size_t terms;
  Exponent degree;  ///< In each variable.
  unsigned bits;
};

inline BigInt random_integer(Random& random, unsigned bits) {
  BigInt value = random.next() >> (63 - (bits - 1) % 64);
  for (unsigned word = 0; word < (bits - 1) / 64; ++word) value = (value << 64) + random.next();
  return random.below(2) == 0 ? value + 1 : -value - 1;
}

/// Calls `take(exponents)` for each monomial of the shape.
template <class Take>
void draw_monomials(Random& random, std::size_t variables, const FactorShape& shape, Take take) {
  std::vector<Exponent> exponents(variables);
  for (std::size_t i = 0; i < shape.terms; ++i) {
    for (Exponent& exponent : exponents) exponent = static_cast<Exponent>(random.below(shape.degree + 1));
    take(exponents);
  }
  for (std::size_t v = 0, total = 0; shape.terms == 0 && v < variables; ++total) {
    take(exponents);
    for (v = 0; v < variables && total == shape.degree; ++v) total -= std::exchange(exponents[v], 0);
    if (v < variables) ++exponents[v];
  }
}

/// Over an extension, each monomial has every power of the one generator.
template <class Domain>
Poly<Domain> random_factor(Context& context, Random& random, const PolyRing<Domain>& ring,
                           const FactorShape& shape) {
  std::vector<Exponent> exponents;
  std::vector<Scalar<Domain>> coefficients;
  Exponent dimension = 1;
  if constexpr (detail::IsExtension<Domain>) dimension = static_cast<Exponent>(ring.domain().dimension());
  draw_monomials(random, ring.variables().size(), shape, [&](const std::vector<Exponent>& monomial) {
    for (Exponent k = 0; k < dimension; ++k) {
      exponents.insert(exponents.end(), monomial.begin(), monomial.end());
      if (detail::IsExtension<Domain>) exponents.push_back(k);
      if constexpr (std::same_as<Domain, PrimeField>) {
        coefficients.push_back(ring.domain().from(1 + random.below(ring.domain().order() - 1)));
      } else if constexpr (std::same_as<Domain, Extension<PrimeField>>) {
        coefficients.push_back(ring.scalars().from(random.next()));
      } else {
        coefficients.push_back(random_integer(random, shape.bits));
      }
    }
  });
  return *from_terms(context, ring, exponents, coefficients);
}

/// Modulo 2, all the monomials would always make the same factor, so modulo p a dense one has zeros too.
template <class Domain>
Poly<Domain> random_product(Context& context, Random& random, const PolyRing<Domain>& ring,
                            const FactorShape& shape, std::size_t factors) {
  auto product = *constant(context, ring, 1);
  while (factors > 0) {
    auto next = random_factor(context, random, ring, shape);
    if constexpr (std::same_as<Domain, PrimeField>) {
      const auto any_residue = [&](std::size_t) {
        return ring.domain().from(random.below(ring.domain().order()));
      };
      if (shape.terms == 0) next = *detail::with_coefficients(context, ring, next, any_residue);
    }
    if (next.is_zero()) continue;
    product *= next;
    --factors;
  }
  return product;
}

template <class Domain>
struct Pair {
  Poly<Domain> a;
  Poly<Domain> b;
};

template <class Domain>
Pair<Domain> random_pair(Context& context, Random& random, const PolyRing<Domain>& ring,
                         const FactorShape& shape) {
  return {random_factor(context, random, ring, shape), random_factor(context, random, ring, shape)};
}

template <class Domain>
Pair<Domain> planted_pair(Context& context, Random& random, const PolyRing<Domain>& ring,
                          const FactorShape& common, const FactorShape& cofactor) {
  const auto g = random_factor(context, random, ring, common);
  auto a = *multiply(context, g, random_factor(context, random, ring, cofactor));
  return {std::move(a), *multiply(context, g, random_factor(context, random, ring, cofactor))};
}

template <class Domain>
std::string text_of(const Poly<Domain>& a) {
  return std::string{to_string(a.context(), a)->view()};
}

template <class Work>
double milliseconds(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

}  // namespace modlift::bench
