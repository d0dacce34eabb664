/* What the C functions compute. Every expected value is planted. */
#include "check.h"

static void check_gcd(const char* a, const char* b, const char* expected) {
  modlift_poly* gcd = NULL;
  OK(modlift_gcd(context, poly(a), poly(b), &gcd));
  CHECK(is(gcd, expected));
  finish();
}

static void gives_the_normal_form_of_each_ring(void) {
  size_t symbols = 0;
  OK(modlift_ring_integers(context, "x,y", &ring));
  check_gcd("-6*(x^2 - y^2)", "4*(x + y)^2", "2*x + 2*y");
  OK(modlift_ring_rationals(context, " y , x ", &ring));
  check_gcd("(x/2 + y/3)*(x - 1)", "(3*x + 2*y)*y/7", "2*y + 3*x");
  OK(modlift_ring_modular(context, 7, "x,y", &ring));
  check_gcd("(2*x - y)*(x + 1)", "(2*x - y)*(y + 1)", "x + 3*y");
  OK(modlift_ring_extension(context, 0, "a^2 - 2; b^2 - a", "x", &ring));
  OK(modlift_ring_symbols(context, ring, &symbols));
  CHECK(symbols == 3);
  check_gcd("x^4 - 2", "(x - b)*(x + 1)", "x - b");
  OK(modlift_ring_extension(context, 2, "z^2 + z + 1", "x", &ring));
  check_gcd("x^2 + x + 1", "(x + z)*x", "x + z");
  OK(modlift_ring_integers(context, "", &ring));
  check_gcd("12", "18", "6");
}

static void every_algorithm_gives_the_gcd_and_cofactors(void) {
  const uint64_t algorithms[] = {MODLIFT_ALGORITHM_SPARSE,    MODLIFT_ALGORITHM_DENSE,
                                 MODLIFT_ALGORITHM_HEURISTIC, MODLIFT_ALGORITHM_PRS,
                                 MODLIFT_ALGORITHM_EZ,        MODLIFT_ALGORITHM_AUTO};
  OK(modlift_ring_integers(context, "x,y,z", &ring));
  for (size_t i = 0; i < sizeof algorithms / sizeof *algorithms; ++i) {
    modlift_poly *gcd = NULL, *first = NULL, *second = NULL;
    OK(modlift_set(context, MODLIFT_KEY_ALGORITHM, algorithms[i]));
    CHECK(get(MODLIFT_KEY_ALGORITHM) == algorithms[i]);
    OK(modlift_gcd_with_cofactors(context, poly("(x*y + 10^20*z + 1)*(x - z)"),
                                  poly("(x*y + 10^20*z + 1)*(y^2 + 3)"), &gcd, &first, &second));
    CHECK(is(gcd, "x*y + 100000000000000000000*z + 1") && is(first, "x - z") && is(second, "y^2 + 3"));
  }
  finish();
}

static void takes_many_operands(void) {
  modlift_poly *operands[3], *cofactors[3], *result = NULL;
  OK(modlift_ring_integers(context, "x", &ring));
  operands[0] = poly("x^2 - 1");
  operands[1] = poly("2*x + 2");
  operands[2] = poly("0");
  OK(modlift_gcd_of(context, 3, operands, &result, cofactors));
  CHECK(is(result, "x + 1") && is(cofactors[0], "x - 1") && is(cofactors[1], "2") && is(cofactors[2], "0"));
  OK(modlift_gcd_of(context, 1, operands + 2, &result, cofactors));
  CHECK(is(result, "0") && is(cofactors[0], "0"));
  OK(modlift_lcm_of(context, 2, operands, &result));
  CHECK(is(result, "2*x^2 - 2"));
  OK(modlift_lcm(context, operands[1], poly("-x"), &result));
  CHECK(is(result, "2*x^2 + 2*x"));
  finish();
}

