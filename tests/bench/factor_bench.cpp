// Times `factor` against FLINT, over rings, variables, degree, density and the number of factors, and
// compares the answers. Usage: factor_bench [SEED [losses|all [CHARACTERISTIC|any [VARIABLES]]]]. It prints
// the shapes on which we lose, or all.
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <modlift/compiled/factor.hpp>

#include "flint_poly.hpp"
#include "timing.hpp"

namespace modlift::bench::factor_bench {
namespace {

constexpr std::array<std::uint64_t, 6> characteristics{0, 2, 3, 251, 32003, (std::uint64_t{1} << 62) - 57};
constexpr unsigned integer_bits = 10;
constexpr double most_terms = 40'000;

/// How many monomials have at most this total degree.
double simplex(std::size_t variables, double degree) {
  double count = 1;
  for (std::size_t k = 1; k <= variables; ++k) count *= degree / static_cast<double>(k) + 1;
  return count;
}

/// Whether the product is of a size to time, and a sparse factor has room for its terms.
bool is_swept(std::size_t variables, const FactorShape& shape, unsigned count) {
  const double degree = shape.degree * count;
  const auto box = [&](double side) { return std::pow(side + 1, static_cast<double>(variables)); };
  if (degree > (variables == 1 ? 1200 : variables == 2 ? 300 : 160)) return false;
  if (shape.terms == 0) return simplex(variables, degree) <= most_terms + 6000;
  const auto terms = static_cast<double>(shape.terms);
  return terms <= box(shape.degree) && std::min(std::pow(terms, count), box(degree)) <= most_terms;
}

class Sweep {
 public:
  Sweep(std::uint64_t seed, bool prints_all) : seed_(seed), prints_all_(prints_all) {}

  template <class Domain>
  void run(const Domain& domain, std::uint64_t characteristic, std::size_t variables) {
    for (const unsigned degree : {1U, 2U, 5U, 12U, 40U, 150U}) {
      for (const std::size_t terms : {0U, 3U, 10U, 40U}) {
        for (const unsigned count : {1U, 2U, 4U, 8U, 30U}) {
          const FactorShape shape{terms, degree, integer_bits};
          if (is_swept(variables, shape, count)) compare(domain, characteristic, variables, shape, count);
        }
      }
    }
  }

  [[nodiscard]] bool summarise() const {
    std::printf("\nOver %zu shapes, we lose %zu to FLINT, and take at most %.2f times as long.\n", shapes_,
                lost_, worst_);
    std::printf("FLINT answered %zu in time. %zu of ours are missing, or differ.\n", compared_, faults_);
    return faults_ == 0;
  }

 private:
  template <class Domain>
  void compare(const Domain& domain, std::uint64_t characteristic, std::size_t variables,
               const FactorShape& shape, unsigned count) {
    Context context;
    Random random{seed_ + 1000 * (count + 100 * (shape.terms + 100 * (shape.degree + 1000 * variables)))};
    const Names names{variables};
    const PolyRing<Domain> ring{domain, names.span()};
    const auto a = random_product(context, random, ring, shape, count);
    const double time = time_within(10'000, [&](Context& own) { return static_cast<bool>(factor(own, a)); });
    const double flint =
        time == gave_up ? std::nan("") : flint_time(a, outline_of(*factor(context, a)), 12 + 5 * time);
    ++shapes_;
    compared_ += static_cast<std::size_t>(std::isfinite(flint));
    faults_ += static_cast<std::size_t>(std::isnan(flint));
    lost_ += static_cast<std::size_t>(flint < time);
    worst_ = std::max(worst_, time / flint);
    if (!prints_all_ && flint >= time) return;
    std::printf("| %s | %zu | %u | %zu | %u | %.4f | %.4f | %.2f |\n", std::to_string(characteristic).c_str(),
                variables, shape.degree, shape.terms, count, time, flint, time / flint);
    std::fflush(stdout);
  }

  /// It is NaN if FLINT finds other factors.
  template <class Domain>
  static double flint_time(const Poly<Domain>& a, const Outline& ours, double limit) {
    return in_child([&] {
      const FlintPoly<Domain> copy{a};
      end_after(limit);
      Outline found;
      const double time =
          least_of([&](std::uint64_t /*run*/) { return milliseconds([&] { found = copy.factor(); }); });
      return found == ours ? time : std::nan("");
    });
  }

  std::uint64_t seed_;
  bool prints_all_;
  std::size_t shapes_ = 0;
  std::size_t compared_ = 0;
  std::size_t lost_ = 0;
  std::size_t faults_ = 0;
  double worst_ = 0;
};

}  // namespace
}  // namespace modlift::bench::factor_bench

int main(int argc, char** argv) {
  using namespace modlift;
  using namespace modlift::bench;
  using namespace modlift::bench::factor_bench;
  const auto excludes = [&](int place, std::uint64_t value) {
    return argc > place && std::string_view{argv[place]} != "any" &&
           std::strtoull(argv[place], nullptr, 10) != value;
  };
  Sweep sweep{argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 1,
              argc > 2 && std::string_view{argv[2]} == "all"};
  std::puts("Times are in ms, and inf if they are far longer. 0 terms means all up to that total degree.\n");
  std::puts("| Characteristic | Variables | Degree | Terms | Factors | Ours | FLINT | Ours over FLINT |");
  std::puts("| --- | --- | --- | --- | --- | --- | --- | --- |");
  for (const std::uint64_t characteristic : characteristics) {
    for (const std::size_t variables : {1U, 2U, 3U, 4U, 6U, 10U}) {
      if (excludes(3, characteristic) || excludes(4, variables)) continue;
      if (characteristic == 0) {
        sweep.run(Integers{}, characteristic, variables);
      } else {
        sweep.run(*PrimeField::create(characteristic), characteristic, variables);
      }
    }
  }
  return sweep.summarise() ? EXIT_SUCCESS : EXIT_FAILURE;
}
