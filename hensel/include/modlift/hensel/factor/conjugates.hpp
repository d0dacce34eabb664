// Polynomials from a finite field to an extension, and from their factors there back to their own.
#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <modlift/gcd/images/packed_operands.hpp>
#include <modlift/hensel/start/univariate_images.hpp>
#include <modlift/poly/sparse/content.hpp>
#include <optional>
#include <utility>

namespace modlift::detail {

/// Z/p or a GaloisField, inside a larger GaloisField.
template <FiniteField Base>
class Subfield {
  static constexpr bool is_prime = std::same_as<Base, PrimeField>;

 public:
  /// Needs: the degree of the base divides that of the large field, and both rings stay alive.
  static Result<Subfield> create(Context& context, const PolyRing<Base>& ring,
                                 const PolyRing<GaloisField>& large) {
    Subfield subfield{context, ring, large};
    if constexpr (!is_prime)
      subfield.embedding_ = MODLIFT_TRY(FieldEmbedding::of_subfield(context, ring.domain(), large.domain()));
    return subfield;
  }

  Result<Poly<GaloisField>> embed(const Poly<Base>& a) const {
    return with_coefficients(context_, large_, a, [&](std::size_t i) {
      if constexpr (is_prime) {
        return large_.domain().embed(a.coefficient(i));
      } else {
        return embedding_->numbered(ring_.domain().number(a.coefficient(i)));
      }
    });
  }

  /// A factor over the base is the product of one over the extension and its conjugates. It is
  /// Errc::unlucky if a conjugate is missing.
  Result<Polys<Base>> multiply_conjugates(Polys<GaloisField> factors) {
    for (Poly<GaloisField>& factor : factors) factor = MODLIFT_TRY(primitive_part(context_, factor));
    Polys<Base> products{context_};
    for (std::size_t first = 0, end = 1; first < factors.size(); first = end++) {
      for (;; ++end) {
        const Poly<GaloisField>& last = factors[end - 1];
        const auto conjugate = MODLIFT_TRY(with_coefficients(context_, large_, last, [&](std::size_t i) {
          return power(large_.domain(), last.coefficient(i), ring_.domain().order());
        }));
        if (conjugate == factors[first]) break;
        auto* const found = std::find(factors.begin() + end, factors.end(), conjugate);
        if (found == factors.end()) return unlucky_lift;
        std::swap(*found, factors[end]);
      }
      const auto orbit = MODLIFT_TRY(product_of<GaloisField>(context_, factors.span(first, end - first)));
      MODLIFT_TRY(products.push_back(MODLIFT_TRY(with_coefficients(
          context_, ring_, orbit, [&](std::size_t i) { return project(orbit.coefficient(i)); }))));
    }
    return products;
  }

 private:
  Subfield(Context& context, const PolyRing<Base>& ring, const PolyRing<GaloisField>& large) noexcept
      : context_(context), ring_(ring), large_(large) {}

  /// Needs: `a` is its own conjugate.
  Residue<> project(Residue<> a) {
    if constexpr (is_prime) {
      return *large_.domain().project(a);
    } else {
      return from_coordinates(ring_.domain(), embedding_->coordinates(a));
    }
  }

  Context& context_;
  const PolyRing<Base>& ring_;
  const PolyRing<GaloisField>& large_;
  std::optional<FieldEmbedding> embedding_;
};

}  // namespace modlift::detail
