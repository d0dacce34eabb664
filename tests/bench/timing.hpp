// Timings for the sweeps: ours under a deadline, and a peer's in a process of its own. Times are in ms.
#pragma once

#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <cstdlib>
#include <limits>

#include "planted.hpp"

namespace modlift::bench {

inline constexpr double gave_up = std::numeric_limits<double>::infinity();

/// The least of the times that a few calls of `run` return.
template <class Run>
double least_of(Run run) {
  double least = gave_up;
  double spent = 0;
  for (std::uint64_t count = 0; spent < gave_up && (count < 3 || (count < 20 && spent < 1)); ++count) {
    const double time = run(count);
    least = std::min(least, time);
    spent += time;
  }
  return least;
}

/// The time of `solve(context)`, which returns whether it succeeded. Each run is stopped after `limit`.
template <class Solve>
double time_within(double limit, Solve solve) {
  return least_of([&](std::uint64_t run) {
    Context context;
    context.seed(run);
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double, std::milli>{limit};
    auto monitor = [&](const Context& /*context*/) { return std::chrono::steady_clock::now() < deadline; };
    context.monitor = monitor;
    bool solved = false;
    const double time = milliseconds([&] { solved = solve(context); });
    return solved ? time : gave_up;
  });
}

/// Ends this process once it has worked for `limit` more. With 0, it is reprieved.
inline void end_after(double limit) {
  const auto microseconds = static_cast<long>(limit * 1000);
  const itimerval timer{{}, {microseconds / 1000000, microseconds % 1000000}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

/// What `measure` returns in a process of its own, since FLINT cannot be stopped and may abort.
template <class Measure>
double in_child(Measure measure) {
  std::array<int, 2> ends{};
  const pid_t child = pipe(ends.data()) == 0 ? fork() : -1;
  if (child < 0) std::abort();
  double time = gave_up;
  if (child == 0) {
    time = measure();
    _exit(write(ends[1], &time, sizeof time) > 0 ? EXIT_SUCCESS : EXIT_FAILURE);
  }
  close(ends[1]);
  if (read(ends[0], &time, sizeof time) <= 0) time = gave_up;
  close(ends[0]);
  waitpid(child, nullptr, 0);
  return time;
}

}  // namespace modlift::bench
