// Many integers modulo many primes, as a product of two matrices: their digits, and the digits' places.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/integers/limb_arithmetic.hpp>
#include <modlift/modarith/integers/residue_system.hpp>
#include <modlift/modarith/runtime/function_ref.hpp>
#include <span>

namespace modlift::detail {

/// Gives integer j of an array.
using IntegerSource = FunctionRef<SignedLimbs(std::size_t)>;

/// A panel of digits stays in the first-level cache, and meets the places for each of a group of primes.
/// Horner's rule goes on from one panel to the next below it. Negative numbers are complemented, as in a
/// ResidueSystem, and the first row has the signs.
class DigitPanel {
 public:
  static constexpr std::size_t columns = 32;  // They keep the multiplier busy.
  static constexpr std::size_t most_limbs = 96;
  static constexpr std::size_t most_primes = 256;
  using Numbers = std::array<SignedLimbs, columns>;

  /// The memory for so many primes, and numbers of up to `widest` limbs.
  static std::size_t room(std::size_t primes, std::size_t widest) noexcept {
    return (depth_for(widest) + 1 + primes) * columns + primes * (depth_for(widest) + 2);
  }

  DigitPanel(std::span<const PrimeField> fields, std::size_t widest, Residues memory) noexcept
      : fields_(fields),
        sums_{memory.data(), fields.size(), columns},
        digits_(memory.data() + fields.size() * columns),
        places_{digits_ + (depth_for(widest) + 1) * columns, fields.size(), depth_for(widest) + 2} {
    for (std::size_t i = 0; i < fields.size(); ++i) {
      const PrimeField& field = fields[i];
      fill_powers(field, places_.row(i).subspan(1), field.from(field.one().raw()),
                  field.from(Limb{1} << reduced_digit_bits));
    }
  }

  /// The residues, in a row for each prime, until the next call.
  Result<MatrixView<Residue<>>> reduce(Context& context, const Numbers& numbers) const noexcept {
    std::size_t widest = 0;
    for (std::size_t k = 0; k < columns; ++k) {
      widest = std::max(widest, numbers[k].limbs.size());
      digits_[k] = Residue<>::from_raw(Limb{numbers[k].negative});
    }
    std::fill_n(sums_.data, sums_.rows * columns, Residue<>{});
    for (std::size_t end = widest; end > 0;) {
      const std::size_t begin = (end - 1) / most_limbs * most_limbs;
      for (std::size_t k = 0; k < columns; ++k) {
        cut_into_digits(digits_ + columns + k, columns, numbers[k].limbs, begin, end,
                        0 - Limb{numbers[k].negative});
      }
      const std::size_t depth = depth_for(end - begin);
      for (std::size_t i = 0; i < sums_.rows; ++i) {
        const PrimeField& field = fields_[i];
        const Residues places = places_.row(i);
        if (end != widest)
          scale(field, sums_.row(i), Residue<>::from_raw(field.value(places.back())), sums_.row(i));
        places[0] = field.sub(places[1], places[depth + 1]);
        add_combination(field, sums_.row(i), places.first(depth + 1), digits_, columns);
      }
      MODLIFT_TRY(context.spend(8 * (8 + sums_.rows) * (depth + 16)));
      end = begin;
    }
    return sums_;
  }

 private:
  static std::size_t depth_for(std::size_t limbs) noexcept {
    return (4 * std::min(limbs, most_limbs) + 2) / 3;
  }

  std::span<const PrimeField> fields_;
  MatrixView<Residue<>> sums_;
  Residue<>* digits_;
  MatrixView<Residue<>> places_;
};

/// Column j of `out` becomes the residues of `number(j)`, in a row for each field. Needs: no prime is 2, and
/// no number has more than `widest` limbs. Cost: a product for each prime and 48 bits.
inline Status reduce_by_digits(LimbArithmetic& arithmetic, MatrixView<Residue<>> out,
                               std::span<const PrimeField> fields, std::size_t widest,
                               IntegerSource number) noexcept {
  if (out.columns == 0) return {};
  // Too few numbers to fill a panel are cut into segments, which take a column each.
  const std::size_t segments =
      std::max<std::size_t>(std::min(DigitPanel::columns / out.columns, widest / 24), 1);
  const std::size_t length = (widest + segments - 1) / segments;
  const std::size_t group = std::min(DigitPanel::most_primes, fields.size());
  const LimbArithmetic::Frame frame{arithmetic};
  const Residues memory = MODLIFT_TRY(arithmetic.take_residues(DigitPanel::room(group, length)));
  for (std::size_t first = 0; first < fields.size(); first += group) {
    const auto some = fields.subspan(first, std::min(group, fields.size() - first));
    const DigitPanel panel{some, length, memory};
    for (std::size_t j = 0; j < out.columns; j += DigitPanel::columns) {
      const std::size_t count = std::min(DigitPanel::columns, out.columns - j);
      DigitPanel::Numbers numbers;
      for (std::size_t k = 0; k < count; ++k) {
        auto [limbs, negative] = number(j + k);
        for (std::size_t s = 0; s < segments; ++s, limbs = limbs.subspan(std::min(length, limbs.size()))) {
          numbers[s * count + k] = {limbs.first(std::min(length, limbs.size())), negative};
        }
      }
      const auto sums = MODLIFT_TRY(panel.reduce(arithmetic.context(), numbers));
      for (std::size_t i = 0; i < some.size(); ++i) {
        const Residues row = sums.row(i);
        if (segments > 1) {
          const Residue<> step = power(some[i], Residue<>::from_raw(constants_of(some[i]).entry), length);
          for (std::size_t k = (segments - 1) * count; k-- > 0;)
            row[k] = some[i].add(row[k], some[i].mul(row[k + count], step));
        }
        std::copy_n(row.data(), count, &out.row(first + i)[j]);
      }
    }
  }
  return {};
}

}  // namespace modlift::detail
