/* modlift for C99, and for any language that can call C: exact polynomial gcds, fractions, resultants,
 * lifting and factoring.
 *
 * - A call that can fail returns a status. After a failure `modlift_message` names the cause, the outputs are
 *   as they were (unless a function says otherwise), and the context can be used again.
 * - Every handle that a call gives out is the caller's to free. Handles may be freed in any order, the
 *   context included, and freeing NULL does nothing.
 * - Rings, polynomials, fractions and lists never change. The operands of a call must come from the same ring
 *   handle, and that from the context of the call.
 * - One thread at a time may use a context and its handles. Two contexts never interact.
 * - Later releases only add functions and constants. Treat a status that you do not know as a failure. */
#ifndef MODLIFT_H
#define MODLIFT_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct modlift_context modlift_context;
typedef struct modlift_ring modlift_ring;
typedef struct modlift_poly modlift_poly;
typedef struct modlift_fraction modlift_fraction;
typedef struct modlift_list modlift_list;

/* ---- Statuses ---- */

typedef int32_t modlift_status;
enum {
  MODLIFT_OK = 0,
  MODLIFT_NO_RESULT = 1,     /* The input is valid, and what was asked for does not exist. */
  MODLIFT_BAD_INPUT = 2,     /* The input is malformed, or breaks a stated condition. */
  MODLIFT_LIMIT = 3,         /* A size limit was passed. */
  MODLIFT_OUT_OF_MEMORY = 4, /* The heap, the buffer or MODLIFT_KEY_MAX_MEMORY is exhausted. */
  MODLIFT_CANCELLED = 5,     /* The cancel callback asked to stop. */
  MODLIFT_RING_MISMATCH = 6, /* The operands belong to different rings. */
  MODLIFT_ZERO_DIVISOR = 7,  /* A minimal polynomial is reducible. */
  MODLIFT_UNSUPPORTED = 8,   /* The ring, the processor or this release does not offer what was asked for. */
  MODLIFT_OVERFLOW = 9,      /* A result does not fit the caller's array, or firmware's integers. */
  MODLIFT_UNLUCKY = 10,      /* Every random choice that was tried failed. */
  MODLIFT_BAD_ARGUMENT = 11  /* A null pointer, or a handle of the wrong kind or of another context. */
};

/* The library's version, as in "0.1.0". */
const char* modlift_version(void);

/* A few words for a status. Never NULL. */
const char* modlift_status_name(modlift_status status);

/* The cause of the context's latest failure, or "" before the first. Never NULL, and valid until the next
 * call on the context. */
const char* modlift_message(const modlift_context* context);

/* ---- Contexts ---- */

/* A context that takes its memory from the heap. On bare metal, it is MODLIFT_UNSUPPORTED. */
modlift_status modlift_context_new(modlift_context** context);

/* A context that lives in `buffer`, with its handles and its working memory. The buffer must stay until all
 * of them are freed. Only threads, and the digits of integers wider than 128 bits, still use the heap. On
 * bare metal nothing does, as the integers have a fixed width. */
modlift_status modlift_context_new_in(void* buffer, size_t bytes, modlift_context** context);

void modlift_context_free(modlift_context* context);

/* Keys for `modlift_set` and `modlift_get`. An unknown key or choice is MODLIFT_UNSUPPORTED. */
enum {
  MODLIFT_KEY_SEED = 1,        /* Restarts the random choices. It changes the time taken, never an answer. */
  MODLIFT_KEY_ALGORITHM = 2,   /* A MODLIFT_ALGORITHM_ constant. */
  MODLIFT_KEY_KERNEL = 3,      /* A MODLIFT_KERNEL_ constant. Reading it gives the one in use. */
  MODLIFT_KEY_THREADS = 4,     /* Threads for one call, the caller's included: 1 at first, and 0 for all. */
  MODLIFT_KEY_HOLD_DIGITS = 5, /* 1 keeps the digits of wide coefficients in the context's memory too. */

