// Products and exact divisions beside FLINT, over a sweep of shapes, and how a dense product's time grows.
// Usage: arithmetic_bench [SEED [PATTERN]], where the regular expression chooses the rows by their names.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <regex>
#include <string>
#include <vector>

#include "flint_dense.hpp"
#include "planted.hpp"

namespace modlift::bench::arithmetic_bench {
namespace {

/// The least time of one call, from batches that each take a millisecond or more.
template <class Work>
double least_seconds(Work work) {
  using Clock = std::chrono::steady_clock;
  double least = HUGE_VAL;
  double spent = 0;
  for (std::size_t calls = 1, batches = 0; batches < 5 && (batches < 2 || spent < 0.03);) {
    const auto start = Clock::now();
    for (std::size_t i = 0; i < calls; ++i) work();
    const double seconds = std::chrono::duration<double>(Clock::now() - start).count();
    spent += seconds;
    least = std::min(least, seconds / static_cast<double>(calls));
    seconds < 1e-3 ? calls *= 3 : ++batches;
  }
  return least;
}

void require(bool holds, const std::string& row) {
  if (holds) return;
  std::fprintf(stderr, "%s: the answers differ\n", row.c_str());
  std::exit(1);
}

enum class Density : std::uint8_t { dense, thin, sparse, scattered };

/// About `terms` terms: every monomial up to a total degree, a tenth of a box, next to none of it, or with
/// exponents so high that a monomial takes two words from six variables on.
FactorShape shape_of(std::size_t variables, Density density, double terms, unsigned bits) {
  const auto n = static_cast<double>(variables);
  if (density == Density::dense) {
    Exponent degree = 1;
    for (double count = n + 1; count * (n + degree + 1) / (degree + 1) <= 1.5 * terms; ++degree)
      count *= (n + degree + 1) / (degree + 1);
    return {0, degree, bits};
  }
  if (density == Density::scattered)
    return {static_cast<std::size_t>(terms), variables < 3 ? 1'000'000U : 900U, bits};
  const double cells = density == Density::thin ? 10 * terms : 100 * terms * terms;
  return {static_cast<std::size_t>(terms), static_cast<Exponent>(std::max(1.0, std::pow(cells, 1 / n) - 0.5)),
          bits};
}

class Sweep {
 public:
  Sweep(std::uint64_t seed, const char* pattern) : seed_(seed), pattern_(pattern) {}

  template <class Domain>
  void run(const Domain& domain, const std::string& ring_name, unsigned bits) {
    for (const std::size_t variables : {1U, 2U, 3U, 4U, 6U, 10U}) {
      const Names names{variables};
      const PolyRing<Domain> ring{domain, names.span()};
      for (const Density density : {Density::dense, Density::thin, Density::sparse, Density::scattered}) {
        const double longest =
            (density == Density::dense ? 2000 : 500) / std::max(1.0, std::pow(bits / 50.0, 0.5));
        const std::string name =
            ring_name + " " + std::to_string(variables) + "v " +
            std::array{"dense", "thin", "sparse", "scattered"}[static_cast<std::size_t>(density)];
        const auto shape = [&](double terms) { return shape_of(variables, density, terms, bits); };
        compare(ring, name + " small", shape(12), shape(12));
        compare(ring, name + " large", shape(longest), shape(longest));
        compare(ring, name + " long by short", shape(4 * longest), shape(12));
        compare(ring, name + " short by long", shape(12), shape(4 * longest));
      }
    }
  }

