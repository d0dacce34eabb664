// One sweep over lists of terms, with the narrowest sums that serve.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <modlift/modarith/runtime/box.hpp>
#include <modlift/poly/products/sweep_plan.hpp>
#include <modlift/poly/products/word_sums.hpp>
#include <modlift/poly/terms/terms.hpp>
#include <span>
#include <type_traits>
#include <utility>

namespace modlift::detail {

/// Why a sweep over Z stopped: the leading coefficient of `reducer` does not divide the one number in
/// `dividend`.
template <class S>
struct Obstacle {
  Coefficients<S> dividend;
  const Terms<S>* reducer = nullptr;
};

/// One multiplication or division, whose operands and relations have the same layout.
template <class S>
struct SweepJob {
  SweepShape shape;
  const Terms<S>* first = nullptr;
  const Terms<S>* second = nullptr;
  std::span<const Terms<S>> relations;
  Obstacle<S>* obstacle = nullptr;
  std::uint64_t most_bits = UINT64_MAX;                         ///< Wider sums are `sums_too_narrow`.
  [[no_unique_address]] ForThreads<const Terms<S>*> minuend{};  ///< The terms of the feed's.

  void set_operands(const Terms<S>& a, const Terms<S>& b) noexcept {
    shape.first = a.monomials();
    shape.second = b.monomials();
    first = &a;
    second = &b;
  }
};

/// The degree of a minimal polynomial in its own generator, which is its first variable.
template <class S>
Exponent relation_degree(const Terms<S>& relation) noexcept {
  return relation.layout.field(0)(relation.monomial(0));
}

/// Sets the exponents of the last `count` variables to zero.
inline void drop_generators(const Layout& layout, std::uint64_t* monomial, std::size_t count) noexcept {
  for (std::size_t k = 1; k <= count; ++k) {
    const Layout::Field field = layout.field(layout.variables - k);
    monomial[field.word] &= ~(std::uint64_t{field.mask} << field.shift);
  }
}

/// `stopped` becomes the reducer that acted last.
inline Status run_sweep(Context& context, const SweepShape& shape, const SweepPlan& plan, Sums& sums,
                        Buffer<std::uint64_t>& result, std::size_t& stopped) {
  const auto run = [&](auto& sweep) {
    const Status status = sweep.run();
    stopped = sweep.last_reducer();
    return status;
  };
  if constexpr (small_code) {
    return run(*MODLIFT_TRY(make_box<Sweep<HashAccumulator>>(context, context, shape, sums, result, true)));
  } else if (plan.window != 0) {
    Sweep<DenseAccumulator> sweep{context, shape, sums, result, plan.thrifty};
    MODLIFT_TRY(sweep.accumulator().cover(shape.degrees, plan.window));
    return run(sweep);
  } else {
    Sweep<HashAccumulator> sweep{context, shape, sums, result, plan.thrifty};
    return run(sweep);
  }
}

template <class Arithmetic, class S>
Status sweep_into(Context& context, const SweepJob<S>& job, const SweepPlan& plan, CellSums<Arithmetic>& sums,
                  Terms<S>& result) {
  for (const Terms<S>& relation : job.relations)
    MODLIFT_TRY(sums.add_right(relation.coefficients, relation.size(), true));
  const Terms<S>* const minuend = job.minuend;
  MODLIFT_TRY(sums.add_right(job.second->coefficients, job.shape.second.size,
                             job.shape.is_division || minuend != nullptr));
  if (minuend != nullptr) MODLIFT_TRY(sums.add_minuend(minuend->coefficients));
  MODLIFT_TRY(sums.add_first(job.shape.is_division));
  std::size_t stopped = 0;
  const Status status = [&]() -> Status {
    if constexpr (!std::is_same_v<Arithmetic, RingArithmetic<S>>) {
      if (plan.merged_rows) {
        MODLIFT_TRY(sums.reserve(1));
        using Cells = CellSums<Arithmetic>;
        if (result.layout.words == 1)
          return Merge<std::uint64_t, Cells>{context, job.shape, *plan.merged_rows, sums, result.words}.run();
        return Merge<LongestMergedKey, Cells>{context, job.shape, *plan.merged_rows, sums, result.words}
            .run();
      }
    }
    return run_sweep(context, job.shape, plan, sums, result.words, stopped);
  }();
  if (!status && sums.was_inexact())
    job.obstacle->reducer = stopped < job.relations.size() ? &job.relations[stopped] : job.second;
  return status;
}

/// Replaces `result`, whose memory it keeps.
template <class Arithmetic, class S, class... Settings>
Status sweep_with(Context& context, const SweepJob<S>& job, const SweepPlan& plan, Terms<S>& result,
                  const Settings&... settings) {
  result.words.clear();
  result.coefficients.clear();
  const SweepLists<typename Arithmetic::List> lists{job.first->coefficients, result.coefficients,
                                                    job.obstacle->dividend, result.layout.words};
  if constexpr (small_code) {
    const auto sums = MODLIFT_TRY(make_box<CellSums<Arithmetic>>(context, context, lists, settings...));
    return sweep_into(context, job, plan, *sums, result);
  } else {
    CellSums<Arithmetic> sums{context, lists, settings...};
    return sweep_into(context, job, plan, sums, result);
  }
}

/// The sweep in the ring's own arithmetic, with a hash table. Every faster path gives the same result.
template <class S>
Status plain_sweep(Context& context, const S& ring, const SweepJob<S>& job, Terms<S>& result) {
  return sweep_with<RingArithmetic<S>>(context, job, SweepPlan{}, result, ring);
}

inline bool was_too_narrow(const Status& status) noexcept {
  return !status && status.error().code == Errc::overflow;
}

/// The bits that the sums of a job over Z are expected to need.
template <class S>
std::uint64_t expected_bits(const SweepJob<S>& job) noexcept {
  constexpr std::uint64_t cancelled_bits = 4;  // By about this much a quotient's products pass the dividend.
  std::uint64_t bits = job.first->coefficients.bits() + bit_length(job.shape.second.size) + 1;
  bits += job.shape.is_division ? cancelled_bits : job.second->coefficients.bits();
  for (const Terms<S>& relation : job.relations)
    bits += relation.coefficients.bits() * (relation_degree(relation) - std::uint64_t{1});
  return bits;
}

/// Tries each width of sum in turn, from the narrowest that may serve.
template <class Int>
Status sweep_integers(Context& context, const SweepJob<Integers<Int>>& job, const SweepPlan& plan,
                      Terms<Integers<Int>>& result) {
  constexpr std::uint64_t type_bits =
      std::numeric_limits<Int>::is_bounded ? std::numeric_limits<Int>::digits : UINT64_MAX - 1;
  const std::uint64_t admitted = std::clamp<std::uint64_t>(context.limits.integer_bits, 127, type_bits);
  const std::uint64_t most = std::min(admitted, job.most_bits);
  const std::uint64_t bits = expected_bits(job);
  const std::uint64_t right_bits = job.second->coefficients.bits();
  const bool one_word =
      right_bits < 64 && job.first->coefficients.bits() < 64 + (job.shape.is_division ? right_bits - 1 : 0);
  Status status = sums_too_narrow;
  const auto attempt = [&]<class Arithmetic>(bool may_serve) {
    if (may_serve && was_too_narrow(status))
      status = sweep_with<Arithmetic>(context, job, plan, result, digit_heap<Int>(), most);
  };
  attempt.template operator()<FixedArithmetic<1, true>>(bits < 64);
  attempt.template operator()<FixedArithmetic<2, true>>(one_word && bits < 128);
  attempt.template operator()<FixedArithmetic<3, true>>(one_word && bits >= 112);
  attempt.template operator()<FixedArithmetic<3>>(bits < 192);
  attempt.template operator()<FixedArithmetic<4>>(bits < 256);
  attempt.template operator()<FixedArithmetic<6>>(bits < 384);
  // Those take the same room for every number, and these only what each needs.
  if (lacks_memory(status) && bits >= 128 && bits < 384) status = sums_too_narrow;
  attempt.template operator()<WideArithmetic>(true);
  return was_too_narrow(status) && most == admitted ? admit_bits<Int>(context, admitted + 1) : status;
}

template <class S>
Status sweep_residues(Context& context, const S& ring, const SweepJob<S>& job, const SweepPlan& plan,
                      Terms<S>& result) {
  using Two = LazyArithmetic<Wide<Limb>>;
  using Three = LazyArithmetic<TripleWord>;
  std::uint64_t products = job.shape.second.size;
  for (const Terms<S>& relation : job.relations) products += relation.size();
  if (Two::holds(ring, products)) return sweep_with<Two>(context, job, plan, result, ring);
  if (Three::holds(ring, products)) return sweep_with<Three>(context, job, plan, result, ring);
  return plain_sweep(context, ring, job, result);
}

/// The sweep on words. If that runs out of memory, it is done again in the least.
template <class S>
Status word_sweep(Context& context, const S& ring, const SweepJob<S>& job, const SweepPlan& plan,
                  Terms<S>& result) {
  Status status;
  if constexpr (IsIntegers<S>) {
    status = sweep_integers(context, job, plan, result);
  } else {
    status = sweep_residues(context, ring, job, plan, result);
  }
  if (!status && status.error().code == too_many_rows.code && plan.merged_rows)
    return word_sweep(context, ring, job, {0, false}, result);
  // The threads of one product must agree on their keys.
  if (!lacks_memory(status) || job.shape.feed != nullptr) return status;
  result = {context, result.layout};
  if constexpr (IsIntegers<S>) {
    return plan.thrifty ? status : sweep_integers(context, job, SweepPlan{}, result);
  } else {
    return plain_sweep(context, ring, job, result);
  }
}

}  // namespace modlift::detail
