// Answers the lines of a batch, in order, on any number of threads.
#pragma once

#include <memory>
#include <modlift/modarith/runtime/executor.hpp>
#include <span>

#include "solver.hpp"

namespace modlift::cli {

/// While lines arrive one at a time, each gets all the threads. Once one has to wait, each thread takes whole
/// lines to its own solver. Returns the highest status.
/// Needs: a solver for each of the executor's workers, and an executor that gives each task a free thread.
Exit answer_batch(LineReader& reader, std::span<const std::unique_ptr<Solver>> solvers, Executor& executor,
                  Console& console);

}  // namespace modlift::cli
