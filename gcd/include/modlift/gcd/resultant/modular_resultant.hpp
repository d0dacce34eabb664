// The resultant from its images modulo enough primes. Bounds fix the points and the primes beforehand, and no
// image can be wrong, so the result needs no check.
//
// Generators count as variables until the end. A prime with too few points is avoided by working over Z.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/resultant/coefficient_bound.hpp>
#include <modlift/gcd/resultant/resultant_image.hpp>
#include <modlift/modarith/integers/prime_tree.hpp>
#include <modlift/modarith/primes/prime_source.hpp>
#include <modlift/modarith/runtime/parallel.hpp>
#include <modlift/poly/terms/term_residues.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// Each column of `residues` is an integer below M/4 in magnitude, modulo the primes whose product is M. This
/// gives those integers in `target`. With y_i the residue over M/p_i, each is the sum of y_i M/p_i less a
/// multiple of M, which is the whole number nearest to the sum of y_i/p_i.
inline Result<Buffer<Residue<>>> combine_in_field(Context& context, const PrimeField& target,
                                                  std::span<const std::uint64_t> primes,
                                                  MatrixView<const Residue<>> residues) {
  const auto product_but = [&](const PrimeField& field, std::size_t left_out) {
    Residue<> product = field.one();
    for (std::size_t i = 0; i < primes.size(); ++i) {
      if (i != left_out) product = field.mul(product, field.from(primes[i]));
    }
    return product;
  };
  auto sums = MODLIFT_TRY(allocate<Residue<>>(context, residues.columns));
  auto multiples = MODLIFT_TRY(allocate<double>(context, residues.columns));
  for (std::size_t i = 0; i < primes.size(); ++i) {
    MODLIFT_TRY(context.spend(8 * (std::uint64_t{primes.size()} + residues.columns)));
    const PrimeField field = known_field(context, primes[i]);
    const Residue<> inverse = *field.inverse(product_but(field, i));
    const Residue<> cofactor = product_but(target, i);
    for (std::size_t j = 0; j < residues.columns; ++j) {
      const std::uint64_t y = field.value(field.mul(residues.row(i)[j], inverse));
      sums[j] = target.add(sums[j], target.mul(target.from(y), cofactor));
      multiples[j] += static_cast<double>(y) / static_cast<double>(primes[i]);
    }
  }
  const Residue<> whole = product_but(target, primes.size());
  for (std::size_t j = 0; j < residues.columns; ++j) {
    const auto nearest = (static_cast<std::uint64_t>(2 * multiples[j]) + 1) / 2;
    sums[j] = target.sub(sums[j], target.mul(target.from(nearest), whole));
  }
  return sums;
}

/// `chinese_remainder` for each field and its row of `residues`.
template <MultiLimb Int>
Status fold_primes(Context& context, std::span<Int> values, Int& modulus, std::span<const PrimeField> fields,
                   MatrixView<const Residue<>> residues) {
  if constexpr (CanBeLong<Int>) {
    constexpr std::size_t least_for_tree = 80;  // Measured with integer_bench.
    if (fields.size() >= least_for_tree)
      return chinese_remainder_by_tree(context, values, modulus, fields, residues);
  }
  for (std::size_t i = 0; i < fields.size(); ++i)
    MODLIFT_TRY(chinese_remainder(context, values, modulus, fields[i], residues.row(i)));
  return {};
}

