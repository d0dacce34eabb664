// The passes over many terms and wide coefficients, on every instruction set, against cpp_int.
#include <array>
#include <map>
#include <modlift/compiled/poly.hpp>
#include <modlift/poly/terms/monomial_values.hpp>

#include "support/effort.hpp"
#include "support/failure.hpp"
#include "support/kernel_suite.hpp"

namespace modlift::detail {
namespace {

/// Of either sign and about `bits` bits, and often all ones or a power of two.
BigInt corner_integer(Random& random, unsigned bits) {
  BigInt n = BigInt{1} << bits;
  const std::uint64_t kind = random.below(4);
  if (kind == 1) --n;
  for (unsigned i = 0; kind > 1 && i + 64 <= bits; i += 64) n += BigInt{random.next()} << i;
  return random.below(2) == 0 ? n : -n;
}

class TermPasses : public test::KernelSuite {
 protected:
  static constexpr std::array<std::uint64_t, 5> moduli{2, 3, tabled_prime(0).prime,
                                                       (std::uint64_t{1} << 50) + 55, UINT64_MAX - 58};

  static Residue<> by_division(const Montgomery<>& ring, const BigInt& n) {
    const Residue<> size = ring.from(static_cast<std::uint64_t>(magnitude(n) % ring.modulus()));
    return n < 0 ? ring.neg(size) : size;
  }
};

TEST_P(TermPasses, SignedWordsReduceAsByDivision) {
  std::vector<std::int64_t> words{0, 1, -1, INT64_MAX, INT64_MIN, -3, std::int64_t{1} << 32};
  while (words.size() < 43) words.push_back(static_cast<std::int64_t>(random.next()) >> random.below(64));
  for (const std::uint64_t p : moduli) {
    test::Vector residues(words.size());
    reduce_words(ring_of(p), residues, words);
    for (std::size_t i = 0; i < words.size(); ++i)
      EXPECT_EQ(residues[i], by_division(ring_of(p), words[i])) << words[i] << " modulo " << p;
  }
}

TEST_P(TermPasses, IntegersOfUnevenWidthsReduceAsByDivision) {
  for (const unsigned words : {1U, 9U, 256U, 257U}) {
    std::vector<BigInt> numbers{0, (BigInt{1} << 64 * words) - 1};
    while (numbers.size() < (words == 9 ? 333 : 21))
      numbers.push_back(corner_integer(random, static_cast<unsigned>(random.below(64 * words))));
    for (const std::uint64_t p : moduli) {
      const Montgomery<> ring = ring_of(p);
      test::Vector residues(numbers.size(), ring.one());
      reduce_integers(ring, residues, words,
                      [&](std::size_t i) { return i % 7 == 6 ? nullptr : &numbers[i]; });
      for (std::size_t i = 0; i < numbers.size(); ++i) {
        ASSERT_EQ(residues[i], i % 7 == 6 ? ring.one() : by_division(ring, numbers[i]))
            << words << " words modulo " << p;
      }
    }
  }
}

TEST_P(TermPasses, ManyValuesAreRecoveredFromTheirResidues) {
  std::vector<BigInt> planted;
  while (planted.size() < 270)
    planted.push_back(corner_integer(random, static_cast<unsigned>(random.below(160))));
  std::vector<BigInt> values(planted.size());
  BigInt modulus = 1;
  for (const std::uint64_t p : moduli) {
    test::Vector residues;
    for (const BigInt& n : planted) residues.push_back(by_division(ring_of(p), n));
    ASSERT_TRUE(chinese_remainder<BigInt>(context, values, modulus, ring_of(p), residues));
  }
  for (std::size_t i = 0; i < values.size(); ++i)
    EXPECT_TRUE(symmetric_residue(values[i], modulus) == planted[i]) << i;
}

TEST_P(TermPasses, MonomialValuesAreProductsOfPowersAtEverySizeOfTable) {
  for (const auto& [variables, degree, count] :
       {std::array<std::uint32_t, 3>{3, 20, 9}, {5, 20, 200}, {9, 60, 700}, {30, 5, 700}}) {
    const PrimeField field = field_of(moduli[(variables + 2) % moduli.size()]);
    const Layout layout = *Layout::fitting(variables, degree);
    const test::Vector point = draw(field, variables);
    std::vector<std::uint64_t> words(std::size_t{count} * layout.words);
    test::Vector values = draw(field, count);
    test::Vector expected = values;
    for (std::size_t i = 0; i < count; ++i) {
      std::vector<Exponent> exponents(variables, 3);
      for (std::size_t v = 2; v < variables; ++v)
        exponents[v] = static_cast<Exponent>(random.below(degree + 1));
      for (std::size_t v = 0; v < variables; ++v)
        expected[i] = field.mul(expected[i], power(field, point[v], exponents[v]));
      layout.pack(exponents.data(), &words[i * layout.words]);
    }
    test::Vector scratch(count);
    MonomialValues<PrimeField>::create(context, field, {layout, words.data(), count},
                                       std::vector<Exponent>(variables, degree), point)
        ->multiply(0, values, scratch);
    EXPECT_EQ(values, expected) << variables;
  }
}

INSTANTIATE_TEST_SUITE_P(Each, TermPasses, test::each_kernel(), test::kernel_name);

class WideSums : public testing::Test {
 protected:
  using TermMap = std::map<Exponent, BigInt>;

