// Proved greatest common divisors of multivariate polynomials.
#pragma once

#include <modlift/gcd/many_operands.hpp>
#include <modlift/gcd/methods.hpp>
#include <modlift/gcd/rational_function.hpp>
#include <modlift/poly.hpp>
