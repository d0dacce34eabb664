// Every entry header, for the checks that compile them under restrictive flags.
#include <modlift/gcd.hpp>
#include <modlift/hensel.hpp>
#include <modlift/modarith.hpp>
#include <modlift/poly.hpp>

#if defined(MODLIFT_NO_BOOST) && defined(BOOST_CONFIG_HPP)
#error "a header includes Boost in spite of MODLIFT_NO_BOOST"
#endif
