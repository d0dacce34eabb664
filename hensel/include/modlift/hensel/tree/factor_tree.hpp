// Monic coprime factors modulo p^k, paired off into a tree. The lift and the diophantine solver both walk it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/start/errors.hpp>
#include <modlift/modarith/rings/precision.hpp>
#include <modlift/poly/dense/prime_power_arithmetic.hpp>
#include <modlift/poly/dense/word_gcd.hpp>
#include <utility>

namespace modlift {

/// Whether each step of a lift doubles the precision, or gains one digit.
enum class Lifting : std::uint8_t { quadratic, linear };

namespace detail {

/// Solves x h + y g = c, with x shorter than g, for monic g and h.
class CoprimePair {
 public:
  /// All three are natural numbers. `inverse` is that of h modulo g, to some precision.
  static Result<CoprimePair> create(const PowerArithmetic& arithmetic, LimbRange g, LimbRange h,
                                    LimbRange inverse) {
    CoprimePair pair{arithmetic};
    pair.g_.monic = MODLIFT_TRY(arithmetic.from_naturals(g));
    pair.h_ = MODLIFT_TRY(arithmetic.from_naturals(h));
    pair.inverse_ = MODLIFT_TRY(arithmetic.from_naturals(inverse));
    MODLIFT_TRY(arithmetic.prepare(pair.g_, std::max(g.size(), h.size()) - 1));
    return pair;
  }

  [[nodiscard]] const PowerArithmetic& arithmetic() const noexcept { return arithmetic_; }

  /// Doubles the precision of the inverse t, to t + t (1 - t h), and gives it as natural numbers.
  Result<LimbArray> sharpen() {
    const PrimePowerRing& ring = arithmetic_.ring();
    auto error = MODLIFT_TRY(arithmetic_.multiply_modulo(inverse_, h_, g_));
    if (error.size() != 0) ring.sub(error[0], error[0], ring.one());
    error = MODLIFT_TRY(arithmetic_.multiply_modulo(inverse_, error, g_));
    for (std::size_t i = 0; i < error.size(); ++i) ring.sub(inverse_[i], inverse_[i], error[i]);
    return arithmetic_.to_naturals(inverse_);
  }

  /// Needs: `c` has as many coefficients as g h has degree.
  Status solve(LimbRange c, LimbArray& x, LimbArray& y) const {
    x = MODLIFT_TRY(arithmetic_.remainder(c, g_));
    x = MODLIFT_TRY(arithmetic_.multiply_modulo(x, inverse_, g_));
    y = MODLIFT_TRY(arithmetic_.subtract_product(c, x, h_, g_.degree(), c.size() - g_.degree()));
    y = MODLIFT_TRY(arithmetic_.quotient(y, g_));
    return {};
  }

 private:
  explicit CoprimePair(const PowerArithmetic& arithmetic) noexcept : arithmetic_(arithmetic) {}

  const PowerArithmetic& arithmetic_;
  PowerArithmetic::Divisor g_;
  LimbArray h_;
  LimbArray inverse_;
};

/// The factors are the first nodes, and each further node is the product of the two of least degree that are
/// left. Coefficients are kept as natural numbers, which mean the same at every precision.
class FactorTree {
 public:
  /// Gives the monic product that the factors are to have, in the ring of the arithmetic.
  using Product = FunctionRef<Result<LimbArray>(const PowerArithmetic&)>;

  FactorTree(Context& context, const PrimeField& field) noexcept
      : context_(context), field_(field), convolver_(context), nodes_(context) {}

  [[nodiscard]] NaturalConvolver& convolver() noexcept { return convolver_; }
  [[nodiscard]] std::uint64_t precision() const noexcept { return precision_; }
  [[nodiscard]] std::size_t factors() const noexcept { return factors_; }
  [[nodiscard]] LimbRange factor(std::size_t i) const noexcept { return nodes_[i].value; }
  [[nodiscard]] LimbRange product() const noexcept { return nodes_.back().value; }

  /// Needs: one arithmetic for all the factors and for `build`.
  Status add_factor(const PowerArithmetic& arithmetic, LimbRange residues) {
    if (residues.size() == 0 || is_zero(arithmetic.ring().reduce_to_field(residues[residues.size() - 1]))) {
      return image_loses_degree;
    }
    const auto monic = MODLIFT_TRY(arithmetic.monic(residues));
    Node leaf;
    leaf.value = MODLIFT_TRY(arithmetic.to_naturals(monic));
    MODLIFT_TRY(nodes_.push_back(std::move(leaf)));
    ++factors_;
    return {};
  }

