// A team whose ranks are threads, which stands in for MPI.
#pragma once

#include <algorithm>
#include <cstddef>
#include <modlift/modarith/runtime/function_ref.hpp>
#include <modlift/modarith/runtime/team.hpp>
#include <thread>
#include <vector>

#include "../support/barrier.hpp"

namespace modlift::test {

struct Meeting {
  explicit Meeting(std::size_t ranks) : barrier(ranks), outcomes(ranks), results(ranks) {}

  Barrier barrier;
  std::vector<Status> outcomes;
  std::vector<std::span<std::byte>> results;
};

/// Needs: every rank comes to every gather.
class LocalTeam final : public Team {
 public:
  /// Is called as this rank arrives at a gather of `bytes`, and again as it leaves.
  using Observer = FunctionRef<void(bool arriving, std::size_t bytes)>;

  LocalTeam(Meeting& meeting, std::size_t rank) : meeting_(meeting), rank_(rank) {}

  Observer observer;
  std::size_t gathers = 0;

  [[nodiscard]] std::size_t size() const noexcept override { return meeting_.outcomes.size(); }
  [[nodiscard]] std::size_t rank() const noexcept override { return rank_; }

  Status all_gather(const Status& outcome, std::size_t count,
                    std::span<std::byte> results) noexcept override {
    if (observer) observer(true, results.size());
    ++gathers;
    meeting_.outcomes[rank_] = outcome;
    meeting_.results[rank_] = results;
    meeting_.barrier.arrive_and_wait();
    Status agreed;
    const std::size_t slice = results.size() / count;
    for (std::size_t r = 0; r < size() && agreed; ++r) {
      agreed = meeting_.outcomes[r];
      const std::size_t first = first_task(r, count) * slice;
      const auto part = meeting_.results[r].subspan(first, first_task(r + 1, count) * slice - first);
      if (r != rank_) std::copy(part.begin(), part.end(), results.data() + first);
    }
    meeting_.barrier.arrive_and_wait();
    if (observer) observer(false, results.size());
    return agreed;
  }

 private:
  Meeting& meeting_;
  std::size_t rank_;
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
