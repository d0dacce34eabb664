// The plainest executor.
#pragma once

#include <modlift/modarith/runtime/executor.hpp>
#include <mutex>
#include <thread>
#include <vector>

namespace modlift::test {

class ThreadPerTask final : public Executor {
 public:
  [[nodiscard]] std::size_t workers() const noexcept override { return 4; }
  void run(std::size_t count, FunctionRef<void(std::size_t)> task) noexcept override {
    ++runs;
    std::vector<std::thread> threads;
    for (std::size_t i = 0; i < count; ++i) threads.emplace_back(task, i);
    for (auto& thread : threads) thread.join();
  }
  void lock() noexcept override { mutex_.lock(); }
  void unlock() noexcept override { mutex_.unlock(); }

  int runs = 0;

 private:
  std::mutex mutex_;
};

}  // namespace modlift::test
