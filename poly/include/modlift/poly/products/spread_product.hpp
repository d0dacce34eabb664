// A product by sweeps on several threads. Each takes ranges of the result's monomials, so no two share a sum.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/products/sweep_job.hpp>
#include <optional>
#include <span>

namespace modlift::detail {

/// Falling monomials, which cut the result of a sweep into ranges.
class Cuts {
 public:
  /// For a sweep that may be `hashed`, a cut has only a first word.
  Cuts(Context& context, const SweepShape& shape, bool hashed) noexcept
      : context_(context), shape_(shape), layout_(shape.first.layout), hashed_(hashed), words_(context) {}

  [[nodiscard]] std::size_t size() const noexcept { return words_.size() / layout_.words; }
  const std::uint64_t* operator[](std::size_t i) const noexcept { return &words_[i * layout_.words]; }
  void pop_back() noexcept { words_.truncate(words_.size() - layout_.words); }

  /// Appends the nearest place, from `monomial` down, at which a sweep can stop: not among the powers of the
  /// generators, nor among the monomials that have one key.
  Status push(const std::uint64_t* monomial) {
    std::uint64_t* const cut = MODLIFT_TRY(extend(words_, layout_.words));
    for (std::size_t k = 0; k < layout_.words; ++k) cut[k] = hashed_ && k != 0 ? 0 : monomial[k];
    drop_generators(layout_, cut, shape_.relations.size());
    return {};
  }

  /// Cuts a product into `count` ranges with about as many pairs of terms, going by a sample of those.
  Status cut_product(std::size_t count) {
    constexpr std::size_t samples_per_range = 16;
    constexpr std::uint64_t golden_step = 0x9e3779b97f4a7c15;  // It spreads the columns evenly.
    const bool first_is_longer = shape_.first.size > shape_.second.size;
    const Monomials& longer = first_is_longer ? shape_.first : shape_.second;
    const Monomials& shorter = first_is_longer ? shape_.second : shape_.first;
    const std::size_t size = count * samples_per_range;
    auto sample = MODLIFT_TRY(allocate<std::uint64_t>(context_, std::uint64_t{size} * layout_.words));
    for (std::size_t i = 0; i < size; ++i) {
      const std::uint64_t* const x = longer[static_cast<std::size_t>(std::uint64_t{longer.size} * i / size)];
      const std::uint64_t* const y =
          shorter[static_cast<std::size_t>(multiply_wide(i * golden_step, std::uint64_t{shorter.size}).high)];
      for (std::size_t k = 0; k < layout_.words; ++k) sample[i * layout_.words + k] = x[k] + y[k];
    }
    const Monomials sums{layout_, sample.data(), size};
    const auto order = MODLIFT_TRY(descending_order(context_, sums));
    for (std::size_t i = 1; i < count; ++i) MODLIFT_TRY(push(sums[order[i * samples_per_range]]));
    return {};
  }

 private:
  Context& context_;
  const SweepShape& shape_;
  Layout layout_;
  bool hashed_;
  Buffer<std::uint64_t> words_;
};

/// Feeds one worker's sweep.
template <class List>
class WorkerFeed final : public RangeFeed {
 public:
  WorkerFeed(typename Assembly<List>::Worker& worker, TermArrays<List> part, MonomialRange whole,
             const Cuts& cuts) noexcept
      : worker_(worker), part_(part), whole_(whole), cuts_(cuts) {}

  [[nodiscard]] std::optional<MonomialRange> current() const override {
    if (!worker_.number) return std::nullopt;
    const std::size_t i = *worker_.number;
    return MonomialRange{i == 0 ? whole_.ceiling : cuts_[i - 1], i == cuts_.size() ? whole_.floor : cuts_[i]};
  }
  Status hand_in() override { return worker_.hand_in(part_); }

