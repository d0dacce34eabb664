#include <modlift/compiled/gcd.hpp>

namespace modlift::detail {

MODLIFT_GCD_INSTANCES(, PrimeField)
MODLIFT_GCD_INSTANCES(, Extension<PrimeField>)

}  // namespace modlift::detail
