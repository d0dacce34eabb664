// An exact division by sweeps on several threads.
//
// The dividend is taken in waves, highest first. The threads subtract from a wave the products of the
// quotient's known terms. One thread divides what is left, down to the wave's end, which gives the next
// terms. A wave is so short that those reach few terms of the divisor within it, so that is a small share of
// the products.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <modlift/poly/products/spread_product.hpp>

namespace modlift::detail {

/// The plan for subtracting the products of a division whose quotient is known.
inline SweepPlan plan_remainder(SweepShape division) noexcept {
  division.floor = division.second[0];  // Any floor rules out a merge.
  return plan_sweep(division);
}

/// The terms in `range` of `minuend` less the job's product, for which the minuend's terms from `begin` to
/// `end` are a guide. Needs: as for `sweep_ranges`, and the plan is no merge.
template <class S>
Result<Terms<S>> sweep_remainder(Context& context, const S& ring, SweepJob<S> job, const SweepPlan& plan,
                                 const Terms<S>& minuend, MonomialRange range, std::size_t begin,
                                 std::size_t end) {
  constexpr std::size_t ranges_per_worker = 4;
  job.minuend = &minuend;
  const std::size_t count =
      context.workers() > 1 ? std::min(end - begin, ranges_per_worker * context.workers()) : 1;
  Cuts cuts{context, job.shape, true};
  for (std::size_t i = 1; i < count; ++i)
    MODLIFT_TRY(cuts.push(minuend.monomial(begin + share_start(end - begin, count, i))));
  Terms<S> rest{context, minuend.layout};
  MODLIFT_TRY(sweep_ranges(context, ring, job, plan, range, cuts, rest));
  return rest;
}

template <class S>
class QuotientWaves {
 public:
  /// The division takes about `cost` nanoseconds on one thread, and is shared by `workers`.
  QuotientWaves(Context& context, const S& ring, const SweepJob<S>& job, double cost,
                std::size_t workers) noexcept
      : context_(context),
        ring_(ring),
        job_(job),
        dividend_(job.shape.first),
        divisor_(job.shape.second),
        workers_(workers) {
    constexpr double least_wave_cost = 50'000;  // For each worker.
    // Each wave prepares the quotient and the divisor anew, which takes as long as a few products for each of
    // their terms.
    const double shorter = std::min(likely_quotient_terms(job.shape), static_cast<double>(divisor_.size));
    const double most_waves =
        std::min(2 * std::sqrt(shorter), cost / least_wave_cost / static_cast<double>(workers));
    least_wave_ =
        static_cast<std::size_t>(static_cast<double>(dividend_.size) / std::max(most_waves, 1.0)) + 1;
  }

  /// Whether most of the products are left to the threads, going by the ends of a few waves.
  [[nodiscard]] bool pay() const noexcept {
    constexpr std::size_t samples = 8;
    if (divisor_.size < least_divisor || least_wave_ > dividend_.size / 4) return false;
    std::uint64_t reached = 0;
    for (std::size_t i = 0; i < samples; ++i) {
      const std::size_t begin = share_start(dividend_.size - least_wave_, samples, i);
      if (!is_below_divisor(begin)) reached += reach(dividend_[begin], dividend_[begin + least_wave_]);
    }
    return reached <= std::uint64_t{samples} * divisor_.size / 3;
  }

  /// Returns false if the threads could not finish. Needs: `quotient` is empty.
  Result<bool> divide(Terms<S>& quotient, decltype(&sweep_remainder<S>) remainder = sweep_remainder<S>) {
    const SweepPlan plan = plan_remainder(job_.shape);
    SweepJob<S> known = job_;
    known.shape.floor = nullptr;
    known.shape.is_division = false;
    Cuts ends{context_, job_.shape, true};
    for (std::size_t begin = 0, end = 0; begin < dividend_.size; begin = end) {
      end = end_of_wave(begin);
      if (end != dividend_.size) {
        MODLIFT_TRY(ends.push(dividend_[end]));
        end = first_where(end, dividend_.size, [&](std::size_t i) {
          return dividend_.layout.compare(dividend_[i], ends[ends.size() - 1]) < 0;
        });
        if (end == dividend_.size) ends.pop_back();
      }
      const bool is_last = end == dividend_.size;
      const std::uint64_t* const floor = is_last ? job_.shape.floor : ends[ends.size() - 1];
      if (begin == 0) {
        MODLIFT_TRY(divide_down(*job_.first, end, floor, quotient));
        continue;
      }
      known.shape.first = quotient.monomials();
      known.first = &quotient;
      const MonomialRange range{ends[ends.size() - (is_last ? 1 : 2)], floor};
      const Result<Terms<S>> rest = remainder(context_, ring_, known, plan, *job_.first, range, begin, end);
      if (!rest) {
        // A wave's remainder may pass the limit that the quotient keeps to.
        const bool is_too_large = rest.error().code == Errc::limit && context_.team == nullptr;
        return is_too_large || is_left_to_one_thread(rest.error()) ? Result<bool>{false} : rest.error();
      }
      MODLIFT_TRY(divide_down(*rest, rest->size(), floor, quotient));
    }
    return true;
  }

