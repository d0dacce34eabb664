/* Rational expressions, substitution and resultants through the C functions. */
#include "check.h"

static modlift_fraction* fraction(const char* text) {
  modlift_fraction* result = NULL;
  OK(modlift_fraction_from_text(context, ring, text, &result));
  return result;
}

/* Whether `handle`, which is freed, prints as `expected`. */
static int fraction_is(modlift_fraction* handle, const char* expected) {
  char text[512];
  OK(modlift_fraction_to_text(context, handle, text, sizeof text, NULL));
  modlift_fraction_free(handle);
  if (strcmp(text, expected) != 0) fprintf(stderr, "got %s\n", text);
  return strcmp(text, expected) == 0;
}

static void brings_text_to_lowest_terms_in_each_ring(void) {
  modlift_fraction* unmade = NULL;
  OK(modlift_ring_integers(context, "x,y", &ring));
  CHECK(fraction_is(fraction("1/x + y^-1"), "(x + y)/(x*y)"));
  CHECK(modlift_fraction_from_text(context, ring, "x +\n1/(y - y)", &unmade) == MODLIFT_BAD_INPUT);
  CHECK(unmade == NULL && says("line 2, column 3") && says("zero"));
  REFUSED(modlift_fraction_from_text(context, ring, NULL, &unmade));
  finish();
  OK(modlift_ring_rationals(context, "x", &ring));
  CHECK(fraction_is(fraction("x/2 + 1//3"), "(3*x + 2)/(6)"));
  finish();
  OK(modlift_ring_modular(context, 5, "x", &ring));
  CHECK(fraction_is(fraction("(x^2 + 1)/(2*x + 4)"), "3*x + 4"));
  finish();
  OK(modlift_ring_extension(context, 0, "i^2 + 1", "x", &ring));
  CHECK(fraction_is(fraction("1/(2*i*x + 2)"), "(-i)/(2*x - 2*i)"));
  finish();
  OK(modlift_ring_extension(context, 2, "z^2 + z + 1", "x", &ring));
  CHECK(fraction_is(fraction("1/(x + z) + 1/(x + z^2)"), "(1)/(x^2 + x + 1)"));
  finish();
}

static void computes_with_fractions(void) {
  const size_t variables[] = {1, 0};
  const int64_t numerators[] = {1, -1}, denominators[] = {2, 3}, pole[] = {1, -1};
  modlift_fraction *terms[3], *result = NULL;
  int32_t equal = 0;
  OK(modlift_ring_integers(context, "x,y", &ring));
  terms[0] = fraction("1/(x + y)");
  terms[1] = fraction("1/x");
  terms[2] = fraction("-y/x/(x + y)");
  OK(modlift_fraction_sum(context, 3, terms, &result));
  CHECK(fraction_is(result, "(2)/(x + y)"));
  OK(modlift_fraction_power(context, terms[2], -1, &result));
  CHECK(fraction_is(result, "(-x^2 - x*y)/(y)"));
  OK(modlift_fraction_derivative(context, terms[2], 1, &result));
  CHECK(fraction_is(result, "(-1)/(x^2 + 2*x*y + y^2)"));
  OK(modlift_fraction_substitute(context, terms[0], 2, variables, terms, &result));
  CHECK(fraction_is(result, "(x^2 + x*y)/(2*x + y)"));
  OK(modlift_fraction_evaluate(context, terms[0], numerators, denominators, &result));
  CHECK(fraction_is(result, "6"));
  CHECK(modlift_fraction_evaluate(context, terms[0], pole, NULL, &result) == MODLIFT_BAD_INPUT &&
        says("pole"));
  OK(modlift_fraction_equal(context, terms[0], terms[0], &equal));
  CHECK(equal == 1);
  OK(modlift_fraction_equal(context, terms[0], terms[1], &equal));
  CHECK(equal == 0);
  CHECK(modlift_fraction_sum(context, 0, terms, &result) == MODLIFT_BAD_INPUT);
  REFUSED(modlift_fraction_substitute(context, terms[0], 1, NULL, terms, &result));
  REFUSED(modlift_fraction_power(context, (modlift_fraction*)poly("x"), 2, &result));
  for (size_t i = 0; i < 3; ++i) modlift_fraction_free(terms[i]);
  finish();
}

static void computes_in_one_variable(void) {
  const size_t variables[] = {0, 1};
  const int64_t numerators[] = {1, 3}, denominators[] = {2, 1};
  modlift_poly *values[2], *first = NULL, *second = NULL, *third = NULL;
  modlift_list* list = NULL;
  size_t size = 0;
  OK(modlift_ring_rationals(context, "x,y", &ring));
  values[0] = poly("y + 1");
  values[1] = poly("x");
  OK(modlift_derivative(context, poly("x^2*y^3/3"), 1, &first));
  CHECK(is(first, "x^2*y^2"));
  OK(modlift_substitute(context, poly("x^2*y"), 2, variables, values, &first));
  CHECK(is(first, "x*y^2 + 2*x*y + x"));
  OK(modlift_substitute(context, poly("x"), 0, NULL, NULL, &first));
  CHECK(is(first, "x"));
  OK(modlift_evaluate(context, poly("x^2*y"), numerators, denominators, &first));
  CHECK(is(first, "3/4"));
  OK(modlift_coefficients(context, poly("x*y^2 + y^2 - 1"), 1, &list));
  OK(modlift_list_size(context, list, &size));
  OK(modlift_list_get(context, list, 2, &first, NULL));
  CHECK(size == 3 && is(first, "x + 1"));
  modlift_list_free(list);
  OK(modlift_pseudo_divide(context, poly("x^2"), poly("y*x + 1"), 0, &first, &second));
  CHECK(is(first, "x*y - 1") && is(second, "1"));
  OK(modlift_extended_gcd(context, poly("x^3 + x"), poly("2*x^2 - 2*x"), &first, &second, &third));
  CHECK(is(first, "x") && is(second, "1/2") && is(third, "-1/4*x - 1/4"));
  CHECK(modlift_derivative(context, poly("x"), 2, &first) == MODLIFT_BAD_INPUT);
  finish();
}

static modlift_status eliminate(void) {
  modlift_poly* resultant = NULL;
  const modlift_status status = modlift_resultant(context, kept[0], kept[1], 0, &resultant);
  CHECK(status != MODLIFT_OK || is(resultant, "2*y^2 - 1"));
  return status;
}

static void eliminates_by_each_algorithm(void) {
  OK(modlift_ring_integers(context, "x,y", &ring));
  poly("x^2 + y^2 - 1");
  poly("x - y");
  for (uint64_t algorithm = MODLIFT_ALGORITHM_EZ + 1; algorithm-- > 0;) {
    modlift_poly* discriminant = NULL;
    OK(modlift_set(context, MODLIFT_KEY_ALGORITHM, algorithm));
    starve(eliminate);
    OK(modlift_discriminant(context, kept[0], 1, &discriminant));
    CHECK(is(discriminant, "-4*x^2 + 4"));
  }
  finish();
}

int main(void) {
  OK(modlift_context_new(&context));
  brings_text_to_lowest_terms_in_each_ring();
  computes_with_fractions();
  computes_in_one_variable();
  eliminates_by_each_algorithm();
  modlift_context_free(context);
  return 0;
}
