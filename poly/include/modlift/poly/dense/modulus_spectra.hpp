// RemainderRing's products modulo a word, by what it pays to work out once for a modulus.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/dense/word_arithmetic.hpp>

namespace modlift::detail {

/// Keeps the reciprocal of f and, where transforms pay, the spectra of both. A result has `degree()`
/// coefficients and may be an operand. The factors of a product have at most as many.
class ModulusSpectra {
 public:
  /// Needs: `f` is trimmed and not constant, and `dense` outlives the result.
  static Result<ModulusSpectra> create(DenseArithmetic& dense, ConstResidues f) noexcept {
    MODLIFT_EXPECTS(f.size() > 1);
    ModulusSpectra modulus{dense};
    MODLIFT_TRY(modulus.prepare(f));
    return modulus;
  }

  [[nodiscard]] std::size_t degree() const noexcept { return inverse_.size(); }

  /// out = a mod f, for any length of `a`.
  Status reduce(Residues out, ConstResidues a) const noexcept {
    MODLIFT_EXPECTS(out.size() == degree());
    const Workspace::Frame frame{dense_->space()};
    const std::size_t low = std::min(a.size(), degree());
    const Residues quotient = MODLIFT_TRY(dense_->space().take(a.size() - low));
    if (transforms() && quotient.size() > degree() / 2 && quotient.size() <= degree()) {
      return reduce_by_transforms(out, a, quotient);
    }
    if (!quotient.empty()) MODLIFT_TRY(dense_->quotient(quotient, a, f_, inverse_));
    if (out.data() != a.data()) std::copy_n(a.begin(), low, out.begin());
    std::fill(out.begin() + static_cast<std::ptrdiff_t>(low), out.end(), Residue<>{});
    return dense_->subtract_product(out, quotient, f_);
  }

  Status multiply(Residues out, ConstResidues a, ConstResidues b) const noexcept {
    a = trimmed(a);
    b = trimmed(b);
    const Workspace::Frame frame{dense_->space()};
    const Residues product =
        MODLIFT_TRY(dense_->space().take(std::max<std::size_t>(a.size() + b.size(), 1) - 1));
    MODLIFT_TRY(dense_->multiply(product, a, b));
    return reduce(out, product);
  }

 private:
  explicit ModulusSpectra(DenseArithmetic& dense) noexcept : dense_(&dense), space_(dense.context()) {}

  [[nodiscard]] Convolver& convolver() const noexcept { return dense_->convolver(); }
  [[nodiscard]] bool transforms() const noexcept { return !small_code && long_.size != 0; }

  Status prepare(ConstResidues f) noexcept {
    const std::uint64_t n = f.size() - 1;
    f_ = MODLIFT_TRY(space_.take_copy(f));
    inverse_ = MODLIFT_TRY(space_.take(n));
    MODLIFT_TRY(dense_->reciprocal(inverse_, f));
    if (small_code || n * n <= 2 * (dense_->transform_cost(2 * n) + dense_->transform_cost(n))) return {};
    long_ = MODLIFT_TRY(convolver().plan(2 * n, n));
    short_ = MODLIFT_TRY(convolver().plan(n, 2 * n + 1));
    const Workspace::Frame frame{dense_->space()};
    const Residues negated = MODLIFT_TRY(dense_->space().take_zeros(f.size()));
    subtract_pointwise(dense_->ring(), negated, f);
    negated_spectrum_ = MODLIFT_TRY(convolver().spectrum_of(space_, short_, negated));
    inverse_spectrum_ = MODLIFT_TRY(convolver().spectrum_of(space_, long_, inverse_));
    return {};
  }

  /// The product of `a` and a long spectrum, over x^(degree - 1).
  Status high_product(Residues out, ConstResidues a, ConstResidues spectrum) const noexcept {
    const Workspace::Frame frame{dense_->space()};
    const Residues product = MODLIFT_TRY(convolver().spectrum_of(dense_->space(), long_, a));
    convolver().multiply(long_, product, product, spectrum);
    return convolver().inverse(long_, out, product, degree() - 1);
  }

  /// The short spectrum of -quotient f. A remainder is shorter than its size, so wrapping does no harm.
  Result<Residues> subtracted_multiple(ConstResidues quotient) const noexcept {
    const Residues product = MODLIFT_TRY(convolver().spectrum_of(dense_->space(), short_, quotient));
    convolver().multiply(short_, product, product, negated_spectrum_);
    return product;
  }

  Status reduce_by_transforms(Residues out, ConstResidues a, Residues quotient) const noexcept {
    MODLIFT_TRY(high_product(quotient, a.subspan(degree()), inverse_spectrum_));
    const Residues multiple = MODLIFT_TRY(dense_->space().take(degree()));
    MODLIFT_TRY(convolver().inverse(short_, multiple, MODLIFT_TRY(subtracted_multiple(quotient))));
    add_pointwise(dense_->ring(), multiple, a.first(degree()));
    if (a.size() > short_.size) add_pointwise(dense_->ring(), multiple, a.subspan(short_.size));
    std::copy(multiple.begin(), multiple.end(), out.begin());
    return {};
  }

  DenseArithmetic* dense_;
  Workspace space_;
  Residues f_;
  Residues inverse_;
  Convolver::Plan long_;   // for a product of two remainders
  Convolver::Plan short_;  // for one remainder
  Residues negated_spectrum_;
  Residues inverse_spectrum_;
};

}  // namespace modlift::detail