  MODLIFT_KEY_MAX_MEMORY = 100,          /* Bytes in use at once. */
  MODLIFT_KEY_MAX_INTEGER_BITS = 101,    /* The width of one number. */
  MODLIFT_KEY_MAX_EXPANSION_BYTES = 102, /* The size of one product, power or quotient. */
  MODLIFT_KEY_MAX_DENSE_DEGREE = 103,    /* The degree of a dense univariate image. */
  MODLIFT_KEY_MAX_NESTING = 104,         /* The depth of parentheses in text. */
  MODLIFT_KEY_MAX_MODULUS_BITS = 105,    /* The width of p^k. */
  MODLIFT_KEY_MAX_TAYLOR_DEGREE = 106,   /* The degree of a lift's expansion about a point. */
  MODLIFT_KEY_MAX_FACTOR_DEGREE = 107,   /* The degree of a univariate polynomial to factor. */

  /* These can only be read. */
  MODLIFT_KEY_MEMORY_IN_USE = 200,
  MODLIFT_KEY_MEMORY_PEAK = 201,
  MODLIFT_KEY_PRIMES = 202,
  MODLIFT_KEY_IMAGES = 203,
  MODLIFT_KEY_RETRIES = 204
};

enum {
  MODLIFT_ALGORITHM_AUTO = 0,
  MODLIFT_ALGORITHM_SPARSE = 1,
  MODLIFT_ALGORITHM_DENSE = 2,
  MODLIFT_ALGORITHM_HEURISTIC = 3,
  MODLIFT_ALGORITHM_PRS = 4,
  MODLIFT_ALGORITHM_EZ = 5
};

enum {
  MODLIFT_KERNEL_AUTO = 0,
  MODLIFT_KERNEL_SCALAR = 1,
  MODLIFT_KERNEL_AVX2 = 2,
  MODLIFT_KERNEL_AVX512 = 3,
  MODLIFT_KERNEL_NEON = 4
};

modlift_status modlift_set(modlift_context* context, int32_t key, uint64_t value);
modlift_status modlift_get(modlift_context* context, int32_t key, uint64_t* value);

/* `cancel(data)` is called every few milliseconds of work, and stops the call by returning nonzero. It may be
 * called on any of the context's threads, one at a time. It must not use the context or its handles. NULL
 * removes it. */
modlift_status modlift_set_cancel(modlift_context* context, int (*cancel)(void* data), void* data);

/* ---- Rings ----
 * `variables` is a list of names such as "x, y, z". Terms are in lexicographic order of these. */

modlift_status modlift_ring_integers(modlift_context* context, const char* variables, modlift_ring** ring);
modlift_status modlift_ring_rationals(modlift_context* context, const char* variables, modlift_ring** ring);
modlift_status modlift_ring_modular(modlift_context* context, uint64_t prime, const char* variables,
                                    modlift_ring** ring);

/* A number field if `characteristic` is 0, and otherwise a finite field. `minpolys` is one minimal
 * polynomial, or a tower such as "a^2 - 2; b^3 - a". The one new name in each is its generator.
 * Each is proved irreducible here. If one is not, the ring is still made, but its gcds, lcms, fractions,
 * resultants, factors and roots are all MODLIFT_ZERO_DIVISOR. */
modlift_status modlift_ring_extension(modlift_context* context, uint64_t characteristic, const char* minpolys,
                                      const char* variables, modlift_ring** ring);

/* The number of exponents in a term: one for each variable, then for each generator, the last one first. */
modlift_status modlift_ring_symbols(modlift_context* context, const modlift_ring* ring, size_t* symbols);

void modlift_ring_free(modlift_ring* ring);

/* ---- Polynomials as text ---- */

/* Reads and expands an expression. */
modlift_status modlift_poly_from_text(modlift_context* context, const modlift_ring* ring, const char* text,
                                      modlift_poly** poly);

/* Writes the polynomial and a null to `text`, and its length without the null to `length`, unless that is
 * NULL. If `text` is NULL it only measures. If `capacity` is too small the status is MODLIFT_OVERFLOW, and
 * `length` is still set. A failure leaves "" in `text`. */
modlift_status modlift_poly_to_text(modlift_context* context, const modlift_poly* poly, char* text,
                                    size_t capacity, size_t* length);

