// The gcd's image for operands in one variable. It needs no point, so one image gives both the bound and a
// candidate.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/univariate_gcd.hpp>
#include <optional>
#include <utility>

namespace modlift::detail {

struct LineImage {
  PrimeField field;
  Terms<PrimeField> gcd;
};

/// The monic gcd of the operands' residues, or no terms if that is 1. It has no value if both lose degree.
/// Needs: they have no variable but `v`, and no generators.
template <FiniteField F>
Result<std::optional<Terms<PrimeField>>> line_image(Context& context, const F& field, const Symbols& symbols,
                                                    const Operands& operands, std::size_t v) {
  if (higher_degree(operands, v) > context.limits.dense_degree) return degree_too_large;
  ArithmeticFor<F> dense{context, field};
  std::array<Residues, 2> images;
  for (std::size_t i = 0; i < 2; ++i) {
    const Monomials monomials = operands[i].monomials;
    const Layout::Field exponent = monomials.layout.field(v);
    const Residues image = images[i] = MODLIFT_TRY(dense.space().take_zeros(operands[i].degrees[v] + 1));
    // In rising order no term lies above its place, so each can move up to it, the highest first.
    MODLIFT_TRY(operands[i].reduce(context, field, 0, image.first(monomials.size)));
    std::reverse(image.data(), image.data() + monomials.size);
    for (std::size_t k = 0; k < monomials.size && monomials.size != image.size(); ++k) {
      const Residue<> value = std::exchange(image[monomials.size - 1 - k], {});
      image[exponent(monomials[k])] = value;
    }
  }
  if (is_zero(images[0].back()) && is_zero(images[1].back())) return std::nullopt;
  ++context.counters.images;
  const ConstResidues gcd = MODLIFT_TRY(dense_gcd(dense, images[0], images[1]));

  Terms<PrimeField> terms{context, MODLIFT_TRY(factor_layout(symbols, operands))};
  if (gcd.size() == 1) return terms;
  const Layout::Field exponent = terms.layout.field(v);
  MODLIFT_TRY(terms.reserve(gcd.size()));
  for (std::size_t power = gcd.size(); power-- > 0;) {
    if (is_zero(gcd[power])) continue;
    for (std::size_t k = 0; k < terms.layout.words; ++k)
      terms.words.push_reserved(k == exponent.word ? std::uint64_t{power} << exponent.shift : 0);
    MODLIFT_TRY(terms.coefficients.push_back(gcd[power]));
  }
  return terms;
}

}  // namespace modlift::detail
