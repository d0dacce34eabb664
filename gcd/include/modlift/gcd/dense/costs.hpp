// What the dense and the sparse method are expected to cost. The figures are nanoseconds, fitted to
// tests/bench/method_bench.cpp on the AVX-512 kernels. They choose a path, and never affect a result.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/dense/grid_plan.hpp>
#include <modlift/gcd/proof/problem.hpp>
#include <span>

namespace modlift::detail {

/// About the operands' total degree, from a few of their terms.
inline std::uint64_t sampled_degree(const Operands& operands, std::size_t variables) noexcept {
  constexpr std::size_t samples = 8;
  std::uint64_t highest = 0;
  for (const OperandView& operand : operands) {
    const Monomials& monomials = operand.monomials;
    for (std::size_t i = 0; i < monomials.size; i += monomials.size / samples + 1) {
      std::uint64_t total = 0;
      for (std::size_t v = 0; v < variables; ++v) total += monomials.layout.field(v)(monomials[i]);
      highest = std::max(highest, total);
    }
    highest = std::max<std::uint64_t>(highest, largest(operand.degrees.first(variables)));
  }
  return highest;
}

/// About how many monomials have at most `degree(v)` in each variable, and at most `total` in all.
template <class Degree>
double monomials_within(std::size_t variables, Degree degree, double total) noexcept {
  constexpr double countless = 1e30;
  double box = 1;
  double simplex = 1;
  double used = 0;
  for (std::size_t v = 0; v < variables; ++v) {
    if (degree(v) == 0) continue;
    box = std::min(countless, box * (degree(v) + 1.0));
    simplex = std::min(countless, simplex * (total / ++used + 1));
  }
  return std::min(box, simplex);
}

class Costs {
 public:
  /// `weights` and `plan` are the dense method's.
  template <class Domain>
  Costs(const Problem<Domain>& problem, const Weights& weights, const GridPlan& plan) noexcept
      : Costs(problem.views(), problem.symbols(), weights, plan, problem.bounds(), problem.points_in_base()) {
    unpacking_ = (real(problem.operand(0).size()) + real(problem.operand(1).size())) / terms_;
  }

  /// Whether the images that the cofactors add cost less than the divisions that they save.
  [[nodiscard]] bool cofactors_pay() const noexcept {
    return with_cofactors() < gcd_alone() + division(gcd_terms_ * cofactor_terms_);
  }

  /// About one point of the grid in every field's worth is unlucky, and mending it takes a pass over the
  /// terms. Z_p will do if that costs less than an extension would. An extension should make it negligible.
  [[nodiscard]] PointCount points_wanted() const noexcept {
    const double even = mending() / point();
    return {
        static_cast<std::uint64_t>(std::max(longest_ + 8, even / extension_factor)),
        static_cast<std::uint64_t>(std::max(8 * (longest_ + rows_), std::min(16 * even, 32 * all_points_)))};
  }

  /// The most terms that the sparse method can interpolate while it is clearly the faster. It is 0 if the
  /// operands cannot have factors with so few.
  [[nodiscard]] std::size_t break_even_terms() const noexcept {
    constexpr double margin = 1.5;  // A start that comes to nothing is wasted.
    std::size_t affordable = 0;
    for (std::size_t count = 1; count < SIZE_MAX / 2; count += count / 8 + 1) {
      const double terms = real(count);
      if (2 * terms * terms < terms_) continue;
      const double divisions = division(std::max(terms_ / 2, terms * terms));
      const double alone = gcd_alone() + divisions;
      const double dense = dimension_ == 1 && cofactors_pay() ? with_cofactors() : alone;
      if (margin * (sparse(terms) + divisions) > dense) break;
      affordable = count;
    }
    return affordable;
  }

 private:
  static constexpr double extension_factor = 3;  // How much slower a Galois field's kernels are.

