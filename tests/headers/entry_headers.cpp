// Every entry header, for the checks that compile them under restrictive flags, and after common macros.
#define Status int
#define abs(x) ((x) > 0 ? (x) : -(x))
#define bit(b) (1UL << (b))
#define degrees(radians) ((radians)*57.3)
#define emit
#define far
#define max(a, b) ((a) > (b) ? (a) : (b))
#define min(a, b) ((a) < (b) ? (a) : (b))
#define near
#define slots
#define small char
#define word(...) makeWord(__VA_ARGS__)

#include <modlift/gcd.hpp>
#include <modlift/hensel.hpp>
#include <modlift/modarith.hpp>
#include <modlift/poly.hpp>
#include <modlift/stream.hpp>
#include <modlift/threads/openmp.hpp>
#include <modlift/threads/pool.hpp>

static_assert(sizeof(small) == 1 && max(1, 2) == 2 && sizeof(Status) == sizeof(int), "the macros come back");

#if defined(MODLIFT_NO_BOOST) && defined(BOOST_CONFIG_HPP)
#error "a header includes Boost in spite of MODLIFT_NO_BOOST"
#endif
