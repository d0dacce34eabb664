// Factors multiply back, and those of a product are those of its parts.
#include <algorithm>
#include <initializer_list>
#include <modlift/compiled/factor.hpp>
#include <vector>

#include "choices.hpp"
#include "trial.hpp"

namespace modlift::fuzz {
namespace {

template <class Domain>
Status check_product(Context& context, const Factorisation<Domain>& found, const Poly<Domain>& a) {
  auto product = MODLIFT_TRY(clone(context, found.constant));
  for (const auto& [base, multiplicity] : found.factors) {
    require(!base.is_constant() && multiplicity >= 1, "no factor is trivial");
    product = MODLIFT_TRY(multiply(context, product, MODLIFT_TRY(power(context, base, multiplicity))));
  }
  require(product == a, "the factors multiply back");
  return {};
}

template <class Domain>
Status check_factor(Context& context, const Domain& domain, Choices& choices) {
  const PolyRing<Domain> ring{domain, choices.some_variables()};
  auto product = MODLIFT_TRY(constant(context, ring, 1));
  std::vector<Poly<Domain>> parts;
  for (std::size_t count = 1 + choices.below(3); count != 0; --count) {
    parts.push_back(MODLIFT_TRY(choices.poly(context, ring)));
    const auto raised =
        MODLIFT_TRY(power(context, parts.back(), choices.among(std::array{1U, 1U, 1U, 2U, 3U})));
    product = MODLIFT_TRY(multiply(context, product, raised));
  }
  if (product.is_zero()) return {};
  MODLIFT_TRY(check_product(context, MODLIFT_TRY(sqfree(context, product)), product));
  const auto whole = MODLIFT_TRY(factor(context, product));
  MODLIFT_TRY(check_product(context, whole, product));
  for (const Poly<Domain>& part : parts) {
    const auto found = MODLIFT_TRY(factor(context, part));
    for (const auto& own : found.factors) {
      const auto is_same = [&](const auto& other) { return other.base == own.base; };
      require(std::count_if(whole.factors.begin(), whole.factors.end(), is_same) == 1,
              "a factor of a part is listed once");
    }
  }
  return {};
}

template <class Base>
Status check_extension(Context& context, const Base& base, std::initializer_list<std::string_view> minpolys,
                       Choices& choices) {
  Extension<Base> field{context, base};
  for (const std::string_view minpoly : minpolys) MODLIFT_TRY(adjoin(context, field, minpoly));
  MODLIFT_TRY(prove_field(context, field));
  return check_factor(context, field, choices);
}

}  // namespace

void try_input(std::span<const std::uint8_t> bytes) {
  run(40, [bytes](Context& context) {
    Choices choices{bytes};
    context.seed(choices.below(256));
    switch (choices.below(9)) {
      case 0: return check_factor(context, Integers<>{}, choices);
      case 1: return check_factor(context, Rationals<>{}, choices);
      case 4:
        return check_extension(context, Rationals<>{}, {choices.among(std::array{"t^2 + 1", "2*t^3 - 3"})},
                               choices);
      case 5: return check_extension(context, Rationals<>{}, {"s^2 - 2", "t^2 - 3"}, choices);
      case 6:
        return check_extension(context, *PrimeField::create(2), {"s^2 + s + 1", "t^2 + t + s"}, choices);
      case 7:
        return check_extension(context, *PrimeField::create(3),
                               {choices.among(std::array{"t^2 + 1", "t^13 + 2*t + 1"})}, choices);
      case 8: return check_extension(context, *PrimeField::create(UINT64_MAX - 58), {"t^2 - 2"}, choices);
      default: return check_factor(context, choices.prime_field(), choices);
    }
  });
}

}  // namespace modlift::fuzz
