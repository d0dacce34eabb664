// Times the univariate lift and factoring over Z beside FLINT, and compares the answers.
// Usage: lift_bench [SEED]
#include <algorithm>
#include <array>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <modlift/compiled/univariate.hpp>
#include <vector>

// FLINT comes last, because it defines `ulong` as a macro.
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>
#include <flint/nmod_poly.h>

namespace {

using modlift::BigInt;
using Dense = modlift::DensePoly<modlift::Integers<>>;

/// Owns a FLINT object.
template <class T, void (*Init)(T*), void (*Clear)(T*)>
class Owned {
 public:
  Owned() { Init(&value_); }
  Owned(const Owned&) = delete;
  Owned& operator=(const Owned&) = delete;
  ~Owned() { Clear(&value_); }

  operator T*() { return &value_; }
  T* operator->() { return &value_; }

 private:
  T value_{};
};

using FlintPoly = Owned<fmpz_poly_struct, fmpz_poly_init, fmpz_poly_clear>;
using FlintFactors = Owned<fmpz_poly_factor_struct, fmpz_poly_factor_init, fmpz_poly_factor_clear>;
using FlintImages = Owned<nmod_poly_factor_struct, nmod_poly_factor_init, nmod_poly_factor_clear>;

Dense from_flint(modlift::Context& context, const fmpz_poly_struct* poly) {
  std::vector<BigInt> values;
  for (slong i = 0; i < poly->length; ++i) {
    const std::unique_ptr<char, void (*)(void*)> text{fmpz_get_str(nullptr, 10, poly->coeffs + i),
                                                      flint_free};
    values.emplace_back(text.get());
  }
  return *from_coefficients(context, modlift::Integers<>{}, values);
}

void randomise(FlintPoly& poly, flint_rand_t random, slong degree, flint_bitcnt_t bits) {
  fmpz_poly_set_coeff_ui(poly, degree, 1);
  for (slong i = 0; i <= degree; ++i) fmpz_randbits(poly->coeffs + i, random, bits);
}

/// The best of three runs, or of fewer if they are slow.
template <class Work>
double milliseconds(Work work) {
  double best = 1e18;
  double total = 0;
  for (int run = 0; run < 3 && total < 500; ++run) {
    const auto start = std::chrono::steady_clock::now();
    work();
    const std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - start;
    best = std::min(best, taken.count());
    total += taken.count();
  }
  return best;
}

/// Times both sides, and returns whether they find the same factors.
template <class Ours, class Theirs>
bool race(modlift::Context& context, const char* name, Ours ours, Theirs theirs) {
  modlift::Buffer<Dense> found;
  std::unique_ptr<FlintFactors> expected;
  const double our_time = milliseconds([&] { found = *ours(); });
  const double their_time = milliseconds([&] { theirs(*(expected = std::make_unique<FlintFactors>())); });
  bool same = static_cast<slong>(found.size()) == (*expected)->num;
  for (slong i = 0; same && i < (*expected)->num; ++i) {
    same = std::find(found.begin(), found.end(), from_flint(context, (*expected)->p + i)) != found.end();
  }
  std::printf("%-36s %10.2f %10.2f %7.1f%s\n", name, our_time, their_time, their_time / our_time,
              same ? "" : "  DIFFERENT");
  return same;
}

/// Four coprime monic factors of one degree modulo the prime, of a polynomial that does not split over Z.
bool race_lift(modlift::Context& context, flint_rand_t random, const char* name, ulong prime, slong power,
               slong degree = 100) {
  FlintImages images;
  std::vector<Dense> our_images;
  FlintPoly product;
  FlintPoly part;
  fmpz_poly_one(product);
  nmod_poly_t image;
  nmod_poly_init(image, prime);
  while (images->num < 4) {
    randomise(part, random, degree, 500);
    fmpz_poly_set_coeff_ui(part, degree, 1);
    fmpz_poly_get_nmod_poly(image, part);
    const auto is_image = [&](const nmod_poly_struct& earlier) {
      return nmod_poly_equal(&earlier, image) != 0;
    };
    if (nmod_poly_is_irreducible(image) == 0 || std::any_of(images->p, images->p + images->num, is_image))
      continue;
    nmod_poly_factor_insert(images, image, 1);
    fmpz_poly_mul(product, product, part);
    fmpz_poly_set_nmod_poly(part, image);
    our_images.push_back(from_flint(context, part));
  }
  nmod_poly_clear(image);
  randomise(part, random, 4 * degree - 1, 1900);
  fmpz_poly_scalar_mul_ui(part, part, prime);
  fmpz_poly_add(product, product, part);
  const Dense a = from_flint(context, product);
  return race(
      context, name, [&] { return lift_residues(context, a, our_images, prime, static_cast<ulong>(power)); },
      [&](FlintFactors& out) { fmpz_poly_hensel_lift_once(out, product, images, power); });
}

bool race_factor(modlift::Context& context, const char* name, FlintPoly& poly) {
  const Dense a = from_flint(context, poly);
  return race(
      context, name, [&] { return factor_squarefree(context, a); },
      [&](FlintFactors& out) { fmpz_poly_factor(out, poly); });
}

}  // namespace

int main(int argc, char** argv) {
  const ulong seed = argc > 1 ? std::strtoul(argv[1], nullptr, 10) : 1;
  flint_rand_t random;
  flint_randinit(random);
  _flint_rand_init_gmp(random);
  gmp_randseed_ui(random->gmp_state, seed);
  modlift::Context context;
  context.seed(seed);
  std::printf("%-36s %10s %10s %7s\n", "", "modlift ms", "FLINT ms", "ratio");
  bool same = race_lift(context, random, "lift to 2^2000", 2, 2000);
  same &= race_lift(context, random, "lift to 1009^201", 1009, 201);
  same &= race_lift(context, random, "lift to (2^50 - 27)^40", (ulong{1} << 50) - 27, 40);
  same &= race_lift(context, random, "lift 4 x degree 5 to 7^100000", 7, 100'000, 5);

  FlintPoly poly;
  FlintPoly part;
  fmpz_poly_one(poly);
  for (int i = 0; i < 4; ++i) {
    randomise(part, random, 100, 300);
    fmpz_poly_mul(poly, poly, part);
  }
  same &= race_factor(context, "factor 4 x degree 100, 300 bits", poly);
  fmpz_poly_swinnerton_dyer(poly, 7);
  same &= race_factor(context, "factor Swinnerton-Dyer, degree 128", poly);
  fmpz_poly_zero(poly);
  fmpz_poly_set_coeff_si(poly, 0, -1);
  fmpz_poly_set_coeff_si(poly, 385, 1);
  same &= race_factor(context, "factor x^385 - 1", poly);
  fmpz_poly_zero(poly);
  for (const slong exponent : {0, 1, 1000}) fmpz_poly_set_coeff_si(poly, exponent, 1);
  same &= race_factor(context, "factor x^1000 + x + 1", poly);
  flint_randclear(random);
  return same ? 0 : 1;
}
