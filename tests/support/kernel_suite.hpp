// What the suites that run over every kernel share.
#pragma once

#include <gtest/gtest.h>

#include <cstdint>
#include <modlift/modarith/kernels/loops.hpp>
#include <modlift/modarith/primes/prime_field.hpp>
#include <string>
#include <vector>

namespace modlift::test {

using Vector = std::vector<Residue<>>;

/// A suite is instantiated with `each_kernel()` and `kernel_name`.
class KernelSuite : public testing::TestWithParam<Kernel> {
 protected:
  /// Needs: `modulus` is odd or 2.
  static Montgomery<> ring_of(std::uint64_t modulus) {
    Montgomery<> ring = modulus == 2 ? Montgomery<>{*PrimeField::create(2)} : *Montgomery<>::create(modulus);
    ring.set_kernel(GetParam());
    return ring;
  }
  static PrimeField field_of(std::uint64_t prime) {
    PrimeField field = *PrimeField::create(prime);
    field.set_kernel(GetParam());
    return field;
  }

  Vector draw(const Montgomery<>& ring, std::size_t count) {
    Vector values(count);
    for (Residue<>& value : values) value = ring.from(random.next());
    return values;
  }

  Context context;
  Random random{3};
};

inline auto each_kernel() {
  std::vector<Kernel> kernels;
  for (const Kernel kernel : {Kernel::scalar, Kernel::avx2, Kernel::avx512, Kernel::neon}) {
    if (is_available(kernel)) kernels.push_back(kernel);
  }
  return testing::ValuesIn(kernels);
}

inline std::string kernel_name(const testing::TestParamInfo<Kernel>& kernel) {
  return std::string{name(kernel.param)};
}

/// The product, by the ring's scalar operations alone.
inline Vector plain_product(const Montgomery<>& ring, ConstResidues a, ConstResidues b) {
  Vector product(a.empty() || b.empty() ? 0 : a.size() + b.size() - 1);
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j)
      product[i + j] = ring.add(product[i + j], ring.mul(a[i], b[j]));
  }
  return product;
}

}  // namespace modlift::test
