// Coefficient domains, and the ring of polynomials over one.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/sharing.hpp>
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
template <class Domain>
class OwnedRing;

/// `PolyRing<Domain>` refers to the caller's array of names; the braced form, as in
/// `PolyRing ring{Integers{}, {"x", "y"}}`, holds the array and is derived from it.
template <class Domain, std::size_t Held = 0>
class PolyRing;

namespace detail {

struct RingAccess;

/// What a ring's polynomials are while they hold no block. Only the stand-ins have other roles than `named`.
enum class RingRole : std::uint8_t { named, zero, one, failed };

/// An entry of a braced list of names.
struct Name {
  constexpr Name() noexcept = default;
  constexpr Name(const char* first, std::size_t size) noexcept : view(first, size) {}
  template <std::convertible_to<std::string_view> Text>
  requires(!IsOwningTemporary<Text>) constexpr Name(Text&& text) : view(text) {}
  template <std::convertible_to<std::string_view> Text>
  requires IsOwningTemporary<Text>
  [[deprecated("the ring would refer to a temporary name: use make_ring")]] constexpr Name(Text&& text)
      : view(text) {}

  std::string_view view;
};

}  // namespace detail

// NOLINTBEGIN(modernize-avoid-c-arrays): only an array parameter can deduce the length of a braced list.

/// The polynomials in some named variables, with terms in lexicographic order of those. A ring must
/// outlive its polynomials, and the names and an Extension must outlive the ring.
///
/// Over an Extension, the generators count as further symbols after the variables, the last adjoined first.
template <class Domain>
class PolyRing<Domain, 0> {
  using Names = std::span<const std::string_view>;

 public:
  PolyRing(const Domain& domain, Names variables) noexcept
      : domain_(hold(domain)), variables_(variables), blank_{Terms{blank_layout()}, scalars().one()} {}
  template <std::convertible_to<Names> Range>
  requires(!std::ranges::borrowed_range<Range> && !std::is_same_v<std::remove_cv_t<Range>, Names>)
      [[deprecated("the ring would refer to a temporary array of names: use make_ring")]] PolyRing(
          const Domain& domain, Range&& variables) noexcept
      : PolyRing(domain, Names{variables}) {}
  /// This type has no room for a braced list. Use PolyRing<Domain, Count> or make_ring.
  template <std::size_t Count>
  PolyRing(const Domain& domain, const std::string_view (&&variables)[Count]) = delete;
  template <std::size_t Count>
  PolyRing(const Domain& domain, const char* const (&&variables)[1][Count]) = delete;
  PolyRing(const PolyRing&) = delete;
  PolyRing& operator=(const PolyRing&) = delete;
  ~PolyRing();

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
    return &a == &b ||
           (a.domain_ == b.domain_ && a.original_->role_ == b.original_->role_ &&
            std::equal(a.variables_.begin(), a.variables_.end(), b.variables_.begin(), b.variables_.end()));
  }

 protected:
  void rename(Names variables) noexcept {
    variables_ = variables;
    blank_.terms.layout = blank_layout();
  }

 private:
  friend class OwnedRing<Domain>;
  friend class Poly<Domain>;
  friend struct detail::RingAccess;
  using Terms = detail::Terms<detail::ScalarsOf<Domain>>;

  /// Becomes equal to `original`, in which its polynomials will then lie.
  void stand_for(const PolyRing& original) noexcept {
    domain_ = original.domain_;
    rename(original.variables_);
    original_ = &original;
    has_sound_names_ = detail::peek(original.has_sound_names_);
  }

  [[nodiscard]] detail::Layout blank_layout() const noexcept {
    return *detail::Layout::fitting(symbols(), 0);
  }

  static auto hold(const Domain& domain) noexcept {
    if constexpr (detail::IsExtension<Domain>) {
      return &domain;
    } else {
      return domain;
    }
  }

  std::conditional_t<detail::IsExtension<Domain>, const Domain*, Domain> domain_;
  detail::RingRole role_ = detail::RingRole::named;
  Errc failure_{};
  mutable bool has_sound_names_ = false;  // Once they have been checked.
  Names variables_;
  const PolyRing* original_ = this;
  detail::ScaledTerms<detail::ScalarsOf<Domain>> blank_;  // The value of a polynomial that holds no block.
  [[no_unique_address]] detail::Lifetime lifetime_;
};

