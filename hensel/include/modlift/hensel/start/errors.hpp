// The ways in which a lift or a diophantine equation can fail.
#pragma once

#include <modlift/modarith/runtime/result.hpp>

namespace modlift::detail {

inline constexpr Error images_not_coprime{Errc::bad_input, "the images are not coprime modulo the prime"};
inline constexpr Error images_mismatch{
    Errc::bad_input, "the images do not multiply to a constant times the image of the polynomial"};
inline constexpr Error image_loses_degree{
    Errc::bad_input, "an image loses degree: a leading coefficient vanishes modulo the prime"};
inline constexpr Error leading_mismatch{
    Errc::bad_input, "the leading coefficients must be one for each image, and multiply to the polynomial's"};
inline constexpr Error zero_has_no_factors{Errc::bad_input, "zero has no factors to lift"};
inline constexpr Error no_such_factors{Errc::no_result, "no factors have these images"};
inline constexpr Error no_such_solution{Errc::no_result, "the equation has no solution of these degrees"};
inline constexpr Error not_with_these_leading{Errc::no_result,
                                              "no factors have these images and leading coefficients"};
inline constexpr Error unlucky_lift{Errc::unlucky, "every random point of the sparse lift was unlucky"};

}  // namespace modlift::detail
