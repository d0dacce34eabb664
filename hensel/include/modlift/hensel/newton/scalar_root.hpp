// Exact k-th roots of integers and of residues modulo a prime.
#pragma once

#include <algorithm>
#include <cstdint>
#include <modlift/modarith/integers/integer_access.hpp>
#include <modlift/modarith/integers/long_arithmetic.hpp>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/poly/scalars/integers.hpp>
#include <numeric>

namespace modlift::detail {

inline constexpr Error no_root{Errc::no_result, "there is no exact root of this degree"};

/// The root with the sign of `n`. Newton's iteration comes down to the floor of the root of ever more of the
/// leading bits, so it takes a step or two at each size. Needs: k > 0.
template <class Int>
Result<Int> scalar_root(Context& context, const Integers<Int>& /*ring*/, const Int& n, std::uint32_t k) {
  if (is_negative(n) && k % 2 == 0) return no_root;
  const std::uint64_t bits = bit_length(n);
  if (bits <= 1 || k == 1) return n;
  if (bits <= k) return no_root;
  MODLIFT_TRY(admit_bits<Int>(context, bits + k));
  const std::uint64_t root_bits = (bits + k - 1) / k;
  const std::uint64_t slack = bit_length(std::uint64_t{k}) + 1;
  Int x{1};
  for (std::uint64_t known = 1;;) {
    const std::uint64_t more = std::min(root_bits - known, known > slack ? known - slack : 1);
    known += more;
    const Int leading = magnitude(n) >> (k * (root_bits - known));
    x = ((x + 1) << more) - 1;
    for (;;) {
      const Int lower = MODLIFT_TRY(long_power(context, x, k - 1));
      const auto [quotient, remainder] = MODLIFT_TRY(long_division(context, leading, lower));
      if (quotient < x) {
        x = (x * (k - 1) + quotient) / k;
        continue;
      }
      if (known < root_bits) break;
      if (quotient != x || !remainder.is_zero()) return no_root;
      return is_negative(n) ? -x : x;
    }
  }
}

/// An l-th root of `c`, for a prime l, by the method of Adleman, Manders and Miller. If `c` is an l^j-th
/// power, the root is an l^(j - 1)-th one. Needs: `c` is a nonzero l-th power.
inline Result<Residue<>> prime_root(Context& context, const PrimeField& field, Residue<> generator,
                                    Residue<> c, std::uint64_t l) {
  std::uint64_t coprime = field.order() - 1;
  while (coprime % l == 0) coprime /= l;
  // (i coprime + 1) / l inverts l modulo `coprime`, so what is left wrong has a power of l as its order.
  const PrimeField small{KnownPrime{}, l};
  const std::uint64_t i = small.value(small.neg(*small.inverse(small.from(coprime))));
  Residue<> x = power(field, c, i * (coprime / l) + (i * (coprime % l) + 1) / l);
  const Residue<> inverse = *field.inverse(c);
  Residue<> step = power(field, generator, coprime);
  for (std::uint64_t order = (field.order() - 1) / coprime / l; order > 1; order /= l) {
    // The order of x^l / c divides `order`. One of l multiples of x makes it l times smaller.
    Residue<> error = power(field, field.mul(power(field, x, l), inverse), order / l);
    for (const Residue<> turn = power(field, step, order); error != field.one(); x = field.mul(x, step)) {
      error = field.mul(error, turn);
      MODLIFT_TRY(context.spend(4));
    }
    step = power(field, step, l);
  }
  return x;
}

/// The root whose value is least. Needs: k > 0.
inline Result<Residue<>> scalar_root(Context& context, const PrimeField& field, Residue<> c,
                                     std::uint32_t k) {
  const std::uint64_t count = std::gcd(field.order() - 1, std::uint64_t{k});
  const std::uint64_t spacing = (field.order() - 1) / count;
  if (is_zero(c) || c == field.one()) return c;
  if (power(field, c, spacing) != field.one()) return no_root;
  constexpr std::uint64_t power_work = 64;
  if (spacing < count / power_work) {
    // Roots are so many that counting up meets one sooner than listing them would end.
    Residue<> x = field.one();
    for (; power(field, x, k) != c; x = field.add(x, field.one())) MODLIFT_TRY(context.spend(power_work));
    return x;
  }
  const Residue<> generator = find_generator(field);
  for (const std::uint64_t l : PrimeFactors{k}) {
    for (std::uint64_t rest = k; rest % l == 0; rest /= l) {
      c = MODLIFT_TRY(prime_root(context, field, generator, c, l));
    }
  }
  const Residue<> unity = power(field, generator, spacing);
  std::uint64_t least = field.value(c);
  for (std::uint64_t i = 1; i < count; ++i) {
    c = field.mul(c, unity);
    least = std::min(least, field.value(c));
    MODLIFT_TRY(context.spend(4));
  }
  return field.from(least);
}

}  // namespace modlift::detail
