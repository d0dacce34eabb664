// Multivariate Hensel lifts over Z, from the images modulo 5 at y = z = 1.
#include <array>
#include <modlift/hensel/lift/lift.hpp>
#include <modlift/poly/text/parse.hpp>

#include "trial.hpp"

namespace modlift::test {
namespace {

using Int = FixedInt<256>;

std::array<std::byte, MODLIFT_POOL_BYTES> pool;
const PolyRing ring{Integers<Int>{}, {"x", "y", "z"}};
const std::array<Int, 3> point{0, 1, 1};

/// Lifts x - 1 and x + 3 to x - y^5 z and x y^4 z + y z^3 + 2 + 5 `wide` y.
Status lifts(Trial& trial, const Int& wide) {
  Context& context = trial.context;
  const auto u = MODLIFT_TRY(parse(context, ring, "x - y^5*z"));
  auto v = MODLIFT_TRY(multiply(context, MODLIFT_TRY(parse(context, ring, "5*y")),
                                MODLIFT_TRY(constant(context, ring, wide))));
  v = MODLIFT_TRY(add(context, v, MODLIFT_TRY(parse(context, ring, "x*y^4*z + y*z^3 + 2"))));
  const auto a = MODLIFT_TRY(multiply(context, u, v));
  auto first = MODLIFT_TRY(parse(context, ring, "x - 1"));
  auto second = MODLIFT_TRY(parse(context, ring, "x + 3"));
  const std::array images{std::move(first), std::move(second)};
  const auto factors = MODLIFT_TRY(trial.counted([&] {
    return lift_factors(context, a, images, 5, {.at = {0, point}}, method::sparse);
  }));
  return expect(factors.size() == 2 && factors[0] == u && factors[1] == v, "wrong factors");
}

/// Each answer must be right, or an overflow.
Status survives_overflow(Trial& trial) {
  for (unsigned bits = 0; bits < 256; bits += 15) {
    const Status status = lifts(trial, Int{1} << bits);
    if (!status && (bits < 64 || status.error().code != Errc::overflow)) return status;
  }
  return lifts(trial, 0);
}

}  // namespace
}  // namespace modlift::test

int main() {
  using namespace modlift::test;
  bool passed = passes("three-variable-lift", pool, [](Trial& trial) { return lifts(trial, 0); });
  passed &= passes("after-overflow", pool, [](Trial& trial) { return survives_overflow(trial); });
  return passed ? 0 : 1;
}
