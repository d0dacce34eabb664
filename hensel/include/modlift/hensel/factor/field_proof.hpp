// The proof that an extension is a field: each minimal polynomial is irreducible over those before it.
#pragma once

#include <cstddef>
#include <modlift/hensel/factor/factor.hpp>
#include <string_view>
#include <utility>

namespace modlift {
namespace detail {

inline constexpr Error reducible_minpoly{Errc::zero_divisor, "a minimal polynomial is reducible"};

/// As `prove_field`. `show`, if there is one, is given a factor of the first reducible polynomial.
template <class Base>
Status prove_relations(Context& context, Extension<Base>& field,
                       std::type_identity_t<FunctionRef<Status(const Poly<Extension<Base>>&)>> show) {
  const auto relations = relations_of(field);
  std::size_t& proved = FieldProof::count(field);
  if (proved == relations.size()) return {};
  Extension<Base> below{context, FieldProof::base(field)};
  for (std::size_t k = 0; k < relations.size(); ++k) {
    const std::string_view name = field.generator(k);
    if (k == proved) {
      const PolyRing<Extension<Base>> ring{below, {&name, 1}};
      const auto minimal = MODLIFT_TRY(make_poly(context, ring, MODLIFT_TRY(clone(context, relations[k]))));
      const auto factors = MODLIFT_TRY(factor(context, minimal)).factors;
      if (factors.size() != 1 || factors[0].multiplicity != 1) {
        if (show) MODLIFT_TRY(show(factors[0].base));
        return reducible_minpoly;
      }
      ++proved;
    }
    MODLIFT_TRY(
        ExtensionAccess::add_relation(context, below, name, MODLIFT_TRY(clone(context, relations[k]))));
    ++FieldProof::count(below);
  }
  return {};
}

}  // namespace detail

/// Proves that every minimal polynomial is irreducible, and records that in `field`, as `factor`, `sqfree`
/// and `root` need. A reducible one is Errc::zero_divisor. Rings and polynomials over `field` stay valid.
template <class Base>
Status prove_field(Context& context, Extension<Base>& field) {
  return detail::guarded([&] { return detail::prove_relations(context, field, {}); });
}

}  // namespace modlift
