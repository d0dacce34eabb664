// Factoring over GF(25), whose coefficients are packed into words on the way.
#include <algorithm>
#include <array>
#include <modlift/hensel.hpp>

#include "trial.hpp"

namespace modlift::test {
namespace {

std::array<std::byte, MODLIFT_POOL_BYTES> pool;

Status finds_planted_factors(Trial& trial) {
  Context& context = trial.context;
  Extension field{context, MODLIFT_TRY(PrimeField::create(5))};
  MODLIFT_TRY(adjoin(context, field, "z^2 - 2"));
  MODLIFT_TRY(prove_field(context, field));
  const PolyRing ring{field, {"x", "y"}};
  const auto a = MODLIFT_TRY(parse(context, ring, "(x^2 - 2*y^2)*(x + 2*y + 2)"));
  const auto found = MODLIFT_TRY(trial.counted([&] { return factor(context, a); }));
  for (const char* text : {"x + 2*y + 2", "x + y*z", "x - y*z"}) {
    const auto planted = MODLIFT_TRY(parse(context, ring, text));
    const auto is_planted = [&](const auto& each) { return each.base == planted; };
    MODLIFT_TRY(expect(std::ranges::any_of(found.factors, is_planted), "a factor is missing"));
  }
  return expect(found.factors.size() == 3, "there are too many factors");
}

}  // namespace
}  // namespace modlift::test

int main() {
  using namespace modlift::test;
  return passes("factors-over-gf-25", pool, [](Trial& trial) { return finds_planted_factors(trial); }) ? 0
                                                                                                       : 1;
}
