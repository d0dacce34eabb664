// The suite for univariate work modulo a word, which runs on every instruction set.
#pragma once

#include <algorithm>
#include <functional>
#include <modlift/compiled/integers.hpp>
#include <modlift/modarith/rings/galois_field.hpp>
#include <modlift/poly/dense/lockstep_gcd.hpp>
#include <modlift/poly/dense/remainder_ring.hpp>
#include <modlift/poly/interpolation/berlekamp_massey.hpp>
#include <modlift/poly/interpolation/root_finder.hpp>
#include <modlift/poly/interpolation/vandermonde.hpp>
#include <set>

#include "support/effort.hpp"
#include "support/every_failure.hpp"
#include "support/failure.hpp"
#include "support/kernel_suite.hpp"

namespace modlift::detail {

using test::plain_product;
using test::Vector;
using Word = std::uint64_t;

/// One to three transform primes, a prime that runs out of roots of unity, and each kind of lane.
constexpr std::array primes{Word{2},
                            Word{3},
                            Word{257},
                            Word{2147483647},
                            tabled_prime(5).prime,
                            (Word{1} << 50) - 27,
                            (Word{1} << 61) - 1,
                            UINT64_MAX - 58};

inline Vector copy(ConstResidues a) { return {a.begin(), a.end()}; }

inline Vector plain_sum(const Montgomery<>& ring, Vector a, const Vector& b) {
  a.resize(std::max(a.size(), b.size()));
  for (std::size_t i = 0; i < b.size(); ++i) a[i] = ring.add(a[i], b[i]);
  return copy(trimmed(Residues{a}));
}

class FastUnivariate : public test::KernelSuite {
 protected:
  void for_each_field(const std::function<void(const PrimeField&, DenseArithmetic&)>& check) {
    for (const Word p : primes) {
      SCOPED_TRACE(testing::Message() << "modulo " << p);
      const PrimeField field = field_of(p);
      DenseArithmetic dense{context, field};
      check(field, dense);
      if (HasFailure()) return;
    }
    EXPECT_EQ(context.memory().in_use(), 0U);
  }

  std::size_t below(std::size_t bound) { return static_cast<std::size_t>(random.below(bound)); }

  /// Its first and last coefficients are not zero.
  Vector polynomial(const Montgomery<>& ring, std::size_t size) {
    Vector a = draw(ring, size);
    if (size != 0 && is_zero(a.back())) a.back() = ring.one();
    if (size != 0 && is_zero(a.front())) a.front() = ring.one();
    return a;
  }

  /// The largest cases are left out when the effort is reduced, as it is under emulation.
  static bool is_too_large(std::size_t size) { return size > test::rounds(1000); }

  /// For operands that are too long for `plain_product`, once the products are tested.
  static Vector product(DenseArithmetic& dense, const Vector& a, const Vector& b) {
    Vector out(a.empty() || b.empty() ? 0 : a.size() + b.size() - 1);
    *dense.multiply(out, a, b);
    return out;
  }

  Vector remainder(const PrimeField& field, Vector a, const Vector& f) {
    *long_division(context, field, a, f, *field.inverse(f.back()));
    a.resize(f.size() - 1);
    return a;
  }

  /// Distinct nonzero elements in ascending order: `count` of them, or as many as a small field gave.
  Vector nodes(const PrimeField& field, std::size_t count) {
    std::set<Word> numbers;
    for (std::size_t i = 0; i < count; ++i) numbers.insert(1 + random.below(field.order() - 1));
    Vector values;
    for (const Word number : numbers) values.push_back(field.from(number));
    return values;
  }

  static Vector with_roots(const PrimeField& field, const Vector& roots) {
    Vector f{field.one()};
    for (const Residue<> root : roots) {
      const Vector before = f;
      f.insert(f.begin(), Residue<>{});
      multiply_add(field, f, field.neg(root), before);
    }
    return f;
  }

  /// A pair with the given gcd, built up from quotients of which about one in `rarity` is up to `longest`.
  std::pair<Vector, Vector> pair_with(DenseArithmetic& dense, const Vector& gcd, std::size_t size,
                                      std::size_t rarity, std::size_t longest) {
    Vector a = gcd;
    Vector b;
    while (a.size() < size) {
      const Vector quotient = polynomial(dense.ring(), 2 + (below(rarity) == 0 ? below(longest) : 0));
      b.resize(a.size() + quotient.size() - 1);
      add_convolution(dense.ring(), b, quotient, a);
      std::swap(a, b);
    }
    return {a, b};
  }
};

}  // namespace modlift::detail
