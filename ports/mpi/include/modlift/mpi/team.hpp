// The ranks of an MPI communicator as a Team.
//
// No rank waits for data without a vote first, and a rank that ends its work, for any reason, votes too. So a
// failure always meets the others' next vote, and nobody is left waiting.
#pragma once

#include <modlift/modarith/runtime/fingerprint.hpp>
#include <modlift/modarith/runtime/hide_macros.inc>
// Up to the end, the macros of other libraries are hidden.
#include <mpi.h>

#include <algorithm>
#include <array>
#include <climits>
#include <cstddef>
#include <cstdint>
#include <modlift/modarith/runtime/buffer.hpp>
#include <optional>
#include <string_view>

namespace modlift {
namespace detail {

/// Only a communicator whose error handler returns can get here with a failure.
inline Status mpi_status(int code) noexcept {
  if (code == MPI_SUCCESS) return {};
  return Error{Errc::cancelled, "an MPI call failed"};
}

}  // namespace detail

/// Every function but the accessors is collective, and returns the same failure on all ranks. The message of
/// that failure lasts until the team's next one. MPI is called on the caller's thread alone.
class MpiTeam final : public Team {
 public:
  /// What `all_gather` has exchanged.
  struct Traffic {
    std::uint64_t gathers = 0;
    std::uint64_t bytes = 0;  ///< The sum of the sizes of the results.
  };

  /// Needs: an intracommunicator, which outlives the team.
  explicit MpiTeam(MPI_Comm communicator) noexcept : communicator_(communicator) {
    MPI_Comm_size(communicator_, &size_);
    MPI_Comm_rank(communicator_, &rank_);
  }
  MpiTeam(const MpiTeam&) = delete;
  MpiTeam& operator=(const MpiTeam&) = delete;

  [[nodiscard]] std::size_t size() const noexcept override { return static_cast<std::size_t>(size_); }
  [[nodiscard]] std::size_t rank() const noexcept override { return static_cast<std::size_t>(rank_); }
  [[nodiscard]] MPI_Comm communicator() const noexcept { return communicator_; }
  [[nodiscard]] Traffic traffic() const noexcept { return traffic_; }

  /// Calls `work()`, which returns a Result, with this team in `context` and with rank 0's random state.
  /// `input` is a hash of what the work depends on. Ranks that differ in it, or in their threads, kernel or
  /// limits, get Errc::bad_input. Needs: the team is not running already.
  template <class Work>
  auto run(Context& context, std::uint64_t input, Work&& work) -> decltype(work()) {
    Session session{*this, context};
    MODLIFT_TRY(session.start(input));
    auto result = detail::guarded(work);
    MODLIFT_TRY(session.finish(result ? Status{} : Status{result.error()}));
    return result;
  }

  /// The failure of the lowest rank that has one. Needs: the team is not running.
  Status agree(const Status& outcome) noexcept { return vote(outcome, 0, diverged).outcome; }

  /// Gives every rank the `text` of the rank `root`. Needs: the team is not running.
  Status broadcast(Buffer<char>& text, std::size_t root = 0) noexcept {
    const Status valid = root < size() ? Status{} : Error{Errc::bad_input, "there is no such rank"};
    MODLIFT_TRY(vote(valid, root, {Errc::bad_input, "the ranks name different roots"}).outcome);
    std::uint64_t length = text.size();
    MODLIFT_TRY(broadcast_bytes(&length, sizeof length, static_cast<int>(root)));
    MODLIFT_TRY(agree(text.resize(length)));
    return broadcast_bytes(text.data(), text.size(), static_cast<int>(root));
  }

  Status all_gather(const Status& outcome, std::size_t count,
                    std::span<std::byte> results) noexcept override {
    MODLIFT_REQUIRES(session_ != nullptr);
    return session_->all_gather(outcome, count, results);
  }

 private:
  static constexpr Error diverged{Errc::bad_input, "the ranks took different steps"};

  struct Verdict {
    Status outcome;
    bool in_step = false;  ///< Whether all voted at the same step.
  };

  /// One `run`.
  class Session {
   public:
    Session(MpiTeam& team, Context& context) noexcept
        : team_(team), context_(context), outer_(std::exchange(context.team, &team)), shares_(context) {
      MODLIFT_REQUIRES(team.session_ == nullptr);
      team.session_ = this;
    }
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;
    ~Session() {
      if (!end_) static_cast<void>(finish(Error{Errc::cancelled, "an exception stopped one rank"}));
      team_.session_ = nullptr;
      context_.team = outer_;
    }

