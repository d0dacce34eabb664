// Products and exact quotients in one variable, where most powers occur. The coefficients are then the arrays
// that dense arithmetic works on: as they are modulo a word, and over Z modulo a few primes.
//
// They stay in their stored order, highest first. Turning all of them round changes neither a product nor an
// exact quotient.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/residue_system.hpp>
#include <modlift/modarith/runtime/small_buffer.hpp>
#include <modlift/poly/dense/word_arithmetic.hpp>
#include <modlift/poly/products/sweep_plan.hpp>
#include <modlift/poly/terms/terms.hpp>
#include <optional>
#include <utility>

namespace modlift::detail {

/// Two operands whose monomials have one word, and are each a run of powers of the same variable.
struct Line {
  std::uint32_t shift = 0;               ///< Of that variable's exponent.
  std::array<std::size_t, 2> lengths{};  ///< From an operand's highest power to its lowest.
  std::size_t primes = 1;
  std::uint64_t top = 0;   ///< The result's highest monomial.
  std::size_t length = 0;  ///< The result's.
};

/// Both lengths, if the operands are on a line and about half full or more.
inline std::optional<Line> find_line(const Monomials& a, const Monomials& b) noexcept {
  const Layout& layout = a.layout;
  if (layout.words != 1 || layout != b.layout || a.size < 2 || b.size < 2) return std::nullopt;
  Line line;
  line.shift = (bit_length(a.words[0] ^ a.words[1]) - 1) / layout.bits * layout.bits;
  const std::uint64_t others = ~(std::uint64_t{layout.capacity()} << line.shift);
  for (std::size_t k = 0; k < 2; ++k) {
    const Monomials& run = k == 0 ? a : b;
    const std::uint64_t powers = (run.words[0] - run.words[run.size - 1]) >> line.shift;
    if (powers > 2 * std::uint64_t{run.size} + run.size / 2) return std::nullopt;
    for (std::size_t i = 1; i < run.size; ++i) {
      if (((run.words[i] ^ run.words[0]) & others) != 0) return std::nullopt;
    }
    line.lengths[k] = static_cast<std::size_t>(powers) + 1;
  }
  return line;
}

/// The Line for a * b or a / b, if there is one, and it is the fastest way and keeps the limits.
template <class S>
std::optional<Line> choose_line(const Context& context, const Terms<S>& a, const Terms<S>& b,
                                bool divides) noexcept {
  std::optional<Line> line = find_line(a.monomials(), b.monomials());
  if (!line) return line;
  if (divides && (line->lengths[0] < line->lengths[1] ||
                  !a.layout.divides(b.monomial(b.size() - 1), a.monomial(a.size() - 1))))
    return std::nullopt;
  line->top = divides ? a.words[0] - b.words[0] : a.words[0] + b.words[0];
  if ((line->top & a.layout.guards) != 0) return std::nullopt;
  line->length = divides ? line->lengths[0] - line->lengths[1] + 1 : line->lengths[0] + line->lengths[1] - 1;
  std::uint64_t bits = 0;
  if constexpr (IsIntegers<S>) {
    constexpr std::uint64_t cancelled_bits =
        3;  // A quotient's bound may pass the dividend by more, at a cost in time.
    const std::size_t shorter = std::min(divides ? line->length : a.size(), b.size());
    const std::uint64_t b_bits = b.coefficients.bits();
    bits = a.coefficients.bits() + bit_length(shorter) +
           (divides ? cancelled_bits + bit_length(shorter) / 2 : b_bits);
    const std::uint64_t primes = ResidueSystem::primes_for(std::max(bits, b_bits));
    if (primes > ResidueSystem::most_primes || !admit_scalars<S>(context, 50 * primes)) return std::nullopt;
    // Measured, for each term: the way to the residues and back, against the sweep's products and its
    // overhead.
    const auto count = static_cast<double>(line->primes = static_cast<std::size_t>(primes));
    const double sweep = static_cast<double>(shorter) * product_cost(bits - std::min(bits, b_bits), b_bits) +
                         (divides ? 25 : 6);
    if (sweep < count * ((divides ? 4 : 2) + count / 2)) return std::nullopt;
  }
  if (line->length * (2 + bits / 64) > context.limits.expansion_bytes / 8) return std::nullopt;
  return line;
}

/// Leaves the quotient in `a`, after the first b.size() - 1 coefficients. A remainder is Errc::no_result.
///
/// A long quotient by a short divisor comes in blocks, each of which needs the one before. But an exact one
/// can be found from both ends, by a thread each. The two remainders then lie on the same coefficients, and
/// add up to what those were.
inline Status divide_exactly(Context& context, const Montgomery<>& field, Residues a,
                             ConstResidues b) noexcept {
  constexpr std::size_t least_ratio = 8;
  const std::size_t degree = b.size() - 1;
  const auto verdict = [](ConstResidues rest) {
    return std::ranges::all_of(rest, [](Residue<> value) { return is_zero(value); }) ? Status{}
                                                                                     : not_divisible;
  };
  const std::uint64_t work = 8 * std::uint64_t{a.size()};
  if (workers_for(context, work) == 1 || a.size() / b.size() < least_ratio || is_zero(b[0]) ||
      (context.workers() > 3 && SpreadNtt::spreads(context, b.size()))) {
    MODLIFT_TRY(DenseArithmetic{context, field}.divide(a, b));
    return verdict(a.first(degree));
  }
  const std::size_t half = (a.size() - degree) / 2;
  Workspace space{context};
  const Residues low = MODLIFT_TRY(space.take(half + degree));
  const Residues reversed = MODLIFT_TRY(space.take(b.size()));
  const Residues middle = MODLIFT_TRY(space.take_copy(a.subspan(half, degree)));
  MODLIFT_TRY(parallel(context, 2, work, [&](Context& local, std::size_t end) {
    if (end == 0) return DenseArithmetic{local, field}.divide(a.subspan(half), b);
    std::ranges::reverse_copy(b, reversed.begin());
    std::ranges::reverse_copy(a.first(half), std::ranges::reverse_copy(middle, low.begin()).out);
    return DenseArithmetic{local, field}.divide(low, reversed);
  }));
  for (std::size_t i = 0; i < degree; ++i)
    middle[i] = field.sub(middle[i], field.add(a[half + i], low[degree - 1 - i]));
  spread_pass(context, half, [&](std::size_t begin, std::size_t end) {
    for (std::size_t i = begin; i < end; ++i) a[degree + i] = low[degree + half - 1 - i];
  });
  return verdict(middle);
}

class LineArithmetic {
 public:
  LineArithmetic(Context& context, const Line& line) noexcept
      : context_(context), line_(line), cells_(context) {}

