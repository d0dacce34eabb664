// Univariate arithmetic modulo a word, against schoolbook methods or construction.
#include "poly/fast_univariate.hpp"

namespace modlift::detail {
namespace {

TEST_P(FastUnivariate, AnyPartOfAProductMatchesSchoolbook) {
  for_each_field([&](const PrimeField& field, DenseArithmetic& dense) {
    for (const auto& [m, n] : {std::pair<std::size_t, std::size_t>{0, 5},
                               {1, 1},
                               {31, 40},
                               {129, 129},
                               {128, 900},
                               {513, 530},
                               {300, 2500}}) {
      const bool largest = below(2) == 0;
      const Vector a = largest ? Vector(m, Residue<>::from_raw(field.modulus() - 1)) : draw(field, m);
      const Vector b = largest ? Vector(n, Residue<>::from_raw(field.modulus() - 1)) : draw(field, n);
      Vector expected = plain_product(field, a, b);
      EXPECT_EQ(product(dense, a, b), expected) << m << " by " << n;
      EXPECT_EQ(product(dense, a, a), plain_product(field, a, a)) << m;
      expected.resize(expected.size() + 9);
      for (Word round = 0; round < test::rounds(6); ++round) {
        const std::size_t first = round % 3 == 0 ? 0 : below(expected.size());
        Vector part = draw(field, below(expected.size() - first));
        ASSERT_TRUE(dense.multiply(part, a, b, first));
        EXPECT_TRUE(std::equal(part.begin(), part.end(), expected.data() + first))
            << m << " by " << n << " at " << first;
      }
    }
  });
}

TEST_P(FastUnivariate, ACompositeModulusServesProductsToo) {
  for (const Word n : {Word{1}, Word{257} * 65537, UINT64_MAX}) {
    const Montgomery<> ring = ring_of(n);
    DenseArithmetic dense{context, ring};
    const Vector a = draw(ring, 128);
    EXPECT_EQ(product(dense, a, a), plain_product(ring, a, a)) << n;
  }
  const Montgomery<> ring = ring_of(15);
  Vector a(40, ring.one());
  EXPECT_EQ(failure(DenseArithmetic{context, ring}.divide(a, Vector{ring.one(), ring.from(5)})),
            Errc::zero_divisor);
}

TEST_P(FastUnivariate, FourTransformPrimesHoldTheLargestSums) {
  const PrimeField field = field_of(primes.back());
  Convolver convolver{context, field};
  const Convolver::Plan plan = *convolver.plan(64, Word{1} << 30);
  ASSERT_EQ(plan.primes, 4U);
  const Residue<> largest = Residue<>::from_raw(field.modulus() - 1);
  Vector spectrum(plan.words());
  ASSERT_TRUE(convolver.forward(plan, spectrum, Vector(64, largest)));
  convolver.multiply(plan, spectrum, spectrum, spectrum);
  for (std::size_t i = 0; i < plan.primes; ++i) {
    const PrimeField modulus = field_of(tabled_prime(i).prime);
    const Residues part{&spectrum[64 * i], 64};
    scale(modulus, part, modulus.from(1U << 24), part);
  }
  Vector sums(64);
  ASSERT_TRUE(convolver.inverse(plan, sums, spectrum));
  EXPECT_EQ(sums, Vector(64, field.mul(field.mul(largest, largest), field.from(1U << 30))));
}

TEST_P(FastUnivariate, ASeriesTimesItsInverseIsOne) {
  for_each_field([&](const PrimeField& field, DenseArithmetic& dense) {
    for (const std::size_t size : {1U, 24U, 25U, 97U, 1025U}) {
      const Vector a = polynomial(field, 1 + below(2 * size));
      Vector inverse(size);
      ASSERT_TRUE(dense.invert_series(inverse, a));
      Vector one = product(dense, a, inverse);
      one.resize(size);
      EXPECT_EQ(copy(trimmed(Residues{one})), Vector{field.one()}) << size;
    }
    Vector inverse(3);
    EXPECT_EQ(failure(dense.invert_series(inverse, Vector(2))), Errc::zero_divisor);
  });
}

TEST_P(FastUnivariate, DivisionReturnsThePlantedQuotientAndRemainder) {
  for_each_field([&](const PrimeField& field, DenseArithmetic& dense) {
    for (const std::size_t divisor_size : {1U, 2U, 30U, 700U}) {
      for (const std::size_t quotient_size : {1U, 2U, 24U, 25U, 200U, 1500U}) {
        const Vector b = polynomial(field, divisor_size);
        const Vector quotient = polynomial(field, quotient_size);
        Vector expected = draw(field, divisor_size - 1);
        Vector a = plain_sum(field, product(dense, quotient, b), expected);
        Vector found(quotient_size);
        ASSERT_TRUE(dense.quotient(found, a, b));
        EXPECT_EQ(found, quotient) << divisor_size << " into " << a.size();
        expected.insert(expected.end(), quotient.begin(), quotient.end());
        ASSERT_TRUE(dense.divide(a, b));
        EXPECT_EQ(a, expected) << divisor_size << " into " << a.size();
      }
    }
  });
}

TEST_P(FastUnivariate, ProductsModuloAPolynomialMatchLongDivision) {
  for_each_field([&](const PrimeField& field, DenseArithmetic& dense) {
    for (const std::size_t degree : {1U, 2U, 20U, 128U, 512U, 700U}) {
      if (is_too_large(degree)) continue;
      SCOPED_TRACE(degree);
      Vector f = polynomial(field, degree + 1);
      f.back() = field.one();
      auto modulus = *RemainderRing<PrimeField>::create(context, field, dense, f);
      const Vector a = draw(field, degree);
      const Vector b = draw(field, degree - below(2));
      const Vector expected = remainder(field, product(dense, a, b), f);
      Vector out = a;
      ASSERT_TRUE(modulus.multiply(out, out, b));
      EXPECT_EQ(out, expected);

      const Vector square = product(dense, a, a);
      const Vector cube = product(dense, square, a);
      out = copy(modulus.power(a, 3)->span());
      EXPECT_EQ(out, remainder(field, cube, f));
      Vector reduced(degree);
      ASSERT_TRUE(ModulusSpectra::create(dense, f)->reduce(reduced, cube));
      EXPECT_EQ(reduced, out);
    }
  });
}

TEST_P(FastUnivariate, TheGcdIsTheLastRemainderOfAnySequenceOfQuotients) {
  struct Shape {
    std::size_t gcd_size, size, rarity, longest;
  };
  std::vector<Shape> shapes{{1, 1, 1, 1},      {1, 700, 2, 90},    {1, 1200, 1, 400},
                            {700, 1300, 1, 1}, {2100, 2800, 2, 5}, {3, 2300, 40, 600}};
  shapes.resize(1 + static_cast<std::size_t>(std::min<Word>(test::rounds(5), 5)));
  for (Word i = 0; i < test::rounds(30); ++i)
    shapes.push_back({1 + below(20), below(90), 1 + below(9), 1 + below(30)});
  for_each_field([&](const PrimeField& field, DenseArithmetic& dense) {
    for (const Shape& shape : shapes) {
      SCOPED_TRACE(testing::Message() << shape.gcd_size << " of " << shape.size);
      Vector gcd = polynomial(field, shape.gcd_size);
      gcd.back() = field.one();
      auto [a, b] = pair_with(dense, gcd, shape.size, shape.rarity, shape.longest);
      if (below(3) == 0) b = plain_sum(field, b, a);
      if (below(2) == 0) std::swap(a, b);
      Vector x = a;
      Vector y = b;
      EXPECT_EQ(copy(*euclid(context, field, x, y)), gcd);
      x = a;
      y = b;
      Vector s(std::max(b.size(), gcd.size() + 1) - gcd.size());
      Vector t(std::max(a.size(), gcd.size() + 1) - gcd.size());
      EXPECT_EQ(copy(*extended_gcd(dense, x, y, s, t)), gcd);
      EXPECT_EQ(plain_sum(field, product(dense, s, a), product(dense, t, b)), gcd);
    }
    Vector zero(3);
    EXPECT_TRUE(dense_gcd(dense, zero, {})->empty());
  });
}

TEST_P(FastUnivariate, LockstepSettlesTheUsualPairsAndFlagsTheOthers) {
  constexpr std::size_t count = 19;
  for_each_field([&](const PrimeField& field, DenseArithmetic& dense) {
    // Polynomials in x^3 have quotients of degree 3 in every lane.
    for (const auto& [common, left, right, stride] : {std::array<std::size_t, 4>{1, 1, 1, 1},
                                                      {1, 6, 6, 1},
                                                      {5, 1, 9, 1},
                                                      {20, 31, 25, 1},
                                                      {3, 4, 7, 3}}) {
      const std::array<std::size_t, 2> rows{(common + left - 2) * stride + 1,
                                            (common + right - 2) * stride + 1};
      std::array<Vector, 2> operands{Vector(rows[0] * count), Vector(rows[1] * count)};
      for (std::size_t j = 0; j < count; ++j) {
        const std::size_t extra = j == 4 && std::min(left, right) > 1 ? 1 : 0;
        const Vector gcd = polynomial(field, common + extra);
        for (std::size_t side = 0; side < 2; ++side) {
          const Vector operand = product(dense, gcd, polynomial(field, (side == 0 ? left : right) - extra));
          for (std::size_t i = 0; i < operand.size(); ++i)
            operands[side][i * stride * count + j] = operand[i];
        }
      }
      operands[0][(rows[0] - 1) * count + 9] = {};
      Vector gcds(rows[0] * count);
      std::array<Vector, 2> cofactors = operands;
      std::array<std::size_t, count> sizes{};
      const std::size_t size = *lockstep_gcd(dense, {{operands[0].data(), rows[0], count},
                                                     {operands[1].data(), rows[1], count},
                                                     {gcds.data(), rows[0], count},
                                                     {cofactors[0].data(), rows[0], count},
                                                     {cofactors[1].data(), rows[1], count},
                                                     sizes});
      const auto column = [&](const Vector& matrix, std::size_t j, std::size_t length) {
        Vector values(length);
        for (std::size_t i = 0; i < length; ++i) values[i] = matrix[i * count + j];
        return values;
      };
      EXPECT_EQ(sizes[9], 0U);
      if (field.modulus() > 1U << 30) {
        EXPECT_EQ(size, (common - 1) * stride + 1);
        EXPECT_EQ(std::count(sizes.begin(), sizes.end(), size), std::min(left, right) > 1 ? 17 : 18);
      }
      for (std::size_t j = 0; j < count; ++j) {
        if (sizes[j] == 0) continue;
        Vector a = column(operands[0], j, rows[0]);
        Vector b = column(operands[1], j, rows[1]);
        const Vector gcd = copy(*plain_euclid(context, field, a, b));
        EXPECT_EQ(sizes[j], gcd.size());
        if (sizes[j] != size) continue;
        EXPECT_EQ(column(gcds, j, size), gcd);
        for (std::size_t side = 0; side < 2; ++side) {
          EXPECT_EQ(plain_product(field, column(cofactors[side], j, rows[side] + 1 - size), gcd),
                    column(operands[side], j, rows[side]));
        }
      }
    }
  });
}

TEST(FastUnivariateLimits, EveryFailedAllocationAndCancellationComesBackAsAnError) {
  const PrimeField field{KnownPrime{}, (Word{29} << 57) + 1};
  Vector sequence(600);
  Vector weights(300, field.one());
  Vector ratios(weights.size());
  fill_powers(field, ratios, field.from(2), field.from(3));
  evaluate_geometric(field, sequence, weights, ratios);
  const auto interpolate = [&](Context& context) -> Status {
    const auto polynomial = MODLIFT_TRY(berlekamp_massey(context, field, sequence));
    const auto found = MODLIFT_TRY(roots(context, field, polynomial.span()));
    const auto solution = MODLIFT_TRY(solve_vandermonde(context, field, found.span(), sequence));
    EXPECT_EQ(copy(solution.span()), Vector(ratios.size(), field.one()));
    return {};
  };
  test::fail_each_allocation(interpolate);
  test::cancel_at_each_check(interpolate, 7);
}

INSTANTIATE_TEST_SUITE_P(Each, FastUnivariate, test::each_kernel(), test::kernel_name);

}  // namespace
}  // namespace modlift::detail
