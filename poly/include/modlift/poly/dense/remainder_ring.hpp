// Polynomials over a finite field, modulo a fixed one: products, powers and composition.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/poly/dense/dense_poly.hpp>
#include <modlift/poly/dense/galois_modulus.hpp>
#include <modlift/poly/dense/modulus_spectra.hpp>
#include <optional>
#include <type_traits>

namespace modlift::detail {

/// An element is an array of `degree()` coefficients, and a result may overwrite an operand. At a low degree,
/// a product is reduced by a table of the remainders of x^i. At a high one, Z/p and Galois fields have
/// Barrett's method over fast products.
template <FiniteField F>
class RemainderRing {
 public:
  using Value = Buffer<Element<F>>;

  /// Needs: `f` is monic and not constant, and it and `dense` outlive the ring.
  static Result<RemainderRing> create(Context& context, const F& field,
                                      [[maybe_unused]] ArithmeticFor<F>& dense, ConstElements<F> f) {
    RemainderRing ring{context, field, f};
    if (ring.is_tabled()) {
      MODLIFT_TRY(ring.tabulate());
    } else if constexpr (HasFastEuclid<F>) {
      ring.modulus_.emplace(MODLIFT_TRY(Modulus::create(dense, f)));
    }
    return ring;
  }

  [[nodiscard]] Context& context() const noexcept { return context_; }
  [[nodiscard]] const F& field() const noexcept { return field_; }
  [[nodiscard]] std::size_t degree() const noexcept { return f_.size() - 1; }

  /// `count` zeros, end to end.
  Result<Value> zeros(std::uint64_t count = 1) const {
    return allocate<Element<F>>(context_, count * degree());
  }
  [[nodiscard]] Elements<F> row(Value& values, std::size_t i) const noexcept {
    return values.span(i * degree(), degree());
  }

  /// Needs: `a` and `b` are no longer than an element.
  Status multiply(Elements<F> out, ConstElements<F> a, ConstElements<F> b) {
    if constexpr (HasFastEuclid<F>) {
      if (modulus_) return modulus_->multiply(out, a, b);
    }
    if (is_tabled()) return multiply_by_table(out, a, b);
    MODLIFT_TRY(product_.reset(std::max(a.size() + b.size() - 1, degree())));
    constexpr std::size_t run = 64;
    for (std::size_t first = 0; first < product_.size(); first += run) {
      add_convolution(field_, product_.span(first, std::min(run, product_.size() - first)), a, b, first);
      MODLIFT_TRY(context_.spend(8 * run * std::uint64_t{b.size()}));
    }
    MODLIFT_TRY(divide_in_place(context_, field_, product_.span(), f_, field_.one()));
    std::copy_n(product_.begin(), degree(), out.begin());
    return {};
  }

  /// A short base, such as x, costs only the squarings. Needs: `exponent` > 0.
  Result<Value> power(ConstElements<F> a, std::uint64_t exponent) {
    auto result = MODLIFT_TRY(zeros());
    std::copy(a.begin(), a.end(), result.begin());
    for (std::uint32_t bit = bit_length(exponent) - 1; bit-- > 0;) {
      MODLIFT_TRY(multiply(result.span(), result.span(), result.span()));
      if ((exponent >> bit & 1) != 0) MODLIFT_TRY(multiply(result.span(), result.span(), a));
    }
    return result;
  }

  /// x^q, for the order q of the field. Needs: a degree above 1.
  Result<Value> frobenius() { return power(std::array{Element<F>{}, field_.one()}, field_.order()); }

  /// Whether `uses` images under the Frobenius map take fewer products as powers than as compositions.
  [[nodiscard]] bool powers_beat_compositions(std::uint64_t uses) const noexcept {
    const std::uint64_t each =
        bit_length(field_.order()) + static_cast<unsigned>(std::popcount(field_.order())) - 2;
    return each * each * uses <= 6 * std::uint64_t{degree()};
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
  using Modulus =
      std::conditional_t<IsWordField<F>, ModulusSpectra,
                         std::conditional_t<HasFastEuclid<F>, GaloisModulus<GaloisField>, NoArithmetic>>;

  static constexpr std::size_t most_tabled_degree = 128;  // Measured: beyond, transforms are faster.

  RemainderRing(Context& context, const F& field, ConstElements<F> f) noexcept
      : context_(context), field_(field), f_(f), product_(context) {}

  [[nodiscard]] bool is_tabled() const noexcept {
    if constexpr (HasFastEuclid<F> && !IsWordField<F>) return degree() <= Modulus::most_tabled_degree(field_);
    return !small_code && degree() <= most_tabled_degree;
  }

  /// The table follows the room for a product. Its row i is the remainder of x^(degree + i).
  Status tabulate() {
    const std::size_t n = degree();
    product_ = MODLIFT_TRY(zeros(n + 2));
    scale(field_, row(product_, 2), field_.neg(field_.one()), f_.first(n));
    for (std::size_t i = 3; i <= n; ++i) {
      std::copy_n(row(product_, i - 1).begin(), n - 1, row(product_, i).begin() + 1);
      multiply_add(field_, row(product_, i), row(product_, i - 1).back(), row(product_, 2));
    }
    return context_.spend(std::uint64_t{n} * n);
  }

  Status multiply_by_table(Elements<F> out, ConstElements<F> a, ConstElements<F> b) {
    const std::size_t n = degree();
    const Elements<F> product = product_.span(0, std::max(a.size() + b.size() - 1, n));
    std::fill(product.begin(), product.end(), Element<F>{});
    add_convolution(field_, product, a, b);
    add_combination(field_, product.first(n), product.subspan(n), &product_[2 * n],
                    static_cast<std::ptrdiff_t>(n));
    std::copy_n(product.begin(), n, out.begin());
    return context_.spend(64 + std::uint64_t{a.size()} * b.size());
  }

  Context& context_;
  F field_;
  ConstElements<F> f_;
  std::optional<Modulus> modulus_;
  Value product_;
};

}  // namespace modlift::detail
