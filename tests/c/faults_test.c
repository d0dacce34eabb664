/* Misuse, exhaustion and cancellation come back as statuses, and leak nothing. */
#include "check.h"

typedef modlift_status (*Binary)(modlift_context*, const modlift_poly*, const modlift_poly*, modlift_poly**);

static void refuses_operands_that_do_not_belong(void) {
  const Binary functions[] = {modlift_add,    modlift_subtract, modlift_multiply,
                              modlift_divide, modlift_gcd,      modlift_lcm};
  modlift_context* other_context = NULL;
  modlift_ring *other_ring = NULL, *foreign_ring = NULL;
  modlift_poly *other = NULL, *foreign = NULL, *result = NULL;
  OK(modlift_ring_integers(context, "x", &ring));
  OK(modlift_ring_modular(context, 5, "x", &other_ring));
  OK(modlift_poly_from_text(context, other_ring, "x", &other));
  OK(modlift_context_new(&other_context));
  OK(modlift_ring_integers(other_context, "x", &foreign_ring));
  OK(modlift_poly_from_text(other_context, foreign_ring, "x", &foreign));
  modlift_poly* a = poly("x");
  for (size_t i = 0; i < sizeof functions / sizeof *functions; ++i) {
    REFUSED(functions[i](NULL, a, a, &result));
    REFUSED(functions[i](context, NULL, a, &result));
    REFUSED(functions[i](context, a, NULL, &result));
    REFUSED(functions[i](context, a, a, NULL));
    REFUSED(functions[i](context, a, (const modlift_poly*)ring, &result));
    REFUSED(functions[i](context, a, foreign, &result));
    CHECK(says("another context"));
    CHECK(functions[i](context, a, other, &result) == MODLIFT_RING_MISMATCH);
  }
  modlift_poly* const mixed[] = {a, other, NULL};
  CHECK(modlift_gcd_of(context, 2, mixed, &result, NULL) == MODLIFT_RING_MISMATCH);
  REFUSED(modlift_lcm_of(context, 2, mixed + 1, &result));
  REFUSED(modlift_poly_from_text(context, foreign_ring, "x", &result));
  CHECK(result == NULL);

  modlift_context_free(other_context); /* Its ring and polynomial keep it alive. */
  modlift_ring_free(foreign_ring);
  modlift_poly_free(foreign);
  modlift_ring_free(other_ring);
  CHECK(is(other, "x"));
  finish();
}

static void refuses_null_pointers(void) {
  const uint32_t exponent = 1;
  int64_t number = 1;
  modlift_poly* result = NULL;
  modlift_fraction* fraction = NULL;
  REFUSED(modlift_context_new(NULL));
  REFUSED(modlift_context_new_in(NULL, 4096, &context));
  REFUSED(modlift_set(NULL, MODLIFT_KEY_SEED, 1));
  REFUSED(modlift_get(context, MODLIFT_KEY_SEED, NULL));
  REFUSED(modlift_set_cancel(NULL, NULL, NULL));
  REFUSED(modlift_ring_integers(context, NULL, &ring));
  REFUSED(modlift_ring_rationals(context, "x", NULL));
  REFUSED(modlift_ring_modular(NULL, 5, "x", &ring));
  REFUSED(modlift_ring_extension(context, 0, NULL, "x", &ring));
  OK(modlift_ring_integers(context, "x", &ring));
  modlift_poly* a = poly("x");
  REFUSED(modlift_ring_symbols(context, ring, NULL));
  REFUSED(modlift_poly_from_text(context, ring, NULL, &result));
  REFUSED(modlift_poly_from_text(context, NULL, "x", &result));
  REFUSED(modlift_poly_to_text(context, NULL, NULL, 0, NULL));
  REFUSED(modlift_poly_from_terms(context, ring, 1, NULL, &number, NULL, &result));
  REFUSED(modlift_poly_from_terms(context, ring, 1, &exponent, NULL, NULL, &result));
  REFUSED(modlift_poly_to_terms(context, a, 1, NULL, &number, NULL));
  REFUSED(modlift_poly_size(context, NULL, NULL, NULL));
  REFUSED(modlift_power(context, NULL, 2, &result));
  REFUSED(modlift_monic(context, a, NULL));
  REFUSED(modlift_equal(context, a, a, NULL));
  REFUSED(modlift_gcd_with_cofactors(context, a, a, &result, NULL, NULL));
  REFUSED(modlift_gcd_of(context, 2, NULL, &result, NULL));
  REFUSED(modlift_cancel(context, a, NULL, &fraction));
  REFUSED(modlift_fraction_add(context, NULL, NULL, &fraction));
  REFUSED(modlift_fraction_parts(context, (const modlift_fraction*)a, &result, &result));
  CHECK(result == NULL && fraction == NULL && *modlift_message(NULL) != '\0');
  modlift_context_free(NULL);
  modlift_ring_free(NULL);
  modlift_poly_free(NULL);
  modlift_fraction_free(NULL);
  finish();
}

