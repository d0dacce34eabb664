// The irreducible factors of a square-free polynomial over a number field or GF(p^k).
//
// One univariate image is factored by its norm, and lifted. The proof is that of multivariate_factor.hpp:
// there is one checked factor for each block of the image's irreducible factors, and no factor splits a
// block.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/proof/reconstruction.hpp>
#include <modlift/hensel/algebra/algebra_lift.hpp>
#include <modlift/hensel/factor/multivariate_factor.hpp>
#include <modlift/hensel/factor/norm_factor.hpp>
#include <modlift/poly/sparse/evaluate.hpp>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift::detail {

/// What the lifts over both kinds of field share.
template <class Domain>
class ExtensionLift {
 protected:
  using P = Poly<Domain>;

  ExtensionLift(Context& context, const P& a, std::span<const Exponent> degrees, std::size_t main) noexcept
      : context_(context), a_(a), degrees_(degrees), main_(main), images_(context) {}

  static bool is_bad_luck(const Error& error) noexcept {
    return error.code == Errc::unlucky || error.code == Errc::zero_divisor;
  }

  /// Returns false if `image` has lost degree, or is not square-free.
  Result<bool> factor_image(const P& image) {
    const bool is_good =
        image.degree(main_) == degrees_[main_] &&
        MODLIFT_TRY(gcd(context_, image, MODLIFT_TRY(derivative(context_, image, main_)))).is_constant();
    if (!is_good) ++context_.counters.bad_points;
    if (is_good) images_ = MODLIFT_TRY(factors_by_norm(context_, image, main_));
    return is_good;
  }

  Result<Box<Algebra>> algebra_over(const PrimeField& field, PointsFrom points) {
    return Algebra::create(context_, MODLIFT_TRY(reduce_domain(context_, a_.ring().domain(), field)), points);
  }

  Result<Box<AlgebraLift>> lift_from(Algebra& algebra, Coordinates point) {
    auto lift =
        MODLIFT_TRY(make_box<AlgebraLift>(context_, algebra, MODLIFT_TRY(AlgebraTerms::of(algebra, a_)),
                                          symbols_of(a_.ring()), degrees_, main_));
    MODLIFT_TRY(lift->start_at(std::move(point)));
    return lift;
  }

  /// As `AlgebraLift::run`.
  Result<Buffer<Terms<PrimeField>>> lift_images(Algebra& algebra, AlgebraLift& lift) {
    for (const P& image : images_)
      MODLIFT_TRY(lift.add_image(MODLIFT_TRY(AlgebraTerms::of(algebra, image)), image.degree(main_)));
    return lift.run();
  }

  /// The check: all the factors, if these divide.
  Result<std::optional<Polys<Domain>>> completed(Polys<Domain> factors) {
    if (!MODLIFT_TRY(complete_first(context_, a_, factors))) return std::nullopt;
    return factors;
  }

  Context& context_;
  const P& a_;
  std::span<const Exponent> degrees_;
  std::size_t main_;
  Polys<Domain> images_;
};

/// The index of the factor that the check had best find by division.
inline std::size_t longest_of(std::span<const Terms<PrimeField>> factors) noexcept {
  const auto shorter = [](const Terms<PrimeField>& f, const Terms<PrimeField>& g) {
    return f.size() < g.size();
  };
  return static_cast<std::size_t>(std::max_element(factors.begin(), factors.end(), shorter) -
                                  factors.begin());
}

/// Lifts modulo one prime after another, whether or not the minimal polynomials split there. The monic
/// factors have fractions as coordinates, which are reconstructed.
template <class Domain>
class NumberFieldLift : ExtensionLift<Domain> {
  using Base = ExtensionLift<Domain>;
  using Base::a_, Base::context_, Base::degrees_, Base::images_, Base::main_;
  using Int = Scalar<Domain>;

 public:
  NumberFieldLift(Context& context, const Poly<Domain>& a, std::span<const Exponent> degrees,
                  std::size_t main) noexcept
      : Base(context, a, degrees, main), primes_(context.random.next()), sums_(context) {}

