// Coefficient domains, and the ring of polynomials over one.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <modlift/modarith/words/ring_concepts.hpp>
#include <modlift/poly/terms/symbols.hpp>
#include <modlift/poly/terms/terms.hpp>
#include <optional>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

namespace modlift {
namespace detail {

/// A domain is its own ring of scalars (Integers, PrimeField, any other Ring), or is built on one
/// (Rationals, Extension).
template <class Domain>
concept IsBuiltOnScalars = requires {
  typename Domain::Scalars;
};

template <class Domain>
auto scalars_of(const Domain& domain) {
  if constexpr (IsBuiltOnScalars<Domain>) {
    return domain.scalars();
  } else {
    return domain;
  }
}

template <class Domain>
using ScalarsOf = decltype(scalars_of(std::declval<const Domain&>()));

template <class Domain>
concept HasFractions = IsBuiltOnScalars<Domain> && IsIntegers<ScalarsOf<Domain>>;

template <class Domain>
concept IsExtension = requires(const Domain& domain) {
  domain.generators();
};

struct ExtensionAccess {
  template <class Field>
  static auto relations(const Field& field) noexcept {
    return field.relations_.span();
  }

  template <class Field>
  static std::span<const Exponent> degrees(const Field& field) noexcept {
    return field.degrees_.span();
  }

  template <class Field, class Relation>
  static Status add_relation(Context& context, Field& field, std::string_view name, Relation relation) {
    return field.add_relation(context, name, std::move(relation));
  }
};

/// The minimal polynomials, each with a leading term that is free of the generators below.
template <class Domain>
std::span<const Terms<ScalarsOf<Domain>>> relations_of([[maybe_unused]] const Domain& domain) noexcept {
  if constexpr (IsExtension<Domain>) return ExtensionAccess::relations(domain);
  return {};
}

}  // namespace detail

/// What a term's coefficient is stored as: an integer over Z, Q and number fields, and otherwise a residue.
template <class Domain>
using Scalar = Element<detail::ScalarsOf<Domain>>;

template <class Domain>
class Poly;

/// `PolyRing<Domain>` refers to the caller's array of names; the braced form, as in
/// `PolyRing ring{Integers{}, {"x", "y"}}`, holds the array and is derived from it.
template <class Domain, std::size_t Held = 0>
class PolyRing;

/// The polynomials in some named variables, with terms in lexicographic order of those. A ring must
/// outlive its polynomials, and the names and an Extension must outlive the ring.
///
/// Over an Extension, the generators count as further symbols after the variables, the last adjoined first.
template <class Domain>
class PolyRing<Domain, 0> {
 public:
  PolyRing(const Domain& domain, std::span<const std::string_view> variables) noexcept
      : domain_(hold(domain)), variables_(variables), zero_{Terms{zero_layout()}, scalars().one()} {}
  PolyRing(const PolyRing&) = delete;
  PolyRing& operator=(const PolyRing&) = delete;

  [[nodiscard]] const Domain& domain() const noexcept {
    if constexpr (detail::IsExtension<Domain>) {
      return *domain_;
    } else {
      return domain_;
    }
  }
  [[nodiscard]] detail::ScalarsOf<Domain> scalars() const { return detail::scalars_of(domain()); }
  [[nodiscard]] std::span<const std::string_view> variables() const noexcept { return variables_; }

  /// The number of variables and generators, which is the number of exponents in a term.
  [[nodiscard]] std::size_t symbols() const noexcept {
    return variables_.size() + detail::relations_of(domain()).size();
  }

  [[nodiscard]] std::string_view name(std::size_t symbol) const noexcept {
    if constexpr (detail::IsExtension<Domain>) {
      if (symbol >= variables_.size()) return domain().generator(symbols() - 1 - symbol);
    }
    return variables_[symbol];
  }

  [[nodiscard]] std::optional<std::size_t> find(std::string_view symbol_name) const noexcept {
    for (std::size_t symbol = 0; symbol < symbols(); ++symbol) {
      if (name(symbol) == symbol_name) return symbol;
    }
    return std::nullopt;
  }

  /// Equal domains and names. An Extension equals only itself.
  friend bool operator==(const PolyRing& a, const PolyRing& b) noexcept {
    return &a == &b || (a.domain_ == b.domain_ && std::equal(a.variables_.begin(), a.variables_.end(),
                                                             b.variables_.begin(), b.variables_.end()));
  }

 protected:
  void rename(std::span<const std::string_view> variables) noexcept {
    variables_ = variables;
    zero_.terms.layout = zero_layout();
  }

 private:
  friend class Poly<Domain>;
  using Terms = detail::Terms<detail::ScalarsOf<Domain>>;

  [[nodiscard]] detail::Layout zero_layout() const noexcept { return *detail::Layout::fitting(symbols(), 0); }

  static auto hold(const Domain& domain) noexcept {
    if constexpr (detail::IsExtension<Domain>) {
      return &domain;
    } else {
      return domain;
    }
  }

  std::conditional_t<detail::IsExtension<Domain>, const Domain*, Domain> domain_;
  std::span<const std::string_view> variables_;
  detail::ScaledTerms<detail::ScalarsOf<Domain>>
      zero_;  // Shared by the zero polynomials, which own no memory.
};

// NOLINTBEGIN(modernize-avoid-c-arrays): only an array parameter can deduce the length of a braced list.
template <class Domain, std::size_t Held>
class PolyRing : public PolyRing<Domain> {
 public:
  PolyRing(const Domain& domain, const std::string_view (&variables)[Held]) noexcept
      : PolyRing<Domain>(domain, {}), names_(std::to_array(variables)) {
    this->rename(names_);
  }

 private:
  std::array<std::string_view, Held> names_;
};

template <class Domain, std::size_t Held>
PolyRing(const Domain&, const std::string_view (&)[Held]) -> PolyRing<Domain, Held>;
// NOLINTEND(modernize-avoid-c-arrays)

template <class Domain>
PolyRing(const Domain&, std::span<const std::string_view>) -> PolyRing<Domain>;

namespace detail {

template <class Domain>
Symbols symbols_of(const PolyRing<Domain>& ring) noexcept {
  if constexpr (IsExtension<Domain>)
    return {ring.variables().size(), ExtensionAccess::degrees(ring.domain())};
  return {ring.variables().size(), {}};
}

}  // namespace detail
}  // namespace modlift
