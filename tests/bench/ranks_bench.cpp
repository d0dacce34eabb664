// Estimates how one gcd or resultant scales over ranks, on a machine with few cores.
//
// The ranks are threads, and each notes the processor time that it takes from one gather to the next. The sum
// of the slowest in each step is the time on as many cores. A model of the network is added to that. A rank
// does all that the collective call does, the hash of the operands included. A lone rank is the plain call.
// Usage: ranks_bench [TERMS [BITS [MOST_RANKS]]], for one problem. With no argument, it runs several shapes.
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <modlift/compiled/resultant.hpp>
#include <modlift/poly/sparse/fingerprint.hpp>
#include <mutex>
#include <numeric>
#include <string>
#include <vector>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "../threads/local_team.hpp"
#include "../threads/planted.hpp"
#include "planted.hpp"

namespace modlift::bench::ranks_bench {
namespace {

constexpr double seconds_per_message = 2e-6;
constexpr double bytes_per_second = 5e9;
/// Besides its gathers, a collective call has four votes and a broadcast of the random state.
constexpr double other_exchanges = 5;
/// The steps are the same in each run, so the least time of each is free of most noise.
constexpr int runs = 3;

struct Shape {
  const char* name;
  std::size_t variables;
  FactorShape common;
  FactorShape cofactor;
  std::uint64_t modulus = 0;
};

constexpr std::array shapes{
    Shape{"balanced", 9, {1000, 20, 30}, {1000, 20, 30}},
    Shape{"large gcd", 9, {10000, 20, 30}, {100, 20, 30}},
    Shape{"small gcd", 9, {100, 20, 30}, {10000, 20, 30}},
    Shape{"6 variables", 6, {1000, 11, 16}, {1000, 11, 16}},
    Shape{"30 variables", 30, {700, 10, 30}, {700, 10, 30}},
    Shape{"crowded", 5, {1500, 9, 16}, {1500, 9, 16}},
    Shape{"gcd of 10 terms", 9, {10, 20, 30}, {100000, 20, 30}},
    Shape{"500 bits", 9, {500, 20, 500}, {500, 20, 500}},
    Shape{"modulo 2^62 - 57", 9, {1000, 20, 0}, {1000, 20, 0}, (std::uint64_t{1} << 62) - 57},
    Shape{"modulo 32003", 6, {1000, 20, 0}, {1000, 20, 0}, 32003},
};

double thread_seconds() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

struct Step {
  std::vector<double> seconds;  // By rank.
  std::size_t bytes = 0;
};

/// Times `work(context)` on each rank.
std::vector<Step> time_steps(std::size_t ranks, FunctionRef<Status(Context&)> work) {
  std::vector<Step> steps;
  std::mutex turn;  // One rank works at a time, so that they do not slow each other down.
  test::on_local_ranks(ranks, [&](test::LocalTeam& team) {
    std::size_t step = 0;
    double since = 0;
    const auto observe = [&](bool arriving, std::size_t bytes) {
      if (!arriving) {
        turn.lock();
        since = thread_seconds();
        return;
      }
      const double taken = thread_seconds() - since;
      if (steps.size() == step) steps.push_back({std::vector<double>(ranks, INFINITY), bytes});
      double& least = steps[step++].seconds[team.rank()];
      least = std::min(least, taken);
      turn.unlock();
    };
    for (int run = 0; run < runs; ++run) {
      Context context;
      context.team = ranks == 1 ? nullptr : &team;
      team.observer = observe;
      step = 0;
      observe(false, 0);
      const Status result = work(context);
      observe(true, 0);
      if (!team.finish(result)) std::abort();
    }
  });
  return steps;
}

/// Prints a row for each number of ranks. `solve(context)` works on the operands.
template <class Domain, class Solve>
void estimate(const std::string& name, const std::vector<std::size_t>& rank_counts,
              const Pair<Domain>& operands, Solve solve) {
  Context owner;
  const Poly<Domain> expected = *solve(owner);
  const auto work = [&](Context& context) -> Status {
    if (context.team != nullptr) {
      detail::Fingerprint print;
      for (const Poly<Domain>* operand : {&operands.a, &operands.b})
        MODLIFT_TRY(add_poly(context, print, *operand));
      const volatile std::uint64_t hash = print.value;
      static_cast<void>(hash);
    }
    return MODLIFT_TRY(solve(context)) == expected ? Status{} : Error{Errc::no_result, "the result differs"};
  };
  const double alone = time_steps(1, work)[0].seconds[0];
  for (const std::size_t ranks : rank_counts) {
    const std::vector<Step> steps = time_steps(ranks, work);
    double slowest = 0;
    double all = 0;
    double bytes = 0;
    for (const Step& step : steps) {
      slowest += *std::max_element(step.seconds.begin(), step.seconds.end());
      all += std::accumulate(step.seconds.begin(), step.seconds.end(), 0.0);
      bytes += static_cast<double>(step.bytes);
    }
    const auto count = static_cast<double>(ranks);
    // If each rank repeats the share s of the work, all together take 1 + s (ranks - 1) times as long as one.
    const double repeated = (all / alone - 1) / (count - 1);
    // A vote and a gather take log2(ranks) rounds each, and a rank receives all but its own part.
    const double exchanges = 2 * static_cast<double>(steps.size() - 1) + other_exchanges;
    const double network = exchanges * std::ceil(std::log2(count)) * seconds_per_message +
                           bytes * (1 - 1 / count) / bytes_per_second;
    std::printf("| %s | %.0f | %zu | %.1f%% | %zu | %.1f | %.1f | %.1f | %.1f |\n", name.c_str(), 1e3 * alone,
                ranks, 100 * repeated, steps.size() - 1, 1e-6 * bytes, 1e3 * slowest, 1e3 * network,
                alone / (slowest + network));
  }
}

template <class Domain>
void estimate_gcd(const std::string& name, const std::vector<std::size_t>& rank_counts,
                  const Pair<Domain>& pair) {
  estimate(name + ", " + std::to_string(pair.a.size()) + " terms", rank_counts, pair,
           [&](Context& context) { return gcd(context, pair.a, pair.b); });
  estimate(name + ", with cofactors", rank_counts, pair, [&](Context& context) -> Result<Poly<Domain>> {
    return MODLIFT_TRY(gcd_with_cofactors(context, pair.a, pair.b)).gcd;
  });
}

template <class Domain>
void estimate_shape(const Domain& domain, const Shape& shape) {
  Context context;
  const Names names{shape.variables};
  const PolyRing<Domain> ring{domain, names.span()};
  Random random{1};
  estimate_gcd(shape.name, {16}, planted_pair(context, random, ring, shape.common, shape.cofactor));
}

template <class Domain>
void estimate_resultant(const std::string& name, const Domain& domain, std::size_t variables,
                        const FactorShape& shape) {
  Context owner;
  const Names names{variables};
  const PolyRing<Domain> ring{domain, names.span()};
  Random random{1};
  const Pair<Domain> pair{random_factor(owner, random, ring, shape),
                          random_factor(owner, random, ring, shape)};
  estimate("resultant, " + name, {16}, pair,
           [&](Context& context) { return resultant(context, pair.a, pair.b, 0); });
}

void estimate_resultants() {
  estimate_resultant("1 variable", Integers{}, 1, {0, 200, 300});
  estimate_resultant("2 variables", Integers{}, 2, {0, 40, 20});
  estimate_resultant("3 variables modulo 32003", *PrimeField::create(32003), 3, {0, 24, 0});
  estimate_resultant("10 variables", Integers{}, 10, {24, 3, 10});
}

}  // namespace
}  // namespace modlift::bench::ranks_bench

