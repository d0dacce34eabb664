// Integers to their residues modulo a few primes and back, beside cpp_int.
#include <gtest/gtest.h>

#include <cstdint>
#include <modlift/modarith/integers/residue_system.hpp>
#include <vector>

#include "naturals.hpp"
#include "support/kernel_suite.hpp"

namespace modlift::detail {
namespace {

class ResidueSystems : public test::KernelSuite {
 protected:
  static BigInt modulus_of(const ResidueSystem& system) {
    BigInt product = 1;
    for (std::size_t i = 0; i < system.size(); ++i) product *= system.field(i).modulus();
    return product;
  }
  static Residue<> plain_residue(const PrimeField& field, const BigInt& n) {
    const Residue<> size = field.from(static_cast<std::uint64_t>(abs(n) % field.modulus()));
    return n < 0 ? field.neg(size) : size;
  }
};

TEST_P(ResidueSystems, TakeTheFewestPrimesThatHoldTheBits) {
  for (std::size_t primes = 1; primes <= ResidueSystem::most_primes; ++primes) {
    const ResidueSystem system{GetParam(), primes};
    EXPECT_EQ(system.bits(), msb(modulus_of(system) / 2));
    EXPECT_EQ(ResidueSystem::primes_for(system.bits()), primes);
    EXPECT_EQ(ResidueSystem::primes_for(system.bits() + 1), primes + 1);
  }
}

TEST_P(ResidueSystems, CombineResiduesToTheSymmetricIntegerAtAnyWidth) {
  for (std::size_t primes = 1; primes <= ResidueSystem::most_primes; ++primes) {
    const ResidueSystem system{GetParam(), primes};
    const BigInt half = modulus_of(system) / 2;
    std::vector<BigInt> values{0, 1, -1, half, -half};
    for (std::size_t more = primes % 2 == 0 ? 290 : 0; more > 0; --more) {
      values.push_back(test::draw_integer(random, 1 + test::size_below(random, 13)) % half *
                       (more % 2 == 0 ? 1 : -1));
    }
    test::Vector residues;
    for (std::size_t i = 0; i < primes; ++i) {
      for (const BigInt& value : values) residues.push_back(plain_residue(system.field(i), value));
    }
    for (const std::size_t width : {std::size_t{1}, system.width(), system.width() + 2}) {
      test::Natural limbs(values.size() * width);
      const MatrixView<Limb> out{limbs.data(), values.size(), width};
      system.combine(out, {residues.data(), primes, values.size()});
      for (std::size_t j = 0; j < values.size(); ++j) {
        const BigInt wrapped = (values[j] + (BigInt{1} << 1024)) % (BigInt{1} << 64 * width);
        ASSERT_EQ(test::value_of(out.row(j)), wrapped) << primes << " primes, " << width << " limbs";
      }
    }
  }
}

TEST_P(ResidueSystems, ReduceSignedLimbsOfAnyLength) {
  for (const std::size_t words : {0U, 1U, 2U, 3U, 4U, 11U, 12U, 13U, 24U, 26U, 256U, 258U, 600U}) {
    const ResidueSystem system{GetParam(), 1 + test::size_below(random, 16)};
    std::vector<test::Natural> sizes(words % 2 == 0 ? 70 : 1);
    for (auto& size : sizes)
      size = test::draw_natural(
          random, test::size_below(random, 2) == 0 ? words : test::size_below(random, words + 1));
    const auto number = [&](std::size_t j) { return SignedLimbs{sizes[j], j % 3 == 0}; };
    test::Vector residues = draw(system.field(0), system.size() * sizes.size());
    const MatrixView<Residue<>> out{residues.data(), system.size(), sizes.size()};
    system.reduce(out, words, number);
    test::Vector alone(sizes.size());
    for (std::size_t i = 0; i < system.size(); ++i) {
      reduce_integers(system.field(i), alone, words, [&](std::size_t j) { return std::optional{number(j)}; });
      for (std::size_t j = 0; j < sizes.size(); ++j) {
        const auto expected =
            plain_residue(system.field(i), test::value_of(sizes[j]) * (j % 3 == 0 ? -1 : 1));
        ASSERT_TRUE(out.row(i)[j] == expected && alone[j] == expected) << words << " limbs, number " << j;
      }
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Kernels, ResidueSystems, test::each_kernel(), test::kernel_name);

}  // namespace
}  // namespace modlift::detail
