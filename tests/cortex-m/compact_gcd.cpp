// Gcds in three variables by the method that takes the least flash: modulo primes if MODLIFT_MODULAR is 1,
// and otherwise over Z.
#include <array>
#include <modlift/gcd.hpp>

#include "trial.hpp"

namespace modlift::test {
namespace {

std::array<std::byte, MODLIFT_POOL_BYTES> pool;

/// The gcd of g (x y + z + 1) and g (x - y z^2 + 1), for g = x^2 y - 3 y z + 5 z^2.
template <class Domain>
Status finds_gcd(Trial& trial, const Domain& domain) {
  using Exponents = std::array<Exponent, 9>;
  Context& context = trial.context;
  const PolyRing ring{domain, {"x", "y", "z"}};
  const auto poly = [&](const Exponents& exponents, const std::array<int, 3>& coefficients) {
    return from_terms(context, ring, exponents, coefficients);
  };
  const auto g = MODLIFT_TRY(poly({2, 1, 0, 0, 1, 1, 0, 0, 2}, {1, -3, 5}));
  const auto a = MODLIFT_TRY(multiply(context, g, MODLIFT_TRY(poly({1, 1, 0, 0, 0, 1, 0, 0, 0}, {1, 1, 1}))));
  const auto b =
      MODLIFT_TRY(multiply(context, g, MODLIFT_TRY(poly({1, 0, 0, 0, 1, 2, 0, 0, 0}, {1, -1, 1}))));
  const auto found = MODLIFT_TRY(trial.counted([&] { return gcd(context, a, b, method::compact); }));
  return expect(found == g, "wrong gcd");
}

}  // namespace
}  // namespace modlift::test

int main() {
  using namespace modlift;
  using namespace modlift::test;
#if MODLIFT_MODULAR
  std::uint64_t prime = 2;
  const auto check = [&](Trial& trial) -> Status {
    return finds_gcd(trial, MODLIFT_TRY(PrimeField::create(prime)));
  };
  const bool passed = passes("modulo-2", pool, check);
  prime = UINT64_MAX - 58;
  return passes("modulo-a-word", pool, check) && passed ? 0 : 1;
#else
  return passes("over-z", pool, [](Trial& trial) { return finds_gcd(trial, Integers<FixedInt<256> >{}); })
             ? 0
             : 1;
#endif
}
