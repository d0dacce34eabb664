// A gcd with a known result, in text.
#pragma once

#include <modlift/gcd.hpp>
#include <string_view>

#include "trial.hpp"

namespace modlift::test {

/// The fields of a line in tests/gcd/data.
struct GcdCase {
  std::string_view name;
  std::string_view variables;
  std::string_view minpoly;
  std::string_view a;
  std::string_view b;
  std::string_view gcd;
};

template <class Domain>
[[gnu::noinline]] Result<Poly<Domain>> read(Context& context, const PolyRing<Domain>& ring,
                                            std::string_view text) {
  return parse(context, ring, text);
}

template <class Domain>
Status check_gcd(Trial& trial, const PolyRing<Domain>& ring, const GcdCase& known) {
  Context& context = trial.context;
  const auto a = MODLIFT_TRY(read(context, ring, known.a));
  const auto b = MODLIFT_TRY(read(context, ring, known.b));
  const auto found = MODLIFT_TRY(trial.counted([&] { return gcd(context, a, b, method::sparse); }));
  return expect(found == MODLIFT_TRY(read(context, ring, known.gcd)), "wrong gcd");
}

}  // namespace modlift::test
