// Large operations on one thread and on several, which must give equal results.
//
//   threads_bench [--seed N] [--threads N] [--keep-pages] [--ceiling] [NAME...]
//
// A row runs if its name contains one of the NAMEs. Each time is the least of a few runs. --keep-pages stops
// glibc from returning memory between them. --ceiling adds what the machine allows: the gain when each thread
// does a copy of the work.
#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <modlift/compiled/factor.hpp>
#include <modlift/compiled/fractions.hpp>
#include <modlift/compiled/lift.hpp>
#include <modlift/compiled/resultant.hpp>
#include <modlift/threads/pool.hpp>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "planted.hpp"

namespace modlift::bench::threads_bench {
namespace {

void keep_pages() {
#ifdef __GLIBC__
  mallopt(M_TRIM_THRESHOLD, INT32_MAX);
  mallopt(M_MMAP_MAX, 0);
#endif
}

struct Bench {
  std::uint64_t seed = 1;
  std::size_t threads = 2;
  std::vector<std::string_view> names;
  bool ceiling = false;
  bool all_equal = true;

  [[nodiscard]] bool wants(std::string_view row) const {
    return names.empty() || std::ranges::any_of(names, [&](auto name) { return row.find(name) != row.npos; });
  }

  /// Times `work(context)`, whose Result can be compared.
  template <class Work>
  void row(const std::string& name, Work work) {
    if (!wants(name)) return;
    constexpr double enough_milliseconds = 150;
    ThreadPool pool{threads};
    Context context;
    const auto expected = work(context);
    bool equal = static_cast<bool>(expected);
    std::array least{1e300, 1e300, 1e300};
    double spent = 0;
    for (std::size_t run = 0; run < 4 || (run < 20 && spent < enough_milliseconds); ++run) {
      context.executor = run % 2 == 0 ? nullptr : &pool;
      context.seed(seed);
      std::optional<decltype(work(context))> result;
      const double time = milliseconds([&] { result.emplace(work(context)); });
      equal = equal && *result && **result == *expected;
      least[run % 2] = std::min(least[run % 2], time);
      spent += time;
      if (!ceiling || run % 2 == 0) continue;
      const auto copy = [&](std::size_t /*thread*/) {
        Context own;
        own.seed(seed);
        static_cast<void>(work(own));
      };
      least[2] =
          std::min(least[2], milliseconds([&] { pool.run(threads, copy); }) / static_cast<double>(threads));
    }
    std::printf("%-40s %9.2f %9.2f %6.2f", name.c_str(), least[0], least[1], least[0] / least[1]);
    if (ceiling) std::printf("  of %4.2f", least[0] / least[2]);
    std::puts(equal ? "" : "  DIFFERENT");
    std::fflush(stdout);
    all_equal = all_equal && equal;
  }
};

template <class Domain>
void product_rows(Bench& bench, const std::string& name, const Poly<Domain>& a, const Poly<Domain>& b) {
  bench.row("product " + name, [&](Context& context) { return multiply(context, a, b); });
  if (!bench.wants("quotient " + name)) return;
  Context owner;
  const auto product = *multiply(owner, a, b);
  bench.row("quotient " + name, [&](Context& context) { return divide(context, product, b); });
}

template <class Domain>
void random_rows(Bench& bench, const std::string& name, const Domain& domain, std::size_t variables,
                 const FactorShape& a, const FactorShape& b) {
  if (!bench.wants("product " + name) && !bench.wants("quotient " + name)) return;
  Context context;
  Random random{bench.seed};
  const Names names{variables};
  const PolyRing ring{domain, names.span()};
  const auto first = random_factor(context, random, ring, a);
  product_rows(bench, name, first, random_factor(context, random, ring, b));
}

template <class Domain>
void text_rows(Bench& bench, const std::string& name, const Domain& domain, const char* a, const char* b) {
  if (!bench.wants("product " + name) && !bench.wants("quotient " + name)) return;
  Context context;
  const PolyRing ring{domain, {"x", "y", "z", "t", "u"}};
  product_rows(bench, name, *parse(context, ring, a), *parse(context, ring, b));
}

void power_row(Bench& bench, const std::string& name, const char* text, std::uint64_t exponent) {
  Context owner;
  const PolyRing ring{Integers{}, {"x", "y", "z", "t", "u"}};
  const auto base = *parse(owner, ring, text);
  bench.row("power " + name, [&](Context& context) { return power(context, base, exponent); });
}

void arithmetic_rows(Bench& bench) {
  const Integers z;
  const PrimeField large = *PrimeField::create((std::uint64_t{1} << 62) - 57);
  const PrimeField small = *PrimeField::create(32003);
  Context context;
  NumberField cubic{context, {}};
  if (!adjoin(context, cubic, "z^3 + 2*z^2 + 1")) std::abort();

  text_rows(bench, "Fateman", z, "(1+x+y+z+t)^20 + 1", "(1+x+y+z+t)^20");
  text_rows(bench, "Pearce", z, "(1+u+t+2*z^2+3*y^3+5*x^5)^10", "(1+x+y+2*z^2+3*t^3+5*u^5)^10");
  text_rows(bench, "Pearce, swapped", z, "(1+x+y+2*z^2+3*t^3+5*u^5)^10", "(1+u+t+2*z^2+3*y^3+5*x^5)^10");
  text_rows(bench, "over Q", Rationals{}, "(1/2+x/3+y+z/5+t)^18", "(1+x/7+y/2+z+t/3)^18");
  text_rows(bench, "by a linear form", z, "(1+x+2*y+3*z+t)^50", "3+x-5*y+7*z+2*t");
  random_rows(bench, "sparse", z, 8, {2200, 20, 30}, {2200, 20, 30});
  random_rows(bench, "sparse, 30 variables", z, 30, {1700, 10, 30}, {1700, 10, 30});
  random_rows(bench, "sparse, 300 bits", z, 5, {900, 20, 300}, {900, 20, 300});
  random_rows(bench, "sparse, 20,000 bits", z, 4, {60, 20, 20000}, {60, 20, 20000});
  random_rows(bench, "sparse, by 30 terms", z, 6, {150000, 30, 20}, {30, 30, 20});
  random_rows(bench, "sparse, one variable", z, 1, {3000, 500000, 20}, {3000, 500000, 20});
  random_rows(bench, "sparse mod p", large, 5, {2500, 10, 0}, {2500, 10, 0});
  random_rows(bench, "sparse, cubic field", cubic, 5, {400, 10, 16}, {400, 10, 16});
  random_rows(bench, "dense, 3 variables", z, 3, {0, 45, 20}, {0, 45, 20});
  random_rows(bench, "dense, 2 variables, 300 bits", z, 2, {0, 170, 300}, {0, 170, 300});
  random_rows(bench, "dense mod p, 2 variables", small, 2, {0, 500, 0}, {0, 500, 0});
  random_rows(bench, "dense, cubic field", cubic, 3, {0, 25, 16}, {0, 25, 16});
  random_rows(bench, "univariate", z, 1, {0, 400000, 10}, {0, 400000, 10});
  random_rows(bench, "univariate, 200 bits", z, 1, {0, 50000, 200}, {0, 50000, 200});
  random_rows(bench, "univariate, 3,000 bits", z, 1, {0, 2000, 3000}, {0, 2000, 3000});
  random_rows(bench, "univariate mod p", large, 1, {0, 250000, 0}, {0, 250000, 0});
  random_rows(bench, "univariate mod p, unbalanced", large, 1, {0, 500000, 0}, {0, 500, 0});
  power_row(bench, "dense", "1+x+y+z+t", 50);
  power_row(bench, "sparse", "1+x*y+y^2*z+2*z^2*t+3*t^3*u+5*u^5+x^3*t", 22);
  power_row(bench, "univariate", "1+3*x+x^2+2*x^3", 2000);
}

/// A sum of fractions, each with `each` factors in its denominator. They come from a pool, or are all new if
/// that is 0.
struct SumShape {
  std::size_t variables;
  std::size_t terms;
  FactorShape numerator;
  FactorShape factor;
  std::size_t each;
  std::size_t pool;
};

/// As text with the denominators in factors, and as values, in which they are expanded.
template <class Domain>
void sum_rows(Bench& bench, const std::string& name, const Domain& domain, const SumShape& shape) {
  if (!bench.wants("together " + name) && !bench.wants("sum_of " + name)) return;
  Context owner;
  Random random{bench.seed};
  const Names names{shape.variables};
  const PolyRing ring{domain, names.span()};
  const auto draw = [&](const FactorShape& part) {
    return '(' + std::string{to_string(owner, random_factor(owner, random, ring, part))->view()} + ')';
  };
  std::vector<std::string> pool(shape.pool);
  for (std::string& factor : pool) factor = draw(shape.factor);
  std::string text = "0";
  std::vector<RationalFunction<Domain>> terms;
  while (terms.size() < shape.terms) {
    std::string term = draw(shape.numerator);
    for (std::size_t i = 0; i < shape.each; ++i)
      term += '/' +
              (pool.empty() ? draw(shape.factor) : pool[static_cast<std::size_t>(random.below(pool.size()))]);
    terms.push_back(*parse_fraction(owner, ring, term));
    text += '+' + term;
  }
  bench.row("together " + name, [&](Context& context) { return parse_fraction(context, ring, text); });
  bench.row("sum_of " + name, [&](Context& context) { return sum_of(context, terms); });
}

void fraction_rows(Bench& bench) {
  const Integers z;
  sum_rows(bench, "recurring, 1 variable", z, {1, 2500, {0, 8, 40}, {0, 1, 8}, 10, 60});
  sum_rows(bench, "recurring, 2 variables", z, {2, 500, {0, 4, 30}, {0, 1, 6}, 6, 40});
  sum_rows(bench, "recurring, 4 variables", z, {4, 80, {0, 2, 20}, {0, 1, 6}, 3, 18});
  sum_rows(bench, "recurring, long numerators", z, {3, 2000, {0, 6, 30}, {0, 1, 6}, 2, 4});
  sum_rows(bench, "unrelated, 1 variable", z, {1, 500, {0, 1, 16}, {0, 2, 16}, 1, 0});
  sum_rows(bench, "unrelated, 2 variables", z, {2, 80, {0, 1, 8}, {0, 2, 8}, 1, 0});
  sum_rows(bench, "unrelated, 4 variables", z, {4, 30, {0, 1, 8}, {0, 1, 8}, 1, 0});
  sum_rows(bench, "unrelated mod p, 1 variable", *PrimeField::create(2147483647),
           {1, 1000, {0, 1, 0}, {0, 2, 0}, 1, 0});
}

template <class Domain>
void gcd_row(Bench& bench, const std::string& name, const Domain& domain, std::size_t variables,
             const FactorShape& shape) {
  if (!bench.wants("gcd " + name)) return;
  Context owner;
  Random random{bench.seed};
  const Names names{variables};
  const PolyRing ring{domain, names.span()};
  const Pair<Domain> pair = planted_pair(owner, random, ring, shape, shape);
  bench.row("gcd " + name, [&](Context& context) { return gcd(context, pair.a, pair.b); });
}

void gcd_rows(Bench& bench) {
  gcd_row(bench, "sparse", Integers{}, 9, {1000, 20, 31});
  gcd_row(bench, "sparse, 1,000 bits", Integers{}, 5, {200, 10, 1000});
  gcd_row(bench, "dense, 3 variables", Integers{}, 3, {0, 30, 20});
  gcd_row(bench, "sparse mod p", *PrimeField::create((std::uint64_t{1} << 62) - 57), 9, {500, 20, 0});
}

template <class Domain>
void factor_row(Bench& bench, const std::string& name, const Domain& domain, std::size_t variables,
                const FactorShape& shape, std::size_t count) {
  if (!bench.wants("factor " + name)) return;
  Context owner;
  Random random{bench.seed};
  const Names names{variables};
  const PolyRing ring{domain, names.span()};
  const auto a = random_product(owner, random, ring, shape, count);
  bench.row("factor " + name, [&](Context& context) -> Result<std::vector<Poly<Domain>>> {
    std::vector<Poly<Domain>> bases;
    const auto found = MODLIFT_TRY(factor(context, a));
    for (const Factor<Domain>& each : found.factors) bases.push_back(each.base);
    return bases;
  });
}

/// From the images of random factors. With a power, the product is changed so that it has only residues.
void lift_row(Bench& bench, const std::string& name, std::size_t variables, const FactorShape& shape,
              std::size_t count, LiftOptions<Integers<>> options = {}) {
  if (!bench.wants("lift " + name)) return;
  constexpr std::uint64_t prime = 1'000'000'007;
  Context owner;
  Random random{bench.seed};
  const Names names{variables};
  const PolyRing ring{Integers{}, names.span()};
  std::vector<BigInt> point(variables);
  std::iota(point.begin(), point.end(), 1);
  options.at = {0, point};
  auto a = *constant(owner, ring, 1);
  std::vector<Poly<Integers<>>> images(count);
  for (auto& image : images) {
    a *= image = random_factor(owner, random, ring, shape);
    for (std::size_t v = 1; v < variables; ++v) image = *substitute(owner, image, v, point[v]);
  }
  if (options.power != 0) a += prime;
  bench.row("lift " + name, [&](Context& context) -> Result<std::vector<Poly<Integers<>>>> {
    const auto factors = MODLIFT_TRY(lift(context, a, images, prime, options));
    return std::vector(factors.begin(), factors.end());
  });
}

void hensel_rows(Bench& bench) {
  const Integers z;
  const auto modulo = [](std::uint64_t p) { return *PrimeField::create(p); };
  const PrimeField large = modulo((std::uint64_t{1} << 62) - 57);
  Context context;
  NumberField quadratic{context, {}};
  if (!adjoin(context, quadratic, "z^2 + 2") || !prove_field(context, quadratic)) std::abort();

  lift_row(bench, "to p^700, 2 factors", 1, {0, 400, 28}, 2, {.power = 700});
  lift_row(bench, "to p^300, 16 factors", 1, {0, 50, 28}, 16, {.power = 300});
  lift_row(bench, "to p^16, degree 40,000", 1, {0, 20000, 28}, 2, {.power = 16});
  lift_row(bench, "to p^50000, degree 4", 1, {0, 2, 28}, 2, {.power = 50000});
  lift_row(bench, "sparse", 9, {1000, 10, 30}, 2);
  lift_row(bench, "dense, 3 variables", 3, {0, 65, 20}, 2);
  lift_row(bench, "by Wang's method", 3, {0, 34, 20}, 2, {.method = LiftMethod::dense});
  factor_row(bench, "sparse", z, 9, {1000, 10, 30}, 2);
  factor_row(bench, "sparse, 4 factors", z, 6, {31, 7, 10}, 4);
  factor_row(bench, "sparse, 500 bits", z, 5, {380, 10, 500}, 2);
  factor_row(bench, "sparse, degree 200", z, 5, {330, 100, 30}, 2);
  factor_row(bench, "sparse mod p", large, 9, {800, 10, 0}, 2);
  factor_row(bench, "sparse mod 3", modulo(3), 5, {900, 12, 0}, 2);
  factor_row(bench, "sparse, quadratic field", quadratic, 5, {320, 8, 8}, 2);
  factor_row(bench, "dense, 4 variables", z, 4, {0, 27, 20}, 2);
  factor_row(bench, "dense, 3 variables", z, 3, {0, 62, 20}, 2);
  factor_row(bench, "dense mod p, 5 factors", modulo(32003), 3, {0, 29, 0}, 5);
  factor_row(bench, "plane", z, 2, {0, 400, 20}, 2);
  factor_row(bench, "plane, 1,000 bits", z, 2, {0, 105, 1000}, 2);
  factor_row(bench, "plane mod p", large, 2, {0, 380, 0}, 2);
  factor_row(bench, "plane mod p, 8 factors", modulo(32003), 2, {0, 135, 0}, 8);
  factor_row(bench, "plane mod 2", modulo(2), 2, {0, 240, 0}, 3);
}

/// The operands are of `shape` or, given a `degree` in the first variable, their coefficients in that are.
template <class Domain>
void resultant_row(Bench& bench, const std::string& name, const Domain& domain, std::size_t variables,
                   const FactorShape& shape, Exponent degree = 0,
                   ResultantMethod method = ResultantMethod::automatic) {
  if (!bench.wants("resultant " + name)) return;
  Context owner;
  Random random{bench.seed};
  const Names names{variables};
  const PolyRing ring{domain, names.span()};
  const auto draw = [&] {
    if (degree == 0) return random_factor(owner, random, ring, shape);
    Poly sum{owner, ring};
    for (Exponent k = 0; k <= degree; ++k) {
      const auto coefficient =
          substitute(owner, random_factor(owner, random, ring, shape), {{0, *variable(owner, ring, 0, 0)}});
      sum = *(sum + coefficient * variable(owner, ring, 0, k));
    }
    return sum;
  };
  const auto a = draw();
  const auto b = draw();
  bench.row("resultant " + name, [&](Context& context) { return resultant(context, a, b, 0, method); });
}

void resultant_rows(Bench& bench) {
  const Integers z;
  const PrimeField large = *PrimeField::create((std::uint64_t{1} << 62) - 57);
  resultant_row(bench, "1 variable, 300 bits", z, 1, {0, 150, 300});
  resultant_row(bench, "1 variable, 30,000 bits", z, 1, {0, 10, 30000});
  resultant_row(bench, "2 variables", z, 2, {0, 36, 20});
  resultant_row(bench, "3 variables", z, 3, {0, 14, 5});
  resultant_row(bench, "mod p, 2 variables", large, 2, {0, 80, 0});
  resultant_row(bench, "mod p, 3 variables", *PrimeField::create(32003), 3, {0, 20, 0});
  resultant_row(bench, "minors, degree 2", z, 8, {24, 4, 10}, 2);
  resultant_row(bench, "minors, degree 5, mod p", large, 8, {2, 3, 0}, 5);
  resultant_row(bench, "remainders, dense", z, 3, {0, 9, 5}, 0, ResultantMethod::remainders);
  resultant_row(bench, "remainders, sparse", z, 4, {1, 2, 4}, 7, ResultantMethod::remainders);
}

}  // namespace
}  // namespace modlift::bench::threads_bench

int main(int argc, char** argv) {
  using namespace modlift::bench::threads_bench;
  Bench bench;
  for (int i = 1; i < argc; ++i) {
    const std::string_view word = argv[i];
    if (word == "--seed" && i + 1 < argc) {
      bench.seed = std::strtoull(argv[++i], nullptr, 10);
    } else if (word == "--threads" && i + 1 < argc) {
      bench.threads = static_cast<std::size_t>(std::strtoull(argv[++i], nullptr, 10));
    } else if (word == "--keep-pages") {
      keep_pages();
    } else if (word == "--ceiling") {
      bench.ceiling = true;
    } else {
      bench.names.push_back(word);
    }
  }
  std::printf("%-40s %9s %9zu %6s\n", "milliseconds with threads:", "1", bench.threads, "gain");
  arithmetic_rows(bench);
  fraction_rows(bench);
  gcd_rows(bench);
  resultant_rows(bench);
  hensel_rows(bench);
  return bench.all_equal ? EXIT_SUCCESS : EXIT_FAILURE;
}
