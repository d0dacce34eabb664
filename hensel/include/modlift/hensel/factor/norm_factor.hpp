// The irreducible factors of a square-free polynomial in one variable over an extension, by Trager's method.
//
// The norm of a polynomial is the product of its conjugates, and lies over the base field. Each irreducible
// factor divides one irreducible factor N of the norm, whose roots are conjugate to its own. So its degree
// is a multiple of deg N / gcd(deg N, d), for the degree d of the extension. A gcd with N that has this very
// degree is therefore irreducible. After nearly any shift of the variable, all of them do.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/resultant/resultant.hpp>
#include <modlift/hensel/factor/integer_factor.hpp>
#include <modlift/hensel/factor/residue_degrees.hpp>
#include <modlift/hensel/factor/squarefree.hpp>
#include <modlift/hensel/start/reduction.hpp>
#include <modlift/poly/sparse/substitute.hpp>
#include <numeric>
#include <string_view>
#include <utility>

namespace modlift::detail {

/// Calls `work` with the ring over `domain` that has a variable for each symbol of `ring`.
template <class Other, class Domain, class Work>
auto in_flat_ring(Context& context, const PolyRing<Domain>& ring, const Other& domain, Work work)
    -> decltype(work(std::declval<const PolyRing<Other>&>())) {
  const auto names = MODLIFT_TRY(allocate<std::string_view>(context, ring.symbols()));
  return work(PolyRing<Other>{domain, names.span()});
}

/// The terms of `a` in a ring with as many symbols, without its denominator.
template <class Domain, class Other>
Result<Poly<Domain>> with_same_terms(Context& context, const PolyRing<Domain>& ring, const Poly<Other>& a) {
  return make_poly(context, ring, MODLIFT_TRY(clone(context, terms_of(a))));
}

template <class Domain>
class NormFactoriser {
  using P = Poly<Domain>;
  using S = ScalarsOf<Domain>;

 public:
  NormFactoriser(Context& context, const PolyRing<Domain>& ring, const PolyRing<S>& flat,
                 std::size_t main) noexcept
      : context_(context), ring_(ring), flat_(flat), main_(main), found_(context) {}

  Result<Polys<Domain>> run(const P& a) && {
    MODLIFT_TRY(split(a, 0));
    return std::move(found_);
  }

 private:
  static constexpr std::size_t most_attempts = 64;

  /// The first attempt has no shift, which keeps the norm short, and factors over a subfield if it can.
  Status split(const P& a, std::size_t attempt) {
    if (attempt == most_attempts) return Error{Errc::unlucky, "no random shift separated the conjugates"};
    MODLIFT_TRY(admit_factor_degree(context_, a.degree(main_)));
    if (MODLIFT_TRY(is_plainly_irreducible(a, attempt)))
      return found_.push_back(MODLIFT_TRY(clone(context_, a)));
    const P shift = MODLIFT_TRY(draw_shift(attempt));
    P rest = MODLIFT_TRY(shifted(a, shift));
    const auto divisors = MODLIFT_TRY(factors_of_norm(rest));
    for (const DensePoly<S>& divisor : divisors) {
      P part{context_, ring_};
      if (&divisor == &divisors.back()) {
        part = std::exchange(rest, {context_, ring_});
      } else {
        auto parts = MODLIFT_TRY(
            gcd_with_cofactors(context_, rest, MODLIFT_TRY(to_sparse(context_, ring_, divisor, main_))));
        part = std::move(parts.gcd);
        rest = std::move(parts.a_cofactor);
      }
      part = MODLIFT_TRY(shifted(part, MODLIFT_TRY(negate(context_, shift))));
      const std::size_t least = divisor.degree() / std::gcd(divisor.degree(), ring_.domain().dimension());
      MODLIFT_TRY(part.degree(main_) == least ? found_.push_back(std::move(part)) : split(part, attempt + 1));
    }
    return {};
  }

  Result<bool> is_plainly_irreducible(const P& a, [[maybe_unused]] std::size_t attempt) {
    if (a.degree(main_) == 1) return true;
    if constexpr (IsIntegers<S>) {
      if (attempt != 0 || has_generator(a)) return residues_prove_irreducible(context_, a, main_);
    }
    return false;
  }

