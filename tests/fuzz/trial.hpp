// What the fuzz targets share: a context that gives up early, and the verdict on a trial.
#pragma once

#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <modlift/modarith/runtime/context.hpp>
#include <span>

namespace modlift::fuzz {

inline void require(bool holds, const char* fact) {
  if (holds) return;
  std::fprintf(stderr, "this does not hold: %s\n", fact);
  std::abort();
}

/// Calls `trial(context)`, which may run out of its small allowance of polls but must not otherwise fail, or
/// leak.
template <class Trial>
void run(int polls_left, Trial trial) {
  Context context;
  const auto monitor = [&](const Context& /*context*/) { return --polls_left > 0; };
  context.monitor = monitor;
  context.memory().set_limit(1U << 26);
  context.limits.integer_bits = 1U << 13;
  context.limits.expansion_bytes = 1U << 20;
  if (const Status status = trial(context); !status) {
    const Errc code = status.error().code;
    require(code == Errc::cancelled || code == Errc::out_of_memory || code == Errc::limit,
            status.error().message);
  }
  require(context.memory().in_use() == 0, "all memory is returned");
}

/// Each target defines it.
void try_input(std::span<const std::uint8_t> bytes);

}  // namespace modlift::fuzz
