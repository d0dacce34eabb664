// The suite for lifts and factors in one variable.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <modlift/compiled/univariate.hpp>
#include <string>
#include <vector>

#include "support/effort.hpp"
#include "support/every_failure.hpp"
#include "support/failure.hpp"

namespace modlift::univariate_test {

using Dense = DensePoly<Integers<>>;
/// Coefficients from the highest, as a polynomial is written.
using Written = std::vector<BigInt>;
using List = std::vector<Written>;

constexpr std::uint64_t top_prime = UINT64_MAX - 58;

inline Written written(const Dense& a) { return {a.coefficients().rbegin(), a.coefficients().rend()}; }

inline List written(const Result<Buffer<Dense>>& polys) {
  List list;
  if (!polys) {
    ADD_FAILURE() << polys.error().message;
    return list;
  }
  for (const Dense& a : *polys) list.push_back(written(a));
  return list;
}

inline Written times(const Written& a, const Written& b) {
  Written product(a.empty() ? 0 : a.size() + b.size() - 1);
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) product[i + j] += a[i] * b[j];
  }
  return product;
}

inline Written plus(Written a, Written b) {
  if (a.size() < b.size()) a.swap(b);
  for (std::size_t i = 0; i < b.size(); ++i) a[a.size() - b.size() + i] += b[i];
  return a;
}

inline Written product_of(const List& factors) {
  Written product{1};
  for (const Written& factor : factors) product = times(product, factor);
  return product;
}

inline List modulo(List list, const BigInt& modulus) {
  for (Written& a : list) {
    for (BigInt& n : a) n = symmetric_residue<BigInt>((n % modulus + modulus) % modulus, modulus);
  }
  return list;
}

inline List sorted(List list) {
  std::sort(list.begin(), list.end(), [](const Written& a, const Written& b) {
    return a.size() != b.size() ? a.size() < b.size() : a < b;
  });
  return list;
}

/// The minimal polynomial of the sum of the square roots. With f(x + s) = even + s odd, the next is
/// even^2 - s^2 odd^2.
inline Written swinnerton_dyer(const std::vector<int>& primes) {
  Written f{1, 0};
  for (const int prime : primes) {
    Written even{0};
    Written odd{0};
    for (const BigInt& coefficient : f) {
      const Written next = plus(plus(times(even, {1, 0}), times(odd, {prime})), {coefficient});
      odd = plus(times(odd, {1, 0}), even);
      even = next;
    }
    f = plus(times(even, even), times(times(odd, odd), {-prime}));
    while (f[0] == 0) f.erase(f.begin());
  }
  return f;
}

inline Written shifted(const Written& f, int by) {
  Written result{f[0]};
  for (std::size_t i = 1; i < f.size(); ++i) result = plus(times(result, {1, by}), {f[i]});
  return result;
}

class Univariate : public testing::Test {
 protected:
  Dense dense(const Written& a) {
    return *from_coefficients(context, Integers<>{}, Written{a.rbegin(), a.rend()});
  }

  std::vector<Dense> all(const List& list) {
    std::vector<Dense> polys;
    for (const Written& a : list) polys.push_back(dense(a));
    return polys;
  }

  Result<Buffer<Dense>> residues(const Written& a, const List& images, std::uint64_t prime,
                                 std::uint64_t power, const UnivariateLiftOptions<BigInt>& options = {}) {
    return lift_residues(context, dense(a), all(images), prime, power, options);
  }
  Result<Buffer<Dense>> factors(const Written& a, const List& images, std::uint64_t prime,
                                const UnivariateLiftOptions<BigInt>& options = {}) {
    return lift_factors(context, dense(a), all(images), prime, options);
  }
  Result<Buffer<Dense>> diophant(const Written& c, const List& images, std::uint64_t prime,
                                 std::uint64_t power) {
    return univariate_diophant(context, dense(c), all(images), prime, power);
  }
  Result<Buffer<Dense>> factor(const Written& a) { return factor_squarefree(context, dense(a)); }

  Written random_poly(std::size_t size, unsigned bits) {
    Written a(size);
    for (BigInt& n : a) {
      for (unsigned done = 0; done < bits; done += 64) n = (n << 64) + random.next();
      n >>= (64 - bits % 64) % 64;
      if (random.below(2) == 0) n = -n;
    }
    return a;
  }

  /// Primitive polynomials with positive leading coefficients, which are coprime modulo the prime.
  List coprime_factors(std::size_t count, std::size_t most_degree, unsigned bits, std::uint64_t prime) {
    const PrimeField field = *PrimeField::create(prime);
    const auto image = [&](const Written& a) {
      std::vector<Residue<>> values;
      for (auto n = a.rbegin(); n != a.rend(); ++n) values.push_back(residue_of(field, *n));
      return *from_coefficients(context, field, values);
    };
    List list;
    while (list.size() < count) {
      Written a = random_poly(2 + static_cast<std::size_t>(random.below(most_degree)), bits);
      a[0] = abs(a[0]);
      a[1] = 1;
      const auto is_coprime = [&](const Written& b) {
        return monic_gcd(context, image(a), image(b))->degree() == 0;
      };
      if (a[0] % prime != 0 && std::all_of(list.begin(), list.end(), is_coprime)) list.push_back(a);
    }
    return list;
  }

  Context context;
  Random random{1};
};

}  // namespace modlift::univariate_test
