// p-adic digits, Newton iteration and Hensel lifting, and what is built on them: EZ-GCD and factorisation.
#pragma once

#include <modlift/modarith/runtime/hide_macros.inc>
// Up to the end, the macros of other libraries are hidden.
#include <modlift/gcd.hpp>
#include <modlift/hensel/diophant/diophant.hpp>
#include <modlift/hensel/diophant/univariate_diophant.hpp>
#include <modlift/hensel/ez/ez_gcd.hpp>
#include <modlift/hensel/factor/factor.hpp>
#include <modlift/hensel/factor/field_proof.hpp>
#include <modlift/hensel/factor/integer_factor.hpp>
#include <modlift/hensel/factor/modular_factor.hpp>
#include <modlift/hensel/factor/root.hpp>
#include <modlift/hensel/factor/squarefree.hpp>
#include <modlift/hensel/lift/lift.hpp>
#include <modlift/hensel/newton/digits.hpp>
#include <modlift/hensel/newton/ideal_adic_newton.hpp>
#include <modlift/hensel/newton/padic_newton.hpp>
#include <modlift/hensel/newton/padic_root.hpp>
#include <modlift/hensel/tree/univariate_lift.hpp>

#if defined(MODLIFT_COMPILED) && !defined(MODLIFT_DETAIL_UNCOMPILED_HENSEL)
#include <modlift/compiled/factor.hpp>
#include <modlift/compiled/lift.hpp>
#include <modlift/compiled/newton.hpp>
#include <modlift/compiled/univariate.hpp>
#endif

// They come back here.
#include <modlift/modarith/runtime/restore_macros.inc>
