/* What the C tests share. Handles that are made through `keep` are freed by `finish`. */
#ifndef MODLIFT_TESTS_CHECK_H
#define MODLIFT_TESTS_CHECK_H

#include <modlift.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check(condition, #condition, __FILE__, __LINE__)
#define OK(call) CHECK((call) == MODLIFT_OK)
#define REFUSED(call) CHECK((call) == MODLIFT_BAD_ARGUMENT)

static modlift_context* context;
static modlift_ring* ring;
static modlift_poly* kept[128];
static size_t kept_count;

static inline void check(int holds, const char* text, const char* file, int line) {
  if (holds) return;
  fprintf(stderr, "%s:%d: %s\n  latest failure: %s\n", file, line, text, modlift_message(context));
  exit(EXIT_FAILURE);
}

static inline uint64_t get(int32_t key) {
  uint64_t value = 0;
  OK(modlift_get(context, key, &value));
  return value;
}

static inline modlift_poly* keep(modlift_poly* handle) {
  CHECK(kept_count < sizeof kept / sizeof(modlift_poly*));
  return kept[kept_count++] = handle;
}

static inline modlift_poly* poly(const char* text) {
  modlift_poly* result = NULL;
  OK(modlift_poly_from_text(context, ring, text, &result));
  return keep(result);
}

/* Whether `handle`, which is freed, prints as `expected`. */
static inline int is(modlift_poly* handle, const char* expected) {
  char text[512];
  OK(modlift_poly_to_text(context, handle, text, sizeof text, NULL));
  modlift_poly_free(handle);
  if (strcmp(text, expected) != 0) fprintf(stderr, "got %s\n", text);
  return strcmp(text, expected) == 0;
}

static inline int says(const char* words) { return strstr(modlift_message(context), words) != NULL; }

/* Frees the polynomials and the ring, which must be all that the context holds. */
static inline void finish(void) {
  while (kept_count > 0) modlift_poly_free(kept[--kept_count]);
  modlift_ring_free(ring);
  ring = NULL;
  CHECK(get(MODLIFT_KEY_MEMORY_IN_USE) == 0);
}

/* Repeats `attempt` under each memory limit, in small steps, until it stops running out. Nothing may leak. */
static inline void starve(modlift_status (*attempt)(void)) {
  const uint64_t held = get(MODLIFT_KEY_MEMORY_IN_USE);
  modlift_status status = MODLIFT_OUT_OF_MEMORY;
  uint64_t spare = 0;
  for (; status == MODLIFT_OUT_OF_MEMORY; spare += 16 + spare / 32) {
    OK(modlift_set(context, MODLIFT_KEY_SEED, 1));
    OK(modlift_set(context, MODLIFT_KEY_MAX_MEMORY, held + spare));
    status = attempt();
    CHECK(get(MODLIFT_KEY_MEMORY_IN_USE) == held);
  }
  CHECK(status == MODLIFT_OK && spare > 16);
  OK(modlift_set(context, MODLIFT_KEY_MAX_MEMORY, UINT64_MAX));
}

#endif
