// The diophantine solvers in one variable.
#include "hensel/univariate.hpp"

namespace modlift::univariate_test {
namespace {

TEST_F(Univariate, SolvesTheTextbookDiophantineEquations) {
  EXPECT_EQ(written(diophant({1}, {{1, 0}, {1, 0, -2}}, 5, 1)), (List{{2}, {-2, 0}}));
  EXPECT_EQ(written(diophant({1}, {{2, 0}, {1, 0, 2}}, 5, 1)), (List{{-2}, {1, 0}}));
  EXPECT_EQ(written(eea_lift(context, dense({2, 0}), dense({1, 0, 2}), 5, 1)), (List{{1, 0}, {-2}}));
  const List pair{{1, -1}, {1, 3}};
  EXPECT_EQ(written(diophant({2, -6}, pair, 5, 2)), (List{{-1}, {3}}));
  EXPECT_EQ(written(diophant({3, -3}, pair, 5, 2)), (List{{}, {3}}));
  EXPECT_EQ(written(diophant({25, 1, -1}, pair, 5, 2)), (List{{}, {1}}));
  EXPECT_EQ(failure(diophant({5, 1, -1}, pair, 5, 2)), Errc::no_result);
  const BigInt third{"310440858205159505208"};
  EXPECT_EQ(written(multi_term_eea_lift(context, all({{1, 0, 2}, {1, 1}, {1, 1, 1}}), 5, 30)),
            (List{{third}, {-third}, {third, -third}}));
}

TEST_F(Univariate, RecoversPlantedDiophantineSolutions) {
  for (const std::uint64_t prime : {std::uint64_t{2}, std::uint64_t{7}, top_prime}) {
    const List images = coprime_factors(5, 12, 80, prime);
    List planted;
    Written c;
    for (std::size_t i = 0; i < images.size(); ++i) {
      planted.push_back(random_poly(images[i].size() - 1, 100));
      List others = images;
      others[i] = planted.back();
      c = plus(c, product_of(others));
    }
    EXPECT_EQ(written(diophant(c, images, prime, 1100 / detail::bit_length(prime))), planted) << prime;
  }
}

}  // namespace
}  // namespace modlift::univariate_test
