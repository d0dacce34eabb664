// Factors random products that favour corner cases, and compares the answers with FLINT's.
// Usage: factor_compare_bench [COUNT] [SEED]
#include <algorithm>
#include <array>
#include <cstdio>
#include <cstdlib>
#include <ctime>
#include <modlift/compiled/factor.hpp>
#include <string>
#include <vector>

#include "corner_products.hpp"
#include "flint_poly.hpp"
#include "timing.hpp"

namespace modlift::bench::factor_compare_bench {
namespace {

constexpr std::array<std::uint64_t, 5> moduli{0, 2, 3, 7, (std::uint64_t{1} << 62) - 57};

enum class Outcome : std::uint8_t { agrees, differs, peer_failed };

template <class Domain>
Outcome compare(const Poly<Domain>& a, const Outline& ours) {
  const double verdict = in_child([&] {
    end_after(10'000);
    return FlintPoly<Domain>{a}.factor() == ours ? 0.0 : 1.0;
  });
  return verdict == 0 ? Outcome::agrees : verdict == 1 ? Outcome::differs : Outcome::peer_failed;
}

struct Tally {
  std::array<std::size_t, 3> outcomes{};
  double seconds = 0;
  double slowest = 0;
};

template <class Domain>
void check(const Domain& domain, std::uint64_t modulus, CornerProducts& products, std::uint64_t seed,
           Tally& tally) {
  Context context;
  context.seed(seed);
  const PolyRing<Domain> ring{domain, CornerProducts::names};
  std::string text;
  Poly a{context, ring};
  while (a.is_zero()) a = *parse(context, ring, text = products.next());
  const std::clock_t start = std::clock();
  const auto found = factor(context, a);
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  tally.seconds += seconds;
  tally.slowest = std::max(tally.slowest, seconds);
  const Outcome outcome =
      found && product_of(*found) == a ? compare(a, outline_of(*found)) : Outcome::differs;
  ++tally.outcomes[static_cast<std::size_t>(outcome)];
  if (outcome == Outcome::agrees && seconds < 1) return;
  const char* what = outcome == Outcome::agrees    ? "slow"
                     : outcome == Outcome::differs ? "WRONG"
                                                   : "FLINT failed";
  std::printf("%s, modulus %s, seed %s: %s\n", found ? what : found.error().message,
              std::to_string(modulus).c_str(), std::to_string(seed).c_str(), text.c_str());
  std::fflush(stdout);
}

}  // namespace
}  // namespace modlift::bench::factor_compare_bench

int main(int argc, char** argv) {
  using namespace modlift;
  using namespace modlift::bench;
  using namespace modlift::bench::factor_compare_bench;
  const std::uint64_t count = argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 10'000;
  const std::uint64_t seed = argc > 2 ? std::strtoull(argv[2], nullptr, 10) : 1;
  CornerProducts products{seed};
  Tally tally;
  for (std::uint64_t i = 0; i < count; ++i) {
    const std::uint64_t modulus = moduli[i % moduli.size()];
    if (modulus == 0) {
      check(Integers{}, modulus, products, seed + i, tally);
    } else {
      check(*PrimeField::create(modulus), modulus, products, seed + i, tally);
    }
  }
  std::printf("%zu agree, %zu differ, FLINT failed on %zu; ours took %.1f s, and %.2f s at most\n",
              tally.outcomes[0], tally.outcomes[1], tally.outcomes[2], tally.seconds, tally.slowest);
  return tally.outcomes[1] == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
