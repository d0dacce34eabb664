// What the tests of the multivariate lift and of the diophantine solver share.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <string_view>
#include <vector>

#include "hensel/planted_factors.hpp"

namespace modlift::test {

inline constexpr std::array lift_methods{LiftMethod::automatic, LiftMethod::dense, LiftMethod::sparse};

template <class Domain>
testing::AssertionResult are(const Result<Buffer<Poly<Domain>>>& found,
                             const std::vector<Poly<Domain>>& expected) {
  if (!found) return testing::AssertionFailure() << found.error().message;
  if (std::equal(found->begin(), found->end(), expected.begin(), expected.end()))
    return testing::AssertionSuccess();
  auto failure = testing::AssertionFailure();
  for (const auto& poly : *found) failure << to_string(poly.context(), poly)->view() << " ; ";
  return failure;
}

class ThreeVariables : public testing::Test {
 protected:
  using Z = Integers<>;
  using P = Poly<Z>;
  using Texts = std::initializer_list<std::string_view>;

  P poly(std::string_view text) { return *parse(context, ring, text); }
  std::vector<P> polys(Texts texts) {
    std::vector<P> parsed;
    for (const std::string_view text : texts) parsed.push_back(poly(text));
    return parsed;
  }
  std::vector<P> modulo(const std::vector<P>& exact, const BigInt& modulus) {
    std::vector<P> residues;
    for (const P& a : exact) residues.push_back(*detail::symmetric_modulo(context, a, modulus));
    return residues;
  }

  Context context;
  const PolyRing<Z, 3> ring{Z{}, {"x", "y", "z"}};
  const std::array<BigInt, 3> ones{0, 1, 1};
};

}  // namespace modlift::test
