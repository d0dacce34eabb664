// Answers one problem at a time, from the text of its operands to the text of its results.
#pragma once

#include <cstddef>
#include <memory>
#include <modlift/modarith/runtime/context.hpp>
#include <string>
#include <vector>

#include "console.hpp"
#include "input.hpp"
#include "options.hpp"
#include "stopwatch.hpp"

namespace modlift::cli {

struct Reply {
  std::string output;    ///< Whole lines for standard output.
  std::string messages;  ///< Whole lines for standard error.
  Exit status = Exit::done;
};

/// One thread uses a solver at a time. A reply does not depend on the problems that came before it.
class Solver {
 public:
  /// Needs: the options outlive the solver, and their verb is neither `help` nor `version`.
  static Outcome<std::unique_ptr<Solver>> create(const Options& options);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver();

  Stopwatch* stopwatch = nullptr;  ///< Times the library's calls.

  [[nodiscard]] Context& context() noexcept { return context_; }

  void show_progress_on(Console& console) noexcept;

  /// A result a line, or none after a failure.
  Reply answer(std::vector<Operand> operands);

  /// One line of output, which is `error` after a failure.
  Reply answer(const Line& line);

 private:
  struct Field;

  struct Monitor {
    Solver& solver;
    bool operator()(const Context& working) const;
  };

  explicit Solver(const Options& options);

  Outcome<Reply> solve(std::vector<Operand>& operands);
  Reply reply_to(std::vector<Operand>& operands);

  const Options& options_;
  Context context_;
  std::unique_ptr<Field> field_;
  Monitor monitor_{*this};
  Console* console_ = nullptr;
  Clock::time_point start_ = Clock::now();
  std::size_t line_number_ = 0;  // 0 outside a batch.
};

}  // namespace modlift::cli
