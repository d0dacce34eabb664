// Extensions of Z/p in a word.
#include <gtest/gtest.h>

#include <modlift/modarith/rings/galois_field.hpp>

namespace modlift::detail {
namespace {

void check_field(std::uint64_t p, std::uint64_t least_order) {
  Context context;
  GaloisField::Tables tables{context};
  const PrimeField base = *PrimeField::create(p);
  const auto field = *GaloisField::create(context, base, least_order, tables);
  EXPECT_GE(field.order(), std::min(least_order, std::uint64_t{1} << 32));
  EXPECT_TRUE(has_order(field, field.generator(), field.order() - 1, PrimeFactors{field.order() - 1}));
  const auto draw = [&] { return field.element(context.random.below(field.order())); };
  for (int round = 0; round < 20; ++round) {
    const auto a = draw();
    const auto b = draw();
    const auto c = draw();
    EXPECT_EQ(field.mul(a, field.sub(b, c)), field.sub(field.mul(a, b), field.mul(c, a)));
    EXPECT_EQ(power(field, field.add(a, b), p), field.add(power(field, a, p), power(field, b, p)));
    EXPECT_EQ(field.element(field.number(a)), a);
    EXPECT_EQ(field.project(a).has_value(), power(field, a, p) == a);
    EXPECT_TRUE(is_zero(a) || field.mul(a, *field.inverse(a)) == field.one());
    const auto x = base.from(context.random.next());
    const auto y = base.from(context.random.next());
    EXPECT_EQ(field.project(field.add(field.mul(field.embed(x), field.embed(y)), field.one())),
              base.add(base.mul(x, y), base.one()));
  }
}

TEST(GaloisField, IsAFieldThatContainsItsPrimeField) {
  for (const std::uint64_t p : {2U, 3U, 7U, 251U, 257U, 65537U, 2147483647U}) {
    for (const int bits : {0, 2, 9, 17, 30, 63}) {
      SCOPED_TRACE(testing::Message() << "p = " << p << ", 2^" << bits << " elements");
      check_field(p, std::uint64_t{1} << bits);
    }
  }
}

TEST(GaloisField, HasAPrimitiveBinaryModulusOfEachDegree) {
  for (int bits = 2; bits <= 32; ++bits) check_field(2, std::uint64_t{1} << bits);
}

}  // namespace
}  // namespace modlift::detail