  Status build(const PowerArithmetic& arithmetic) {
    if (factors_ == 0) return Error{Errc::bad_input, "at least one image is needed"};
    precision_ = arithmetic.ring().exponent();
    MODLIFT_TRY(nodes_.reserve(2 * std::uint64_t{factors_} - 1));
    auto left = MODLIFT_TRY(allocate<std::size_t>(context_, factors_));
    for (std::size_t i = 0; i < factors_; ++i) left[i] = i;
    const auto take_least = [&] {
      std::iter_swap(left.end() - 1,
                     std::min_element(left.begin(), left.end(), [&](std::size_t i, std::size_t j) {
                       return nodes_[i].value.size() < nodes_[j].value.size();
                     }));
      const std::size_t least = left.back();
      left.pop_back();
      return least;
    };
    DenseArithmetic dense{context_, arithmetic.ring().field()};
    while (left.size() > 1) {
      MODLIFT_TRY(context_.spend(left.size()));
      const std::size_t smaller = take_least();
      MODLIFT_TRY(join(arithmetic, dense, smaller, take_least()));
      left.push_reserved(nodes_.size() - 1);
    }
    return {};
  }

  /// One step of the lift towards the precision `target`. Needs: the factors multiply to `product` so far.
  Status lift_towards(std::uint64_t target, Lifting method, Product product) {
    const std::uint64_t next = method == Lifting::linear ? precision_ + 1 : next_towards(target);
    MODLIFT_TRY(set_product(next, product));
    const auto reached = MODLIFT_TRY(PrimePowerRing::create(context_, field_, precision_));
    MODLIFT_TRY(walk(next - precision_, [&](std::size_t node, const CoprimePair& pair) -> Status {
      LimbArray& g = nodes_[nodes_[node].smaller].value;
      LimbArray& h = nodes_[nodes_[node].larger].value;
      const auto error = MODLIFT_TRY(error_of(pair.arithmetic().ring(), nodes_[node].value, g, h, reached));
      LimbArray g_digits;
      LimbArray h_digits;
      MODLIFT_TRY(pair.solve(error, g_digits, h_digits));
      MODLIFT_TRY(add_digits(pair.arithmetic(), g, g_digits, reached));
      return add_digits(pair.arithmetic(), h, h_digits, reached);
    }));
    precision_ = next;
    return {};
  }

  /// The numerators of the partial fractions of c over the product, as residues at the tree's precision.
  /// Needs: `c` has as many coefficients as the product has degree.
  Result<Buffer<LimbArray>> partial_fractions(LimbArray c) {
    auto parts = MODLIFT_TRY(allocate<LimbArray>(context_, nodes_.size()));
    parts.back() = std::move(c);
    MODLIFT_TRY(walk(precision_, [&](std::size_t node, const CoprimePair& pair) {
      return pair.solve(std::exchange(parts[node], {}), parts[nodes_[node].smaller],
                        parts[nodes_[node].larger]);
    }));
    parts.truncate(factors_);
    return parts;
  }

 private:
  struct Node {
    LimbArray value;
    LimbArray inverse;  // Of the larger factor, modulo the smaller.
    std::size_t smaller = 0;
    std::size_t larger = 0;
  };
  using Visit = FunctionRef<Status(std::size_t, const CoprimePair&)>;

  /// The last doubling is made in two halves, which spares the inverses theirs.
  [[nodiscard]] std::uint64_t next_towards(std::uint64_t target) const noexcept {
    constexpr std::uint64_t least_halved_bits = 512;  // Measured: below, two steps cost more than that saves.
    const std::uint64_t gap = next_precision(precision_, target) - precision_;
    const bool halves = !small_code && precision_ + gap == target && gap > inverse_precision_ &&
                        gap * bit_length(field_.order() - 1) >= least_halved_bits;
    return precision_ + (halves ? gap - gap / 2 : gap);
  }

  Status join(const PowerArithmetic& arithmetic, DenseArithmetic& dense, std::size_t smaller,
              std::size_t larger) {
    const auto g = MODLIFT_TRY(arithmetic.from_naturals(nodes_[smaller].value));
    const auto h = MODLIFT_TRY(arithmetic.from_naturals(nodes_[larger].value));
    Node node{{}, {}, smaller, larger};
    node.value = MODLIFT_TRY(arithmetic.multiply(g, h));
    node.value = MODLIFT_TRY(arithmetic.to_naturals(node.value));
    node.inverse = MODLIFT_TRY(invert_image(arithmetic.ring(), dense, g, h));
    nodes_.push_reserved(std::move(node));
    return {};
  }