  Costs(const Operands& operands, const Symbols& symbols, const Weights& weights, const GridPlan& plan,
        std::span<const Exponent> bounds, std::uint64_t points_in_base) noexcept
      : terms_(real(total_terms(operands))),
        bits_(real(std::max(operands[0].bits, operands[1].bits))),
        dimension_(real(symbols.dimension())),
        rows_(real(weights.rows(0) + weights.rows(1))),
        points_in_base_(real(points_in_base)),
        few_points_(real(plan.for_gcd.size())),
        all_points_(real(plan.for_products.size())),
        longest_(real(plan.longest())) {
    // A factor is taken to have its share of the operands' total degree, and to fill its room as they do.
    double highest = 0;
    double common = 0;
    for (std::size_t v = 0; v < bounds.size(); ++v) {
      const Exponent degree = higher_degree(operands, v);
      highest = std::max<double>(highest, degree);
      common = std::max<double>(common, bounds[v]);
      if (v != weights.pivot && degree != 0) sweeps_ += 1 + degree / real(24 * plan.variables.size());
    }
    const double total = real(sampled_degree(operands, bounds.size()));
    const auto room = [&](double share, auto degree) {
      return monomials_within(bounds.size(), degree, total * share) * dimension_;
    };
    const double filled =
        std::min(1.0, terms_ / 2 / room(1, [&](std::size_t v) { return higher_degree(operands, v); }));
    gcd_terms_ = filled * room(common / highest, [&](std::size_t v) { return bounds[v]; });
    cofactor_terms_ = filled * room(1 - common / highest,
                                    [&](std::size_t v) { return higher_degree(operands, v) - bounds[v]; });
  }

  static double real(std::uint64_t count) noexcept { return static_cast<double>(count); }
  static double primes(double bits) noexcept { return real(static_cast<std::uint64_t>(bits / 49) + 1); }

  [[nodiscard]] double image() const noexcept {
    return dimension_ == 1 ? 40 + rows_ * (4 + std::min(rows_, 3000.0) / 40)
                           : rows_ * dimension_ * dimension_ * (40 + rows_ / 40);
  }

  /// An image, and its share of the changes of basis and of fresh memory.
  [[nodiscard]] double point() const noexcept {
    return image() + (8 + rows_ * dimension_) * (3 + 1.5 * sweeps_);
  }

  [[nodiscard]] double mending() const noexcept { return 3000 + 3 * terms_ + longest_ * (500 + image()); }

  [[nodiscard]] double grid(double points) const noexcept {
    const bool in_base = points_in_base_ >= real(points_wanted().least);
    return points * (in_base ? point() + mending() / points_in_base_ : extension_factor * point());
  }

  [[nodiscard]] double division(double pairs) const noexcept {
    return 2 * pairs * unpacking_ * unpacking_ *
           (bits_ < 60    ? 2
            : bits_ < 120 ? 4
                          : 30 + bits_ * std::min(bits_ / 100'000, 0.5));
  }

  [[nodiscard]] double each_prime(double result_terms) const noexcept {
    return 3000 + 2000 * sweeps_ + terms_ * (6 + std::min(bits_ / 64, 12 + std::min(bits_, 4e5) / 800)) +
           (bits_ == 0 ? 15 : 80) * result_terms;
  }

  [[nodiscard]] double gcd_alone() const noexcept {
    // The gcd has half the bits, and a guess at it needs room for its multiplier and a margin.
    return primes(bits_ * 2 / 3 + 10) * (each_prime(gcd_terms_) + grid(few_points_) +
                                         all_points_ * rows_ * dimension_ * (3 + sweeps_ / 3));
  }

  [[nodiscard]] double with_cofactors() const noexcept {
    return primes(bits_ + 10) * (each_prime(gcd_terms_ + 2 * cofactor_terms_) + grid(all_points_));
  }

  [[nodiscard]] double sparse(double terms) const noexcept {
    const double images = 8 + 8 * terms / rows_ / dimension_;
    const double field = points_in_base_ < 256 + terms_ / 256 ? extension_factor : 1;
    return 5000 + field * (1200 * terms + primes(bits_ / 2) * (each_prime(4 * terms) + 10 * terms_ +
                                                               images * (2 * image() + terms_ / 12)));
  }

  double terms_;
  double bits_;
  double dimension_;
  double rows_;
  double points_in_base_;
  double few_points_;
  double all_points_;
  double longest_;
  double unpacking_ = 1;  // How many terms a packed one stands for in a division.
  double gcd_terms_ = 1;
  double cofactor_terms_ = 1;
  double sweeps_ = 0;  // The axes, of which a long one counts for more.
};

}  // namespace modlift::detail
