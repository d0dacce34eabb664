// The roots of a polynomial that lie on a geometric sequence, by evaluating it there.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/poly/dense/any_ring.hpp>

namespace modlift::detail {

/// Appends the roots among `first` * `ratio`^k, for k below `count`, until there are `most`.
/// `evaluate(block)` gives multiples by units of the values at the next `size` points.
template <FiniteField F, class Evaluate>
Status collect_roots(const F& field, Element<F> first, Element<F> ratio, std::uint64_t count,
                     Elements<F> space, std::size_t most, Buffer<Element<F>>& roots, Evaluate evaluate) {
  const auto values = space.first(space.size() / 2);
  const auto powers = space.last(space.size() / 2);
  fill_powers(field, powers, field.one(), ratio);
  const Element<F> stride = field.mul(powers.back(), ratio);
  for (std::uint64_t k = 0; k < count && roots.size() < most;
       k += values.size(), first = field.mul(first, stride)) {
    MODLIFT_TRY(evaluate(values));
    const auto used = static_cast<std::size_t>(std::min<std::uint64_t>(values.size(), count - k));
    for (std::size_t j = 0; j < used; ++j) {
      if (is_zero(values[j])) MODLIFT_TRY(roots.push_back(field.mul(first, powers[j])));
    }
  }
  return {};
}

/// Chien's search, at a product for each coefficient and point.
template <FiniteField F>
Status chien_search(Context& context, const F& field, ConstElements<F> f, Element<F> first, Element<F> ratio,
                    std::uint64_t count, Buffer<Element<F>>& roots, Buffer<Element<F>>& space) {
  const std::size_t block =
      whole_vectors(static_cast<std::size_t>(std::clamp<std::uint64_t>(count, 1, small_code ? 8 : 256)));
  MODLIFT_TRY(space.resize(2 * (std::uint64_t{f.size()} + block)));
  const auto terms = space.span(0, f.size());
  const auto ratios = space.span(f.size(), f.size());
  fill_powers(field, terms, field.one(), first);
  fill_powers(field, ratios, field.one(), ratio);
  multiply_pointwise(field, terms, f);
  return collect_roots(field, first, ratio, count, space.span(2 * f.size(), 2 * block),
                       roots.size() + f.size() - 1, roots, [&](Elements<F> sums) {
                         std::fill(sums.begin(), sums.end(), Element<F>{});
                         evaluate_geometric(field, sums, terms, ratios);
                         return context.spend(std::uint64_t{block} * f.size());
                       });
}

/// Bluestein's method: with C(k) = k (k - 1) / 2, the exponent ij is C(i + j) - C(i) - C(j), so the values at
/// the powers of a ratio are a middle product. It lies in the arithmetic's workspace.
class Chirp {
 public:
  /// By an estimate, below this size of polynomial, Chien's search is faster.
  static constexpr std::size_t least_size = 96;

  /// For polynomials of `size` coefficients, and about `count` points. Needs: `ratio` is a unit.
  static Result<Chirp> create(DenseArithmetic& dense, std::size_t size, Residue<> ratio,
                              std::uint64_t count) noexcept {
    const Montgomery<>& ring = dense.ring();
    const std::uint64_t block =
        std::clamp<std::uint64_t>(count, 1, Convolver::size_for(3 * std::uint64_t{size}) - size + 1);
    Chirp chirp{dense};
    chirp.rising_ = MODLIFT_TRY(dense.space().take(block + size - 1));
    chirp.falling_ = MODLIFT_TRY(dense.space().take(size));
    chirp.twists_ = MODLIFT_TRY(dense.space().take(size));
    fill(ring, chirp.rising_, ratio);
    fill(ring, chirp.falling_, *ring.inverse(ratio));
    fill_powers(ring, chirp.twists_, ring.one(), power(ring, ratio, block));
    std::reverse(chirp.twists_.begin(), chirp.twists_.end());
    return chirp;
  }

  [[nodiscard]] std::size_t block() const noexcept { return rising_.size() + 1 - falling_.size(); }

  /// Turns a polynomial into the state for `next`.
  void start(Residues f) const noexcept {
    multiply_pointwise(dense_->ring(), f, falling_);
    std::reverse(f.begin(), f.end());
  }

  /// The values at the next `block()` points, each times a unit that is the same for every polynomial.
  Status next(Residues values, Residues state) const noexcept {
    MODLIFT_TRY(dense_->multiply(values, state, rising_, state.size() - 1));
    multiply_pointwise(dense_->ring(), state, twists_);
    return {};
  }

 private:
  explicit Chirp(DenseArithmetic& dense) noexcept : dense_(&dense) {}

  /// out[k] = ratio^C(k). The second half of each power of two follows from C(n + k) = C(n) + nk + C(k).
  static void fill(const Montgomery<>& ring, Residues out, Residue<> ratio) noexcept {
    out[0] = ring.one();
    Residue<> stride = ratio;
    for (std::size_t n = 1; n < out.size(); n *= 2, stride = ring.mul(stride, stride)) {
      const Residues next = out.subspan(n, std::min(n, out.size() - n));
      fill_powers(ring, next, ring.mul(out[n - 1], power(ring, ratio, n - 1)), stride);
      multiply_pointwise(ring, next, out.first(next.size()));
    }
  }

  DenseArithmetic* dense_;
  Residues rising_;   // ratio^C(k)
  Residues falling_;  // ratio^-C(k)
  Residues twists_;   // ratio^(k block), highest first
};

/// The search at about log(size) products for each point.
inline Status chirp_search(DenseArithmetic& dense, const PrimeField& field, ConstResidues f, Residue<> first,
                           Residue<> ratio, std::uint64_t count, Buffer<Residue<>>& roots) noexcept {
  const Workspace::Frame frame{dense.space()};
  const Chirp chirp = MODLIFT_TRY(Chirp::create(dense, f.size(), ratio, count));
  const Residues state = MODLIFT_TRY(dense.space().take(f.size()));
  const Residues space = MODLIFT_TRY(dense.space().take(2 * std::uint64_t{chirp.block()}));
  fill_powers(field, state, field.one(), first);
  multiply_pointwise(field, state, f);
  chirp.start(state);
  return collect_roots(field, first, ratio, count, space, roots.size() + f.size() - 1, roots,
                       [&](Residues values) { return chirp.next(values, state); });
}

}  // namespace modlift::detail
