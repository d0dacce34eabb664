// The steps of Trager's method over a number field.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/gcd/choice/methods.hpp>
#include <modlift/gcd/resultant/resultant.hpp>
#include <modlift/hensel/factor/modular_factor.hpp>
#include <modlift/poly/sparse/dense_conversion.hpp>
#include <modlift/poly/sparse/flat_ring.hpp>
#include <modlift/poly/sparse/substitute.hpp>
#include <utility>

namespace modlift::detail {

/// A resultant with each minimal polynomial takes the norm down one level of the tower.
template <class Domain>
class ResultantNorm {
  using P = Poly<Domain>;
  using Z = ScalarsOf<Domain>;

 public:
  /// Everything is in the variable `main` alone.
  static Result<ResultantNorm> create(Context& context, const PolyRing<Domain>& ring, std::size_t main) {
    return ResultantNorm{context, ring, main};
  }

  /// Multiples of the generators, which start short. The first shift of `a` stays in the field of those it
  /// has.
  Result<P> draw_shift(const P& a, std::size_t attempt) {
    const std::uint64_t range = std::uint64_t{ring_.domain().generators()} << attempt / 2;
    P sum{context_, ring_};
    for (std::size_t generator = ring_.variables().size(); generator < ring_.symbols(); ++generator) {
      if (attempt == 1 && a.degree(generator) == 0 && has_generator(a)) continue;
      const P term =
          MODLIFT_TRY(rescale(context_, MODLIFT_TRY(variable(context_, ring_, generator)),
                              Scalar<Domain>{1 + context_.random.below(range)}, Scalar<Domain>{1}));
      sum = MODLIFT_TRY(add(context_, sum, term));
    }
    return sum;
  }

  /// `a` with `shift` taken from its variable.
  Result<P> shifted(const P& a, const P& shift) {
    const P value = MODLIFT_TRY(subtract(context_, MODLIFT_TRY(variable(context_, ring_, main_)), shift));
    return substitute_polys<Domain>(context_, a, {{main_, value}});
  }

  /// A generator that does not occur would only give a power, which is left out.
  Result<DensePoly<Z>> norm(const P& a) {
    return in_flat_ring(context_, ring_, Z{}, [&](const PolyRing<Z>& flat) -> Result<DensePoly<Z>> {
      const auto relations = relations_of(ring_.domain());
      const Layout layout =
          MODLIFT_TRY(Layout::fitting(ring_.symbols(), largest(symbols_of(ring_).generator_degrees)));
      P norm = MODLIFT_TRY(primitive_part(context_, a));
      for (std::size_t k = relations.size(); k-- > 0;) {
        const std::size_t generator = ring_.symbols() - 1 - k;
        if (norm.degree(generator) == 0) continue;
        MODLIFT_TRY(
            admit_factor_degree(context_, std::size_t{norm.degree(main_)} * relation_degree(relations[k])));
        Terms<Z> spare{layout};
        const Terms<Z>& relation = *MODLIFT_TRY(in_layout(context_, relations[k], layout, spare));
        const auto minimal = MODLIFT_TRY(make_poly(context_, flat, MODLIFT_TRY(clone(context_, relation))));
        const auto product = MODLIFT_TRY(
            resultant(context_, minimal, MODLIFT_TRY(with_same_terms(context_, flat, norm)), generator));
        norm = MODLIFT_TRY(primitive_part(
            context_, MODLIFT_TRY(settle(context_, ring_, terms_of(product), Scalar<Domain>{1}))));
      }
      return to_dense(context_, MODLIFT_TRY(with_same_terms(context_, flat, norm)), main_);
    });
  }

  /// Divides `rest` by its gcd with `divisor`, and returns that.
  Result<P> take_gcd(P& rest, const DensePoly<Z>& divisor) {
    auto parts = MODLIFT_TRY(
        gcd_with_cofactors(context_, rest, MODLIFT_TRY(to_sparse(context_, ring_, divisor, main_))));
    rest = std::move(parts.a_cofactor);
    return std::move(parts.gcd);
  }

 private:
  ResultantNorm(Context& context, const PolyRing<Domain>& ring, std::size_t main) noexcept
      : context_(context), ring_(ring), main_(main) {}

  Context& context_;
  const PolyRing<Domain>& ring_;
  std::size_t main_;
};

}  // namespace modlift::detail
