// Times the automatic choice against FLINT and each named method, over rings, variables, degree, density and
// the gcd's share of the operands. Usage: method_bench [SEED [flint|methods|all [RING]]]. It prints the
// shapes on which the choice loses, to FLINT alone or to the methods too, or all shapes. RING keeps to one
// row of `rings`, counted from 0.
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "flint_poly.hpp"
#include "timing.hpp"

namespace modlift::bench::method_bench {
namespace {

using detail::compiled::Algorithm;

struct SweptRing {
  const char* name;
  std::uint64_t prime;
  unsigned bits;
};

constexpr std::array<SweptRing, 7> rings{{{"Z, 6 bits", 0, 6},
                                          {"Z, 200 bits", 0, 200},
                                          {"Z/2", 2, 0},
                                          {"Z/3", 3, 0},
                                          {"Z/251", 251, 0},
                                          {"Z/32003", 32003, 0},
                                          {"Z/(2^62 - 57)", (std::uint64_t{1} << 62) - 57, 0}}};
constexpr std::array named{Algorithm::sparse, Algorithm::dense, Algorithm::heuristic, Algorithm::prs,
                           Algorithm::ez};
constexpr std::array shares{"half", "small", "large", "none"};

template <class Domain>
double our_time(const Pair<Domain>& pair, Algorithm algorithm, double limit) {
  return time_within(limit, [&](Context& context) {
    return static_cast<bool>(gcd(context, pair.a, pair.b, detail::compiled::Method{algorithm}));
  });
}

/// It is NaN if FLINT finds another gcd.
template <class Domain>
double flint_time(const Pair<Domain>& pair, const Poly<Domain>& ours, double limit) {
  return in_child([&] {
    const FlintPoly<Domain> a{pair.a};
    const FlintPoly<Domain> b{pair.b};
    FlintPoly<Domain> found{ours};
    end_after(limit);
    const double time =
        least_of([&](std::uint64_t /*run*/) { return milliseconds([&] { found = a.gcd(b); }); });
    return found == FlintPoly<Domain>{ours} ? time : std::nan("");
  });
}

class Sweep {
 public:
  Sweep(std::uint64_t seed, std::string_view mode) : seed_(seed), mode_(mode) {}

  template <class Domain>
  void run(const Domain& domain, const SweptRing& ring) {
    for (const std::size_t variables : {1U, 2U, 3U, 4U, 6U, 10U, 30U}) {
      for (const unsigned degree : {1U, 2U, 5U, 12U, 40U, 300U, 3000U}) {
        if (degree > 300 && variables > 1) continue;
        const double box = std::pow(degree + 1.0, static_cast<double>(variables));
        double simplex = 1;
        for (std::size_t k = 1; k <= variables; ++k) simplex *= degree / static_cast<double>(k) + 1;
        for (const std::size_t terms : {0U, 3U, 10U, 40U, 200U}) {
          if (terms == 0 ? simplex > 3100 : static_cast<double>(terms) > 5 * box) continue;
          for (std::size_t share = 0; share < shares.size(); ++share)
            compare(domain, ring, variables, {terms, degree, ring.bits}, share);
        }
      }
    }
  }

  [[nodiscard]] bool summarise() const {
    std::printf("\nOver %zu shapes, auto loses %zu to FLINT, and takes at most %.2f times as long.\n",
                shapes_, lost_, worst_to_flint_);
    if (mode_ != "flint")
      std::printf("It takes at most %.2f times as long as the best named method.\n", worst_);
    std::printf("%zu answers are missing, or differ from FLINT's.\n", faults_);
    return faults_ == 0;
  }

 private:
  template <class Domain>
  void compare(const Domain& domain, const SweptRing& coefficients, std::size_t variables,
               const FactorShape& shape, std::size_t share) {
    Context context;
    Random random{seed_ + 1000 * shapes_++};
    const Names names{variables};
    const PolyRing<Domain> ring{domain, names.span()};
    const FactorShape lesser{(shape.terms + 7) / 4 * std::min<std::size_t>(shape.terms, 1),
                             (shape.degree + 3) / 4, shape.bits};
    const FactorShape common = share == 1 ? lesser : share == 3 ? FactorShape{0, 0, shape.bits} : shape;
    const auto pair = planted_pair(context, random, ring, common, share == 2 ? lesser : shape);
    const auto ours = gcd(context, pair.a, pair.b, detail::compiled::Method{});
    const double time = our_time(pair, Algorithm::automatic, 60000);
    const double flint = ours ? flint_time(pair, *ours, 12 + 8 * time) : std::nan("");
    std::array<double, named.size()> times{};
    for (std::size_t k = 0; k < times.size(); ++k)
      times[k] = mode_ == "flint" ? gave_up : our_time(pair, named[k], 2 * time);
    const double loss = time / *std::min_element(times.begin(), times.end());
    faults_ += static_cast<std::size_t>(std::isnan(flint));
    lost_ += static_cast<std::size_t>(flint < time);
    worst_ = std::max(worst_, loss);
    worst_to_flint_ = std::max(worst_to_flint_, time / flint);
    if (mode_ != "all" && loss < 1.5 && flint >= time) return;
    std::printf("| %s | %zu | %u | %zu | %s | %.4f | %.4f | %.2f |", coefficients.name, variables,
                shape.degree, shape.terms, shares[share], time, flint, time / flint);
    for (const double each : times) std::printf(" %.4f |", each);
    std::printf(" %.2f |\n", loss);
  }

  std::uint64_t seed_;
  std::string_view mode_;
  std::size_t shapes_ = 0;
  std::size_t lost_ = 0;
  std::size_t faults_ = 0;
  double worst_ = 0;
  double worst_to_flint_ = 0;
};

}  // namespace
}  // namespace modlift::bench::method_bench

int main(int argc, char** argv) {
  using namespace modlift;
  using namespace modlift::bench;
  using namespace modlift::bench::method_bench;
  Sweep sweep{argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 1, argc > 2 ? argv[2] : "methods"};
  std::puts("Times are in ms, and inf if they are far longer. 0 terms means all up to that total degree.\n");
  std::puts(
      "| Ring | Variables | Degree | Terms | Gcd | auto | FLINT | auto over FLINT | sparse | dense | "
      "heuristic | prs | ez "
      "| auto over the best |");
  std::puts("| --- | --- | --- | --- | --- | --- | --- | --- | --- | --- | --- | --- | --- | --- |");
  for (std::size_t k = 0; k < rings.size(); ++k) {
    if (argc > 3 && std::strtoull(argv[3], nullptr, 10) != k) continue;
    if (rings[k].prime == 0) {
      sweep.run(Integers{}, rings[k]);
    } else {
      sweep.run(*PrimeField::create(rings[k].prime), rings[k]);
    }
  }
  return sweep.summarise() ? EXIT_SUCCESS : EXIT_FAILURE;
}
