// How a caller spreads one computation over processes that share no memory.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/modarith/runtime/result.hpp>
#include <span>

namespace modlift {

/// The processes, or ranks, that make the same call with the same operands, seed, limits, kernel and number
/// of workers. They take the same steps, and divide the larger ones among themselves.
class Team {
 public:
  [[nodiscard]] virtual std::size_t size() const noexcept = 0;
  [[nodiscard]] virtual std::size_t rank() const noexcept = 0;

  /// Every rank brings the `outcome` of its tasks, and all return the failure of the lowest rank that has
  /// one. If none has, each receives the others' parts of `results`, which is `count` equal slices.
  /// The work may go on after Errc::no_result or Errc::unlucky, so any other failure should come first.
  virtual Status all_gather(const Status& outcome, std::size_t count,
                            std::span<std::byte> results) noexcept = 0;

  /// Of `count` tasks, rank r has those from `first_task(r, count)` up to the first of rank r + 1.
  [[nodiscard]] std::size_t first_task(std::size_t of_rank, std::size_t count) const noexcept {
    return count / size() * of_rank + std::min(of_rank, count % size());
  }

 protected:
  Team() = default;
  ~Team() = default;
};

namespace detail {

/// Whether a gather's outcome only says that a guess has failed.
constexpr bool is_setback(const Status& outcome) noexcept {
  return !outcome && (outcome.error().code == Errc::no_result || outcome.error().code == Errc::unlucky);
}

}  // namespace detail
}  // namespace modlift
