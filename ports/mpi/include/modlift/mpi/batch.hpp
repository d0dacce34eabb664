// Independent problems over the ranks of a communicator.
#pragma once

#include <modlift/modarith/runtime/hide_macros.inc>
// Up to the end, the macros of other libraries are hidden.
#include <algorithm>
#include <array>
#include <cstddef>
#include <modlift/mpi/team.hpp>
#include <span>

namespace modlift {

/// The caller's part in a batch. Problems and replies are bytes, in whatever form it likes.
struct BatchSteps {
  /// On rank 0: appends the next problem to an empty buffer, or returns false at the end.
  FunctionRef<Result<bool>(Buffer<char>& problem)> read;
  /// On any rank: appends the reply to an empty buffer.
  FunctionRef<Status(std::span<const char> problem, Buffer<char>& reply)> answer;
  /// On rank 0, in the order of the problems.
  FunctionRef<Status(std::span<const char> reply)> write;
};

namespace detail {

/// Messages of any length, on a communicator of their own. They travel in pieces, so that a receiver that has
/// no memory left can still take them in.
class Post {
 public:
  struct Receipt {
    int source = 0;
    bool stop = false;  ///< It was the signal to stop, and no message.
    Status stored;
  };

  Post() noexcept = default;
  Post(const Post&) = delete;
  Post& operator=(const Post&) = delete;
  ~Post() {
    if (communicator_ != MPI_COMM_NULL) MPI_Comm_free(&communicator_);
  }

  Status open(MPI_Comm among) noexcept { return mpi_status(MPI_Comm_dup(among, &communicator_)); }

  Status send(int rank, std::span<const char> bytes) noexcept {
    for (; bytes.size() > piece_bytes; bytes = bytes.subspan(piece_bytes))
      MODLIFT_TRY(send_piece(rank, bytes.first(piece_bytes), more_tag));
    return send_piece(rank, bytes, last_tag);
  }

  Status send_stop(int rank) noexcept { return send_piece(rank, {}, stop_tag); }

  /// Replaces `bytes` by the next message from `source`, which may be MPI_ANY_SOURCE.
  Result<Receipt> receive(int source, Buffer<char>& bytes) noexcept {
    Receipt receipt{source, false, {}};
    bytes.clear();
    for (MPI_Status status{};;) {
      int length = 0;
      MODLIFT_TRY(mpi_status(MPI_Recv(piece_.data(), static_cast<int>(piece_bytes), MPI_BYTE, receipt.source,
                                      MPI_ANY_TAG, communicator_, &status)));
      MODLIFT_TRY(mpi_status(MPI_Get_count(&status, MPI_BYTE, &length)));
      if (receipt.stored) receipt.stored = bytes.append({piece_.data(), static_cast<std::size_t>(length)});
      receipt.source = status.MPI_SOURCE;
      receipt.stop = status.MPI_TAG == stop_tag;
      if (status.MPI_TAG != more_tag) return receipt;
    }
  }

 private:
  static constexpr std::size_t piece_bytes = 16384;
  static constexpr int more_tag = 0;
  static constexpr int last_tag = 1;
  static constexpr int stop_tag = 2;

  Status send_piece(int rank, std::span<const char> bytes, int tag) noexcept {
    return mpi_status(
        MPI_Send(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, rank, tag, communicator_));
  }

  MPI_Comm communicator_ = MPI_COMM_NULL;
  std::array<char, piece_bytes> piece_{};
};

/// Rank 0: gives each problem to an idle rank, and writes the replies in order.
class Dealer {
 public:
  Dealer(Context& context, Post& post, const BatchSteps& steps, int ranks) noexcept
      : context_(context),
        post_(post),
        steps_(steps),
        ranks_(ranks),
        bytes_(context),
        idle_(context),
        turn_of_(context),
        held_(context) {}

  /// Returns this rank's own failure. Another's ends the batch too, and is that rank's to report.
  Status run() {
    attempt([&] { return prepare(); });
    while (true) {
      while (dealing_ && !idle_.empty() && dealt_ - written_ < held_.size()) attempt([&] { return deal(); });
      if (busy_ == 0) break;
      MODLIFT_TRY(collect());
    }
    for (int rank = 1; rank < ranks_; ++rank) MODLIFT_TRY(post_.send_stop(rank));
    return outcome_;
  }

