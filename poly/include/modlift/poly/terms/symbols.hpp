// The places of variables and generators in a monomial, and the basis of an extension.
#pragma once

#include <cstddef>
#include <modlift/poly/terms/monomial.hpp>
#include <span>

namespace modlift::detail {

/// The symbols of a ring: its variables, and then the generators, with these degrees in the same order.
struct Symbols {
  std::size_t variables = 0;
  std::span<const Exponent> generator_degrees;

  [[nodiscard]] std::size_t count() const noexcept { return variables + generator_degrees.size(); }
  [[nodiscard]] std::size_t dimension() const noexcept {
    std::size_t product = 1;
    for (const Exponent degree : generator_degrees) product *= degree;
    return product;
  }

  /// The place of a term's generator powers in the basis 1, z1, z1^2, ..., z2, z2 z1, ...
  [[nodiscard]] std::size_t coordinate(const Monomials& monomials, std::size_t term) const noexcept {
    std::size_t index = 0;
    for (std::size_t k = 0; k < generator_degrees.size(); ++k) {
      index = index * generator_degrees[k] + monomials.layout.field(variables + k)(monomials[term]);
    }
    return index;
  }

  /// The reverse of `coordinate`.
  void set_coordinate(std::size_t index, std::span<Exponent> exponents) const noexcept {
    for (std::size_t k = generator_degrees.size(); k-- > 0; index /= generator_degrees[k]) {
      exponents[variables + k] = static_cast<Exponent>(index % generator_degrees[k]);
    }
  }
};

}  // namespace modlift::detail
