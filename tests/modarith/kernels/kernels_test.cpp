// The array kernels and the transform, on every instruction set, against plain loops.
#include <algorithm>
#include <cfenv>
#include <functional>
#include <modlift/modarith/transforms/ntt.hpp>
#include <numeric>

#include "modarith/residues.hpp"

namespace modlift {
namespace {

using Draw = std::function<Vector(std::size_t)>;

constexpr Word digit_limit = Word{1} << 50;

class Kernels : public test::KernelSuite {
 protected:
  /// Calls `check(ring, size, values_of)`, where `values_of(count)` gives random residues and then the
  /// largest.
  void for_each_case(const std::function<void(const Montgomery<>&, std::size_t, const Draw&)>& check) {
    for (const Word n :
         {Word{1}, Word{2}, Word{3}, (Word{1} << 26) + 1, detail::tabled_prime(0).prime, digit_limit - 1,
          digit_limit + 1, (Word{1} << 62) - 1, (Word{1} << 63) + 1, UINT64_MAX - 58, UINT64_MAX}) {
      const Montgomery<> ring = ring_of(n);
      for (const std::size_t size : {0U,  1U,  2U,  3U,  4U,  5U,  7U,   8U,   9U,   15U,  16U,  17U,  25U,
                                     31U, 32U, 33U, 57U, 64U, 70U, 129U, 192U, 193U, 257U, 513U, 4111U}) {
        for (const bool largest : {false, true}) {
          SCOPED_TRACE(testing::Message() << "modulo " << n << ", size " << size << ", largest " << largest);
          check(ring, size, [&](std::size_t count) {
            return largest ? Vector(count, Residue<>::from_raw(n - 1)) : draw(ring, count);
          });
          if (HasFailure()) return;
        }
      }
    }
  }
};

TEST_P(Kernels, DotMatchesAPlainLoop) {
  for_each_case([](const Montgomery<>& ring, std::size_t size, const Draw& values_of) {
    const Vector x = values_of(size);
    const Vector y = values_of(size);
    Residue<> sum;
    for (std::size_t i = 0; i < size; ++i) sum = ring.add(sum, ring.mul(x[i], y[i]));
    EXPECT_EQ(dot(ring, x, y).raw(), sum.raw());
  });
}

TEST_P(Kernels, ElementwiseLoopsMatchPlainOnesAndStopAtTheEnd) {
  for_each_case([](const Montgomery<>& ring, std::size_t size, const Draw& values_of) {
    const Vector x = values_of(size);
    const Residue<> a = values_of(1)[0];
    Vector y = values_of(size + 8);
    Vector expected = y;
    multiply_add(ring, y, a, x);
    for (std::size_t i = 0; i < size; ++i) expected[i] = ring.add(expected[i], ring.mul(a, x[i]));
    EXPECT_EQ(y, expected);
    multiply_pointwise(ring, y, x);
    for (std::size_t i = 0; i < size; ++i) expected[i] = ring.mul(expected[i], x[i]);
    EXPECT_EQ(y, expected);
    scale(ring, y, a, {y.data(), size});
    for (std::size_t i = 0; i < size; ++i) expected[i] = ring.mul(expected[i], a);
    EXPECT_EQ(y, expected);
    const Vector z = values_of(size);
    multiply_add_pointwise(ring, y, x, z);
    add_pointwise(ring, y, x);
    subtract_pointwise(ring, y, z);
    for (std::size_t i = 0; i < size; ++i) {
      expected[i] = ring.add(ring.add(expected[i], ring.mul(x[i], z[i])), ring.sub(x[i], z[i]));
    }
    EXPECT_EQ(y, expected);
  });
}

TEST_P(Kernels, AddCombinationMatchesAPlainLoop) {
  for_each_case([](const Montgomery<>& ring, std::size_t size, const Draw& values_of) {
    for (const auto& [length, count] : {std::pair<std::size_t, std::size_t>{size, 3}, {11, size}}) {
      const Vector weights = values_of(count);
      const Vector rows = values_of((length + 1) * (count + 1));
      for (const std::ptrdiff_t stride : {static_cast<std::ptrdiff_t>(length), std::ptrdiff_t{-1}}) {
        const Residue<>* first = rows.data() + (stride < 0 ? count : 0);
        Vector y = values_of(length);
        Vector expected = y;
        for (std::size_t k = 0; k < count; ++k) {
          const Residue<>* row = first + static_cast<std::ptrdiff_t>(k) * stride;
          for (std::size_t i = 0; i < length; ++i)
            expected[i] = ring.add(expected[i], ring.mul(weights[k], row[i]));
        }
        add_combination(ring, y, weights, first, stride);
        EXPECT_EQ(y, expected);
      }
    }
  });
}

TEST_P(Kernels, EvaluateGeometricMatchesAPlainLoop) {
  for_each_case([](const Montgomery<>& ring, std::size_t size, const Draw& values_of) {
    for (const auto& [points, terms] : {std::pair<std::size_t, std::size_t>{size, 13}, {27, size}}) {
      const Vector ratios = values_of(terms);
      Vector values = values_of(terms);
      Vector sums = values_of(points);
      Vector expected_values = values;
      Vector expected_sums = sums;
      for (auto& sum : expected_sums) {
        for (std::size_t i = 0; i < terms; ++i) {
          sum = ring.add(sum, std::exchange(expected_values[i], ring.mul(expected_values[i], ratios[i])));
        }
      }
      evaluate_geometric(ring, sums, values, ratios);
      EXPECT_EQ(sums, expected_sums);
      EXPECT_EQ(values, expected_values);
    }
  });
}

TEST_P(Kernels, EvaluatePointsMatchesHornersRule) {
  for_each_case([](const Montgomery<>& ring, std::size_t size, const Draw& values_of) {
    const Vector polynomial = values_of(size % 7);
    const Vector points = values_of(size);
    Vector expected(size + 1);
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t k = polynomial.size(); k-- > 0;)
        expected[i] = ring.add(ring.mul(expected[i], points[i]), polynomial[k]);
    }
    Vector values(size + 1);
    evaluate_points(ring, values, polynomial, points);
    EXPECT_EQ(values, expected);
  });
}

