// Wide integers to their residues modulo many primes and back, in time that is nearly linear in the width.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/digit_reduction.hpp>
#include <modlift/modarith/integers/limb_arithmetic.hpp>
#include <modlift/modarith/integers/long_arithmetic.hpp>
#include <modlift/modarith/primes/prime_field.hpp>
#include <span>

namespace modlift::detail {

/// Primes, with the products of their halves, quarters and so on. In a matrix of residues, row i belongs to
/// prime i, and each column is one integer. The products are taken from the arithmetic, and live as long as
/// its arrays.
class PrimeTree {
 public:
  /// Needs: at least one prime, and none is 2. The fields outlive the tree.
  static Result<PrimeTree> create(LimbArithmetic& arithmetic, std::span<const PrimeField> fields) noexcept {
    PrimeTree tree{arithmetic, fields};
    const std::uint64_t levels = bit_length(std::uint64_t{fields.size() - 1}) + 1;
    tree.products_ = MODLIFT_TRY(arithmetic.take(levels * fields.size()));
    MODLIFT_TRY(tree.multiply(tree.root()));
    return tree;
  }

  /// The product of the primes, in a limb for each.
  [[nodiscard]] ConstLimbs modulus() const noexcept { return product(root()); }

  /// Column j becomes the residues of `number(j)`. Needs: none has more than `widest` limbs.
  Status reduce(MatrixView<Residue<>> out, std::size_t widest, IntegerSource number) const noexcept {
    return reduce(root(), out, widest, number);
  }

  /// The natural number below the modulus M that is congruent to the sum of digits[i] M / p_i. It replaces
  /// the digits. Needs: each is below its prime.
  Status combine(Limbs digits) const noexcept { return combine(root(), digits); }

 private:
  /// With up to so many primes, or limbs in the integers, a product for each digit and prime is faster than
  /// the divisions. Measured times are about level from 1,024 to 4,096.
  static constexpr std::size_t most_direct = 2048;

  /// A run of primes. Its product has a limb for each, in their places in the row of its level.
  struct Node {
    std::size_t level;
    std::size_t first;
    std::size_t size;

    [[nodiscard]] std::array<Node, 2> halves() const noexcept {
      return {{{level + 1, first, size / 2}, {level + 1, first + size / 2, size - size / 2}}};
    }
  };

  PrimeTree(LimbArithmetic& arithmetic, std::span<const PrimeField> fields) noexcept
      : arithmetic_(arithmetic), fields_(fields) {}

  [[nodiscard]] Node root() const noexcept { return {0, 0, fields_.size()}; }
  [[nodiscard]] Limbs product(Node node) const noexcept {
    return products_.subspan(node.level * fields_.size() + node.first, node.size);
  }

  Status multiply(Node node) const noexcept {
    if (node.size == 1) {
      product(node)[0] = fields_[node.first].modulus();
      return {};
    }
    const auto [low, high] = node.halves();
    MODLIFT_TRY(multiply(low));
    MODLIFT_TRY(multiply(high));
    return arithmetic_.multiply(product(node), product(low), product(high));
  }

  Status combine(Node node, Limbs digits) const noexcept {
    if (node.size == 1) return {};
    const auto [low, high] = node.halves();
    MODLIFT_TRY(combine(low, digits.first(low.size)));
    MODLIFT_TRY(combine(high, digits.last(high.size)));
    const LimbArithmetic::Frame frame{arithmetic_};
    const Limbs terms = MODLIFT_TRY(arithmetic_.take(2 * std::uint64_t{node.size}));
    MODLIFT_TRY(arithmetic_.multiply(terms.first(node.size), product(high), digits.first(low.size)));
    MODLIFT_TRY(arithmetic_.multiply(terms.last(node.size), product(low), digits.last(high.size)));
    if (add_limbs(digits, terms, terms.last(node.size)) || !limbs_less(digits, product(node))) {
      subtract_limbs(digits, digits, product(node));
    }
    return {};
  }

  /// `out` has the rows of the node.
  Status reduce(Node node, MatrixView<Residue<>> out, std::size_t widest,
                IntegerSource number) const noexcept {
    if (node.size <= most_direct / 2 || widest <= most_direct) {
      return reduce_by_digits(arithmetic_, out, fields_.subspan(node.first, node.size), widest, number);
    }
    const ConstLimbs modulus = significant(product(node));
    if (widest <= modulus.size()) return reduce_halves(node, out, widest, number);

    const LimbArithmetic::Frame frame{arithmetic_};
    const auto divisor =
        MODLIFT_TRY(arithmetic_.prepare(modulus, quotient_size(widest, modulus.size()), out.columns));
    // The remainders follow one another, after the offset at which each ends.
    std::uint64_t total = out.columns;
    for (std::size_t j = 0; j < out.columns; ++j) total += std::min(number(j).limbs.size(), modulus.size());
    const Limbs rests = MODLIFT_TRY(arithmetic_.take(total));
    const auto rest = [&](std::size_t j) {
      const auto begin = static_cast<std::size_t>(j == 0 ? out.columns : rests[j - 1]);
      return rests.subspan(begin, static_cast<std::size_t>(rests[j]) - begin);
    };
    for (std::size_t j = 0; j < out.columns; ++j) {
      rests[j] = (j == 0 ? out.columns : rests[j - 1]) + std::min(number(j).limbs.size(), modulus.size());
      MODLIFT_TRY(arithmetic_.divide({}, rest(j), number(j).limbs, divisor));
    }
    return reduce_halves(node, out, modulus.size(), [&](std::size_t j) {
      return SignedLimbs{rest(j), number(j).negative};
    });
  }