  Result<Polys<Domain>> run() {
    MODLIFT_TRY(choose_image());
    // Monic factors are seldom wider than this. Past it, some prime may have been unlucky.
    std::uint64_t likely_bits = (terms_of(a_).coefficients.bits() + 64) * 4 * a_.ring().domain().dimension();
    for (std::uint64_t failures = 0; images_.size() > 1;) {
      const Status added = add_prime(known_field(context_, primes_.next(context_).prime));
      if (!added) {
        if (!Base::is_bad_luck(added.error())) return added.error();
        if (++failures == PrimeSource::patience) return unlucky_lift;
        ++context_.counters.bad_primes;
        primes_.note_failure();
        continue;
      }
      if (sums_.empty()) continue;
      if (auto factors = MODLIFT_TRY(checked_guess())) return std::move(*factors);
      if (sums_[0]->bits() < likely_bits) continue;
      ++context_.counters.unlucky_primes;
      primes_.note_failure();
      sums_.clear();
      likely_bits *= 4;
    }
    return clone_all<Domain>(context_, {&a_, 1});
  }

 private:
  Status choose_image() {
    constexpr std::size_t most_failures = 64;
    const std::size_t variables = a_.ring().variables().size();
    point_ = MODLIFT_TRY(allocate<Int>(context_, variables));
    for (std::size_t failures = 0; failures < most_failures; ++failures) {
      for (std::size_t v = 0; v < variables; ++v) point_[v] = draw_value(context_, degrees_[v], failures);
      auto image =
          MODLIFT_TRY(substitute_from<Domain>(context_, a_, main_ + 1, point_.span().subspan(main_ + 1)));
      image = MODLIFT_TRY(substitute_from<Domain>(context_, image, 0, point_.span(0, main_)));
      if (MODLIFT_TRY(Base::factor_image(image))) return {};
    }
    return unlucky_lift;
  }

  Status add_prime(const PrimeField& field) {
    if (!sums_.empty() && sums_[0]->has_prime(field)) return unlucky_lift;
    ++context_.counters.primes;
    const auto algebra = MODLIFT_TRY(Base::algebra_over(field, PointsFrom::prime_field));
    auto point = MODLIFT_TRY(allocate<Residue<>>(context_, point_.size()));
    for (std::size_t v = 0; v < point.size(); ++v) point[v] = residue_of(field, point_[v]);
    const auto lift = MODLIFT_TRY(Base::lift_from(*algebra, std::move(point)));
    const auto factors = MODLIFT_TRY(Base::lift_images(*algebra, *lift));
    if (factors.size() != images_.size()) {
      MODLIFT_TRY(merge_blocks(
          context_, images_, lift->blocks(),
          [&](const Poly<Domain>& f, const Poly<Domain>& g) { return multiply(context_, f, g); }));
      sums_.clear();
    }
    if (sums_.empty()) longest_ = longest_of(factors.span());
    const PhaseScope phase{context_, Phase::reconstruction};
    // Every prime's terms have one layout, even if a highest one vanishes.
    const Symbols symbols = symbols_of(a_.ring());
    const Layout layout = MODLIFT_TRY(
        Layout::fitting(symbols.count(), std::max(largest(degrees_), largest(symbols.generator_degrees))));
    for (std::size_t i = 0; i + 1 < factors.size(); ++i) {
      if (i == sums_.size())
        MODLIFT_TRY(sums_.push_back(MODLIFT_TRY(make_box<Reconstruction<Int>>(context_, context_))));
      Terms<PrimeField> spare{layout};
      MODLIFT_TRY(
          sums_[i]->add(context_, field,
                        *MODLIFT_TRY(in_layout(context_, factors[i < longest_ ? i : i + 1], layout, spare))));
    }
    return {};
  }

  Result<std::optional<Polys<Domain>>> checked_guess() {
    auto factors = MODLIFT_TRY(zero_polys(context_, a_.ring(), 1));
    const PhaseScope phase{context_, Phase::reconstruction};
    for (const auto& sum : sums_) {
      auto guess = MODLIFT_TRY(sum->guess());
      if (guess)
        MODLIFT_TRY(factors.push_back(MODLIFT_TRY(make_poly(context_, a_.ring(), std::move(*guess)))));
    }
    if (factors.size() != images_.size()) return std::nullopt;
    return Base::completed(std::move(factors));
  }

  PrimeSource primes_;
  Buffer<Int> point_;
  Buffer<Box<Reconstruction<Int>>> sums_;  // Of each factor but the longest.
  std::size_t longest_ = 0;
};