 private:
  static constexpr std::size_t least_divisor = 16;

  /// Whether no term of the quotient comes of this one of the dividend, or of any later.
  [[nodiscard]] bool is_below_divisor(std::size_t i) const noexcept {
    return dividend_.layout.compare(dividend_[i], divisor_[0]) < 0;
  }

  /// Whether term `j` of the divisor is lower than `floor`, once it is multiplied to cancel `top`.
  [[nodiscard]] bool falls_short(const std::uint64_t* top, std::size_t j,
                                 const std::uint64_t* floor) const noexcept {
    for (std::size_t k = 0; k < dividend_.layout.words; ++k) {
      if (top[k] + divisor_[j][k] != floor[k] + divisor_[0][k])
        return top[k] + divisor_[j][k] < floor[k] + divisor_[0][k];
    }
    return false;
  }
  [[nodiscard]] std::size_t reach(const std::uint64_t* top, const std::uint64_t* floor) const noexcept {
    return first_where(0, divisor_.size, [&](std::size_t j) { return falls_short(top, j, floor); });
  }

  [[nodiscard]] std::size_t end_of_wave(std::size_t begin) const noexcept {
    if (is_below_divisor(begin)) return dividend_.size;
    const std::size_t reached = divisor_.size / (16 * workers_);
    return first_where(std::min(begin + least_wave_, dividend_.size), dividend_.size,
                       [&](std::size_t i) { return !falls_short(dividend_[begin], reached, dividend_[i]); });
  }

  /// Appends the terms of the quotient that cancel the first `size` of `rest`, down to `floor`.
  Status divide_down(const Terms<S>& rest, std::size_t size, const std::uint64_t* floor, Terms<S>& quotient) {
    if (size == 0) return {};
    SweepJob<S> job = job_;
    job.first = &rest;
    job.shape.first = {rest.layout, rest.words.data(), size};
    job.shape.floor = floor;
    if (floor != nullptr) job.shape.second.size = reach(rest.monomial(0), floor);
    if (job.shape.second.size == 0) return {};
    Terms<S> part{context_, rest.layout};
    MODLIFT_TRY(word_sweep(context_, ring_, job, plan_sweep(job.shape), part));
    MODLIFT_TRY(append_terms(quotient, std::move(part)));
    if (quotient.arrays().are_too_large(context_)) return expansion_too_large;
    return {};
  }

  Context& context_;
  const S& ring_;
  const SweepJob<S>& job_;
  Monomials dividend_;
  Monomials divisor_;
  std::size_t workers_;
  std::size_t least_wave_;
};

/// How many of the first variables the divisor lacks, if the dividend has one of them; or else 0.
inline std::size_t variables_of_dividend_alone(const SweepShape& shape) noexcept {
  const Layout& layout = shape.first.layout;
  std::size_t count = 0;
  while (count < layout.variables - shape.relations.size() && layout.field(count)(shape.second[0]) == 0)
    ++count;
  return layout.agree(shape.first[0], shape.first[shape.first.size - 1], count) ? 0 : count;
}

/// `word_sweep` for a division in which a product of coefficients costs `each`. Needs: `result` is empty.
template <class S>
Status sweep_quotient(Context& context, const S& ring, const SweepJob<S>& job, double each,
                      Terms<S>& result) {
  const SweepPlan plan = plan_sweep(job.shape);
  if (context.workers() > 1) {
    const double cost =
        plan.overhead + likely_quotient_terms(job.shape) * static_cast<double>(job.shape.second.size) * each;
    if (const std::size_t variables = variables_of_dividend_alone(job.shape);
        variables != 0 && job.shape.floor == nullptr)
      return sweep_slices(context, ring, job, variables, cost, result);
    if (QuotientWaves<S> waves{context, ring, job, cost, context.workers()}; waves.pay()) {
      const Result<bool> done = waves.divide(result);
      if (done && *done) return {};
      if (!done && !lacks_memory(done)) return done.error();
      result = {context, result.layout};
    }
  }
  return word_sweep(context, ring, job, plan, result);
}

}  // namespace modlift::detail
