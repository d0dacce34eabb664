// Quotients and gcds of dense polynomials over a Galois field.
#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/rings/galois_field.hpp>
#include <modlift/poly/dense/extension_arithmetic.hpp>
#include <modlift/poly/dense/word_gcd.hpp>
#include <utility>

namespace modlift::detail {

/// The coordinates of an element over Z/p, for the basis of `coordinate_ring`.
inline void to_coordinates(const GaloisField& field, Residues coordinates, Residue<> a) noexcept {
  const std::uint64_t p = field.characteristic();
  std::uint64_t number = field.number(a);
  for (Residue<>& each : coordinates) each = field.prime_field().from(std::exchange(number, number / p) % p);
}

inline Residue<> from_coordinates(const GaloisField& field, ConstResidues coordinates) noexcept {
  std::uint64_t number = 0;
  for (std::size_t i = coordinates.size(); i-- > 0;)
    number = number * field.characteristic() + field.prime_field().value(coordinates[i]);
  return field.element(number);
}

/// The same for the coefficients of a polynomial, end to end.
inline Status read_coordinates(Context& context, const GaloisField& field, Buffer<Residue<>>& coordinates,
                               ConstResidues a) noexcept {
  const std::size_t d = field.dimension();
  MODLIFT_TRY(coordinates.reset(std::uint64_t{a.size()} * d));
  for (std::size_t i = 0; i < a.size(); ++i) {
    if (!is_zero(a[i])) to_coordinates(field, coordinates.span(i * d, d), a[i]);
    MODLIFT_TRY(context.spend(8 * d));
  }
  return {};
}

/// Fills `a`, with zeros above the polynomial.
inline void write_coordinates(const GaloisField& field, Residues a, ConstResidues coordinates) noexcept {
  const std::size_t d = field.dimension();
  for (std::size_t i = 0; i < a.size(); ++i)
    a[i] = i * d < coordinates.size() ? from_coordinates(field, coordinates.subspan(i * d, d)) : Residue<>{};
}

/// The field as a tower over Z/p: the field of its digits, and then itself.
inline Result<QuotientRing<>> coordinate_ring(Context& context, const GaloisField& field) {
  QuotientRing<> ring{context, field.prime_field()};
  std::uint64_t below = field.characteristic();
  for (const std::uint64_t order : {std::uint64_t{field.digits().order}, field.order()}) {
    std::size_t degree = 1;
    for (std::uint64_t reached = below; reached < order; reached *= below) ++degree;
    if (degree == 1) continue;
    const std::size_t size = degree * ring.dimension();
    auto modulus = MODLIFT_TRY(allocate<Residue<>>(context, size + ring.dimension()));
    to_coordinates(field, modulus.span(0, size), field.neg(power(field, field.element(below), degree)));
    modulus[size] = field.prime_field().one();
    MODLIFT_TRY(ring.adjoin(context, modulus.span()));
    below = order;
  }
  return ring;
}

/// What DenseArithmetic is for Z/p, as far as Euclid's algorithm needs it. Polynomials stay on the field's
/// own kernels, unless they are so long that transforms of their coordinates are faster.
template <std::same_as<GaloisField> F>
class GaloisArithmetic {
 public:
  GaloisArithmetic(Context& context, const F& field) noexcept
      : context_(context), field_(field), space_(context) {}

  [[nodiscard]] Context& context() const noexcept { return context_; }
  [[nodiscard]] const F& ring() const noexcept { return field_; }
  [[nodiscard]] Workspace& space() noexcept { return space_; }

  /// As DenseArithmetic's.
  Status divide(Residues a, ConstResidues b) {
    if (a.size() < b.size()) return {};
    const std::size_t degree = b.size() - 1;
    if (std::min(a.size() - degree, degree) > longest_direct() / 4) return divide_long(a, b);
    // Within a block of the quotient each coefficient waits for the last. The rest is one convolution.
    constexpr std::size_t block = 32;
    const Residue<> inverse = *field_.inverse(b.back());
    if (degree < 2 * block) return long_division(context_, field_, a, b, inverse);
    std::array<Residue<>, block> negated;
    for (std::size_t high = a.size(); high > degree;) {
      const std::size_t count = std::min(block, high - degree);
      high -= count;
      MODLIFT_TRY(long_division(context_, field_, a.subspan(high - block, block + count), b.last(block + 1),
                                inverse));
      scale(field_, negated, field_.neg(field_.one()), a.subspan(high, count));
      add_convolution(field_, a.subspan(high - degree, degree), std::span{negated}.first(count),
                      b.first(degree - block));
      MODLIFT_TRY(context_.spend(block * std::uint64_t{degree}));
    }
    return {};
  }

  /// Moves along the remainder sequence by half-gcd steps, while that is faster than the kernel.
  /// Needs: trimmed operands, and `a` no shorter than `b`.
  Status shorten(Residues& a, Residues& b) {
    if (b.size() <= longest_direct()) return {};
    return with_coordinates(a, b, [&](ExtensionArithmetic& arithmetic, auto& x, auto& y) -> Status {
      MODLIFT_TRY(FastEuclid{arithmetic}.shorten(x, y, longest_direct()));
      write(a = a.first(arithmetic.size(x)), x);
      write(b = b.first(arithmetic.size(y)), y);
      return {};
    });
  }

 private:
  using Poly = ExtensionArithmetic::Poly;

  [[nodiscard]] std::size_t longest_direct() const noexcept {
    // Measured for 2, 6 and 17 coordinates: here a step of either kind costs about the same.
    constexpr std::size_t for_each_coordinate = 6144;
    return for_each_coordinate * field_.dimension();
  }

  Status divide_long(Residues a, ConstResidues b) {
    return with_coordinates(a, b, [&](ExtensionArithmetic& arithmetic, auto& x, auto& y) -> Status {
      write(a.subspan(b.size() - 1), MODLIFT_TRY(FastEuclid{arithmetic}.divide(x, y)));
      write(a.first(b.size() - 1), x);
      return {};
    });
  }

  Status with_coordinates(ConstResidues a, ConstResidues b,
                          FunctionRef<Status(ExtensionArithmetic&, Poly&, Poly&)> work) {
    auto ring = MODLIFT_TRY(coordinate_ring(context_, field_));
    DenseArithmetic dense{context_, field_.prime_field()};
    auto arithmetic = MODLIFT_TRY(ExtensionArithmetic::create(dense, ring));
    Poly x{context_};
    Poly y{context_};
    MODLIFT_TRY(read_coordinates(context_, field_, x, trimmed(a)));
    MODLIFT_TRY(read_coordinates(context_, field_, y, b));
    return work(arithmetic, x, y);
  }

  void write(Residues a, const Poly& coordinates) const noexcept {
    write_coordinates(field_, a, coordinates.span());
  }

  Context& context_;
  F field_;
  Workspace space_;
};

/// The monic gcd. It overwrites both operands, and lies in one of them.
template <class F>
Result<Residues> dense_gcd(GaloisArithmetic<F>& dense, Residues a, Residues b) {
  order_pair(a, b);
  MODLIFT_TRY(dense.shorten(a, b));
  return finish_euclid(dense, a, b);
}

}  // namespace modlift::detail
