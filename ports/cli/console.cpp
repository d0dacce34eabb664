#include "console.hpp"

#include <poll.h>
#include <sys/time.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "failure.hpp"

namespace modlift::cli {
namespace {

std::atomic<bool> progress_is_shown = false;  // Signal handlers read it.

bool write_all(int file, std::string_view text) noexcept {
  while (!text.empty()) {
    const ssize_t count = ::write(file, text.data(), text.size());
    if (count >= 0) {
      text.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      pollfd wanted{file, POLLOUT, 0};
      poll(&wanted, 1, -1);
    } else if (errno != EINTR) {
      return false;
    }
  }
  return true;
}

void erase_progress() noexcept {
  if (progress_is_shown.exchange(false)) write_all(STDERR_FILENO, "\r\x1b[K");
}

/// Other threads may be deep in a problem, so it does not wait for them. Safe in a signal handler.
[[noreturn]] void stop(std::string_view cause) noexcept {
  erase_progress();
  for (const std::string_view piece : {std::string_view{"modlift: "}, cause, std::string_view{"\n"}}) {
    write_all(STDERR_FILENO, piece);
  }
  _exit(static_cast<int>(Exit::limit));
}

[[noreturn]] void stop_for_output() {
  const std::string cause = std::generic_category().message(errno);
  stop("cannot write to standard output: " + cause);
}

void erase_and_die(int signal) {
  erase_progress();
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

bool has_terminal() {
  const char* kind = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (kind == nullptr || std::string_view{kind} != "dumb");
}

bool is_in_background() {
  const pid_t foreground = tcgetpgrp(STDERR_FILENO);
  return foreground > 0 && foreground != getpgrp();
}

void set_timer(double seconds) {
  constexpr double longest = 1e8;  // Three years, which any system's timer holds.
  const auto microseconds = static_cast<std::int64_t>(1e6 * std::min(seconds, longest));
  itimerval timer{};
  timer.it_value.tv_sec = static_cast<time_t>(microseconds / 1'000'000);
  timer.it_value.tv_usec = static_cast<suseconds_t>(microseconds % 1'000'000);
  setitimer(ITIMER_REAL, &timer, nullptr);
}

}  // namespace

Console::Console() : shows_progress_(has_terminal()) {
  for (const int signal : {SIGPIPE, SIGXFSZ}) std::signal(signal, SIG_IGN);
  if (!shows_progress_) return;
  for (const int signal : {SIGINT, SIGTERM}) {
    if (std::signal(signal, erase_and_die) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

Console::~Console() { erase_progress(); }

void Console::write(std::string_view output, std::string_view messages) {
  const std::lock_guard guard{mutex_};
  erase_progress();
  write_all(STDERR_FILENO, messages);
  if (!write_all(STDOUT_FILENO, output)) stop_for_output();
}

void Console::close_output() {
  if (close(STDOUT_FILENO) != 0 && errno != EBADF) stop_for_output();
}

void Console::show_progress(const char* status) {
  constexpr double interval = 0.2;
  const std::unique_lock guard{mutex_, std::try_to_lock};
  const double elapsed = seconds(Clock::now() - start_);
  if (!guard || elapsed < next_progress_) return;
  next_progress_ = elapsed + interval;
  if (is_in_background()) return;
  std::array<char, 80> line{};
  std::snprintf(line.data(), line.size(), "\r\x1b[Kmodlift: %.0f s%s", elapsed, status);
  progress_is_shown = true;
  write_all(STDERR_FILENO, line.data());
}

Alarm::Alarm(double seconds) {
  std::signal(SIGALRM, [](int) { stop(timed_out); });
  set_timer(seconds);
}

Alarm::~Alarm() { set_timer(0); }

}  // namespace modlift::cli
