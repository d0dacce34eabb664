#include <modlift/compiled/poly.hpp>

namespace modlift {

MODLIFT_SWEEP_INSTANCES(, Integers<>)
MODLIFT_SWEEP_INSTANCES(, PrimeField)
MODLIFT_FOR_DOMAINS(MODLIFT_POLY_INSTANCES, )

}  // namespace modlift
