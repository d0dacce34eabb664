// An executor on OpenMP, and a pattern for adapting any other scheduler. It needs -fopenmp.
#pragma once

#include <omp.h>

#include <cstddef>
#include <modlift/modarith/runtime/executor.hpp>
#include <mutex>

namespace modlift {

/// Runs tasks in a parallel region, on as many threads as OpenMP gives one.
class OpenMpExecutor final : public Executor {
 public:
  [[nodiscard]] std::size_t workers() const noexcept override {
    return static_cast<std::size_t>(omp_get_max_threads());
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
