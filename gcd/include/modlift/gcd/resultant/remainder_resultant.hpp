// The resultant as the last of the subresultants. It suits high degrees with many variables.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/resultant/split_sequence.hpp>
#include <modlift/gcd/resultant/work_budget.hpp>
#include <modlift/poly/sparse/remainder_sequence.hpp>
#include <utility>

namespace modlift::detail {

/// Whether threads or ranks would share the coefficients of the next members, and few of those are zero.
template <class Domain>
bool splitting_pays(const Context& context, const RemainderSequence<Domain>& sequence) noexcept {
  constexpr Exponent most_drop =
      8;  // The pseudo-quotient, which is not shared, takes its square in products.
  if (concurrent_tasks(context) == 1) return false;
  const Exponent degree = sequence.a.degree(sequence.main);
  return degree <= sequence.a.size() && degree - sequence.b.degree(sequence.main) <= most_drop &&
         WorkBudget::product_cost(sequence.a, sequence.b) / (degree + 1) >= least_parallel_work / 4;
}

/// Needs: deg a >= deg b > 0.
template <class Domain>
Result<Poly<Domain>> resultant_by_remainders(Context& context, Poly<Domain> a, Poly<Domain> b,
                                             std::size_t main, WorkBudget& budget) {
  auto sequence = MODLIFT_TRY(RemainderSequence<Domain>::create(context, std::move(a), std::move(b), main));
  bool negative = false;
  for (Exponent degree = sequence.b.degree(main); degree != 0; degree = sequence.b.degree(main)) {
    if constexpr (!small_code) {
      if (splitting_pays(context, sequence))
        return MODLIFT_TRY(SplitSequence<Domain>::create(context, sequence)).finish(negative, budget);
    }
    negative = negative != (sequence.a.degree(main) % 2 != 0 && degree % 2 != 0);
    // A step multiplies each operand by about one coefficient of the other.
    const auto pay = [&](const Poly<Domain>& rest) {
      const std::uint64_t cost = 4 * WorkBudget::product_cost(rest, sequence.b) / (degree + 1);
      return budget.take(4 * WorkBudget::operation_cost + cost, std::min<std::uint64_t>(degree, rest.size()));
    };
    if (!MODLIFT_TRY(sequence.advance(context, pay))) return Poly{context, sequence.b.ring()};
  }
  auto last = MODLIFT_TRY(sequence.next_scale(context, sequence.b, sequence.a.degree(main)));
  return negative ? negate(context, last) : std::move(last);
}

}  // namespace modlift::detail
