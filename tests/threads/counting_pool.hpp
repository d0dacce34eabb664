// A pool that counts how often it is used.
#pragma once

#include <cstddef>
#include <modlift/threads/pool.hpp>

namespace modlift::test {

class CountingPool final : public Executor {
 public:
  explicit CountingPool(std::size_t count) : pool_(count) {}

  std::size_t runs = 0;

  [[nodiscard]] std::size_t workers() const noexcept override { return pool_.workers(); }
  void run(std::size_t count, FunctionRef<void(std::size_t)> task) noexcept override {
    ++runs;
    pool_.run(count, task);
  }
  void lock() noexcept override { pool_.lock(); }
  void unlock() noexcept override { pool_.unlock(); }

 private:
  ThreadPool pool_;
};

}  // namespace modlift::test