  /// Appends a * b or a / b. Over Z it returns false for a quotient that its primes cannot prove. An inexact
  /// division is Errc::no_result, which then holds over Q too.
  template <class S>
  Result<bool> append([[maybe_unused]] const S& ring, Terms<S>& out, const Terms<S>& a, const Terms<S>& b,
                      bool divides) {
    if constexpr (IsIntegers<S>) {
      if (!divides && line_.primes == 1 && line_.length <= block && a.size() + b.size() == line_.length + 1) {
        MODLIFT_TRY(append_narrow_product(out.words, out.coefficients, a.coefficients.narrow_values(),
                                          b.coefficients.narrow_values()));
        return true;
      }
    }
    const std::size_t columns = line_.lengths[0] + line_.lengths[1] + (divides ? 0 : line_.length);
    MODLIFT_TRY(cells_.reserve(std::uint64_t{columns} * line_.primes));
    const MatrixView<Residue<>> all{cells_.data(), line_.primes, columns};
    const auto x = all.slice(0, line_.lengths[0]);
    const auto y = all.slice(x.columns, line_.lengths[1]);
    const auto result =
        divides ? x.slice(y.columns - 1, line_.length) : all.slice(x.columns + y.columns, line_.length);
    const bool squares = &a == &b && !divides;
    MODLIFT_TRY(load(x, a.monomials(), a.coefficients));
    if (!squares) MODLIFT_TRY(load(y, b.monomials(), b.coefficients));
    const std::uint64_t each = SpreadNtt::work(columns) * (divides ? 4 : 2);
    const Status status =
        parallel_rounds(context_, line_.primes, each, [&](Context& local, std::size_t i) -> Status {
          Montgomery<> field = system().field(i);
          if constexpr (!IsIntegers<S>) field = ring;
          if (local.kernel != Kernel::automatic) field.set_kernel(local.kernel);
          if (divides) return divide_exactly(local, field, x.row(i), y.row(i));
          return DenseArithmetic{local, field}.multiply(result.row(i), x.row(i), (squares ? x : y).row(i));
        });
    if (!status) return status.error().code == Errc::zero_divisor ? Result<bool>{false} : status.error();
    MODLIFT_TRY(append_in_parts(
        context_, out.arrays(), result.columns, 16 * std::uint64_t{result.columns} * line_.primes,
        [&](Context& local, auto part, std::size_t begin, std::size_t end) -> Status {
          MODLIFT_TRY(part.words.reserve(end - begin));
          MODLIFT_TRY(part.values.reserve(end - begin));
          return store(local, result.slice(begin, end - begin), begin, part.words, part.values);
        }));
    // The dividend and the product of the other two agree modulo every prime, so they are equal if both are
    // small.
    return !divides || !IsIntegers<S> ||
           out.coefficients.bits() + b.coefficients.bits() + bit_length(std::min(out.size(), b.size()) - 1) <=
               system().bits();
  }

