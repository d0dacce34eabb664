// The k-th root over Z that has a given image modulo a prime.
#pragma once

#include <cstdint>
#include <modlift/hensel/newton/exact_root.hpp>
#include <modlift/hensel/newton/padic_newton.hpp>

namespace modlift {

/// The u over Z with u^k = a that is `start` modulo p, or Errc::no_result. It is Errc::bad_input if `start`
/// is no root modulo p, or if it or k is zero there.
template <class Int>
Result<Poly<Integers<Int>>> padic_root(Context& context, const Poly<Integers<Int>>& a, std::uint64_t k,
                                       const Poly<Integers<Int>>& start, std::uint64_t prime) {
  return detail::guarded([&]() -> Result<Poly<Integers<Int>>> {
    if (k == 0 || k > max_exponent) return detail::bad_root_degree;
    MODLIFT_TRY(detail::admit(a, start));
    detail::PadicNewton newton{context, a, static_cast<std::uint32_t>(k),
                               MODLIFT_TRY(PrimeField::create(prime))};
    const auto image = MODLIFT_TRY(newton.image_of(start));
    const auto image_power = MODLIFT_TRY(power(context, image, k));
    if (image_power != MODLIFT_TRY(newton.image_of(a))) return detail::start_is_no_root;
    if (k == 1) return clone(context, a);
    if (k % prime == 0 || image.is_zero()) return detail::root_is_multiple;
    if constexpr (detail::CanBeLong<Int>) {
      // Each digit costs a k-th power, so a root of many is found without them. It is unique up to its sign.
      constexpr std::uint64_t most_digits = 64;
      if (detail::root_coefficient_bits(a, k) > most_digits * detail::bit_length(prime)) {
        auto u = MODLIFT_TRY(detail::root_of_nonzero(context, a, static_cast<std::uint32_t>(k)));
        if (k % 2 == 0 && MODLIFT_TRY(newton.image_of(u)) != image) u = MODLIFT_TRY(negate(context, u));
        if (MODLIFT_TRY(newton.image_of(u)) != image) return detail::no_root;
        return u;
      }
    }
    return newton.lift(image);
  });
}

}  // namespace modlift
