// Under clang-cl, Boost's limbs have 32 bits although the compiler has 128-bit integers. This builds that
// configuration anywhere, and returns 0 if wide coefficients come out right in it.
#include <boost/config.hpp>
#undef BOOST_HAS_INT128

#include <modlift/poly.hpp>

static_assert(sizeof(boost::multiprecision::limb_type) == 4);

int main() {
  using namespace modlift;
  Context context;
  const PolyRing ring{Integers{}, {"x", "y"}};
  const auto x = *variable(context, ring, 0);
  const auto y = *variable(context, ring, 1);
  // Odd and even numbers of limbs, in each kind of sum.
  for (const unsigned bits : {33U, 65U, 100U, 170U, 1000U, 5000U}) {
    const BigInt wide = (BigInt{1} << bits) - 5;
    const auto a = *(x - *constant(context, ring, wide) * y + 3);
    const auto square = *(a * a);
    if (square.size() != 6 || square.coefficient(1) != -2 * wide || square.coefficient(3) != wide * wide)
      return 1;
    const auto high = *power(context, a, 12);
    if (high.coefficient(78) != pow(wide, 12) || *(high / square) != *power(context, a, 10)) return 2;
    if (primitive_part(context, *(a * *constant(context, ring, wide)))->coefficient(1) != -wide) return 3;
  }
  return 0;
}
