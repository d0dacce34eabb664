// Products, quotients and gcds of limbs beside cpp_int, on both sides of each change of method.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <modlift/modarith/integers/limb_euclid.hpp>
#include <modlift/modarith/integers/radix.hpp>
#include <utility>
#include <vector>

#include "naturals.hpp"
#include "support/every_failure.hpp"
#include "support/kernel_suite.hpp"

namespace modlift::detail {
namespace {

using test::Natural;
using test::value_of;

class LimbMethods : public test::KernelSuite {
 protected:
  LimbMethods() { context.kernel = GetParam(); }

  Natural natural(std::size_t size) { return test::draw_natural(random, size); }

  static void expect_product(LimbArithmetic& arithmetic, const Natural& a, const Natural& b) {
    Natural product(a.size() + b.size() + 1, 7);
    ASSERT_TRUE(arithmetic.multiply(product, a, b));
    ASSERT_TRUE(value_of(product) == value_of(a) * value_of(b)) << a.size() << " by " << b.size();
  }

  /// The remainder is the least, the greatest, or any.
  void expect_division(LimbArithmetic& arithmetic, std::size_t length, std::size_t size,
                       std::size_t divisions) {
    const Natural b = natural(size);
    const BigInt q = value_of(natural(length));
    const LimbArithmetic::Frame frame{arithmetic};
    const auto prepared = *arithmetic.prepare(b, length, divisions);
    for (const BigInt& r : {BigInt{0}, value_of(b) - 1, value_of(b) >> 1 >> random.below(64 * size)}) {
      const Natural a = test::limbs_of(q * value_of(b) + r);
      Natural quotient(length + 1, 7);
      Natural remainder(size + 1, 7);
      ASSERT_TRUE(divisions == 1 ? arithmetic.divide(quotient, remainder, a, b)
                                 : arithmetic.divide(quotient, remainder, a, prepared));
      ASSERT_TRUE(value_of(quotient) == q && value_of(remainder) == r) << length << " times " << size;
    }
  }
};

TEST_P(LimbMethods, MultiplyEveryPairOfShortLengths) {
  LimbArithmetic arithmetic{context};
  for (std::size_t n = 0; n <= 34; ++n) {
    for (std::size_t m = 0; m <= 34; ++m) expect_product(arithmetic, natural(n), natural(m));
  }
}

TEST_P(LimbMethods, MultiplyAndSquareAtTheEdgesOfEachMethod) {
  LimbArithmetic arithmetic{context};
  for (const std::size_t edge : {28U, 64U, 320U, 400U, 850U, 2000U}) {
    for (const std::size_t n : {edge - 1, edge, edge + 1}) {
      const Natural a = natural(n);
      expect_product(arithmetic, a, a);
      for (const std::size_t m : {std::size_t{2}, n / 2, n / 2 + 1, 2 * n + 1})
        expect_product(arithmetic, a, natural(m));
    }
  }
}

TEST_P(LimbMethods, FillTheTransformsPrimesWithTheLargestSums) {
  LimbArithmetic arithmetic{context};
  for (std::size_t n = 2000; n < 4200; n += 137) {
    const Natural ones(n, UINT64_MAX);
    Natural square(2 * n, UINT64_MAX);
    std::fill_n(square.begin(), n + 1, 0);
    square[0] = 1;
    square[n] = UINT64_MAX - 1;
    EXPECT_TRUE(std::ranges::equal(*arithmetic.product(ones, ones), square)) << n;
  }
}

TEST_P(LimbMethods, MultiplyInWhateverMemoryThereIs) {
  const Natural a = natural(2100);
  const Natural b = natural(2001);
  for (const std::size_t limit : {0U, 20'000U, 100'000U, 250'000U}) {
    context.memory().set_limit(limit);
    LimbArithmetic arithmetic{context};
    expect_product(arithmetic, a, b);
  }
}

TEST_P(LimbMethods, DivideAtTheEdgesOfEachMethod) {
  LimbArithmetic arithmetic{context};
  for (const std::size_t size : {1U, 2U, 3U, 9U, 10U, 24U, 25U, 30U, 48U, 49U, 99U, 100U, 300U, 901U}) {
    for (const std::size_t length : {0U, 1U, 2U, 9U, 10U, 24U, 30U, 65U, 100U, 300U, 901U}) {
      expect_division(arithmetic, length, size, 1);
      if (size * length < 100'000) expect_division(arithmetic, length, size, 100);
    }
  }
}

TEST_P(LimbMethods, DivideShortNumbersWhoseTopLimbsMislead) {
  LimbArithmetic arithmetic{context};
  for (std::uint64_t round = test::rounds(1500); round > 0; --round) {
    expect_division(arithmetic, test::size_below(random, 5), 1 + test::size_below(random, 5), 1);
  }
}

TEST_P(LimbMethods, FindTheGcdOfNumbersThatAreBuiltFromTheirQuotients) {
  LimbArithmetic arithmetic{context};
  for (const std::size_t size : {1U, 2U, 3U, 5U, 20U, 77U, 80U, 189U, 192U, 600U}) {
    for (const std::size_t widest : {0U, 1U, 3U, 150U}) {
      const BigInt common =
          test::draw_integer(random, 1 + test::size_below(random, widest % 2 == 0 ? 2 : size));
      BigInt a = 1;
      BigInt b = 0;
      while (word_count(a) < size) {
        b += a * (widest == 0 ? 1 : test::draw_quotient(random, widest));
        a.swap(b);
      }
      if (random.below(2) == 0) a.swap(b);
      const LimbArithmetic::Frame frame{arithmetic};
      EXPECT_TRUE(value_of(*limb_gcd(arithmetic, test::limbs_of(a * common), test::limbs_of(b * common))) ==
                  common)
          << size << " limbs, quotients of up to " << widest;
    }
  }
}

TEST_P(LimbMethods, ConvertDecimalGroupsBothWays) {
  LimbArithmetic arithmetic{context};
  for (const std::size_t size : {1U, 2U, 15U, 16U, 17U, 33U, 64U, 65U, 130U, 257U, 700U}) {
    for (int round = 0; round < 4; ++round) {
      Natural groups = natural(size);
      BigInt value;
      for (std::size_t i = size; i-- > 0;) {
        groups[i] = std::min(groups[i], group_radix - 1);
        value = value * group_radix + groups[i];
      }
      Natural number = groups;
      ASSERT_TRUE(groups_to_limbs(arithmetic, number) && value_of(number) == value) << size;
      ASSERT_TRUE(limbs_to_groups(arithmetic, number) && number == groups) << size;
    }
  }
}

TEST_P(LimbMethods, ConvolveSignedCoefficientsOfAnyWidths) {
  LimbConvolver convolver{context};
  for (std::uint64_t round = 0; round < test::rounds(60); ++round) {
    std::array<std::vector<Natural>, 2> sizes;
    std::array<LimbConvolver::Shape, 2> shapes;
    for (std::size_t k = 0; k < 2; ++k) {
      shapes[k] = {1 + test::size_below(random, 40), 1 + random.below(40U << random.below(7))};
      const BigInt most = (BigInt{1} << shapes[k].bits) - 1;
      for (std::size_t i = 0; i < shapes[k].size; ++i) {
        sizes[k].push_back(
            test::limbs_of(round % 3 == 0 ? most : test::draw_integer(random, word_count(most)) & most));
      }
    }
    const auto left = [&](std::size_t i) { return SignedLimbs{sizes[0][i], round % 2 == 0 || i % 3 == 0}; };
    const auto right = [&](std::size_t i) { return SignedLimbs{sizes[1][i], round % 3 != 0 && i % 2 == 0}; };
    const std::size_t length = shapes[0].size + shapes[1].size - 1;
    const auto first = static_cast<std::size_t>(round % 4 == 1 ? random.below(length) : 0);
    const auto width = static_cast<std::size_t>((shapes[0].bits + shapes[1].bits) / 64 + 1 + round % 3);
    Natural limbs((length - first) * width, 7);
    const MatrixView<Limb> out{limbs.data(), length - first, width};
    ASSERT_TRUE(convolver.multiply(out, {shapes[0], left}, {shapes[1], right}, first));

    std::vector<BigInt> sums(length, BigInt{1} << (64 * width + 64));
    for (std::size_t i = 0; i < shapes[0].size; ++i) {
      for (std::size_t j = 0; j < shapes[1].size; ++j) {
        sums[i + j] += value_of(left(i).limbs) * value_of(right(j).limbs) *
                       (left(i).negative == right(j).negative ? 1 : -1);
      }
    }
    for (std::size_t i = first; i < length; ++i) {
      ASSERT_TRUE(value_of(out.row(i - first)) == (sums[i] & ((BigInt{1} << 64 * width) - 1))) << round;
    }
  }
}

TEST_P(LimbMethods, SquareALongPolynomialOfOneWordCoefficients) {
  constexpr std::size_t size = 1500;
  const Natural word{UINT64_MAX};
  const auto alternating = [&](std::size_t i) { return SignedLimbs{word, i % 2 != 0}; };
  const LimbConvolver::Operand a{{size, 64}, alternating};
  Natural limbs(3 * (2 * size - 1));
  const MatrixView<Limb> out{limbs.data(), 2 * size - 1, 3};
  ASSERT_TRUE(LimbConvolver{context}.multiply(out, a, a));
  for (std::size_t i = 0; i < out.rows; ++i) {
    const BigInt sum = value_of(word) * value_of(word) * std::min(i + 1, out.rows - i);
    ASSERT_TRUE(value_of(out.row(i)) == (i % 2 == 0 ? sum : (BigInt{1} << 192) - sum)) << i;
  }
}

INSTANTIATE_TEST_SUITE_P(Kernels, LimbMethods, test::each_kernel(), test::kernel_name);

TEST(LimbArithmetic, SurvivesEachFailedAllocationAndEachCancellation) {
  Random random{5};
  const Natural common = test::draw_natural(random, 2000);
  const BigInt u = test::draw_integer(random, 130);
  const Natural first = test::limbs_of(u * test::draw_integer(random, 1900) + 1);
  const Natural second = test::limbs_of(u * value_of(common));
  const auto trial = [&](Context& context) -> Status {
    LimbArithmetic arithmetic{context};
    const Limbs product = MODLIFT_TRY(arithmetic.product(first, common));
    return test::right_if(std::ranges::equal(MODLIFT_TRY(limb_gcd(arithmetic, product, second)), common));
  };
  test::fail_each_allocation(trial);
  test::cancel_at_each_check(trial, has_vector_product(Kernel::automatic) ? 37 : 997);
}

}  // namespace
}  // namespace modlift::detail