static void does_arithmetic(void) {
  modlift_poly* result = NULL;
  int32_t equal = 7;
  OK(modlift_ring_rationals(context, "x", &ring));
  modlift_poly *a = poly("2*x + 1"), *b = poly("x - 1");
  CHECK(modlift_add(context, a, b, &result) == MODLIFT_OK && is(result, "3*x"));
  CHECK(modlift_subtract(context, a, b, &result) == MODLIFT_OK && is(result, "x + 2"));
  CHECK(modlift_multiply(context, a, b, &result) == MODLIFT_OK && is(result, "2*x^2 - x - 1"));
  CHECK(modlift_divide(context, poly("x^2 - 1"), b, &result) == MODLIFT_OK && is(result, "x + 1"));
  CHECK(modlift_power(context, b, 2, &result) == MODLIFT_OK && is(result, "x^2 - 2*x + 1"));
  CHECK(modlift_monic(context, a, &result) == MODLIFT_OK && is(result, "x + 1/2"));
  CHECK(modlift_divide(context, a, b, &result) == MODLIFT_NO_RESULT);
  CHECK(modlift_equal(context, a, b, &equal) == MODLIFT_OK && equal == 0);
  CHECK(modlift_equal(context, a, poly("1 + x + x"), &equal) == MODLIFT_OK && equal == 1);
  finish();
}

/* Frees `fraction`. */
static int has_parts(modlift_fraction* fraction, const char* numerator, const char* denominator) {
  modlift_poly *top = NULL, *bottom = NULL;
  OK(modlift_fraction_parts(context, fraction, &top, &bottom));
  modlift_fraction_free(fraction);
  return is(top, numerator) && is(bottom, denominator);
}

static void keeps_fractions_in_lowest_terms(void) {
  modlift_fraction *a = NULL, *b = NULL, *c = NULL;
  OK(modlift_ring_integers(context, "x", &ring));
  OK(modlift_cancel(context, poly("-x - 1"), poly("1 - x^2"), &a));
  OK(modlift_cancel(context, poly("2"), poly("x^2 - 1"), &b));
  CHECK(modlift_fraction_add(context, a, b, &c) == MODLIFT_OK && has_parts(c, "x + 3", "x^2 - 1"));
  CHECK(modlift_fraction_subtract(context, a, b, &c) == MODLIFT_OK && has_parts(c, "1", "x + 1"));
  CHECK(modlift_fraction_multiply(context, a, a, &c) == MODLIFT_OK && has_parts(c, "1", "x^2 - 2*x + 1"));
  CHECK(modlift_fraction_divide(context, a, b, &c) == MODLIFT_OK && has_parts(c, "x + 1", "2"));
  CHECK(has_parts(a, "1", "x - 1") && has_parts(b, "2", "x^2 - 1"));
  CHECK(modlift_cancel(context, poly("x"), poly("0"), &c) == MODLIFT_BAD_INPUT);
  finish();
}

static void reads_and_writes_fractions_as_arrays(void) {
  const uint32_t exponents[] = {0, 1, 2, 0, 0, 1, 5, 5};
  const int64_t numerators[] = {1, 6, 1, 0}, denominators[] = {2, -4, 3, 9};
  uint32_t powers[4];
  int64_t tops[2], bottoms[2];
  modlift_poly* a = NULL;
  OK(modlift_ring_rationals(context, "x,y", &ring));
  OK(modlift_poly_from_terms(context, ring, 4, exponents, numerators, denominators, &a));
  CHECK(modlift_poly_to_terms(context, a, 1, powers, tops, bottoms) == MODLIFT_OVERFLOW && says("terms"));
  CHECK(modlift_poly_to_terms(context, a, 2, powers, tops, NULL) == MODLIFT_OVERFLOW && says("fraction"));
  OK(modlift_poly_to_terms(context, a, 2, powers, tops, bottoms));
  CHECK(powers[0] == 2 && powers[1] == 0 && tops[0] == -3 && bottoms[0] == 2);
  CHECK(powers[2] == 0 && powers[3] == 1 && tops[1] == 5 && bottoms[1] == 6);
  CHECK(is(a, "-3/2*x^2 + 5/6*y"));
  CHECK(modlift_poly_from_terms(context, ring, 0, NULL, NULL, NULL, &a) == MODLIFT_OK && is(a, "0"));
  CHECK(modlift_poly_from_terms(context, ring, 4, exponents, denominators, numerators, &a) ==
        MODLIFT_BAD_INPUT);
  finish();

  OK(modlift_ring_integers(context, "x,y", &ring));
  CHECK(modlift_poly_from_terms(context, ring, 4, exponents, numerators, denominators, &a) ==
        MODLIFT_BAD_INPUT);
  finish();
  OK(modlift_ring_modular(context, 7, "x,y", &ring));
  OK(modlift_poly_from_terms(context, ring, 4, exponents, numerators, denominators, &a));
  CHECK(is(a, "2*x^2 + 2*y"));
  finish();
  OK(modlift_ring_modular(context, 3, "x,y", &ring));
  CHECK(modlift_poly_from_terms(context, ring, 4, exponents, numerators, denominators, &a) ==
        MODLIFT_BAD_INPUT);
  finish();
  OK(modlift_ring_extension(context, 0, "z^2 - 2", "x", &ring));
  OK(modlift_poly_from_terms(context, ring, 1, exponents + 6, numerators, denominators, &a));
  CHECK(is(a, "2*x^5*z"));
  finish();
}

