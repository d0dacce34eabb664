// The p-adic digits of integers and of polynomials over Z, and the way back.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/long_arithmetic.hpp>
#include <modlift/modarith/integers/radix.hpp>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/modarith/rings/precision.hpp>
#include <modlift/poly/sparse/arithmetic.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift {
namespace detail {

/// The digits of |n| in the base `radix`, lowest first. There is a zero above them.
template <MultiLimb Int>
Result<Buffer<Limb>> digit_groups(Context& context, const Int& n, Limb radix) {
  auto groups = MODLIFT_TRY(allocate<Limb>(context, bit_length(n) / (bit_length(radix) - 1) + 2));
  copy_magnitude(groups.span(), n);
  LimbArithmetic arithmetic{context};
  MODLIFT_TRY(limbs_to_groups(arithmetic, groups.span(), radix));
  return groups;
}

/// The sum of digit(i) p^i over the places from `first` to `end` - 1, over p^`first`. It halves the range, so
/// that the products are of like size. `join(high, power, low)` is `high` `power` + `low`.
template <class Int, class Digit, class Join>
auto join_digits(Context& context, std::size_t first, std::size_t end, std::uint64_t prime,
                 const Digit& digit, const Join& join) -> decltype(digit(first)) {
  constexpr std::size_t few = 32;
  if (!CanBeLong<Int> || end - first <= few) {
    auto sum = MODLIFT_TRY(digit(end - 1));
    for (std::size_t i = end - 1; i-- > first;)
      sum = MODLIFT_TRY(join(sum, Int{prime}, MODLIFT_TRY(digit(i))));
    return sum;
  }
  const std::size_t half = (end - first) / 2;
  const auto high = MODLIFT_TRY(join_digits<Int>(context, first + half, end, prime, digit, join));
  auto low = MODLIFT_TRY(join_digits<Int>(context, first, first + half, prime, digit, join));
  if (high.is_zero()) return low;
  MODLIFT_TRY(admit_bits<Int>(context, least_power_bits(prime, half)));
  if (half > max_exponent) return exponent_too_large;
  return join(high, MODLIFT_TRY(long_power(context, Int{prime}, static_cast<std::uint32_t>(half))), low);
}

}  // namespace detail

/// The digits of `n` in base `prime`, lowest first, each in (-p/2, p/2]. Zero has the one digit 0. The 2-adic
/// digits of a negative number are those of its magnitude, negated.
/// Cost: nearly linear in the number of words.
template <detail::MultiLimb Int>
Result<Buffer<std::int64_t>> padic_digits(Context& context, const Int& n, std::uint64_t prime) {
  return detail::guarded([&]() -> Result<Buffer<std::int64_t>> {
    MODLIFT_TRY(PrimeField::create(prime));
    const detail::WordPower block{prime};
    Buffer<std::int64_t> digits{context};
    std::uint64_t carry = 0;
    for (std::uint64_t word : MODLIFT_TRY(detail::digit_groups(context, n, block.value))) {
      MODLIFT_TRY(context.spend(512));
      for (std::size_t i = 0; i < block.exponent; ++i, word /= prime) {
        const std::uint64_t plain = word % prime + carry;
        carry = plain > prime / 2 ? 1 : 0;
        const auto digit = static_cast<std::int64_t>(plain - carry * prime);
        MODLIFT_TRY(digits.push_back(detail::is_negative(n) ? -digit : digit));
      }
    }
    while (digits.size() > 1 && digits.back() == 0) digits.pop_back();
    return digits;
  });
}

/// The polynomials u_i with a = the sum of u_i p^i, whose coefficients are the digits of those of `a`.
template <class Int>
Result<Buffer<Poly<Integers<Int>>>> padic_digits(Context& context, const Poly<Integers<Int>>& a,
                                                 std::uint64_t prime) {
  return detail::guarded([&]() -> Result<Buffer<Poly<Integers<Int>>>> {
    MODLIFT_TRY(detail::admit(a));
    MODLIFT_TRY(PrimeField::create(prime));
    const auto& terms = detail::terms_of(a);
    Buffer<detail::Terms<Integers<Int>>> places{context};
    MODLIFT_TRY(places.push_back({context, terms.layout}));
    for (std::size_t term = 0; term < a.size(); ++term) {
      const auto digits = MODLIFT_TRY(padic_digits(context, a.coefficient(term), prime));
      for (std::size_t i = 0; i < digits.size(); ++i) {
        MODLIFT_TRY(context.spend(64));
        if (i == places.size()) MODLIFT_TRY(places.push_back({context, terms.layout}));
        if (digits[i] != 0) MODLIFT_TRY(places[i].push(terms.monomial(term), Int{digits[i]}));
      }
    }
    Buffer<Poly<Integers<Int>>> polys{context};
    MODLIFT_TRY(polys.reserve(places.size()));
    for (auto& place : places) {
      MODLIFT_TRY(context.spend(64));
      polys.push_reserved(MODLIFT_TRY(detail::make_poly(context, a.ring(), std::move(place))));
    }
    return polys;
  });
}

/// The sum of digits[i] p^i, as in `from_padic_digits<BigInt>(context, digits, 5)`. Digits may be of any
/// size.
template <detail::MultiLimb Int>
Result<Int> from_padic_digits(Context& context, std::span<const std::int64_t> digits, std::uint64_t prime) {
  return detail::guarded([&]() -> Result<Int> {
    MODLIFT_TRY(PrimeField::create(prime));
    if (digits.empty()) return Int{};
    const auto digit = [&](std::size_t i) -> Result<Int> { return Int{digits[i]}; };
    const auto join = [&](const Int& high, const Int& power, const Int& low) -> Result<Int> {
      MODLIFT_TRY(detail::admit_bits<Int>(
          context,
          std::max(detail::bit_length(high) + detail::bit_length(power), detail::bit_length(low)) + 1));
      return Int{MODLIFT_TRY(detail::long_product(context, high, power)) + low};
    };
    return detail::join_digits<Int>(context, 0, digits.size(), prime, digit, join);
  });
}

/// The sum of digits[i] p^i, for polynomials of `ring`.
template <class Int>
Result<Poly<Integers<Int>>> from_padic_digits(
    Context& context, const PolyRing<Integers<Int>>& ring,
    std::type_identity_t<std::span<const Poly<Integers<Int>>>> digits, std::uint64_t prime) {
  return detail::guarded([&]() -> Result<Poly<Integers<Int>>> {
    MODLIFT_TRY(PrimeField::create(prime));
    const Poly zero{context, ring};
    if (digits.empty()) return clone(context, zero);
    const auto digit = [&](std::size_t i) { return add(context, zero, digits[i]); };
    const auto join = [&](const auto& high, const Int& power,
                          const auto& low) -> Result<Poly<Integers<Int>>> {
      return add(context, MODLIFT_TRY(detail::rescale(context, high, power, Int{1})), low);
    };
    return detail::join_digits<Int>(context, 0, digits.size(), prime, digit, join);
  });
}

}  // namespace modlift
