// The subresultant sequence with each member split into its coefficients.
//
// A pseudo-quotient depends on the highest coefficients alone. Once it is known, each coefficient of the next
// member is a task of its own: a few products, and an exact division.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/gcd/resultant/work_budget.hpp>
#include <modlift/poly/sparse/coefficients_in.hpp>
#include <modlift/poly/sparse/distribute_polys.hpp>
#include <modlift/poly/sparse/remainder_sequence.hpp>
#include <utility>

namespace modlift::detail {

template <class Domain>
class SplitSequence {
  using P = Poly<Domain>;

 public:
  /// Goes on from `sequence`, whose g and h it keeps up. Needs: deg b > 0.
  static Result<SplitSequence> create(Context& context, RemainderSequence<Domain>& sequence) {
    const auto split = [&](const P& member) {
      return split_by_power(context, member.ring(), terms_of(member), member.denominator(), sequence.main,
                            member.degree(sequence.main));
    };
    auto a = MODLIFT_TRY(split(sequence.a));
    return SplitSequence{context, sequence, std::move(a), MODLIFT_TRY(split(sequence.b))};
  }

  /// The resultant, or its negative if `negative`.
  Result<P> finish(bool negative, WorkBudget& budget) {
    while (b_.size() > 1) {
      negative = negative != (a_.size() % 2 == 0 && b_.size() % 2 == 0);
      MODLIFT_TRY(advance(budget));
    }
    if (b_.empty()) return P{context_, a_[0].ring()};
    auto last = MODLIFT_TRY(scales_.next_scale(context_, b_[0], static_cast<Exponent>(a_.size() - 1)));
    return negative ? negate(context_, last) : std::move(last);
  }

 private:
  SplitSequence(Context& context, RemainderSequence<Domain>& scales, Polys<Domain> a,
                Polys<Domain> b) noexcept
      : context_(context), scales_(scales), a_(std::move(a)), b_(std::move(b)) {}

  /// Coefficient i of `scale` a - q b.
  Result<P> difference(Context& context, const P& scale, PolySpan<Domain> q, std::size_t i) const {
    P rest = MODLIFT_TRY(multiply(context, scale, a_[i]));
    for (std::size_t j = i - std::min(i, b_.size() - 1); j < q.size() && j <= i; ++j) {
      if (!q[j].is_zero() && !b_[i - j].is_zero())
        rest = MODLIFT_TRY(subtract(context, rest, MODLIFT_TRY(multiply(context, q[j], b_[i - j]))));
    }
    return rest;
  }

  Status advance(WorkBudget& budget) {
    const PolyRing<Domain>& ring = a_[0].ring();
    const std::size_t degree = b_.size() - 1;
    const auto drop = static_cast<Exponent>(a_.size() - b_.size());
    std::uint64_t cost = 0;
    for (std::size_t i = 0; i < degree; ++i) cost += 4 * WorkBudget::product_cost(a_[i], b_[i]);
    cost = std::min(saturating_product(cost, drop + 1), UINT64_MAX / 2);
    MODLIFT_TRY(budget.take(cost, degree / 2));

    // Each step of the pseudo-division scales all that is known so far by the leading coefficient.
    auto q = MODLIFT_TRY(zero_polys(context_, ring, std::size_t{drop} + 1));
    P scale = MODLIFT_TRY(constant(context_, ring, 1));
    for (std::size_t j = q.size(); j-- > 0;) {
      q[j] = MODLIFT_TRY(difference(context_, scale, q.span(), degree + j));
      for (std::size_t k = j + 1; k < q.size(); ++k) q[k] = MODLIFT_TRY(multiply(context_, q[k], b_.back()));
      scale = MODLIFT_TRY(multiply(context_, scale, b_.back()));
    }
    const P divisor = MODLIFT_TRY(times_power(context_, scales_.g, scales_.h, drop));
    auto next = MODLIFT_TRY(distribute_polys<Domain>(
        context_, ring, degree, cost, [&](Context& local, std::size_t i) -> Result<P> {
          return divide(local, MODLIFT_TRY(difference(local, scale, q.span(), i)), divisor);
        }));
    while (!next.empty() && next.back().is_zero()) next.pop_back();
    a_ = std::exchange(b_, std::move(next));
    scales_.g = MODLIFT_TRY(clone(context_, a_.back()));
    if (drop != 0 && !b_.empty()) scales_.h = MODLIFT_TRY(scales_.next_scale(context_, scales_.g, drop));
    return {};
  }

  Context& context_;
  RemainderSequence<Domain>& scales_;
  Polys<Domain> a_;  // Lowest first.
  Polys<Domain> b_;
};

}  // namespace modlift::detail