/// For a finite field with enough elements to serve as points.
template <class Domain>
class WideFieldLift : ExtensionLift<Domain> {
  using Base = ExtensionLift<Domain>;
  using Base::a_, Base::context_, Base::degrees_, Base::images_, Base::main_;

 public:
  WideFieldLift(Context& context, const Poly<Domain>& a, std::span<const Exponent> degrees,
                std::size_t main) noexcept
      : Base(context, a, degrees, main) {}

  Result<Polys<Domain>> run() {
    constexpr std::size_t attempts = 32;
    const PrimeField field = with_kernel(context_, a_.ring().scalars());
    std::uint64_t wanted = points_wanted(a_.size(), degrees_.first(a_.ring().variables().size()));
    for (std::size_t attempt = 0; attempt < attempts; ++attempt, wanted = saturating_product(wanted, 64)) {
      auto factors =
          try_once(field, field.order() > wanted ? PointsFrom::prime_field : PointsFrom::whole_ring);
      if (factors || !Base::is_bad_luck(factors.error())) return factors;
    }
    return unlucky_lift;
  }

 private:
  Result<Polys<Domain>> try_once(const PrimeField& field, PointsFrom points) {
    const auto algebra = MODLIFT_TRY(Base::algebra_over(field, points));
    Coordinates point{context_};
    for (std::size_t v = 0; v < a_.ring().variables().size(); ++v)
      MODLIFT_TRY(point.append(MODLIFT_TRY(algebra->draw_point()).span()));
    const auto lift = MODLIFT_TRY(Base::lift_from(*algebra, std::move(point)));
    if (!MODLIFT_TRY(
            Base::factor_image(MODLIFT_TRY(make_poly(context_, a_.ring(), MODLIFT_TRY(lift->image()))))))
      return unlucky_lift;
    auto lifted = MODLIFT_TRY(Base::lift_images(*algebra, *lift));
    if (lifted.empty()) return clone_all<Domain>(context_, {&a_, 1});
    std::swap(lifted[0], lifted[longest_of(lifted.span())]);
    Polys<Domain> factors{context_};
    for (Terms<PrimeField>& terms : lifted)
      MODLIFT_TRY(factors.push_back(MODLIFT_TRY(make_poly(context_, a_.ring(), std::move(terms)))));
    if (auto checked = MODLIFT_TRY(Base::completed(std::move(factors)))) return std::move(*checked);
    return unlucky_lift;
  }
};

/// Each is right up to a constant. Needs: a field, and `a` is coprime to its derivative in `main`.
template <class Base>
Result<Polys<Extension<Base>>> irreducible_factors(Context& context, const Poly<Extension<Base>>& a,
                                                   std::size_t main) {
  using Domain = Extension<Base>;
  using S = ScalarsOf<Domain>;
  const std::size_t dimension = a.ring().domain().dimension();
  if (a.degree(main) == 1) return clone_all<Domain>(context, {&a, 1});
  if (dimension == 1) {
    return in_flat_ring(
        context, a.ring(), a.ring().scalars(), [&](const PolyRing<S>& flat) -> Result<Polys<Domain>> {
          const auto plain =
              MODLIFT_TRY(primitive_part(context, MODLIFT_TRY(with_same_terms(context, flat, a))));
          return each_of<Domain>(
              context, MODLIFT_TRY(irreducible_factors(context, plain, main)),
              [&](const Poly<S>& factor) { return with_same_terms(context, a.ring(), factor); });
        });
  }
  if constexpr (!IsIntegers<S>) {
    if (MODLIFT_TRY(suits_words(context, a, main))) return factors_on_words(context, a, main);
  }
  const auto degrees = MODLIFT_TRY(degrees_in(context, a));
  if (MODLIFT_TRY(minor_variables(context, degrees.span(0, a.ring().variables().size()), main)).empty())
    return factors_by_norm(context, a, main);
  if (MODLIFT_TRY(is_irreducible_by_shape(context, a))) return clone_all<Domain>(context, {&a, 1});
  using Lift = std::conditional_t<IsIntegers<S>, NumberFieldLift<Domain>, WideFieldLift<Domain>>;
  return MODLIFT_TRY(make_box<Lift>(context, context, a, degrees.span(), main))->run();
}

}  // namespace modlift::detail
