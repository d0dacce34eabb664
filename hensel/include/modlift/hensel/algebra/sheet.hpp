// Dense polynomials in two variables over Z_p[z]/m.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/hensel/algebra/algebra.hpp>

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

}  // namespace modlift::detail
