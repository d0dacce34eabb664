// A user's program. The gcd needs several primes, and has enough terms to fill the vector kernels.
#include <cstdio>
#include <modlift/gcd.hpp>

int main() {
  modlift::Context context;
  const modlift::PolyRing ring{modlift::Integers{}, {"x", "y", "z"}};
  const auto x = variable(context, ring, 0);
  const auto y = variable(context, ring, 1);
  const auto z = variable(context, ring, 2);
  const auto cube = [](const auto& base) { return base * base * base; };
  const auto planted = cube(x * x + 1234567891 * y * z - z + 3);
  const auto a = planted * cube(cube(x - y + 987654321 * z));
  const auto b = planted * cube(cube(x * y - 192837465 * z - 1));
  if (!a || !b) return 1;
  const auto g = gcd(context, *a, *b, modlift::method::sparse);
  if (!g || *g != *planted) return 1;
  std::puts("the gcd is right");
}
