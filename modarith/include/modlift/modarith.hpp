// Numbers: Montgomery rings, primes, logarithms, vector kernels, CRT and rational reconstruction.
// Without Boost on the include path, or with MODLIFT_NO_BOOST, it leaves out BigInt and FixedInt.
#pragma once

#include <modlift/modarith/buffer.hpp>
#include <modlift/modarith/context.hpp>
#include <modlift/modarith/crt.hpp>
#include <modlift/modarith/discrete_log.hpp>
#include <modlift/modarith/kernels.hpp>
#include <modlift/modarith/montgomery.hpp>
#include <modlift/modarith/ntt.hpp>
#include <modlift/modarith/prime_field.hpp>
#include <modlift/modarith/prime_power_ring.hpp>
#include <modlift/modarith/quotient_ring.hpp>
#include <modlift/modarith/rational_reconstruction.hpp>
#include <modlift/modarith/smooth_primes.hpp>

#if MODLIFT_HAS_BOOST
#include <modlift/modarith/big_integer.hpp>
#endif
