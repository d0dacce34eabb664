// modlift-mpi: the command line of modlift, with one problem or the lines of a batch spread over the ranks.
// Rank 0 alone reads input and writes output.
#include <algorithm>
#include <cli/solver.hpp>
#include <modlift/mpi/batch.hpp>
#include <modlift/threads/pool.hpp>

namespace modlift::cli {
namespace {

using detail::put_field;
using detail::put_number;
using detail::take_field;
using detail::take_number;

class Program {
 public:
  explicit Program(MPI_Comm communicator) : team_(communicator) {}

  Exit run(std::span<char* const> arguments) {
    const Status status = detail::guarded([&] { return answer(arguments); });
    if (!status) {
      const Failure failure{status.error()};
      write({{}, failure.describe(), failure.status()});
    }
    Buffer<char> worst{messages_};
    if (!team_.agree(worst.push_back(static_cast<char>(worst_))) || !team_.broadcast(worst))
      return Exit::limit;
    return static_cast<Exit>(worst[0]);
  }

 private:
  Status answer(std::span<char* const> arguments) {
    MODLIFT_TRY(team_.agree(detail::guarded([&] { return prepare(arguments); })));
    if (solver_ == nullptr) {
      write(
          {std::string{options_.verb == Verb::help ? help_text() : "modlift " MODLIFT_MPI_VERSION "\n"}, {}});
      return {};
    }
    const auto start = Clock::now();
    MODLIFT_TRY(options_.batch ? answer_lines() : answer_arguments());
    if (options_.stats) write({{}, stats(seconds(Clock::now() - start))});
    return {};
  }

  Status prepare(std::span<char* const> arguments) {
    const std::vector<std::string_view> texts(arguments.begin(), arguments.end());
    for (const std::string_view text : texts) command_.add(text);
    options_ = MODLIFT_TRY(plain(read_options(texts)));
    if (options_.verb == Verb::help || options_.verb == Verb::version) return {};
    int support = MPI_THREAD_SINGLE;
    MPI_Query_thread(&support);
    if (options_.threads != 1 && support < MPI_THREAD_FUNNELED)
      return Error{Errc::unsupported, "this MPI library allows no threads: leave out --threads"};
    solver_ = MODLIFT_TRY(plain(Solver::create(options_)));
    solver_->context().executor = &pool_.emplace(options_.threads);
    if (options_.stats) solver_->stopwatch = &stopwatch_;
    return {};
  }

  Status answer_arguments() {
    Buffer<char> bytes{messages_};
    MODLIFT_TRY(team_.agree(team_.rank() == 0 ? detail::guarded([&] { return load(bytes); }) : Status{}));
    MODLIFT_TRY(team_.broadcast(bytes));
    write(MODLIFT_TRY(team_.run(solver_->context(), command_.value, [&]() -> Result<Reply> {
      std::vector<Operand> operands;
      for (std::span<const char> rest = bytes.span(); !rest.empty();) {
        const std::string_view text = take_field(rest);
        operands.push_back({text, std::string{take_field(rest)}});
      }
      Reply reply = solver_->answer(std::move(operands));
      if (reply.status != Exit::done) return error_for(reply.status, std::move(reply.messages));
      return reply;
    })));
    return {};
  }

  Status load(Buffer<char>& bytes) {
    for (std::size_t i = 0; i < options_.operands.size(); ++i) {
      std::string file;
      const Operand operand = MODLIFT_TRY(plain(load_operand(options_.operands[i], i + 1, file)));
      MODLIFT_TRY(put_field(bytes, operand.text));
      MODLIFT_TRY(put_field(bytes, operand.origin));
    }
    return {};
  }

