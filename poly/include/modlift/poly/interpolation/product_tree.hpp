// The product of many linear factors modulo a word, and evaluation at their roots.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/dense/word_arithmetic.hpp>
#include <span>

namespace modlift::detail {

/// out = the product of the x - nodes[i]. Needs: `out` is one longer than `nodes`.
inline Status multiply_linear_factors(DenseArithmetic& dense, Residues out, ConstResidues nodes) noexcept {
  constexpr std::size_t one_by_one = 8;
  const Montgomery<>& ring = dense.ring();
  if (nodes.size() <= one_by_one) {
    out.back() = ring.one();
    for (std::size_t low = nodes.size(); low-- > 0;) {
      out[low] = {};
      for (std::size_t i = low; i < nodes.size(); ++i)
        out[i] = ring.sub(out[i], ring.mul(out[i + 1], nodes[low]));
    }
    return {};
  }
  const Workspace::Frame frame{dense.space()};
  const std::size_t half = nodes.size() / 2;
  const Residues halves = MODLIFT_TRY(dense.space().take(nodes.size() + 2));
  MODLIFT_TRY(multiply_linear_factors(dense, halves.first(half + 1), nodes.first(half)));
  MODLIFT_TRY(multiply_linear_factors(dense, halves.subspan(half + 1), nodes.subspan(half)));
  return dense.multiply(out, halves.first(half + 1), halves.subspan(half + 1));
}

/// The product M of the x - nodes[i], with those of each half of the nodes, each quarter, and so on. It lies
/// in the arithmetic's workspace, and refers to the nodes. Building and each evaluation cost M(n) log n.
class ProductTree {
 public:
  /// Needs: there is a node.
  static Result<ProductTree> create(DenseArithmetic& dense, ConstResidues nodes) noexcept {
    ProductTree tree{dense, nodes};
    while (nodes.size() >> tree.depth_ > leaf_size) ++tree.depth_;
    tree.products_ = MODLIFT_TRY(dense.space().take((tree.depth_ + std::uint64_t{1}) * nodes.size() +
                                                    (std::uint64_t{2} << tree.depth_)));
    for (unsigned level = tree.depth_ + 1; level-- > 0;) {
      for (std::size_t i = 0; i >> level == 0; ++i) {
        const Residues product = tree.product(level, i);
        MODLIFT_TRY(level == tree.depth_ ? multiply_linear_factors(dense, product, tree.part(nodes, level, i))
                                         : dense.multiply(product, tree.product(level + 1, 2 * i),
                                                          tree.product(level + 1, 2 * i + 1)));
      }
    }
    return tree;
  }

  [[nodiscard]] ConstResidues root() const noexcept { return product(0, 0); }

  /// Replaces a polynomial with a coefficient for each node by its values there.
  Status evaluate(Residues values) const noexcept {
    const Workspace::Frame frame{dense_->space()};
    const Residues copy = MODLIFT_TRY(dense_->space().take_copy(values));
    if (depth_ == 0) {
      evaluate_points(dense_->ring(), values, copy, nodes_);
      return {};
    }
    const Residues inverse = MODLIFT_TRY(dense_->space().take(values.size()));
    MODLIFT_TRY(dense_->reciprocal(inverse, root()));
    MODLIFT_TRY(dense_->multiply(values, copy, inverse, values.size() - 1));
    return evaluate_fraction(values);
  }

  /// The same for the polynomial N, given the quotient of N x^n by M. A half's fraction is the fractional
  /// part of the whole's, times the other half's product (Bernstein's scaled remainder tree).
  Status evaluate_fraction(Residues values) const noexcept {
    const Workspace::Frame frame{dense_->space()};
    const Residues scratch = MODLIFT_TRY(dense_->space().take(values.size()));
    for (unsigned level = 1; level <= depth_; ++level) {
      std::copy(values.begin(), values.end(), scratch.begin());
      for (std::size_t i = 0; i >> level == 0; ++i) {
        const ConstResidues other = product(level, i ^ 1);
        MODLIFT_TRY(dense_->multiply(part(values, level, i), part(scratch, level - 1, i / 2), other,
                                     other.size() - 1));
      }
    }
    for (std::size_t i = 0; i >> depth_ == 0; ++i) {
      const Residues leaf = part(values, depth_, i);
      const Residues remainder = scratch.first(leaf.size());
      MODLIFT_TRY(dense_->multiply(remainder, leaf, product(depth_, i), leaf.size()));
      evaluate_points(dense_->ring(), leaf, remainder, part(nodes_, depth_, i));
    }
    return {};
  }

 private:
  static constexpr std::size_t leaf_size = 127;  // An estimate of how far Horner's rule is faster.

  ProductTree(DenseArithmetic& dense, ConstResidues nodes) noexcept : dense_(&dense), nodes_(nodes) {}

  [[nodiscard]] std::size_t start(unsigned level, std::size_t i) const noexcept {
    return static_cast<std::size_t>(std::uint64_t{nodes_.size()} * i >> level);
  }
  template <class T>
  [[nodiscard]] std::span<T> part(std::span<T> each, unsigned level, std::size_t i) const noexcept {
    return each.subspan(start(level, i), start(level, i + 1) - start(level, i));
  }
  [[nodiscard]] Residues product(unsigned level, std::size_t i) const noexcept {
    const std::size_t before = level * nodes_.size() + (std::size_t{1} << level);
    return products_.subspan(before + start(level, i) + i, part(nodes_, level, i).size() + 1);
  }

  DenseArithmetic* dense_;
  ConstResidues nodes_;
  unsigned depth_ = 0;
  Residues products_;
};

}  // namespace modlift::detail
