// The modlift program: it reads problems, hands them to a solver, and writes the answers.
#include <algorithm>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <new>

#include "solver.hpp"

namespace modlift::cli {
namespace {

Exit report(const Failure& failure, std::string_view place = {}) {
  std::cerr << "modlift: " << place << failure.describe() << '\n';
  return failure.status();
}

double seconds(Clock::duration time) { return std::chrono::duration<double>{time}.count(); }

std::uint64_t now_in_nanoseconds() {
  return static_cast<std::uint64_t>(std::chrono::nanoseconds{Clock::now().time_since_epoch()}.count());
}

void write(const Answer& answer, std::string_view separator) {
  for (std::size_t i = 0; i < answer.size(); ++i) std::cout << (i == 0 ? "" : separator) << answer[i];
  std::cout << '\n';
}

class Program {
 public:
  explicit Program(Options options) : run_{std::move(options), {}} {
    if (run_.options.seed) run_.context.seed(*run_.options.seed);
    if (run_.options.max_memory) run_.context.memory().set_limit(*run_.options.max_memory);
    if (run_.options.timeout) run_.context.monitor = deadline_;
    // In a batch of tiny problems, reading the clock at each phase would distort the total.
    if (run_.options.stats && !run_.options.batch) run_.context.clock = now_in_nanoseconds;
    run_.context.kernel = run_.options.kernel;
    deadline_.allowed = run_.options.timeout.value_or(0);
  }

  Exit run() {
    const Options& options = run_.options;
    const auto make_solver = options.modulus            ? finite_field_solver
                             : options.minpolys.empty() ? rational_solver
                                                        : number_field_solver;
    const auto solver = make_solver(run_);
    if (!solver) return report(solver.error());
    const Exit status = options.batch ? answer_batch(**solver, *options.batch) : answer_arguments(**solver);
    if (options.stats) write_stats();
    return status;
  }

 private:
  struct Deadline {
    Clock::time_point start = Clock::now();
    double allowed = 0;

    bool operator()(const Context& /*context*/) const { return seconds(Clock::now() - start) < allowed; }
  };

  Outcome<Answer> solve(Solver& solver, std::span<const Operand> operands) {
    if (run_.options.verb == Verb::gcd && operands.size() < 2)
      return bad_input("gcd needs two or more operands");
    if (run_.options.verb == Verb::expand && operands.size() != 1)
      return bad_input("expand needs one operand");
    deadline_.start = Clock::now();
    return solver.solve(operands);
  }

  Exit answer_arguments(Solver& solver) {
    std::vector<Operand> operands;
    for (const std::string_view argument : run_.options.operands) {
      auto operand = load_operand(argument, operands.size() + 1);
      if (!operand) return report(operand.error());
      operands.push_back(*std::move(operand));
    }
    const auto answer = solve(solver, operands);
    if (!answer) return report(answer.error());
    write(*answer, "\n");
    return Exit::done;
  }

  Exit answer_batch(Solver& solver, std::string_view path) {
    const bool streaming = path == "-";
    const std::string source{streaming ? "standard input" : path};
    std::ifstream file;
    if (!streaming) file.open(source, std::ios::binary);
    std::istream& input = streaming ? std::cin : file;
    Exit worst = Exit::done;
    std::string line;
    for (std::size_t number = 1; std::getline(input, line); ++number) {
      const auto operands = operands_on_line(line);
      if (operands.empty()) continue;
      if (const auto answer = solve(solver, operands)) {
        write(*answer, " ; ");
      } else {
        worst = std::max(worst, report(answer.error(), source + ", line " + std::to_string(number) + ": "));
        std::cout << "error\n";
      }
      if (streaming) std::cout.flush();
      if (!std::cout) return worst;
    }
    return input.bad() || !input.eof() ? std::max(worst, report(unreadable(source))) : worst;
  }

  void write_stats() const {
    const Context& context = run_.context;
    const Counters& counters = context.counters;
    std::cerr << std::fixed << std::setprecision(9) << "compute_seconds=" << seconds(run_.compute_time)
              << '\n';
    std::cerr << "kernel=" << name(resolve(context.kernel)) << '\n';
    std::cerr << "primes=" << counters.primes << '\n';
    std::cerr << "images=" << counters.images << '\n';
    std::cerr << "retries=" << counters.retries() << '\n';
    std::cerr << "peak_bytes=" << context.memory().peak() << '\n';
    for (std::size_t phase = 0; phase < phase_count; ++phase) {
      if (counters.nanoseconds[phase] == 0) continue;
      std::cerr << name(static_cast<Phase>(phase))
                << "_seconds=" << 1e-9 * static_cast<double>(counters.nanoseconds[phase]) << '\n';
    }
  }

  Deadline deadline_;
  Run run_;
};

Exit run(std::span<const std::string_view> arguments) {
  auto options = read_options(arguments);
  if (!options) return report(options.error());
  Exit status = Exit::done;
  if (options->verb == Verb::help) {
    std::cout << help_text();
  } else if (options->verb == Verb::version) {
    std::cout << "modlift " MODLIFT_CLI_VERSION "\n";
  } else {
    status = Program{*std::move(options)}.run();
  }
  if (!std::cout.flush()) return report({{Errc::limit, "cannot write to standard output"}});
  return status;
}

}  // namespace
}  // namespace modlift::cli

int main(int argc, char** argv) {
  try {
    std::ios::sync_with_stdio(false);
    const std::vector<std::string_view> arguments(argv + std::min(argc, 1), argv + argc);
    return static_cast<int>(modlift::cli::run(arguments));
  } catch (const std::bad_alloc&) {
    std::cerr << "modlift: out of memory\n";
    return static_cast<int>(modlift::cli::Exit::limit);
  }
}
