// The modlift program: it reads problems, hands them to solvers, and writes the answers.
#include <algorithm>
#include <array>
#include <cstdio>
#include <modlift/threads/pool.hpp>
#include <optional>

#include "batch.hpp"
#include "huge_pages.hpp"
#include "system.hpp"

namespace modlift::cli {
namespace {

std::uint64_t now_in_nanoseconds() {
  return static_cast<std::uint64_t>(std::chrono::nanoseconds{Clock::now().time_since_epoch()}.count());
}

std::string time_line(std::string_view name, double time) {
  std::array<char, 32> digits{};
  std::snprintf(digits.data(), digits.size(), "%.9f", time);
  return std::string{name} + "_seconds=" + digits.data() + '\n';
}

std::string count_line(std::string_view name, std::size_t count) {
  return std::string{name} + '=' + std::to_string(count) + '\n';
}

class Program {
 public:
  Program(const Options& options, Console& console)
      : options_(options), console_(console), pool_(options.threads) {}

  Outcome<Exit> run() {
    prefer_huge_pages(pool_);
    while (solvers_.size() < (options_.batch ? pool_.workers() : 1)) {
      Solver& solver = *solvers_.emplace_back(MODLIFT_TRY(Solver::create(options_)));
      solver.show_progress_on(console_);
      if (options_.stats) solver.stopwatch = &stopwatch_;
    }
    const Exit status = MODLIFT_TRY(options_.batch ? answer_lines() : answer_arguments());
    if (options_.stats) console_.write({}, stats());
    return status;
  }

 private:
  Outcome<Exit> answer_lines() {
    auto reader = MODLIFT_TRY(LineReader::open(*options_.batch));
    return answer_batch(reader, solvers_, pool_, console_);
  }

  Outcome<Exit> answer_arguments() {
    constexpr double grace_seconds = 0.1;  // For the library to notice the time limit itself.
    std::vector<std::string> files(options_.operands.size());
    std::vector<Operand> operands;
    for (std::size_t i = 0; i < files.size(); ++i) {
      operands.push_back(MODLIFT_TRY(load_operand(options_.operands[i], i + 1, files[i])));
    }
    Solver& solver = *solvers_[0];
    if (pool_.workers() > 1) solver.context().executor = &pool_;

    // In a batch of tiny problems, reading the clock at each phase would distort the total.
    if (options_.stats) solver.context().clock = now_in_nanoseconds;
    std::optional<Alarm> alarm;
    if (options_.timeout) alarm.emplace(*options_.timeout + grace_seconds);
    const Reply reply = solver.answer(std::move(operands));
    alarm.reset();
    console_.write(reply.output, reply.messages);
    return reply.status;
  }

  [[nodiscard]] std::string stats() const {
    Counters counters;
    std::size_t peak = 0;
    for (const auto& solver : solvers_) {
      counters += solver->context().counters;
      peak = std::max(peak, solver->context().memory().peak());
    }
    std::string text = time_line("compute", stopwatch_.total_seconds());
    text += time_line("wall", seconds(Clock::now() - start_));
    text.append("kernel=").append(name(resolve(options_.kernel))).append("\n");
    text += count_line("threads", pool_.workers());
    text += count_line("primes", counters.primes);
    text += count_line("images", counters.images);
    text += count_line("retries", counters.retries());
    text += count_line("peak_bytes", peak);
    for (std::size_t phase = 0; phase < phase_count; ++phase) {
      if (counters.nanoseconds[phase] == 0) continue;
      text +=
          time_line(name(static_cast<Phase>(phase)), 1e-9 * static_cast<double>(counters.nanoseconds[phase]));
    }
    return text;
  }

  const Options& options_;
  Console& console_;
  Clock::time_point start_ = Clock::now();
  ThreadPool pool_;
  Stopwatch stopwatch_;
  std::vector<std::unique_ptr<Solver>> solvers_;
};

Outcome<Exit> run(std::span<const std::string_view> arguments, Console& console) {
  const Options options = MODLIFT_TRY(read_options(arguments));
  if (options.verb != Verb::help && options.verb != Verb::version) return Program{options, console}.run();
  console.write(options.verb == Verb::help ? help_text() : "modlift " MODLIFT_CLI_VERSION "\n", {});
  return Exit::done;
}

}  // namespace
}  // namespace modlift::cli

int main(int argc, char** argv) {
  modlift::cli::prefer_huge_pages();
  modlift::cli::Console console;
  const auto status = modlift::detail::guarded([&] {
    const std::vector<std::string> words = modlift::cli::os::arguments(argc, argv);
    const std::vector<std::string_view> arguments(words.begin(), words.end());
    return modlift::cli::run(arguments, console);
  });
  if (!status) console.write({}, status.error().describe());
  console.close_output();
  return static_cast<int>(status ? *status : status.error().status());
}
