// Independent problems over the ranks of a communicator.
//
// They travel in parcels, which start with one problem and grow while they prove quick. A rank whose parcel
// turns out slow answers only the first of it, and the rest are dealt again.
#pragma once

#include <cstring>
#include <modlift/modarith/runtime/hide_macros.inc>
// Up to the end, the macros of other libraries are hidden.
#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <modlift/mpi/post.hpp>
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
  /// Optional, on rank 0: whether `read` would return at once. With it, problems go in parcels, and none
  /// waits for input.
  FunctionRef<bool()> is_ready{};
  /// Optional, on rank 0: is called after the replies that are written together.
  FunctionRef<Status()> flush{};
};

namespace detail {

/// A parcel is sized for this much work. Rank 0 spends up to 50 us on each, in two messages and a write.
inline constexpr double parcel_seconds = 8e-3;
/// After so long, a rank starts no further problem of its parcel.
inline constexpr double slow_parcel_seconds = 2 * parcel_seconds;

/// What rank 0 has done in a batch.
struct Dealing {
  std::uint64_t problems = 0;
  std::uint64_t parcels = 0;
  double seconds = 0;            ///< In all but waiting for replies.
  double answering_seconds = 0;  ///< Of the other ranks together.
};

/// Rank 0: gives a parcel to each idle rank, and writes the replies in order.
class Dealer {
 public:
  Dealer(Context& context, Post& post, const BatchSteps& steps, int ranks, Dealing& dealing) noexcept
      : context_(context),
        post_(post),
        steps_(steps),
        ranks_(ranks),
        dealing_(dealing),
        bytes_(context),
        idle_(context),
        parcel_of_(context),
        slots_(context) {}

  /// Returns this rank's own failure. Another's ends the batch too, and is that rank's to report.
  Status run() {
    dealing_.seconds -= MPI_Wtime();
    attempt(0, [&] { return prepare(); });
    for (deal_to_idle(); busy_ != 0; deal_to_idle()) {
      dealing_.seconds += MPI_Wtime();
      const bool has_reply = MODLIFT_TRY(await());
      dealing_.seconds -= MPI_Wtime();
      if (has_reply) MODLIFT_TRY(collect());
    }
    dealing_.seconds += MPI_Wtime();
    dealing_.problems = written_;
    for (int rank = 1; rank < ranks_; ++rank) MODLIFT_TRY(post_.send(rank, {}, true));
    return outcome_;
  }

 private:
  static constexpr std::size_t largest_parcel = 1024;
  static constexpr std::size_t parcel_bytes = 1U << 16;  // It ends with the problem that passes this.
  static constexpr std::size_t least_slots_per_rank = 256;
  static constexpr std::size_t most_held_bytes = 1U << 26;  // Of replies behind one slow problem.
  static constexpr std::size_t kept_bytes = 256;            // A slot gives back a larger buffer.

  /// The problems are numbered by their turns.
  using Turn = std::uint64_t;

  enum class State : std::uint8_t { waiting, dealt, answered };

  struct Slot {
    Buffer<char> bytes;  // The problem, and then its reply.
    State state = State::waiting;
  };

  struct Parcel {
    Turn begin = 0;
    Turn end = 0;
  };

  /// If the step fails, the batch ends before the turn that `at` then has.
  void attempt(const Turn& at, FunctionRef<Status()> step) {
    const Status status = guarded(step);
    if (status) return;
    if (outcome_) outcome_ = status;
    end_ = std::min(end_, at);
  }

  Status prepare() {
    for (int rank = ranks_ - 1; rank > 0; --rank) MODLIFT_TRY(idle_.push_back(rank));
    MODLIFT_TRY(parcel_of_.resize(idle_.size() + 1));
    const std::uint64_t slots_per_rank = std::max(least_slots_per_rank, 2 * most_in_parcel());
    MODLIFT_TRY(slots_.resize(slots_per_rank * idle_.size()));
    for (Slot& each : slots_) each.bytes = Buffer<char>{context_};
    return {};
  }