static void names_the_cause_of_bad_input(void) {
  const uint32_t exponent = UINT32_MAX;
  const int64_t number = 1;
  modlift_poly* result = NULL;
  CHECK(modlift_ring_integers(context, "x,2y", &ring) == MODLIFT_BAD_INPUT && says("names"));
  CHECK(modlift_ring_integers(context, "x,,y", &ring) == MODLIFT_BAD_INPUT && says("names"));
  CHECK(modlift_ring_integers(context, "x,y,x", &ring) == MODLIFT_BAD_INPUT && says("twice"));
  CHECK(modlift_ring_integers(context, "x[1,2], x[1, 2]", &ring) == MODLIFT_BAD_INPUT && says("twice"));
  CHECK(modlift_ring_extension(context, 0, "z[1,2]^2 - 2", "z[1, 2]", &ring) == MODLIFT_BAD_INPUT &&
        says("generator"));
  CHECK(modlift_ring_extension(context, 0, " a^2 - 2; b^3 - ?", "x", &ring) == MODLIFT_BAD_INPUT);
  CHECK(says("line 1, column 17"));
  CHECK(modlift_ring_modular(context, 91, "x", &ring) == MODLIFT_BAD_INPUT && says("prime"));
  CHECK(modlift_ring_extension(context, 0, "x^2 - 2", "x", &ring) == MODLIFT_BAD_INPUT && says("generator"));
  CHECK(modlift_ring_extension(context, 0, "", "x", &ring) == MODLIFT_BAD_INPUT);
  OK(modlift_ring_extension(context, 0, "z^2 - 1", "x", &ring));
  CHECK(modlift_poly_from_text(context, ring, "x +\n )", &result) == MODLIFT_BAD_INPUT);
  CHECK(says("line 2, column 2"));
  CHECK(modlift_monic(context, poly("(z + 1)*x + 1"), &result) == MODLIFT_ZERO_DIVISOR);
  CHECK(modlift_lcm(context, poly("(z - 1)*x"), poly("z + 1"), &result) == MODLIFT_ZERO_DIVISOR &&
        says("reducible"));
  CHECK(modlift_gcd(context, poly("x"), poly("1"), &result) == MODLIFT_ZERO_DIVISOR);
  CHECK(modlift_gcd_of(context, 0, &result, &result, NULL) == MODLIFT_BAD_INPUT);
  finish();
  OK(modlift_ring_integers(context, "x", &ring));
  CHECK(modlift_poly_from_terms(context, ring, 1, &exponent, &number, NULL, &result) == MODLIFT_LIMIT);
  CHECK(modlift_poly_from_terms(context, ring, SIZE_MAX, &exponent, &number, NULL, &result) ==
        MODLIFT_BAD_INPUT);
  CHECK(strcmp(modlift_status_name(MODLIFT_BAD_INPUT), "bad input") == 0 && modlift_status_name(-1) != NULL);
  finish();
}

static void keeps_to_its_settings(void) {
  const struct {
    int32_t key;
    const char* too_much;
  } limits[] = {{MODLIFT_KEY_MAX_INTEGER_BITS, "2^100"},
                {MODLIFT_KEY_MAX_EXPANSION_BYTES, "(x + 1)^1000"},
                {MODLIFT_KEY_MAX_NESTING, "((((((((((x))))))))))"}};
  modlift_poly* result = NULL;
  OK(modlift_ring_integers(context, "x", &ring));
  for (size_t i = 0; i < sizeof limits / sizeof *limits; ++i) {
    const uint64_t usual = get(limits[i].key);
    OK(modlift_set(context, limits[i].key, 8));
    CHECK(modlift_poly_from_text(context, ring, limits[i].too_much, &result) == MODLIFT_LIMIT);
    OK(modlift_set(context, limits[i].key, usual));
    poly(limits[i].too_much);
  }
  CHECK(modlift_set(context, MODLIFT_KEY_KERNEL, MODLIFT_KERNEL_SCALAR) == MODLIFT_OK);
  CHECK(get(MODLIFT_KEY_KERNEL) == MODLIFT_KERNEL_SCALAR);
  CHECK(modlift_set(context, MODLIFT_KEY_KERNEL, MODLIFT_KERNEL_AVX2) == MODLIFT_UNSUPPORTED ||
        modlift_set(context, MODLIFT_KEY_KERNEL, MODLIFT_KERNEL_NEON) == MODLIFT_UNSUPPORTED);
  OK(modlift_set(context, MODLIFT_KEY_KERNEL, MODLIFT_KERNEL_AUTO));
  CHECK(modlift_set(context, MODLIFT_KEY_ALGORITHM, 99) == MODLIFT_UNSUPPORTED);
  CHECK(modlift_set(context, MODLIFT_KEY_MEMORY_PEAK, 0) == MODLIFT_UNSUPPORTED);
  CHECK(modlift_set(context, MODLIFT_KEY_THREADS, UINT64_MAX) == MODLIFT_LIMIT);
  CHECK(modlift_set(context, MODLIFT_KEY_HOLD_DIGITS, 2) == MODLIFT_UNSUPPORTED);
  finish();
}

