// Work modulo p that needs random points: in Z/p if it has enough, and otherwise in an extension.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/prime_choice.hpp>
#include <modlift/gcd/images/reduction.hpp>
#include <modlift/hensel/start/univariate_images.hpp>
#include <modlift/modarith/rings/galois_field.hpp>
#include <span>

namespace modlift::detail {

template <class F>
Result<Buffer<Residue<>>> embed_all(Context& context, const F& field, std::span<const Residue<>> values) {
  auto embedded = MODLIFT_TRY(copy_of(context, values));
  embed(field, embedded.span());
  return embedded;
}

template <class F>
Result<Poly<F>> embed_poly(Context& context, const PolyRing<F>& ring, const Poly<PrimeField>& a) {
  return with_coefficients(context, ring, a, [&](std::size_t i) {
    Residue<> value = a.coefficient(i);
    embed(ring.domain(), {&value, 1});
    return value;
  });
}

/// The monic multiple of `a` as a polynomial over Z/p, or Errc::unlucky if it is not one.
template <class F>
Result<Poly<PrimeField>> project_monic(Context& context, const PolyRing<PrimeField>& ring, const Poly<F>& a) {
  const F& field = a.ring().domain();
  const Residue<> inverse = *field.inverse(a.coefficient(0));
  auto projected = MODLIFT_TRY(with_coefficients(context, ring, a, [&](std::size_t i) {
    return project(field, field.mul(a.coefficient(i), inverse)).value_or(Residue<>{});
  }));
  if (projected.size() != a.size()) return unlucky_lift;
  return projected;
}

/// Calls `work` with `a` over ever larger fields, until the error is not Errc::unlucky.
template <class Work>
auto in_large_field(Context& context, const Poly<PrimeField>& a, Work work) -> decltype(work(a)) {
  constexpr std::size_t rounds = 8;
  const PrimeField base = with_kernel(context, a.ring().domain());
  const auto over = [&]<class F>(const F& field) -> decltype(work(a)) {
    const PolyRing<F> ring{field, a.ring().variables()};
    return work(MODLIFT_TRY(embed_poly(context, ring, a)));
  };
  // Each term can vanish by chance, and each image can have a root in common with another.
  const std::uint64_t degree = largest(MODLIFT_TRY(degrees_in(context, a)).span());
  std::uint64_t wanted = saturating_product(16, 16 + a.size() + degree * degree);
  // A field with tables is several times faster than the next, so one that is a little small is tried first.
  const std::uint64_t tabled = GaloisField::largest_tabled / base.order();
  if (base.order() != 2 && base.order() <= tabled &&
      wanted <= 16 * std::uint64_t{GaloisField::largest_tabled})
    wanted = std::min(wanted, tabled + 1);
  for (std::size_t round = 0; round < rounds; ++round, wanted = saturating_product(wanted, 64)) {
    GaloisField::Tables tables{context};
    auto result = base.order() >= std::min(wanted, GaloisField::prime_limit)
                      ? over(base)
                      : over(MODLIFT_TRY(GaloisField::create(context, base, wanted, tables)));
    if (result || result.error().code != Errc::unlucky) return result;
  }
  return unlucky_lift;
}

}  // namespace modlift::detail
