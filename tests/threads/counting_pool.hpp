// A pool that counts how often it is used, and tells whether it is now.
#pragma once

#include <cstddef>
#include <modlift/threads/pool.hpp>

namespace modlift::test {

class CountingPool final : public Executor {
 public:
  explicit CountingPool(std::size_t count) : pool_(count) {}

  std::size_t runs = 0;
  bool is_running = false;

  [[nodiscard]] std::size_t workers() const noexcept override { return pool_.workers(); }
  void run(std::size_t count, FunctionRef<void(std::size_t)> task) noexcept override {
    ++runs;
    is_running = true;
    pool_.run(count, task);
    is_running = false;
  }
  void lock() noexcept override { pool_.lock(); }
  void unlock() noexcept override { pool_.unlock(); }

 private:
  ThreadPool pool_;
};

}  // namespace modlift::test
