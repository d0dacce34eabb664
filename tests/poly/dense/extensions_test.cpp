// Dense polynomials over GF(2) in packed words, and over extensions of Z/p.
#include <modlift/poly/dense/any_ring.hpp>

#include "poly/fast_univariate.hpp"

namespace modlift::detail {
namespace {

/// A pair with a known gcd: Euclid's algorithm run backwards, with quotients of 1 to `longest` coefficients.
template <class Arithmetic, class Draw>
std::array<typename Arithmetic::Poly, 2> pair_with_gcd(Arithmetic& on, Random& random,
                                                       const typename Arithmetic::Poly& gcd, std::size_t size,
                                                       std::size_t longest, Draw draw) {
  std::array pair{*on.top(gcd, 0), on.zero()};
  while (on.size(pair[0]) < size) {
    const std::size_t length =
        2 + static_cast<std::size_t>(random.below(random.below(16) == 0 ? longest : 1));
    EXPECT_TRUE(on.subtract_product(pair[1], draw(length), pair[0], 0));
    std::swap(pair[0], pair[1]);
  }
  return pair;
}

class Extensions : public FastUnivariate {
 protected:
  /// Its last element is not zero.
  Vector elements(const GaloisField& field, std::size_t size) {
    Vector a(size);
    for (Residue<>& value : a) value = field.element(random.below(field.order()));
    a.back() = GaloisField::one();
    return a;
  }
};

TEST_P(Extensions, PackedProductsAreThoseOfTheBits) {
  const PrimeField two = field_of(2);
  BinaryArithmetic binary{context, GetParam()};
  for (const auto& [m, n] : {std::pair<std::size_t, std::size_t>{1, 1},
                             {64, 65},
                             {130, 700},
                             {4096, 4096},
                             {4097, 8300},
                             {9000, 9100},
                             {4200, 30000}}) {
    const Vector a = polynomial(two, m);
    const auto b = *binary.pack(polynomial(two, n));
    std::vector<std::uint64_t> expected(m / 64 + b.size() + 3);
    const std::size_t shift = below(100);
    for (std::size_t i = shift; i < shift + m; ++i) {
      for (std::size_t j = 0; j < b.size() && !is_zero(a[i - shift]); ++j) {
        expected[i / 64 + j] ^= b[j] << i % 64;
        expected[i / 64 + j + 1] ^= b[j] >> 1 >> (63 - i % 64);
      }
    }
    auto sum = binary.zero();
    ASSERT_TRUE(binary.subtract_product(sum, *binary.pack(a), b, shift));
    EXPECT_TRUE(std::ranges::equal(sum, trimmed(std::span{expected}))) << m << " by " << n;
  }
}

TEST_P(Extensions, PackedEuclidFindsAPlantedGcd) {
  const PrimeField two = field_of(2);
  BinaryArithmetic binary{context, GetParam()};
  const auto draw_bits = [&](std::size_t size) { return *binary.pack(polynomial(two, size)); };
  for (const std::size_t size : {3U, 64U, 127U, 129U, 700U, 6000U}) {
    for (const std::size_t longest : {1U, 70U, 900U}) {
      const auto gcd = draw_bits(1 + below(size / 2));
      auto [a, b] = pair_with_gcd(binary, random, gcd, size, longest, draw_bits);
      ASSERT_TRUE(FastEuclid{binary}.shorten(b, a, 0));
      EXPECT_TRUE(std::ranges::equal(b, gcd)) << size << ", " << longest;
    }
  }
}

TEST_P(Extensions, GcdsOverAGaloisFieldAreThePlantedOnes) {
  for (const auto& [p, order] :
       {std::pair<Word, Word>{2, 4}, {2, 1U << 17}, {3, 81}, {3, 1U << 21}, {251, 1000}}) {
    GaloisField::Tables tables{context};
    const auto field = *GaloisField::create(context, field_of(p), order, tables);
    const auto times = [&](const Vector& a, const Vector& b) {
      Vector c(a.size() + b.size() - 1);
      add_convolution(field, c, a, b);
      return c;
    };
    for (const std::size_t size : {2U, 20U, 150U}) {
      const Vector gcd = elements(field, size);
      const Vector u = elements(field, size + 1);
      Vector v = times(u, elements(field, 1 + below(size)));
      v[0] = field.add(v[0], GaloisField::one());
      Vector a = times(gcd, u);
      Vector b = times(gcd, v);
      EXPECT_EQ(copy(*euclid(context, field, a, b)), gcd) << order << ", " << size;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Each, Extensions, test::each_kernel(), test::kernel_name);

TEST(ExtensionArithmetic, MultipliesAsTheFieldDoesAndFindsAPlantedGcd) {
  Context context;
  // One generator, with and without packed bits, and a tower of two.
  for (const auto& [p, order] : {std::pair<Word, Word>{251, 1000}, {2, 100}, {2, 1U << 30}, {37, 1U << 20}}) {
    GaloisField::Tables tables{context};
    const auto field = *GaloisField::create(context, *PrimeField::create(p), order, tables);
    auto ring = *coordinate_ring(context, field);
    DenseArithmetic dense{context, field.prime_field()};
    auto on = *ExtensionArithmetic::create(dense, ring);
    const std::size_t d = field.dimension();
    const auto draw = [&](std::size_t size) {
      auto a = *allocate<Residue<>>(context, size * d);
      for (std::size_t i = 0; i < size; ++i)
        to_coordinates(field, a.span(i * d, d), field.element(1 + context.random.below(field.order() - 1)));
      return a;
    };
    const auto in_field = [&](const ExtensionArithmetic::Poly& a) {
      Vector values;
      for (std::size_t i = 0; i < a.size(); i += d) values.push_back(from_coordinates(field, a.span(i, d)));
      return values;
    };
    const auto gcd = draw(70);
    const auto factor = draw(45);
    auto sum = on.zero();
    ASSERT_TRUE(on.subtract_product(sum, gcd, factor, 0));
    Vector difference = in_field(sum);
    add_convolution(field, difference, in_field(gcd), in_field(factor));
    EXPECT_TRUE(on.size(sum) == 114 && trimmed(Residues{difference}).empty()) << p;

    auto [a, b] = pair_with_gcd(on, context.random, gcd, 300, 40, draw);
    ASSERT_TRUE(FastEuclid{on}.shorten(a, b, 0));
    ASSERT_EQ(on.size(a), on.size(gcd));
    ASSERT_TRUE(FastEuclid{on}.divide(a, gcd));
    EXPECT_TRUE(a.empty()) << p;
  }
}

}  // namespace
}  // namespace modlift::detail
