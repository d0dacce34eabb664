// A user's program. The gcd needs several primes, and has enough terms to fill the vector kernels.
#include <cstdio>
#include <modlift/gcd.hpp>

int main() {
  modlift::Context context;
  const modlift::PolyRing ring{modlift::Integers{}, {"x", "y", "z"}};
  const auto planted = parse(context, ring, "(x^2 + 1234567891*y*z - z + 3)^5");
  const auto a = planted * parse(context, ring, "(x - y + 987654321*z)^6");
  const auto b = planted * parse(context, ring, "(x*y - 192837465*z - 1)^6");
  if (!a || !b) return 1;
  const auto g = gcd(context, *a, *b, modlift::method::sparse);
  if (!g || *g != *planted) return 1;
  std::puts("the gcd is right");
}
