// An exact division in about the time of a few fast products.
//
// The quotient's terms depend only on the highest terms of the dividend. So they are found from those alone,
// half after half where they are many, as if the division were exact. One product then proves that it is.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/products/fast_product.hpp>
#include <modlift/poly/products/spread_quotient.hpp>
#include <modlift/poly/terms/linear.hpp>
#include <span>
#include <utility>

namespace modlift::detail {

/// A guide to where the quotient's terms will lie: those monomials of the dividend that the divisor's leading
/// one could cancel. It serves to estimate costs and to halve the work, and no result depends on it.
class LikelyQuotient {
 public:
  LikelyQuotient(Context& context, const SweepShape& shape) noexcept
      : context_(context), shape_(shape), layout_(shape.first.layout), words_(context) {}

  Status list() {
    const std::uint64_t* const leading = shape_.second[0];
    const std::size_t size = first_where(
        0, shape_.first.size, [&](std::size_t i) { return layout_.compare(shape_.first[i], leading) < 0; });
    const auto keep_likely = [&](Context& local, auto part, std::size_t begin, std::size_t end) -> Status {
      for (std::size_t i = begin; i < end; ++i) {
        const std::uint64_t* const monomial = shape_.first[i];
        bool fits = layout_.divides(leading, monomial);
        for (std::size_t k = 0; fits && k < layout_.words; ++k)
          fits = layout_.at_least(shape_.room[k], monomial[k] - leading[k]) == layout_.guards;
        if (!fits) continue;
        std::uint64_t* const added = MODLIFT_TRY(extend(part.words, layout_.words));
        for (std::size_t k = 0; k < layout_.words; ++k) added[k] = monomial[k];
      }
      return local.spend(4 * std::uint64_t{end - begin});
    };
    ElementArray<Residue<>> no_values;
    return append_in_parts<decltype(no_values)>(context_, {words_, no_values}, size, 6 * std::uint64_t{size},
                                                keep_likely);
  }

  [[nodiscard]] std::size_t size() const noexcept { return words_.size() / layout_.words; }
  [[nodiscard]] Monomials run(std::size_t begin, std::size_t end) const noexcept {
    return {layout_, words_.data() + begin * layout_.words, end - begin};
  }

  /// How many terms of the divisor reach `floor` when they are multiplied to cancel `monomial`. Needs: at
  /// most `most`.
  [[nodiscard]] std::size_t reach(const std::uint64_t* monomial, const std::uint64_t* floor,
                                  std::size_t most) const noexcept {
    const auto falls_short = [&](std::size_t j) {
      for (std::size_t k = 0; k < layout_.words; ++k) {
        const std::uint64_t word = monomial[k] - shape_.second[0][k] + shape_.second[j][k];
        if (word != floor[k]) return word < floor[k];
      }
      return false;
    };
    return most - first_where(0, most, [&](std::size_t back) { return !falls_short(most - 1 - back); });
  }

  /// How many products it takes to find the terms for `run`, down to `floor`.
  [[nodiscard]] double products(const Monomials& run, const std::uint64_t* floor) const noexcept {
    const std::size_t step = run.size / 64 + 1;
    std::uint64_t count = 0;
    std::size_t reached = shape_.second.size;
    for (std::size_t i = step / 2; i < run.size; i += step) count += reached = reach(run[i], floor, reached);
    return static_cast<double>(count) * static_cast<double>(step);
  }

 private:
  Context& context_;
  const SweepShape& shape_;
  Layout layout_;
  Buffer<std::uint64_t> words_;
};

template <class S>
std::uint64_t likely_quotient_bits(const SweepJob<S>& job) noexcept {
  const std::uint64_t divisor_bits = job.second->coefficients.bits();
  return std::max(job.first->coefficients.bits(), divisor_bits) - divisor_bits + 1;
}

template <class S>
class QuotientSearch {
 public:
  /// `product_cost` is that of one product of coefficients in a sweep.
  QuotientSearch(Context& context, const S& ring, const SweepJob<S>& job, double product_cost) noexcept
      : context_(context),
        ring_(ring),
        job_(job),
        layout_(job.first->layout),
        dividend_(*job.first),
        divisor_(*job.second),
        likely_(context, job.shape),
        divisor_bits_(transformed_bits(ring, divisor_.coefficients)),
        quotient_bits_(IsIntegers<S> ? likely_quotient_bits(job) : divisor_bits_),
        product_cost_(product_cost) {}

