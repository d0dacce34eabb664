// Where a polynomial's words lie, and how many blocks a small operation takes.
#include <gtest/gtest.h>

#include <array>
#include <modlift/compiled/poly.hpp>
#include <support/failure.hpp>
#include <vector>

namespace modlift {
namespace {

TEST(Storage, KeepsEachIntegerAroundTheBordersOfAWord) {
  Context context;
  const PolyRing ring{Integers{}, {"x"}};
  const auto x = *variable(context, ring, 0);
  std::vector<BigInt> values;
  for (const BigInt& border : {BigInt{1} << 62, (BigInt{1} << 63) - (BigInt{1} << 48), BigInt{1} << 63,
                               BigInt{1} << 64, BigInt{1} << 128, BigInt{1} << 192}) {
    for (const int step : {-1, 0, 1}) values.insert(values.end(), {border + step, -(border + step)});
  }
  for (const BigInt& a : values) {
    const auto first = *(*constant(context, ring, a) * x + 1);
    ASSERT_EQ(first.coefficient(0), a);
    EXPECT_EQ((-first)->coefficient(0), -a);
    for (const BigInt& b : values) {
      const auto scalar = *constant(context, ring, b);
      const auto second = *(scalar * x + 1);
      EXPECT_TRUE(*(first + second) == *(*constant(context, ring, a + b) * x + 2)) << a << " " << b;
      EXPECT_TRUE(*(first - second) == *(*constant(context, ring, a - b) * x)) << a << " " << b;
      EXPECT_EQ((first * scalar)->coefficient(0), a * b);
      EXPECT_TRUE(*(first * scalar / scalar) == first) << a << " " << b;
    }
  }
}

TEST(Storage, CountsWideDigitsOnlyIfItIsAskedTo) {
  Context roomy;
  const PolyRing ring{Integers{}, {"x"}};
  const auto wide = *parse(roomy, ring, "2^400000*x + 3^200000");
  const auto square = *(wide * wide);
  for (const bool holds : {false, true}) {
    Context context;
    context.memory().set_holds_digits(holds);
    const auto copy = *clone(context, wide);
    EXPECT_EQ(context.memory().in_use() > 80'000, holds);
    context.memory().set_limit(context.memory().in_use() + 4000);
    const auto product = multiply(context, copy, copy);
    EXPECT_EQ(failure(product), holds ? std::optional{Errc::out_of_memory} : std::nullopt);
    EXPECT_TRUE(holds || (*product == square && *divide(context, square, copy) == copy));
  }
}

TEST(Storage, KeepsCoefficientsOfTwoWordsInTheContext) {
  Context context;
  const PolyRing ring{Integers{}, {"x"}};
  const auto in_use = [&](const char* text) {
    const auto parsed = *parse(context, ring, text);
    Context fresh;
    const auto copy = *clone(fresh, parsed);
    return fresh.memory().in_use();
  };
  EXPECT_GT(in_use("2^127*x + 2^100"), in_use("x + 1"));
  EXPECT_EQ(in_use("2^128*x + 2^100"), in_use("x + 1"));
}

TEST(Storage, ACopyInTheSameContextSharesItsTermsAndOutlivesTheOriginal) {
  Context context;
  const PolyRing ring{Rationals{}, {"x"}};
  auto original = parse(context, ring, "x^2 + 3*x + 5");
  const std::size_t allocations = context.memory().allocations();
  const auto copy = *clone(context, *original);
  EXPECT_EQ(context.memory().allocations(), allocations);
  EXPECT_TRUE(*detail::over_scalar(context, *std::move(original), BigInt{7}) ==
              *parse(context, ring, "(x^2 + 3*x + 5)/7"));
  EXPECT_TRUE(copy == *parse(context, ring, "x^2 + 3*x + 5"));
}

template <class Domain>
void expect_one_allocation_each(const Domain& domain, const char* first, const char* second) {
  Context context;
  const PolyRing ring{domain, {"x", "y", "z"}};
  const auto a = *parse(context, ring, first);
  const auto b = *parse(context, ring, second);
  using Operation = Result<Poly<Domain>> (*)(Context&, const Poly<Domain>&, const Poly<Domain>&);
  for (const Operation operation : std::array<Operation, 3>{add, subtract, multiply}) {
    const std::size_t before = context.memory().allocations();
    EXPECT_FALSE(operation(context, a, b)->is_zero());
    EXPECT_EQ(context.memory().allocations(), before + 1) << first;
  }
}

TEST(Storage, SmallSumsAndProductsTakeOneAllocation) {
  expect_one_allocation_each(Integers{}, "3*x^2*y - 5*z + 7*x*z - 1", "x^2*y + 4*y^3 - z + 2");
  expect_one_allocation_each(Rationals{}, "x/3 - 5*z + 1", "x*y/7 + 4*y^3 - 2");
  expect_one_allocation_each(*PrimeField::create(101), "3*x^2*y - 5*z + 1", "x^2*y + 4*y^3 - z");
}

}  // namespace
}  // namespace modlift
