#include <modlift/compiled/gcd.hpp>

namespace modlift::detail {

MODLIFT_GCD_INSTANCES(, Integers<>)
MODLIFT_GCD_INSTANCES(, Rationals<>)
MODLIFT_GCD_INSTANCES(, NumberField)

}  // namespace modlift::detail
