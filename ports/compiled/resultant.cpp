#include <modlift/compiled/resultant.hpp>

namespace modlift {

MODLIFT_FOR_DOMAINS(MODLIFT_RESULTANT_INSTANCES, )

}  // namespace modlift
