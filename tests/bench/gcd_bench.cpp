// Times planted gcds over Z beside FLINT, and compares the answers. Usage: gcd_bench [SEED]
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <modlift/gcd.hpp>
#include <string>
#include <vector>

// FLINT comes last, because it defines `ulong` as a macro.
#include <flint/fmpz_mpoly.h>

namespace {

using modlift::BigInt;
using modlift::Exponent;
using Poly = modlift::Poly<modlift::Integers<>>;
using Ring = modlift::PolyRing<modlift::Integers<>>;

struct Family {
  const char* name;
  std::size_t problems;
  std::size_t variables;
  std::size_t gcd_terms;
  std::size_t cofactor_terms;
  Exponent degree;  // In each variable of each factor.
  unsigned bits;
};

constexpr std::array families{
    Family{"large gcd", 1, 9, 10000, 100, 20, 30},     Family{"balanced", 1, 9, 1000, 1000, 20, 30},
    Family{"small gcd", 1, 9, 100, 5000, 20, 30},      Family{"30 variables", 1, 30, 300, 300, 10, 30},
    Family{"wide numbers", 1, 5, 200, 200, 10, 1000},  Family{"200 medium", 200, 5, 30, 30, 10, 14},
    Family{"10,000 tiny", 10000, 3, 3, 4, 2, 5},       Family{"dense bivariate", 1, 2, 20000, 20000, 80, 20},
    Family{"univariate", 1, 1, 4000, 4000, 1000, 500},
};

Poly random_poly(modlift::Context& context, const Ring& ring, const Family& family, std::size_t terms) {
  std::vector<Exponent> exponents(terms * family.variables);
  for (Exponent& exponent : exponents)
    exponent = static_cast<Exponent>(context.random.below(family.degree + 1));
  std::vector<BigInt> coefficients(terms);
  for (BigInt& coefficient : coefficients) {
    for (unsigned bit = 0; bit < family.bits; ++bit) coefficient = 2 * coefficient + context.random.below(2);
    coefficient = context.random.below(2) == 0 ? coefficient + 1 : -coefficient - 1;
  }
  return *from_terms(context, ring, exponents, coefficients);
}

class FlintPoly {
 public:
  explicit FlintPoly(const Poly& poly) {
    const std::size_t variables = poly.ring().symbols();
    fmpz_mpoly_ctx_init(ring_, static_cast<slong>(variables), ORD_LEX);
    fmpz_mpoly_init(poly_, ring_);
    std::vector<mp_limb_t> exponents(variables);
    fmpz_t coefficient;
    fmpz_init(coefficient);
    for (std::size_t i = 0; i < poly.size(); ++i) {
      for (std::size_t v = 0; v < variables; ++v) exponents[v] = poly.exponent(i, v);
      fmpz_set_str(coefficient, poly.coefficient(i).str().c_str(), 10);
      fmpz_mpoly_push_term_fmpz_ui(poly_, coefficient, exponents.data(), ring_);
    }
    fmpz_clear(coefficient);
  }
  FlintPoly(const FlintPoly&) = delete;
  FlintPoly& operator=(const FlintPoly&) = delete;
  ~FlintPoly() {
    fmpz_mpoly_clear(poly_, ring_);
    fmpz_mpoly_ctx_clear(ring_);
  }

  void set_gcd(const FlintPoly& a, const FlintPoly& b) { fmpz_mpoly_gcd(poly_, a.poly_, b.poly_, ring_); }
  bool operator==(const FlintPoly& other) const { return fmpz_mpoly_equal(poly_, other.poly_, ring_) != 0; }

 private:
  fmpz_mpoly_ctx_t ring_;
  fmpz_mpoly_t poly_;
};

template <class Work>
double milliseconds(Work work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count();
}

/// Prints one row, and returns whether all the answers agree.
bool run(const Family& family, std::uint64_t seed) {
  constexpr std::array kernels{modlift::Kernel::automatic, modlift::Kernel::scalar};
  std::vector<std::string> names(family.variables);
  for (std::size_t v = 0; v < names.size(); ++v) names[v] = 'x' + std::to_string(v);
  const std::vector<std::string_view> views(names.begin(), names.end());
  const Ring ring{modlift::Integers{}, views};
  modlift::Context context;
  context.seed(seed);
  double expanding = 0;
  double theirs = 0;
  std::array<double, kernels.size()> ours{};
  bool agree = true;
  for (std::size_t problem = 0; problem < family.problems; ++problem) {
    const Poly g = random_poly(context, ring, family, family.gcd_terms);
    const Poly cofactor = random_poly(context, ring, family, family.cofactor_terms);
    Poly a{context, ring};
    expanding += milliseconds([&] { a = *multiply(context, g, cofactor); });
    const Poly b = *multiply(context, g, random_poly(context, ring, family, family.cofactor_terms));
    const FlintPoly flint_a{a};
    const FlintPoly flint_b{b};
    FlintPoly expected{Poly{context, ring}};
    theirs += milliseconds([&] { expected.set_gcd(flint_a, flint_b); });
    for (std::size_t k = 0; k < kernels.size(); ++k) {
      context.kernel = kernels[k];
      Poly found{context, ring};
      ours[k] += milliseconds([&] { found = *gcd(context, a, b); });
      agree = agree && FlintPoly{found} == expected;
    }
  }
  std::printf("| %s | %.0f | %.0f | %.0f | %.2f | %.2f |%s\n", family.name, expanding, theirs, ours[0],
              theirs / ours[0], theirs / ours[1], agree ? "" : " WRONG ANSWER");
  return agree;
}

}  // namespace

int main(int argc, char** argv) {
  const std::uint64_t seed = argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 1;
  std::printf("Kernel %s, FLINT %s\n\n", name(resolve(modlift::Kernel::automatic)).data(), FLINT_VERSION);
  std::puts("| Family | One product, ms | FLINT's gcd, ms | Ours, ms | Ratio | Ratio, scalar kernel |");
  std::puts("| --- | --- | --- | --- | --- | --- |");
  bool agree = true;
  for (const Family& family : families) agree = run(family, seed) && agree;
  return agree ? EXIT_SUCCESS : EXIT_FAILURE;
}
