// The Kronecker substitution by which sparse interpolation reads exponents from discrete logarithms.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>
#include <modlift/poly/terms/monomial.hpp>
#include <span>

namespace modlift::detail {

/// Packs the exponents as mixed-radix digits, in as many groups as the range of a
/// logarithm requires.
class ExponentCode {
 public:
  explicit ExponentCode(Context& context) noexcept : digits_(context) {}

  /// Groups stay within `range` where they can. Returns false if one variable alone passes `most`.
  Result<bool> plan(std::span<const Exponent> degrees, std::uint64_t range, std::uint64_t most) {
    const auto radix = [&](std::size_t v) { return degrees[v] + 1; };
    digits_.clear();
    groups_ = 1;
    range_ = 1;
    std::uint64_t stride = 1;
    for (std::size_t v = 0; v < degrees.size(); ++v) {
      if (radix(v) == 1) continue;
      if (stride > 1 && saturating_product(stride, radix(v)) > std::min(range, most)) {
        ++groups_;
        stride = 1;
      }
      MODLIFT_TRY(digits_.push_back({v, groups_ - 1, stride, radix(v)}));
      stride *= radix(v);
      range_ = std::max(range_, stride);
    }
    return range_ <= most;
  }

  [[nodiscard]] std::size_t groups() const noexcept { return groups_; }
  /// Every group's code is below this.
  [[nodiscard]] std::uint64_t range() const noexcept { return range_; }

  /// Calls `visit(variable, stride)` for the variables of a group.
  template <class Visit>
  void for_group(std::size_t group, Visit visit) const {
    for (const Digit& digit : digits_) {
      if (digit.group == group) visit(digit.variable, digit.stride);
    }
  }

  /// Sets a group's exponents. Returns false if the code is too large for it.
  bool decode(std::size_t group, std::uint64_t code, std::span<Exponent> exponents) const noexcept {
    for (const Digit& digit : digits_) {
      if (digit.group != group) continue;
      exponents[digit.variable] = static_cast<Exponent>(code % digit.radix);
      code /= digit.radix;
    }
    return code == 0;
  }

 private:
  struct Digit {
    std::size_t variable;
    std::size_t group;
    std::uint64_t stride;
    Exponent radix;
  };

  Buffer<Digit> digits_;
  std::size_t groups_ = 1;
  std::uint64_t range_ = 1;
};

}  // namespace modlift::detail
