/* Digits, roots, lifts and factors from C. Every expected value is planted. */
#include "check.h"

static size_t size_of(const modlift_list* list) {
  size_t size = 0;
  OK(modlift_list_size(context, list, &size));
  return size;
}

static int holds(const modlift_list* list, size_t index, const char* text, uint32_t multiplicity) {
  modlift_poly* entry = NULL;
  uint32_t found = 0;
  OK(modlift_list_get(context, list, index, &entry, &found));
  return is(entry, text) && found == multiplicity;
}

static void gives_digits_and_roots(void) {
  modlift_list* digits = NULL;
  modlift_poly* result = NULL;
  OK(modlift_ring_integers(context, "x,y", &ring));
  OK(modlift_padic_digits(context, poly("(x - 2) + 5*(2*y) + 25*(-x)"), 5, &digits));
  CHECK(size_of(digits) == 3 && holds(digits, 0, "x - 2", 1) && holds(digits, 2, "-x", 1));
  CHECK(modlift_list_get(context, digits, 3, &result, NULL) == MODLIFT_BAD_INPUT);
  OK(modlift_list_get(context, digits, 1, &result, NULL));
  modlift_list_free(digits);
  CHECK(is(result, "2*y"));
  CHECK(modlift_padic_digits(context, poly("x"), 6, &digits) == MODLIFT_BAD_INPUT);
  CHECK(modlift_root(context, poly("(2*x - y + 7)^3"), 3, &result) == MODLIFT_OK &&
        is(result, "2*x - y + 7"));
  CHECK(modlift_root(context, poly("x^2 + y"), 2, &result) == MODLIFT_NO_RESULT);
  finish();
  OK(modlift_ring_rationals(context, "x", &ring));
  CHECK(modlift_root(context, poly("(x/2 - 1)^2"), 2, &result) == MODLIFT_OK && is(result, "1/2*x - 1"));
  CHECK(modlift_padic_digits(context, poly("x"), 5, &digits) == MODLIFT_UNSUPPORTED);
  finish();
}

static void lifts_images_to_factors(void) {
  const int64_t point[] = {2, 0};
  modlift_poly* found[2];
  OK(modlift_ring_integers(context, "y,x", &ring));
  modlift_poly* const roots[] = {poly("x - 2"), poly("x + 2")};
  OK(modlift_lift(context, poly("x^2 + 1"), 2, roots, NULL, 5, 2, 1, NULL, found));
  CHECK(is(found[0], "x - 7") && is(found[1], "x + 7"));
  CHECK(modlift_lift(context, poly("x^2 + 1"), 2, roots, NULL, 5, 0, 1, NULL, found) == MODLIFT_NO_RESULT);
  CHECK(modlift_lift(context, poly("x^2 + 2"), 2, roots, NULL, 5, 0, 1, NULL, found) == MODLIFT_BAD_INPUT);
  CHECK(modlift_lift(context, poly("x^2 + 1"), 2, roots, NULL, 5, 2, 2, NULL, found) == MODLIFT_BAD_INPUT);

  modlift_poly* a = poly("(y*x + 101)*(x + y^2 - 1)");
  modlift_poly* const images[] = {poly("2*x + 1"), poly("x + 3")};
  modlift_poly* const other_images[] = {poly("2*x + 3"), poly("x + 3")};
  modlift_poly* const leading[] = {poly("-y"), poly("-1")};
  CHECK(modlift_lift(context, a, 2, images, NULL, 5, 0, 1, point, found) == MODLIFT_BAD_INPUT);
  OK(modlift_lift(context, a, 2, other_images, NULL, 7, 0, 1, point, found));
  CHECK(is(found[0], "y*x + 101") && is(found[1], "y^2 + x - 1"));
  OK(modlift_lift(context, a, 2, other_images, leading, 7, 0, 1, point, found));
  CHECK(is(found[0], "-y*x - 101") && is(found[1], "-y^2 - x + 1"));
  finish();

  OK(modlift_ring_modular(context, 7, "x,y", &ring));
  modlift_poly* const residues[] = {poly("x + 1"), poly("x + 2")};
  a = poly("(x + y + 1)*(x + 3*y^2 + 2)");
  OK(modlift_lift(context, a, 2, residues, NULL, 7, 0, 0, NULL, found));
  CHECK(is(found[0], "x + y + 1") && is(found[1], "x + 3*y^2 + 2"));
  CHECK(modlift_lift(context, a, 2, residues, NULL, 5, 0, 0, NULL, found) == MODLIFT_BAD_INPUT);
  finish();
}

