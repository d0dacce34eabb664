// Sparse gcds over number fields.
#include <algorithm>
#include <array>

#include "gcd_case.hpp"

namespace modlift::test {
namespace {

constexpr auto cases = std::to_array<GcdCase>({
#include "number_field.inc"
});

constexpr GcdCase short_case{"", "x,y", "z^2 - 2", "x^2 - 2*y^2", "(x + z*y)*(z*x + 1/3)", "x + z*y"};

std::array<std::byte, MODLIFT_POOL_BYTES> pool;

Status check(Trial& trial, const GcdCase& known) {
  Extension field{trial.context, Rationals<FixedInt<256>>{}};
  MODLIFT_TRY(adjoin(trial.context, field, known.minpoly));
  Buffer<std::string_view> names{trial.context};
  for (const char* name = known.variables.begin();; ++name) {
    const char* end = std::find(name, known.variables.end(), ',');
    MODLIFT_TRY(names.push_back({name, end}));
    if ((name = end) == known.variables.end()) break;
  }
  return check_gcd(trial, PolyRing{field, names.span()}, known);
}

}  // namespace
}  // namespace modlift::test

int main() {
  using namespace modlift::test;
  bool passed = true;
  for (const GcdCase& known : cases) {
    passed &= passes(known.name, pool, [&](Trial& trial) { return check(trial, known); });
  }
  passed &= passes("each-allocation-failing", pool, [](Trial& trial) {
    return survives_each_failure(trial, [](Trial& rationed) { return check(rationed, short_case); });
  });
  return passed ? 0 : 1;
}
