// Many primes at once, beside one prime at a time.
#include <gtest/gtest.h>

#include <algorithm>
#include <cstdint>
#include <modlift/modarith/integers/prime_tree.hpp>
#include <modlift/modarith/primes/prime_source.hpp>
#include <vector>

#include "naturals.hpp"
#include "support/every_failure.hpp"
#include "support/failure.hpp"
#include "support/kernel_suite.hpp"

namespace modlift::detail {
namespace {

/// Smooth primes, after a few of other widths.
std::vector<PrimeField> many_fields(std::size_t count, Kernel kernel) {
  std::vector<PrimeField> fields;
  for (const std::uint64_t p : {UINT64_MAX - 58, UINT64_MAX - 82, std::uint64_t{3}, std::uint64_t{65537}}) {
    if (fields.size() < count) fields.push_back(*PrimeField::create(p));
  }
  Context context;
  for (PrimeSource primes; fields.size() < count;)
    fields.emplace_back(KnownPrime{}, primes.next(context).prime);
  for (PrimeField& field : fields) field.set_kernel(kernel);
  return fields;
}

test::Vector residues_by_prime(const std::vector<PrimeField>& fields, const std::vector<BigInt>& values) {
  test::Vector residues;
  for (const PrimeField& field : fields) {
    for (const BigInt& value : values) residues.push_back(residue_of(field, value));
  }
  return residues;
}

class PrimeTrees : public test::KernelSuite {
 protected:
  PrimeTrees() { context.kernel = GetParam(); }
};

TEST_P(PrimeTrees, ReduceIntegersOfUnevenWidthsAtTheEdgesOfEachMethod) {
  struct Shape {
    std::size_t primes, columns, limbs;
  };
  for (const auto [primes, columns, limbs] :
       {Shape{1, 1, 0}, Shape{2, 5, 1}, Shape{5, 33, 95}, Shape{7, 64, 97}, Shape{257, 9, 193},
        Shape{3, 16, 400}, Shape{3, 17, 400}, Shape{9, 1, 3100}, Shape{1024, 2, 2049}, Shape{1025, 3, 2049},
        Shape{2700, 3, 2049}, Shape{2700, 3, 5000}}) {
    const auto fields = many_fields(primes, GetParam());
    std::vector<test::Natural> sizes;
    std::vector<BigInt> values;
    for (std::size_t j = 0; j < columns; ++j) {
      sizes.push_back(test::draw_natural(random, j % 3 == 0 ? limbs : test::size_below(random, limbs + 1)));
      values.push_back(test::value_of(sizes[j]) * (j % 2 == 0 ? -1 : 1));
    }
    LimbArithmetic arithmetic{context};
    test::Vector residues = draw(fields[0], primes * columns);
    const auto number = [&](std::size_t j) { return SignedLimbs{sizes[j], j % 2 == 0}; };
    ASSERT_TRUE(
        PrimeTree::create(arithmetic, fields)->reduce({residues.data(), primes, columns}, limbs, number));
    for (std::size_t i = 0; i < primes; i += i < 4 || primes - i < 20 || primes < 1000 ? 1U : 17U) {
      ASSERT_TRUE(std::ranges::equal(ConstResidues{&residues[i * columns], columns},
                                     residues_by_prime({fields[i]}, values)))
          << "prime " << i << " of " << primes << ", " << limbs << " limbs";
    }
  }
}

TEST_P(PrimeTrees, ExtendValuesByManyPrimesAtOnce) {
  for (const std::size_t primes : {1U, 2U, 3U, 5U, 64U, 300U, 2100U}) {
    const auto fields = many_fields(primes, GetParam());
    BigInt modulus = BigInt{1} << random.below(primes % 2 == 0 ? 9000 : 2);
    BigInt whole = modulus;
    for (const PrimeField& field : fields) whole *= field.modulus();
    std::vector<BigInt> expected{0, whole - 1, whole / 2};
    while (expected.size() < 35 && primes < 1000)
      expected.push_back(test::draw_integer(random, word_count(whole)) % whole);
    std::vector<BigInt> values;
    for (const BigInt& value : expected) values.push_back(value & (modulus - 1));
    const test::Vector residues = residues_by_prime(fields, expected);
    ASSERT_TRUE(chinese_remainder_by_tree<BigInt>(context, values, modulus, fields,
                                                  {residues.data(), primes, values.size()}));
    EXPECT_TRUE(values == expected && modulus == whole) << primes;
  }
}

INSTANTIATE_TEST_SUITE_P(Kernels, PrimeTrees, test::each_kernel(), test::kernel_name);

TEST(PrimeTree, SurvivesEachFailureAndKeepsToTheLimit) {
  Random random{4};
  const auto fields = many_fields(40, Kernel::automatic);
  std::vector<BigInt> expected(34);
  for (BigInt& value : expected) value = test::draw_integer(random, 30);
  const test::Vector residues = residues_by_prime(fields, expected);
  const auto trial = [&](Context& context) -> Status {
    std::vector<BigInt> values(expected.size());
    BigInt modulus = 1;
    MODLIFT_TRY(chinese_remainder_by_tree<BigInt>(context, values, modulus, fields,
                                                  {residues.data(), fields.size(), values.size()}));
    return test::right_if(values == expected);
  };
  test::fail_each_allocation(trial);
  test::cancel_at_each_check(trial, 61);
  Context context;
  context.limits.integer_bits = 1900;
  EXPECT_EQ(failure(trial(context)), Errc::limit);
}

}  // namespace
}  // namespace modlift::detail
