// The kernels, written once against lanes.hpp. The headers that call them state what each computes.

// NOLINTBEGIN(modernize-avoid-c-arrays): a vector type loses its attributes as a template argument.
#include <modlift/modarith/kernels/arrays.inc>
#include <modlift/modarith/kernels/euclid.inc>
#include <modlift/modarith/kernels/geometric.inc>
#include <modlift/modarith/kernels/integers.inc>
#include <modlift/modarith/kernels/products.inc>
#include <modlift/modarith/kernels/transform.inc>
// NOLINTEND(modernize-avoid-c-arrays)

template <class Lanes>
struct Kernels : ArrayKernels<Lanes>,
                 EuclidKernels<Lanes>,
                 GeometricKernels<Lanes>,
                 IntegerKernels<Lanes>,
                 ProductKernels<Lanes> {};

template <bool Transform, class Lanes>
using KernelsFor = std::conditional_t<Transform, TransformKernels<Lanes>, Kernels<Lanes>>;
