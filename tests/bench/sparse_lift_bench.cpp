// Times the sparse lift beside the dense one: two factors of 100 terms in 10 variables, at a nonzero point,
// with their leading coefficients given. Usage: sparse_lift_bench [DEGREE] [SEED]
#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <ctime>

#include "../hensel/planted_factors.hpp"

int main(int argc, char** argv) {
  using namespace modlift;
  constexpr std::uint64_t prime = 2147483647;
  const auto degree = static_cast<Exponent>(argc > 1 ? std::strtoul(argv[1], nullptr, 10) : 3);
  Context context;
  context.seed(argc > 2 ? std::strtoull(argv[2], nullptr, 10) : 1);
  const PolyRing ring{Integers{}, {"x0", "x1", "x2", "x3", "x4", "x5", "x6", "x7", "x8", "x9"}};
  std::array<BigInt, 10> point;
  for (BigInt& value : point) value = 2 + context.random.below(8);
  const test::PlantedFactors planted{
      context, ring, {2, 100, std::max<Exponent>(degree, 1), 20}, prime, point};

  bool right = true;
  const auto milliseconds = [&](LiftMethod method) {
    const std::clock_t start = std::clock();
    const auto factors = lift(context, planted.product, planted.images, prime,
                              {.at = {0, point}, .leading = planted.leading, .method = method});
    const double time = 1000 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
    right = right && factors && std::equal(factors->begin(), factors->end(), planted.factors.begin());
    return time;
  };
  const double sparse = milliseconds(LiftMethod::sparse);
  const double dense = milliseconds(LiftMethod::dense);
  std::printf("Degree %u in each variable: dense %.0f ms, sparse %.1f ms, ratio %.0f%s\n", degree, dense,
              sparse, dense / sparse, right ? "" : " WRONG ANSWER");
  return right ? EXIT_SUCCESS : EXIT_FAILURE;
}
