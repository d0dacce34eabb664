#include <modlift/compiled/univariate.hpp>

namespace modlift {

MODLIFT_UNIVARIATE_INSTANCES(, DensePoly<Integers<>>)

}  // namespace modlift