template <class S>
class ModularResultant {
 public:
  /// Has no value if the grid or the bound on the numbers would pass a limit. Needs: both have the main
  /// variable, to these degrees.
  static Result<std::optional<ModularResultant>> plan(Context& context, const S& scalars, const Terms<S>& a,
                                                      const Terms<S>& b, std::array<Exponent, 2> degrees,
                                                      std::size_t main) {
    const PhaseScope phase{context, Phase::bounds};
    const SylvesterShape shape{{a.monomials(), b.monomials()}, degrees, main};

    auto box = MODLIFT_TRY(ResultantBox::create(context, shape));
    if (!box) return std::optional<ModularResultant>{};
    ModularResultant planned{scalars, {&a, &b}, shape, std::move(*box)};
    if (!planned.has_own_points()) {
      constexpr std::uint64_t prime_bits = 49;  // Each smooth prime has more.
      const std::uint64_t bits =
          MODLIFT_TRY(resultant_bits(context, scalars, shape, planned.box_.term_rows(), planned.operands_));
      if (IsIntegers<S> && bits > context.limits.integer_bits) return std::optional<ModularResultant>{};
      planned.primes_ = (bits + 2 + prime_bits - 1) / prime_bits;
    }
    constexpr std::uint64_t most_primes = 1U << 19;  // There are about twice as many.
    if (planned.primes_ > most_primes || planned.bytes() > context.limits.expansion_bytes)
      return std::optional<ModularResultant>{};
    return std::optional{std::move(planned)};
  }

  /// How many univariate resultants it takes.
  [[nodiscard]] std::uint64_t images() const noexcept { return primes_ * box_.cells(); }