// Defined apart, so that modlift::compiled can hold it.
template <class Domain>
PolyRing<Domain, 0>::~PolyRing() = default;

template <class Domain, std::size_t Held>
class PolyRing : public PolyRing<Domain> {
 public:
  PolyRing(const Domain& domain, const detail::Name (&variables)[Held]) noexcept
      : PolyRing<Domain>(domain, {}) {
    for (std::size_t v = 0; v < Held; ++v) names_[v] = variables[v].view;
    this->rename(names_);
  }
  template <std::same_as<std::string_view> View>
  PolyRing(const Domain& domain, const View (&variables)[Held]) noexcept
      : PolyRing<Domain>(domain, {}), names_(std::to_array(variables)) {
    this->rename(names_);
  }

 private:
  std::array<std::string_view, Held> names_;
};

template <class Domain, std::size_t Held>
PolyRing(const Domain&, const detail::Name (&)[Held]) -> PolyRing<Domain, Held>;
template <class Domain, std::same_as<std::string_view> View, std::size_t Held>
PolyRing(const Domain&, const View (&)[Held]) -> PolyRing<Domain, Held>;
// NOLINTEND(modernize-avoid-c-arrays)

template <class Domain>
PolyRing(const Domain&, std::span<const std::string_view>) -> PolyRing<Domain>;

namespace detail {

struct RingAccess {
  template <class Domain>
  static bool is_stand_in(const PolyRing<Domain>& ring) noexcept {
    return ring.role_ != RingRole::named;
  }

  template <class Domain>
  static bool is_failed(const PolyRing<Domain>& ring) noexcept {
    return ring.role_ == RingRole::failed;
  }

  /// Whether its Extension has gained a generator since it was made.
  template <class Domain>
  static bool is_outgrown(const PolyRing<Domain>& ring) noexcept {
    return IsExtension<Domain> && ring.blank_.terms.layout.variables != ring.symbols();
  }

  template <class Domain>
  static bool& has_sound_names(const PolyRing<Domain>& ring) noexcept {
    return ring.has_sound_names_;
  }

  /// Gives `ring` a role. What is made in it lies in `zero`. Returns the terms of its blank polynomials.
  template <class Domain>
  static auto& cast(PolyRing<Domain>& ring, RingRole role, Errc failure,
                    const PolyRing<Domain>& zero) noexcept {
    ring.role_ = role;
    ring.failure_ = failure;
    ring.original_ = &zero;
    return ring.blank_.terms;
  }
};

inline constexpr Error repeated_name{Errc::bad_input, "the ring has two variables or generators of one name"};
inline constexpr Error outgrown_ring{Errc::ring_mismatch,
                                     "the ring was made before a generator was adjoined"};

inline constexpr Error no_ring{Errc::bad_input,
                               "a default-constructed or failed value has no ring in which to hold a number"};

/// Whether new polynomials can be made in it.
template <class Domain>
Status admit_ring(const PolyRing<Domain>& ring) noexcept {
  if (RingAccess::is_stand_in(ring)) return no_ring;
  return RingAccess::is_outgrown(ring) ? outgrown_ring : Status{};
}

template <class Domain>
Symbols symbols_of(const PolyRing<Domain>& ring) noexcept {
  if constexpr (IsExtension<Domain>)
    return {ring.variables().size(), ExtensionAccess::degrees(ring.domain())};
  return {ring.variables().size(), {}};
}

}  // namespace detail
}  // namespace modlift
