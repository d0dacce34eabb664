// An exact division over the ranks of a team.
//
// The quotient is guessed first. Each rank then subtracts the guess times the divisor from its own range of
// the dividend, exactly, and the ranges cover every monomial. What is left is mostly nothing, and is
// otherwise divided as usual. Where there is no good guess, the ranks share the waves of a division instead.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/products/product.hpp>
#include <modlift/poly/products/quotient_guess.hpp>
#include <modlift/poly/terms/distribute_terms.hpp>
#include <optional>
#include <span>
#include <utility>

namespace modlift::detail {

/// `sweep_remainder`, with a part of the range on each rank. Needs: all have the same layout and plan.
template <class S>
Result<Terms<S>> distribute_remainder(Context& context, const S& ring, SweepJob<S> job, const SweepPlan& plan,
                                      const Terms<S>& minuend, MonomialRange range, std::size_t begin,
                                      std::size_t end) {
  const std::size_t parts = std::clamp<std::size_t>(end - begin, 1, ranks_for(context));
  const auto start = [&](std::size_t part) { return begin + share_start(end - begin, parts, part); };
  Cuts cuts{context, job.shape, true};
  for (std::size_t part = 1; part < parts; ++part) MODLIFT_TRY(cuts.push(minuend.monomial(start(part))));
  return distribute_runs<S>(
      context, parts, least_parallel_work, minuend.layout, [&](Context& local, std::size_t part) {
        const MonomialRange own{part == 0 ? range.ceiling : cuts[part - 1],
                                part + 1 == parts ? range.floor : cuts[part]};
        return sweep_remainder(local, ring, job, plan, minuend, own, start(part), start(part + 1));
      });
}

/// Fails with `not_sparse_enough` unless the guess has about as many products as the dividend has terms.
template <class S>
Result<Terms<S>> guess_quotient(Context& context, const S& ring, const SweepJob<S>& job) {
  if (job.second->size() < QuotientGuess<S>::quorum) return not_sparse_enough;
  const auto reader =
      MODLIFT_TRY(QuotientGuess<S>::create(context, ring, *job.first, *job.second, job.shape.room));
  const std::size_t parts = concurrent_tasks(context);
  auto guess = MODLIFT_TRY(
      distribute_runs<S>(context, parts, UINT64_MAX, job.first->layout,
                         [&](Context& local, std::size_t part) { return reader.read(local, part, parts); }));
  const std::uint64_t products = saturating_product(guess.size(), job.second->size());
  if (products < job.first->size() / 4 * 3 || products / 4 > job.first->size()) return not_sparse_enough;
  return guess;
}

/// The quotient, from any `guess` within its room.
template <class S>
Result<Terms<S>> correct_quotient(Context& context, const S& ring, const SweepJob<S>& job, Terms<S> guess) {
  SweepJob<S> known = job;

  known.shape.is_division = false;
  known.set_operands(guess, *job.second);
  const Terms<S> rest = MODLIFT_TRY(distribute_remainder(context, ring, known, plan_remainder(job.shape),
                                                         *job.first, {}, 0, job.first->size()));
  if (rest.empty()) return guess;
  const auto missed = MODLIFT_TRY(combine_terms<S>(context, ring, Operation::divide, rest, *job.second, {}));
  return add_terms(context, ring, guess, ring.one(), missed.terms, ring.one());
}

/// It has no value where one rank does better: by transforms, or because the waves are too few.
template <class S>
Result<std::optional<Terms<S>>> quotient_by_waves(Context& context, const S& ring, SweepJob<S> job) {
  const double each = product_cost(likely_quotient_bits(job), swept_bits(job.second->coefficients));
  // An exchange costs less than waking the threads, and a wave leaves more to one rank than to one of a few
  // threads. So the dividend's terms count for much, which makes the waves short.
  constexpr double each_term = 40;
  const double cost = static_cast<double>(job.first->size()) * each_term +
                      likely_quotient_terms(job.shape) * static_cast<double>(job.second->size()) * each;
  QuotientWaves<S> waves{context, ring, job, cost, concurrent_tasks(context)};
  if (!waves.pay()) return std::nullopt;
  QuotientSearch<S> search{context, ring, job, each / static_cast<double>(ranks_for(context))};
  MODLIFT_TRY(search.prepare());
  if (MODLIFT_TRY(search.pays())) return std::nullopt;
  if constexpr (IsIntegers<S>) job.most_bits = usual_quotient_bits(job);
  Terms<S> quotient{context, job.first->layout};
  const Result<bool> done = waves.divide(quotient, distribute_remainder<S>);
  if (!done)
    return was_too_narrow(done.error()) ? Result<std::optional<Terms<S>>>{std::nullopt} : done.error();
  // With no relations, only memory can stop them, and perhaps on this rank alone.
  if (!*done) return out_of_memory;
  return std::optional{std::move(quotient)};
}

/// The terms a / b, on every rank, or Errc::no_result. It has no value if the ranks cannot share the work.
/// Needs: `degrees` are those of `a`, and neither list is empty.
template <class S>
Result<std::optional<Terms<S>>> quotient_on_team(Context& context, const S& ring, const Terms<S>& a,
                                                 std::span<const Exponent> degrees, const Terms<S>& b) {
  auto room = MODLIFT_TRY(degrees_of(context, b.monomials()));
  for (std::size_t v = 0; v < room.size(); ++v) {
    if (room[v] > degrees[v]) return not_divisible;
    room[v] = degrees[v] - room[v];
  }
  // The ranges depend on the layout, so it must not depend on how a rank came by its operands.
  const Layout layout = MODLIFT_TRY(Layout::fitting(degrees.size(), largest(degrees)));
  auto packed_room = MODLIFT_TRY(allocate<std::uint64_t>(context, layout.words));
  layout.pack(room.data(), packed_room.data());
  std::array spare{Terms<S>{layout}, Terms<S>{layout}};
  Obstacle<S> obstacle{Coefficients<S>{context}};
  SweepJob<S> job;
  const Terms<S>* const dividend = MODLIFT_TRY(in_layout(context, a, layout, spare[0]));
  job.set_operands(*dividend, *MODLIFT_TRY(in_layout(context, b, layout, spare[1])));
  job.shape.is_division = true;
  job.shape.degrees = degrees;
  job.shape.room = packed_room.data();
  job.obstacle = &obstacle;

  auto guess = guess_quotient(context, ring, job);
  if (guess) return std::optional{MODLIFT_TRY(correct_quotient(context, ring, job, *std::move(guess)))};
  if (guess.error().code != not_sparse_enough.code) return guess.error();
  return quotient_by_waves(context, ring, job);
}

}  // namespace modlift::detail
