/* From a static buffer: gcds over Z if INTEGERS, lifts there if LIFTS, and gcds modulo primes if MODULAR. The
 * exit status is the line of the first check that fails. */
#include <modlift.h>
#include <string.h>

#define CHECK(fact) \
  if (!(fact)) return __LINE__
#define OK(call) CHECK((call) == MODLIFT_OK)
#define PASS(checks) \
  for (const int line = (checks); line != 0;) return line

static unsigned char buffer[24 * 1024];
static modlift_context* context;
static modlift_ring* ring;

#if INTEGERS

/* x^2 - y^2 and x^2 + 2xy + y^2 have the gcd x + y. */
static int takes_a_gcd(void) {
  const uint32_t a_exponents[] = {2, 0, 0, 2}, b_exponents[] = {2, 0, 1, 1, 0, 2}, expected[] = {1, 0, 0, 1};
  const int64_t a_coefficients[] = {1, -1}, b_coefficients[] = {1, 2, 1};
  modlift_poly *a, *b, *gcd;
  uint32_t exponents[4];
  int64_t coefficients[2];
  OK(modlift_poly_from_terms(context, ring, 2, a_exponents, a_coefficients, NULL, &a));
  OK(modlift_poly_from_terms(context, ring, 3, b_exponents, b_coefficients, NULL, &b));
  OK(modlift_gcd(context, a, b, &gcd));
  OK(modlift_poly_to_terms(context, gcd, 2, exponents, coefficients, NULL));
  CHECK(memcmp(exponents, expected, sizeof expected) == 0 && coefficients[0] == 1 && coefficients[1] == 1);
  modlift_poly_free(a);
  modlift_poly_free(b);
  modlift_poly_free(gcd);
  return 0;
}

static int refuses_what_it_lacks(void) {
  const uint32_t constant[] = {0, 0};
  const uint64_t wide[] = {0, 0, 0, 0, 1};
  modlift_context* other;

  modlift_poly* poly;
  CHECK(modlift_context_new(&other) == MODLIFT_UNSUPPORTED);
  CHECK(modlift_set(context, MODLIFT_KEY_THREADS, 2) == MODLIFT_UNSUPPORTED);

  CHECK(modlift_poly_from_wide_terms(context, ring, 1, constant, 5, wide, NULL, &poly) == MODLIFT_OVERFLOW);
  return 0;
}

#endif
#if LIFTS

static int is(modlift_poly* poly, const char* expected) {
  char text[32];
  const modlift_status status = modlift_poly_to_text(context, poly, text, sizeof text, NULL);
  modlift_poly_free(poly);
  return status == MODLIFT_OK && strcmp(text, expected) == 0;
}

/* Lifts x + 1 and x + 2, from y = 1 and modulo 5. */
static int lifts(const char* text, uint32_t power, const char* first, const char* second) {
  const int64_t point[] = {0, 1};
  modlift_poly *a, *images[2], *factors[2];
  OK(modlift_poly_from_text(context, ring, text, &a));
  OK(modlift_poly_from_text(context, ring, "x + 1", &images[0]));
  OK(modlift_poly_from_text(context, ring, "x + 2", &images[1]));
  OK(modlift_lift(context, a, 2, images, NULL, 5, power, 0, point, factors));
  CHECK(is(factors[0], first) && is(factors[1], second));
  modlift_poly_free(a);
  modlift_poly_free(images[0]);
  modlift_poly_free(images[1]);
  return 0;
}

static int lifts_by_each_method(void) {
  const uint64_t methods[] = {MODLIFT_ALGORITHM_AUTO, MODLIFT_ALGORITHM_DENSE, MODLIFT_ALGORITHM_SPARSE};
  modlift_poly* poly;
  for (size_t i = 0; i < 3; ++i) {
    OK(modlift_set(context, MODLIFT_KEY_ALGORITHM, methods[i]));
    PASS(lifts("(x + 6*y^2)*(x*y + 7)", 0, "x + 6*y^2", "x*y + 7"));
    PASS(lifts("(x + 6*y^2)*(x*y + 7*x + 1) + 125", 3, "x + 6*y^2", "x*y + 7*x + 1"));
  }
  CHECK(modlift_poly_from_text(context, ring, "x +", &poly) == MODLIFT_BAD_INPUT);
  CHECK(strncmp(modlift_message(context), "line 1, column 4: ", 18) == 0);
  return 0;
}

#endif
#if MODULAR

/* x^2 + 3xy + 2y^2 and x^2 + (p - 2) xy + (p - 8) y^2 are (x + y) (x + 2y) and, modulo p only, (x + 2y) (x -
 * 4y). */
static int takes_a_gcd_modulo(int64_t prime) {
  const uint32_t monomials[] = {2, 0, 1, 1, 0, 2}, expected[] = {1, 0, 0, 1};
  const int64_t a_coefficients[] = {1, 3, 2}, b_coefficients[] = {1, prime - 2, prime - 8};
  modlift_ring* modular;
  modlift_poly *a, *b, *gcd;
  uint32_t exponents[4];
  int64_t coefficients[2];
  OK(modlift_ring_modular(context, (uint64_t)prime, "x, y", &modular));
  OK(modlift_poly_from_terms(context, modular, 3, monomials, a_coefficients, NULL, &a));
  OK(modlift_poly_from_terms(context, modular, 3, monomials, b_coefficients, NULL, &b));
  modlift_ring_free(modular);
  OK(modlift_gcd(context, a, b, &gcd));
  OK(modlift_poly_to_terms(context, gcd, 2, exponents, coefficients, NULL));
  CHECK(memcmp(exponents, expected, sizeof expected) == 0 && coefficients[0] == 1 && coefficients[1] == 2);
  modlift_poly_free(a);
  modlift_poly_free(b);
  modlift_poly_free(gcd);
  return 0;
}

#endif

int main(void) {
  uint64_t in_use;
  OK(modlift_context_new_in(buffer, sizeof buffer, &context));
#if INTEGERS
  OK(modlift_ring_integers(context, "x, y", &ring));
  PASS(takes_a_gcd());
  PASS(refuses_what_it_lacks());
#endif
#if LIFTS
  PASS(lifts_by_each_method());
#endif
#if MODULAR
  PASS(takes_a_gcd_modulo(3)); /* Its points come from a Galois field. */
  PASS(takes_a_gcd_modulo(65521));
  PASS(takes_a_gcd_modulo(INT64_MAX - 24));
#endif
  modlift_ring_free(ring);
  OK(modlift_get(context, MODLIFT_KEY_MEMORY_IN_USE, &in_use));
  CHECK(in_use == 0);
  modlift_context_free(context);
  return 0;
}
