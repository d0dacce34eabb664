// The sparse method's rules for trying again, and the counting that goes with them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <modlift/gcd/proof/problem.hpp>
#include <modlift/gcd/sparse/pgcd.hpp>

namespace modlift::detail {

enum class SparseOutcome : std::uint8_t {
  solved,
  unlucky,   ///< It calls for new bounds and weights.
  too_long,  ///< Each of the three polynomials has more terms than were allowed for.
};

/// Is told how each image and each candidate fared, and says whether another prime is worth taking.
template <class Domain>
class SparseRetries {
 public:
  explicit SparseRetries(Problem<Domain>& problem) noexcept : problem_(problem) {}

  [[nodiscard]] bool go_on() const noexcept {
    return !ended_ && failed_primes_ <= problem_.patience() && rejections_ < most_rejections;
  }
  [[nodiscard]] SparseOutcome outcome() const noexcept { return outcome_; }

  /// Runs PGCD at one prime, and returns whether it has an image. `discard` is called to drop the earlier
  /// primes, and returns whether there were any.
  template <FiniteField F>
  Result<bool> take_image(Pgcd<F>& pgcd, Reduced<F>& reduced, FunctionRef<bool()> discard) {
    const ImageOutcome outcome = MODLIFT_TRY(try_sequences(pgcd, reduced, discard));
    if (outcome == ImageOutcome::too_long) outcome_ = SparseOutcome::too_long;
    ended_ = outcome == ImageOutcome::too_long || outcome == ImageOutcome::coprime;
    if (outcome != ImageOutcome::done) ++failed_primes_;
    return outcome == ImageOutcome::done;
  }

  void note(Verdict verdict) noexcept {
    if (verdict == Verdict::accepted) outcome_ = SparseOutcome::solved;
    ended_ = verdict != Verdict::not_a_divisor;
    ++rejections_;
  }

 private:
  static constexpr std::size_t most_rejections = 6;
  /// In characteristic p, a failure more likely calls for a larger field.
  static constexpr std::size_t sequences_per_prime = Problem<Domain>::characteristic_zero ? 3 : 1;

  /// Draws a new sequence while the fault may be the sequence's own.
  template <FiniteField F>
  Result<ImageOutcome> try_sequences(Pgcd<F>& pgcd, Reduced<F>& reduced, FunctionRef<bool()> discard) {
    const Residue<> generator = reduced.generator();
    Counters& counters = problem_.context().counters;
    ++counters.primes;
    for (std::size_t failures = 0;;) {
      const ImageOutcome outcome = MODLIFT_TRY(pgcd.interpolate(reduced.ring, generator));
      MODLIFT_TRY(problem_.count_failure(outcome));
      if (outcome == ImageOutcome::lower_degree) {
        ++(discard() ? counters.unlucky_primes : counters.unlucky_points);
        continue;  // The degree cannot fall for ever.
      }
      if (outcome != ImageOutcome::unlucky_point && outcome != ImageOutcome::early_stop) return outcome;
      // The terms came from an earlier prime, whose image may be wrong.
      if (outcome == ImageOutcome::early_stop) discard();
      if (++failures < sequences_per_prime) continue;
      if (outcome == ImageOutcome::unlucky_point) ++counters.unlucky_primes;
      return outcome;
    }
  }

  Problem<Domain>& problem_;
  std::uint64_t failed_primes_ = 0;
  std::size_t rejections_ = 0;
  SparseOutcome outcome_ = SparseOutcome::unlucky;
  bool ended_ = false;
};

}  // namespace modlift::detail
