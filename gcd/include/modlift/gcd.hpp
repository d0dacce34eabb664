// Proved greatest common divisors of multivariate polynomials.
#pragma once

#include <modlift/gcd/methods.hpp>
#include <modlift/poly.hpp>