  /// A `read` that cannot tell whether it is ready may be waiting for a reply, so it is never called ahead.
  [[nodiscard]] std::size_t most_in_parcel() const noexcept { return steps_.is_ready ? largest_parcel : 1; }
  [[nodiscard]] bool has_room() const noexcept {
    return read_ < end_ && read_ - written_ < slots_.size() && held_bytes_ < most_held_bytes;
  }
  [[nodiscard]] bool is_ready() const { return !steps_.is_ready || steps_.is_ready(); }

  Status read() {
    Slot& next = slot(read_);
    next.state = State::waiting;
    if (MODLIFT_TRY(steps_.read(next.bytes))) {
      ++read_;
    } else {
      end_ = read_;
    }
    return {};
  }

  void deal_to_idle() {
    for (std::size_t before = SIZE_MAX; !idle_.empty() && idle_.size() != before;) {
      before = idle_.size();
      attempt(next_, [&] { return deal(); });
    }
  }

  /// Sends the first problems that are waiting, if there are any. Input is waited for only when nothing else
  /// can happen. A slow `read` ends the parcel.
  Status deal() {
    while (next_ < read_ && slot(next_).state != State::waiting) ++next_;
    bytes_.clear();
    Parcel parcel{next_, next_};
    for (const double start = MPI_Wtime(); parcel.end - parcel.begin < parcel_size_; ++parcel.end) {
      if (parcel.end == read_ && has_room() && ((busy_ == 0 && bytes_.empty()) || is_ready()))
        attempt(read_, [&] { return read(); });
      if (parcel.end >= std::min(read_, end_) || slot(parcel.end).state != State::waiting) break;
      MODLIFT_TRY(put_field(bytes_, slot(parcel.end).bytes.span()));
      slot(parcel.end).state = State::dealt;
      if (bytes_.size() < parcel_bytes && MPI_Wtime() - start < parcel_seconds) continue;
      ++parcel.end;
      break;
    }
    if (bytes_.empty()) return {};
    MODLIFT_TRY(post_.send(idle_.back(), bytes_.span()));
    parcel_of_[static_cast<std::size_t>(idle_.back())] = parcel;
    idle_.pop_back();
    next_ = parcel.end;
    ++busy_;
    ++dealing_.parcels;
    return {};
  }

  /// Returns true for a reply, and false for input that an idle rank could take.
  Result<bool> await() {
    if (idle_.empty() || !has_room()) {
      MODLIFT_TRY(post_.await_message());
      return true;
    }
    for (bool has_input = false; !has_input;) {
      if (MODLIFT_TRY(post_.has_message())) return true;
      attempt(read_, [&] {
        has_input = true;
        has_input = is_ready();
        return Status{};
      });
    }
    return false;
  }

  Status collect() {
    const auto receipt = MODLIFT_TRY(post_.receive(MPI_ANY_SOURCE, bytes_));
    --busy_;
    if (!receipt.is_last) idle_.push_reserved(receipt.source);
    Parcel rest = parcel_of_[static_cast<std::size_t>(receipt.source)];
    attempt(rest.begin, [&] { return receipt.stored ? store_replies(rest) : receipt.stored; });
    if (receipt.is_last) end_ = std::min(end_, rest.begin);
    if (rest.begin != rest.end) next_ = std::min(next_, rest.begin);
    for (; rest.begin != rest.end; ++rest.begin) slot(rest.begin).state = State::waiting;
    attempt(written_, [&] { return write(); });
    return {};
  }

  /// Takes the problems that were answered out of `parcel`, and sizes the next ones by their time.
  Status store_replies(Parcel& parcel) {
    std::span<const char> rest = bytes_.span();
    if (rest.empty()) return {};
    const auto seconds = take_number<double>(rest);
    dealing_.answering_seconds += seconds;
    double answered = 0;
    for (; !rest.empty(); ++parcel.begin, ++answered) {
      Slot& own = slot(parcel.begin);
      own.bytes.clear();
      MODLIFT_TRY(own.bytes.append(take_field(rest)));
      own.state = State::answered;
      held_bytes_ += own.bytes.size();
    }
    const auto most = static_cast<double>(std::min(2 * parcel_size_, most_in_parcel()));
    const double fitting =
        answered * parcel_seconds < most * seconds ? answered * parcel_seconds / seconds : most;
    parcel_size_ = parcel.begin != parcel.end || fitting < 1 ? 1 : static_cast<std::size_t>(fitting);
    return {};
  }

