// Primality, smooth primes and logarithms.
#include "modarith/residues.hpp"

namespace modlift {
namespace {

TEST(Primality, AgreesWithASieve) {
  std::vector<bool> composite(100'000);
  for (std::size_t n = 0; n < composite.size(); ++n) {
    ASSERT_EQ(is_prime(n), n >= 2 && !composite[n]) << n;
    for (std::size_t k = 2 * n; n >= 2 && k < composite.size(); k += n) composite[k] = true;
  }
}

TEST(Primality, RejectsStrongPseudoprimes) {
  for (const Word n :
       {Word{829} * 1657, Word{2251} * 11251, Word{151} * 751 * 28351, Word{6763} * 10627 * 29947,
        Word{1303} * 16927 * 157543, Word{10670053} * 32010157, Word{149491} * 747451 * 34233211}) {
    EXPECT_FALSE(is_prime(n)) << n;
  }
}

TEST(Primality, FactorsSquaresAndProductsOfLargePrimes) {
  const auto factors = [](Word n) {
    const detail::PrimeFactors found{n};
    return std::set<Word>(found.begin(), found.end());
  };
  EXPECT_EQ(factors(Word{4294967291} * 4294967279), (std::set<Word>{4294967279, 4294967291}));
  EXPECT_EQ(factors(Word{257} * 257 * 12), (std::set<Word>{2, 3, 257}));
  EXPECT_EQ(factors(UINT64_MAX), (std::set<Word>{3, 5, 17, 257, 641, 65537, 6700417}));
}

TEST(SmoothPrimes, TheTableHoldsTheLargestPrimesOfItsFormWithTheirLeastGenerators) {
  Word candidate = vector_limit + 1;
  for (std::size_t i = 0; i < detail::tabled_prime_count; ++i) {
    do {
      candidate -= Word{1} << 39;
    } while (!is_prime(candidate));
    ASSERT_EQ(detail::tabled_prime(i).prime, candidate) << i;
    EXPECT_EQ(detail::tabled_prime(i).generator, detail::with_generator(candidate).generator) << i;
  }
}

TEST(SmoothPrimes, StayDistinctAndSmoothPastTheTable) {
  SmoothPrimes primes{29};
  std::set<Word> seen;
  for (int i = 0; i < 100; ++i) {
    const auto [p, generator] = primes.next();
    ASSERT_TRUE(is_prime(p) && seen.insert(p).second) << p;
    EXPECT_TRUE(p > vector_limit / 2 && p < vector_limit && p % (Word{1} << 24) == 1) << p;
    const auto field = *PrimeField::create(p);
    EXPECT_EQ(field.value(power(field, field.from(generator), p / 2)), p - 1) << p;
  }
}

TEST(SmoothPrimes, AreToldFromCompositesAsByTheGeneralTest) {
  constexpr Word step = Word{1} << 25;
  for (const Word start : {vector_limit - 3000 * step, vector_limit / 2 - 100 * step}) {
    for (Word n = start + step / 2 + 1; n < start + 3000 * step; n += step)
      ASSERT_EQ(detail::is_smooth_prime(n), is_prime(n)) << n;
  }
  EXPECT_FALSE(is_prime(25'326'001));     // A strong pseudoprime to the bases 2, 3 and 5.
  EXPECT_FALSE(is_prime(3'215'031'751));  // The least one to 7 as well.
}

TEST(DiscreteLog, FindsEveryExponentInSmallFields) {
  Context context;
  for (const Word p : {2U, 3U, 5U, 7U, 23U, 97U, 257U, 1019U, 12289U}) {
    const auto field = *PrimeField::create(p);
    const auto generator = find_generator(field);
    for (const Word range : {Word{1}, Word{6}, p / 2, p}) {
      const auto log = *DiscreteLog<PrimeField>::create(context, field, generator, range);
      EXPECT_FALSE(log(field.zero()));
      for (Word e = 0; e < p - 1; ++e) {
        ASSERT_EQ(log(power(field, generator, e)), e < range ? std::optional{e} : std::nullopt)
            << "modulo " << p << " below " << range;
      }
    }
  }
}

TEST(DiscreteLog, FindsPlantedExponentsInLargeFields) {
  Context context;
  Random random{1};
  const Word smooth = detail::tabled_prime(0).prime;
  for (const auto& [p, range] : {std::pair{smooth, smooth - 1}, {smooth, 1000}, {largest_prime, 1U << 24}}) {
    const auto field = *PrimeField::create(p);
    const auto generator = find_generator(field);
    for (const Word count : {1U, 5000U}) {
      const auto log = *DiscreteLog<PrimeField>::create(context, field, generator, range, count);
      for (Word i = 0; i < test::rounds(50); ++i) {
        const Word e = i == 0 ? range - 1 : random.below(range);
        ASSERT_EQ(log(power(field, generator, e)), e) << "modulo " << p;
      }
    }
  }
}

}  // namespace
}  // namespace modlift
