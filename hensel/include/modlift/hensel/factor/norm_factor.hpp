// The irreducible factors of a square-free polynomial in one variable over an extension, by Trager's method.
//
// The norm of a polynomial is the product of its conjugates, and lies over the base field. Each irreducible
// factor divides one irreducible factor N of the norm, whose roots are conjugate to its own. So its degree
// is a multiple of deg N / gcd(deg N, d), for the degree d of the extension. A gcd with N that has this very
// degree is therefore irreducible. After nearly any shift of the variable, all of them do.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/hensel/factor/frobenius_norm.hpp>
#include <modlift/hensel/factor/galois_factor.hpp>
#include <modlift/hensel/factor/integer_factor.hpp>
#include <modlift/hensel/factor/residue_degrees.hpp>
#include <modlift/hensel/factor/resultant_norm.hpp>
#include <modlift/hensel/factor/squarefree.hpp>
#include <numeric>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

namespace modlift::detail {

/// The distinct irreducible factors, of which the last is the longest.
template <class S>
Result<Buffer<DensePoly<S>>> distinct_factors(Context& context, const DensePoly<S>& a) {
  const std::string_view name;
  const PolyRing<S> line{a.ring(), {&name, 1}};
  auto primitive = MODLIFT_TRY(primitive_part(context, MODLIFT_TRY(to_sparse(context, line, a))));
  Buffer<DensePoly<S>> factors{context};
  for (const Piece<S>& piece : MODLIFT_TRY(squarefree_pieces(context, std::move(primitive)))) {
    for (DensePoly<S>& factor :
         MODLIFT_TRY(factor_squarefree(context, MODLIFT_TRY(to_dense(context, piece.base)))))
      MODLIFT_TRY(factors.push_back(std::move(factor)));
  }
  const auto shorter = [](const DensePoly<S>& f, const DensePoly<S>& g) { return f.size() < g.size(); };
  std::iter_swap(factors.end() - 1, std::max_element(factors.begin(), factors.end(), shorter));
  return factors;
}

template <class Domain>
class NormFactoriser {
  using P = Poly<Domain>;
  using Divisor = DensePoly<ScalarsOf<Domain>>;

 public:
  using Steps = std::conditional_t<HasFractions<Domain>, ResultantNorm<Domain>, FrobeniusNorm<Domain>>;

  NormFactoriser(Context& context, Steps& steps, std::size_t main) noexcept
      : context_(context), steps_(steps), main_(main), found_(context) {}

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
    if (a.degree(main_) == 1) return keep(a);
    if (MODLIFT_TRY(split_otherwise(a, attempt))) return {};
    const P shift = attempt == 0 ? P{context_, a.ring()} : MODLIFT_TRY(steps_.draw_shift(a, attempt));
    P moved = MODLIFT_TRY(shifted(a, shift));
    const auto divisors = MODLIFT_TRY(distinct_factors(context_, MODLIFT_TRY(steps_.norm(moved))));
    Polys<Domain> parts{context_};
    MODLIFT_TRY(append_gcds(std::move(moved), divisors.span(), parts));
    for (std::size_t i = 0; i < parts.size(); ++i) {
      const P part = MODLIFT_TRY(shifted(parts[i], MODLIFT_TRY(negate(context_, shift))));
      const std::size_t degree = divisors[i].degree();
      const std::size_t least = degree / std::gcd(degree, a.ring().domain().dimension());
      MODLIFT_TRY(part.degree(main_) == least ? keep(part) : split(part, attempt + 1));
    }
    return {};
  }

  /// Many divisors are taken by halves. Needs: `a` divides their product, and has a factor of each.
  Status append_gcds(P a, std::span<const Divisor> divisors, Polys<Domain>& gcds) {
    constexpr std::size_t few = 8;  // An estimate.
    if (!has_generator(a)) {
      for (const Divisor& divisor : divisors)
        MODLIFT_TRY(gcds.push_back(MODLIFT_TRY(to_sparse(context_, a.ring(), divisor, main_))));
      return {};
    }
    while (divisors.size() > 1) {
      const auto first = divisors.first(divisors.size() > few ? divisors.size() / 2 : 1);
      auto product = MODLIFT_TRY(clone(context_, first[0]));
      for (const Divisor& divisor : first.subspan(1))
        product = MODLIFT_TRY(multiply(context_, product, divisor));
      MODLIFT_TRY(append_gcds(MODLIFT_TRY(steps_.take_gcd(a, product)), first, gcds));
      divisors = divisors.subspan(first.size());
    }
    return gcds.push_back(std::move(a));
  }

  /// Returns whether a way without the norm has found the factors.
  Result<bool> split_otherwise(const P& a, std::size_t attempt) {
    if constexpr (HasFractions<Domain>) {
      if (attempt == 0 && !has_generator(a)) return false;
      if (!MODLIFT_TRY(residues_prove_irreducible(context_, a, main_))) return false;
      MODLIFT_TRY(keep(a));
    } else {
      // A small field may have no shift that separates the conjugates.
      const bool is_stuck =
          attempt > 3 && fits_a_word(a.ring().scalars().order(), a.ring().domain().dimension());
      if (!is_stuck && !MODLIFT_TRY(suits_words(context_, a, main_))) return false;
      for (const P& factor : MODLIFT_TRY(factors_on_words(context_, a, main_))) MODLIFT_TRY(keep(factor));
    }
    return true;
  }

  Status keep(const P& factor) { return found_.push_back(MODLIFT_TRY(primitive_part(context_, factor))); }

  Result<P> shifted(const P& a, const P& shift) {
    return shift.is_zero() ? clone(context_, a) : steps_.shifted(a, shift);
  }

  Context& context_;
  Steps& steps_;
  std::size_t main_;
  Polys<Domain> found_;
};

/// Each is right up to a constant. Needs: a field, and `a` is square-free and not constant.
template <class Domain>
Result<Polys<Domain>> factors_by_norm(Context& context, const Poly<Domain>& a, std::size_t main) {
  auto steps = MODLIFT_TRY(NormFactoriser<Domain>::Steps::create(context, a.ring(), main));
  return NormFactoriser<Domain>{context, steps, main}.run(a);
}

}  // namespace modlift::detail
