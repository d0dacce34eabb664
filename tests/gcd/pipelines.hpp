// The gcd for the tests. Its pipelines are instantiated once, in pipelines.cpp.
#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <modlift/compiled/gcd.hpp>
#include <string>
#include <string_view>
#include <vector>

namespace modlift::test {

using By = detail::compiled::Algorithm;

template <class Domain>
Result<GcdResult<Domain>> solve(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                                By by = By::sparse);

/// Whether `by` finds exactly `expected`, with cofactors that multiply back to the operands.
template <class Domain>
testing::AssertionResult finds(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                               const Poly<Domain>& expected, By by = By::sparse);

/// The same, from text.
template <class Domain>
testing::AssertionResult finds(Context& context, const PolyRing<Domain>& ring, std::string_view a,
                               std::string_view b, std::string_view expected, By by = By::sparse);

}  // namespace modlift::test
