// Work modulo p that needs random points: in Z/p if it has enough, and otherwise in an extension.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/prime_choice.hpp>
#include <modlift/gcd/images/reduction.hpp>
#include <modlift/hensel/start/univariate_images.hpp>
#include <modlift/modarith/rings/galois_field.hpp>
#include <span>

namespace modlift::detail {

/// Each term can vanish by chance, and each image can have a root in common with another.
inline std::uint64_t points_wanted(std::size_t terms, std::span<const Exponent> degrees) noexcept {
  const std::uint64_t degree = largest(degrees);
  return saturating_product(16, 16 + terms + degree * degree);
}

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

/// How many points give a sparse lift of `a` a good chance. It may fail at each of its planes, and for each
/// variable it takes about as many of those as a factor has terms for a power of the main one.
template <class Base>
Result<std::uint64_t> points_to_lift(Context& context, const Poly<Base>& a) {
  const auto degrees = MODLIFT_TRY(degrees_in(context, a));
  const std::uint64_t root = std::uint64_t{1} << bit_length(a.size()) / 2;
  std::uint64_t wanted = 0;
  for (const Exponent degree : degrees) wanted += degree == 0 ? 0 : 10 * root + 2 * std::uint64_t{degree};
  // The arithmetic of a binary field costs the same at every size.
  return !small_code && a.ring().domain().characteristic() == 2 ? 64 * wanted : wanted;
}

/// Calls `work` with `base` if that has the `wanted` points or no extension that fits, and otherwise with an
/// extension. It goes on to larger ones until the error is not Errc::unlucky.
template <class Base, class Work>
auto over_larger_fields(Context& context, Base base, std::uint64_t wanted, Work work)
    -> decltype(work(base)) {
  constexpr std::size_t rounds = 8;
  if constexpr (std::same_as<Base, PrimeField>) base = with_kernel(context, base);
  for (std::size_t round = 0; round < rounds; ++round, wanted = saturating_product(wanted, 64)) {
    std::uint32_t step = 1;
    bool suffices = base.order() >= wanted;
    if constexpr (std::same_as<Base, GaloisField>) {
      step = static_cast<std::uint32_t>(base.dimension());
      suffices = suffices || GaloisField::degree_for(base.characteristic(), wanted, step) == step;
    } else {
      suffices = suffices || base.order() >= GaloisField::prime_limit;
    }
    GaloisField::Tables tables{context};
    auto result =
        suffices
            ? work(base)
            : work(MODLIFT_TRY(GaloisField::create(context, prime_field_of(base), wanted, tables, step)));
    if (result || result.error().code != Errc::unlucky) return result;
  }
  return unlucky_lift;
}

/// Calls `work` with `a` over ever larger fields, until the error is not Errc::unlucky.
template <class Work>
auto in_large_field(Context& context, const Poly<PrimeField>& a, Work work) -> decltype(work(a)) {
  using Outcome = decltype(work(a));  // Spelt in the lambda, it crashes Clang 14.
  const std::uint64_t wanted = MODLIFT_TRY(points_to_lift(context, a));
  return over_larger_fields(context, a.ring().domain(), wanted, [&]<class F>(const F& field) -> Outcome {
    const PolyRing<F> ring{field, a.ring().variables()};
    return work(MODLIFT_TRY(embed_poly(context, ring, a)));
  });
}

}  // namespace modlift::detail