  /// An estimate in nanoseconds, from runs on AVX-512.
  [[nodiscard]] std::uint64_t cost() const noexcept {
    const std::uint64_t m = shape_.degrees[0];
    const std::uint64_t n = shape_.degrees[1];
    const std::uint64_t words =
        1 + (operands_[0]->coefficients.bits() + operands_[1]->coefficients.bits()) / 128;
    std::uint64_t each_prime = (primes_ > tabled_prime_count ? 10'000 : 1000) + shape_.terms() * (4 + words) +
                               primes_ * box_.cells() / 4;
    std::uint64_t each_image = m * n / 3 + std::min(m, n) * (box_.axes().empty() ? 150 : 4) +
                               shape_.rows() * (4 + box_.line_exponents().size()) / 8;
    for (const ExponentSpan& axis : box_.axes()) {
      each_prime += 1000 + std::uint64_t{axis.count} * std::min<std::size_t>(6 * axis.count, 300);
      each_image += std::min<std::size_t>(2 + axis.count / 8, 150);
    }
    return saturating_product(
        primes_, each_prime + std::min(saturating_product(box_.cells(), each_image), UINT64_MAX / 2));
  }

  /// The resultant's terms, in any order.
  Result<Terms<S>> run(Context& context) const {
    Terms<S> terms{context, MODLIFT_TRY(Layout::fitting(shape_.symbols(), box_.highest_exponent()))};
    if (box_.cells() == 0) return terms;
    auto residues = MODLIFT_TRY(allocate<Residue<>>(context, images()));
    const auto cells = static_cast<std::size_t>(box_.cells());
    const auto primes = MODLIFT_TRY(choose_primes(context));
    context.counters.primes += primes.size();
    MODLIFT_TRY(
        distribute(context, primes.size(), cost(), residues.span(), [&](Context& local, std::size_t i) {
          return take_image(local, known_field(local, primes[i]), residues.span(i * cells, cells));
        }));

    const PhaseScope phase{context, Phase::reconstruction};
    MatrixView<Residue<>> matrix{residues.data(), primes.size(), cells};
    const auto occupied = MODLIFT_TRY(drop_empty_cells(context, matrix));
    const auto values = MODLIFT_TRY(combine(context, primes.span(), matrix));
    auto exponents = MODLIFT_TRY(allocate<Exponent>(context, shape_.symbols()));
    MODLIFT_TRY(terms.reserve(values.size()));
    for (std::size_t j = 0; j < values.size(); ++j) {
      MODLIFT_TRY(context.spend(32 + 8 * exponents.size() + primes.size()));
      box_.exponents_of(occupied[j], exponents.span());
      MODLIFT_TRY(terms.push_exponents(exponents.data()));
      MODLIFT_TRY(terms.coefficients.push_back(Element<S>{values[j]}));
    }
    return terms;
  }

 private:
  ModularResultant(const S& scalars, std::array<const Terms<S>*, 2> operands, const SylvesterShape& shape,
                   ResultantBox box) noexcept
      : scalars_(scalars), operands_(operands), shape_(shape), box_(std::move(box)) {}

  [[nodiscard]] bool has_own_points() const noexcept {
    if constexpr (IsIntegers<S>) {
      return false;
    } else {
      return box_.axes().empty() || box_.axes().back().count < scalars_.order();
    }
  }

  [[nodiscard]] std::uint64_t bytes() const noexcept {
    const std::uint64_t line = box_.axes().empty() ? 0 : box_.axes().back().count;
    return saturating_product(8, std::max(saturating_product(primes_, box_.cells()),
                                          (line + shape_.rows()) * box_.line_exponents().size()));
  }

  Result<Buffer<std::uint64_t>> choose_primes(Context& context) const {
    auto primes = MODLIFT_TRY(allocate<std::uint64_t>(context, primes_));
    if constexpr (!IsIntegers<S>) {
      primes[0] = scalars_.order();
      if (has_own_points()) return primes;
    }
    PrimeSource source;
    for (std::uint64_t& prime : primes) {
      MODLIFT_TRY(context.spend(1U << 12));
      const Script script = std::exchange(context.script, {});  // Its primes could be small, or repeat.
      prime = source.next(context).prime;
      context.script = script;
    }
    return primes;
  }

  Status take_image(Context& context, const PrimeField& field, Residues cells) const {
    auto coefficients = MODLIFT_TRY(allocate<Residue<>>(context, shape_.terms()));
    Residues rest = coefficients.span();
    for (const Terms<S>* operand : operands_) {
      MODLIFT_TRY(context.spend(operand->size() * (4 + operand->coefficients.bits() / 64)));
      const Residues values = rest.first(operand->size());
      reduce_coefficients(field, operand->coefficients, 0, values);
      if constexpr (!IsIntegers<S>) {
        for (Residue<>& value : values) value = field.from(symmetric_word(scalars_, value));
      }
      rest = rest.subspan(values.size());
    }
    return resultant_image(context, field, shape_, box_, coefficients.span(), cells);
  }

  /// Keeps the columns that are not zero, and returns where they were.
  static Result<Buffer<std::size_t>> drop_empty_cells(Context& context, MatrixView<Residue<>>& matrix) {
    Buffer<std::size_t> occupied{context};
    for (std::size_t j = 0; j < matrix.columns; ++j) {
      MODLIFT_TRY(context.spend(2 * std::uint64_t{matrix.rows}));
      std::size_t i = 0;
      while (i < matrix.rows && is_zero(matrix.row(i)[j])) ++i;
      if (i == matrix.rows) continue;
      for (i = 0; i < matrix.rows; ++i) matrix.row(i)[occupied.size()] = matrix.row(i)[j];
      MODLIFT_TRY(occupied.push_back(j));
    }
    matrix.columns = occupied.size();
    return occupied;
  }

  Result<Buffer<Element<S>>> combine(Context& context, std::span<const std::uint64_t> primes,
                                     MatrixView<const Residue<>> residues) const {
    if constexpr (IsIntegers<S>) {
      auto values = MODLIFT_TRY(allocate<Element<S>>(context, residues.columns));
      Element<S> modulus{1};
      Buffer<PrimeField> fields{context};
      for (const std::uint64_t prime : primes) MODLIFT_TRY(fields.push_back(known_field(context, prime)));
      MODLIFT_TRY(fold_primes(context, values.span(), modulus, fields.span(), residues));
      for (Element<S>& value : values) {
        MODLIFT_TRY(context.spend(32 + primes.size()));
        value = symmetric_residue(value, modulus);
      }
      return values;
    } else {
      if (has_own_points()) return copy_of(context, residues.row(0));
      return combine_in_field(context, scalars_, primes, residues);
    }
  }

  S scalars_;
  std::array<const Terms<S>*, 2> operands_;
  SylvesterShape shape_;
  ResultantBox box_;
  std::uint64_t primes_ = 1;
};

}  // namespace modlift::detail
