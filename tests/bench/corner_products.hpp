// Random products, as text, that favour the corner cases of factoring.
#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "planted.hpp"

namespace modlift::bench {

class CornerProducts {
 public:
  static constexpr std::array<std::string_view, 4> names{"x", "y", "u", "v"};

  /// Numbers are written in the field's `generators`, if there are any.
  explicit CornerProducts(std::uint64_t seed, std::vector<std::string> generators = {})
      : random_(seed), generators_(std::move(generators)) {}

  std::string next() {
    const std::uint64_t extent = generators_.empty() ? 4 : 3;
    variables_ = 1 + random_.below(names.size());
    std::string text = number();
    std::string previous = sum();
    for (std::uint64_t count = 1 + random_.below(extent); count > 0; --count) {
      previous = factor(previous);
      text += "*(" + previous + ")";
      if (random_.below(6) == 0) text += "^" + std::to_string(2 + random_.below(count > 1 ? 1 : extent - 1));
    }
    return text;
  }

 private:
  std::string generator() {
    return generators_.empty() ? "1" : generators_[random_.below(generators_.size())];
  }
  std::string name() { return std::string{names[random_.below(variables_)]}; }

  std::string number() {
    constexpr std::array corners{"1", "1", "1", "1", "2", "3", "6", "7", "2^31", "2^63", "2^64+1", "3^70"};
    std::string text = random_.below(2) == 0 ? "(" : "(-";
    text += random_.below(2) == 0 ? corners[random_.below(corners.size())]
                                  : std::to_string(1 + random_.below(20));
    for (std::uint64_t terms = generators_.empty() ? 0 : random_.below(3); terms > 0; --terms)
      text += "+" + std::to_string(random_.below(9)) + "*" + generator() + "^" +
              std::to_string(1 + random_.below(5));
    return text + ")";
  }

  std::string monomial(std::uint64_t stride) {
    std::string text = "1";
    for (std::size_t v = 0; v < variables_; ++v) {
      const std::uint64_t exponent = random_.below(2) * stride * (1 + random_.below(stride == 1 ? 3 : 1));
      text += "*" + std::string{names[v]} + "^" + std::to_string(exponent);
    }
    return text;
  }

  std::string sum(std::uint64_t stride = 1) {
    std::string text = monomial(stride);
    for (std::uint64_t terms = 1 + random_.below(4); terms > 0; --terms)
      text += "+" + number() + "*" + monomial(stride);
    return text;
  }

  std::string factor(const std::string& previous) {
    const std::string k = std::to_string(2 + random_.below(generators_.empty() ? 5 : 4));
    const std::string y = name();
    switch (random_.below(14)) {
      case 0: return previous + "+" + generator();
      case 1: return "(" + monomial(1) + ")^" + k + "-" + y + "^" + k;     // Splits with the roots of unity.
      case 2: return "(" + y + "^3-" + y + ")*" + name() + "^2+" + sum();  // No good point modulo 2 or 3.
      case 3:
        return "(" + name() + "+1)^2+" + k + "*(" + y + "+" + number() + ")^2";  // Splits in an extension.
      case 4: return "(" + name() + "+1)^2-" + number() + "^2*" + y + "^2";
      case 5: return name() + "^2-" + y + "^2*" + name();  // Has planes that split.
      case 6: return sum(2 + random_.below(2));            // May be a p-th power.
      case 7: return y + "+" + number();
      default: return sum();
    }
  }

  Random random_;
  std::vector<std::string> generators_;
  std::uint64_t variables_ = 1;
};

template <class Factorisation>
auto product_of(const Factorisation& found) {
  auto product = found.constant;
  for (const auto& [base, multiplicity] : found.factors) product *= power(base.context(), base, multiplicity);
  return product;
}

}  // namespace modlift::bench