    Status start(std::uint64_t input) noexcept {
      const Limits& limits = context_.limits;
      const auto settings =
          detail::Fingerprint{}.add({context_.workers(), static_cast<std::uint64_t>(resolve(context_.kernel)),
                                     limits.integer_bits, limits.expansion_bytes, limits.modulus_bits,
                                     limits.dense_degree, limits.taylor_degree, limits.factor_degree});
      const Status ready = shares_.resize(2 * std::uint64_t{team_.size()});
      Status status =
          team_
              .vote(ready, settings.value, {Errc::bad_input, "the ranks differ in threads, kernel or limits"})
              .outcome;
      if (status)
        status = team_.vote({}, input, {Errc::bad_input, "the ranks differ in their input"}).outcome;
      if (status) status = team_.broadcast_bytes(&context_.random, sizeof context_.random, 0);
      if (!status) end_ = status;
      return status;
    }

    Status finish(const Status& outcome) noexcept {
      if (!end_) end_ = team_.vote(outcome, 0, diverged).outcome;
      return *end_;
    }

    Status all_gather(Status outcome, std::size_t count, std::span<std::byte> results) noexcept {
      if (end_) return *end_;
      const std::size_t slice = results.size() / count;
      if (outcome && std::max(count, slice) > INT_MAX)
        outcome = Error{Errc::limit, "a message is too large for MPI"};
      const auto step = detail::Fingerprint{}.add({count, slice, Random{context_.random}.next()});
      const Verdict verdict = team_.vote(outcome, step.value | 1, diverged, detail::is_setback(outcome));
      // If all are here, the work may recover from the failure. If not, some have ended and vote no more.
      if (!verdict.in_step) end_ = verdict.outcome;
      MODLIFT_TRY(verdict.outcome);
      ++team_.traffic_.gathers;
      team_.traffic_.bytes += results.size();
      return slice == 0 ? Status{} : exchange(count, slice, results.data());
    }

   private:
    Status exchange(std::size_t count, std::size_t slice, std::byte* results) noexcept {
      int* const firsts = shares_.data();
      int* const counts = firsts + team_.size();
      for (std::size_t rank = 0; rank < team_.size(); ++rank) {
        firsts[rank] = static_cast<int>(team_.first_task(rank, count));
        counts[rank] = static_cast<int>(team_.first_task(rank + 1, count)) - firsts[rank];
      }
      MPI_Datatype type = MPI_DATATYPE_NULL;
      MODLIFT_TRY(detail::mpi_status(MPI_Type_contiguous(static_cast<int>(slice), MPI_BYTE, &type)));
      int code = MPI_Type_commit(&type);
      if (code == MPI_SUCCESS)
        code = MPI_Allgatherv(MPI_IN_PLACE, 0, type, results, counts, firsts, type, team_.communicator_);
      MPI_Type_free(&type);
      return detail::mpi_status(code);
    }

    MpiTeam& team_;
    Context& context_;
    Team* outer_;
    Buffer<int> shares_;
    std::optional<Status> end_;  // The result of the last vote, once that has been held.
  };

  /// The outcome is the lowest rank's failure, or else `mismatch` unless all give the same `step`. A failure
  /// that `yields` counts after all others.
  Verdict vote(const Status& outcome, std::uint64_t step, const Error& mismatch,
               bool yields = false) noexcept {
    std::array<std::uint64_t, 3> any{outcome ? 0U : 1U, step, ~step};
    const Status sent =
        detail::mpi_status(MPI_Allreduce(MPI_IN_PLACE, any.data(), 3, MPI_UINT64_T, MPI_BOR, communicator_));
    if (!sent) return {sent};
    const bool in_step = (any[1] & any[2]) == 0;
    if (any[0] != 0) return {lowest_failure(outcome, yields), in_step};
    return {in_step ? Status{} : Status{mismatch}, in_step};
  }

  Status lowest_failure(const Status& outcome, bool yields) noexcept {
    int root = outcome ? 2 * size_ : yields ? size_ + rank_ : rank_;
    MODLIFT_TRY(detail::mpi_status(MPI_Allreduce(MPI_IN_PLACE, &root, 1, MPI_INT, MPI_MIN, communicator_)));
    root %= size_;
    Failure failure;
    if (root == rank_) {
      failure.code = outcome.error().code;
      std::string_view{outcome.error().message}.copy(failure.message.data(), failure.message.size() - 1);
    }
    MODLIFT_TRY(broadcast_bytes(&failure, sizeof failure, root));
    failure_ = failure;
    return Error{failure_.code, failure_.message.data()};
  }

  Status broadcast_bytes(void* data, std::size_t bytes, int root) noexcept {
    for (std::size_t done = 0; done < bytes;) {
      const std::size_t part = std::min<std::size_t>(bytes - done, INT_MAX);
      MODLIFT_TRY(detail::mpi_status(
          MPI_Bcast(static_cast<char*>(data) + done, static_cast<int>(part), MPI_BYTE, root, communicator_)));
      done += part;
    }
    return {};
  }

  struct Failure {
    Errc code{};
    std::array<char, 511> message{};
  };

  MPI_Comm communicator_;
  int size_ = 1;
  int rank_ = 0;
  Session* session_ = nullptr;
  Traffic traffic_;
  Failure failure_;
};

}  // namespace modlift

// They come back here.
#include <modlift/modarith/runtime/restore_macros.inc>