  /// Short multiples of the generators or, modulo p, any element.
  Result<P> draw_shift(std::size_t attempt) {
    const Symbols symbols = symbols_of(ring_);
    Buffer<Exponent> exponents{context_};
    Buffer<Scalar<Domain>> values{context_};
    const std::size_t terms = IsIntegers<S> ? symbols.generator_degrees.size() : symbols.dimension();
    for (std::size_t i = 0; attempt != 0 && i < terms; ++i) {
      MODLIFT_TRY(exponents.resize(exponents.size() + symbols.count()));
      const auto monomial = exponents.span().last(symbols.count());
      if constexpr (IsIntegers<S>) {
        monomial[symbols.variables + i] = 1;
        MODLIFT_TRY(values.push_back(1 + context_.random.below(std::uint64_t{terms} << (attempt - 1) / 2) +
                                     attempt / 2));
      } else {
        symbols.set_coordinate(i, monomial);
        MODLIFT_TRY(values.push_back(flat_.domain().from(context_.random.below(flat_.domain().order()))));
      }
    }
    return from_terms(context_, ring_, exponents.span(), values);
  }

  Result<P> shifted(const P& a, const P& shift) {
    if (shift.is_zero()) return clone(context_, a);
    const P sum = MODLIFT_TRY(add(context_, MODLIFT_TRY(variable(context_, ring_, main_)), shift));
    return primitive_part(context_, MODLIFT_TRY(substitute_polys<Domain>(context_, a, {{main_, sum}})));
  }

  /// The distinct ones, of which the last is the longest. A generator that does not occur would only give a
  /// power.
  Result<Buffer<DensePoly<S>>> factors_of_norm(const P& a) {
    P norm = MODLIFT_TRY(primitive_part(context_, a));
    const auto relations = relations_of(ring_.domain());
    for (std::size_t k = relations.size(); k-- > 0;) {
      const std::size_t generator = ring_.symbols() - 1 - k;
      if (norm.degree(generator) == 0) continue;
      MODLIFT_TRY(
          admit_factor_degree(context_, std::size_t{norm.degree(main_)} * relation_degree(relations[k])));
      Terms<S> relation{relations[k].layout};
      const Layout layout =
          MODLIFT_TRY(Layout::fitting(ring_.symbols(), largest(symbols_of(ring_).generator_degrees)));
      const auto minimal = MODLIFT_TRY(make_poly(
          context_, flat_,
          MODLIFT_TRY(clone(context_, *MODLIFT_TRY(in_layout(context_, relations[k], layout, relation))))));
      const auto product = MODLIFT_TRY(
          resultant(context_, minimal, MODLIFT_TRY(with_same_terms(context_, flat_, norm)), generator));
      norm = MODLIFT_TRY(primitive_part(
          context_, MODLIFT_TRY(settle(context_, ring_, terms_of(product), flat_.domain().one()))));
    }
    Buffer<DensePoly<S>> factors{context_};
    for (const Piece<S>& piece :
         MODLIFT_TRY(squarefree_pieces(context_, MODLIFT_TRY(with_same_terms(context_, flat_, norm))))) {
      for (DensePoly<S>& factor :
           MODLIFT_TRY(factor_squarefree(context_, MODLIFT_TRY(to_dense(context_, piece.base, main_)))))
        MODLIFT_TRY(factors.push_back(std::move(factor)));
    }
    std::iter_swap(factors.end() - 1,
                   std::max_element(factors.begin(), factors.end(),
                                    [](const auto& f, const auto& g) { return f.size() < g.size(); }));
    return factors;
  }

  Context& context_;
  const PolyRing<Domain>& ring_;
  const PolyRing<S>& flat_;
  std::size_t main_;
  Polys<Domain> found_;
};

/// Each is right up to a constant. Needs: a field with many elements, and `a` square-free and not constant.
template <class Domain>
Result<Polys<Domain>> factors_by_norm(Context& context, const Poly<Domain>& a, std::size_t main) {
  return in_flat_ring(context, a.ring(), a.ring().scalars(), [&](const PolyRing<ScalarsOf<Domain>>& flat) {
    return NormFactoriser<Domain>{context, a.ring(), flat, main}.run(a);
  });
}

}  // namespace modlift::detail
