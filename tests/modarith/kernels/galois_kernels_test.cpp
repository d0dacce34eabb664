// The kernels for Galois fields, against the fields' scalar arithmetic.
#include <modlift/modarith/rings/galois_field.hpp>

#include "support/kernel_suite.hpp"

namespace modlift::detail {
namespace {

using GaloisVector = std::vector<Residue<>>;

/// The same field without its kernels, so that the loops are the plain ones.
struct PlainGalois {
  using Element = Residue<>;
  const GaloisField& field;
  static Element one() { return GaloisField::one(); }
  [[nodiscard, gnu::noinline]] Element add(Element a, Element b) const { return field.add(a, b); }
  [[nodiscard]] Element sub(Element a, Element b) const { return add(a, neg(b)); }
  [[nodiscard, gnu::noinline]] Element neg(Element a) const { return field.neg(a); }
  [[nodiscard, gnu::noinline]] Element mul(Element a, Element b) const { return field.mul(a, b); }
};

/// Runs every loop in turn on one array.
template <class R>
GaloisVector run_galois_loops(const R& ring, GaloisVector z, GaloisVector x, const GaloisVector& y,
                              std::size_t rows) {
  const std::size_t n = z.size();
  const ConstResidues first{x.data(), n};
  const ConstResidues second{y.data(), n};
  scale(ring, z, y.back(), z);
  multiply_add(ring, z, x.back(), first);
  multiply_pointwise(ring, z, second);
  subtract_pointwise(ring, z, first);
  multiply_add_pointwise(ring, z, first, second);
  add_pointwise(ring, z, second);
  add_combination(ring, z, {y.data(), rows}, x.data(), static_cast<std::ptrdiff_t>(n));
  add_reversed_products(ring, z, x, y);
  add_convolution(ring, z, {x.data(), rows}, second, rows / 2);
  add_matrix_product(ring, {z.data(), 3, n / 3}, {x.data(), 3, rows / 3}, {y.data(), rows / 3, n / 3});
  evaluate_geometric(ring, z, {x.data(), rows}, {y.data(), rows});
  z.push_back(dot(ring, x, y));
  return z;
}

class GaloisKernels : public test::KernelSuite {};

TEST_P(GaloisKernels, AgreeWithThePlainLoopsInEveryForm) {
  // Bits; one, two and three tabled digits; two and three of Z/p, the widest with lanes, and wider.
  const std::vector<std::pair<std::uint64_t, int>> shapes{
      {2, 2},  {2, 12},   {2, 32},   {3, 3},        {3, 12},
      {5, 22}, {103, 30}, {251, 15}, {1048573, 59}, {2147483647, 40}};
  for (const auto& [p, bits] : shapes) {
    GaloisField::Tables tables{context};
    const auto field = *GaloisField::create(context, field_of(p), std::uint64_t{1} << bits, tables);
    for (const auto& [n, rows] : {std::pair<std::size_t, std::size_t>{5, 3}, {8, 9}, {77, 70}, {11, 1030}}) {
      // The long sums are of the element with the greatest digits.
      const auto elements = [&, most = rows > 1000](std::size_t count) {
        GaloisVector values(count);
        for (Residue<>& value : values) {
          const std::uint64_t kind = most ? 1 : random.below(8);
          value = field.element(kind == 0 ? 0 : kind == 1 ? field.order() - 1 : random.below(field.order()));
        }
        return values;
      };
      const GaloisVector z = elements(n);
      const GaloisVector x = elements(n * rows);
      const GaloisVector y = elements(n * rows);
      EXPECT_TRUE(run_galois_loops(field, z, x, y, rows) ==
                  run_galois_loops(PlainGalois{field}, z, x, y, rows))
          << field.order() << " elements, " << rows << " rows of " << n;
    }
  }
}

TEST_P(GaloisKernels, MultiplyWordsWithoutCarries) {
  const Carryless carryless{GetParam()};
  for (int round = 0; round < 50; ++round) {
    const std::uint64_t a = round == 0 ? UINT64_MAX : random.next();
    const std::uint64_t b = round == 0 ? UINT64_MAX : random.next();
    Wide<std::uint64_t> expected;
    for (unsigned i = 0; i < 64; ++i) {
      if ((a >> i & 1) != 0) expected = {expected.low ^ b << i, expected.high ^ b >> 1 >> (63 - i)};
    }
    EXPECT_EQ(carryless.product(a, b), expected);
  }
}

INSTANTIATE_TEST_SUITE_P(Each, GaloisKernels, test::each_kernel(), test::kernel_name);

}  // namespace
}  // namespace modlift::detail