  Status reduce_halves(Node node, MatrixView<Residue<>> out, std::size_t widest,
                       IntegerSource number) const noexcept {
    for (const Node half : node.halves()) {
      Residue<>* const rows = out.data + (half.first - node.first) * out.stride;
      MODLIFT_TRY(reduce(half, {rows, half.size, out.columns, out.stride}, widest, number));
    }
    return {};
  }

  LimbArithmetic& arithmetic_;
  std::span<const PrimeField> fields_;
  Limbs products_;
};

/// Sets out[i] to the residue of `n` in fields[i].
template <MultiLimb Int>
Status reduce_by_primes(Context& context, Residues out, std::span<const PrimeField> fields, const Int& n) {
  return on_limbs(context, [&](LimbArithmetic& arithmetic) -> Status {
    const SignedLimbs number{MODLIFT_TRY(take_magnitude(arithmetic, n)), is_negative(n)};
    const PrimeTree tree = MODLIFT_TRY(PrimeTree::create(arithmetic, fields));
    return tree.reduce({out.data(), out.size(), 1}, number.limbs.size(),
                       [&](std::size_t /*only*/) { return number; });
  });
}

/// As `chinese_remainder` for each of `fields` in turn, with its row of `residues`. A failure may leave some
/// of the values extended, and the modulus not. Needs: the primes are distinct, and none divides the modulus.
template <MultiLimb Int>
Status chinese_remainder_by_tree(Context& context, std::span<Int> values, Int& modulus,
                                 std::span<const PrimeField> fields, MatrixView<const Residue<>> residues) {
  std::size_t done = 0;  // It survives a second call of the work.
  return on_limbs(context, [&](LimbArithmetic& arithmetic) -> Status {
    constexpr std::size_t block = 32;
    const std::size_t primes = fields.size();
    const PrimeTree tree = MODLIFT_TRY(PrimeTree::create(arithmetic, fields));
    const ConstLimbs known = MODLIFT_TRY(take_magnitude(arithmetic, modulus));
    const ConstLimbs whole = MODLIFT_TRY(arithmetic.product(known, tree.modulus()));
    MODLIFT_TRY(admit_bits<Int>(context, limb_bits(whole)));

    // Modulo p_i, the sum of all M / p_j is M / p_i. So one reduction gives the weight of each prime's digit.
    const Limbs digits = MODLIFT_TRY(arithmetic.take(primes));
    std::ranges::fill(digits, 1);
    MODLIFT_TRY(tree.combine(digits));
    const std::size_t stride = std::min(block, values.size()) + 2;
    const MatrixView<Residue<>> table{
        MODLIFT_TRY(arithmetic.take_residues(std::uint64_t{primes} * stride)).data(), primes, stride};
    MODLIFT_TRY(tree.reduce(table.slice(0, 2), std::max(known.size(), primes),
                            [&](std::size_t j) { return SignedLimbs{j == 0 ? known : digits}; }));
    for (std::size_t i = 0; i < primes; ++i) {
      table.row(i)[0] = *fields[i].inverse(fields[i].mul(table.row(i)[0], table.row(i)[1]));
      MODLIFT_TRY(context.spend(256));
    }

    while (done < values.size()) {
      const LimbArithmetic::Frame frame{arithmetic};
      const std::size_t count = std::min(block, values.size() - done);
      std::array<ConstLimbs, block> old;
      for (std::size_t j = 0; j < count; ++j)
        old[j] = MODLIFT_TRY(take_magnitude(arithmetic, values[done + j]));
      MODLIFT_TRY(tree.reduce(table.slice(2, count), known.size(),
                              [&](std::size_t j) { return SignedLimbs{old[j]}; }));
      const Limbs value = MODLIFT_TRY(arithmetic.take(whole.size()));
      for (std::size_t j = 0; j < count; ++j, ++done) {
        for (std::size_t i = 0; i < primes; ++i) {
          const Residue<> gap = fields[i].sub(residues.row(i)[done], table.row(i)[2 + j]);
          digits[i] = fields[i].value(fields[i].mul(gap, table.row(i)[0]));
        }
        MODLIFT_TRY(tree.combine(digits));
        MODLIFT_TRY(arithmetic.multiply(value, known, digits));
        add_to_limbs(value, old[j]);
        values[done] = make_integer<Int>(value);
      }
    }
    modulus = make_integer<Int>(whole);
    return {};
  });
}

}  // namespace modlift::detail
