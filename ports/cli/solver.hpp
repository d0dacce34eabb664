// The boundary between the program's input and output and the code for one coefficient domain.
#pragma once

#include <chrono>
#include <memory>
#include <modlift/modarith/context.hpp>
#include <span>
#include <string>
#include <vector>

#include "input.hpp"
#include "options.hpp"

namespace modlift::cli {

using Clock = std::chrono::steady_clock;

/// What the problems of one run share.
struct Run {
  Options options;
  Context context;
  Clock::duration compute_time{};
};

/// The printed results of one problem.
using Answer = std::vector<std::string>;

class Solver {
 public:
  virtual ~Solver() = default;
  /// Needs: as many operands as the verb takes.
  virtual Outcome<Answer> solve(std::span<const Operand> operands) = 0;
};

/// Over Z, or over Q where an operand has a fractional coefficient.
Outcome<std::unique_ptr<Solver>> rational_solver(Run& run);
Outcome<std::unique_ptr<Solver>> number_field_solver(Run& run);
/// Needs: the options have a modulus.
Outcome<std::unique_ptr<Solver>> finite_field_solver(Run& run);

}  // namespace modlift::cli
