#include <modlift/compiled/newton.hpp>

namespace modlift {

MODLIFT_NEWTON_INSTANCES()

}  // namespace modlift
