// Dense polynomials in two variables over Z_p[z]/m.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/algebra/algebra.hpp>
#include <utility>

namespace modlift::detail {

/// A polynomial in x for each power of y. Read as one long polynomial, it is Kronecker's substitution, so a
/// product is right if the rows are wide enough for it.
struct Sheet {
  Coordinates cells;
  std::size_t width = 1;  ///< In coordinates.

  [[nodiscard]] std::size_t height() const noexcept { return cells.size() / width; }
  Residues rows(std::size_t first, std::size_t count = 1) noexcept {
    return cells.span(first * width, count * width);
  }
  [[nodiscard]] ConstResidues rows(std::size_t first, std::size_t count = 1) const noexcept {
    return cells.span(first * width, count * width);
  }

  /// `count` rows of `new_width` coordinates, from coordinate `first` on. What it lacks is zero.
  [[nodiscard]] Result<Sheet> cut(Context& context, std::size_t count, std::size_t new_width,
                                  std::size_t first = 0) const {
    Sheet part{MODLIFT_TRY(allocate<Residue<>>(context, std::uint64_t{count} * new_width)), new_width};
    for (std::size_t i = 0; i < std::min(count, height()); ++i)
      std::copy_n(&rows(i)[first], std::min(new_width, width - first), part.rows(i).begin());
    return part;
  }
};

/// Puts y + `step` in the place of y. Blocks of rows are shifted alone, and then joined in pairs: the upper
/// of two with k rows each is multiplied by (y + `step`)^k.
inline Status shift_sheet(Algebra& algebra, Sheet& sheet, Residue<> step) {
  constexpr std::size_t block = 256;  // An estimate of where the products are repaid.
  Context& context = algebra.context();
  const PrimeField& field = algebra.field();
  const std::size_t height = sheet.height();
  for (std::size_t first = 0; first < height; first += block) {
    const std::size_t end = std::min(height, first + block);
    for (std::size_t done = first + 1; done < end; ++done) {
      for (std::size_t i = end; i-- > done;) multiply_add(field, sheet.rows(i - 1), step, sheet.rows(i));
      MODLIFT_TRY(context.spend(std::uint64_t{end - done} * sheet.width));
    }
  }
  if (height <= block) return {};
  DenseArithmetic dense{context, field};
  auto binomial = MODLIFT_TRY(copy_of(context, std::array{step, field.one()}));
  for (std::size_t k = 1; k < height; k *= 2) {
    auto space = MODLIFT_TRY(allocate<Residue<>>(context, 3 * std::uint64_t{k} + 1));
    for (std::size_t first = 0; k >= block && first + k < height; first += 2 * k) {
      const std::size_t count = std::min(k, height - first - k);
      for (std::size_t j = 0; j < sheet.width; ++j) {
        for (std::size_t i = 0; i < count; ++i) space[i] = std::exchange(sheet.rows(first + k + i)[j], {});
        MODLIFT_TRY(dense.multiply(space.span(k, k + count), space.span(0, count), binomial.span()));
        for (std::size_t i = 0; i < k + count; ++i) {
          Residue<>& cell = sheet.rows(first + i)[j];
          cell = field.add(cell, space[k + i]);
        }
      }
    }
    space.truncate(2 * k + 1);
    MODLIFT_TRY(dense.multiply(space.span(), binomial.span(), binomial.span()));
    binomial = std::move(space);
  }
  return {};
}

}  // namespace modlift::detail
