// The lift in one variable.
#include "hensel/univariate.hpp"

namespace modlift::univariate_test {
namespace {

TEST_F(Univariate, LiftsTheTextbookExamples) {
  const Written monic{1, 10, -432, 5040};
  const Written quartic{1, 0, 0, 0, 1};
  const Written cubic{12, 10, -36, 35};
  for (const Lifting method : {Lifting::linear, Lifting::quadratic}) {
    const UnivariateLiftOptions<BigInt> how{{}, method};
    const List images{{1, 0}, {1, 0, -2}};
    EXPECT_EQ(written(residues(monic, images, 5, 2, how)), (List{{1, 5}, {1, 5, -7}}));
    EXPECT_EQ(written(residues(monic, images, 5, 3, how)), (List{{1, 30}, {1, -20, 43}}));
    EXPECT_EQ(written(factors(monic, images, 5, how)), (List{{1, 30}, {1, -20, 168}}));
    const List halves{{1, 0, 2}, {1, 0, -2}};
    EXPECT_EQ(written(residues(quartic, halves, 5, 3, how)), (List{{1, 0, 57}, {1, 0, -57}}));
    EXPECT_EQ(written(residues(quartic, halves, 5, 4, how)), (List{{1, 0, 182}, {1, 0, -182}}));
    EXPECT_EQ(written(residues(quartic, halves, 5, 5, how)), (List{{1, 0, -1068}, {1, 0, 1068}}));
    EXPECT_EQ(failure(factors(quartic, halves, 5, how)), Errc::no_result);
    const List scaled{{2, 0}, {1, 0, 2}};
    EXPECT_EQ(written(residues(cubic, scaled, 5, 4, how)), (List{{12, 30}, {1, -210, -103}}));
    EXPECT_EQ(written(residues(cubic, scaled, 5, 5, how)), (List{{12, 30}, {1, 1040, 522}}));
    EXPECT_EQ(written(factors(cubic, scaled, 5, how)), (List{{2, 5}, {6, -10, 7}}));
    EXPECT_EQ(written(factors(cubic, {{2, 0}, {2, 0, -1}}, 5, how)), (List{{2, 5}, {6, -10, 7}}));
  }
}

TEST_F(Univariate, TheFirstFactorCarriesSignAndContentUnlessLeadingCoefficientsAreGiven) {
  const Written a = times({-6}, {12, 10, -36, 35});
  const List images{{1, 0}, {1, 0, 2}};
  EXPECT_EQ(written(factors(a, images, 5)), (List{{-12, -30}, {6, -10, 7}}));
  EXPECT_EQ(written(factors(a, images, 5, {Written{4, -18}})), (List{{4, 10}, {-18, 30, -21}}));
  EXPECT_EQ(written(residues(a, images, 5, 3, {Written{4, 107}})), (List{{4, 10}, {-18, 30, -21}}));
  EXPECT_EQ(failure(factors(a, images, 5, {Written{-72, 1}})), Errc::no_result);
  for (const Written& wrong : {Written{4, 18}, Written{-72}, Written{0, 1}}) {
    EXPECT_EQ(failure(factors(a, images, 5, {wrong})), Errc::bad_input);
    EXPECT_EQ(failure(residues(a, images, 5, 3, {wrong})), Errc::bad_input);
  }
  EXPECT_EQ(written(factors(a, {{1, 0, 2, 0}}, 5)), List{a});
  EXPECT_EQ(written(factors(a, {{3}, {1, 0, 2, 0}, {1}}, 5)), (List{{-6}, {12, 10, -36, 35}, {1}}));
}

TEST_F(Univariate, NamesTheFaultOfBadImages) {
  const auto says = [](const Result<Buffer<Dense>>& result, const char* words) {
    return failure(result) == Errc::bad_input &&
           std::string{result.error().message}.find(words) != std::string::npos;
  };
  EXPECT_TRUE(says(factors({1, 7, 6}, {{1, 1}, {1, 1}}, 5), "not coprime"));
  EXPECT_TRUE(says(factors({1, 3, 2}, {{1, 1}, {1, 3}}, 5), "do not multiply"));
  EXPECT_TRUE(says(factors({1, 3, 2}, {{1, 1}}, 5), "do not multiply"));
  EXPECT_TRUE(says(factors({5, 6, 1}, {{1, 1}, {1}}, 5), "loses degree"));
  EXPECT_TRUE(says(factors({1, 3, 2}, {{1, 1}, {5, 1, 2}}, 5), "loses degree"));
  EXPECT_TRUE(says(factors({1, 3, 2}, {{1, 1}, {}}, 5), "loses degree"));
  EXPECT_TRUE(says(factors({1, 3, 2}, {}, 5), "at least one"));
  EXPECT_TRUE(says(factors({}, {{1}}, 5), "zero"));
  EXPECT_TRUE(says(factors({1, 3, 2}, {{1, 1}, {1, 2}}, 6), "not a prime"));
  EXPECT_TRUE(says(residues({1, 3, 2}, {{1, 1}, {1, 2}}, 5, 0), "at least 1"));
  EXPECT_TRUE(says(diophant({1}, {{1, 1}, {1, 6}}, 5, 2), "not coprime"));
  EXPECT_TRUE(says(diophant({1}, {{1, 1}, {25, 1}}, 5, 2), "loses degree"));
  EXPECT_EQ(failure(residues({1, 3, 2}, {{1, 1}, {1, 2}}, 5, UINT64_MAX)), Errc::limit);
}

TEST_F(Univariate, RecoversFivePlantedFactors) {
  for (std::uint64_t seed = 0; seed < test::rounds(2); ++seed) {
    for (const std::uint64_t prime : {std::uint64_t{2}, std::uint64_t{3}, std::uint64_t{65537}, top_prime}) {
      SCOPED_TRACE(testing::Message() << "seed " << seed << ", prime " << prime);
      random = Random{seed};
      const bool wide = seed % 2 == 0;
      const List planted = coprime_factors(5, wide ? 24 : 9, wide ? 260 : 12, prime);
      const Written a = product_of(planted);
      const List images = modulo(planted, prime);
      const Lifting method = wide ? Lifting::quadratic : Lifting::linear;
      EXPECT_EQ(written(factors(a, images, prime, {{}, method})), planted);
      EXPECT_EQ(failure(factors(plus(a, {pow(BigInt{prime}, 3)}), images, prime)), Errc::no_result);
      Written leading;
      for (const Written& factor : planted) leading.push_back(factor[0]);
      const unsigned power = (wide ? 1100 : 70) / (detail::bit_length(prime) - 1) + 1;
      EXPECT_EQ(written(residues(a, images, prime, power, {leading, method})),
                modulo(planted, pow(BigInt{prime}, power)));
    }
  }
}

TEST_F(Univariate, LiftsFactorsLongEnoughForTransforms) {
  for (const unsigned degree : {30U, 230U}) {
    // They are x^230 and x^degree + 1 modulo 3.
    List planted{times({3}, random_poly(230, 90)), times({3}, random_poly(degree, 90))};
    planted[1].back() += 1;
    for (Written& factor : planted) factor.insert(factor.begin(), 1);
    EXPECT_EQ(written(residues(product_of(planted), modulo(planted, 3), 3, 250)), planted);
  }
}

TEST_F(Univariate, LiftsToAPrecisionOfHalfAMillionBits) {
  const List planted{{3, 1, -5}, {1, -8, 3}};
  for (const auto& [prime, power] : {std::pair{2U, 530'000U}, {7U, 190'000U}}) {
    const auto found = residues(product_of(planted), modulo(planted, prime), prime, power);
    EXPECT_EQ(written(found), planted) << prime;
  }
}

TEST_F(Univariate, LiftsPastTheWidthOfAFixedIntegerInACallersBuffer) {
  using Fixed = Integers<FixedInt<192>>;
  alignas(std::max_align_t) std::array<std::byte, 16 * 1024> pool{};
  Context device{pool};
  const auto poly = [&](const std::vector<int>& values) {
    return *from_coefficients(device, Fixed{}, values);
  };
  const std::array images{poly({0, 2}), poly({2, 0, 1})};
  const auto found =
      *lift_residues(device, poly({35, -36, 10, 12}), images, 5, 200, {std::array<FixedInt<192>, 2>{2, 6}});
  EXPECT_TRUE(found[0] == poly({5, 2}) && found[1] == poly({7, -10, 6}));
  EXPECT_EQ(failure(lift_residues(device, poly({35, -36, 10, 12}), images, 5, 200)), Errc::overflow);
}

}  // namespace
}  // namespace modlift::univariate_test