 private:
  typename Assembly<List>::Worker& worker_;
  TermArrays<List> part_;
  MonomialRange whole_;
  const Cuts& cuts_;
};

/// Appends the terms in `range` of the job's product or, if it has a `minuend`, of that less the product. The
/// threads share the ranges between `cuts`. A reduction that is inexact is Errc::no_result, with no obstacle.
/// Needs: the cuts lie in the range, and its ends are such cuts too.
template <class S>
Status sweep_ranges(Context& context, const S& ring, const SweepJob<S>& job, const SweepPlan& plan,
                    MonomialRange range, const Cuts& cuts, Terms<S>& result) {
  using List = typename Coefficients<S>::List;
  const Monomials minuend = job.minuend != nullptr ? job.minuend->monomials() : Monomials{};
  Assembly<List> assembly{context, result.arrays(), cuts.size() + 1, true};
  if (job.minuend == nullptr && job.relations.empty()) assembly.expect_at_most(most_product_terms(job.shape));
  return assembly.run([&](typename Assembly<List>::Worker& worker) {
    Terms<S> part{worker.context, result.layout};
    Obstacle<S> obstacle{Coefficients<S>{worker.context}};
    WorkerFeed<List> feed{worker, part.arrays(), range, cuts};
    if (job.minuend != nullptr) feed.minuend = &minuend;
    SweepJob<S> own = job;
    own.shape.feed = &feed;
    own.obstacle = &obstacle;
    return word_sweep(worker.context, ring, own, plan, part);
  });
}

/// Whether one thread is to try what several could not finish. It needs less memory, and it notes an
/// obstacle.
inline bool is_left_to_one_thread(const Status& status) noexcept {
  return !status && (lacks_memory(status) || status.error().code == Errc::no_result);
}

/// `word_sweep` for a product that takes about `cost` nanoseconds. Needs: `result` is empty.
template <class S>
Status sweep_product(Context& context, const S& ring, const SweepJob<S>& job, const SweepPlan& plan,
                     double cost, Terms<S>& result) {
  constexpr double range_cost = 200'000;  // Its terms then stay in the second-level cache.
  constexpr double least_run = 64;        // Of a row in a range, which visits every row.
  constexpr double most_ranges = 4096;
  if (const auto workers = static_cast<double>(workers_for(context, work_of_cost(cost))); workers > 1) {
    const auto columns = static_cast<double>(std::max(job.shape.first.size, job.shape.second.size));
    Cuts cuts{context, job.shape, plan.window == 0 && !plan.merged_rows};
    Status status = cuts.cut_product(static_cast<std::size_t>(
        std::max(8 * workers, std::min({cost / range_cost, columns / least_run, most_ranges}))));
    if (status) status = sweep_ranges(context, ring, job, plan, {}, cuts, result);
    if (!is_left_to_one_thread(status)) return status;
    result = {context, result.layout};
  }
  return word_sweep(context, ring, job, plan, result);
}

/// `word_sweep` for a job whose divisor, or whose first factor, lacks the first `variables`. The other
/// operand falls into slices where those change, and each is a job of its own. Needs: `result` is empty.
template <class S>
Status sweep_slices(Context& context, const S& ring, const SweepJob<S>& job, std::size_t variables,
                    double cost, Terms<S>& result) {
  using List = typename Coefficients<S>::List;
  const Terms<S>& terms = job.shape.is_division ? *job.first : *job.second;
  const auto start = [&](std::size_t i) {
    if (i == 0) return i;
    return first_where(i, terms.size(), [&](std::size_t j) {
      return !terms.layout.agree(terms.monomial(i - 1), terms.monomial(j), variables);
    });
  };
  const auto sweep_slice = [&](Context& local, TermArrays<List> part, std::size_t begin,
                               std::size_t end) -> Status {
    const Terms<S> slice = MODLIFT_TRY(slice_of(local, terms, start(begin), start(end)));
    if (slice.empty()) return {};
    Obstacle<S> obstacle{Coefficients<S>{local}};
    SweepJob<S> own = job;
    own.set_operands(job.shape.is_division ? slice : *job.first, job.shape.is_division ? *job.second : slice);
    own.obstacle = &obstacle;
    Terms<S> made{local, terms.layout};
    const auto trade = [&] {
      made.words.swap(part.words);
      std::swap<List>(made.coefficients, part.values);
    };
    trade();
    const Status status = word_sweep(local, ring, own, plan_sweep(own.shape), made);
    trade();
    return status;
  };
  if (const std::uint64_t work = work_of_cost(cost); workers_for(context, work) > 1) {
    const Status status =
        assemble_shares<List>(context, result.arrays(), terms.size(), work, true, sweep_slice);
    if (!is_left_to_one_thread(status)) return status;
    result = {context, result.layout};
  }
  return word_sweep(context, ring, job, plan_sweep(job.shape), result);
}

}  // namespace modlift::detail
