// Images of an operand of huge degree and few terms. They are never written out, but taken modulo the other
// operand's image, by powering.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/images/univariate_gcd.hpp>
#include <optional>
#include <span>

namespace modlift::detail {

/// Whether an operand's images in one variable are better taken that way.
inline bool is_lacunary(const Context& context, const Operands& operands, std::size_t operand,
                        std::size_t v) noexcept {
  // An estimate: a term takes some squarings modulo the other image, and a dense image a pass of a division.
  constexpr std::uint64_t powering_factor = 64;
  constexpr std::uint64_t most_work = 1U << 26;
  const std::uint64_t high = operands[operand].degrees[v];
  const std::uint64_t low = operands[1 - operand].degrees[v];
  if (small_code || low == 0 || low > context.limits.dense_degree) return false;
  const std::uint64_t work = saturating_product(operands[operand].monomials.size, low + 16);
  return work < high / powering_factor || (high > context.limits.dense_degree && work <= most_work);
}

/// An operand that is so in some variable.
inline std::optional<std::size_t> lacunary_operand(const Context& context, const Operands& operands,
                                                   std::size_t variables) noexcept {
  for (std::size_t v = 0; v < variables && !small_code; ++v) {
    for (std::size_t i = 0; i < 2; ++i) {
      if (is_lacunary(context, operands, i, v)) return i;
    }
  }
  return std::nullopt;
}

/// Polynomials modulo a monic image that is not constant.
template <FiniteField F>
class ImageRemainders {
 public:
  /// As ImageSolver::gcd, for `b` and the polynomial with coefficient k of `terms` at the power `powers[k]`,
  /// less the first. It lies in `b`. Needs: the powers rise, and `b` has no leading zero.
  static Result<std::optional<Image>> gcd(Context& context, ImageSolver<F>& solver, Image terms,
                                          std::span<const std::int64_t> powers, Image b) {
    if (!MODLIFT_TRY(solver.make_monic(b))) return std::nullopt;
    if (b.size == 1) return b;
    const std::size_t degree = b.size - 1;
    const std::size_t d = solver.ring().dimension();
    auto space = MODLIFT_TRY(allocate<Residue<>>(context, 4 * std::uint64_t{degree} * d));
    const Image sum{space.data(), degree, 4 * degree};
    const Image power{sum.data + degree, degree, sum.stride};
    ImageRemainders remainders{solver, b, {power.data + degree, 2 * degree, sum.stride}};
    for (std::size_t k = powers.size(); k-- > 0;) {
      for (std::size_t j = 0; j < d; ++j)
        sum.coordinate(j)[0] = solver.ring().field().add(sum.coordinate(j)[0], terms.coordinate(j)[k]);
      if (k > 0) MODLIFT_TRY(remainders.raise(sum, magnitude(powers[k] - powers[k - 1]), power));
      MODLIFT_TRY(context.spend(degree * d));
    }
    const auto found = MODLIFT_TRY(solver.gcd(b, sum));
    if (!found || found->data == b.data) return found;
    remainders.copy(b, *found);
    return Image{b.data, found->size, b.stride};
  }

 private:
  ImageRemainders(ImageSolver<F>& solver, Image modulus, Image product) noexcept
      : solver_(solver), modulus_(modulus), product_(product) {}

  /// Fills `to`, with zeros below and above `from`.
  void copy(Image to, Image from, std::size_t shift = 0) const noexcept {
    for (std::size_t j = 0; j < solver_.ring().dimension(); ++j) {
      std::fill_n(to.coordinate(j).begin(), to.size, Residue<>{});
      std::copy_n(from.coordinate(j).begin(), from.size, to.coordinate(j).subspan(shift).begin());
    }
  }

  /// Sets `a` to the remainder of the first coefficients of the product.
  Status reduce(Image a, std::size_t size) {
    MODLIFT_TRY(solver_.divide({product_.data, size, product_.stride}, modulus_));
    copy(a, {product_.data, a.size, product_.stride});
    return {};
  }

  /// a *= t^count. Needs: the count is at most the degree.
  Status shift(Image a, std::size_t count) {
    copy({product_.data, a.size + count, product_.stride}, a, count);
    return reduce(a, a.size + count);
  }

  Status multiply(Image a, Image b) {
    MODLIFT_TRY(solver_.multiply({product_.data, 2 * a.size - 1, product_.stride}, a, b));
    return reduce(a, 2 * a.size - 1);
  }

  /// a *= t^exponent, with `power` as working space.
  Status raise(Image a, std::uint64_t exponent, Image power) {
    if (exponent <= a.size) return shift(a, static_cast<std::size_t>(exponent));
    std::uint32_t bit = 0;
    while (exponent >> bit >= a.size) ++bit;
    copy(power, {power.data, 0, power.stride});
    power.data[exponent >> bit] = solver_.ring().field().one();
    while (bit-- > 0) {
      MODLIFT_TRY(multiply(power, power));
      if ((exponent >> bit & 1) != 0) MODLIFT_TRY(shift(power, 1));
    }
    return multiply(a, power);
  }

  ImageSolver<F>& solver_;
  Image modulus_;
  Image product_;
};

}  // namespace modlift::detail
