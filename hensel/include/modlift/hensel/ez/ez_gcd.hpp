// EZ-GCD: the gcd of two univariate images, lifted together with a cofactor.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/lift/multivariate_lift.hpp>
#include <modlift/hensel/start/integer_image.hpp>
#include <modlift/hensel/start/operand_checks.hpp>
#include <modlift/poly/sparse/convert.hpp>
#include <utility>

namespace modlift {
namespace detail {

struct EzMethod {
  template <class Domain>
  static constexpr Status admit() noexcept {
    if (!IsExtension<Domain>) return {};
    return Error{Errc::unsupported, "EZ-GCD does not cover algebraic extensions"};
  }

  template <class Domain>
  static Result<bool> solve(Problem<Domain>& problem);
};

/// A multiple of the gcd, `a_weight` A + `b_weight` B, whose image is that of the gcd times a cofactor that
/// is coprime to it. With no such cofactor, one operand's image is the gcd's.
template <class F>
struct EzSplit {
  Element<F> a_weight;
  Element<F> b_weight;
  ImageList<F> images;  ///< The cofactor, unless it is constant, and then the gcd.
};

/// Tries A, then B, and then A + cB, for a gcd that has a factor in common with both cofactors. It fails
/// unless both images keep their degrees, and their gcd has `degree`.
template <FiniteField F>
Result<EzSplit<F>> split_images(Context& context, const F& field, ConstElements<F> a, ConstElements<F> b,
                                std::size_t degree) {
  constexpr std::size_t combinations = 8;
  if (is_zero(a.back()) || is_zero(b.back())) {
    ++context.counters.bad_points;
    return unlucky_lift;
  }
  ++context.counters.images;
  auto first = MODLIFT_TRY(copy_of(context, a));
  auto second = MODLIFT_TRY(copy_of(context, b));
  const ConstElements<F> common = MODLIFT_TRY(euclid(context, field, first.span(), second.span()));
  if (common.size() <= degree) return Error{Errc::no_result, "the bound on the degree is too high"};
  for (std::size_t tried = 0; common.size() == degree + 1 && tried < combinations; ++tried) {
    EzSplit<F> split{tried == 1 ? Element<F>{} : field.one(), tried == 0 ? Element<F>{} : field.one(),
                     ImageList<F>{context}};
    if (tried > 1)
      split.b_weight =
          field.element(1 + context.random.below(std::min<std::uint64_t>(field.order() - 1, 1U << 16)));
    auto sum = MODLIFT_TRY(allocate<Element<F>>(context, tried == 0   ? a.size()
                                                         : tried == 1 ? b.size()
                                                                      : std::max(a.size(), b.size())));
    if (tried != 1) multiply_add(field, sum.span(), split.a_weight, a);
    if (tried != 0) multiply_add(field, sum.span(), split.b_weight, b);
    if (is_zero(sum.back())) continue;
    MODLIFT_TRY(divide_in_place(context, field, sum.span(), common, field.one()));
    if (sum.size() > common.size()) MODLIFT_TRY(split.images.push(sum.span().subspan(degree)));
    MODLIFT_TRY(split.images.push(common));
    if (MODLIFT_TRY(PartialFractions{context, field}.prepare(split.images))) return split;
  }
  ++context.counters.unlucky_points;
  return unlucky_lift;
}

/// The gcd's primitive part in the main variable, or a wrong guess. The lift finds its leading coefficient.
template <std::same_as<PrimeField> Base>
Result<Poly<Base>> ez_primitive_gcd(Problem<Base>& problem, std::size_t main) {
  Context& context = problem.context();
  const Poly<Base>& a = problem.operand(0);
  return in_large_field(context, a, [&]<class F>(const Poly<F>& first) -> Result<Poly<Base>> {
    const F& field = first.ring().domain();
    const auto second = MODLIFT_TRY(embed_poly(context, first.ring(), problem.operand(1)));
    auto values = MODLIFT_TRY(allocate<Element<F>>(context, a.ring().symbols()));
    for (Element<F>& value : values) value = draw_point(context, field);
    const Point<F> at{main, values.span()};
    const auto split =
        MODLIFT_TRY(split_images(context, field, MODLIFT_TRY(image_at(context, first, at)).span(),
                                 MODLIFT_TRY(image_at(context, second, at)).span(), problem.bounds()[main]));
    const auto sum =
        MODLIFT_TRY(weighted_sum(context, first.ring(), first, split.a_weight, second, split.b_weight));
    const auto lifted = MODLIFT_TRY(sparse_lift<ExtraFactors::refuse>(context, sum, at, split.images));
    return project_monic(context, a.ring(), lifted.factors.back());
  });
}

template <class Domain>
requires IsIntegers<ScalarsOf<Domain>> Result<Poly<Domain>> ez_primitive_gcd(Problem<Domain>& problem,
                                                                             std::size_t main) {
  using Z = ScalarsOf<Domain>;
  using Int = Element<Z>;
  Context& context = problem.context();
  const Poly<Domain>& a = problem.operand(0);
  const Poly<Domain>& b = problem.operand(1);
  auto values = MODLIFT_TRY(allocate<Int>(context, a.ring().symbols()));
  for (Int& value : values) value = draw_integer(context, problem.attempts());
  const Point<Z> at{main, values.span()};
  const PolyRing<Z> ring{Z{}, a.ring().variables()};
  ReducedPoint point{context, ring, MODLIFT_TRY(problem.next_reduction()).ring.field()};
  MODLIFT_TRY(point.place(context, at));
  const PrimeField& field = point.ring().domain();
  const auto a_image = MODLIFT_TRY(point.image(context, a));
  const auto b_image = MODLIFT_TRY(point.image(context, b));
  if (a_image.size() <= a.degree(main) || b_image.size() <= b.degree(main)) return unlucky_lift;
  const auto split =
      MODLIFT_TRY(split_images(context, field, a_image.span(), b_image.span(), problem.bounds()[main]));
  auto sum = MODLIFT_TRY(
      weighted_sum(context, ring, a, Int{field.value(split.a_weight)}, b, Int{field.value(split.b_weight)}));
  if (split.images.size() == 1)
    return without_content(context, MODLIFT_TRY(convert(a.ring(), std::move(sum))), main,
                           MethodRef<Domain>{EzMethod{}}, problem.depth() + 1);
  Buffer<DensePoly<Z>> images{context};
  for (std::size_t i = 0; i < 2; ++i) {
    Buffer<Int> coefficients{context};
    for (const Residue<> value : split.images[i])
      MODLIFT_TRY(coefficients.push_back(Int{field.value(value)}));
    MODLIFT_TRY(images.push_back({context, Z{}, std::move(coefficients)}));
  }
  auto factors = MODLIFT_TRY(
      lift_to_integers<Int>(context, sum, at, images.span(), field.order(), {}, LiftMethod::sparse));
  return convert(a.ring(), std::move(factors[1]));
}

template <class Domain>
Result<bool> EzMethod::solve(Problem<Domain>& problem) {
  if constexpr (IsExtension<Domain>) {
    return admit<Domain>().error();
  } else {
    Context& context = problem.context();
    const Poly<Domain>& a = problem.operand(0);
    const Poly<Domain>& b = problem.operand(1);
    const auto bounds = problem.bounds();
    const auto main =
        static_cast<std::size_t>(std::max_element(bounds.begin(), bounds.end()) - bounds.begin());
    auto found = ez_primitive_gcd(problem, main);
    if (!found && (found.error().code == Errc::unlucky || found.error().code == Errc::no_result))
      return false;
    auto candidate = MODLIFT_TRY(std::move(found));
    if (!problem.bounds_equal(MODLIFT_TRY(degrees_in(context, candidate)).span())) {
      const auto content =
          MODLIFT_TRY(content_in(context, a, b, main, MethodRef<Domain>{EzMethod{}}, problem.depth() + 1));
      candidate = MODLIFT_TRY(multiply(context, candidate, content));
    }
    return MODLIFT_TRY(problem.certify(candidate, Role::gcd)) == Verdict::accepted;
  }
}

}  // namespace detail

namespace method {
/// EZ-GCD, by Hensel lifting, over Z, Q and Z/p. Over an Extension it gives Errc::unsupported.
inline constexpr detail::EzMethod ez{};
}  // namespace method

}  // namespace modlift
