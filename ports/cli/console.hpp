// Standard output and standard error, and the signals that end the program.
#pragma once

#include <mutex>
#include <string_view>

#include "stopwatch.hpp"

namespace modlift::cli {

/// Any thread may use it. Nothing is buffered, so a signal loses nothing that was written.
class Console {
 public:
  /// Turns the signals of a closed pipe and an oversized file into failures of `write`.
  Console();
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console();

  /// If `output` cannot be written, it says so and ends the program with Exit::limit.
  void write(std::string_view output, std::string_view messages);

  /// Ends the program as `write` does, if the system reports a failed write only now.
  void close_output();

  /// Whether standard error is a terminal.
  [[nodiscard]] bool shows_progress() const noexcept { return shows_progress_; }

  /// Shows the time so far and `status`, on a line that the next output replaces. It does so a few times a
  /// second, once the program has run for a second.
  void show_progress(const char* status);

 private:
  std::mutex mutex_;
  bool shows_progress_;
  Clock::time_point start_ = Clock::now();
  double next_progress_ = 1;
};

/// Ends the program with Exit::limit if it lives for longer than `seconds`, whatever is running.
class Alarm {
 public:
  explicit Alarm(double seconds);
  Alarm(const Alarm&) = delete;
  Alarm& operator=(const Alarm&) = delete;
  ~Alarm();
};

}  // namespace modlift::cli
