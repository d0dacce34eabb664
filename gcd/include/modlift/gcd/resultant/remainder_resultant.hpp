// The resultant as the last of the subresultants. It suits high degrees with many variables.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/resultant/work_budget.hpp>
#include <modlift/poly/sparse/remainder_sequence.hpp>
#include <utility>

namespace modlift::detail {

/// Needs: deg a >= deg b > 0.
template <class Domain>
Result<Poly<Domain>> resultant_by_remainders(Context& context, Poly<Domain> a, Poly<Domain> b,
                                             std::size_t main, WorkBudget& budget) {
  auto sequence = MODLIFT_TRY(RemainderSequence<Domain>::create(context, std::move(a), std::move(b), main));
  bool negative = false;
  for (Exponent degree = sequence.b.degree(main); degree != 0; degree = sequence.b.degree(main)) {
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
