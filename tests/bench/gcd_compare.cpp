// Compares the gcds of corner-biased random problems with FLINT's and Singular's.
// Usage: gcd_compare [SEED [FLINT_PROBLEMS [SINGULAR_PROBLEMS]]]
#include <cstdio>
#include <cstdlib>
#include <string>

#include "flint_poly.hpp"
#include "singular.hpp"

namespace modlift::bench::gcd_compare {
namespace {

using detail::compiled::Algorithm;

template <class T, std::size_t N>
const T& pick(Random& random, const std::array<T, N>& choices) {
  return choices[static_cast<std::size_t>(random.below(N))];
}

/// Makes operands from a few factors, so that they share repeated factors, content and leading coefficients.
class CornerProblems {
 public:
  CornerProblems(Random& random, std::size_t variables, bool algebraic)
      : random_(random), variables_(variables), algebraic_(algebraic) {}

  std::array<std::string, 2> draw() {
    stride_ = random_.below(8) == 0 ? 2 + random_.below(3) : 1;
    std::array texts{term(), term()};
    std::string previous = "1";
    for (std::uint64_t factors = 1 + random_.below(algebraic_ ? 3 : 4); factors-- > 0;) {
      std::string factor = sum();
      // A factor that leads with the last one, or differs from it by a multiple of one of the library's
      // primes.
      if (random_.below(6) == 0) factor += "+x0*" + previous;
      if (random_.below(12) == 0)
        factor = previous + "+" +
                 std::to_string(detail::tabled_prime(random_.below(detail::tabled_prime_count)).prime) + "*" +
                 term();
      previous = "(" + factor + ")";
      const std::uint64_t shared = random_.below(2);
      for (std::string& text : texts)
        text += "*" + previous + "^" + std::to_string(shared + pick(random_, std::array{0U, 0U, 0U, 1U, 1U}));
    }
    for (std::string& text : texts) text = random_.below(100) == 0 ? "0" : text + "*(" + sum() + ")";
    return texts;
  }

 private:
  std::string number() {
    constexpr std::array powers{0, 0, 0, 0, 0, 0, 1, 2, 3, 15, 31, 32, 49, 50, 62, 63, 64, 128};
    const int exponent = pick(random_, powers);
    return std::string{random_.below(2) == 0 ? "(" : "(-"} + "2^" +
           std::to_string(algebraic_ ? exponent % 16 : exponent) +
           pick(random_, std::array{")", ")", "+2)", "-3)"});
  }

  std::string term() {
    std::string text = number();
    for (std::size_t v = 0; v < variables_; ++v) {
      if (random_.below(variables_ + 1) > 1) continue;
      text +=
          "*x" + std::to_string(v) + "^" +
          std::to_string(stride_ * pick(random_, std::array{1U, 1U, 1U, 2U, 2U, 3U, algebraic_ ? 1U : 7U}));
    }
    return algebraic_ ? text + "*z^" + std::to_string(random_.below(4)) : text;
  }

  std::string sum() {
    std::string text = term();
    for (std::uint64_t terms = pick(random_, std::array{0U, 1U, 1U, 2U, 2U, 3U, algebraic_ ? 3U : 6U});
         terms-- > 0;)
      text += "+" + term();
    return text;
  }

