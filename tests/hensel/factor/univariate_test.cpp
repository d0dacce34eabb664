// The factorisers in one variable.
#include "hensel/univariate.hpp"

namespace modlift::univariate_test {
namespace {

/// x^(q^n) - x is the product of the monic irreducible polynomials of the degrees that divide n.
template <FiniteField F>
std::vector<std::size_t> count_irreducibles(Context& context, const F& field, std::size_t field_order,
                                            std::size_t n) {
  std::vector<Element<F>> values(field_order + 1);
  values[1] = field.neg(field.one());
  values.back() = field.one();
  const auto f = *from_coefficients(context, field, values);
  auto product = *from_coefficients(context, field, std::array{field.one()});
  std::vector<std::size_t> counts(n);
  const auto factors = *factor_squarefree(context, f);
  for (const auto& factor : factors) {
    ++counts.at(factor.degree() - 1);
    product = *multiply(context, product, factor);
  }
  EXPECT_TRUE(product == f);
  return counts;
}

TEST_F(Univariate, FindsAsManyIrreduciblePolynomialsAsGaussCounted) {
  using Counts = std::vector<std::size_t>;
  const PrimeField two = *PrimeField::create(2);
  const PrimeField three = *PrimeField::create(3);
  EXPECT_EQ(count_irreducibles(context, two, 256, 8), (Counts{2, 1, 0, 3, 0, 0, 0, 30}));
  EXPECT_EQ(count_irreducibles(context, three, 243, 5), (Counts{3, 0, 0, 0, 48}));
  detail::GaloisField::Tables tables{context};
  EXPECT_EQ(count_irreducibles(context, *detail::GaloisField::create(context, two, 4, tables), 64, 3),
            (Counts{4, 0, 20}));
  EXPECT_EQ(count_irreducibles(context, *detail::GaloisField::create(context, three, 9, tables), 81, 2),
            (Counts{9, 36}));
}

/// The degrees of the factors of x^n - 1 are the lengths of the orbits of Z/n under multiplication by q.
template <FiniteField F>
void expect_orbits(Context& context, const F& field, std::size_t n) {
  std::vector<std::size_t> expected;
  std::vector<bool> seen(n);
  for (std::size_t start = 0; start < n; ++start) {
    std::size_t length = 0;
    for (std::uint64_t i = start; !seen[static_cast<std::size_t>(i)];
         i = i * (field.order() % n) % n, ++length)
      seen[static_cast<std::size_t>(i)] = true;
    if (length != 0) expected.push_back(length);
  }
  std::sort(expected.begin(), expected.end());
  std::vector<Element<F>> values(n + 1);
  values.front() = field.neg(field.one());
  values.back() = field.one();
  auto rest = *from_coefficients(context, field, values);
  const auto factors = *factor_squarefree(context, rest);
  std::vector<std::size_t> degrees;
  for (const auto& factor : factors) {
    degrees.push_back(factor.degree());
    rest = *divide(context, rest, factor);
  }
  EXPECT_EQ(degrees, expected) << "x^" << n << " - 1 over " << field.order() << " elements";
}

TEST_F(Univariate, SplitsRootsOfUnityIntoTheirOrbits) {
  detail::GaloisField::Tables tables{context};
  for (const std::uint64_t p : {std::uint64_t{2}, std::uint64_t{3}, std::uint64_t{43051}, top_prime}) {
    const PrimeField field = *PrimeField::create(p);
    for (const std::size_t n : {5U, 31U, 65U, 127U, 385U}) expect_orbits(context, field, n);
    if (p == top_prime) continue;
    const auto extension =
        *detail::GaloisField::create(context, field, std::max<std::uint64_t>(p + 1, 50), tables);
    for (const std::size_t n : {11U, 133U}) expect_orbits(context, extension, n);
  }
}

TEST_F(Univariate, MultipliesModuloAPolynomialAsTheSchoolbookDoes) {
  using Field = detail::GaloisField;
  Field::Tables tables{context};
  for (const auto& [p, k] : {std::pair{2U, 2U}, {2U, 13U}, {2U, 32U}, {3U, 5U}, {7U, 8U}, {43051U, 2U}}) {
    const Field field = *Field::create(context, *PrimeField::create(p), 0, tables, k);
    const auto draw = [&](std::size_t size) {
      std::vector<Residue<>> values(size, Field::one());
      for (std::size_t i = 0; i + 1 < size; ++i) values[i] = field.element(random.below(field.order()));
      return *from_coefficients(context, field, values);
    };
    for (const std::size_t degree : {3U, 33U, 260U}) {
      const auto f = draw(degree + 1);
      const auto a = draw(degree);
      detail::GaloisArithmetic<Field> arithmetic{context, field};
      auto ring = *detail::RemainderRing<Field>::create(context, field, arithmetic, f.coefficients());
      for (const std::size_t size : {std::size_t{2}, degree}) {
        const auto b = draw(size);
        auto product = *ring.zeros();
        ASSERT_TRUE(ring.multiply(product.span(), a.coefficients(), b.coefficients()));
        EXPECT_TRUE(DensePoly(context, field, std::move(product)) ==
                    divide_with_remainder(context, *multiply(context, a, b), f)->remainder)
            << p << '^' << k << ", degree " << degree;
      }
    }
  }
}

/// The product of sums of powers of x, modulo 2.
DensePoly<PrimeField> binary_product(Context& context, std::span<const std::vector<std::size_t>> factors) {
  const PrimeField two = *PrimeField::create(2);
  auto product = *from_coefficients(context, two, std::array{1});
  for (const auto& exponents : factors) {
    std::vector<int> values(exponents[0] + 1);
    for (const std::size_t exponent : exponents) values[exponent] = 1;
    product = *multiply(context, product, *from_coefficients(context, two, values));
  }
  return product;
}

TEST_F(Univariate, RecoversKnownIrreduciblesModuloTwo) {
  // Primitive trinomials, their reversals, and the moduli of GF(2^64) and GF(2^128).
  const std::vector<std::vector<std::size_t>> known{
      {1},          {1, 0},        {63, 1, 0},    {64, 4, 3, 1, 0},
      {65, 18, 0},  {127, 1, 0},   {127, 126, 0}, {128, 7, 2, 1, 0},
      {521, 32, 0}, {521, 489, 0}, {607, 105, 0}};
  for (const Kernel kernel : {Kernel::scalar, Kernel::automatic}) {
    context.kernel = kernel;
    for (std::size_t first = 0; first < known.size(); ++first) {
      for (const std::size_t count : {std::size_t{1}, std::size_t{2}, known.size()}) {
        const auto planted = std::span{known}.subspan(first, std::min(count, known.size() - first));
        const auto found = *factor_squarefree(context, binary_product(context, planted));
        ASSERT_EQ(found.size(), planted.size()) << first;
        for (std::size_t i = 0; i < found.size(); ++i)
          EXPECT_TRUE(found[i] == binary_product(context, planted.subspan(i, 1))) << first;
      }
    }
  }
  const auto a = binary_product(context, std::span{known}.subspan(4, 3));
  const auto trial = [&](Context& failing) -> Status {
    return test::right_if(MODLIFT_TRY(factor_squarefree(failing, a)).size() == 3);
  };
  test::fail_each_allocation(trial, 3);
  test::cancel_at_each_check(trial, 13);
}

TEST_F(Univariate, FactorsModuloTheLargestPrime) {
  // It is 5 modulo 8, so neither 2 nor -2 is a square.
  const PrimeField field = *PrimeField::create(top_prime);
  const auto poly = [&](const std::vector<int>& values) {
    return *from_coefficients(context, field, values);
  };
  const auto found = *factor_squarefree(context, poly({12, -24, 0, 0, -3, 6}));
  ASSERT_EQ(found.size(), 3);
  EXPECT_TRUE(*multiply(context, found[0], poly({2})) == poly({-1, 2}));
  EXPECT_TRUE(found[1] == poly({2, 0, 1}));
  EXPECT_TRUE(found[2] == poly({-2, 0, 1}));
  EXPECT_EQ(failure(factor_squarefree(context, poly({1, 2, 1}))), Errc::bad_input);
  EXPECT_EQ(failure(factor_squarefree(context, poly({}))), Errc::bad_input);
  EXPECT_TRUE(factor_squarefree(context, poly({7}))->empty());
}

TEST_F(Univariate, FactorsSmallCasesOverZ) {
  EXPECT_EQ(written(factor({-12, 0, 12, 0})), (List{{1, -1}, {1, 0}, {1, 1}}));
  EXPECT_EQ(written(factor({1, 0, 0, 0, 1})), (List{{1, 0, 0, 0, 1}}));
  EXPECT_EQ(written(factor({1, 0, 0, 0, 4})), (List{{1, -2, 2}, {1, 2, 2}}));
  EXPECT_EQ(written(factor({-6})), List{});
  for (const Written& bad : {Written{}, Written{1, 0, 0}, Written{1, 2, 1}}) {
    EXPECT_EQ(failure(factor(bad)), Errc::bad_input);
  }
}

TEST_F(Univariate, FactorsQuadraticsByTheirDiscriminant) {
  const BigInt wide = pow(BigInt{3}, 200);
  const List planted{{4, -wide}, {wide + 2, 6 * wide + 1}};
  EXPECT_EQ(written(factor(product_of(planted))), planted);
  const Written off_by_one = plus(product_of(planted), {1});
  EXPECT_EQ(written(factor(off_by_one)), List{off_by_one});
  EXPECT_EQ(written(factor({1, 1, 1})), (List{{1, 1, 1}}));
  EXPECT_EQ(failure(factor(times(planted[1], planted[1]))), Errc::bad_input);
}

TEST_F(Univariate, FactorsSmallPolynomialsModuloOnePrime) {
  const List pool{{1, -3},
                  {5, 2},
                  {1, 0, 7},
                  {3, -2, 2},
                  {1, 4, 0, -2},
                  swinnerton_dyer({2, 3}),
                  shifted(swinnerton_dyer({2, 3, 5}), 1)};
  for (std::uint32_t set = 1; set < 1U << pool.size(); ++set) {
    List planted;
    for (std::size_t i = 0; i < pool.size(); ++i) {
      if ((set >> i & 1) != 0) planted.push_back(pool[i]);
    }
    EXPECT_EQ(written(factor(product_of(planted))), planted) << set;
  }
  context.counters = {};
  EXPECT_EQ(factor(product_of({pool.begin(), pool.begin() + 5}))->size(), 5);
  EXPECT_EQ(context.counters.primes, 1);
}

TEST_F(Univariate, BoundsTheLogarithmicDerivativesOfFactors) {
  for (std::uint64_t seed = 0; seed < test::rounds(20); ++seed) {
    random = Random{seed};
    Written g(2 + static_cast<std::size_t>(random.below(8)));
    Written h(g.size() + 3);
    for (Written* each : {&g, &h}) {
      for (BigInt& c : *each) c = BigInt{random.below(2) == 0 ? 1 : -3} << random.below(200);
    }
    Written slope(g.begin(), g.end() - 1);
    for (std::size_t i = 0; i < slope.size(); ++i) slope[i] *= slope.size() - i;
    const Written exact = times(slope, h);
    const auto bits = *detail::derivative_bits(context, dense(times(g, h)));
    ASSERT_EQ(bits.size() + 1, exact.size());
    for (std::size_t i = 0; i < bits.size(); ++i)
      EXPECT_LE(detail::bit_length(exact[i + 1]), bits[i]) << "seed " << seed;
  }
  // Between 1 and 2^900 the hull rises by 300 bits in a step.
  const auto bits = *detail::derivative_bits(context, dense({1, 0, 0, BigInt{1} << 900, 1}));
  EXPECT_TRUE(bits[0] < 310 && bits[1] < 610);
}

TEST_F(Univariate, RecombinesBelowTheBoundAndLiftsTheClassesOn) {
  // The roots are so large that the last coefficients show long after the first have sorted the factors.
  List planted{swinnerton_dyer({2, 3, 5, 7, 11}), swinnerton_dyer({3, 5, 7, 11, 13}),
               swinnerton_dyer({2, 7})};
  for (Written& each : planted) each = shifted(each, 1 << 20);
  planted.insert(planted.end(), {{1, 3}, {1, -4}, {1, 0, 2}, {1, 0, 0, 3}});
  EXPECT_EQ(written(factor(product_of(planted))), sorted(planted));
}

TEST_F(Univariate, LiftsFromTheFactorsModuloTwo) {
  // They are Eisenstein's for 3, and x^70 + x + 1 and x^85 + x^2 + 1 modulo 2, where both split.
  List planted{times({6}, random_poly(70, 40)), times({6}, random_poly(85, 40))};
  for (Written& each : planted) {
    each.insert(each.begin(), 1);
    each.back() = 3;
    each[each.size() - (each.size() == 71 ? 2 : 3)] += 3;
  }
  const std::array<std::uint64_t, 1> two{2};
  context.script.primes = two;
  EXPECT_EQ(written(factor(product_of(planted))), planted);
  EXPECT_EQ(context.counters.primes, 1);
}

TEST_F(Univariate, ProvesInflationsIrreducibleOnlyIfTheyAre) {
  const auto is_proved = [&](const Written& g, std::uint64_t m) {
    const Dense deflated = dense(g);
    return *detail::InflationTest{context, deflated, m}.proves_irreducible(100'000);
  };
  EXPECT_TRUE(is_proved({1, -2}, 3));
  EXPECT_FALSE(is_proved({27, 8}, 3));
  EXPECT_TRUE(is_proved({1, -10, 1}, 2));    // 5 + sqrt(24) has norm 1, and is no square.
  EXPECT_FALSE(is_proved({1, -6, 1}, 2));    // 3 + sqrt(8) is that of 1 + sqrt(2).
  EXPECT_FALSE(is_proved({1, -14, -1}, 3));  // 7 + sqrt(50) is its cube.
  EXPECT_TRUE(is_proved({1, -14, -1}, 5));
  const Written h = shifted(swinnerton_dyer({2, 3, 5, 7}), 3);
  const Written mirrored = shifted(swinnerton_dyer({2, 3, 5, 7}), -3);
  EXPECT_EQ(written(factor(times(h, mirrored))), (List{mirrored, h}));
}

TEST_F(Univariate, DiscardsPrimesThatLoseDegreeOrMergeFactors) {
  const std::array<std::uint64_t, 3> primes{3, 5, 7};
  context.script.primes = primes;
  const List planted{{1, 1}, {1, 6}, {3, 1, 1}};
  EXPECT_EQ(written(factor(product_of(planted))), planted);
  EXPECT_EQ(context.counters.bad_primes, 1);
  EXPECT_EQ(context.counters.unlucky_primes, 1);
  BigInt all_small = 1;
  for (unsigned n = 2; n < 1500; ++n) all_small *= is_prime(n) ? n : 1;
  EXPECT_EQ(written(factor(times({1, 1}, {all_small, 1}))), (List{{1, 1}, {all_small, 1}}));
}

TEST_F(Univariate, RecoversPlantedEisensteinPolynomials) {
  for (std::uint64_t seed = 0; seed < test::rounds(20); ++seed) {
    random = Random{seed};
    List planted;
    for (std::uint64_t count = 1 + random.below(7); count-- > 0;) {
      Written a =
          times({4}, random_poly(3 + static_cast<std::size_t>(random.below(16)), seed % 2 == 0 ? 8 : 70));
      a[0] = abs(a[0]) + 1;
      a.back() = 2;
      planted.push_back(a);
    }
    EXPECT_EQ(written(factor(product_of(planted))), sorted(planted)) << "seed " << seed;
  }
}

TEST_F(Univariate, RecombinesManyFactorsOfLowDegree) {
  List planted;
  for (int i = 0; i < 30; ++i) planted.push_back({2 * i + 1, 2 * (i % 7), -4 * i, 6, 2 * i * i, 2});
  EXPECT_EQ(written(factor(product_of(planted))), planted);
}

TEST_F(Univariate, VisitsEverySmallSetWithASmallSum) {
  const std::array<std::uint64_t, 6> keys{100, 0 - std::uint64_t{301}, 200, 0 - std::uint64_t{99},
                                          700, 0 - std::uint64_t{801}};
  std::vector<std::vector<std::size_t>> sets;
  for (std::size_t size = 2; size <= detail::largest_searched_set; ++size) {
    EXPECT_TRUE(*detail::for_small_sums(context, keys, size, 1,
                                        [&](std::span<const std::size_t> set) -> Result<bool> {
                                          sets.emplace_back(set.begin(), set.end());
                                          return true;
                                        }));
  }
  EXPECT_EQ(sets, (std::vector<std::vector<std::size_t>>{{0, 3}, {0, 1, 2}, {0, 4, 5}, {2, 3, 4, 5}}));
}

TEST_F(Univariate, RecombinesSwinnertonDyerPolynomials) {
  const Written large = shifted(swinnerton_dyer({2, 3, 5, 7, 11, 13}), 1);
  for (const Kernel kernel : {Kernel::scalar, Kernel::avx2, Kernel::automatic}) {
    context.kernel = kernel;
    EXPECT_EQ(written(factor(large)), List{large});
  }
  const List planted{swinnerton_dyer({2, 3, 5, 7}),
                     shifted(swinnerton_dyer({2, 3, 5, 11}), 1),
                     swinnerton_dyer({2, 3, 5, 7, 11}),
                     {7, 3}};
  EXPECT_EQ(written(factor(product_of(planted))), sorted(planted));
}

TEST_F(Univariate, SplitsIntoCyclotomicPolynomials) {
  // Without x - 1 the exponents have no stride, so the knapsack does all the work.
  std::vector<Written> cyclotomic(241);
  List expected;
  Written binomial;
  for (std::size_t n = 1; n <= 240; ++n) {
    if (240 % n != 0) continue;
    binomial.assign(n + 1, 0);
    binomial[0] = 1;
    binomial[n] = -1;
    Dense rest = dense(binomial);
    for (std::size_t d = 1; d < n; ++d) {
      if (n % d == 0) rest = *divide(context, rest, dense(cyclotomic[d]));
    }
    expected.push_back(cyclotomic[n] = written(rest));
  }
  EXPECT_EQ(written(factor(binomial)), sorted(expected));
  Written plus_one(121);
  plus_one.front() = plus_one.back() = 1;
  EXPECT_EQ(written(factor(plus_one)),
            sorted({cyclotomic[16], cyclotomic[48], cyclotomic[80], cyclotomic[240]}));
  expected.erase(expected.begin());
  EXPECT_EQ(written(factor(Written(240, 1))), sorted(expected));
}

TEST_F(Univariate, DiscardsOnlyRowsThatAreProvedLong) {
  detail::Lattice lattice{context};
  *lattice.grow(3, 3);
  const std::array<std::array<std::int64_t, 3>, 3> rows{{{3, 4, 0}, {3000, 4000, 100}, {-37, 34, 100}}};
  for (std::size_t i = 0; i < rows.size(); ++i) std::copy(rows[i].begin(), rows[i].end(), lattice[i].begin());
  *lattice.reduce();  // The Gram-Schmidt lengths are now 5, 50 and 100.
  for (const auto& [bound, left] : {std::pair{10000U, 3U}, {9000U, 2U}, {2500U, 2U}, {25U, 1U}}) {
    *lattice.discard_long_rows(bound);
    EXPECT_EQ(lattice.rows(), left);
    *lattice.reduce();
  }
}

TEST_F(Univariate, EachShortcutSurvivesExhaustedMemoryAndCancelling) {
  const auto expect_survival = [](const auto& a, std::size_t count, std::size_t stride) {
    const auto trial = [&](Context& failing) -> Status {
      return test::right_if(MODLIFT_TRY(factor_squarefree(failing, a)).size() == count);
    };
    test::fail_each_allocation(trial, stride);
    test::cancel_at_each_check(trial, stride * stride);
  };
  expect_survival(dense(times({3, 1, 1}, {1, 0, 2, 2})), 2, 1);
  expect_survival(dense({1, 0, 0, 0, 0, 0, -1}), 4, 1);
  expect_survival(dense({1, 0, 0, -14, 0, 0, -1}), 2, 2);
  // The order of 4 modulo 37 is 18.
  detail::GaloisField::Tables tables{context};
  const auto four = *detail::GaloisField::create(context, *PrimeField::create(2), 4, tables);
  expect_survival(*from_coefficients(context, four, std::vector(37, detail::GaloisField::one())), 2, 3);
}

TEST_F(Univariate, SurvivesExhaustedMemoryAndCancelling) {
  const Dense a = dense(times(swinnerton_dyer({2, 3, 5, 7, 11}), {1, 1, 3}));
  const auto trial = [&](Context& failing) -> Status {
    return test::right_if(MODLIFT_TRY(factor_squarefree(failing, a)).size() == 2);
  };
  // Lattice reduction makes thousands of checks, in a few loops.
  test::fail_each_allocation(trial, 7);
  test::cancel_at_each_check(trial, 101);
  const auto stop = [](const Context&) { return false; };
  context.monitor = stop;
  EXPECT_EQ(failure(residues({1, 0, 1}, {{1, 2}, {1, 3}}, 5, 200000)), Errc::cancelled);
}

}  // namespace
}  // namespace modlift::univariate_test
