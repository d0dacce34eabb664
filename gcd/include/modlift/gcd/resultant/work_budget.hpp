// An allowance of work for a method whose cost shows only as it goes.
#pragma once

#include <algorithm>
#include <cstdint>
#include <modlift/poly/sparse/sparse_poly.hpp>

namespace modlift::detail {

/// It never reaches a user.
inline constexpr Error over_budget{Errc::no_result, "the method would take longer than another"};

/// Costs are estimates in nanoseconds.
class WorkBudget {
 public:
  static constexpr std::uint64_t unlimited = UINT64_MAX;
  static constexpr std::uint64_t operation_cost = 200;

  explicit WorkBudget(std::uint64_t allowance) noexcept : left_(allowance) {}

  /// Of a product, and of adding it to a sum.
  template <class Domain>
  static std::uint64_t product_cost(const Poly<Domain>& a, const Poly<Domain>& b) noexcept {
    const auto words = [](const Poly<Domain>& p) { return 1 + terms_of(p).coefficients.bits() / 64; };
    const std::uint64_t cost =
        saturating_product(std::uint64_t{a.size()} * b.size(), 3 + words(a) * words(b));
    return operation_cost + std::min(cost, std::uint64_t{1} << 44);
  }

  /// Takes the cost of a step. It fails at once if it does not cover `ahead` more such steps too.
  Status take(std::uint64_t cost, std::uint64_t ahead = 0) noexcept {
    if (left_ == unlimited) return {};
    if (saturating_product(cost, ahead + 1) > left_) return over_budget;
    left_ -= cost;
    return {};
  }

 private:
  std::uint64_t left_;
};

}  // namespace modlift::detail