  Poly<Integers<>> build(const TermMap& terms) {
    std::vector<Exponent> exponents;
    std::vector<BigInt> coefficients;
    for (const auto& [exponent, coefficient] : terms) {
      exponents.push_back(exponent);
      coefficients.push_back(coefficient);
    }
    return *from_terms(context, ring, exponents, coefficients);
  }

  void check(const TermMap& a, const TermMap& b) {
    TermMap product;
    for (const auto& [i, x] : a) {
      for (const auto& [j, y] : b) product[i + j] += x * y;
    }
    EXPECT_TRUE(*multiply(context, build(a), build(b)) == build(product));
    EXPECT_TRUE(*divide(context, build(product), build(b)) == build(a));
    product.begin()->second += 1;
    EXPECT_EQ(failure(divide(context, build(product), build(b))), Errc::no_result);
  }

  Context context;
  std::array<std::string_view, 1> names{"x"};
  PolyRing<Integers<>> ring{Integers{}, names};
};

TEST_F(WideSums, ProductsAndQuotientsAreExactAtEveryWidth) {
  for (std::uint64_t seed = 0; seed < test::rounds(150); ++seed) {
    SCOPED_TRACE(seed);
    Random random{seed};
    const Exponent stride = seed % 2 == 0 ? 1 : 100'000;  // The dense accumulator, and the hashed one.
    std::array<TermMap, 2> operands;
    for (TermMap& terms : operands) {
      const auto bits =
          static_cast<unsigned>(64 * random.below(seed % 10 == 0 ? 80 : 3) + 56 + random.below(10));
      while (terms.size() < 7) {
        terms[static_cast<Exponent>(random.below(12)) * stride] =
            corner_integer(random, random.below(5) == 0 ? 3 : bits);
      }
    }
    check(operands[0], operands[1]);
  }
}

TEST_F(WideSums, AQuotientMayBeFarWiderThanItsDividend) {
  // (1 + x + ... + x^15)^40 times (1 - x)^40 is (1 - x^16)^40, which has 38 bits against their 153 and 38.
  TermMap sums{{0, BigInt{1} << 70}};
  TermMap differences{{0, 1}};
  for (int round = 0; round < 40; ++round) {
    for (const auto& [exponent, value] : TermMap{sums}) {
      for (Exponent i = 1; i < 16; ++i) sums[exponent + i] += value;
    }
    for (const auto& [exponent, value] : TermMap{differences}) differences[exponent + 1] -= value;
  }
  check(sums, differences);
}

TEST_F(WideSums, ACancelledProductOfCoefficientsIsNotTakenForAFinishedOne) {
  const auto a = build({{0, (BigInt{1} << 300'000) - 1}});
  int polls = 0;
  const auto stop_once = [&](const Context&) { return ++polls != 2; };
  context.monitor = stop_once;
  EXPECT_EQ(failure(multiply(context, a, a)), Errc::cancelled);
  EXPECT_TRUE(multiply(context, a, a)->coefficient(0) == (BigInt{1} << 600'000) - (BigInt{1} << 300'001) + 1);
}

}  // namespace
}  // namespace modlift::detail
