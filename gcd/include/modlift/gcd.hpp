// Proved greatest common divisors of multivariate polynomials, rational functions and resultants.
#pragma once

#include <modlift/gcd/choice/many_operands.hpp>
#include <modlift/gcd/choice/methods.hpp>
#include <modlift/gcd/fractions/fraction_calculus.hpp>
#include <modlift/gcd/fractions/fraction_substitution.hpp>
#include <modlift/gcd/fractions/fraction_sum.hpp>
#include <modlift/gcd/fractions/fraction_text.hpp>
#include <modlift/gcd/fractions/rational_function.hpp>
#include <modlift/gcd/resultant/resultant.hpp>
#include <modlift/poly.hpp>
