// Peak resident memory beside FLINT's, and growth with the number of terms. Each figure comes from a process
// of its own, which expands the operands and takes their gcd. Usage: memory_bench [SEED]
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "flint_poly.hpp"
#include "planted.hpp"

namespace modlift::bench::memory_bench {
namespace {

struct Size {
  const char* name;
  std::size_t variables;
  FactorShape common;
  FactorShape cofactor;
};

constexpr Size balanced{"balanced", 9, {1000, 20, 30}, {1000, 20, 30}};
constexpr Size tenfold{"ten times the terms", 9, {3162, 20, 30}, {3162, 20, 30}};
constexpr std::array sizes{Size{"large gcd", 9, {10000, 20, 30}, {100, 20, 30}}, balanced,
                           Size{"small gcd", 9, {100, 20, 30}, {5000, 20, 30}},
                           Size{"30 variables", 30, {300, 10, 30}, {300, 10, 30}},
                           Size{"wide numbers", 5, {200, 10, 1000}, {200, 10, 1000}}};

struct Usage {
  double milliseconds;
  double megabytes;
};

double time_gcd(const Size& size, std::uint64_t seed, bool by_flint) {
  Context context;
  Random random{seed};
  const Names names{size.variables};
  const PolyRing<Integers<>> ring{Integers{}, names.span()};
  if (!by_flint) {
    const auto pair = planted_pair(context, random, ring, size.common, size.cofactor);
    return milliseconds([&] { static_cast<void>(*gcd(context, pair.a, pair.b)); });
  }
  FlintPoly<Integers<>> g{random_factor(context, random, ring, size.common)};
  FlintPoly<Integers<>> a{random_factor(context, random, ring, size.cofactor)};
  FlintPoly<Integers<>> b{random_factor(context, random, ring, size.cofactor)};
  a = a * g;
  b = b * g;
  return milliseconds([&] { g = a.gcd(b); });
}

Usage usage_of(const Size& size, std::uint64_t seed, bool by_flint) {
  void* shared = mmap(nullptr, sizeof(double), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  const pid_t child = shared == MAP_FAILED ? -1 : fork();  // NOLINT(performance-no-int-to-ptr)
  if (child == 0) {
    *static_cast<double*>(shared) = time_gcd(size, seed, by_flint);
    _exit(EXIT_SUCCESS);
  }
  int status = 0;
  rusage usage{};
  if (child < 0 || wait4(child, &status, 0, &usage) != child || status != 0) {
    std::printf("%s: the measuring process failed\n", size.name);
    std::exit(EXIT_FAILURE);  // NOLINT(concurrency-mt-unsafe)
  }
  return {*static_cast<double*>(shared), static_cast<double>(usage.ru_maxrss) / 1024};
}

Usage fastest_of_three(const Size& size, std::uint64_t seed) {
  Usage best = usage_of(size, seed, false);
  for (int run = 1; run < 3; ++run)
    best.milliseconds = std::min(best.milliseconds, usage_of(size, seed, false).milliseconds);
  return best;
}

}  // namespace
}  // namespace modlift::bench::memory_bench

int main(int argc, char** argv) {
  using namespace modlift::bench;
  using namespace modlift::bench::memory_bench;
  const std::uint64_t seed = argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 1;
  std::puts("| Family | FLINT's peak, MB | Ours, MB | Ours over FLINT's |\n| --- | --- | --- | --- |");
  for (const Size& size : sizes) {
    const double theirs = usage_of(size, seed, true).megabytes;
    const double ours = usage_of(size, seed, false).megabytes;
    std::printf("| %s | %.0f | %.0f | %.2f |\n", size.name, theirs, ours, ours / theirs);
  }
  const Usage small = fastest_of_three(balanced, seed);
  const Usage large = fastest_of_three(tenfold, seed);
  std::printf("\nWith %s, time grows %.1f times and memory %.1f times.\n", tenfold.name,
              large.milliseconds / small.milliseconds, large.megabytes / small.megabytes);
}
