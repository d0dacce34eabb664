// The fast forms of the steps of interpolation.
#include "poly/fast_univariate.hpp"

namespace modlift::detail {
namespace {

TEST_P(FastUnivariate, InterpolationRecoversTheRatiosAndWeightsOfASequence) {
  for_each_field([&](const PrimeField& field, DenseArithmetic& /*dense*/) {
    for (const std::size_t count : {2U, 5U, 6U, 13U, 127U, 128U, 530U}) {
      SCOPED_TRACE(count);
      Vector ratios = nodes(field, count);
      Vector weights(ratios.size());
      for (Residue<>& weight : weights) weight = nodes(field, 1)[0];
      Vector sequence(2 * ratios.size() + below(5));
      Vector values = weights;
      evaluate_geometric(field, sequence, values, ratios);
      EXPECT_EQ(copy(berlekamp_massey(context, field, sequence)->span()), with_roots(field, ratios));
      EXPECT_EQ(copy(solve_vandermonde(context, field, ratios, sequence)->span()), weights);
      ratios.push_back(ratios.front());
      EXPECT_EQ(failure(solve_vandermonde(context, field, ratios, sequence)), Errc::bad_input);
    }
  });
}

TEST_P(FastUnivariate, ARecurrenceIsAsShortAsTheIterativeOneForAnySequence) {
  for_each_field([&](const PrimeField& field, DenseArithmetic& /*dense*/) {
    for (Word round = 0; round < test::rounds(30); ++round) {
      Vector sequence = draw(field, round % 10 == 0 ? 600 + below(2) : 10 + below(30));
      const std::size_t zeros = below(sequence.size() + 1);
      std::fill_n(round % 2 == 0 ? sequence.data() : sequence.data() + sequence.size() - zeros, zeros,
                  Residue<>{});
      const Vector found = copy(berlekamp_massey(context, field, sequence)->span());
      ASSERT_EQ(found.size(), berlekamp_massey<Montgomery<>>(context, field, sequence)->size()) << round;
      for (std::size_t j = 0; j + found.size() <= sequence.size(); ++j) {
        EXPECT_TRUE(is_zero(dot(field, found, ConstResidues{sequence}.subspan(j)))) << round;
      }
    }
  });
}

TEST_P(FastUnivariate, RootsAreFoundAmongRepeatedAndIrreducibleFactors) {
  for (const Word p : {Word{67}, Word{257}, Word{10007}, tabled_prime(0).prime, tabled_prime(1).prime,
                       (Word{29} << 57) + 1, primes.back()}) {
    const PrimeField field = field_of(p);
    for (const std::size_t count : {1U, 2U, 3U, 13U, 100U, 200U, 700U}) {
      if (is_too_large(p == primes.back() ? 10 * count : count)) continue;
      SCOPED_TRACE(testing::Message() << count << " modulo " << p);
      Vector expected = nodes(field, count);
      expected.insert(expected.begin(), field.zero());
      const Vector f = with_roots(field, expected);
      EXPECT_EQ(copy(roots(context, field, f)->span()), expected);
      const Vector irreducible{field.neg(find_generator(field)), field.zero(), field.one()};
      const Vector repeated = with_roots(field, {expected.back(), expected.back(), expected[count / 20]});
      EXPECT_EQ(
          copy(roots(context, field, plain_product(field, f, plain_product(field, irreducible, repeated)))
                   ->span()),
          expected);
    }
  }
}

TEST_P(FastUnivariate, ASearchFindsTheRootsOnItsPartOfAGeometricSequence) {
  for (const Word p : {tabled_prime(0).prime, primes.back()}) {
    const PrimeField field = field_of(p);
    const Residue<> ratio = find_generator(field);
    const Residue<> first = field.from(12345);
    RootFinder<PrimeField> finder{context, field};
    for (const std::size_t count : {3U, 94U, 95U, 300U}) {
      Vector planted;
      for (std::size_t k = 0; k < count; ++k)
        planted.push_back(field.mul(first, power(field, ratio, 11 * k)));
      const Vector f = with_roots(field, planted);
      planted.pop_back();
      EXPECT_EQ(copy(*finder.search(f, first, ratio, 11 * (count - 1))), planted) << count << " modulo " << p;
    }
  }
}

TEST(Roots, SplitInCharacteristicTwo) {
  Context context;
  GaloisField::Tables tables{context};
  const GaloisField field = *GaloisField::create(context, *PrimeField::create(2), 1000, tables);
  std::set<Word> expected;
  Vector f{field.one()};
  for (Word index = 0; index < 1000; index += 77) {
    expected.insert(field.element(index).raw());
    Vector next(f.size() + 1);
    add_convolution(field, next, f, Vector{field.element(index), field.one()});
    f = next;
  }
  RootFinder<GaloisField> finder{context, field};
  std::multiset<Word> found;
  const Residues roots = *finder.find(f);
  for (const Residue<> root : roots) found.insert(root.raw());
  EXPECT_TRUE(std::equal(found.begin(), found.end(), expected.begin(), expected.end()));
}

}  // namespace
}  // namespace modlift::detail
