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
#include <modlift/modarith/integers/many_primes.hpp>
#include <modlift/modarith/primes/prime_list.hpp>
#include <modlift/poly/terms/distribute_terms.hpp>
#include <modlift/poly/terms/term_residues.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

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

  /// Whether `run` gives the terms in descending order.
  [[nodiscard]] bool is_in_order() const noexcept { return box_.is_in_order(); }

  /// The resultant's terms.
  Result<Terms<S>> run(Context& context) const {
    const Layout layout = MODLIFT_TRY(Layout::fitting(shape_.symbols(), box_.highest_exponent()));
    if (box_.cells() == 0) return Terms<S>{context, layout};
    auto residues = MODLIFT_TRY(allocate<Residue<>>(context, images()));
    const auto primes = MODLIFT_TRY(choose_primes(context));
    context.counters.primes += primes.size();
    const MatrixView<Residue<>> matrix{residues.data(), primes.size(),
                                       static_cast<std::size_t>(box_.cells())};
    MODLIFT_TRY(take_images(context, primes.span(), matrix));

    const PhaseScope phase{context, Phase::reconstruction};
    const std::uint64_t work = saturating_product(images(), 32 + primes.size() / 4);
    // Many cells are often empty, so there are several parts for each thread.
    const std::size_t tasks = concurrent_tasks(context, work);
    const std::size_t parts = std::min(matrix.columns, tasks == 1 ? 1 : 4 * tasks);
    return distribute_runs<S>(context, parts, work, layout, [&](Context& local, std::size_t part) {
      return read_terms(local, primes.span(), matrix, layout, share_start(matrix.columns, parts, part),
                        share_start(matrix.columns, parts, part + 1));
    });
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
    if constexpr (!IsIntegers<S>) {
      if (has_own_points()) return copy_of(context, std::array{scalars_.order()});
    }
    return list_smooth_primes(context, static_cast<std::size_t>(primes_));
  }

  /// The primes are shared out. If the last few would leave most of the threads and ranks idle, their grids
  /// are.
  Status take_images(Context& context, std::span<const std::uint64_t> primes,
                     MatrixView<Residue<>> matrix) const {
    const std::uint64_t each = cost() / primes.size();
    const std::size_t tasks = concurrent_tasks(context, each);
    const std::size_t left = primes.size() % tasks;
    const std::size_t whole = primes.size() - (box_.axes().empty() || 2 * left > tasks ? 0 : left);
    const auto take = [&](Context& local, std::size_t begin, std::size_t end) -> Status {
      for (std::size_t i = begin; i < end; ++i)
        MODLIFT_TRY(take_image(local, known_field(local, primes[i]), matrix.row(i)));
      return {};
    };
    const Residues results{matrix.data, whole * matrix.columns};
    MODLIFT_TRY(tasks == 1
                    ? distribute_shares(context, whole, each * whole, results, take)
                    : distribute(context, whole, each * whole, results,
                                 [&](Context& local, std::size_t i) { return take(local, i, i + 1); }));
    return take(context, whole, primes.size());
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

  /// The terms of a run of the box's cells. Those that are not zero are combined a block at a time.
  Result<Terms<S>> read_terms(Context& context, std::span<const std::uint64_t> primes,
                              MatrixView<const Residue<>> matrix, const Layout& layout, std::size_t begin,
                              std::size_t end) const {
    constexpr std::size_t longest_block = 1000;
    const std::size_t block = std::min(longest_block, end - begin);
    Terms<S> terms{context, layout};
    auto exponents = MODLIFT_TRY(allocate<Exponent>(context, shape_.symbols()));
    auto residues = MODLIFT_TRY(allocate<Residue<>>(context, std::uint64_t{block} * primes.size()));
    Buffer<std::size_t> occupied{context};
    const auto flush = [&]() -> Status {
      for (std::size_t i = 0; i < primes.size(); ++i) {
        for (std::size_t j = 0; j < occupied.size(); ++j)
          residues[i * block + j] = matrix.row(i)[occupied[j]];
      }
      const auto values =
          MODLIFT_TRY(combine(context, primes, {residues.data(), primes.size(), occupied.size(), block}));
      for (std::size_t j = 0; j < values.size(); ++j) {
        MODLIFT_TRY(context.spend(32 + 8 * exponents.size() + primes.size()));
        if (is_zero(values[j])) continue;
        box_.exponents_of(occupied[j], exponents.span());
        MODLIFT_TRY(terms.push_exponents(exponents.data()));
        MODLIFT_TRY(terms.coefficients.push_back(Element<S>{values[j]}));
      }
      occupied.clear();
      return {};
    };
    MODLIFT_TRY(box_.for_cells(context, begin, end, [&](std::size_t cell) -> Status {
      std::size_t i = 0;
      while (i < matrix.rows && is_zero(matrix.row(i)[cell])) ++i;
      if (i != matrix.rows) MODLIFT_TRY(occupied.push_back(cell));
      return occupied.size() == block ? flush() : context.spend(2 * i + 2);
    }));
    if (!occupied.empty()) MODLIFT_TRY(flush());
    return terms;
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