 private:
  static constexpr std::size_t block = 64;

  [[nodiscard]] ResidueSystem system() const noexcept { return {context_.kernel, line_.primes}; }

  Status load(MatrixView<Residue<>> cells, const Monomials& monomials,
              const ElementArray<Residue<>>& values) const noexcept {
    spread_pass(context_, values.size(), [&](std::size_t begin, std::size_t end) {
      if (cells.columns == values.size()) {
        std::ranges::copy(values.span().subspan(begin, end - begin), cells.data + begin);
        return;
      }
      std::fill(cells.data + column(monomials, begin),
                cells.data + (end < values.size() ? column(monomials, end) : cells.columns), Residue<>{});
      for (std::size_t i = begin; i < end; ++i) cells.data[column(monomials, i)] = values[i];
    });
    return context_.spend(2 * std::uint64_t{cells.columns});
  }

  Status load(MatrixView<Residue<>> cells, const Monomials& monomials,
              const IntegerArray& values) const noexcept {
    const auto width = static_cast<std::size_t>((values.bits() + 63) / 64);
    const auto reduce = [&](Context& local, std::size_t begin, std::size_t end) -> Status {
      constexpr std::size_t narrow_block = 4096;
      for (std::size_t first = begin; values.all_narrow() && first < end; first += narrow_block) {
        const std::size_t count = std::min(narrow_block, end - first);
        system().reduce(cells.slice(first, count), values.narrow_values().subspan(first, count));
        MODLIFT_TRY(local.spend(count * cells.rows));
      }
      for (std::size_t first = begin; !values.all_narrow() && first < end; first += block) {
        std::array<IntegerRef, block> numbers;
        const std::size_t count = std::min(block, end - first);
        for (std::size_t i = 0; i < count; ++i) numbers[i] = values.at(first + i);
        system().reduce(cells.slice(first, count), width, [&](std::size_t i) {
          return SignedLimbs{numbers[i].limbs(), numbers[i].negative()};
        });
        MODLIFT_TRY(local.spend(8 * count * cells.rows));
      }
      return {};
    };
    MODLIFT_TRY(in_shares(context_, values.size(), std::uint64_t{values.size()} * cells.rows * (3 + width),
                          reduce, block));
    return cells.columns == monomials.size ? Status{} : spread(cells, monomials);
  }

  /// Moves the terms' columns to the places of their powers, with zeros between them.
  Status spread(MatrixView<Residue<>> cells, const Monomials& monomials) const noexcept {
    return parallel(context_, cells.rows, 4 * std::uint64_t{cells.columns} * cells.rows,
                    [&](Context& local, std::size_t row) {
                      const Residues values = cells.row(row);
                      std::ranges::fill(values.subspan(monomials.size), Residue<>{});
                      for (std::size_t i = monomials.size; i-- > 0;) {
                        const Residue<> value = std::exchange(values[i], {});
                        values[column(monomials, i)] = value;
                      }
                      return local.spend(2 * std::uint64_t{cells.columns});
                    });
  }