  Status prepare() { return likely_.list(); }

  /// Whether this is faster than the sweep.
  Result<bool> pays() {
    if (likely_.size() < 2) return false;
    const Monomials all = likely_.run(0, likely_.size());
    // Where the operands are thin, the dividend has far more likely terms than the quotient has terms.
    const auto likely = static_cast<double>(all.size);
    const double each = product_cost_ * std::min(1.0, 2 * likely_quotient_terms(job_.shape) / likely);
    const double sweep = likely * static_cast<double>(divisor_.size()) * each;
    const double proof = MODLIFT_TRY(transform_cost(all, divisor_.size(), sweep));
    return proof + std::min(likely_.products(all, divisor_.monomial(0)) * each, 4 * proof) < sweep;
  }

  /// Needs: `quotient` is empty.
  Status divide(Terms<S>& quotient) {
    MODLIFT_TRY(find(dividend_, 0, likely_.size(), quotient));
    if (quotient.empty()) return not_divisible;
    const Terms<S> product = MODLIFT_TRY(multiply(quotient, divisor_));
    return same_terms(product, dividend_) ? Status{} : not_divisible;
  }

 private:
  /// The cost of the product of the terms for `run` and the divisor's first `reach`, or else `budget`.
  Result<double> transform_cost(const Monomials& run, std::size_t reach, double budget) {
    constexpr double written_term = 4;
    const Monomials top{layout_, divisor_.monomial(0), reach};
    const auto extents = MODLIFT_TRY(ProductExtents::of(context_, run, top));
    const auto plan = TransformPlanner{context_,
                                       extents.extents(),
                                       {context_, run, quotient_bits_},
                                       {context_, top, divisor_bits_},
                                       residue_ring(ring_)}
                          .cheapest(budget);
    return plan ? plan->cost + written_term * static_cast<double>(run.size + reach) : budget;
  }

  /// The lowest monomial that the likely terms before `end` are to cancel. Reduction mixes the powers of the
  /// generators, so it has none.
  Result<Buffer<std::uint64_t>> floor_at(std::size_t end) {
    const std::uint64_t* const lowest =
        end == likely_.size() ? divisor_.monomial(0) : likely_.run(end - 1, end)[0];
    auto floor = MODLIFT_TRY(copy_of(context_, std::span{lowest, layout_.words}));
    drop_generators(layout_, floor.data(), job_.relations.size());
    return floor;
  }

  /// How many of `terms` are not lower than `monomial`.
  [[nodiscard]] std::size_t count_from(const Terms<S>& terms, const std::uint64_t* monomial) const noexcept {
    return first_where(0, terms.size(),
                       [&](std::size_t i) { return layout_.compare(terms.monomial(i), monomial) < 0; });
  }