static void counts_wide_digits_if_it_is_asked_to(void) {
  OK(modlift_ring_integers(context, "x", &ring));
  poly("2^800000*x + 1");
  CHECK(get(MODLIFT_KEY_HOLD_DIGITS) == 0 && get(MODLIFT_KEY_MEMORY_IN_USE) < 100000);
  OK(modlift_set(context, MODLIFT_KEY_HOLD_DIGITS, 1));
  poly("2^800000*x + 1");
  CHECK(get(MODLIFT_KEY_HOLD_DIGITS) == 1 && get(MODLIFT_KEY_MEMORY_IN_USE) > 100000);
  OK(modlift_set(context, MODLIFT_KEY_HOLD_DIGITS, 0));
  finish();
}

static int count_down(void* polls_left) { return --*(int*)polls_left < 0; }

static void cancels_and_then_goes_on(void) {
  modlift_poly* gcd = NULL;
  OK(modlift_ring_modular(context, 2147483647, "w,x,y,z", &ring));
  modlift_poly* a = poly("(w*x + y*z + 1)*(w + x + y + z + 2)^16");
  modlift_poly* b = poly("(w*x + y*z + 1)*(w - x + y - z + 3)^16");
  for (uint64_t threads = 2; threads > 0; --threads) {
    int polls_left = 0;
    OK(modlift_set(context, MODLIFT_KEY_THREADS, threads));
    CHECK(get(MODLIFT_KEY_THREADS) == threads);
    OK(modlift_set_cancel(context, count_down, &polls_left));
    CHECK(modlift_gcd(context, a, b, &gcd) == MODLIFT_CANCELLED);
    OK(modlift_set_cancel(context, NULL, NULL));
    CHECK(modlift_gcd(context, a, b, &gcd) == MODLIFT_OK && is(gcd, "w*x + y*z + 1"));
  }
  finish();
}

static modlift_status from_ring_to_cofactors(void) {
  modlift_ring* field = NULL;
  modlift_poly* polys[5] = {NULL};
  modlift_status status = modlift_ring_extension(context, 0, "z^2 - 2", "x,y", &field);
  if (!status) status = modlift_poly_from_text(context, field, "x^2 - 2*y^2", &polys[0]);
  if (!status) status = modlift_poly_from_text(context, field, "(x + z*y)*(x + 1)", &polys[1]);
  if (!status) status = modlift_gcd_of(context, 2, polys, &polys[2], &polys[3]);
  CHECK((status == MODLIFT_OK) == (polys[2] != NULL) && (status == MODLIFT_OK) == (polys[4] != NULL));
  modlift_ring_free(field);
  for (size_t i = 0; i < 5; ++i) modlift_poly_free(polys[i]);
  return status;
}

static void lives_in_the_callers_buffer(void) {
  static char buffer[1 << 17];
  modlift_poly* result = NULL;
  CHECK(modlift_context_new_in(buffer, 16, &context) == MODLIFT_OUT_OF_MEMORY);
  OK(modlift_context_new_in(buffer + 1, sizeof buffer - 1, &context));
  OK(modlift_ring_integers(context, "x,y,z", &ring));
  CHECK(modlift_poly_from_text(context, ring, "(x + y + z + 1)^60", &result) == MODLIFT_OUT_OF_MEMORY);
  OK(modlift_gcd(context, poly("x^2 - y^2"), poly("(x + y)^2"), &result));
  CHECK((uintptr_t)result - (uintptr_t)buffer < sizeof buffer &&
        get(MODLIFT_KEY_MEMORY_PEAK) < sizeof buffer);
  CHECK(is(result, "x + y"));
  finish();
  modlift_context_free(context);
}

int main(void) {
  OK(modlift_context_new(&context));
  refuses_operands_that_do_not_belong();
  refuses_null_pointers();
  names_the_cause_of_bad_input();
  keeps_to_its_settings();
  counts_wide_digits_if_it_is_asked_to();
  cancels_and_then_goes_on();
  starve(from_ring_to_cofactors);
  modlift_context_free(context);
  context = NULL;
  lives_in_the_callers_buffer();
  return 0;
}
