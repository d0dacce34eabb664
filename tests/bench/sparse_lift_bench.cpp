// Times the sparse lift and diophantine solver beside the dense ones, on two factors of 100 terms in 10
// variables at a nonzero point. Then times a small lift to ever higher powers of 7.
// Usage: sparse_lift_bench [DEGREE] [SEED]
#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <ctime>

#include "../hensel/planted_factors.hpp"

namespace modlift::bench::sparse_lift_bench {
namespace {

using Z = Integers<>;

/// The milliseconds of `work`, which returns whether its answer is right.
double timed(FunctionRef<bool()> work) {
  const std::clock_t start = std::clock();
  if (!work()) {
    std::puts("WRONG ANSWER");
    std::exit(EXIT_FAILURE);
  }
  return 1000 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

void compare(const char* name, FunctionRef<bool(LiftMethod)> work) {
  const double sparse = timed([&] { return work(LiftMethod::sparse); });
  const double dense = timed([&] { return work(LiftMethod::dense); });
  std::printf("%s: dense %.0f ms, sparse %.1f ms, ratio %.0f\n", name, dense, sparse, dense / sparse);
}

void compare_methods(Context& context, Exponent degree) {
  constexpr std::uint64_t prime = 2147483647;
  const PolyRing ring{Z{}, {"x0", "x1", "x2", "x3", "x4", "x5", "x6", "x7", "x8", "x9"}};
  std::array<BigInt, 10> point;
  for (BigInt& value : point) value = 2 + context.random.below(8);
  const test::PlantedFactors planted{context, ring, {2, 100, degree, 20}, prime, point};
  compare("Lift", [&](LiftMethod method) {
    const auto factors = lift(context, planted.product, planted.images, prime,
                              {.at = {0, point}, .leading = planted.leading, .method = method});
    return factors && std::ranges::equal(*factors, planted.factors);
  });

  const auto part = [&] {
    const auto any = test::random_factor(context, ring, {1, 100, degree, 20});
    return *detail::replace_leading(context, any, 0, Poly{context, ring});
  };
  const std::array parts{part(), part()};
  const auto c = *(parts[0] * planted.factors[1] + parts[1] * planted.factors[0]);
  compare("Diophantine equation", [&](LiftMethod method) {
    const auto found = diophant(context, c, planted.factors, prime, 1, {.at = {0, point}, .method = method});
    return found && std::ranges::equal(*found, parts);
  });
}

/// The factors exist only modulo the power, and have about as many digits as it.
void raise_precision(Context& context, std::uint32_t power) {
  const PolyRing ring{Z{}, {"x", "y"}};
  const auto poly = [&](const char* text) { return *parse(context, ring, text); };
  const BigInt modulus = pow(BigInt{7}, power);
  const auto wide = [&](unsigned divisor) {
    return *constant(context, ring, BigInt{modulus / divisor / 7 * 7});
  };
  const std::array factors{*(poly("x^2 + y*x + 1") + wide(3) * poly("y^2") + wide(5) * poly("x*y")),
                           *(poly("x^2 + y^2 + 2") + wide(11) * poly("x") + wide(13) * poly("y"))};
  const auto a = *(factors[0] * factors[1] + modulus);
  const std::array images{poly("x^2 + 1"), poly("x^2 + 2")};
  std::printf("Lift to 7^%u: %.1f ms\n", power, timed([&] {
                const auto found = lift(context, a, images, 7, {.power = power});
                return found && std::ranges::equal(*found, factors);
              }));
}

}  // namespace
}  // namespace modlift::bench::sparse_lift_bench

int main(int argc, char** argv) {
  using namespace modlift;
  using namespace modlift::bench;
  using namespace modlift::bench::sparse_lift_bench;
  const auto degree = static_cast<Exponent>(argc > 1 ? std::strtoul(argv[1], nullptr, 10) : 3);
  Context context;
  context.seed(argc > 2 ? std::strtoull(argv[2], nullptr, 10) : 1);
  compare_methods(context, std::max<Exponent>(degree, 1));
  for (const std::uint32_t power : {1'000U, 10'000U, 100'000U}) raise_precision(context, power);
}
