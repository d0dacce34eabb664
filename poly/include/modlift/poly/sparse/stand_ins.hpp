// The rings of the polynomials that were given none: default-constructed ones, and those that hold a failure.
#pragma once

#include <array>
#include <cstddef>
#include <modlift/poly/sparse/poly_ring.hpp>
#include <new>
#include <optional>
#include <type_traits>

namespace modlift::detail {

/// Some value of the type `Domain`.
template <class Domain>
struct AnyDomain {
  static Domain in(Context& /*context*/) {
    if constexpr (requires { Domain::create(3); }) {
      return *Domain::create(3);
    } else {
      return {};
    }
  }
};

template <template <class> class Field, class Base>
requires IsExtension<Field<Base>>
struct AnyDomain<Field<Base>> {
  static Field<Base> in(Context& context) { return {context, AnyDomain<Base>::in(context)}; }
};

/// They have no variables, and never change. A program that needs none has none.
template <class Domain>
class StandIns {
 public:
  static StandIns& get() noexcept {
    // It is never destroyed, so a static polynomial can use it to the last.
    alignas(StandIns) static std::array<std::byte, sizeof(StandIns)> place;
    static auto* const all = ::new (place.data()) StandIns;
    return *all;
  }

  /// It has no memory left.
  [[nodiscard]] Context& context() noexcept { return context_; }
  [[nodiscard]] const PolyRing<Domain>& zero() const noexcept { return *rings_[kinds]; }
  [[nodiscard]] const PolyRing<Domain>& one() const noexcept { return *rings_[kinds + 1]; }
  [[nodiscard]] const PolyRing<Domain>& failed(Errc code) const noexcept {
    return *rings_[static_cast<std::size_t>(code)];
  }

 private:
  static constexpr std::size_t kinds = static_cast<std::size_t>(last_errc) + 1;

  StandIns() noexcept {
    for (auto& ring : rings_) ring.emplace(domain_, std::span<const std::string_view>{});
    for (std::size_t k = 0; k < kinds; ++k)
      RingAccess::cast(*rings_[k], RingRole::failed, static_cast<Errc>(k), zero());
    RingAccess::cast(*rings_[kinds], RingRole::zero, {}, zero());
    auto& terms = RingAccess::cast(*rings_[kinds + 1], RingRole::one, {}, zero());
    terms = {context_, terms.layout};
    *terms.words.resize(terms.layout.words);
    *terms.coefficients.push_back(zero().scalars().one());
    context_.memory().set_limit(0);
  }

  alignas(std::max_align_t) std::array<std::byte, 64 + 8 * sizeof(Scalar<Domain>)> pool_;
  Context context_{pool_};
  Domain domain_ = AnyDomain<Domain>::in(context_);
  std::array<std::optional<PolyRing<Domain>>, kinds + 2> rings_;
};

}  // namespace modlift::detail