void modlift_poly_free(modlift_poly* poly);

/* ---- Polynomials as arrays ----
 * Each term has `modlift_ring_symbols` exponents, a numerator and a denominator. `denominators` may be NULL
 * if all are 1. In the wide forms each number is `words` words of two's complement, the lowest first. */

/* Terms may come in any order, repeat, or be zero. An exponent from 2^31 up is MODLIFT_LIMIT. */
modlift_status modlift_poly_from_terms(modlift_context* context, const modlift_ring* ring, size_t terms,
                                       const uint32_t* exponents, const int64_t* numerators,
                                       const int64_t* denominators, modlift_poly** poly);
modlift_status modlift_poly_from_wide_terms(modlift_context* context, const modlift_ring* ring, size_t terms,
                                            const uint32_t* exponents, size_t words,
                                            const uint64_t* numerators, const uint64_t* denominators,
                                            modlift_poly** poly);

/* The number of terms, and the fewest words that hold each number. Either output may be NULL. */
modlift_status modlift_poly_size(modlift_context* context, const modlift_poly* poly, size_t* terms,
                                 size_t* words);

/* Writes the terms from the highest, into arrays with room for `capacity` of them. Fractions are in lowest
 * terms with a positive denominator, and residues run from 0 to p - 1. Too many terms, too wide a number, or
 * a fraction without `denominators`, is MODLIFT_OVERFLOW. A failure may leave the arrays partly written. */
modlift_status modlift_poly_to_terms(modlift_context* context, const modlift_poly* poly, size_t capacity,
                                     uint32_t* exponents, int64_t* numerators, int64_t* denominators);
modlift_status modlift_poly_to_wide_terms(modlift_context* context, const modlift_poly* poly, size_t capacity,
                                          uint32_t* exponents, size_t words, uint64_t* numerators,
                                          uint64_t* denominators);

/* ---- Arithmetic ---- */

modlift_status modlift_add(modlift_context* context, const modlift_poly* a, const modlift_poly* b,
                           modlift_poly** sum);
modlift_status modlift_subtract(modlift_context* context, const modlift_poly* a, const modlift_poly* b,
                                modlift_poly** difference);
modlift_status modlift_multiply(modlift_context* context, const modlift_poly* a, const modlift_poly* b,
                                modlift_poly** product);
/* A division that is not exact is MODLIFT_NO_RESULT, and one by 0 is MODLIFT_BAD_INPUT. */
modlift_status modlift_divide(modlift_context* context, const modlift_poly* a, const modlift_poly* b,
                              modlift_poly** quotient);
modlift_status modlift_power(modlift_context* context, const modlift_poly* a, uint64_t exponent,
                             modlift_poly** power);
/* `a` over its leading coefficient, or 0 for 0. Over Z that division must be exact. */
modlift_status modlift_monic(modlift_context* context, const modlift_poly* a, modlift_poly** monic);
/* Sets `equal` to 1 or 0. */
modlift_status modlift_equal(modlift_context* context, const modlift_poly* a, const modlift_poly* b,
                             int32_t* equal);

/* ---- Calculus and substitution ----
 * A variable is given by its index in the ring, counting from 0. */

modlift_status modlift_derivative(modlift_context* context, const modlift_poly* a, size_t variable,
                                  modlift_poly** derivative);
/* Puts `values[i]` in the place of `variables[i]`, for each i below `count` at once. */
modlift_status modlift_substitute(modlift_context* context, const modlift_poly* a, size_t count,
                                  const size_t* variables, modlift_poly* const* values,
                                  modlift_poly** result);
/* The value, as a constant, where variable i is numerators[i] / denominators[i]. `denominators` may be NULL
 * if all are 1. Over Z, a coordinate that is a fraction is MODLIFT_NO_RESULT. */
modlift_status modlift_evaluate(modlift_context* context, const modlift_poly* a, const int64_t* numerators,
                                const int64_t* denominators, modlift_poly** value);
/* The coefficient of each power of the variable up to the degree, the lowest first. Zero has none. */
modlift_status modlift_coefficients(modlift_context* context, const modlift_poly* a, size_t variable,
                                    modlift_list** coefficients);
