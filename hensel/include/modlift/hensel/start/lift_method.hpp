// The choice of method for a lift or a diophantine equation in many variables.
#pragma once

#include <cstdint>

namespace modlift {

enum class LiftMethod : std::uint8_t {
  automatic,  ///< `sparse`, but `dense` where it is the faster, and if `sparse` stays unlucky.
  dense,      ///< Wang's method. Away from the origin, its time is exponential in the number of variables.
  sparse,     ///< Interpolation at random points, modulo a word prime or in an extension of a small field.
};

}  // namespace modlift
