// The choice between the sweep and the transform, for a product on words.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/products/spread_product.hpp>
#include <modlift/poly/products/transform_product.hpp>
#include <optional>
#include <utility>

namespace modlift::detail {

/// The ring of residues, or null for Z.
template <class S>
const Montgomery<>* residue_ring([[maybe_unused]] const S& ring) noexcept {
  if constexpr (IsIntegers<S>) {
    return nullptr;
  } else {
    return &ring;
  }
}

/// The width of a coefficient, as the transform sees it.
template <class S>
std::uint64_t transformed_bits(const S& ring, const Coefficients<S>& values) noexcept {
  return IsIntegers<S> ? values.bits() : centred_bits(*residue_ring(ring));
}

/// The width of a coefficient, as the sweep's time depends on it: the widest, unless that is far above the
/// mean.
template <class S>
std::uint64_t swept_bits(const Coefficients<S>& values) noexcept {
  if constexpr (IsIntegers<S>) {
    if (!values.all_narrow())
      return std::min<std::uint64_t>(values.bits(),
                                     192 + 64 * std::uint64_t{values.digit_words() / values.size()});
  }
  return values.bits();
}

/// Reduces `terms` by the job's relations, as their product with 1.
template <class S>
Status reduce_terms(Context& context, const S& ring, SweepJob<S> job, const Terms<S>& terms,
                    Terms<S>& result) {
  Terms<S> one{context, terms.layout};
  MODLIFT_TRY(one.words.resize(terms.layout.words));
  MODLIFT_TRY(one.coefficients.push_back(ring.one()));
  job.set_operands(one, terms);
  constexpr double reduced_term = 20;
  return sweep_slices(
      context, ring, job, terms.layout.variables - job.relations.size(),
      static_cast<double>(terms.size()) * (reduced_term + product_cost(1, swept_bits(terms.coefficients))),
      result);
}

template <class S>
TransformPlanner transform_planner(Context& context, const S& ring, const SweepJob<S>& job,
                                   const ProductExtents& extents) noexcept {
  return {context,
          extents.extents(),
          {context, job.shape.first, transformed_bits(ring, job.first->coefficients)},
          {context, job.shape.second, transformed_bits(ring, job.second->coefficients)},
          residue_ring(ring)};
}

/// Needs: `product` is laid out, and `result` is empty.
template <class S>
Status transform_terms(Context& context, const S& ring, const SweepJob<S>& job, TransformProduct& product,
                       Terms<S>& result) {
  const Coefficients<S>& a = job.first->coefficients;
  const Coefficients<S>& b = job.second->coefficients;
  if constexpr (IsIntegers<S>) {
    MODLIFT_TRY(admit_scalars<S>(context, a.bits() + b.bits() + bit_length(b.size()) + 1));
    MODLIFT_TRY(product.multiply(a, b, result.arrays()));
  } else {
    MODLIFT_TRY(product.multiply(ring, a, b, result.arrays()));
  }
  if (job.relations.empty() || result.empty()) return {};
  return reduce_terms(context, ring, job, std::exchange(result, {context, result.layout}), result);
}

/// Returns false if the transform would cost more than `budget`.
template <class S>
Result<bool> multiply_by_transform(Context& context, const S& ring, const SweepJob<S>& job, double budget,
                                   Terms<S>& result) {
  const auto extents = MODLIFT_TRY(ProductExtents::of(context, job.shape.first, job.shape.second));
  const TransformPlanner planner = transform_planner(context, ring, job, extents);
  const std::optional<TransformPlan> plan = planner.cheapest(budget);
  if (!plan) return false;
  TransformProduct product{context, *plan, job.shape.first, job.shape.second, extents};
  if (planner.cost(*plan, MODLIFT_TRY(product.lay_out())) > budget) return false;
  MODLIFT_TRY(transform_terms(context, ring, job, product, result));
  return true;
}

/// Needs: `result` is empty.
template <class S>
Status fast_product(Context& context, const S& ring, const SweepJob<S>& job, Terms<S>& result) {
  const double products =
      static_cast<double>(job.shape.first.size) * static_cast<double>(job.shape.second.size) *
      product_cost(swept_bits(job.first->coefficients), swept_bits(job.second->coefficients));
  const SweepPlan plan = plan_sweep(job.shape);
  if (products + plan.overhead < TransformPlanner::least_cost)
    return word_sweep(context, ring, job, plan, result);
  constexpr double reduction_share = 0.7;  // A further pass has to reduce the transform's product.
  const double budget = (products + plan.overhead) * (job.relations.empty() ? 1 : reduction_share);
  const Result<bool> done = multiply_by_transform(context, ring, job, budget, result);
  if (done && *done) return {};
  if (!done && !lacks_memory(done)) return done.error();
  result = {context, result.layout};
  return sweep_product(context, ring, job, plan, products + plan.overhead, result);
}

}  // namespace modlift::detail