  Status write() {
    const Turn first = written_;
    for (; written_ < std::min(read_, end_) && slot(written_).state == State::answered; ++written_) {
      Buffer<char>& reply = slot(written_).bytes;
      MODLIFT_TRY(steps_.write(reply.span()));
      held_bytes_ -= reply.size();
      reply.clear();
      if (reply.capacity() > kept_bytes) reply = Buffer<char>{context_};
    }
    return written_ != first && steps_.flush ? steps_.flush() : Status{};
  }

  Slot& slot(Turn turn) noexcept { return slots_[static_cast<std::size_t>(turn % slots_.size())]; }

  Context& context_;
  Post& post_;
  const BatchSteps& steps_;
  int ranks_;
  Dealing& dealing_;
  Buffer<char> bytes_;
  Buffer<int> idle_;
  Buffer<Parcel> parcel_of_;  // By rank.
  Buffer<Slot> slots_;        // For the turns from `written_` to `read_`.
  Turn written_ = 0;
  Turn next_ = 0;  // None before it is waiting.
  Turn read_ = 0;
  Turn end_ = UINT64_MAX;  // Of the input, or where a step failed.
  std::size_t parcel_size_ = 1;
  std::size_t held_bytes_ = 0;
  std::size_t busy_ = 0;
  Status outcome_;
};

/// Fills `replies` with the time that they took, and then one for each of the first problems.
inline Status answer_parcel(const BatchSteps& steps, std::span<const char> problems, Buffer<char>& reply,
                            Buffer<char>& replies) {
  const double start = MPI_Wtime();
  double seconds = 0;
  MODLIFT_TRY(put_number(replies, seconds));
  while (!problems.empty() && seconds < slow_parcel_seconds) {
    reply.clear();
    MODLIFT_TRY(steps.answer(take_field(problems), reply));
    MODLIFT_TRY(put_field(replies, reply.span()));
    seconds = MPI_Wtime() - start;
    std::memcpy(replies.data(), &seconds, sizeof seconds);
  }
  return {};
}

/// The other ranks. One that fails sends the replies before that, as its last message.
inline Status serve_batch(Context& context, Post& post, const BatchSteps& steps) {
  Buffer<char> problems{context};
  Buffer<char> reply{context};
  Buffer<char> replies{context};
  for (Status outcome;;) {
    const auto receipt = MODLIFT_TRY(post.receive(0, problems));
    if (receipt.is_last) return outcome;
    replies.clear();
    outcome = receipt.stored ? guarded([&] { return answer_parcel(steps, problems.span(), reply, replies); })
                             : receipt.stored;
    MODLIFT_TRY(post.send(0, replies.span(), !outcome));
  }
}

inline Status run_batch_alone(Context& context, const BatchSteps& steps) {
  Buffer<char> problem{context};
  Buffer<char> reply{context};
  for (; MODLIFT_TRY(steps.read(problem)); problem.clear(), reply.clear()) {
    MODLIFT_TRY(steps.answer(problem.span(), reply));
    MODLIFT_TRY(steps.write(reply.span()));
    if (steps.flush) MODLIFT_TRY(steps.flush());
  }
  return {};
}

/// `run_batch`, which on rank 0 of several also fills `dealing`.
inline Status deal_batch(MpiTeam& team, Context& context, const BatchSteps& steps, Dealing& dealing) {
  if (team.size() == 1) return guarded([&] { return run_batch_alone(context, steps); });
  Post post;
  MODLIFT_TRY(post.open(team.communicator()));
  return team.agree(team.rank() == 0
                        ? Dealer{context, post, steps, static_cast<int>(team.size()), dealing}.run()
                        : serve_batch(context, post, steps));
}

}  // namespace detail

/// Rank 0 reads and writes, and the others answer, each taking new problems as it becomes idle. A lone rank
/// does all three. A step that fails ends the batch with its error on all ranks, and no later reply is
/// written. Needs: the steps throw nothing but `bad_alloc`.
inline Status run_batch(MpiTeam& team, Context& context, const BatchSteps& steps) {
  detail::Dealing dealing;
  return detail::deal_batch(team, context, steps, dealing);
}

}  // namespace modlift

// They come back here.
#include <modlift/modarith/runtime/restore_macros.inc>
