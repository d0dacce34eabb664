// Monic coprime factors modulo p^k, paired off into a tree. The lift and the diophantine solver both walk it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/start/errors.hpp>
#include <modlift/hensel/tree/subtrees.hpp>
#include <modlift/modarith/integers/crt.hpp>
#include <modlift/modarith/rings/precision.hpp>
#include <modlift/modarith/runtime/turns.hpp>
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
    while (left.size() > 1) {
      MODLIFT_TRY(context_.spend(left.size()));
      const std::size_t smaller = take_least();
      MODLIFT_TRY(join(arithmetic, smaller, take_least()));
      left.push_reserved(nodes_.size() - 1);
    }
    const PrimeField& field = arithmetic.ring().field();
    if constexpr (!small_code) {
      if (const std::uint64_t work = 256 * std::uint64_t{product().size()}; workers_for(context_, work) > 1) {
        return parallel(context_, factors_ - 1, work, [&](Context& local, std::size_t i) {
          DenseArithmetic dense{local, field};
          return invert_image(dense, nodes_[nodes_.size() - 1 - i]);
        });
      }
    }
    DenseArithmetic dense{context_, field};
    for (Node& node : nodes_.span().subspan(factors_)) MODLIFT_TRY(invert_image(dense, node));
    return {};
  }

  /// One step of the lift towards the precision `target`. Needs: the factors multiply to `product` so far.
  Status lift_towards(std::uint64_t target, Lifting method, Product product) {
    const std::uint64_t next = method == Lifting::linear ? precision_ + 1 : next_towards(target);
    MODLIFT_TRY(set_product(next, product));
    const auto ring = MODLIFT_TRY(PrimePowerRing::create(context_, field_, precision_));
    const PowerArithmetic shared{convolver_, ring};
    MODLIFT_TRY(shared.hire(subtree_workers()));
    MODLIFT_TRY(
        walk(next - precision_, [&](std::size_t node, const CoprimePair& pair, std::size_t worker) -> Status {
          if constexpr (!small_code) {
            if (worker != 0)
              return correct(nodes_[node], pair, {pair.arithmetic().convolver(), shared.ring(worker)});
          }
          return correct(nodes_[node], pair, shared);
        }));
    precision_ = next;
    return {};
  }

  /// The numerators of the partial fractions of c over the product, as residues at the tree's precision.
  /// Needs: `c` has as many coefficients as the product has degree.
  Result<Buffer<LimbArray>> partial_fractions(LimbArray c) {
    auto parts = MODLIFT_TRY(allocate<LimbArray>(context_, nodes_.size()));
    parts.back() = std::move(c);
    MODLIFT_TRY(walk(precision_, [&](std::size_t node, const CoprimePair& pair, std::size_t /*worker*/) {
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
  using Visit = FunctionRef<Status(std::size_t node, const CoprimePair&, std::size_t worker)>;

  /// The last doubling is made in two halves, which spares the inverses theirs.
  [[nodiscard]] std::uint64_t next_towards(std::uint64_t target) const noexcept {
    constexpr std::uint64_t least_halved_bits = 512;  // Measured: below, two steps cost more than that saves.
    const std::uint64_t gap = next_precision(precision_, target) - precision_;
    const bool halves = !small_code && precision_ + gap == target && gap > inverse_precision_ &&
                        gap * bit_length(field_.order() - 1) >= least_halved_bits;
    return precision_ + (halves ? gap - gap / 2 : gap);
  }

  Status join(const PowerArithmetic& arithmetic, std::size_t smaller, std::size_t larger) {
    const auto g = MODLIFT_TRY(arithmetic.from_naturals(nodes_[smaller].value));
    const auto h = MODLIFT_TRY(arithmetic.from_naturals(nodes_[larger].value));
    Node node{{}, {}, smaller, larger};
    node.value = MODLIFT_TRY(arithmetic.multiply(g, h));
    node.value = MODLIFT_TRY(arithmetic.to_naturals(node.value));

    nodes_.push_reserved(std::move(node));
    return {};
  }

  /// Gives a node its inverse modulo p.
  Status invert_image(DenseArithmetic& dense, Node& node) {
    const LimbRange g = nodes_[node.smaller].value;
    const LimbRange h = nodes_[node.larger].value;
    const std::size_t size = h.size();
    auto space = MODLIFT_TRY(allocate<Residue<>>(dense.context(), 4 * std::uint64_t{size}));

    for (std::size_t i = 0; i < size; ++i) {
      if (i < g.size()) space[i] = reduce_by_horner(field_, SignedLimbs{g[i]});
      space[size + i] = reduce_by_horner(field_, SignedLimbs{h[i]});
      MODLIFT_TRY(dense.context().spend(8 + h.width()));
    }
    const Residues cofactor = space.span(3 * size, size);
    const Residues gcd = MODLIFT_TRY(extended_gcd(dense, space.span(0, size), space.span(size, size),
                                                  space.span(2 * size, size), cofactor));
    if (gcd.size() != 1) return images_not_coprime;
    node.inverse = MODLIFT_TRY(LimbArray::zeros(dense.context(), g.size() - 1, 1));
    for (std::size_t i = 0; i + 1 < g.size(); ++i) node.inverse[i][0] = field_.value(cofactor[i]);
    return {};
  }

  Status set_product(std::uint64_t precision, Product product) {
    const auto ring = MODLIFT_TRY(PrimePowerRing::create(context_, field_, precision));
    const PowerArithmetic arithmetic{convolver_, ring};
    const auto residues = MODLIFT_TRY(product(arithmetic));
    nodes_.back().value = MODLIFT_TRY(arithmetic.to_naturals(residues));
    return {};
  }

  /// How many workers to give whole subtrees to.
  [[nodiscard]] std::size_t subtree_workers() const noexcept {
    constexpr std::uint64_t work_for_limb = 256;  // A step takes a dozen products at each node.
    return factors_ < 4 ? 1 : workers_for(context_, work_for_limb * product().size() * product().width());
  }

  /// Visits the products from the top down, with inverses of at least the precision `needed`.
  Status walk(std::uint64_t needed, Visit visit) {
    Buffer<std::size_t> owners;
    const std::size_t workers = subtree_workers();
    if (!small_code && workers > 1)
      owners = MODLIFT_TRY(deal_subtrees<Node>(context_, nodes_.span(), factors_, workers));
    do {
      const bool sharpen = inverse_precision_ < needed;
      if (sharpen) inverse_precision_ = next_precision(inverse_precision_, precision_);
      const auto visit_own = [&](const PowerArithmetic& arithmetic, std::size_t worker) -> Status {
        for (std::size_t i = nodes_.size(); i-- > factors_;) {
          if (!small_code && workers > 1 && owners[i] != worker) continue;
          Node& node = nodes_[i];
          auto pair = MODLIFT_TRY(CoprimePair::create(arithmetic, nodes_[node.smaller].value,
                                                      nodes_[node.larger].value, node.inverse));
          if (sharpen) node.inverse = MODLIFT_TRY(pair.sharpen());
          if (inverse_precision_ >= needed) MODLIFT_TRY(visit(i, pair, worker));
        }
        return {};
      };
      const auto ring = MODLIFT_TRY(PrimePowerRing::create(context_, field_, inverse_precision_));
      const PowerArithmetic arithmetic{convolver_, ring};
      MODLIFT_TRY(visit_own(arithmetic, 0));
      if (small_code || workers == 1) continue;
      MODLIFT_TRY(arithmetic.hire(workers));
      MODLIFT_TRY(parallel(context_, workers, least_parallel_work, [&](Context& local, std::size_t task) {
        NaturalConvolver convolver{local};
        return visit_own({convolver, arithmetic.ring(task + 1)}, task + 1);
      }));
    } while (inverse_precision_ < needed);
    return {};
  }

  /// Gives a node's two factors their next digits, above the precision that is `reached`.
  Status correct(const Node& node, const CoprimePair& pair, const PowerArithmetic& reached) {
    LimbArray& g = nodes_[node.smaller].value;
    LimbArray& h = nodes_[node.larger].value;
    const auto error = MODLIFT_TRY(error_of(pair.arithmetic(), node.value, g, h, reached));
    LimbArray g_digits;
    LimbArray h_digits;
    MODLIFT_TRY(pair.solve(error, g_digits, h_digits));
    MODLIFT_TRY(add_digits(pair.arithmetic(), g, g_digits, reached));
    return add_digits(pair.arithmetic(), h, h_digits, reached);
  }

  /// (f - g h) / `reached`, without the leading coefficient, which is zero.
  static Result<LimbArray> error_of(const PowerArithmetic& arithmetic, LimbRange f, LimbRange g, LimbRange h,
                                    const PowerArithmetic& reached) {
    const std::size_t width = std::max(f.width(), g.width() + h.width() + 1);
    auto error = MODLIFT_TRY(arithmetic.ring().residues(arithmetic.context(), f.size() - 1));
    const std::size_t workers = small_code ? 1 : MODLIFT_TRY(reached.hire_for(error.size(), 2));
    MODLIFT_TRY(arithmetic.hire(workers));
    // A row is longer than it need be by a cache line, which keeps the workers apart.
    auto space = MODLIFT_TRY(LimbArray::zeros(arithmetic.context(), small_code ? 1 : workers + 1,
                                              2 * width + (small_code ? 0 : 16)));
    MODLIFT_TRY(arithmetic.convolver().multiply(
        g, h, 0, error.size(), width, workers,
        [&](Context& local, std::size_t worker, std::size_t i, Limbs sum) -> Status {
          const Limbs difference = space[worker].first(width);
          const Limbs quotient = space[worker].subspan(width, width - reached.ring().modulus().size() + 1);
          copy_limbs(difference, f[i]);
          const bool negative = limbs_less(difference, sum);
          subtract_limbs(difference, negative ? sum : difference, negative ? difference : sum);
          const PrimePowerRing& lower = reached.ring(worker);
          const PrimePowerRing& ring = arithmetic.ring(worker);
          MODLIFT_TRY(ring_step(local, lower, 1, [&] { lower.divide_by_modulus(quotient, difference); }));
          return ring_step(local, ring, 1, [&] {
            ring.from_limbs(error[i], quotient);
            if (negative) ring.neg(error[i], error[i]);
          });
        }));
    return error;
  }

  /// factor += `reached` * digits. The bounds on such terms at least double from step to step, so the sum
  /// stays below twice the last.
  static Status add_digits(const PowerArithmetic& arithmetic, LimbArray& factor, LimbRange digits,
                           const PowerArithmetic& reached) {
    const auto values = MODLIFT_TRY(arithmetic.to_naturals(digits));
    const std::uint64_t bits =
        limb_bits(reached.ring().modulus()) + limb_bits(arithmetic.ring().modulus()) + 1;
    auto sum = MODLIFT_TRY(
        LimbArray::zeros(reached.context(), factor.size(), static_cast<std::size_t>((bits + 63) / 64)));
    const std::size_t workers = small_code ? 1 : MODLIFT_TRY(reached.hire_for(values.size()));
    MODLIFT_TRY(step_in_turns(reached.context(), workers, sum.size(),
                              [&](Context& local, std::size_t worker, std::size_t i) {
                                copy_limbs(sum[i], factor[i]);
                                return ring_step(local, reached.ring(worker), 1, [&] {
                                  if (i < values.size())
                                    reached.ring(worker).add_multiple_of_modulus(sum[i], values[i]);
                                });
                              }));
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
