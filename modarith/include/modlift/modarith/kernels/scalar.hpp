// The kernels in portable code, for any odd modulus.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/montgomery.hpp>
#include <modlift/modarith/wide.hpp>

namespace modlift::detail::scalar {

/// Four words stand in for a vector, which gives the multiplier independent work.
class Lanes {
 public:
  static constexpr std::size_t width = 4;
  static constexpr std::size_t tile = 1;
  using Vector = std::array<Residue<>, width>;
  using Sum = std::array<TripleWord, width>;

  explicit Lanes(const Montgomery<>& ring) noexcept : ring_(ring) {}

  static Vector broadcast(Residue<> value) noexcept { return {value, value, value, value}; }
  static Vector load(const Residue<>* from, std::size_t count = width) noexcept {
    Vector loaded{};
#pragma GCC unroll 4
    for (std::size_t i = 0; i < width; ++i) {
      if (i < count) loaded[i] = from[i];
    }
    return loaded;
  }
  static void store(Residue<>* to, const Vector& value, std::size_t count = width) noexcept {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < width; ++i) {
      if (i < count) to[i] = value[i];
    }
  }

  [[nodiscard]] Vector add(Vector a, const Vector& b) const noexcept {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < width; ++i) a[i] = ring_.add(a[i], b[i]);
    return a;
  }
  [[nodiscard]] Vector mul(Vector a, const Vector& b) const noexcept {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < width; ++i) a[i] = ring_.mul(a[i], b[i]);
    return a;
  }

  static void accumulate(Sum& sum, const Vector& a, const Vector& b) noexcept {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < width; ++i) sum[i].add_product(a[i].raw(), b[i].raw());
  }
  [[nodiscard]] Vector reduce(const Sum& sum) const noexcept {
    Vector reduced;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < width; ++i)
      reduced[i] = Residue<>::from_raw(ring_.constants().reduce(sum[i]));
    return reduced;
  }

  static void transpose(Vector* rows) noexcept {
    for (std::size_t i = 0; i < width; ++i) {
      for (std::size_t j = 0; j < i; ++j) std::swap(rows[i][j], rows[j][i]);
    }
  }

 private:
  Montgomery<> ring_;
};

#define MODLIFT_KERNEL
#include <modlift/modarith/kernels/body.inc>
#undef MODLIFT_KERNEL

}  // namespace modlift::detail::scalar
