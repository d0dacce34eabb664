// A sum of sparse products over threads and ranks. Each task makes one range of the monomials of every
// product, and adds those, so no product is ever written out whole.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/products/product.hpp>
#include <modlift/poly/terms/distribute_terms.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

template <class S>
struct SignedProduct {
  const Terms<S>* first;
  const Terms<S>* second;
  bool is_negated;
};

/// The sum's terms within `range`.
template <class S>
Result<Terms<S>> sum_in_range(Context& context, const S& ring, std::span<const SignedProduct<S>> products,
                              std::span<const SweepJob<S>> jobs, MonomialRange range) {
  Terms<S> sum{context, jobs[0].first->layout};
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    Terms<S> product{context, sum.layout};
    MODLIFT_TRY(sweep_ranges(context, ring, jobs[i], plan_sweep(jobs[i].shape), range,
                             Cuts{context, jobs[i].shape, true}, product));
    const auto sign = products[i].is_negated ? ring.neg(ring.one()) : ring.one();
    sum = sum.empty() && !products[i].is_negated
              ? std::move(product)
              : MODLIFT_TRY(add_terms(context, ring, sum, ring.one(), product, sign));
  }
  return sum;
}

/// The sum, on every rank. It has no value if the longest product is dense, and so may have faster ways.
/// Needs: there is a product, and no factor is empty.
template <class S>
Result<std::optional<Terms<S>>> spread_sum(Context& context, const S& ring,
                                           std::span<const SignedProduct<S>> products) {
  constexpr std::size_t ranges_per_worker = 16;
  auto degrees = MODLIFT_TRY(allocate<Exponent>(context, products[0].first->layout.variables));
  for (const SignedProduct<S>& product : products) {
    const auto first = MODLIFT_TRY(degrees_of(context, product.first->monomials()));
    const auto second = MODLIFT_TRY(degrees_of(context, product.second->monomials()));
    for (std::size_t v = 0; v < degrees.size(); ++v) degrees[v] = std::max(degrees[v], first[v] + second[v]);
  }
  const Layout layout = MODLIFT_TRY(Layout::fitting(degrees.size(), largest(degrees.span())));
  Buffer<Terms<S>> copies{context};
  MODLIFT_TRY(copies.reserve(2 * std::uint64_t{products.size()}));
  const auto laid_out = [&](const Terms<S>& terms) {
    copies.push_reserved(Terms<S>{layout});
    return in_layout(context, terms, layout, copies.back());
  };
  auto jobs = MODLIFT_TRY(allocate<SweepJob<S>>(context, products.size()));
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    const Terms<S>* const first = MODLIFT_TRY(laid_out(*products[i].first));
    jobs[i].set_operands(*first, *MODLIFT_TRY(laid_out(*products[i].second)));
    jobs[i].shape.degrees = degrees.span();
  }

  const auto pairs = [](const SweepJob<S>& job) {
    return saturating_product(job.first->size(), job.second->size());
  };
  const SweepShape& longest = std::ranges::max_element(jobs, {}, pairs)->shape;
  if (plan_sweep(longest).window != 0) return std::nullopt;
  const std::size_t ranks = ranks_for(context);
  const std::size_t each = context.workers() > 1 ? ranges_per_worker * context.workers() : 1;
  Cuts cuts{context, longest, true};
  MODLIFT_TRY(cuts.cut_product(ranks * each));
  const auto cut = [&](std::size_t i) { return i == 0 || i > cuts.size() ? nullptr : cuts[i - 1]; };
  const auto share_of = [&](Context& own, std::size_t rank) -> Result<Terms<S>> {
    if (each == 1) return sum_in_range<S>(own, ring, products, jobs.span(), {cut(rank), cut(rank + 1)});
    using List = typename Coefficients<S>::List;
    const auto fill = [&](Context& local, TermArrays<List> part, std::size_t begin,
                          std::size_t end) -> Status {
      Terms<S> sum = MODLIFT_TRY(sum_in_range<S>(local, ring, products, jobs.span(),
                                                 {cut(rank * each + begin), cut(rank * each + end)}));
      part.words = std::move(sum.words);
      part.values = std::move(sum.coefficients);
      return {};
    };
    Terms<S> share{own, layout};
    MODLIFT_TRY(assemble_shares<List>(own, share.arrays(), each, UINT64_MAX, true, fill));
    return share;
  };
  return std::optional{MODLIFT_TRY(distribute_runs<S>(context, ranks, UINT64_MAX, layout, share_of))};
}

}  // namespace modlift::detail