int main(int argc, char** argv) {
  using namespace modlift;
  using namespace modlift::bench::ranks_bench;
#ifdef __GLIBC__
  // One heap that is never given back, as in the program. Otherwise each thread's page faults depend on its
  // arena.
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
#endif
  std::puts(
      "| Problem | One rank, ms | Ranks | Repeated | Gathers | Gathered MB | Estimated work, ms | "
      "Estimated network, ms | Estimated speed-up |\n| --- | --- | --- | --- | --- | --- | --- | --- | --- "
      "|");
  if (argc == 1) {
    for (const Shape& shape : shapes) {
      shape.modulus == 0 ? estimate_shape(Integers{}, shape)
                         : estimate_shape(*PrimeField::create(shape.modulus), shape);
    }
    estimate_resultants();
    return EXIT_SUCCESS;
  }
  const auto argument = [&](int i, std::size_t otherwise) -> std::size_t {
    return i < argc ? std::strtoul(argv[i], nullptr, 10) : otherwise;
  };
  Context context;
  const PolyRing<Integers<>> ring{{}, test::variables};
  const auto planted = test::plant(context, ring, argument(1, 1000), argument(2, 16));
  std::vector<std::size_t> rank_counts;
  for (std::size_t ranks = 2; ranks <= argument(3, 64); ranks *= 2) rank_counts.push_back(ranks);
  estimate_gcd("6 variables", rank_counts, bench::Pair<Integers<>>{planted.a, planted.b});
}
