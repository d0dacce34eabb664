// MultivariateDiophant modulo p, by the dense or the sparse method.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/diophant/dense_diophant.hpp>
#include <modlift/hensel/diophant/sparse_diophant.hpp>
#include <modlift/hensel/start/lift_method.hpp>
#include <utility>

namespace modlift::detail {

/// One equation, for many right-hand sides.
template <std::same_as<PrimeField> F>
class ModularDiophant {
 public:
  /// Needs: at the point, which has its values, the factors keep their degrees and are coprime.
  ModularDiophant(Context& context, SparseDiophant<F>& sparse, PolySpan<F> factors, const Point<F>& at,
                  LiftMethod method) noexcept
      : context_(context), sparse_(sparse), factors_(factors), at_(at), method_(method) {}

  /// The polynomial solution. Needs: `c` has a lower degree than the product of the factors.
  Result<Polys<F>> solve(const Poly<F>& c) {
    if (!MODLIFT_TRY(takes_dense(c))) {
      auto parts = sparse_.solve(c, factors_, at_.main);
      if (parts || parts.error().code != Errc::unlucky || method_ == LiftMethod::sparse) return parts;
    }
    return MODLIFT_TRY(dense())->solve(c);
  }

  Result<DenseDiophant<F>*> dense() {
    if (!dense_) {
      auto made = MODLIFT_TRY(make_box<DenseDiophant<F>>(context_, context_, factors_[0].ring(), at_));
      MODLIFT_TRY(made->prepare(factors_));
      dense_ = std::move(made);
    }
    return &*dense_;
  }

 private:
  /// The dense method takes a step for each product of powers of the y - a that are not y itself. The sparse
  /// one takes an image for each power of each variable, even if no term has it.
  Result<bool> takes_dense(const Poly<F>& c) {
    constexpr std::uint64_t low_degree = 64;
    if (method_ != LiftMethod::automatic) return method_ == LiftMethod::dense;
    auto degrees = MODLIFT_TRY(degrees_in(context_, c));
    std::size_t levels = 0;
    std::uint64_t steps = 1;
    for (std::size_t v = 0; v < degrees.size(); ++v) {
      Exponent own = 0;
      for (const Poly<F>& factor : factors_) own = std::max(own, factor.degree(v));
      degrees[v] = v == at_.main ? 0 : std::max(degrees[v], own);
      if (v == at_.main || own == 0) continue;
      ++levels;
      if (!is_zero(at_[v])) steps = saturating_product(steps, std::uint64_t{degrees[v]} + 1);
    }
    return levels <= 1 || largest(degrees.span()) >= std::max(steps, low_degree);
  }

  Context& context_;
  SparseDiophant<F>& sparse_;
  PolySpan<F> factors_;
  Point<F> at_;
  LiftMethod method_;
  Box<DenseDiophant<F>> dense_;
};

}  // namespace modlift::detail
