// p-adic digits, Newton iteration and Hensel lifting, and what is built on them: EZ-GCD and factorisation.
#pragma once

#include <modlift/gcd.hpp>
#include <modlift/hensel/diophant.hpp>
#include <modlift/hensel/ez_gcd.hpp>
#include <modlift/hensel/factor.hpp>
#include <modlift/hensel/ideal_adic_newton.hpp>
#include <modlift/hensel/integer_factor.hpp>
#include <modlift/hensel/lift.hpp>
#include <modlift/hensel/modular_factor.hpp>
#include <modlift/hensel/padic.hpp>
#include <modlift/hensel/padic_newton.hpp>
#include <modlift/hensel/root.hpp>
#include <modlift/hensel/squarefree.hpp>
#include <modlift/hensel/univariate_diophant.hpp>
#include <modlift/hensel/univariate_lift.hpp>
