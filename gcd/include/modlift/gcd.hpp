// Proved greatest common divisors of multivariate polynomials.
#pragma once

#include <modlift/gcd/choice/many_operands.hpp>
#include <modlift/gcd/choice/methods.hpp>
#include <modlift/gcd/fractions/rational_function.hpp>
#include <modlift/poly.hpp>
