// How a caller lends its threads to the library.
#pragma once

#include <cstddef>
#include <modlift/modarith/runtime/function_ref.hpp>

namespace modlift {

/// Runs independent tasks at the same time. The library starts no thread of its own.
class Executor {
 public:
  /// How many tasks can run at once.
  [[nodiscard]] virtual std::size_t workers() const noexcept = 0;

  /// Calls `task(0)` to `task(count - 1)`, in any order, and returns when all have ended.
  /// The library's tasks never call `run` themselves.
  virtual void run(std::size_t count, FunctionRef<void(std::size_t)> task) noexcept = 0;

  /// One mutex, which tasks hold briefly around the allocator and the monitor.
  virtual void lock() noexcept = 0;
  virtual void unlock() noexcept = 0;

 protected:
  Executor() = default;
  ~Executor() = default;
};

}  // namespace modlift