  Random& random_;
  std::size_t variables_;
  bool algebraic_;
  std::uint64_t stride_ = 1;
};

struct Tally {
  std::uint64_t problems = 0;
  std::uint64_t named = 0;  ///< Further answers, from named methods.
  std::uint64_t differences = 0;
};

/// Checks the automatic choice, and one named method, which may refuse or be stopped.
template <class Domain, class IsRight>
void check(Context& context, Random& random, const Pair<Domain>& pair, Tally& tally, IsRight is_right) {
  constexpr std::array named{Algorithm::sparse,    Algorithm::sparse, Algorithm::dense, Algorithm::dense,
                             Algorithm::heuristic, Algorithm::prs,    Algorithm::ez};
  ++tally.problems;
  for (const Algorithm algorithm : {Algorithm::automatic, pick(random, named)}) {
    const bool must_finish = algorithm == Algorithm::automatic || algorithm == Algorithm::sparse;
    std::size_t polls = 0;
    auto monitor = [&](const Context& /*context*/) { return must_finish || ++polls < 4; };
    context.monitor = monitor;
    context.memory().set_limit(must_finish ? SIZE_MAX : context.memory().in_use() + (1U << 22));
    const auto found = gcd_with_cofactors(context, pair.a, pair.b, detail::compiled::Method{algorithm});
    context.monitor = {};
    context.memory().set_limit(SIZE_MAX);
    if (!found && !must_finish && found.error().code != Errc::unlucky) continue;
    if (algorithm != Algorithm::automatic) ++tally.named;
    if (found && is_right(found->gcd) && *(found->gcd * found->a_cofactor) == pair.a &&
        *(found->gcd * found->b_cofactor) == pair.b)
      continue;
    ++tally.differences;
    std::printf("method %d %s: %s ; %s\n", static_cast<int>(algorithm),
                found ? "differs" : found.error().message, to_string(context, pair.a)->c_str(),
                to_string(context, pair.b)->c_str());
  }
}

template <class Domain>
Pair<Domain> draw_pair(Context& context, Random& random, const PolyRing<Domain>& ring) {
  const auto texts = CornerProblems{random, ring.variables().size(), detail::IsExtension<Domain>}.draw();
  return {*parse(context, ring, texts[0]), *parse(context, ring, texts[1])};
}

template <class Domain>
void compare_with_flint(Random& random, const Domain& domain, Tally& tally) {
  Context context;
  context.seed(random.next());
  const Names names{pick(random, std::array<std::size_t, 10>{1, 2, 2, 2, 3, 3, 3, 4, 5, 8})};
  const PolyRing<Domain> ring{domain, names.span()};
  const auto pair = draw_pair(context, random, ring);
  const auto expected = FlintPoly{pair.a}.gcd(FlintPoly{pair.b});
  check(context, random, pair, tally,
        [&](const Poly<Domain>& found) { return FlintPoly<Domain>{found} == expected; });
}

bool compare_with_singular(Random& random, Tally& tally) {
  constexpr std::size_t batch = 50;
  const char* minpoly =
      pick(random, std::array{"z^2+1", "z^2-5", "3*z^2-2", "z^3-2", "2*z^3+z+7", "z^4-10*z^2+1", "z^5-z-1"});
  Context context;
  context.seed(random.next());
  NumberField field{context, Rationals{}};
  *adjoin(context, field, minpoly);
  const Names names{1 + static_cast<std::size_t>(random.below(3))};
  const PolyRing<NumberField> ring{field, names.span()};
  std::vector<Pair<NumberField>> pairs;
  while (pairs.size() < batch) pairs.push_back(draw_pair(context, random, ring));
  const auto run = singular_gcds(context, minpoly, pairs, 1e6);
  for (std::size_t i = 0; run && i < batch; ++i) {
    check(context, random, pairs[i], tally,
          [&](const Poly<NumberField>& found) { return *monic(context, found) == run->answers[i]; });
  }
  return run.has_value();
}

void print_tally(const char* peer, const Tally& tally) {
  std::puts((std::string{peer} + ": " + std::to_string(tally.problems) + " problems, " +
             std::to_string(tally.named) + " also by a named method, " + std::to_string(tally.differences) +
             " differences")
                .c_str());
}

}  // namespace
}  // namespace modlift::bench::gcd_compare

int main(int argc, char** argv) {
  using namespace modlift;
  using namespace modlift::bench;
  using namespace modlift::bench::gcd_compare;
  const auto argument = [&](int i, std::uint64_t otherwise) {
    return argc > i ? std::strtoull(argv[i], nullptr, 10) : otherwise;
  };
  constexpr std::array<std::uint64_t, 13> primes{
      2, 3, 5, 7, 13, 37, 101, 251, 32003, 65537, 2147483647, 4611686018427387847, 18446744073709551557U};
  Random random{argument(1, 1)};
  Tally flint;
  while (flint.problems < argument(2, 100000)) {
    if (random.below(5) < 2) {
      compare_with_flint(random, Integers{}, flint);
    } else {
      compare_with_flint(random, *PrimeField::create(pick(random, primes)), flint);
    }
  }
  print_tally("FLINT", flint);
  Tally singular;
  while (singular.problems < argument(3, 2000)) {
    if (compare_with_singular(random, singular)) continue;
    std::puts("Singular is missing, or failed");
    return EXIT_FAILURE;
  }
  print_tally("Singular", singular);
  return flint.differences + singular.differences == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
