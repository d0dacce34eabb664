// The point at which a polynomial's image is taken.
#pragma once

#include <cstddef>
#include <modlift/poly/sparse/poly_ring.hpp>
#include <span>

namespace modlift {

/// A main variable, and values for the others.
template <class Domain>
struct Point {
  std::size_t main = 0;
  /// One for each variable of the ring, of which the main variable's is ignored. None means all zero.
  std::span<const Scalar<Domain>> values{};

  [[nodiscard]] Scalar<Domain> operator[](std::size_t variable) const {
    return values.empty() ? Scalar<Domain>{} : values[variable];
  }
};

}  // namespace modlift
