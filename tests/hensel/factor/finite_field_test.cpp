// Factoring in several variables over Galois fields of any size.
#include <gtest/gtest.h>

#include <algorithm>
#include <modlift/compiled/factor.hpp>
#include <vector>

#include "support/effort.hpp"

namespace modlift::test {
namespace {

using detail::GaloisField;

/// Makes polynomials in x, y and z that are irreducible by construction.
class GaloisFactors {
 public:
  GaloisFactors(Context& context, const PolyRing<GaloisField>& ring) : context_(context), ring_(ring) {}

  /// By Eisenstein's criterion for y.
  Poly<GaloisField> eisenstein(Exponent degree, Exponent degree_in_z) {
    std::vector<Exponent> exponents{degree, 0, 0, 0, 1, 0};
    std::vector<Residue<>> coefficients{field().one(), draw()};
    for (Exponent term = 0; term < 3 * degree; ++term) {
      exponents.insert(exponents.end(), {below(degree), 2 + below(degree), below(degree_in_z + 1)});
      coefficients.push_back(draw());
    }
    return sum(exponents, coefficients);
  }

  /// x^2 + x u + c u^2 for u = y + 1, which splits only in the field of degree 2 over this one.
  Poly<GaloisField> norm() {
    for (;;) {
      const Residue<> c = draw();
      const auto quadratic =
          *from_coefficients(context_, field(), std::array{c, field().one(), field().one()});
      const auto factors = factor_squarefree(context_, quadratic);
      if (!factors || factors->size() != 1) continue;
      const std::vector<Exponent> exponents{2, 0, 0, 1, 1, 0, 1, 0, 0, 0, 2, 0, 0, 1, 0, 0, 0, 0};
      return sum(exponents, {field().one(), field().one(), field().one(), c, field().add(c, c), c});
    }
  }

 private:
  [[nodiscard]] const GaloisField& field() const { return ring_.domain(); }
  Poly<GaloisField> sum(const std::vector<Exponent>& exponents, const std::vector<Residue<>>& coefficients) {
    detail::Terms<GaloisField> terms{context_, *detail::Layout::fitting(3, 255)};
    for (std::size_t i = 0; i < coefficients.size(); ++i)
      EXPECT_TRUE(terms.push_exponents(&exponents[3 * i]) && terms.coefficients.push_back(coefficients[i]));
    return *detail::collect_poly(context_, ring_, terms);
  }
  Exponent below(Exponent bound) { return static_cast<Exponent>(context_.random.below(bound)); }
  Residue<> draw() { return detail::draw_point(context_, field()); }

  Context& context_;
  const PolyRing<GaloisField>& ring_;
};

TEST(GaloisFactor, FindsPlantedFactorsInAFieldOfEachForm) {
  constexpr std::array<std::array<std::uint32_t, 2>, 11> fields{
      {{2, 2}, {2, 3}, {2, 17}, {2, 32}, {3, 2}, {3, 5}, {3, 14}, {5, 3}, {13, 2}, {37, 2}, {32003, 3}}};
  constexpr std::array<std::string_view, 3> names{"x", "y", "z"};
  for (const auto& [p, dimension] : fields) {
    for (std::uint64_t seed = 0; seed < rounds(4); ++seed) {
      SCOPED_TRACE(testing::Message() << "GF(" << p << "^" << dimension << "), seed " << seed);
      Context context;
      context.seed(seed);
      GaloisField::Tables tables{context};
      const PolyRing<GaloisField> ring{
          *GaloisField::create(context, *PrimeField::create(p), 0, tables, dimension), names};
      GaloisFactors make{context, ring};
      const Exponent in_z = seed % 2 == 0 ? 0 : 3;
      const std::array planted{make.eisenstein(7, in_z), make.eisenstein(11, in_z), make.norm()};
      const auto product = *detail::product_of<GaloisField>(context, planted);
      const auto found = detail::irreducible_factors(context, product, 0);
      ASSERT_TRUE(found) << found.error().message;
      EXPECT_TRUE(std::is_permutation(found->begin(), found->end(), planted.begin(), planted.end()));
    }
  }
}

}  // namespace
}  // namespace modlift::test