static void solves_diophantine_equations(void) {
  modlift_poly* found[2];
  OK(modlift_ring_integers(context, "x,y", &ring));
  modlift_poly* const factors[] = {poly("x + y"), poly("x + 1")};
  OK(modlift_diophant(context, poly("(3*y)*(x + 1) - 11*(x + y)"), 2, factors, 5, 2, 0, NULL, -1, found));
  CHECK(is(found[0], "3*y") && is(found[1], "-11"));
  /* 1 = (x + 1)/(1 - y) - (x + y)/(1 - y) */
  CHECK(modlift_diophant(context, poly("1"), 2, factors, 5, 2, 0, NULL, -1, found) == MODLIFT_NO_RESULT);
  OK(modlift_diophant(context, poly("1"), 2, factors, 5, 2, 0, NULL, 2, found));
  CHECK(is(found[0], "y^2 + y + 1") && is(found[1], "-y^2 - y - 1"));
  OK(modlift_set(context, MODLIFT_KEY_ALGORITHM, MODLIFT_ALGORITHM_SPARSE));
  OK(modlift_diophant(context, poly("(3*y)*(x + 1) - 11*(x + y)"), 2, factors, 5, 2, 0, NULL, -1, found));
  CHECK(is(found[0], "3*y") && is(found[1], "-11"));
  CHECK(modlift_diophant(context, poly("1"), 2, factors, 5, 2, 0, NULL, -1, found) == MODLIFT_NO_RESULT);
  OK(modlift_set(context, MODLIFT_KEY_ALGORITHM, MODLIFT_ALGORITHM_AUTO));
  finish();
}

static void factors_with_multiplicities(void) {
  modlift_list* list = NULL;
  modlift_poly* constant = NULL;
  OK(modlift_ring_rationals(context, "x,y", &ring));
  modlift_poly* a = poly("-(x + y)^2*(x^2 + y + 1)^2/3");
  OK(modlift_sqfree(context, a, &constant, &list));
  CHECK(is(constant, "-1/3") && size_of(list) == 1 && holds(list, 0, "x^3 + x^2*y + x*y + x + y^2 + y", 2));
  modlift_list_free(list);
  OK(modlift_factor(context, a, &constant, &list));
  CHECK(is(constant, "-1/3") && size_of(list) == 2);
  CHECK(holds(list, 0, "x + y", 2) && holds(list, 1, "x^2 + y + 1", 2));
  modlift_list_free(list);
  CHECK(modlift_factor(context, poly("0"), &constant, &list) == MODLIFT_BAD_INPUT);
  finish();
  OK(modlift_ring_modular(context, 2, "x,y", &ring));
  OK(modlift_factor(context, poly("x^2 + y^2"), &constant, &list));
  CHECK(is(constant, "1") && size_of(list) == 1 && holds(list, 0, "x + y", 2));
  modlift_list_free(list);
  finish();
  OK(modlift_ring_extension(context, 0, "z^2 - 2", "x", &ring));
  OK(modlift_factor(context, poly("z*(x^2 - 2)"), &constant, &list));
  CHECK(is(constant, "z") && size_of(list) == 2 && holds(list, 0, "x - z", 1) && holds(list, 1, "x + z", 1));
  modlift_list_free(list);
  OK(modlift_root(context, poly("2*x^2"), 2, &constant));
  CHECK(is(constant, "x*z"));
  finish();
  OK(modlift_ring_extension(context, 2, "z^2 + z + 1", "x", &ring));
  OK(modlift_sqfree(context, poly("x^2 + z"), &constant, &list));
  CHECK(is(constant, "1") && size_of(list) == 1 && holds(list, 0, "x + z + 1", 2));
  modlift_list_free(list);
  finish();
  OK(modlift_ring_extension(context, 0, "a^2 - 2; b^2 - 8", "x", &ring));
  CHECK(modlift_factor(context, poly("x"), &constant, &list) == MODLIFT_ZERO_DIVISOR);
  CHECK(modlift_root(context, poly("x"), 1, &constant) == MODLIFT_ZERO_DIVISOR);
  finish();
}

static modlift_status factor_the_first(void) {
  modlift_list* list = NULL;
  modlift_poly* constant = NULL;
  const modlift_status status = modlift_factor(context, kept[0], &constant, &list);
  CHECK(status == MODLIFT_OK ? size_of(list) == 2 : list == NULL && constant == NULL);
  modlift_list_free(list);
  modlift_poly_free(constant);
  return status;
}

static void survives_misuse_and_exhaustion(void) {
  modlift_list* list = NULL;
  modlift_poly* found[2] = {NULL};
  size_t size = 0;
  OK(modlift_ring_integers(context, "x,y", &ring));
  modlift_poly* a = poly("(x*y + 2)*(x + y + 1)");
  modlift_poly* const both[] = {a, a};
  modlift_poly* const one_missing[] = {a, NULL};
  REFUSED(modlift_padic_digits(context, a, 5, NULL));
  REFUSED(modlift_root(context, NULL, 2, found));
  REFUSED(modlift_lift(context, a, 2, NULL, NULL, 5, 0, 0, NULL, found));
  REFUSED(modlift_lift(context, a, 2, both, one_missing, 5, 0, 0, NULL, found));
  REFUSED(modlift_lift(context, a, 2, both, NULL, 5, 0, 0, NULL, NULL));
  REFUSED(modlift_diophant(context, a, 2, one_missing, 5, 1, 0, NULL, -1, found));
  REFUSED(modlift_sqfree(context, a, NULL, &list));
  REFUSED(modlift_factor(context, a, found, NULL));
  REFUSED(modlift_list_size(context, (const modlift_list*)a, &size));
  REFUSED(modlift_list_get(context, NULL, 0, found, NULL));
  modlift_list_free(NULL);
  starve(factor_the_first);
  finish();
}

int main(void) {
  OK(modlift_context_new(&context));
  gives_digits_and_roots();
  lifts_images_to_factors();
  solves_diophantine_equations();
  factors_with_multiplicities();
  survives_misuse_and_exhaustion();
  modlift_context_free(context);
  return 0;
}
