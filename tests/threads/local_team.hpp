// A team whose ranks are threads, which stands in for MPI.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/modarith/runtime/function_ref.hpp>
#include <modlift/modarith/runtime/team.hpp>
#include <optional>
#include <thread>
#include <utility>
#include <vector>

#include "../support/barrier.hpp"

namespace modlift::test {

struct Meeting {
  /// What a rank brings to a gather. One that has ended its work brings no tasks.
  struct Ballot {
    Status outcome;
    std::size_t count = 0;
    std::span<std::byte> results;
  };

  explicit Meeting(std::size_t ranks) : barrier(ranks), ballots(ranks) {}

  Barrier barrier;
  std::vector<Ballot> ballots;
};

/// Needs: every rank comes to every gather, or else all end their work with `finish`.
class LocalTeam final : public Team {
 public:
  /// Is called as this rank arrives at a gather of `bytes`, and again as it leaves.
  using Observer = FunctionRef<void(bool arriving, std::size_t bytes)>;

  LocalTeam(Meeting& meeting, std::size_t rank) : meeting_(meeting), rank_(rank) {}

  Observer observer;
  std::size_t gathers = 0;

  [[nodiscard]] std::size_t size() const noexcept override { return meeting_.ballots.size(); }
  [[nodiscard]] std::size_t rank() const noexcept override { return rank_; }

  Status all_gather(const Status& outcome, std::size_t count,
                    std::span<std::byte> results) noexcept override {
    if (end_) return *end_;
    if (observer) observer(true, results.size());
    ++gathers;
    const Status agreed = meet({outcome, count, results});
    if (observer) observer(false, results.size());
    return agreed;
  }

  /// Ends a computation as MpiTeam does: with the lowest rank's failure on all, wherever the others are.
  Status finish(const Status& outcome) noexcept {
    const Status agreed = end_ ? *end_ : meet({outcome, 0, {}});
    end_.reset();
    return agreed;
  }

 private:
  Status meet(const Meeting::Ballot& own) noexcept {
    meeting_.ballots[rank_] = own;
    meeting_.barrier.arrive_and_wait();
    Status agreed;
    bool is_yielding = false;
    bool in_step = true;
    for (const Meeting::Ballot& ballot : meeting_.ballots) {
      const bool yields = ballot.count != 0 && detail::is_setback(ballot.outcome);
      if (!ballot.outcome && (agreed || (is_yielding && !yields))) {
        agreed = ballot.outcome;
        is_yielding = yields;
      }
      in_step = in_step && ballot.count == own.count && ballot.results.size() == own.results.size();
    }
    if (agreed && !in_step) agreed = Error{Errc::bad_input, "the ranks took different steps"};
    if (!in_step) end_ = agreed;
    for (std::size_t r = 0; r < size() && agreed && own.count != 0; ++r) {
      const std::size_t slice = own.results.size() / own.count;
      const std::size_t first = first_task(r, own.count) * slice;
      const auto part =
          meeting_.ballots[r].results.first(first_task(r + 1, own.count) * slice).subspan(first);
      if (r != rank_) std::copy(part.begin(), part.end(), own.results.data() + first);
    }
    meeting_.barrier.arrive_and_wait();
    return agreed;
  }

  Meeting& meeting_;
  std::size_t rank_;
  std::optional<Status> end_;  // Once some rank has left the others.
};

/// Calls `body(team)` on a thread for each rank.
template <class Body>
void on_local_ranks(std::size_t ranks, Body body) {
  Meeting meeting{ranks};
  std::vector<std::jthread> threads;
  for (std::size_t rank = 0; rank < ranks; ++rank) {
    threads.emplace_back([&, rank] {
      LocalTeam team{meeting, rank};
      body(team);
    });
  }
}

}  // namespace modlift::test