TEST_P(Kernels, ReversedProductsMatchAPlainLoop) {
  for_each_case([](const Montgomery<>& ring, std::size_t size, const Draw& values_of) {
    for (const auto& [rows, columns] : {std::pair<std::size_t, std::size_t>{size, 3}, {3, size}}) {
      const Vector x = values_of(rows * columns);
      const Vector y = values_of(rows * columns);
      Vector z = values_of(columns);
      Vector expected = z;
      for (std::size_t i = 0; i < x.size(); ++i) {
        expected[i % columns] = ring.add(expected[i % columns],
                                         ring.mul(x[i], y[(rows - 1 - i / columns) * columns + i % columns]));
      }
      add_reversed_products(ring, z, x, y);
      EXPECT_EQ(z, expected);
    }
  });
}

TEST_P(Kernels, MatrixProductMatchesAPlainLoopAndKeepsToItsColumns) {
  for_each_case([](const Montgomery<>& ring, std::size_t size, const Draw& values_of) {
    if (size > 600) return;
    for (const auto& [rows, depth, columns] :
         {std::array<std::size_t, 3>{size, 3, 9}, {5, size, 7}, {9, 2, size}}) {
      const Vector a = values_of(rows * (depth + 1));
      const Vector b = values_of(depth * (columns + 2) + columns);
      Vector c = values_of(rows * (columns + 3));
      Vector expected = c;
      for (std::size_t i = 0; i < rows * columns; ++i) {
        Residue<>& sum = expected[i / columns * (columns + 3) + i % columns];
        for (std::size_t k = 0; k < depth; ++k) {
          sum = ring.add(sum, ring.mul(a[i / columns * (depth + 1) + k], b[k * (columns + 2) + i % columns]));
        }
      }
      add_matrix_product(ring, {c.data(), rows, columns, columns + 3}, {a.data(), rows, depth, depth + 1},
                         {b.data(), depth, columns, columns + 2});
      EXPECT_EQ(c, expected);
    }
  });
}

