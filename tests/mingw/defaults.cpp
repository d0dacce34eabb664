// A debug build from the headers, after <windows.h>, with no word about the compiler's stack alignment.
#include <windows.h>

#include <modlift/gcd.hpp>

int main() {
  using namespace modlift;
  if (resolve(Kernel::avx2) != Kernel::scalar || resolve(Kernel::automatic) != Kernel::scalar) return 1;
  Context context;
  const PolyRing ring{Integers{}, {"x", "y"}};
  const auto a = parse(context, ring, "(x + 2^100*y + 3)^9*(x - y)");
  const auto b = parse(context, ring, "(x + 2^100*y + 3)*(x + y)^9");
  if (!a || !b) return 2;
  return gcd(context, *a, *b) == *parse(context, ring, "x + 2^100*y + 3") ? 0 : 3;
}
