#include <modlift/compiled/fractions.hpp>

namespace modlift {

MODLIFT_FOR_DOMAINS(MODLIFT_FRACTION_INSTANCES, )

}  // namespace modlift
