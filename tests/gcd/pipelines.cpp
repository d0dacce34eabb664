#include "pipelines.hpp"

#include <modlift/gcd.hpp>

namespace modlift::test {

template <class Domain>
Result<GcdResult<Domain>> solve(Context& context, const Poly<Domain>& a, const Poly<Domain>& b, By by) {
  if (by == By::sparse) return gcd_with_cofactors(context, a, b, method::sparse);
  if (by == By::prs) return gcd_with_cofactors(context, a, b, method::prs);
  return gcd_with_cofactors(context, a, b);
}

template <class Domain>
testing::AssertionResult finds(Context& context, const Poly<Domain>& a, const Poly<Domain>& b,
                               const Poly<Domain>& expected, By by) {
  const auto result = solve(context, a, b, by);
  if (!result) return testing::AssertionFailure() << result.error().message;
  if (result->gcd != expected) {
    const auto text = to_string(context, result->gcd);
    return testing::AssertionFailure() << "got " << text->view();
  }
  if (*multiply(context, result->gcd, result->a_cofactor) != a ||
      *multiply(context, result->gcd, result->b_cofactor) != b) {
    return testing::AssertionFailure() << "the cofactors do not multiply back";
  }
  return testing::AssertionSuccess();
}

template <class Domain>
testing::AssertionResult finds(Context& context, const PolyRing<Domain>& ring, std::string_view a,
                               std::string_view b, std::string_view expected, By by) {
  return finds(context, *parse(context, ring, a), *parse(context, ring, b), *parse(context, ring, expected),
               by);
}

// NOLINTBEGIN(bugprone-macro-parentheses)
#define MODLIFT_INSTANTIATE(D)                                                                              \
  template Result<GcdResult<D>> solve(Context&, const Poly<D>&, const Poly<D>&, By);                        \
  template testing::AssertionResult finds(Context&, const Poly<D>&, const Poly<D>&, const Poly<D>&, By);    \
  template testing::AssertionResult finds(Context&, const PolyRing<D>&, std::string_view, std::string_view, \
                                          std::string_view, By)
// NOLINTEND(bugprone-macro-parentheses)

MODLIFT_INSTANTIATE(Integers<>);
MODLIFT_INSTANTIATE(Rationals<>);
MODLIFT_INSTANTIATE(NumberField);
MODLIFT_INSTANTIATE(PrimeField);
MODLIFT_INSTANTIATE(Extension<PrimeField>);

}  // namespace modlift::test