TEST_P(Kernels, ConvolutionGivesAnyPartOfTheProduct) {
  for_each_case([&](const Montgomery<>& ring, std::size_t size, const Draw& values_of) {
    const Vector a = values_of(size > 300 ? 5 : size);
    const Vector b = values_of(size + static_cast<std::size_t>(random.below(40)));
    Vector product = test::plain_product(ring, a, b);
    product.resize(product.size() + 9);
    for (int round = 0; round < 3; ++round) {
      const auto first = static_cast<std::size_t>(round == 0 ? 0 : random.below(product.size()));
      const std::size_t most = product.size() - first;
      const auto count = static_cast<std::size_t>(round == 0 ? most : random.below(most));
      Vector out = values_of(count + 1);
      Vector expected = out;
      for (std::size_t i = 0; i < count; ++i) expected[i] = ring.add(expected[i], product[first + i]);
      add_convolution(ring, {out.data(), count}, a, b, first);
      EXPECT_EQ(out, expected);
    }
  });
}

TEST_P(Kernels, TheRoundingModeChangesNothingAndIsKept) {
  const Montgomery<> ring = ring_of(digit_limit - 1);
  const Vector a = draw(ring, 200);
  const Vector b = draw(ring, 200);
  const Vector expected = test::plain_product(ring, a, b);
  for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
    if (std::fesetround(mode) != 0) continue;
    Vector product(expected.size());
    add_convolution(ring, product, a, b);
    const volatile double tiny = mode == FE_UPWARD ? 0x1p-80 : -0x1p-80;
    const volatile double sum = 1 + tiny;
    std::fesetround(FE_TONEAREST);
    EXPECT_EQ(product, expected);
    EXPECT_NE(sum, 1);
  }
}

TEST_P(Kernels, ASpectrumHoldsTheValuesAtEveryRootOfUnity) {
  for (const Word p :
       {Word{193}, Word{65537}, Word{998244353}, detail::tabled_prime(0).prime, digit_limit - 16383}) {
    const PrimeField field = field_of(p);
    Ntt ntt = *Ntt::create(context, field);
    for (std::size_t size = Ntt::least_size; size <= std::min<Word>(Ntt::largest_size(field), 1U << 14);
         size *= 2) {
      SCOPED_TRACE(testing::Message() << "modulo " << p << ", size " << size);
      ASSERT_TRUE(ntt.reserve(context, size));
      Vector points(size);
      ntt.forward(points, Vector{field.zero(), field.one()});
      for (const Vector& a :
           {draw(field, size), draw(field, size / 2 - 3), Vector(size, Residue<>::from_raw(p - 1))}) {
        Vector spectrum(size);
        ntt.forward(spectrum, a);
        for (int sample = 0; sample < 4; ++sample) {
          const auto at = static_cast<std::size_t>(random.below(size));
          Residue<> value;
          for (std::size_t i = a.size(); i-- > 0;) value = field.add(field.mul(value, points[at]), a[i]);
          EXPECT_EQ(spectrum[at], value);
          EXPECT_EQ(power(field, points[at], size), field.one());
        }
        const auto first = static_cast<std::size_t>(random.below(3));
        Vector back(a.size() - first);
        ntt.inverse(back, spectrum, first);
        EXPECT_TRUE(std::equal(back.begin(), back.end(), a.data() + first));
      }
    }
  }
}

TEST_P(Kernels, ATransformNeedsItsRootsOfUnity) {
  for (const Word n : {Word{1}, Word{2}, Word{97}, Word{129}, Word{0xffffffff00000001}}) {
    const auto ntt = Ntt::create(context, ring_of(n));
    ASSERT_FALSE(ntt) << n;
    EXPECT_EQ(ntt.error().code, Errc::unsupported);
  }
  EXPECT_FALSE(Ntt::create(context, ring_of(257))->reserve(context, 512));
}

TEST_P(Kernels, ATransformRefusesASizeThatIsNoPowerOfTwoFrom64Up) {
  const auto ring = ring_of(998244353);
  Ntt prepared = *Ntt::create(context, ring, 256);
  for (const std::uint64_t size : {0U, 1U, 32U, 63U, 96U, 100U, 448U, 1U << 24}) {
    const auto ntt = Ntt::create(context, ring, size);
    ASSERT_FALSE(ntt) << size;
    EXPECT_EQ(ntt.error().code, Errc::unsupported);
    EXPECT_FALSE(prepared.reserve(context, size)) << size;
  }
  EXPECT_EQ(prepared.capacity(), 256U);
}

INSTANTIATE_TEST_SUITE_P(Each, Kernels, test::each_kernel(), test::kernel_name);

}  // namespace
}  // namespace modlift
