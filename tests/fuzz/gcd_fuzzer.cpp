// A planted factor divides the gcd, the cofactors are exact and coprime, and all methods agree.
#include <modlift/compiled/gcd.hpp>

#include "choices.hpp"
#include "trial.hpp"

namespace modlift::fuzz {
namespace {

using detail::compiled::Algorithm;
using detail::compiled::Method;

template <class Domain>
Status check_gcd(Context& context, const Domain& domain, Choices& choices) {
  const Method by{choices.among(
      std::array{Algorithm::sparse, Algorithm::dense, Algorithm::heuristic, Algorithm::prs, Algorithm::ez})};
  const PolyRing<Domain> ring{domain, choices.some_variables()};
  const auto base = MODLIFT_TRY(choices.poly(context, ring));
  const auto planted = MODLIFT_TRY(power(context, base, 1 + choices.below(2)));
  const auto a = MODLIFT_TRY(multiply(context, planted, MODLIFT_TRY(choices.poly(context, ring))));
  const auto b = MODLIFT_TRY(multiply(context, planted, MODLIFT_TRY(choices.poly(context, ring))));
  const auto [g, u, v] = MODLIFT_TRY(gcd_with_cofactors(context, a, b, Method{}));
  require(MODLIFT_TRY(multiply(context, g, u)) == a && MODLIFT_TRY(multiply(context, g, v)) == b,
          "the cofactors are exact");
  if (!g.is_zero()) {
    MODLIFT_TRY(divide(context, g, planted));
    require(MODLIFT_TRY(gcd(context, u, v, Method{})) == MODLIFT_TRY(constant(context, ring, 1)),
            "the cofactors are coprime");
  }
  auto other = gcd(context, b, a, by);
  if (!other && other.error().code == Errc::unsupported) return {};
  require(MODLIFT_TRY(std::move(other)) == g, "the methods agree");
  return {};
}

template <class Base>
Status check_extension(Context& context, const Base& base, std::string_view minpoly, Choices& choices) {
  Extension<Base> field{context, base};
  MODLIFT_TRY(adjoin(context, field, minpoly));
  return check_gcd(context, field, choices);
}

}  // namespace

void try_input(std::span<const std::uint8_t> bytes) {
  run(40, [bytes](Context& context) {
    Choices choices{bytes};
    context.seed(choices.below(256));
    switch (choices.below(6)) {
      case 0: return check_gcd(context, Integers<>{}, choices);
      case 1: return check_gcd(context, Rationals<>{}, choices);
      case 2:
        return check_extension(context, Rationals<>{}, choices.among(std::array{"t^2 + 1", "2*t^3 - 3"}),
                               choices);
      case 3: return check_extension(context, *PrimeField::create(2), "t^2 + t + 1", choices);
      default: return check_gcd(context, choices.prime_field(), choices);
    }
  });
}

}  // namespace modlift::fuzz
