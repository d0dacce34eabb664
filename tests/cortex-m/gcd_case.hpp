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
Status check_gcd(Trial& trial, const PolyRing<Domain>& ring, const GcdCase& known) {
  Context& context = trial.context;
  const auto a = parse(context, ring, known.a);
  if (!a) return a.error();
  const auto b = parse(context, ring, known.b);
  if (!b) return b.error();
  const auto found = trial.counted([&] { return gcd(context, *a, *b, method::sparse); });
  if (!found) return found.error();
  const auto expected = parse(context, ring, known.gcd);
  if (!expected) return expected.error();
  return expect(*found == *expected, "wrong gcd");
}

}  // namespace modlift::test
