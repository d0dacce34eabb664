// Polynomials over a finite field, modulo a fixed one: products, powers and composition.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/box.hpp>
#include <modlift/modarith/prime_field.hpp>
#include <modlift/poly/dense_poly.hpp>
#include <modlift/poly/univariate_modulus.hpp>
#include <type_traits>

namespace modlift::detail {

/// An element is an array of `degree()` coefficients, and a result may overwrite an operand. Z/p has the fast
/// arithmetic, and any other field the schoolbook's.
template <FiniteField F>
class RemainderRing {
 public:
  using Value = Buffer<Element<F>>;

  /// Needs: `f` is monic and not constant, and outlives the ring.
  static Result<RemainderRing> create(Context& context, const DensePoly<F>& f) {
    RemainderRing ring{context, f};
    if constexpr (is_fast) {
      ring.dense_ = MODLIFT_TRY(make_box<DenseArithmetic>(context, context, f.ring()));
      ring.modulus_ = MODLIFT_TRY(
          make_box<DenseModulus>(context, MODLIFT_TRY(DenseModulus::create(*ring.dense_, f.coefficients()))));
    }
    return ring;
  }

  [[nodiscard]] Context& context() const noexcept { return context_; }
  [[nodiscard]] const F& field() const noexcept { return f_.ring(); }
  [[nodiscard]] std::size_t degree() const noexcept { return f_.degree(); }

  /// `count` zeros, end to end.
  Result<Value> zeros(std::uint64_t count = 1) const {
    return allocate<Element<F>>(context_, count * degree());
  }
  [[nodiscard]] Elements<F> row(Value& values, std::size_t i) const noexcept {
    return values.span(i * degree(), degree());
  }

  Status multiply(Elements<F> out, ConstElements<F> a, ConstElements<F> b) {
    if constexpr (is_fast) {
      return modulus_->multiply(out, a, b);
    } else {
      MODLIFT_TRY(product_.reset(2 * std::uint64_t{degree()}));
      for (std::size_t i = 0; i < b.size(); ++i) {
        if (!is_zero(b[i])) multiply_add(field(), product_.span(i, a.size()), b[i], a);
        MODLIFT_TRY(context_.spend(8 * std::uint64_t{a.size()}));
      }
      MODLIFT_TRY(divide_in_place(context_, field(), product_.span(), f_.coefficients(), field().one()));
      std::copy_n(product_.begin(), degree(), out.begin());
      return {};
    }
  }

  /// Needs: `exponent` > 0.
  Result<Value> power(ConstElements<F> a, std::uint64_t exponent) {
    auto result = MODLIFT_TRY(copy_of(context_, a));
    for (std::uint32_t bit = bit_length(exponent) - 1; bit-- > 0;) {
      MODLIFT_TRY(multiply(result.span(), result.span(), result.span()));
      if ((exponent >> bit & 1) != 0) MODLIFT_TRY(multiply(result.span(), result.span(), a));
    }
    return result;
  }

  /// x^q, for the order q of the field. Needs: a degree above 1.
  Result<Value> frobenius() {
    auto x = MODLIFT_TRY(zeros());
    x[1] = field().one();
    return power(x.span(), field().order());
  }

  /// The first powers of `inner`, as many as make `uses` compositions cheapest, within a cap on their memory.
  Result<Value> powers_for_composing(ConstElements<F> inner, std::size_t uses) {
    uses = std::min<std::size_t>(uses, small_code ? 1 : 16);
    std::size_t last = 1;
    while (last < degree() && std::uint64_t{last} * last < std::uint64_t{uses} * degree()) ++last;
    auto powers = MODLIFT_TRY(zeros(last + 1));
    powers[0] = field().one();
    for (std::size_t i = 1; i <= last; ++i) {
      // A square takes fewer transforms than a product.
      MODLIFT_TRY(i % 2 == 0 ? multiply(row(powers, i), row(powers, i / 2), row(powers, i / 2))
                             : multiply(row(powers, i), row(powers, i - 1), inner));
    }
    return powers;
  }

  /// outer(inner), by Brent and Kung's method: Horner's rule on blocks, each a combination of the powers.
  Result<Value> compose(ConstElements<F> outer, const Value& powers) {
    const std::size_t block = powers.size() / degree() - 1;
    const std::size_t blocks = (outer.size() + block - 1) / block;
    auto weights = MODLIFT_TRY(allocate<Element<F>>(context_, blocks * block));
    std::copy(outer.begin(), outer.end(), weights.begin());
    auto sums = MODLIFT_TRY(zeros(blocks));
    constexpr std::size_t strip = 256;  // This many columns of the powers stay in the cache.
    for (std::size_t first = 0; first < degree(); first += strip) {
      const std::size_t columns = std::min(strip, degree() - first);
      add_matrix_product(field(), {&sums[first], blocks, columns, degree()}, {weights.data(), blocks, block},
                         {&powers[first], block, columns, degree()});
      MODLIFT_TRY(context_.spend(std::uint64_t{columns} * weights.size()));
    }
    for (std::size_t i = blocks - 1; i > 0; --i) {
      MODLIFT_TRY(multiply(row(sums, i), row(sums, i), powers.span().last(degree())));
      multiply_add(field(), row(sums, i - 1), field().one(), row(sums, i));
    }
    return copy_of(context_, row(sums, 0));
  }

  /// The monic gcd of an element and a factor of the modulus.
  Result<DensePoly<F>> gcd(ConstElements<F> a, const DensePoly<F>& factor) const {
    const auto poly = MODLIFT_TRY(from_coefficients(context_, field(), a));
    return monic_gcd(context_, poly, factor);
  }

 private:
  static constexpr bool is_fast = std::is_same_v<F, PrimeField>;

  RemainderRing(Context& context, const DensePoly<F>& f) noexcept
      : context_(context), f_(f), product_(context) {}

  Context& context_;
  const DensePoly<F>& f_;
  Box<DenseArithmetic> dense_;
  Box<DenseModulus> modulus_;
  Value product_;
};

}  // namespace modlift::detail