  Status answer_lines() {
    std::optional<LineReader> reader;
    const auto read = [&](Buffer<char>& problem) -> Result<bool> {
      if (!reader) reader.emplace(MODLIFT_TRY(plain(LineReader::open(*options_.batch))));
      const auto line = MODLIFT_TRY(plain(reader->next()));
      if (!line) return false;
      MODLIFT_TRY(put_number(problem, line->number));
      MODLIFT_TRY(problem.append(line->text));
      return true;
    };
    const auto answer_line = [&](std::span<const char> problem, Buffer<char>& bytes) -> Status {
      const auto number = take_number<std::size_t>(problem);
      const Reply reply = solver_->answer(Line{number, {problem.begin(), problem.end()}});
      MODLIFT_TRY(put_number(bytes, reply.status));
      MODLIFT_TRY(put_field(bytes, reply.messages));
      return bytes.append(reply.output);
    };
    std::string output;  // A system call for each line would take most of rank 0's time.
    const auto flush = [&] {
      console_.write(output, {});
      output.clear();
      return Status{};
    };
    const auto write_reply = [&](std::span<const char> bytes) -> Status {
      worst_ = std::max(worst_, take_number<Exit>(bytes));
      if (const std::string_view messages = take_field(bytes); !messages.empty()) {
        MODLIFT_TRY(flush());
        console_.write({}, messages);
      }
      output.append(bytes.begin(), bytes.end());
      return {};
    };
    const auto is_ready = [&] { return reader->is_ready(); };
    return detail::deal_batch(team_, messages_, {read, answer_line, write_reply, is_ready, flush}, dealing_);
  }

  void write(const Reply& reply) {
    if (team_.rank() == 0) console_.write(reply.output, reply.messages);
    worst_ = std::max(worst_, reply.status);
  }

  [[nodiscard]] std::string stats(double wall_seconds) const {
    std::string text =
        "wall_seconds=" + std::to_string(wall_seconds) + "\nranks=" + std::to_string(team_.size());
    if (options_.batch && team_.size() == 1) return text + '\n';
    if (options_.batch) {
      return text + "\nlines=" + std::to_string(dealing_.problems) +
             "\nparcels=" + std::to_string(dealing_.parcels) +
             "\ndealing_seconds=" + std::to_string(dealing_.seconds) +
             "\nanswering_seconds=" + std::to_string(dealing_.answering_seconds) + '\n';
    }
    return text + "\ncompute_seconds=" + std::to_string(stopwatch_.total_seconds()) +
           "\ngathers=" + std::to_string(team_.traffic().gathers) +
           "\ngathered_bytes=" + std::to_string(team_.traffic().bytes) + '\n';
  }

  /// The team passes on an Error, so the place of a Failure has to go into the message.
  template <class T>
  Result<T> plain(Outcome<T> outcome) {
    if (!outcome) return error_for(outcome.error().status(), outcome.error().describe());
    return *std::move(outcome);
  }

  /// The Error whose Failure has this status and description.
  Error error_for(Exit status, std::string description) {
    constexpr std::string_view prefix = "modlift: ";
    cause_ = std::move(description);
    if (cause_.starts_with(prefix)) cause_.erase(0, prefix.size());
    if (cause_.ends_with('\n')) cause_.pop_back();
    if (status == Exit::no_result) return {Errc::no_result, cause_.c_str()};
    return {status == Exit::bad_input ? Errc::bad_input : Errc::limit, cause_.c_str()};
  }

  MpiTeam team_;
  Console console_;
  Context messages_;  // Memory for what the ranks send.
  detail::Fingerprint command_;
  detail::Dealing dealing_;
  Options options_;
  std::optional<ThreadPool> pool_;
  Stopwatch stopwatch_;
  std::unique_ptr<Solver> solver_;
  std::string cause_;
  Exit worst_ = Exit::done;
};

}  // namespace
}  // namespace modlift::cli

int main(int argc, char** argv) {
  int support = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &support);
  const auto status = modlift::cli::Program{MPI_COMM_WORLD}.run({argv + std::min(argc, 1), argv + argc});
  MPI_Finalize();
  return static_cast<int>(status);
}