static void reads_and_writes_numbers_at_the_edges_of_words(void) {
  const uint64_t top = UINT64_C(1) << 63, ones = UINT64_MAX;
  const struct {
    const char* text;
    size_t words;
    uint64_t value[3];
  } cases[] = {{"2^63 - 1", 1, {top - 1, 0, 0}}, {"2^63", 2, {top, 0, 0}},
               {"-2^63", 1, {top, ones, ones}},  {"-2^63 - 1", 2, {top - 1, ones, ones}},
               {"-2^64", 2, {0, ones, ones}},    {"-2^64 - 1", 2, {ones, ones - 1, ones}},
               {"2^128 + 5", 3, {5, 0, 1}},      {"-2^191", 3, {0, 0, top}}};
  OK(modlift_ring_integers(context, "x", &ring));
  for (size_t i = 0; i < sizeof cases / sizeof *cases; ++i) {
    uint32_t exponent = 0;
    uint64_t value[3];
    size_t terms = 0, words = 0;
    int32_t equal = 0;
    modlift_poly* a = NULL;
    OK(modlift_poly_from_wide_terms(context, ring, 1, &exponent, 3, cases[i].value, NULL, &a));
    CHECK(modlift_equal(context, keep(a), poly(cases[i].text), &equal) == MODLIFT_OK && equal);
    CHECK(modlift_poly_size(context, a, &terms, &words) == MODLIFT_OK && terms == 1 &&
          words == cases[i].words);
    OK(modlift_poly_to_wide_terms(context, a, 1, &exponent, 3, value, NULL));
    CHECK(memcmp(value, cases[i].value, sizeof value) == 0);
    OK(modlift_poly_to_wide_terms(context, a, 1, &exponent, words, value, NULL));
    CHECK(modlift_poly_to_wide_terms(context, a, 1, &exponent, words - 1, value, NULL) ==
          (words > 1 ? MODLIFT_OVERFLOW : MODLIFT_BAD_INPUT));
  }
  finish();

  uint32_t exponent = 0;
  uint64_t residue[2];
  OK(modlift_ring_modular(context, ones - 58, "x", &ring));
  OK(modlift_poly_to_wide_terms(context, poly("-x"), 1, &exponent, 2, residue, NULL));
  CHECK(exponent == 1 && residue[0] == ones - 59 && residue[1] == 0);
  finish();
}

static void measures_text_and_never_cuts_it(void) {
  char text[8] = "unused";
  size_t length = 0;
  OK(modlift_ring_integers(context, "x", &ring));
  CHECK(modlift_poly_to_text(context, poly("x+12"), NULL, 0, &length) == MODLIFT_OK && length == 6);
  CHECK(modlift_poly_to_text(context, poly("x+123"), text, 7, &length) == MODLIFT_OVERFLOW && length == 7);
  CHECK(text[0] == '\0');
  CHECK(modlift_poly_to_text(context, poly("x+123"), text, 8, NULL) == MODLIFT_OK &&
        !strcmp(text, "x + 123"));
  finish();
}

int main(void) {
  OK(modlift_context_new(&context));
  gives_the_normal_form_of_each_ring();
  every_algorithm_gives_the_gcd_and_cofactors();
  takes_many_operands();
  does_arithmetic();
  keeps_fractions_in_lowest_terms();
  reads_and_writes_fractions_as_arrays();
  reads_and_writes_numbers_at_the_edges_of_words();
  measures_text_and_never_cuts_it();
  modlift_context_free(context);
  return 0;
}
