// Tasks whose results are polynomials, spread over threads and ranks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/poly/sparse/list_products.hpp>
#include <modlift/poly/terms/distribute_terms.hpp>
#include <utility>

namespace modlift::detail {

/// Whether a polynomial is its terms alone, and those can be sent to another rank.
template <class Domain>
concept TravelsAsTerms = IsOnWords<ScalarsOf<Domain>> && !HasFractions<Domain>;

/// Whether tasks that take `cost` nanoseconds together are better run one after another, each by all of
/// `workers`. They must be too few to even out, and long enough for their products to be spread.
inline bool are_few_and_long(std::size_t count, std::uint64_t cost, std::size_t workers) noexcept {
  constexpr std::uint64_t least_spread_cost = 500'000;
  return count < 4 * workers && cost >= count * least_spread_cost;
}

/// `task(context, i)` for each i below `count`, on every rank. They take about `cost` nanoseconds together.
template <class Domain>
Result<Polys<Domain>> distribute_polys(Context& context, const PolyRing<Domain>& ring, std::size_t count,
                                       std::uint64_t cost,
                                       FunctionRef<Result<Poly<Domain>>(Context&, std::size_t)> task) {
  // Threads queue for their memory, and ranks send their results, so short tasks repay neither.
  constexpr std::uint64_t least_cost = 20'000;
  const std::uint64_t work = cost < count * least_cost ? 0 : cost / 2;
  auto polys = MODLIFT_TRY(zero_polys(context, ring, count));
  if constexpr (TravelsAsTerms<Domain>) {
    if (count > 1 && ranks_for(context, work) > 1) {
      // Neighbours cost about the same, and a rank takes consecutive tasks. So they are dealt round first.
      const std::size_t ranks = ranks_for(context);
      auto order = MODLIFT_TRY(allocate<std::size_t>(context, count));
      for (std::size_t i = 0; i < count; ++i)
        order[context.team->first_task(i % ranks, count) + i / ranks] = i;
      auto lists = MODLIFT_TRY(distribute_terms<ScalarsOf<Domain>>(
          context, count, work, terms_of(polys[0]).layout,
          [&](Context& local, std::size_t k) -> Result<TermsOf<Domain>> {
            return PolyAccess::release(local, MODLIFT_TRY(task(local, order[k])));
          }));
      for (std::size_t k = 0; k < count; ++k)
        polys[order[k]] = MODLIFT_TRY(make_poly(context, ring, std::move(lists[k])));
      return polys;
    }
  }
  MODLIFT_TRY(parallel(context, count, are_few_and_long(count, cost, context.workers()) ? 0 : work,
                       [&](Context& local, std::size_t i) -> Status {
                         polys[i] = MODLIFT_TRY(task(local, i));
                         return {};
                       }));
  return polys;
}

}  // namespace modlift::detail
