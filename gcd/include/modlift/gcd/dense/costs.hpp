// What the dense and the sparse method are expected to cost. The figures are nanoseconds, fitted to
// tests/bench/method_bench.cpp on the AVX-512 kernels. They choose a path, and never affect a result.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/dense/image_grid.hpp>
#include <span>

namespace modlift::detail {

class Costs {
 public:
  /// `weights` are the dense method's.
  Costs(const Operands& operands, const Symbols& symbols, const Weights& weights,
        std::span<const Exponent> bounds, std::uint64_t points_in_base) noexcept
      : terms_(real(total_terms(operands))),
        bits_(real(std::max(operands[0].bits, operands[1].bits))),
        dimension_(real(symbols.dimension())),
        rows_(real(weights.rows(0) + weights.rows(1))),
        points_in_base_(real(points_in_base)) {
    double operand_box = dimension_;
    for (std::size_t v = 0; v < bounds.size(); ++v) {
      const Exponent degree = higher_degree(operands, v);
      few_points_ *= real(ImageGrid::points_for(operands, weights, bounds, v, false));
      all_points_ *= real(ImageGrid::points_for(operands, weights, bounds, v, true));
      gcd_terms_ *= bounds[v] + 1.0;
      cofactor_terms_ *= degree - bounds[v] + 1.0;
      operand_box *= degree + 1.0;
      if (v != weights.pivot) axis_lengths_ += degree;
    }
    const double filled = std::min(1.0, terms_ / 2 / operand_box);
    gcd_terms_ *= filled * dimension_;
    cofactor_terms_ *= filled * dimension_;
  }

  /// Whether the images that the cofactors add cost less than the divisions that they save.
  [[nodiscard]] bool cofactors_pay() const noexcept {
    return with_cofactors() < gcd_alone() + division(gcd_terms_ * cofactor_terms_);
  }

  /// The most terms that the sparse method can interpolate before the dense one is the faster. It is 0 if
  /// the operands cannot have factors with so few.
  [[nodiscard]] std::size_t break_even_terms() const noexcept {
    std::size_t affordable = 0;
    for (std::size_t count = 1; count < SIZE_MAX / 2; count += count / 8 + 1) {
      const double terms = real(count);
      if (2 * terms * terms < terms_) continue;
      const double divisions = division(std::max(terms_ / 2, terms * terms));
      const double dense = dimension_ == 1 && cofactors_pay() ? with_cofactors() : gcd_alone() + divisions;
      if (sparse(terms) + divisions > dense) break;
      affordable = count;
    }
    return affordable;
  }

 private:
  static double real(std::uint64_t count) noexcept { return static_cast<double>(count); }
  static double primes(double bits) noexcept { return real(static_cast<std::uint64_t>(bits / 49) + 1); }

  [[nodiscard]] double image() const noexcept {
    const double euclid = dimension_ == 1 ? 60 + rows_ * (2 + std::min(rows_, 3000.0) / 40)
                                          : rows_ * dimension_ * dimension_ * (40 + rows_ / 40);
    return euclid + rows_ * dimension_ * (4 + axis_lengths_ / 12);
  }
  /// A grid with more points than Z_p needs an extension, whose arithmetic has no vector kernels.
  [[nodiscard]] double grid(double points) const noexcept {
    return points * image() * (points > points_in_base_ ? 30 : 1);
  }
  [[nodiscard]] double division(double pairs) const noexcept {
    return 2 * pairs * (bits_ < 120 ? 2 : 30 + bits_ * bits_ / 16384);
  }
  [[nodiscard]] double each_prime(double result_terms) const noexcept {
    return 3000 + terms_ * (4 + bits_ / 64) + 80 * result_terms;
  }

  [[nodiscard]] double gcd_alone() const noexcept {
    return primes(bits_ / 2) *
           (each_prime(gcd_terms_) + grid(few_points_) + all_points_ * rows_ * dimension_);
  }
  [[nodiscard]] double with_cofactors() const noexcept {
    return primes(bits_ + 10) * (each_prime(gcd_terms_ + 2 * cofactor_terms_) + 2 * grid(all_points_));
  }
  [[nodiscard]] double sparse(double terms) const noexcept {
    const double images = 8 + 8 * terms / rows_ / dimension_;
    return 5000 + 1200 * terms +
           primes(bits_ / 2) * (each_prime(4 * terms) + 10 * terms_ + images * (image() + terms_ / 12));
  }

  double terms_;
  double bits_;
  double dimension_;
  double rows_;
  double points_in_base_;
  double few_points_ = 1;
  double all_points_ = 1;
  double gcd_terms_ = 1;  // If the factors fill their boxes as the operands do.
  double cofactor_terms_ = 1;
  double axis_lengths_ = 0;
};

}  // namespace modlift::detail
