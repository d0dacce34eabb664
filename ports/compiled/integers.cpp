#include <modlift/compiled/integers.hpp>

namespace modlift::detail {

MODLIFT_INTEGER_INSTANCES()

}  // namespace modlift::detail