 private:
  static constexpr std::size_t replies_per_rank = 256;  // That may wait behind one slow problem.

  struct Held {
    Buffer<char> reply;
    bool arrived = false;
  };

  void attempt(FunctionRef<Status()> step) {
    const Status status = guarded(step);
    if (outcome_) outcome_ = status;
    if (!status) dealing_ = false;
  }

  Status prepare() {
    for (int rank = ranks_ - 1; rank > 0; --rank) MODLIFT_TRY(idle_.push_back(rank));
    MODLIFT_TRY(turn_of_.resize(idle_.size() + 1));
    return held_.resize(std::uint64_t{replies_per_rank} * idle_.size());
  }

  Status deal() {
    bytes_.clear();
    dealing_ = MODLIFT_TRY(steps_.read(bytes_));
    if (!dealing_) return {};
    const int rank = idle_.back();
    MODLIFT_TRY(post_.send(rank, bytes_.span()));
    idle_.pop_back();
    turn_of_[static_cast<std::size_t>(rank)] = dealt_++;
    ++busy_;
    return {};
  }

  Status collect() {
    const auto receipt = MODLIFT_TRY(post_.receive(MPI_ANY_SOURCE, bytes_));
    --busy_;
    idle_.push_reserved(receipt.source);
    if (receipt.stop) dealing_ = false;
    attempt([&]() -> Status {
      MODLIFT_TRY(receipt.stored);
      if (receipt.stop) return {};
      slot(turn_of_[static_cast<std::size_t>(receipt.source)]) = {std::move(bytes_), true};
      bytes_ = Buffer<char>{context_};
      // A turn that fails stays the next to write, so nothing after it is written.
      for (; slot(written_).arrived; ++written_)
        MODLIFT_TRY(steps_.write(std::exchange(slot(written_), {}).reply.span()));
      return {};
    });
    return {};
  }

  Held& slot(std::size_t turn) noexcept { return held_[turn % held_.size()]; }

  Context& context_;
  Post& post_;
  const BatchSteps& steps_;
  int ranks_;
  Buffer<char> bytes_;
  Buffer<int> idle_;
  Buffer<std::size_t> turn_of_;  // By rank.
  Buffer<Held> held_;
  std::size_t dealt_ = 0;
  std::size_t written_ = 0;
  std::size_t busy_ = 0;
  bool dealing_ = true;
  Status outcome_;
};

/// The other ranks. One that fails sends the signal to stop in place of its reply.
inline Status serve_batch(Context& context, Post& post, const BatchSteps& steps) {
  Buffer<char> problem{context};
  Buffer<char> reply{context};
  for (Status outcome;;) {
    const auto receipt = MODLIFT_TRY(post.receive(0, problem));
    if (receipt.stop) return outcome;
    reply.clear();
    outcome = receipt.stored ? guarded([&] { return steps.answer(problem.span(), reply); }) : receipt.stored;
    MODLIFT_TRY(outcome ? post.send(0, reply.span()) : post.send_stop(0));
  }
}

inline Status run_batch_alone(Context& context, const BatchSteps& steps) {
  Buffer<char> problem{context};
  Buffer<char> reply{context};
  for (; MODLIFT_TRY(steps.read(problem)); problem.clear(), reply.clear()) {
    MODLIFT_TRY(steps.answer(problem.span(), reply));
    MODLIFT_TRY(steps.write(reply.span()));
  }
  return {};
}

}  // namespace detail

/// Rank 0 reads and writes, and the others answer, each taking a new problem as it becomes idle. A lone rank
/// does all three. A step that fails ends the batch with its error on all ranks, and no later reply is
/// written. Needs: the steps throw nothing but `bad_alloc`.
inline Status run_batch(MpiTeam& team, Context& context, const BatchSteps& steps) {
  if (team.size() == 1) return detail::guarded([&] { return detail::run_batch_alone(context, steps); });
  detail::Post post;
  MODLIFT_TRY(post.open(team.communicator()));
  return team.agree(team.rank() == 0
                        ? detail::Dealer{context, post, steps, static_cast<int>(team.size())}.run()
                        : detail::serve_batch(context, post, steps));
}

}  // namespace modlift

// They come back here.
#include <modlift/modarith/runtime/restore_macros.inc>
