// Words against cpp_int, and the ways between them.
#include <gtest/gtest.h>

#include <array>
#include <cstdint>
#include <modlift/modarith.hpp>
#include <vector>

#include "modarith/residues.hpp"
#include "support/effort.hpp"
#include "support/failure.hpp"

namespace modlift {
namespace {

/// The neighbours of the powers of two at which a carry or the choice of radix changes.
std::vector<Word> edge_words() {
  std::vector<Word> words{0, 1, 2, 3, UINT64_MAX - 58, UINT64_MAX - 1, UINT64_MAX};
  for (const int bit : {26, 32, 50, 52, 63}) {
    const Word edge = Word{1} << bit;
    words.insert(words.end(), {edge - 1, edge, edge + 1});
  }
  return words;
}

BigInt random_integer(Random& random, Word words) {
  BigInt n;
  while (words-- > 0) n = (n << 64) + random.next();
  return n;
}

TEST(Wide, AProductByHalvesIsExact) {
  for (const Word a : edge_words()) {
    for (const Word b : edge_words()) {
      const auto product = detail::multiply_by_halves(a, b);
      ASSERT_TRUE((BigInt{product.high} << 64) + product.low == BigInt{a} * b) << a << " * " << b;
    }
  }
}

TEST(Montgomery, AgreesWithCppIntAtTheEdgesOfTheWord) {
  Random random{4};
  for (const Word n : edge_words()) {
    if (n % 2 == 0) continue;
    const auto ring = *Montgomery<>::create(n);
    const auto reduced = [&](const BigInt& value) { return static_cast<Word>(value % n); };
    auto operands = edge_words();
    operands.insert(operands.end(), {n - 1, n / 2, n / 2 + 1});
    for (Word i = 0; i < test::rounds(10); ++i) operands.push_back(random.next());
    for (const Word a : operands) {
      SCOPED_TRACE(testing::Message() << a << " modulo " << n);
      const auto x = ring.from(a);
      const auto inverse = ring.inverse(x);
      ASSERT_EQ(inverse.has_value(), std::gcd(a, n) == 1);
      ASSERT_TRUE(!inverse || reduced(BigInt{ring.value(*inverse)} * a) == 1 % n);
      for (const Word b : operands) {
        ASSERT_EQ(ring.value(ring.add(x, ring.from(b))), reduced(BigInt{a} + b)) << b;
        ASSERT_EQ(ring.value(ring.sub(x, ring.from(b))), reduced(BigInt{a} + n - b % n)) << b;
        ASSERT_EQ(ring.value(ring.mul(x, ring.from(b))), reduced(BigInt{a} * b)) << b;
      }
    }
    EXPECT_EQ(ring.from(INT64_MIN), ring.neg(ring.from(Word{1} << 63)));
  }
}

TEST(Crt, ResidueOfAgreesWithDivision) {
  Random random{5};
  for (const Word p : {Word{2}, Word{3}, detail::tabled_prime(0).prime, UINT64_MAX - 58}) {
    const auto field = *PrimeField::create(p);
    for (Word i = 0; i < test::rounds(60); ++i) {
      const BigInt n = random_integer(random, i % 7);
      const auto expected = static_cast<Word>(n % p);
      ASSERT_EQ(field.value(residue_of(field, n)), expected) << "modulo " << p << ", round " << i;
      ASSERT_EQ(field.value(residue_of(field, -n)), (p - expected) % p) << "modulo " << p << ", round " << i;
    }
  }
}

TEST(Crt, RecoversSignedIntegers) {
  Context context;
  Random random{6};
  const std::array<BigInt, 4> planted{0, -1, random_integer(random, 5), -random_integer(random, 5)};
  std::array<BigInt, 4> values;
  BigInt modulus = 1;
  SmoothPrimes primes;
  for (int round = 0; round < 8; ++round) {
    const auto field = *PrimeField::create(round == 3 ? 2 : primes.next().prime);
    std::array<Residue<>, 4> images;
    for (std::size_t i = 0; i < 4; ++i) images[i] = residue_of(field, planted[i]);
    ASSERT_TRUE(chinese_remainder<BigInt>(context, values, modulus, field, images));
  }
  for (std::size_t i = 0; i < 4; ++i) EXPECT_TRUE(symmetric_residue(values[i], modulus) == planted[i]) << i;
  EXPECT_TRUE(symmetric_residue(BigInt{5}, BigInt{10}) == 5);
}

TEST(Crt, RefusesASharedFactorAndAPassedLimit) {
  Context context;
  BigInt modulus = 21;
  const auto fold = [&](Word n) {
    return chinese_remainder<BigInt>(context, {}, modulus, *Montgomery<>::create(n), {});
  };
  EXPECT_EQ(fold(15).error().code, Errc::bad_input);
  context.limits.integer_bits = 8;
  EXPECT_EQ(fold(101).error().code, Errc::limit);
  EXPECT_TRUE(modulus == 21);
}

TEST(Crt, AFixedIntegerReportsOverflowAndKeepsItsValue) {
  using Int = FixedInt<192>;
  Context context;
  std::array<Int, 1> values;
  Int modulus = 1;
  for (std::size_t i = 0; i < 4; ++i) {
    const auto field = *PrimeField::create(detail::tabled_prime(i).prime);
    const Status status = chinese_remainder<Int>(context, values, modulus, field, std::array{field.from(-7)});
    EXPECT_TRUE(i < 3 ? static_cast<bool>(status) : status.error().code == Errc::overflow) << i;
    EXPECT_TRUE(symmetric_residue(values[0], modulus) == -7) << i;
  }
}

TEST(RationalReconstruction, FindsFractionsOfAnyBalance) {
  Context context;
  Random random{7};
  const auto field = *PrimeField::create(UINT64_MAX - 58);
  for (Word i = 0; i < test::rounds(300); ++i) {
    const Word split = random.below(31);
    const auto n = static_cast<std::int64_t>(random.below(Word{1} << split)) * (i % 2 == 0 ? 1 : -1);
    const auto d = static_cast<std::int64_t>(1 + random.below(Word{1} << (30 - split)));
    const Word residue = field.value(field.mul(field.from(n), *field.inverse(field.from(d))));
    const Fraction<BigInt> expected{n / std::gcd(n, d), d / std::gcd(n, d)};
    ASSERT_TRUE(*reconstruct_rational(context, BigInt{residue}, BigInt{field.order()}) == expected)
        << n << '/' << d;
  }
}

TEST(RationalReconstruction, FindsNothingWhenEveryQuotientIsSmall) {
  Context context;
  EXPECT_EQ(failure(reconstruct_rational(context, BigInt{832040}, BigInt{1346269})),
            Errc::no_result);  // Fibonacci numbers
}

}  // namespace
}  // namespace modlift
