// Z in the place of Q, for work that keeps the denominators apart.
#pragma once

#include <modlift/poly/sparse/poly_ring.hpp>
#include <type_traits>

namespace modlift::detail {

/// Z for Q, and any other domain itself.
template <class Domain>
using Integral = std::conditional_t<HasFractions<Domain> && !IsExtension<Domain>, ScalarsOf<Domain>, Domain>;

/// The ring over `Integral<Domain>` with the same variables: a new one, or a reference to `ring`.
template <class Domain>
decltype(auto) integral_ring(const PolyRing<Domain>& ring) noexcept {
  if constexpr (std::is_same_v<Integral<Domain>, Domain>) {
    return ring;
  } else {
    return PolyRing<Integral<Domain>>{ring.scalars(), ring.variables()};
  }
}

}  // namespace modlift::detail
