// Numbers: Montgomery rings, primes, logarithms, vector kernels, CRT and rational reconstruction.
// Without Boost on the include path, or with MODLIFT_NO_BOOST, it leaves out BigInt and FixedInt.
#pragma once

#include <modlift/modarith/runtime/hide_macros.inc>
// Up to the end, the macros of other libraries are hidden.
#include <modlift/modarith/integers/crt.hpp>
#include <modlift/modarith/integers/rational_reconstruction.hpp>
#include <modlift/modarith/kernels/loops.hpp>
#include <modlift/modarith/primes/discrete_log.hpp>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/modarith/primes/smooth_primes.hpp>
#include <modlift/modarith/rings/prime_power_ring.hpp>
#include <modlift/modarith/rings/quotient_ring.hpp>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/modarith/runtime/context.hpp>
#include <modlift/modarith/runtime/owned_context.hpp>
#include <modlift/modarith/transforms/ntt.hpp>
#include <modlift/modarith/words/montgomery.hpp>

#if MODLIFT_HAS_BOOST
#include <modlift/modarith/integers/big_integer.hpp>
#endif

// They come back here.
#include <modlift/modarith/runtime/restore_macros.inc>
