// An executor on OpenMP, and a pattern for adapting any other scheduler. It needs -fopenmp.
#pragma once

#include <modlift/modarith/runtime/hide_macros.inc>
// Up to the end, the macros of other libraries are hidden.
#include <omp.h>

#include <algorithm>
#include <cstddef>
#include <modlift/modarith/runtime/executor.hpp>
#include <mutex>

namespace modlift {

/// Runs tasks in a parallel region, on as many threads as OpenMP gives one.
class OpenMpExecutor final : public Executor {
 public:
  [[nodiscard]] std::size_t workers() const noexcept override {
    // Inside a parallel region, a further one has a single thread unless nesting is switched on.
    if (omp_get_active_level() >= omp_get_max_active_levels()) return 1;
    return static_cast<std::size_t>(std::min(omp_get_max_threads(), omp_get_thread_limit()));
  }

  void run(std::size_t count, FunctionRef<void(std::size_t)> task) noexcept override {
#pragma omp parallel for schedule(dynamic)
    for (std::size_t i = 0; i < count; ++i) task(i);
  }

  void lock() noexcept override { mutex_.lock(); }
  void unlock() noexcept override { mutex_.unlock(); }

 private:
  std::mutex mutex_;
};

}  // namespace modlift

// They come back here.
#include <modlift/modarith/runtime/restore_macros.inc>
