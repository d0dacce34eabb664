// A quick proof that a polynomial over Z/p is not a k-th power: one of its values is not.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/primes/prime_field.hpp>
#include <modlift/poly/dense/word_arithmetic.hpp>
#include <modlift/poly/sparse/sparse_poly.hpp>

namespace modlift::detail {

/// A random prime of 62 bits that is 1 modulo k, so that few residues are k-th powers.
inline PrimeField draw_splitting_prime(Context& context, std::uint32_t k) noexcept {
  const std::uint64_t step = 2 * std::uint64_t{k};
  std::uint64_t p = (context.random.next() >> 3 | std::uint64_t{1} << 61) / step * step + 1;
  while (!is_prime(p)) p += step;
  return known_field(context, p);
}

/// Evaluates in Z_p[z] / (z^n - 1). With e the order of p modulo n, that is a product of subfields of the
/// field of q = p^e elements, which is among them. So a k-th power to the (q - 1) / k is 0 or 1 in each.
class PowerResidueTest {
 public:
  /// Needs: k > 1.
  PowerResidueTest(Context& context, const PrimeField& field, std::uint32_t k) noexcept
      : context_(context), field_(field), dense_(context, field), k_(k), space_(context) {}

  /// False is a proof. True is likely to be right, if some small n makes k divide q - 1.
  /// Cost: products for each term, as many as its exponents have bits, whatever the degree.
  Result<bool> passes(const Terms<PrimeField>& a) {
    if (!choose_ring()) return true;
    const std::size_t points = 2 + point_bits / bit_length(k_ - 1);
    const std::size_t variables = a.layout.variables;
    MODLIFT_TRY(space_.reset((std::uint64_t{first_value} + points + variables) * length_));
    const std::size_t first_coordinate = first_value + points;
    for (Residue<>& entry : space_.span(first_coordinate * length_, variables * length_)) {
      entry = field_.from(context_.random.next());
    }
    // The points are the powers of a random one.
    const Residues ratio = slot(first_free);
    const Residues term = slot(first_free + 1);
    for (std::size_t i = 0; i < a.size(); ++i) {
      set_constant(ratio, field_.one());
      for (std::size_t v = 0; v < variables; ++v) {
        MODLIFT_TRY(multiply_by_power(ratio, slot(first_coordinate + v), a.layout.field(v)(a.monomial(i))));
      }
      set_constant(term, a.coefficients[i]);
      for (std::size_t j = 0; j < points; ++j) {
        MODLIFT_TRY(multiply(term, ratio));
        multiply_add(field_, slot(first_value + j), field_.one(), term);
      }
    }
    for (std::size_t j = 0; j < points; ++j) {
      if (!MODLIFT_TRY(is_power(slot(first_value + j)))) return false;
    }
    return true;
  }

 private:
  /// The field outgrows any exponent, and a value is a power by chance about once in 2^`point_bits` in all.
  static constexpr std::uint64_t least_field_bits = 36;
  static constexpr std::size_t point_bits = 24;
  static constexpr std::uint32_t longest = 600;
  /// The first two slots hold a product, and the next the squares for a power.
  static constexpr std::size_t first_free = 3;
  static constexpr std::size_t first_value = first_free + 2;

  bool choose_ring() noexcept {
    const std::uint64_t p = field_.order();
    for (length_ = 1; length_ <= longest; ++length_) {
      if (length_ % p == 0) continue;
      std::uint64_t order_modulo_k = p % k_;
      degree_ = 1;
      for (std::uint64_t rest = p % length_; rest > 1; rest = rest * (p % length_) % length_, ++degree_) {
        order_modulo_k = order_modulo_k * (p % k_) % k_;
      }
      if (order_modulo_k == 1 && degree_ * (bit_length(p) - 1) >= least_field_bits) return true;
    }
    return false;
  }

  Residues slot(std::size_t i) noexcept { return space_.span(i * length_, length_); }

  static void set_constant(Residues a, Residue<> value) noexcept {
    std::fill(a.begin(), a.end(), Residue<>{});
    a[0] = value;
  }

  Status multiply(Residues a, ConstResidues b) {
    if (length_ == 1) {
      a[0] = field_.mul(a[0], b[0]);
    } else {
      const Residues product = space_.span(0, 2 * length_ - 1);
      MODLIFT_TRY(dense_.multiply(product, a, b));
      std::copy_n(product.begin(), length_, a.begin());
      multiply_add(field_, a, field_.one(), product.subspan(length_));
    }
    return context_.spend(8 * std::uint64_t{length_});
  }

  /// a *= base^exponent. `base` may be `a`.
  Status multiply_by_power(Residues a, ConstResidues base, std::uint64_t exponent) {
    const Residues square = slot(2);
    std::copy(base.begin(), base.end(), square.begin());
    while (exponent != 0) {
      if ((exponent & 1) != 0) MODLIFT_TRY(multiply(a, square));
      if ((exponent >>= 1) != 0) MODLIFT_TRY(multiply(square, square));
    }
    return {};
  }

  /// Horner's rule on the digits of (q - 1) / k in base p. A p-th power only moves the coefficients.
  Result<bool> is_power(ConstResidues value) {
    const std::uint64_t p = field_.order();
    const Residues symbol = slot(first_free);
    const Residues copy = slot(first_free + 1);
    set_constant(symbol, field_.one());
    for (std::uint64_t i = 0, carried = 1; i < degree_; ++i) {
      std::copy(symbol.begin(), symbol.end(), copy.begin());
      for (std::size_t j = 0; j < length_; ++j)
        symbol[static_cast<std::size_t>(p % length_ * j % length_)] = copy[j];
      const std::uint64_t part = carried * (p % k_) - 1;
      MODLIFT_TRY(multiply_by_power(symbol, value, carried * (p / k_) + part / k_));
      carried = part % k_ + 1;
    }
    std::copy(symbol.begin(), symbol.end(), copy.begin());
    MODLIFT_TRY(multiply(copy, symbol));
    return std::equal(symbol.begin(), symbol.end(), copy.begin());
  }

  Context& context_;
  PrimeField field_;
  DenseArithmetic dense_;
  std::uint64_t k_;
  std::size_t length_ = 0;    // n
  std::uint64_t degree_ = 0;  // e
  Buffer<Residue<>> space_;
};

}  // namespace modlift::detail
