// The univariate image of a polynomial over Z, and the choice of its point.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/start/reduction.hpp>
#include <modlift/modarith/primes/smooth_primes.hpp>
#include <utility>

namespace modlift::detail {

/// A nonzero coordinate for an image over Z: the next scripted point, or else a random one. Small values
/// keep the image's coefficients short, so they grow only with the `attempts` that have failed.
inline std::int64_t draw_integer(Context& context, std::size_t attempts) noexcept {
  if (const std::uint64_t scripted = take_scripted(context.script.points))
    return static_cast<std::int64_t>(scripted);
  const auto size = static_cast<std::int64_t>(
      1 + context.random.below(std::uint64_t{7} << std::min<std::size_t>(attempts, 56)));
  return context.random.below(2) == 0 ? size : -size;
}

/// The image of `a` over Z, from its images modulo primes.
template <class Int>
Result<DensePoly<Integers<Int>>> integer_image_at(Context& context, const Poly<Integers<Int>>& a,
                                                  const Point<Integers<Int>>& at) {
  auto degrees = MODLIFT_TRY(degrees_in(context, a));
  std::uint64_t bits = terms_of(a).coefficients.bits() + bit_length(a.size()) + 1;
  for (std::size_t v = 0; v < degrees.size(); ++v) {
    if (v == at.main || bit_length(at[v]) <= 1) continue;
    MODLIFT_TRY(admit_taylor_degree(context, degrees[v]));
    bits += std::min(power_bits<Integers<Int>>(at[v], degrees[v]), context.limits.integer_bits);
  }
  MODLIFT_TRY(admit_bits<Int>(context, bits));
  MODLIFT_TRY(admit_dense_degree(context, degrees[at.main]));
  auto image = MODLIFT_TRY(allocate<Int>(context, std::uint64_t{std::exchange(degrees[at.main], 0)} + 1));
  auto sums = MODLIFT_TRY(allocate<Residue<>>(context, image.size()));
  const auto& terms = terms_of(a);
  const PlaneCells powers{terms.monomials(), at.main, at.main, 0};
  Int modulus{1};
  for (SmoothPrimes primes; bit_length(modulus) <= bits;) {
    const PrimeField field = known_field(context, primes.next().prime);
    const auto point = MODLIFT_TRY(reduce_point(context, field, degrees.size(), at));
    const TermValues<PrimeField> values{field, powers.monomials, degrees.span(), point.span(),
                                        terms.coefficients.bits()};
    const auto reduce = [&](std::size_t first, Residues block) {
      reduce_coefficients(field, terms.coefficients, first, block);
    };
    std::fill(sums.begin(), sums.end(), Residue<>{});
    MODLIFT_TRY(values.add_to_cells(context, reduce, powers, sums.span()));
    MODLIFT_TRY(chinese_remainder(context, image.span(), modulus, field, sums.span()));
  }
  for (Int& value : image) value = symmetric_residue(value, modulus);
  return DensePoly{context, Integers<Int>{}, std::move(image)};
}

}  // namespace modlift::detail