  /// The time of a dense product, as its terms grow tenfold.
  void grow(std::size_t variables, unsigned bits) {
    const std::string name = "growth " + std::to_string(variables) + "v " + std::to_string(bits) + " bits";
    if (!std::regex_search(name, pattern_)) return;
    const Names names{variables};
    const PolyRing<Integers<>> ring{Integers{}, names.span()};
    Context context;
    Random random{seed_};
    std::printf("%-22s", name.c_str());
    for (double terms = 1000, size = 0, seconds = 0; terms * bits <= 1.1e8 && terms <= 1e6; terms *= 10) {
      const FactorShape shape =
          shape_of(variables, Density::dense, terms / std::pow(1.9, static_cast<double>(variables)), bits);
      const auto a = random_factor(context, random, ring, shape);
      const auto b = random_factor(context, random, ring, shape);
      std::size_t count = 0;
      const double now = least_seconds([&] { count = multiply(context, a, b)->size(); });
      // The growth is scaled to exactly ten times the terms.
      if (size != 0)
        std::printf(" x%4.1f", std::pow(now / seconds, 1 / std::log10(static_cast<double>(count) / size)));
      std::printf("  %7zu terms %8.3f ms", count, 1e3 * (seconds = now));
      size = static_cast<double>(count);
    }
    std::puts("");
  }

  void summarise() {
    for (std::size_t k = 0; k < 2 && !ratios_[k].empty(); ++k) {
      std::vector<double>& ratios = ratios_[k];
      std::sort(ratios.begin(), ratios.end());
      std::printf("%s: %zu shapes, lowest %.2f, median %.2f, highest %.1f, slower than FLINT in %td\n",
                  k == 0 ? "products" : "divisions", ratios.size(), ratios.front(), ratios[ratios.size() / 2],
                  ratios.back(), std::lower_bound(ratios.begin(), ratios.end(), 1.0) - ratios.begin());
    }
  }

 private:
  template <class Domain>
  void compare(const PolyRing<Domain>& ring, const std::string& name, const FactorShape& first,
               const FactorShape& second) {
    if (!std::regex_search(name, pattern_)) return;
    Context context;
    Random random{seed_};
    const auto a = random_factor(context, random, ring, first);
    const auto b = random_factor(context, random, ring, second);
    const auto product = *multiply(context, a, b);
    const FlintPoly<Domain> x{a};
    const FlintPoly<Domain> y{b};
    const FlintPoly<Domain> z{product};
    require(x * y == z && *divide(context, product, b) == a, name);

    // Each side makes its result afresh, and frees it.
    const std::array ours{
        least_seconds([&] { require(static_cast<bool>(multiply(context, a, b)), name); }),
        least_seconds([&] { require(static_cast<bool>(divide(context, product, b)), name); })};
    std::array theirs{least_seconds([&] { x* y; }), least_seconds([&] { z / y; })};
    if (ring.symbols() == 1 && first.terms == 0) {
      const FlintDense<Domain> dividend{product};
      const FlintDense<Domain> divisor{b};
      theirs[1] = std::min(theirs[1], least_seconds([&] { dividend / divisor; }));
    }
    std::printf("%-34s %5zu x %4zu", name.c_str(), a.size(), b.size());
    for (std::size_t k = 0; k < 2; ++k) {
      ratios_[k].push_back(theirs[k] / ours[k]);
      std::printf("   %s %10.2f us %7.2f%s", k == 0 ? "product" : "division", 1e6 * ours[k],
                  ratios_[k].back(), ratios_[k].back() < 1 ? "!" : " ");
    }
    std::puts("");
  }

  std::uint64_t seed_;
  std::regex pattern_;
  std::array<std::vector<double>, 2> ratios_;
};

}  // namespace
}  // namespace modlift::bench::arithmetic_bench

int main(int count, char** arguments) {
  using namespace modlift;
  bench::arithmetic_bench::Sweep sweep{count > 1 ? std::strtoull(arguments[1], nullptr, 10) : 1,
                                       count > 2 ? arguments[2] : ""};
  for (const unsigned bits : {10U, 50U, 100U, 170U, 400U, 1000U, 10000U})
    sweep.run(Integers{}, std::to_string(bits) + " bits", bits);
  for (const std::uint64_t p : {std::uint64_t{32003}, (std::uint64_t{1} << 62) - 57})
    sweep.run(*PrimeField::create(p), "mod " + std::to_string(detail::bit_length(p)) + "-bit", 50);
  sweep.summarise();
  for (const std::size_t variables : {1U, 2U, 3U, 4U}) {
    for (const unsigned bits : {20U, 1000U}) sweep.grow(variables, bits);
  }
}
