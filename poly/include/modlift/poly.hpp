// Dense univariate and sparse multivariate polynomials.
#pragma once

#include <modlift/modarith/runtime/hide_macros.inc>
// Up to the end, the macros of other libraries are hidden.
#include <modlift/modarith.hpp>
#include <modlift/poly/dense/dense_poly.hpp>
#include <modlift/poly/interpolation/berlekamp_massey.hpp>
#include <modlift/poly/interpolation/root_finder.hpp>
#include <modlift/poly/interpolation/vandermonde.hpp>
#include <modlift/poly/sparse/arithmetic.hpp>
#include <modlift/poly/sparse/coefficients_in.hpp>
#include <modlift/poly/sparse/comparison.hpp>
#include <modlift/poly/sparse/content.hpp>
#include <modlift/poly/sparse/convert.hpp>
#include <modlift/poly/sparse/dense_conversion.hpp>
#include <modlift/poly/sparse/derivative.hpp>
#include <modlift/poly/sparse/division.hpp>
#include <modlift/poly/sparse/evaluate.hpp>
#include <modlift/poly/sparse/extended_gcd.hpp>
#include <modlift/poly/sparse/extension.hpp>
#include <modlift/poly/sparse/from_terms.hpp>
#include <modlift/poly/sparse/kronecker.hpp>
#include <modlift/poly/sparse/operators.hpp>
#include <modlift/poly/sparse/power.hpp>
#include <modlift/poly/sparse/pseudo_division.hpp>
#include <modlift/poly/sparse/substitute.hpp>
#include <modlift/poly/text/owned_ring.hpp>
#include <modlift/poly/text/parse.hpp>
#include <modlift/poly/text/print.hpp>

#if defined(MODLIFT_COMPILED)
#include <modlift/compiled/poly.hpp>
#endif

// They come back here.
#include <modlift/modarith/runtime/restore_macros.inc>
