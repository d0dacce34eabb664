// Proved greatest common divisors of multivariate polynomials, rational functions and resultants.
#pragma once

#include <modlift/modarith/runtime/hide_macros.inc>
// Up to the end, the macros of other libraries are hidden.
#include <modlift/gcd/choice/many_operands.hpp>
#include <modlift/gcd/choice/methods.hpp>
#include <modlift/gcd/fractions/fraction_calculus.hpp>
#include <modlift/gcd/fractions/fraction_substitution.hpp>
#include <modlift/gcd/fractions/fraction_sum.hpp>
#include <modlift/gcd/fractions/fraction_text.hpp>
#include <modlift/gcd/fractions/rational_function.hpp>
#include <modlift/gcd/resultant/resultant.hpp>
#include <modlift/poly.hpp>

#if defined(MODLIFT_COMPILED) && !defined(MODLIFT_DETAIL_UNCOMPILED_GCD)
#include <modlift/compiled/fractions.hpp>
#include <modlift/compiled/gcd.hpp>
#include <modlift/compiled/resultant.hpp>
#endif

// They come back here.
#include <modlift/modarith/runtime/restore_macros.inc>