/* c^k * a = quotient * b + remainder, where the remainder is 0 or of a lower degree than `b` in the variable.
 * There, c is the leading coefficient of `b`, and k is deg a - deg b + 1, or 0 if that is negative. */
modlift_status modlift_pseudo_divide(modlift_context* context, const modlift_poly* a, const modlift_poly* b,
                                     size_t variable, modlift_poly** quotient, modlift_poly** remainder);

/* ---- Resultants ---- */

/* The determinant of Sylvester's matrix in the variable, with the rows of `a` first; 0 if an operand is 0. */
modlift_status modlift_resultant(modlift_context* context, const modlift_poly* a, const modlift_poly* b,
                                 size_t variable, modlift_poly** resultant);
/* With n the degree in the variable, (-1)^(n(n-1)/2) times the resultant of `a` and its derivative, over the
 * leading coefficient. The derivative counts as of degree n - 1. */
modlift_status modlift_discriminant(modlift_context* context, const modlift_poly* a, size_t variable,
                                    modlift_poly** discriminant);

/* ---- Gcds ----
 * Over Z a gcd or lcm includes that of the contents, and has a positive leading coefficient. Over Q and
 * number fields it is the monic one times the lcm of its denominators. In a finite field it is monic. */

modlift_status modlift_gcd(modlift_context* context, const modlift_poly* a, const modlift_poly* b,
                           modlift_poly** gcd);
/* a = gcd * a_cofactor and b = gcd * b_cofactor. */
modlift_status modlift_gcd_with_cofactors(modlift_context* context, const modlift_poly* a,
                                          const modlift_poly* b, modlift_poly** gcd,
                                          modlift_poly** a_cofactor, modlift_poly** b_cofactor);
/* Of one or more operands. `cofactors` is NULL, or has room for `count`. */
modlift_status modlift_gcd_of(modlift_context* context, size_t count, modlift_poly* const* operands,
                              modlift_poly** gcd, modlift_poly** cofactors);
modlift_status modlift_lcm(modlift_context* context, const modlift_poly* a, const modlift_poly* b,
                           modlift_poly** lcm);
modlift_status modlift_lcm_of(modlift_context* context, size_t count, modlift_poly* const* operands,
                              modlift_poly** lcm);
/* In one variable, over any ring but Z: the monic gcd = s * a + t * b, with s and t of least degree. */
modlift_status modlift_extended_gcd(modlift_context* context, const modlift_poly* a, const modlift_poly* b,
                                    modlift_poly** gcd, modlift_poly** s, modlift_poly** t);

/* ---- Rational functions ----
 * They are kept in lowest terms, with the denominator in the form of a gcd. */

/* Brings an expression with any nesting of + - * / and integer powers to lowest terms. */
modlift_status modlift_fraction_from_text(modlift_context* context, const modlift_ring* ring,
                                          const char* text, modlift_fraction** fraction);
/* Writes "(N)/(D)", or N alone if D is 1, as `modlift_poly_to_text` does. In characteristic 0, N and D have
 * integer coefficients. */
modlift_status modlift_fraction_to_text(modlift_context* context, const modlift_fraction* fraction,
                                        char* text, size_t capacity, size_t* length);
modlift_status modlift_cancel(modlift_context* context, const modlift_poly* numerator,
                              const modlift_poly* denominator, modlift_fraction** fraction);
modlift_status modlift_fraction_parts(modlift_context* context, const modlift_fraction* fraction,
                                      modlift_poly** numerator, modlift_poly** denominator);
modlift_status modlift_fraction_add(modlift_context* context, const modlift_fraction* a,
                                    const modlift_fraction* b, modlift_fraction** sum);
modlift_status modlift_fraction_subtract(modlift_context* context, const modlift_fraction* a,
                                         const modlift_fraction* b, modlift_fraction** difference);
modlift_status modlift_fraction_multiply(modlift_context* context, const modlift_fraction* a,
                                         const modlift_fraction* b, modlift_fraction** product);
modlift_status modlift_fraction_divide(modlift_context* context, const modlift_fraction* a,
                                       const modlift_fraction* b, modlift_fraction** quotient);