  /// Appends the quotient's terms that cancel `rest`, down to the floor of the likely terms from `begin` to
  /// `end`.
  Status find(const Terms<S>& rest, std::size_t begin, std::size_t end, Terms<S>& quotient) {
    const auto floor = MODLIFT_TRY(floor_at(end));
    const std::size_t size = count_from(rest, floor.data());
    if (size == 0) return {};
    if (!layout_.divides(divisor_.monomial(0), rest.monomial(0))) return not_divisible;
    const std::size_t reach = likely_.reach(rest.monomial(0), floor.data(), divisor_.size());
    const Monomials run = likely_.run(begin, end);
    const double sweep = likely_.products(run, floor.data()) * product_cost_;
    if (run.size < 2 || sweep < 4 * TransformPlanner::least_cost ||
        sweep <= 2 * MODLIFT_TRY(transform_cost(run, reach, sweep)))
      return sweep_down(rest, size, reach, floor.data(), quotient);

    const std::size_t middle = begin + run.size / 2;
    const std::size_t known = quotient.size();
    MODLIFT_TRY(find(rest, begin, middle, quotient));
    const auto ceiling = MODLIFT_TRY(floor_at(middle));
    const auto lower_half = [&](const Terms<S>& terms) {
      return slice_of(context_, terms, count_from(terms, ceiling.data()), count_from(terms, floor.data()));
    };
    Terms<S> lower = MODLIFT_TRY(lower_half(rest));
    if (quotient.size() != known) {
      const Terms<S> high = MODLIFT_TRY(slice_of(context_, quotient, known, quotient.size()));
      const Terms<S> taken = MODLIFT_TRY(
          lower_half(MODLIFT_TRY(multiply(high, MODLIFT_TRY(slice_of(context_, divisor_, 0, reach))))));
      lower = MODLIFT_TRY(add_terms(context_, ring_, lower, ring_.one(), taken, ring_.neg(ring_.one())));
    }
    return find(lower, middle, end, quotient);
  }

  /// The sweep of the first `size` terms of `rest` by the first `reach` of the divisor, down to `floor`.
  Status sweep_down(const Terms<S>& rest, std::size_t size, std::size_t reach, const std::uint64_t* floor,
                    Terms<S>& quotient) {
    SweepJob<S> job = job_;
    job.set_operands(rest, divisor_);
    job.shape.first.size = size;
    job.shape.second.size = reach;
    job.shape.floor = floor;
    Terms<S> part{context_, layout_};
    MODLIFT_TRY(sweep_quotient(context_, ring_, job, product_cost_, part));
    return append_terms(quotient, std::move(part));
  }

  /// Terms of the quotient stay within its room, so the product stays within the dividend's degrees.
  Result<Terms<S>> multiply(const Terms<S>& a, const Terms<S>& b) {
    SweepJob<S> job = job_;
    job.set_operands(a, b);
    job.shape.is_division = false;
    Terms<S> product{context_, layout_};
    MODLIFT_TRY(fast_product(context_, ring_, job, product));
    return product;
  }

  Context& context_;
  const S& ring_;
  const SweepJob<S>& job_;
  Layout layout_;
  const Terms<S>& dividend_;
  const Terms<S>& divisor_;
  LikelyQuotient likely_;
  std::uint64_t divisor_bits_;
  std::uint64_t quotient_bits_;
  double product_cost_;
};

/// The search if it pays and finds the memory, and otherwise the sweep. Needs: `result` is empty.
template <class S>
Status fast_quotient(Context& context, const S& ring, const SweepJob<S>& job, Terms<S>& result) {
  const double each_product = product_cost(likely_quotient_bits(job), swept_bits(job.second->coefficients));
  const auto done = [&]() -> Result<bool> {
    constexpr double least_for_each_term =
        12;  // Below it, the sweep's time goes on the terms, not on their products.

    const double each_term = static_cast<double>(job.second->size()) * each_product;
    const auto terms = static_cast<double>(job.first->size());
    if (each_term < least_for_each_term || each_term * terms < 8 * TransformPlanner::least_cost ||
        each_term * likely_quotient_terms(job.shape) < least_for_each_term / 4 * terms)
      return false;
    QuotientSearch<S> search{context, ring, job, each_product};
    MODLIFT_TRY(search.prepare());
    if (!MODLIFT_TRY(search.pays())) return false;
    MODLIFT_TRY(search.divide(result));
    return true;
  }();
  if (done && *done) return {};
  // The search holds more than the sweep does, so it may pass a limit that the sweep keeps.
  if (!done && (done.error().code == Errc::no_result || done.error().code == Errc::cancelled ||
                done.error().code == Errc::zero_divisor || done.error().message == sums_too_narrow.message))
    return done.error();
  job.obstacle->reducer = nullptr;
  result = {context, result.layout};
  return sweep_quotient(context, ring, job, each_product, result);
}

}  // namespace modlift::detail
