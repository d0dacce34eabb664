// Problems in the settings of the public polybench suite, which are drawn here.
#include <numeric>

#include "flint_races.hpp"

namespace modlift::bench {
namespace {

/// How a monomial's total degree is spread over the variables: evenly, or with weights from 1 to 300.
enum class Spread : std::uint8_t { uniform, sharp };

class PolybenchFactors {
 public:
  PolybenchFactors(Random& random, std::size_t variables, Spread spread)
      : random_(random), spread_(spread), names_(variables), weights_(variables, 1) {
    for (std::size_t v = 0; v < variables && spread == Spread::sharp; ++v)
      weights_[v] = std::pow(300.0, static_cast<double>(v) / static_cast<double>(variables - 1));
  }

  Poly<Integers<>> draw() {
    const std::size_t variables = weights_.size();
    for (std::size_t v = 1; v < variables; ++v) std::swap(weights_[v], weights_[between(0, v)]);
    std::vector<BigInt> coefficients(between(37, 50));
    std::vector<Exponent> exponents(coefficients.size() * variables);
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
      coefficients[i] = random_integer(random_, 14);
      for (std::size_t degree = between(spread_ == Spread::sharp ? 0 : 22, 30); degree > 0; --degree)
        ++exponents[i * variables + weighted_variable()];
    }
    return *from_terms(context_, ring_, exponents, coefficients);
  }

  Poly<Integers<>> times_another(const Poly<Integers<>>& a) { return *(a * draw()); }

 private:
  std::size_t between(std::size_t least, std::size_t most) { return least + random_.below(most - least + 1); }

  std::size_t weighted_variable() {
    double rest =
        std::ldexp(static_cast<double>(random_.next()), -64) * std::reduce(weights_.begin(), weights_.end());
    std::size_t v = 0;
    while (v + 1 < weights_.size() && (rest -= weights_[v]) >= 0) ++v;
    return v;
  }

  Random& random_;
  Spread spread_;
  Names names_;
  std::vector<double> weights_;
  Context context_;
  PolyRing<Integers<>> ring_{{}, names_.span()};
};

/// `run(factors, trivial)` races one setting.
template <class Run>
Group polybench_group(const char* title, const std::array<const char*, 2>& kinds, Run run) {
  Group group{title, {}};
  for (const bool trivial : {false, true}) {
    for (const std::size_t variables : {5U, 8U}) {
      for (const Spread spread : {Spread::uniform, Spread::sharp}) {
        const std::string name = std::to_string(variables) + " variables, " +
                                 (spread == Spread::sharp ? "sharp, " : "uniform, ") + kinds[trivial ? 1 : 0];
        group.families.push_back({name, [=](Random& random) {
                                    PolybenchFactors factors{random, variables, spread};
                                    return run(factors, trivial);
                                  }});
      }
    }
  }
  return group;
}

}  // namespace

Group polybench_gcds() {
  return polybench_group(
      "polybench gcds, 40 of each", {"a common factor", "coprime"},
      [](PolybenchFactors& factors, bool coprime) {
        return race_gcds(drawn(40, [&]() -> Pair<Integers<>> {
          const auto g = factors.draw();
          return {factors.times_another(g), factors.times_another(coprime ? factors.draw() : g)};
        }));
      });
}

Group polybench_factoring() {
  return polybench_group("polybench factoring, 10 of each", {"a product of two", "irreducible"},
                         [](PolybenchFactors& factors, bool irreducible) {
                           return race_factoring(drawn(10, [&] {
                             const auto product = factors.times_another(factors.draw());
                             return irreducible ? *(product + factors.draw()) : product;
                           }));
                         });
}

}  // namespace modlift::bench
