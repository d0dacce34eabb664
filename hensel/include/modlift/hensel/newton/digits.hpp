// The p-adic digits of integers and of polynomials over Z, and the way back.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/modarith/rings/precision.hpp>
#include <modlift/poly/sparse/arithmetic.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift {

/// The digits of `n` in base `prime`, lowest first, each in (-p/2, p/2]. Zero has the one digit 0. The 2-adic
/// digits of a negative number are those of its magnitude, negated.
/// Cost: the square of the number of words.
template <detail::MultiLimb Int>
Result<Buffer<std::int64_t>> padic_digits(Context& context, const Int& n, std::uint64_t prime) {
  return detail::guarded([&]() -> Result<Buffer<std::int64_t>> {
    MODLIFT_TRY(PrimeField::create(prime));
    const detail::WordPower block{prime};
    const Int divisor{block.value};
    Buffer<std::int64_t> digits{context};
    std::uint64_t carry = 0;
    for (Int rest = detail::magnitude(n); digits.empty() || !rest.is_zero() || carry != 0;) {
      MODLIFT_TRY(context.spend(512));
      auto step = MODLIFT_TRY(detail::long_division(context, rest, divisor));
      rest.swap(step.quotient);
      std::uint64_t word = detail::word_of(step.remainder, 0);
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
    Int n;
    for (std::size_t i = digits.size(); i-- > 0;) {
      MODLIFT_TRY(detail::admit_bits<Int>(context, detail::bit_length(n) + detail::bit_length(prime) + 1));
      MODLIFT_TRY(context.spend(8 + std::uint64_t{detail::word_count(n)}));
      n = n * prime + digits[i];
    }
    return n;
  });
}

/// The sum of digits[i] p^i, for polynomials of `ring`.
template <class Int>
Result<Poly<Integers<Int>>> from_padic_digits(
    Context& context, const PolyRing<Integers<Int>>& ring,
    std::type_identity_t<std::span<const Poly<Integers<Int>>>> digits, std::uint64_t prime) {
  return detail::guarded([&]() -> Result<Poly<Integers<Int>>> {
    MODLIFT_TRY(PrimeField::create(prime));
    Poly sum{context, ring};
    for (std::size_t i = digits.size(); i-- > 0;) {
      const auto shifted = MODLIFT_TRY(detail::rescale(context, sum, Int{prime}, Int{1}));
      sum = MODLIFT_TRY(add(context, shifted, digits[i]));
    }
    return sum;
  });
}

}  // namespace modlift
