// An executor on std::thread.
#pragma once

#include <modlift/modarith/runtime/hide_macros.inc>
// Up to the end, the macros of other libraries are hidden.
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <exception>
#include <modlift/modarith/runtime/executor.hpp>
#include <modlift/modarith/runtime/sharing.hpp>
#include <mutex>
#include <thread>
#include <vector>

namespace modlift {
namespace detail {

/// Lets threads wait for a condition on sequentially consistent atomics. A short wait costs no sleep.
class Signal {
 public:
  template <class Condition>
  void wait(Condition holds) {
    const auto deadline = std::chrono::steady_clock::now() + polling_time;
    while (!holds()) {
      if (std::chrono::steady_clock::now() >= deadline) return sleep(holds);
      std::this_thread::yield();
    }
  }

  /// Call it after making the condition true.
  void notify() {
    if (sleepers_ == 0) return;
    const std::lock_guard guard{mutex_};
    wakeup_.notify_all();
  }

 private:
  // Long enough to span the serial step between two rounds of tasks, and too short to matter when idle.
  static constexpr std::chrono::microseconds polling_time{1000};

  template <class Condition>
  void sleep(Condition holds) {
    std::unique_lock guard{mutex_};
    ++sleepers_;
    wakeup_.wait(guard, holds);
    --sleepers_;
  }

  std::mutex mutex_;
  std::condition_variable wakeup_;
  std::atomic<std::size_t> sleepers_ = 0;
};

}  // namespace detail

/// Runs tasks on the calling thread and on threads of its own. Any number of contexts may share it: while it
/// is busy, a further `run`, from a task or from another thread, does its tasks on the thread that called it.
class ThreadPool final : public Executor {
 public:
  /// `count` includes the caller, and 0 means one for each processor. If the system refuses a thread, the
  /// pool makes do with fewer.
  explicit ThreadPool(std::size_t count = 0) noexcept {
    if (count == 0) count = std::thread::hardware_concurrency();
    while (workers() < count && add_thread()) continue;
  }
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool() {
    stopping_ = true;
    posted_.notify();
    for (std::thread& thread : threads_) thread.join();
  }

  [[nodiscard]] std::size_t workers() const noexcept override { return threads_.size() + 1; }

  /// Tasks are started in rising order.
  void run(std::size_t count, FunctionRef<void(std::size_t)> task) noexcept override {
    Job job{task, count};
    if (busy_.exchange(1) != 0) return job.work();
    job_ = &job;
    ++jobs_posted_;
    posted_.notify();
    job.work();
    // A thread that is still asleep is not waited for: when it arrives, it finds no job or a later one.
    job_ = nullptr;
    left_.wait([&] { return visitors_ == 0; });
    busy_ = 0;
  }

  void lock() noexcept override {
    constexpr int tries_before_sleeping = 64;  // The mutex is held for about as long as one malloc takes.
    for (int i = 0; i < tries_before_sleeping; ++i) {
      if (mutex_.try_lock()) return;
    }
    mutex_.lock();
  }
  void unlock() noexcept override { mutex_.unlock(); }

 private:
  struct Job {
    FunctionRef<void(std::size_t)> task;
    std::size_t count;
    std::atomic<std::size_t> next = 0;

    void work() {
      for (std::size_t i = next++; i < count; i = next++) task(i);
    }
  };

  bool add_thread() noexcept {
#ifdef __cpp_exceptions
    try {
      threads_.emplace_back([this] { serve(); });
    } catch (const std::exception&) {
      return false;
    }
#else
    threads_.emplace_back([this] { serve(); });
#endif
    return true;
  }

  void serve() {
    for (std::size_t seen = 0;;) {
      posted_.wait([&] { return stopping_ || jobs_posted_ != seen; });
      if (stopping_) return;
      seen = jobs_posted_;
      ++visitors_;
      if (Job* const job = job_) job->work();
      if (--visitors_ == 0) left_.notify();
    }
  }

  std::atomic<Job*> job_ = nullptr;
  std::atomic<std::size_t> jobs_posted_ = 0;
  std::atomic<std::size_t> visitors_ = 0;  // The threads that may be using the job.
  std::atomic<detail::SharedFlag> busy_ = 0;
  std::atomic<bool> stopping_ = false;
  detail::Signal posted_;
  detail::Signal left_;
  std::mutex mutex_;
  std::vector<std::thread> threads_;
};

}  // namespace modlift

// They come back here.
#include <modlift/modarith/runtime/restore_macros.inc>
