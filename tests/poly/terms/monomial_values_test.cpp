// The values of packed monomials.
#include "poly/planted_roots.hpp"

namespace modlift::planted {
namespace {

TEST(MonomialValues, AgreesWithAProductOfPowers) {
  for_fields_and_sizes([](Context& context, const PrimeField& field, std::size_t variables) {
    for (const Exponent degree : {1U, 20U, max_exponent}) {
      const std::size_t count = variables < 8 ? 300 : 20;
      const auto layout = *detail::Layout::fitting(variables, degree);
      const auto point = nonzero(context, field, variables);
      std::vector<std::uint64_t> words(count * layout.words);
      std::vector<Exponent> exponents(variables);
      Residues expected(count, field.one());
      for (std::size_t i = 0; i < count; ++i) {
        for (std::size_t v = 0; v < variables; ++v) {
          exponents[v] = static_cast<Exponent>(context.random.below(std::uint64_t{degree} + 1));
          expected[i] = field.mul(expected[i], power(field, point[v], exponents[v]));
        }
        layout.pack(exponents.data(), &words[i * layout.words]);
      }
      const detail::Monomials monomials{layout, words.data(), count};
      const auto degrees = *detail::degrees_of(context, monomials);
      Residues values(count, field.one());
      Residues scratch(count);
      detail::MonomialValues<PrimeField>::create(context, field, monomials, degrees.span(), point)
          ->multiply(0, values, scratch);
      EXPECT_EQ(values, expected);
    }
  });
}

TEST(MonomialValues, IgnoresAnExponentThatLiesInsideAWindow) {
  constexpr std::size_t variables = 15;
  constexpr std::size_t count = 1U << 13;
  Context context;
  PrimeField field = *PrimeField::create(1000003);
  field.set_kernel(Kernel::scalar);
  const auto layout = *detail::Layout::fitting(variables, 7);
  const auto point = nonzero(context, field, variables);
  std::vector<Exponent> degrees(variables, 7);
  std::vector<std::uint64_t> words(count * layout.words);
  layout.pack(degrees.data(), words.data());
  for (std::size_t ignored = 0; ignored < variables; degrees[ignored++] = 7) {
    degrees[ignored] = 0;
    Residue<> expected = field.one();
    for (std::size_t v = 0; v < variables; ++v)
      expected = field.mul(expected, power(field, point[v], degrees[v]));
    Residues values(2, field.one());
    Residues scratch(2);
    detail::MonomialValues<PrimeField>::create(context, field, {layout, words.data(), count}, degrees, point)
        ->multiply(0, values, scratch);
    EXPECT_EQ(values[0], expected) << ignored;
  }
}

}  // namespace
}  // namespace modlift::planted
