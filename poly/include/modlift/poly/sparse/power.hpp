// Powers of sparse polynomials.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/poly/sparse/arithmetic.hpp>
#include <modlift/poly/sparse/expansion_size.hpp>
#include <span>
#include <utility>

namespace modlift {

/// `a` to a power, where 0^0 is 1. One that would pass the context's limits is refused at once.
template <class Domain>
Result<Poly<Domain>> power(Context& context, const Poly<Domain>& a, std::uint64_t exponent);

namespace detail {

/// Refuses a power that would pass a limit, before any work is spent on it.
template <class Domain>
Status admit_power(Context& context, const Poly<Domain>& a, std::uint64_t exponent) {
  auto size = MODLIFT_TRY(ExpansionSize<Domain>::create(context, a.ring()));
  MODLIFT_TRY(size.include(a, exponent));
  return size.admit();
}

/// The numbers in a power of an algebraic number grow at a rate that only the powers themselves show. This
/// refuses to raise `so_far`, a power of `a`, to a `further` one that would pass the limit even at half that
/// rate.
template <class Domain>
Status admit_growth(const Context& context, const Poly<Domain>& a, const Poly<Domain>& so_far,
                    std::uint64_t further) noexcept {
  constexpr std::uint64_t least_telling_bits = 1U << 16;
  const auto width = [](const Poly<Domain>& b) {
    return std::max(terms_of(b).coefficients.bits(), scalar_bits<ScalarsOf<Domain>>(b.denominator()));
  };
  if (width(so_far) < least_telling_bits + 64 * width(a)) return {};
  return admit_scalars<ScalarsOf<Domain>>(context, saturating_product(width(so_far) / 2, further));
}

/// Whether the transform squares `a` in less time than so many products by a short factor take.
template <class Domain>
Result<bool> squares_fast([[maybe_unused]] Context& context, [[maybe_unused]] const Poly<Domain>& a,
                          [[maybe_unused]] std::uint64_t steps) {
  if constexpr (IsOnWords<ScalarsOf<Domain>>) {
    constexpr std::uint64_t most_cells_per_term = 24;  // As in four variables.
    const std::uint64_t cells =
        box_size(MODLIFT_TRY(degrees_in(context, a)).span()) / std::max<std::size_t>(a.size(), 1);
    return cells <= most_cells_per_term && steps >= 8 + 2 * cells;
  }
  return false;
}

/// Squaring pays while the powers stay short or dense. Otherwise multiplying by `a` is cheaper.
template <class Domain>
Result<Poly<Domain>> power_by_products(Context& context, const Poly<Domain>& a, std::uint64_t exponent) {
  auto result = MODLIFT_TRY(clone(context, a));
  std::uint64_t reached = 1;
  for (std::uint32_t bit = bit_length(exponent) - 1; bit-- > 0;) {
    if (result.size() <= saturating_product(reached, 2 * a.size()) ||
        MODLIFT_TRY(squares_fast(context, result, reached))) {
      result = MODLIFT_TRY(multiply(context, result, result));
      reached *= 2;
      if constexpr (IsExtension<Domain>) MODLIFT_TRY(admit_growth(context, a, result, exponent / reached));
    }
    for (; reached < exponent >> bit; ++reached) result = MODLIFT_TRY(multiply(context, result, a));
  }
  return result;
}

/// By the binomial theorem, each term from the one before.
/// Needs: `a` has two terms and no generator, the power is admitted, and 1 to n are units or integers.
template <class Domain>
Result<Poly<Domain>> power_of_binomial(Context& context, const Poly<Domain>& a, Exponent n) {
  const auto scalars = a.ring().scalars();
  auto exponents = MODLIFT_TRY(degrees_in(context, a));
  TermsOf<Domain> terms{
      context, MODLIFT_TRY(Layout::fitting(exponents.size(), std::uint64_t{largest(exponents.span())} * n))};
  MODLIFT_TRY(terms.reserve(std::uint64_t{n} + 1));
  auto value = MODLIFT_TRY(scalar_power(context, scalars, a.coefficient(0), n));
  for (Exponent k = 0;; ++k) {
    for (std::size_t v = 0; v < exponents.size(); ++v)
      exponents[v] = a.exponent(0, v) * (n - k) + a.exponent(1, v) * k;
    MODLIFT_TRY(terms.push_exponents(exponents.data()));
    MODLIFT_TRY(terms.coefficients.push_back(Scalar<Domain>{value}));
    if (k == n) break;
    const auto divisor = MODLIFT_TRY(ScalarDivisor<ScalarsOf<Domain>>::create(
        scalars, scalars.mul(a.coefficient(0), scalars.from(k + 1))));
    value = MODLIFT_TRY(
        scalar_product(context, scalars, value, scalars.mul(a.coefficient(1), scalars.from(n - k))));
    value = MODLIFT_TRY(divisor.quotient(context, scalars, value));
    MODLIFT_TRY(context.spend(128 + 8 * exponents.size()));
  }
  return make_fraction(context, a.ring(), std::move(terms),
                       MODLIFT_TRY(scalar_power(context, scalars, a.denominator(), n)));
}

/// Modulo p, a p-th power only multiplies the exponents. So this is Horner's rule on the digits of
/// `exponent`.
template <class Domain>
Result<Poly<Domain>> power_by_digits(Context& context, const Poly<Domain>& a, std::uint64_t exponent) {
  const std::uint64_t p = a.ring().domain().characteristic();
  const std::uint64_t degree =
      saturating_product(largest(MODLIFT_TRY(degrees_in(context, a)).span()), exponent);
  const auto stretch = [p](std::span<Exponent> exponents) {
    for (Exponent& each : exponents) each *= static_cast<Exponent>(p);
    return true;
  };
  std::uint64_t place = 1;
  while (place <= exponent / p) place *= p;
  auto result = MODLIFT_TRY(constant(context, a.ring(), 1));
  for (; place != 0; place /= p) {
    result = MODLIFT_TRY(change_exponents(context, result, degree, stretch));
    result = MODLIFT_TRY(multiply(context, result, MODLIFT_TRY(power(context, a, exponent / place % p))));
  }
  return result;
}

}  // namespace detail

template <class Domain>
Result<Poly<Domain>> power(Context& context, const Poly<Domain>& a, std::uint64_t exponent) {
  using namespace detail;
  MODLIFT_TRY(admit(a));
  constexpr bool is_modular = !small_code && std::same_as<Domain, PrimeField>;
  constexpr bool has_long_integers = CanBeLong<Scalar<Domain>> && !IsExtension<Domain>;
  if (exponent == 0) return constant(context, a.ring(), 1);
  if (exponent == 1 || a.is_zero()) return clone(context, a);
  MODLIFT_TRY(admit_power(context, a, exponent));
  if constexpr (is_modular) {
    if (a.size() > 1 && exponent >= a.ring().domain().characteristic())
      return power_by_digits(context, a, exponent);
  }
  if constexpr (is_modular || has_long_integers) {
    // An estimate of where a division for each term costs less than the products.
    constexpr std::uint64_t least_binomial_exponent = 16;
    if (a.size() == 2 && exponent >= least_binomial_exponent)
      return guarded([&] { return power_of_binomial(context, a, static_cast<Exponent>(exponent)); });
  }
  return power_by_products(context, a, exponent);
}

template <class Domain, std::signed_integral Signed>
Result<Poly<Domain>> power(Context& context, const Poly<Domain>& a, Signed exponent) {
  if (exponent < 0) return Error{Errc::bad_input, "a polynomial has no negative power: use a fraction"};
  return power(context, a, static_cast<std::uint64_t>(exponent));
}

}  // namespace modlift
