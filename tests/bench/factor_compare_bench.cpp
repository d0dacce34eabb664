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

#include "timing.hpp"
// clang-format off
#include "flint_poly.hpp"
// clang-format on

namespace {

using namespace modlift;
using namespace modlift::bench;

constexpr std::array<std::uint64_t, 5> moduli{0, 2, 3, 7, (std::uint64_t{1} << 62) - 57};
constexpr std::array<std::string_view, 4> names{"x", "y", "z", "w"};

class Products {
 public:
  explicit Products(std::uint64_t seed) : random_(seed) {}

  std::string next() {
    variables_ = 1 + random_.below(names.size());
    std::string text = number();
    std::string previous = sum();
    for (std::uint64_t count = 1 + random_.below(4); count > 0; --count) {
      previous = factor(previous);
      text += "*(" + previous + ")";
      if (random_.below(6) == 0) text += "^" + std::to_string(2 + random_.below(count > 1 ? 1 : 3));
    }
    return text;
  }

 private:
  std::string number() {
    constexpr std::array corners{"1", "1", "1",      "1",      "2",        "3",
                                 "6", "7", "(2^31)", "(2^63)", "(2^64+1)", "(3^70)"};
    const std::string size = random_.below(2) == 0 ? corners[random_.below(corners.size())]
                                                   : std::to_string(1 + random_.below(20));
    return random_.below(2) == 0 ? size : "(-" + size + ")";
  }

  std::string name() { return std::string{names[random_.below(variables_)]}; }

  std::string monomial(std::uint64_t stride) {
    std::string text = "1";
    for (std::size_t v = 0; v < variables_; ++v) {
      if (random_.below(2) == 0)
        text += "*" + std::string{names[v]} + "^" +
                std::to_string(stride * (1 + random_.below(stride == 1 ? 3 : 1)));
    }
    return text;
  }

  std::string sum(std::uint64_t stride = 1) {
    std::string text = monomial(stride);
    for (std::uint64_t terms = 1 + random_.below(4); terms > 0; --terms)
      text += "+" + number() + "*" + monomial(stride);
    return text;
  }

  std::string factor(const std::string& previous) {
    const std::string k = std::to_string(2 + random_.below(5));
    const std::string y = name();
    switch (random_.below(12)) {
      case 0: return previous + "+1";
      case 1: return "(" + monomial(1) + ")^" + k + "-" + y + "^" + k;
      case 2: return "(" + y + "^3-" + y + ")*" + name() + "^2+" + sum();    // No good point modulo 2 or 3.
      case 3: return "(" + name() + "+1)^2+(" + y + "+" + number() + ")^2";  // Splits in an extension.
      case 4: return name() + "^2-" + y + "^2*" + name();                    // Has planes that split.
      case 5: return sum(2 + random_.below(2));
      case 6: return y + "+" + number();
      default: return sum();
    }
  }

  Random random_;
  std::uint64_t variables_ = 1;
};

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
void check(const Domain& domain, std::uint64_t modulus, Products& products, std::uint64_t seed,
           Tally& tally) {
  Context context;
  context.seed(seed);
  const PolyRing<Domain> ring{domain, names};
  std::string text;
  Poly a{context, ring};
  while (a.is_zero()) a = *parse(context, ring, text = products.next());
  const std::clock_t start = std::clock();
  const auto found = factor(context, a);
  const double seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
  tally.seconds += seconds;
  tally.slowest = std::max(tally.slowest, seconds);
  Outcome outcome = Outcome::differs;
  if (found) {
    auto product = *clone(context, found->constant);
    for (const auto& [base, multiplicity] : found->factors)
      product = *multiply(context, product, *power(context, base, multiplicity));
    if (product == a) outcome = compare(a, outline_of(*found));
  }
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

int main(int argc, char** argv) {
  const std::uint64_t count = argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 10'000;
  const std::uint64_t seed = argc > 2 ? std::strtoull(argv[2], nullptr, 10) : 1;
  Products products{seed};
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