  [[nodiscard]] std::size_t column(const Monomials& monomials, std::size_t term) const noexcept {
    return static_cast<std::size_t>((monomials.words[0] - monomials.words[term]) >> line_.shift);
  }

  [[nodiscard]] std::uint64_t monomial(std::size_t column) const noexcept {
    return line_.top - (std::uint64_t{column} << line_.shift);
  }

  /// Appends the terms of `cells`, which are the result's columns from `begin` on.
  Status store(Context& context, MatrixView<const Residue<>> cells, std::size_t begin,
               Buffer<std::uint64_t>& words, ElementArray<Residue<>>& values) const noexcept {
    for (std::size_t i = 0; i < cells.columns; ++i) {
      if (i % 1024 == 1023) MODLIFT_TRY(context.spend(4096));
      if (is_zero(cells.data[i])) continue;
      words.push_reserved(monomial(begin + i));
      MODLIFT_TRY(values.push_back(cells.data[i]));
    }
    return {};
  }

  /// Up to a block of one-word integers, from column `first` on.
  Status store_narrow(ConstLimbs limbs, std::size_t first, Buffer<std::uint64_t>& words,
                      IntegerArray& values) const noexcept {
    std::array<std::int64_t, block> narrow;
    std::uint64_t* const monomials = words.end();
    const std::uint64_t step = std::uint64_t{1} << line_.shift;
    std::uint64_t next = monomial(first);
    std::size_t count = 0;
    for (const Limb limb : limbs) {
      monomials[count] = std::exchange(next, next - step);
      narrow[count] = static_cast<std::int64_t>(limb);
      count += limb != 0 ? 1U : 0U;
    }
    BufferAccess::extend(words, count);
    return values.append_narrow({narrow.data(), count});
  }

  /// A short product whose sums fit a word does not repay the way to residues. Two rows go at a time, which
  /// halves the stores.
  Status append_narrow_product(Buffer<std::uint64_t>& words, IntegerArray& values,
                               std::span<const std::int64_t> a,
                               std::span<const std::int64_t> b) const noexcept {
    std::array<Limb, block + 1> sums;
    std::fill_n(sums.begin(), line_.length + 1, 0);
    for (std::size_t i = 0; i < a.size(); i += 2) {
      const std::int64_t first = a[i];
      const std::int64_t second = i + 1 < a.size() ? a[i + 1] : 0;
      std::int64_t carried = 0;
      for (std::size_t j = 0; j < b.size(); ++j)
        sums[i + j] += static_cast<Limb>(first * b[j] + std::exchange(carried, second * b[j]));
      sums[i + b.size()] += static_cast<Limb>(carried);
    }
    return store_narrow({sums.data(), line_.length}, 0, words, values);
  }

  Status store(Context& context, MatrixView<const Residue<>> cells, std::size_t begin,
               Buffer<std::uint64_t>& words, IntegerArray& values) const noexcept {
    const std::size_t width = system().width();
    std::array<Limb, block * ResidueSystem::most_primes> limbs;
    for (std::size_t first = 0; first < cells.columns; first += block) {
      const MatrixView<Limb> rows{limbs.data(), std::min(block, cells.columns - first), width};
      system().combine(rows, cells.slice(first, rows.rows));
      MODLIFT_TRY(context.spend(16 * rows.rows * cells.rows));
      if (width == 1) {
        MODLIFT_TRY(store_narrow({limbs.data(), rows.rows}, begin + first, words, values));
        continue;
      }
      for (std::size_t i = 0; i < rows.rows; ++i) {
        if (significant(rows.row(i)).empty()) continue;
        words.push_reserved(monomial(begin + first + i));
        MODLIFT_TRY(values.push_complement(rows.row(i)));
        if (values.size() == block) MODLIFT_TRY(values.expect(cells.columns));
      }
    }
    return {};
  }

  Context& context_;
  Line line_;
  SmallBuffer<Residue<>, 1024> cells_;
};

}  // namespace modlift::detail
