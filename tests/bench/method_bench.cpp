// Times the automatic choice against each named method, over variables, degree, density and coefficient size.
// Usage: method_bench [SEED [all]]. It prints the shapes on which the choice loses most, or all of them.
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <limits>

#include "planted.hpp"

namespace modlift::bench {
namespace {

using detail::compiled::Algorithm;

constexpr std::array algorithms{Algorithm::automatic, Algorithm::sparse, Algorithm::dense,
                                Algorithm::heuristic, Algorithm::prs,    Algorithm::ez};
constexpr double gave_up = std::numeric_limits<double>::infinity();

/// The least time of a few runs, each of which is stopped after `limit`.
double least_time(const Pair<Integers<>>& pair, Algorithm algorithm, double limit) {
  double least = gave_up;
  double spent = 0;
  for (std::uint64_t run = 0; run < 2 || (run < 20 && spent < 2); ++run) {
    Context context;
    context.seed(run);
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double, std::milli>{limit};
    auto monitor = [&](const Context& /*context*/) { return std::chrono::steady_clock::now() < deadline; };
    context.monitor = monitor;
    bool solved = false;
    const double time = milliseconds([&] {
      solved = static_cast<bool>(gcd(context, pair.a, pair.b, detail::compiled::Method{algorithm}));
    });
    if (!solved) break;
    least = std::min(least, time);
    spent += time;
  }
  return least;
}

/// Returns the automatic choice's time over the best.
double compare_methods(std::size_t variables, const FactorShape& shape, std::uint64_t seed,
                       double shown_from) {
  Context context;
  Random random{seed};
  const Names names{variables};
  const PolyRing<Integers<>> ring{Integers{}, names.span()};
  const auto pair = planted_pair(context, random, ring, shape, shape);
  std::array<double, algorithms.size()> times{};
  for (std::size_t k = 0; k < times.size(); ++k)
    times[k] = least_time(pair, algorithms[k], k == 0 ? 60000 : 2 * times[0]);
  const double loss = times[0] / *std::min_element(times.begin() + 1, times.end());
  if (loss >= shown_from) {
    std::printf("| %zu | %u | %zu | %u |", variables, shape.degree, shape.terms, shape.bits);
    for (const double time : times) std::printf(" %.3f |", time);
    std::printf(" %.2f |\n", loss);
  }
  return loss;
}

}  // namespace
}  // namespace modlift::bench

int main(int argc, char** argv) {
  using namespace modlift::bench;
  const std::uint64_t seed = argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 1;
  std::puts("Times are in ms. 0 terms means all up to that total degree.\n");
  std::puts(
      "| Variables | Degree | Terms | Bits | auto | sparse | dense | heuristic | prs | ez | auto over the "
      "best |");
  std::puts("| --- | --- | --- | --- | --- | --- | --- | --- | --- | --- | --- |");
  double worst = 0;
  std::size_t shapes = 0;
  for (const std::size_t variables : {1U, 2U, 3U, 4U, 6U, 10U, 30U}) {
    for (const unsigned degree : {1U, 2U, 5U, 12U, 40U, 300U}) {
      const double box = std::pow(degree + 1.0, static_cast<double>(variables));
      double simplex = 1;
      for (std::size_t k = 1; k <= variables; ++k) simplex *= degree / static_cast<double>(k) + 1;
      for (const std::size_t terms : {0U, 3U, 10U, 40U, 200U}) {
        if (terms == 0 ? simplex > 1000 : static_cast<double>(terms) > 5 * box) continue;
        for (const unsigned bits : {6U, 200U}) {
          worst = std::max(
              worst, compare_methods(variables, {terms, degree, bits}, seed + shapes++, argc > 2 ? 0 : 1.5));
        }
      }
    }
  }
  std::printf("\nOver %zu shapes, auto takes at most %.2f times as long as the best named method.\n", shapes,
              worst);
}