/* Of one or more terms. It is faster than adding one after another. */
modlift_status modlift_fraction_sum(modlift_context* context, size_t count, modlift_fraction* const* terms,
                                    modlift_fraction** sum);
modlift_status modlift_fraction_power(modlift_context* context, const modlift_fraction* a, int64_t exponent,
                                      modlift_fraction** power);
modlift_status modlift_fraction_equal(modlift_context* context, const modlift_fraction* a,
                                      const modlift_fraction* b, int32_t* equal);
/* These three are as for polynomials. A denominator that becomes 0 is MODLIFT_BAD_INPUT. */
modlift_status modlift_fraction_derivative(modlift_context* context, const modlift_fraction* a,
                                           size_t variable, modlift_fraction** derivative);
modlift_status modlift_fraction_substitute(modlift_context* context, const modlift_fraction* a, size_t count,
                                           const size_t* variables, modlift_fraction* const* values,
                                           modlift_fraction** result);
modlift_status modlift_fraction_evaluate(modlift_context* context, const modlift_fraction* a,
                                         const int64_t* numerators, const int64_t* denominators,
                                         modlift_fraction** value);
void modlift_fraction_free(modlift_fraction* fraction);

/* ---- Lists ---- */

modlift_status modlift_list_size(modlift_context* context, const modlift_list* list, size_t* size);
/* Gives a handle for an entry, counting from 0. `multiplicity` may be NULL, and is 1 except for factors. */
modlift_status modlift_list_get(modlift_context* context, const modlift_list* list, size_t index,
                                modlift_poly** poly, uint32_t* multiplicity);
void modlift_list_free(modlift_list* list);

/* ---- Lifting ----
 * `variable` is the index of the main variable. `point` has a value for each variable, of which the main
 * one's is ignored, or is NULL for zeros. Residues modulo a power of the prime are symmetric. */

/* Over Z: the symmetric p-adic digits, the lowest first. */
modlift_status modlift_padic_digits(modlift_context* context, const modlift_poly* a, uint64_t prime,
                                    modlift_list** digits);

/* The exact root, or MODLIFT_NO_RESULT. Of several, the one whose leading coefficient is
 * positive, or the smallest. */
modlift_status modlift_root(modlift_context* context, const modlift_poly* a, uint64_t degree,
                            modlift_poly** root);

/* Over Z or Z/p: the `count` factors of `a` whose images modulo `prime` at `point` are `images`, up to
 * constants. They are the true factors if `power` is 0, and otherwise residues modulo prime^power. `leading`
 * has each factor's leading coefficient in the main variable, or is NULL to have them worked out. Over Z/p,
 * `prime` is p and `power` is 0. */
modlift_status modlift_lift(modlift_context* context, const modlift_poly* a, size_t count,
                            modlift_poly* const* images, modlift_poly* const* leading, uint64_t prime,
                            uint32_t power, size_t variable, const int64_t* point, modlift_poly** factors);

/* Over Z: the `count` solutions, each of lower degree than its factor, for which the sum of each times the
 * product of the other factors is `c` modulo prime^power. They are exact if `degree` is negative, and
 * otherwise series about `point`, cut after that total degree. MODLIFT_KEY_ALGORITHM picks the exact solver.
 */
modlift_status modlift_diophant(modlift_context* context, const modlift_poly* c, size_t count,
                                modlift_poly* const* factors, uint64_t prime, uint32_t power, size_t variable,
                                const int64_t* point, int32_t degree, modlift_poly** solutions);

/* ---- Factors ----
 * A nonzero `a` is `constant` times the factors to their multiplicities. A factor is
 * primitive with a positive leading coefficient, or monic modulo p. Their order does not depend on the seed.
 */

/* One square-free factor for each multiplicity. */
modlift_status modlift_sqfree(modlift_context* context, const modlift_poly* a, modlift_poly** constant,
                              modlift_list** factors);
/* The irreducible factors. */
modlift_status modlift_factor(modlift_context* context, const modlift_poly* a, modlift_poly** constant,
                              modlift_list** factors);

#ifdef __cplusplus
}
#endif

#endif