  /// The inverse of h modulo g and p. Needs: g is no longer than h.
  Result<LimbArray> invert_image(const PrimePowerRing& ring, DenseArithmetic& dense, LimbRange g,
                                 LimbRange h) {
    const std::size_t size = h.size();
    auto space = MODLIFT_TRY(allocate<Residue<>>(context_, 4 * std::uint64_t{size}));
    for (std::size_t i = 0; i < size; ++i) {
      if (i < g.size()) space[i] = ring.reduce_to_field(g[i]);
      space[size + i] = ring.reduce_to_field(h[i]);
      MODLIFT_TRY(context_.spend(product_work(ring.width())));
    }
    const Residues cofactor = space.span(3 * size, size);
    const Residues gcd = MODLIFT_TRY(extended_gcd(dense, space.span(0, size), space.span(size, size),
                                                  space.span(2 * size, size), cofactor));
    if (gcd.size() != 1) return images_not_coprime;
    auto inverse = MODLIFT_TRY(LimbArray::zeros(context_, g.size() - 1, 1));
    for (std::size_t i = 0; i < inverse.size(); ++i) inverse[i][0] = field_.value(cofactor[i]);
    return inverse;
  }

  Status set_product(std::uint64_t precision, Product product) {
    const auto ring = MODLIFT_TRY(PrimePowerRing::create(context_, field_, precision));
    const PowerArithmetic arithmetic{convolver_, ring};
    const auto residues = MODLIFT_TRY(product(arithmetic));
    nodes_.back().value = MODLIFT_TRY(arithmetic.to_naturals(residues));
    return {};
  }

  /// Visits the products from the top down, with inverses of at least the precision `needed`.
  Status walk(std::uint64_t needed, Visit visit) {
    do {
      const bool sharpen = inverse_precision_ < needed;
      if (sharpen) inverse_precision_ = next_precision(inverse_precision_, precision_);
      const auto ring = MODLIFT_TRY(PrimePowerRing::create(context_, field_, inverse_precision_));
      const PowerArithmetic arithmetic{convolver_, ring};
      for (std::size_t i = nodes_.size(); i-- > factors_;) {
        Node& node = nodes_[i];
        auto pair = MODLIFT_TRY(CoprimePair::create(arithmetic, nodes_[node.smaller].value,
                                                    nodes_[node.larger].value, node.inverse));
        if (sharpen) node.inverse = MODLIFT_TRY(pair.sharpen());
        if (inverse_precision_ >= needed) MODLIFT_TRY(visit(i, pair));
      }
    } while (inverse_precision_ < needed);
    return {};
  }

  /// (f - g h) / `reached`, without the leading coefficient, which is zero.
  Result<LimbArray> error_of(const PrimePowerRing& ring, LimbRange f, LimbRange g, LimbRange h,
                             const PrimePowerRing& reached) {
    const std::size_t width = std::max(f.width(), g.width() + h.width() + 1);
    auto error = MODLIFT_TRY(ring.residues(context_, f.size() - 1));
    auto space = MODLIFT_TRY(LimbArray::zeros(context_, 2, width));
    const Limbs difference = space[0];
    const Limbs quotient = space[1].first(width - reached.modulus().size() + 1);
    MODLIFT_TRY(convolver_.multiply(g, h, 0, error.size(), width, [&](std::size_t i, Limbs sum) {
      copy_limbs(difference, f[i]);
      const bool negative = limbs_less(difference, sum);
      subtract_limbs(difference, negative ? sum : difference, negative ? difference : sum);
      reached.divide_by_modulus(quotient, difference);
      ring.from_limbs(error[i], quotient);
      if (negative) ring.neg(error[i], error[i]);
    }));
    return error;
  }

  /// factor += `reached` * digits. The bounds on such terms at least double from step to step, so the sum
  /// stays below twice the last.
  Status add_digits(const PowerArithmetic& arithmetic, LimbArray& factor, LimbRange digits,
                    const PrimePowerRing& reached) {
    const auto values = MODLIFT_TRY(arithmetic.to_naturals(digits));
    const std::uint64_t bits = limb_bits(reached.modulus()) + limb_bits(arithmetic.ring().modulus()) + 1;
    auto sum =
        MODLIFT_TRY(LimbArray::zeros(context_, factor.size(), static_cast<std::size_t>((bits + 63) / 64)));
    for (std::size_t i = 0; i < sum.size(); ++i) {
      copy_limbs(sum[i], factor[i]);
      if (i < values.size()) reached.add_multiple_of_modulus(sum[i], values[i]);
      MODLIFT_TRY(context_.spend(std::uint64_t{sum.width()} * values.width()));
    }
    factor = std::move(sum);
    return {};
  }

  Context& context_;
  PrimeField field_;
  NaturalConvolver convolver_;
  Buffer<Node> nodes_;
  std::size_t factors_ = 0;
  std::uint64_t precision_ = 1;
  std::uint64_t inverse_precision_ = 1;
};

}  // namespace detail
}  // namespace modlift
